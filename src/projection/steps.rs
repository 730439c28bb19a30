//! The approved schedules and the one being viewed, merged by date into steps.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::State;
use super::index::{Index, IndexCache};
use super::move_index::MoveIndex;
use super::task_index::TaskIndex;
use crate::model::{ElementId, Move, Project, Schedule, ScheduleId, SpaceId, Subject, Task, TaskId};
use crate::text::natural_key;

/// A point in time within a projection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Moment {
    Before,
    /// The end of that day.
    On(Date),
    #[default]
    After,
}

/// The moves that happen together: everything is lifted, then set down.
#[derive(Clone, Default)]
pub struct Step {
    /// The step's day. It is `None` for the last step, which holds the undated tasks.
    pub date: Option<Date>,
    pub moves: Vec<Arc<Move>>,
    /// The moves that are done or cancelled, and so change nothing.
    pub(super) closed: Vec<Arc<Move>>,
}

/// Returns a sort key that puts "no date" after every date.
pub fn date_order(date: Option<Date>) -> (bool, Option<Date>) {
    (date.is_none(), date)
}

/// Returns the sort key of a move within its day: its place in the sequence, and then its number.
pub(super) fn order_in_day(move_: &Move) -> (u32, u32) {
    (move_.leg.as_ref().map_or(u32::MAX, |leg| leg.sequence), move_.number)
}

/// The project through time: its present, and the steps of the approved schedules and of the viewed one. A move that
/// goes by way of a swing seat appears as its two halves.
#[derive(Clone)]
pub struct Projection {
    pub project: Project,
    pub schedule: Option<ScheduleId>,
    pub steps: Arc<[Arc<Step>]>,
    pub(super) index: Arc<Index>,
    pub(super) moves: Arc<MoveIndex>,
}

impl Projection {
    /// Projects `project` with `schedule` in view. The cache's last projection is patched if it can be.
    pub fn new(project: &Project, schedule: Option<ScheduleId>, cache: &mut IndexCache) -> Self {
        let index = cache.index(project);
        let tasks = TaskIndex::of(project, schedule);
        let last = &mut cache.last[usize::from(schedule.is_some())];
        let projection = last
            .take()
            .filter(|last| last.schedule == schedule && last.index.has_same_structure(&index))
            .and_then(|last| last.patched(project, &tasks))
            .unwrap_or_else(|| Self::merge(project, schedule, tasks, index.clone()));
        last.insert(Self { project: project.clone(), index, ..projection }).clone()
    }

    /// Returns the same projection over `project`, which must hold the same records as its own.
    pub fn with_project(&self, project: Project) -> Self {
        Self {
            project,
            schedule: self.schedule,
            steps: self.steps.clone(),
            index: self.index.clone(),
            moves: self.moves.clone(),
        }
    }

    /// Returns a projection of the present alone.
    pub fn without_steps(self) -> Self {
        Self {
            schedule: None,
            steps: Arc::new([]),
            moves: Arc::new(MoveIndex::of(&self.project, &[], &self.index)),
            ..self
        }
    }

    fn merge(project: &Project, schedule: Option<ScheduleId>, tasks: TaskIndex, index: Arc<Index>) -> Self {
        let mut move_counts: FxHashMap<TaskId, usize> = FxHashMap::default();
        let mut by_date: BTreeMap<_, Vec<Arc<Move>>> = BTreeMap::new();
        for whole in project.moves.shared() {
            *move_counts.entry(whole.task).or_default() += 1;
            let Some(date) = tasks.dates.get(&whole.task).copied() else { continue };
            let halves = whole.halves().map(|halves| halves.map(Arc::new));
            for move_ in halves.as_ref().map_or(std::slice::from_ref(whole), |halves| halves) {
                by_date.entry(date_order(move_.own_date().or(date))).or_default().push(move_.clone());
            }
        }
        let tasks = tasks.with_counts(project, move_counts);
        for date in tasks.idle_dates() {
            by_date.entry(date_order(date)).or_default();
        }
        let step = |((_, date), mut day_moves): (_, Vec<Arc<Move>>)| {
            day_moves.sort_by_cached_key(|move_| order_in_day(move_));
            let (open, closed) = day_moves.into_iter().partition(|move_| move_.is_open());
            Arc::new(Step { date, moves: open, closed })
        };
        let steps: Arc<[Arc<Step>]> = by_date.into_iter().map(step).collect();
        let moves = MoveIndex { tasks, ..MoveIndex::of(project, &steps, &index) };
        Self { project: project.clone(), schedule, steps, index, moves: Arc::new(moves) }
    }

