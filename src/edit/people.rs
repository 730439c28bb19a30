use super::{Edit, Outcome, refuse};
use crate::model::{
    Colour, Department, DepartmentId, Destination, MovePayload, Person, PersonId, Presence, SpaceId, Subject,
    Vocabulary, Weekdays,
};
use crate::moves::{Placement, nearest_free_desk};
use crate::text::{identity_key, tidy};

impl Edit {
    /// Adds or changes a person, checking what must be so of anyone.
    pub fn save_person(&mut self, mut person: Person) -> Outcome {
        for text in [&mut person.name, &mut person.staff_id, &mut person.email] {
            *text = tidy(text);
        }
        if person.name.is_empty() {
            return refuse("A person needs a name.");
        }
        let wanted = identity_key(&person.staff_id);
        let is_new_id = self.project.get(person.id).is_none_or(|old| identity_key(&old.staff_id) != wanted)
            && !wanted.is_empty();
        if let Some(other) =
            self.project.people.iter().find(|other| is_new_id && identity_key(&other.staff_id) == wanted)
        {
            return refuse(format!("{} already has the id {}.", other.name, other.staff_id));
        }
        self.put(person);
        Ok(())
    }

    pub fn add_department(&mut self, name: &str) -> Outcome<DepartmentId> {
        let id = self.new_id();
        let name = self.checked_name(id, name, |_: &Department| true)?;
        self.put(self.new_department(id, name));
        Ok(id)
    }

    /// It takes a colour that no other department has, while there is one.
    pub fn new_department(&self, id: DepartmentId, name: String) -> Department {
        let colour = Colour::ALL[self.project.departments.len() % Colour::ALL.len()];
        let is_used =
            |colour: &Colour| self.project.departments.iter().take(64).any(|other| other.colour == *colour);
        let colour = Colour::ALL.iter().copied().find(|colour| !is_used(colour)).unwrap_or(colour);
        Department { id, name, colour, parent: None }
    }

    pub fn rename_department(&mut self, id: DepartmentId, name: &str) -> Outcome {
        let name = self.checked_name(id, name, |_| true)?;
        self.change([id], |department| department.name.clone_from(&name));
        Ok(())
    }

    /// Planned moves that kept the old days take the new ones too.
    pub fn set_weekdays(&mut self, people: &[PersonId], days: Weekdays) {
        let before = self.project.clone();
        let planned = before.moves.iter().filter(|move_| {
            move_.is_open() && move_.subject().person().is_some_and(|person| people.contains(&person))
        });
        self.change(planned.map(|move_| move_.id), |move_| match &mut move_.payload {
            MovePayload::Person { id, weekdays, .. }
                if before.get(*id).is_some_and(|person| person.weekdays == *weekdays) =>
            {
                *weekdays = days
            }
            _ => {}
        });
        self.change(people.iter().copied(), |person| person.weekdays = days);
    }

    /// Frees their seats and drops their planned moves. They stay in the project, and so do their things.
    pub fn mark_as_left(&mut self, people: &[PersonId]) {
        let leavers: rustc_hash::FxHashSet<Subject> = people.iter().map(|person| (*person).into()).collect();
        let planned =
            self.project.moves.iter().filter(|move_| move_.is_open() && leavers.contains(&move_.subject()));
        self.remove_moves(&planned.map(|move_| move_.id).collect::<Vec<_>>());
        self.change(people.iter().copied(), |person| {
            person.presence = Presence::Left;
            person.space = None;
        });
    }

    /// Gives those of `people` who are only known to be in a room a free desk there. Returns how many got one.
    pub fn give_desks(&mut self, people: &[PersonId]) -> usize {
        let projection = self.projection(None);
        let present = projection.present();
        let mut by_room: std::collections::BTreeMap<SpaceId, Vec<Placement>> = Default::default();
        for person in people {
            let Some(room) = present.space_of(*person).and_then(|space| present.space(space)) else {
                continue;
            };
            let placed = by_room.entry(room.id).or_default();
            let desk = (!room.is_workstation())
                .then(|| nearest_free_desk(present, room.id, None, *person, &[], placed));
            if let Some(desk) = desk.flatten() {
                placed.push(Placement::new(*person, Destination::Space(desk)));
                self.change([*person], |person| person.space = Some(desk));
            }
        }
        by_room.values().map(Vec::len).sum()
    }
}
