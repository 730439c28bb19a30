//! Writes assets, inventories, condition, resources and maintenance.

use std::collections::BTreeSet;

use super::schedules::status;
use super::step::{Ref, date, label, list, optional, required, text};
use super::{IfcWriter, nesting};
use crate::model::{
    Inventory, InventoryKind, MaintenanceTask, Period, Resource, ResourceKind, TimeUnit, Vocabulary,
};
use crate::upkeep::{AssetTree, Conditions};

pub const RESOURCES: [(ResourceKind, &str); 6] = [
    (ResourceKind::Labour, "IFCLABORRESOURCE"),
    (ResourceKind::Crew, "IFCCREWRESOURCE"),
    (ResourceKind::Subcontract, "IFCSUBCONTRACTRESOURCE"),
    (ResourceKind::Equipment, "IFCCONSTRUCTIONEQUIPMENTRESOURCE"),
    (ResourceKind::Material, "IFCCONSTRUCTIONMATERIALRESOURCE"),
    (ResourceKind::Product, "IFCCONSTRUCTIONPRODUCTRESOURCE"),
];

pub const RECURRENCES: [(TimeUnit, &str); 4] = [
    (TimeUnit::Day, "DAILY"),
    (TimeUnit::Week, "WEEKLY"),
    (TimeUnit::Month, "MONTHLY_BY_DAY_OF_MONTH"),
    (TimeUnit::Year, "YEARLY_BY_DAY_OF_MONTH"),
];

