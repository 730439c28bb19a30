//! A schedule as groups of moves that leave and take seats.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::{SeatClaim, SeatPool, SeatPools};
use super::windows::{self, DateWindow, Gate};
use crate::model::{DepartmentId, Destination, Move, Sequencing, SpaceId, Subject, Weekdays};
use crate::projection::{Projection, State};
use crate::text::counted;

/// A move, with the moves that go along with it.
#[derive(Clone)]
pub struct MoveGroup<'a> {
    pub leader: &'a Move,
    pub followers: Vec<&'a Move>,
    pub step: usize,
    /// Whether the group is of the schedule being sequenced. The groups of other schedules keep their dates, and take
    /// none of the crew's time.
    pub is_own: bool,
    /// How many moves the group counts as.
    pub size: usize,
    /// How much of a wave it takes up, by its moves or by its crates, whichever is the larger share.
    pub weight: usize,
    pub team: Option<DepartmentId>,
    pub leaves: Vec<SeatClaim>,
    pub takes: Vec<SeatClaim>,
    pub window: DateWindow,
    /// The groups that must be done by the end of the same day, whatever the seats allow.
    pub needs: Vec<usize>,
    /// The swing seat, if this is the first of two legs.
    pub to_swing_seat: Option<SpaceId>,
}

impl<'a> MoveGroup<'a> {
    pub fn moves(&self) -> impl Iterator<Item = &'a Move> + '_ {
        std::iter::once(self.leader).chain(self.followers.iter().copied())
    }
}

/// The move groups of a projection, with the seats and gates that limit their order.
pub struct SequencingProblem<'a> {
    pub projection: &'a Projection,
    pub settings: &'a Sequencing,
    /// The weight that a wave holds.
    pub per_wave: usize,
    pub groups: Vec<MoveGroup<'a>>,
    pub gates: Vec<Gate>,
    pub loads: SeatPools,
    /// The index in `loads` of each space's pool.
    pools: FxHashMap<SpaceId, Option<usize>>,
    /// The spaces that someone is ever directly in. Any other room is never fuller than its desks allow.
    sat_in: FxHashSet<SpaceId>,
}

impl<'a> SequencingProblem<'a> {
    pub fn new(projection: &'a Projection, settings: &'a Sequencing) -> Result<Self, String> {
        check_moves(projection)?;
        let mut problem = Self::of_seats(projection, settings);
        problem.check_the_end()?;
        windows::constrain(&mut problem);
        Ok(problem)
    }

    /// Takes the moves as they are, faults and all, and leaves out the constraints of their tasks.
    pub fn of_seats(projection: &'a Projection, settings: &'a Sequencing) -> Self {
        let arrivals = projection.moves().filter(|(_, move_)| move_.subject().person().is_some());
        let sat_in = projection.project.people.iter().filter_map(|person| person.space);
        let mut problem = Self {
            projection,
            settings,
            per_wave: (settings.per_wave as usize)
                .saturating_mul(settings.most_crates.unwrap_or(1).max(1) as usize),
            groups: Vec::new(),
            gates: Vec::new(),
            loads: SeatPools::default(),
            pools: FxHashMap::default(),
            sat_in: sat_in.chain(arrivals.filter_map(|(_, move_)| move_.to.space())).collect(),
        };
        for (step, move_) in projection.moves().filter(|(step, move_)| !projection.follows(*step, move_)) {
            let group = problem.group(step, move_);
            problem.groups.push(group);
        }
        problem.keep_desks_in_order();
        problem.let_visitors_go_first();
        problem
    }

    /// Returns the pool of `space`, which is created on first use, or `None` if its number of seats is not known.
    fn pool(&mut self, space: SpaceId) -> Option<usize> {
        let present = self.projection.present();
        *self.pools.entry(space).or_insert_with(|| {
            // Whoever takes a workstation that is yet to come waits for its desk.
            let counted_at = if present.is_away(space) { self.projection.through(None) } else { present };
            // A team that shares its desks brings its ratio along.
            let shared_later =
                Some(self.projection.through(None)).filter(|end| end.seats(space) == counted_at.seats(space));
            let seats =
                i64::from(counted_at.capacity(space).max(shared_later.and_then(|end| end.capacity(space)))?);
            let people = present.sitters_in(space);
            let heads_on =
                |day| people.iter().filter(|person| present.weekdays(**person).has(day)).count() as i64;
            self.loads
                .pools
                .push(SeatPool::new(Some(space), std::array::from_fn(|day| seats - heads_on(day))));
            Some(self.loads.pools.len() - 1)
        })
    }

