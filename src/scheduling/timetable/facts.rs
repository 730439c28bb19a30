//! What a task and its moves say about its dates and progress, before any link is followed.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::model::{Period, Progress, SideWork, Task, TaskId};
use crate::projection::Projection;

#[derive(Clone, Copy, Default)]
pub struct TaskFacts {
    /// The days that it is planned for, if it has any.
    pub stated: Option<Period>,
    /// Its duration, for when it has to be placed by its links.
    pub days: u16,
    /// The last day on which one of its moves leaves a place.
    pub last_out: Option<Date>,
    /// The last day on which one of its moves arrives at a place.
    pub last_in: Option<Date>,
    /// The number of legs, without those that only go along and those that are cancelled.
    pub moves: usize,
    pub moves_done: usize,
    pub has_moves: bool,
    /// Whether some of its moves have days of their own.
    pub is_spread: bool,
    pub has_undated_moves: bool,
    /// The period from the first day on which something was done to the last.
    pub done: Option<Period>,
}

/// Extends `period` to include `day`, if there is one.
fn widen(period: &mut Option<Period>, day: Option<Date>) {
    if let Some(day) = day.map(Period::on) {
        *period = Some(period.map_or(day, |period| period.union(day)));
    }
}

impl TaskFacts {
    /// Returns the facts of each of `tasks`. With `ignores_open_moves`, a task with moves counts only as far as they
    /// are done.
    pub fn of(projection: &Projection, tasks: &[&Task], ignores_open_moves: bool) -> Vec<Self> {
        let calendar = &projection.project.settings.calendar;
        let mut of_moves: FxHashMap<TaskId, Self> = FxHashMap::default();
        for (step, move_) in projection.all_moves() {
            let facts = of_moves.entry(move_.task).or_default();
            let date = projection.steps[step].date;
            facts.has_moves = true;
            if move_.progress == Progress::Cancelled {
                continue;
            }
            if !projection.follows(step, move_) {
                facts.moves += 1;
                facts.moves_done += usize::from(!move_.is_open());
            }
            widen(&mut facts.done, move_.progress.done_on());
            widen(&mut facts.stated, date);
            facts.is_spread |= move_.own_date().is_some();
            facts.has_undated_moves |= date.is_none() && move_.is_open();
            // Only a move with a leg can be half of one.
            let whole = move_.leg.as_ref().and_then(|_| projection.project.get(move_.id)).unwrap_or(move_);
            if move_.from.is_some() && move_.from == whole.from {
                facts.last_out = facts.last_out.max(date);
            }
            if move_.to.space().is_some() {
                facts.last_in = facts.last_in.max(date);
            }
        }
        let facts = |task: &&Task| {
            let mut facts = Self { days: task.days, ..of_moves.get(&task.id).copied().unwrap_or_default() };
            if !facts.is_spread {
                facts.stated = task.period(calendar);
            }
            match task.side.map(|side| (side.progress, side.started)) {
                Some((Progress::Cancelled, _)) => facts.days = 0,
                Some((Progress::Done(day), started)) => {
                    let start = started.or(facts.stated.map(|stated| stated.start)).unwrap_or(day).min(day);
                    facts.done =
                        Some(Period { start: if task.days == 0 { day } else { start }, finish: day });
                }
                Some((Progress::Planned, started)) => facts.done = started.map(Period::on),
                None if facts.has_moves && ignores_open_moves => {
                    facts.stated = facts.done;
                    facts.days = 0;
                }
                None => facts.days = facts.days.max(1),
            }
            facts
        };
        tasks.iter().map(facts).collect()
    }

    /// Returns the share of the task that is done, from 0 to 1.
    pub fn completion(&self, task: &Task) -> f64 {
        match task.side {
            Some(SideWork { progress: Progress::Planned, percent_done, .. }) => {
                f64::from(percent_done.min(99)) / 100.0
            }
            Some(_) => 1.0,
            None if self.moves == 0 => f64::from(self.has_moves),
            None => self.moves_done as f64 / self.moves as f64,
        }
    }
}
