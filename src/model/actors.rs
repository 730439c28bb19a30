//! People and departments.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{DepartmentId, Object, PersonId, SpaceId, Weekdays, is_default};

vocabulary! {
    /// A colour from the palette. Each has a name, because paperwork is often printed in black and white.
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
    /// Whether a person works on site.
    #[derive(Copy, Default)]
    Presence {
        #[default]
        OnSite = "on-site" "On site",
        Remote = "remote" "Remote",
        Left = "left" "Has left",
        Contact = "contact" "Outside contact",
    }
}

/// A member of staff, or an outside contact.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Person {
    pub id: PersonId,
    pub name: String,
    /// The employer's number for the person. Tables call it `person_id`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub staff_id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub email: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub phone: String,
    /// The company of an outside contact.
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
    /// Whether proposed seating must leave the person where they are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_pinned: bool,
    /// Whether the person needs help to get out in an emergency.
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

    /// Returns the capitalised first letters of the first and last words of the name.
    pub fn initials(&self) -> String {
        let mut firsts =
            self.name.split_whitespace().filter_map(|word| word.chars().find(|c| c.is_alphanumeric()));
        [firsts.next(), firsts.next_back()].into_iter().flatten().flat_map(char::to_uppercase).collect()
    }
}

/// A person or department: whoever can be assigned an element, hold an area or take part in an interaction.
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
