//! Choosing how a DXF or DWG drawing is read, with a preview of what comes of it.

mod preview;

use std::sync::Arc;

use egui::{RichText, ScrollArea, Ui, vec2};

use self::preview::Preview;
use super::{Dialog, DialogFlow, confirm_or_cancel, storey_choice};
use crate::app::state::{Worker, Workspace};
use crate::app::ui::widgets;
use crate::exchange::cad::{Cad, CadImport, Choices};
use crate::floorplan::catalogue;
use crate::model::Project;

const SIDE_WIDTH: f32 = 330.0;

pub struct CadDialog {
    cad: Arc<Cad>,
    counts: Vec<[usize; 2]>,
    blocks: Vec<(String, usize)>,
    choices: Choices,
    preview: Preview,
    /// The latest outcome, and the choices that it is for.
    outcome: Option<(Choices, CadImport)>,
    worker: Option<Worker<(Choices, CadImport)>>,
    /// Import was pressed before the outcome had caught up.
    is_confirmed: bool,
}

impl CadDialog {
    pub fn new(cad: Cad, choices: Choices) -> Self {
        let mut blocks: Vec<_> =
            cad.blocks().into_iter().map(|(name, count)| (name.to_owned(), count)).collect();
        blocks.sort_by_key(|(name, count)| (!choices.models.contains_key(name), std::cmp::Reverse(*count)));
        let counts = cad.layer_counts();
        let preview = Preview::new(&cad);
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

    fn keep_up(&mut self, workspace: &Workspace) -> Result<(), String> {
        if let Some(result) = self.worker.as_ref().and_then(Worker::result) {
            let (choices, import) = result?;
            self.preview.show_outcome(&import.model, choices.unit);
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

    /// Gives the layer that the pointer is on.
    fn layers(&mut self, ui: &mut Ui) -> Option<usize> {
        let mut order: Vec<_> = (0..self.cad.layers.len()).collect();
        let mut hovered = None;
        order.sort_by_cached_key(|layer| crate::text::natural_key(&self.cad.layers[*layer].name));
        for (place, layer) in order.into_iter().enumerate() {
            let [outlines, texts] = self.counts[layer];
            let choices = &mut self.choices;
            let ticks = [
                ("Rooms", (outlines > 0).then(|| choices.room_layers.contains(&layer))),
                ("Labels", (texts > 0).then(|| choices.label_layers.contains(&layer))),
            ];
            let aside = if outlines > 0 {
                crate::text::counted(outlines, "outline", "outlines")
            } else {
                String::new()
            };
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
            hovered = hovered.or(is_hovered.then_some(layer));
        }
        hovered
    }

    /// Gives the block that the pointer is on.
    fn blocks(&mut self, ui: &mut Ui, project: &Project) -> Option<String> {
        const UNMAPPED: &str = "Only lines";
        let mut hovered = None;
        for (block, count) in &self.blocks {
            let model = self.choices.models.get(block).and_then(|id| catalogue::find(project, *id));
            let options = || {
                std::iter::once((None, UNMAPPED.to_owned()))
                    .chain(catalogue::all(project).into_iter().map(|it| (Some(it.id), it.name.clone())))
            };
            let row = egui::Sides::new().shrink_left().truncate().show(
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
            hovered = hovered.or(row.0.then(|| block.clone()));
            match row.1 {
                Some(Some(model)) => _ = self.choices.models.insert(block.clone(), model),
                Some(None) => _ = self.choices.models.remove(block),
                None => {}
            }
        }
        hovered
    }

    fn side(&mut self, ui: &mut Ui, project: &Project, height: f32) -> preview::Highlight {
        let top = ui.cursor().top();
        storey_choice::field(ui, project, &mut self.choices.storey, &self.cad.name);
        if let Some(unit) = widgets::choice_field(ui, "Unit", Some(&self.choices.unit)) {
            self.choices.unit = unit;
            let guessed =
                self.cad.guess_models(project, unit).into_iter().filter(|_| self.choices.models.is_empty());
            self.choices.models.extend(guessed.into_iter().collect::<Vec<_>>());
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
            None => _ = ui.weak("Working out the rooms…"),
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
        if let Err(cause) = self.keep_up(workspace) {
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
