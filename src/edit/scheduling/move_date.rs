//! One date for all the moves of a schedule.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Calendar, Move, MoveId, Progress, ScheduleId, Task, day_after};
use crate::text::short_date;

/// Returns the day that is as many open days from `to` as `day` is from `from`.
fn shifted(calendar: &Calendar, day: Date, from: Date, to: Date) -> Date {
    if day == from {
        return to;
    }
    // Seen from a closed day, the next open day is already one step on.
    let rank = |of: Date| calendar.count(if day > from { day_after(of) } else { of }) - i32::from(day > from);
    calendar.day(rank(to).saturating_add(calendar.count(day) - rank(from)))
}

impl Edit {
    fn open_moves_in(&self, schedule: ScheduleId) -> Vec<Move> {
        let moves = self.moves_in(schedule).into_iter().filter_map(|id| self.project.get(id));
        moves.filter(|move_| move_.is_open()).cloned().collect()
    }

    /// Returns the days on which the schedule still has something to carry.
    fn move_days(&self, schedule: ScheduleId) -> BTreeSet<Date> {
        let days = |move_: Move| {
            let first =
                move_.stopover.as_ref().filter(|half| half.done_on.is_none()).map(|half| half.leg.date);
            first.into_iter().chain(move_.date(&self.project))
        };
        self.open_moves_in(schedule).into_iter().flat_map(days).collect()
    }

    /// Lets the schedule's moves begin on `date`. Later days, waves and side tasks that have not begun keep their distance
    /// from the first day, and moves with no date get the last.
    pub fn set_move_date(&mut self, schedule: ScheduleId, date: Date) -> Outcome {
        let done =
            self.moves_in(schedule).into_iter().filter_map(|id| self.project.get(id)?.progress.done_on());
        if let Some(last) = done.max().filter(|last| *last > date) {
            return refuse(format!(
                "Some moves were done on {}, so the rest cannot be before that.",
                short_date(last)
            ));
        }
        if let Some(first) = self.move_days(schedule).first().copied() {
            self.shift_side_tasks(schedule, first, date);
            self.shift_moves(schedule, first, date);
        }
        let last = self.move_days(schedule).last().copied().unwrap_or(date);
        let mut undated = self.open_moves_in(schedule);
        undated.retain(|move_| move_.date(&self.project).is_none());
        for id in undated.iter().map(|move_| move_.task).collect::<BTreeSet<_>>() {
            let Some(task) = self.project.get(id) else { continue };
            let is_twin = |other: &Task| {
                (other.schedule, other.date, &other.move_type, other.side)
                    == (task.schedule, Some(last), &task.move_type, None)
            };
            if task.automatic && self.project.tasks.iter().any(is_twin) {
                let moves: Vec<MoveId> = undated.iter().filter(|it| it.task == id).map(|it| it.id).collect();
                self.redate_moves(&moves, Some(last));
            } else {
                self.change([id], |task| task.date = Some(last));
            }
        }
        Ok(())
    }

    fn shift_side_tasks(&mut self, schedule: ScheduleId, from: Date, to: Date) {
        let project = self.project.clone();
        let is_waiting = |task: &&Task| {
            project.is_within(task.schedule, schedule)
                && task.side.is_some_and(|side| side.progress == Progress::Planned && side.started.is_none())
        };
        self.change(project.tasks.iter().filter(is_waiting).map(|task| task.id), |task| {
            task.date = task.date.map(|day| shifted(&project.settings.calendar, day, from, to))
        });
    }

