//! Moving a department from one storey to another, into free seats that lie together.

use crate::floorplan::WalkGraph;
use crate::model::{DepartmentId, Destination, PersonId, SpaceId, StoreyId};
use crate::moves::Placement;
use crate::projection::State;
use crate::text::natural_key;

/// At most this many of the free seats, and of the colleagues who are already there, are considered.
const MOST_WEIGHED: usize = 2_000;

/// The moves of a restack, and who stays behind.
#[derive(Default)]
pub struct Restack {
    pub placements: Vec<Placement>,
    /// The people for whom no seat is free.
    pub left_over: Vec<PersonId>,
    pub pinned: Vec<PersonId>,
}

impl State<'_> {
    /// Lists each space once for every free seat in it. A sharing ratio adds no seats, since the stack shows none.
    fn free_seats(self, storey: StoreyId) -> Vec<SpaceId> {
        let mut free = Vec::new();
        for room in self.rooms(storey).filter(|room| self.why_unoccupiable(room.id).is_none()) {
            let spare =
                |space: SpaceId| self.seats(space).unwrap_or(0).saturating_sub(self.peak_in(space)) as usize;
            let desks = self
                .workstations(room.id)
                .into_iter()
                .flat_map(|desk| std::iter::repeat_n(desk.id, spare(desk.id)));
            free.extend(desks.chain(std::iter::repeat(room.id)).take(spare(room.id).min(MOST_WEIGHED)));
        }
        free.sort_by_cached_key(|space| natural_key(&self.number(*space)));
        free.truncate(MOST_WEIGHED);
        free
    }

    /// Proposes seats on `to` for the department's people on `from`. People keep their order, so that neighbours stay
    /// neighbours where they can.
    pub fn restack(self, department: Option<DepartmentId>, from: StoreyId, to: StoreyId) -> Restack {
        let members = |storey: StoreyId| {
            let people = self
                .rooms(storey)
                .flat_map(|room| self.people_in(room.id))
                .filter_map(|person| self.project().get(person));
            let mut members: Vec<_> = people.filter(|person| person.department == department).collect();
            members.sort_by_cached_key(|person| {
                (self.space_of(person.id).map(|space| natural_key(&self.number(space))), person.id)
            });
            members
        };
        let (pinned, movers): (Vec<_>, Vec<_>) =
            members(from).into_iter().partition(|person| person.is_pinned);
        let mut spaces = self.free_seats(to);
        let colleagues = members(to);
        let free = spaces.len();
        let wanted = movers.len().min(spaces.len());
        spaces.extend(colleagues.iter().take(MOST_WEIGHED).filter_map(|person| self.space_of(person.id)));
        let distances = WalkGraph::of(self, &[to]).distances(&spaces);
        let around = |seed: usize| {
            let row = &distances[seed * spaces.len()..][..spaces.len()];
            let mut nearest: Vec<_> = (0..free).collect();
            nearest.sort_by(|a, b| row[*a].total_cmp(&row[*b]));
            nearest.truncate(wanted);
            (nearest.iter().map(|seat| row[*seat]).chain(row[free..].iter().copied()).sum::<f32>(), nearest)
        };
        let mut chosen = (0..free)
            .map(around)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, seats)| seats)
            .unwrap_or_default();
        chosen.sort_unstable();
        Restack {
            placements: movers
                .iter()
                .zip(chosen)
                .map(|(person, seat)| Placement::new(person.id, Destination::Space(spaces[seat])))
                .collect(),
            left_over: movers[wanted..].iter().map(|person| person.id).collect(),
            pinned: pinned.iter().map(|person| person.id).collect(),
        }
    }
}
