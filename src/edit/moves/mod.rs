//! Planning moves, doing them, and taking them back.

mod allocation;
mod as_of;
mod completion;
mod planning;
mod present;
mod reopening;
mod step_planner;

pub use completion::Completion;
pub use planning::MoveRequest;
