use egui::Ui;

use super::{Dialog, Flow, Question, is_confirmed};
use crate::app::actions::Action;
use crate::app::{App, widgets};

const GESTURES: [(&str, &str); 13] = [
    ("Nudge furniture", "Arrow keys; Shift for more"),
    ("Draw without snapping", "Alt"),
    ("Give a length while drawing", "Type it, then Enter"),
    ("Plan a move", "Drag a person or item"),
    ("Move a room's contents", "Drag its label"),
    ("Reach another storey", "Hold over it in the list"),
    ("Cancel a drag", "Esc"),
    ("Select several", "Drag a box, or Shift+click"),
    ("Select people and items", "Alt while dragging a box"),
    ("Zoom", "Wheel or pinch"),
    ("Pan", "Middle drag, or Space+drag"),
    ("Edit a cell", "Double click, or Enter"),
    ("Copy rows", "Ctrl+C"),
];

pub struct Help;

pub fn about() -> Question {
    let text = "A floor-plan occupancy and move planner, under the MIT or Apache 2.0 licence.\n\n\
                It uses the Inter typeface (SIL Open Font Licence 1.1), Lucide icons (ISC), and ifc-lite and acadrust (MPL 2.0).";
    Question::message(format!("Moveday {}", env!("CARGO_PKG_VERSION")), text)
}

impl Dialog for Help {
    fn title(&self) -> String {
        "Mouse and keyboard".to_owned()
    }

    fn width(&self) -> f32 {
        760.0
    }

    fn show(&mut self, app: &mut App, ui: &mut Ui) -> Flow {
        let name = |action: Action| action.label(app).split([':', '…']).next().unwrap_or_default().to_owned();
        let keys = Action::in_menus()
            .filter_map(|action| Some((name(action), ui.ctx().format_shortcut(&action.shortcut()?))));
        let rows: Vec<(String, String)> =
            GESTURES.map(|(what, how)| (what.to_owned(), how.to_owned())).into_iter().chain(keys).collect();
        egui::ScrollArea::vertical()
            .max_height(ui.ctx().content_rect().height() - 160.0)
            .min_scrolled_height(460.0)
            .show(ui, |ui| {
                ui.spacing_mut().interact_size.y = 17.0;
                ui.columns(2, |columns| {
                    for (ui, rows) in columns.iter_mut().zip(rows.chunks(rows.len().div_ceil(2))) {
                        ui.set_max_width(ui.available_width() - 20.0);
                        rows.iter().for_each(|(what, how)| {
                            _ = egui::Sides::new().show(ui, |ui| ui.label(what), |ui| ui.weak(how))
                        });
                    }
                });
            });
        if widgets::button_row(ui, |ui| widgets::primary_button(ui, "Close").clicked() || is_confirmed(ui)) {
            Flow::Close
        } else {
            Flow::Stay
        }
    }
}
