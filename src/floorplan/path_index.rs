//! Finding the few lines of an underlay that are in one place, among hundreds of thousands.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::geometry::{Bounds, Segment};
use crate::model::{LineLayer, StoreyId, Underlay};
use crate::projection::State;

type Paths = [Vec<DVec2>];

struct Index {
    /// The bounds of each path, with its position in the layer.
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    extent: Option<Bounds>,
    segment_count: usize,
}

/// The index of each list of paths, by the list's address.
///
/// A layer's paths never change, and all snapshots of a project share them, so one index serves every edit, pane and
/// document. The weak pointer keeps the address from being reused, and tells when the entry can go.
static INDEXES: Mutex<BTreeMap<usize, Indexed>> = Mutex::new(BTreeMap::new());

type Indexed = (Weak<Paths>, Arc<Index>);

impl Index {
    fn new(paths: &Paths) -> Self {
        let bounded = paths.iter().enumerate().filter(|(_, path)| path.len() > 1);
        let (positions, bounds): (Vec<usize>, Vec<Bounds>) = bounded
            .filter_map(|(position, path)| Some((position, Bounds::of(path.iter().copied())?)))
            .unzip();
        let entry = |(bounds, position): (&Bounds, usize)| {
            GeomWithData::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), position)
        };
        Self {
            tree: RTree::bulk_load(bounds.iter().zip(positions).map(entry).collect()),
            extent: Bounds::without_outliers(&bounds),
            segment_count: paths.iter().map(|path| path.len().saturating_sub(1)).sum(),
        }
    }

    fn shared(paths: &Arc<Paths>) -> Arc<Self> {
        let indexes = || INDEXES.lock().unwrap_or_else(PoisonError::into_inner);
        let address = Arc::as_ptr(paths).addr();
        if let Some((_, index)) = indexes().get(&address) {
            return index.clone();
        }
        // The lock is not held meanwhile, so that a worker that builds one index does not stall the window.
        let index = Arc::new(Self::new(paths));
        let mut indexes = indexes();
        indexes.retain(|_, (paths, _)| paths.strong_count() > 0);
        indexes.entry(address).or_insert((Arc::downgrade(paths), index)).1.clone()
    }
}

/// The paths of one layer, with an index that is built only once. It is cheap to clone.
#[derive(Clone)]
pub struct IndexedPaths {
    paths: Arc<Paths>,
    index: Arc<Index>,
}

/// Two are equal if they share their index, which takes no time to tell.
impl PartialEq for IndexedPaths {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.index, &other.index)
    }
}

impl IndexedPaths {
    pub fn of(layer: &LineLayer) -> Self {
        Self { paths: layer.paths.clone(), index: Index::shared(&layer.paths) }
    }

    pub fn all(&self) -> &Paths {
        &self.paths
    }

    pub fn segment_count(&self) -> usize {
        self.index.segment_count
    }

    /// Returns the bounds of the paths, without any outliers.
    pub fn extent(&self) -> Option<Bounds> {
        self.index.extent
    }

    /// Returns the paths whose bounds meet `area`.
    pub fn paths_in(&self, area: Bounds) -> impl Iterator<Item = &[DVec2]> {
        let envelope = AABB::from_corners(area.min.to_array(), area.max.to_array());
        self.index.tree.locate_in_envelope_intersecting(envelope).map(|entry| &self.paths[entry.data][..])
    }

    /// Returns the segments whose bounds meet `area`.
    pub fn segments_in(&self, area: Bounds) -> impl Iterator<Item = Segment> {
        self.paths_in(area).flat_map(Segment::of_path).filter(move |line| line.bounds().intersects(area))
    }
}

impl State<'_> {
    /// Returns those layers of the storey's underlays that are walls, whether they are shown or not.
    pub(super) fn traced_walls(self, storey: StoreyId) -> Vec<IndexedPaths> {
        let layers = self.underlays(storey).flat_map(Underlay::layers);
        layers.filter(|layer| layer.is_wall && !layer.paths.is_empty()).map(IndexedPaths::of).collect()
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::fixtures::line_layer;

    #[test]
    fn the_index_finds_what_a_scan_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = move |size: f64| dvec2(random.f64(), random.f64()) * size;
        let path = |length: usize| {
            let start = point(100.0);
            (0..length % 5).map(|_| start + point(4.0)).collect()
        };
        let layer = LineLayer { paths: (0..2_000).map(path).collect(), ..line_layer(false, []) };
        let area = Bounds::between(dvec2(20.0, 30.0), dvec2(35.0, 38.0));
        let all = layer.paths.iter().flat_map(|path| Segment::of_path(path));
        let scanned: Vec<_> = all.filter(|line| line.bounds().intersects(area)).collect();
        let found: Vec<_> = IndexedPaths::of(&layer).segments_in(area).collect();
        assert!(scanned.len() > 20 && found.len() == scanned.len());
        assert!(scanned.iter().all(|line| found.contains(line)));
    }

    #[test]
    fn an_index_lasts_as_long_as_its_paths() {
        let layer = line_layer(false, [[0.0, 0.0, 1.0, 1.0]]);
        let index = Arc::downgrade(&IndexedPaths::of(&layer).index);
        let as_wall = LineLayer { is_wall: true, ..layer.clone() };
        assert!(Arc::ptr_eq(&index.upgrade().unwrap(), &IndexedPaths::of(&as_wall).index));
        drop((layer, as_wall));
        IndexedPaths::of(&line_layer(false, [[0.0, 0.0, 2.0, 2.0]]));
        assert!(index.upgrade().is_none());
    }
}
