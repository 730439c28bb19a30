//! Finding records by a field, so that an import which saves row after row does not scan a register for each.

use std::any::{Any, TypeId};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Edit;
use crate::model::{Id, Record, Register};

/// The indexes made so far, each under the type of the function that gives its keys.
///
/// Clones share them. An index catches up with the register that it is asked about, so no write has to maintain it,
/// and it stays right when an edit is rolled back.
#[derive(Clone, Default)]
pub(super) struct Lookups(Arc<Mutex<FxHashMap<TypeId, Box<dyn Any + Send>>>>);

struct Index<T, K> {
    /// The register as it was when the index was last used.
    indexed: Register<T>,
    /// The id is always there. It is optional so that `(key, None)` sorts before all the entries of a key.
    entries: BTreeSet<(K, Option<Id<T>>)>,
}

impl<T: Record, K: Ord> Index<T, K> {
    fn of(register: &Register<T>, key_of: impl Fn(&T) -> Option<K>) -> Self {
        let entries = register.iter().filter_map(|record| Some((key_of(record)?, Some(record.id()))));
        Self { indexed: register.clone(), entries: entries.collect() }
    }

    /// Takes time in proportion to what has changed, since the two registers share the rest.
    fn catch_up(&mut self, register: &Register<T>, key_of: impl Fn(&T) -> Option<K>) {
        if self.indexed.is_same(register) {
            return;
        }
        let entry = |record: &T| Some((key_of(record)?, Some(record.id())));
        for [old, new] in self.indexed.differences(register) {
            if let Some(old) = old.and_then(entry) {
                self.entries.remove(&old);
            }
            if let Some(new) = new.and_then(entry) {
                self.entries.insert(new);
            }
        }
        self.indexed = register.clone();
    }
}

impl Edit {
    /// Returns the ids, in order, of the records for which `key_of` gives `key`.
    ///
    /// Each `key_of` has an index of its own, which is built on first use. It must not capture anything.
    pub(super) fn find_by<T, K, F>(&self, key_of: F, key: K) -> Vec<Id<T>>
    where
        T: Record,
        K: Ord + Clone + Send + 'static,
        F: Fn(&T) -> Option<K> + 'static,
    {
        const { assert!(size_of::<F>() == 0, "an index's keys must depend on the record alone") };
        let register = T::register(&self.project);
        let mut indexes = self.lookups.0.lock().unwrap_or_else(PoisonError::into_inner);
        let index =
            indexes.entry(TypeId::of::<F>()).or_insert_with(|| Box::new(Index::of(register, &key_of)));
        let index: &mut Index<T, K> = index.downcast_mut().expect("a key function has one type of index");
        index.catch_up(register, &key_of);
        let found = index.entries.range((key.clone(), None)..).take_while(|(other, _)| *other == key);
        found.filter_map(|(_, id)| *id).collect()
    }
}
