//! The sidebar: the storeys, the people who need a seat, the two drop targets and the legend.

use egui::{Align2, Rect, Role, ScrollArea, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use super::tray;
use crate::app::actions::selection_menu;
use crate::app::state::{Action, HOLD_SECONDS, StoreyLoad, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text, section};
use crate::drawing::{Colouring, Ink, LegendEntry};
use crate::model::{Object, StoreyId};
use crate::moves::DropTarget;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let scene = workspace.scene.clone();
    let height = ui.available_height();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if !scene.loads.is_empty() {
            section(ui, "Storeys", |ui| {
                ScrollArea::vertical()
                    .id_salt("storeys")
                    .max_height(height * 0.42)
                    .show(ui, |ui| storeys(workspace, ui, &scene.loads));
                if !workspace.view.is_planning() && widgets::link(ui, "Add a storey").clicked() {
                    workspace.actions.push(Action::AddStorey);
                }
            });
        }
        underlays(workspace, ui);
        let title = if scene.waiting.len() > 4 {
            format!("Needs a seat · {}", scene.waiting.len())
        } else {
            "Needs a seat".to_owned()
        };
        section(ui, &title, |ui| {
            tray::show(workspace, ui, height * 0.27);
            if workspace.view.is_planning() {
                drop_target(workspace, ui, "Drop here to park for later", DropTarget::Tray);
            }
            drop_target(
                workspace,
                ui,
                if workspace.view.is_planning() {
                    "Drop here to move out"
                } else {
                    "Drop here to take off the plan"
                },
                DropTarget::Out,
            );
        });
        if workspace.view.storey.is_some() {
            egui::Frame::new()
                .inner_margin(theme::PADDING)
                .show(ui, |ui| legend(workspace, ui, &scene.drawing.legend));
        }
    });
}

fn storeys(workspace: &mut Workspace, ui: &mut Ui, loads: &[StoreyLoad]) {
    let project = workspace.project().clone();
    let palette = theme::palette(ui.ctx());
    let mut building = None;
    let mut held = None;
    ui.spacing_mut().item_spacing.y = 2.0;
    for (load, storey) in loads.iter().filter_map(|load| Some((load, project.get(load.storey)?))) {
        if project.buildings.len() > 1 && building.replace(storey.building) != Some(storey.building) {
            ui.add(
                egui::Label::new(
                    egui::RichText::new(project.name_of(storey.building)).font(theme::strong(12.0)),
                )
                .truncate(),
            );
        }
        let is_shown = workspace.view.storey == Some(storey.id);
        let response = widgets::row(
            ui,
            vec2(ui.available_width(), if load.seats > 0 { 38.0 } else { 28.0 }),
            Sense::click(),
            &storey.name,
            is_shown,
        );
        if !ui.is_rect_visible(response.rect) && !response.clicked() {
            continue;
        }
        let line =
            Rect::from_min_size(response.rect.min + vec2(8.0, 4.0), vec2(response.rect.width() - 16.0, 20.0));
        let figures = match (load.people, load.seats) {
            (0, 0) => String::new(),
            (people, 0) => people.to_string(),
            (people, seats) => format!("{people} / {seats}"),
        };
        let figures = ui.painter().text(
            line.right_center(),
            Align2::RIGHT_CENTER,
            figures,
            theme::regular(12.5),
            palette.quiet,
        );
        paint_text(
            ui.painter(),
            line.with_max_x(figures.left() - 6.0),
            Align2::LEFT_CENTER,
            &storey.name,
            theme::regular(13.0),
            palette.text,
        );
        if load.seats > 0 {
            let bar = Rect::from_min_size(line.left_bottom() + vec2(0.0, 3.0), vec2(line.width(), 4.0));
            widgets::paint_meter(ui.painter(), bar, load.people as f32 / load.seats as f32);
        }
        if workspace.drag.is_some() && ui.rect_contains_pointer(response.rect) {
            ui.painter().rect_stroke(
                response.rect,
                theme::RADIUS,
                Stroke::new(1.5, palette.link),
                StrokeKind::Inside,
            );
            held = Some(storey.id);
            let people = workspace
                .drag
                .iter()
                .flat_map(|drag| &drag.payload.subjects)
                .filter(|it| it.person().is_some());
            if people.count() > 1 {
                workspace.drag_over(DropTarget::Storey(storey.id, None));
            }
        }
        if response.secondary_clicked() {
            workspace.select([storey.id]);
        }
        response.context_menu(|ui| selection_menu(workspace, ui));
        if response.clicked() {
            workspace.show_storey(storey.id);
            if is_shown
                || matches!(workspace.view.selection.objects(), [Object::Storey(_) | Object::Underlay(_)])
            {
                workspace.select([storey.id]);
            }
        }
    }
    switch_storey_on_hold(workspace, ui, held);
}

