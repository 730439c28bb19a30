//! What the moves cost: a rate card, budgets, an estimate, and an order of each kind.

use jiff::ToSpan;
use jiff::civil::Date;

use super::{Builder, missing};
use crate::edit::Outcome;
use crate::model::{
    BudgetId, Charge, CostElement, CostUse, Money, MovePayload, OrderId, OrderKind, OrderStatus, Purpose,
    ScheduleId, Terms, Vocabulary, WorkPlan,
};
use crate::paperwork::commission;

impl Builder {
    fn schedule(&self, name: &str) -> Outcome<ScheduleId> {
        let found = self.edit.project().schedules.iter().find(|schedule| schedule.name == name);
        found.map(|schedule| schedule.id).ok_or_else(|| missing(name))
    }

    /// Fills in who issues an order, to whom, and from which budget.
    fn address(&mut self, order: OrderId, to: &str, budget: BudgetId) -> Outcome {
        self.edit.update([order], |order| {
            order.company = "Example Ltd".into();
            order.issued_by = "Facilities team".into();
            order.issued_to = vec![to.into()];
            order.address = "Harbour House\n1 Example Quay\nSampleton".to_owned();
            order.supplier_address = format!("{to}\n2 Example Road\nSampleton");
            order.tax_percent = Some(20.0);
            order.budget = Some(budget);
        })
    }

    pub(super) fn count_the_cost(&mut self, restack: ScheduleId, today: Date) -> Outcome {
        for (charge, amount) in Charge::ALL.iter().zip([45.0, 12.5, 4.75, 20.0, 85.0]) {
            let id = self.edit.new_id();
            self.edit.set_rate(*charge, Money::of(amount), id);
        }
        let mut add_budget = |name: &str, amount: f64| -> Outcome<BudgetId> {
            let id = self.edit.add_budget(name, today);
            self.edit.update([id], |budget| {
                budget.amount = Money::of(amount);
                budget.source = "Facilities".to_owned();
                budget.from = Some(today.saturating_sub(2.months()).first_of_month());
                budget.until = Some(today.saturating_add(9.months()).last_of_month());
            })?;
            Ok(id)
        };
        let whole = add_budget("Workplace", 12_000.0)?;
        let moves = add_budget("Moves", 4_500.0)?;
        let furniture = add_budget("Furniture", 3_000.0)?;
        self.edit.update([moves, furniture], |budget| budget.parent = Some(whole))?;

        let estimate = self.edit.estimate(restack, today)?;
        self.edit.update([estimate], |costs| costs.prepared_by = "Facilities team".into())?;
        let extras = self.edit.new_cost_line(estimate, "Around the moves");
        self.save(extras.clone())?;
        let patching = self.edit.new_cost_line(estimate, "Patching the network");
        self.save(CostElement {
            parent: Some(extras.id),
            unit_cost: Some(Money::of(68.0)),
            quantity: Some(6.5),
            unit: "h".to_owned(),
            ..patching
        })?;
        let cleaning = self.edit.new_cost_line(estimate, "Cleaning the freed desks");
        self.save(CostElement {
            parent: Some(extras.id),
            cost_use: CostUse::ExtensionOnly,
            total: Some(Money::of(180.0)),
            ..cleaning
        })?;

        let small = self.schedule("Sales tidy-up")?;
        let work = commission::order_work(
            &mut self.edit,
            WorkPlan { schedule: small, wave: None },
            today.saturating_sub(2.weeks()),
        )?;
        self.address(work, "Example Removals", moves)?;
        self.need_more_crates(small, work, today)?;
        self.edit.estimate(small, today)?;
        self.hire_crates(moves, today)?;
        self.buy_desks(furniture, today)
    }

    /// Gives someone more crates than were ordered, and raises a change order for them.
    fn need_more_crates(&mut self, schedule: ScheduleId, work: OrderId, today: Date) -> Outcome {
        let projection = self.edit.projection(Some(schedule));
        let first = projection.own_moves().find(|(_, move_)| move_.subject().person().is_some());
        self.edit.update(first.map(|(_, move_)| move_.id), |move_| {
            if let MovePayload::Person { crates, .. } = &mut move_.payload {
                *crates = Some(6);
            }
        })?;
        let Some(work) = projection.project.get(work) else { return Ok(()) };
        let change = commission::order_change(&mut self.edit, work, today)?;
        self.edit.update([change], |order| {
            if let Terms::Change(change) = &mut order.terms {
                change.reason = "The contract files go along.".to_owned();
            }
        })?;
        self.edit.set_order_status(change, OrderStatus::Requested, Some(today)).map(drop)
    }

    fn hire_crates(&mut self, budget: BudgetId, today: Date) -> Outcome {
        let order =
            self.edit.add_order(OrderKind::Purchase, "Crates and labels", today.saturating_sub(2.weeks())).id;
        self.address(order, "Example Removals", budget)?;
        let costs = self.edit.cost_schedule_of(Purpose::Order(order));
        let line = self.edit.new_cost_line(costs, "Crates, with their labels");
        self.save(CostElement {
            cost_use: CostUse::ExtensionSetElementCalc,
            quantity: Some(60.0),
            total: Some(Money::of(540.0)),
            ..line
        })?;
        self.edit
            .set_order_status(order, OrderStatus::ItemsReceived, Some(today.saturating_sub(9.days())))
            .map(drop)
    }

    fn buy_desks(&mut self, budget: BudgetId, today: Date) -> Outcome {
        for (name, price) in [("Worksurface", 310.0), ("Task chair", 245.0)] {
            self.describe_model(name, |model| model.price = Some(Money::of(price)))?;
        }
        let (_, order) =
            self.edit.order_furniture(self.schedule("Spring restack, design upstairs")?, today)?;
        if let Some(order) = order {
            self.address(order, "Example Furniture", budget)?;
        }
        Ok(())
    }
}
