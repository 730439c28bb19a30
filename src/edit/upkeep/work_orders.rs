//! Work orders from the schedule, from a condition and from a fault, and orders for replacements.

use jiff::civil::Date;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Assessed, AssessmentId, Cause, CostElement, Element, MaintenanceTask, MaintenanceVisit,
    MaintenanceVisitId, Member, Object, Order, OrderId, OrderKind, OrderStatus, Progress, Purpose, Remedy,
    ResourceKind, Terms, Upkeep, Vocabulary, WorkTerms,
};
use crate::text::{long_date, tidy};
use crate::upkeep::{AssetTree, MaintenanceTasks};

/// Returns the task's description and its steps, as the crew reads them.
fn instructions(tasks: &MaintenanceTasks<'_>, task: &MaintenanceTask, method: &str) -> String {
    let step = |step: &&MaintenanceTask| match step.description.as_str() {
        text if step.id == task.id => text.to_owned(),
        text if text.is_empty() || text == step.name => format!("{}  {}", step.number, step.name),
        text => format!("{}  {}: {text}", step.number, step.name),
    };
    let facts = [
        task.period.map(|period| format!("Task {}. {}.", task.number, period.words())),
        tasks.hours(task.id).map(|hours| format!("Time allowed: {} h.", crate::geometry::snap(hours))),
        (!method.is_empty()).then(|| format!("Method: {method}")),
    ];
    let lines = tasks.steps(task.id).iter().map(step).chain(facts.into_iter().flatten());
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

impl Edit {
    /// Returns the tasks of the maintenance schedule that are on `order`.
    pub(in crate::edit) fn visits_on(&self, order: OrderId) -> Vec<MaintenanceVisitId> {
        self.find_by(|visit: &MaintenanceVisit| visit.order, order)
    }

    /// Adds a work order for maintenance that is to start on `day`.
    fn order_upkeep(
        &mut self,
        description: &str,
        upkeep: Upkeep,
        day: Date,
        details: String,
        today: Date,
    ) -> OrderId {
        let order = self.add_order(OrderKind::Work, description, today);
        // Maintenance is not paid from the budget of the moves just because that was used last.
        let earlier =
            self.project.orders.iter().filter(|other| other.upkeep().is_some() && other.budget.is_some());
        let budget = earlier.max_by_key(|other| other.issued_on).and_then(|other| other.budget);
        let work = WorkTerms {
            product: upkeep.target().map(|target| self.project.name_of(target)).unwrap_or_default(),
            work_type: if upkeep.cause == Cause::Fault { "Repair" } else { "Maintenance" }.to_owned(),
            long_description: details,
            start: Some(day),
            upkeep: Some(upkeep),
            ..WorkTerms::default()
        };
        let id = order.id;
        self.put(Order { budget, terms: Terms::Work(work.into()), ..order });
        id
    }

    /// Adds a work order for each visit that is still to do and has none, with a cost line for each resource.
    pub fn order_visits(&mut self, visits: &[MaintenanceVisitId], today: Date) -> Outcome<Vec<OrderId>> {
        let project = self.project.clone();
        let mut orders = Vec::new();
        let tasks = MaintenanceTasks::of(&project);
        let is_open = |visit: &&MaintenanceVisit| {
            visit.progress == Progress::Planned && visit.active_order(&project).is_none()
        };
        for visit in visits.iter().filter_map(|id| project.get(*id)).filter(is_open) {
            let task = visit.maintenance_task.and_then(|id| project.get(id));
            let mut details = task.map(|task| instructions(&tasks, task, &visit.method)).unwrap_or_default();
            details.extend(visit.priority.map(|priority| format!("\nPriority: {priority}.")));
            let upkeep = Upkeep { asset: Some(visit.asset), ..Upkeep::new(Cause::Schedule) };
            let order = self.order_upkeep(&visit.name, upkeep, visit.day(), details, today);
            let costs = self.cost_schedule_of(Purpose::Order(order));
            for (resource, quantity) in task.into_iter().flat_map(|task| tasks.needs(task.id)) {
                let line = self.new_cost_line(costs, &resource.name);
                self.put(CostElement {
                    context: resource.kind.label().to_owned(),
                    quantity: Some(crate::geometry::snap(quantity)),
                    unit: resource.unit().to_owned(),
                    unit_cost: resource.rate,
                    objects: [resource.id.into()].into(),
                    ..line
                });
                if resource.kind == ResourceKind::Subcontract && !resource.supplier.is_nobody() {
                    self.change([order], |order| order.issued_to.push(resource.supplier.clone()));
                }
            }
            self.change([visit.id], |visit| visit.order = Some(order));
            orders.push(order);
        }
        if orders.is_empty() {
            refuse("These tasks are over, or on a work order already.")
        } else {
            Ok(orders)
        }
    }

    /// Adds a work order or a purchase order, whichever the assessment calls for.
    pub fn order_remedy(&mut self, id: AssessmentId, today: Date) -> Outcome<OrderId> {
        let project = self.project.clone();
        let Some((assessment, criterion)) =
            project.get(id).and_then(|assessment| Some((assessment, project.get(assessment.criterion)?)))
        else {
            return refuse("That assessment is gone.");
        };
        let name = project.name_of(assessment.subject);
        let item = Object::from(assessment.subject).id::<Element>();
        let finding = format!(
            "{} was {} on {}. {}",
            criterion.name,
            criterion.format_value(assessment.value),
            long_date(assessment.date),
            assessment.notes
        )
        .trim()
        .to_owned();
        let order = match criterion.remedy(assessment.value) {
            Remedy::None => return refuse(format!("{name} has crossed no threshold.")),
            Remedy::Maintain => {
                let upkeep = Upkeep {
                    asset: self.asset_for(assessment.subject),
                    item,
                    ..Upkeep::new(Cause::Condition)
                };
                self.order_upkeep(&format!("{}: {name}", criterion.name), upkeep, today, finding, today)
            }
            Remedy::Replace => {
                let order = self.add_order(OrderKind::Purchase, &format!("Replace {name}"), today).id;
                self.change([order], |order| order.remark.clone_from(&finding));
                self.list_replacement(order, assessment.subject);
                order
            }
        };
        self.change([id], |assessment| assessment.order = Some(order));
        Ok(order)
    }

    /// Adds the cost line for replacing `subject`. If that is one item, the line names its model, so that receiving it
    /// brings a new one.
    fn list_replacement(&mut self, order: OrderId, subject: Assessed) {
        let project = self.project.clone();
        let tree = AssetTree::of(&project);
        let object = Object::from(subject);
        let items = Member::of(object).map(|member| tree.elements_of(member)).unwrap_or_default();
        let only = items.first().filter(|_| items.len() == 1);
        let asset = object.id().or_else(|| {
            tree.assets_of(only?.id)
                .iter()
                .map(|asset| asset.id)
                .find(|asset| tree.items(*asset).count() == 1)
        });
        let model = only.and_then(|item| project.get(item.model?));
        let cost =
            asset.and_then(|asset| tree.value(asset, |asset| asset.replacement_cost.or(asset.current_value)));
        let costs = self.cost_schedule_of(Purpose::Order(order));
        let line =
            self.new_cost_line(costs, &model.map_or(project.name_of(subject), |model| model.name.clone()));
        let objects = asset.map(Object::from).into_iter().chain(model.map(|model| model.id.into())).collect();
        self.put(CostElement {
            quantity: Some(1.0),
            unit_cost: cost.or(model.and_then(|model| model.price)),
            objects,
            ..line
        });
    }

    /// Adds a work order to repair an asset, an item or a room.
    pub fn report_fault(
        &mut self,
        target: Member,
        what: &str,
        reported_by: &str,
        today: Date,
    ) -> Outcome<OrderId> {
        let what = tidy(what);
        let object = Object::from(target);
        if what.is_empty() {
            return refuse("Say what is wrong.");
        }
        let asset = Assessed::of(object).and_then(|subject| self.asset_for(subject));
        let upkeep = Upkeep {
            asset,
            item: object.id(),
            space: object.id(),
            reported_by: tidy(reported_by).as_str().into(),
            ..Upkeep::new(Cause::Fault)
        };
        Ok(self.order_upkeep(&what, upkeep, today, String::new(), today))
    }

    /// Gives an order for maintenance the actual dates that go with its status.
    pub(in crate::edit) fn follow_upkeep_status(&mut self, id: OrderId, date: Option<Date>) -> Outcome {
        self.change([id], |order| {
            let status = order.status().clone();
            let Some(work) = order.work_mut().filter(|work| work.upkeep.is_some()) else { return };
            work.actual_finish = work.actual_finish.or(date).filter(|_| status == OrderStatus::WorkDone);
            if matches!(status, OrderStatus::WorkStarted | OrderStatus::WorkDone) {
                work.actual_start = work.actual_start.or(date);
            }
            if let Some(upkeep) = work.upkeep.as_mut().filter(|_| status != OrderStatus::WorkDone) {
                upkeep.checked_on = None;
            }
        });
        self.count_anew(&self.visits_on(id))
    }
}
