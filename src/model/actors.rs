//! People and departments.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::vocabulary::vocabulary;
use super::{
    DepartmentId, Object, OwnField, OwnValue, OwnValues, PersonId, Project, SpaceId, Subject, Weekdays,
    is_default,
};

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
        Plum = "plum" "Plum",
        Gold = "gold" "Gold",
        Slate = "slate" "Slate",
        Forest = "forest" "Forest",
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
    /// How many people it has for each seat of its neighbourhood, which is the spaces that it holds. With a ratio, its
    /// people need no desks of their own.
    #[serde(
        default,
        skip_serializing_if = "is_default",
        deserialize_with = "crate::geometry::optional_measure"
    )]
    pub sharing_ratio: Option<f64>,
}

/// Returns how many people may share `seats`.
pub fn people_for(seats: f64, ratio: f64) -> u32 {
    (seats * ratio.max(1.0) + 1e-9) as u32
}

/// Returns how many seats `people` need if they share them.
pub fn seats_for(people: u32, ratio: f64) -> u32 {
    (f64::from(people) / ratio.max(1.0) - 1e-9).ceil() as u32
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
        OtherSite = "other-site" "At another site",
    }
}

/// A seat that a person has besides their main one, for some weekdays or at another site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OtherSeat {
    /// What moves call this seat. It counts from 1, since the main seat is 0.
    pub number: u8,
    /// `None` once the seat has been given up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub weekdays: Weekdays,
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
    /// The person's last day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ends: Option<Date>,
    /// The main seat.
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub weekdays: Weekdays,
    #[serde(default, skip_serializing_if = "is_default")]
    pub other_seats: Vec<OtherSeat>,
    /// Whether proposed seating must leave the person where they are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_pinned: bool,
    /// Whether the person needs help to get out in an emergency.
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs_assistance: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub own: OwnValues,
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
            ends: None,
            other_seats: Vec::new(),
            own: OwnValues::new(),
        }
    }

    /// Returns the person as the holder of each of their seats, the main one first, even if it is empty.
    pub fn sitters(&self) -> impl Iterator<Item = Subject> {
        let numbers = std::iter::once(0).chain(self.other_seats.iter().map(|seat| seat.number));
        numbers.map(|number| Subject::sitter(self.id, number))
    }

    pub fn holds_a_seat(&self) -> bool {
        self.space.is_some() || self.other_seats.iter().any(|seat| seat.space.is_some())
    }

    /// Sets the seat that `sitter`, one of [`Self::sitters`], stands for.
    pub fn set_seat(&mut self, sitter: Subject, space: Option<SpaceId>, weekdays: Weekdays) {
        let number = sitter.seat_number();
        match self.other_seats.iter_mut().find(|seat| seat.number == number) {
            _ if number == 0 => (self.space, self.weekdays) = (space, weekdays),
            Some(seat) => *seat = OtherSeat { number, space, weekdays },
            None => self.other_seats.push(OtherSeat { number, space, weekdays }),
        }
    }

    /// Returns whether the person has a yes in `field`.
    pub fn has(&self, field: &OwnField) -> bool {
        self.own.get(&field.name) == Some(&OwnValue::YesNo(true))
    }

    /// Returns the capitalised first letters of the first and last words of the name.
    pub fn initials(&self) -> String {
        let mut firsts =
            self.name.split_whitespace().filter_map(|word| word.chars().find(|c| c.is_alphanumeric()));
        [firsts.next(), firsts.next_back()].into_iter().flatten().flat_map(char::to_uppercase).collect()
    }
}

impl Project {
    /// Returns the space and the weekdays of a sitter's seat at present.
    pub fn seat(&self, sitter: Subject) -> Option<(Option<SpaceId>, Weekdays)> {
        let person = self.get(sitter.person()?)?;
        match sitter.seat_number() {
            0 => Some((person.space, person.weekdays)),
            number => {
                let seat = person.other_seats.iter().find(|seat| seat.number == number)?;
                Some((seat.space, seat.weekdays))
            }
        }
    }

    pub fn is_in_one_building(&self, a: SpaceId, b: SpaceId) -> bool {
        let building = |space: SpaceId| Some(self.get(self.get(space)?.storey)?.building);
        building(a) == building(b)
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
