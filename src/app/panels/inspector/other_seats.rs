//! The inspector's section for the seats that a person has besides their main one.

use egui::Ui;

use super::moves;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, removable, section, weekdays_field};
use crate::model::Person;

pub fn show(workspace: &mut Workspace, ui: &mut Ui, person: &Person) {
    let derived = workspace.derived.clone();
    let present = derived.projection.present();
    for sitter in person.sitters().skip(1) {
        ui.push_id(sitter, |ui| {
            if let Some(space) = present.space_of(sitter) {
                section(ui, "Other seat", |ui| {
                    if removable(ui, "Now", &present.place_label(space)) {
                        workspace.apply("Give up a seat", |edit| edit.give_up_seat(sitter));
                    }
                    if let Some(days) = weekdays_field(ui, "Weekdays", present.weekdays(sitter)) {
                        workspace.apply("Change the weekdays", |edit| edit.set_other_seat_days(sitter, days));
                    }
                    if widgets::link(ui, "Move this seat to…").clicked() {
                        workspace.actions.push(Action::MoveSeat(sitter));
                    }
                });
            }
            if derived.projection.moves_of(sitter).next().is_some() {
                moves::of_subject(workspace, ui, sitter);
            }
        });
    }
}
