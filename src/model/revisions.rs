//! The paperwork that has been given out, as far as it is needed to tell what has changed since.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{PersonId, is_default};

/// One leg as it was printed. It holds text rather than ids, since the records that it names may be deleted later.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct IssuedLeg {
    pub number: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub is_to_swing_seat: bool,
    pub what: String,
    pub from: String,
    pub to: String,
    #[serde(skip_serializing_if = "is_default")]
    pub date: Option<Date>,
    #[serde(skip_serializing_if = "is_default")]
    pub crates: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub notes: String,
    /// Only a revision has this, and an order does not.
    #[serde(skip_serializing_if = "is_default")]
    pub printed: Option<Box<PrintedLeg>>,
}

/// When the crew carries a leg.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Turn {
    /// The run of its day, counted from 1. What was done before the order was worked out has 0.
    pub run: u32,
    /// The run before which it is cleared and set aside, because that needs its place.
    #[serde(skip_serializing_if = "is_default")]
    pub set_aside_for: Option<u32>,
}

/// A short fingerprint of some wording.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Digest(u32);

impl Digest {
    pub fn of(parts: &[&str]) -> Self {
        Self(uuid::Uuid::new_v5(&uuid::Uuid::nil(), parts.join("\n").as_bytes()).as_fields().0)
    }
}

/// Where a leg appears in the pack, and what each document says of it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct PrintedLeg {
    pub turn: Turn,
    #[serde(skip_serializing_if = "is_default")]
    pub wave: Option<u32>,
    /// The code of the room whose door sign has it, and the name of the person whose notice does.
    pub room: String,
    pub person: String,
    /// This tells that person from a namesake, and follows them through a change of name. They may since be deleted.
    #[serde(skip_serializing_if = "is_default")]
    pub person_id: Option<PersonId>,
    pub row: Digest,
    pub label: Digest,
    pub sign: Digest,
    pub notice: Digest,
}

/// How a leg differs from the revision before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Amendment {
    Added(IssuedLeg),
    Changed { old: IssuedLeg, new: IssuedLeg },
    Cancelled(IssuedLeg),
}

/// One issue of a schedule's paperwork, with what changed since the one before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Revision {
    pub number: u32,
    pub date: Date,
    /// In the order of the work.
    pub legs: Vec<IssuedLeg>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub amendments: Vec<Amendment>,
    /// The days whose order of work differs from that of the revision before.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reordered: Vec<Option<Date>>,
    /// Of the contacts and instructions.
    #[serde(default, skip_serializing_if = "is_default")]
    pub words: Digest,
    /// Of the notes on the plans, if there are any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub notes: Option<Digest>,
    /// The revisions before it, oldest first, without their legs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub earlier: Vec<Revision>,
}
