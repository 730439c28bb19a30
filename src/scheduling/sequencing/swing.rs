//! Choosing who waits at a swing seat, and which seat that is.

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::loads::{SeatClaim, SeatPool};
use super::problem::{MoveGroup, SequencingProblem};
use super::windows::DateWindow;
use crate::model::{BuildingId, SpaceId, SpaceUse, StoreyId, Weekdays};
use crate::projection::State;
use crate::text::{counted, listed};

/// The walking distance that a change of storey counts as.
const OTHER_STOREY_M: f64 = 100.0;
/// The walking distance that a change of building counts as.
const OTHER_BUILDING_M: f64 = 10_000.0;

/// Where a seat is, for estimating the walk to it.
#[derive(Clone, Copy)]
struct Whereabouts {
    building: BuildingId,
    storey: StoreyId,
    elevation_m: f64,
    point: Option<DVec2>,
}

impl Whereabouts {
    fn of(state: State<'_>, space: SpaceId) -> Option<Self> {
        let space = state.space(space)?;
        let storey = state.project().get(space.storey)?;
        let point = space.seat.map(|seat| seat.position()).or_else(|| space.outline.centroid());
        Some(Self { building: storey.building, storey: storey.id, elevation_m: storey.elevation_m, point })
    }

    fn distance_cm(from: Option<Self>, to: Option<Self>) -> i64 {
        let Some((from, to)) = from.zip(to).filter(|(from, to)| from.building == to.building) else {
            return (OTHER_BUILDING_M * 100.0) as i64;
        };
        let stairs_m = OTHER_STOREY_M + (from.elevation_m - to.elevation_m).abs() * 10.0;
        let across_m = from.point.zip(to.point).map_or(OTHER_STOREY_M / 2.0, |(from, to)| from.distance(to));
        ((across_m + if from.storey == to.storey { 0.0 } else { stairs_m }) * 100.0) as i64
    }
}

/// A seat that could serve as a swing seat.
struct Seat {
    /// The space, or `None` for an imaginary seat that the planner would have to find.
    space: Option<SpaceId>,
    pools: Vec<usize>,
    place: Option<Whereabouts>,
    /// Whether the planner marked it, or a space around it, as a swing space.
    is_marked: bool,
    /// Whether it has room even with everyone there who is ever planned to be, so that using it holds up no other move.
    is_spare: bool,
    is_used: bool,
}

/// The seats at which someone could wait, and who has been sent to one.
pub struct SwingSeats {
    seats: Vec<Seat>,
    /// Whether unused seats are preferred. Reusing a seat puts one ring after another, which only matters when some
    /// have dates to keep.
    avoids_reuse: bool,
    /// The groups that have been given a first leg.
    swung_groups: FxHashSet<usize>,
    /// The groups for which there was no seat.
    unseated: Vec<usize>,
    /// The number of moves in the longest ring for which there was no seat.
    longest_ring: usize,
}

impl SwingSeats {
    /// Finds the candidate seats. Call this before any group is simulated.
    pub fn new(problem: &mut SequencingProblem<'_>) -> Self {
        let present = problem.projection.present();
        let left: FxHashSet<SpaceId> = problem.groups.iter().filter_map(|group| group.leader.from).collect();
        let mut seats = Vec::new();
        for space in present.project().spaces.iter().filter(|space| present.parts(space.id).is_empty()) {
            let has_moving_desk =
                space.desk.is_some_and(|desk| problem.projection.moves_of(desk.into()).next().is_some());
            let is_for_work =
                space.is_workstation() || matches!(space.used_as, SpaceUse::NotSet | SpaceUse::Office);
            let is_marked = present
                .project()
                .ancestry(space.id)
                .iter()
                .any(|id| present.project().get(*id).is_some_and(|space| space.is_swing));
            let is_offered = is_marked || (is_for_work && present.seats(space.id).is_some());
            if is_offered
                && !space.is_retired
                && !has_moving_desk
                && present.why_unoccupiable(space.id).is_none()
            {
                let claims = problem.claims(present, space.id, Weekdays::ALL);
                if left.contains(&space.id)
                    || claims.iter().all(|claim| problem.loads.pools[claim.pool].has_any_room())
                {
                    seats.push(Seat {
                        space: Some(space.id),
                        pools: claims.iter().map(|claim| claim.pool).collect(),
                        place: Whereabouts::of(present, space.id),
                        is_marked,
                        is_spare: false,
                        is_used: false,
                    });
                }
            }
        }
        let SequencingProblem { groups, loads, .. } = problem;
        for group in groups.iter() {
            loads.shift(&[], &group.takes, 1);
        }
        for seat in &mut seats {
            seat.is_spare = seat.pools.iter().all(|pool| loads.pools[*pool].least_free() > 0);
        }
        for group in groups.iter() {
            loads.shift(&[], &group.takes, -1);
        }
        // Spare seats go first, so that the search can stop after them. The rest of the order is by number, so that
        // ties always fall the same way.
        seats.sort_by_cached_key(|seat| {
            (!seat.is_spare, seat.space.map(|space| crate::text::natural_key(&present.number(space))))
        });
        let avoids_reuse = groups.iter().any(|group| group.is_own && group.window != DateWindow::ANY);
        Self {
            seats,
            avoids_reuse,
            swung_groups: FxHashSet::default(),
            unseated: Vec::new(),
            longest_ring: 0,
        }
    }

