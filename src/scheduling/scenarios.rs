//! The figures by which schedules are compared.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::model::{Move, SpaceId, Subject};
use crate::projection::{Moment, Projection};
use crate::text::natural_key;

/// The figures of one schedule.
#[derive(Debug, PartialEq)]
pub struct ScenarioFigures {
    pub people: usize,
    pub items: usize,
    pub storeys: usize,
    /// The seats that are in use before the schedule and not after it.
    pub seats_freed: usize,
    /// The seats that are in use after the schedule and not before it.
    pub seats_filled: usize,
    pub waves: usize,
    pub last_day: Option<Date>,
}

impl ScenarioFigures {
    /// Counts the moves of the viewed schedule that are still to be done.
    pub fn of(projection: &Projection) -> Self {
        let mut subjects = BTreeSet::new();
        let mut storeys = BTreeSet::new();
        let mut spaces = BTreeSet::new();
        let mut waves = BTreeSet::new();
        let mut steps = None;
        for (step, move_) in projection.own_moves() {
            subjects.insert(move_.subject());
            let ends = [projection.before_step(step), projection.after_step(step)];
            storeys.extend(ends.iter().filter_map(|state| state.storey_of(move_.subject())));
            spaces.extend(ends.iter().filter_map(|state| state.space_of(move_.subject().person()?)));
            waves.extend(move_.leg.as_ref().map(|leg| leg.date));
            steps = Some((steps.map_or(step, |(first, _)| first), step));
        }
        let (first, last) = steps.unwrap_or_default();
        let heads = |space: &SpaceId| {
            [projection.before_step(first), projection.after_step(last)]
                .map(|state| state.peak(&state.sitters_at(*space)).1 as usize)
        };
        let people = subjects.iter().filter_map(|subject| subject.person()).count();
        Self {
            people,
            items: subjects.len() - people,
            storeys: storeys.len(),
            seats_freed: spaces.iter().map(heads).map(|[before, after]| before.saturating_sub(after)).sum(),
            seats_filled: spaces.iter().map(heads).map(|[before, after]| after.saturating_sub(before)).sum(),
            waves: waves.len(),
            last_day: steps.and_then(|(_, last)| projection.steps[last].date),
        }
    }
}

/// Returns the subjects that do not end up in the same place in all of `projections`, people first. Items that only go
/// along with another move are left out.
pub fn differing_subjects(projections: &[Projection]) -> Vec<Subject> {
    let moved = projections.iter().flat_map(|projection| {
        let leads = |(step, move_): &(usize, &Move)| {
            move_.subject().person().is_some() || !projection.follows(*step, move_)
        };
        projection.own_moves().filter(leads).map(|(_, move_)| move_.subject())
    });
    let mut differing: Vec<_> = moved.collect::<BTreeSet<_>>().into_iter().collect();
    let ends: Vec<_> = projections.iter().map(|projection| projection.at(Moment::After)).collect();
    differing.retain(|subject| {
        let places: BTreeSet<_> =
            ends.iter().map(|end| end.space_of(*subject).map(|space| (space, end.room_of(space)))).collect();
        places.len() > 1
    });
    differing.sort_by_cached_key(|subject| {
        (subject.item().is_some(), natural_key(&projections[0].project.name_of(*subject)))
    });
    differing
}
