//! People and departments.

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Colour, Department, DepartmentId, Destination, Move, MoveId, MovePayload, Person, PersonId, Presence,
    SpaceId, Subject, Vocabulary, Weekdays,
};
use crate::moves::{Placement, nearest_free_desk};
use crate::text::tidy;

impl Edit {
    /// Adds or replaces a person.
    ///
    /// Their planned moves take any new weekdays. Someone who has left loses their seats and has their moves cancelled, as in
    /// [`Self::mark_as_left`], and cannot be given a seat.
    pub fn save_person(&mut self, mut person: Person) -> Outcome {
        if self.changes(&person, |person| &person.name) {
            person.name = tidy(&person.name);
            if person.name.is_empty() {
                return refuse("A person needs a name.");
            }
        }
        if self.changes(&person, |person| &person.email) {
            person.email = tidy(&person.email);
        }
        self.tidy_label(&mut person);
        if let Some(other) = self.namesake(&person) {
            return refuse(format!("{} already has the id {}.", other.name, other.staff_id));
        }
        self.check_links(&person)?;

        let has_left = person.presence == Presence::Left;
        let is_leaving = has_left && self.changes(&person, |person| &person.presence);
        if has_left && self.changes(&person, |person| &person.space) {
            person.space = None;
        }
        let id = person.id;
        self.set_weekdays(&[id], person.weekdays);
        self.put(person);
        if is_leaving {
            self.mark_as_left(&[id]);
        }
        Ok(())
    }

    /// Adds or replaces a department.
    pub fn save_department(&mut self, mut department: Department) -> Outcome {
        self.check_name(&mut department)?;
        if department.sharing_ratio.is_some_and(|ratio| !(1.0..=100.0).contains(&ratio)) {
            return refuse("A sharing ratio is the people for each seat, from 1 to 100.");
        }
        self.put_nested(department)
    }

    pub fn add_department(&mut self, name: &str) -> Outcome<DepartmentId> {
        let id = self.new_id();
        self.save_department(self.new_department(id, name.to_owned()))?;
        Ok(id)
    }

    /// Returns a department for the caller to save. It has a colour that no other has, while there is one.
    pub fn new_department(&self, id: DepartmentId, name: String) -> Department {
        let colour = Colour::ALL[self.project.departments.len() % Colour::ALL.len()];
        let is_used =
            |colour: &Colour| self.project.departments.iter().take(64).any(|other| other.colour == *colour);
        let colour = Colour::ALL.iter().copied().find(|colour| !is_used(colour)).unwrap_or(colour);
        Department { id, name, colour, parent: None, sharing_ratio: None }
    }

    pub fn rename_department(&mut self, id: DepartmentId, name: &str) -> Outcome {
        self.update([id], |department| department.name = name.to_owned())
    }

    /// Sets the days on which `sitters` use their seats. Planned moves that kept the old days take the new ones too.
    pub fn set_weekdays(&mut self, sitters: &[impl Into<Subject> + Copy], days: Weekdays) {
        for sitter in sitters.iter().map(|sitter| (*sitter).into()) {
            let seat = self.project.seat(sitter).filter(|(_, old_days)| *old_days != days);
            let Some((person, (space, old_days))) = sitter.person().zip(seat) else { continue };
            self.change(self.open_moves_of(person), |move_| {
                if move_.subject() == sitter
                    && let MovePayload::Person { weekdays, .. } = &mut move_.payload
                    && *weekdays == old_days
                {
                    *weekdays = days;
                }
            });
            self.change([person], |person| person.set_seat(sitter, space, days));
        }
    }

    fn open_moves_of(&self, person: PersonId) -> Vec<MoveId> {
        self.find_by(|move_: &Move| move_.subject().person().filter(|_| move_.is_open()), person)
    }

    /// Frees the seats of `people` and cancels their planned moves. They stay in the project, and so do their things.
    pub fn mark_as_left(&mut self, people: &[PersonId]) {
        let planned: Vec<_> = people.iter().flat_map(|person| self.open_moves_of(*person)).collect();
        if !planned.is_empty() {
            self.cancel(&planned, &[]);
        }
        self.change(people.iter().copied(), |person| {
            person.presence = Presence::Left;
            person.space = None;
            for seat in &mut person.other_seats {
                seat.space = None;
            }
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
                .then(|| nearest_free_desk(present, room.id, None, (*person).into(), &[], placed));
            if let Some(desk) = desk.flatten() {
                placed.push(Placement::new(*person, Destination::Space(desk)));
                self.change([*person], |person| person.space = Some(desk));
            }
        }
        by_room.values().map(Vec::len).sum()
    }
}
