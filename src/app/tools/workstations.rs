//! Placing workstations from a template: one, a row or grid, or a roomful.

use egui::{Key, Ui};
use lucide_icons::Icon;

use super::placing::{self, Placer};
use super::tiles::tiles;
use super::{Overlay, Pointer, Tool};
use crate::app::state::{Action, ToolGroup, ToolInfo, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, section};
use crate::floorplan::{Kit, Template};
use crate::model::Vocabulary;

#[derive(Default)]
pub struct PlaceWorkstations {
    template: Template,
    placer: Placer,
}

impl Tool for PlaceWorkstations {
    fn info() -> ToolInfo {
        ToolInfo::new("Place workstations", Icon::LayoutGrid, ToolGroup::Furniture).key(Key::K)
    }

    fn hint(&self) -> &'static str {
        if self.placer.fills_rooms { "Click in a room to fill it." } else { placing::HINT }
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let kit = Kit::of_template(workspace.project(), self.template);
        self.placer.update(workspace, pointer, Some(kit)).0
    }

    fn is_busy(&self) -> bool {
        self.placer.is_busy()
    }

    fn abort(&mut self) {
        self.placer.abort();
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let project = workspace.project().clone();
        let accent = theme::palette(ui.ctx()).accent;
        section(ui, "", |ui| {
            self.template = tiles(workspace, ui, Template::ALL, self.template, |template| {
                Kit::of_template(&project, template)
            });
        });
        section(ui, "", |ui| {
            let choices = [("Place", accent), ("Fill a room", accent)];
            let clicked = widgets::segmented(
                ui,
                &choices,
                self.placer.fills_rooms.into(),
                (ui.available_width() - 4.0) / 2.0,
            );
            self.placer.fills_rooms = clicked.map_or(self.placer.fills_rooms, |index| index == 1);
            if let Some(aisle_m) = workspace.size_field(ui, "Aisle", Some(project.settings.aisle_m)) {
                workspace.edit("Change the aisle width", |edit| {
                    edit.update_settings(|settings| settings.aisle_m = aisle_m)
                });
            }
            let pattern = workspace.view.number_pattern.clone();
            workspace.view.number_pattern = workspace.number_pattern_field(ui, &pattern);
        });
        section(ui, "", |ui| {
            if ui.button("Fill many rooms at once…").clicked() {
                workspace.actions.push(Action::AddDesks);
            }
        });
    }
}
