//! The commands that select more of a kind, and that delete the selection.

use crate::app::state::{Question, Workspace};
use crate::model::{Element, Id, MoveId, Object, Person, Project, Record, Space};
use crate::text::counted;

/// Returns every `T` that has the same `key` as one of `chosen`.
fn alike<T: Record, K: PartialEq>(project: &Project, chosen: &[Id<T>], key: impl Fn(&T) -> K) -> Vec<Object> {
    let mut keys: Vec<K> = chosen.iter().filter_map(|id| project.get(*id)).map(&key).collect();
    keys.dedup();
    T::register(project)
        .iter()
        .filter(|record| keys.contains(&key(record)))
        .map(|record| record.id().into())
        .collect()
}

impl Workspace {
    /// Selects, on all storeys, rooms of the same use, items of the same type and size, and people of the same
    /// department.
    pub fn select_similar(&mut self) {
        let project = self.project();
        let selection = &self.view.selection;
        let similar = [
            selection.objects().to_vec(),
            alike(project, &selection.ids(), |space: &Space| (space.kind, space.used_as.clone())),
            alike(project, &selection.ids(), |item: &Element| {
                (item.kind.clone(), item.class, (item.size_m() * 20.0).round())
            }),
            alike(project, &selection.ids(), |person: &Person| person.department),
        ];
        self.select(similar.concat());
        self.toast(format!("{} selected, on all storeys", self.view.selection.objects().len()));
    }

    pub fn ask_to_delete(&mut self, mut objects: Vec<Object>) {
        let moves: Vec<MoveId> = objects.iter().filter_map(|object| object.id()).collect();
        let what = match objects[..] {
            [] => return,
            _ if moves.len() == objects.len() => return self.remove_moves(&moves),
            _ if objects.iter().all(|object| matches!(object, Object::Note(_))) => {
                return self.apply("Delete the note", |edit| _ = edit.delete(&objects));
            }
            [only] => self.project().name_of(only),
            [first, ..] if objects.iter().all(|other| other.nouns() == first.nouns()) => {
                format!("{} {}", objects.len(), first.nouns().1)
            }
            _ => format!("{} things", objects.len()),
        };
        let present = self.derived.projection.present();
        let seats: Vec<_> = objects
            .iter()
            .filter_map(|object| present.seat_of_desk(object.id()?))
            .map(Object::from)
            .collect();
        let with_seats = (!seats.is_empty())
            .then(|| format!("{} too.", counted(seats.len(), "workstation goes", "workstations go")));
        objects.extend(seats);
        let mut sentences = self.document.history.draft().delete(&objects).sentences();
        sentences.splice(..0, with_seats);
        sentences.push("You can undo this.".to_owned());
        let name = format!("Delete {what}");
        let question = Question::new(format!("{name} from the project?"), sentences.join(" "));
        self.open_dialog(
            question.or("Delete", move |workspace| workspace.apply(&name, |edit| _ = edit.delete(&objects))),
        );
    }
}
