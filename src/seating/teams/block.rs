//! Choosing desks that lie together, so that a team arrives as a block.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::desks::{Desk, Desks, Party, places_at_desk};
use super::pattern;
use crate::model::{GlobalId, SpaceId, StoreyId};

/// What a wall, and a stair, count as in metres of walking.
const OTHER_ROOM_M: f64 = 4.0;
const OTHER_STOREY_M: f64 = 200.0;
/// What it costs to put someone in a room with another team, and at a desk that another team holds.
const AMONG_STRANGERS_M: f64 = 14.0;
const HELD_BY_OTHERS_M: f64 = 4.0;
/// What it costs to use up a single office for someone who had none.
const SINGLE_OFFICE_M: f64 = 10.0;
/// What it costs to leave someone without a desk of their own, in a room that has a sharing ratio, or to seat
/// them in a room that is not for working.
const NO_OWN_DESK_M: f64 = 60.0;
/// At most this many desks are tried as the middle of a block.
const MOST_SEEDS: usize = 120;
/// Fewer than this are not worth another thread.
const SEEDS_A_TASK: usize = 30;

fn walk(from: DVec2, to: DVec2, is_same_storey: bool, is_same_room: bool) -> f64 {
    match is_same_storey {
        true => from.distance(to) + if is_same_room { 0.0 } else { OTHER_ROOM_M },
        false => OTHER_STOREY_M,
    }
}

pub(super) fn distance(a: &Desk, b: &Desk) -> f64 {
    walk(a.at, b.at, a.storey == b.storey, a.room == b.room)
}

/// What a block should keep to, besides lying together.
#[derive(Clone, Default)]
pub(super) struct Wishes {
    /// Desks that are taken before any others, such as those of the team that is swapped with.
    pub first: FxHashSet<usize>,
    pub near: Option<(StoreyId, DVec2)>,
}

