//! An index of a projection's moves by subject, destination and leader, which can be patched after a small edit.

use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::{Groups, Layered};
use super::handovers::{self, Handover};
use super::index::Index;
use super::steps::{Projection, Step, order_in_day};
use crate::model::{Move, Project, SpaceId, Subject, TaskId};

/// If more moves than this change at once, starting afresh is quicker.
const MOST_CHANGES: usize = 16;

#[derive(Clone)]
pub struct MoveIndex {
    /// The tasks of the viewed schedule and of its phases.
    pub own_tasks: FxHashSet<TaskId>,
    /// The tasks that are meant for moves, but have none.
    pub idle_tasks: Vec<TaskId>,
    /// The date of each task in the projection.
    pub dates: FxHashMap<TaskId, Option<Date>>,
    /// Each subject's open moves in order, with the step of each.
    pub trails: Layered<Subject, (usize, Arc<Move>)>,
    /// The same for the moves that are done or cancelled.
    pub closed_trails: Arc<Groups<Subject, (usize, Arc<Move>)>>,
    /// The subjects that an open move takes to each space.
    pub arrivals: Layered<SpaceId, Subject>,
    /// The moves that go along with a subject, by step and subject.
    pub companions: Layered<(usize, Subject), Arc<Move>>,
    /// The workstations whose desks have open moves.
    pub moving_seats: FxHashSet<SpaceId>,
    /// The spaces that change hands with the moves of teams.
    pub handovers: Arc<FxHashMap<SpaceId, Vec<Handover>>>,
}

impl MoveIndex {
    /// Indexes the moves of `steps`. The caller fills in `own_tasks`, `idle_tasks` and `dates`.
    pub fn of(project: &Project, steps: &[Arc<Step>], index: &Index) -> Self {
        let capacity = steps.iter().map(|step| step.moves.len()).sum();
        let mut trails = Groups::<_, (usize, Arc<Move>)>::with_capacity(capacity);
        let mut arrivals = Groups::with_capacity(capacity);
        let mut closed_trails = Groups::default();
        let mut companions = Groups::with_capacity(capacity / 2);
        let mut moving_seats = FxHashSet::default();
        for (number, move_) in steps.iter().enumerate().flat_map(|(number, step)| {
            step.moves.iter().chain(&step.closed).map(move |move_| (number, move_))
        }) {
            let subject = move_.subject();
            if let Some(leader) = move_.with {
                companions.add((number, leader), move_.clone());
            }
            if !move_.is_open() {
                closed_trails.add(subject, (number, move_.clone()));
                continue;
            }
            if let Some(space) = move_.to.space()
                && trails.of(subject).iter().all(|(_, earlier)| earlier.to != move_.to)
            {
                arrivals.add(space, subject);
            }
            trails.add(subject, (number, move_.clone()));
            if let Some(seat) = subject.item().and_then(|desk| index.seat_of_desk.get(&desk)) {
                moving_seats.insert(*seat);
            }
        }
        Self {
            own_tasks: FxHashSet::default(),
            idle_tasks: Vec::new(),
            dates: FxHashMap::default(),
            trails: trails.into(),
            closed_trails: closed_trails.into(),
            arrivals: arrivals.into(),
            companions: companions.into(),
            moving_seats,
            handovers: handovers::of(project, steps).into(),
        }
    }
}

impl Projection {
    /// Returns this projection with the moves of `project`, whose tasks must be the same. Returns `None` unless only a
    /// few plain moves differ, and the steps stay the same.
    pub(super) fn patched(self, project: &Project) -> Option<Self> {
        if self.project.moves.is_same(&project.moves) {
            return Some(self);
        }
        let changes: Vec<_> = self.project.moves.differences(&project.moves).take(MOST_CHANGES + 1).collect();
        if changes.len() > MOST_CHANGES || self.moves.trails.needs_rebuild() {
            return None;
        }
        let step_of = |move_: &Move| {
            let is_desk =
                move_.subject().item().is_some_and(|item| self.index.seat_of_desk.contains_key(&item));
            let is_plain = move_.is_open()
                && move_.stopover.is_none()
                && !is_desk
                && move_.team.is_none()
                && !self.moves.idle_tasks.contains(&move_.task);
            let date = move_.own_date().or(*self.moves.dates.get(&move_.task)?);
            self.steps.iter().position(|step| step.date == date).filter(|_| is_plain)
        };
        let mut moves = MoveIndex::clone(&self.moves);
        let mut steps = self.steps.to_vec();
        for move_ in changes.iter().filter_map(|[old, _]| *old) {
            let number = step_of(move_)?;
            Arc::make_mut(&mut steps[number]).moves.retain(|other| other.id != move_.id);
            moves.trails.patch(move_.subject()).retain(|(_, other)| other.id != move_.id);
            if let Some(leader) = move_.with {
                moves.companions.patch((number, leader)).retain(|other| other.id != move_.id);
            }
        }
        for move_ in changes.iter().filter_map(|[_, new]| *new) {
            let number = step_of(move_)?;
            let move_ = Arc::new(move_.clone());
            let insert = |list: &mut Vec<Arc<Move>>| {
                list.insert(
                    list.partition_point(|other| order_in_day(other) <= order_in_day(&move_)),
                    move_.clone(),
                )
            };
            insert(&mut Arc::make_mut(&mut steps[number]).moves);
            if let Some(leader) = move_.with {
                insert(moves.companions.patch((number, leader)));
            }
            let trail = moves.trails.patch(move_.subject());
            trail.insert(
                trail.partition_point(|(step, other)| {
                    (*step, order_in_day(other)) <= (number, order_in_day(&move_))
                }),
                (number, move_.clone()),
            );
        }
        for (move_, space) in
            changes.iter().flatten().flatten().filter_map(|move_| Some((move_, move_.to.space()?)))
        {
            let arrivals = moves.arrivals.patch(space);
            let subject = move_.subject();
            let first_arrival = |subject: &Subject| {
                moves
                    .trails
                    .of(*subject)
                    .iter()
                    .find(|(_, other)| other.to == move_.to)
                    .map(|(step, other)| (*step, order_in_day(other)))
            };
            arrivals.retain(|other| *other != subject);
            if first_arrival(&subject).is_some() {
                arrivals.push(subject);
            }
            arrivals.sort_by_cached_key(first_arrival);
        }
        // If a task or a step has lost its last move, the projection must be rebuilt.
        let is_still_used = |old: &Move| {
            step_of(old).is_some_and(|number| steps[number].moves.iter().any(|move_| move_.task == old.task))
        };
        changes.iter().filter_map(|[old, _]| *old).all(is_still_used).then(|| Self {
            steps: steps.into(),
            moves: Arc::new(moves),
            ..self.clone()
        })
    }
}
