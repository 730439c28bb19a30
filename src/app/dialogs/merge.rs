//! The dialog that shows both sides of each conflict in a merge, and what else comes in.

use egui::{ScrollArea, Ui};

use super::{Dialog, DialogFlow};
use crate::app::state::{MergeRequest, Workspace};
use crate::app::ui::widgets;
use crate::edit::{Choices, Merged, Side, differences};
use crate::text::counted;

/// More conflicts than this are listed a page at a time, as they are settled.
const MOST_LISTED: usize = 100;

pub struct Merge {
    title: String,
    request: Option<MergeRequest>,
    choices: Choices,
    merged: Merged,
    came_in: Vec<String>,
}

impl Merge {
    pub fn new(workspace: &Workspace, request: MergeRequest) -> Self {
        let title = request
            .copy
            .as_ref()
            .map_or("You have both changed the same things".to_owned(), |name| format!("Merge {name}"));
        let merged = request.incoming.merged_with(workspace.project(), &Choices::new());
        Self {
            title,
            request: Some(request),
            choices: Choices::new(),
            came_in: differences(workspace.project(), &merged.project),
            merged,
        }
    }

    fn unsettled(&self) -> usize {
        self.merged.conflicts.iter().filter(|conflict| !self.choices.contains_key(&conflict.matter)).count()
    }

    /// Lists the conflicts, and returns the choices as they then are.
    fn conflicts(&self, ui: &mut Ui) -> Choices {
        let (mut choices, conflicts) = (self.choices.clone(), &self.merged.conflicts);
        ui.horizontal(|ui| {
            ui.label(format!(
                "{}. Choose which change to keep.",
                counted(conflicts.len(), "conflict", "conflicts")
            ));
            for (side, label) in Side::BOTH.into_iter().zip(["All mine", "All theirs"]) {
                if conflicts.len() > 1 && ui.button(label).clicked() {
                    choices.extend(conflicts.iter().map(|conflict| (conflict.matter.clone(), side)));
                }
            }
        });
        ScrollArea::vertical().id_salt("conflicts").max_height(300.0).show(ui, |ui| {
            let listed = conflicts
                .iter()
                .filter(|it| conflicts.len() <= MOST_LISTED || !self.choices.contains_key(&it.matter));
            for conflict in listed.take(MOST_LISTED) {
                ui.add_space(4.0);
                // The theme's fields have no border, which leaves an empty radio button hard to see.
                ui.visuals_mut().widgets.inactive.bg_stroke =
                    egui::Stroke::new(1.0, ui.visuals().weak_text_color());
                ui.spacing_mut().item_spacing.x = 20.0;
                ui.strong(&conflict.about);
                ui.columns(2, |columns| {
                    for (ui, (side, whose)) in
                        columns.iter_mut().zip(Side::BOTH.into_iter().zip(["Mine", "Theirs"]))
                    {
                        let is_chosen = self.choices.get(&conflict.matter) == Some(&side);
                        if ui
                            .radio(is_chosen, format!("{whose}: {}", conflict.sides[side as usize]))
                            .clicked()
                        {
                            choices.insert(conflict.matter.clone(), side);
                        }
                    }
                });
            }
        });
        choices
    }
}

impl Dialog for Merge {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn width(&self) -> f32 {
        640.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let choices =
            if self.merged.conflicts.is_empty() { self.choices.clone() } else { self.conflicts(ui) };
        if let Some(request) = self.request.as_ref().filter(|_| choices != self.choices) {
            self.merged = request.incoming.merged_with(workspace.project(), &choices);
            (self.came_in, self.choices) = (differences(workspace.project(), &self.merged.project), choices);
        }
        widgets::section(ui, "What comes in", |ui| {
            ScrollArea::vertical().id_salt("came in").max_height(120.0).show(ui, |ui| {
                ui.weak(if self.came_in.is_empty() {
                    "Nothing that you do not have.".to_owned()
                } else {
                    self.came_in.join("\n")
                });
            });
        });
        for note in self.merged.notes.iter().take(4) {
            widgets::callout(ui, false, note, |_| ());
        }
        let unsettled = self.unsettled();
        widgets::button_row(ui, |ui| {
            let is_confirmed =
                ui.add_enabled_ui(unsettled == 0, |ui| widgets::primary_button(ui, "Merge").clicked()).inner;
            if let Some(request) = self.request.take_if(|_| is_confirmed) {
                workspace.finish_merge(request, self.merged.project.clone());
                return DialogFlow::Close;
            }
            let flow = if ui.button("Cancel").clicked() { DialogFlow::Close } else { DialogFlow::Stay };
            if unsettled > 0 {
                ui.weak(format!("{unsettled} still to choose"));
            }
            flow
        })
    }
}
