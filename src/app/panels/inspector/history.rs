//! The inspector's list of the moves that were done.

use egui::{RichText, Ui};

use crate::app::state::Workspace;
use crate::app::ui::widgets::section;
use crate::model::Object;
use crate::text::{dotted, long_date};

/// Shows where a person or item has been, or who and what has come to or left a space.
pub fn show(workspace: &Workspace, ui: &mut Ui, object: Object) {
    const MOST_LISTED: usize = 20;
    let project = workspace.project();
    let is_place = matches!(object, Object::Space(_));
    let mut records = project.history_of(object);
    records.retain(|record| {
        !is_place
            || record
                .move_id
                .and_then(|move_| project.get(move_))
                .is_none_or(|move_| move_.with.is_none_or(|with| with.item().is_some()))
    });
    if records.is_empty() {
        return;
    }
    section(ui, "History", |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for record in records.into_iter().take(MOST_LISTED) {
            let way = match (record.from.label.as_str(), record.to.label.as_str()) {
                ("", to) => format!("Moved in to {to}"),
                (from, "") => format!("Moved out from {from}"),
                (from, to) => format!("{from} → {to}"),
            };
            let who = if is_place { project.name_of(record.subject()) } else { String::new() };
            ui.add_space(5.0);
            ui.label(RichText::new(dotted([&*long_date(record.date), &who])).size(11.5).weak());
            ui.label(way);
        }
    });
}
