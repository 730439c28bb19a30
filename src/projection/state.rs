//! The building after some of a projection's steps. It copies nothing: each question looks up the subject's latest
//! move, and falls back on the present.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::Projection;
use crate::geometry::{Outline, Pose};
use crate::model::{
    DepartmentId, Destination, Element, ElementId, Move, MovePayload, Person, PersonId, Project, Space,
    SpaceId, SpaceKind, StoreyId, Subject,
};

/// Returns the number of seats in `space`, given the workstations in it.
pub fn seats_with<'a>(space: &Space, workstations: impl Iterator<Item = &'a Space>) -> Option<u32> {
    let of_desk = |desk: &Space| desk.seats.unwrap_or(1);
    match space {
        _ if space.is_retired => Some(0),
        _ if space.is_workstation() => Some(of_desk(space)),
        _ => workstations.map(of_desk).reduce(u32::saturating_add).or(space.seats),
    }
}

/// A view of the project after the first `steps` steps of a projection.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub projection: &'a Projection,
    /// How many steps have happened.
    pub steps: usize,
}

impl<'a> State<'a> {
    pub fn project(self) -> &'a Project {
        &self.projection.project
    }

    /// Returns the subject's latest open move among the steps that have happened.
    pub fn last_move(self, subject: Subject) -> Option<&'a Move> {
        if self.steps == 0 {
            return None;
        }
        self.projection.moves_of(subject).rfind(|(step, _)| *step < self.steps).map(|(_, move_)| move_)
    }

    pub fn space_of(self, subject: impl Into<Subject>) -> Option<SpaceId> {
        let subject = subject.into();
        match (self.last_move(subject), subject) {
            (Some(move_), _) => move_.to.space(),
            (None, Subject::Person(id)) => self.project().get(id)?.space,
            (None, Subject::OtherSeat(..)) => self.project().seat(subject)?.0,
            (None, Subject::Item(id)) => self.project().get(id)?.space,
        }
    }

    pub fn is_parked(self, subject: Subject) -> bool {
        self.last_move(subject).is_some_and(|move_| move_.to == Destination::Parked)
    }

    pub fn storey_of(self, subject: Subject) -> Option<StoreyId> {
        match self.space_of(subject) {
            Some(space) => Some(self.space(space)?.storey),
            None if self.last_move(subject).is_some() => None,
            None => self.project().get(subject.item()?)?.storey,
        }
    }

    /// Returns the pose as it is stored. For an item at a workstation, this ignores any move of the desk.
    pub fn home_pose(self, item: ElementId) -> Option<Pose> {
        self.last_move(item.into()).map_or_else(|| self.project().get(item)?.pose, Move::pose)
    }

    /// Returns where the item stands, allowing for any move of the desk that it stands at.
    pub fn pose(self, item: ElementId) -> Option<Pose> {
        let home = self.home_pose(item)?;
        if self.steps == 0 || self.projection.moves.moving_seats.is_empty() {
            return Some(home);
        }
        match self.space_of(item).filter(|space| self.seat_of_desk(item) != Some(*space)) {
            Some(space) => self.world_from_home(space, home),
            None => Some(home),
        }
    }

    /// Does what [`Self::pose`] does, but saves a look-up when the element is at hand.
    pub fn pose_of(self, element: &Element) -> Option<Pose> {
        if self.steps > 0 && !self.projection.moves.moving_seats.is_empty() {
            return self.pose(element.id);
        }
        self.last_move(element.id.into()).map_or(element.pose, Move::pose)
    }

    /// Converts a [stored pose](Self::home_pose) in `space` to where it is after any move of that workstation's desk.
    pub fn world_from_home(self, space: SpaceId, home: Pose) -> Option<Pose> {
        let Some((desk, move_)) = self.desk_move(space) else { return Some(home) };
        Some(home.carried(desk.pose?, move_.pose()?))
    }

    /// Does the reverse of [`Self::world_from_home`].
    pub fn home_from_world(self, space: SpaceId, world: Pose) -> Option<Pose> {
        let Some((desk, move_)) = self.desk_move(space) else { return Some(world) };
        Some(world.carried(move_.pose()?, desk.pose?))
    }

    /// Returns the workstation that follows `desk`.
    pub fn seat_of_desk(self, desk: ElementId) -> Option<SpaceId> {
        self.projection.index.seat_of_desk.get(&desk).copied()
    }

    /// Returns a workstation's desk and the desk's latest move, if it has moved.
    fn desk_move(self, space: SpaceId) -> Option<(&'a Element, &'a Move)> {
        if self.steps == 0 || !self.projection.moves.moving_seats.contains(&space) {
            return None;
        }
        let desk = self.project().get(space)?.desk?;
        let move_ = self.last_move(desk.into())?;
        Some((self.project().get(desk)?, move_))
    }

    /// Returns whether this is a workstation whose desk is parked, has left the building or has yet to come.
    pub fn is_away(self, space: SpaceId) -> bool {
        self.is_yet_to_come(space)
            || self.space(space).is_some_and(|space| space.is_retired)
            || self.desk_move(space).is_some_and(|(_, move_)| move_.to.space().is_none())
    }

    /// Returns whether this is a planned workstation, or a group of only such, that no step has brought in so far.
    fn is_yet_to_come(self, space: SpaceId) -> bool {
        let index = &self.projection.index;
        let is_absent = |seat: &SpaceId| {
            index.planned_seats.contains(seat) && self.space(*seat).is_some_and(|seat| seat.is_retired)
        };
        let is_group =
            || self.project().get(space).is_some_and(|space| space.kind == SpaceKind::WorkstationGroup);
        is_absent(&space)
            || (index.parts.of(space).first().is_some_and(is_absent)
                && is_group()
                && index.parts.of(space).iter().all(is_absent))
    }

    /// Returns the space as it is in this state. A workstation follows its desk, and a room goes with its team.
    pub fn space(self, id: SpaceId) -> Option<Cow<'a, Space>> {
        let project = self.project();
        let stored = project.get(id)?;
        let department = self.holder(id, stored.department);
        let Some((desk, move_)) = self.desk_move(id) else {
            let is_handed_over = department != stored.department;
            return Some(if is_handed_over {
                Cow::Owned(Space { department, ..stored.clone() })
            } else {
                Cow::Borrowed(stored)
            });
        };
        let mut moved =
            Space { department, parent: None, seat: None, outline: Outline::default(), ..stored.clone() };
        if let Some(room) = move_.to.space().and_then(|to| project.get(*project.ancestry(to).last()?)) {
            let stays_in_room = project.ancestry(id).contains(&room.id);
            moved.parent = if stays_in_room { stored.parent } else { Some(room.id) };
            moved.storey = room.storey;
            moved.is_retired &= !desk.is_planned();
        }
        if let (Some(from), Some(to)) = (desk.pose, move_.pose()) {
            moved.seat = stored.seat.map(|seat| seat.carried(from, to));
            moved.outline = stored.outline.carried(from, to);
        }
        if let MovePayload::Item { seat_number: Some(number), .. } = &move_.payload {
            moved.number.clone_from(number);
        }
        if move_.to == Destination::Out {
            moved.seats = Some(0);
        }
        Some(Cow::Owned(moved))
    }

    /// Returns the room that holds `space`, or `space` itself if it is a room.
    pub fn room_of(self, space: SpaceId) -> SpaceId {
        match self.space(space).and_then(|space| self.project().get(space.parent?)) {
            Some(parent) if parent.parent.is_some() => {
                self.project().ancestry(parent.id).pop().unwrap_or(space)
            }
            parent => parent.map_or(space, |parent| parent.id),
        }
    }

    pub fn rooms(self, storey: StoreyId) -> impl Iterator<Item = &'a Space> {
        self.projection.index.rooms.of(storey).iter().filter_map(move |id| self.project().get(*id))
    }

    /// Returns the smallest room that contains `point`.
    pub fn room_at(self, storey: StoreyId, point: glam::DVec2) -> Option<&'a Space> {
        let around = self.rooms(storey).filter(|room| room.outline.contains(point));
        around.min_by(|a, b| a.outline.area_m2().total_cmp(&b.outline.area_m2()))
    }

    /// Returns the reason why no move of `item` can be planned, if there is one. A workstation is rebuilt elsewhere as
    /// a whole, whatever it is made of.
    pub fn why_unplannable(self, item: &Element) -> Option<String> {
        let is_desk = || item.is_item() && self.seat_of_desk(item.id).is_some();
        if item.is_planned() || is_desk() { None } else { item.why_unmovable() }
    }

    /// Returns the workstations and groups directly inside `space`.
    pub fn parts(self, space: SpaceId) -> Vec<SpaceId> {
        let mut parts = self.projection.index.parts.of(space).to_vec();
        if self.steps > 0 && !self.projection.moves.moving_seats.is_empty() {
            let arrived = self
                .projection
                .moves
                .arrivals
                .of(space)
                .iter()
                .filter_map(|subject| self.seat_of_desk(subject.item()?));
            let arrived: Vec<SpaceId> =
                arrived.filter(|seat| *seat != space && !parts.contains(seat)).collect();
            parts.extend(arrived);
            let is_here = |part: SpaceId| self.space(part).is_some_and(|part| part.parent == Some(space));
            parts.retain(|part| !self.projection.has_moving_desk(*part) || is_here(*part));
        }
        if !self.projection.index.planned_seats.is_empty() {
            parts.retain(|part| !self.is_yet_to_come(*part));
        }
        parts
    }

    /// Returns `space` and every space inside it.
    pub fn with_parts(self, space: SpaceId) -> Vec<SpaceId> {
        let mut all = vec![space];
        let mut next = 0;
        while let Some(parent) = all.get(next).copied() {
            all.extend(self.parts(parent).into_iter().filter(|part| *part != space));
            next += 1;
        }
        all
    }

    pub fn workstations(self, space: SpaceId) -> Vec<Cow<'a, Space>> {
        self.with_parts(space)
            .into_iter()
            .filter_map(|id| self.space(id))
            .filter(|part| part.is_workstation())
            .collect()
    }

    /// Returns who and what is directly at `space`, and not in its parts.
    pub fn subjects_at(self, space: SpaceId) -> Vec<Subject> {
        self.found_at(space, Some).collect()
    }

    /// Returns the subjects directly at `space` that `pick` accepts. `pick` is asked first, because that is the quicker
    /// test.
    fn found_at<T>(self, space: SpaceId, pick: fn(Subject) -> Option<T>) -> impl Iterator<Item = T> {
        let at_present = self.projection.index.subjects_at.of(space).iter();
        let staying = at_present
            .filter_map(move |subject| pick(*subject).filter(|_| self.last_move(*subject).is_none()));
        let arrivals = if self.steps == 0 { &[] } else { self.projection.moves.arrivals.of(space) };
        let has_arrived = move |subject: Subject| {
            self.last_move(subject).is_some_and(|move_| move_.to.space() == Some(space))
                && self.project().has(subject.into())
        };
        staying.chain(
            arrivals.iter().filter_map(move |subject| pick(*subject).filter(|_| has_arrived(*subject))),
        )
    }

    fn found_in<T>(self, space: SpaceId, pick: fn(Subject) -> Option<T>) -> impl Iterator<Item = T> {
        self.with_parts(space).into_iter().flat_map(move |part| self.found_at(part, pick))
    }

    /// Returns who and what is at `space` or in any of its parts.
    pub fn subjects_in(self, space: SpaceId) -> Vec<Subject> {
        self.found_in(space, Some).collect()
    }

    /// Returns the people directly at `space`, and not in its parts.
    pub fn people_at(self, space: SpaceId) -> Vec<PersonId> {
        self.found_at(space, Subject::person).collect()
    }

    /// Returns the people at `space` or in any of its parts, such as a room's workstations.
    pub fn people_in(self, space: SpaceId) -> Vec<PersonId> {
        let sitters = self.sitters_in(space);
        let is_again = |at: usize| {
            let is_same = |(other, it): (usize, &Subject)| {
                it.person() == sitters[at].person() && (it.seat_number() == 0 || other < at)
            };
            sitters[at].seat_number() > 0 && sitters.iter().enumerate().any(is_same)
        };
        (0..sitters.len()).filter(|at| !is_again(*at)).filter_map(|at| sitters[at].person()).collect()
    }

    /// Returns the people at `space` or in its parts one by one, for a search that may end early. Someone with two seats
    /// there comes twice.
    pub fn each_person_in(self, space: SpaceId) -> impl Iterator<Item = PersonId> {
        self.found_in(space, Subject::person)
    }

    /// Returns the people of a department, without those of its parts, or the people of none.
    pub fn members(self, department: Option<DepartmentId>) -> &'a [PersonId] {
        self.projection.index.members.of(department)
    }

    /// Returns the sitters directly at `space`. Only these have weekdays, since a person may have several seats.
    pub fn sitters_at(self, space: SpaceId) -> Vec<Subject> {
        self.found_at(space, |subject| subject.person().map(|_| subject)).collect()
    }

    /// Returns the sitters at `space` or in any of its parts.
    pub fn sitters_in(self, space: SpaceId) -> Vec<Subject> {
        self.found_in(space, |subject| subject.person().map(|_| subject)).collect()
    }

    /// Returns the people who have a last day.
    pub fn people_who_end(self) -> impl Iterator<Item = &'a Person> {
        self.projection.index.ending.iter().filter_map(move |id| self.project().get(*id))
    }

    pub fn elements_in(self, space: SpaceId) -> Vec<&'a Element> {
        self.found_in(space, Subject::item).filter_map(|item| self.project().get(item)).collect()
    }

    /// Returns the elements of a storey that are in no room, such as its walls.
    pub fn loose_elements(self, storey: StoreyId) -> impl Iterator<Item = &'a Element> {
        let staying = self
            .projection
            .index
            .loose
            .of(storey)
            .iter()
            .filter(move |id| self.last_move((**id).into()).is_none());
        staying.filter_map(move |id| self.project().get(*id))
    }

    /// Returns the elements that are assigned to `person`, wherever they are.
    pub fn belongings(self, person: PersonId) -> impl Iterator<Item = &'a Element> {
        self.projection.index.belongings.of(person).iter().filter_map(move |id| self.project().get(*id))
    }

    /// Returns a person's movable things that stand at their desk or in its room.
    pub fn belongings_at_hand(self, person: PersonId) -> Vec<&'a Element> {
        let Some(room) = self.space_of(person).map(|space| self.room_of(space)) else { return Vec::new() };
        let is_near =
            |item: &Element| self.space_of(item.id).is_some_and(|space| self.room_of(space) == room);
        let mut near: Vec<_> =
            self.belongings(person).filter(|item| item.class.is_movable() && is_near(item)).collect();
        near.sort_by(|a, b| crate::text::natural_cmp(&a.tag, &b.tag));
        near
    }

    /// Returns the items that go along when the person moves.
    pub fn travellers(self, person: PersonId) -> Vec<&'a Element> {
        self.belongings_at_hand(person).into_iter().filter(|item| item.travels).collect()
    }

    /// Returns the number of seats in `space`, or `None` if that is not known.
    pub fn seats(self, space: SpaceId) -> Option<u32> {
        self.seats_of(self.space(space)?.as_ref())
    }

    /// Does what [`Self::seats`] does, for a space as it is in this state.
    pub fn seats_of(self, space: &Space) -> Option<u32> {
        let workstations = if space.is_workstation() { Vec::new() } else { self.workstations(space.id) };
        seats_with(space, workstations.iter().map(Cow::as_ref))
    }

    /// Returns the reason why nobody may be seated in `space`, if its use or that of its room forbids it.
    pub fn why_unoccupiable(self, space: SpaceId) -> Option<String> {
        let mut spaces = [space, self.room_of(space)].into_iter().filter_map(|id| self.space(id));
        let unfit = spaces.find(|space| !space.used_as.is_occupiable())?;
        Some(format!("{} is {}", unfit.title(), unfit.use_phrase()))
    }

    /// Returns the people on site who have no place. Those who are parked come first, then the order is by start date
    /// and name.
    pub fn needing_a_seat(self) -> Vec<&'a Person> {
        let unseated = self
            .projection
            .index
            .unseated
            .iter()
            .copied()
            .filter(|person| self.last_move((*person).into()).is_none());
        let parked = self
            .projection
            .moves()
            .filter(|(_, move_)| move_.to == Destination::Parked && self.is_parked(move_.subject()))
            .filter(|(_, move_)| move_.subject().seat_number() == 0);
        let people: BTreeSet<_> =
            unseated.chain(parked.filter_map(|(_, move_)| move_.subject().person())).collect();
        let mut waiting: Vec<_> =
            people.into_iter().filter_map(|person| self.project().get(person)).collect();
        waiting.sort_by_cached_key(|person| {
            (!self.is_parked(person.id.into()), person.starts, crate::text::natural_key(&person.name))
        });
        waiting
    }
}
