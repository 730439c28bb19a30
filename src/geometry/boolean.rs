//! Uniting, cutting and intersecting outlines, on whole millimetres.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::Overlay;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::mesh::outline::offset::OutlineOffset;
use i_overlay::mesh::style::{LineJoin, OutlineStyle};
use i_overlay::string::slice::IntSlice;

use super::{Outline, Polygon, Segment};

type Ring = Vec<IntPoint<i32>>;

/// A grid of whole millimetres, with its origin near the shapes. Whole numbers make shared edges meet exactly.
struct Grid(DVec2);

impl Grid {
    /// Coordinates are clamped to this, so that the overlay can multiply them without overflow.
    const REACH_MM: f64 = 5e8;

    fn near(point: DVec2) -> Self {
        Self(point.round())
    }

    fn cell(&self, point: DVec2) -> (i32, i32) {
        let mm = ((point - self.0) * 1e3).round().map(|v| v.clamp(-Self::REACH_MM, Self::REACH_MM));
        (mm.x as i32, mm.y as i32)
    }

    fn ring(&self, ring: &[DVec2]) -> Ring {
        ring.iter().map(|p| self.cell(*p)).map(|(x, y)| IntPoint::new(x, y)).collect()
    }

    fn rings(&self, outline: &Outline) -> Vec<Ring> {
        outline.polygons().iter().flat_map(Polygon::rings).map(|ring| self.ring(ring)).collect()
    }

    fn outline(&self, shapes: Vec<Vec<Ring>>) -> Outline {
        let ring = |ring: Ring| {
            let points =
                ring.iter().map(|p| (self.0 + DVec2::new(p.x.into(), p.y.into()) / 1e3).map(super::snap));
            without_kinks(points.collect())
        };
        let polygon = |shape: Vec<Ring>| {
            let mut rings = shape.into_iter().map(ring);
            Some(Polygon { outer: rings.next()??, holes: rings.flatten().collect() })
        };
        shapes.into_iter().filter_map(polygon).collect()
    }
}

/// Drops the corners and slivers that rounding leaves along straight edges.
fn without_kinks(mut ring: Vec<DVec2>) -> Option<Vec<DVec2>> {
    const STRAIGHT_M: f64 = 0.0012;
    let mut index = 0;
    while index < ring.len() && ring.len() >= 3 {
        let before = ring[(index + ring.len() - 1) % ring.len()];
        let chord = ring[(index + 1) % ring.len()] - before;
        if chord.perp_dot(ring[index] - before).abs() <= STRAIGHT_M * chord.length() {
            ring.remove(index);
        } else {
            index += 1;
        }
    }
    (ring.len() >= 3).then_some(ring)
}

impl Outline {
    /// Returns the area that the triangles cover, whichever way they wind.
    pub fn covering(triangles: impl IntoIterator<Item = [DVec2; 3]>) -> Self {
        let mut triangles = triangles.into_iter().peekable();
        let Some(grid) = triangles.peek().map(|first| Grid::near(first[0])) else { return Self::default() };
        // A solid's top and bottom give the same triangles, and its sides give flat ones.
        let mut distinct: Vec<[(i32, i32); 3]> = triangles.map(|t| t.map(|point| grid.cell(point))).collect();
        for corners in &mut distinct {
            corners.sort_unstable();
        }
        distinct.sort_unstable();
        distinct.dedup();
        let anticlockwise = |[a, b, c]: [(i32, i32); 3]| {
            let turn =
                i64::from(b.0 - a.0) * i64::from(c.1 - a.1) - i64::from(b.1 - a.1) * i64::from(c.0 - a.0);
            let corners = if turn > 0 { [a, b, c] } else { [a, c, b] };
            (turn != 0).then(|| corners.map(|(x, y)| IntPoint::new(x, y)).to_vec())
        };
        let rings: Vec<Ring> = distinct.into_iter().filter_map(anticlockwise).collect();
        grid.outline(Overlay::with_contours(&rings, &[]).overlay(OverlayRule::Subject, FillRule::NonZero))
    }