    fn can_swing(&self, problem: &SequencingProblem<'_>, index: usize) -> bool {
        let group = &problem.groups[index];
        let present = problem.projection.present();
        let has_desk = group
            .moves()
            .any(|move_| move_.subject().item().and_then(|item| present.seat_of_desk(item)).is_some());
        let has_stopover =
            present.project().get(group.leader.id).is_some_and(|move_| move_.stopover.is_some());
        let is_free = group.is_own
            && group.window.earliest < group.window.latest
            && !self.swung_groups.contains(&index);
        is_free
            && group.leader.subject().person().is_some()
            && !group.leaves.is_empty()
            && !has_desk
            && !has_stopover
    }

    /// Chooses one group of `ring`, and returns it with a leg that takes its person to a seat that is free.
    pub fn first_leg<'a>(
        &mut self,
        problem: &mut SequencingProblem<'a>,
        ring: &[usize],
        may_invent_a_seat: bool,
    ) -> Option<(usize, MoveGroup<'a>)> {
        let projection = problem.projection;
        let present = problem.projection.present();
        let mut candidates: Vec<usize> =
            ring.iter().copied().filter(|group| self.can_swing(problem, *group)).collect();
        // Whoever swings is the first of the ring to leave and the last to arrive, so the loosest dates suit best.
        let strictness = |group: &usize| {
            (problem.groups[*group].window.earliest, std::cmp::Reverse(problem.groups[*group].window.latest))
        };
        let loosest = candidates.iter().map(strictness).min()?;
        candidates.retain(|group| strictness(group) == loosest);
        let place =
            |group: usize| problem.groups[group].leader.from.and_then(|from| Whereabouts::of(present, from));
        let days = |group: usize| {
            let subject = problem.groups[group].leader.subject();
            let step = problem.groups[group].step;
            projection.after_step(step).weekdays(subject)
        };
        let suits = |seat: &Seat, days| {
            seat.pools.iter().all(|pool| problem.loads.fits(SeatClaim { pool: *pool, days }))
        };

        let best_seat = |group: &usize| {
            let from = place(*group);
            let days = days(*group);
            let best_of = |seats: std::ops::Range<usize>| {
                seats.filter(|index| suits(&self.seats[*index], days)).min_by_key(|index| {
                    let seat = &self.seats[*index];
                    let distance_cm = Whereabouts::distance_cm(from, seat.place);
                    (seat.space.is_none(), seat.is_used && self.avoids_reuse, !seat.is_marked, distance_cm)
                })
            };
            let spare = self.seats.partition_point(|seat| seat.is_spare);
            best_of(0..spare).or_else(|| best_of(spare..self.seats.len()))
        };
        // Whoever comes on the most days frees the most, but a seat that is free on some days only may not suit them.
        let mut one_per_weekday_set = candidates.clone();
        one_per_weekday_set.sort_by_cached_key(|group| {
            (std::cmp::Reverse(days(*group).words().len()), days(*group).words())
        });
        one_per_weekday_set.dedup_by_key(|group| days(*group));
        let found = one_per_weekday_set.iter().find_map(|group| Some((best_seat(group)?, days(*group))));
        let (seat, group) = match found {
            Some((seat, weekdays)) => {
                let suited = candidates.iter().copied().filter(|group| days(*group) == weekdays);
                let nearest = suited.min_by_key(|group| {
                    let distance_cm = Whereabouts::distance_cm(place(*group), self.seats[seat].place);
                    (distance_cm, problem.groups[*group].leader.number)
                })?;
                (seat, nearest)
            }
            None if may_invent_a_seat => (self.seats.len(), candidates[0]),
            None => return None,
        };
        let days = days(group);
        if seat == self.seats.len() {
            let pools = vec![problem.loads.pools.len()];
            problem.loads.pools.push(SeatPool::new(None, [1; 7]));
            self.seats.push(Seat {
                space: None,
                pools,
                place: None,
                is_marked: false,
                is_spare: false,
                is_used: false,
            });
        }

        let seat = &mut self.seats[seat];
        seat.is_used = true;
        self.swung_groups.insert(group);
        if seat.space.is_none() {
            self.unseated.push(group);
            self.longest_ring =
                self.longest_ring.max(ring.iter().map(|group| problem.groups[*group].size).sum());
        }
        let takes = seat.pools.iter().map(|pool| SeatClaim { pool: *pool, days }).collect();
        Some((
            group,
            MoveGroup {
                takes,
                needs: Vec::new(),
                to_swing_seat: seat.space,
                ..problem.groups[group].clone()
            },
        ))
    }

    /// Refuses a plan that needed seats which the building does not have.
    pub fn check(&self, problem: &SequencingProblem<'_>) -> Result<(), String> {
        let needed = self.seats.iter().filter(|seat| seat.space.is_none()).count();
        if needed == 0 {
            return Ok(());
        }
        let names = self
            .unseated
            .iter()
            .map(|group| problem.projection.project.name_of(problem.groups[*group].leader.subject()));
        Err(format!(
            "{} longer than a wave of {}, and there is no swing seat, which is a free desk to wait at. {} needed, for {}{}. \
             Free a desk, mark a room as one where people can wait, or allow {} moves in a wave.",
            counted(
                self.unseated.len(),
                "chain of people who take each other's desks is",
                "chains of people who take each other's desks are"
            ),
            problem.settings.per_wave,
            counted(needed, "swing seat is", "swing seats are"),
            listed(names),
            if needed < self.unseated.len() { " in turn" } else { "" },
            self.longest_ring,
        ))
    }
}
