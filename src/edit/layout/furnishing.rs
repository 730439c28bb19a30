//! Changing the layout, in the present or within a schedule: new furniture and workstations, and shifts by a little.

use rustc_hash::FxHashSet;

use super::numbering::{SeatNumbers, sort_in_reading_order};
use crate::edit::{Edit, MoveRequest, NumberPattern, Outcome, Refusal, TagIssuer, refuse, workstation_at};
use crate::floorplan::{Kit, KitItem, KitWorkstation};
use crate::geometry::Pose;
use crate::model::{
    Destination, Element, ElementId, ItemStatus, Layer, Move, MovePayload, MoveType, Object, Origin, Project,
    ScheduleId, Space, SpaceId, SpaceKind, StoreyId, Subject, TaskId,
};
use crate::moves::{Placement, Spot};
use crate::projection::{Moment, State};

/// Whether a change corrects the present or is planned, on top of what the schedule has done by a moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    Now,
    Planned(Option<ScheduleId>, Moment),
}

/// Sets down new things.
struct Furnisher<'a> {
    edit: &'a mut Edit,
    state: State<'a>,
    tags: TagIssuer,
    /// The task that moves them in, or `None` if they are there at once.
    task: Option<TaskId>,
    added: Vec<ElementId>,
}

impl Furnisher<'_> {
    /// Adds an item and, within a schedule, the move that brings it, which goes along `with` a desk.
    fn add(&mut self, piece: &KitItem, pose: Pose, space: SpaceId, with: Option<ElementId>) -> Element {
        if let Some(model) = piece.item.model {
            self.edit.adopt_model(model);
        }
        let item = Element {
            id: self.edit.new_id(),
            tag: self.tags.next(piece.item.class),
            status: if self.task.is_some() { ItemStatus::Planned } else { ItemStatus::InUse },
            space: self.task.is_none().then_some(space),
            storey: None,
            pose: Some(pose),
            origin: Origin::Own,
            ..piece.item.clone()
        };
        if let Some(task) = self.task {
            let payload = MovePayload::Item { id: item.id, pose: Some(pose), seat_number: None };
            let move_ = Move::new(self.edit.new_id(), self.edit.next_move_number(), task, payload);
            let to = Destination::Space(space);
            let with = with.map(Subject::Item);
            self.edit.put(Move { to, with, by_fitters: !item.class.is_movable(), ..move_ });
        }
        self.edit.put(item.clone());
        self.added.push(item.id);
        item
    }

    /// Adds an item that is no part of a workstation of the kit. What is put on a desk or under it joins that
    /// workstation.
    fn add_loose(&mut self, piece: &KitItem, pose: Pose, room: &Space) {
        let seats = self.state.workstations(room.id);
        let is_at = |seat: &&std::borrow::Cow<'_, Space>| {
            matches!(piece.item.layer(), Layer::Tucked | Layer::Raised)
                && seat.outline.contains(pose.position())
        };
        let at_seat = seats
            .iter()
            .find(is_at)
            .and_then(|seat| Some((seat.id, self.state.home_from_world(seat.id, pose)?)));
        let (space, pose) = at_seat.unwrap_or((room.id, pose));
        self.add(piece, pose, space, None);
    }

    /// Finds a workstation of the room that came from a sheet, and so has no desk yet.
    fn bare_workstation(&self, room: &Space) -> Option<Space> {
        let seats =
            self.state.workstations(room.id).into_iter().filter_map(|seat| self.edit.project.get(seat.id));
        let bare = seats.filter(|seat| self.task.is_none() && seat.desk.is_none() && seat.outline.is_empty());
        bare.min_by_key(|seat| crate::text::natural_key(&seat.number)).cloned()
    }

    fn add_workstation(
        &mut self,
        station: &KitWorkstation,
        at: Pose,
        room: &Space,
        parent: SpaceId,
        number: impl FnOnce() -> String,
    ) {
        let desk = self.add(&station.desk, station.desk.pose_at(at), room.id, None);
        let fitted = workstation_at(self.edit.new_id(), String::new(), room, &desk);
        let seat = match self.bare_workstation(room) {
            Some(bare) => Space { desk: fitted.desk, seat: fitted.seat, outline: fitted.outline, ..bare },
            None => Space { number: number(), is_retired: self.task.is_some(), ..fitted },
        };
        for piece in &station.others {
            self.add(piece, piece.pose_at(at), seat.id, Some(desk.id));
        }
        self.edit.put(Space { parent: Some(parent), ..seat });
    }
}

impl Edit {
    fn schedule_and_moment(&mut self, when: When) -> Outcome<(Option<ScheduleId>, Moment)> {
        Ok(match when {
            When::Now => (None, Moment::Before),
            When::Planned(schedule, moment) => (Some(self.schedule_or_first(schedule)?), moment),
        })
    }

