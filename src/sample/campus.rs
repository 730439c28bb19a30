//! A furnished campus of any size, for measuring: nine seats in ten are taken, and one person in ten is to move.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};
use jiff::ToSpan;
use jiff::civil::Date;

use super::Builder;
use super::furnish::{CABINET, MEETING_TABLE, MONITOR, SIDE_CHAIR};
use super::staff::{FIRST_NAMES, LAST_NAMES};
use crate::edit::{MoveRequest, Outcome};
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{
    Actor, Destination, Element, Kind, Person, PersonId, Project, Space, SpaceId, SpaceUse, StoreyId, Swing,
    Vocabulary,
};
use crate::moves::Placement;
use crate::text::letters;

/// The size of the largest campus that can be asked for.
pub const MOST_SEATS: u32 = 500_000;
const SEATS_A_STOREY: usize = 2_000;
const STOREYS_A_BUILDING: usize = 5;
const PEOPLE_A_DEPARTMENT: usize = 250;
const MOVE_DAYS: usize = 5;

/// Rooms lie in rows of bays, with a corridor under each row.
const BAY_M: DVec2 = dvec2(12.6, 9.2);
const BAYS_A_ROW: usize = 12;
const CORRIDOR_M: f64 = 2.0;
const WALL_M: f64 = 0.12;

struct Occupancy {
    /// Each person with their seat.
    people: Vec<(PersonId, SpaceId)>,
    /// The seats that nobody has.
    free: Vec<SpaceId>,
}

