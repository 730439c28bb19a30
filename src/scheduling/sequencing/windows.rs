//! The dates between which a job may be done, and the jobs that must be over before it.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::order::Block;
use super::problem::Problem;
use crate::model::{ConstraintKind, Line, Progress, Project, Subject, Task, TaskId};
use crate::scheduling::Timetable;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Window {
    pub earliest: Date,
    pub latest: Date,
    /// A day that the planner named, which need not be a move day.
    pub named: Option<Date>,
}

impl Window {
    pub const ANY: Self = Self { earliest: Date::MIN, latest: Date::MAX, named: None };

    pub fn on(date: Date) -> Self {
        Self { earliest: date, latest: date, named: Some(date) }
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            earliest: self.earliest.max(other.earliest),
            latest: self.latest.min(other.latest),
            named: self.named.or(other.named),
        }
    }
}

/// Everything `after` comes on a later day than everything `before`, with some working days between.
pub struct Gate {
    pub before: Vec<usize>,
    pub after: Vec<usize>,
    pub working_days: u32,
}

/// The schedule's own jobs of each task, with those of its subtasks.
fn jobs_by_task(problem: &Problem<'_>, jobs: impl Iterator<Item = usize>) -> FxHashMap<TaskId, Vec<usize>> {
    let mut by_task: FxHashMap<TaskId, Vec<usize>> = FxHashMap::default();
    for index in jobs.filter(|index| problem.jobs[*index].is_own) {
        let ancestry = problem.projection.project.ancestry(problem.jobs[index].line.task);
        for task in ancestry {
            by_task.entry(task).or_default().push(index);
        }
    }
    by_task
}

pub fn constrain(problem: &mut Problem<'_>) {
    keep_each_subject_in_order(problem);
    let projection = problem.projection;
    let by_task = jobs_by_task(problem, 0..problem.jobs.len());
    let timetable = Timetable::without_open_moves(projection, problem.settings.start);
    for task in projection.own_tasks() {
        let Some(jobs) = by_task.get(&task.id) else { continue };
        let ready =
            task.after.iter().filter_map(|before| timetable.of(*before)).map(|timing| timing.clear_from);
        let ready = Window { earliest: ready.max().unwrap_or(Date::MIN), ..Window::ANY };
        for index in jobs {
            let job = &mut problem.jobs[*index];
            job.window = job.window.within(ready).within(window_of(task, job.line));
        }
        for (before, working_days) in moving_predecessors(&projection.project, task, &by_task) {
            problem.gates.push(Gate { before: by_task[&before].clone(), after: jobs.clone(), working_days });
        }
    }
}

fn keep_each_subject_in_order(problem: &mut Problem<'_>) {
    let mut latest: FxHashMap<Subject, usize> = FxHashMap::default();
    for (index, job) in problem.jobs.iter().enumerate() {
        let earlier = job.lines().filter_map(|line| latest.insert(line.subject(), index));
        let before: Vec<usize> = earlier.filter(|other| problem.jobs[*other].step < job.step).collect();
        if !before.is_empty() {
            problem.gates.push(Gate { before, after: vec![index], working_days: 0 });
        }
    }
}

/// What a task's constraint asks of every one of its lines.
fn window_of(task: &Task, line: &Line) -> Window {
    use ConstraintKind::{
        MayStartAfter, MustFinishBefore, MustFinishOn, MustMoveInBy, MustMoveOutBy, MustNotStartBefore,
        MustStartOn,
    };
    let Some((kind, date)) = task.dated_constraint() else { return Window::ANY };
    let from = Window { earliest: date, ..Window::ANY };
    let until = Window { latest: date, ..Window::ANY };
    match kind {
        MustStartOn | MustNotStartBefore | MayStartAfter => from,
        MustFinishOn | MustFinishBefore => until,
        MustMoveOutBy if line.from.is_some() => until,
        MustMoveInBy if line.to.space().is_some() => until,
        _ => Window::ANY,
    }
}

/// The constraints that only a task's first or last move has to meet, once it is known which those are.
pub fn fix_task_ends(problem: &mut Problem<'_>, blocks: &[Block]) {
    let in_order = blocks.iter().flat_map(|block| &block.jobs).map(|(job, _)| *job);
    for (task, jobs) in jobs_by_task(problem, in_order) {
        let Some((kind, date)) = problem.projection.project.get(task).and_then(Task::dated_constraint) else {
            continue;
        };
        let allows = |job: &&usize| {
            let window = problem.jobs[**job].window;
            window.earliest <= date && (*kind == ConstraintKind::MustStartBefore || date <= window.latest)
        };
        let (job, window) = match kind {
            ConstraintKind::MustStartOn => (jobs.iter().find(allows), Window::on(date)),
            ConstraintKind::MustStartBefore => {
                (jobs.iter().find(allows), Window { latest: date, ..Window::ANY })
            }
            ConstraintKind::MustFinishOn => (jobs.iter().rfind(allows), Window::on(date)),
            _ => continue,
        };
        let job = &mut problem.jobs[*job.unwrap_or(&jobs[0])];
        job.window = job.window.within(window);
    }
}

/// The nearest tasks with moves that `task` comes after, each with the working days of the side tasks between.
fn moving_predecessors(
    project: &Project,
    task: &Task,
    by_task: &FxHashMap<TaskId, Vec<usize>>,
) -> Vec<(TaskId, u32)> {
    let mut longest: std::collections::BTreeMap<TaskId, u32> = Default::default();
    let mut open: Vec<(TaskId, u32, usize)> = task.after.iter().map(|before| (*before, 0, 0)).collect();
    while let Some((id, days, depth)) = open.pop() {
        // The depth ends a circle of predecessors, which is a finding of its own.
        let is_news = depth <= project.tasks.len() && longest.get(&id).is_none_or(|known| *known < days);
        let Some(before) = project.get(id).filter(|_| is_news) else { continue };
        longest.insert(id, days);
        let children = project.tasks.iter().filter(|child| child.parent == Some(id));
        let length = open.len();
        open.extend(children.map(|child| (child.id, days, depth + 1)));
        if !by_task.contains_key(&id) {
            let takes_time =
                before.side.is_some_and(|side| side.progress == Progress::Planned) && open.len() == length;
            let days = days.saturating_add(if takes_time { before.days.into() } else { 0 });
            let inherited = project.ancestry(id).into_iter().filter_map(|id| project.get(id));
            open.extend(inherited.flat_map(|task| &task.after).map(|earlier| (*earlier, days, depth + 1)));
        }
    }
    longest.into_iter().filter(|(id, _)| by_task.contains_key(id)).collect()
}
