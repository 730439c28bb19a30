//! Placing furniture from the catalogue, or from the clipboard.

use egui::{Key, Ui};
use lucide_icons::Icon;

use super::placing::{self, Placer};
use super::tiles::{TILE_HEIGHT, tiles};
use super::{Overlay, Pointer, Tool};
use crate::app::forms::furniture_model;
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::app::ui::widgets::{self, section};
use crate::floorplan::{Kit, catalogue};
use crate::model::{ModelId, Vocabulary};
use crate::text::search_key;

pub struct PlaceFurniture {
    model: ModelId,
    search: String,
    placer: Placer,
}

impl Default for PlaceFurniture {
    fn default() -> Self {
        Self { model: catalogue::id_of("Desk 160"), search: String::new(), placer: Placer::default() }
    }
}

impl Tool for PlaceFurniture {
    fn info() -> ToolInfo {
        ToolInfo::new("Place furniture", Icon::Armchair, ToolGroup::Furniture).key(Key::U)
    }

    fn hint(&self) -> &'static str {
        placing::HINT
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let kit = catalogue::find(workspace.project(), self.model).map(Kit::of_model);
        self.placer.update(workspace, pointer, kit).0
    }

    fn is_busy(&self) -> bool {
        self.placer.is_busy()
    }

    fn abort(&mut self) {
        self.placer.abort();
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let project = workspace.project().clone();
        section(ui, "", |ui| {
            widgets::text_box(ui, "Find a model", &mut self.search, "Find a model", ui.available_width());
            let wanted = search_key(&self.search);
            let mut models = catalogue::all(&project);
            models.retain(|model| {
                [&model.name, model.kind.label(), model.manufacturer.name(&project), &model.model_id]
                    .iter()
                    .any(|text| search_key(text).contains(&wanted))
            });
            let ids: Vec<_> = models.iter().map(|model| model.id).collect();
            let height = (ui.ctx().content_rect().height() * 0.4).max(TILE_HEIGHT * 2.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            let list = egui::ScrollArea::vertical()
                .id_salt("catalogue")
                .max_height(height)
                .min_scrolled_height(height);
            list.show_rows(ui, TILE_HEIGHT, ids.len().div_ceil(3), |ui, rows| {
                let shown = &ids[(rows.start * 3).min(ids.len())..(rows.end * 3).min(ids.len())];
                let kit = |id| catalogue::find(&project, id).map(Kit::of_model).unwrap_or_default();
                self.model = tiles(workspace, ui, shown, self.model, kit);
            });
            if ids.is_empty() {
                ui.weak("No model has that in its name, type or maker.");
            }
        });
        if let Some(model) = catalogue::find(&project, self.model) {
            let copy = ui.push_id(model.id, |ui| furniture_model::fields(workspace, ui, model)).inner;
            self.model = copy.unwrap_or(self.model);
        }
    }
}

#[derive(Default)]
pub struct PasteFurniture {
    placer: Placer,
}

impl Tool for PasteFurniture {
    fn info() -> ToolInfo {
        ToolInfo::new("Paste furniture", Icon::Armchair, ToolGroup::Clipboard)
    }

    fn hint(&self) -> &'static str {
        placing::HINT
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let kit = workspace.view.copied_furniture.clone();
        let (overlay, is_set_down) = self.placer.update(workspace, pointer, kit);
        if is_set_down {
            workspace.put_tool_down();
        }
        overlay
    }

    fn is_busy(&self) -> bool {
        self.placer.is_busy()
    }

    fn abort(&mut self) {
        self.placer.abort();
    }
}
