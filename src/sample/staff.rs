//! Invented people, their departments and the things on their desks.

use glam::DVec2;
use jiff::ToSpan;
use jiff::civil::Date;

use super::Builder;
use crate::edit::Outcome;
use crate::geometry::Pose;
use crate::model::{Actor, Colour, DepartmentId, Element, Kind, Person, Presence, Space};
use crate::text::{natural_cmp, search_key};

pub(super) const FIRST_NAMES: &str = "Adaeze Bruno Carys Dmitri Elif Farid Greta Hugo Imani Joris Keiko Lars Maren Nikhil Odile Pavel \
    Quyen Rafael Sunniva Tariq Una Viktor Wanjiru Xavier Yasmin Zoë Anouk Bilal Chiara Dara Emeka Freya Gaspar Hana Ivo \
    Juno Kofi Leila Matteo Noor Oskar";
pub(super) const LAST_NAMES: &str = "Achterberg Baptiste Calloway Demirci Ekwueme Fairweather Grünwald Halloran Iwasaki Jovanović \
    Kallio Lindqvist Marchetti Nakagawa Oyelaran Pellerin Quintero Rasmussen Sandoval Thackeray Uzunov Vasquez Whitlock \
    Yilmaz Zielinski Abara Brandt Castellano Dufresne Espinoza Forsberg Gallagher Haddad Ingram Jansen Kowal Lemaire";

/// Each department's colour and rooms.
const DEPARTMENTS: [(&str, Colour, &str); 8] = [
    ("Engineering", Colour::Blue, "2.10 3.10"),
    ("Design", Colour::Purple, "2.11"),
    ("Finance", Colour::Green, "2.01 2.02 2.03"),
    ("Sales", Colour::Orange, "2.04 2.05 1.10"),
    ("Product", Colour::Teal, "2.12 3.12"),
    ("Marketing", Colour::Pink, "3.11"),
    ("Support", Colour::Olive, "1.11"),
    ("Operations", Colour::Navy, "1.01 1.03 1.04 1.05 3.01 3.02 3.03 3.04 3.05"),
];

const FREE_DESKS: &str = "1.04-B 1.10-F 1.10-S 1.11-D 1.11-N 2.03-B 2.10-D 2.10-I 2.10-Q 2.10-T 2.11-C 2.11-J 2.12-F \
    3.02-B 3.10-H 3.10-U 3.11-E 3.12-C";

impl Builder {
    /// Seats people at all but the free desks, and adds joiners who start after `first_move_day`.
    pub(super) fn hire(&mut self, first_move_day: Date) -> Outcome {
        let mut departments = Vec::new();
        for (name, colour, rooms) in DEPARTMENTS {
            let department = self.edit.add_department(name)?;
            self.edit.update([department], |department| department.colour = colour)?;
            departments.push(department);
            for room in rooms.split(' ').filter_map(|number| self.find_space(number)).collect::<Vec<_>>() {
                self.edit.update([room.id], |room| room.department = Some(department))?;
                let mut seats: Vec<Space> = self
                    .edit
                    .project()
                    .spaces
                    .iter()
                    .filter(|seat| seat.parent == Some(room.id))
                    .cloned()
                    .collect();
                seats.retain(|seat| !FREE_DESKS.split_whitespace().any(|free| free == seat.number));
                seats.sort_by(|a, b| natural_cmp(&a.number, &b.number));
                for seat in &seats {
                    self.seat_someone(seat, department)?;
                }
            }
        }
        for (department, days) in [(0, 1), (1, 10), (0, 17), (3, 24)] {
            let joiner = self.person(departments[department]);
            self.save(Person { starts: Some(first_move_day.saturating_add(days.days())), ..joiner })?;
        }
        for department in [0, 6] {
            let remote = self.person(departments[department]);
            self.save(Person { presence: Presence::Remote, ..remote })?;
        }
        Ok(())
    }

    /// Returns the next person, for the caller to save.
    fn person(&mut self, department: DepartmentId) -> Person {
        let count = self.edit.project().people.len();
        // The two lists have lengths with no common factor, so no pair comes up twice.
        let pick = |names: &'static str, stride: usize| {
            names.split_whitespace().cycle().nth(count * stride).unwrap_or_default()
        };
        let first = pick(FIRST_NAMES, 7);
        let last = pick(LAST_NAMES, 11);
        Person {
            staff_id: format!("E{}", 1001 + count),
            email: search_key(&format!("{first}.{last}@example.com")),
            // These numbers are set aside for fiction.
            phone: format!("020 7946 0{count:03}"),
            department: Some(department),
            ..Person::new(self.edit.new_id(), format!("{first} {last}"))
        }
    }

    fn seat_someone(&mut self, seat: &Space, department: DepartmentId) -> Outcome {
        let person = self.person(department);
        let count = self.edit.project().people.len();
        let monitor = super::furnish::MONITOR;
        let mut things = match count % 3 {
            1 => vec![(monitor.clone(), -0.3, 0.96), (monitor, 0.3, 0.96)],
            _ => vec![(monitor, 0.0, 0.96)],
        };
        if count.is_multiple_of(2) {
            things.push((("Pedestal", Kind::Pedestal, 0.4, 0.55), 0.56, 0.72));
        }
        let holder = Actor::Person(person.id);
        self.save(Person { space: Some(seat.id), ..person })?;
        for (product, x, y) in things {
            let pose =
                Pose::new(DVec2::new(x, y), 0.0).carried(Pose::default(), seat.seat.unwrap_or_default());
            let item = self.item(product, seat.id, pose)?;
            self.save(Element { assigned_to: vec![holder], travels: true, ..item })?;
        }
        Ok(())
    }
}
