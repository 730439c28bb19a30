//! What the nesting of maintenance tasks means: which assets each is on, its steps, and what it takes.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{
    AssetId, MaintenanceTask, MaintenanceTaskId, MaintenanceVisit, Project, Resource, ResourceId,
};
use crate::projection::Groups;
use crate::text::natural_key;

/// An index of a project's maintenance tasks and crews.
pub struct MaintenanceTasks<'a> {
    project: &'a Project,
    /// For each task, itself and the subtasks that have no period of their own, in order.
    steps: Groups<MaintenanceTaskId, &'a MaintenanceTask>,
    /// For each resource, itself and the members of its crew.
    crews: Groups<ResourceId, ResourceId>,
}

impl<'a> MaintenanceTasks<'a> {
    pub fn of(project: &'a Project) -> Self {
        let mut index = Self { project, steps: Groups::default(), crews: Groups::default() };
        for (task, _) in project.outline::<MaintenanceTask>() {
            for whole in project.ancestry(task.id).into_iter().filter_map(|id| project.get(id)) {
                index.steps.add(whole.id, task);
                if whole.period.is_some() {
                    break;
                }
            }
        }
        for resource in project.resources.iter() {
            for crew in project.ancestry(resource.id) {
                index.crews.add(crew, resource.id);
            }
        }
        index
    }

    /// Returns the task's own assets, or else those of the nearest task above it that has any.
    pub fn assets(&self, task: &'a MaintenanceTask) -> &'a BTreeSet<AssetId> {
        let mut chain = self.project.ancestry(task.id).into_iter().filter_map(|id| self.project.get(id));
        &chain.find(|above| !above.assets.is_empty()).unwrap_or(task).assets
    }

    /// Returns the outermost tasks in which nothing has a period, so that no part of them is ever scheduled.
    pub fn without_period(&self) -> impl Iterator<Item = &'a MaintenanceTask> {
        let project = self.project;
        let periodic = project.maintenance_tasks.iter().filter(|task| task.period.is_some());
        let around: BTreeSet<_> = periodic.flat_map(|task| project.ancestry(task.id)).collect();
        let is_step = |parent: MaintenanceTaskId| {
            project
                .ancestry(parent)
                .into_iter()
                .filter_map(|id| project.get(id))
                .any(|above| above.period.is_some())
        };
        project.maintenance_tasks.iter().filter(move |task| {
            !around.contains(&task.id)
                && task.parent.is_none_or(|parent| around.contains(&parent) && !is_step(parent))
        })
    }

    /// Returns the steps of a task. The task itself comes first.
    pub fn steps(&self, task: MaintenanceTaskId) -> &[&'a MaintenanceTask] {
        self.steps.of(task)
    }

    /// Returns the hours allowed for a task: its own, or else the sum of its steps'.
    pub fn hours(&self, task: MaintenanceTaskId) -> Option<f64> {
        let own = self.project.get(task)?.hours;
        own.or(self.steps(task).iter().filter_map(|step| step.hours).reduce(|sum, hours| sum + hours))
    }

    /// Returns how much of each resource the task and its steps take each time, in the order of the resources' names.
    pub fn needs(&self, task: MaintenanceTaskId) -> Vec<(&'a Resource, f64)> {
        let mut needs = BTreeMap::new();
        for step in self.steps(task) {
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

    /// Returns how much of each resource the visits take. The hours of a crew are also those of each of its members.
    pub fn demand(&self, visits: impl Iterator<Item = &'a MaintenanceVisit>) -> BTreeMap<ResourceId, f64> {
        let mut counts = BTreeMap::<MaintenanceTaskId, f64>::new();
        let mut demand = BTreeMap::new();
        for task in visits.filter_map(|visit| visit.maintenance_task) {
            *counts.entry(task).or_default() += 1.0;
        }
        for (task, count) in counts {
            for (resource, quantity) in self.needs(task) {
                for member in self.crews.of(resource.id) {
                    *demand.entry(*member).or_default() += quantity * count;
                }
            }
        }
        demand
    }
}
