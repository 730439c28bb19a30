//! A hash table beside a register's tree, since looking records up is most of what checking and drawing do.

use std::hash::BuildHasher;
use std::sync::Arc;

use imbl::OrdMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Id;

/// The length of the bit set of changed ids, in 64-bit words.
const WORDS: usize = 256;

/// A hash table of a register's records. All the snapshots since it was built share it, so an edit must not copy it.
/// Instead a bit marks each id that has changed since, and those ids are looked up in the tree. So are a few others
/// that share their bits.
#[derive(Clone)]
pub struct LookupCache<T>(Option<Arc<HashedRecords<T>>>);

#[derive(Clone)]
struct HashedRecords<T> {
    records: Arc<FxHashMap<Id<T>, Arc<T>>>,
    change_count: usize,
    changed_bits: [u64; WORDS],
}

impl<T> Default for LookupCache<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// Returns the word and the mask that stand for `id` in the bit set.
fn bit_of<T>(id: Id<T>) -> (usize, u64) {
    let hash = FxBuildHasher.hash_one(id);
    ((hash >> 6) as usize % WORDS, 1 << (hash % 64))
}

impl<T: Clone> LookupCache<T> {
    /// A register with fewer records has no cache, because its tree is as quick.
    const MIN_RECORDS: usize = 16;

    pub fn of(tree: &OrdMap<Id<T>, Arc<T>>) -> Self {
        Self((tree.len() >= Self::MIN_RECORDS).then(|| {
            let mut records = FxHashMap::with_capacity_and_hasher(tree.len(), FxBuildHasher);
            records.extend(tree.iter().map(|(id, record)| (*id, record.clone())));
            Arc::new(HashedRecords { records: Arc::new(records), change_count: 0, changed_bits: [0; WORDS] })
        }))
    }

    /// Looks `id` up. Returns `None` if the cache is absent or stale for that id; look in the tree then.
    pub fn get(&self, id: Id<T>) -> Option<Option<&Arc<T>>> {
        let table = self.0.as_deref()?;
        let is_current = table.change_count == 0 || {
            let (word, mask) = bit_of(id);
            table.changed_bits[word] & mask == 0
        };
        is_current.then(|| table.records.get(&id))
    }

    /// Marks `id` as changed. The table is rebuilt once there have been half as many changes as there are records.
    pub fn note_change(&mut self, id: Id<T>, tree: &OrdMap<Id<T>, Arc<T>>) {
        match self.0.as_mut().filter(|table| table.change_count < tree.len() / 2).map(Arc::make_mut) {
            Some(table) => {
                let (word, mask) = bit_of(id);
                table.changed_bits[word] |= mask;
                table.change_count += 1;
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
                register.remove(id);
            } else {
                register.put(Person::new(id, step.to_string()));
            }
            if step % 70 == 0 {
                snapshots.push(register.clone());
            }
        }
        for (snapshot, id) in snapshots.iter().flat_map(|snapshot| ids.iter().map(move |id| (snapshot, *id)))
        {
            assert_eq!(snapshot.get(id), snapshot.iter().find(|person| person.id == id));
        }
    }
}
