//! The ways in which a group can go where it was dropped.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::TeamPlan;
use super::block::{Wishes, distance};
use super::desks::{Desk, Desks, Party};
use crate::model::{DepartmentId, Destination, SpaceId, StoreyId, Subject};
use crate::projection::State;

/// Closing up is offered if it makes the block at least this much tighter.
const TIGHTER: f64 = 0.7;
/// What it counts as, in metres, to move someone out of the way.
const ANOTHER_MOVE_M: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub enum GroupTarget {
    /// A storey, and the team there that the group was dropped on, if any.
    Storey(StoreyId, Option<DepartmentId>),
    /// Rooms or desks, and the point of the drop.
    Spaces(Vec<SpaceId>, Option<DVec2>),
    /// Wherever a department and its parts sit.
    Team(DepartmentId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Everyone goes to free desks in the target.
    Free,
    /// The same, but others change desks so that the group sits together.
    CloseUp,
    /// Those who do not fit in the target take the free desks around it.
    Around,
    Swap,
    /// Those who are in the way go to the nearest place that holds them.
    Push,
    Park,
    OnlyThoseWhoFit,
}

/// A group of people over a target.
pub struct GroupDrop<'a> {
    desks: Desks<'a>,
    movers: Vec<Party>,
    /// The desks of the target, and all those of its storeys.
    target: Vec<usize>,
    storeys: Vec<usize>,
    near: Option<(StoreyId, DVec2)>,
    /// Whether the target is a team, which has no free desks of its own.
    is_for_a_swap: bool,
    /// Those who would have to make way.
    pub others: Vec<Subject>,
}

impl<'a> GroupDrop<'a> {
    /// Those of `sitters` who are on a target storey, or in a target space, stay where they are, unless the drop has a
    /// point to gather at.
    pub fn new(state: State<'a>, sitters: &[Subject], target: &GroupTarget) -> Self {
        let mut desks = desks_concerned(state, sitters, target);
        let project = state.project();
        let is_of = |sitter: &Subject, team: DepartmentId| {
            desks.team_of(*sitter).is_some_and(|own| project.ancestry(own).contains(&team))
        };
        let inside: FxHashSet<SpaceId> = match target {
            GroupTarget::Spaces(spaces, _) => {
                spaces.iter().flat_map(|space| state.with_parts(*space)).collect()
            }
            _ => FxHashSet::default(),
        };
        let mut wanted = desks.indices(|desk| match target {
            GroupTarget::Storey(storey, _) => desk.storey == *storey,
            GroupTarget::Spaces(..) => inside.contains(&desk.space),
            GroupTarget::Team(team) => desk.sitters.iter().any(|sitter| is_of(sitter, *team)),
        });
        let group: FxHashSet<Subject> = sitters.iter().copied().collect();
        let there: Vec<Subject> =
            wanted.iter().flat_map(|desk| desks.all[*desk].sitters.iter().copied()).collect();
        let (staying, mut others): (Vec<Subject>, Vec<Subject>) =
            there.into_iter().partition(|sitter| group.contains(sitter));
        if let GroupTarget::Storey(_, Some(team)) | GroupTarget::Team(team) = target {
            others.retain(|sitter| is_of(sitter, *team));
        }
        let mut staying: FxHashSet<_> = staying
            .into_iter()
            .filter(|_| !matches!(target, GroupTarget::Team(_) | GroupTarget::Spaces(_, Some(_))))
            .collect();
        // Of two teams that trade storeys, whoever is on the storey that their team goes to is there already.
        if let GroupTarget::Team(_) = target
            && let Some((own, theirs)) = main_storey(state, sitters).zip(main_storey(state, &others))
            && own != theirs
        {
            staying.extend(sitters.iter().filter(|sitter| state.storey_of(**sitter) == Some(theirs)));
            others.retain(|sitter| state.storey_of(*sitter) != Some(own));
            wanted.retain(|desk| desks.all[*desk].storey != own);
        }
        let movers = desks
            .lift(&sitters.iter().copied().filter(|sitter| !staying.contains(sitter)).collect::<Vec<_>>());
        let storeys: FxHashSet<StoreyId> = wanted.iter().map(|desk| desks.all[*desk].storey).collect();
        let near = match (target, wanted.first()) {
            (GroupTarget::Spaces(_, Some(point)), Some(desk)) => Some((desks.all[*desk].storey, *point)),
            _ => None,
        };
        let storeys = desks.indices(|desk| storeys.contains(&desk.storey));
        let is_for_a_swap = matches!(target, GroupTarget::Team(_));
        let mut drop = Self { desks, movers, target: wanted, storeys, near, is_for_a_swap, others };
        match target {
            GroupTarget::Storey(_, None) => drop.choose_others(),
            GroupTarget::Spaces(..) => drop.choose_others_nearby(),
            _ => {}
        }
        drop
    }

