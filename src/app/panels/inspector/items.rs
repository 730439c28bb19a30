//! The inspector for an item or another element, such as a door.

use egui::Ui;

use super::fields::common;
use super::layout::{heading, reference};
use super::moves;
use crate::app::forms::furniture_model;
use crate::app::panels::findings::callouts;
use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, VARIOUS, choice_field, fact, pick_field, section, text_field, tick_box};
use crate::floorplan::Adjustment;
use crate::geometry::Pose;
use crate::model::{DetailField, Element, ElementId, Kind, Object, Origin, Swing, Vocabulary};
use crate::tables::ITEMS;
use crate::tables::import::set_cells;
use crate::text::{dotted, listed};

pub fn one(workspace: &mut Workspace, ui: &mut Ui, item: &Element) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let state = derived.projection.at(workspace.view.moment());
    heading(
        ui,
        item.description(),
        &dotted([item.class.label(), &item.tag]),
        Some((project, item.id.into())),
    );
    match state.why_unplannable(item).filter(|_| workspace.view.is_planning() || !item.is_item()) {
        Some(_) if !workspace.view.is_planning() => {}
        Some(reason) => {
            section(ui, "", |ui| ui.weak(format!("{reason}.")));
        }
        None => moves::of_subject(workspace, ui, item.id.into()),
    }
    callouts(workspace, ui, &[item.id.into()]);
    if let Some(seat) = state.seat_of_desk(item.id) {
        let sitters = listed(state.people_at(seat).into_iter().map(|person| project.name_of(person)));
        section(ui, "Workstation", |ui| {
            let stored = project.get(seat).map(|seat| seat.number.as_str()).unwrap_or_default();
            if let Some(number) = text_field(ui, "Number", stored, "") {
                workspace.edit("Change the number", |edit| edit.renumber_space(seat, &number));
            }
            reference(
                workspace,
                ui,
                seat.into(),
                &state.number(seat),
                if sitters.is_empty() { "Free" } else { &sitters },
            )
        });
    }
    section(ui, "Details", |ui| {
        workspace
            .set("name", &[item.id], text_field(ui, "Name", &item.name, ""), |item, name| item.name = name);
        if item.is_item() {
            if let Some(tag) = text_field(ui, "Tag", &item.tag, "") {
                workspace.edit("Change the tag", |edit| edit.retag(item.id, &tag));
            }
            shared_fields(workspace, ui, &[item.id]);
        }
        if let Some(model) = item.model {
            widgets::labelled(ui, "Model", |ui| {
                reference(workspace, ui, model.into(), &project.name_of(model), "")
            });
        }
        if workspace.view.is_planning() {
            if let Some(size) = item.size {
                fact(ui, "Size", &project.settings.units.size(size.vector()));
            }
        } else if let Some(pose) = item.pose {
            geometry(workspace, ui, item, pose);
        }
    });
    if item.is_registered() {
        let mut changed = item.clone();
        let details = vec![
            ("Serial no.", DetailField::Text(&mut changed.serial_number)),
            ("Bar code", DetailField::Text(&mut changed.barcode)),
            ("Installed", DetailField::Day(&mut changed.installed_on)),
        ];
        widgets::more_section(ui, |ui| section(ui, "", |ui| workspace.detail_fields(ui, details)));
        workspace.save_if_changed(item, changed);
    }
}

fn geometry(workspace: &mut Workspace, ui: &mut Ui, item: &Element, pose: Pose) {
    if (item.size.is_some() || item.outline.is_empty())
        && let Some(size) = furniture_model::size_fields(workspace, ui, &item.kind, item.size_m())
    {
        workspace.apply("Change the size", |edit| edit.resize(item.id, size));
    }
    if let Some(turn_deg) = workspace.angle_field(ui, pose.turn_deg) {
        workspace.adjust_selection(Adjustment::Turn(turn_deg - pose.turn_deg));
    }
    if item.kind == Kind::Door {
        let swings = [
            (Some(Swing::Left), "Hinged left"),
            (Some(Swing::Right), "Hinged right"),
            (Some(Swing::Double), "Two leaves"),
            (None, "Sliding"),
        ];
        let shown = swings.iter().find(|(swing, _)| *swing == item.swing).map_or("", |(_, label)| label);
        let swing = pick_field(ui, "Opens", shown, || swings.map(|(swing, label)| (swing, label.to_owned())));
        workspace.set("door", &[item.id], swing, |door, swing| {
            door.swing = swing;
            door.origin = Origin::Own;
        });
        if widgets::link(ui, "Open to the other side").clicked() {
            workspace.adjust_selection(Adjustment::Turn(180.0));
        }
    }
}

/// Shows the fields that can be set for several items at once.
pub fn shared_fields(workspace: &mut Workspace, ui: &mut Ui, items: &[ElementId]) {
    let project = workspace.project().clone();
    let kind = common(&project, items, |item| item.kind.clone());
    let kinds =
        || Kind::ALL.iter().filter(|kind| !kind.is_fabric()).map(|kind| (kind, kind.label().to_owned()));
    if let Some(kind) = pick_field(ui, "Type", kind.as_ref().map_or(VARIOUS, Kind::label), kinds) {
        workspace.apply("Change the type", |edit| edit.set_kind(items, kind));
    }
    workspace.set(
        "class",
        items,
        choice_field(ui, "Class", common(&project, items, |item| item.class).as_ref()),
        |item, class| item.class = class,
    );
    workspace.set(
        "handling",
        items,
        choice_field(ui, "Handling", common(&project, items, |item| item.care).as_ref()),
        |item, care| item.care = care,
    );

    let holders = common(&project, items, |item| item.assigned_to.clone());
    let names = holders
        .as_ref()
        .map(|actors| actors.iter().map(|actor| project.name_of(*actor)).collect::<Vec<_>>().join("; "));
    if let Some(text) = widgets::text_field(
        ui,
        "Assigned to",
        names.as_deref().unwrap_or_default(),
        if names.is_some() { "A name or id" } else { VARIOUS },
    ) {
        let table = &ITEMS;
        let objects: Vec<_> = items.iter().map(|item| Object::from(*item)).collect();
        let column = table.column("assigned_to");
        workspace.edit("Change the assignment", |edit| {
            column.map_or(Ok(()), |column| set_cells(edit, table, &objects, column, &text))
        });
    }
    let travels = common(&project, items, |item| item.travels) == Some(true);
    workspace.set(
        "travelling",
        items,
        tick_box(ui, travels, "Travels with its person", "").then_some(!travels),
        |item, travels| item.travels = travels,
    );
}
