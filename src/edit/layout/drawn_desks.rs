//! Seats on a floor that came from a plan: at the desks that it draws, or in offices for which it draws none.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::edit::{Edit, NumberPattern, Outcome, TagIssuer, When, refuse};
use crate::floorplan::{Kit, Obstacles, RowLayout, Template};
use crate::geometry::Pose;
use crate::model::{Element, Kind, Project, Space, SpaceId, SpaceUse, StoreyId};
use crate::recognition::{FoundDesk, OPEN_FLOOR, open_floors};

/// A room gets a desk for each of these that it has, and at least one.
pub const M2_PER_DESK: f64 = 10.0;
/// The sizes of an office. A room whose use is not known and that is larger is more likely for meetings or teaching.
const OFFICES_M2: std::ops::Range<f64> = 6.5..28.0;
const NARROWEST_OFFICE_M: f64 = 2.0;

/// Returns the rooms on `storeys` that are offices or could be, and hold nothing yet.
pub fn empty_offices(project: &Project, storeys: &[StoreyId]) -> Vec<SpaceId> {
    let items = project.elements.iter().filter(|item| item.is_item()).filter_map(|item| item.space);
    let taken: FxHashSet<_> = project.spaces.iter().filter_map(|space| space.parent).chain(items).collect();
    let has_door: Vec<_> = project
        .elements
        .iter()
        .filter(|door| door.kind == Kind::Door)
        .filter_map(|door| door.storey.zip(door.pose))
        .collect();
    let is_office = |room: &&Space| {
        let area_m2 = room.outline.area_m2();
        let is_wide = || {
            area_m2 * 4.0 / room.outline.edges().map(|(from, to)| from.distance(to)).sum::<f64>()
                > NARROWEST_OFFICE_M
        };
        // Shafts and voids have the size of an office too, but no door.
        let is_entered = || {
            let mut doors = has_door.iter().filter(|(storey, _)| *storey == room.storey).peekable();
            doors.peek().is_none()
                || doors.any(|(_, pose)| room.outline.distance_to_edge(pose.position()) < 0.4)
        };
        match room.used_as {
            SpaceUse::Office => area_m2 >= OFFICES_M2.start,
            SpaceUse::NotSet => OFFICES_M2.contains(&area_m2) && is_wide() && is_entered(),
            _ => false,
        }
    };
    let rooms = project
        .spaces
        .iter()
        .filter(|room| storeys.contains(&room.storey) && room.parent.is_none() && !taken.contains(&room.id));
    rooms.filter(is_office).map(|room| room.id).collect()
}

impl Edit {
    /// Puts workstations in `rooms`. Returns how many, and how many of the rooms got any.
    pub fn furnish_offices(&mut self, rooms: &[SpaceId], pattern: &NumberPattern) -> Outcome<(usize, usize)> {
        let projection = self.projection(None);
        let kit = Kit::of_template(&projection.project, Template::Straight);
        let mut by_storey: BTreeMap<StoreyId, Vec<Vec<Pose>>> = BTreeMap::new();
        for room in rooms.iter().filter_map(|id| projection.project.get(*id)) {
            let obstacles = Obstacles::of(projection.present(), room);
            let fills = [projection.project.settings.aisle_m, 0.0]
                .into_iter()
                .map(|aisle_m| RowLayout::of(&kit, aisle_m).fill(&obstacles));
            if let Some(poses) = fills.into_iter().find(|poses| !poses.is_empty()) {
                let wanted = ((room.outline.area_m2() / M2_PER_DESK) as usize).clamp(1, poses.len());
                let spread = (0..wanted).map(|index| poses[index * poses.len() / wanted]);
                by_storey.entry(room.storey).or_default().push(spread.collect());
            }
        }
        for (storey, poses) in &by_storey {
            self.furnish(When::Now, *storey, &kit, &poses.concat(), pattern)?;
        }
        Ok((by_storey.values().flatten().map(Vec::len).sum(), by_storey.values().map(Vec::len).sum()))
    }

    /// Makes a workstation at each of `desks`, which an underlay draws. Those in no room get an open floor around them.
    pub fn seat_drawn_desks(&mut self, storey: StoreyId, desks: &[FoundDesk]) -> Outcome<usize> {
        let room_of = |edit: &Self, desk: &FoundDesk| {
            edit.rooms_on(storey).find(|room| room.outline.contains(desk.pose.position())).map(|room| room.id)
        };
        let outside = desks.iter().filter(|desk| room_of(self, desk).is_none());
        for floor in open_floors(outside, self.rooms_on(storey).map(|room| &room.outline)) {
            let near = floor.grown(1.0);
            let mut beside = self
                .rooms_on(storey)
                .filter(|room| room.name == OPEN_FLOOR && room.outline.intersection(&near).area_m2() > 0.0);
            let (target, floor) = beside
                .next()
                .map_or((None, floor.clone()), |room| (Some(room.id), room.outline.union(&floor)));
            drop(beside);
            let room = self.draw_room(storey, &floor, target)?;
            self.change([room], |room: &mut Space| {
                (room.name, room.used_as) = (OPEN_FLOOR.to_owned(), SpaceUse::Office)
            });
        }
        let projection = self.projection(None);
        let mut tags = TagIssuer::of(&self.project);
        let mut added = Vec::new();
        for desk in desks {
            let Some(room) = room_of(self, desk) else { continue };
            if let Some(reason) = projection.present().why_unoccupiable(room) {
                if desks.len() == 1 {
                    return refuse(format!("{reason}, where nobody can sit."));
                }
                continue;
            }
            for item in desk.items() {
                let id = self.new_id();
                added.extend((item.kind == Kind::Desk).then_some(id));
                self.put(Element { id, tag: tags.next(item.class), space: Some(room), ..item });
            }
        }
        Ok(self.make_workstations(&added))
    }
}
