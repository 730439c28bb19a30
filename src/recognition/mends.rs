//! The planner's corrections to a reading. Each names a place, not a room, so it holds when the plan is read again.

use glam::DVec2;

use super::guess::guess_use;
use super::reading::Reading;
use super::rooms::{Doubt, FoundRoom};
use crate::geometry::{Bounds, Outline, Segment};
use crate::text::{identity_key, tidy};

const SMALLEST_ROOM_M2: f64 = 0.25;
/// Rooms that are merged grow together across a wall up to this thick.
const THICKEST_WALL_M: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub enum Mend {
    /// Closes a gap in the walls. The plan must be read again with it, as one of [`super::Hints::walls`].
    Wall(Segment),
    Split(Segment),
    /// Gives the room at the second point to the room at the first.
    Merge(DVec2, DVec2),
    Number(DVec2, String),
    Name(DVec2, String),
    /// Drops the room, or the number without a room, at that point.
    Discard(DVec2),
    DiscardDesk(DVec2),
    /// Settles the doubts about a room.
    Accept(DVec2),
    AcceptAll,
    /// Makes a room of the floor that walls enclose around the point.
    Add(DVec2),
    /// Makes a room of the rectangle between two corners.
    Draw(DVec2, DVec2),
}

impl Mend {
    /// Returns the same mend on a plan whose points have all been moved by `map`.
    pub fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        match self {
            Self::Wall(line) => Self::Wall(Segment(map(line.0), map(line.1))),
            Self::Split(line) => Self::Split(Segment(map(line.0), map(line.1))),
            Self::Merge(kept, other) => Self::Merge(map(*kept), map(*other)),
            Self::Number(at, number) => Self::Number(map(*at), number.clone()),
            Self::Name(at, name) => Self::Name(map(*at), name.clone()),
            Self::Discard(at) => Self::Discard(map(*at)),
            Self::Accept(at) => Self::Accept(map(*at)),
            Self::DiscardDesk(at) => Self::DiscardDesk(map(*at)),
            Self::AcceptAll => Self::AcceptAll,
            Self::Add(at) => Self::Add(map(*at)),
            Self::Draw(from, to) => Self::Draw(map(*from), map(*to)),
        }
    }
}

/// Returns the number that follows `number`: 2.10 after 2.09, and 204B after 204A.
pub fn next_number(number: &str) -> Option<String> {
    let last = number.chars().last()?;
    let stem = number.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.len() < number.len() {
        let digits = &number[stem.len()..];
        Some(format!("{stem}{:0width$}", digits.parse::<u64>().ok()?.checked_add(1)?, width = digits.len()))
    } else {
        let next = matches!(last, 'a'..='y' | 'A'..='Y').then(|| char::from(last as u8 + 1))?;
        Some(format!("{}{next}", &number[..number.len() - 1]))
    }
}

