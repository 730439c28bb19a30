//! Where each panel goes in the window.

use super::App;
use crate::app::canvas;
use crate::app::panels::{inspector, sidebar, status_bar, steps, tool_strip, top_bar, welcome};
use crate::app::state::Tab;
use crate::app::ui::theme;
use egui::{CentralPanel, Panel, Ui};

/// In a window narrower than this, the side panels shrink.
const NARROW_WIDTH: f32 = 1300.0;

fn side_panel(panel: Panel, ui: &Ui, width: f32) -> Panel {
    panel.resizable(false).exact_size(width).frame(theme::palette(ui.ctx()).panel_frame(0))
}

impl App {
    pub(super) fn show_panels(&mut self, ui: &mut Ui) {
        let Self { workspace, toolbox, panels, textures, .. } = self;
        let palette = theme::palette(ui.ctx());
        let is_narrow = ui.available_width() < NARROW_WIDTH;
        let plain = CentralPanel::no_frame().frame(palette.panel_frame(0));
        let tinted = CentralPanel::no_frame().frame(palette.panel_frame(0).fill(palette.canvas));
        top_bar::show(workspace, ui);
        if workspace.view.tab != Tab::Welcome {
            steps::show(workspace, ui);
            status_bar::show(workspace, ui, panels);
            status_bar::show_newer_file(workspace, ui);
            // The inspector goes first, so that a field being typed in is saved before a click changes the selection.
            side_panel(Panel::right("inspector"), ui, if is_narrow { 280.0 } else { 300.0 })
                .show(ui, |ui| inspector::show(workspace, ui, toolbox));
        }
        match workspace.view.tab {
            Tab::Welcome => tinted.show(ui, |ui| welcome::show(workspace, ui)),
            Tab::People => plain.show(ui, |ui| panels.registers.show(workspace, ui)),
            Tab::Occupancy => plain.show(ui, |ui| panels.occupancy.show(workspace, ui)),
            Tab::Costs => plain.show(ui, |ui| panels.costs.show(workspace, ui)),
            Tab::Assets => plain.show(ui, |ui| panels.assets.show(workspace, ui)),
            Tab::Schedule => plain.show(ui, |ui| panels.schedule.show(workspace, ui)),
            Tab::Plan => {
                side_panel(Panel::left("sidebar"), ui, if is_narrow { 210.0 } else { 240.0 })
                    .show(ui, |ui| sidebar::show(workspace, ui));
                if workspace.view.storey.is_some() {
                    tool_strip::show(workspace, ui);
                }
                let lists = if workspace.view.shows_list() {
                    Panel::bottom("lists")
                        .resizable(true)
                        .default_size((ui.available_height() * 0.26).clamp(120.0, 208.0))
                        .size_range(110.0..=ui.available_height() * 0.7)
                } else {
                    Panel::bottom("folded lists").resizable(false).exact_size(41.0)
                };
                lists.frame(palette.panel_frame(0)).show(ui, |ui| panels.lists.show(workspace, ui));
                tinted.show(ui, |ui| canvas::show(workspace, ui, toolbox, textures))
            }
        };
        self.how_to.show(workspace);
        status_bar::show_toast(workspace, ui);
    }
}
