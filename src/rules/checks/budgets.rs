//! Orders stay within the amount and the period of their budget, and of those that it is drawn from.

use crate::costing::Ledger;
use crate::model::{Money, Project};
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::text::long_date;

pub const OVERSPENT: Rule = Rule {
    code: "over-budget",
    title: "Over budget",
    severity: Severity::Warning,
    checks: &[Check::Project(amounts)],
};
pub const PERIOD: Rule = Rule {
    code: "outside-budget-period",
    title: "Orders outside their budget's dates",
    severity: Severity::Warning,
    checks: &[Check::Project(periods)],
};

fn amounts(project: &Project, sink: &mut FindingSink<'_>) {
    if project.budgets.is_empty() {
        return;
    }

    let ledger = Ledger::of(project);
    let currency = &project.settings.currency;
    for (budget, balance) in project.budgets.iter().map(|budget| (budget.id, ledger.balance_of(budget.id))) {
        if balance.balance() < Money::ZERO {
            let name = project.name_of(budget);
            let over = currency.format_with_code(balance.committed - balance.amount);
            sink.raise(format!("The budget {name} is overspent by {over}."), [budget.into()], None);
        }
    }
}

fn periods(project: &Project, sink: &mut FindingSink<'_>) {
    for order in project.orders.iter().filter(|order| order.status().commits()) {
        let Some((day, budget)) = order.issued_on.zip(order.budget) else { continue };
        let missed =
            project.ancestry(budget).into_iter().filter_map(|id| project.get(id)).find_map(|budget| {
                let early = budget.from.filter(|from| day < *from).map(|from| ("opens", from));
                Some((
                    budget.id,
                    early.or(budget.until.filter(|until| day > *until).map(|until| ("closes", until)))?,
                ))
            });
        if let Some((budget, (verb, bound))) = missed {
            let name = project.name_of(budget);
            let day = long_date(day);
            let bound = long_date(bound);
            let message =
                format!("{} is dated {day}, but the budget {name} {verb} on {bound}.", order.number);
            sink.raise(message, [order.id.into(), budget.into()], None);
        }
    }
}
