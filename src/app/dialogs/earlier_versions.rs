//! The dialog that lists the versions that saves have replaced.

use std::path::PathBuf;

use egui::Ui;

use super::{Dialog, DialogFlow};
use crate::app::commands::Intent;
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::store::MOST_EARLIER_VERSIONS;

pub struct EarlierVersions(pub Vec<(PathBuf, [String; 2])>);

impl Dialog for EarlierVersions {
    fn title(&self) -> String {
        "Earlier versions".to_owned()
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak(match self.0.is_empty() {
            true => "There is none yet. Each save keeps the version that it replaces.".to_owned(),
            false => format!("The last {MOST_EARLIER_VERSIONS} that saves have replaced are kept. Going back can be undone."),
        });
        let mut flow = DialogFlow::Stay;
        for (file, [when, since]) in &self.0 {
            ui.horizontal(|ui| {
                ui.strong(when);
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    if ui.button("Go back to this").clicked() {
                        workspace.go_back_to(file.clone());
                        flow = DialogFlow::Close;
                    } else if ui.button("Open as a copy").clicked() {
                        workspace.load(file.clone(), Intent::Open);
                        flow = DialogFlow::Close;
                    }
                });
            });
            ui.add(egui::Label::new(egui::RichText::new(since).weak()).wrap());
        }
        if widgets::button_row(ui, |ui| ui.button("Close").clicked()) { DialogFlow::Close } else { flow }
    }
}
