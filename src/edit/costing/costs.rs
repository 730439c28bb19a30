//! Rates, cost schedules, estimates and budgets.

use jiff::civil::Date;

use crate::costing::{Estimate, Quantities, rate_of};
use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Budget, BudgetId, Charge, CostElement, CostElementId, CostSchedule, CostScheduleId, Money, Order,
    Project, Purpose, Rate, RateId, ScheduleId, Vocabulary,
};
use crate::text::identity_key;

impl Edit {
    /// Sets the rate for a charge, and returns its id, which is `new_id` if the card had none.
    pub fn set_rate(&mut self, charge: Charge, amount: Money, new_id: RateId) -> RateId {
        let id = rate_of(&self.project, charge).map_or(new_id, |rate| rate.id);
        self.put(Rate { id, charge, amount });
        id
    }

    /// Adds a cost schedule. The title is numbered if it is taken.
    pub fn add_cost_schedule(&mut self, title: &str, purpose: Purpose) -> CostScheduleId {
        let id = self.new_id();
        let title = self.free_name::<CostSchedule>(title, None);
        self.put(CostSchedule::new(id, title, purpose));
        id
    }

    /// Returns the cost schedule of `purpose`, adding one if there is none.
    pub fn cost_schedule_of(&mut self, purpose: Purpose) -> CostScheduleId {
        self.costs_of(purpose).unwrap_or_else(|| {
            let name = purpose.object().map(|object| self.project.name_of(object)).unwrap_or_default();
            self.add_cost_schedule(&if purpose.owns() { name } else { format!("Estimate: {name}") }, purpose)
        })
    }

    /// Adds or replaces a cost schedule. A schedule, order or budget has at most one.
    pub fn save_cost_schedule(&mut self, mut costs: CostSchedule) -> Outcome {
        self.check_name(&mut costs)?;
        if let Some(object) = costs.purpose.object()
            && self.changes(&costs, |costs| &costs.purpose)
            && self.costs_of(costs.purpose).is_some()
        {
            return refuse(format!("{} has a cost schedule already.", self.project.name_of(object)));
        }
        self.put_nested(costs)
    }

    /// Returns the cost schedule of a schedule, order or budget.
    fn costs_of(&self, purpose: Purpose) -> Option<CostScheduleId> {
        self.find_by(|costs: &CostSchedule| Some(costs.purpose.object()), purpose.object()).first().copied()
    }

    pub fn rename_cost_schedule(&mut self, id: CostScheduleId, title: &str) -> Outcome {
        self.update([id], |costs| costs.title = title.to_owned())
    }

    /// Returns a new line for the end of `costs`, for the caller to save.
    pub fn new_cost_line(&mut self, costs: CostScheduleId, description: &str) -> CostElement {
        let last = self
            .project
            .cost_elements
            .iter()
            .filter(|line| line.schedule == costs)
            .map(|line| line.position)
            .max();
        let position = last.unwrap_or(0).saturating_add(1).max(CostElement::FIRST_BY_HAND);
        CostElement::new(self.new_id(), costs, position, description.to_owned())
    }

    /// Adds or replaces a cost line.
    pub fn save_cost_line(&mut self, line: CostElement) -> Outcome {
        if let Some(parent) = line.parent.and_then(|id| self.project.get(id))
            && self.changes(&line, |line| &line.parent)
        {
            if line.charge.is_some() || parent.charge.is_some() {
                return refuse(
                    "A line from the rate card has no parts and is a part of none, since it is replaced.",
                );
            }
            if parent.schedule != line.schedule {
                return refuse("A line can only be a part of one in its own cost schedule.");
            }
        }
        self.put_nested(line)
    }

    /// Adds a line for one of something to the end of `costs`, as a part of `parent`.
    pub fn add_cost_line(
        &mut self,
        costs: CostScheduleId,
        parent: Option<CostElementId>,
        description: &str,
        today: Date,
    ) -> Outcome<CostElementId> {
        let line = self.new_cost_line(costs, description);
        let id = line.id;
        self.save_cost_line(CostElement { parent, quantity: Some(1.0), prepared_on: Some(today), ..line })?;
        Ok(id)
    }

