//! Seats at the desks that an underlay draws.

use crate::edit::{Edit, Outcome, TagIssuer, refuse};
use crate::model::{Element, Kind, Space, SpaceUse, StoreyId};
use crate::recognition::{FoundDesk, OPEN_FLOOR, open_floors};

impl Edit {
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
