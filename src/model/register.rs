//! The container for all records of one kind.

use std::sync::Arc;

use imbl::OrdMap;
use imbl::ordmap::DiffItem;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::lookup_cache::LookupCache;
use super::read_log::ReadFlag;
use super::{Id, Links, Object, Project};

/// Something with an id of its own, kept in one of the project's registers.
pub trait Record:
    Clone + PartialEq + Links + Serialize + serde::de::DeserializeOwned + Send + Sync + 'static
{
    /// The name of its register in the project file.
    const REGISTER: &'static str;

    fn id(&self) -> Id<Self>;
    fn set_id(&mut self, id: Id<Self>);
    fn object(id: Id<Self>) -> Object;
    fn register(project: &Project) -> &Register<Self>;
    fn register_mut(project: &mut Project) -> &mut Register<Self>;
}

/// Records by id. Clones share their structure, which is what makes undo cheap.
#[derive(Clone)]
pub struct Register<T> {
    records: OrdMap<Id<T>, Arc<T>>,
    lookup: LookupCache<T>,
    /// Records of a hand-edited file whose id was already taken. They are saved again, not lost.
    duplicates: Vec<Arc<T>>,
    /// This is set only in the copy of a project that a [`super::ReadLog`] is attached to.
    pub(super) read_flag: Option<ReadFlag>,
}

impl<T> Default for Register<T> {
    fn default() -> Self {
        Self {
            records: OrdMap::new(),
            lookup: LookupCache::default(),
            duplicates: Vec::new(),
            read_flag: None,
        }
    }
}

impl<T: Record> PartialEq for Register<T> {
    fn eq(&self, other: &Self) -> bool {
        self.read().is_same(other.read())
            || (self.records == other.records && self.duplicates == other.duplicates)
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Register<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.records.values().chain(&self.duplicates)).finish()
    }
}

impl<T: Record> Register<T> {
    /// Makes a register of the records of a file. Of those with one id, the first counts.
    pub fn of(records: Vec<Arc<T>>) -> Self {
        let mut register = Self::default();
        for record in records {
            if let Some(first) = register.records.insert(record.id(), record)
                && let Some(later) = register.records.insert(first.id(), first)
            {
                register.duplicates.push(later);
            }
        }
        register.lookup = LookupCache::of(&register.records);
        register
    }

    /// Every method that reads goes through this, so that no read escapes the log.
    fn read(&self) -> &Self {
        if let Some(flag) = &self.read_flag {
            flag.raise();
        }
        self
    }

    pub fn get(&self, id: Id<T>) -> Option<&T> {
        self.get_shared(id).map(Arc::as_ref)
    }

    pub fn get_shared(&self, id: Id<T>) -> Option<&Arc<T>> {
        self.read().lookup.get(id).unwrap_or_else(|| self.records.get(&id))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.read().records.values().map(Arc::as_ref)
    }

    /// This is quicker than asking each record for its id.
    pub fn ids(&self) -> impl Iterator<Item = Id<T>> {
        self.read().records.keys().copied()
    }

    pub fn shared(&self) -> impl Iterator<Item = &Arc<T>> {
        self.read().records.values()
    }

    pub fn len(&self) -> usize {
        self.read().records.len()
    }

    pub fn is_empty(&self) -> bool {
        self.read().records.is_empty() && self.duplicates.is_empty()
    }

    /// Adds or replaces a record, and returns whether that changed anything.
    pub fn put(&mut self, record: T) -> bool {
        let differs = self.get(record.id()) != Some(&record);
        if differs {
            let id = record.id();
            self.records.insert(id, Arc::new(record));
            self.lookup.note_change(id, &self.records);
        }
        differs
    }

    pub fn remove(&mut self, id: Id<T>) {
        if self.records.remove(&id).is_some() {
            self.lookup.note_change(id, &self.records);
        }
    }

    /// Returns each record that differs, as `self` and as `other` have it. What the two share is not looked at.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = [Option<&'a T>; 2]> {
        self.read().records.diff(&other.read().records).map(|difference| match difference {
            DiffItem::Remove(_, own) => [Some(&**own), None],
            DiffItem::Add(_, theirs) => [None, Some(&**theirs)],
            DiffItem::Update { old: (_, own), new: (_, theirs) } => [Some(&**own), Some(&**theirs)],
        })
    }

    pub fn duplicates(&self) -> impl Iterator<Item = &T> {
        self.read().duplicates.iter().map(Arc::as_ref)
    }

    pub fn take_duplicates(&mut self) -> Vec<T> {
        self.duplicates.drain(..).map(Arc::unwrap_or_clone).collect()
    }

    /// Returns true only if neither has been written to since one was cloned from the other.
    pub fn is_same(&self, other: &Self) -> bool {
        let untouched = self.records.ptr_eq(&other.records) || self.records.len() + other.records.len() == 0;
        untouched && self.duplicates.len() == other.duplicates.len()
    }
}

impl<T: Record> Serialize for Register<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().chain(self.duplicates()))
    }
}

impl<'de, T: Record> Deserialize<'de> for Register<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::of)
    }
}
