//! The commands about zones and programmes.

use crate::app::state::{NamePrompt, Workspace};
use crate::drawing::Colouring;
use crate::model::{Actor, DepartmentId, Zone};
use crate::text::identity_key;

impl Workspace {
    pub fn ask_for_zone(&mut self, is_compartment: bool) {
        let (title, noun) =
            if is_compartment { ("Make a fire compartment", "Compartment") } else { ("Make a zone", "Zone") };
        let spaces = self.view.selection.ids();
        let name = self.document.history.draft().unused_name(noun, |_: &Zone| true);
        self.open_dialog(NamePrompt::new(title, "Make", &name, move |workspace, name| {
            let zone = workspace.try_edit(title, |edit| edit.add_zone(name, &spaces, is_compartment))?;
            workspace.view.colouring = if is_compartment { Colouring::Compartment } else { Colouring::Zone };
            workspace.select([zone]);
            Ok(())
        }));
    }

    pub fn add_programme(&mut self, department: DepartmentId) {
        self.edit("Add a programme", |edit| Ok(edit.add_programme(department)));
    }

    /// Finds the department of that name, or the one person with that id, name or email. Shows why if there is none.
    pub fn actor_named(&mut self, text: &str) -> Option<Actor> {
        let project = self.project();
        let wanted = identity_key(text);
        let departments = project
            .departments
            .iter()
            .filter(|department| identity_key(&department.name) == wanted)
            .map(|department| Actor::Department(department.id));
        let people = project.people.iter().filter(|person| {
            [&person.staff_id, &person.name, &person.email].iter().any(|mark| identity_key(mark) == wanted)
        });
        match departments.chain(people.map(|person| Actor::Person(person.id))).collect::<Vec<_>>()[..] {
            _ if wanted.is_empty() => {}
            [only] | [only @ Actor::Department(_), ..] => return Some(only),
            [] => self.toast_error(format!("There is no person or department called “{text}”.")),
            _ => self.toast_error(format!("Several people are called {text}. Give the id or email.")),
        }
        None
    }
}
