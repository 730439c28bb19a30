//! The tasks around the restack, its waves, a rival scenario, and a small move that is half done.

use jiff::ToSpan;
use jiff::civil::Date;

use super::Builder;
use crate::edit::Outcome;
use crate::model::{Calendar, Constraint, ConstraintKind, MoveType, ScheduleId, Sequencing, Weekdays};
use crate::moves::Placement;
use crate::projection::Moment;

impl Builder {
    pub(super) fn schedule_restack(&mut self, schedule: ScheduleId, first_day: Date) -> Outcome {
        let calendar = Calendar::default();
        let project = self.edit.project().clone();
        let before = |days| Some(calendar.before_days(first_day, days));
        let preparation = self.edit.add_side_task(schedule, "Preparation", None, 1);
        let cabling = self.edit.add_side_task(schedule, "IT: patch the new desks", before(9), 6);
        let crates = self.edit.add_side_task(schedule, "Deliver crates", before(6), 1);
        let packing = self.edit.add_side_task(schedule, "Pack", None, 3);
        for task in [cabling, crates, packing] {
            self.edit.nest_task(task, Some(preparation))?;
        }
        self.edit.link_tasks(crates, packing)?;
        self.edit.link_tasks(cabling, packing)?;

        let moves = self.edit.add_side_task(schedule, "Move days", None, 1);
        for task in project.tasks.iter().filter(|task| task.schedule == schedule) {
            let (name, constraint) = match (&task.move_type, task.date == Some(first_day)) {
                (MoveType::MoveOut, _) => ("Leaver", Some((ConstraintKind::MustMoveOutBy, 4))),
                (MoveType::MoveIn, _) => ("Joiner", Some((ConstraintKind::MustMoveInBy, 10))),
                (_, true) => ("Engineering and design", None),
                (_, false) => ("The wider reshuffle", None),
            };
            let constraint = constraint
                .map(|(kind, days)| Constraint { kind, date: Some(first_day.saturating_add(days.days())) });
            self.edit.rename_task(task.id, name)?;
            self.edit.update([task.id], |task| {
                task.parent = Some(moves);
                task.constraint = constraint.clone();
            })?;
        }
        let cleaning = self.edit.add_side_task(schedule, "Clean the freed desks", None, 2);
        let keys = self.edit.add_side_task(schedule, "Hand out keys", None, 1);
        let finished = self.edit.add_side_task(schedule, "Restack finished", None, 0);
        for (before, task) in
            [(preparation, moves), (moves, cleaning), (moves, keys), (cleaning, finished), (keys, finished)]
        {
            self.edit.link_tasks(before, task)?;
        }

        self.edit.update([self.space("2.03-B")?.id], |seat| seat.is_swing = true)?;
        let move_days = Calendar { weekdays: Weekdays::of([1, 4]).unwrap_or_default(), ..calendar };
        let settings = Sequencing { start: first_day, per_wave: 5, move_days, most_crates: None };
        self.edit.update([schedule], |schedule| {
    schedule.contacts = "Facilities desk: extension 200, facilities@example.com\nIT on the day: extension 310".to_owned();
    schedule.instructions = "Unload at the west entrance from 17:30. Pad the lift before using it.\nLeave every empty crate by the lift on Level 1.".to_owned();
})?;
        let rival = self.edit.copy_schedule(schedule, "Spring restack, design upstairs")?;
        let upstairs = [("2.04-B", "3.11-E"), ("2.10-W", "3.10-U"), ("2.11-A", "3.02-B")];
        let upstairs = upstairs.into_iter().map(|(from, to)| Ok(self.person_move(from, to)?.placement));
        self.edit.plan_drop(rival, Moment::After, &upstairs.collect::<Outcome<Vec<Placement>>>()?);
        self.plan_more_desks(rival)?;
        self.edit.sequence(schedule, &settings)?;
        self.edit.sequence(rival, &settings)?;
        Ok(())
    }

    /// Adds an approved schedule that is a day behind its baseline, with one move done and one to come.
    pub(super) fn begin_a_small_move(&mut self, today: Date) -> Outcome {
        let schedule = self.edit.add_schedule("Sales tidy-up")?;
        let calendar = Calendar::default();
        let days = [calendar.before_days(today, 4), calendar.on_or_after(today.saturating_add(3.days()))];
        let cabling =
            self.edit.add_side_task(schedule, "IT: move the phones", Some(calendar.before_days(today, 7)), 2);
        for (day, (from, to), name) in
            [(days[0], ("1.10-X", "1.10-S"), "First desk"), (days[1], ("1.10-W", "1.10-X"), "Second desk")]
        {
            self.edit.plan_step(schedule, Some(day), &[self.person_move(from, to)?]);
            let task = self.edit.task_for(schedule, &MoveType::MoveInOut, Some(day));
            self.edit.rename_task(task, name)?;
            self.edit.link_tasks(cabling, task)?;
        }
        self.edit.mark_approved(schedule, today);
        self.edit.update([cabling], |task| task.days = 3)?;
        self.edit.complete_through(schedule, Some(days[0]), today);
        let done = self
            .edit
            .project()
            .moves
            .iter()
            .find(|move_| !move_.is_open() && move_.with.is_none())
            .map(|move_| move_.id);
        let snag = crate::model::Snag {
            text: "The network socket at the new desk is dead.".to_owned(),
            is_solved: false,
        };
        self.edit.update(done, |move_| move_.snags.push(snag.clone()))?;
        Ok(())
    }
}
