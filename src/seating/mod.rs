//! Who sits where: proposed seating, and moving a department to another storey.

mod allocation;
mod restack;

pub use allocation::{AllocationOptions, Proposal, propose};