    /// Sets `kit` down at each of `poses`, and returns the new items.
    pub fn furnish(
        &mut self,
        when: When,
        storey: StoreyId,
        kit: &Kit,
        poses: &[Pose],
        pattern: &NumberPattern,
    ) -> Outcome<Vec<ElementId>> {
        let (schedule, moment) = self.schedule_and_moment(when)?;
        let projection = self.projection(schedule);
        let state = projection.at(moment);
        let mut numbers = SeatNumbers::new(&projection);
        let task = schedule
            .map(|schedule| self.task_for(schedule, &MoveType::MoveIn, projection.date_for_new_move(moment)));
        let mut furnisher =
            Furnisher { tags: TagIssuer::of(&self.project), edit: self, state, task, added: Vec::new() };
        let room_at = |pose: Pose| {
            state
                .room_at(storey, pose.position())
                .ok_or(Refusal("Furniture must stand in a room.".to_owned()))
        };
        let group_pattern = NumberPattern::parse("{room}-G{1}")?;
        let mut stations = Vec::new();
        for at in poses {
            let mut group = None;
            if kit.is_group {
                let room = room_at(*at)?;
                let id = furnisher.edit.new_id();
                let space = Space::room(id, storey, numbers.next_by(&group_pattern, room));
                furnisher.edit.put(Space {
                    name: kit.name.clone(),
                    kind: SpaceKind::WorkstationGroup,
                    parent: Some(room.id),
                    ..space
                });
                group = Some((room, id));
            }
            for station in &kit.stations {
                let own_room = || room_at(station.desk.pose_at(*at)).map(|room| (room, room.id));
                let (room, parent) = group.map_or_else(own_room, Ok)?;
                stations.push((station, *at, room, parent));
            }
            for piece in &kit.loose {
                furnisher.add_loose(piece, piece.pose_at(*at), room_at(piece.pose_at(*at))?);
            }
        }
        stations.sort_by_cached_key(|(_, _, room, _)| (crate::text::natural_key(&room.number), room.id));
        for of_room in stations.chunk_by_mut(|a, b| a.2.id == b.2.id) {
            sort_in_reading_order(of_room, |(station, at, ..)| Some(station.desk.pose_at(*at)));
        }
        for (station, at, room, parent) in stations {
            if let Some(reason) = state.why_unoccupiable(room.id) {
                return refuse(format!("{reason}, where nobody can sit."));
            }
            furnisher.add_workstation(station, at, room, parent, || numbers.next_by(pattern, room));
        }
        Ok(furnisher.added)
    }

    /// Puts each element exactly at its pose, in whatever room that is.
    pub fn rearrange(&mut self, when: When, poses: &[(ElementId, Pose)]) -> Outcome {
        let (schedule, moment) = self.schedule_and_moment(when)?;
        let projection = self.projection(schedule);
        let state = projection.at(moment);
        let mut placements = Vec::new();
        for (item, pose) in poses.iter().filter_map(|(id, pose)| Some((projection.project.get(*id)?, *pose)))
        {
            if let Some(reason) = state.why_unplannable(item).filter(|_| schedule.is_some()) {
                return refuse(format!("{reason}."));
            }
            let space = state.space_of(item.id).filter(|_| item.is_item());
            let room =
                state.storey_of(item.id.into()).and_then(|storey| state.room_at(storey, pose.position()));
            let other = room
                .map(|room| room.id)
                .filter(|room| item.is_item() && space.is_none_or(|space| state.room_of(space) != *room));
            match other.or(space) {
                Some(to) => placements.push(Placement {
                    subject: item.id.into(),
                    to: Destination::Space(to),
                    spot: Spot::Exactly(pose),
                }),
                None if schedule.is_some() => return refuse(format!("{} stands in no room.", item.title())),
                None => self.shift_fixture(item, pose),
            }
        }
        let precise = |placement: &Placement| MoveRequest { is_precise: true, ..(*placement).into() };
        match schedule {
            Some(schedule) => self.plan_requests(schedule, moment, placements.iter().map(precise).collect()),
            None => self.correct(&placements),
        }
        Ok(())
    }

    /// Moves something that is in no room, such as a wall, which takes its doors and windows along.
    fn shift_fixture(&mut self, fixture: &Element, to: Pose) {
        if let Some(from) = fixture.pose {
            self.carry_openings(fixture.id, from, to);
        }
        self.change([fixture.id], |moved| {
            moved.pose = moved.pose.zip(fixture.pose).map(|(pose, from)| pose.carried(from, to));
            moved.origin = Origin::Own;
        });
    }

