use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{Calendar, ScheduleId, is_default};

vocabulary! {
    #[derive(Copy, Default)]
    ScheduleStatus {
        #[default]
        Draft = "draft" "Draft",
        Approved = "approved" "Approved",
        Done = "done" "Done",
    }
}

/// What a schedule is put in waves by. There is at most one wave a day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sequencing {
    pub start: Date,
    pub per_wave: u32,
    pub move_days: Calendar,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Schedule {
    pub id: ScheduleId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub status: ScheduleStatus,
    /// The schedule that it is a phase of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<ScheduleId>,
    /// What it was last sequenced by.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sequencing: Option<Sequencing>,
}

impl Schedule {
    pub fn new(id: ScheduleId, name: String) -> Self {
        Self { id, name, status: ScheduleStatus::Draft, parent: None, sequencing: None }
    }
}
