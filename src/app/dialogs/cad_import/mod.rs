//! The dialog that sets how a DXF or DWG drawing is read, with a preview of the result.

mod preview;

use std::sync::Arc;

use egui::{RichText, ScrollArea, Ui, vec2};

use self::preview::CadPreview;
use super::{Dialog, DialogFlow, confirm_or_cancel, storey_choice};
use crate::app::state::{Worker, Workspace};
use crate::app::ui::widgets;
use crate::exchange::cad::{CadChoices, CadDrawing, CadImport};
use crate::floorplan::catalogue;
use crate::model::Project;
use crate::text::{counted, natural_key};

const SIDE_WIDTH: f32 = 330.0;

pub struct CadDialog {
    cad: Arc<CadDrawing>,
    counts: Vec<[usize; 2]>,
    blocks: Vec<(String, usize)>,
    choices: CadChoices,
    preview: CadPreview,
    /// The latest conversion, and the choices that it was made with.
    outcome: Option<(CadChoices, CadImport)>,
    worker: Option<Worker<(CadChoices, CadImport)>>,
    /// Whether Import was pressed. The dialog then waits for the conversion to catch up with the choices.
    is_confirmed: bool,
}

impl CadDialog {
    pub fn new(cad: CadDrawing, choices: CadChoices) -> Self {
        let mut blocks: Vec<_> =
            cad.blocks().into_iter().map(|(name, count)| (name.to_owned(), count)).collect();
        blocks.sort_by_key(|(name, count)| (!choices.models.contains_key(name), std::cmp::Reverse(*count)));
        let counts = cad.layer_counts();
        let preview = CadPreview::new(&cad);
        Self {
            cad: cad.into(),
            counts,
            blocks,
            choices,
            preview,
            outcome: None,
            worker: None,
            is_confirmed: false,
        }
    }

    fn is_current(&self) -> bool {
        self.outcome.as_ref().is_some_and(|(choices, _)| *choices == self.choices)
    }

    /// Collects a finished conversion, and starts another if the choices have changed since.
    fn poll_conversion(&mut self, workspace: &Workspace) -> Result<(), String> {
        if let Some(result) = self.worker.as_ref().and_then(Worker::result) {
            let (choices, import) = result?;
            self.preview.set_outcome(&import.model, choices.unit);
            self.outcome = Some((choices, import));
            self.worker = None;
        }
        if self.worker.is_none() && !self.is_current() {
            let cad = self.cad.clone();
            let project = workspace.project().clone();
            let choices = self.choices.clone();
            self.worker = Some(Worker::start(&workspace.ctx, move || {
                (choices.clone(), cad.convert(&project, &choices))
            }));
        }
        Ok(())
    }

    /// Lists the layers with their tick boxes, and returns the one under the pointer.
    fn layers(&mut self, ui: &mut Ui) -> Option<usize> {
        let mut order: Vec<_> = (0..self.cad.layers.len()).collect();
        let mut hovered = None;
        order.sort_by_cached_key(|layer| natural_key(&self.cad.layers[*layer].name));
        for (place, layer) in order.into_iter().enumerate() {
            let [outlines, texts] = self.counts[layer];
            let choices = &mut self.choices;
            let ticks = [
                ("Rooms", (outlines > 0).then(|| choices.room_layers.contains(&layer))),
                ("Labels", (texts > 0).then(|| choices.label_layers.contains(&layer))),
            ];
            let aside = if outlines > 0 { counted(outlines, "outline", "outlines") } else { String::new() };
            let (clicks, is_hovered) =
                widgets::ticked_row(ui, &self.cad.layers[layer].name, &aside, ticks, place == 0);
            for (set, _) in [&mut choices.room_layers, &mut choices.label_layers]
                .into_iter()
                .zip(clicks)
                .filter(|(_, is_clicked)| *is_clicked)
            {
                if !set.remove(&layer) {
                    set.insert(layer);
                }
            }
            if clicks[0] && choices.label_layers.is_empty() {
                choices.label_layers = self.cad.guess_label_layers(&choices.room_layers);
            }
            if is_hovered {
                hovered.get_or_insert(layer);
            }
        }
        hovered
    }

