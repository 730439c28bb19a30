//! Moves: who or what goes from where to where, and in which wave.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{ElementId, MoveId, Object, PersonId, Project, SpaceId, TaskId, Weekdays, is_default};
use crate::geometry::Pose;

/// Who or what moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    /// A person as the holder of their main seat.
    Person(PersonId),
    /// A person as the holder of the [`OtherSeat`](super::OtherSeat) with this number.
    OtherSeat(PersonId, u8),
    Item(ElementId),
}

/// People come before items, and the seats of one person follow each other.
impl Ord for Subject {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let key = |subject: &Self| (Object::from(*subject), subject.seat_number());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Subject {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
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
            Subject::Person(id) | Subject::OtherSeat(id, _) => id.into(),
            Subject::Item(id) => id.into(),
        }
    }
}

impl Subject {
    pub fn of(object: Object) -> Option<Self> {
        object.id().map(Self::Person).or(object.id().map(Self::Item))
    }

    /// Returns the person as the holder of a seat, where 0 is the main one.
    pub fn sitter(person: PersonId, seat_number: u8) -> Self {
        if seat_number == 0 { Self::Person(person) } else { Self::OtherSeat(person, seat_number) }
    }

    pub fn seat_number(self) -> u8 {
        if let Self::OtherSeat(_, number) = self { number } else { 0 }
    }

    pub fn person(self) -> Option<PersonId> {
        if let Self::Person(id) | Self::OtherSeat(id, _) = self { Some(id) } else { None }
    }

    pub fn item(self) -> Option<ElementId> {
        if let Self::Item(id) = self { Some(id) } else { None }
    }
}

/// Where a move ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Destination {
    Space(SpaceId),
    /// The subject waits in the tray until the planner decides.
    Parked,
    /// The subject leaves the building.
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

vocabulary! {
    /// What becomes of an item that is moved out.
    #[derive(Copy, Default)]
    Disposition {
        #[default]
        Store = "store" "Store",
        Dispose = "dispose" "Dispose of",
        Return = "return" "Return",
    }
}

vocabulary! {
    /// What becomes of a person who is moved out of their last seat.
    #[derive(Copy, Default)]
    Departure {
        #[default]
        Leaves = "leaves" "Leaves the company",
        Remote = "remote" "Goes remote",
        OtherSite = "other-site" "Goes to another site",
    }
}

impl Departure {
    pub fn presence(self) -> super::Presence {
        match self {
            Self::Leaves => super::Presence::Left,
            Self::Remote => super::Presence::Remote,
            Self::OtherSite => super::Presence::OtherSite,
        }
    }
}

/// A move's subject, with the fields that only that kind of subject has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum MovePayload {
    Person {
        id: PersonId,
        #[serde(default, skip_serializing_if = "is_default")]
        weekdays: Weekdays,
        /// The number of crates. `None` means the project's usual number.
        #[serde(default, skip_serializing_if = "is_default")]
        crates: Option<u32>,
        /// Which of the person's seats changes, where 0 is the main one.
        #[serde(default, skip_serializing_if = "is_default")]
        seat: u8,
        /// This applies only to a move out.
        #[serde(default, skip_serializing_if = "is_default")]
        departure: Departure,
    },
    Item {
        id: ElementId,
        /// Where the item is to stand. At a workstation, this is where it would stand if the desk had not moved, so
        /// that it follows the desk.
        #[serde(default, skip_serializing_if = "is_default")]
        pose: Option<Pose>,
        /// The number that a desk's workstation gets in its new room.
        #[serde(default, skip_serializing_if = "is_default")]
        seat_number: Option<String>,
    },
}

impl MovePayload {
    pub fn person(id: PersonId, seat: u8, weekdays: Weekdays) -> Self {
        Self::Person { id, weekdays, crates: None, seat, departure: Departure::Leaves }
    }
}

/// Whether a move or other piece of work is planned, done or cancelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Progress {
    #[default]
    Planned,
    Done(Date),
    Cancelled,
}

impl Progress {
    pub fn word(self) -> &'static str {
        match self {
            Self::Planned => "planned",
            Self::Done(_) => "done",
            Self::Cancelled => "cancelled",
        }
    }

    pub fn done_on(self) -> Option<Date> {
        if let Self::Done(date) = self { Some(date) } else { None }
    }
}

/// A move's place in the waves. Only sequencing, and the mending of its waves, make one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leg {
    pub wave: u32,
    pub sequence: u32,
    pub date: Date,
    /// A number shared by all the legs that must be lifted before any of them is set down.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ring: Option<u32>,
    /// The numbers of the moves that make room for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub waits_for: Vec<u32>,
}

/// The first of a move's two legs, which ends at a swing seat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stopover {
    pub seat: SpaceId,
    pub leg: Leg,
    /// Where an item stands meanwhile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pose: Option<Pose>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub done_on: Option<Date>,
}

