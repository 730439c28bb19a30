//! The inspectors for a cost schedule and a cost line.

use egui::Ui;

use super::fields::record_field;
use super::layout::{heading, reference};
use crate::app::actions::action_button;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, section, text_field};
use crate::model::{CostElement, CostSchedule, CostUse, Money, Object, Vocabulary};
use crate::text::{capitalised, identity_key};

/// Shows the links that print, export and delete the selection.
pub fn print_buttons(workspace: &mut Workspace, ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        for action in [Action::PrintCosts, Action::ExportCosts, Action::Delete] {
            if widgets::link(ui, &action.label(workspace)).clicked() {
                workspace.actions.push(action);
            }
        }
    });
}

pub fn schedule(workspace: &mut Workspace, ui: &mut Ui, stored: &CostSchedule) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let project = &derived.projection.project;
    heading(
        ui,
        &stored.title,
        &format!(
            "Cost schedule · {}",
            project.settings.currency.format_with_code(derived.ledger().total(stored.id))
        ),
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "Details", |ui| {
        if let Some(title) = text_field(ui, "Title", &stored.title, "") {
            workspace.edit("Rename the cost schedule", |edit| edit.rename_cost_schedule(stored.id, &title));
        }
        if !stored.purpose.owns()
            && let Some(parent) = record_field(ui, project, "Part of", stored.parent, |other| {
                !project.ancestry(other.id).contains(&stored.id)
            })
        {
            workspace.edit("Change the cost schedule", |edit| edit.set_parent(stored.id, parent));
        }
        workspace.detail_fields(ui, changed.detail_fields());
        if let Some(object) = stored.purpose.object() {
            reference(workspace, ui, object, &project.name_of(object), object.nouns().0);
            ui.add_space(8.0);
        }
        action_button(workspace, ui, Action::AddCostLine);
        print_buttons(workspace, ui);
    });
    workspace.save_if_changed(stored, changed);
}

pub fn line(workspace: &mut Workspace, ui: &mut Ui, stored: &CostElement) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let project = &derived.projection.project;
    let ledger = derived.ledger();
    let price = ledger.price(stored.id);
    let is_sum = ledger.has_parts(stored.id);
    let words = |amount: Option<Money>| {
        amount.map_or("None".to_owned(), |amount| project.settings.currency.format_with_code(amount))
    };
    let origin = if stored.charge.is_some() { "From the rate card, in" } else { "In" };
    heading(ui, &stored.description, &format!("{origin} {}", project.name_of(stored.schedule)), None);
    section(ui, "Figures", |ui| {
        let description =
            text_field(ui, "Description", &stored.description, "").filter(|text| !text.is_empty());
        if let Some(text) = description {
            changed.description = text;
        }
        if !is_sum && let Some(cost_use) = choice_field(ui, "Arithmetic", Some(&stored.cost_use)) {
            // The derived amounts become stated ones, so that the figures do not change.
            changed.cost_use = cost_use;
            changed.unit_cost = price.unit_cost.or(stored.unit_cost);
            changed.total = price.total.or(stored.total);
        }
        if !is_sum && matches!(stored.cost_use, CostUse::NotDefined | CostUse::UserDefined(_)) {
            let own = if stored.cost_use == CostUse::NotDefined { "" } else { stored.cost_use.label() };
            if let Some(label) = text_field(ui, "Call it", own, "A name of your own") {
                changed.cost_use =
                    if label.is_empty() { CostUse::NotDefined } else { CostUse::UserDefined(label) };
            }
        }
        changed.quantity = workspace
            .amount_field(ui, "Quantity", stored.quantity, "", -1e9..=1e9)
            .unwrap_or(stored.quantity);
        for (label, amount, worked_out, is_stated) in [
            ("Unit cost", &mut changed.unit_cost, price.unit_cost, stored.cost_use.states_unit_cost()),
            ("Total", &mut changed.total, price.total, stored.cost_use.states_total()),
        ] {
            if is_stated && !is_sum {
                *amount = workspace.money_field(ui, label, *amount).unwrap_or(*amount)
            } else {
                fact(ui, label, &words(worked_out))
            }
        }
    });
    section(ui, "Details", |ui| {
        let is_offered = |other: &CostElement| {
            other.schedule == stored.schedule
                && other.charge.is_none()
                && !project.ancestry(other.id).contains(&stored.id)
        };
        if let Some(parent) = record_field(ui, project, "Part of", stored.parent, is_offered) {
            workspace.edit("Change the cost line", |edit| edit.nest_cost_line(stored.id, parent));
        }
        workspace.detail_fields(ui, changed.detail_fields());
        if is_sum {
            workspace.detail_fields(ui, changed.breakdown.detail_fields());
        }
        if widgets::link(ui, "Delete it…").clicked() {
            workspace.actions.push(Action::Delete);
        }
    });
    folded_section(ui, "It is the cost of", true, |ui| objects(workspace, ui, &mut changed));
    workspace.save_if_changed(stored, changed);
}

/// Lists the objects that a line is the cost of, with a field that adds one by name.
fn objects(workspace: &mut Workspace, ui: &mut Ui, line: &mut CostElement) {
    let project = workspace.project().clone();
    for object in line.objects.iter().copied().take(30).collect::<Vec<_>>() {
        if ui
            .push_id(object, |ui| {
                widgets::removable(ui, &capitalised(object.nouns().0), &project.name_of(object))
            })
            .inner
        {
            line.objects.remove(&object);
        }
    }
    let Some(text) = text_field(ui, "Add", "", "A name, tag or room") else { return };
    let wanted = identity_key(&text);
    let tags = project
        .elements
        .iter()
        .filter(|item| identity_key(&item.tag) == wanted)
        .map(|item| Object::from(item.id));
    let rooms = project
        .spaces
        .iter()
        .filter(|space| identity_key(&space.number) == wanted)
        .map(|space| space.id.into());
    let named = (project.models.iter().map(|record| Object::from(record.id)))
        .chain(project.people.iter().map(|record| record.id.into()))
        .chain(project.departments.iter().map(|record| record.id.into()))
        .chain(project.storeys.iter().map(|record| record.id.into()))
        .chain(project.zones.iter().map(|record| record.id.into()))
        .chain(project.schedules.iter().map(|record| record.id.into()))
        .chain(project.tasks.iter().map(|record| record.id.into()))
        .filter(|object| identity_key(&project.name_of(*object)) == wanted);
    match tags.chain(rooms).chain(named).collect::<Vec<_>>()[..] {
        [only] => {
            line.objects.insert(only);
        }
        [] => workspace.toast_error(format!("Nothing in the project is called “{text}”.")),
        _ => workspace.toast_error(format!("Several things are called “{text}”.")),
    }
}
