//! Changing what the plan says of a room, a desk or a note, where it is.

use crate::app::state::{NamePrompt, Workspace};
use crate::model::Object;

impl Workspace {
    /// Returns the selected note or space. A desk, or anything at it, stands for its workstation.
    pub fn renamable(&self) -> Option<Object> {
        let state = self.derived.projection.present();
        match *self.view.selection.objects() {
            [only @ (Object::Space(_) | Object::Note(_))] => Some(only),
            [Object::Element(item)] => {
                let around =
                    || state.space(state.space_of(item)?).filter(|it| it.is_workstation()).map(|it| it.id);
                state.seat_of_desk(item).or_else(around).map(Object::from)
            }
            _ => None,
        }
    }

    pub fn ask_to_rename(&mut self) {
        let project = self.project();
        let prompt = match self.renamable() {
            Some(Object::Space(id)) => project.get(id).map(|space| {
                let title = if space.is_workstation() { "Number of the desk" } else { "Number of the room" };
                NamePrompt::new(title, "Change", &space.number, move |workspace, number| {
                    workspace.try_edit("Change the number", |edit| edit.renumber_space(id, number))
                })
            }),
            Some(Object::Note(id)) => project.get(id).map(|note| {
                NamePrompt::new("What should the note say?", "Change", &note.text, move |workspace, text| {
                    workspace.try_edit("Change the note", |edit| {
                        edit.update([id], |note| note.text = text.to_owned())
                    })
                })
            }),
            _ => None,
        };
        if let Some(prompt) = prompt {
            self.open_dialog(prompt);
        }
    }
}
