//! The floor that walls enclose around a point, with their door gaps closed.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::{Bounds, Outline, Polygon, Segment};

/// Lines within this distance of each other count as touching.
const SEAL_M: f64 = 0.02;
/// The widest gap that is closed from the end of a wall to whatever it points at: a door.
const DOOR_M: f64 = 1.3;
/// The widest gap that is closed between two wall ends that face each other: a double door or a window.
const OPENING_M: f64 = 2.6;
const THICKEST_WALL_M: f64 = 0.5;
/// How far two wall ends may be out of line and still count as facing each other.
const ASKEW_M: f64 = 0.15;
/// Half the width of the slits that are filled in, such as those left by door leaves that stick into a room.
const SLIT_M: f64 = 0.06;
/// A smaller island, such as a column, leaves no hole.
const SMALLEST_HOLE_M2: f64 = 4.0;
/// How far to search in each attempt. Most rooms are small, so the search starts close to the point.
const REACHES_M: [f64; 3] = [12.0, 40.0, 150.0];

/// A spatial index of lines, by the grid squares that their bounds cover.
struct LineGrid<'a> {
    lines: &'a [Segment],
    squares: FxHashMap<(i64, i64), Vec<usize>>,
}

fn squares(bounds: Bounds) -> impl Iterator<Item = (i64, i64)> {
    let low = (bounds.min / 2.0).floor();
    let high = (bounds.max / 2.0).floor();
    (low.x as i64..=high.x as i64).flat_map(move |x| (low.y as i64..=high.y as i64).map(move |y| (x, y)))
}

impl<'a> LineGrid<'a> {
    fn new(lines: &'a [Segment], within: Bounds) -> Self {
        let mut grid = Self { lines, squares: FxHashMap::default() };
        for (index, bounds) in lines.iter().map(|line| line.bounds()).enumerate() {
            let clipped = Bounds { min: bounds.min.max(within.min), max: bounds.max.min(within.max) };
            for square in squares(clipped) {
                grid.squares.entry(square).or_default().push(index);
            }
        }
        grid
    }

    fn near(&self, bounds: Bounds) -> impl Iterator<Item = Segment> + '_ {
        let indices = squares(bounds.grown(SEAL_M * 2.0)).filter_map(|square| self.squares.get(&square));
        indices.flatten().map(|index| self.lines[*index])
    }

    /// Returns whether a wall stops at the second end of `line`: nothing goes on from there but the wall's own end
    /// face.
    fn is_wall_end(&self, line: Segment) -> bool {
        let is_itself = |other: &Segment| [*other, other.reversed()].contains(&line);
        let mut joined = self
            .near(Bounds::between(line.1, line.1))
            .filter(|other| !is_itself(other) && other.distance(line.1) <= SEAL_M);
        joined.all(|other| {
            let lies_along = line.distance(other.0).max(line.distance(other.1)) <= SEAL_M;
            lies_along || other.length() <= THICKEST_WALL_M.min(line.length() * 0.9)
        })
    }

    /// Returns the end of a wall that continues from the second end of `line`, but was drawn a little out of line with
    /// it.
    fn nearly_facing(&self, line: Segment, ray: Segment) -> Option<DVec2> {
        let others = self.near(ray.bounds().grown(ASKEW_M)).flat_map(|other| [other, other.reversed()]);
        let facing = others
            .filter(|other| other.heading().dot(line.heading()) < -0.98 && ray.distance(other.1) <= ASKEW_M);
        let ends = facing.filter(|other| self.is_wall_end(*other)).map(|other| other.1);
        ends.filter(|end| (*end - ray.0).dot(line.heading()) > 0.0)
            .min_by(|a, b| a.distance(line.1).total_cmp(&b.distance(line.1)))
    }

    /// Returns the segment that closes the gap beyond the second end of `line`, if there is such a gap.
    fn bridge(&self, line: Segment) -> Option<Segment> {
        let start = line.1;
        let heading = line.heading();
        let ray = Segment(start + heading * SEAL_M * 1.5, start + heading * OPENING_M);
        let ahead = |point: DVec2| (point - start).dot(heading);
        let mut blocked_m = f64::INFINITY;
        let mut facing = None::<Segment>;
        for other in self.near(ray.bounds()) {
            let other = if ahead(other.0) < ahead(other.1) { other.reversed() } else { other };
            if other.heading().dot(heading) > -0.999 {
                blocked_m = ray.crossing(other).map_or(blocked_m, |point| blocked_m.min(ahead(point)));
            } else if other.distance(ray.0) <= SEAL_M {
                return None;
            } else if ray.distance(other.1) <= SEAL_M && facing.is_none_or(|f| ahead(other.1) < ahead(f.1)) {
                facing = Some(other);
            }
        }
        let is_end = self.is_wall_end(line);
        if let Some(other) = facing.filter(|other| ahead(other.1) <= blocked_m + SEAL_M * 2.0) {
            let is_other_end = self.is_wall_end(other);
            // The stubs beside a door are too short to count as walls, but so are the faces of two columns.
            let are_stubs = line.length().max(other.length()) <= THICKEST_WALL_M / 2.0;
            let widest_m = if is_end || is_other_end {
                OPENING_M
            } else if are_stubs {
                DOOR_M
            } else {
                0.0
            };
            let bridge = Segment(start, other.1);
            return (bridge.length() <= widest_m).then_some(bridge);
        }
        if is_end && blocked_m <= DOOR_M {
            return Some(Segment(start, start + heading * blocked_m));
        }
        if !is_end {
            return None;
        }
        let bridge = Segment(start, self.nearly_facing(line, ray)?);
        (bridge.length() <= blocked_m + ASKEW_M).then_some(bridge)
    }
}

