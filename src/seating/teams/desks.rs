//! Every seat of the project with who sits there, in a form in which people can be lifted and set down.

use glam::{DVec2, dvec2};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::TeamPlan;
use crate::model::{DepartmentId, Destination, Space, SpaceId, SpaceUse, StoreyId, Subject, people_for};
use crate::moves::Placement;
use crate::projection::{State, seats_with};
use crate::text::natural_key;

/// Rooms without an outline are taken to lie in a row, this far apart, in the order of their numbers.
const ROOM_PITCH_M: f64 = 8.0;
const MOST_SEATS_IN_A_SPACE: usize = 10_000;

/// The people of one seat, of whom there is mostly one.
pub(super) type Sitters = SmallVec<[Subject; 1]>;

/// One seat. A room without desks has one for each person that it holds.
#[derive(Clone)]
pub(super) struct Desk {
    pub space: SpaceId,
    pub room: SpaceId,
    pub storey: StoreyId,
    pub at: DVec2,
    pub is_single_office: bool,
    /// Whether it is only a place among a room's shared desks.
    pub is_overflow: bool,
    /// Whether its room is for something else, such as meetings, so that it is taken last.
    pub is_last_resort: bool,
    /// The department that holds it.
    pub holder: Option<DepartmentId>,
    /// Whether someone else may take it. A place in a corridor, or one too many in a room, may only be left.
    pub is_usable: bool,
    /// Several, where they share it by weekday.
    pub sitters: Sitters,
}

impl Desk {
    pub fn is_free(&self) -> bool {
        self.is_usable && self.sitters.is_empty()
    }
}

/// People of one department who take one seat together, and the index of the desk that they were lifted from.
#[derive(Clone)]
pub(super) struct Party {
    pub sitters: Sitters,
    pub team: Option<DepartmentId>,
    pub from: Option<usize>,
    /// The ratio of their team, if they will belong to a neighbourhood with no desk of their own. Such a party is one
    /// person.
    pub sharing_ratio: Option<f64>,
}

impl Party {
    pub fn new(sitters: Sitters, team: Option<DepartmentId>, from: Option<usize>) -> Self {
        Self { sitters, team, from, sharing_ratio: None }
    }

    pub fn desks_needed(parties: &[Self]) -> usize {
        let desks = parties.iter().map(|party| 1.0 / party.sharing_ratio.unwrap_or(1.0).max(1.0));
        (desks.sum::<f64>() - 1e-9).ceil() as usize
    }
}

/// Returns how many more people a room holds for a team once that has `desks` there, than with one fewer.
pub(super) fn places_at_desk(desks: usize, ratio: f64) -> usize {
    (people_for(desks as f64, ratio) - people_for(desks as f64 - 1.0, ratio)) as usize
}

#[derive(Clone)]
pub(super) struct Desks<'a> {
    pub state: State<'a>,
    /// The desks of one storey follow each other, from the ground up. Storeys that were included later come last.
    pub all: Vec<Desk>,
    pub plan: TeamPlan,
}

/// Takes from `sitters` those whose team shares some of `desks`, and puts them there at its ratio.
fn fill_neighbourhoods(state: State<'_>, desks: &mut [Desk], sitters: &mut Vec<Subject>) {
    let mut counts: FxHashMap<DepartmentId, usize> = FxHashMap::default();
    for desk in desks.iter_mut().filter(|desk| desk.is_free()) {
        let Some((team, ratio)) =
            desk.holder.and_then(|team| Some((team, state.project().get(team)?.sharing_ratio?)))
        else {
            continue;
        };
        let count = counts.entry(team).or_default();
        *count += 1;
        let members =
            sitters.extract_if(.., |sitter| state.sharing_team(*sitter).is_some_and(|(own, _)| own == team));
        desk.sitters.extend(members.take(places_at_desk(*count, ratio)));
    }
}

