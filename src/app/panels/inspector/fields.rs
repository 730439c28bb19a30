//! The fields that several inspectors share, and the helpers that write their values to the project.

use std::collections::BTreeSet;

use egui::{Align, Layout, Ui, vec2};
use lucide_icons::Icon;

use super::layout::reference;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, VARIOUS, pick_field, text_field};
use crate::edit::Editable;
use crate::model::{Department, DepartmentId, DetailField, Id, LabelledDetail, Object, Project, Record};
use crate::text::{long_date, natural_key, split_entries};

impl Workspace {
    /// Writes `value` to each of `ids` as one edit. Does nothing if it is `None`, which is what an unchanged field
    /// returns.
    pub(in crate::app::panels) fn set<T: Editable, V: Clone>(
        &mut self,
        what: &str,
        ids: &[Id<T>],
        value: Option<V>,
        write: impl Fn(&mut T, V),
    ) {
        if let Some(value) = value {
            self.edit(&format!("Change the {what}"), |edit| {
                edit.update(ids.iter().copied(), |record| write(record, value.clone()))
            });
        }
    }

    /// Shows a field for each detail, and writes what is entered through the detail's reference.
    pub(super) fn detail_fields(&mut self, ui: &mut Ui, details: Vec<LabelledDetail<'_>>) {
        for (label, detail) in details {
            match detail {
                DetailField::Text(text) => {
                    if let Some(new) = text_field(ui, label, text, "") {
                        *text = new;
                    }
                }
                DetailField::Paragraph(text) => {
                    if let Some(new) = widgets::paragraph_field(ui, label, text, "") {
                        *text = new;
                    }
                }
                DetailField::Names(names) => {
                    if let Some(text) = text_field(ui, label, &names.join("; "), "Separate them with ;") {
                        *names = split_entries(&text);
                    }
                }
                DetailField::Party(party) => {
                    if let Some(new) = self.party_field(ui, label, party, "Nobody") {
                        *party = new;
                    }
                }
                DetailField::Parties(parties) => self.parties_field(ui, label, parties),
                DetailField::Day(day) => {
                    *day = self.ok_or_toast(widgets::date_field(ui, label, *day, self.today)).unwrap_or(*day)
                }
                DetailField::DerivedDay(day) => {
                    widgets::fact(ui, label, &day.map_or("Not yet".to_owned(), long_date))
                }
                DetailField::Percent(percent) => {
                    *percent = self.amount_field(ui, label, *percent, "%", 0.0..=100.0).unwrap_or(*percent)
                }
                DetailField::Answer(answer) => *answer = answer_field(ui, label, *answer).unwrap_or(*answer),
            }
        }
    }

    /// Saves `changed` as one edit if it differs from `stored`.
    pub(super) fn save_if_changed<T: Editable>(&mut self, stored: &T, changed: T) {
        let noun = T::object(stored.id()).nouns().0;
        self.set(noun, &[stored.id()], (changed != *stored).then_some(changed), |old, new| *old = new);
    }
}

/// Shows a drop-down of "Yes", "No" and "Not known", and returns the new choice.
pub fn answer_field(ui: &mut Ui, label: &str, stored: Option<bool>) -> Option<Option<bool>> {
    let word = |answer: Option<bool>| {
        answer.map_or("Not known", |is_so| if is_so { "Yes" } else { "No" }).to_owned()
    };
    pick_field(ui, label, &word(stored), || {
        [Some(true), Some(false), None].map(|answer| (answer, word(answer)))
    })
}

/// Shows a drop-down of "None" and the records that are `offered`, and returns the new choice.
pub fn record_field<T: Record>(
    ui: &mut Ui,
    project: &Project,
    label: &str,
    stored: Option<Id<T>>,
    offered: impl Fn(&T) -> bool,
) -> Option<Option<Id<T>>> {
    let name = |id: Option<Id<T>>| id.map_or("None".to_owned(), |id| project.name_of(id));
    pick_field(ui, label, &name(stored), || {
        let ids = project
            .by_name::<T>()
            .into_iter()
            .filter(|record| offered(record))
            .map(|record| Some(record.id()));
        std::iter::once(None).chain(ids).map(|id| (id, name(id)))
    })
}

/// Shows a drop-down of the records that are `offered`, and returns the one to add to a list.
pub fn add_field<T: Record>(
    ui: &mut Ui,
    project: &Project,
    label: &str,
    prompt: &str,
    offered: impl Fn(&T) -> bool,
) -> Option<Id<T>> {
    pick_field(ui, label, prompt, || {
        project
            .by_name::<T>()
            .into_iter()
            .filter(|record| offered(record))
            .map(|record| (record.id(), project.name_of(record.id())))
    })
}

/// Shows a row for each member, which goes to it and has a cross. Returns the member whose cross was clicked.
pub fn members<M: Copy + Into<Object>>(
    workspace: &mut Workspace,
    ui: &mut Ui,
    all: &BTreeSet<M>,
) -> Option<M> {
    const MOST_LISTED: usize = 30;
    let mut named: Vec<_> =
        all.iter().take(MOST_LISTED).map(|member| (workspace.project().name_of(*member), *member)).collect();
    named.sort_by_cached_key(|(name, _)| natural_key(name));
    let mut removed = None;
    for (name, member) in named {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), 24.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                if widgets::icon_button(ui, Icon::X, &format!("Take out {name}")).clicked() {
                    removed.get_or_insert(member);
                }
                ui.vertical(|ui| reference(workspace, ui, member.into(), &name, ""));
            },
        );
        ui.add_space(-ui.spacing().item_spacing.y);
    }
    ui.add_space(6.0);
    if all.len() > MOST_LISTED {
        ui.weak(format!("and {} more", all.len() - MOST_LISTED));
    }
    removed
}

/// Shows a link that runs `action`, if the action is enabled.
pub fn action_link(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    if action.is_enabled(workspace) && widgets::link(ui, &action.label(workspace)).clicked() {
        workspace.actions.push(action);
    }
}

/// Shows a drop-down of departments, and returns the new choice. `stored` is `None` if the selected objects differ.
pub fn department_field(
    ui: &mut Ui,
    project: &Project,
    label: &str,
    stored: Option<Option<DepartmentId>>,
) -> Option<Option<DepartmentId>> {
    let name =
        |department: Option<DepartmentId>| department.map_or("None".to_owned(), |id| project.name_of(id));
    let options = || {
        std::iter::once(None)
            .chain(project.by_name::<Department>().into_iter().map(|department| Some(department.id)))
            .map(|id| (id, name(id)))
    };
    widgets::pick_field(ui, label, &stored.map_or(VARIOUS.to_owned(), name), options)
}

/// Returns the value of `field` if it is the same for all of `ids`.
pub fn common<T: Record, V: PartialEq>(
    project: &Project,
    ids: &[Id<T>],
    field: impl Fn(&T) -> V,
) -> Option<V> {
    widgets::shared(ids.iter().filter_map(|id| project.get(*id)).map(field))
}
