//! What the planner has deleted of an imported building, so that a revised model does not bring it back.

use serde::{Deserialize, Serialize};

use super::{DeletionId, GlobalId, Kind, StoreyId};
use crate::geometry::Pose;

/// How something is known again in a file that gives it another id, as a revised drawing does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Trace {
    Room { number: String, middle: Option<Pose> },
    Element { kind: Kind, pose: Option<Pose> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Deletion {
    /// This follows from the id of what was deleted: see [`Self::id_of`].
    pub id: DeletionId,
    pub storey: StoreyId,
    pub trace: Trace,
}

impl Deletion {
    pub fn id_of(deleted: GlobalId) -> DeletionId {
        GlobalId::derived(&format!("deletion of {deleted}")).typed()
    }
}
