use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{Edit, Outcome};
use crate::model::*;

impl Edit {
    pub fn add_schedule(&mut self, name: &str) -> Outcome<ScheduleId> {
        let id = self.new_id();
        let name = self.checked_name(id, name, |_: &Schedule| true)?;
        self.put(Schedule { id, name, status: ScheduleStatus::Draft, parent: None });
        Ok(id)
    }

    /// The schedule in view or, in a project that has none yet, a first one.
    pub fn schedule_or_first(&mut self, viewed: Option<ScheduleId>) -> Outcome<ScheduleId> {
        viewed.map_or_else(|| self.add_schedule("Move plan"), Ok)
    }

    pub fn rename_schedule(&mut self, id: ScheduleId, name: &str) -> Outcome {
        let name = self.checked_name(id, name, |_| true)?;
        self.change([id], |schedule| schedule.name.clone_from(&name));
        Ok(())
    }

    /// The name is numbered if the schedule already has a task called that.
    pub fn add_task(
        &mut self,
        schedule: ScheduleId,
        name: &str,
        move_type: MoveType,
        date: Option<Date>,
    ) -> TaskId {
        let (id, name) = (self.new_id(), self.unused_name(name, |other: &Task| other.schedule == schedule));
        self.put(Task { id, name, schedule, parent: None, move_type, date, automatic: false });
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
        let fits =
            |task: &&Task| task.schedule == schedule && task.date == date && task.move_type == *move_type;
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
        let parents = self.project.tasks.iter().filter_map(|task| task.parent);
        for used in self.project.lines.iter().map(|line| line.task).chain(parents) {
            empty.remove(&used);
            if empty.is_empty() {
                return;
            }
        }
        empty.into_iter().for_each(|task| self.project.tasks.remove(task));
    }
}
