//! The theme, the widgets and the plan's painter. Nothing here knows the workspace or changes a project.

mod camera;
mod painter;
pub mod theme;
mod tip;
pub mod widgets;

pub use camera::Camera;
pub use painter::{PlanPainter, paint_kit};
pub use tip::{Tip, show_tip};