    /// Returns the union of anticlockwise rings.
    pub fn united<R: AsRef<[DVec2]>>(rings: impl IntoIterator<Item = R>) -> Self {
        let mut rings = rings.into_iter().peekable();
        let Some(grid) = rings.peek().and_then(|ring| ring.as_ref().first()).map(|first| Grid::near(*first))
        else {
            return Self::default();
        };
        let rings: Vec<_> = rings.map(|ring| grid.ring(ring.as_ref())).collect();
        grid.outline(Overlay::with_contours(&rings, &[]).overlay(OverlayRule::Subject, FillRule::NonZero))
    }

    /// Returns the union of the two outlines.
    pub fn union(&self, other: &Self) -> Self {
        self.overlay(other, OverlayRule::Union)
    }

    /// Returns the outline with every edge moved outwards, or inwards if `by_m` is negative. Corners stay sharp.
    pub fn grown(&self, by_m: f64) -> Self {
        let Some(grid) = self.points().next().map(Grid::near) else { return Self::default() };
        // The overlay also turns each ring the way that tells inside from outside.
        let shapes =
            Overlay::with_contours(&grid.rings(self), &[]).overlay(OverlayRule::Subject, FillRule::EvenOdd);
        let to_floats =
            |ring: &Ring| ring.iter().map(|p| [f64::from(p.x), f64::from(p.y)]).collect::<Vec<_>>();
        let shapes: Vec<_> =
            shapes.iter().map(|shape| shape.iter().map(to_floats).collect::<Vec<_>>()).collect();
        let to_integers = |ring: &Vec<[f64; 2]>| {
            ring.iter().map(|[x, y]| IntPoint::new(x.round() as i32, y.round() as i32)).collect()
        };
        let grown = shapes.outline(&OutlineStyle::new(by_m * 1e3).line_join(LineJoin::Miter(0.3)));
        grid.outline(grown.iter().map(|shape| shape.iter().map(to_integers).collect()).collect())
    }

    /// Returns the parts that `line` cuts the outline into. An end that lies inside is first extended to the edge.
    pub fn cut_along(&self, line: Segment) -> Vec<Self> {
        let reach_m = self.bounds().map_or(0.0, |bounds| bounds.size().length());
        let extended_end = |line: Segment| {
            let ray = Segment(line.1, line.1 + line.heading() * reach_m);
            let mut end = line.1;
            if self.contains(end) {
                let crossings = self.edges().filter_map(|edge| ray.crossing(edge.into()));
                end = crossings.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end))).unwrap_or(end);
            }
            end + line.heading() * 0.01
        };
        let grid = Grid::near(line.0);
        let parts = grid.rings(self).slice_by_path(
            &grid.ring(&[extended_end(line.reversed()), extended_end(line)]),
            FillRule::EvenOdd,
        );
        parts.into_iter().map(|part| grid.outline(vec![part])).filter(|part| !part.is_empty()).collect()
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.overlay(other, OverlayRule::Difference)
    }

    /// Returns the intersection of the two outlines.
    pub fn intersection(&self, other: &Self) -> Self {
        self.overlay(other, OverlayRule::Intersect)
    }

    fn overlay(&self, other: &Self, rule: OverlayRule) -> Self {
        let grid = Grid::near(self.points().chain(other.points()).next().unwrap_or_default());
        let mut overlay = Overlay::with_contours(&grid.rings(self), &grid.rings(other));
        grid.outline(overlay.overlay(rule, FillRule::EvenOdd))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Bounds;

    #[test]
    fn triangles_unite_whichever_way_they_wind() {
        let [a, b, c, d] = Bounds::between(DVec2::ZERO, DVec2::new(4.0, 3.0)).corners();
        let floor = Outline::covering([[a, b, c], [a, d, c], [c, b, a], [a, a, b]]);
        assert_eq!((floor.area_m2(), floor.points().count()), (12.0, 4));
    }

    #[test]
    fn an_opening_cuts_a_wall_in_two() {
        let wall = Outline::from(Bounds::between(DVec2::ZERO, DVec2::new(5.0, 0.2)));
        let door = Outline::from(Bounds::around(DVec2::new(2.0, 0.1), DVec2::ONE));
        assert_eq!(wall.difference(&door).polygons().len(), 2);
        assert!((wall.intersection(&door).area_m2() - 0.2).abs() < 1e-9);
    }
}
