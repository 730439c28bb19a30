//! As many workstations as fit in a room, in rows with an aisle behind every chair.

use glam::{DVec2, dvec2};

use super::stairs::flights;
use super::{Footprint, IndexedPaths, Kit, clearance};
use crate::geometry::{Bounds, Outline, Pose, Segment};
use crate::model::{Element, Kind, Layer, Space, Underlay};
use crate::projection::State;

/// Rows are tried at offsets this far apart.
const STEP_M: f64 = 0.1;
/// The depth of floor that stays free in front of a door or doorway.
const LANDING_M: f64 = 0.8;
/// The overlap that is ignored, so that things may touch.
const TOUCH_M: f64 = 0.004;

/// Tables that are closer than this stand together.
const TABLE_GAP_M: f64 = 0.3;

/// What is in the way in one room.
pub struct Obstacles {
    floor: Outline,
    /// Columns, walls, and furniture with the room for its chairs.
    solid: Vec<Outline>,
    /// The door swings and landings, which may be walked through but not furnished.
    swings: Vec<Outline>,
    /// The middle of each door.
    doors: Vec<DVec2>,
}

impl Obstacles {
    pub fn of(state: State<'_>, room: &Space) -> Self {
        let mut obstacles =
            Self { floor: room.outline.clone(), solid: Vec::new(), swings: Vec::new(), doors: Vec::new() };
        let Some(bounds) = room.outline.bounds() else { return obstacles };
        let inside = room.outline.grown(-0.03);
        // A wall or a stair may belong to one room, or to none, and reach into another.
        let neighbours: Vec<&Space> = state
            .rooms(room.storey)
            .filter(|other| {
                other.id != room.id
                    && other.outline.bounds().is_some_and(|it| it.intersects(bounds.grown(1.0)))
            })
            .collect();
        let mut elements: Vec<&Element> = state.elements_in(room.id);
        elements.extend(state.loose_elements(room.storey));
        elements.extend(neighbours.iter().flat_map(|other| state.elements_in(other.id)));
        let smaller = neighbours.iter().filter(|other| other.outline.area_m2() < room.outline.area_m2());
        obstacles.solid.extend(smaller.map(|other| other.outline.intersection(&inside)));
        let mut tables = Vec::new();
        for element in elements.into_iter().filter(|element| element.layer() != Layer::Raised) {
            let Some(pose) = state.pose(element.id) else { continue };
            let Some(footprint) = Footprint::new(element, pose)
                .filter(|footprint| footprint.bounds.intersects(bounds.grown(0.5)))
            else {
                continue;
            };
            match element.kind {
                Kind::Window => {}
                Kind::Door if room.outline.distance_to_edge(pose.position()) > 0.5 => {}
                Kind::Door => {
                    // Whichever way it opens, one must be able to step through it.
                    let landing = Bounds::around(DVec2::ZERO, element.size_m() + DVec2::Y * LANDING_M * 2.0);
                    obstacles
                        .swings
                        .extend([clearance::swing(element, pose), Outline::from(landing).placed(pose)]);
                    obstacles.doors.push(pose.position());
                }
                Kind::Table => tables.push(footprint.outline()),
                Kind::Stair => obstacles.solid.push(footprint.outline().hull().intersection(&inside)),
                _ if element.is_item() => obstacles.solid.push(footprint.outline()),
                _ => obstacles.solid.push(footprint.outline().intersection(&inside)),
            }
            if state.seat_of_desk(element.id).is_some() {
                obstacles.solid.push(clearance::chair_room(element, pose));
            }
        }
        for (opening, _) in super::walking::WalkableFloor::of(state, room.storey)
            .openings(room)
            .into_iter()
            .filter(|(opening, _)| opening.length() < 4.0)
        {
            let frame = Pose::new(opening.0.midpoint(opening.1), opening.turn_deg());
            obstacles.swings.push(
                Outline::from(Bounds::around(DVec2::ZERO, dvec2(opening.length(), LANDING_M * 2.0)))
                    .placed(frame),
            );
            obstacles.doors.push(frame.position());
        }
        // The floor within a U or a ring of tables belongs to them.
        let joined =
            tables.iter().fold(Outline::default(), |all, table| all.union(&table.grown(TABLE_GAP_M / 2.0)));
        for group in joined.polygons() {
            let points = tables.iter().flat_map(Outline::points).filter(|point| group.contains(*point));
            obstacles.solid.push(Outline::ring(points).hull());
        }
        let traced = state.underlays(room.storey).flat_map(Underlay::layers).map(IndexedPaths::of);
        let lines: Vec<_> = traced.flat_map(|layer| Vec::from_iter(layer.segments_in(bounds))).collect();
        obstacles.solid.extend(flights(&lines).iter().map(|flight| flight.intersection(&inside)));
        // Add the columns and stubs of wall that are only lines of an underlay.
        let walls = state.traced_walls(room.storey);
        let lines = walls.iter().flat_map(|layer| layer.segments_in(bounds));
        obstacles.solid.push(Outline::united(lines.map(|line| line.thickened(0.015))).intersection(&inside));
        obstacles.solid.retain(|outline| !outline.is_empty());
        obstacles
    }

