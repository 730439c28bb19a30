//! What the nesting of maintenance tasks means: which assets each is on, its steps, and what it takes.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{AssetId, Project, Resource, ResourceId, Routine, RoutineId, Visit};
use crate::projection::Groups;
use crate::text::natural_key;

pub struct Routines<'a> {
    project: &'a Project,
    /// Under each task, itself and the subtasks that have no period of their own, in order.
    steps: Groups<RoutineId, &'a Routine>,
    crews: Groups<ResourceId, ResourceId>,
}

impl<'a> Routines<'a> {
    pub fn of(project: &'a Project) -> Self {
        let mut routines = Self { project, steps: Groups::default(), crews: Groups::default() };
        for (routine, _) in project.outline::<Routine>() {
            for whole in project.ancestry(routine.id).into_iter().filter_map(|id| project.get(id)) {
                routines.steps.add(whole.id, routine);
                if whole.period.is_some() {
                    break;
                }
            }
        }
        for resource in project.resources.iter() {
            for crew in project.ancestry(resource.id) {
                routines.crews.add(crew, resource.id);
            }
        }
        routines
    }

    /// Its own, or else those of the nearest task above it that has any.
    pub fn assets(&self, routine: &'a Routine) -> &'a BTreeSet<AssetId> {
        let mut chain = self.project.ancestry(routine.id).into_iter().filter_map(|id| self.project.get(id));
        &chain.find(|each| !each.assets.is_empty()).unwrap_or(routine).assets
    }

    /// The outermost tasks in which nothing has a period, so that nothing of them is ever scheduled.
    pub fn without_period(&self) -> impl Iterator<Item = &'a Routine> {
        let project = self.project;
        let periodic = project.routines.iter().filter(|routine| routine.period.is_some());
        let around: BTreeSet<_> = periodic.flat_map(|routine| project.ancestry(routine.id)).collect();
        let is_step = |parent: RoutineId| {
            project
                .ancestry(parent)
                .into_iter()
                .filter_map(|id| project.get(id))
                .any(|above| above.period.is_some())
        };
        project.routines.iter().filter(move |routine| {
            !around.contains(&routine.id)
                && routine.parent.is_none_or(|parent| around.contains(&parent) && !is_step(parent))
        })
    }

    /// The task itself comes first.
    pub fn steps(&self, routine: RoutineId) -> &[&'a Routine] {
        self.steps.of(routine)
    }

    /// Its own allowance, or else the sum of its steps'.
    pub fn hours(&self, routine: RoutineId) -> Option<f64> {
        let own = self.project.get(routine)?.hours;
        own.or(self.steps(routine).iter().filter_map(|step| step.hours).reduce(|sum, hours| sum + hours))
    }

    /// What one performance takes of each resource, with its steps, in the order of the resources' names.
    pub fn needs(&self, routine: RoutineId) -> Vec<(&'a Resource, f64)> {
        let mut needs = BTreeMap::new();
        for step in self.steps(routine) {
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
    pub fn demand(&self, visits: impl Iterator<Item = &'a Visit>) -> BTreeMap<ResourceId, f64> {
        let mut counts = BTreeMap::<RoutineId, f64>::new();
        let mut demand = BTreeMap::new();
        for routine in visits.filter_map(|visit| visit.routine) {
            *counts.entry(routine).or_default() += 1.0;
        }
        for (routine, count) in counts {
            for (resource, quantity) in self.needs(routine) {
                for member in self.crews.of(resource.id).iter() {
                    *demand.entry(*member).or_default() += quantity * count;
                }
            }
        }
        demand
    }
}
