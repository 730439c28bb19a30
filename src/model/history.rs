//! The history of moves that were done. It outlives the schedules and rooms that it names.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    ElementId, ItemStatus, MoveId, MoveRecordId, PersonId, Presence, SpaceId, Subject, Weekdays, is_default,
};
use crate::geometry::Pose;

/// A place, with what it was called at the time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct PlaceSnapshot {
    #[serde(skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    /// The room of a workstation, whose desk may since have gone elsewhere.
    #[serde(skip_serializing_if = "is_default")]
    pub room: Option<SpaceId>,
    pub label: String,
}

/// A person or item as it was before a move, in the fields that a move changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum SubjectSnapshot {
    Person {
        id: PersonId,
        #[serde(default, skip_serializing_if = "is_default")]
        weekdays: Weekdays,
        #[serde(default, skip_serializing_if = "is_default")]
        presence: Presence,
        /// Which of the person's seats changed, where 0 is the main one.
        #[serde(default, skip_serializing_if = "is_default")]
        seat: u8,
    },
    Item {
        id: ElementId,
        #[serde(default, skip_serializing_if = "is_default")]
        pose: Option<Pose>,
        #[serde(default, skip_serializing_if = "is_default")]
        status: ItemStatus,
        /// The number of a desk's workstation.
        #[serde(default, skip_serializing_if = "is_default")]
        seat_number: Option<String>,
    },
}

/// One leg of a move that was done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MoveRecord {
    pub id: MoveRecordId,
    /// The order in which the moves were recorded.
    pub order: u32,
    pub date: Date,
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(rename = "line")]
    pub move_id: Option<MoveId>,
    pub former: SubjectSnapshot,
    pub from: PlaceSnapshot,
    pub to: PlaceSnapshot,
}

impl MoveRecord {
    pub fn subject(&self) -> Subject {
        match self.former {
            SubjectSnapshot::Person { id, seat, .. } => Subject::sitter(id, seat),
            SubjectSnapshot::Item { id, .. } => id.into(),
        }
    }
}
