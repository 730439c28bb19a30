//! A furniture model, with every field of IfcFurnitureModel.

use egui::Ui;
use glam::DVec2;

use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, choice_field, fact, pick_field, section, text_field};
use crate::model::{Asset, Kind, Model, ModelId, Vocabulary};

type Field<T> = (&'static str, fn(&mut Model) -> &mut T);

const TEXTS: [Field<String>; 5] = [
    ("Model no.", |model| &mut model.model_id),
    ("Catalogue", |model| &mut model.catalogue),
    ("Description", |model| &mut model.description),
    ("Manual", |model| &mut model.maintenance_manual),
    ("Warranty", |model| &mut model.warranty),
];

const LISTS: [Field<Vec<String>>; 3] = [
    ("Features", |model| &mut model.features),
    ("Adjustable", |model| &mut model.adjustable_features),
    ("Options", |model| &mut model.options),
];

/// Returns the id of the copy, if "New model like this" was clicked.
pub fn fields(workspace: &mut Workspace, ui: &mut Ui, stored: &Model) -> Option<ModelId> {
    let mut copied = None;
    let mut model = stored.clone();
    section(ui, "Model", |ui| {
        let name = text_field(ui, "Name", &stored.name, "").filter(|name| !name.is_empty());
        model.name = name.unwrap_or(stored.name.clone());
        let kinds =
            || Kind::ALL.iter().filter(|kind| !kind.is_fabric()).map(|kind| (kind, kind.label().to_owned()));
        model.kind = pick_field(ui, "Type", stored.kind.label(), kinds).unwrap_or(&stored.kind).clone();
        model.form = choice_field(ui, "Shape", Some(&stored.form)).unwrap_or(stored.form);
        model.size =
            size_fields(workspace, ui, &stored.kind, stored.size_m()).map(Into::into).or(stored.size);
        if stored.size.is_none() {
            ui.weak("No size was given, so these are the usual ones for its type.");
        }
        model.height_m = workspace.size_field(ui, "Height", stored.height_m).or(stored.height_m);
        if stored.is_sat_on() {
            model.seat_height_m =
                workspace.size_field(ui, "Seat height", stored.seat_height_m).or(stored.seat_height_m);
        }
        if let Some(area_m2) = stored.work_surface_m2() {
            fact(ui, "Surface", &workspace.project().settings.units.area(area_m2));
        }
        if stored.can_lock() {
            model.has_lock ^=
                widgets::labelled(ui, "", |ui| widgets::tick_box(ui, stored.has_lock, "Has a lock", ""));
        }
        if stored.kind.usual_class() != crate::model::Class::Furniture
            && stored.kind.usual_class().is_movable()
        {
            let watts = stored.power_w.unwrap_or(crate::occupancy::usual_power_w(&stored.kind));
            model.power_w = workspace
                .amount_field(
                    ui,
                    if stored.power_w.is_some() { "Power" } else { "Usual power" },
                    Some(watts),
                    "W",
                    0.0..=1e6,
                )
                .unwrap_or(stored.power_w);
        }
        model.price = workspace.money_field(ui, "Price", stored.price).unwrap_or(stored.price);
        model.life_years = workspace
            .amount_field(ui, "Life", stored.life_years, "years", 0.05..=Asset::LONGEST_LIFE_YEARS)
            .unwrap_or(stored.life_years);
        if let Some(text) = text_field(ui, "Category", &stored.category, "") {
            model.category = text;
        }
        model.manufacturer = workspace
            .party_field(ui, "Maker", &stored.manufacturer, "Not known")
            .unwrap_or(stored.manufacturer.clone());
        for (label, field) in TEXTS {
            if let Some(text) = text_field(ui, label, field(&mut model), "") {
                *field(&mut model) = text;
            }
        }
        for (label, field) in LISTS {
            if let Some(text) = text_field(ui, label, &field(&mut model).join("; "), "Separate them with ;") {
                *field(&mut model) = crate::text::split_entries(&text);
            }
        }
        if widgets::link(ui, "New model like this").clicked()
            && let Some(Some(copy)) = workspace.edit("Add a model", |edit| Ok(edit.copy_model(stored.id)))
        {
            copied = Some(copy);
            workspace.select([copy]);
        }
    });
    if model != *stored {
        workspace.edit(&format!("Change the model {}", stored.name), |edit| edit.save_model(model));
    }
    copied
}

/// Returns the size once either of its sides was changed.
pub fn size_fields(workspace: &mut Workspace, ui: &mut Ui, kind: &Kind, size: DVec2) -> Option<DVec2> {
    let [across, deep] = if *kind == Kind::Wall { ["Length", "Thickness"] } else { ["Width", "Depth"] };
    let width = workspace.size_field(ui, across, Some(size.x)).map(|width_m| size.with_x(width_m));
    workspace.size_field(ui, deep, Some(size.y)).map(|depth_m| size.with_y(depth_m)).or(width)
}