    /// Gives the moves on `from` the day `to`. Those after them follow, in the same order and as many move days apart.
    pub(in crate::edit) fn shift_moves(&mut self, schedule: ScheduleId, from: Date, to: Date) {
        let Some(settings) = self.project.get(schedule).map(|schedule| schedule.sequencing.clone()) else {
            return;
        };
        let calendar = settings.map_or_else(|| self.project.settings.calendar.clone(), |it| it.move_days);
        let old_days = self.move_days(schedule);
        let mut new_days: BTreeMap<Date, Date> = BTreeMap::new();
        for day in old_days.range(from..) {
            // A closed day has the count of the next open one, so two days could otherwise become one.
            let earliest =
                new_days.values().next_back().map_or(to, |last| calendar.on_or_after(day_after(*last)));
            new_days.insert(*day, shifted(&calendar, *day, from, to).max(earliest));
        }
        let new_day = |day: Date| match new_days.get(&day) {
            Some(new) => *new,
            None if day < from => day,
            None => shifted(&calendar, day, from, to),
        };
        let moves = self.open_moves_in(schedule);
        self.change(moves.iter().map(|move_| move_.task).collect::<BTreeSet<_>>(), |task| {
            task.date = task.date.map(new_day)
        });
        self.change(moves.iter().map(|move_| move_.id), |move_| {
            let first =
                move_.stopover.as_mut().filter(|half| half.done_on.is_none()).map(|half| &mut half.leg);
            for leg in first.into_iter().chain(&mut move_.leg) {
                leg.date = new_day(leg.date);
            }
            move_.pinned = move_.pinned.map(new_day);
        });
        if old_days.first() == Some(&from) {
            self.change([schedule], |schedule| {
                if let Some(settings) = &mut schedule.sequencing {
                    settings.start = to;
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{Office, march};
    use crate::model::{Calendar, Sequencing};

    fn days(office: &Office, names: &[&str]) -> Vec<Option<i8>> {
        names.iter().map(|name| office.move_of(name).date(office.project()).map(|day| day.day())).collect()
    }

    #[test]
    fn later_days_keep_their_distance_and_moves_without_a_date_get_the_last() {
        let mut office = Office::new();
        office.plan("Cat", "2.01-A", 4);
        office.plan("Bob", "1.02-A", 5);
        let undated = office.plan("Dee", "1.01-B", 9).id;
        office.edit.redate_moves(&[undated], None);
        let cabling = office.side_task("Cabling", Some(2), 1);
        office.edit.set_move_date(office.schedule, march(12)).unwrap();
        assert_eq!(days(&office, &["Cat", "Bob", "Dee"]), [12, 15, 15].map(Some));
        assert_eq!(office.project().get(cabling).unwrap().date, Some(march(10)));
        assert_eq!(office.findings(), []);
    }

    #[test]
    fn waves_keep_their_order_even_from_a_day_that_is_closed() {
        let mut office = Office::new();
        office.plan("Cat", "2.01-A", 4);
        office.plan("Bob", "1.02-A", 4);
        let settings =
            Sequencing { start: march(4), per_wave: 1, move_days: Calendar::default(), most_crates: None };
        office.edit.sequence(office.schedule, &settings).unwrap();
        office.edit.set_move_date(office.schedule, march(13)).unwrap();
        assert_eq!(days(&office, &["Cat", "Bob"]), [13, 15].map(Some));
        office.edit.set_move_date(office.schedule, march(1)).unwrap();
        assert_eq!(days(&office, &["Cat", "Bob"]), [1, 2].map(Some));
        assert_eq!(office.findings(), []);
    }

    #[test]
    fn what_is_left_cannot_come_before_what_is_done() {
        let mut office = Office::new();
        let done = office.plan("Cat", "2.01-A", 4).id;
        office.plan("Bob", "1.02-A", 5);
        office.edit.complete_work(office.schedule, &[done], &[], march(4));
        assert!(office.edit.set_move_date(office.schedule, march(3)).unwrap_err().0.contains("Thu 4 Mar"));
    }

    #[test]
    fn a_second_task_of_a_kind_is_named_by_its_day_and_the_name_follows() {
        let mut office = Office::new();
        office.plan("Cat", "2.01-A", 4);
        let task = office.plan("Bob", "1.02-A", 5).task;
        assert_eq!(office.project().name_of(task), "Relocations on Fri 5 Mar");
        let before = office.project().clone();
        office.edit.set_move_date(office.schedule, march(8)).unwrap();
        office.edit.follow_up(&before);
        assert_eq!(office.project().name_of(task), "Relocations on Tue 9 Mar");
    }
}
