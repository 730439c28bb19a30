//! Finding a record by the number or name that sheets know it by.

use rustc_hash::FxHashMap;

use super::{ImportRow, Importer, numeric_key};
use crate::model::{self, Id, Object, Project};
use crate::text::identity_key;

pub struct Directory<T> {
    ids: FxHashMap<String, Id<T>>,
    /// As a spreadsheet would have shortened them; None where two would then be the same.
    shortened: FxHashMap<String, Option<Id<T>>>,
    name: fn(&T) -> &str,
}

impl<T: model::Record> Directory<T> {
    pub fn of(project: &Project, name: fn(&T) -> &str) -> Self {
        let mut names = Self { ids: FxHashMap::default(), shortened: FxHashMap::default(), name };
        for record in T::register(project).iter() {
            names.add(record);
            if let Some(short) = numeric_key(name(record)) {
                names.shortened.entry(short).and_modify(|id| *id = None).or_insert(Some(record.id()));
            }
        }
        names
    }

    pub fn add(&mut self, record: &T) {
        self.ids.insert(identity_key((self.name)(record)), record.id());
    }

    pub fn exactly(&self, text: &str) -> Option<Id<T>> {
        self.ids.get(&identity_key(text)).copied()
    }

    pub fn existing(&self, text: &str, noun: &str) -> Result<Id<T>, String> {
        let found = self.exactly(text).or_else(|| *self.shortened.get(text)?);
        found.ok_or_else(|| format!("There is no {noun} “{text}”. Import or add it first."))
    }

    /// The record that a row is about, by its global_id or by `name`, or else a new one.
    pub fn claim(
        &self,
        importer: &mut Importer<'_>,
        record: &ImportRow,
        name: Option<&str>,
        new: impl FnOnce(Id<T>, String) -> T,
    ) -> Result<T, String> {
        let project = importer.project();
        let is_still_so = |id: &Id<T>| {
            project
                .get(*id)
                .is_some_and(|other| Some(identity_key((self.name)(other))) == name.map(identity_key))
        };
        let named = name.and_then(|name| self.exactly(name)).filter(is_still_so);
        let id = importer.by_global_id(record)?.or(named);
        if let Some(other) = named.filter(|named| Some(*named) != id) {
            return Err(format!("Another {} is called that.", Object::from(other).nouns().0));
        }
        let found = match id.and_then(|id| project.get(id)) {
            Some(old) => old.clone(),
            None => new(importer.new_id(record)?, name.ok_or("It has no name or number.")?.to_owned()),
        };
        importer.claim(found.id(), record)?;
        Ok(found)
    }
}

/// The rows in an order in which each comes after the one that it names under `parent`.
pub fn parents_first<'a>(records: &'a [ImportRow], own: &str, parent: &str) -> Vec<&'a ImportRow> {
    const DEEPEST: usize = 64;
    let parents: FxHashMap<_, _> = records
        .iter()
        .filter_map(|record| Some((identity_key(record.filled(own)?), identity_key(record.filled(parent)?))))
        .collect();
    let mut ordered: Vec<_> = records.into_iter().collect();
    ordered.sort_by_cached_key(|record| {
        std::iter::successors(record.filled(parent).map(identity_key), |name| parents.get(name).cloned())
            .take(DEEPEST)
            .count()
    });
    ordered
}
