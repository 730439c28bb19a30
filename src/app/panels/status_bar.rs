//! The hint and the tally at the foot of the window, and toasts.

use egui::{Align, Align2, Id, Label, Layout, Margin, Order, Panel, RichText, Sense, Ui, vec2};

use super::Panels;
use crate::app::state::{Tab, Workspace};
use crate::app::ui::theme;
use crate::rules::{Severity, tally};

const TOAST_SECONDS: f64 = 4.0;

pub fn show(workspace: &mut Workspace, ui: &mut Ui, panels: &Panels) {
    let palette = theme::palette(ui.ctx());
    let hint = match (workspace.view.tab, workspace.drag.is_some(), workspace.view.is_planning()) {
        (Tab::People, ..) => {
            "Double-click a cell to edit it · select several rows to change them together · Ctrl+V imports copied cells"
        }
        (Tab::Assets, ..) => workspace.view.assets_page.hint(),
        (Tab::Costs, ..) => workspace.view.costs_page.hint(),
        (Tab::Occupancy, ..) => panels.occupancy.hint(),
        (Tab::Schedule, ..) => workspace.view.schedule_page.hint(),
        _ if !workspace.view.tool.is_select() => {
            "Press Esc to stop what you are drawing, and again to go back to selecting"
        }
        (_, true, _) => "Release to drop · Esc cancels · hold over a storey to go there",
        (_, false, true) => {
            "Drag a person, an item or a room's label to plan a move · drag a box to select · right-click for more"
        }
        (_, false, false) => {
            "Drag to correct where people and things are now · select a room to drag its corners · arrow keys nudge"
        }
    };
    Panel::bottom("status")
        .resizable(false)
        .exact_size(25.0)
        .frame(palette.panel_frame(Margin::symmetric(12, 0)))
        .show(ui, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let has_errors =
                    workspace.derived.findings.iter().any(|finding| finding.severity == Severity::Error);
                let text = RichText::new(tally(&workspace.derived.findings))
                    .size(12.0)
                    .color(if has_errors { palette.error } else { palette.quiet });
                if ui
                    .add(Label::new(text).sense(Sense::click()))
                    .on_hover_cursor(egui::CursorIcon::PointingHand)
                    .clicked()
                {
                    workspace.view.show_findings();
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(Label::new(RichText::new(hint).size(12.0).weak()).truncate())
                });
            });
        });
}

pub fn show_toast(workspace: &mut Workspace, ui: &Ui) {
    let now = ui.input(|input| input.time);
    let palette = theme::palette(ui.ctx());
    workspace.toast.take_if(|toast| toast.until.is_some_and(|until| now >= until));
    let Some(toast) = &mut workspace.toast else { return };
    let until = *toast.until.get_or_insert(now + TOAST_SECONDS * if toast.is_error { 2.0 } else { 1.0 });
    ui.ctx().request_repaint_after_secs((until - now) as f32);
    let (fill, colour) =
        if toast.is_error { (palette.error_fill, palette.error) } else { (palette.tip, palette.on_accent) };
    let area = egui::Area::new(Id::unique(&toast.text)).order(Order::Tooltip).interactable(false);
    // A dialog may reach nearly to the foot of the window, but never to its head.
    let (anchor, offset) =
        if workspace.has_open_dialog { (Align2::CENTER_TOP, 0.0) } else { (Align2::CENTER_BOTTOM, -38.0) };
    area.anchor(anchor, vec2(0.0, offset)).show(ui.ctx(), |ui| {
        egui::Frame::new()
            .fill(fill)
            .corner_radius(6)
            .inner_margin(vec2(14.0, 8.0))
            .shadow(ui.visuals().popup_shadow)
            .show(ui, |ui| {
                ui.set_max_width(620.0);
                ui.label(RichText::new(&toast.text).color(colour));
            });
    });
}

/// Offers to take in what someone else has saved, without getting in the way of the work.
pub fn show_newer_file(workspace: &mut Workspace, ui: &mut Ui) {
    let Some(path) = workspace.document.path.as_ref().filter(|_| workspace.document.newer.is_some()) else {
        return;
    };
    let text = format!("Someone else has saved {}.", crate::app::commands::file_name(path));
    let palette = theme::palette(ui.ctx());
    let frame = palette.panel_frame(6).fill(palette.warning_fill);
    egui::Panel::bottom("newer file").resizable(false).frame(frame).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.colored_label(palette.warning, text);
            if ui.button("Take in their changes").clicked() {
                workspace.actions.push(crate::app::state::Action::TakeIn);
            }
            ui.weak("Your own changes stay. Saving takes theirs in too.");
        })
    });
}