/// A problem that came up during a move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Snag {
    pub text: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_solved: bool,
}

/// One subject going from one place to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    pub id: MoveId,
    pub number: u32,
    pub task: TaskId,
    #[serde(rename = "load")]
    pub payload: MovePayload,
    #[serde(default, skip_serializing_if = "is_default")]
    pub from: Option<SpaceId>,
    pub to: Destination,
    /// The person or desk that it goes along with.
    #[serde(default, skip_serializing_if = "is_default")]
    pub with: Option<Subject>,
    /// The department whose [move](super::TeamMove) this is a part of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub team: Option<super::DepartmentId>,
    /// Whether fitters build this system furniture as part of a change of layout. It is then not among IFC's FFEtoMove.
    #[serde(default, skip_serializing_if = "is_default")]
    pub by_fitters: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: String,
    /// What the crew reported as wrong.
    #[serde(default, skip_serializing_if = "is_default")]
    pub snags: Vec<Snag>,
    /// What becomes of the subject, which applies only to an item that is moved out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub disposition: Disposition,
    /// A day that overrides its task's, and that sequencing keeps.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pinned: Option<Date>,
    /// The move's only leg, or the second of two. Its date overrides any other.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leg: Option<Leg>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub stopover: Option<Box<Stopover>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub progress: Progress,
}

impl Move {
    /// Creates a parked move. The caller sets `from` and `to`.
    pub fn new(id: MoveId, number: u32, task: TaskId, payload: MovePayload) -> Self {
        Self {
            id,
            number,
            task,
            payload,
            from: None,
            to: Destination::Parked,
            with: None,
            team: None,
            by_fitters: false,
            notes: String::new(),
            snags: Vec::new(),
            disposition: Disposition::Store,
            pinned: None,
            leg: None,
            stopover: None,
            progress: Progress::Planned,
        }
    }

    /// Returns whether the move is neither done nor cancelled.
    pub fn is_open(&self) -> bool {
        self.progress == Progress::Planned
    }

    /// Returns the day of the last leg, or else the pinned day. `None` means that the move happens on its task's day.
    pub fn own_date(&self) -> Option<Date> {
        self.leg.as_ref().map(|leg| leg.date).or(self.pinned)
    }

    pub fn date(&self, project: &Project) -> Option<Date> {
        self.own_date().or_else(|| project.get(self.task)?.date)
    }

    /// Splits a move that goes by way of a swing seat into one move for each leg, both with the same id. Returns `None`
    /// for a move with no stopover.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let stopover = self.stopover.as_deref()?;
        let second = Self { from: Some(stopover.seat), stopover: None, ..self.clone() };
        let mut first = Self {
            from: self.from,
            to: Destination::Space(stopover.seat),
            leg: Some(stopover.leg.clone()),
            progress: stopover.done_on.map_or(self.progress, Progress::Done),
            ..second.clone()
        };
        if let MovePayload::Item { pose, .. } = &mut first.payload {
            *pose = stopover.pose;
        }
        Some([first, second])
    }

    /// Returns whether this is the first of [`Self::halves`].
    pub fn is_first_half(&self, project: &Project) -> bool {
        let Some(leg) = &self.leg else { return false };
        let stopover = project.get(self.id).and_then(|whole| whole.stopover.as_ref());
        stopover.is_some_and(|stopover| stopover.leg == *leg)
    }

    /// Drops the legs that are still to be done.
    pub fn clear_legs(&mut self) {
        if self.is_open() {
            self.leg = None;
            self.stopover.take_if(|stopover| stopover.done_on.is_none());
        }
    }

    pub fn subject(&self) -> Subject {
        match self.payload {
            MovePayload::Person { id, seat, .. } => Subject::sitter(id, seat),
            MovePayload::Item { id, .. } => id.into(),
        }
    }

    pub fn pose(&self) -> Option<Pose> {
        match self.payload {
            MovePayload::Item { pose, .. } => pose,
            MovePayload::Person { .. } => None,
        }
    }

    /// Returns what becomes of the person, if this moves one out.
    pub fn departure(&self) -> Option<Departure> {
        match self.payload {
            MovePayload::Person { departure, .. } if self.to == Destination::Out => Some(departure),
            _ => None,
        }
    }

    /// Returns how many crates a person gets unless the planner says otherwise. A joiner has nothing to pack.
    pub fn usual_crates(&self, project: &Project) -> u32 {
        self.from.map_or(0, |_| project.settings.crates_per_person)
    }

    /// Returns how many crates a person needs, or `None` for an item.
    pub fn crates(&self, project: &Project) -> Option<u32> {
        match self.payload {
            MovePayload::Person { crates, .. } => Some(crates.unwrap_or(self.usual_crates(project))),
            MovePayload::Item { .. } => None,
        }
    }
}