    /// Makes `line` a part of `parent`, or of none.
    pub fn nest_cost_line(&mut self, line: CostElementId, parent: Option<CostElementId>) -> Outcome {
        self.set_parent(line, parent)
    }

    /// Replaces the lines of `costs` that came from a rate card.
    pub(super) fn charge(
        &mut self,
        costs: CostScheduleId,
        schedule: ScheduleId,
        quantities: Quantities,
        rate: impl Fn(Charge) -> Option<Money>,
        today: Date,
    ) {
        let before = self.project.clone();
        for (charge, quantity) in Charge::ALL.iter().copied().zip(quantities) {
            let old = before
                .cost_elements
                .iter()
                .find(|line| line.schedule == costs && line.charge == Some(charge));
            let Some(unit_cost) = rate(charge).filter(|_| quantity != 0.0) else {
                if let Some(old) = old {
                    self.delete(&[old.id.into()]);
                }
                continue;
            };
            let id = old.map_or_else(|| self.new_id(), |old| old.id);
            self.put(CostElement {
                unit_cost: Some(unit_cost),
                quantity: Some(quantity),
                charge: Some(charge),
                prepared_on: Some(today),
                objects: [schedule.into()].into(),
                ..CostElement::new(id, costs, charge as u32, charge.label().to_owned())
            });
        }
    }

    /// Prices the schedule by the rate card, and keeps any lines that were added by hand.
    pub fn estimate(&mut self, schedule: ScheduleId, today: Date) -> Outcome<CostScheduleId> {
        if self.project.rates.is_empty() {
            return refuse("The rate card is empty. Enter or import the rates first.");
        }
        let projection = self.projection(Some(schedule));
        let costs = self.cost_schedule_of(Purpose::Estimate(schedule));
        let rate = |charge| rate_of(&projection.project, charge).map(|rate| rate.amount);
        self.charge(costs, schedule, Estimate::of(&projection, None).quantities(), rate, today);
        Ok(costs)
    }

    /// Adds a budget under the first free number of B-1, B-2 and so on.
    pub fn add_budget(&mut self, name: &str, today: Date) -> BudgetId {
        let mut numbers = (1..).map(|count| format!("B-{count}"));
        let number =
            numbers.find(|number| self.project.budget_numbered(number).is_none()).unwrap_or_default();
        let id = self.new_id();
        self.put(Budget { name: name.to_owned(), updated_on: Some(today), ..Budget::new(id, number) });
        id
    }

    pub fn set_budget(&mut self, schedule: crate::model::ScheduleId, budget: BudgetId) {
        self.change([schedule], |schedule| schedule.budget = Some(budget));
    }

    /// Adds or replaces a budget.
    pub fn save_budget(&mut self, mut budget: Budget) -> Outcome {
        self.check_number(&mut budget, "A budget needs a number that no other has.")?;
        if budget.amount < Money::ZERO && self.changes(&budget, |budget| &budget.amount) {
            return refuse("Its amount cannot be negative.");
        }
        let is_new_period =
            self.changes(&budget, |budget| &budget.from) || self.changes(&budget, |budget| &budget.until);
        if is_new_period && budget.from.zip(budget.until).is_some_and(|(from, until)| until < from) {
            return refuse("Its period ends before it begins.");
        }
        self.put_nested(budget)
    }

    pub fn renumber_budget(&mut self, id: BudgetId, number: &str) -> Outcome {
        self.update([id], |budget| budget.number = number.to_owned())
    }
}

impl Project {
    pub fn budget_numbered(&self, number: &str) -> Option<&Budget> {
        let wanted = identity_key(number);
        self.budgets.iter().find(|budget| identity_key(&budget.number) == wanted)
    }

    pub fn order_numbered(&self, number: &str) -> Option<&Order> {
        let wanted = identity_key(number);
        self.orders.iter().find(|order| identity_key(&order.number) == wanted)
    }
}
