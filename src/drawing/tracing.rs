//! The lines of a CAD underlay, as figures.

use super::{Detail, Figure, Ink, Region};
use crate::geometry::Bounds;
use crate::model::{Caption, Underlay};

/// The shown layers of one CAD underlay.
pub struct Tracing {
    pub figures: Vec<Figure>,
    /// The captions, except those in rooms, which have labels of their own.
    pub captions: Vec<Caption>,
    pub opacity: f32,
}

impl Tracing {
    pub fn new(underlay: &Underlay, rooms: &[Region]) -> Self {
        let mut tracing = Self { figures: Vec::new(), captions: Vec::new(), opacity: underlay.opacity() };
        for layer in underlay.shown_layers() {
            for path in layer.paths.iter() {
                let size_m =
                    Bounds::of(path.iter().copied()).map_or(0.0, |bounds| bounds.size().max_element());
                let (ink, detail) = match size_m {
                    _ if layer.is_wall => (Ink::TracedWall, Detail::Always),
                    1.0.. => (Ink::Line, Detail::Always),
                    0.25.. => (Ink::Line, Detail::Furniture),
                    _ => (Ink::Line, Detail::Fine),
                };
                tracing.figures.extend(Figure::line(path.clone(), ink, detail));
            }
            let is_outside =
                |caption: &&Caption| !rooms.iter().any(|room| room.is_at(caption.pose.position(), 0.0));
            tracing.captions.extend(layer.captions.iter().filter(is_outside).cloned());
        }
        tracing
    }
}
