//! Counting how often each event of a schedule's calendar gets another date.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use crate::edit::Edit;
use crate::model::{Move, Project, ScheduleId};
use crate::projection::{IndexCache, Projection};
use crate::scheduling::events;

impl Edit {
    /// Counts the events that have another date than `before`. Most edits can have redated none, and cost nothing here.
    fn count_redatings(&mut self, before: &Project) {
        let project = self.project.clone();
        let own_day = |move_: Option<&Move>| {
            move_.and_then(|it| {
                it.leg.as_ref().map(|leg| (leg.date, leg.wave)).or(it.pinned.map(|day| (day, 0)))
            })
        };
        let redated =
            before.moves.differences(&project.moves).filter(|[old, new]| own_day(*old) != own_day(*new));
        let of_moves = redated.filter_map(|[old, new]| project.get(new.or(old)?.task));
        let of_tasks = before.tasks.differences(&project.tasks).filter_map(|[old, _]| old);
        let of_calendar =
            project.schedules.ids().filter(|_| before.settings.calendar != project.settings.calendar);
        let touched = of_moves.chain(of_tasks).map(|task| task.schedule).chain(of_calendar);
        let touched: BTreeSet<ScheduleId> =
            BTreeSet::from_iter(touched).into_iter().filter_map(|id| project.ancestry(id).pop()).collect();
        for schedule in
            touched.into_iter().filter(|id| before.get(*id).is_some() && project.get(*id).is_some())
        {
            // Any day will do for today, since it shifts only the tasks that have no date.
            let old = events(
                &Projection::new(before, Some(schedule), &mut IndexCache::clone(&self.cache)),
                Date::ZERO,
            );
            let mut old: BTreeMap<_, _> = old
                .into_iter()
                .filter_map(|event| Some((event.key, (event.schedule, event.period?))))
                .collect();
            for event in events(&self.projection(Some(schedule)), Date::ZERO) {
                if old.get(&event.key).map(|(_, period)| *period) == event.period {
                    old.remove(&event.key);
                }
            }
            // A wave that is gone counts too, since it may come back on another day. A task that is gone never does.
            for (key, (schedule, _)) in old.into_iter().filter(|(key, _)| {
                crate::model::GlobalId::parse(key).is_none_or(|id| project.find(id).is_some())
            }) {
                self.change([schedule], |schedule| {
                    let count = schedule.redatings.entry(key.clone()).or_default();
                    *count = count.saturating_add(1);
                });
            }
        }
    }

    /// Makes all that follows from an edit of `before`: the waves are mended, and new dates are counted. Returns a sentence
    /// if the waves have changed for anyone else.
    pub fn follow_up(&mut self, before: &Project) -> Option<String> {
        let remark = self.mend_waves(before);
        self.rename_redated_tasks(before);
        self.count_redatings(before);
        remark
    }
}