    /// Lists the blocks, each with the model that it becomes, and returns the one under the pointer.
    fn blocks(&mut self, ui: &mut Ui, project: &Project) -> Option<String> {
        const UNMAPPED: &str = "Only lines";
        let mut hovered = None;
        for (block, count) in &self.blocks {
            let model = self.choices.models.get(block).and_then(|id| catalogue::find(project, *id));
            let options = || {
                std::iter::once((None, UNMAPPED.to_owned())).chain(
                    catalogue::all(project).into_iter().map(|model| (Some(model.id), model.name.clone())),
                )
            };
            let (is_hovered, chosen) = egui::Sides::new().shrink_left().truncate().show(
                ui,
                |ui| ui.label(format!("{count} × {block}")).hovered(),
                |ui| {
                    ui.push_id(block, |ui| {
                        widgets::drop_down(
                            ui,
                            block,
                            model.map_or(UNMAPPED, |model| &model.name),
                            150.0,
                            options,
                        )
                    })
                    .inner
                },
            );
            if is_hovered && hovered.is_none() {
                hovered = Some(block.clone());
            }
            match chosen {
                Some(Some(model)) => {
                    self.choices.models.insert(block.clone(), model);
                }
                Some(None) => {
                    self.choices.models.remove(block);
                }
                None => {}
            }
        }
        hovered
    }

    /// Shows the settings at the left, and returns what the preview should highlight.
    fn side(&mut self, ui: &mut Ui, project: &Project, height: f32) -> preview::Highlight {
        let top = ui.cursor().top();
        storey_choice::field(ui, project, &mut self.choices.storey, &self.cad.name);
        if let Some(unit) = widgets::choice_field(ui, "Unit", Some(&self.choices.unit)) {
            self.choices.unit = unit;
            if self.choices.models.is_empty() {
                self.choices.models.extend(self.cad.guess_models(project, unit));
            }
        }
        match &self.outcome {
            Some((choices, import)) => {
                ui.label(
                    RichText::new(format!(
                        "That gives {}.",
                        self.cad.sizes(choices, &import.model, project.settings.units)
                    ))
                    .strong(),
                );
                for warning in &import.warnings {
                    widgets::callout(ui, false, warning, |_| ());
                }
            }
            None => {
                ui.weak("Working out the rooms…");
            }
        }
        let left = (height - (ui.cursor().top() - top)).max(80.0);
        let lists = ScrollArea::vertical()
            .max_height(left)
            .min_scrolled_height(left)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.set_width(ui.available_width() - 8.0);
                let layer = self.layers(ui);
                if !self.blocks.is_empty() {
                    ui.add_space(6.0);
                    widgets::section_title(ui, "Blocks that become furniture");
                }
                preview::Highlight { layer, block: self.blocks(ui, project) }
            });
        lists.inner
    }
}

impl Dialog for CadDialog {
    fn title(&self) -> String {
        format!("Import {}", self.cad.name)
    }

    fn width(&self) -> f32 {
        1_120.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let Err(cause) = self.poll_conversion(workspace) {
            workspace.toast_error(cause);
            return DialogFlow::Close;
        }
        let height = (ui.ctx().content_rect().height() - 190.0).min(620.0);
        let width = ui.available_width();
        ui.horizontal_top(|ui| {
            let side = ui.allocate_ui_with_layout(
                vec2(SIDE_WIDTH, height),
                egui::Layout::top_down(egui::Align::Min),
                |ui| {
                    ui.set_width(SIDE_WIDTH);
                    self.side(ui, workspace.project(), height)
                },
            );
            self.preview.show(
                ui,
                vec2(width - SIDE_WIDTH - 8.0, height),
                &self.cad,
                &side.inner,
                &mut self.choices.part,
            );
        });
        match confirm_or_cancel(ui, "Import") {
            Some(false) => return DialogFlow::Close,
            answer => self.is_confirmed |= answer.is_some(),
        }
        if !self.is_current() && self.worker.is_none() {
            ui.ctx().request_repaint();
        }
        let is_ready = self.is_confirmed && self.is_current();
        let Some((_, import)) = self.outcome.take_if(|_| is_ready) else { return DialogFlow::Stay };
        workspace.add_drawing(&self.cad.name, import);
        DialogFlow::Close
    }
}
