//! What came in from a building model and what did not, with the offer to make workstations.

use egui::Ui;

use super::{Dialog, Flow, is_confirmed};
use crate::app::{App, widgets};
use crate::edit::desks_without_workstation;
use crate::exchange::ifc::BuildingImport;
use crate::model::{ElementId, Project};
use crate::text::counted;

pub struct BuildingReport {
    file_name: String,
    sections: [(&'static str, Vec<String>); 3],
    desks: Vec<ElementId>,
}

impl BuildingReport {
    pub fn new(file_name: &str, import: &BuildingImport, known: usize, project: &Project) -> Self {
        let sections = [
            ("Came in", import.came_in(known)),
            ("Worth a look", import.to_check()),
            ("Left out", import.not_imported()),
        ];
        Self { file_name: file_name.to_owned(), sections, desks: desks_without_workstation(project) }
    }
}

impl Dialog for BuildingReport {
    fn title(&self) -> String {
        format!("Imported {}", self.file_name)
    }

    fn width(&self) -> f32 {
        560.0
    }

    fn show(&mut self, app: &mut App, ui: &mut Ui) -> Flow {
        let height = ui.ctx().content_rect().height() - 220.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for (title, lines) in self.sections.iter().filter(|(_, lines)| !lines.is_empty()) {
                widgets::section_title(ui, title);
                lines.iter().for_each(|line| _ = ui.label(line));
                ui.add_space(4.0);
            }
        });
        ui.weak("Room uses and item types are guesses. Correct many at once in the People view, or by selecting them on the plan.");
        widgets::button_row(ui, |ui| {
            let offer = format!("Make {}", counted(self.desks.len(), "workstation", "workstations"));
            if widgets::primary_button(ui, if self.desks.is_empty() { "Close" } else { &offer }).clicked()
                || is_confirmed(ui)
            {
                if !self.desks.is_empty() {
                    app.make_workstations_at(&self.desks);
                }
                return Flow::Close;
            }
            if !self.desks.is_empty() && ui.button("Not now").clicked() { Flow::Close } else { Flow::Stay }
        })
    }
}
