//! Finding what lies near a place, and taking the middle of a set of figures.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::Bounds;

/// A spatial index of things, by their places in a list.
#[derive(Default)]
pub(super) struct Index(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl Index {
    pub fn of(bounds: impl IntoIterator<Item = Bounds>) -> Self {
        let usable = bounds.into_iter().enumerate().filter(|(_, bounds)| bounds.size().is_finite());
        let entry = |(index, bounds): (usize, Bounds)| {
            GeomWithData::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), index)
        };
        Self(RTree::bulk_load(usable.map(entry).collect()))
    }

    /// Returns the things whose bounds touch `bounds`.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = usize> + '_ {
        let area = AABB::from_corners(bounds.min.to_array(), bounds.max.to_array());
        self.0.locate_in_envelope_intersecting(area).map(|entry| entry.data)
    }

    /// Returns the things whose bounds come within `reach` of `point`, along either axis.
    pub fn around(&self, point: glam::DVec2, reach: f64) -> impl Iterator<Item = usize> + '_ {
        self.near(Bounds::between(point, point).grown(reach))
    }

    /// Returns all things, the nearest to `point` first.
    pub fn by_distance(&self, point: glam::DVec2) -> impl Iterator<Item = usize> + '_ {
        self.0.nearest_neighbor_iter(point.to_array()).map(|entry| entry.data)
    }
}

/// Returns the groups of `bounds` that lie within `gap_m` of each other.
pub(super) fn clusters(bounds: &[Bounds], gap_m: f64) -> Vec<Vec<usize>> {
    let index = Index::of(bounds.iter().copied());
    let mut sets = Sets::new(bounds.len());
    for (one, own) in bounds.iter().enumerate() {
        for other in index.near(own.grown(gap_m)) {
            sets.unite(one, other);
        }
    }
    sets.groups()
}

pub(super) fn median(figures: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut figures: Vec<_> = figures.into_iter().collect();
    let middle = figures.len() / 2;
    (!figures.is_empty()).then(|| *figures.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// Returns the largest group of `things` whose figures, which must be positive, are within `ratio` of each other. It
/// is sorted by figure.
pub(super) fn commonest<T>(mut things: Vec<T>, ratio: f64, figure: impl Fn(&T) -> f64) -> Vec<T> {
    things.sort_by(|a, b| figure(a).total_cmp(&figure(b)));
    let end_of =
        |start: usize| things.partition_point(|thing| figure(thing) <= figure(&things[start]) * ratio);
    let best = (0..things.len()).map(|start| start..end_of(start).max(start)).max_by_key(|group| group.len());
    things.drain(best.unwrap_or_default()).collect()
}

/// Sets that can be united, each known by one of its members.
pub(super) struct Sets(Vec<usize>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Unites two sets under the root of `kept`.
    pub fn unite(&mut self, kept: usize, other: usize) {
        let (kept, other) = (self.root(kept), self.root(other));
        self.0[other] = kept;
    }

    /// Returns the members of each set, in the order of their first members.
    pub fn groups(mut self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.0.len()];
        for member in 0..self.0.len() {
            groups[self.root(member)].push(member);
        }
        groups.retain(|group| !group.is_empty());
        groups.sort_unstable();
        groups
    }
}