    /// Lets the doors and windows in `wall` follow it from one pose to another.
    pub(super) fn carry_openings(&mut self, wall: ElementId, from: Pose, to: Pose) {
        self.change(self.find_by(|opening: &Element| opening.wall, wall), |opening| {
            opening.pose = opening.pose.map(|pose| pose.carried(from, to));
            opening.origin = Origin::Own;
        });
    }

    /// Gives up workstations. In the present they are deleted with their furniture, and their people need a seat.
    /// Within a schedule their desks are moved out.
    pub fn retire_workstations(&mut self, when: When, seats: &[SpaceId]) -> Outcome {
        let (schedule, moment) = self.schedule_and_moment(when)?;
        let projection = self.projection(schedule);
        let project = &projection.project;
        let state = projection.at(moment);
        let desks = seats.iter().filter_map(|seat| project.get(*seat)?.desk);
        let Some(schedule) = schedule else {
            let furniture = seats
                .iter()
                .flat_map(|seat| state.elements_in(*seat))
                .filter(|item| item.holders().next().is_none());
            self.delete_workstations(seats, desks.chain(furniture.map(|item| item.id)));
            return Ok(());
        };
        for seat in seats {
            if let Some(sitter) = state.people_at(*seat).first() {
                return refuse(format!(
                    "{} sits at {}. Move them first.",
                    project.name_of(*sitter),
                    state.number(*seat)
                ));
            } else if project.get(*seat).is_some_and(|seat| seat.desk.is_none()) {
                return refuse(format!("{} has no desk that could be moved out.", state.number(*seat)));
            }
        }
        self.plan_drop(
            schedule,
            moment,
            &desks.map(|desk| Placement::new(desk, Destination::Out)).collect::<Vec<_>>(),
        );
        Ok(())
    }

    /// Deletes workstations and items. A group goes with its last workstation.
    fn delete_workstations(&mut self, seats: &[SpaceId], items: impl IntoIterator<Item = ElementId>) {
        let parents = seats.iter().filter_map(|seat| self.project.get(self.project.get(*seat)?.parent?));
        let mut groups: FxHashSet<_> = parents
            .filter(|parent| parent.kind == SpaceKind::WorkstationGroup)
            .map(|group| group.id)
            .collect();
        for parent in self
            .project
            .spaces
            .iter()
            .filter(|space| !seats.contains(&space.id))
            .filter_map(|space| space.parent)
        {
            groups.remove(&parent);
        }
        let spaces = seats.iter().copied().chain(groups).map(Object::from);
        self.delete(&spaces.chain(items.into_iter().map(Object::from)).collect::<Vec<_>>());
    }

    /// Deletes the furniture that exists only in schedules and has lost its last move. `moves` are those of `before`
    /// that may have been removed.
    pub(in crate::edit) fn drop_unplanned<'a>(
        &mut self,
        before: &Project,
        moves: impl IntoIterator<Item = &'a Move>,
    ) {
        let is_planned = |item: &ElementId| before.get(*item).is_some_and(Element::is_planned);
        let gone = moves.into_iter().filter(|move_| self.project.get(move_.id).is_none());
        let mut items: FxHashSet<_> =
            gone.filter_map(|move_| move_.subject().item()).filter(is_planned).collect();
        if items.is_empty() {
            return;
        }
        for item in self.project.moves.iter().filter_map(|move_| move_.subject().item()) {
            items.remove(&item);
        }
        let seats = before.spaces.iter().filter(|seat| seat.desk.is_some_and(|desk| items.contains(&desk)));
        let seats: Vec<_> = seats.map(|seat| seat.id).collect();
        // What has been delivered is real, so it goes into store instead.
        self.change(items.iter().copied(), |item| {
            if item.status == ItemStatus::OnHand {
                item.status = ItemStatus::Stored;
                item.pose = None;
            }
        });
        items.retain(|item| self.project.get(*item).is_some_and(Element::is_planned));
        self.delete_workstations(&seats, items);
    }

    /// Gives an element another size, and stretches its outline to match.
    pub fn resize(&mut self, id: ElementId, size: glam::DVec2) {
        self.change([id], |item| {
            item.outline =
                item.outline.mapped(|point| point * size / item.size_m().max(glam::DVec2::splat(1e-3)));
            item.size = Some(size.into());
            item.origin = Origin::Own;
        });
        self.refit_workstations(&[id]);
    }

    /// Fits the workstations of `desks` to the sizes that those have.
    pub(super) fn refit_workstations(&mut self, desks: &[ElementId]) {
        for &id in desks {
            let Some(desk) = self.project.get(id).cloned() else { continue };
            self.change(self.seats_of_desk(id), |seat| {
                let fitted = workstation_at(seat.id, String::new(), seat, &desk);
                seat.seat = fitted.seat;
                seat.outline = fitted.outline;
            });
        }
    }
}
