//! A hash table beside a register's tree, since looking records up is most of what checking and drawing do.

use std::hash::BuildHasher;
use std::sync::Arc;

use imbl::OrdMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Id;

const WORDS: usize = 256;

/// The table is shared by all the snapshots since it was made, so an edit must not copy it. A bit marks each id that
/// has changed since, along with a few others, and those are looked up in the tree.
#[derive(Clone)]
pub struct LookupCache<T>(Option<Arc<HashedRecords<T>>>);

#[derive(Clone)]
struct HashedRecords<T> {
    records: Arc<FxHashMap<Id<T>, Arc<T>>>,
    changes: usize,
    changed: [u64; WORDS],
}

impl<T> Default for LookupCache<T> {
    fn default() -> Self {
        Self(None)
    }
}

fn bit<T>(id: Id<T>) -> (usize, u64) {
    let hash = FxBuildHasher.hash_one(id);
    ((hash >> 6) as usize % WORDS, 1 << (hash % 64))
}

impl<T: Clone> LookupCache<T> {
    /// A tree as small as this is as quick.
    const FEWEST: usize = 16;

    pub fn of(tree: &OrdMap<Id<T>, Arc<T>>) -> Self {
        Self((tree.len() >= Self::FEWEST).then(|| {
            let mut records = FxHashMap::with_capacity_and_hasher(tree.len(), FxBuildHasher);
            records.extend(tree.iter().map(|(id, record)| (*id, record.clone())));
            Arc::new(HashedRecords { records: Arc::new(records), changes: 0, changed: [0; WORDS] })
        }))
    }

    /// None where only the tree can tell.
    pub fn get(&self, id: Id<T>) -> Option<Option<&Arc<T>>> {
        let table = self.0.as_deref()?;
        let is_current = table.changes == 0 || {
            let (word, mask) = bit(id);
            table.changed[word] & mask == 0
        };
        is_current.then(|| table.records.get(&id))
    }

    pub fn note_change(&mut self, id: Id<T>, tree: &OrdMap<Id<T>, Arc<T>>) {
        match self.0.as_mut().filter(|table| table.changes < tree.len() / 2).map(Arc::make_mut) {
            Some(table) => {
                let (word, mask) = bit(id);
                table.changed[word] |= mask;
                table.changes += 1;
            }
            None => *self = Self::of(tree),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{GlobalId, Person, Register};

    #[test]
    fn every_snapshot_finds_exactly_its_own_records() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut register = Register::default();
        let mut snapshots = Vec::new();
        let ids: Vec<_> =
            (0..200).map(|n: u32| GlobalId::derived(&n.to_string()).typed::<Person>()).collect();
        for step in 0..3_000 {
            let id = ids[random.usize(..ids.len())];
            if random.u8(..4) == 0 {
                register.remove(id)
            } else {
                _ = register.put(Person::new(id, step.to_string()))
            }
            snapshots.extend((step % 70 == 0).then(|| register.clone()));
        }
        for (snapshot, id) in snapshots.iter().flat_map(|snapshot| ids.iter().map(move |id| (snapshot, *id)))
        {
            assert_eq!(snapshot.get(id), snapshot.iter().find(|person| person.id == id));
        }
    }
}
