//! The lines and words of an underlay.

use std::sync::Arc;

use glam::DVec2;

use super::{Detail, Drawing, Figure, Ink};
use crate::floorplan::IndexedPaths;
use crate::geometry::{Bounds, Segment};
use crate::model::{Caption, Underlay};

/// An underlay with more segments than this is too much to copy at each edit and to paint in each frame.
const MOST_AS_FIGURES: usize = 4_000;
/// Snapping looks at no more lines of the underlays than this.
const MOST_SNAPPED: usize = 2_000;

/// The shown layers of one underlay of lines.
pub struct Tracing {
    /// The lines of a small underlay. A dense one has none.
    pub figures: Vec<Figure>,
    pub is_dense: bool,
    pub lines: TracedLines,
    captions: Vec<Arc<[Caption]>>,
}

/// The lines of an underlay. They are cheap to clone and to compare.
#[derive(Clone, PartialEq)]
pub struct TracedLines {
    pub walls: Vec<IndexedPaths>,
    pub others: Vec<IndexedPaths>,
    pub opacity: f32,
}

impl TracedLines {
    /// Returns the layers with their ink, in the order in which they are drawn.
    pub fn by_ink(&self) -> [(Ink, &[IndexedPaths]); 2] {
        [(Ink::Line, &self.others), (Ink::TracedWall, &self.walls)]
    }

    pub fn layers(&self) -> impl Iterator<Item = &IndexedPaths> {
        self.walls.iter().chain(&self.others)
    }
}

impl Tracing {
    pub fn new(underlay: &Underlay) -> Self {
        let indexed = |is_wall: bool| {
            let layers = underlay.shown_layers().filter(|layer| layer.is_wall == is_wall);
            layers.filter(|layer| !layer.paths.is_empty()).map(IndexedPaths::of).collect()
        };
        let (walls, others) = rayon::join(|| indexed(true), || indexed(false));
        let lines = TracedLines { walls, others, opacity: underlay.opacity() };
        let is_dense = lines.layers().map(IndexedPaths::segment_count).sum::<usize>() > MOST_AS_FIGURES;
        let mut figures = Vec::new();
        if !is_dense {
            for (ink, layers) in lines.by_ink() {
                let paths = layers.iter().flat_map(IndexedPaths::all);
                figures.extend(paths.filter_map(|path| Figure::line(path.clone(), ink, Detail::Always)));
            }
        }
        let captions = underlay.shown_layers().map(|layer| layer.captions.clone()).collect();
        Self { figures, is_dense, lines, captions }
    }
}

impl Drawing {
    pub fn has_underlay(&self) -> bool {
        !self.tracings.is_empty() || !self.pictures.is_empty()
    }

    /// Returns the captions in `area` that are at least `lowest_m` high, each with its opacity. Those in rooms are left
    /// out, since rooms have labels of their own.
    pub fn captions_in(&self, area: Bounds, lowest_m: f64) -> Vec<(&Caption, f32)> {
        let rooms: Vec<_> = self.spaces.iter().filter(|space| space.bounds.intersects(area)).collect();
        let is_wanted = |caption: &&Caption| {
            let at = caption.pose.position();
            caption.height_m >= lowest_m && area.contains(at) && !rooms.iter().any(|room| room.is_at(at, 0.0))
        };
        let mut found = Vec::new();
        for tracing in &self.tracings {
            let captions = tracing.captions.iter().flat_map(|captions| captions.iter());
            found.extend(captions.filter(is_wanted).map(|caption| (caption, tracing.lines.opacity)));
        }
        found
    }

    /// Returns the underlays' lines within `reach_m` of `point`, walls first. Where there are thousands, as when the
    /// view is zoomed far out, the reach is shortened.
    pub fn traced_lines_near(&self, point: DVec2, mut reach_m: f64) -> Vec<Segment> {
        loop {
            let area = Bounds::around(point, DVec2::splat(reach_m * 2.0));
            let layers = self.tracings.iter().flat_map(|tracing| tracing.lines.layers());
            let lines = layers.flat_map(|layer| layer.segments_in(area));
            let near: Vec<_> =
                lines.filter(|line| line.distance(point) <= reach_m).take(MOST_SNAPPED).collect();
            if near.len() < MOST_SNAPPED || reach_m < 0.01 {
                return near;
            }
            reach_m /= 3.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::fixtures::{Office, line_layer};

    #[test]
    fn far_out_only_the_nearest_of_many_lines_are_offered_for_snapping() {
        let mut office = Office::new();
        let comb = (0..6_000).map(|tooth| f64::from(tooth) / 100.0).map(|x| [x, 0.0, x, 1.0]);
        office.add_lines("1.01", vec![line_layer(false, comb)]);
        let drawing = office.drawing("1.01");
        assert_eq!(drawing.traced_lines_near(dvec2(40.0, 0.5), 0.025).len(), 5);
        let near = drawing.traced_lines_near(dvec2(40.0, 0.5), 500.0);
        assert!(near.len() < MOST_SNAPPED && near.contains(&Segment(dvec2(40.0, 0.0), dvec2(40.0, 1.0))));
    }
}