    /// Returns how many desks the group needs.
    pub fn needed(&self) -> usize {
        Party::desks_needed(&self.movers)
    }

    /// Returns how many of the group need a desk of their own, although their team shares.
    pub fn not_sharing(&self) -> usize {
        let is_exempt = |party: &&Party| {
            party.sharing_ratio.is_none() && self.desks.state.sharing_team(party.sitters[0]).is_some()
        };
        self.movers.iter().filter(is_exempt).count()
    }

    /// Returns how many desks are free in the target.
    pub fn free(&self) -> usize {
        self.target.iter().filter(|desk| self.desks.all[**desk].is_free()).count()
    }

    /// Keeps, of the others, the smallest team that makes enough room, or else as few as do.
    fn choose_others(&mut self) {
        let mut lacking = self.needed().saturating_sub(self.free());
        if lacking == 0 {
            return self.others.clear();
        }
        let mut teams: FxHashMap<Option<DepartmentId>, Vec<Subject>> = FxHashMap::default();
        for sitter in std::mem::take(&mut self.others) {
            teams.entry(self.desks.team_of(sitter)).or_default().push(sitter);
        }
        let movable = |team: &[Subject]| team.iter().filter(|sitter| !self.desks.is_pinned(**sitter)).count();
        let mut teams: Vec<_> = teams
            .into_iter()
            .filter(|(team, _)| self.movers.iter().all(|party| party.team != *team))
            .collect();
        teams.sort_by_key(|(department, team)| (movable(team), *department));
        let mut others = Vec::new();
        while lacking > 0 && !teams.is_empty() {
            let (_, team) = teams.remove(
                teams.iter().position(|(_, team)| movable(team) >= lacking).unwrap_or(teams.len() - 1),
            );
            lacking = lacking.saturating_sub(movable(&team));
            others.extend(team);
        }
        self.others = others;
    }

