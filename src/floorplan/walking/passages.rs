//! Where one can step from a room into another: doors, and edges that no wall stands on.

use glam::DVec2;

use crate::floorplan::IndexedPaths;
use crate::geometry::{Bounds, Segment};
use crate::model::{Kind, Space, SpaceId, StoreyId};
use crate::projection::State;

/// How far beyond a room's edge the next room is looked for.
const PROBE_M: f64 = 0.45;
/// How often along the edge it is looked for.
const STEP_M: f64 = 0.3;
const NARROWEST_M: f64 = 0.6;
/// A long open edge has a passage this often.
const WIDEST_M: f64 = 6.0;

/// A door or opening, and the rooms that it joins.
pub struct Passage {
    pub at: DVec2,
    /// A door to the outside has only one room.
    pub rooms: Vec<SpaceId>,
}

/// The rooms and walls of one storey.
pub struct WalkableFloor<'a> {
    rooms: Vec<(&'a Space, Bounds)>,
    /// The edges of walls, windows and columns, and also of doors, which are passages of their own.
    barriers: Vec<Segment>,
    traced_walls: Vec<IndexedPaths>,
}

impl<'a> WalkableFloor<'a> {
    pub fn of(state: State<'a>, storey: StoreyId) -> Self {
        let parts = state
            .fabric(storey)
            .filter(|part| matches!(part.kind, Kind::Wall | Kind::Window | Kind::Door | Kind::Column));
        let outlines: Vec<_> = parts.filter_map(|part| Some(part.footprint(part.pose?))).collect();
        Self {
            rooms: state.rooms(storey).filter_map(|room| Some((room, room.outline.bounds()?))).collect(),
            barriers: outlines.iter().flat_map(|outline| outline.edges()).map(Segment::from).collect(),
            traced_walls: state.traced_walls(storey),
        }
    }

    pub fn room_at(&self, point: DVec2) -> Option<SpaceId> {
        self.rooms
            .iter()
            .find(|(room, bounds)| bounds.contains(point) && room.outline.contains(point))
            .map(|(room, _)| room.id)
    }

    /// Returns the stretches of a room's edge over which one walks straight into another room, each with that room. If
    /// a storey has no walls at all, nothing is known to be open.
    pub fn openings(&self, room: &Space) -> Vec<(Segment, SpaceId)> {
        let mut found = Vec::new();
        if self.barriers.is_empty() && self.traced_walls.is_empty() {
            return found;
        }
        for edge in room.outline.edges().map(Segment::from).filter(|edge| edge.length() >= NARROWEST_M) {
            let around = edge.bounds().grown(PROBE_M);
            let built = self.barriers.iter().copied().filter(|wall| wall.bounds().intersects(around));
            let traced = self.traced_walls.iter().flat_map(|layer| layer.segments_in(around));
            let near: Vec<_> = built.chain(traced).collect();
            let side = if room.outline.contains(edge.0.midpoint(edge.1) + edge.heading().perp() * 0.01) {
                -1.0
            } else {
                1.0
            };
            let outwards = edge.heading().perp() * side;
            let steps = (edge.length() / STEP_M).ceil().min(2_000.0);
            let point = |step: f64| edge.0.lerp(edge.1, step / steps);
            let beyond = |step: u32| {
                let at = point(f64::from(step) + 0.5);
                let probe = Segment(at - outwards * 0.15, at + outwards * PROBE_M);
                if near.iter().any(|wall| wall.crossing(probe).is_some()) {
                    return None;
                }
                self.room_at(probe.1).filter(|other| *other != room.id)
            };
            let mut start = 0.0;
            for run in (0..steps as u32).map(beyond).collect::<Vec<_>>().chunk_by(|a, b| a == b) {
                let stretch = Segment(point(start), point(start + run.len() as f64));
                if let Some(other) = run[0]
                    && stretch.length() >= NARROWEST_M - 0.05
                {
                    found.push((stretch, other));
                }
                start += run.len() as f64;
            }
        }
        found
    }

    /// Returns every door and opening of the storey.
    pub fn passages(&self, state: State<'_>, storey: StoreyId) -> Vec<Passage> {
        let doors = state.fabric(storey).filter(|part| part.kind == Kind::Door).filter_map(|door| {
            let pose = door.pose?;
            let reach_m = door.size_m().y / 2.0 + PROBE_M;
            let mut rooms: Vec<_> = [-reach_m, reach_m]
                .into_iter()
                .filter_map(|y| self.room_at(pose.world_from_local(DVec2::Y * y)))
                .collect();
            let is_between = rooms.first() != rooms.get(1);
            rooms.dedup();
            is_between.then_some(Passage { at: pose.position(), rooms })
        });
        let mut passages: Vec<_> = doors.collect();
        for (room, _) in &self.rooms {
            for (stretch, other) in self.openings(room).into_iter().filter(|(_, other)| room.id < *other) {
                let count = (stretch.length() / WIDEST_M).ceil();
                let at = |index: u32| stretch.0.lerp(stretch.1, (f64::from(index) + 0.5) / count);
                passages.extend(
                    (0..count as u32).map(|index| Passage { at: at(index), rooms: vec![room.id, other] }),
                );
            }
        }
        passages
    }
}