/// Returns the desks of a room, where `middle` stands in for any place that is not drawn.
fn desks_of(state: State<'_>, room: &Space, middle: DVec2) -> Vec<Desk> {
    let parts = state.with_parts(room.id).into_iter().filter_map(|part| state.space(part));
    let mut parts: Vec<_> = parts.map(|part| (!state.parts(part.id).is_empty(), part)).collect();
    parts.sort_by_cached_key(|(has_parts, part)| (*has_parts, natural_key(&part.number)));
    let workstations = parts.iter().map(|(_, part)| part.as_ref()).filter(|part| part.is_workstation());
    let room_seats = seats_with(room, workstations);
    let is_single_office = !room.is_workstation() && room_seats == Some(1);
    let room_holder = state.department_of(room.id);
    let mut desks: Vec<Desk> = Vec::with_capacity(parts.len());
    for (has_parts, part) in parts {
        let mut sitters = state.sitters_at(part.id);
        let seats = if part.id == room.id { room_seats } else { state.seats_of(&part) };
        let seats = seats.map_or(sitters.len(), |seats| {
            // Where a room has a ratio of its own, the people beyond its desks belong to the room as a whole.
            let below = if has_parts { seats } else { 0 };
            people_for(seats.into(), part.sharing_ratio.unwrap_or(1.0)).saturating_sub(below) as usize
        });
        let holder = match part.parent {
            Some(parent) if parent == room.id => part.department.or(room_holder),
            _ => state.department_of(part.id),
        };
        let at = part.seat.map(|seat| seat.position()).or_else(|| part.outline.inner_point());
        let desk = |index: usize| Desk {
            space: part.id,
            room: room.id,
            storey: room.storey,
            at: at.unwrap_or(middle)
                + DVec2::X * (index as f64 * if part.seat.is_some() { 1e-6 } else { 1e-3 }),
            is_single_office,
            is_overflow: has_parts,
            is_last_resort: matches!(
                room.used_as,
                SpaceUse::Meeting
                    | SpaceUse::Kitchen
                    | SpaceUse::Lounge
                    | SpaceUse::Storage
                    | SpaceUse::Outdoor
            ),
            holder,
            is_usable: part.used_as.is_occupiable() && room.used_as.is_occupiable(),
            sitters: Sitters::new(),
        };
        let first = desks.len();
        desks.extend((first..first + seats.min(MOST_SEATS_IN_A_SPACE)).map(desk));
        if !part.is_workstation() {
            fill_neighbourhoods(state, &mut desks, &mut sitters);
        }
        for sitter in sitters {
            let is_apart = |other: &Subject| !state.weekdays(*other).meets(state.weekdays(sitter));
            let can_share = |desk: &Desk| desk.sitters.iter().all(is_apart);
            let is_inside = |desk: &Desk| state.project().ancestry(desk.space).contains(&part.id);
            let own = || first..desks.len();
            let free = own().find(|at| desks[*at].sitters.is_empty());
            // Whoever is in a room without a desk of their own uses up one that is free.
            let lent = || (0..first).find(|at| desks[*at].sitters.is_empty() && is_inside(&desks[*at]));
            match free.or_else(lent).or_else(|| own().find(|at| can_share(&desks[*at]))) {
                Some(at) => desks[at].sitters.push(sitter),
                None => {
                    desks.push(Desk { is_usable: false, sitters: smallvec![sitter], ..desk(desks.len()) })
                }
            }
        }
    }
    desks
}

fn desks_on(state: State<'_>, storey: StoreyId, is_wanted: impl Fn(SpaceId) -> bool) -> Vec<Desk> {
    let mut rooms: Vec<_> = state.rooms(storey).collect();
    rooms.sort_by_cached_key(|room| natural_key(&room.number));
    let rooms: Vec<_> = rooms.into_iter().enumerate().filter(|(_, room)| is_wanted(room.id)).collect();
    let of_room = |(rank, room): (usize, &Space)| {
        desks_of(state, room, room.outline.inner_point().unwrap_or(dvec2(rank as f64 * ROOM_PITCH_M, 0.0)))
    };
    rooms.into_par_iter().flat_map_iter(of_room).collect()
}

impl<'a> Desks<'a> {
    pub fn of(state: State<'a>) -> Self {
        Self::on(state, |_| true)
    }

    /// Returns the desks of some storeys only, which is far quicker on a campus.
    pub fn on(state: State<'a>, is_wanted: impl Fn(StoreyId) -> bool) -> Self {
        let mut storeys = state.project().storeys_in_order();
        storeys.retain(|storey| is_wanted(storey.id));
        let all = storeys.par_iter().flat_map_iter(|storey| desks_on(state, storey.id, |_| true)).collect();
        Self { state, all, plan: TeamPlan::default() }
    }

    /// Adds the desks of a storey that was left out.
    pub fn include(&mut self, storey: StoreyId) {
        self.include_rooms(storey, |_| true);
    }

