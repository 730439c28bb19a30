//! Move schedules, and the revisions of their paperwork.

use std::sync::Arc;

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

/// The settings by which a schedule is put in waves. There is at most one wave a day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sequencing {
    pub start: Date,
    pub per_wave: u32,
    pub move_days: Calendar,
    /// The most crates in a wave.
    #[serde(default, skip_serializing_if = "is_default")]
    pub most_crates: Option<u32>,
}

/// A plan of moves, which holds tasks and may have phases.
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
    /// The settings with which it was last sequenced.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sequencing: Option<Sequencing>,
    /// The contacts for the cover of the movers' pack.
    #[serde(default, skip_serializing_if = "is_default")]
    pub contacts: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub instructions: String,
    /// The paperwork that was last given out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub revision: Option<Arc<super::Revision>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub team_moves: Vec<super::TeamMove>,
    /// The budget that pays for its moves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub budget: Option<super::BudgetId>,
    /// Why its last change could not be fitted into its waves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub no_order: Option<String>,
    /// How often each event of its calendar has got another date, by the event's key. A calendar program takes a new
    /// date only with a higher count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub redatings: std::collections::BTreeMap<String, u32>,
}

impl Schedule {
    pub fn new(id: ScheduleId, name: String) -> Self {
        Self {
            id,
            team_moves: Vec::new(),
            budget: None,
            no_order: None,
            redatings: Default::default(),
            name,
            status: ScheduleStatus::Draft,
            parent: None,
            sequencing: None,
            contacts: String::new(),
            instructions: String::new(),
            revision: None,
        }
    }
}
