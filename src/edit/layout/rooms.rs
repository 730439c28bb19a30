//! Drawing rooms, and changing their outlines.

use glam::DVec2;

use crate::edit::{Edit, Outcome, refuse};
use crate::geometry::{Outline, Polygon, crosses_itself};
use crate::model::{Destination, Element, Kind, Object, Origin, Space, SpaceId, StoreyId, Underlay};
use crate::recognition::{guess_use, number_and_name};
use crate::text::{identity_key, natural_key};

const SMALLEST_ROOM_M2: f64 = 0.25;
/// Rooms that are merged grow together across a wall up to this thick.
const THICKEST_WALL_M: f64 = 0.5;

/// Returns the ring without repeated corners, or refuses one that is no fit outline for a room.
pub fn checked_ring(mut ring: Vec<DVec2>) -> Outcome<Vec<DVec2>> {
    ring.dedup_by(|a, b| a.distance(*b) < 1e-3);
    if ring.len() > 1 && ring[0].distance(ring[ring.len() - 1]) < 1e-3 {
        ring.pop();
    }
    if ring.len() < 3 {
        refuse("A room needs at least three corners.")
    } else if crosses_itself(&ring) {
        refuse("That outline crosses itself, so it has no clear inside. Go round the room in one direction.")
    } else if Outline::ring(ring.iter().copied()).area_m2() < SMALLEST_ROOM_M2 {
        refuse("That outline is too small for a room.")
    } else {
        Ok(ring)
    }
}

fn without_slivers(outline: &Outline) -> Outline {
    let is_floor =
        |polygon: &&Polygon| Outline::from_iter([(*polygon).clone()]).grown(-0.05).area_m2() > 0.05;
    outline.polygons().iter().filter(is_floor).cloned().collect()
}

impl Edit {
    pub(super) fn rooms_on(&self, storey: StoreyId) -> impl Iterator<Item = &Space> {
        self.project.spaces.iter().filter(move |space| space.storey == storey && space.parent.is_none())
    }

    /// Returns the first of 2.01, 2.02… that the storey does not have.
    fn next_room_number(&self, storey: StoreyId) -> String {
        let prefix = self.project.get(storey).map(super::storeys::number_prefix).unwrap_or_default();
        let taken: Vec<_> = self.rooms_on(storey).map(|room| identity_key(&room.number)).collect();
        (1..)
            .map(|n| if prefix.len() > 3 { format!("R{n}") } else { format!("{prefix}.{n:02}") })
            .find(|number| !taken.contains(&identity_key(number)))
            .unwrap_or_default()
    }

    fn set_outline(&mut self, room: SpaceId, outline: &Outline) {
        self.change([room], |room| {
            room.outline = outline.clone();
            room.origin = if room.origin == Origin::Imported { Origin::Reshaped } else { room.origin };
        });
    }