    /// Returns whether `ground` lies within the room and clear of everything in it.
    pub fn has_room_for(&self, ground: &Outline) -> bool {
        let Some(bounds) = ground.bounds() else { return false };
        let is_hit = |other: &Outline| {
            other.bounds().is_some_and(|other| other.intersects(bounds))
                && other.intersection(ground).area_m2() > 0.01
        };
        self.floor.holds(ground, 0.01) && !self.solid.iter().chain(&self.swings).any(is_hit)
    }

    /// Returns the shift, along the axes of `grain`, that brings `ground` flush with a wall or neighbour within reach.
    pub fn snap_shift(&self, ground: &Outline, grain: Pose, reach_m: f64) -> DVec2 {
        let Some(own) = Bounds::of(ground.points().map(|point| grain.local_from_world(point))) else {
            return DVec2::ZERO;
        };
        let edges = self.solid.iter().chain([&self.floor]).flat_map(Outline::edges);
        let edges = edges.map(|(a, b)| Bounds::between(grain.local_from_world(a), grain.local_from_world(b)));
        let near: Vec<_> = edges.filter(|edge| edge.intersects(own.grown(reach_m))).collect();
        let along = |axis: usize| {
            let square = near.iter().filter(|edge| edge.size()[axis] < 0.01);
            let shifts =
                square.flat_map(|edge| [edge.min[axis] - own.min[axis], edge.min[axis] - own.max[axis]]);
            shifts
                .filter(|shift| shift.abs() < reach_m)
                .min_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap_or(0.0)
        };
        grain.x_axis().rotate(dvec2(along(0), along(1)))
    }

    /// Returns the obstacles in the local coordinates of `frame`.
    fn seen_from(&self, frame: Pose) -> Self {
        let local = |outline: &Outline| outline.mapped(|point| frame.local_from_world(point));
        Self {
            floor: local(&self.floor),
            solid: self.solid.iter().map(local).collect(),
            swings: self.swings.iter().map(local).collect(),
            doors: self.doors.iter().map(|door| frame.local_from_world(*door)).collect(),
        }
    }

    /// Returns the ranges of x that are free all the way from y = `low` to y = `high`. An aisle may cross door swings.
    fn free(&self, (low, high): (f64, f64), is_aisle: bool) -> Vec<(f64, f64)> {
        let (low, high) = (low + TOUCH_M, high - TOUCH_M);
        let obstacles = || self.solid.iter().chain(self.swings.iter().filter(|_| !is_aisle));
        let edges = obstacles().chain([&self.floor]).flat_map(Outline::edges).map(Segment::from);
        let span = |Segment(a, b): Segment| {
            let x_at = |point: DVec2| match point.y.clamp(low, high) {
                y if y == point.y => point.x,
                y => a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y),
            };
            (a.y.max(b.y) > low && a.y.min(b.y) < high).then(|| (x_at(a).min(x_at(b)), x_at(a).max(x_at(b))))
        };
        let mut spans: Vec<_> = edges.filter_map(span).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut free = Vec::new();
        let mut reached = spans.first().map_or(0.0, |span| span.1);
        for (start, end) in spans {
            let middle = dvec2(reached.midpoint(start), low.midpoint(high));
            if start - reached > 0.3
                && self.floor.contains(middle)
                && !obstacles().any(|other| other.contains(middle))
            {
                free.push((reached, start));
            }
            reached = reached.max(end);
        }
        free
    }
}

