use egui::Ui;

use super::{callouts, common, dotted, heading, moves, reference};
use crate::app::App;
use crate::app::widgets::{self, VARIOUS, choice_field, fact, pick_field, section, text_field, tick_box};
use crate::floorplan::Adjustment;
use crate::geometry::Pose;
use crate::model::{CostDetail, Element, ElementId, Kind, Object, Origin, Swing, Vocabulary};

pub fn one(app: &mut App, ui: &mut Ui, item: &Element) {
    let derived = app.derived.clone();
    let project = &derived.projection.project;
    let state = derived.projection.at(app.view.moment());
    heading(
        ui,
        item.description(),
        &dotted([item.class.label(), &item.tag]),
        Some((project, item.id.into())),
    );
    match state.why_unplannable(item).filter(|_| app.view.is_planning() || !item.is_item()) {
        Some(_) if !app.view.is_planning() => {}
        Some(reason) => _ = section(ui, "", |ui| ui.weak(format!("{reason}."))),
        None => moves::of_subject(app, ui, item.id.into()),
    }
    callouts(app, ui, &[item.id.into()]);
    if let Some(seat) = state.seat_of_desk(item.id) {
        let sitters =
            crate::text::listed(state.people_at(seat).into_iter().map(|person| project.name_of(person)));
        section(ui, "Workstation", |ui| {
            reference(
                app,
                ui,
                seat.into(),
                &state.number(seat),
                if sitters.is_empty() { "Free" } else { &sitters },
            )
        });
    }
    section(ui, "Details", |ui| {
        app.set("name", &[item.id], text_field(ui, "Name", &item.name, ""), |item, name| item.name = name);
        if item.is_item() {
            if let Some(tag) = text_field(ui, "Tag", &item.tag, "") {
                app.edit("Change the tag", |edit| edit.retag(item.id, &tag));
            }
            shared_fields(app, ui, &[item.id]);
        }
        if item.is_registered() {
            let mut changed = item.clone();
            app.particulars(
                ui,
                vec![
                    ("Serial no.", CostDetail::Text(&mut changed.serial_number)),
                    ("Installed", CostDetail::Day(&mut changed.installed_on)),
                ],
            );
            app.keep(item, changed);
        }
        if let Some(model) = item.model {
            widgets::labelled(ui, "Model", |ui| {
                reference(app, ui, model.into(), &project.name_of(model), "")
            });
        }
        if app.view.is_planning() {
            if let Some(size) = item.size {
                fact(ui, "Size", &project.settings.units.size(size.vector()));
            }
        } else if let Some(pose) = item.pose {
            geometry(app, ui, item, pose);
        }
    });
}

fn geometry(app: &mut App, ui: &mut Ui, item: &Element, pose: Pose) {
    if (item.size.is_some() || item.outline.is_empty())
        && let Some(size) = super::models::size_fields(app, ui, &item.kind, item.size_m())
    {
        app.apply("Change the size", |edit| edit.resize(item.id, size));
    }
    if let Some(turn_deg) = app.angle_field(ui, pose.turn_deg) {
        app.adjust_selection(Adjustment::Turn(turn_deg - pose.turn_deg));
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
        app.set("door", &[item.id], swing, |door, swing| {
            door.swing = swing;
            door.origin = Origin::Own;
        });
        if widgets::link(ui, "Open to the other side").clicked() {
            app.adjust_selection(Adjustment::Turn(180.0));
        }
    }
}

pub fn shared_fields(app: &mut App, ui: &mut Ui, items: &[ElementId]) {
    let project = app.project().clone();
    let kind = common(&project, items, |item| item.kind.clone());
    let kinds =
        || Kind::ALL.iter().filter(|kind| !kind.is_fabric()).map(|kind| (kind, kind.label().to_owned()));
    if let Some(kind) = pick_field(ui, "Type", kind.as_ref().map_or(VARIOUS, Kind::label), kinds) {
        app.apply("Change the type", |edit| edit.set_kind(items, kind));
    }
    app.set(
        "class",
        items,
        choice_field(ui, "Class", common(&project, items, |item| item.class).as_ref()),
        |item, class| item.class = class,
    );
    app.set(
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
        let table = &crate::tables::ITEMS;
        let objects: Vec<_> = items.iter().map(|item| Object::from(*item)).collect();
        let column = table.column("assigned_to");
        app.edit("Change the assignment", |edit| {
            column.map_or(Ok(()), |column| {
                crate::tables::import::set_cells(edit, table, &objects, column, &text)
            })
        });
    }
    let travels = common(&project, items, |item| item.travels) == Some(true);
    app.set(
        "travelling",
        items,
        tick_box(ui, travels, "Travels with its person", "").then_some(!travels),
        |item, travels| item.travels = travels,
    );
}
