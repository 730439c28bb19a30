//! The grids of cost schedules and of orders.

use std::rc::Rc;

use egui::Ui;

use super::CostsCache;
use crate::app::actions::action_button;
use crate::app::panels::grid::selection_grid;
use crate::app::state::{Action, DerivedCache, Workspace};
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{CostSchedule, Money, Order, Vocabulary};
use crate::tables::{CellFormat, Value};

/// Lists the cost schedules with their lines. Sums have a column of their own, so that the totals count nothing twice.
fn outline(derived: &DerivedCache) -> GridData {
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    let mut rows = Vec::new();
    let money = |amount: Option<Money>| Value::money(project, amount);
    let indented = |depth: usize, text: &str| Value::from("\u{2003}".repeat(depth * 2) + text);
    for (costs, level) in project.outline::<CostSchedule>() {
        let mut values = vec![Value::Empty; 5];
        values[0] = indented(level, &costs.title);
        values[4] = money(Some(ledger.total(costs.id)));
        rows.push((costs.id.into(), values));
        for (line, depth) in ledger.lines(project, costs.id) {
            let price = ledger.price(line.id);
            let is_sum = ledger.has_parts(line.id);
            let quantity =
                line.quantity.map(|quantity| format!("{quantity} {}", line.unit).trim().to_owned());
            let total = money(if is_sum { None } else { price.total });
            let sum = money(if is_sum { price.total } else { None });
            rows.push((
                line.id.into(),
                vec![
                    indented(level + depth + 1, &line.description),
                    quantity.into(),
                    money(price.unit_cost),
                    total,
                    sum,
                ],
            ));
        }
    }
    let total = format!("Total ({})", project.settings.currency.code());
    let mut data = GridData::new(
        &["Cost schedule and its lines", "Quantity", "Unit cost", &total, "Sum of parts"],
        rows,
    );
    for column in data.columns[1..].iter_mut() {
        column.format = CellFormat::Money;
    }
    data
}

pub fn cost_schedules(workspace: &mut Workspace, ui: &mut Ui, grid: &mut Grid) {
    let derived = workspace.derived.clone();
    if workspace.project().cost_schedules.is_empty() {
        let text = "Keep the cost of the moves as an estimate, or add a list of costs of your own.";
        return widgets::empty_state(ui, "No costs yet", text, |ui| {
            action_button(workspace, ui, Action::AddCostSchedule)
        });
    }
    let cache = derived.panels.get::<CostsCache>();
    selection_grid(workspace, ui, grid, cache.lines.get_or_init(|| Rc::new(outline(&derived))), None);
}

fn order_list(derived: &DerivedCache) -> GridData {
    let project = &derived.projection.project;
    let orders = project.orders_by_date().into_iter();
    let cache = derived.panels.get::<CostsCache>();
    let row = |order: &Order| {
        let is_outdated = cache.differences(project, order) > 0;
        let status =
            format!("{}{}", order.status().label(), if is_outdated { " · moves have changed" } else { "" });
        let budget = order.budget.map(|budget| project.name_of(budget));
        let total = Value::money(project, derived.ledger().order_total(order.id));
        (
            order.id.into(),
            vec![
                (&order.number).into(),
                order.issued_on.into(),
                (&order.description).into(),
                crate::model::Party::names(&order.issued_to, project).join("; ").into(),
                status.into(),
                budget.into(),
                total,
            ],
        )
    };
    let total = format!("Total ({})", project.settings.currency.code());
    let mut data =
        GridData::new(&["Order", "Issued", "Description", "To", "Status", "Budget", &total], orders.map(row));
    data.columns[6].format = CellFormat::Money;
    data
}

pub fn orders(workspace: &mut Workspace, ui: &mut Ui, grid: &mut Grid) {
    let derived = workspace.derived.clone();
    if workspace.project().orders.is_empty() {
        let text =
            "Order a schedule's moves from the movers, or the furniture that it lacks from a supplier.";
        return widgets::empty_state(ui, "No orders yet", text, |ui| {
            action_button(workspace, ui, Action::OrderWork)
        });
    }
    let cache = derived.panels.get::<CostsCache>();
    selection_grid(workspace, ui, grid, cache.orders.get_or_init(|| Rc::new(order_list(&derived))), None);
}