    /// Calls `visit` with this projection or, if it views no schedule, with that of each top-level schedule.
    pub fn for_each_schedule(&self, mut visit: impl FnMut(&Self)) {
        if self.schedule.is_some() {
            return visit(self);
        }
        let mut cache = IndexCache::holding(&self.project, &self.index);
        for schedule in self.project.by_name::<Schedule>() {
            if self.project.ancestry(schedule.id).len() == 1 {
                visit(&Self::new(&self.project, Some(schedule.id), &mut cache));
            }
        }
    }

    /// Returns the projection of the approved schedules alone.
    pub fn approved(&self) -> Self {
        Self::new(&self.project, None, &mut IndexCache::holding(&self.project, &self.index))
    }

    /// Returns the workstations whose desks have open moves, each with its desk.
    pub fn moving_desks(&self) -> impl Iterator<Item = (SpaceId, ElementId)> {
        self.moves.moving_seats.iter().filter_map(|seat| Some((*seat, self.project.get(*seat)?.desk?)))
    }

    pub fn has_moving_desk(&self, seat: SpaceId) -> bool {
        self.moves.moving_seats.contains(&seat)
    }

    /// Returns whether `move_` belongs to the viewed schedule or one of its phases.
    pub fn owns(&self, move_: &Move) -> bool {
        self.moves.tasks.own.contains(&move_.task)
    }

    /// Returns every move in order with its step, including those that are done or cancelled.
    pub fn all_moves(&self) -> impl Iterator<Item = (usize, &Move)> {
        self.steps.iter().enumerate().flat_map(|(number, step)| {
            let mut moves: Vec<_> = step.moves.iter().chain(&step.closed).collect();
            if !step.closed.is_empty() {
                moves.sort_by_key(|move_| order_in_day(move_));
            }
            moves.into_iter().map(move |move_| (number, &**move_))
        })
    }

    /// Returns the part of `record` that belongs to the viewed schedule.
    pub fn all_own_moves(&self) -> impl Iterator<Item = (usize, &Move)> {
        self.all_moves().filter(|(_, move_)| self.owns(move_))
    }

    /// Returns the moves of `subject` that are done or cancelled, and then its open ones, each with its step.
    pub fn all_moves_of(&self, subject: Subject) -> impl Iterator<Item = (usize, &Move)> {
        self.moves
            .closed_trails
            .of(subject)
            .iter()
            .map(|(step, move_)| (*step, &**move_))
            .chain(self.moves_of(subject))
    }

    /// Returns the viewed schedule's open moves in order, each with its step.
    pub fn own_moves(&self) -> impl Iterator<Item = (usize, &Move)> {
        self.moves().filter(|(_, move_)| self.owns(move_))
    }

    /// Returns all open moves in order, each with its step.
    pub fn moves(&self) -> impl Iterator<Item = (usize, &Move)> {
        self.steps
            .iter()
            .enumerate()
            .flat_map(|(number, step)| step.moves.iter().map(move |move_| (number, &**move_)))
    }

    /// Returns the open moves of `subject` in order, each with its step.
    pub fn moves_of(&self, subject: Subject) -> impl DoubleEndedIterator<Item = (usize, &Move)> {
        self.moves.trails.of(subject).iter().map(|(step, move_)| (*step, &**move_))
    }

    /// Returns the open move that the viewed schedule has for `subject` on `date`.
    pub fn own_move(&self, subject: Subject, date: Option<Date>) -> Option<&Move> {
        let mut moves = self.moves_of(subject).filter(|(step, _)| self.steps[*step].date == date);
        moves.find(|(_, move_)| self.owns(move_)).map(|(_, move_)| move_)
    }

    /// Returns the moves that go along with `leader` in `step`.
    pub fn followers(&self, step: usize, leader: &Move) -> Vec<&Move> {
        let moves = self.moves.companions.of((step, leader.subject())).iter().map(|move_| &**move_);
        moves.filter(|move_| self.leader_of(step, move_).is_some_and(|found| found.id == leader.id)).collect()
    }

