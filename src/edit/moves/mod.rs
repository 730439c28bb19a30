//! Planning moves, doing them, and taking them back.

mod allocation;
mod as_of;
mod completion;
mod first_seats;
mod planning;
mod present;
mod reopening;
mod staff_changes;
mod step_planner;
mod teams;

pub use staff_changes::{JOINERS_AND_LEAVERS, StaffChanges};

pub use completion::Completion;
pub use first_seats::without_a_seat;
pub use planning::MoveRequest;
pub use teams::team_members;
