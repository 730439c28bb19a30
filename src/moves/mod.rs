//! What a drop would do, on which day, and how the spaces change.

mod drop;
mod drop_dates;
mod space_changes;

pub use drop::{
    DragPayload, DropTarget, DropVerdict, Placement, Spot, has_room, judge_drop, nearest_free_desk,
};
pub use space_changes::space_changes;
