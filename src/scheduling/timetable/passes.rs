//! The pass forward, which gives early dates, and the pass back, which gives late dates and floats.

use jiff::civil::Date;

use super::Timing;
use super::facts::TaskFacts;
use super::network::{Network, Node};
use crate::model::ConstraintKind::{
    MayStartAfter, MustFinishBefore, MustFinishOn, MustMoveInBy, MustMoveOutBy, MustNotStartBefore,
    MustStartBefore, MustStartOn,
};
use crate::model::{Calendar, Period, Task, day_after, day_before};

/// A task's early dates, and the same as counts of working days: from its first morning to the morning after it.
#[derive(Clone, Copy)]
struct Early {
    period: Period,
    scheduled: Period,
    clear_from: Date,
    start: i32,
    end: i32,
}

impl Early {
    fn union(self, other: Self) -> Self {
        Self {
            period: self.period.union(other.period),
            scheduled: self.scheduled.union(other.scheduled),
            clear_from: self.clear_from.max(other.clear_from),
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }
}

/// A task's late dates and total float, as counts of working days.
#[derive(Clone, Copy)]
struct Late {
    start: i32,
    end: i32,
    total_float: i32,
}

struct Passes<'a> {
    calendar: &'a Calendar,
    tasks: &'a [&'a Task],
    facts: &'a [TaskFacts],
    network: &'a Network,
    /// The day on which a task starts if nothing holds it back.
    anchor: Date,
}