/// Returns the floor that `walls` enclose around `point`, or `None` if the point is out in the open or lies on a wall.
pub fn enclosure(walls: &[Segment], point: DVec2) -> Option<Outline> {
    REACHES_M.into_iter().find_map(|reach_m| {
        let within = Bounds::around(point, DVec2::splat(reach_m * 2.0));
        let is_near = |line: &&Segment| line.bounds().intersects(within) && line.length() > 1e-3;
        let lines: Vec<_> = walls.iter().filter(is_near).copied().collect();
        let grid = LineGrid::new(&lines, within);
        let ends =
            lines.iter().flat_map(|line| [*line, line.reversed()]).filter(|line| within.contains(line.1));
        let bridges = ends.filter(|line| line.length() > SEAL_M * 2.0).filter_map(|line| grid.bridge(line));
        let solid = Outline::united(lines.iter().copied().chain(bridges).map(|line| line.thickened(SEAL_M)));
        let free = Outline::from(within).difference(&solid);
        let floor = free.polygons().iter().find(|polygon| polygon.contains(point))?;
        floor.outer.iter().all(|corner| within.grown(-0.01).contains(*corner)).then(|| tidied(floor))
    })
}

/// Fills in small holes and slits, and grows the floor back by the thickness that the lines were given.
fn tidied(floor: &Polygon) -> Outline {
    let is_large = |hole: &&Vec<DVec2>| Outline::ring(hole.iter().copied()).area_m2() >= SMALLEST_HOLE_M2;
    let holes = floor.holes.iter().filter(is_large).cloned().collect();
    Outline::from_iter([Polygon { outer: floor.outer.clone(), holes }]).grown(SEAL_M + SLIT_M).grown(-SLIT_M)
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    fn lines(ends: &[[f64; 4]]) -> Vec<Segment> {
        ends.iter().map(|[x, y, to_x, to_y]| Segment(dvec2(*x, *y), dvec2(*to_x, *to_y))).collect()
    }

    fn solid(boxes: &[[f64; 4]]) -> Vec<Segment> {
        let outline =
            |line: Segment| Outline::from(line.bounds()).edges().map(Segment::from).collect::<Vec<_>>();
        lines(boxes).into_iter().flat_map(outline).collect()
    }

    #[track_caller]
    fn assert_area(walls: &[Segment], at: (f64, f64), expected_m2: f64) {
        let area_m2 = enclosure(walls, at.into()).unwrap().area_m2();
        assert!((area_m2 - expected_m2).abs() < 0.03, "{area_m2}");
    }

    #[test]
    fn a_door_in_a_single_line_is_closed_in_the_middle_of_a_wall_and_in_a_corner() {
        let around = lines(&[[0., 0., 10., 0.], [10., 0., 10., 4.], [10., 4., 0., 4.], [0., 4., 0., 0.]]);
        let partitions = lines(&[[3., 0., 3., 1.], [3., 2.8, 3., 4.], [7., 4., 7., 0.9]]);
        let askew = lines(&[[3., 0., 3., 1.], [3.1, 3., 3.1, 4.]]);
        assert_area(&[around.clone(), askew].concat(), (1.0, 2.0), 12.2);
        let walls = [around, partitions].concat();
        for (x, m2) in [(1.0, 12.0), (5.0, 16.0), (9.0, 12.0)] {
            assert_area(&walls, (x, 2.0), m2);
        }
    }

    #[test]
    fn thick_walls_give_their_inner_faces_and_a_column_cuts_nothing_off() {
        let around = [[-0.2, -0.2, 2., 0.], [2.9, -0.2, 6.2, 0.], [6., 0., 6.2, 4.], [-0.2, 4., 6.2, 4.2]];
        let walls = solid(&[&around[..], &[[-0.2, 0., 0., 4.], [4.6, 2.6, 5., 3.]]].concat());
        assert_area(&walls, (1.0, 1.0), 24.0);
        let far = dvec2(450_000.0, 5_400_000.0);
        let turned = |point: DVec2| far + DVec2::from_angle(0.4).rotate(point);
        let walls: Vec<_> = walls.iter().map(|wall| Segment(turned(wall.0), turned(wall.1))).collect();
        assert_area(&walls, turned(DVec2::ONE).into(), 24.0);
    }

    #[test]
    fn an_open_side_encloses_nothing() {
        let walls = lines(&[[0., 0., 5., 0.], [5., 0., 5., 4.], [5., 4., 0., 4.]]);
        assert_eq!(enclosure(&walls, dvec2(2.0, 2.0)), None);
    }
}
