use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{Edit, Outcome, refuse};
use crate::model::{Calendar, MoveType, ScheduleId, SideWork, Task, TaskId};
use crate::scheduling::{Timetable, circles_of_tasks};

impl Edit {
    /// The name is numbered if the schedule already has a task called that.
    pub fn add_task(
        &mut self,
        schedule: ScheduleId,
        name: &str,
        move_type: MoveType,
        date: Option<Date>,
    ) -> TaskId {
        let id = self.new_id();
        let name = self.unused_name(name, |other: &Task| other.schedule == schedule);
        self.put(Task { move_type, date, ..Task::new(id, name, schedule) });
        id
    }

    pub fn rename_task(&mut self, id: TaskId, name: &str) -> Outcome {
        let schedule = self.project.get(id).map(|task| task.schedule);
        let name = self.checked_name(id, name, |other| Some(other.schedule) == schedule)?;
        self.change([id], |task| {
            (task.name, task.automatic) = (name.clone(), task.automatic && task.name == name)
        });
        Ok(())
    }

    /// The schedule's task of that type on that date, made if there is none.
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
        let name = match move_type {
            MoveType::MoveInOut => "Relocations",
            MoveType::MoveIn => "Moves in",
            MoveType::MoveOut => "Moves out",
            MoveType::UserDefined(label) if !label.is_empty() => label,
            MoveType::UserDefined(_) | MoveType::NotDefined => "Moves",
        };
        let id = self.add_task(schedule, name, move_type.clone(), date);
        self.change([id], |task| task.automatic = true);
        id
    }

    /// Removes those of `tasks` that were only made to hold lines and now have none.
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

    /// With no days it is a milestone.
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

    /// Changes a task, which from then on stays even when its last line goes.
    pub fn change_task(&mut self, id: TaskId, change: impl Fn(&mut Task, &Calendar)) {
        let calendar = self.project.settings.calendar.clone();
        self.change([id], |task| {
            let before = task.clone();
            change(task, &calendar);
            task.automatic &= *task == before;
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
            if let Some(timing) = timetable
                .of(task.id)
                .filter(|t| is_placed && !t.is_summary && !t.is_spread && t.completion < 1.0)
            {
                self.start_task_on(
                    task.id,
                    Some(timing.scheduled.start.saturating_add(jiff::ToSpan::days(days))),
                );
            }
        }
    }

    /// Lets `task` start only when `before` has finished.
    pub fn link_tasks(&mut self, before: TaskId, task: TaskId) -> Outcome {
        self.without_circles(|edit| {
            edit.change_task(task, |task, _| {
                task.after.extend((!task.after.contains(&before)).then_some(before))
            });
            edit.change([before], |before| before.automatic = false);
            Ok(())
        })
    }

    pub fn unlink_tasks(&mut self, before: TaskId, task: TaskId) {
        self.change([task], |task| task.after.retain(|other| *other != before));
    }

    pub fn nest_task(&mut self, task: TaskId, parent: Option<TaskId>) -> Outcome {
        self.without_circles(|edit| edit.set_parent(task, parent))
    }

    fn without_circles(&mut self, change: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let links_in_circles = |edit: &Self| circles_of_tasks(&edit.project).concat().len();
        let mut changed = self.clone();
        change(&mut changed)?;
        if links_in_circles(&changed) > links_in_circles(self) {
            return refuse("That would make a task wait for itself, by way of its links or its subtasks.");
        }
        *self = changed;
        Ok(())
    }
}
