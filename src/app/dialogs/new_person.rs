//! The dialog that adds a person.

use egui::Ui;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::{Edit, Outcome};
use crate::model::{Department, Person, PersonId};
use crate::text::identity_key;

#[derive(Default)]
pub struct NewPerson {
    name: String,
    staff_id: String,
    email: String,
    department: String,
    form: DialogFields,
}

impl NewPerson {
    /// Adds the person, and their department if it does not exist yet.
    fn add(&self, edit: &mut Edit) -> Outcome<PersonId> {
        let known = edit
            .project()
            .departments
            .iter()
            .find(|department| identity_key(&department.name) == identity_key(&self.department))
            .map(|department| department.id);
        let is_new = known.is_none() && !self.department.trim().is_empty();
        let department = if is_new { Some(edit.add_department(&self.department)?) } else { known };
        let id = edit.new_id();
        edit.save_person(Person {
            staff_id: self.staff_id.clone(),
            email: self.email.clone(),
            department,
            ..Person::new(id, &self.name)
        })?;
        Ok(id)
    }
}

impl Dialog for NewPerson {
    fn title(&self) -> String {
        "Add a person".to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let fields = [
            ("Name", &mut self.name, ""),
            ("Id", &mut self.staff_id, "Optional"),
            ("Email", &mut self.email, "Optional"),
        ];
        for (label, text, hint) in fields {
            self.form.text(ui, label, text, hint);
        }
        widgets::labelled(ui, "Department", |ui| {
            widgets::text_box(
                ui,
                "Department",
                &mut self.department,
                "An existing or a new one",
                ui.available_width() - 104.0,
            );
            let names = || {
                workspace
                    .project()
                    .by_name::<Department>()
                    .into_iter()
                    .map(|department| (department.name.clone(), department.name.clone()))
            };
            if let Some(name) = widgets::drop_down(ui, "Existing departments", "Choose", 96.0, names) {
                self.department = name;
            }
        });
        let mut form = std::mem::take(&mut self.form);
        let flow = form.finish(ui, "Add", || {
            workspace
                .try_edit(&format!("Add {}", self.name.trim()), |edit| self.add(edit))
                .map(|person| workspace.select([person]))
        });
        self.form = form;
        flow
    }
}
