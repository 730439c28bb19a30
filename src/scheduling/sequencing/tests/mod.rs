//! Sequencing, judged by a replay that knows nothing of projections or rules.

mod dates;
mod examples;
mod random;

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::SequenceSummary;
use crate::edit::{Edit, Outcome};
use crate::fixtures::march;
use crate::model::*;

/// A test project. Its rooms are numbered from 0, and its people are named after the order in which they were added.
struct World {
    edit: Edit,
    schedule: ScheduleId,
    rooms: Vec<SpaceId>,
    people: Vec<PersonId>,
}

fn from_march_1(per_wave: u32) -> Sequencing {
    Sequencing { start: march(1), per_wave, move_days: Calendar::default(), most_crates: None }
}

impl World {
    fn new(seats: impl IntoIterator<Item = u32>) -> Self {
        let mut edit = Edit::seeded("world");
        let building = edit.new_id();
        let storey = edit.new_id();
        edit.add_building(building, "House");
        edit.add_storey(storey, building, "Level 1", 0.0);
        let mut rooms = Vec::new();
        for (number, seats) in seats.into_iter().enumerate() {
            let corner = glam::DVec2::new(number as f64 * 4.0, 0.0);
            let outline = crate::geometry::Bounds::between(corner, corner + 4.0).into();
            rooms.push(edit.new_id());
            edit.put_unchecked(Space {
                seats: Some(seats),
                outline,
                ..Space::room(rooms[number], storey, number.to_string())
            });
        }
        Self { schedule: edit.add_schedule("Plan").unwrap(), edit, rooms, people: Vec::new() }
    }

    fn desks(count: usize) -> Self {
        Self::new(vec![1; count])
    }

    fn project(&self) -> &Project {
        self.edit.project()
    }

    fn hire(&mut self, room: Option<usize>, weekdays: Weekdays) -> PersonId {
        let person = Person::new(self.edit.new_id(), format!("P{}", self.people.len()));
        self.people.push(person.id);
        self.edit.put_unchecked(Person {
            space: room.map(|room| self.rooms[room]),
            weekdays,
            ..person.clone()
        });
        person.id
    }

    fn plan(
        &mut self,
        person: PersonId,
        from: Option<usize>,
        to: Option<usize>,
        date: Option<Date>,
    ) -> MoveId {
        let from = from.map(|room| self.rooms[room]);
        let to = to.map_or(Destination::Out, |to| Destination::Space(self.rooms[to]));
        let task = self.edit.task_for(self.schedule, &MoveType::of(from, to).unwrap(), date);
        let payload = MovePayload::person(person, 0, self.project().get(person).unwrap().weekdays);
        let id = self.edit.new_id();
        let number = self.project().last_move_number + 1;
        self.edit.reserve_move_numbers(number);
        self.edit.put_unchecked(Move { from, to, ..Move::new(id, number, task, payload) });
        id
    }

    fn mover(&mut self, from: usize, to: usize) -> MoveId {
        let person = self.hire(Some(from), Weekdays::ALL);
        self.plan(person, Some(from), Some(to), None)
    }

    /// Plans for everyone in `rooms` to move to the next one, and the last to the first.
    fn ring(&mut self, rooms: std::ops::Range<usize>) -> Vec<MoveId> {
        rooms
            .clone()
            .map(|room| self.mover(room, if room + 1 == rooms.end { rooms.start } else { room + 1 }))
            .collect()
    }

    /// Plans for everyone in `rooms` to move to the next one. The last room starts free.
    fn chain(&mut self, rooms: std::ops::Range<usize>) -> Vec<MoveId> {
        (rooms.start..rooms.end - 1).map(|room| self.mover(room, room + 1)).collect()
    }

    fn leg(&self, move_: MoveId) -> &Leg {
        self.project().get(move_).unwrap().leg.as_ref().unwrap()
    }

