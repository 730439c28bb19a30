//! The dialog that asks a question, with a button for each answer. The last answer is the default.

use egui::Ui;

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Answer, Question, Workspace};
use crate::app::ui::widgets;

impl Dialog for Question {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.label(&self.text);
        widgets::button_row(ui, |ui| {
            let usual = self.answers.len().saturating_sub(1);
            let is_chosen = |(index, (label, _)): &(usize, &Answer)| {
                if *index == usual {
                    widgets::primary_button(ui, label).clicked() || is_confirmed(ui)
                } else {
                    ui.button(label).clicked()
                }
            };
            if let Some((index, _)) = self.answers.iter().enumerate().rev().find(is_chosen) {
                self.answers.swap_remove(index).1(workspace);
                return DialogFlow::Close;
            }
            if self.dismissal.is_some_and(|label| ui.button(label).clicked()) {
                DialogFlow::Close
            } else {
                DialogFlow::Stay
            }
        })
    }
}
