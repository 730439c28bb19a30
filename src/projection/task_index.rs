//! Which tasks are in a projection, and on which days.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Project, ScheduleId, ScheduleStatus, TaskId};

#[derive(Clone, Default)]
pub struct TaskIndex {
    /// The tasks of the viewed schedule and of its phases.
    pub own: FxHashSet<TaskId>,
    /// The date of each task in the projection.
    pub dates: FxHashMap<TaskId, Option<Date>>,
    /// The number of moves of each task of the project that has any.
    pub move_counts: FxHashMap<TaskId, usize>,
    /// The tasks that are meant for moves, but have none.
    pub idle: Vec<TaskId>,
}

impl TaskIndex {
    /// Looks at the tasks alone. [`Self::with_counts`] adds what depends on the moves.
    pub fn of(project: &Project, schedule: Option<ScheduleId>) -> Self {
        // The phases of one schedule build on each other, so viewing one brings in the rest.
        let family = schedule.and_then(|schedule| project.ancestry(schedule).pop());
        let mut index = Self::default();
        for task in project.tasks.iter() {
            let ancestry = project.ancestry(task.schedule);
            if schedule.is_some_and(|schedule| ancestry.contains(&schedule)) {
                index.own.insert(task.id);
            }
            let is_approved = project
                .get(task.schedule)
                .is_some_and(|schedule| schedule.status == ScheduleStatus::Approved);
            if is_approved || family.is_some_and(|family| ancestry.contains(&family)) {
                index.dates.insert(task.id, task.date);
            }
        }
        index
    }

    pub fn with_counts(self, project: &Project, move_counts: FxHashMap<TaskId, usize>) -> Self {
        let idle = project.idle_tasks_besides(move_counts.keys().copied()).map(|task| task.id).collect();
        Self { idle, move_counts, ..self }
    }

    /// Returns the days of the tasks that have no moves yet. Each still has its step, so that it can be viewed and
    /// dropped into.
    pub fn idle_dates(&self) -> impl Iterator<Item = Option<Date>> {
        self.idle.iter().filter_map(|task| self.dates.get(task).copied())
    }

    /// Returns whether every task that has moves here is on the same day in `later`, or has lost them all.
    pub fn keeps_its_days_in(&self, later: &Self) -> bool {
        let mut lasting = self.move_counts.keys().filter(|task| later.move_counts.contains_key(task));
        lasting.all(|task| self.dates.get(task) == later.dates.get(task))
    }
}