impl Desks<'_> {
    /// Returns how far apart the desks are, as the mean distance from the most central one.
    pub(super) fn spread(&self, desks: &[usize]) -> f64 {
        let from = |middle: &usize| {
            desks.iter().map(|desk| distance(&self.all[*middle], &self.all[*desk])).sum::<f64>()
        };
        let seeds = desks.iter().step_by(desks.len().div_ceil(MOST_SEEDS).max(1));
        seeds.map(from).reduce(f64::min).unwrap_or(0.0) / desks.len().max(1) as f64
    }

    /// Returns the best `count` of `open`, around the best middle. `toll` is what a desk costs wherever the middle is.
    pub(super) fn around_best_middle(
        &self,
        open: &[usize],
        count: usize,
        anchors: &[&Desk],
        toll: impl Fn(usize) -> f64,
    ) -> (usize, Vec<usize>) {
        let tolls: Vec<f64> = open.iter().map(|desk| toll(*desk)).collect();
        let count = count.min(open.len());
        // The search reads these over and over, so they lie close together.
        let mut numbers: FxHashMap<GlobalId, usize> = FxHashMap::default();
        let mut number = |id: GlobalId| {
            let next = numbers.len();
            *numbers.entry(id).or_insert(next)
        };
        let desks = open.iter().map(|desk| &self.all[*desk]);
        let places: Vec<_> =
            desks.map(|desk| (desk.at, number(desk.storey.global()), number(desk.room.global()))).collect();
        let costs_from = |seed: usize| {
            let (middle, storey, room) = places[seed];
            places
                .iter()
                .zip(&tolls)
                .map(move |(place, toll)| walk(middle, place.0, storey == place.1, room == place.2) + toll)
        };
        let cost_around = |costs: &mut Vec<f64>, seed: usize| {
            costs.clear();
            costs.extend(costs_from(seed));
            if count < costs.len() {
                costs.select_nth_unstable_by(count, f64::total_cmp);
            }
            let pull = anchors.iter().map(|anchor| distance(&self.all[open[seed]], anchor)).sum::<f64>()
                / anchors.len().max(1) as f64;
            // Of blocks that are as good to a decimetre, the first is taken.
            let cost = costs[..count].iter().sum::<f64>() + pull * count.min(anchors.len()) as f64;
            ((cost * 10.0).round() as i64, open[seed], seed)
        };
        let mut seeds: Vec<usize> = (0..open.len()).step_by(open.len().div_ceil(MOST_SEEDS).max(1)).collect();
        seeds.extend((0..open.len()).min_by(|a, b| tolls[*a].total_cmp(&tolls[*b])));
        let costs = seeds.into_par_iter().with_min_len(SEEDS_A_TASK).map_init(Vec::new, cost_around);
        let Some((_, middle, seed)) = costs.min() else { return Default::default() };
        let mut costs: Vec<(f64, usize)> = costs_from(seed).zip(open.iter().copied()).collect();
        if count < costs.len() {
            costs.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        (middle, costs[..count].iter().map(|(_, desk)| *desk).collect())
    }

    /// Seats one team at free desks among `within`, and returns those for whom there is none.
    pub(super) fn seat_team(&mut self, team: Vec<Party>, within: &[usize], wishes: &Wishes) -> Vec<Party> {
        let mut open: Vec<usize> = within.iter().copied().filter(|desk| self.all[*desk].is_free()).collect();
        let Some(department) = team.first().map(|party| party.team).filter(|_| !open.is_empty()) else {
            return team;
        };
        let storeys: FxHashSet<StoreyId> = open.iter().map(|desk| self.all[*desk].storey).collect();
        let taken = self.all.iter().filter(|desk| !desk.sitters.is_empty() && storeys.contains(&desk.storey));
        let members: FxHashSet<_> = self.state.members(department).iter().copied().map(Some).collect();
        let (colleagues, strangers): (Vec<&Desk>, Vec<&Desk>) =
            taken.partition(|desk| members.contains(&desk.sitters[0].person()));
        let shared_rooms: FxHashSet<SpaceId> = strangers.iter().map(|desk| desk.room).collect();
        // A room without desks has one holder, so a team that shares must have it to itself.
        let shares = team.iter().any(|party| party.sharing_ratio.is_some());
        let is_closed = |desk: &&&Desk| {
            desk.space == desk.room && (shares || self.state.sharing_team(desk.sitters[0]).is_some())
        };
        let closed: FxHashSet<SpaceId> = strangers.iter().filter(is_closed).map(|desk| desk.room).collect();
        open.retain(|desk| !closed.contains(&self.all[*desk].space));
        let had_office = |party: &Party| party.from.is_some_and(|from| self.all[from].is_single_office);
        let toll = |index: usize| {
            let desk = &self.all[index];
            let is_held = desk.holder.is_some_and(|holder| Some(holder) != department);
            let away = wishes
                .near
                .filter(|(storey, _)| *storey == desk.storey)
                .map_or(0.0, |(_, near)| near.distance(desk.at));
            let away = away + f64::from(desk.is_overflow || desk.is_last_resort) * NO_OWN_DESK_M;
            match wishes.first.contains(&index) {
                true => away - OTHER_STOREY_M * 2.0,
                false => {
                    away + f64::from(shared_rooms.contains(&desk.room)) * AMONG_STRANGERS_M
                        + f64::from(is_held) * HELD_BY_OTHERS_M
                        + f64::from(desk.is_single_office) * SINGLE_OFFICE_M
                }
            }
        };
        let anchors: Vec<&Desk> =
            colleagues.iter().copied().step_by(colleagues.len().div_ceil(50).max(1)).collect();
        let (middle, _) = self.around_best_middle(&open, Party::desks_needed(&team), &anchors, toll);
        let cost = |desk: usize| distance(&self.all[middle], &self.all[desk]) + toll(desk);
        open.sort_by_cached_key(|desk| ((cost(*desk) * 1e4) as i64, *desk));

        let (sharing, team): (Vec<Party>, Vec<Party>) =
            team.into_iter().partition(|party| party.sharing_ratio.is_some());
        // Those with needs choose first, then those who had an office of their own, and then the rest.
        let mut order: Vec<(bool, bool, Party)> =
            team.into_iter().map(|party| (!self.has_needs(&party), !had_office(&party), party)).collect();
        order.sort_by_key(|(is_easy, is_open_plan, _)| (*is_easy, *is_open_plan));
        let (mut seated, mut left) = (Vec::new(), Vec::new());
        let mut open = std::collections::VecDeque::from(open);
        for (is_easy, is_open_plan, party) in order {
            let suits = |desk: &usize| is_easy || self.suits(&party, *desk);
            let is_near = |desk: &usize| {
                self.all[*desk].storey == self.all[middle].storey || wishes.first.contains(desk)
            };
            let office = || {
                open.iter().position(|desk| self.all[*desk].is_single_office && is_near(desk) && suits(desk))
            };
            let found = (!is_open_plan).then(office).flatten().or_else(|| open.iter().position(suits));
            match found.and_then(|at| open.remove(at)) {
                Some(desk) => seated.push((party, desk)),
                None => left.push(party),
            }
        }
        pattern::keep(self, &mut seated);
        seated.sort_by_key(|(party, _)| party.from);
        for (party, desk) in &seated {
            self.set_down(party, *desk);
        }
        left.extend(self.share_out(sharing, open));
        left
    }

    /// Gives a team as many of the `open` desks as it needs at its ratio, and returns those for whom there is no place.
    fn share_out(&mut self, team: Vec<Party>, open: impl IntoIterator<Item = usize>) -> Vec<Party> {
        let Some(ratio) = team.first().and_then(|party| party.sharing_ratio) else { return team };
        let mut counts: FxHashMap<SpaceId, usize> = FxHashMap::default();
        let mut places: Vec<usize> = Vec::new();
        for desk in open {
            let count = counts.entry(self.all[desk].room).or_default();
            *count += 1;
            places.extend(std::iter::repeat_n(
                desk,
                places_at_desk(*count, ratio).min(team.len() - places.len()),
            ));
        }
        // Both are in the order of the rooms, so that room-mates stay together.
        places.sort_unstable();
        let mut team = team.into_iter();
        for (desk, party) in places.into_iter().zip(team.by_ref()) {
            self.set_down(&party, desk);
        }
        team.collect()
    }

    /// Seats each team among `parties` as a block, and returns those for whom there is no desk.
    pub(super) fn seat(&mut self, parties: Vec<Party>, within: &[usize], wishes: &Wishes) -> Vec<Party> {
        let mut teams = Self::by_team(parties);
        teams.sort_by_key(|team| !team.iter().any(|party| self.has_needs(party)));
        teams.into_iter().flat_map(|team| self.seat_team(team, within, wishes)).collect()
    }
}
