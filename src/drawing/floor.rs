//! The rooms and workstations of a storey.

use glam::DVec2;

use super::LegendEntry;
use super::colouring::Colourer;
use super::sketch::Sketch;
use super::{Detail, Drawing, Figure, Ink, Region, RoomLabel, Tracing};
use crate::geometry::Outline;
use crate::model::{Space, StoreyId};
use crate::projection::State;

/// A workstation's number, and whether it is free.
pub struct DeskMark {
    /// The part of its number that tells it from the others in its room.
    pub letter: String,
    pub seat: DVec2,
    /// A point beside the chair, for paper, where names are on the desks.
    pub beside: DVec2,
    /// A point on the desk, for the screen, where names are beside the chairs.
    pub top: DVec2,
    pub is_free: bool,
}

impl Drawing {
    /// Draws the rooms, workstations and underlays of a storey.
    pub(super) fn of_spaces(
        state: State<'_>,
        storey: StoreyId,
        colourer: &Colourer<'_>,
        sketch: &Sketch,
    ) -> Self {
        let mut drawing = Self::default();
        let mut rooms: Vec<(&Space, Outline)> =
            state.rooms(storey).map(|room| (room, sketch.outline(room))).collect();
        rooms.sort_by_cached_key(|(_, outline)| -(outline.area_m2() * 1e3) as i64);
        for (room, outline) in rooms {
            let shade = colourer.shade(room);
            let floor = colourer.ink(room, shade.as_ref());
            let note = shade.as_ref().and_then(|shade| shade.note.clone());
            drawing.labels.push(RoomLabel::new(state, room, outline.clone(), floor, note));
            drawing.legend.extend(shade.map(|shade| shade.entry));
            drawing.floors.extend(Figure::areas(&outline, Some(floor), Ink::RoomEdge, Detail::Always));
            drawing.spaces.extend(Region::new(room.id, outline));
        }
        for underlay in state.underlays(storey).filter(|underlay| underlay.opacity_percent > 0) {
            match underlay.picture() {
                Some(picture) => drawing.pictures.push((picture.clone(), underlay.opacity())),
                None => drawing.tracings.push(Tracing::new(underlay)),
            }
        }
        for room in state.rooms(storey) {
            // Those who share a neighbourhood belong to its room, and use any of its desks.
            let sharers =
                state.people_at(room.id).into_iter().filter_map(|person| state.sharing_team(person.into()));
            let sharing: Vec<_> = sharers.map(|(team, _)| team).collect();
            for seat in state.workstations(room.id).iter().filter(|seat| seat.parent.is_some()) {
                let outline = sketch.outline(seat);
                // A desk that a department holds by itself shows that, since its room's colour may be another's.
                if let Some(holder) = colourer.holder_of_desk(seat) {
                    let wash = Ink::Wash(holder.colour);
                    drawing.floors.extend(Figure::areas(
                        &outline,
                        Some(wash),
                        Ink::Solid(holder.colour),
                        Detail::Always,
                    ));
                    drawing.legend.push(LegendEntry::of_department(holder));
                }
                let is_shared = !sharing.is_empty()
                    && state.department_of(seat.id).is_some_and(|team| sharing.contains(&team));
                let is_free = !is_shared && seat.seats != Some(0) && state.people_at(seat.id).is_empty();
                drawing.add_seat(seat, room, outline, is_free);
            }
        }
        drawing
    }

    fn add_seat(&mut self, seat: &Space, room: &Space, outline: Outline, is_free: bool) {
        if seat.desk.is_none() || seat.outline.is_empty() {
            self.bare_seats.extend(Figure::areas(
                &outline,
                Some(Ink::Furniture),
                Ink::Line,
                Detail::Furniture,
            ));
        }
        let at = |local: DVec2| seat.seat.map(|pose| pose.world_from_local(local));
        let letter = seat
            .number
            .strip_prefix(&room.number)
            .unwrap_or(&seat.number)
            .trim_start_matches(['-', '.', ' ']);
        let tile = || outline.bounds().filter(|_| seat.seat.is_none());
        let points = [DVec2::ZERO, DVec2::new(-0.58, 0.05), DVec2::new(0.0, 0.62)].map(at);
        let points = match (points, tile()) {
            ([Some(seat), Some(beside), Some(top)], _) => Some([seat, beside, top]),
            (_, tile) => {
                tile.map(|tile| [tile.centre(), tile.min + 0.2, tile.centre().with_y(tile.max.y - 0.08)])
            }
        };
        self.desks.extend(points.map(|[seat, beside, top]| DeskMark {
            letter: letter.to_owned(),
            seat,
            beside,
            top,
            is_free,
        }));
        self.spaces.extend(Region::new(seat.id, outline));
    }
}
