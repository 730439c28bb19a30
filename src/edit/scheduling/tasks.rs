//! Tasks: those that hold moves, side tasks, and the links between them.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Calendar, MoveType, Progress, Project, ScheduleId, ScheduleStatus, SideWork, Task, TaskId,
};
use crate::scheduling::{Timetable, circles_of_tasks};
use crate::text::short_date;

/// Returns what an automatic task is called if it is the first of its type.
fn plain_name(move_type: &MoveType) -> &str {
    match move_type {
        MoveType::MoveInOut => "Relocations",
        MoveType::MoveIn => "Moves in",
        MoveType::MoveOut => "Moves out",
        MoveType::UserDefined(label) if !label.is_empty() => label,
        MoveType::UserDefined(_) | MoveType::NotDefined => "Moves",
    }
}

/// Returns the name that tells an automatic task from others of its type.
fn dated_name(move_type: &MoveType, date: Option<Date>) -> String {
    let when = date.map_or("with no date".to_owned(), |date| format!("on {}", short_date(date)));
    format!("{} {when}", plain_name(move_type))
}

impl Edit {
    /// Keeps the day in a task's name right, for the tasks that have got another since `before`.
    pub(super) fn rename_redated_tasks(&mut self, before: &Project) {
        let project = self.project.clone();
        let is_stale = |old: &Task, new: &Task| {
            old.date != new.date && old.name == new.name && old.name == dated_name(&old.move_type, old.date)
        };
        let pairs = before.tasks.differences(&project.tasks).filter_map(|[old, new]| old.zip(new));
        let stale: Vec<&Task> = pairs.filter(|(old, new)| is_stale(old, new)).map(|(_, new)| new).collect();
        // One may be about to take the name that another gives up.
        self.change(stale.iter().map(|task| task.id), |task| task.name.clear());
        for task in stale {
            let name =
                self.free_name::<Task>(&dated_name(&task.move_type, task.date), Some(task.schedule.global()));
            self.put(Task { name, ..task.clone() });
        }
    }

    /// Adds a task. The name is numbered if the schedule already has a task called that.
    pub fn add_task(
        &mut self,
        schedule: ScheduleId,
        name: &str,
        move_type: MoveType,
        date: Option<Date>,
    ) -> TaskId {
        let id = self.new_id();
        let name = self.free_name::<Task>(name, Some(schedule.global()));
        self.put(Task { move_type, date, ..Task::new(id, name, schedule) });
        id
    }

    /// Adds or replaces a task.
    ///
    /// An automatic task stays so through a change of its date, type or parent, and otherwise becomes the planner's
    /// own. The schedule's status follows its side tasks.
    pub fn save_task(&mut self, mut task: Task) -> Outcome {
        self.check_name(&mut task)?;
        if task.days > Task::MOST_DAYS && self.changes(&task, |task| &task.days) {
            return refuse("A task cannot take more than 10,000 days.");
        }
        self.check_links(&task)?;
        if !self.is_lenient {
            self.check_parent(&task)?;
            self.check_circles(&task)?;
        }

        let old = self.project.get(task.id);
        if let Some(old) = old {
            let moved = Task {
                date: task.date,
                move_type: task.move_type.clone(),
                parent: task.parent,
                ..old.clone()
            };
            task.automatic &= task == moved;
        }
        let is_in_done_schedule =
            self.project.get(task.schedule).is_some_and(|schedule| schedule.status == ScheduleStatus::Done);
        let may_change_status = match (old.and_then(|old| old.side), task.side) {
            (Some(old), Some(new)) => old.progress != new.progress,
            (None, Some(new)) => is_in_done_schedule || new.progress != Progress::Planned,
            (_, None) => false,
        };
        let newly_awaited: Vec<_> =
            task.after.iter().copied().filter(|id| old.is_none_or(|old| !old.after.contains(id))).collect();
        self.put(task);
        self.change(newly_awaited, |earlier| earlier.automatic = false);
        if may_change_status {
            self.settle_statuses();
        }
        Ok(())
    }

    /// Refuses a new parent or link by which more tasks would wait for themselves.
    fn check_circles(&self, task: &Task) -> Outcome {
        let is_linked_as_before = match self.project.get(task.id) {
            Some(old) => old.parent == task.parent && old.after == task.after,
            None => task.parent.is_none() && task.after.is_empty(),
        };
        if is_linked_as_before {
            return Ok(());
        }
        let mut changed = self.project.clone();
        changed.tasks.put(task.clone());
        if circles_of_tasks(&changed).concat().len() > circles_of_tasks(&self.project).concat().len() {
            return refuse("That would make a task wait for itself, by way of its links or its subtasks.");
        }
        Ok(())
    }

