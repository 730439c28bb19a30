//! Bringing a projection up to date after an edit, in a time that depends on the edit and not on the project.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::handovers;
use super::move_index::MoveIndex;
use super::steps::{Projection, Step, order_in_day};
use super::task_index::TaskIndex;
use crate::model::{Move, Project};

/// If more moves than this change at once, starting afresh is quicker.
const MOST_CHANGES: usize = 1_000;

/// Returns the place of `move_` in a list of one day's moves, after any that sort the same.
fn place_in_day(moves: &[Arc<Move>], move_: &Move) -> usize {
    let order = order_in_day(move_);
    match moves.last() {
        Some(last) if order_in_day(last) > order => {
            moves.partition_point(|other| order_in_day(other) <= order)
        }
        _ => moves.len(),
    }
}

/// The steps and the index of a projection, while they are being changed.
struct Patch {
    steps: Vec<Arc<Step>>,
    index: MoveIndex,
}

impl Patch {
    /// Returns the step of a move, which is the inner `None` if its task is not in the projection. Returns `None` if
    /// the move cannot be patched: it is closed, has two halves, or is on a day that has no step.
    fn step_of(&self, tasks: &TaskIndex, move_: &Move) -> Option<Option<usize>> {
        let Some(date) = tasks.dates.get(&move_.task) else { return Some(None) };
        let date = move_.own_date().or(*date);
        let is_plain = move_.is_open() && move_.stopover.is_none();
        self.steps.iter().position(|step| step.date == date).filter(|_| is_plain).map(Some)
    }

    fn remove(&mut self, step: usize, move_: &Move) -> Option<()> {
        let moves = &mut Arc::make_mut(&mut self.steps[step]).moves;
        moves.remove(moves[..place_in_day(moves, move_)].iter().rposition(|other| other.id == move_.id)?);
        self.index.trails.patch(move_.subject()).retain(|(_, other)| other.id != move_.id);
        if let Some(leader) = move_.with {
            self.index.companions.patch((step, leader)).retain(|other| other.id != move_.id);
        }
        Some(())
    }

    fn add(&mut self, step: usize, move_: &Arc<Move>) {
        let moves = &mut Arc::make_mut(&mut self.steps[step]).moves;
        moves.insert(place_in_day(moves, move_), move_.clone());
        if let Some(leader) = move_.with {
            let companions = self.index.companions.patch((step, leader));
            companions.insert(place_in_day(companions, move_), move_.clone());
        }
        let trail = self.index.trails.patch(move_.subject());
        let place =
            trail.partition_point(|(at, other)| (*at, order_in_day(other)) <= (step, order_in_day(move_)));
        trail.insert(place, (step, move_.clone()));
    }

    /// Lists the subject of a move that has come or gone among the arrivals at its destination, if it still goes there.
    fn update_arrivals(&mut self, move_: &Move) {
        let Some(space) = move_.to.space() else { return };
        let MoveIndex { arrivals, trails, .. } = &mut self.index;
        let first_arrival = |subject: &_| {
            let (step, first) = trails.of(*subject).iter().find(|(_, other)| other.to == move_.to)?;
            Some((*step, order_in_day(first)))
        };
        let (arrivals, subject) = (arrivals.patch(space), move_.subject());
        arrivals.retain(|other| *other != subject);
        arrivals.extend(first_arrival(&subject).map(|_| subject));
        arrivals.sort_by_cached_key(first_arrival);
    }
}

impl Projection {
    /// Returns this projection with the moves of `project`, whose `tasks` are given. Returns `None` unless only open
    /// moves of one leg differ, and the steps stay the same.
    pub(super) fn patched(self, project: &Project, tasks: &TaskIndex) -> Option<Self> {
        let has_same_schedules = self.project.schedules.is_same(&project.schedules);
        if has_same_schedules
            && self.project.moves.is_same(&project.moves)
            && self.project.tasks.is_same(&project.tasks)
        {
            return Some(self);
        }
        let changes: Vec<_> = self.project.moves.differences(&project.moves).take(MOST_CHANGES + 1).collect();
        if changes.len() > MOST_CHANGES || self.moves.trails.needs_rebuild() {
            return None;
        }
        let gone = || changes.iter().filter_map(|[old, _]| *old);
        let come = || changes.iter().filter_map(|[_, new]| *new);
        let mut counts = self.moves.tasks.move_counts.clone();
        for move_ in gone() {
            *counts.get_mut(&move_.task)? -= 1;
        }
        for move_ in come() {
            *counts.entry(move_.task).or_default() += 1;
        }
        counts.retain(|_, count| *count > 0);
        let tasks = tasks.clone().with_counts(project, counts);
        if !self.moves.tasks.keeps_its_days_in(&tasks) {
            return None;
        }

        let mut patch = Patch { steps: self.steps.to_vec(), index: MoveIndex::clone(&self.moves) };
        for move_ in gone() {
            if let Some(step) = patch.step_of(&self.moves.tasks, move_)? {
                patch.remove(step, move_)?;
            }
        }
        for move_ in come() {
            if let Some(step) = patch.step_of(&tasks, move_)? {
                patch.add(step, project.moves.get_shared(move_.id)?);
            }
        }
        let is_projected =
            |move_: &&Move| [&tasks, &self.moves.tasks].iter().any(|it| it.dates.contains_key(&move_.task));
        for move_ in gone().chain(come()).filter(is_projected) {
            patch.update_arrivals(move_);
            if let Some(seat) = move_.subject().item().and_then(|desk| self.index.seat_of_desk.get(&desk)) {
                if patch.index.trails.of(move_.subject()).is_empty() {
                    patch.index.moving_seats.remove(seat);
                } else {
                    patch.index.moving_seats.insert(*seat);
                }
            }
        }

        let Patch { steps, mut index } = patch;
        let used = steps.iter().filter(|step| !step.moves.is_empty() || !step.closed.is_empty());
        let days: BTreeSet<_> = used.map(|step| step.date).chain(tasks.idle_dates()).collect();
        if days != steps.iter().map(|step| step.date).collect() {
            return None;
        }
        let has_same_tasks = self.project.tasks.is_same(&project.tasks);
        if !has_same_schedules || !has_same_tasks || gone().chain(come()).any(|move_| move_.team.is_some()) {
            index.handovers = handovers::of(project, &steps).into();
        }
        index.tasks = tasks;
        Some(Self { steps: steps.into(), moves: Arc::new(index), ..self.clone() })
    }
}