    /// Chooses who makes way for a group that was dropped on rooms. In a far larger room that is only the nearest. If
    /// the rooms are too small for a whole team, it is the rest of their team as well.
    fn choose_others_nearby(&mut self) {
        let all = &self.desks.all;
        let Some(first) = self.target.first().map(|desk| &all[*desk]) else { return };
        let point = self.near.map_or(first.at, |(_, point)| point);
        let inside: FxHashSet<usize> = self.target.iter().copied().collect();
        let is_stranger = |sitter: &Subject| {
            !self.desks.is_pinned(*sitter)
                && self.movers.iter().all(|party| party.team != self.desks.team_of(*sitter))
        };
        let mut taken = self.storeys.clone();
        taken.retain(|desk| {
            !all[*desk].sitters.is_empty()
                && all[*desk].sitters.iter().all(|sitter| !self.desks.is_pinned(*sitter))
        });
        taken.sort_by_cached_key(|desk| {
            (!inside.contains(desk), (all[*desk].at.distance(point) * 1e3) as i64)
        });
        let Some(nearest) =
            taken.first().filter(|desk| inside.contains(desk)).map(|desk| all[*desk].sitters[0])
        else {
            return;
        };
        let is_of_team = |desk: &usize| {
            is_stranger(&all[*desk].sitters[0])
                && self.desks.team_of(all[*desk].sitters[0]) == self.desks.team_of(nearest)
        };
        let (needed, lacking) = (self.needed(), self.needed().saturating_sub(self.free()));
        let team_size = taken.iter().filter(|desk| is_of_team(desk)).count();
        let is_of_a_size = |count: usize| count * 2 >= needed && count <= needed * 2;
        let has_colleagues_left = all
            .iter()
            .flat_map(|desk| &desk.sitters)
            .any(|sitter| !is_stranger(sitter) && !self.desks.is_pinned(*sitter));
        if needed > inside.len() && has_colleagues_left {
            taken.retain(|desk| inside.contains(desk));
        } else if needed > inside.len() {
            taken.retain(|desk| inside.contains(desk) || is_of_team(desk));
            taken.truncate(if is_of_a_size(team_size) { usize::MAX } else { lacking });
        } else if inside.len() > needed * 2 && is_of_a_size(team_size) && team_size >= lacking {
            taken.retain(is_of_team);
        } else {
            taken.retain(|desk| inside.contains(desk));
            taken.truncate(if inside.len() > needed * 2 { lacking } else { usize::MAX });
        }
        self.others = taken.iter().flat_map(|desk| all[*desk].sitters.iter().copied()).collect();
    }

    /// Returns the ways that seat the whole group, the likeliest first, and last the one that seats as many as fit.
    pub fn ways(&self) -> Vec<(Way, TeamPlan)> {
        let closed_up = || if self.free() < self.needed() { None } else { self.closed_up() };
        let (direct, closed_up) = rayon::join(|| self.plan(Way::Free), closed_up);
        let is_direct = direct.left_over.is_empty();
        let is_aimed = !self.others.is_empty() && self.target.len() == self.storeys.len();
        let ways: &[Way] = match (is_direct, is_aimed) {
            (true, false) => &[],
            (true, true) => &[Way::Swap],
            (false, _) if self.is_for_a_swap => &[Way::Swap, Way::Push, Way::Park],
            (false, _) => &[Way::Swap, Way::Push, Way::Around, Way::Park],
        };
        let mut plans = Vec::new();
        if is_direct {
            plans.push((Way::Free, direct.clone()));
            plans.extend(closed_up.map(|plan| (Way::CloseUp, plan)));
        }
        plans.par_extend(ways.par_iter().map(|way| (*way, self.plan(*way))));
        plans.retain(|(way, plan)| {
            let needs_others = matches!(way, Way::Swap | Way::Push | Way::Park);
            plan.left_over.is_empty()
                && !plan.placements.is_empty()
                && !(needs_others && self.others.is_empty())
        });
        // Pushing the others to where the group came from is the swap again.
        let state = self.desks.state;
        let storeys = |plan: &TeamPlan| {
            Vec::from_iter(plan.placements.iter().map(|it| Some(state.space(it.to.space()?)?.storey)))
        };
        if let [(Way::Swap, swap), (Way::Push, push), ..] = &plans[..]
            && storeys(swap) == storeys(push)
            && storeys(swap).first() != storeys(swap).last()
        {
            plans.remove(1);
        }
        plans.extend((!is_direct && !direct.placements.is_empty()).then_some((Way::OnlyThoseWhoFit, direct)));
        plans
    }

