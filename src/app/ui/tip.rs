//! The tip that follows the pointer during a drag or while a tool is active.

use egui::{Align2, Id, Order, Pos2, Ui, vec2};

use super::theme;

/// What the gesture in progress will do, or why it is refused.
#[derive(Clone, Default)]
pub struct Tip {
    pub title: String,
    pub detail: String,
    pub is_refusal: bool,
}

impl Tip {
    pub fn new(title: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { title: title.into(), detail: detail.into(), is_refusal: false }
    }

    pub fn cannot_go_here(reason: impl Into<String>) -> Self {
        Self { is_refusal: true, ..Self::new("Cannot go here", reason) }
    }
}

pub fn show_tip(ui: &Ui, tip: &Tip, pointer: Pos2) {
    let palette = theme::palette(ui.ctx());
    let screen = ui.ctx().content_rect();
    let (pivot, side) =
        if pointer.x > screen.right() - 380.0 { (Align2::RIGHT_TOP, -1.0) } else { (Align2::LEFT_TOP, 1.0) };
    let area =
        egui::Area::new(Id::unique("drag tip")).order(Order::Tooltip).interactable(false).fade_in(false);
    area.pivot(pivot).fixed_pos(pointer + vec2(22.0 * side, 14.0)).show(ui.ctx(), |ui| {
        let (fill, title, detail) = if tip.is_refusal {
            (palette.error_fill, palette.error, palette.error)
        } else {
            (palette.tip, palette.on_accent, palette.tip_quiet)
        };
        egui::Frame::new()
            .fill(fill)
            .corner_radius(6)
            .inner_margin(vec2(10.0, 7.0))
            .shadow(ui.visuals().popup_shadow)
            .show(ui, |ui| {
                ui.set_max_width(330.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(egui::RichText::new(&tip.title).font(theme::strong(12.5)).color(title));
                if !tip.detail.is_empty() {
                    ui.label(egui::RichText::new(&tip.detail).size(11.5).color(detail));
                }
            });
    });
}
