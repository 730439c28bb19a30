//! How far it is on foot from one space to another.

mod passages;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;
use rayon::iter::{IndexedParallelIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;

use crate::model::{BuildingId, Kind, SpaceId, SpaceUse, StoreyId};
use crate::projection::State;
pub use passages::WalkableFloor;

/// The walking distance that a change of storey counts as.
const STOREY_M: f32 = 25.0;
/// The walking distance that a change of building counts as.
const BUILDING_M: f32 = 250.0;
/// Stairs or lifts within this distance on the plan are taken to be the same one on the next storey.
const SHAFT_M: f64 = 8.0;

/// The last step of a route: the node that it comes from, and the room that it crosses from there.
type WalkEdge = (usize, Option<SpaceId>);

/// A passage between rooms, or a stair or lift.
struct WalkNode {
    at: DVec2,
    is_exit: bool,
    /// Other nodes, with the distance and the room that is crossed.
    edges: Vec<(usize, f32, Option<SpaceId>)>,
}

/// The passages, stairs and lifts of some storeys, joined by the walks between them.
pub struct WalkGraph<'a> {
    state: State<'a>,
    nodes: Vec<WalkNode>,
    nodes_of: FxHashMap<SpaceId, Vec<usize>>,
}

/// What is needed to measure distances from and to a space.
struct WalkPlace<'w> {
    room: SpaceId,
    /// The building, and how many storeys up it is.
    level: Option<(BuildingId, usize)>,
    at: Option<DVec2>,
    /// Its room's place in the order of the numbers on its storey.
    rank: usize,
    /// The passages of its room, each with its distance.
    passages: Vec<(usize, f32)>,
    walk_graph: &'w WalkGraph<'w>,
}

impl WalkPlace<'_> {
    /// Returns the distance to `other`. `to_nodes` is the result of [`Self::distances_to_nodes`].
    fn distance(&self, other: &Self, to_nodes: &[f32]) -> f32 {
        let straight = self.at.zip(other.at).map(|(a, b)| a.distance(b) as f32);
        let walked = other
            .passages
            .iter()
            .map(|(node, metres)| to_nodes[*node] + metres)
            .fold(f32::INFINITY, f32::min);
        match (self.level, other.level) {
            _ if self.room == other.room => straight.unwrap_or(2.0),
            _ if walked.is_finite() => walked,
            // Rooms that are not drawn are taken to lie in the order of their numbers.
            (own, theirs) if own == theirs => {
                straight.unwrap_or((5.0 + self.rank.abs_diff(other.rank) as f32 * 2.0).min(45.0))
            }
            (Some((own, up)), Some((theirs, other_up))) if own == theirs => {
                straight.unwrap_or(25.0) + STOREY_M * up.abs_diff(other_up) as f32
            }
            (own, theirs) => {
                BUILDING_M
                    + STOREY_M * [own, theirs].iter().flatten().map(|(_, up)| *up).sum::<usize>() as f32
            }
        }
    }

    fn distances_to_nodes(&self) -> Vec<f32> {
        self.walk_graph
            .shortest(self.passages.iter().copied())
            .into_iter()
            .map(|(metres, _)| metres)
            .collect()
    }
}

impl<'a> WalkGraph<'a> {
    /// Builds the graph of `storeys`. Stairs and lifts join those that follow each other in a building.
    pub fn of(state: State<'a>, storeys: &[StoreyId]) -> Self {
        let mut graph = Self { state, nodes: Vec::new(), nodes_of: FxHashMap::default() };
        let mut building_below = None;
        let mut shafts_below: Vec<usize> = Vec::new();
        for storey in
            state.project().storeys_in_order().into_iter().filter(|storey| storeys.contains(&storey.id))
        {
            let floor = WalkableFloor::of(state, storey.id);
            for passage in floor.passages(state, storey.id) {
                graph.add(passage.at, passage.rooms.len() == 1, passage.rooms);
            }
            let cores = state
                .rooms(storey.id)
                .filter(|room| matches!(room.used_as, SpaceUse::Stair | SpaceUse::Shaft));
            let cores = cores.filter_map(|room| {
                Some((room.outline.inner_point()?, room.id, room.used_as == SpaceUse::Stair))
            });
            let flights =
                state.fabric(storey.id).filter(|part| part.kind == Kind::Stair).filter_map(|stair| {
                    let at = stair.footprint(stair.pose?).bounds()?.centre();
                    Some((at, floor.room_at(at)?, true))
                });
            let shafts: Vec<_> =
                cores.chain(flights).map(|(at, room, is_exit)| graph.add(at, is_exit, vec![room])).collect();
            if building_below == Some(storey.building) {
                for &upper in &shafts {
                    for &lower in &shafts_below {
                        if graph.nodes[upper].at.distance(graph.nodes[lower].at) <= SHAFT_M {
                            graph.join(upper, lower, STOREY_M, None);
                        }
                    }
                }
            }
            building_below = Some(storey.building);
            shafts_below = shafts;
        }
        graph
    }

    /// Adds a node, joins it to every other node of its rooms, and returns its index.
    fn add(&mut self, at: DVec2, is_exit: bool, rooms: Vec<SpaceId>) -> usize {
        let index = self.nodes.len();
        self.nodes.push(WalkNode { at, is_exit, edges: Vec::new() });
        for room in rooms {
            for other in self.nodes_of.get(&room).cloned().unwrap_or_default() {
                self.join(index, other, at.distance(self.nodes[other].at) as f32, Some(room));
            }
            self.nodes_of.entry(room).or_default().push(index);
        }
        index
    }

