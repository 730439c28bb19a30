//! The inspectors for a maintenance plan, a maintenance task and a resource.

use egui::Ui;

use super::fields::{action_link, add_field, members, record_field};
use super::layout::{heading, reference};
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, AssetAction, Workspace};
use crate::app::ui::widgets::{self, choice_field, section, text_field};
use crate::model::{
    Asset, DetailField, Interval, MaintenancePlan, MaintenanceTask, Project, Resource, ResourceKind,
    ResourceNeed, TimeUnit, Vocabulary,
};
use crate::text::dotted;

pub fn plan(workspace: &mut Workspace, ui: &mut Ui, stored: &MaintenancePlan) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    heading(ui, &stored.name, "Maintenance plan", None);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &stored.name, "") {
            workspace.edit("Rename the plan", |edit| edit.rename_maintenance_plan(stored.id, &name));
        }
        workspace.detail_fields(ui, changed.detail_fields());
    });
    section(ui, "Its tasks", |ui| {
        for task in project
            .by_name::<MaintenanceTask>()
            .into_iter()
            .filter(|task| task.plan == stored.id && task.parent.is_none())
            .take(40)
        {
            reference(
                workspace,
                ui,
                task.id.into(),
                &project.name_of(task.id),
                &task.period.map(Interval::words).unwrap_or_default(),
            );
        }
        ui.add_space(8.0);
        for action in [Action::Asset(AssetAction::AddTask), Action::Delete] {
            action_link(workspace, ui, action);
        }
    });
    workspace.save_if_changed(stored, changed);
}

pub fn schedule(workspace: &mut Workspace, ui: &mut Ui, stored: &crate::model::MaintenanceSchedule) {
    let mut changed = stored.clone();
    let tasks = crate::text::counted(workspace.project().visits.len(), "dated task", "dated tasks");
    heading(ui, &stored.name, &tasks, None);
    section(ui, "Details", |ui| {
        let fields = vec![
            ("Name", DetailField::Text(&mut changed.name)),
            ("Number", DetailField::Text(&mut changed.number)),
            ("Authors", DetailField::Parties(&mut changed.authors)),
            ("Made on", DetailField::Day(&mut changed.created_on)),
        ];
        workspace.detail_fields(ui, fields);
        for command in [AssetAction::MakeSchedule, AssetAction::AddOneOffTask] {
            action_link(workspace, ui, Action::Asset(command));
        }
    });
    workspace.save_if_changed(stored, changed);
}

pub fn maintenance_task(workspace: &mut Workspace, ui: &mut Ui, stored: &MaintenanceTask) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    let period = stored
        .period
        .map(Interval::words)
        .or(stored.parent.map(|parent| format!("A step of {}", project.name_of(parent))));
    heading(
        ui,
        &project.name_of(stored.id),
        &dotted(["Maintenance task", &period.unwrap_or_default()]),
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "", |ui| {
        if let Some(number) = text_field(ui, "Number", &stored.number, "") {
            workspace.edit("Renumber the task", |edit| edit.renumber_maintenance_task(stored.id, &number));
        }
        workspace.detail_fields(ui, vec![("Name", DetailField::Text(&mut changed.name))]);
        period_fields(workspace, ui, &mut changed);
        changed.hours =
            workspace.amount_field(ui, "Takes", stored.hours, "h", 0.0..=1e5).unwrap_or(stored.hours);
        changed.parent = record_field(ui, &project, "Part of", stored.parent, |other| {
            other.plan == stored.plan && !project.ancestry(other.id).contains(&stored.id)
        })
        .unwrap_or(stored.parent);
        widgets::labelled(ui, "Plan", |ui| {
            reference(workspace, ui, stored.plan.into(), &project.name_of(stored.plan), "")
        });
        workspace.detail_fields(ui, vec![("What to do", DetailField::Paragraph(&mut changed.description))]);
    });
    section(ui, "On these assets", |ui| {
        if let Some(asset) = members(workspace, ui, &stored.assets) {
            changed.assets.remove(&asset);
        }
        if stored.assets.is_empty() && stored.parent.is_some() {
            ui.weak("Those of the task above it");
        }
        changed.assets.extend(add_field(ui, &project, "Asset", "Add…", |asset: &Asset| {
            !stored.assets.contains(&asset.id)
        }));
    });
    section(ui, "It takes", |ui| needs(workspace, ui, &project, &mut changed.needs));
    section(ui, "", |ui| {
        for command in [AssetAction::AddSubtask, AssetAction::MakeSchedule] {
            action_link(workspace, ui, Action::Asset(command));
        }
    });
    workspace.save_if_changed(stored, changed);
}

