//! The day on which each move of a drop happens.

use jiff::civil::Date;

use super::Placement;
use crate::projection::{Moment, Projection, date_order};

/// The days that are chosen for the moves of a drop.
pub struct DropDates {
    /// The day of each placement.
    pub dates: Vec<Option<Date>>,
    /// False if some seat is wanted twice on the way, however the days are chosen.
    pub is_clear: bool,
}

impl Projection {
    /// Chooses the day of each placement. Whoever already moves keeps their day if their new place is free by then, and
    /// otherwise goes on the last day.
    pub fn dates_for_drop(&self, moment: Moment, placements: &[Placement]) -> DropDates {
        let planned: Vec<_> =
            placements.iter().map(|placement| self.date_of_move(placement.subject, moment)).collect();
        let last = self.date_for_new_move(moment);
        let keeping = |others| planned.iter().map(|date| date.unwrap_or(others)).collect::<Vec<_>>();
        let first = planned.iter().find_map(|date| *date);
        let (Some(first), Moment::Before | Moment::After) = (first, moment) else {
            return DropDates { dates: keeping(last), is_clear: true };
        };
        let choices = [keeping(last), keeping(first), vec![last; placements.len()]];
        let clear = choices.into_iter().find(|dates| self.has_room_throughout(placements, &planned, dates));
        DropDates { is_clear: clear.is_some(), dates: clear.unwrap_or_else(|| keeping(last)) }
    }

    /// Returns whether no space is too full after any step, if `placements` happen on `dates` instead of as `planned`.
    fn has_room_throughout(
        &self,
        placements: &[Placement],
        planned: &[Option<Option<Date>>],
        dates: &[Option<Date>],
    ) -> bool {
        let movers: Vec<_> = placements.iter().map(|placement| placement.subject).collect();
        self.steps.iter().all(|step| {
            let state = self.through(step.date);
            let place = |index: usize| {
                let has_come = |date: Option<Date>| date_order(date) <= date_order(step.date);
                let person = Some(placements[index].subject).filter(|subject| subject.person().is_some())?;
                let left = planned[index].filter(|date| has_come(*date));
                match (has_come(dates[index]), left) {
                    (true, _) => Some((person, placements[index].to.space()?, true)),
                    (false, Some(date)) => Some((person, self.before(date).space_of(person)?, true)),
                    (false, None) => Some((person, state.space_of(person)?, false)),
                }
            };
            let places: Vec<_> = (0..placements.len()).filter_map(place).collect();
            places.iter().filter(|(.., is_changed)| *is_changed).all(|(_, space, _)| {
                let mut people = state.sitters_in(*space);
                people.retain(|person| !movers.contains(person));
                people
                    .extend(places.iter().filter(|(_, other, _)| other == space).map(|(person, ..)| *person));
                state.capacity(*space).is_none_or(|seats| state.peak(&people).1 <= seats)
            })
        })
    }
}