    /// Returns what sitting in `space` takes: a seat there, and one in each room around it that could fill up by
    /// itself.
    pub fn claims(&mut self, state: State<'_>, space: SpaceId, days: Weekdays) -> Vec<SeatClaim> {
        let parent = state.space(space).and_then(|space| space.parent);
        let mut spaces = parent.map(|parent| state.project().ancestry(parent)).unwrap_or_default();
        spaces.retain(|around| *around != space && self.sat_in.contains(around));
        spaces.insert(0, space);
        spaces.into_iter().filter_map(|space| Some(SeatClaim { pool: self.pool(space)?, days })).collect()
    }

    /// Returns the seats that a person uses in `state`, or those that a desk adds to its room.
    fn seats_of(&mut self, state: State<'_>, subject: Subject) -> Vec<SeatClaim> {
        let Some(space) = state.space_of(subject) else { return Vec::new() };
        match subject {
            Subject::Person(_) | Subject::OtherSeat(..) => self.claims(state, space, state.weekdays(subject)),
            Subject::Item(desk) => {
                let seats = state.seat_of_desk(desk).and_then(|seat| state.seats(seat)).unwrap_or(0);
                let room = state.room_of(space);
                if seats == 0 || !self.sat_in.contains(&room) {
                    return Vec::new();
                }
                self.claims(state, room, Weekdays::ALL).repeat(seats.min(100) as usize)
            }
        }
    }