fn period_fields(workspace: &mut Workspace, ui: &mut Ui, task: &mut MaintenanceTask) {
    let unit = task.period.map_or(TimeUnit::Month, |period| period.unit);
    let entered = widgets::count_field(
        ui,
        "Every",
        task.period.map(|period| period.every.get().into()),
        "No period of its own",
    );
    let period = |every: u32| {
        Interval::new(every, unit).ok_or(format!("Nothing can be done every {every} {}s.", unit.word()))
    };
    task.period =
        workspace.ok_or_toast(entered.map(|every| every?.map(period).transpose())).unwrap_or(task.period);
    if let Some(period) = &mut task.period {
        period.unit = choice_field(ui, "Unit", Some(&unit)).unwrap_or(unit);
        task.counts_from =
            choice_field(ui, "Counts from", Some(&task.counts_from)).unwrap_or(task.counts_from);
    }
}

fn needs(workspace: &mut Workspace, ui: &mut Ui, project: &Project, needs: &mut Vec<ResourceNeed>) {
    needs.retain_mut(|need| {
        let Some(resource) = project.get(need.resource) else { return true };
        ui.push_id(resource.id, |ui| {
            let is_removed = widgets::removable(ui, resource.kind.label(), &resource.name);
            need.quantity = workspace
                .amount_field(ui, "How much", need.quantity, resource.unit(), 0.0..=1e6)
                .unwrap_or(need.quantity);
            !is_removed
        })
        .inner
    });
    let added = add_field(ui, project, "Resource", "Add…", |resource: &Resource| {
        needs.iter().all(|need| need.resource != resource.id)
    });
    needs.extend(added.map(|resource| ResourceNeed { resource, quantity: None }));
    action_link(workspace, ui, Action::Asset(AssetAction::AddResource));
}

pub fn resource(workspace: &mut Workspace, ui: &mut Ui, stored: &Resource) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    heading(ui, &stored.name, &dotted(["Resource", stored.kind.label()]), None);
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "Details", |ui| {
        changed.kind = choice_field(ui, "Kind", Some(&stored.kind)).unwrap_or(stored.kind);
        let mut fields = vec![
            ("Name", DetailField::Text(&mut changed.name)),
            ("Number", DetailField::Text(&mut changed.number)),
            ("Group", DetailField::Text(&mut changed.group)),
            (
                if stored.kind == ResourceKind::Labour { "Skill" } else { "Description" },
                DetailField::Text(&mut changed.description),
            ),
            ("Supplier", DetailField::Party(&mut changed.supplier)),
        ];
        if stored.kind.is_consumed() {
            fields.push(("Unit", DetailField::Text(&mut changed.unit)));
        }
        workspace.detail_fields(ui, fields);
        changed.rate = workspace
            .money_field(ui, if stored.kind.is_consumed() { "For one" } else { "For an hour" }, stored.rate)
            .unwrap_or(stored.rate);
        changed.extent = choice_field(
            ui,
            if stored.kind.is_consumed() { "Used up" } else { "Occupied" },
            Some(&stored.extent),
        )
        .unwrap_or(stored.extent);
        changed.parent = record_field(ui, &project, "In the crew", stored.parent, |other| {
            other.kind == ResourceKind::Crew && other.id != stored.id
        })
        .unwrap_or(stored.parent);
    });
    if changed != *stored {
        workspace.edit("Change the resource", |edit| edit.save_resource(changed));
    }
}
