//! The dialog that numbers the selected desks afresh.

use egui::Ui;

use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::Workspace;
use crate::edit::NumberPattern;
use crate::model::SpaceId;

pub struct NumberDesks {
    seats: Vec<SpaceId>,
    pattern: NumberPattern,
}

impl NumberDesks {
    pub fn new(workspace: &Workspace) -> Self {
        Self { seats: workspace.selected_workstations(), pattern: workspace.view.number_pattern.clone() }
    }
}

impl Dialog for NumberDesks {
    fn title(&self) -> String {
        format!("Number {}", crate::text::counted(self.seats.len(), "desk", "desks"))
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak("They are numbered room by room, in rows from the top left. The examples are for room 2.10 on level 2.");
        self.pattern = workspace.number_pattern_field(ui, &self.pattern);
        let Some(is_confirmed) = confirm_or_cancel(ui, "Number") else { return DialogFlow::Stay };
        if is_confirmed {
            workspace
                .apply("Number workstations", |edit| edit.number_workstations(&self.seats, &self.pattern));
            workspace.view.number_pattern = self.pattern.clone();
        }
        DialogFlow::Close
    }
}
