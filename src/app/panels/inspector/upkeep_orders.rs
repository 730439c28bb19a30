//! The inspector for a maintenance visit, the maintenance section of an order, and the history that both leave.

use egui::{RichText, Ui};
use jiff::civil::Date;

use super::layout::{heading, reference};
use crate::app::actions::action_button;
use crate::app::state::{Action, AssetAction, Workspace};
use crate::app::ui::widgets::{self, fact, section};
use crate::geometry::snap;
use crate::model::{
    DetailField, MaintenanceVisit, Member, Money, Object, Order, Progress, Terms, Vocabulary,
};
use crate::text::{dotted, long_date};
use crate::upkeep::{AssetTree, MaintenanceTasks};

pub fn visit(workspace: &mut Workspace, ui: &mut Ui, stored: &MaintenanceVisit) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let today = workspace.today;
    let project = &derived.projection.project;
    heading(
        ui,
        &stored.name,
        &dotted([stored.status(project, today).label(), &stored.slip(project).unwrap_or_default()]),
        None,
    );
    visit_buttons(workspace, ui);
    section(ui, "", |ui| {
        let links = [
            ("Asset", Some(stored.asset.into())),
            ("Task", stored.maintenance_task.map(Object::from)),
            ("Order", stored.order.map(Object::from)),
        ];
        for (label, object) in links.into_iter().filter_map(|(label, object)| Some((label, object?))) {
            widgets::labelled(ui, label, |ui| reference(workspace, ui, object, &project.name_of(object), ""));
        }
        fact(
            ui,
            "Where",
            &AssetTree::of(project).location_on(
                &derived.projection.approved(),
                Member::Asset(stored.asset),
                stored.period(project).finish,
            ),
        );
        if stored.maintenance_task.is_none() {
            changed.name = widgets::text_field(ui, "What to do", &stored.name, "")
                .filter(|name| !name.is_empty())
                .unwrap_or(stored.name.clone());
        }
        fact(ui, "Due", &long_date(stored.due));
        match stored.progress(project) {
            Progress::Done(day) if stored.active_order(project).is_some() => {
                fact(ui, "Done on", &long_date(day))
            }
            Progress::Done(day) => {
                if let Some(Some(day)) =
                    workspace.ok_or_toast(widgets::date_field(ui, "Done on", Some(day), today))
                {
                    workspace.settle_visits("Change the day", &[stored.id], Progress::Done(day));
                }
            }
            _ => {
                if let Some(day) =
                    workspace.ok_or_toast(widgets::date_field(ui, "Moved to", stored.moved_to, today))
                {
                    workspace.apply("Move the task", |edit| edit.move_visit(stored.id, day));
                }
            }
        }
        workspace.detail_fields(ui, vec![("Method", DetailField::Text(&mut changed.method))]);
        changed.priority = workspace
            .ok_or_toast(widgets::count_field(ui, "Priority", stored.priority, ""))
            .unwrap_or(stored.priority);
    });
    let needs = stored
        .maintenance_task
        .map(|maintenance_task| MaintenanceTasks::of(project).needs(maintenance_task))
        .unwrap_or_default();
    if !needs.is_empty() {
        section(ui, "It takes", |ui| {
            for (resource, quantity) in needs {
                reference(
                    workspace,
                    ui,
                    resource.id.into(),
                    &resource.name,
                    &format!("{} {}", snap(quantity), resource.unit()),
                );
            }
            ui.add_space(6.0);
        });
    }
    workspace.save_if_changed(stored, changed);
}

pub fn visit_buttons(workspace: &mut Workspace, ui: &mut Ui) {
    if workspace.view.selection.ids::<MaintenanceVisit>().is_empty() {
        return;
    }
    section(ui, "", |ui| {
        ui.horizontal_wrapped(|ui| {
            for action in [
                Action::Asset(AssetAction::OrderVisits),
                Action::MarkDone,
                Action::MarkCancelled,
                Action::Reopen,
            ] {
                if action.is_enabled(workspace) {
                    action_button(workspace, ui, action);
                }
            }
        })
    });
}