    /// Returns the move of the same step that `move_` goes along with. Only a move that follows none can lead.
    pub fn leader_of(&self, step: usize, move_: &Move) -> Option<&Move> {
        let leads = |(at, leader): &(usize, &Move)| {
            let is_alike =
                self.owns(leader) == self.owns(move_) && leader.progress.word() == move_.progress.word();
            *at == step && leader.with.is_none() && is_alike
        };
        self.all_moves_of(move_.with?).find(leads).map(|(_, leader)| leader)
    }

    pub fn follows(&self, step: usize, move_: &Move) -> bool {
        self.leader_of(step, move_).is_some()
    }

    /// Returns the step of `move_`. For a whole move with two legs, it is the step of the second.
    pub fn step_of(&self, move_: &Move) -> Option<usize> {
        self.all_moves_of(move_.subject())
            .find(|(_, other)| other.id == move_.id && other.leg == move_.leg)
            .map(|(step, _)| step)
    }

    /// Returns the date on which the viewed schedule already moves `subject`; the inner `None` is an undated move. When
    /// a single day is in view, it returns `None` unless the subject is parked or at a swing seat.
    pub fn date_of_move(&self, subject: Subject, moment: Moment) -> Option<Option<Date>> {
        let state = self.at(moment);
        let mut own = self.moves_of(subject).filter(|(_, move_)| self.owns(move_));
        let (step, _) = match (moment, state.last_move(subject)) {
            (Moment::On(_), Some(half)) if half.is_first_half(&self.project) => {
                own.rfind(|(_, move_)| move_.id == half.id)?
            }
            (Moment::On(_), _) if !state.is_parked(subject) => return None,
            (Moment::On(_), _) => own.rfind(|(step, _)| *step < state.steps)?,
            (Moment::Before | Moment::After, _) => own.next_back()?,
        };
        Some(self.steps[step].date)
    }

    /// Returns the date for a new move: the viewed one, or else the last on which the schedule has or expects moves.
    pub fn date_for_new_move(&self, moment: Moment) -> Option<Date> {
        if let Moment::On(date) = moment {
            return Some(date);
        }
        let unused = self
            .moves
            .tasks
            .idle
            .iter()
            .filter(|task| self.moves.tasks.own.contains(task))
            .filter_map(|task| self.project.get(*task));
        let of_moves = self
            .steps
            .iter()
            .rfind(|step| step.moves.iter().any(|move_| self.owns(move_)))
            .map(|step| step.date);
        unused.map(|task| task.date).chain(of_moves).max_by_key(|date| date_order(*date)).flatten()
    }

    /// Returns the viewed schedule's tasks, by date and then by name.
    pub fn own_tasks(&self) -> Vec<&Task> {
        let mut tasks: Vec<&Task> =
            self.moves.tasks.own.iter().filter_map(|id| self.project.get(*id)).collect();
        tasks.sort_by_cached_key(|task| (date_order(task.date), natural_key(&task.name)));
        tasks
    }

    pub fn present(&self) -> State<'_> {
        self.before_step(0)
    }

    /// Returns the state at `moment`. For a phase, "after" means after its own last date.
    pub fn at(&self, moment: Moment) -> State<'_> {
        let is_phase = self
            .schedule
            .and_then(|id| self.project.get(id))
            .is_some_and(|schedule| schedule.parent.is_some());
        match moment {
            Moment::Before => self.present(),
            Moment::On(date) => self.through(Some(date)),
            Moment::After if is_phase => self.through(self.date_for_new_move(moment)),
            Moment::After => self.through(None),
        }
    }

    pub fn before_step(&self, step: usize) -> State<'_> {
        State { projection: self, steps: step }
    }

    pub fn after_step(&self, step: usize) -> State<'_> {
        self.before_step(step + 1)
    }

    /// Returns the state just before the moves of `date`.
    pub fn before(&self, date: Option<Date>) -> State<'_> {
        self.before_step(self.steps.partition_point(|step| date_order(step.date) < date_order(date)))
    }

    /// Returns the state once the moves of `date` are done.
    pub fn through(&self, date: Option<Date>) -> State<'_> {
        self.before_step(self.steps.partition_point(|step| date_order(step.date) <= date_order(date)))
    }
}
