//! The dialog that adds, renames and removes own fields, and says which are printed and which are needs.

use egui::{ScrollArea, Ui};
use lucide_icons::Icon;

use super::{Dialog, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::{Edit, Outcome, Refusal};
use crate::model::{FieldKind, FieldOwner, OwnField, Vocabulary};
use crate::tables::Table;

pub struct OwnFields {
    new: OwnField,
    refusal: Option<String>,
}

/// Refuses the name of a built-in column, since a sheet could not tell the two apart.
fn check_name(owner: FieldOwner, name: &str) -> Outcome {
    match Table::of_owner(owner).built_in(name) {
        Some(column) => Err(Refusal(format!("{} already have the field “{}”.", owner.label(), column.title))),
        None => Ok(()),
    }
}

impl OwnFields {
    /// Starts with a new field for whatever is selected.
    pub fn new(workspace: &Workspace) -> Self {
        let owner = workspace.view.selection.objects().iter().find_map(|object| FieldOwner::of(*object));
        Self { new: OwnField::new(owner.unwrap_or(FieldOwner::People), "", FieldKind::Text), refusal: None }
    }

    fn edit(
        &mut self,
        workspace: &mut Workspace,
        name: &str,
        change: impl FnOnce(&mut Edit) -> Outcome,
    ) -> bool {
        self.refusal = workspace.try_edit(name, change).err().map(|refusal| refusal.0);
        self.refusal.is_none()
    }

    fn row(&mut self, workspace: &mut Workspace, ui: &mut Ui, field: &OwnField) {
        let OwnField { owner, name, .. } = field;
        if let Some(new) = widgets::committing_box(ui, "Field name", name, "", 210.0) {
            self.edit(workspace, "Rename a field", |edit| {
                check_name(*owner, &new)?;
                edit.rename_own_field(*owner, name, &new)
            });
        }
        let cell = |ui: &mut Ui, width: f32, contents: &mut dyn FnMut(&mut Ui) -> bool| {
            ui.allocate_ui(egui::vec2(width, 26.0), |ui| {
                ui.set_width(width);
                contents(ui)
            })
            .inner
        };
        cell(ui, 70.0, &mut |ui| ui.weak(field.kind.label()).clicked());
        let is_printable = *owner != FieldOwner::Spaces;
        if cell(ui, 190.0, &mut |ui| {
            is_printable && widgets::tick_box(ui, field.is_printed, "On move list and labels", "")
        }) {
            workspace.apply("Change what is printed", |edit| {
                edit.print_own_field(*owner, name, !field.is_printed)
            });
        }
        let is_need = field.met_by.is_some();
        if cell(ui, 160.0, &mut |ui| {
            field.can_be_a_need() && widgets::tick_box(ui, is_need, "A desk must meet it", "")
        }) {
            self.edit(workspace, "Change a need", |edit| edit.set_need(name, !is_need));
        }
        if widgets::icon_button(ui, Icon::Trash2, &format!("Remove {name}")).clicked() {
            workspace.apply(&format!("Remove the field {name}"), |edit| edit.remove_own_field(*owner, name));
        }
    }

    fn adding(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        fn choose<V: Vocabulary>(ui: &mut Ui, name: &str, value: &mut V) {
            let options = || V::ALL.iter().map(|choice| (choice.clone(), choice.label().to_owned()));
            *value = widgets::drop_down(ui, name, value.label(), 120.0, options).unwrap_or(value.clone());
        }
        let name = widgets::text_box(ui, "New field", &mut self.new.name, "Name of a new field", 210.0);
        choose(ui, "Kind of field", &mut self.new.kind);
        ui.weak("for");
        choose(ui, "Field for", &mut self.new.owner);
        let is_entered = name.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let field = self.new.clone();
        if (ui.button("Add the field").clicked() || is_entered)
            && self.edit(workspace, "Add a field", |edit| {
                check_name(field.owner, &field.name).and_then(|()| edit.add_own_field(field))
            })
        {
            self.new.name.clear();
        }
    }
}

impl Dialog for OwnFields {
    fn title(&self) -> String {
        "Own fields".to_owned()
    }

    fn width(&self) -> f32 {
        720.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let project = workspace.project().clone();
        ui.weak("Your own columns. They appear in the inspector, the tables, Find and “Colour by”.");
        let height = (ui.ctx().content_rect().height() - 300.0).max(120.0);
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for owner in FieldOwner::ALL.iter().filter(|owner| project.own_fields(**owner).next().is_some()) {
                widgets::section_title(ui, owner.label());
                for field in project.own_fields(*owner) {
                    ui.push_id((owner.word(), &field.name), |ui| {
                        ui.horizontal(|ui| self.row(workspace, ui, field))
                    });
                    if let Some(feature) = &field.met_by {
                        ui.horizontal(|ui| {
                            ui.weak("It is met by the desks and rooms on which you tick");
                            let features = project
                                .own_fields(FieldOwner::Spaces)
                                .filter(|it| it.kind == FieldKind::YesNo);
                            let label = format!("{} is met by", field.name);
                            if let Some(chosen) = widgets::drop_down(ui, &label, feature, 200.0, || {
                                features.map(|it| (&it.name, it.name.clone()))
                            }) {
                                workspace
                                    .apply("Change a need", |edit| edit.meet_need_by(&field.name, chosen));
                            }
                        });
                    }
                }
            }
        });
        ui.add_space(8.0);
        ui.horizontal(|ui| self.adding(workspace, ui));
        if let Some(refusal) = &self.refusal {
            widgets::callout(ui, true, refusal, |_| ());
        }
        let is_done = widgets::button_row(ui, |ui| widgets::primary_button(ui, "Done").clicked());
        if is_done { DialogFlow::Close } else { DialogFlow::Stay }
    }
}
