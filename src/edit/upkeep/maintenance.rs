//! The maintenance schedule: the visits that are made from the plans.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Asset, AssetId, CountsFrom, MaintenanceSchedule, MaintenanceTask, MaintenanceTaskId, MaintenanceVisit,
    MaintenanceVisitId, OrderStatus, Period, Progress, Project, TimeUnit,
};
use crate::projection::Groups;
use crate::text::{counted, listed};
use crate::upkeep::{AssetTree, MaintenanceTasks, occurrences};

const MOST_VISITS: usize = 200_000;

/// What making the schedule did.
#[derive(Debug, Default)]
pub struct Scheduled {
    pub added: usize,
    pub kept: usize,
    /// The visits that were untouched, and that the plan no longer calls for.
    pub removed: usize,
    pub warnings: Vec<String>,
}

impl Scheduled {
    pub fn sentence(&self) -> String {
        let removed =
            (self.removed > 0).then(|| format!(", {} removed that the plan no longer has", self.removed));
        format!(
            "{} added, {} there already{}.",
            counted(self.added, "task", "tasks"),
            self.kept,
            removed.unwrap_or_default()
        )
    }
}

/// Returns whether nobody has done, ordered, moved or annotated a visit, so that making the schedule again may replace
/// it.
fn is_untouched(visit: &MaintenanceVisit) -> bool {
    *visit
        == MaintenanceVisit {
            maintenance_task: visit.maintenance_task,
            ..MaintenanceVisit::new(visit.id, visit.name.clone(), visit.asset, visit.due)
        }
}

/// Returns the days within `span` on which a task falls due for an asset, given the visits that the two have had.
/// Returns `None` if there is no day to count from.
fn due_days(
    project: &Project,
    task: &MaintenanceTask,
    asset: &Asset,
    visits: &[&MaintenanceVisit],
    span: Period,
    keeps_to_working_days: bool,
) -> Option<Vec<Date>> {
    let follows_completion = task.counts_from == CountsFrom::LastCompletion;
    let last = visits
        .iter()
        .filter_map(|visit| visit.progress(project).done_on())
        .max()
        .filter(|_| follows_completion);
    let (period, calendar) = (task.period?, &project.settings.calendar);
    let is_frequent = period.unit == TimeUnit::Day && period.every.get() < 4;
    let placed = |day: Date| {
        let working = calendar.on_or_after(day);
        let (wanted, other) = if keeps_to_working_days { (working, day) } else { (day, working) };
        // Work that was put in hand under the other rule keeps its day.
        let is_kept =
            other != wanted && !is_frequent && visits.iter().any(|it| it.due == other && !is_untouched(it));
        if is_kept { other } else { wanted }
    };
    // What falls in a closure just before the period is due within it.
    let days =
        occurrences(last.or(asset.incorporated)?, period, span.start.saturating_sub(31.days())).map(placed);
    let days = days.skip_while(|day| *day < span.start).take_while(|day| *day <= span.finish);
    let mut days: Vec<_> = days.take(MOST_VISITS + 1).collect();
    days.dedup();
    // An open visit that is in hand stays when the count starts anew, and stands for the next one.
    let is_in_hand = |visit: &&&MaintenanceVisit| {
        follows_completion
            && !is_untouched(visit)
            && visit.progress(project) == Progress::Planned
            && visit.due >= span.start
            && !days.contains(&visit.due)
    };
    let in_hand = visits.iter().filter(is_in_hand).count();
    days.drain(..in_hand.min(days.len()));
    Some(days)
}

impl Edit {
    pub fn save_maintenance_schedule(&mut self, schedule: MaintenanceSchedule) -> Outcome {
        if schedule.name.trim().is_empty() {
            return refuse("The maintenance schedule needs a name.");
        }
        self.put_linked(schedule)
    }