    /// Makes a room, or gives the outline to `target`. One that lies mostly over other rooms is cut out of them;
    /// otherwise it gives way to them. Text of an underlay inside it gives its number and name.
    pub fn draw_room(
        &mut self,
        storey: StoreyId,
        drawn: &Outline,
        target: Option<SpaceId>,
    ) -> Outcome<SpaceId> {
        let is_under = |room: &&Space| {
            let is_near = room.outline.bounds().zip(drawn.bounds()).is_some_and(|(a, b)| a.intersects(b));
            Some(room.id) != target && is_near && room.outline.intersection(drawn).area_m2() > 0.005
        };
        let under: Vec<_> = self.rooms_on(storey).filter(is_under).cloned().collect();
        let mut outline =
            under.iter().fold(drawn.clone(), |rest, room| without_slivers(&rest.difference(&room.outline)));
        if outline.area_m2() < drawn.area_m2() / 2.0 {
            outline = drawn.clone();
            for room in &under {
                let rest = without_slivers(&room.outline.difference(drawn));
                if rest.area_m2() < SMALLEST_ROOM_M2 {
                    return refuse(format!(
                        "That would cover all of {}. Change or delete that room instead.",
                        room.title()
                    ));
                }
                self.set_outline(room.id, &rest);
            }
        }
        let underlays = self.project.underlays.iter().filter(|underlay| underlay.storey == storey);
        let captions = underlays.flat_map(Underlay::shown_layers).flat_map(|layer| layer.captions.iter());
        let (number, name) =
            number_and_name(&outline, captions.filter(|caption| outline.contains(caption.pose.position())));
        let namesake = self.rooms_on(storey).find(|room| identity_key(&room.number) == identity_key(&number));
        let is_free = !number.is_empty() && namesake.is_none();
        let id = target
            .or(namesake.filter(|room| room.outline.is_empty()).map(|room| room.id))
            .unwrap_or_else(|| {
                let id = self.new_id();
                let used_as = guess_use(&name).unwrap_or_default();
                let number = if is_free { number } else { self.next_room_number(storey) };
                self.put(Space { name, used_as, ..Space::room(id, storey, number) });
                id
            });
        self.set_outline(id, &outline);
        self.rehome(storey, &under.iter().map(|room| room.id).chain([id]).collect::<Vec<_>>());
        Ok(id)
    }

    /// Replaces one ring of a room's outline. `ring` counts the rings of all its polygons in order.
    pub fn reshape_room(&mut self, id: SpaceId, ring: usize, corners: Vec<DVec2>) -> Outcome {
        let Some(room) = self.project.get(id).cloned() else { return Ok(()) };
        let mut polygons = room.outline.polygons().to_vec();
        let mut rings = polygons
            .iter_mut()
            .flat_map(|polygon| std::iter::once(&mut polygon.outer).chain(&mut polygon.holes));
        if let Some(ring) = rings.nth(ring) {
            *ring = checked_ring(corners)?;
        }
        let outline = Outline::from_iter(polygons).mapped(|point| point);
        if (outline.union(&Outline::default()).area_m2() / outline.area_m2() - 1.0).abs() > 0.01 {
            return refuse("That outline crosses one of the room's other edges.");
        }
        self.set_outline(id, &outline);
        self.rehome(room.storey, &[id]);
        Ok(())
    }

    /// Cuts the room that the middle of `cut` lies in, and returns all the parts. The largest stays that room.
    pub fn split_room(&mut self, storey: StoreyId, cut: [DVec2; 2]) -> Outcome<Vec<SpaceId>> {
        let around = self.rooms_on(storey).filter(|room| room.outline.contains(cut[0].midpoint(cut[1])));
        let Some(room) = around.min_by(|a, b| a.outline.area_m2().total_cmp(&b.outline.area_m2())).cloned()
        else {
            return refuse("Draw the line across a room.");
        };
        let mut parts = room.outline.cut_along(crate::geometry::Segment(cut[0], cut[1]));
        parts.sort_by(|a, b| b.area_m2().total_cmp(&a.area_m2()));
        if parts.len() <= room.outline.polygons().len()
            || parts.iter().any(|part| part.area_m2() < SMALLEST_ROOM_M2)
        {
            return refuse(format!("That line does not cut {} into two rooms.", room.title()));
        }
        self.set_outline(room.id, &parts[0]);
        let mut ids = vec![room.id];
        for outline in parts.into_iter().skip(1) {
            let mut numbers =
                (1..).map(|n| format!("{}{}", room.number, crate::text::letters(n).to_lowercase()));
            let number = numbers.find(|number| {
                self.rooms_on(storey).all(|other| identity_key(&other.number) != identity_key(number))
            });
            let id = self.new_id();
            let number = number.unwrap_or_default();
            self.put(Space { id, number, outline, seats: None, origin: Origin::Own, ..room.clone() });
            ids.push(id);
        }
        let zones: Vec<_> = self
            .project
            .zones
            .iter()
            .filter(|zone| zone.spaces.contains(&room.id))
            .map(|zone| zone.id)
            .collect();
        self.change(zones, |zone| zone.spaces.extend(&ids));
        self.rehome(storey, &ids);
        Ok(ids)
    }

