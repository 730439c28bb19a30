//! A bar for each budget: what is actual, committed and left.

use egui::{Align2, Color32, Painter, Rect, ScrollArea, Sense, Stroke, Ui, vec2};

use crate::app::actions::action_button;
use crate::app::state::{Action, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::costing::BudgetBalance;
use crate::model::{Budget, Money};
use crate::text::listed;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let palette = theme::palette(ui.ctx());
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    if project.budgets.is_empty() {
        let text = "A budget shows what its orders have committed, and what is left.";
        return widgets::empty_state(ui, "No budgets yet", text, |ui| {
            action_button(workspace, ui, Action::AddBudget)
        });
    }
    let balances = project.budgets.iter().map(|budget| ledger.balance_of(budget.id));
    let largest = balances.map(|balance| balance.amount.max(balance.committed).to_f64()).fold(1e-9, f64::max);
    let fills = [palette.divider, palette.accent.lerp_to_gamma(palette.panel, 0.55), palette.accent];
    let currency = &project.settings.currency;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let unbudgeted: Vec<_> = project
            .orders
            .iter()
            .filter(|order| order.budget.is_none() && order.status().commits())
            .collect();
        if !unbudgeted.is_empty() {
            let total = unbudgeted.iter().map(|order| ledger.order_total(order.id)).sum();
            let numbers = listed(unbudgeted.iter().map(|order| &order.number));
            widgets::section(ui, "", |ui| {
                widgets::callout(
                    ui,
                    false,
                    &format!("{} is in no budget: {numbers}.", currency.format_with_code(total)),
                    |_| (),
                )
            });
        }

        for (budget, depth) in project.outline::<Budget>() {
            let balance = ledger.balance_of(budget.id);
            let name = project.name_of(budget.id);
            let (balance_text, balance_colour) = match balance.balance() {
                left if left >= Money::ZERO => {
                    (format!("{} left", currency.format_with_code(left)), palette.text)
                }
                over => (format!("{} over", currency.format_with_code(Money::ZERO - over)), palette.error),
            };
            let response = widgets::row(
                ui,
                vec2(ui.available_width(), 96.0),
                Sense::click(),
                &format!("{name}: {balance_text}"),
                workspace.view.selection.has(budget.id),
            );
            if response.clicked() {
                workspace.select([budget.id]);
            }
            let inner = response.rect.shrink2(vec2(20.0, 12.0));
            let painter = ui.painter();
            let (title, rest) = inner.split_top_bottom_at_y(inner.top() + 26.0);
            let (bar, legend) = rest.split_top_bottom_at_y(rest.top() + 22.0);
            let left = painter
                .text(title.right_top(), Align2::RIGHT_TOP, balance_text, theme::strong(14.0), balance_colour)
                .left();
            let title = title.with_max_x(left - 12.0).with_min_x(title.left() + 18.0 * depth as f32);
            paint_text(painter, title, Align2::LEFT_TOP, &name, theme::strong(14.0), palette.text);
            paint_bar(painter, bar, balance, largest, fills);
            let mut at = legend.left_center() + vec2(0.0, 3.0);
            for ((label, amount), fill) in
                [("Budget", balance.amount), ("Committed", balance.committed), ("Actual", balance.actual)]
                    .into_iter()
                    .zip(fills)
            {
                painter.rect_filled(Rect::from_center_size(at + vec2(5.0, 0.0), vec2(10.0, 10.0)), 2, fill);
                let text = format!("{label} {}", currency.format_number(amount));
                at.x = painter
                    .text(
                        at + vec2(15.0, 0.0),
                        Align2::LEFT_CENTER,
                        text,
                        theme::regular(12.0),
                        palette.quiet,
                    )
                    .right()
                    + 18.0;
            }
        }
    });
}

fn paint_bar(painter: &Painter, bar: Rect, balance: BudgetBalance, largest: f64, fills: [Color32; 3]) {
    let palette = theme::palette(painter.ctx());
    let x = |amount: Money| bar.left() + bar.width() * (amount.to_f64() / largest).clamp(0.0, 1.0) as f32;
    for (amount, fill) in [balance.amount, balance.committed, balance.actual].into_iter().zip(fills) {
        painter.rect_filled(bar.with_max_x(x(amount)), 3, fill);
    }
    if balance.committed > balance.amount {
        painter.rect_filled(
            bar.with_min_x(x(balance.amount)).with_max_x(x(balance.committed)),
            3,
            palette.error,
        );
    }
    painter.vline(x(balance.amount), bar.y_range().expand(3.0), Stroke::new(1.5, palette.text));
}
