//! Who sits where: proposed seating, and moving whole teams.

mod allocation;
mod teams;

pub use allocation::{AllocationOptions, Proposal, propose};
pub use teams::{Aims, GroupDrop, GroupTarget, StackBar, TeamFigures, TeamPlan, Way, restack};