    fn try_sequence(&mut self, settings: &Sequencing) -> Outcome<SequenceSummary> {
        let before = self.project().clone();
        let result = self.edit.sequence(self.schedule, settings);
        match &result {
            Ok(summary) => {
                assert_eq!(replay(&before, self.project(), self.schedule, settings), summary.waves)
            }
            Err(_) => assert!(*self.project() == before, "a refusal must change nothing"),
        }
        result
    }

    #[track_caller]
    fn sequence(&mut self, per_wave: u32) -> SequenceSummary {
        let summary = self.try_sequence(&from_march_1(per_wave)).unwrap();
        assert_eq!(crate::rules::check_project(self.project(), None), []);
        assert!(summary.fewest_waves <= summary.waves);
        summary
    }
}

/// Plays every leg through day by day, asserts that the plan holds, and returns the number of waves.
fn replay(before: &Project, after: &Project, schedule: ScheduleId, settings: &Sequencing) -> usize {
    let is_own = |move_: &Move| after.get(move_.task).unwrap().schedule == schedule;
    let mut days: BTreeMap<Date, Vec<_>> = BTreeMap::new();
    for move_ in after.moves.iter().filter(|move_| move_.is_open()) {
        let planned = before.get(move_.id).unwrap();
        assert_eq!((move_.task, move_.from, move_.to), (planned.task, planned.from, planned.to));
        let mut from = move_.from;
        if let Some(half) = &move_.stopover {
            let leg = (move_, from.replace(half.seat), Some(half.seat), Some(&half.leg));
            let legs = days.entry(half.leg.date).or_default();
            if half.done_on.is_none() {
                legs.push(leg);
            }
        }
        assert_eq!(move_.leg.is_some(), is_own(move_));
        days.entry(move_.date(after).unwrap()).or_default().push((
            move_,
            from,
            move_.to.space(),
            move_.leg.as_ref(),
        ));
    }
    assert!(before.tasks == after.tasks && before.people == after.people);

    let mut places: BTreeMap<PersonId, Option<SpaceId>> =
        after.people.iter().map(|p| (p.id, p.space)).collect();
    let mut waves = BTreeSet::new();
    let mut gone = BTreeSet::new();
    let mut sequences = BTreeSet::new();
    for (date, legs) in &days {
        let own: Vec<_> = legs.iter().filter_map(|(.., leg)| *leg).collect();
        assert!(own.len() <= settings.per_wave as usize, "{} moves on {date}", own.len());
        assert!(own.iter().all(|leg| leg.wave == own[0].wave && Some(&leg.sequence) > sequences.last()));
        assert!(own.iter().all(|leg| sequences.insert(leg.sequence)));
        assert!(own.first().is_none_or(|leg| Some(&leg.wave) > waves.last() && waves.insert(leg.wave)));
        let mut moved = BTreeSet::new();
        for (move_, from, to, _) in legs {
            let person = move_.subject().person().unwrap();
            assert!(
                moved.insert(person) && places.insert(person, *to) == Some(*from),
                "move {} on {date}",
                move_.number
            );
            gone.insert(move_.number);
        }
        assert!(own.iter().flat_map(|leg| &leg.waits_for).all(|number| gone.contains(number)));
        for (room, day) in
            legs.iter().filter_map(|(_, _, to, _)| *to).flat_map(|room| (0..7).map(move |day| (room, day)))
        {
            let sitters = after.people.iter().filter(|p| places[&p.id] == Some(room) && p.weekdays.has(day));
            assert!(
                after.get(room).unwrap().seats.is_none_or(|seats| sitters.count() <= seats as usize),
                "too full on {date}"
            );
        }
    }
    for (person, place) in places {
        let moves = after.moves.iter().filter(|move_| move_.is_open() && move_.subject() == person.into());
        assert!(moves.max_by_key(|move_| move_.number).is_none_or(|last| last.to.space() == place));
    }
    waves.len()
}
