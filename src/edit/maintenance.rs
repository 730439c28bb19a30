//! Maintenance plans, and the schedule that is made from them.

use std::collections::BTreeSet;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edit, Outcome, refuse};
use crate::model::{
    Asset, AssetId, CountsFrom, Interval, MaintenancePlan, MaintenancePlanId, MaintenanceTask,
    MaintenanceTaskId, MaintenanceVisit, MaintenanceVisitId, OrderStatus, Period, Progress, Project,
    Resource, ResourceKind, TimeUnit,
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
    /// Those that were untouched, and that the plan no longer calls for.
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

/// Nobody has done, ordered, moved or annotated it, so that making the schedule again may replace it.
fn is_untouched(visit: &MaintenanceVisit) -> bool {
    *visit
        == MaintenanceVisit {
            maintenance_task: visit.maintenance_task,
            ..MaintenanceVisit::new(visit.id, visit.name.clone(), visit.asset, visit.due)
        }
}

/// The days within `span` on which a routine falls due for an asset, given the visits that the two have had.
fn due_days(
    project: &Project,
    maintenance_task: &MaintenanceTask,
    asset: &Asset,
    visits: &[&MaintenanceVisit],
    span: Period,
) -> Option<Vec<Date>> {
    let follows_completion = maintenance_task.counts_from == CountsFrom::LastCompletion;
    let last = visits
        .iter()
        .filter_map(|visit| visit.progress(project).done_on())
        .max()
        .filter(|_| follows_completion);
    let days = occurrences(last.or(asset.incorporated)?, maintenance_task.period?, span.start)
        .take_while(|day| *day <= span.finish);
    let mut days: Vec<_> = days.take(MOST_VISITS + 1).collect();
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

    /// Its baseline stays, and its work order follows.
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

    pub fn add_maintenance_plan(&mut self, name: &str, today: Option<Date>) -> MaintenancePlanId {
        let id = self.new_id();
        let name = self.free_name::<MaintenancePlan>(name, None);
        let number = format!("MP-{}", self.project.maintenance_plans.len() + 1);
        self.put(MaintenancePlan { number, created_on: today, ..MaintenancePlan::new(id, name) });
        id
    }

    /// Adds or replaces a maintenance plan.
    pub fn save_maintenance_plan(&mut self, mut plan: MaintenancePlan) -> Outcome {
        self.check_name(&mut plan)?;
        self.put_linked(plan)
    }

    pub fn rename_maintenance_plan(&mut self, id: MaintenancePlanId, name: &str) -> Outcome {
        self.update([id], |plan| plan.name = name.to_owned())
    }

    /// The first by name, which is made if need be.
    pub fn usual_maintenance_plan(&mut self, today: Option<Date>) -> MaintenancePlanId {
        let first = self.project.by_name::<MaintenancePlan>().first().map(|plan| plan.id);
        first.unwrap_or_else(|| self.add_maintenance_plan("Maintenance plan", today))
    }

    /// It is numbered after its parent: 2.1 under 2.
    pub fn add_maintenance_task(
        &mut self,
        plan: MaintenancePlanId,
        parent: Option<MaintenanceTaskId>,
        name: &str,
    ) -> MaintenanceTaskId {
        let prefix = parent
            .and_then(|id| self.project.get(id))
            .map(|parent| format!("{}.", parent.number))
            .unwrap_or_default();
        let taken: FxHashSet<_> = self
            .project
            .maintenance_tasks
            .iter()
            .map(|maintenance_task| maintenance_task.number.clone())
            .collect();
        let number = (1..)
            .map(|count| format!("{prefix}{count}"))
            .find(|number| !taken.contains(number))
            .unwrap_or_default();
        let id = self.new_id();
        self.put(MaintenanceTask { name: name.to_owned(), parent, ..MaintenanceTask::new(id, plan, number) });
        id
    }

    /// Adds a task on `assets`. It is yearly, unless it is a step of `parent`.
    pub fn add_maintenance_task_on(
        &mut self,
        plan: MaintenancePlanId,
        parent: Option<MaintenanceTaskId>,
        name: &str,
        assets: &[AssetId],
    ) -> Outcome<MaintenanceTaskId> {
        self.all_or_nothing(|edit| {
            let id = edit.add_maintenance_task(plan, parent, name);
            edit.update([id], |task| {
                task.assets = assets.iter().copied().collect();
                task.period = Interval::new(1, TimeUnit::Year).filter(|_| parent.is_none());
            })?;
            Ok(id)
        })
    }

    /// Adds or replaces a task of a maintenance plan. The schedule follows when it is next made.
    pub fn save_maintenance_task(&mut self, mut task: MaintenanceTask) -> Outcome {
        self.check_number(&mut task, "A task needs a number that no other in its plan has.")?;
        self.put_nested(task)
    }

    pub fn renumber_maintenance_task(&mut self, id: MaintenanceTaskId, number: &str) -> Outcome {
        self.update([id], |task| task.number = number.to_owned())
    }

    /// Adds or replaces a resource. Only a crew can have members.
    pub fn save_resource(&mut self, mut resource: Resource) -> Outcome {
        self.check_name(&mut resource)?;
        let parent = resource.parent.and_then(|id| self.project.get(id));
        let joins_no_crew = parent.is_some_and(|parent| parent.kind != ResourceKind::Crew)
            && self.changes(&resource, |resource| &resource.parent);
        let strands_members = resource.kind != ResourceKind::Crew
            && self.changes(&resource, |resource| &resource.kind)
            && !self.find_by(|member: &Resource| member.parent, resource.id).is_empty();
        if joins_no_crew || strands_members {
            return refuse("Only a crew can have members.");
        }
        self.put_nested(resource)
    }

    /// Brings the schedule within `span` into line with the plans.
    pub fn maintain(&mut self, span: Period) -> Outcome<Scheduled> {
        if span.finish < span.start {
            return refuse("The period ends before it begins.");
        }
        self.schedule_visits(span, |_, _| true)
    }

    fn schedule_visits(
        &mut self,
        span: Period,
        is_wanted: impl Fn(MaintenanceTaskId, AssetId) -> bool,
    ) -> Outcome<Scheduled> {
        let project = self.project.clone();
        let maintenance_tasks = MaintenanceTasks::of(&project);
        let tree = AssetTree::of(&project);
        let mut known = Groups::<_, _>::default();
        for visit in project.visits.iter() {
            known.add((visit.maintenance_task, visit.asset), visit);
        }
        let mut result = Scheduled::default();
        let mut undated = BTreeSet::new();
        let mut wanted = Vec::new();
        for maintenance_task in
            project.maintenance_tasks.iter().filter(|maintenance_task| maintenance_task.period.is_some())
        {
            let assets =
                maintenance_tasks.assets(maintenance_task).iter().filter_map(|asset| project.get(*asset));
            for asset in assets
                .filter(|asset| is_wanted(maintenance_task.id, asset.id) && !tree.is_disposed_of(asset.id))
            {
                match due_days(
                    &project,
                    maintenance_task,
                    asset,
                    known.of((Some(maintenance_task.id), asset.id)),
                    span,
                ) {
                    Some(days) => {
                        wanted.extend(days.into_iter().map(|due| (maintenance_task, asset.id, due)))
                    }
                    None => _ = undated.insert(&asset.number),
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
        let mut left: FxHashMap<_, _> = in_span
            .filter(|((maintenance_task, asset, _), _)| is_wanted(*maintenance_task, *asset))
            .collect();
        for (maintenance_task, asset, due) in wanted {
            let old = left.remove(&(maintenance_task.id, asset, due));
            *if old.is_some() { &mut result.kept } else { &mut result.added } += 1;
            if old.is_none_or(is_untouched) {
                let id = old.map_or_else(|| self.new_id(), |old| old.id);
                self.put(MaintenanceVisit {
                    maintenance_task: Some(maintenance_task.id),
                    ..MaintenanceVisit::new(id, maintenance_task.title().to_owned(), asset, due)
                });
            }
        }
        for stale in left.into_values().filter(|visit| is_untouched(visit)) {
            self.project.visits.remove(stale.id);
            result.removed += 1;
        }
        let unperiodic = listed(
            maintenance_tasks.without_period().map(|maintenance_task| project.name_of(maintenance_task.id)),
        );
        result.warnings.extend(
            (!unperiodic.is_empty()).then(|| format!("Left out for want of a period: {unperiodic}.")),
        );
        result.warnings.extend(
            (!undated.is_empty())
                .then(|| format!("Left out for want of a date of incorporation: {}.", listed(undated))),
        );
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
                .and_then(|visit| visit.standing_order(&self.project))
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
            order
                .map(|order| self.set_order_status(order, status, Some(progress.done_on().unwrap_or(today))))
                .transpose()?;
        }
        self.count_anew(visits)
    }

    /// After these visits have changed, the later ones of any task that counts from its last completion follow.
    pub(super) fn count_anew(&mut self, changed: &[MaintenanceVisitId]) -> Outcome {
        let project = self.project.clone();
        let changed: BTreeSet<_> = changed.iter().copied().collect();
        for visit in changed.into_iter().filter_map(|id| project.get(id)) {
            let Some(maintenance_task) = visit
                .maintenance_task
                .and_then(|id| project.get(id))
                .filter(|it| it.counts_from == CountsFrom::LastCompletion)
            else {
                continue;
            };
            let siblings = project.visits.iter().filter(|other| {
                (other.maintenance_task, other.asset) == (visit.maintenance_task, visit.asset)
            });
            let done_on = visit.progress(&project).done_on();
            let next = done_on
                .zip(maintenance_task.period)
                .and_then(|(day, period)| occurrences(day, period, day).next());
            let finish = siblings.map(|other| other.due).chain(next).max().unwrap_or(visit.due);
            let span = Period { start: done_on.map_or(visit.due, |day| day.min(visit.due)), finish };
            self.schedule_visits(span, |other, asset| (other, asset) == (maintenance_task.id, visit.asset))?;
        }
        Ok(())
    }
}