    /// Adds the desks of some rooms of a storey that was left out. Its other rooms cannot be added later.
    pub fn include_rooms(&mut self, storey: StoreyId, is_wanted: impl Fn(SpaceId) -> bool) {
        if self.all.iter().all(|desk| desk.storey != storey) {
            self.all.extend(desks_on(self.state, storey, is_wanted));
        }
    }

    pub fn team_of(&self, sitter: Subject) -> Option<DepartmentId> {
        self.state.project().get(sitter.person()?)?.department
    }

    pub fn is_pinned(&self, sitter: Subject) -> bool {
        sitter.person().and_then(|id| self.state.project().get(id)).is_some_and(|person| person.is_pinned)
    }

    pub fn indices(&self, is_wanted: impl Fn(&Desk) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|at| is_wanted(&self.all[*at])).collect()
    }

    /// Returns whether the desk at `index` meets the needs of a whole party.
    pub fn suits(&self, party: &Party, index: usize) -> bool {
        let mut people = party.sitters.iter().filter_map(|sitter| sitter.person());
        people.all(|person| self.state.unmet_needs(person, self.all[index].space).next().is_none())
    }

    pub fn has_needs(&self, party: &Party) -> bool {
        let people = || party.sitters.iter().filter_map(|sitter| self.state.project().get(sitter.person()?));
        self.state.needs().any(|need| people().any(|person| person.has(need)))
    }

    fn party_of(&self, sitter: Subject, from: Option<usize>) -> Party {
        let sharing = self.state.sharing_team(sitter).filter(|_| !self.state.keeps_own_desk(sitter));
        Party {
            sharing_ratio: sharing.map(|(_, ratio)| ratio),
            ..Party::new(smallvec![sitter], self.team_of(sitter), from)
        }
    }

    /// Takes `sitters` from their desks, apart from those who are pinned to one. Those who have none come too.
    pub fn lift(&mut self, sitters: &[Subject]) -> Vec<Party> {
        let mut wanted: FxHashSet<Subject> = sitters.iter().copied().collect();
        let mut parties: Vec<Party> = Vec::new();
        for index in self.indices(|desk| desk.sitters.iter().any(|sitter| wanted.contains(sitter))) {
            let first = parties.len();
            for sitter in self.all[index].sitters.clone().into_iter().filter(|sitter| wanted.remove(sitter)) {
                if self.is_pinned(sitter) {
                    self.plan.pinned.push(sitter);
                    continue;
                }
                self.all[index].sitters.retain(|other| *other != sitter);
                let own = self.party_of(sitter, Some(index));
                let is_with = |party: &&mut Party| {
                    party.team == own.team && party.sharing_ratio.or(own.sharing_ratio).is_none()
                };
                match parties[first..].iter_mut().find(is_with) {
                    Some(party) => party.sitters.push(sitter),
                    None => parties.push(own),
                }
            }
        }
        let seatless = sitters.iter().filter(|sitter| wanted.remove(sitter));
        parties.extend(seatless.map(|sitter| self.party_of(*sitter, None)));
        parties
    }

    pub fn set_down(&mut self, party: &Party, index: usize) {
        let desk = &mut self.all[index];
        desk.sitters.extend_from_slice(&party.sitters);
        let shares = party.team.filter(|_| party.sharing_ratio.is_some());
        self.plan.shared_desks.extend(shares.map(|team| (team, desk.space)));
        let to = if shares.is_some() { desk.room } else { desk.space };
        self.send(&party.sitters, Destination::Space(to));
    }

    pub fn send(&mut self, sitters: &[Subject], to: Destination) {
        for sitter in sitters.iter().filter(|sitter| self.state.space_of(**sitter) != to.space()) {
            self.plan.teams.extend(self.team_of(*sitter));
            self.plan.placements.push(Placement::new(*sitter, to));
        }
    }

    /// Notes that there is no seat for `parties`.
    pub fn leave(&mut self, parties: Vec<Party>) {
        self.plan.left_over.extend(parties.into_iter().flat_map(|party| party.sitters));
    }

    /// Splits parties by department, the largest first, since it has the least choice.
    pub fn by_team(parties: Vec<Party>) -> Vec<Vec<Party>> {
        let mut teams: FxHashMap<Option<DepartmentId>, Vec<Party>> = FxHashMap::default();
        for party in parties {
            teams.entry(party.team).or_default().push(party);
        }
        let mut teams: Vec<_> = teams.into_values().collect();
        teams.sort_by_key(|team| (std::cmp::Reverse(team.len()), team[0].from, team[0].team));
        teams
    }
}