    fn join(&mut self, a: usize, b: usize, metres: f32, room: Option<SpaceId>) {
        self.nodes[a].edges.push((b, metres, room));
        self.nodes[b].edges.push((a, metres, room));
    }

    /// Returns each node's distance from the nearest start, and the last step of the route there (Dijkstra's
    /// algorithm).
    fn shortest(&self, starts: impl Iterator<Item = (usize, f32)>) -> Vec<(f32, Option<WalkEdge>)> {
        let mut best = vec![(f32::INFINITY, None); self.nodes.len()];
        // Distances are not negative, so their bits sort as they do.
        let mut queue = BinaryHeap::new();
        for (node, metres) in starts {
            best[node].0 = metres;
            queue.push(Reverse((metres.to_bits(), node)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            let here = f32::from_bits(bits);
            let edges = if here <= best[node].0 { &self.nodes[node].edges[..] } else { &[] };
            for &(next, metres, room) in edges {
                if here + metres < best[next].0 {
                    best[next] = (here + metres, Some((node, room)));
                    queue.push(Reverse(((here + metres).to_bits(), next)));
                }
            }
        }
        best
    }

    /// Returns the other rooms whose shortest route to a stair or an outer door leads through one of `rooms`.
    pub fn rooms_behind(&self, rooms: &[SpaceId]) -> Vec<SpaceId> {
        let to_exit = self.shortest(
            self.nodes.iter().enumerate().filter(|(_, node)| node.is_exit).map(|(index, _)| (index, 0.0)),
        );
        let leads_through = |(room, passages): &(&SpaceId, &Vec<usize>)| {
            let middle = self
                .state
                .project()
                .get(**room)
                .and_then(|room| room.outline.inner_point())
                .unwrap_or_default();
            let total =
                |node: &&usize| (to_exit[**node].0 + self.nodes[**node].at.distance(middle) as f32).to_bits();
            let first = passages.iter().filter(|node| to_exit[**node].0.is_finite()).min_by_key(total);
            let mut route =
                std::iter::successors(first.and_then(|node| to_exit[*node].1), |(node, _)| to_exit[*node].1);
            !rooms.contains(room)
                && route.any(|(_, crossed)| crossed.is_some_and(|crossed| rooms.contains(&crossed)))
        };
        self.nodes_of.iter().filter(leads_through).map(|(room, _)| *room).collect()
    }

    /// Returns the matrix of distances between `spaces`, row by row. Each is the stated distance, or else the walk if
    /// the plan shows a route, or else an estimate from the straight line.
    pub fn distances(&self, spaces: &[SpaceId]) -> Vec<f32> {
        let state = self.state;
        let project = self.state.project();
        let mut levels = FxHashMap::default();
        let mut ranks = FxHashMap::default();
        for building in project.storeys_in_order().chunk_by(|a, b| a.building == b.building) {
            for (up, storey) in building.iter().enumerate() {
                let mut rooms: Vec<_> = state.rooms(storey.id).collect();
                rooms.sort_by_cached_key(|room| crate::text::natural_key(&room.number));
                ranks.extend(rooms.iter().enumerate().map(|(rank, room)| (room.id, rank)));
                levels.insert(storey.id, (storey.building, up));
            }
        }
        let place = |id: &SpaceId| {
            let space = state.space(*id);
            let room = state.room_of(*id);
            let own = space.as_ref().and_then(|space| {
                space.seat.map(|seat| seat.position()).or_else(|| space.outline.inner_point())
            });
            let at = own.or_else(|| project.get(room)?.outline.inner_point());
            let passages = self
                .nodes_of
                .get(&room)
                .into_iter()
                .flatten()
                .filter_map(|node| Some((*node, self.nodes[*node].at.distance(at?) as f32)));
            let level = space.and_then(|space| levels.get(&space.storey).copied());
            WalkPlace {
                room,
                level,
                at,
                rank: ranks.get(&room).copied().unwrap_or(0),
                passages: passages.collect(),
                walk_graph: self,
            }
        };
        let places: Vec<_> = spaces.iter().map(place).collect();
        let count = spaces.len();
        let mut matrix = vec![0.0; count * count];
        matrix.par_chunks_mut(count.max(1)).zip(&places).enumerate().for_each(|(from, (row, place))| {
            let to_nodes = place.distances_to_nodes();
            for to in (from + 1..count).filter(|to| spaces[*to] != spaces[from]) {
                row[to] = place.distance(&places[to], &to_nodes);
            }
        });
        // What is stated for two rooms holds for their desks, unless those have a distance of their own.
        let mut indices: FxHashMap<SpaceId, Vec<usize>> = FxHashMap::default();
        for (index, (space, place)) in spaces.iter().zip(&places).enumerate() {
            indices.entry(*space).or_default().push(index);
            if place.room != *space {
                indices.entry(place.room).or_default().push(index);
            }
        }
        let mut stated: Vec<_> = project.distances.iter().collect();
        stated.sort_by_key(|stated| {
            [stated.from, stated.to].iter().filter(|space| state.room_of(**space) != **space).count()
        });
        for stated in stated {
            let [from, to] =
                [stated.from, stated.to].map(|space| indices.get(&space).map_or(&[][..], Vec::as_slice));
            for (a, b) in from
                .iter()
                .flat_map(|a| to.iter().map(move |b| (*a.min(b), *a.max(b))))
                .filter(|(a, b)| a != b)
            {
                matrix[a * count + b] = stated.metres.max(0.0) as f32;
            }
        }
        for a in 0..count {
            for b in 0..a {
                matrix[a * count + b] = matrix[b * count + a];
            }
        }
        matrix
    }
}
