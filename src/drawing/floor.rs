//! The rooms and workstations of a storey.

use glam::DVec2;

use super::colouring::Colourer;
use super::labels::{around_person, differences};
use super::sketch::Sketch;
use super::{Detail, Drawing, Figure, Ink, LegendEntry, PersonMark, Region, RoomLabel, people};
use crate::geometry::{Bounds, Outline};
use crate::model::{Space, SpaceId};
use crate::projection::State;

/// A workstation's number, and whether it is free.
pub struct DeskMark {
    pub room: SpaceId,
    /// The part of its number that tells it from the others in its room.
    pub letter: String,
    pub seat: DVec2,
    /// A point beside the chair, for paper, where names are on the desks.
    pub beside: DVec2,
    /// A point on the desk, for the screen, where names are beside the chairs.
    pub top: DVec2,
    pub is_free: bool,
}

/// All that is drawn for one room, apart from its elements.
pub(super) struct DrawnRoom {
    floor: Vec<Figure>,
    region: Option<Region>,
    label: RoomLabel,
    /// The colours of the desks that a department holds by themselves.
    washes: Vec<Figure>,
    bare_seats: Vec<Figure>,
    seats: Vec<Region>,
    desks: Vec<DeskMark>,
    people: Vec<PersonMark>,
    legend: Vec<LegendEntry>,
}

impl Drawing {
    /// Starts a drawing with all its rooms, which come with the larger ones first.
    pub(super) fn of_rooms(mut rooms: Vec<DrawnRoom>) -> Self {
        let count = rooms.len();
        // Floors and regions have a run for each room, and then one for the workstations of each.
        let mut drawing = Self::default();
        for (index, room) in rooms.iter_mut().enumerate() {
            drawing.floors.replace(index, std::mem::take(&mut room.floor));
            drawing.spaces.replace(index, Vec::from_iter(room.region.take()));
        }
        for (index, room) in rooms.into_iter().enumerate() {
            drawing.set_contents(index, count, room);
        }
        drawing
    }

    /// Puts `room` in place of the room at `index`, whose outline must be the same. Returns the bounds of what may have
    /// come into the way of a label, or left it.
    pub(super) fn replace_room(&mut self, index: usize, mut room: DrawnRoom) -> Vec<Bounds> {
        room.label.inherit(&self.labels[index]);
        self.floors.replace(index, std::mem::take(&mut room.floor));
        let clutter = |people: &[PersonMark], seats: &[Region]| {
            let people = people.iter().map(|mark| around_person(mark.at));
            people.chain(seats.iter().map(|seat| seat.bounds)).collect::<Vec<_>>()
        };
        let now = clutter(&room.people, &room.seats);
        let (people, seats) = self.set_contents(index, self.labels.len(), room);
        differences(&now, &clutter(&people, &seats))
    }

    /// Sets all but the floor and the region of the room at `index`, of `count`. Returns its earlier people and seats.
    fn set_contents(
        &mut self,
        index: usize,
        count: usize,
        room: DrawnRoom,
    ) -> (Vec<PersonMark>, Vec<Region>) {
        self.floors.replace(count + index, room.washes);
        self.bare_seats.replace(index, room.bare_seats);
        self.labels.replace(index, vec![room.label]);
        self.desks.replace(index, room.desks);
        self.room_legends.replace(index, room.legend);
        (self.people.replace(index, room.people), self.spaces.replace(count + index, room.seats))
    }
}

impl DrawnRoom {
    pub(super) fn new(state: State<'_>, room: &Space, colourer: &Colourer<'_>, sketch: &Sketch) -> Self {
        let outline = sketch.outline(room);
        let shade = colourer.shade(room);
        let ink = colourer.ink(room, shade.as_ref());
        let note = shade.as_ref().and_then(|shade| shade.note.clone());
        let mut drawn = Self {
            floor: Figure::areas(&outline, Some(ink), Ink::RoomEdge, Detail::Always).collect(),
            label: RoomLabel::new(state, room, outline.clone(), ink, note),
            region: Region::new(room.id, outline),
            washes: Vec::new(),
            bare_seats: Vec::new(),
            seats: Vec::new(),
            desks: Vec::new(),
            people: people::marks(state, sketch, room),
            legend: Vec::from_iter(shade.map(|shade| shade.entry)),
        };
        drawn.legend.extend(colourer.colour_people(&mut drawn.people));
        // Those who share a neighbourhood belong to its room, and use any of its desks.
        let sharers =
            state.people_at(room.id).into_iter().filter_map(|person| state.sharing_team(person.into()));
        let sharing: Vec<_> = sharers.map(|(team, _)| team).collect();
        for seat in state.workstations(room.id).iter().filter(|seat| seat.parent.is_some()) {
            let outline = sketch.outline(seat);
            // A desk that a department holds by itself shows that, since its room's colour may be another's.
            if let Some(holder) = colourer.holder_of_desk(seat) {
                let (wash, edge) = (Ink::Wash(holder.colour), Ink::Solid(holder.colour));
                drawn.washes.extend(Figure::areas(&outline, Some(wash), edge, Detail::Always));
                drawn.legend.push(LegendEntry::of_department(holder));
            }
            let is_shared = !sharing.is_empty()
                && state.department_of(seat.id).is_some_and(|team| sharing.contains(&team));
            let is_free = !is_shared && seat.seats != Some(0) && state.people_at(seat.id).is_empty();
            drawn.add_seat(seat, room, outline, is_free);
        }
        drawn.legend.dedup();
        drawn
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
            room: room.id,
            letter: letter.to_owned(),
            seat,
            beside,
            top,
            is_free,
        }));
        self.seats.extend(Region::new(seat.id, outline));
    }
}