/// Builds a campus. The same seats and seed give the same campus.
pub fn campus(seats: usize, seed: u64, today: Date) -> Outcome<Project> {
    let mut builder = Builder::seeded(&format!("Campus {seed}"));
    builder.edit.update_settings(|settings| {
        settings.name = format!("Campus of {seats} seats");
        settings.note = "Synthetic. The buildings and all their people are invented.".to_owned();
    })?;
    let mut workstations = Vec::new();
    let mut building = None;
    for index in 0..seats.div_ceil(SEATS_A_STOREY) {
        let level = index % STOREYS_A_BUILDING;
        let id = match building {
            Some(id) if level > 0 => id,
            _ => builder.edit.new_id(),
        };
        building = Some(id);
        if level == 0 {
            builder.edit.add_building(id, &format!("Block {}", letters(index / STOREYS_A_BUILDING)));
        }
        let storey = builder.edit.new_id();
        builder.edit.add_storey(storey, id, &format!("Level {}", level + 1), level as f64 * 3.6);
        workstations.extend(builder.lay_out_storey(
            storey,
            level + 1,
            (seats - workstations.len()).min(SEATS_A_STOREY),
        )?);
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let occupancy = builder.fill(&workstations, &mut random)?;
    builder.plan_campus_moves(occupancy, &mut random, today)?;
    Ok(builder.edit.finish())
}

impl Builder {
    /// Adds rooms until the storey has `seats` workstations, and returns those.
    fn lay_out_storey(&mut self, storey: StoreyId, level: usize, seats: usize) -> Outcome<Vec<Space>> {
        let mut made = Vec::new();
        let mut rooms = 1..;
        let mut add_room = |builder: &mut Self, cell: Bounds, used_as: SpaceUse| {
            builder.enclose(storey, format!("{level}.{:03}", rooms.next().unwrap_or(0)), cell, used_as)
        };
        for bay in 0.. {
            let corner = dvec2(
                (bay % BAYS_A_ROW) as f64 * BAY_M.x,
                (bay / BAYS_A_ROW) as f64 * (BAY_M.y + CORRIDOR_M),
            );
            let is_full = made.len() == seats;
            if bay > 0 && (is_full || bay % BAYS_A_ROW == 0) {
                let row = ((bay - 1) / BAYS_A_ROW) as f64 * (BAY_M.y + CORRIDOR_M);
                let length_m = ((bay - 1) % BAYS_A_ROW + 1) as f64 * BAY_M.x;
                add_room(
                    self,
                    Bounds::between(dvec2(0.0, row - CORRIDOR_M), dvec2(length_m, row)),
                    SpaceUse::Corridor,
                )?;
            }
            if is_full {
                break;
            }
            let third = |index: usize| {
                Bounds::between(
                    corner + dvec2(4.2 * index as f64, 0.0),
                    corner + dvec2(4.2 * (index + 1) as f64, BAY_M.y),
                )
            };
            let cells = match bay % 9 {
                4 => vec![(third(0), 2), (third(1), 2), (third(2), 0)],
                _ => vec![(Bounds::between(corner, corner + BAY_M), 24)],
            };
            for (cell, desks) in cells {
                let room =
                    add_room(self, cell, if desks == 0 { SpaceUse::Meeting } else { SpaceUse::Office })?;
                made.extend(self.furnish_bay(&room, cell, desks, seats - made.len())?);
            }
        }
        Ok(made)
    }

    /// Adds a room. Unless it is a corridor, it gets walls and a door to the corridor below it.
    fn enclose(
        &mut self,
        storey: StoreyId,
        number: String,
        cell: Bounds,
        used_as: SpaceUse,
    ) -> Outcome<Space> {
        let floor = Outline::from(cell.grown(-WALL_M / 2.0));
        let room = Space {
            name: used_as.label().to_owned(),
            used_as,
            outline: floor.clone(),
            ..Space::room(self.edit.new_id(), storey, number)
        };
        self.save(room.clone())?;
        if room.used_as != SpaceUse::Corridor {
            let at = Pose::new(dvec2(cell.centre().x, cell.min.y), 0.0);
            let size = dvec2(0.9, WALL_M);
            let walls = Outline::from(cell.grown(WALL_M / 2.0))
                .difference(&floor)
                .difference(&Outline::rectangle(at, size + DVec2::Y));
            let wall = self.fabric(storey, Kind::Wall, Pose::default());
            let door = self.fabric(storey, Kind::Door, at);
            self.save(Element { outline: walls, ..wall })?;
            self.save(Element { size: Some(size.into()), swing: Some(Swing::Left), ..door })?;
        }
        Ok(room)
    }

    /// Furnishes a room that is laid out for `desks`, and returns its workstations, of which it makes at most `most`.
    /// With no desks it is a meeting room.
    fn furnish_bay(&mut self, room: &Space, cell: Bounds, desks: usize, most: usize) -> Outcome<Vec<Space>> {
        let at = |x: f64, y: f64, turn_deg: f64| Pose::new(cell.min + dvec2(x, y), turn_deg);
        self.item(CABINET, room.id, at(cell.size().x / 2.0, BAY_M.y - 0.32, 0.0))?;
        if desks == 0 {
            self.item(MEETING_TABLE, room.id, at(2.1, 4.8, 90.0))?;
            for y in [3.6, 4.4, 5.2, 6.0] {
                for (x, turn_deg) in [(1.24, 90.0), (2.96, 270.0)] {
                    self.item(SIDE_CHAIR, room.id, at(x, y, turn_deg))?;
                }
            }
        }
        let pose = |index: usize| {
            let (row, place) = if desks == 2 { (index, 0) } else { (index / 6, index % 6) };
            let (y, turn_deg) = [(7.0, 180.0), (6.2, 0.0), (2.9, 180.0), (2.1, 0.0)][row];
            at(1.8 + 1.6 * place as f64 + if place > 2 { 1.0 } else { 0.0 }, y, turn_deg)
        };
        (0..desks.min(most)).map(|index| self.workstation(room, index, pose(index))).collect()
    }

    /// Adds a person with a monitor at nine of every ten seats.
    fn fill(&mut self, seats: &[Space], random: &mut fastrand::Rng) -> Outcome<Occupancy> {
        let firsts: Vec<_> = FIRST_NAMES.split_whitespace().collect();
        let lasts: Vec<_> = LAST_NAMES.split_whitespace().collect();
        let mut people = Vec::new();
        let mut free = Vec::new();
        let mut department = None;
        for ten in seats.chunks(10) {
            let vacant = random.usize(..10);
            for (index, seat) in ten.iter().enumerate() {
                if index == vacant {
                    free.push(seat.id);
                    continue;
                }
                let count = people.len();
                if count % PEOPLE_A_DEPARTMENT == 0 {
                    let id = *department.insert(self.edit.new_id());
                    self.save(
                        self.edit.new_department(id, format!("Team {}", count / PEOPLE_A_DEPARTMENT + 1)),
                    )?;
                }
                let id = self.edit.new_id();
                let name = format!(
                    "{} {}",
                    firsts[random.usize(..firsts.len())],
                    lasts[random.usize(..lasts.len())]
                );
                self.save(Person {
                    staff_id: format!("E{}", count + 1),
                    email: format!("e{}@example.com", count + 1),
                    department,
                    space: Some(seat.id),
                    ..Person::new(id, name)
                })?;
                let monitor = self.item(
                    MONITOR,
                    seat.id,
                    Pose::new(dvec2(0.0, 0.96), 0.0).carried(Pose::default(), seat.seat.unwrap_or_default()),
                )?;
                self.save(Element { assigned_to: vec![Actor::Person(id)], travels: true, ..monitor })?;
                people.push((id, seat.id));
            }
        }
        Ok(Occupancy { people, free })
    }

    /// Plans that on each move day some people go to desks that are free by then, most of them not far away.
    fn plan_campus_moves(
        &mut self,
        Occupancy { people, mut free }: Occupancy,
        random: &mut fastrand::Rng,
        today: Date,
    ) -> Outcome {
        let schedule = self.edit.add_schedule("Restack")?;
        let movers: Vec<_> = people.chunks_exact(10).map(|ten| ten[random.usize(..10)]).collect();
        for (day, date) in super::restack::first_move_day(today).series(1.week()).take(MOVE_DAYS).enumerate()
        {
            let mut requests = Vec::new();
            let mut taken = BTreeMap::new();
            let count = free.len();
            for (index, (person, seat)) in movers.iter().enumerate().skip(day).step_by(MOVE_DAYS) {
                let near = index * count / movers.len()
                    + if random.u8(..5) == 0 { random.usize(..count.max(1)) } else { random.usize(..20) };
                if let Some(place) =
                    (near..near + count).map(|place| place % count).find(|place| !taken.contains_key(place))
                {
                    taken.insert(place, *seat);
                    requests
                        .push(MoveRequest::from(Placement::new(*person, Destination::Space(free[place]))));
                }
            }
            self.edit.plan_step(schedule, Some(date), &requests);
            for (place, vacated) in taken {
                free[place] = vacated;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::march;

    #[test]
    fn a_campus_has_its_seats_people_and_moves_and_no_findings() {
        let project = campus(2_100, 1, march(1)).unwrap();
        let movers = project.moves.iter().filter(|move_| move_.subject().person().is_some()).count();
        assert_eq!(
            [
                project.storeys.len(),
                project.spaces.iter().filter(|space| space.is_workstation()).count(),
                project.people.len(),
                movers
            ],
            [2, 2_100, 1_890, 189]
        );
        assert_eq!(crate::rules::check_project(&project, None), []);
        assert!(
            campus(60, 1, march(1)).unwrap() == campus(60, 1, march(1)).unwrap()
                && campus(1, 2, march(1)).unwrap().spaces.len() == 3
        );
    }
}
