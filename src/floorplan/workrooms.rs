//! Which empty rooms are likely places to work, and so are offered desks.

use std::ops::Range;

use glam::DVec2;
use rustc_hash::FxHashSet;

use crate::geometry::Outline;
use crate::model::{Kind, Project, Space, SpaceId, SpaceUse, StoreyId};

/// The sizes of an office. A room whose use is not known and that is larger is more likely for meetings or teaching.
pub const OFFICES_M2: Range<f64> = 6.5..28.0;
const NARROWEST_OFFICE_M: f64 = 2.0;
/// A door belongs to a room within this distance of its edge.
const DOOR_REACH_M: f64 = 0.4;
/// A room with this many doors is for passing through, unless it is at least as wide as a square of this side.
const DOORS_OF_A_PASSAGE: usize = 6;
const WIDEST_PASSAGE_M: f64 = 8.0;
/// Outlines that are closer than this have no wall between them.
const THINNEST_WALL_M: f64 = 0.03;
/// An opening wider than this is no doorway.
const WIDEST_DOORWAY_M: f64 = 1.4;
const SAMPLE_M: f64 = 0.25;

fn perimeter_m(outline: &Outline) -> f64 {
    outline.edges().map(|(from, to)| from.distance(to)).sum()
}

/// Returns the length of the edge of `room` along which no wall parts it from any of `others`.
fn open_edge_m<'a>(room: &Outline, others: impl Iterator<Item = &'a Outline>) -> f64 {
    let Some(reach) = room.bounds().map(|bounds| bounds.grown(THINNEST_WALL_M)) else { return 0.0 };
    let near: Vec<_> = others.filter(|other| other.bounds().is_some_and(|it| it.intersects(reach))).collect();
    let is_open = |point: &DVec2| near.iter().any(|other| other.distance_to_edge(*point) < THINNEST_WALL_M);
    let open_m = |(from, to): (DVec2, DVec2)| {
        let count = (from.distance(to) / SAMPLE_M).ceil().clamp(1.0, 400.0);
        let points = (0..count as u32).map(|index| from.lerp(to, (f64::from(index) + 0.5) / count));
        points.filter(is_open).count() as f64 / count * from.distance(to)
    };
    if near.is_empty() { 0.0 } else { room.edges().map(open_m).sum() }
}

/// The rooms and doors of one storey.
pub struct StoreyRooms<'a> {
    rooms: Vec<&'a Space>,
    doors: Vec<DVec2>,
    is_mostly_numbered: bool,
}

impl<'a> StoreyRooms<'a> {
    pub fn of(project: &'a Project, storey: StoreyId) -> Self {
        let rooms: Vec<_> =
            project.spaces.iter().filter(|room| room.storey == storey && room.parent.is_none()).collect();
        let doors = project.elements.iter().filter(|it| it.storey == Some(storey) && it.kind == Kind::Door);
        Self {
            doors: doors.filter_map(|door| Some(door.pose?.position())).collect(),
            is_mostly_numbered: rooms.iter().filter(|room| room.has_running_number()).count() * 2
                < rooms.len(),
            rooms,
        }
    }

    /// Returns the offices that are not `taken`, and the likely ones among the rooms of `sizes_m2` that have no use.
    pub fn for_working(&self, sizes_m2: &Range<f64>, taken: &FxHashSet<SpaceId>) -> Vec<SpaceId> {
        let is_for_working = |room: &&&Space| match room.used_as {
            _ if taken.contains(&room.id) => false,
            SpaceUse::Office => room.outline.area_m2() >= OFFICES_M2.start,
            SpaceUse::NotSet => {
                sizes_m2.contains(&room.outline.area_m2()) && self.looks_like_a_workroom(room)
            }
            _ => false,
        };
        self.rooms.iter().filter(is_for_working).map(|room| room.id).collect()
    }

    fn looks_like_a_workroom(&self, room: &Space) -> bool {
        let side_m = room.outline.area_m2() * 4.0 / perimeter_m(&room.outline);
        let doors =
            self.doors.iter().filter(|door| room.outline.distance_to_edge(**door) < DOOR_REACH_M).count();
        // Shafts and voids have the size of an office too, but no door.
        let is_entered = doors > 0 || self.doors.is_empty();
        let is_passage = doors >= DOORS_OF_A_PASSAGE && side_m < WIDEST_PASSAGE_M;
        // Where a plan numbers most of its rooms, the others are lifts, lobbies and the like.
        let is_unnumbered = self.is_mostly_numbered && room.has_running_number();
        side_m > NARROWEST_OFFICE_M && is_entered && !is_passage && !is_unnumbered && !self.is_landing(room)
    }

    /// Returns whether a room lies open to a stair. On a plan that draws no walls between its rooms, that says nothing.
    fn is_landing(&self, room: &Space) -> bool {
        let others = || self.rooms.iter().filter(|other| other.id != room.id);
        let stairs = others().filter(|other| other.used_as == SpaceUse::Stair).map(|stair| &stair.outline);
        open_edge_m(&room.outline, stairs) > WIDEST_DOORWAY_M
            && open_edge_m(&room.outline, others().map(|other| &other.outline)) * 2.0
                < perimeter_m(&room.outline)
    }
}