    pub fn rename_task(&mut self, id: TaskId, name: &str) -> Outcome {
        self.update([id], |task| task.name = name.to_owned())
    }

    /// Returns the schedule's task of that type on that date, adding an automatic one if there is none.
    pub fn task_for(&mut self, schedule: ScheduleId, move_type: &MoveType, date: Option<Date>) -> TaskId {
        let fits = |task: &&Task| {
            task.schedule == schedule
                && task.date == date
                && task.move_type == *move_type
                && task.side.is_none()
        };
        if let Some(task) = self.project.tasks.iter().filter(fits).min_by_key(|task| &task.name) {
            return task.id;
        }
        let plain = plain_name(move_type);
        let is_taken = self.free_name::<Task>(plain, Some(schedule.global())) != plain;
        let name = if is_taken { dated_name(move_type, date) } else { plain.to_owned() };
        let id = self.add_task(schedule, &name, move_type.clone(), date);
        self.change([id], |task| task.automatic = true);
        id
    }

    /// Removes those of `tasks` that are automatic, hold no move, and are neither a parent nor waited for.
    pub fn drop_emptied_tasks(&mut self, tasks: impl IntoIterator<Item = TaskId>) {
        let mut empty: BTreeSet<TaskId> = tasks.into_iter().collect();
        empty.retain(|id| self.project.get(*id).is_some_and(|task| task.automatic));
        let parents =
            self.project.tasks.iter().flat_map(|task| task.parent.iter().chain(&task.after).copied());
        for used in self.project.moves.iter().map(|move_| move_.task).chain(parents) {
            empty.remove(&used);
            if empty.is_empty() {
                return;
            }
        }
        for task in empty {
            self.project.tasks.remove(task);
        }
    }

    /// Adds a task that moves nothing. With no days it is a milestone.
    pub fn add_side_task(
        &mut self,
        schedule: ScheduleId,
        name: &str,
        start: Option<Date>,
        days: u16,
    ) -> TaskId {
        let id = self.add_task(schedule, name, MoveType::NotDefined, start);
        self.change([id], |task| {
            task.side = Some(SideWork::default());
            task.days = days;
        });
        self.settle_statuses();
        id
    }

    /// Changes a task without any check. From then on it stays even when its last move goes.
    pub(in crate::edit) fn change_task(&mut self, id: TaskId, change: impl Fn(&mut Task, &Calendar)) {
        let calendar = self.project.settings.calendar.clone();
        self.change([id], |task| {
            let before = task.clone();
            change(task, &calendar);
            task.automatic &= *task == before;
        });
    }

    /// Sets how many working days a task takes, within what a task can take. Only a side task can take none.
    pub fn set_task_days(&mut self, id: TaskId, days: u32) {
        self.change_task(id, |task, _| {
            let least = u32::from(task.side.is_none());
            task.days = days.clamp(least, Task::MOST_DAYS.into()) as u16;
        });
    }

    pub fn start_task_on(&mut self, id: TaskId, start: Option<Date>) {
        self.change_task(id, |task, calendar| task.set_start(start, calendar));
    }

    /// Moves a task, or everything in a summary that is still to do, by some calendar days.
    pub fn shift_task(&mut self, id: TaskId, days: i32, today: Date) {
        let projection = self.projection(self.project.get(id).map(|task| task.schedule));
        let project = &projection.project;
        let timetable = Timetable::new(&projection, today);
        for task in project.tasks.iter().filter(|task| days != 0 && project.ancestry(task.id).contains(&id)) {
            // A subtask that only follows another goes on following it.
            let is_placed = task.id == id || task.date.is_some() || task.after.is_empty();
            if let Some(timing) = timetable.of(task.id).filter(|timing| {
                is_placed && !timing.is_summary && !timing.is_spread && timing.completion < 1.0
            }) {
                self.start_task_on(
                    task.id,
                    Some(timing.scheduled.start.saturating_add(jiff::ToSpan::days(days))),
                );
            }
        }
    }

    /// Lets `task` start only when `before` has finished.
    pub fn link_tasks(&mut self, before: TaskId, task: TaskId) -> Outcome {
        self.update([task], |task| {
            if !task.after.contains(&before) {
                task.after.push(before);
            }
        })
    }

    pub fn unlink_tasks(&mut self, before: TaskId, task: TaskId) {
        self.change([task], |task| task.after.retain(|other| *other != before));
    }

    /// Makes `task` a subtask of `parent`, or of none.
    pub fn nest_task(&mut self, task: TaskId, parent: Option<TaskId>) -> Outcome {
        self.set_parent(task, parent)
    }
}
