//! The inspectors for a department, a storey and a building.

use egui::Ui;

use super::fields::department_field;
use super::layout::{heading, reference};
use super::{areas, needs, teams};
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, choice_field, section, text_field};
use crate::geometry::snap;
use crate::model::{Area, Building, Department, PersonId, Storey};
use crate::text::counted;

pub fn department(workspace: &mut Workspace, ui: &mut Ui, department: &Department) {
    let project = workspace.project().clone();
    let id = department.id;
    let members: Vec<PersonId> = project
        .people
        .iter()
        .filter(|person| person.department == Some(id))
        .map(|person| person.id)
        .collect();
    heading(
        ui,
        &department.name,
        &format!("Department · {}", counted(members.len(), "person", "people")),
        None,
    );
    callouts(workspace, ui, &[id.into()]);
    teams::team_move(workspace, ui, id);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &department.name, "") {
            workspace.edit("Rename the department", |edit| edit.rename_department(id, &name));
        }
        workspace.set(
            "colour",
            &[id],
            choice_field(ui, "Colour", Some(&department.colour)),
            |department, colour| department.colour = colour,
        );
        if let Some(parent) = department_field(ui, &project, "Part of", Some(department.parent)) {
            workspace.edit("Change the parent department", |edit| edit.set_parent(id, parent));
        }
        if !members.is_empty() && widgets::link(ui, "Select its people").clicked() {
            workspace.select(members);
        }
    });
    teams::neighbourhood(workspace, ui, department);
    needs::programme(workspace, ui, id);
}

pub fn storey(workspace: &mut Workspace, ui: &mut Ui, storey: &Storey) {
    let project = workspace.project().clone();
    heading(ui, &storey.name, &project.name_of(storey.building), None);
    callouts(workspace, ui, &[storey.id.into()]);
    section(ui, "Storey", |ui| {
        if let Some(name) = text_field(ui, "Name", &storey.name, "") {
            workspace.edit("Rename the storey", |edit| edit.rename_storey(storey.id, &name));
        }
        workspace.set(
            "code",
            &[storey.id],
            text_field(ui, "Code", &storey.code, "For destination codes"),
            |storey, code| storey.code = code,
        );
        let colour =
            project.storey_colours().into_iter().find(|(id, _)| *id == storey.id).map(|(_, colour)| colour);
        workspace.set(
            "colour",
            &[storey.id],
            choice_field(ui, "Colour", colour.as_ref()),
            |storey, colour| storey.colour = Some(colour),
        );
        let units = project.settings.units;
        let entered =
            text_field(ui, "Elevation", &units.length(storey.elevation_m), "").map(|text| {
                match text.strip_prefix(['-', '−']) {
                    Some(depth) => units.parse_length(depth).map(|depth_m| -depth_m),
                    None => units.parse_length(&text),
                }
            });
        let elevation_m = workspace.ok_or_toast(entered).map(snap);
        workspace.set("elevation", &[storey.id], elevation_m, |storey, elevation_m| {
            storey.elevation_m = elevation_m
        });
        if !workspace.view.is_planning() && workspace.view.storey == Some(storey.id) {
            for action in [Action::Import, Action::DuplicateStorey, Action::RaiseStorey, Action::LowerStorey]
            {
                let is_clicked = widgets::link(ui, &action.label(workspace)).clicked();
                if is_clicked {
                    workspace.actions.push(action);
                }
            }
        }
    });
    let deleted = project.deletions.iter().filter(|deletion| deletion.storey == storey.id).count();
    if deleted > 0 {
        section(ui, "Deleted", |ui| {
            ui.weak(format!(
                "A revised plan does not bring back the {} that you deleted here.",
                counted(deleted, "thing", "things")
            ));
            if widgets::link(ui, "Let the next import bring them back").clicked() {
                workspace.apply("Forget what was deleted", |edit| edit.forget_deletions(storey.id));
            }
        });
    }
    if Action::EmptyStorey.is_enabled(workspace) {
        section(ui, "", |ui| crate::app::actions::action_button(workspace, ui, Action::EmptyStorey));
    }
    section(ui, "Building", |ui| {
        reference(workspace, ui, storey.building.into(), &project.name_of(storey.building), "")
    });
    areas::sections(workspace, ui, Area::Storey(storey.id));
}

pub fn building(workspace: &mut Workspace, ui: &mut Ui, building: &Building) {
    heading(ui, &building.name, "Building", None);
    callouts(workspace, ui, &[building.id.into()]);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &building.name, "") {
            workspace.edit("Rename the building", |edit| edit.rename_building(building.id, &name));
        }
        workspace.set(
            "code",
            &[building.id],
            text_field(ui, "Code", &building.code, ""),
            |building, code| building.code = code,
        );
    });
    areas::sections(workspace, ui, Area::Building(building.id));
}
