//! Rooms that have no outline, laid out as tiles under the plan so that they can be used like any other.

use glam::{DVec2, dvec2};
use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Outline};
use crate::model::{Space, SpaceId, StoreyId};
use crate::projection::{Moment, State};
use crate::text::natural_key;

const SEAT_M: f64 = 1.3;
const TITLE_M: f64 = 1.5;
const GAP_M: f64 = 0.5;

/// The tiles of one storey's rooms that have no outline, and of their workstations.
#[derive(Default)]
pub struct Sketch {
    tiles: FxHashMap<SpaceId, Bounds>,
    /// The part of each room's tile that is left for people at no desk.
    floors: FxHashMap<SpaceId, Bounds>,
}

impl Sketch {
    pub fn of(state: State<'_>, storey: StoreyId) -> Self {
        let mut rooms: Vec<&Space> = state.rooms(storey).filter(|room| room.outline.is_empty()).collect();
        let mut sketch = Self::default();
        if rooms.is_empty() {
            return sketch;
        }
        rooms.sort_by_cached_key(|room| natural_key(&room.number));
        let walls =
            state.loose_elements(storey).filter_map(|element| element.footprint(element.pose?).bounds());
        let drawn: Vec<Bounds> =
            state.rooms(storey).filter_map(|room| room.outline.bounds()).chain(walls).collect();
        let start = Bounds::without_outliers(&drawn).map_or(DVec2::ZERO, |plan| plan.min - dvec2(0.0, 2.0));
        let row_m = (rooms.len() as f64).sqrt().max(4.0) * 6.0;

        let mut corner = start;
        let mut tallest_m = 0.0_f64;
        for room in rooms {
            let mut desks = state.workstations(room.id);
            desks.retain(|desk| desk.id != room.id);
            desks.sort_by_cached_key(|desk| natural_key(&desk.number));
            // A tile is sized for before and after alike, so that flipping between them moves no tile.
            let heads = [Moment::Before, Moment::After]
                .map(|moment| state.projection.at(moment).people_at(room.id).len());
            let standing = heads[0].max(heads[1]).max(usize::from(desks.is_empty()));
            let across = ((desks.len() + standing) as f64 * 1.5).sqrt().ceil().max(4.0);
            let [desk_rows, floor_rows] = [desks.len(), standing].map(|count| (count as f64 / across).ceil());
            let size = dvec2(across * SEAT_M + 0.3, TITLE_M + (desk_rows + floor_rows) * SEAT_M + 0.15);
            if corner.x > start.x && corner.x + size.x > start.x + row_m {
                corner = dvec2(start.x, corner.y - tallest_m - GAP_M);
                tallest_m = 0.0;
            }
            let far = corner + dvec2(size.x, -size.y);
            sketch.tiles.insert(room.id, Bounds::between(corner, far));
            sketch
                .floors
                .insert(room.id, Bounds::between(corner - dvec2(0.0, TITLE_M + desk_rows * SEAT_M), far));
            for (index, desk) in desks.iter().enumerate() {
                let cell =
                    dvec2(index as f64 % across + 0.5, -(index as f64 / across).floor() - 0.5) * SEAT_M;
                sketch.tiles.insert(
                    desk.id,
                    Bounds::around(corner + dvec2(0.15, -TITLE_M) + cell, DVec2::splat(SEAT_M - 0.2)),
                );
            }
            corner.x = far.x + GAP_M;
            tallest_m = tallest_m.max(size.y);
        }
        sketch
    }

    pub fn is_empty(&self) -> bool {
        self.tiles.is_empty()
    }

    /// Returns the space's tile, or else its own outline.
    pub fn outline(&self, space: &Space) -> Outline {
        self.tiles.get(&space.id).map_or_else(|| space.outline.clone(), |tile| (*tile).into())
    }

    /// Returns the floor of a room on which people with no desk are drawn.
    pub fn standing_room(&self, room: &Space) -> Outline {
        self.floors
            .get(&room.id)
            .filter(|floor| floor.size().y > 0.5)
            .map_or_else(|| self.outline(room), |floor| (*floor).into())
    }
}