    /// Merges rooms into the one with the lowest number, which takes the others' floor, contents and moves. Walls
    /// between them go.
    pub fn merge_rooms(&mut self, ids: &[SpaceId]) -> Outcome<SpaceId> {
        let before = self.project.clone();
        let mut rooms: Vec<_> =
            ids.iter().filter_map(|id| before.get(*id)).filter(|room| room.parent.is_none()).collect();
        rooms.sort_by_cached_key(|room| natural_key(&room.number));
        let [kept, _, ..] = rooms[..] else { return refuse("Select at least two rooms to merge.") };
        let apart = rooms.iter().fold(Outline::default(), |all, room| all.union(&room.outline));
        let closed = apart.grown(THICKEST_WALL_M / 2.0).grown(-THICKEST_WALL_M / 2.0).union(&apart);
        let others = self.rooms_on(kept.storey).filter(|room| !ids.contains(&room.id));
        let others = others
            .filter(|room| room.outline.bounds().zip(closed.bounds()).is_some_and(|(a, b)| a.intersects(b)));
        let between = others.fold(closed.difference(&apart), |rest, room| rest.difference(&room.outline));
        let outline = apart.union(&between);
        if rooms.iter().any(|room| room.storey != kept.storey || room.outline.is_empty())
            || outline.polygons().len() > 1
        {
            return refuse("Only rooms that lie side by side can be merged.");
        }
        let gone: Vec<_> = rooms[1..].iter().map(|room| room.id).collect();
        self.hand_over(&gone, kept.id);
        self.change([kept.id], |room| {
            room.seats = rooms.iter().filter_map(|room| room.seats).reduce(u32::saturating_add)
        });
        self.set_outline(kept.id, &outline);
        let mut doomed = self.knock_through(kept.storey, &between.grown(0.01).intersection(&outline));
        doomed.extend(gone.into_iter().map(Object::from));
        self.remove_with_links(&doomed);
        Ok(kept.id)
    }

    /// Gives `kept` everyone and everything that is in, or is planned for, the rooms that are to go.
    fn hand_over(&mut self, gone: &[SpaceId], kept: SpaceId) {
        let before = self.project.clone();
        let redirect =
            |space: &mut Option<SpaceId>| *space = space.map(|id| if gone.contains(&id) { kept } else { id });
        self.change(before.people.iter().map(|person| person.id), |person| {
            redirect(&mut person.space);
            person.other_seats.iter_mut().for_each(|seat| redirect(&mut seat.space));
        });
        self.change(before.elements.iter().map(|item| item.id), |item| redirect(&mut item.space));
        self.change(before.spaces.iter().map(|space| space.id), |space| redirect(&mut space.parent));
        self.change(before.moves.iter().map(|move_| move_.id), |move_| {
            redirect(&mut move_.from);
            if let Some(stopover) = &mut move_.stopover
                && gone.contains(&stopover.seat)
            {
                stopover.seat = kept;
            }
            if move_.to.space().is_some_and(|to| gone.contains(&to)) {
                move_.to = Destination::Space(kept);
            }
        });
    }

    /// Deletes a room that a revised model no longer has, in favour of the one that lies in its place.
    pub(in crate::edit) fn fold_room(&mut self, gone: SpaceId, kept: SpaceId) {
        self.hand_over(&[gone], kept);
        self.remove_with_links(&[gone.into()]);
        if let Some(storey) = self.project.get(kept).map(|room| room.storey) {
            self.rehome(storey, &[kept]);
        }
    }

    /// Keeps a room that a revised model no longer has, and cuts it out of any that lie over it.
    pub(in crate::edit) fn keep_room(&mut self, id: SpaceId) -> Outcome {
        self.change([id], |room| room.origin = Origin::Own);
        let room = self.project.get(id).filter(|room| !room.outline.is_empty()).cloned();
        if let Some(room) = room {
            self.draw_room(room.storey, &room.outline, Some(id))?;
        }
        Ok(())
    }