fn underlays(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let palette = theme::palette(ui.ctx());
    let underlays: Vec<_> = workspace
        .view
        .storey
        .into_iter()
        .flat_map(|storey| derived.projection.present().underlays(storey))
        .collect();
    if underlays.is_empty() {
        return;
    }
    section(ui, "Drawing underneath", |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for underlay in underlays {
            let response = widgets::row(
                ui,
                vec2(ui.available_width(), 24.0),
                Sense::click(),
                &underlay.name,
                workspace.view.selection.has(underlay.id),
            );
            let colour = if underlay.opacity_percent == 0 { palette.quiet } else { palette.text };
            paint_text(
                ui.painter(),
                response.rect.shrink2(vec2(8.0, 0.0)),
                Align2::LEFT_CENTER,
                &underlay.name,
                theme::regular(13.0),
                colour,
            );
            if response.clicked() {
                workspace.put_tool_down();
                workspace.select([underlay.id]);
            }
        }
    });
}

/// Shows `storey` on the plan once a drag has rested on its row for long enough.
fn switch_storey_on_hold(workspace: &mut Workspace, ui: &Ui, storey: Option<StoreyId>) {
    let (Some(drag), now) = (&mut workspace.drag, ui.input(|input| input.time)) else { return };
    drag.held = storey.map(|storey| drag.held.filter(|(held, _)| *held == storey).unwrap_or((storey, now)));
    match drag.held.filter(|(storey, _)| Some(*storey) != workspace.view.storey) {
        Some((storey, since)) if now - since >= HOLD_SECONDS => workspace.show_storey(storey),
        Some(_) => ui.ctx().request_repaint(),
        None => {}
    }
}

fn drop_target(workspace: &mut Workspace, ui: &mut Ui, text: &str, target: DropTarget) {
    let palette = theme::palette(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 34.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    let colour = if workspace.drag.is_some() { palette.link } else { palette.quiet };
    if ui.rect_contains_pointer(rect) && workspace.drag_over(target).is_some() {
        ui.painter().rect(rect, theme::RADIUS, palette.chosen, Stroke::new(1.5, colour), StrokeKind::Inside);
    } else {
        let mut border = Vec::new();
        egui::epaint::tessellator::path::rounded_rectangle(
            &mut border,
            egui::epaint::RoundedRect::new(rect.shrink(0.5), 4.0),
        );
        border.extend(border.first().copied());
        ui.painter().extend(Shape::dashed_line(
            &border,
            Stroke::new(1.0, colour.gamma_multiply(0.5)),
            4.0,
            3.0,
        ));
    }
    paint_text(ui.painter(), rect, Align2::CENTER_CENTER, text, theme::regular(12.0), colour);
}

fn legend(workspace: &mut Workspace, ui: &mut Ui, entries: &[LegendEntry]) {
    let palette = theme::palette(ui.ctx());
    widgets::section_title(ui, "Colour by");
    let project = workspace.project().clone();
    let colourings =
        || Colouring::all(&project).map(|colouring| (colouring, colouring.title(&project).to_owned()));
    let chosen = widgets::drop_down(
        ui,
        "Colour by",
        workspace.view.colouring.title(&project),
        ui.available_width(),
        colourings,
    );
    workspace.view.colouring = chosen.unwrap_or(workspace.view.colouring);
    if entries.is_empty() {
        ui.weak("Nothing on this storey.");
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    for entry in entries {
        let is_selected = entry.object.is_some_and(|object| workspace.view.selection.has(object));
        let response =
            widgets::row(ui, vec2(ui.available_width(), 24.0), Sense::click(), &entry.name, is_selected);
        let swatch = Rect::from_center_size(response.rect.left_center() + vec2(11.0, 0.0), Vec2::splat(13.0));
        let tint = palette.ink(workspace.view.colouring.ink(entry.colour));
        let solid = palette.ink(Ink::Solid(entry.colour));
        ui.painter().rect(swatch, 3, tint, Stroke::new(1.5, solid), StrokeKind::Inside);
        paint_text(
            ui.painter(),
            response.rect.with_min_x(swatch.right() + 9.0),
            Align2::LEFT_CENTER,
            &entry.name,
            theme::regular(13.0),
            palette.text,
        );
        if response.clicked() {
            workspace.select(entry.object);
        }
    }
    let free = workspace.scene.drawing.desks.iter().filter(|desk| desk.is_free).count();
    if free > 0 {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
        crate::app::canvas::paint_free_mark(ui.painter(), rect.left_center() + vec2(11.0, 0.0), 6.0);
        let text = crate::text::counted(free, "free desk", "free desks");
        paint_text(
            ui.painter(),
            rect.with_min_x(rect.left() + 26.5),
            Align2::LEFT_CENTER,
            &text,
            theme::regular(13.0),
            palette.text,
        );
    }
}
