//! The inspector for a note, an arrow or a highlighted area.

use egui::Ui;

use super::layout::heading;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, choice_field, pick_field, section, text_field};
use crate::model::{Note, Schedule, ScheduleId};
use crate::text::capitalised;

pub fn one(workspace: &mut Workspace, ui: &mut Ui, stored: &Note) {
    let project = workspace.project().clone();
    let mut note = stored.clone();
    heading(
        ui,
        &capitalised(stored.shape.noun()),
        "Drag it to move it. It is printed on plans and seating charts.",
        None,
    );
    section(ui, "Details", |ui| {
        if let Some(text) = text_field(ui, "Text", &stored.text, "What it says") {
            note.text = text;
        }
        note.colour = choice_field(ui, "Colour", Some(&stored.colour)).unwrap_or(stored.colour);
        let name = |id: Option<ScheduleId>| {
            id.map_or("Always".to_owned(), |id| format!("With {}", project.name_of(id)))
        };
        let schedules = || {
            let all = project.by_name::<Schedule>().into_iter().map(|schedule| Some(schedule.id));
            std::iter::once(None).chain(all).map(|id| (id, name(id)))
        };
        note.schedule = pick_field(ui, "Shown", &name(stored.schedule), schedules).unwrap_or(stored.schedule);
        if widgets::link(ui, "Delete it").clicked() {
            workspace.actions.push(Action::Delete);
        }
    });
    workspace.save_if_changed(stored, note);
}