fn intersect_ranges(some: &[(f64, f64)], others: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let pairs = some.iter().flat_map(|a| others.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
    pairs.filter(|(start, end)| start < end).collect()
}

/// How the rows of a kit repeat, from the bottom up.
pub struct RowLayout {
    bounds: Bounds,
    aisle_m: f64,
    is_two_sided: bool,
}

impl RowLayout {
    pub fn of(kit: &Kit, aisle_m: f64) -> Self {
        let aisle_m = if kit.stations.is_empty() { 0.0 } else { aisle_m };
        Self { bounds: kit.bounds(), aisle_m, is_two_sided: kit.is_two_sided() || kit.stations.is_empty() }
    }

    /// Returns the y at which a row begins, and whether the row is turned round. Single desks stand in pairs of rows
    /// that share an aisle.
    fn row(&self, index: u32) -> (f64, bool) {
        let depth_m = self.bounds.size().y;
        let aisles = if self.is_two_sided { index } else { index.div_ceil(2) };
        (
            f64::from(index) * depth_m + f64::from(aisles) * self.aisle_m,
            !self.is_two_sided && index.is_multiple_of(2),
        )
    }

    /// Returns the pose that puts the kit's lower left corner at `corner`.
    fn pose(&self, corner: DVec2, is_turned: bool) -> Pose {
        if is_turned {
            Pose::new(corner + self.bounds.max, 180.0)
        } else {
            Pose::new(corner - self.bounds.min, 0.0)
        }
    }

    /// Returns the poses of a row or grid of kits that covers the drag from `from` to `to`. There is at least one, and
    /// at most 2,000.
    pub fn grid(&self, from: Pose, to: DVec2) -> Vec<Pose> {
        let reach = from.local_from_world(to);
        let size = self.bounds.size().max(DVec2::splat(0.1));
        let columns = (reach.x.abs() / size.x).round().clamp(1.0, 50.0) as u32;
        let rows =
            (0..40).take_while(|index| *index == 0 || self.row(*index).0 + size.y / 2.0 <= reach.y.abs());
        let cells =
            rows.flat_map(|row| (0..columns).map(move |column| (self.row(row), f64::from(column) * size.x)));
        let pose = |((y, is_turned), x): ((f64, bool), f64)| {
            let is_down = reach.y < 0.0;
            let corner =
                dvec2(if reach.x < 0.0 { -x - size.x } else { x }, if is_down { -y - size.y } else { y });
            self.pose(corner, !self.is_two_sided && is_turned != is_down).carried(Pose::default(), from)
        };
        cells.map(pose).collect()
    }

    /// Returns the poses of as many kits as fit. It tries the four ways that rows can run along the room's walls, each
    /// at every offset.
    pub fn fill(&self, obstacles: &Obstacles) -> Vec<Pose> {
        let Some(middle) = obstacles.floor.centroid().filter(|_| self.bounds.size().min_element() > 0.1)
        else {
            return Vec::new();
        };
        let mut best = Vec::new();
        for quarter in 0..4 {
            let frame = Pose::new(middle, obstacles.floor.grain_deg() + 90.0 * f64::from(quarter));
            let local = obstacles.seen_from(frame);
            let Some(bounds) = local.floor.bounds().filter(|bounds| bounds.size().max_element() < 500.0)
            else {
                continue;
            };
            let period_m = self.row(if self.is_two_sided { 1 } else { 2 }).0;
            let shifts = (0..(period_m / STEP_M) as u32).map(|step| f64::from(step) * STEP_M);
            for shift_m in [0.0, self.bounds.size().y].into_iter().chain(shifts) {
                let poses = self.rows_from(&local, bounds, bounds.min.y - shift_m);
                if poses.len() > best.len() {
                    best = poses.into_iter().map(|pose| pose.carried(Pose::default(), frame)).collect();
                }
            }
        }
        best
    }

    /// Returns the poses of the kits that fit when the first row begins at y = `start_m`.
    fn rows_from(&self, obstacles: &Obstacles, bounds: Bounds, start_m: f64) -> Vec<Pose> {
        let size = self.bounds.size();
        let rows = (0..).map(|index| self.row(index)).map(|(y, is_turned)| (start_m + y, is_turned));
        let mut spans = Vec::new();
        let mut walked: Vec<_> = obstacles.doors.iter().map(|door| door.y).collect();
        for (low, is_turned) in rows.take_while(|(low, _)| low + size.y <= bounds.max.y + TOUCH_M) {
            let below = (low - self.aisle_m, low);
            let above = (low + size.y, low + size.y + self.aisle_m);
            let aisles = [(!is_turned).then_some(below), (is_turned || self.is_two_sided).then_some(above)];
            let aisles = || aisles.into_iter().flatten().filter(|_| self.aisle_m > TOUCH_M * 2.0);
            let footprint = obstacles.free((low, low + size.y), false);
            let mut free =
                aisles().fold(footprint, |free, aisle| intersect_ranges(&free, &obstacles.free(aisle, true)));
            free.retain(|(start, end)| end - start + TOUCH_M >= size.x);
            walked.extend(aisles().filter(|_| !free.is_empty()).map(|(low, high)| low.midpoint(high)));
            spans.push((low, is_turned, free));
        }
        // One aisle across the rows, level with a door, joins all the others to it and to each other.
        let half_m = self.aisle_m / 2.0;
        let across_m = obstacles.doors.first().map_or(bounds.min.x, |door| door.x);
        let across_m = across_m.max(bounds.min.x + half_m).min(bounds.max.x - half_m);
        let beside = [(f64::MIN, across_m - half_m), (across_m + half_m, f64::MAX)];
        let mut poses = Vec::new();
        for (low, is_turned, free) in spans {
            let middle = low + size.y / 2.0;
            let is_crossed = walked.iter().any(|y| *y < middle) && walked.iter().any(|y| *y > middle);
            for (start, end) in if is_crossed { intersect_ranges(&free, &beside) } else { free } {
                let count = ((end - start + TOUCH_M) / size.x).floor();
                // What is left over widens the aisle across.
                let first = if start < across_m { start } else { end - count * size.x };
                poses.extend(
                    (0..count as u32)
                        .map(|index| self.pose(dvec2(first + f64::from(index) * size.x, low), is_turned)),
                );
            }
        }
        poses
    }
}
