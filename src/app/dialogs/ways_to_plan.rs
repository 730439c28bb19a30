//! The dialog that tells a newcomer the ways in which moves are planned, and starts one.

use egui::Ui;

use super::{Dialog, DialogFlow};
use crate::app::state::{Action, Mode, Tab, Workspace};
use crate::app::ui::widgets;

const WAYS: [(Action, &str, &str); 7] = [
    (
        Action::BringTeamsTogether,
        "Restack the teams…",
        "Say which team goes to which storey, or bring each team together.",
    ),
    (
        Action::SetMode(Mode::PlanMoves),
        "Drag them myself",
        "Drag a person, or a room's label, to a free desk or another room.",
    ),
    (Action::Show(Tab::Occupancy), "Drag whole teams", "Drag one team at a time to another storey."),
    (Action::Swap, "Swap two…", "Two people or two teams trade places."),
    (Action::EmptyStorey, "Empty a storey…", "Everyone on it gets a desk on another."),
    (Action::ProposeSeating, "Propose seating…", "Those who work together get desks close to each other."),
    (Action::Import, "Import a list of moves…", "A sheet that says who goes where."),
];

pub struct WaysToPlan;

impl Dialog for WaysToPlan {
    fn title(&self) -> String {
        "Plan the moves".to_owned()
    }

    fn width(&self) -> f32 {
        640.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak("This only makes a plan, and every step can be undone.");
        for (action, label, text) in WAYS {
            let row = ui.horizontal(|ui| {
                let button = egui::Button::new(label).min_size(egui::vec2(180.0, 0.0));
                let is_clicked = ui.add_enabled(action.is_enabled(workspace), button).clicked();
                ui.label(text);
                is_clicked
            });
            if row.inner {
                workspace.view.mode = Mode::PlanMoves;
                workspace.actions.push(action);
                return DialogFlow::Close;
            }
        }
        if widgets::button_row(ui, |ui| ui.button("Cancel").clicked()) {
            DialogFlow::Close
        } else {
            DialogFlow::Stay
        }
    }
}
