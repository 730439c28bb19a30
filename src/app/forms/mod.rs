//! Fields and grids that know the project, and that tools, dialogs and panels share.

mod fields;
pub mod furniture_model;
mod move_grid;
mod number_pattern;
mod party;
mod stack_bar;

pub use move_grid::move_grid;
pub use stack_bar::paint_stack_bar;