    /// Returns what `way` would do. Whoever it cannot seat is left over.
    pub fn plan(&self, way: Way) -> TeamPlan {
        let mut desks = self.desks.clone();
        let movers = self.movers.clone();
        let in_target = Wishes { first: self.target.iter().copied().collect(), near: self.near };
        let near = Wishes { near: self.near, ..Wishes::default() };
        let left = match way {
            Way::Free | Way::OnlyThoseWhoFit => desks.seat(movers, &self.target, &near),
            Way::Around => desks.seat(movers, &self.storeys, &in_target),
            Way::CloseUp => return self.closed_up().unwrap_or_default(),
            Way::Swap | Way::Push | Way::Park => {
                let others = desks.lift(&self.others);
                let origins = |parties: &[Party]| {
                    parties.iter().filter_map(|party| party.from).collect::<FxHashSet<_>>()
                };
                let is_whole_storey = self.target.len() == self.storeys.len();
                let mut theirs = if is_whole_storey { Wishes::default() } else { in_target };
                theirs.first.extend(origins(&others));
                let mut left = seat_on_few_storeys(&mut desks, movers, &self.storeys, &theirs);
                left.extend(match way {
                    Way::Swap => {
                        let vacated = origins(&self.movers);
                        let storeys: FxHashSet<_> =
                            vacated.iter().map(|desk| desks.all[*desk].storey).collect();
                        let within = desks.indices(|desk| storeys.contains(&desk.storey));
                        seat_on_few_storeys(
                            &mut desks,
                            others,
                            &within,
                            &Wishes { first: vacated, near: None },
                        )
                    }
                    Way::Push => {
                        Desks::by_team(others).into_iter().flat_map(|team| push(&mut desks, team)).collect()
                    }
                    _ => {
                        for party in &others {
                            desks.send(&party.sitters, Destination::Parked);
                        }
                        Vec::new()
                    }
                });
                left
            }
        };
        desks.leave(left);
        desks.plan
    }

    /// Takes the tightest block of desks whether they are free or not, and gives those who sit there the free desks
    /// that are left. Returns `None` unless that is clearly tighter than the free desks alone.
    fn closed_up(&self) -> Option<TeamPlan> {
        let desks = &self.desks;
        let team = self.movers.first()?.team;
        let can_go = |desk: &Desk| {
            let party = Party::new(desk.sitters.clone(), team, None);
            let is_movable = |sitter: &Subject| !desks.is_pinned(*sitter) && desks.team_of(*sitter) != team;
            desk.is_free()
                || (desk.is_usable
                    && !desk.is_single_office
                    && !desks.has_needs(&party)
                    && desk.sitters.iter().all(is_movable))
        };
        let (mut open, mut free) = (self.target.clone(), self.target.clone());
        open.retain(|desk| can_go(&desks.all[*desk]));
        free.retain(|desk| desks.all[*desk].is_free());
        let toll = |desk: usize| f64::from(!desks.all[desk].is_free()) * ANOTHER_MOVE_M;
        let [(_, tight), (_, loose)] =
            [&open, &free].map(|among| desks.around_best_middle(among, self.needed(), &[], toll));
        let in_the_way: Vec<Subject> =
            tight.iter().flat_map(|desk| desks.all[*desk].sitters.clone()).collect();
        if in_the_way.is_empty() || self.needed() < 3 || desks.spread(&tight) > desks.spread(&loose) * TIGHTER
        {
            return None;
        }
        let mut desks = desks.clone();
        let others = desks.lift(&in_the_way);
        let mut left = desks.seat(self.movers.clone(), &tight, &Wishes::default());
        left.extend(desks.seat(others, &self.target, &Wishes::default()));
        desks.leave(left);
        Some(desks.plan)
    }
}

/// Returns the desks that any way of the drop may leave or take.
fn desks_concerned<'a>(state: State<'a>, sitters: &[Subject], target: &GroupTarget) -> Desks<'a> {
    let GroupTarget::Storey(storey, None) = *target else {
        let concerned = storeys_concerned(state, sitters, target);
        return Desks::on(state, |storey| concerned.contains(&storey));
    };
    let own_rooms = || -> FxHashSet<_> {
        sitters.iter().filter_map(|sitter| Some(state.room_of(state.space_of(*sitter)?))).collect()
    };
    let (mut desks, own_rooms) = rayon::join(|| Desks::on(state, |other| other == storey), own_rooms);
    // On a storey with room for all nobody makes way, so elsewhere only the group's own rooms matter.
    let has_room = desks.all.iter().filter(|desk| desk.is_free()).count() >= sitters.len();
    let concerned = match has_room {
        true => own_rooms.iter().filter_map(|room| Some(state.project().get(*room)?.storey)).collect(),
        false => storeys_concerned(state, sitters, target),
    };
    for other in state.project().storeys_in_order().into_iter().filter(|it| concerned.contains(&it.id)) {
        desks.include_rooms(other.id, |room| !has_room || own_rooms.contains(&room));
    }
    desks
}

