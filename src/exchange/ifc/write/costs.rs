//! Writes cost schedules, budgets and orders.

use super::step::{Ref, label, list, morning, real, text};
use super::{IfcWriter, nesting};
use crate::costing::Ledger;
use crate::model::{
    Budget, CostElement, CostSchedule, CostUse, Money, Object, Order, Purpose, Terms, Upkeep, Vocabulary,
};

impl IfcWriter<'_> {
    pub(super) fn cost_value(&mut self, amount: Option<Money>) -> Option<Ref> {
        amount.map(|amount| {
            self.data.add(format_args!(
                "IFCCOSTVALUE($,$,IFCMONETARYMEASURE({}),$,$,$,$,$,$,$)",
                real(amount.to_f64())
            ))
        })
    }

    pub(super) fn costs(&mut self) {
        let project = self.project;
        let ledger = Ledger::of(self.project);
        let mut declared = Vec::new();
        for costs in project.cost_schedules.iter() {
            let kind = match costs.purpose {
                Purpose::Estimate(_) => "ESTIMATE",
                Purpose::Order(_) => "PRICEDBILLOFQUANTITIES",
                Purpose::Budget(_) | Purpose::Own => "COSTPLAN",
            };
            declared.push(self.record(
                "IFCCOSTSCHEDULE",
                costs.id,
                &costs.title,
                &format!("$,$,$,.{kind}.,$,{},$", morning(costs.submitted_on)),
            ));
            self.roles(
                costs.id,
                &[
                    ("Prepared by", costs.prepared_by.as_ref()),
                    ("Submitted by", costs.submitted_by.as_ref()),
                    ("Approved by", &costs.approved_by),
                ],
            );
            let lines: Vec<_> = ledger.lines(project, costs.id).collect();
            for (line, _) in &lines {
                self.cost_item(line, &ledger);
            }
            self.assign(
                "CONTROL",
                costs.id,
                &self.entities(lines.iter().filter(|(_, depth)| *depth == 0).map(|(line, _)| line.id)),
            );
        }
        for budget in project.budgets.iter() {
            declared.push(self.record(
                "IFCCOSTSCHEDULE",
                budget.id,
                &budget.name,
                &format!(
                    "{},$,{},.BUDGET.,$,$,{}",
                    text(&budget.description),
                    label(&budget.number),
                    morning(budget.updated_on)
                ),
            ));
            let amount = list(self.cost_value(Some(budget.amount)));
            let item =
                self.derived("IFCCOSTITEM", budget.id.global(), "Amount", &format!("$,$,$,$,{amount},$"));
            self.assign("CONTROL", budget.id, &[item]);
        }
        self.decompose(
            "IFCRELNESTS",
            [nesting::<CostElement>(project), nesting::<CostSchedule>(project), nesting::<Budget>(project)]
                .concat(),
        );
        declared.extend(project.orders.iter().map(|order| self.order(order, &ledger)));
        self.declare("costs", &declared);
    }

    /// Writes a cost line. In IFC an item comes to its values times its quantities, so a total that was not multiplied
    /// has no quantity.
    fn cost_item(&mut self, line: &CostElement, ledger: &Ledger) {
        let price = ledger.price(line.id);
        let multiplied = line.quantity.filter(|quantity| {
            *quantity > 0.0 && line.cost_use == CostUse::ElementSetExtensionCalc && !ledger.has_parts(line.id)
        });
        let quantity = multiplied.map(|quantity| {
            self.data.add(format_args!(
                "IFCQUANTITYCOUNT({},$,$,{},$)",
                label(if line.unit.is_empty() { "Quantity" } else { &line.unit }),
                real(quantity)
            ))
        });
        let value = if ledger.has_parts(line.id) {
            Some(self.data.add("IFCCOSTVALUE($,$,$,$,$,$,'*',$,$,$)"))
        } else {
            self.cost_value(if quantity.is_some() { price.unit_cost } else { price.total })
        };
        self.record(
            "IFCCOSTITEM",
            line.id,
            &line.description,
            &format!("{},$,$,$,{},{}", text(&line.context), list(value), list(quantity)),
        );
        self.assign("CONTROL", line.id, &self.entities(line.objects.iter().copied()));
    }

    fn order(&mut self, order: &Order, ledger: &Ledger) -> Ref {
        let (kind, details, set, texts) = match &order.terms {
            Terms::Work(work) if work.plan.is_some() => (
                "MOVEORDER",
                &work.long_description,
                "Pset_ProjectOrderMoveOrder",
                vec![("SpecialInstructions", &*work.long_description)],
            ),
            Terms::Work(work) => {
                let texts = vec![
                    ("ProductDescription", &*work.product),
                    ("WorkTypeRequested", &work.work_type),
                    ("ContractualType", &work.contract_type),
                    ("IfNotAccomplished", &work.if_not_done),
                ];
                let (kind, set) = if work.upkeep.is_some() {
                    ("MAINTENANCEWORKORDER", "Pset_ProjectOrderMaintenanceWorkOrder")
                } else {
                    ("WORKORDER", "Pset_ProjectOrderWorkOrder")
                };
                (kind, &work.long_description, set, texts)
            }
            Terms::Purchase(purchase) => (
                "PURCHASEORDER",
                &order.remark,
                "Pset_ProjectOrderPurchaseOrder",
                vec![("ShipMethod", &*purchase.ship_method)],
            ),
            Terms::Change(change) => (
                "CHANGEORDER",
                &change.description,
                "Pset_ProjectOrderChangeOrder",
                vec![("ReasonForChange", &*change.reason)],
            ),
        };
        let entity = self.record(
            "IFCPROJECTORDER",
            order.id,
            &order.description,
            &format!(
                "$,$,{},.{kind}.,{},{}",
                label(&order.number),
                label(order.status().word()),
                text(details)
            ),
        );
        let properties = self.text_properties(&texts);
        self.describe(order.id, set, &properties);
        self.roles(
            order.id,
            &[
                ("Company", order.company.as_ref()),
                ("Issued by", order.issued_by.as_ref()),
                ("Issued to", &order.issued_to),
                ("Contact", &order.contacts),
            ],
        );
        let governed = [
            ledger.costs_of(Purpose::Order(order.id)).map(Object::from),
            order.plan().map(|plan| plan.schedule.into()),
            order.upkeep().and_then(Upkeep::target).map(Object::from),
            order.upkeep().and_then(|_| self.project.visit_of(order.id)).map(|visit| visit.id.into()),
        ];
        self.assign("CONTROL", order.id, &self.entities(governed.into_iter().flatten()));
        entity
    }
}
