//! Cutting paths to the part that shows through a window, as PDF clips and clipped CAD blocks do.

use glam::DVec2;

use super::outline::edges;
use super::{Bounds, Polygon, Segment};

/// A window with more corners is taken as its bounds, since each path is compared with each edge.
const MOST_CORNERS: usize = 400;
/// A closed shape that sticks out by less than this share of its size stays whole, and so stays closed.
const SLIGHT_OVERHANG: f64 = 0.05;

/// The area inside an odd number of rings, in any unit.
#[derive(Clone, Debug)]
pub struct Window {
    shape: Polygon,
    bounds: Bounds,
    is_box: bool,
}

impl Window {
    /// Returns `None` if the rings have no points.
    pub fn new(mut rings: Vec<Vec<DVec2>>) -> Option<Self> {
        let bounds = Bounds::of(rings.iter().flatten().copied())?;
        let is_corner = |point: &DVec2| bounds.corners().iter().any(|corner| corner.distance(*point) < 1e-6);
        let is_box = rings.iter().map(Vec::len).sum::<usize>() > MOST_CORNERS
            || matches!(&rings[..], [ring] if ring.iter().all(is_corner)
                && bounds.corners().iter().all(|corner| ring.iter().any(|point| point.distance(*corner) < 1e-6)));
        // What lies exactly on the edge of a box shows.
        let bounds = bounds.grown(bounds.size().max_element() * 1e-6);
        let shape = if is_box {
            Polygon::new(bounds.corners())
        } else {
            Polygon { outer: rings.pop()?, holes: rings }
        };
        Some(Self { shape, bounds, is_box })
    }

    pub fn shows(&self, point: DVec2) -> bool {
        self.bounds.contains(point) && (self.is_box || self.shape.contains(point))
    }

    /// Returns the runs of `path` that show.
    pub fn pieces(&self, path: Vec<DVec2>) -> Vec<Vec<DVec2>> {
        let Some(extent) = Bounds::of(path.iter().copied()).filter(|extent| extent.intersects(self.bounds))
        else {
            return Vec::new();
        };
        let is_closed = path.first() == path.last();
        let overhang = if is_closed { extent.size().min_element() * SLIGHT_OVERHANG } else { 0.0 };
        let roomy = self.bounds.grown(overhang);
        if self.is_box && roomy.union(extent) == roomy {
            return vec![path];
        }
        let mut pieces: Vec<Vec<DVec2>> = Vec::new();
        for segment in Segment::of_path(&path) {
            let crossings =
                self.shape.rings().flat_map(edges).filter_map(|edge| segment.crossing(edge.into()));
            let mut stops: Vec<_> = crossings.collect();
            stops.sort_by(|a, b| a.distance_squared(segment.0).total_cmp(&b.distance_squared(segment.0)));
            stops.insert(0, segment.0);
            stops.push(segment.1);
            for part in Segment::of_path(&stops).filter(|part| part.0 != part.1) {
                match pieces.last_mut() {
                    _ if !self.shows(part.0.midpoint(part.1)) => {}
                    Some(piece) if piece.last() == Some(&part.0) => piece.push(part.1),
                    _ => pieces.push(vec![part.0, part.1]),
                }
            }
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn a_line_is_cut_at_the_edges_and_a_shape_that_barely_sticks_out_stays_closed() {
        let triangle = Window::new(vec![vec![dvec2(0., 0.), dvec2(4., 0.), dvec2(0., 4.)]]).unwrap();
        assert_eq!(triangle.pieces(vec![dvec2(-1., 1.), dvec2(7., 1.)]), [[dvec2(0., 1.), dvec2(3., 1.)]]);
        let square = |side: f64| Bounds::between(DVec2::ZERO, DVec2::splat(side)).corners().to_vec();
        let closed = |side| [square(side), vec![DVec2::ZERO]].concat();
        let window = Window::new(vec![square(4.0)]).unwrap();
        assert_eq!(window.pieces(closed(4.1)), [closed(4.1)]);
        assert_eq!(window.pieces(closed(8.0)).len(), 2);
    }
}
