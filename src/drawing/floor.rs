//! The rooms and workstations of a storey.

use glam::DVec2;

use super::LegendEntry;
use super::colouring::Colourer;
use super::sketch::Sketch;
use super::{Detail, Drawing, Figure, Ink, Region, RoomLabel, Tracing};
use crate::geometry::Outline;
use crate::model::{Space, StoreyId};
use crate::projection::State;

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
                drawing.add_seat(seat, room, outline);
            }
        }
        drawing
    }

    fn add_seat(&mut self, seat: &Space, room: &Space, outline: Outline) {
        if seat.desk.is_none() || seat.outline.is_empty() {
            self.bare_seats.extend(Figure::areas(
                &outline,
                Some(Ink::Furniture),
                Ink::Line,
                Detail::Furniture,
            ));
        }
        let beside = seat.seat.map(|pose| pose.world_from_local(DVec2::new(-0.58, 0.05)));
        let beside = beside.or_else(|| outline.bounds().map(|tile| tile.min + 0.2));
        let letter = seat
            .number
            .strip_prefix(&room.number)
            .unwrap_or(&seat.number)
            .trim_start_matches(['-', '.', ' ']);
        self.desk_letters.extend(beside.map(|point| (letter.to_owned(), point)));
        self.spaces.extend(Region::new(seat.id, outline));
    }
}
