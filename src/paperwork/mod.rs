//! What leaves the planner's desk.

mod move_list;

pub use move_list::move_list;
