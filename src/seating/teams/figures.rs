//! How the teams sit in one state: on which storeys, and how far from each other.

use std::collections::BTreeMap;

use crate::floorplan::WalkGraph;
use crate::model::{Actor, DepartmentId, SpaceId, StoreyId};
use crate::occupancy::Usage;
use crate::projection::State;
use crate::seating::allocation::OWN_TEAM_A_DAY;
use crate::text::natural_key;

/// With more rooms in use than this, the walking is not worked out, since that would take too long.
const MOST_ROOMS: usize = 1_500;

/// The occupants of a storey: a block for each department with its head count, and the totals.
pub struct StackBar {
    pub blocks: Vec<(Option<DepartmentId>, u32)>,
    pub total: Usage,
}

impl StackBar {
    pub fn of(state: State<'_>, storey: StoreyId) -> Self {
        let shares = state.rooms(storey).flat_map(|room| state.shares_of_room(room));
        Self::of_parts(state, shares.map(|share| (share.department, share.usage)))
    }

    /// Returns a bar of the people who need a seat.
    pub fn of_waiting(state: State<'_>) -> Self {
        let one = Usage { occupants: 1, ..Usage::default() };
        Self::of_parts(state, state.needing_a_seat().into_iter().map(|person| (person.department, one)))
    }

    fn of_parts(state: State<'_>, parts: impl Iterator<Item = (Option<DepartmentId>, Usage)>) -> Self {
        let mut heads: BTreeMap<Option<DepartmentId>, u32> = BTreeMap::new();
        let mut total = Usage::default();
        for (department, usage) in parts {
            *heads.entry(department).or_default() += usage.occupants;
            total += usage;
        }
        let mut blocks: Vec<_> = heads.into_iter().filter(|(_, heads)| *heads > 0).collect();
        blocks.sort_by_cached_key(|(department, _)| {
            (department.is_none(), department.map(|id| natural_key(&state.project().name_of(id))))
        });
        Self { blocks, total }
    }

    /// Returns the width of the bar, in people and free seats.
    pub fn width(&self) -> f32 {
        self.total.occupants as f32 + self.total.vacant as f32
    }
}

pub struct TeamFigures {
    /// The storeys from the top down.
    pub stack: Vec<(StoreyId, StackBar)>,
    /// The number of departments that are on more than one storey.
    pub split_teams: usize,
    pub without_a_seat: usize,
}

impl TeamFigures {
    pub fn of(state: State<'_>) -> Self {
        let storeys = state.project().storeys_in_order().into_iter().rev();
        let stack: Vec<_> = storeys.map(|storey| (storey.id, StackBar::of(state, storey.id))).collect();
        let mut storeys_of: BTreeMap<DepartmentId, usize> = BTreeMap::new();
        for department in
            stack.iter().flat_map(|(_, bar)| &bar.blocks).filter_map(|(department, _)| *department)
        {
            *storeys_of.entry(department).or_default() += 1;
        }
        let split_teams = storeys_of.values().filter(|count| **count > 1).count();
        Self { stack, split_teams, without_a_seat: state.needing_a_seat().len() }
    }

    /// Returns the storeys that have people in `before` and none here.
    pub fn storeys_freed(&self, before: &Self) -> Vec<StoreyId> {
        let pairs = self.stack.iter().zip(&before.stack);
        pairs
            .filter(|((_, now), (_, was))| now.total.occupants == 0 && was.total.occupants > 0)
            .map(|((storey, _), _)| *storey)
            .collect()
    }

    /// Returns the weighted metres a day between rooms, in each of `states`. Only people who have a seat in all of them
    /// count, so that parking a team does not seem to save walking.
    pub fn walking_m(states: &[State<'_>]) -> Option<Vec<f64>> {
        let project = states.first()?.project();
        let counted: Vec<_> = project
            .people
            .iter()
            .filter(|person| states.iter().all(|state| state.space_of(person.id).is_some()))
            .collect();
        let storeys: Vec<_> = project.storeys.iter().map(|storey| storey.id).collect();
        let walking = |state: &State<'_>| {
            let mut rooms: BTreeMap<SpaceId, usize> = BTreeMap::new();
            let mut heads: BTreeMap<Actor, BTreeMap<usize, f64>> = BTreeMap::new();
            let mut own_teams: BTreeMap<DepartmentId, BTreeMap<usize, f64>> = BTreeMap::new();
            for person in &counted {
                let next = rooms.len();
                let room = *rooms.entry(state.room_of(state.space_of(person.id)?)).or_insert(next);
                let departments = person.department.into_iter().flat_map(|own| project.ancestry(own));
                for actor in departments.map(Actor::Department).chain([Actor::Person(person.id)]) {
                    *heads.entry(actor).or_default().entry(room).or_default() += 1.0;
                }
                if let Some(own) = person.department {
                    *own_teams.entry(own).or_default().entry(room).or_default() += 1.0;
                }
            }
            let mut rooms: Vec<_> =
                Some(rooms).filter(|rooms| rooms.len() <= MOST_ROOMS)?.into_iter().collect();
            rooms.sort_by_key(|(_, index)| *index);
            let distances = WalkGraph::of(*state, &storeys)
                .distances(&rooms.iter().map(|(room, _)| *room).collect::<Vec<_>>());
            let size = |team: &BTreeMap<usize, f64>| team.values().sum::<f64>();
            let mean = |a: &BTreeMap<usize, f64>, b: &BTreeMap<usize, f64>| {
                let pairs = a
                    .iter()
                    .flat_map(|(from, here)| b.iter().map(move |(to, there)| (from, to, here * there)));
                pairs
                    .map(|(from, to, pairs)| f64::from(distances[from * rooms.len() + to]) * pairs)
                    .sum::<f64>()
                    / (size(a) * size(b))
            };
            let within = own_teams.values().map(|team| mean(team, team) * size(team) * OWN_TEAM_A_DAY);
            let between = project
                .interactions
                .iter()
                .filter_map(|link| Some(mean(heads.get(&link.from)?, heads.get(&link.to)?) * link.weight()));
            Some(within.chain(between).sum())
        };
        states.iter().map(walking).collect()
    }
}
