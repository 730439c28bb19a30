//! The fields that costs, budgets and orders share.

use std::collections::BTreeSet;

use egui::{Align, Layout, Ui, vec2};
use lucide_icons::Icon;

use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, pick_field, text_field};
use crate::edit::Editable;
use crate::model::{CostDetail, Id, LabelledDetail, Object, Project, Record};
use crate::text::natural_key;

impl Workspace {
    pub(super) fn particulars(&mut self, ui: &mut Ui, particulars: Vec<LabelledDetail<'_>>) {
        for (label, detail) in particulars {
            match detail {
                CostDetail::Text(text) => {
                    if let Some(new) = text_field(ui, label, text, "") {
                        *text = new;
                    }
                }
                CostDetail::Paragraph(text) => {
                    if let Some(new) = widgets::paragraph_field(ui, label, text, "") {
                        *text = new;
                    }
                }
                CostDetail::Names(names) => {
                    if let Some(text) = text_field(ui, label, &names.join("; "), "One; another") {
                        *names = crate::text::entries(&text);
                    }
                }
                CostDetail::Day(day) => {
                    *day = self.ok_or_toast(widgets::date_field(ui, label, *day, self.today)).unwrap_or(*day)
                }
                CostDetail::DerivedDay(day) => {
                    widgets::fact(ui, label, &day.map_or("Not yet".to_owned(), crate::text::long_date))
                }
                CostDetail::Answer(answer) => *answer = answer_field(ui, label, *answer).unwrap_or(*answer),
            }
        }
    }

    /// Keeps `changed` if a field has made it differ.
    pub(super) fn keep<T: Editable>(&mut self, stored: &T, changed: T) {
        let noun = T::object(stored.id()).nouns().0;
        self.set(noun, &[stored.id()], Some(changed).filter(|changed| changed != stored), |old, new| {
            *old = new
        });
    }
}

pub(super) fn answer_field(ui: &mut Ui, label: &str, stored: Option<bool>) -> Option<Option<bool>> {
    let word = |answer: Option<bool>| {
        answer.map_or("Not known", |is_so| if is_so { "Yes" } else { "No" }).to_owned()
    };
    pick_field(ui, label, &word(stored), || [Some(true), Some(false), None].map(|each| (each, word(each))))
}

/// None, or one of the `T` that are `offered`.
pub(super) fn record_field<T: Record>(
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

/// A drop-down that adds one of the `T` that are `offered` to a list.
pub(super) fn addition<T: Record>(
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

/// Rows that go to their objects, each with a cross. Gives the one whose cross was clicked.
pub(super) fn members<M: Copy + Into<Object>>(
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
                removed = removed.or(widgets::icon_button(ui, Icon::X, &format!("Take out {name}"))
                    .clicked()
                    .then_some(member));
                ui.vertical(|ui| super::reference(workspace, ui, member.into(), &name, ""));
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

/// A link that runs `action`, where that applies.
pub(super) fn offer(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    if action.is_enabled(workspace) && widgets::link(ui, &action.label(workspace)).clicked() {
        workspace.actions.push(action);
    }
}