    /// Says whether work on a closed day goes to the next working day. The dates follow when the schedule is next made.
    pub fn keep_maintenance_to_working_days(&mut self, keeps_to_working_days: bool) {
        self.put(MaintenanceSchedule { keeps_to_working_days, ..self.project.maintenance_schedule() });
    }

    /// Adds a dated task on each of `assets`. It comes from no plan, so making the schedule again leaves it alone.
    pub fn add_one_off_visits(
        &mut self,
        name: &str,
        assets: &[AssetId],
        due: Date,
    ) -> Outcome<Vec<MaintenanceVisitId>> {
        let name = crate::text::tidy(name);
        if name.is_empty() {
            return refuse("Say what is to be done.");
        }
        self.all_or_nothing(|edit| {
            edit.put(edit.project.maintenance_schedule());
            let add = |asset: &AssetId| {
                let id = edit.new_id();
                edit.save_visit(MaintenanceVisit::new(id, name.clone(), *asset, due)).map(|()| id)
            };
            assets.iter().map(add).collect()
        })
    }

    /// Adds or replaces a task of the maintenance schedule. Its work order follows it to another day.
    ///
    /// What has become of it is set by [`Self::settle_visits`].
    pub fn save_visit(&mut self, visit: MaintenanceVisit) -> Outcome {
        let old = self.project.get(visit.id);
        if old.is_some_and(|old| old.progress != visit.progress) {
            return refuse("Mark the task as done, cancel it or reopen it instead.");
        }
        let is_moved = old.is_some_and(|old| old.day() != visit.day());
        let id = visit.id;
        let day = visit.moved_to;
        self.put_linked(visit)?;
        if is_moved {
            self.move_visit(id, day);
        }
        Ok(())
    }

    /// Moves a visit to another day, or with none back to its due day. Its baseline stays, and its work order follows.
    pub fn move_visit(&mut self, id: MaintenanceVisitId, day: Option<Date>) {
        self.change([id], |visit| visit.moved_to = day.filter(|day| *day != visit.due));
        if let Some((day, order)) = self.project.get(id).map(|visit| (visit.day(), visit.order)) {
            self.change(order, |order| {
                if let Some(work) = order.work_mut() {
                    work.start = Some(day);
                }
            });
        }
    }

    /// Brings the schedule within `span` into line with the plans.
    pub fn maintain(&mut self, span: Period) -> Outcome<Scheduled> {
        if span.finish < span.start {
            return refuse("The period ends before it begins.");
        }
        self.put(self.project.maintenance_schedule());
        self.schedule_visits(span, |_, _| true)
    }

