use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{
    ElementId, LineId, Object, PersonId, Project, ScheduleId, SpaceId, TaskId, Weekdays, is_default,
};
use crate::geometry::Pose;

vocabulary! {
    #[derive(Copy, Default)]
    ScheduleStatus {
        #[default]
        Draft = "draft" "Draft",
        Approved = "approved" "Approved",
        Done = "done" "Done",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Schedule {
    pub id: ScheduleId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub status: ScheduleStatus,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<ScheduleId>,
}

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
    /// The type that a line with these ends is, if it has any.
    pub fn of(from: Option<SpaceId>, to: Destination) -> Option<Self> {
        match (from, to) {
            (None, Destination::Out) => None,
            (Some(_), Destination::Out) => Some(Self::MoveOut),
            (None, _) => Some(Self::MoveIn),
            (Some(_), _) => Some(Self::MoveInOut),
        }
    }

    pub fn admits(&self, from: Option<SpaceId>, to: Destination) -> bool {
        Self::of(from, to)
            .is_some_and(|of| of == *self || matches!(self, Self::NotDefined | Self::UserDefined(_)))
    }
}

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
    /// The day it finishes, on which its lines happen.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<Date>,
    /// Made to hold a move and not renamed since, so it goes when its last line does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub automatic: bool,
}

/// Who or what moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Subject {
    Person(PersonId),
    Item(ElementId),
}

impl From<PersonId> for Subject {
    fn from(id: PersonId) -> Self {
        Self::Person(id)
    }
}

impl From<ElementId> for Subject {
    fn from(id: ElementId) -> Self {
        Self::Item(id)
    }
}

impl From<Subject> for Object {
    fn from(subject: Subject) -> Self {
        match subject {
            Subject::Person(id) => id.into(),
            Subject::Item(id) => id.into(),
        }
    }
}

impl Subject {
    pub fn of(object: Object) -> Option<Self> {
        object.id().map(Self::Person).or(object.id().map(Self::Item))
    }

    pub fn person(self) -> Option<PersonId> {
        Object::from(self).id()
    }

    pub fn item(self) -> Option<ElementId> {
        Object::from(self).id()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Destination {
    Space(SpaceId),
    /// In the tray, until the planner decides.
    Parked,
    Out,
}

impl Destination {
    pub fn space(self) -> Option<SpaceId> {
        match self {
            Self::Space(id) => Some(id),
            Self::Parked | Self::Out => None,
        }
    }
}

/// A line's subject, with what only that kind of subject has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Load {
    Person {
        id: PersonId,
        #[serde(default, skip_serializing_if = "is_default")]
        weekdays: Weekdays,
        /// None means the project's usual number.
        #[serde(default, skip_serializing_if = "is_default")]
        crates: Option<u32>,
    },
    Item {
        id: ElementId,
        /// At a workstation this is where it would stand if the desk had not moved, so it follows the desk.
        #[serde(default, skip_serializing_if = "is_default")]
        pose: Option<Pose>,
        /// What a desk's workstation is numbered in its new room.
        #[serde(default, skip_serializing_if = "is_default")]
        seat_number: Option<String>,
    },
}

/// One subject going from one place to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub id: LineId,
    pub number: u32,
    pub task: TaskId,
    pub load: Load,
    #[serde(default, skip_serializing_if = "is_default")]
    pub from: Option<SpaceId>,
    pub to: Destination,
    /// The person or desk that it goes along with.
    #[serde(default, skip_serializing_if = "is_default")]
    pub with: Option<Subject>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
}

impl Line {
    pub fn subject(&self) -> Subject {
        match self.load {
            Load::Person { id, .. } => id.into(),
            Load::Item { id, .. } => id.into(),
        }
    }

    pub fn pose(&self) -> Option<Pose> {
        match self.load {
            Load::Item { pose, .. } => pose,
            Load::Person { .. } => None,
        }
    }

    /// None for an item.
    pub fn crates(&self, project: &Project) -> Option<u32> {
        match self.load {
            Load::Person { crates, .. } => Some(crates.unwrap_or(project.settings.crates_per_person)),
            Load::Item { .. } => None,
        }
    }
}
