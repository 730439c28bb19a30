use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{DepartmentId, Object, PersonId, SpaceId, Weekdays, is_default};

vocabulary! {
    /// Colours have names, because paperwork is often printed in black and white.
    #[derive(Copy, Default)]
    Colour {
        #[default]
        Blue = "blue" "Blue",
        Green = "green" "Green",
        Orange = "orange" "Orange",
        Purple = "purple" "Purple",
        Pink = "pink" "Pink",
        Teal = "teal" "Teal",
        Olive = "olive" "Olive",
        Red = "red" "Red",
        Navy = "navy" "Navy",
        Brown = "brown" "Brown",
    }
}

/// An organisation, or a part of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Department {
    pub id: DepartmentId,
    pub name: String,
    pub colour: Colour,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<DepartmentId>,
}

vocabulary! {
    #[derive(Copy, Default)]
    Presence {
        #[default]
        OnSite = "on-site" "On site",
        Remote = "remote" "Remote",
        Left = "left" "Has left",
        Contact = "contact" "Outside contact",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Person {
    pub id: PersonId,
    pub name: String,
    /// The employer's number for them: `person_id` in tables.
    #[serde(default, skip_serializing_if = "is_default")]
    pub staff_id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub email: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub phone: String,
    /// For an outside contact.
    #[serde(default, skip_serializing_if = "is_default")]
    pub company: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub department: Option<DepartmentId>,
    /// Only people on site need a seat.
    #[serde(default, skip_serializing_if = "is_default")]
    pub presence: Presence,
    #[serde(default, skip_serializing_if = "is_default")]
    pub starts: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub weekdays: Weekdays,
    /// Proposed seating leaves them where they are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_pinned: bool,
    /// To get out in an emergency.
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs_assistance: bool,
}

impl Person {
    pub fn new(id: PersonId, name: impl Into<String>) -> Self {
        Self {
            id,
            name: name.into(),
            staff_id: String::new(),
            email: String::new(),
            phone: String::new(),
            company: String::new(),
            department: None,
            presence: Presence::OnSite,
            starts: None,
            space: None,
            weekdays: Weekdays::ALL,
            is_pinned: false,
            needs_assistance: false,
        }
    }

    pub fn initials(&self) -> String {
        let mut firsts =
            self.name.split_whitespace().filter_map(|word| word.chars().find(|c| c.is_alphanumeric()));
        [firsts.next(), firsts.next_back()].into_iter().flatten().flat_map(char::to_uppercase).collect()
    }
}

/// Whoever can have an element, hold an area or take part in an interaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Actor {
    Person(PersonId),
    Department(DepartmentId),
}

impl From<Actor> for Object {
    fn from(actor: Actor) -> Self {
        match actor {
            Actor::Person(id) => id.into(),
            Actor::Department(id) => id.into(),
        }
    }
}