impl Passes<'_> {
    /// Returns false for a summary task with no moves, which is only what its subtasks are.
    fn has_own_work(&self, task: usize) -> bool {
        self.network.children[task].is_empty() || self.facts[task].has_moves
    }

    /// Returns the first day on which a task's constraint, or a summary's own date, allows it to start.
    fn not_before(&self, task: usize) -> Option<Date> {
        let stated = self.tasks[task].date.filter(|_| !self.has_own_work(task));
        stated.max(match self.tasks[task].dated_constraint() {
            Some((MustStartOn | MustNotStartBefore | MayStartAfter, date)) => Some(date),
            Some((MustFinishOn, date)) if self.has_own_work(task) && self.facts[task].stated.is_none() => {
                Some(self.calendar.ending(date, self.facts[task].days).start)
            }
            _ => None,
        })
    }

    /// Returns the early dates of the task's own work, if it may not start before `bound`. `linked` is the bound that
    /// its links alone set.
    fn place(&self, task: usize, bound: Option<Date>, linked: Option<Date>) -> Early {
        let facts = &self.facts[task];
        let calendar = self.calendar;
        let finished = facts.done.filter(|_| facts.completion(self.tasks[task]) >= 1.0);
        let begin = bound.max(facts.stated.map(|stated| stated.start)).unwrap_or(self.anchor);
        let (period, clear_from) = match (finished, facts.stated) {
            (Some(done), _) => {
                (done, if self.tasks[task].is_milestone() { done.finish } else { day_after(done.finish) })
            }
            (None, Some(stated)) if facts.days == 0 && facts.has_moves => (stated, day_after(stated.finish)),
            // A milestone stands at the end of the day on which what it follows is finished.
            (None, _) if facts.days == 0 => {
                let follows_link =
                    linked == Some(begin) && facts.stated.is_none_or(|stated| stated.start < begin);
                (Period::on(if follows_link { day_before(begin) } else { begin }), begin)
            }
            (None, Some(stated)) if stated.start == begin || facts.moves_done > 0 => {
                (stated, day_after(stated.finish))
            }
            (None, stated) => {
                let spread =
                    stated.filter(|_| facts.is_spread).map(|stated| calendar.open_days_in(stated) as u16);
                let period = calendar.starting(calendar.on_or_after(begin), spread.unwrap_or(facts.days));
                (period, day_after(period.finish))
            }
        };
        let end = calendar.count(clear_from);
        let start = if facts.days == 0 { end } else { calendar.count(period.start) };
        Early { period, scheduled: facts.stated.unwrap_or(period), clear_from, start, end }
    }

    /// Returns each task's early dates: those of its own work, and those together with its subtasks.
    fn forward(&self) -> Vec<(Early, Early)> {
        let count = self.tasks.len();
        let mut bounds: Vec<(Option<Date>, Option<Date>)> = vec![(None, None); count];
        let mut early: Vec<_> =
            (0..count).map(|task| self.place(task, None, None)).map(|own| (own, own)).collect();
        for node in &self.network.order {
            match *node {
                Node::Start(task) => {
                    let (above, linked_above) =
                        self.network.parent[task].map_or((None, None), |parent| bounds[parent]);
                    let linked = self.network.predecessors[task]
                        .iter()
                        .map(|before| early[*before].1.clear_from)
                        .max();
                    bounds[task] = (above.max(linked).max(self.not_before(task)), linked.max(linked_above));
                }
                Node::Finish(task) => {
                    let own = self.place(task, bounds[task].0, bounds[task].1);
                    let parts = self.network.children[task].iter().map(|child| early[*child].1);
                    let whole = parts.chain(self.has_own_work(task).then_some(own)).reduce(Early::union);
                    early[task] = (own, whole.unwrap_or(own));
                }
            }
        }
        early
    }

    /// Returns each task's late dates, and the earliest start of what follows it.
    fn backward(&self, early: &[(Early, Early)]) -> Vec<(Late, i32)> {
        let end = early.iter().map(|(_, whole)| whole.end).max().unwrap_or(0);
        let mut late = vec![(Late { start: end, end, total_float: 0 }, end); early.len()];
        for node in self.network.order.iter().rev() {
            match *node {
                Node::Finish(task) => {
                    let above = self.network.parent[task]
                        .map_or((end, end), |parent| (late[parent].0.end, late[parent].1));
                    let after = self.network.successors[task]
                        .iter()
                        .map(|next| (late[*next].0.start, early[*next].1.start));
                    let (mut latest, next) = after.fold(above, |a, b| (a.0.min(b.0), a.1.min(b.1)));
                    let length = early[task].1.end - early[task].1.start;
                    latest = latest.min(match self.tasks[task].dated_constraint() {
                        Some((MustStartOn | MustStartBefore, date)) => self.calendar.count(date) + length,
                        Some((MustFinishOn | MustFinishBefore | MustMoveOutBy | MustMoveInBy, date)) => {
                            self.calendar.count(day_after(date))
                        }
                        _ => latest,
                    });
                    late[task] = (Late { end: latest, ..late[task].0 }, next);
                }
                Node::Start(task) => {
                    let own = early[task].0;
                    let end = late[task].0.end;
                    let own = Late { start: end - (own.end - own.start), end, total_float: end - own.end };
                    let parts = self.network.children[task].iter().map(|child| late[*child].0);
                    let wider = |a: Late, b: Late| Late {
                        start: a.start.min(b.start),
                        end: a.end.max(b.end),
                        total_float: a.total_float.min(b.total_float),
                    };
                    late[task].0 =
                        parts.chain(self.has_own_work(task).then_some(own)).reduce(wider).unwrap_or(own);
                }
            }
        }
        late
    }

    fn timing(&self, task: usize, early: Early, (late, next): (Late, i32)) -> Timing {
        let facts = &self.facts[task];
        let calendar = self.calendar;
        let start_float_days = late.start - early.start;
        let finish_float_days = late.end - early.end;
        let finish = if finish_float_days == 0 { early.period.finish } else { calendar.day(late.end - 1) };
        let start =
            if start_float_days == 0 { early.period.start } else { calendar.day(late.start).min(finish) };
        let is_summary = !self.network.children[task].is_empty();
        let completion = facts.completion(self.tasks[task]);
        Timing {
            scheduled: early.scheduled,
            is_dated: facts.stated.is_some() && self.has_own_work(task) && !facts.has_undated_moves,
            is_summary,
            is_spread: facts.is_spread,
            early: early.period,
            late: Period { start, finish },
            clear_from: early.clear_from,
            last_out: facts.last_out,
            last_in: facts.last_in,
            duration_days: if is_summary || facts.is_spread {
                calendar.open_days_in(early.scheduled).max(1)
            } else {
                self.tasks[task].days.into()
            },
            total_float_days: late.total_float,
            free_float_days: (next - early.end).min(late.total_float).max(0),
            start_float_days,
            finish_float_days,
            actual_start: facts.done.map(|done| done.start),
            actual_finish: facts.done.map(|done| done.finish),
            actual_days: None,
            remaining_days: 0.0,
            completion,
            moves: facts.moves,
            moves_done: facts.moves_done,
        }
    }

    /// Fills in a task's progress. That of a summary is the progress of its parts, weighted by their days.
    fn add_progress(&self, task: usize, timings: &mut [Timing]) {
        let own = self.has_own_work(task).then_some(task);
        let parts: Vec<_> = self.network.children[task]
            .iter()
            .copied()
            .chain(own)
            .map(|part| timings[part].clone())
            .collect();
        let weight = |part: &Timing| f64::from(part.duration_days).max(0.01);
        let timing = &mut timings[task];
        timing.completion = if parts.iter().all(|part| part.completion >= 1.0) {
            1.0
        } else {
            parts.iter().map(|part| part.completion * weight(part)).sum::<f64>()
                / parts.iter().map(weight).sum::<f64>()
        };
        timing.moves = parts.iter().map(|part| part.moves).sum();
        timing.moves_done = parts.iter().map(|part| part.moves_done).sum();
        timing.last_out = parts.iter().filter_map(|part| part.last_out).max();
        timing.last_in = parts.iter().filter_map(|part| part.last_in).max();
        timing.is_dated |= timing.is_summary && parts.iter().any(|part| part.is_dated);
        timing.actual_start = parts.iter().filter_map(|part| part.actual_start).min();
        timing.actual_finish =
            parts.iter().filter_map(|part| part.actual_finish).max().filter(|_| timing.completion >= 1.0);
        let actual =
            timing.actual_start.zip(timing.actual_finish).map(|(start, finish)| Period { start, finish });
        timing.actual_days =
            actual.map(
                |actual| {
                    if timing.duration_days == 0 { 0 } else { self.calendar.open_days_in(actual).max(1) }
                },
            );
        timing.remaining_days = f64::from(timing.duration_days) * (1.0 - timing.completion);
    }
}

/// Returns the timing of each of `tasks`. A task that nothing holds back starts on `anchor`.
pub fn timings(
    calendar: &Calendar,
    tasks: &[&Task],
    facts: &[TaskFacts],
    network: &Network,
    anchor: Date,
) -> Vec<Timing> {
    let passes = Passes { calendar, tasks, facts, network, anchor };
    let early = passes.forward();
    let late = passes.backward(&early);
    let mut timings: Vec<_> =
        (0..tasks.len()).map(|task| passes.timing(task, early[task].1, late[task])).collect();
    for node in &network.order {
        if let Node::Finish(task) = node {
            passes.add_progress(*task, &mut timings);
        }
    }
    timings
}
