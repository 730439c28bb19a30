//! The inspectors for an order and a budget.

use egui::Ui;

use super::costs::print_buttons;
use super::fields::record_field;
use super::layout::{heading, reference};
use super::upkeep_orders;
use crate::app::actions::action_button;
use crate::app::panels::costs::CostsCache;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, NamePrompt, Workspace};
use crate::app::ui::widgets::{self, fact, folded_section, pick_field, section, text_field};
use crate::edit::Refusal;
use crate::model::{Budget, Order, OrderStatus, Purpose, Vocabulary};
use crate::paperwork::describe_amendment;
use crate::text::{counted, dotted, long_date, tidy};

pub fn order(workspace: &mut Workspace, ui: &mut Ui, stored: &Order) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    let currency = &project.settings.currency;
    heading(
        ui,
        &stored.number,
        &dotted([stored.kind().label(), &currency.format_with_code(ledger.order_total(stored.id))]),
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    let cache = derived.panels.get::<CostsCache>();
    if let count @ 1.. = cache.differences(project, stored) {
        let text = format!("{} from what was ordered.", counted(count, "move differs", "moves differ"));
        let link = |ui: &mut Ui| widgets::link(ui, &Action::OrderChange.label(workspace)).clicked();
        let is_clicked = section(ui, "", |ui| widgets::callout(ui, false, &text, link));
        if is_clicked {
            workspace.actions.push(Action::OrderChange);
        }
    }
    section(ui, "", |ui| {
        if let Some(text) = text_field(ui, "Description", &stored.description, "") {
            changed.description = text;
        }
        status(workspace, ui, stored);
        changed.budget =
            record_field(ui, project, "Budget", stored.budget, |_| true).unwrap_or(stored.budget);
        if let Some(plan) = stored.plan() {
            fact(ui, "Moves of", &plan.title(project));
        }
        print_buttons(workspace, ui);
    });
    upkeep_orders::of_order(workspace, ui, &mut changed);
    section(ui, "Lines", |ui| {
        for (line, _) in ledger
            .costs_of(Purpose::Order(stored.id))
            .into_iter()
            .flat_map(|costs| ledger.lines(project, costs))
            .filter(|(_, depth)| *depth == 0)
            .take(40)
        {
            let name = line.quantity.map(|quantity| format!("{quantity} × ")).unwrap_or_default()
                + &line.description;
            reference(
                workspace,
                ui,
                line.id.into(),
                &name,
                &ledger
                    .price(line.id)
                    .total
                    .map_or("No price".to_owned(), |total| currency.format_number(total)),
            );
        }
        ui.add_space(8.0);
        action_button(workspace, ui, Action::AddCostLine);
    });
    if let Some(change) = stored.change().filter(|change| !change.amendments.is_empty()) {
        folded_section(ui, "Changes to the moves", true, |ui| {
            for [change, number, what, details] in change.amendments.iter().take(20).map(describe_amendment) {
                ui.label(format!("{change}: move {number}, {what}. {details}"));
            }
        });
    }
    folded_section(ui, "Parties, dates and terms", true, |ui| {
        workspace.detail_fields(ui, changed.detail_fields())
    });
    section(ui, "History", |ui| {
        for change in stored.statuses.iter().rev() {
            ui.label(dotted([change.status.label(), &change.date.map(long_date).unwrap_or_default()]));
        }
    });
    if changed != *stored {
        workspace.edit("Change the order", |edit| edit.save_order(changed));
    }
}

fn status(workspace: &mut Workspace, ui: &mut Ui, order: &Order) {
    let own = OrderStatus::UserDefined("One of your own".to_owned());
    let options = || {
        order
            .kind()
            .statuses()
            .iter()
            .cloned()
            .chain([own])
            .map(|status| (status.clone(), status.label().to_owned()))
    };
    match pick_field(ui, "Status", order.status().label(), options) {
        Some(OrderStatus::UserDefined(_)) => {
            let id = order.id;
            workspace.open_dialog(NamePrompt::new(
                "A status of your own",
                "Set",
                "",
                move |workspace, label| {
                    let label = tidy(label);
                    if label.is_empty() {
                        return Err(Refusal("It needs a name.".to_owned()));
                    }
                    workspace.set_order_status(id, OrderStatus::UserDefined(label));
                    Ok(())
                },
            ));
        }
        Some(status) => workspace.set_order_status(order.id, status),
        None => {}
    }
}

pub fn budget(workspace: &mut Workspace, ui: &mut Ui, stored: &Budget) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    let currency = &project.settings.currency;
    let balance = ledger.balance_of(stored.id);
    heading(
        ui,
        &project.name_of(stored.id),
        &dotted([
            "Budget",
            &stored.updated_on.map(|day| format!("updated {}", long_date(day))).unwrap_or_default(),
        ]),
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "Figures", |ui| {
        changed.amount = workspace
            .money_field(ui, "Amount", Some(stored.amount))
            .map_or(stored.amount, Option::unwrap_or_default);
        for (label, amount) in
            [("Committed", balance.committed), ("Actual", balance.actual), ("Balance", balance.balance())]
        {
            fact(ui, label, &currency.format_with_code(amount));
        }
    });
    section(ui, "Details", |ui| {
        if let Some(number) = text_field(ui, "Number", &stored.number, "") {
            workspace.edit("Renumber the budget", |edit| edit.renumber_budget(stored.id, &number));
        }
        workspace.detail_fields(ui, changed.detail_fields());
        changed.parent = record_field(ui, project, "Drawn from", stored.parent, |other| {
            !project.ancestry(other.id).contains(&stored.id)
        })
        .unwrap_or(stored.parent);
        let itemised = ledger
            .costs_of(Purpose::Budget(stored.id))
            .map(|costs| format!("Itemised: {}", currency.format_with_code(ledger.total(costs))));
        if widgets::link(ui, itemised.as_deref().unwrap_or("Itemise it")).clicked() {
            workspace.add_to_costs("Itemise the budget", |edit, _| {
                Ok(edit.cost_schedule_of(Purpose::Budget(stored.id)))
            });
        }
        if widgets::link(ui, "Delete it…").clicked() {
            workspace.actions.push(Action::Delete);
        }
    });
    section(ui, "Its orders", |ui| {
        let is_charged =
            |order: &&Order| order.budget.is_some_and(|budget| project.ancestry(budget).contains(&stored.id));
        for order in project.by_name::<Order>().into_iter().filter(is_charged).take(60) {
            reference(
                workspace,
                ui,
                order.id.into(),
                &dotted([&*order.number, order.status().label()]),
                &currency.format_number(ledger.order_total(order.id)),
            );
        }
        ui.add_space(8.0);
    });
    if changed != *stored {
        workspace.save_if_changed(stored, Budget { updated_on: Some(workspace.today), ..changed });
    }
}
