//! The seats that a person has besides their main one.

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Move, OtherSeat, PersonId, Presence, SpaceId, Subject, Weekdays};

impl Edit {
    /// Gives a person one more seat. If both are in one building, the main seat gives up these weekdays.
    pub fn add_other_seat(&mut self, id: PersonId, space: SpaceId, weekdays: Weekdays) -> Outcome<Subject> {
        let Some(person) = self.project.get(id) else {
            return refuse("That person is no longer in the project.");
        };
        if person.presence == Presence::Left {
            return refuse(format!("{} has left, and so is given no desk.", person.name));
        }
        if person.space == Some(space) || person.other_seats.iter().any(|seat| seat.space == Some(space)) {
            return refuse(format!("{} already has {}.", person.name, self.project.name_of(space)));
        }
        // Numbers are not used again, since moves that are done go on naming them.
        let Some(number) =
            person.other_seats.iter().map(|seat| seat.number).max().unwrap_or(0).checked_add(1)
        else {
            return refuse(format!("{} has had too many seats.", person.name));
        };
        let is_same_site = person.space.is_some_and(|main| self.project.is_in_one_building(main, space));
        let main_days =
            if person.weekdays == Weekdays::ALL { Weekdays::MONDAY_TO_FRIDAY } else { person.weekdays };
        if let Some(rest) = main_days.without(weekdays).filter(|_| is_same_site) {
            self.set_weekdays(&[id], rest);
        }
        self.change([id], |person| {
            person.other_seats.push(OtherSeat { number, space: Some(space), weekdays })
        });
        Ok(Subject::OtherSeat(id, number))
    }

    /// Sets the weekdays of another seat. A main seat in the same building gives them up, and gets back the rest.
    pub fn set_other_seat_days(&mut self, sitter: Subject, days: Weekdays) {
        let Some((person, (space, old_days))) =
            sitter.person().and_then(|id| self.project.get(id)).zip(self.project.seat(sitter))
        else {
            return;
        };
        let is_same_site =
            person.space.zip(space).is_some_and(|(main, other)| self.project.is_in_one_building(main, other));
        let id = person.id;
        if let Some(rest) = person.weekdays.with(old_days).without(days).filter(|_| is_same_site) {
            self.set_weekdays(&[id], rest);
        }
        self.set_weekdays(&[sitter], days);
    }

    /// Frees a seat at present, and removes the moves that were planned for it.
    pub fn give_up_seat(&mut self, sitter: Subject) {
        let planned = self.find_by(|move_: &Move| Some(move_.subject()).filter(|_| move_.is_open()), sitter);
        if !planned.is_empty() {
            self.remove_moves(&planned);
        }
        if let Some((_, days)) = self.project.seat(sitter) {
            self.change(sitter.person(), |person| person.set_seat(sitter, None, days));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{Office, march};
    use crate::model::{Destination, Presence, Weekdays};
    use crate::moves::Placement;

    #[test]
    fn a_second_desk_is_counted_moved_and_given_up_apart_from_the_first() {
        let mut office = Office::new();
        let (bob, [home, second, third]) =
            (office.person("Bob"), ["1.01-B", "2.01-A", "1.02-A"].map(|at| office.space(at)));
        let thursday = Weekdays::parse("thu").unwrap();
        let sitter = office.edit.add_other_seat(bob, second, thursday).unwrap();
        assert!(!office.edit.project().get(bob).unwrap().weekdays.meets(thursday));
        assert_eq!(office.edit.projection(None).present().people_at(second), [bob]);

        let to = |to| [Placement::new(sitter, to).into()];
        office.edit.plan_step(office.schedule, Some(march(5)), &to(Destination::Space(third)));
        assert!(office.findings()[0].message.contains("1 seat for 2 people on Thursdays (Bob and Cat)"));
        office.edit.set_weekdays(&[office.person("Cat")], Weekdays::parse("mon-wed").unwrap());
        assert_eq!(office.codes(), [""; 0]);
        let moved = office.edit.project().moves.iter().map(|move_| move_.id).collect::<Vec<_>>();
        let held = |office: &mut Office| {
            Vec::from_iter(office.edit.projection(None).present().seats_held(bob).map(|(_, space)| space))
        };
        office.edit.complete_through(office.schedule, None, march(6));
        assert_eq!(held(&mut office), [home, third]);
        office.edit.reopen_moves(&moved).unwrap();
        assert_eq!(held(&mut office), [home, second]);

        office.edit.plan_step(office.schedule, Some(march(5)), &to(Destination::Out));
        office.edit.complete_through(office.schedule, None, march(6));
        assert_eq!(held(&mut office), [home]);
        assert_eq!(office.edit.project().get(bob).unwrap().presence, Presence::OnSite);
    }
}