    /// Takes `gap` out of the walls. Returns the doors and windows in it, and the walls of which nothing is left, for
    /// the caller to delete.
    fn knock_through(&mut self, storey: StoreyId, gap: &Outline) -> Vec<Object> {
        let before = self.project.clone();
        let mut doomed = Vec::new();
        for part in before.elements.iter().filter(|part| part.storey == Some(storey)) {
            let Some(pose) = part.pose else { continue };
            if matches!(part.kind, Kind::Door | Kind::Window) && gap.contains(pose.position()) {
                doomed.push(part.id.into());
            } else if part.kind == Kind::Wall && part.footprint(pose).intersection(gap).area_m2() > 0.03 {
                let outline =
                    part.footprint(pose).difference(gap).mapped(|point| pose.local_from_world(point));
                if outline.is_empty() {
                    doomed.push(part.id.into());
                }
                self.put(Element { outline, origin: Origin::Own, ..part.clone() });
            }
        }
        doomed
    }

    /// After `changed` rooms got new outlines, gives each workstation and item to the room that it now stands in.
    pub(in crate::edit) fn rehome(&mut self, storey: StoreyId, changed: &[SpaceId]) {
        let projection = self.projection(None);
        let before = &projection.project;
        let present = projection.present();
        let new_room = |old: Option<SpaceId>, point: DVec2| {
            let holds = |room: &SpaceId| before.get(*room).is_some_and(|room| room.outline.contains(point));
            let found = present
                .room_at(storey, point)
                .map(|room| room.id)
                .filter(|_| !old.as_ref().is_some_and(holds))?;
            (changed.contains(&found) || old.is_some_and(|old| changed.contains(&old))).then_some(found)
        };
        let mut followed = rustc_hash::FxHashMap::default();
        for seat in before.spaces.iter().filter(|seat| seat.storey == storey && seat.parent.is_some()) {
            let old = present.room_of(seat.id);
            if let Some(room) = seat.seat.and_then(|pose| new_room(Some(old), pose.position())) {
                self.change([seat.id], |seat| seat.parent = Some(room));
                followed.extend(seat.desk.map(|desk| (desk, (old, room))));
            }
        }
        let in_rooms = present.rooms(storey).flat_map(|room| present.elements_in(room.id));
        for item in in_rooms
            .chain(present.loose_elements(storey))
            .filter(|item| item.is_item() || item.kind == Kind::Column)
        {
            let is_free = item.space.is_none_or(|space| present.room_of(space) == space)
                && present.seat_of_desk(item.id).is_none();
            let by_itself =
                item.pose.filter(|_| is_free).and_then(|pose| new_room(item.space, pose.position()));
            if let Some(room) = followed.get(&item.id).map(|(_, room)| *room).or(by_itself) {
                self.change([item.id], |item| item.space = Some(room));
                let first = projection
                    .project
                    .moves
                    .iter()
                    .filter(|move_| move_.is_open() && move_.subject() == item.id.into());
                let first = first.filter(|move_| move_.from == item.space && move_.from.is_some());
                self.change(first.map(|move_| move_.id), |move_| move_.from = Some(room));
            }
        }
        // An item that is planned to be set down there ends up in the room that the spot now belongs to.
        for move_ in before.moves.iter().filter(|move_| move_.is_open()) {
            let to = move_.to.space().filter(|to| changed.contains(to));
            let by_desk = move_
                .subject()
                .item()
                .and_then(|desk| followed.get(&desk))
                .filter(|(old, _)| to == Some(*old));
            let by_spot = to.zip(move_.pose()).and_then(|(to, pose)| new_room(Some(to), pose.position()));
            if let Some(room) = by_desk.filter(|_| move_.from.is_none()).map(|(_, room)| *room).or(by_spot) {
                self.change([move_.id], |move_| move_.to = Destination::Space(room));
            }
        }
    }
}
