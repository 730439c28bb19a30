//! A drag in progress. It may start and end in any panel, so the panels only say what is under the pointer.

use glam::DVec2;

use crate::app::ui::Tip;
use crate::model::StoreyId;
use crate::moves::{DragPayload, DropTarget, DropVerdict};

/// How long the pointer must rest on a storey before the plan goes there.
pub const HOLD_SECONDS: f64 = 0.45;

pub struct Drag {
    pub payload: DragPayload,
    /// Where on which storey it began, for the dashed trail.
    pub start: Option<(StoreyId, DVec2)>,
    /// The storey in the list that the pointer is over, and since when.
    pub held: Option<(StoreyId, f64)>,
    /// What the pointer is over in this frame.
    pub target: Option<DropTarget>,
    pub judged: Option<(DropTarget, DropVerdict, Tip)>,
}

impl Drag {
    pub fn new(payload: DragPayload, start: Option<(StoreyId, DVec2)>) -> Self {
        Self { payload, start, target: None, held: None, judged: None }
    }
}
