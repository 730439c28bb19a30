//! The critical path method in working days: all of IfcScheduleTimeControl, for each task of a schedule.
//!
//! A task that has a date keeps it as its scheduled one, and cannot be early. One without is placed as early as
//! its links and its constraint allow. Links are from finish to start.

mod facts;
mod network;
mod passes;
#[cfg(test)]
mod tests;

use facts::TaskFacts;
use jiff::civil::Date;
use network::Network;
use rustc_hash::FxHashMap;

use crate::model::{Period, ScheduleId, TaskId};
use crate::projection::Projection;
pub use network::circles_of_tasks;

/// The dates, floats and progress of one task.
#[derive(Clone, Debug, PartialEq)]
pub struct Timing {
    pub scheduled: Period,
    /// Whether `scheduled` is the planner's, and not only worked out.
    pub is_dated: bool,
    pub is_summary: bool,
    /// Whether its dates are those of its moves' waves or pins.
    pub is_spread: bool,
    pub early: Period,
    pub late: Period,
    /// The first day on which a successor may start.
    pub clear_from: Date,
    /// The last day on which one of its moves leaves a place.
    pub last_out: Option<Date>,
    /// The last day on which one of its moves arrives at a place.
    pub last_in: Option<Date>,
    pub duration_days: i32,
    pub total_float_days: i32,
    pub free_float_days: i32,
    pub start_float_days: i32,
    pub finish_float_days: i32,
    pub actual_start: Option<Date>,
    pub actual_finish: Option<Date>,
    pub actual_days: Option<i32>,
    pub remaining_days: f64,
    /// The share that is done, from 0 to 1.
    pub completion: f64,
    /// The number of moves, with those of its subtasks.
    pub moves: usize,
    pub moves_done: usize,
}

impl Timing {
    pub fn is_critical(&self) -> bool {
        self.total_float_days <= 0
    }
}

/// The timing of every task of a schedule.
pub struct Timetable {
    timings: FxHashMap<TaskId, Timing>,
    /// False if no task has a date, so that only the durations and floats mean anything.
    pub is_anchored: bool,
    /// The tasks, each summary before its subtasks and otherwise by start, with how deep each is nested.
    pub outline: Vec<(TaskId, usize)>,
}

impl Timetable {
    /// Works out the timetable of the viewed schedule with all its phases. If none of their tasks has a date, they
    /// start on `fallback`.
    pub fn new(projection: &Projection, fallback: Date) -> Self {
        Self::work_out(projection, fallback, false)
    }

    /// Works out the timetable as if the open moves took no time, which leaves what the side tasks require of them.
    pub(super) fn without_open_moves(projection: &Projection, fallback: Date) -> Self {
        Self::work_out(projection, fallback, true)
    }

    fn work_out(projection: &Projection, fallback: Date, ignores_open_moves: bool) -> Self {
        let project = &projection.project;
        let root = |schedule: ScheduleId| project.ancestry(schedule).pop();
        let family = projection.schedule.and_then(root);
        let tasks: Vec<_> = project.tasks.iter().filter(|task| root(task.schedule) == family).collect();
        let network = Network::of(project, &tasks);
        let facts = TaskFacts::of(projection, &tasks, ignores_open_moves);
        let anchor = facts.iter().filter_map(|facts| facts.stated).map(|stated| stated.start).min();
        let start =
            anchor.map_or(fallback, |anchor| if ignores_open_moves { anchor.min(fallback) } else { anchor });
        let timings = passes::timings(&project.settings.calendar, &tasks, &facts, &network, start);

        let in_order = |mut siblings: Vec<usize>| {
            siblings.sort_by_cached_key(|task| {
                let scheduled = timings[*task].scheduled;
                std::cmp::Reverse((
                    scheduled.start,
                    scheduled.finish,
                    crate::text::natural_key(&tasks[*task].name),
                ))
            });
            siblings.into_iter()
        };
        let tops = (0..tasks.len()).filter(|task| network.parent[*task].is_none());
        let mut open: Vec<_> = in_order(tops.collect()).map(|task| (task, 0)).collect();
        let mut outline = Vec::new();
        while let Some((task, depth)) = open.pop() {
            outline.push((tasks[task].id, depth));
            open.extend(in_order(network.children[task].clone()).map(|child| (child, depth + 1)));
        }
        Self {
            timings: tasks.iter().map(|task| task.id).zip(timings).collect(),
            is_anchored: anchor.is_some(),
            outline,
        }
    }

    /// Returns whether a task's days are real ones. Links can place a side task, but moves happen only on a stated day.
    pub fn has_dates(&self, timing: &Timing) -> bool {
        timing.is_dated || (self.is_anchored && timing.moves == 0)
    }

    pub fn of(&self, task: TaskId) -> Option<&Timing> {
        self.timings.get(&task)
    }
}
