//! The building as the planned moves happen, step by step. Nothing here changes a project.

mod changes;
mod describe;
mod groups;
mod handovers;
mod index;
mod loads;
mod move_index;
mod patching;
mod sharing;
mod sitters;
mod state;
mod steps;
mod task_index;

pub use changes::Changes;
pub use groups::Groups;
pub use index::IndexCache;
pub use loads::StoreyLoads;
pub use state::{State, seats_with};
pub use steps::{Moment, Projection, date_order};
