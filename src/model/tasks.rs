//! The tasks of a move schedule, and their constraints.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{Calendar, Destination, Period, Progress, ScheduleId, SpaceId, TaskId, is_default};

vocabulary! {
    #[derive(Default)]
    MoveType {
        MoveInOut = "MoveInOut" "Relocation",
        MoveIn = "MoveIn" "Move in",
        MoveOut = "MoveOut" "Move out",
        #[default]
        NotDefined = "NotDefined" "Not set",
        ..UserDefined
    }
}

impl MoveType {
    /// Returns the type of a move with these ends, or `None` if it has neither an origin nor a destination.
    pub fn of(from: Option<SpaceId>, to: Destination) -> Option<Self> {
        match (from, to) {
            (None, Destination::Out) => None,
            (Some(_), Destination::Out) => Some(Self::MoveOut),
            (None, _) => Some(Self::MoveIn),
            (Some(_), _) => Some(Self::MoveInOut),
        }
    }

    /// Returns whether a task of this type may hold a move with these ends.
    pub fn admits(&self, from: Option<SpaceId>, to: Destination) -> bool {
        Self::of(from, to)
            .is_some_and(|needed| needed == *self || matches!(self, Self::NotDefined | Self::UserDefined(_)))
    }
}

vocabulary! {
    ConstraintKind {
        AsSoonAsPossible = "AsSoonAsPossible" "As soon as possible",
        MustStartOn = "MustStartOn" "Must start on",
        MustStartBefore = "MustStartBefore" "Must start before",
        MustNotStartBefore = "MustNotStartBefore" "Must not start before",
        MayStartAfter = "MayStartAfter" "May start after",
        MustFinishOn = "MustFinishOn" "Must finish on",
        MustFinishBefore = "MustFinishBefore" "Must finish before",
        MustMoveOutBy = "MustMoveOutBy" "Must move out by",
        MustMoveInBy = "MustMoveInBy" "Must move in by",
        ..Other
    }
}

/// A limit on when a task may happen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Constraint {
    pub kind: ConstraintKind,
    /// The limiting day, which is itself always allowed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<Date>,
}

/// The progress of a side task: work that moves nothing, such as cleaning. Other tasks are ticked off move by move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct SideWork {
    #[serde(skip_serializing_if = "is_default")]
    pub progress: Progress,
    #[serde(skip_serializing_if = "is_default")]
    pub started: Option<Date>,
    #[serde(skip_serializing_if = "is_default")]
    pub percent_done: u8,
}

/// A step of a schedule: a group of moves, a side task, or a summary of other tasks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    pub id: TaskId,
    pub name: String,
    pub schedule: ScheduleId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<TaskId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub move_type: MoveType,
    #[serde(default, skip_serializing_if = "is_default")]
    pub side: Option<SideWork>,
    /// The first day of a side task. For any other task it is the last day, on which its moves happen.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<Date>,
    /// The duration in working days. A side task of zero days is a milestone.
    #[serde(default = "one_day", skip_serializing_if = "is_one_day")]
    pub days: u16,
    /// The tasks that must have finished before it starts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub after: Vec<TaskId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub constraint: Option<Constraint>,
    /// Its dates when its schedule was approved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub baseline: Option<Period>,
    /// Whether the task was made to hold a move and has not been edited since. It is then deleted with its last move.
    #[serde(default, skip_serializing_if = "is_default")]
    pub automatic: bool,
}

fn one_day() -> u16 {
    1
}

fn is_one_day(days: &u16) -> bool {
    *days == 1
}

impl Task {
    pub const MOST_DAYS: u16 = 10_000;

    pub fn new(id: TaskId, name: String, schedule: ScheduleId) -> Self {
        Self {
            id,
            name,
            schedule,
            parent: None,
            move_type: MoveType::NotDefined,
            side: None,
            date: None,
            days: 1,
            after: Vec::new(),
            constraint: None,
            baseline: None,
            automatic: false,
        }
    }

    pub fn is_milestone(&self) -> bool {
        self.side.is_some() && self.days == 0
    }

    pub fn kind_label(&self) -> &str {
        match self.side {
            Some(_) if self.is_milestone() => "Milestone",
            Some(_) => "Side task",
            None => super::Vocabulary::label(&self.move_type),
        }
    }

    pub fn dated_constraint(&self) -> Option<(&ConstraintKind, Date)> {
        self.constraint.as_ref().and_then(|constraint| Some((&constraint.kind, constraint.date?)))
    }

    /// Returns the days that the task's own date and duration give.
    pub fn period(&self, calendar: &Calendar) -> Option<Period> {
        let date = self.date?;
        Some(if self.side.is_some() {
            calendar.starting(date, self.days)
        } else {
            calendar.ending(date, self.days)
        })
    }

    /// Sets `date` so that the task starts on `start`.
    pub fn set_start(&mut self, start: Option<Date>, calendar: &Calendar) {
        self.date =
            start.map(
                |start| if self.side.is_some() { start } else { calendar.starting(start, self.days).finish },
            );
    }
}
