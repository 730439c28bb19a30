//! Planning moves, doing them, and taking them back.

mod allocation;
mod as_of;
mod completion;
mod planning;
mod present;
mod reopening;
mod staff_changes;
mod step_planner;
mod teams;

pub use staff_changes::{JOINERS_AND_LEAVERS, StaffChanges};

pub use completion::Completion;
pub use planning::MoveRequest;
pub use teams::team_members;
