//! The settings of the tool in hand: the catalogue, the workstation templates, and sizes.

use egui::{Align2, PointerButton, Rect, Response, Sense, Ui, vec2};

use super::{heading, models};
use crate::app::canvas::paint_kit;
use crate::app::tools::Tool;
use crate::app::widgets::{self, section, text_field};
use crate::app::{App, theme};
use crate::edit::NumberPattern;
use crate::floorplan::{Kit, Template, catalogue};
use crate::model::Vocabulary;
use crate::text::search_key;

const TILE_HEIGHT: f32 = 76.0;

/// Says whether the selection is still worth showing under it.
pub fn show(app: &mut App, ui: &mut Ui) -> bool {
    let tool = app.view.tools.tool;
    let hint = app.view.tools.hint().unwrap_or_default();
    let target = app.view.tools.outline_for.map(|room| format!("Outline of {}", app.project().name_of(room)));
    heading(ui, target.as_deref().unwrap_or(tool.name()), hint, None);
    let mut size = |label: &str, field: fn(&mut App) -> &mut f64| {
        section(ui, "", |ui| {
            let stored_m = *field(app);
            *field(app) = app.size_field(ui, label, Some(stored_m)).unwrap_or(stored_m);
        });
    };
    match tool {
        Tool::Wall => size("Thickness", |app| &mut app.view.tools.wall_m),
        Tool::Door => size("Width", |app| &mut app.view.tools.door_m),
        Tool::Window => size("Width", |app| &mut app.view.tools.window_m),
        Tool::Furniture => furniture(app, ui),
        Tool::Workstations => workstations(app, ui),
        _ => {}
    }
    let has_room = app.view.selection.ids::<crate::model::Space>().len() == 1;
    has_room && target.is_none() && (tool.makes_rooms() || tool == Tool::Split)
}

/// A kit's picture over its name. Dragging it carries the kit to the plan.
fn tile(app: &mut App, ui: &mut Ui, width: f32, kit: &Kit, is_chosen: bool) -> bool {
    let response: Response =
        widgets::row(ui, vec2(width, TILE_HEIGHT), Sense::click_and_drag(), &kit.name, is_chosen);
    if ui.is_rect_visible(response.rect) {
        let (picture, name): (Rect, Rect) =
            response.rect.shrink(4.0).split_top_bottom_at_y(response.rect.bottom() - 20.0);
        paint_kit(ui, picture, kit);
        if widgets::paint_text(
            ui.painter(),
            name,
            Align2::CENTER_CENTER,
            &kit.name,
            theme::regular(11.0),
            theme::palette(ui.ctx()).text,
        ) {
            response.clone().on_hover_text(&kit.name);
        }
    }
    let is_dragged = response.drag_started_by(PointerButton::Primary);
    app.view.tools.is_held |= is_dragged;
    response.on_hover_cursor(egui::CursorIcon::Grab).clicked() || is_dragged
}

/// Three to a row. Gives the one that was chosen.
fn tiles<T: Copy + PartialEq>(
    app: &mut App,
    ui: &mut Ui,
    rows: &[T],
    chosen: T,
    kit: impl Fn(T) -> Kit,
) -> T {
    let width = (ui.available_width() - 4.0) / 3.0;
    let mut picked = chosen;
    for row in rows.chunks(3) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for each in row.iter().filter(|each| tile(app, ui, width, &kit(**each), **each == chosen)) {
                picked = *each;
            }
        });
    }
    picked
}

fn furniture(app: &mut App, ui: &mut Ui) {
    let project = app.project().clone();
    section(ui, "", |ui| {
        widgets::text_box(
            ui,
            "Find a model",
            &mut app.view.tools.search,
            "Find a model",
            ui.available_width(),
        );
        let wanted = search_key(&app.view.tools.search);
        let mut models = catalogue::all(&project);
        models.retain(|model| {
            [&model.name, model.kind.label(), &model.manufacturer, &model.model_id]
                .iter()
                .any(|text| search_key(text).contains(&wanted))
        });
        let ids: Vec<_> = models.iter().map(|model| model.id).collect();
        let height = (ui.ctx().content_rect().height() * 0.4).max(TILE_HEIGHT * 2.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        let list =
            egui::ScrollArea::vertical().id_salt("catalogue").max_height(height).min_scrolled_height(height);
        list.show_rows(ui, TILE_HEIGHT, ids.len().div_ceil(3), |ui, rows| {
            let shown = &ids[(rows.start * 3).min(ids.len())..(rows.end * 3).min(ids.len())];
            let kit = |id| catalogue::find(&project, id).map(Kit::of_model).unwrap_or_default();
            app.view.tools.model = tiles(app, ui, shown, app.view.tools.model, kit);
        });
        if ids.is_empty() {
            ui.weak("No model has that in its name, type or maker.");
        }
    });
    if let Some(model) = catalogue::find(&project, app.view.tools.model) {
        ui.push_id(model.id, |ui| models::fields(app, ui, model));
    }
}

fn workstations(app: &mut App, ui: &mut Ui) {
    let project = app.project().clone();
    let accent = theme::palette(ui.ctx()).accent;
    section(ui, "", |ui| {
        app.view.tools.template = tiles(app, ui, Template::ALL, app.view.tools.template, |template| {
            Kit::of_template(&project, template)
        });
    });
    section(ui, "", |ui| {
        let choices = [("Place", accent), ("Fill a room", accent)];
        let clicked = widgets::segmented(
            ui,
            &choices,
            app.view.tools.fills_rooms.into(),
            (ui.available_width() - 4.0) / 2.0,
        );
        app.view.tools.fills_rooms = clicked.map_or(app.view.tools.fills_rooms, |index| index == 1);
        if let Some(aisle_m) = app.size_field(ui, "Aisle", Some(project.settings.aisle_m)) {
            app.apply("Change the aisle width", |edit| {
                edit.change_settings(|settings| settings.aisle_m = aisle_m)
            });
        }
        let entered = text_field(ui, "Numbers", &app.view.tools.pattern.to_string(), "");
        if let Some(pattern) =
            app.ok_or_toast(entered.map(|text| NumberPattern::parse(&text).map_err(|refusal| refusal.0)))
        {
            app.view.tools.pattern = pattern;
        }
        let example = |index| app.view.tools.pattern.number("2.10", "L2", index);
        ui.label(
            egui::RichText::new(format!(
                "{} Room 2.10 would get {}, {}…",
                NumberPattern::HELP,
                example(0),
                example(1)
            ))
            .size(11.5)
            .weak(),
        );
    });
}
