//! Making workstations at desks.

use std::collections::BTreeMap;

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::numbering::{SeatNumbers, sort_in_reading_order};
use crate::edit::Edit;
use crate::floorplan::Footprint;
use crate::floorplan::clearance::{self, SEAT_GAP_M};
use crate::geometry::{Outline, Pose};
use crate::model::{Element, ElementId, Kind, Layer, Project, Space, SpaceId, SpaceKind, SpaceUse};

/// Returns a workstation in `room` for a desk whose front faces its chair.
pub fn workstation_at(id: SpaceId, number: String, room: &Space, desk: &Element) -> Space {
    let ground = Outline::from(clearance::ground(desk));
    Space {
        kind: SpaceKind::Workstation,
        parent: Some(room.id),
        desk: Some(desk.id),
        seat: desk.pose.map(|pose| clearance::seat(desk, pose)),
        outline: desk.pose.map(|pose| ground.placed(pose)).unwrap_or_default(),
        ..Space::room(id, room.storey, number)
    }
}

/// Returns the desks that stand in a room where people can work, and have no workstation yet.
pub fn desks_without_workstation(project: &Project) -> Vec<ElementId> {
    let used: FxHashSet<ElementId> = project.spaces.iter().filter_map(|space| space.desk).collect();
    let is_workroom = |room: &Space| {
        !room.is_workstation()
            && room.used_as.is_occupiable()
            && !matches!(
                room.used_as,
                SpaceUse::Meeting | SpaceUse::Kitchen | SpaceUse::Storage | SpaceUse::Outdoor
            )
    };
    let desks = project.elements.iter().filter(|item| matches!(item.kind, Kind::Desk | Kind::Worksurface));
    let placed = desks.filter(|desk| desk.space.and_then(|room| project.get(room)).is_some_and(is_workroom));
    placed.map(|desk| desk.id).filter(|desk| !used.contains(desk)).collect()
}

impl Edit {
    /// Makes a workstation at each of `desks` that stands in a room and has none. Returns how many were made.
    pub fn make_workstations(&mut self, desks: &[ElementId]) -> usize {
        let projection = self.projection(None);
        let project = &projection.project;
        let present = projection.present();
        let mut by_room: BTreeMap<SpaceId, Vec<&Element>> = BTreeMap::new();
        for desk in desks
            .iter()
            .filter(|desk| present.seat_of_desk(**desk).is_none())
            .filter_map(|id| project.get(*id))
        {
            if let Some(space) = desk.space {
                by_room.entry(present.room_of(space)).or_default().push(desk);
            }
        }
        let mut numbers = SeatNumbers::new(&projection);
        for (room, desks) in &mut by_room {
            let Some(room) = project.get(*room) else { continue };
            // They are lettered in reading order: rows from the top, each from the left.
            desks.sort_by_key(|desk| &desk.tag);
            sort_in_reading_order(desks, |desk| desk.pose);
            let neighbours = present.elements_in(room.id);
            let mut seats = Vec::new();
            for desk in desks.iter() {
                let mut desk = Element { space: Some(room.id), ..facing_its_chair(desk, room, &neighbours) };
                let number = numbers.drawn_or_next(std::mem::take(&mut desk.seat_number), room);
                seats.push(workstation_at(self.new_id(), number, room, &desk));
                self.put(desk);
            }
            self.adopt_furniture(room.id, &seats, &neighbours);
            for seat in seats {
                self.put(seat);
            }
        }
        by_room.values().map(Vec::len).sum()
    }

    /// Makes chairs, pedestals and what stands on a desk part of its workstation.
    fn adopt_furniture(&mut self, room: SpaceId, seats: &[Space], items: &[&Element]) {
        for item in items.iter().filter(|item| item.space == Some(room) && item.class.is_movable()) {
            let Some(pose) = item.pose.filter(|_| matches!(item.layer(), Layer::Tucked | Layer::Raised))
            else {
                continue;
            };
            let around = seats
                .iter()
                .filter(|seat| seat.outline.contains(pose.position()) && seat.desk != Some(item.id));
            let nearest = around.min_by_key(|seat| {
                seat.seat.map(|at| (at.position().distance(pose.position()) * 1e3) as i64)
            });
            if let Some(seat) = nearest {
                self.change([item.id], |item| item.space = Some(seat.id));
            }
        }
    }
}

/// Returns the same desk, described so that its front is the long side where a chair stands or there is room for one.
fn facing_its_chair(desk: &Element, room: &Space, neighbours: &[&Element]) -> Element {
    let Some(pose) = desk.pose else { return desk.clone() };
    let size = desk.size_m();
    let (turns, size) =
        if size.x >= size.y { ([0.0, 180.0], size) } else { ([90.0, 270.0], DVec2::new(size.y, size.x)) };
    let appeal = |turned: &Pose| {
        let seat = turned.world_from_local(DVec2::new(0.0, -size.y / 2.0 - SEAT_GAP_M));
        let standing = neighbours.iter().filter_map(|other| Some((*other, other.pose?)));
        let chairs = standing.clone().filter(|(other, _)| other.kind == Kind::Chair);
        let chair_mm =
            chairs.map(|(_, at)| (at.position().distance(seat) * 1e3) as i64).filter(|mm| *mm < 700).min();
        let mut solid =
            standing.filter(|(other, _)| matches!(other.layer(), Layer::Surface | Layer::Standing));
        let is_blocked = solid.any(|(other, at)| {
            Footprint::new(other, at).is_some_and(|ground| ground.outline().contains(seat))
        });
        let is_free = room.outline.contains(seat) && !is_blocked;
        (is_free, chair_mm.map(|mm| -mm), (room.outline.distance_to_edge(seat) * 10.0) as i64)
    };
    let front = turns.map(|turn| pose.turned(turn)).into_iter().rev().max_by_key(appeal).unwrap_or(pose);
    let outline = desk.outline.mapped(|point| front.local_from_world(pose.world_from_local(point)));
    Element { pose: Some(front), size: Some(size.into()), outline, ..desk.clone() }
}