    /// Builds the group that `leader` leads in `step`.
    fn group(&mut self, step: usize, leader: &'a Move) -> MoveGroup<'a> {
        let projection = self.projection;
        let is_own = projection.owns(leader);
        let followers = projection.followers(step, leader);
        let mut leaves = Vec::new();
        let mut takes = Vec::new();
        for subject in std::iter::once(leader).chain(followers.iter().copied()).map(Move::subject) {
            let old = self.seats_of(projection.before_step(step), subject);
            let new = self.seats_of(projection.after_step(step), subject);
            let (freed, used) = if subject.person().is_some() { (old, new) } else { (new, old) };
            leaves.extend(freed);
            takes.extend(used);
        }
        // A seat that is both left and taken cancels out.
        takes.retain(|claim| {
            let Some(index) = leaves.iter().position(|left| left == claim) else { return true };
            leaves.remove(index);
            false
        });

        let riders = followers.iter().filter_map(|follower| follower.subject().person());
        let person = leader.subject().person().or(riders.clone().next());
        let date = projection.steps[step].date;
        let size = if is_own { (1 + riders.count()).min(self.settings.per_wave as usize) } else { 0 };
        let weight = self.settings.most_crates.filter(|_| is_own).map_or(size, |most| {
            let all = std::iter::once(leader).chain(followers.iter().copied());
            let crates: usize =
                all.filter_map(|move_| move_.crates(&projection.project)).map(|crates| crates as usize).sum();
            (size * most.max(1) as usize).max(crates.saturating_mul(self.settings.per_wave as usize))
        });
        MoveGroup {
            leader,
            step,
            is_own,
            size,
            weight: weight.min(self.per_wave),
            team: person.and_then(|person| projection.project.get(person)?.department).filter(|_| is_own),
            leaves,
            takes,
            window: match (is_own, leader.pinned) {
                (true, None) => DateWindow::ANY,
                (true, Some(date)) => DateWindow::on(date),
                (false, _) => {
                    date.map_or(DateWindow { earliest: Date::MAX, ..DateWindow::ANY }, DateWindow::on)
                }
            },
            followers,
            needs: Vec::new(),
            to_swing_seat: None,
        }
    }

    /// Lifts the limit of each space that is too full once everyone has moved, since no order would help there.
    pub fn overlook_overfull_ends(&mut self) {
        for group in &self.groups {
            self.loads.shift(&group.leaves, &group.takes, 1);
        }
        let overfull: Vec<usize> =
            (0..self.loads.pools.len()).filter(|pool| self.loads.pools[*pool].least_free() < 0).collect();
        for group in &self.groups {
            self.loads.shift(&group.leaves, &group.takes, -1);
        }
        for pool in overfull {
            self.loads.pools[pool] = SeatPool::new(self.loads.pools[pool].space, [i64::from(u32::MAX); 7]);
        }
    }

    /// Refuses a schedule that leaves a space too full once everyone has moved, since no order would help.
    fn check_the_end(&mut self) -> Result<(), String> {
        for group in &self.groups {
            self.loads.shift(&group.leaves, &group.takes, 1);
        }
        let is_short = |claim: &&SeatClaim| self.loads.short_days(**claim, 0).is_some();
        let short: Vec<(usize, bool)> = self
            .groups
            .iter()
            .flat_map(|group| group.takes.iter().filter(is_short).map(|claim| (claim.pool, group.is_own)))
            .collect();
        for group in &self.groups {
            self.loads.shift(&group.leaves, &group.takes, -1);
        }

        let end = self.projection.through(None);
        for (pool, is_own) in short {
            let Some(space) = self.loads.pools[pool].space else { continue };
            let heads = end.peak_in(space);
            if let Some(seats) = end.capacity(space).filter(|seats| is_own && heads > *seats) {
                return Err(format!(
                    "{} ends up with {} for {}, in whatever order they move. Give someone another place first.",
                    end.place_label(space),
                    counted(seats as usize, "seat", "seats"),
                    counted(heads as usize, "person", "people"),
                ));
            }
            // The fault is another schedule's, or the room's seats are counted in another way by then.
            self.loads.pools[pool] = SeatPool::new(Some(space), [i64::from(u32::MAX); 7]);
        }
        Ok(())
    }

    /// Orders each move to or from a workstation against the moves of its desk, so that the desk is where the plan
    /// expects it.
    fn keep_desks_in_order(&mut self) {
        let mut desk_groups: FxHashMap<SpaceId, Vec<usize>> = FxHashMap::default();
        for (index, group) in self.groups.iter().enumerate() {
            let seats = group
                .moves()
                .filter_map(|move_| self.projection.present().seat_of_desk(move_.subject().item()?));
            for seat in seats {
                desk_groups.entry(seat).or_default().push(index);
            }
        }
        let mut needs = Vec::new();
        for (index, group) in self.groups.iter().enumerate() {
            for (seat, is_arrival) in [(group.leader.from, false), (group.leader.to.space(), true)] {
                let desks = seat.and_then(|seat| desk_groups.get(&seat)).into_iter().flatten();
                for desk in desks.copied().filter(|desk| *desk != index) {
                    let is_desk_first = self.groups[desk].step < group.step + usize::from(is_arrival);
                    needs.push(if is_desk_first { (index, desk) } else { (desk, index) });
                }
            }
        }
        for (group, needed) in needs {
            self.groups[group].needs.push(needed);
        }
    }

    /// Makes someone who only stays for a while get their seat before whoever comes to stay takes it for good.
    fn let_visitors_go_first(&mut self) {
        let moves_on = |group: &MoveGroup<'_>| {
            self.projection.moves_of(group.leader.subject()).any(|(at, _)| at > group.step)
        };
        let mut visitors: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (index, group) in self.groups.iter().enumerate().filter(|(_, group)| moves_on(group)) {
            for claim in &group.takes {
                visitors.entry(claim.pool).or_default().push(index);
            }
        }
        let mut needs = Vec::new();
        for (index, group) in self.groups.iter().enumerate() {
            for (claim, visitors) in
                group.takes.iter().filter_map(|claim| Some((claim, visitors.get(&claim.pool)?)))
            {
                let space = self.loads.pools[claim.pool].space;
                let is_single = space.and_then(|space| self.projection.present().seats(space)) == Some(1);
                let shuts_out = is_single && !moves_on(group);
                let goes_first = |visitor: &&usize| {
                    let visitor = &self.groups[**visitor];
                    let meets = visitor
                        .takes
                        .iter()
                        .any(|their| their.pool == claim.pool && their.days.meets(claim.days));
                    meets && (shuts_out || visitor.step < group.step)
                };
                needs.extend(visitors.iter().filter(goes_first).map(|visitor| (index, *visitor)));
            }
        }
        for (group, needed) in needs {
            self.groups[group].needs.push(needed);
        }
    }
}

/// Refuses the faults that no order of the moves would mend.
fn check_moves(projection: &Projection) -> Result<(), String> {
    if projection.own_moves().next().is_none() {
        return Err("The schedule has no moves left to put in waves.".to_owned());
    }
    for (step, move_) in projection.own_moves() {
        let name = || projection.project.name_of(move_.subject());
        if move_.to == Destination::Parked {
            return Err(format!("{} is still parked. Give them a place first.", name()));
        }
        if projection.moves_of(move_.subject()).filter(|(at, _)| *at == step).count() > 1 {
            return Err(format!("{} has two moves on one day. Remove one, or give it a later date.", name()));
        }
    }
    Ok(())
}