    /// Adds and removes the visits within `span` of each task and asset that `is_wanted` accepts.
    fn schedule_visits(
        &mut self,
        span: Period,
        is_wanted: impl Fn(MaintenanceTaskId, AssetId) -> bool,
    ) -> Outcome<Scheduled> {
        let project = self.project.clone();
        let tasks = MaintenanceTasks::of(&project);
        let tree = AssetTree::of(&project);
        let mut known = Groups::<_, _>::default();
        for visit in project.visits.iter() {
            known.add((visit.maintenance_task, visit.asset), visit);
        }
        let keeps_to_working_days = project.maintenance_schedule().keeps_to_working_days;
        let mut result = Scheduled::default();
        let mut undated = BTreeSet::new();
        let mut wanted = Vec::new();
        for task in project.maintenance_tasks.iter().filter(|task| task.period.is_some()) {
            let assets = tasks.assets(task).iter().filter_map(|asset| project.get(*asset));
            for asset in assets.filter(|asset| is_wanted(task.id, asset.id) && !tree.is_disposed_of(asset.id))
            {
                match due_days(
                    &project,
                    task,
                    asset,
                    known.of((Some(task.id), asset.id)),
                    span,
                    keeps_to_working_days,
                ) {
                    Some(days) => wanted.extend(days.into_iter().map(|due| (task, asset.id, due))),
                    None => {
                        undated.insert(&asset.number);
                    }
                }
                if wanted.len() > MOST_VISITS {
                    return refuse(format!(
                        "That would make more than {MOST_VISITS} tasks. Choose a shorter period."
                    ));
                }
            }
        }
        let in_span = project.visits.iter().filter(|visit| (span.start..=span.finish).contains(&visit.due));
        let in_span =
            in_span.filter_map(|visit| Some(((visit.maintenance_task?, visit.asset, visit.due), visit)));
        let mut left: FxHashMap<_, _> =
            in_span.filter(|((task, asset, _), _)| is_wanted(*task, *asset)).collect();
        for (task, asset, due) in wanted {
            let old = left.remove(&(task.id, asset, due));
            if old.is_some() {
                result.kept += 1;
            } else {
                result.added += 1;
            }
            if old.is_none_or(is_untouched) {
                let id = old.map_or_else(|| self.new_id(), |old| old.id);
                self.put(MaintenanceVisit {
                    maintenance_task: Some(task.id),
                    ..MaintenanceVisit::new(id, task.title().to_owned(), asset, due)
                });
            }
        }
        for stale in left.into_values().filter(|visit| is_untouched(visit)) {
            self.project.visits.remove(stale.id);
            result.removed += 1;
        }
        let unperiodic = listed(tasks.without_period().map(|task| project.name_of(task.id)));
        if !unperiodic.is_empty() {
            result.warnings.push(format!("Left out for want of a period: {unperiodic}."));
        }
        if !undated.is_empty() {
            result.warnings.push(format!("Left out for want of a first day in use: {}.", listed(undated)));
        }
        Ok(result)
    }

    /// Sets what has become of visits. One that is on a work order takes the order along.
    pub fn settle_visits(
        &mut self,
        visits: &[MaintenanceVisitId],
        progress: Progress,
        today: Date,
    ) -> Outcome {
        for id in visits {
            let order = self
                .project
                .get(*id)
                .and_then(|visit| visit.active_order(&self.project))
                .map(|order| order.id);
            self.change([*id], |visit| {
                visit.progress = if order.is_some() && progress != Progress::Cancelled {
                    Progress::Planned
                } else {
                    progress
                }
            });
            let status = match progress {
                Progress::Done(_) => OrderStatus::WorkDone,
                Progress::Cancelled => OrderStatus::Cancelled,
                Progress::Planned => OrderStatus::Planning,
            };
            if let Some(order) = order {
                self.set_order_status(order, status, Some(progress.done_on().unwrap_or(today)))?;
            }
        }
        self.count_anew(visits)
    }

    /// Reschedules the visits after the `changed` ones, for each task that counts from its last completion.
    pub(in crate::edit) fn count_anew(&mut self, changed: &[MaintenanceVisitId]) -> Outcome {
        let project = self.project.clone();
        let changed: BTreeSet<_> = changed.iter().copied().collect();
        for visit in changed.into_iter().filter_map(|id| project.get(id)) {
            let Some(task) = visit
                .maintenance_task
                .and_then(|id| project.get(id))
                .filter(|task| task.counts_from == CountsFrom::LastCompletion)
            else {
                continue;
            };
            let siblings = project.visits.iter().filter(|other| {
                (other.maintenance_task, other.asset) == (visit.maintenance_task, visit.asset)
            });
            let done_on = visit.progress(&project).done_on();
            let next =
                done_on.zip(task.period).and_then(|(day, period)| occurrences(day, period, day).next());
            let is_shifted = project.maintenance_schedule().keeps_to_working_days;
            let next =
                next.map(|day| if is_shifted { project.settings.calendar.on_or_after(day) } else { day });
            let finish = siblings.map(|other| other.due).chain(next).max().unwrap_or(visit.due);
            let span = Period { start: done_on.map_or(visit.due, |day| day.min(visit.due)), finish };
            self.schedule_visits(span, |other, asset| (other, asset) == (task.id, visit.asset))?;
        }
        Ok(())
    }
}