/// Returns the storeys of the target, and those on which anyone of the group's or the target's teams sits.
fn storeys_concerned(state: State<'_>, sitters: &[Subject], target: &GroupTarget) -> FxHashSet<StoreyId> {
    let project = state.project();
    let mut teams: FxHashSet<_> =
        sitters.iter().filter_map(|sitter| Some(project.get(sitter.person()?)?.department)).collect();
    let mut storeys = FxHashSet::default();
    match target {
        GroupTarget::Storey(storey, _) => storeys.extend([*storey]),
        GroupTarget::Spaces(spaces, _) => {
            storeys.extend(spaces.iter().filter_map(|space| Some(state.space(*space)?.storey)));
        }
        GroupTarget::Team(team) => {
            teams.extend(
                project.departments.ids().filter(|own| project.ancestry(*own).contains(team)).map(Some),
            );
        }
    }
    for person in teams.into_iter().flat_map(|team| state.members(team)).filter_map(|id| project.get(*id)) {
        let others = person.other_seats.iter().map(|seat| Subject::OtherSeat(person.id, seat.number));
        storeys.extend(others.chain([person.id.into()]).filter_map(|sitter| state.storey_of(sitter)));
    }
    storeys
}

/// Returns the storey on which most of `sitters` are.
fn main_storey(state: State<'_>, sitters: &[Subject]) -> Option<StoreyId> {
    let mut storeys: Vec<StoreyId> = sitters.iter().filter_map(|sitter| state.storey_of(*sitter)).collect();
    storeys.sort_unstable();
    storeys.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| same[0])
}

/// Seats `parties` on the storey with most of the desks that they wish for, and only the rest elsewhere `within`.
fn seat_on_few_storeys(
    desks: &mut Desks<'_>,
    parties: Vec<Party>,
    within: &[usize],
    wishes: &Wishes,
) -> Vec<Party> {
    let storeys = within.chunk_by(|a, b| desks.all[*a].storey == desks.all[*b].storey);
    let main = storeys.max_by_key(|storey| storey.iter().filter(|desk| wishes.first.contains(desk)).count());
    let left = desks.seat(parties, main.unwrap_or_default(), wishes);
    desks.seat(left, within, wishes)
}

/// Seats a team on the nearest storey that holds all of it, and returns it if there is none.
fn push(desks: &mut Desks<'_>, team: Vec<Party>) -> Vec<Party> {
    let Some(home) = team.first().and_then(|party| party.from).map(|from| desks.all[from].clone()) else {
        return team;
    };
    let project = desks.state.project();
    let mut storeys = project.storeys_in_order();
    let own = project.get(home.storey);
    storeys.sort_by_key(|storey| {
        let (building, height_m) = own.map_or((storey.building, 0.0), |own| (own.building, own.elevation_m));
        (
            storey.id != home.storey,
            storey.building != building,
            ((storey.elevation_m - height_m).abs() * 100.0) as i64,
        )
    });
    let free_on = |storey: &&crate::model::Storey| {
        desks.include(storey.id);
        desks.indices(|desk| desk.storey == storey.id && desk.is_free())
    };
    let Some(free) = storeys.iter().map(free_on).find(|free| free.len() >= Party::desks_needed(&team)) else {
        return team;
    };
    let stays_near = free.iter().any(|desk| distance(&home, &desks.all[*desk]) < 100.0);
    desks.seat_team(
        team,
        &free,
        &Wishes { near: stays_near.then_some((home.storey, home.at)), ..Wishes::default() },
    )
}
