//! The inspector for a person.

use egui::Ui;

use super::fields::{common, department_field};
use super::layout::{heading, reference};
use super::moves;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{
    choice_field, date_field, link, section, text_field, tick_box, weekdays_field,
};
use crate::model::{Element, Person, PersonId};
use crate::text::dotted;

pub fn one(workspace: &mut Workspace, ui: &mut Ui, person: &Person) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let present = derived.projection.present();
    let department = person.department.map(|id| project.name_of(id)).unwrap_or_default();
    heading(ui, &person.name, &dotted([&*department, &person.staff_id]), Some((project, person.id.into())));
    moves::of_subject(workspace, ui, person.id.into());
    super::other_seats::show(workspace, ui, person);
    callouts(workspace, ui, &[person.id.into()]);

    section(ui, "Details", |ui| {
        let mut changed = person.clone();
        for (label, text) in [
            ("Name", &mut changed.name),
            ("Id", &mut changed.staff_id),
            ("Email", &mut changed.email),
            ("Phone", &mut changed.phone),
            ("Company", &mut changed.company),
        ] {
            if let Some(new) = text_field(ui, label, &text.clone(), "") {
                *text = new;
            }
        }
        if changed != *person {
            workspace.edit(&format!("Change {}", person.name), |edit| edit.save_person(changed));
        }
        shared_fields(workspace, ui, &[person.id]);
        let starts = workspace.ok_or_toast(date_field(ui, "Starts", person.starts, workspace.today));
        workspace.set("start date", &[person.id], starts, |person, date| person.starts = date);
        let ends = workspace.ok_or_toast(date_field(ui, "Ends", person.ends, workspace.today));
        workspace.set("end date", &[person.id], ends, |person, date| person.ends = date);
        if Action::AddSeat.is_enabled(workspace) && link(ui, "Add another seat…").clicked() {
            workspace.actions.push(Action::AddSeat);
        }
    });
    super::own_fields::show(workspace, ui, &[person.id.into()]);
    let belongings: Vec<&Element> = present.belongings(person.id).collect();
    if !belongings.is_empty() {
        section(ui, "Assigned items", |ui| {
            for item in belongings.iter().take(30) {
                reference(workspace, ui, item.id.into(), item.description(), &item.tag);
            }
        });
    }
}

/// Shows the fields that can be set for several people at once.
pub fn shared_fields(workspace: &mut Workspace, ui: &mut Ui, people: &[PersonId]) {
    let project = workspace.project().clone();
    let department =
        department_field(ui, &project, "Department", common(&project, people, |person| person.department));
    workspace.set("department", people, department, |person, department| person.department = department);
    let presence = choice_field(ui, "Presence", common(&project, people, |person| person.presence).as_ref());
    workspace.set("presence", people, presence, |person, presence| person.presence = presence);
    let is_pinned = common(&project, people, |person| person.is_pinned) == Some(true);
    let is_assisted = common(&project, people, |person| person.needs_assistance) == Some(true);
    let pinned = tick_box(ui, is_pinned, "Pinned: Moveday never moves them", "").then_some(!is_pinned);
    workspace.set("pin", people, pinned, |person, is_pinned| person.is_pinned = is_pinned);
    let assisted = tick_box(ui, is_assisted, "Needs help in an evacuation", "").then_some(!is_assisted);
    workspace
        .set("need for help", people, assisted, |person, is_assisted| person.needs_assistance = is_assisted);
    if let Some(weekdays) = common(&project, people, |person| person.weekdays) {
        let days = weekdays_field(ui, "Weekdays", weekdays);
        if let Some(days) = days {
            workspace.apply("Change the weekdays", |edit| edit.set_weekdays(people, days));
        }
    }
}
