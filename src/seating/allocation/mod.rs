//! Proposing who sits where: people and seats as a [`search::Problem`], and its solution as moves.

mod flows;
mod search;
mod seating;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use self::seating::Seating;
use crate::floorplan::WalkGraph;
use crate::model::{Destination, PersonId, StoreyId};
use crate::moves::Placement;
use crate::projection::State;
use crate::text::{counted, listed};

/// The distances between this many seats take 400 MB.
const MOST_SEATS: usize = 10_000;
/// Small problems are long solved by then.
const MOST_ITERATIONS: usize = 3_000;

#[derive(Clone, Debug, PartialEq)]
pub struct AllocationOptions {
    /// None is everyone who needs a seat.
    pub people: Option<BTreeSet<PersonId>>,
    /// None is all of them. Whoever sits elsewhere stays there, unless they are named among `people`.
    pub storeys: Option<BTreeSet<StoreyId>>,
    /// In weighted metres a day.
    pub move_cost: f64,
    pub keeps_reservations: bool,
    pub seed: u64,
    pub iterations: Option<usize>,
}

impl Default for AllocationOptions {
    fn default() -> Self {
        Self {
            people: None,
            storeys: None,
            move_cost: 20.0,
            keeps_reservations: true,
            seed: 1,
            iterations: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Proposal {
    pub placements: Vec<Placement>,
    /// Frequency × importance × distance, of those who have a seat, before and after.
    pub walking_m: [f64; 2],
    pub unseated: [usize; 2],
    /// Departments that are on more than one storey.
    pub split_teams: [usize; 2],
    /// How many end up somewhere else than without the schedule, joiners apart.
    pub moved: usize,
    pub left_out: Vec<PersonId>,
    /// Still in a space that is reserved for another department, for want of a seat.
    pub misplaced: Vec<PersonId>,
    keeps_reservations: bool,
    pub iterations: usize,
}

impl Proposal {
    /// A title with its figure before and after.
    pub fn figures(&self, units: crate::model::Units) -> [(&'static str, [String; 2]); 4] {
        let (per_m, unit) = if units == crate::model::Units::Metric {
            (1.0, "m")
        } else {
            (1.0 / crate::model::Units::FOOT_M, "ft")
        };
        [
            (
                "Weighted distance a day, of those seated",
                self.walking_m.map(|metres| format!("{:.0} {unit}", metres * per_m)),
            ),
            ("People without a seat", self.unseated.map(|count| count.to_string())),
            ("Teams on several storeys", self.split_teams.map(|count| count.to_string())),
            ("People moved", ["0".to_owned(), self.moved.to_string()]),
        ]
    }

    pub fn warnings(&self, project: &crate::model::Project) -> Vec<String> {
        let names = |people: &[PersonId]| listed(people.iter().map(|person| project.name_of(*person)));
        let cases = [
            (
                &self.left_out,
                if self.keeps_reservations {
                    "Outside the spaces that are kept for other departments, no seat is free for"
                } else {
                    "No seat is free for"
                },
            ),
            (&self.misplaced, "No other seat is free, so another department's space keeps"),
        ];
        cases
            .into_iter()
            .filter(|(people, _)| !people.is_empty())
            .map(|(people, words)| format!("{words} {}.", names(people)))
            .collect()
    }
}

/// `state` has the seats and the start; a move is counted from where someone is in `home`. `report` hears each
/// iteration's number.
pub fn propose(
    state: State<'_>,
    home: State<'_>,
    options: &AllocationOptions,
    is_stopped: &(dyn Fn() -> bool + Sync),
    report: &(dyn Fn(usize) + Sync),
) -> Result<Proposal, String> {
    let seating = Seating::new(state, home, options);
    if seating.movers() == 0 && seating.waiting.is_empty() {
        return Err("There is nobody to seat: everyone concerned is pinned, remote or in a space whose seats are not known.".to_owned());
    } else if seating.movers() == 0 && seating.spaces.is_empty() {
        return Err(
            "There are no seats. Make workstations, or give the rooms their number of seats.".to_owned()
        );
    } else if seating.spaces.len() > MOST_SEATS {
        return Err(format!(
            "That is {}, more than the limit of {MOST_SEATS}. Choose fewer storeys.",
            counted(seating.spaces.len(), "seat", "seats")
        ));
    }
    let storeys: Vec<_> = state.project().storeys.iter().map(|storey| storey.id).collect();
    let mut problem = seating.problem(options.move_cost as f32);
    problem.distances = WalkGraph::of(state, &storeys).distances(&seating.spaces);
    flows::add(state.project(), &seating.parties, &mut problem);
    let solution =
        problem.solve(options.seed, options.iterations.unwrap_or(MOST_ITERATIONS), is_stopped, &|best| {
            report(best.iterations)
        });

    let (mut places, left_out) = seating.places(&solution.slots);
    places.sort_by_cached_key(|(person, _)| {
        (crate::text::natural_key(&state.project().name_of(*person)), *person)
    });
    let homes: Vec<_> = problem
        .units
        .iter()
        .enumerate()
        .map(|(unit, it)| if it.home.is_empty() { unit } else { it.home.start })
        .collect();
    let was_seated = |unit: usize| problem.units[unit].is_fixed || !problem.units[unit].home.is_empty();
    let new_places: rustc_hash::FxHashMap<_, _> = places.iter().copied().collect();
    let split_teams = |is_after: bool| {
        let place = |person: &crate::model::Person| {
            let (state, new) =
                if is_after { (state, new_places.get(&person.id).copied()) } else { (home, None) };
            Some((person.department?, state.space(new.or(state.space_of(person.id))?)?.storey))
        };
        let pairs: Vec<_> =
            state.project().people.iter().filter_map(place).collect::<BTreeSet<_>>().into_iter().collect();
        pairs.chunk_by(|a, b| a.0 == b.0).filter(|storeys| storeys.len() > 1).count()
    };
    let has_moved = |(person, space): &&(PersonId, _)| {
        home.space_of(*person).is_some_and(|old| old != *space && old != state.room_of(*space))
    };
    Ok(Proposal {
        walking_m: [problem.walking(&homes, was_seated), problem.walking(&solution.slots, |_| true)],
        unseated: [
            left_out.len() + places.iter().filter(|(person, _)| home.space_of(*person).is_none()).count(),
            left_out.len(),
        ],
        split_teams: [false, true].map(split_teams),
        moved: places.iter().filter(has_moved).count(),
        placements: places
            .iter()
            .filter(|(person, space)| state.space_of(*person) != Some(*space))
            .map(|(person, space)| Placement::new(*person, Destination::Space(*space)))
            .collect(),
        left_out,
        misplaced: seating.misplaced,
        keeps_reservations: options.keeps_reservations
            && state.project().spaces.iter().any(|space| space.department.is_some()),
        iterations: solution.iterations,
    })
}
