//! What the nesting of maintenance tasks means: which assets each is on, its steps, and what it takes.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{
    AssetId, MaintenanceTask, MaintenanceTaskId, MaintenanceVisit, Project, Resource, ResourceId,
};
use crate::projection::Groups;
use crate::text::natural_key;

pub struct MaintenanceTasks<'a> {
    project: &'a Project,
    /// Under each task, itself and the subtasks that have no period of their own, in order.
    steps: Groups<MaintenanceTaskId, &'a MaintenanceTask>,
    crews: Groups<ResourceId, ResourceId>,
}

impl<'a> MaintenanceTasks<'a> {
    pub fn of(project: &'a Project) -> Self {
        let mut maintenance_tasks = Self { project, steps: Groups::default(), crews: Groups::default() };
        for (maintenance_task, _) in project.outline::<MaintenanceTask>() {
            for whole in project.ancestry(maintenance_task.id).into_iter().filter_map(|id| project.get(id)) {
                maintenance_tasks.steps.add(whole.id, maintenance_task);
                if whole.period.is_some() {
                    break;
                }
            }
        }
        for resource in project.resources.iter() {
            for crew in project.ancestry(resource.id) {
                maintenance_tasks.crews.add(crew, resource.id);
            }
        }
        maintenance_tasks
    }

    /// Its own, or else those of the nearest task above it that has any.
    pub fn assets(&self, maintenance_task: &'a MaintenanceTask) -> &'a BTreeSet<AssetId> {
        let mut chain =
            self.project.ancestry(maintenance_task.id).into_iter().filter_map(|id| self.project.get(id));
        &chain.find(|each| !each.assets.is_empty()).unwrap_or(maintenance_task).assets
    }

    /// The outermost tasks in which nothing has a period, so that nothing of them is ever scheduled.
    pub fn without_period(&self) -> impl Iterator<Item = &'a MaintenanceTask> {
        let project = self.project;
        let periodic =
            project.maintenance_tasks.iter().filter(|maintenance_task| maintenance_task.period.is_some());
        let around: BTreeSet<_> =
            periodic.flat_map(|maintenance_task| project.ancestry(maintenance_task.id)).collect();
        let is_step = |parent: MaintenanceTaskId| {
            project
                .ancestry(parent)
                .into_iter()
                .filter_map(|id| project.get(id))
                .any(|above| above.period.is_some())
        };
        project.maintenance_tasks.iter().filter(move |maintenance_task| {
            !around.contains(&maintenance_task.id)
                && maintenance_task.parent.is_none_or(|parent| around.contains(&parent) && !is_step(parent))
        })
    }

    /// The task itself comes first.
    pub fn steps(&self, maintenance_task: MaintenanceTaskId) -> &[&'a MaintenanceTask] {
        self.steps.of(maintenance_task)
    }

    /// Its own allowance, or else the sum of its steps'.
    pub fn hours(&self, maintenance_task: MaintenanceTaskId) -> Option<f64> {
        let own = self.project.get(maintenance_task)?.hours;
        own.or(self
            .steps(maintenance_task)
            .iter()
            .filter_map(|step| step.hours)
            .reduce(|sum, hours| sum + hours))
    }

    /// What one performance takes of each resource, with its steps, in the order of the resources' names.
    pub fn needs(&self, maintenance_task: MaintenanceTaskId) -> Vec<(&'a Resource, f64)> {
        let mut needs = BTreeMap::new();
        for step in self.steps(maintenance_task) {
            for (need, resource) in
                step.needs.iter().filter_map(|need| Some((need, self.project.get(need.resource)?)))
            {
                let usual =
                    if resource.kind.is_consumed() { 1.0 } else { self.hours(step.id).unwrap_or(0.0) };
                needs.entry((natural_key(&resource.name), resource.id)).or_insert((resource, 0.0)).1 +=
                    need.quantity.unwrap_or(usual);
            }
        }
        needs.into_values().collect()
    }

    /// What the visits take of each resource. The hours of a crew are also those of each of its members.
    pub fn demand(&self, visits: impl Iterator<Item = &'a MaintenanceVisit>) -> BTreeMap<ResourceId, f64> {
        let mut counts = BTreeMap::<MaintenanceTaskId, f64>::new();
        let mut demand = BTreeMap::new();
        for maintenance_task in visits.filter_map(|visit| visit.maintenance_task) {
            *counts.entry(maintenance_task).or_default() += 1.0;
        }
        for (maintenance_task, count) in counts {
            for (resource, quantity) in self.needs(maintenance_task) {
                for member in self.crews.of(resource.id).iter() {
                    *demand.entry(*member).or_default() += quantity * count;
                }
            }
        }
        demand
    }
}
