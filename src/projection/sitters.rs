//! Who holds which seat, on which weekdays, and whether it has what they need.
//!
//! A sitter is a person as the holder of one seat, so someone with two desks is two sitters.

use super::State;
use crate::model::{
    FieldOwner, MovePayload, OwnField, OwnValue, Person, PersonId, SpaceId, Subject, Weekdays,
};

impl<'a> State<'a> {
    /// Returns the days on which a sitter uses their seat.
    pub fn weekdays(self, sitter: impl Into<Subject>) -> Weekdays {
        let sitter = sitter.into();
        match self.last_move(sitter).map(|move_| &move_.payload) {
            Some(MovePayload::Person { weekdays, .. }) => *weekdays,
            _ => self.project().seat(sitter).map(|(_, days)| days).unwrap_or_default(),
        }
    }

    /// Returns the busiest weekday for these sitters, and how many of them are in on that day.
    pub fn peak(self, sitters: &[Subject]) -> (usize, u32) {
        let days: Vec<Weekdays> = sitters.iter().map(|sitter| self.weekdays(*sitter)).collect();
        let count = |day: usize| (day, days.iter().filter(|days| days.has(day)).count() as u32);
        (0..7).rev().map(count).max_by_key(|(_, count)| *count).unwrap_or_default()
    }

    /// Returns the most people who are in `space` and its parts on any weekday.
    pub fn peak_in(self, space: SpaceId) -> u32 {
        self.peak(&self.sitters_in(space)).1
    }

    /// Returns the seats that a person holds, the main one first.
    pub fn seats_held(self, person: PersonId) -> impl Iterator<Item = (Subject, SpaceId)> {
        let sitters = self.project().get(person).into_iter().flat_map(Person::sitters);
        sitters.filter_map(move |sitter| Some((sitter, self.space_of(sitter)?)))
    }

    /// Returns the person as the holder of their seat at or in `space`, or else of their main seat.
    pub fn sitter_in(self, person: PersonId, space: SpaceId) -> Subject {
        let at = self.seats_held(person).find(|(_, seat)| *seat == space);
        let inside = || self.seats_held(person).find(|(_, seat)| self.room_of(*seat) == space);
        at.or_else(inside).map_or(person.into(), |(sitter, _)| sitter)
    }

    /// Returns the fields of people that are needs.
    pub fn needs(self) -> impl Iterator<Item = &'a OwnField> {
        self.project().own_fields(FieldOwner::People).filter(|field| field.met_by.is_some())
    }

    /// Returns whether `space` meets a need. A desk that does not say has what its room has.
    pub fn meets(self, space: SpaceId, need: &OwnField) -> bool {
        let (Some(feature), Some(own)) = (&need.met_by, self.space(space)) else { return false };
        let project = self.project();
        let mut around = own.parent.into_iter().flat_map(|parent| project.ancestry(parent));
        let stated = own.own.get(feature).or_else(|| around.find_map(|id| project.get(id)?.own.get(feature)));
        stated == Some(&OwnValue::YesNo(true))
    }

    /// Returns the needs of `person` that `space` does not meet.
    pub fn unmet_needs(self, person: PersonId, space: SpaceId) -> impl Iterator<Item = &'a OwnField> {
        self.needs().filter(move |need| {
            self.project().get(person).is_some_and(|person| person.has(need)) && !self.meets(space, need)
        })
    }
}
