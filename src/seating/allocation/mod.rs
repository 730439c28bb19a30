//! Proposing who sits where. People and seats become a [`search::AssignmentProblem`], and its solution becomes moves.

mod flows;
mod search;
mod seating;
#[cfg(test)]
mod tests;

pub(super) use self::flows::OWN_TEAM_A_DAY;
use std::collections::BTreeSet;

use self::seating::Seating;
use crate::floorplan::WalkGraph;
use crate::model::{Destination, PersonId, StoreyId};
use crate::moves::Placement;
use crate::projection::State;
use crate::text::{counted, listed};

/// The most seats that can take part. The distances between this many take 400 MB.
const MOST_SEATS: usize = 10_000;
/// The default number of iterations. Small problems are solved long before it.
const MOST_ITERATIONS: usize = 3_000;

/// The planner's choices for a proposal.
#[derive(Clone, Debug, PartialEq)]
pub struct AllocationOptions {
    /// The people to seat. `None` means everyone who needs a seat.
    pub people: Option<BTreeSet<PersonId>>,
    /// The storeys to use. `None` means all of them. Whoever sits elsewhere stays there, unless they are among
    /// `people`.
    pub storeys: Option<BTreeSet<StoreyId>>,
    /// The cost of moving one person, in weighted metres a day.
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

/// The proposed moves, with figures to judge them by. Each pair of figures is before and after.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub placements: Vec<Placement>,
    /// The sum of frequency × importance × distance over those who have a seat both before and after.
    pub walking_m: [f64; 2],
    pub unseated: [usize; 2],
    /// The number of departments that are on more than one storey.
    pub split_teams: [usize; 2],
    /// How many people, apart from joiners, end up somewhere else than they would without the schedule.
    pub moved: usize,
    /// The people for whom there is no seat.
    pub left_out: Vec<PersonId>,
    /// The people who stay in a space that is reserved for another department, because no other seat is free.
    pub misplaced: Vec<PersonId>,
    keeps_reservations: bool,
    pub iterations: usize,
}

impl Proposal {
    /// Returns each figure's title, with its values before and after.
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
            (
                &self.misplaced,
                "No other seat is free, so another department's space, or a desk that misses a need, keeps",
            ),
        ];
        cases
            .into_iter()
            .filter(|(people, _)| !people.is_empty())
            .map(|(people, words)| format!("{words} {}.", names(people)))
            .collect()
    }
}

/// Searches for a good seating, starting from the seats and people of `state`. Someone counts as moved if they end up
/// elsewhere than in `home`. `report` is called with the number of iterations done.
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
        .map(|(index, unit)| if unit.home.is_empty() { index } else { unit.home.start })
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
        walking_m: [problem.walking(&homes, was_seated), problem.walking(&solution.slots, was_seated)],
        unseated: [
            left_out.len()
                + places
                    .iter()
                    .filter(|(person, _)| home.space_of(*person).and(state.space_of(*person)).is_none())
                    .count(),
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
