//! What a schedule would cost, against what its budget has left for it.

use super::{Estimate, Ledger};
use crate::model::{BudgetId, ChangeTerms, Money, Order, OrderId, OrderKind, Project, Purpose, ScheduleId};
use crate::projection::Projection;

pub struct Funding {
    /// The moves at today's rates, with the lines that were added to the estimate by hand.
    pub cost: Money,
    /// The budget, or the one above it that has the least left, and what that has for this schedule.
    pub budget: Option<(BudgetId, Money)>,
}

impl Project {
    /// Returns the budget of the last order of a kind, or else the only budget.
    pub fn usual_budget(&self, kind: OrderKind) -> Option<BudgetId> {
        let earlier = self
            .orders
            .iter()
            .filter(|last| last.kind() == kind && last.budget.is_some() && last.upkeep().is_none());
        let last = earlier.max_by_key(|last| (last.issued_on, &last.number));
        let only = self.budgets.iter().next().filter(|_| self.budgets.len() == 1);
        last.and_then(|last| last.budget).or(only.map(|budget| budget.id))
    }

    /// Returns the budget that pays for a schedule's moves.
    pub fn budget_of(&self, schedule: ScheduleId) -> Option<BudgetId> {
        let chosen = self.ancestry(schedule).into_iter().find_map(|id| self.get(id)?.budget);
        let ordered = || self.work_orders_of(schedule).find_map(|order| order.budget);
        chosen.or_else(ordered).or_else(|| self.usual_budget(OrderKind::Work))
    }

    /// Returns the change orders of a work order that are not cancelled, oldest first.
    pub fn changes_of(&self, work: OrderId) -> Vec<(&Order, &ChangeTerms)> {
        let changes = self.orders.iter().filter_map(|order| Some((order, order.change()?)));
        let mut changes: Vec<_> =
            changes.filter(|(order, change)| change.work == Some(work) && !order.is_cancelled()).collect();
        changes.sort_by_key(|(_, change)| change.position);
        changes
    }

    fn work_orders_of(&self, schedule: ScheduleId) -> impl Iterator<Item = &Order> {
        self.orders
            .iter()
            .filter(move |order| order.plan().is_some_and(|plan| self.is_within(plan.schedule, schedule)))
    }
}

impl Funding {
    /// Returns `None` without a schedule in view.
    pub fn of(projection: &Projection) -> Option<Self> {
        let (project, schedule) = (&projection.project, projection.schedule?);
        let ledger = Ledger::of(project);
        let by_hand = ledger
            .costs_of(Purpose::Estimate(schedule))
            .map(|costs| ledger.total(costs) - ledger.generated(project, costs));
        let with_changes = |order: &'_ Order| {
            project.changes_of(order.id).into_iter().map(|(change, _)| change.id).chain([order.id])
        };
        let own: Vec<&Order> = project
            .work_orders_of(schedule)
            .flat_map(with_changes)
            .filter_map(|id| project.get(id))
            .collect();
        // What the schedule's own orders have committed is part of its cost, and must not count twice.
        let left_in = |budget: BudgetId| {
            let draws_on = |order: &&&Order| {
                order.status().commits()
                    && order.budget.is_some_and(|id| project.ancestry(id).contains(&budget))
            };
            (
                budget,
                ledger.balance_of(budget).balance()
                    + own.iter().filter(draws_on).map(|order| ledger.order_total(order.id)).sum(),
            )
        };
        let budgets = project.budget_of(schedule).into_iter().flat_map(|budget| project.ancestry(budget));
        Some(Self {
            cost: Estimate::of(projection, None).total() + by_hand.unwrap_or_default(),
            budget: budgets.map(left_in).min_by_key(|(_, left)| *left),
        })
    }

    /// Returns a sentence about the overrun, if there is one.
    pub fn overrun(&self, project: &Project) -> Option<String> {
        let (budget, left) = self.budget.filter(|(_, left)| self.cost > *left && self.cost > Money::ZERO)?;
        let [cost, over, left] = [self.cost, self.cost - left, left]
            .map(|amount| project.settings.currency.format_with_code(amount));
        Some(format!(
            "The estimate of {cost} overruns the budget {} by {over}; that has {left} left.",
            project.name_of(budget)
        ))
    }

    /// Returns a few words such as "EUR 200.00 over".
    pub fn against_budget(&self, project: &Project) -> String {
        let words = |amount: Money| project.settings.currency.format_with_code(amount);
        match self.budget {
            None => "No budget".to_owned(),
            Some((_, left)) if self.cost > left => format!("{} over", words(self.cost - left)),
            Some((_, left)) => format!("{} to spare", words(left - self.cost)),
        }
    }
}
