//! Pictures of furniture to choose from, in the settings of a tool.

use crate::app::state::Workspace;
use crate::app::ui::{paint_kit, theme, widgets};
use crate::floorplan::Kit;
use egui::{Align2, PointerButton, Rect, Response, Sense, Ui, vec2};

pub const TILE_HEIGHT: f32 = 76.0;

/// Shows a kit's picture over its name, and returns whether it was chosen. Dragging it carries the kit to the plan.
fn tile(workspace: &mut Workspace, ui: &mut Ui, width: f32, kit: &Kit, is_chosen: bool) -> bool {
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
    workspace.view.tool.is_held |= is_dragged;
    response.on_hover_cursor(egui::CursorIcon::Grab).clicked() || is_dragged
}

/// Shows tiles three to a row, and returns the one that is chosen.
pub fn tiles<T: Copy + PartialEq>(
    workspace: &mut Workspace,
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
            for each in row.iter().filter(|each| tile(workspace, ui, width, &kit(**each), **each == chosen)) {
                picked = *each;
            }
        });
    }
    picked
}
