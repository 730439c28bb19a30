//! Every figure that follows from the cost lines. Only a line with no parts is ever added to a total.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    BudgetId, CostElement, CostElementId, CostScheduleId, CostUse, Currency, Money, OrderId, Project, Purpose,
};

/// The unit cost and total of a cost line, whether stated or calculated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Price {
    pub unit_cost: Option<Money>,
    pub total: Option<Money>,
}

impl Price {
    fn of(line: &CostElement, currency: &Currency) -> Self {
        let stated = line.total.map(|total| currency.round(total));
        let product = line
            .unit_cost
            .zip(line.quantity)
            .map(|(unit_cost, quantity)| currency.product(unit_cost, quantity));
        let (unit_cost, total) = match line.cost_use {
            CostUse::ExtensionOnly => (None, stated),
            CostUse::ElementOnly => (line.unit_cost, None),
            CostUse::ElementSetExtensionCalc => (line.unit_cost, product),
            CostUse::ExtensionSetElementCalc => {
                (stated.zip(line.quantity).and_then(|(total, quantity)| total.per(quantity)), stated)
            }
            CostUse::NotDefined | CostUse::UserDefined(_) => (line.unit_cost, stated.or(product)),
        };
        Self { unit_cost, total }
    }
}

/// The figures of a budget, together with the budgets that are drawn from it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BudgetBalance {
    pub amount: Money,
    pub committed: Money,
    /// The part of what is committed that has been done or delivered.
    pub actual: Money,
}

impl BudgetBalance {
    pub fn balance(self) -> Money {
        self.amount - self.committed
    }
}

/// The prices, totals and balances of a project, worked out once.
#[derive(Default)]
pub struct Ledger {
    prices: FxHashMap<CostElementId, Price>,
    /// The lines that have parts.
    wholes: FxHashSet<CostElementId>,
    totals: FxHashMap<CostScheduleId, Money>,
    outlines: FxHashMap<CostScheduleId, Vec<(CostElementId, usize)>>,
    purposes: FxHashMap<Purpose, CostScheduleId>,
    balances: FxHashMap<BudgetId, BudgetBalance>,
}

impl Ledger {
    pub fn of(project: &Project) -> Self {
        let mut ledger = Self {
            wholes: project.cost_elements.iter().filter_map(|line| line.parent).collect(),
            purposes: project.cost_schedules.iter().map(|costs| (costs.purpose, costs.id)).collect(),
            ..Self::default()
        };
        ledger.add_lines(project);
        ledger.add_orders(project);
        ledger
    }

    fn add_lines(&mut self, project: &Project) {
        let mut lines: Vec<_> =
            project.cost_elements.iter().map(|line| (line, project.ancestry(line.id))).collect();
        lines.sort_by_cached_key(|(_, chain)| {
            chain.iter().rev().map(|id| (project.get(*id).map(|line| line.position), *id)).collect::<Vec<_>>()
        });
        for (line, chain) in lines {
            self.outlines.entry(line.schedule).or_default().push((line.id, chain.len() - 1));
            if self.has_parts(line.id) {
                continue;
            }
            let price = Price::of(line, &project.settings.currency);
            self.prices.insert(line.id, price);
            let Some(total) = price.total else { continue };
            for whole in &chain[1..] {
                *self.prices.entry(*whole).or_default().total.get_or_insert_default() += total;
            }
            for whole in project.ancestry(line.schedule) {
                *self.totals.entry(whole).or_default() += total;
            }
        }
    }

    fn add_orders(&mut self, project: &Project) {
        for budget in project.budgets.iter() {
            self.balances.entry(budget.id).or_default().amount =
                project.settings.currency.round(budget.amount);
        }
        for order in project.orders.iter().filter(|order| order.status().commits()) {
            let total = self.order_total(order.id);
            for budget in order.budget.into_iter().flat_map(|budget| project.ancestry(budget)) {
                let balance = self.balances.entry(budget).or_default();
                balance.committed += total;
                balance.actual += if order.status().is_fulfilled() { total } else { Money::ZERO };
            }
        }
    }

    pub fn price(&self, line: CostElementId) -> Price {
        self.prices.get(&line).copied().unwrap_or_default()
    }

    pub fn has_parts(&self, line: CostElementId) -> bool {
        self.wholes.contains(&line)
    }

    /// Returns the total of a cost schedule, with the cost schedules within it.
    pub fn total(&self, costs: CostScheduleId) -> Money {
        self.totals.get(&costs).copied().unwrap_or_default()
    }

    /// Returns the total of the cost schedule's lines that came from the rate card.
    pub fn generated(&self, project: &Project, costs: CostScheduleId) -> Money {
        self.lines(project, costs).filter_map(|(line, _)| line.charge.and(self.price(line.id).total)).sum()
    }

    /// Returns the cost schedule of an estimate, order or budget.
    pub fn costs_of(&self, purpose: Purpose) -> Option<CostScheduleId> {
        self.purposes.get(&purpose).copied()
    }

    pub fn order_total(&self, order: OrderId) -> Money {
        self.costs_of(Purpose::Order(order)).map(|costs| self.total(costs)).unwrap_or_default()
    }

    pub fn balance_of(&self, budget: BudgetId) -> BudgetBalance {
        self.balances.get(&budget).copied().unwrap_or_default()
    }

    /// Returns a cost schedule's lines, each with its depth and before its parts.
    pub fn lines<'a>(
        &'a self,
        project: &'a Project,
        costs: CostScheduleId,
    ) -> impl Iterator<Item = (&'a CostElement, usize)> {
        self.outlines
            .get(&costs)
            .into_iter()
            .flatten()
            .filter_map(|(id, depth)| Some((project.get(*id)?, *depth)))
    }
}
