//! Maps from a key to a list of values.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Past this many patches, copying them costs more than starting afresh would.
const MOST_PATCHES: usize = 2_000;

/// A list of values for each key. A list of up to `USUAL` values takes no allocation of its own.
#[derive(Clone)]
pub struct Groups<K, V, const USUAL: usize = 1>(FxHashMap<K, SmallVec<[V; USUAL]>>);

impl<K, V, const USUAL: usize> Default for Groups<K, V, USUAL> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Eq + Hash, V, const USUAL: usize> Groups<K, V, USUAL> {
    pub fn with_capacity(keys: usize) -> Self {
        Self(FxHashMap::with_capacity_and_hasher(keys, Default::default()))
    }

    /// Groups pairs that have been gathered already, since additions that directly follow each other overlap their
    /// waits for memory.
    pub fn from_pairs(keys: usize, pairs: Vec<(K, V)>) -> Self {
        let mut groups = Self::with_capacity(keys);
        for (key, value) in pairs {
            groups.add(key, value);
        }
        groups
    }

    pub fn add(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().push(value);
    }

    /// Takes `value` from one sorted list to its place in another.
    pub fn transfer(&mut self, value: V, from: K, to: K)
    where
        V: Ord,
    {
        self.0.entry(from).or_default().retain(|other| *other != value);
        let list = self.0.entry(to).or_default();
        list.insert(list.partition_point(|other| *other < value), value);
    }

    pub fn of(&self, key: K) -> &[V] {
        self.0.get(&key).map_or(&[], SmallVec::as_slice)
    }
}

/// [`Groups`] that are shared with earlier copies, overlaid with the few lists that have changed since.
#[derive(Clone)]
pub struct Layered<K, V, const USUAL: usize = 1> {
    shared: Arc<Groups<K, V, USUAL>>,
    patches: FxHashMap<K, SmallVec<[V; USUAL]>>,
}

impl<K, V, const USUAL: usize> From<Groups<K, V, USUAL>> for Layered<K, V, USUAL> {
    fn from(groups: Groups<K, V, USUAL>) -> Self {
        Self { shared: Arc::new(groups), patches: FxHashMap::default() }
    }
}

impl<K: Copy + Eq + Hash, V: Clone, const USUAL: usize> Layered<K, V, USUAL> {
    pub fn of(&self, key: K) -> &[V] {
        self.patches.get(&key).map_or_else(|| self.shared.of(key), SmallVec::as_slice)
    }

    /// Returns whether there are so many patches that the groups should be rebuilt.
    pub fn needs_rebuild(&self) -> bool {
        self.patches.len() > MOST_PATCHES
    }

    /// Returns the list of `key` for changing, after copying it out of the shared groups if need be.
    pub fn patch(&mut self, key: K) -> &mut SmallVec<[V; USUAL]> {
        self.patches.entry(key).or_insert_with(|| self.shared.of(key).into())
    }
}