impl IfcWriter<'_> {
    pub(super) fn upkeep(&mut self) {
        let tree = AssetTree::of(self.project);
        let declared =
            [self.assets(&tree), self.inventories(&tree), self.resources(), self.maintenance()].concat();
        self.declare("upkeep", &declared);
        let conditions = Conditions::of(self.project);
        for (item, series) in self
            .project
            .elements
            .iter()
            .filter_map(|item| Some((item.id, conditions.of_item(&tree, item.id)?)))
        {
            let finding = format!(
                "{}: {}. {}",
                series.criterion.name,
                series.criterion.format_value(series.latest.value),
                series.latest.notes
            );
            let mut properties = self.text_properties(&[("AssessmentDescription", finding.trim())]);
            properties.push(self.property("AssessmentDate", format!("IFCDATE('{}')", series.latest.date)));
            properties.push(
                self.property("AssessmentCondition", format!("IFCLABEL('{}')", series.remedy().label())),
            );
            self.describe(item, "Pset_Condition", &properties);
        }
    }

    fn assets(&mut self, tree: &AssetTree<'_>) -> Vec<Ref> {
        let project = self.project;
        for asset in project.assets.iter() {
            let values = [
                asset.original_value,
                asset.current_value,
                asset.replacement_cost,
                tree.depreciated_value(asset.id, self.today),
            ];
            let [original, current, replacement, depreciated] =
                values.map(|amount| optional(self.cost_value(amount)));
            let [owner, user, responsible] = [
                self.party(&asset.owner, false),
                self.party(&asset.user, false),
                self.party(&asset.responsible, true),
            ]
            .map(optional);
            let rest = format!(
                "{},$,{},{original},{current},{replacement},{owner},{user},{responsible},{},{depreciated}",
                text(&asset.description),
                label(&asset.number),
                date(asset.incorporated)
            );
            self.record("IFCASSET", asset.id, &asset.name, &rest);
        }
        for asset in project.assets.iter() {
            let parts = tree.parts(asset.id).iter().map(|part| part.id).filter(|part| *part != asset.id);
            self.assign(
                "GROUP",
                asset.id,
                &[self.entities(asset.items.iter().copied()), self.entities(parts)].concat(),
            );
        }
        self.entities(project.assets.iter().map(|asset| asset.id))
    }

    fn inventories(&mut self, tree: &AssetTree<'_>) -> Vec<Ref> {
        let write = |inventory: &Inventory| {
            let (own_label, kind) = match &inventory.kind {
                InventoryKind::UserDefined(own) => (required(own), "USERDEFINED".to_owned()),
                InventoryKind::NotDefined => (label(""), "NOTDEFINED".to_owned()),
                kind => (label(""), format!("{}INVENTORY", kind.word().to_uppercase())),
            };
            let worth = tree.worth(inventory);
            let jurisdiction = optional(self.party(&inventory.jurisdiction, false));
            let people: BTreeSet<_> =
                inventory.responsible.iter().filter_map(|party| self.party(party, true)).collect();
            let responsible = list(people);
            let [current, original] =
                [worth.current, worth.original].map(|amount| optional(self.cost_value(amount)));
            let rest = format!(
                "{},{own_label},.{kind}.,{jurisdiction},{responsible},{},{current},{original}",
                text(&inventory.description),
                date(inventory.updated_on)
            );
            let entity = self.record("IFCINVENTORY", inventory.id, &inventory.name, &rest);
            self.assign("GROUP", inventory.id, &self.entities(inventory.members.iter().copied()));
            entity
        };
        tree.project.inventories.iter().map(write).collect()
    }

    fn resources(&mut self) -> Vec<Ref> {
        let project = self.project;
        for (kind, keyword) in RESOURCES {
            for resource in project.resources.iter().filter(|resource| resource.kind == kind) {
                let rest = format!(
                    "{},$,{},$,$,{},$,.NOTDEFINED.",
                    text(&resource.description),
                    label(&resource.number),
                    list(self.cost_value(resource.rate))
                );
                self.record(keyword, resource.id, &resource.name, &rest);
                self.roles(resource.id, &[("Supplier", resource.supplier.as_ref())]);
            }
        }
        self.decompose("IFCRELNESTS", nesting::<Resource>(project));
        self.entities(
            project.resources.iter().filter(|resource| resource.parent.is_none()).map(|resource| resource.id),
        )
    }

    fn maintenance(&mut self) -> Vec<Ref> {
        let project = self.project;
        let mut declared = Vec::new();
        for task in project.maintenance_tasks.iter() {
            let takes = optional(task.hours.map(|hours| format!("'PT{}M'", (hours * 60.0).round())));
            let recurrence = task.period.and_then(|period| {
                RECURRENCES
                    .into_iter()
                    .find(|(unit, _)| *unit == period.unit)
                    .map(|(_, word)| (word, period.every))
            });
            let pattern = recurrence.map(|(word, every)| {
                self.data.add(format_args!("IFCRECURRENCEPATTERN(.{word}.,$,$,$,$,{every},$,$)"))
            });
            let (keyword, more) = pattern.map_or(("IFCTASKTIME", String::new()), |pattern| {
                ("IFCTASKTIMERECURRING", format!(",{pattern}"))
            });
            let time =
                self.data.add(format_args!("{keyword}($,$,$,.WORKTIME.,{takes}{}{more})", ",$".repeat(15)));
            self.record(
                "IFCTASK",
                task.id,
                &task.name,
                &format!(
                    "$,$,{},{},$,$,.F.,$,{time},.MAINTENANCE.",
                    label(&task.number),
                    text(&task.description)
                ),
            );
            let resources: BTreeSet<_> = task.needs.iter().map(|need| need.resource).collect();
            self.assign(
                "PROCESS",
                task.id,
                &[self.entities(task.assets.iter().copied()), self.entities(resources)].concat(),
            );
        }
        self.decompose("IFCRELNESTS", nesting::<MaintenanceTask>(project));
        for plan in project.maintenance_plans.iter() {
            declared.push(self.record(
                "IFCWORKPLAN",
                plan.id,
                &plan.name,
                &self.work_control("Maintenance", &plan.number, plan.created_on, None),
            ));
            self.roles(plan.id, &[("Author", &plan.authors)]);
            self.assign(
                "CONTROL",
                plan.id,
                &self.entities(
                    project
                        .maintenance_tasks
                        .iter()
                        .filter(|task| task.plan == plan.id && task.parent.is_none())
                        .map(|task| task.id),
                ),
            );
        }
        let mut visits = Vec::new();
        for visit in project.visits_by_date() {
            let progress = visit.progress(project);
            let time = self.task_time(Some(Period::on(visit.day())), progress.done_on());
            visits.push(self.record(
                "IFCTASK",
                visit.id,
                &visit.name,
                &format!(
                    "$,$,$,$,{},{},.F.,{},{time},.MAINTENANCE.",
                    status(progress),
                    label(&visit.method),
                    optional(visit.priority)
                ),
            ));
            self.assign("PROCESS", visit.id, &self.entities([visit.asset]));
        }
        let span = project.visits.iter().map(|visit| Period::on(visit.day())).reduce(Period::union);
        if span.is_some() || !project.maintenance_schedules.is_empty() {
            let schedule = project.maintenance_schedule();
            let rest = self.work_control("Maintenance", &schedule.number, schedule.created_on, span);
            declared.push(self.record("IFCWORKSCHEDULE", schedule.id, &schedule.name, &rest));
            self.assign("CONTROL", schedule.id, &visits);
            self.roles(schedule.id, &[("Author", &schedule.authors)]);
        }
        declared
    }
}
