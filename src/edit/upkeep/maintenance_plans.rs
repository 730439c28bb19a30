//! Maintenance plans, their tasks, and the resources that those take.

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    AssetId, Interval, MaintenancePlan, MaintenancePlanId, MaintenanceTask, MaintenanceTaskId, Resource,
    ResourceKind, TimeUnit,
};

impl Edit {
    /// Adds or replaces a maintenance plan.
    pub fn save_maintenance_plan(&mut self, mut plan: MaintenancePlan) -> Outcome {
        self.check_name(&mut plan)?;
        self.put_linked(plan)
    }

    /// Adds a plan. The name is numbered if it is taken.
    pub fn add_maintenance_plan(&mut self, name: &str, today: Option<Date>) -> MaintenancePlanId {
        let id = self.new_id();
        let name = self.free_name::<MaintenancePlan>(name, None);
        let number = format!("MP-{}", self.project.maintenance_plans.len() + 1);
        self.put(MaintenancePlan { number, created_on: today, ..MaintenancePlan::new(id, name) });
        id
    }

    pub fn rename_maintenance_plan(&mut self, id: MaintenancePlanId, name: &str) -> Outcome {
        self.update([id], |plan| plan.name = name.to_owned())
    }

    /// Returns the first plan by name, adding one if there is none.
    pub fn usual_maintenance_plan(&mut self, today: Option<Date>) -> MaintenancePlanId {
        let first = self.project.by_name::<MaintenancePlan>().first().map(|plan| plan.id);
        first.unwrap_or_else(|| self.add_maintenance_plan("Maintenance plan", today))
    }

    /// Adds or replaces a task of a maintenance plan. The schedule follows when it is next made.
    pub fn save_maintenance_task(&mut self, mut task: MaintenanceTask) -> Outcome {
        self.check_number(&mut task, "A task needs a number that no other in its plan has.")?;
        self.put_nested(task)
    }

    /// Adds a task that is numbered after its parent: 2.1 under 2.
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
        let taken: FxHashSet<_> =
            self.project.maintenance_tasks.iter().map(|task| task.number.clone()).collect();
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
}
