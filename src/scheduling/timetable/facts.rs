//! What a task says of itself, and what its lines say, before any link is followed.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::model::{Period, Progress, SideWork, Task, TaskId};
use crate::projection::Projection;

#[derive(Clone, Copy, Default)]
pub struct TaskFacts {
    /// The days that it is planned for, if it has any.
    pub stated: Option<Period>,
    /// Its length where it has to be placed by its links.
    pub days: u16,
    /// The last days on which one of its moves leaves a place, and arrives at one.
    pub last_out: Option<Date>,
    pub last_in: Option<Date>,
    /// Legs, without those that only go along and those that are cancelled.
    pub moves: usize,
    pub moves_done: usize,
    pub has_moves: bool,
    /// Some of its lines have days of their own.
    pub is_spread: bool,
    pub has_undated_moves: bool,
    /// From the first day on which something was done to the last.
    pub done: Option<Period>,
}

fn widened(period: Option<Period>, day: Date) -> Option<Period> {
    Some(period.map_or(Period::on(day), |period| period.union(Period::on(day))))
}

impl TaskFacts {
    /// With `ignores_open_moves`, a task with moves counts only as far as they are done.
    pub fn of(projection: &Projection, tasks: &[&Task], ignores_open_moves: bool) -> Vec<Self> {
        let calendar = &projection.project.settings.calendar;
        let mut of_moves: FxHashMap<TaskId, Self> = FxHashMap::default();
        for (step, move_) in projection.record() {
            let facts = of_moves.entry(move_.task).or_default();
            let date = projection.steps[step].date;
            facts.has_moves = true;
            if move_.progress == Progress::Cancelled {
                continue;
            }
            let counts = usize::from(!projection.follows(step, move_));
            facts.moves = facts.moves + counts;
            facts.moves_done = facts.moves_done + counts * usize::from(!move_.is_open());
            facts.done = move_.progress.done_on().map_or(facts.done, |day| widened(facts.done, day));
            facts.stated = date.map_or(facts.stated, |day| widened(facts.stated, day));
            facts.is_spread |= move_.own_date().is_some();
            facts.has_undated_moves |= date.is_none() && move_.is_open();
            let whole = projection.project.get(move_.id).unwrap_or(move_);
            facts.last_out =
                facts.last_out.max(date.filter(|_| move_.from.is_some() && move_.from == whole.from));
            facts.last_in = facts.last_in.max(date.filter(|_| move_.to.space().is_some()));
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

    /// From 0 to 1.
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
