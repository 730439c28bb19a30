//! The inspector's section for the planner's own fields.

use egui::Ui;

use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, VARIOUS, date_field, pick_field, section, shared, text_field, tick_box};
use crate::model::{FieldKind, FieldOwner, Object, OwnField, OwnValue, Vocabulary};
use crate::tables::import::set_cells;
use crate::tables::{Column, Table};

/// Shows the own fields of the people, spaces and items among `objects`.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, objects: &[Object]) {
    let project = workspace.project().clone();
    for owner in FieldOwner::ALL.iter().copied().filter(|owner| project.own_fields(*owner).next().is_some()) {
        let own: Vec<_> =
            objects.iter().copied().filter(|object| FieldOwner::of(*object) == Some(owner)).collect();
        if own.is_empty() {
            continue;
        }
        let title = if own.len() == objects.len() {
            "Own fields".to_owned()
        } else {
            format!("Own fields of {}", owner.word())
        };
        section(ui, &title, |ui| {
            for field in project.own_fields(owner) {
                let value =
                    shared(own.iter().map(|object| {
                        project.own_values(*object).and_then(|values| values.get(&field.name))
                    }));
                let Some(text) =
                    ui.push_id((owner.word(), &field.name), |ui| entered(workspace, ui, field, value)).inner
                else {
                    continue;
                };
                let column = Column::own(&field.name, field.kind);
                workspace.edit(&format!("Change {}", field.name), |edit| {
                    set_cells(edit, Table::of_owner(owner), &own, column, &text)
                });
            }
            if widgets::link(ui, "Change the fields…").clicked() {
                workspace.actions.push(Action::OwnFields);
            }
        });
    }
}

/// Shows one field, and returns a new value as it would be typed into a grid. `value` is `None` where the objects differ.
fn entered(
    workspace: &mut Workspace,
    ui: &mut Ui,
    field: &OwnField,
    value: Option<Option<&OwnValue>>,
) -> Option<String> {
    let text = value.flatten().map(OwnValue::to_string).unwrap_or_default();
    let hint = if value.is_none() { VARIOUS } else { "" };
    match field.kind {
        FieldKind::YesNo => {
            let is_so = value.flatten() == Some(&OwnValue::YesNo(true));
            tick_box(ui, is_so, &field.name, hint).then(|| OwnValue::YesNo(!is_so).to_string())
        }
        FieldKind::Date => {
            let stored = if let Some(OwnValue::Date(date)) = value.flatten() { Some(*date) } else { None };
            let date = workspace.ok_or_toast(date_field(ui, &field.name, stored, workspace.today))?;
            Some(date.map(|date| date.to_string()).unwrap_or_default())
        }
        FieldKind::Choice if !field.choices.is_empty() => {
            let is_typing = ui.data(|data| data.get_temp(ui.scope_id())).unwrap_or(false);
            let chosen = pick_field(ui, &field.name, if value.is_none() { VARIOUS } else { &text }, || {
                let known = field.choices.iter().map(|choice| (Some(choice.clone()), choice.clone()));
                known.chain([(Some(String::new()), "None".to_owned()), (None, "Another…".to_owned())])
            });
            let typed = is_typing.then(|| text_field(ui, "", "", "A new choice")).flatten();
            if chosen.is_some() || typed.is_some() {
                let id = ui.scope_id();
                ui.data_mut(|data| data.insert_temp(id, chosen == Some(None)));
            }
            chosen.flatten().or(typed)
        }
        _ => text_field(ui, &field.name, &text, hint),
    }
}