impl Reading {
    /// Makes a mend, or returns a sentence that says why it cannot be made.
    pub fn mend(&mut self, mend: &Mend) -> Result<(), &'static str> {
        match mend {
            Mend::Wall(_) => {}
            Mend::Split(line) => self.split(*line)?,
            Mend::Merge(kept, other) => self.merge(self.aimed_at(*kept)?, self.aimed_at(*other)?)?,
            Mend::Number(at, number) => {
                let index = self.aimed_at(*at)?;
                let room = &mut self.rooms[index];
                room.number = tidy(number);
                room.doubts.retain(|doubt| !matches!(doubt, Doubt::UnsureNumber | Doubt::OtherNumbers(_)));
            }
            Mend::Name(at, name) => {
                let index = self.aimed_at(*at)?;
                let room = &mut self.rooms[index];
                room.name = tidy(name);
                room.used_as = guess_use(name).unwrap_or(room.used_as.clone());
            }
            Mend::DiscardDesk(at) => {
                drop(self.desks.remove(self.desk_at(*at).ok_or("There is no desk there.")?))
            }
            Mend::AcceptAll => {
                for room in &mut self.rooms {
                    room.doubts.clear();
                    room.is_accepted = true;
                }
            }
            Mend::Discard(at) => {
                match self.strays.iter().position(|stray| stray.text.centre.distance(*at) < 0.01) {
                    Some(stray) => drop(self.strays.remove(stray)),
                    None => {
                        let room = self.rooms.remove(self.aimed_at(*at)?);
                        self.spare_floors.push(room.outline);
                    }
                }
            }
            Mend::Accept(at) => {
                let index = self.aimed_at(*at)?;
                self.rooms[index].doubts.clear();
                self.rooms[index].is_accepted = true;
            }
            Mend::Add(at) => {
                let floor = self.spare_floors.iter().rev().find(|floor| floor.contains(*at)).cloned();
                self.add(floor.ok_or("No walls enclose that point. Close the gap, or drag a rectangle.")?)?;
            }
            Mend::Draw(from, to) => self.add(Bounds::between(*from, *to).into())?,
        }
        let rooms = &self.rooms;
        self.strays.retain(|stray| {
            rooms.iter().all(|room| identity_key(&room.number) != identity_key(&stray.number))
        });
        self.check_numbers();
        Ok(())
    }

    fn aimed_at(&self, point: DVec2) -> Result<usize, &'static str> {
        self.room_at(point).ok_or("There is no room there.")
    }

    /// Returns a room with that outline, as the labels in it describe it.
    fn room_of(&self, outline: Outline) -> FoundRoom {
        let all = self.labels.all.iter().enumerate();
        let inside: Vec<_> =
            all.filter(|(_, label)| outline.contains(label.text.centre)).map(|(index, _)| index).collect();
        FoundRoom::labelled(outline, &inside, &self.labels)
    }

    /// Adds a room, and cuts it out of those that it lies over.
    fn add(&mut self, outline: Outline) -> Result<(), &'static str> {
        if outline.area_m2() < SMALLEST_ROOM_M2 {
            return Err("That is too small for a room.");
        }
        let new = self.room_of(outline);
        for room in self.rooms.iter_mut().filter(|room| room.bounds().intersects(new.bounds())) {
            room.outline = room.outline.difference(&new.outline);
            room.doubts.retain(|doubt| *doubt != Doubt::OtherNumbers(vec![new.number.clone()]));
            room.check_area();
        }
        self.rooms.retain(|room| room.outline.area_m2() >= SMALLEST_ROOM_M2);
        self.rooms.push(new);
        Ok(())
    }

    fn split(&mut self, line: Segment) -> Result<(), &'static str> {
        let index = self.room_at(line.0.midpoint(line.1)).ok_or("Drag the line across a room.")?;
        let mut parts = self.rooms[index].outline.cut_along(line);
        parts.retain(|part| part.area_m2() >= SMALLEST_ROOM_M2);
        if parts.len() <= self.rooms[index].outline.polygons().len() {
            return Err("That line does not cut the room in two.");
        }
        parts.sort_by(|a, b| b.area_m2().total_cmp(&a.area_m2()));
        let old = self.rooms.remove(index);
        let mut parts: Vec<_> = parts.into_iter().map(|part| self.room_of(part)).collect();
        // A number that the planner typed is in no label, and goes to the largest part.
        if parts.iter().all(|part| part.number != old.number) {
            parts[0].number = old.number;
        }
        self.rooms.extend(parts);
        Ok(())
    }

    pub(super) fn merge(&mut self, kept: usize, other: usize) -> Result<(), &'static str> {
        let apart = self.rooms[kept].outline.union(&self.rooms[other].outline);
        let closed = apart.grown(THICKEST_WALL_M / 2.0).grown(-THICKEST_WALL_M / 2.0).union(&apart);
        if kept == other || closed.polygons().len() > 1 {
            return Err("Only two rooms that lie side by side can be merged.");
        }
        let bounds = self.rooms[kept].bounds().union(self.rooms[other].bounds());
        let others = self
            .rooms
            .iter()
            .enumerate()
            .filter(|(index, room)| ![kept, other].contains(index) && room.bounds().intersects(bounds));
        let outline = others.fold(closed, |rest, (_, room)| rest.difference(&room.outline));
        let described = self.rooms[if self.rooms[kept].number.is_empty() { other } else { kept }].clone();
        self.rooms[kept] = FoundRoom { outline, doubts: Vec::new(), ..described };
        self.rooms[kept].check_area();
        self.rooms.remove(other);
        Ok(())
    }
}
