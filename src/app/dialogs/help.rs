//! The list of gestures and shortcuts, and the About message.

use egui::Ui;

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::actions::MENUS;
use crate::app::state::{Action, Question, Workspace};
use crate::app::ui::widgets;

const GESTURES: [(&str, &str); 14] = [
    ("Plan a move", "Drag a person or item"),
    ("Move a room's contents", "Drag its label"),
    ("Reach another storey", "Hold over it in the list"),
    ("Cancel a drag", "Esc"),
    ("Select several", "Drag a box, or Shift+click"),
    ("Select people and items", "Alt while dragging a box"),
    ("Zoom", "Wheel or pinch"),
    ("Pan", "Middle drag, or Space+drag"),
    ("Nudge furniture", "Arrow keys; Shift for more"),
    ("Draw without snapping", "Alt"),
    ("Give a length while drawing", "Type it, then Enter"),
    ("Renumber a desk or room", "Double click"),
    ("Edit a cell", "Double click, or Enter"),
    ("Copy rows", "Ctrl+C"),
];

/// How many groups of the list go in the left column.
const GROUPS_AT_THE_LEFT: usize = 3;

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

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let name =
            |action: Action| action.label(workspace).split([':', '…']).next().unwrap_or_default().to_owned();
        let keys = MENUS.iter().map(|menu| {
            (
                menu.title,
                menu.actions()
                    .into_iter()
                    .filter_map(|action| Some((name(action), ui.ctx().format_shortcut(&action.shortcut()?))))
                    .collect::<Vec<_>>(),
            )
        });
        let gestures = (
            "On the plan and in lists",
            GESTURES.map(|(what, how)| (what.to_owned(), how.to_owned())).to_vec(),
        );
        let groups: Vec<_> =
            [gestures].into_iter().chain(keys).filter(|(_, rows)| !rows.is_empty()).collect();
        egui::ScrollArea::vertical()
            .max_height(ui.ctx().content_rect().height() - 160.0)
            .min_scrolled_height(460.0)
            .show(ui, |ui| {
                ui.spacing_mut().interact_size.y = 17.0;
                ui.columns(2, |columns| {
                    let (left, right) = groups.split_at(GROUPS_AT_THE_LEFT);
                    for (ui, groups) in columns.iter_mut().zip([left, right]) {
                        // The gap also keeps the keys clear of the scroll bar.
                        egui::Frame::NONE
                            .inner_margin(egui::Margin { right: 24, ..Default::default() })
                            .show(ui, |ui| {
                                for (title, rows) in groups {
                                    widgets::section_title(ui, title);
                                    for (what, how) in rows {
                                        egui::Sides::new().show(ui, |ui| ui.label(what), |ui| ui.weak(how));
                                    }
                                    ui.add_space(6.0);
                                }
                            });
                    }
                });
            });
        if widgets::button_row(ui, |ui| widgets::primary_button(ui, "Close").clicked() || is_confirmed(ui)) {
            DialogFlow::Close
        } else {
            DialogFlow::Stay
        }
    }
}
