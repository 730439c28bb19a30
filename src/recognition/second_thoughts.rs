//! Corrects a reading by what else is known once its rooms are there: their printed areas, and the desks in them.

use super::desks::{FoundDesk, OPEN_FLOOR, open_floors};
use super::doors::Door;
use super::reading::Reading;
use super::rooms::{Doubt, FoundRoom};
use crate::model::SpaceUse;

/// A number without a room may stand this far from the room that has its area.
const FARTHEST_TAG_M: f64 = 4.0;
/// A desk that is further than this from every room is part of a legend.
const FARTHEST_DESK_M: f64 = 25.0;
const LARGEST_STALL_M2: f64 = 2.6;
const LARGEST_CUBICLE_M2: f64 = 9.5;

impl Reading {
    /// Returns the indices of the rooms without a number that lie against the one at `index`.
    fn blank_neighbours(&self, index: usize) -> Vec<usize> {
        let near = self.rooms[index].bounds().grown(0.4);
        let is_blank = |other: &usize| {
            *other != index
                && self.rooms[*other].number.is_empty()
                && self.rooms[*other].bounds().intersects(near)
        };
        (0..self.rooms.len()).filter(is_blank).collect()
    }

    /// Gives each cupboard and each stall of a toilet to the room that its door opens on.
    pub(super) fn take_in_stalls(&mut self) {
        for opening in self.doors.iter().map(Door::opening).collect::<Vec<_>>() {
            let side =
                |metres: f64| self.room_at(opening.0.midpoint(opening.1) + opening.heading().perp() * metres);
            let Some((one, other)) = side(0.4).zip(side(-0.4)) else { continue };
            let is_stall = |room: &FoundRoom| {
                room.path.is_none()
                    && room.number.is_empty()
                    && room.name.is_empty()
                    && room.outline.area_m2() < LARGEST_STALL_M2
            };
            if let Some((kept, stall)) =
                [(one, other), (other, one)].into_iter().find(|(_, stall)| is_stall(&self.rooms[*stall]))
            {
                self.absorb(kept, stall);
            }
        }
    }

    /// Merges two rooms, and keeps the doubts about the first. Returns whether they could be merged.
    fn absorb(&mut self, kept: usize, other: usize) -> bool {
        let doubts = self.rooms[kept].doubts.clone();
        let is_merged = self.rooms[kept].path.is_none() && self.merge(kept, other).is_ok();
        if is_merged {
            let room = &mut self.rooms[kept - usize::from(other < kept)];
            room.doubts = doubts;
            room.check_area();
        }
        is_merged
    }

    /// Gives a room that is smaller than printed the blank floors beside it that bring it nearer, and a number without
    /// a room the blank room nearby that has its area. Areas count only if they agree on the scale.
    pub(super) fn follow_printed_areas(&mut self) {
        if self.scale_error().is_none_or(|factor| (factor - 1.0).abs() > 0.03) {
            return;
        }
        for stray in std::mem::take(&mut self.strays) {
            let fitting = |room: &FoundRoom| {
                let mut room = FoundRoom { printed_area_m2: stray.area_m2, ..room.clone() };
                room.check_area();
                stray.area_m2.is_some()
                    && !room.doubts.iter().any(|doubt| matches!(doubt, Doubt::PrintedArea(_)))
            };
            let distance = |room: &FoundRoom| room.outline.distance_to_edge(stray.text.centre);
            let near = self
                .rooms
                .iter_mut()
                .filter(|room| room.number.is_empty() && distance(room) < FARTHEST_TAG_M && fitting(room));
            match near.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(room) => (room.number, room.printed_area_m2) = (stray.number, stray.area_m2),
                None => self.strays.push(stray),
            }
        }
        let mut index = 0;
        while let Some(room) = self.rooms.get(index) {
            let is_off =
                room.path.is_none() && room.doubts.iter().any(|doubt| matches!(doubt, Doubt::PrintedArea(_)));
            let missing_m2 = room
                .printed_area_m2
                .filter(|_| is_off)
                .map_or(0.0, |printed| printed - room.outline.area_m2());
            let mut fitting = self.blank_neighbours(index);
            fitting.retain(|other| {
                self.rooms[*other].outline.area_m2() < missing_m2 * 1.15 && self.rooms[*other].name.is_empty()
            });
            fitting.sort_by(|a, b| {
                self.rooms[*b].outline.area_m2().total_cmp(&self.rooms[*a].outline.area_m2())
            });
            match fitting.into_iter().find(|other| self.absorb(index, *other)) {
                Some(merged) => index -= usize::from(merged < index),
                None => index += 1,
            }
        }
    }

    /// Drops the desks that stand where nobody works, and makes sure that the others stand in a room.
    pub(super) fn house_desks(&mut self) {
        let near = self.bounds().map(|building| building.grown(FARTHEST_DESK_M));
        let mut desks = std::mem::take(&mut self.desks);
        desks.retain(|desk| {
            let at = desk.pose.position();
            let is_for_work = |room: usize| {
                matches!(
                    self.rooms[room].used_as,
                    SpaceUse::NotSet
                        | SpaceUse::Office
                        | SpaceUse::Laboratory
                        | SpaceUse::Reception
                        | SpaceUse::Corridor
                )
            };
            near.is_none_or(|near| near.contains(at))
                && (self.room_at(at).is_none_or(is_for_work) || !desk.number.is_empty())
        });
        // An odd one outside the rooms, or a stray one on the whole floor, is more likely a logo or a fitting.
        let all = desks.clone();
        let is_repeated = |desk: &FoundDesk| all.iter().filter(|other| other.is_like(desk)).count() > 2;
        desks.retain(|desk| {
            (all.len() > 2 && self.room_at(desk.pose.position()).is_some()) || is_repeated(desk)
        });
        // The screens of a cubicle are taken for walls, and leave a blank room that belongs to the floor around it.
        for desk in desks.iter().filter(|desk| !desk.number.is_empty()) {
            let is_cubicle = |room: &usize| {
                self.rooms[*room].number.is_empty()
                    && self.rooms[*room].outline.area_m2() < LARGEST_CUBICLE_M2
            };
            let Some(cubicle) = self.room_at(desk.pose.position()).filter(is_cubicle) else { continue };
            let around = self.rooms[cubicle].bounds().grown(0.4);
            let mut floors: Vec<_> = (0..self.rooms.len())
                .filter(|other| *other != cubicle && self.rooms[*other].bounds().intersects(around))
                .collect();
            floors.sort_by(|a, b| {
                self.rooms[*b].outline.area_m2().total_cmp(&self.rooms[*a].outline.area_m2())
            });
            floors.into_iter().find(|floor| self.absorb(*floor, cubicle));
        }
        for desk in &desks {
            if let Some(room) = self.room_at(desk.pose.position()).map(|room| &mut self.rooms[room])
                && room.used_as == SpaceUse::Corridor
                && room.name.is_empty()
            {
                room.used_as = SpaceUse::Office;
            }
        }
        let outside = desks.iter().filter(|desk| self.room_at(desk.pose.position()).is_none());
        let floors = open_floors(outside, self.rooms.iter().map(|room| &room.outline));
        let room = |outline| FoundRoom {
            outline,
            name: OPEN_FLOOR.to_owned(),
            used_as: SpaceUse::Office,
            ..FoundRoom::default()
        };
        self.rooms.extend(floors.into_iter().map(room));
        self.desks = desks;
    }
}
