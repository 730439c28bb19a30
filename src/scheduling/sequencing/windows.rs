//! The dates between which a move group may be done, and the groups that must be over before it.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::order::GroupBlock;
use super::problem::SequencingProblem;
use crate::model::{ConstraintKind, Move, Progress, Project, Subject, Task, TaskId};
use crate::scheduling::Timetable;

/// The days on which a group may be done, with both ends included.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DateWindow {
    pub earliest: Date,
    pub latest: Date,
    /// A day that the planner named, which need not be a move day.
    pub named: Option<Date>,
}

impl DateWindow {
    pub const ANY: Self = Self { earliest: Date::MIN, latest: Date::MAX, named: None };

    pub fn on(date: Date) -> Self {
        Self { earliest: date, latest: date, named: Some(date) }
    }

    /// Returns the intersection of the two windows.
    pub fn within(self, other: Self) -> Self {
        Self {
            earliest: self.earliest.max(other.earliest),
            latest: self.latest.min(other.latest),
            named: self.named.or(other.named),
        }
    }
}

/// An ordering of groups: all of `after` come on a later day than all of `before`, with `working_days` between.
pub struct Gate {
    pub before: Vec<usize>,
    pub after: Vec<usize>,
    pub working_days: u32,
}

/// Returns the schedule's own groups of each task, with those of its subtasks.
fn groups_by_task(
    problem: &SequencingProblem<'_>,
    groups: impl Iterator<Item = usize>,
) -> FxHashMap<TaskId, Vec<usize>> {
    let mut by_task: FxHashMap<TaskId, Vec<usize>> = FxHashMap::default();
    for index in groups.filter(|index| problem.groups[*index].is_own) {
        let ancestry = problem.projection.project.ancestry(problem.groups[index].leader.task);
        for task in ancestry {
            by_task.entry(task).or_default().push(index);
        }
    }
    by_task
}

/// Narrows each group's window and adds the gates, from the constraints and predecessors of the tasks.
pub fn constrain(problem: &mut SequencingProblem<'_>) {
    keep_each_subject_in_order(problem);
    let projection = problem.projection;
    let by_task = groups_by_task(problem, 0..problem.groups.len());
    let timetable = Timetable::without_open_moves(projection, problem.settings.start);
    for task in projection.own_tasks() {
        let Some(groups) = by_task.get(&task.id) else { continue };
        let ready =
            task.after.iter().filter_map(|before| timetable.of(*before)).map(|timing| timing.clear_from);
        let ready = DateWindow { earliest: ready.max().unwrap_or(Date::MIN), ..DateWindow::ANY };
        for index in groups {
            let group = &mut problem.groups[*index];
            group.window = group.window.within(ready).within(window_of(task, group.leader));
        }
        for (before, working_days) in moving_predecessors(&projection.project, task, &by_task) {
            problem.gates.push(Gate {
                before: by_task[&before].clone(),
                after: groups.clone(),
                working_days,
            });
        }
    }
}

/// Adds gates so that the moves of one subject stay in their order, on different days.
fn keep_each_subject_in_order(problem: &mut SequencingProblem<'_>) {
    let mut latest: FxHashMap<Subject, usize> = FxHashMap::default();
    for (index, group) in problem.groups.iter().enumerate() {
        let earlier = group.moves().filter_map(|move_| latest.insert(move_.subject(), index));
        let before: Vec<usize> = earlier.filter(|other| problem.groups[*other].step < group.step).collect();
        if !before.is_empty() {
            problem.gates.push(Gate { before, after: vec![index], working_days: 0 });
        }
    }
}

/// Returns the window that a task's constraint sets for one of its moves.
fn window_of(task: &Task, move_: &Move) -> DateWindow {
    use ConstraintKind::{
        MayStartAfter, MustFinishBefore, MustFinishOn, MustMoveInBy, MustMoveOutBy, MustNotStartBefore,
        MustStartOn,
    };
    let Some((kind, date)) = task.dated_constraint() else { return DateWindow::ANY };
    let from = DateWindow { earliest: date, ..DateWindow::ANY };
    let until = DateWindow { latest: date, ..DateWindow::ANY };
    match kind {
        MustStartOn | MustNotStartBefore | MayStartAfter => from,
        MustFinishOn | MustFinishBefore => until,
        MustMoveOutBy if move_.from.is_some() => until,
        MustMoveInBy if move_.to.space().is_some() => until,
        _ => DateWindow::ANY,
    }
}

/// Applies the constraints that only a task's first or last move has to meet, once it is known which those are.
pub fn fix_task_ends(problem: &mut SequencingProblem<'_>, blocks: &[GroupBlock]) {
    let in_order = blocks.iter().flat_map(|block| &block.groups).map(|(group, _)| *group);
    for (task, groups) in groups_by_task(problem, in_order) {
        let Some((kind, date)) = problem.projection.project.get(task).and_then(Task::dated_constraint) else {
            continue;
        };
        let allows = |group: &&usize| {
            let window = problem.groups[**group].window;
            window.earliest <= date && (*kind == ConstraintKind::MustStartBefore || date <= window.latest)
        };
        let (group, window) = match kind {
            ConstraintKind::MustStartOn => (groups.iter().find(allows), DateWindow::on(date)),
            ConstraintKind::MustStartBefore => {
                (groups.iter().find(allows), DateWindow { latest: date, ..DateWindow::ANY })
            }
            ConstraintKind::MustFinishOn => (groups.iter().rfind(allows), DateWindow::on(date)),
            _ => continue,
        };
        let group = &mut problem.groups[*group.unwrap_or(&groups[0])];
        group.window = group.window.within(window);
    }
}

/// Returns the nearest tasks with moves that `task` comes after, each with the working days of the side tasks between.
fn moving_predecessors(
    project: &Project,
    task: &Task,
    by_task: &FxHashMap<TaskId, Vec<usize>>,
) -> Vec<(TaskId, u32)> {
    let mut longest: std::collections::BTreeMap<TaskId, u32> = Default::default();
    let mut open: Vec<(TaskId, u32, usize)> = task.after.iter().map(|before| (*before, 0, 0)).collect();
    while let Some((id, days, depth)) = open.pop() {
        // The depth ends a circle of predecessors, which is a finding of its own.
        let is_new = depth <= project.tasks.len() && longest.get(&id).is_none_or(|known| *known < days);
        if !is_new {
            continue;
        }
        let Some(before) = project.get(id) else { continue };
        longest.insert(id, days);
        let children = project.tasks.iter().filter(|child| child.parent == Some(id));
        let open_before = open.len();
        open.extend(children.map(|child| (child.id, days, depth + 1)));
        let has_children = open.len() > open_before;
        if !by_task.contains_key(&id) {
            let takes_time =
                !has_children && before.side.is_some_and(|side| side.progress == Progress::Planned);
            let days = days.saturating_add(if takes_time { before.days.into() } else { 0 });
            let inherited = project.ancestry(id).into_iter().filter_map(|id| project.get(id));
            open.extend(inherited.flat_map(|task| &task.after).map(|earlier| (*earlier, days, depth + 1)));
        }
    }
    longest.into_iter().filter(|(id, _)| by_task.contains_key(id)).collect()
}