/// Shows the maintenance fields of a work order, from its assignment to the check of the work.
pub fn of_order(workspace: &mut Workspace, ui: &mut Ui, order: &mut Order) {
    let derived = workspace.derived.clone();
    let stored = order.clone();
    let today = workspace.today;
    let project = &derived.projection.project;
    let Terms::Work(work) = &mut order.terms else { return };
    let Some(upkeep) = &mut work.upkeep else { return };
    section(ui, &format!("Maintenance · {}", upkeep.cause.label().to_lowercase()), |ui| {
        let links = [
            ("Asset", upkeep.asset.map(Object::from)),
            ("Item", upkeep.item.map(Object::from)),
            ("Room", upkeep.space.map(Object::from)),
            ("Task", project.visit_of(stored.id).map(|visit| visit.id.into())),
        ];
        for (label, object) in links.into_iter().filter_map(|(label, object)| Some((label, object?))) {
            widgets::labelled(ui, label, |ui| reference(workspace, ui, object, &project.name_of(object), ""));
        }
        if let Some((day, place)) = AssetTree::of(project).site_of(&derived.projection, &stored, today) {
            fact(
                ui,
                &day.strftime("On %-d %b").to_string(),
                if place.is_empty() { "It has no place" } else { &place },
            );
        }
        workspace.detail_fields(ui, vec![("Assigned to", DetailField::Parties(&mut order.issued_to))]);
        upkeep.hours =
            workspace.amount_field(ui, "Time taken", upkeep.hours, "h", 0.0..=1e5).unwrap_or(upkeep.hours);
        workspace.detail_fields(ui, vec![("Outcome", DetailField::Text(&mut upkeep.outcome))]);
        if stored.status().is_fulfilled() {
            let checker = upkeep.checked_by.clone();
            workspace.detail_fields(
                ui,
                vec![
                    ("Checked by", DetailField::Party(&mut upkeep.checked_by)),
                    ("Checked on", DetailField::Day(&mut upkeep.checked_on)),
                ],
            );
            if checker.is_nobody() && !upkeep.checked_by.is_nobody() {
                upkeep.checked_on.get_or_insert(today);
            }
        } else if !stored.is_cancelled() && widgets::primary_button(ui, "The work is done").clicked() {
            workspace.actions.push(Action::Asset(AssetAction::FinishOrder));
        }
    });
}

/// Shows the maintenance of `member` and its parts: open orders first, then finished work, the latest first.
pub fn history(workspace: &mut Workspace, ui: &mut Ui, tree: &AssetTree<'_>, member: Member) {
    let derived = workspace.derived.clone();
    let project = tree.project;
    let object = Object::from(member);
    let assets: Vec<_> =
        object.id().into_iter().flat_map(|asset| tree.with_parts(asset)).map(|asset| asset.id).collect();
    let ordered = project.orders.iter().filter(|order| !order.is_cancelled()).filter_map(|order| {
        let upkeep = order.upkeep().filter(|upkeep| {
            upkeep.target() == Some(member) || upkeep.asset.is_some_and(|asset| assets.contains(&asset))
        })?;
        let cost = Some(derived.ledger().order_total(order.id)).filter(|cost| *cost != Money::ZERO);
        let facts = [
            upkeep.hours.map(|hours| format!("{hours} h")),
            cost.map(|cost| project.settings.currency.format_with_code(cost)),
            Some(upkeep.outcome.clone()),
        ];
        Some((
            order.done_on(),
            order.id.into(),
            &order.description,
            dotted(facts.iter().flatten().map(String::as_str)),
        ))
    });
    let ticked = project
        .visits
        .iter()
        .filter(|visit| assets.contains(&visit.asset) && visit.active_order(project).is_none());
    let ticked = ticked.filter_map(|visit| {
        Some((Some(visit.progress.done_on()?), visit.id.into(), &visit.name, String::new()))
    });
    let mut entries: Vec<_> = ordered.chain(ticked).collect();
    entries.sort_by_key(|(day, ..)| std::cmp::Reverse(day.unwrap_or(Date::MAX)));
    if entries.is_empty() {
        return;
    }
    section(ui, "Maintenance history", |ui| {
        for (day, object, what, facts) in entries.into_iter().take(30) {
            reference(
                workspace,
                ui,
                object,
                what,
                &day.map_or("Open".to_owned(), |day| day.strftime("%-d %b %Y").to_string()),
            );
            if !facts.is_empty() {
                ui.indent(object, |ui| ui.label(RichText::new(facts).size(12.0).weak()));
            }
        }
        ui.add_space(6.0);
    });
}
