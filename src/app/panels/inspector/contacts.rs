//! The inspector for an outside contact.

use egui::Ui;

use super::layout::{heading, reference};
use crate::app::state::Workspace;
use crate::app::ui::widgets::{choice_field, section};
use crate::model::{Contact, DetailField, Object, Vocabulary};
use crate::text::capitalised;

const MOST_LISTED: usize = 30;

/// The contact that was last shown, and the records that name it. Finding those looks through the whole project.
#[derive(Default)]
struct Mentions(std::cell::RefCell<Option<(Object, Vec<Object>)>>);

pub fn one(workspace: &mut Workspace, ui: &mut Ui, stored: &Contact) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let mut changed = stored.clone();
    heading(ui, &stored.name, stored.kind.label(), None);
    section(ui, "Details", |ui| {
        changed.kind = choice_field(ui, "Kind", Some(&stored.kind)).unwrap_or(stored.kind);
        let fields = vec![
            ("Name", DetailField::Text(&mut changed.name)),
            ("Email", DetailField::Text(&mut changed.email)),
            ("Phone", DetailField::Text(&mut changed.phone)),
            ("Address", DetailField::Paragraph(&mut changed.address)),
        ];
        workspace.detail_fields(ui, fields);
    });
    let (cache, object) = (derived.panels.get::<Mentions>(), Object::from(stored.id));
    let mut last = cache.0.borrow_mut();
    last.take_if(|(shown, _)| *shown != object);
    let (_, mentions) = last.get_or_insert_with(|| (object, crate::edit::mentions(project, object)));
    section(ui, "Named on", |ui| {
        for record in mentions.iter().take(MOST_LISTED) {
            reference(workspace, ui, *record, &project.name_of(*record), &capitalised(record.nouns().0));
        }
        ui.add_space(6.0);
        match mentions.len() {
            0 => _ = ui.weak("Nothing yet. Type the name wherever an owner or a supplier is asked for."),
            count if count > MOST_LISTED => _ = ui.weak(format!("and {} more", count - MOST_LISTED)),
            _ => {}
        }
    });
    workspace.save_if_changed(stored, changed);
}
