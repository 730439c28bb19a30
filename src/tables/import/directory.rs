//! Finding a record by the number or name that sheets know it by.

use rustc_hash::FxHashMap;

use super::{ImportRow, Importer, numeric_key};
use crate::edit::Editable;
use crate::model::{self, Id, Object, Project};
use crate::tables::Column;
use crate::text::identity_key;

/// The records of one kind, by the identity key of their name or number.
pub struct Directory<T> {
    ids: FxHashMap<String, Id<T>>,
    /// The same by their numbers as a spreadsheet would shorten them. The id is `None` where two would then be alike.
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

    fn add(&mut self, record: &T) {
        self.ids.insert(identity_key((self.name)(record)), record.id());
    }

    /// Saves a record, and enters it so that later rows can name it.
    pub fn save(&mut self, importer: &mut Importer<'_>, record: T) -> Result<Id<T>, String>
    where
        T: Editable,
    {
        let key = identity_key((self.name)(&record));
        let id = importer.save(record)?;
        self.ids.insert(key, id);
        Ok(id)
    }

    pub fn exactly(&self, text: &str) -> Option<Id<T>> {
        self.ids.get(&identity_key(text)).copied()
    }

    /// Finds a record by its name, even a shortened one. `noun` is what the refusal calls such a record.
    pub fn existing(&self, text: &str, noun: &str) -> Result<Id<T>, String> {
        let found = self.exactly(text).or_else(|| *self.shortened.get(text)?);
        found.ok_or_else(|| format!("There is no {noun} “{text}”. Import or add it first."))
    }

    /// Claims and returns the record that a row is about, found by its global_id or by `name`, or else made by `new`.
    pub fn claim(
        &self,
        importer: &mut Importer<'_>,
        row: &ImportRow,
        name: Option<&str>,
        new: impl FnOnce(Id<T>, String) -> T,
    ) -> Result<T, String> {
        let project = importer.project();
        let still_has_name = |id: &Id<T>| {
            project
                .get(*id)
                .is_some_and(|other| Some(identity_key((self.name)(other))) == name.map(identity_key))
        };
        let named = name.and_then(|name| self.exactly(name)).filter(still_has_name);
        let id = importer.by_global_id(row)?.or(named);
        if let Some(other) = named.filter(|named| Some(*named) != id) {
            return Err(format!("Another {} is called that.", Object::from(other).nouns().0));
        }
        let found = match id.and_then(|id| project.get(id)) {
            Some(old) => old.clone(),
            None => new(importer.new_id(row)?, name.ok_or("It has no name or number.")?.to_owned()),
        };
        importer.claim(found.id(), row)?;
        Ok(found)
    }
}

/// Returns the rows in an order in which each comes after the one that it names under `parent`.
pub fn parents_first(rows: &[ImportRow], own: Column, parent: Column) -> Vec<&ImportRow> {
    const DEEPEST: usize = 64;
    let parents: FxHashMap<_, _> = rows
        .iter()
        .filter_map(|row| Some((identity_key(row.filled(own)?), identity_key(row.filled(parent)?))))
        .collect();
    let mut ordered: Vec<_> = rows.iter().collect();
    ordered.sort_by_cached_key(|row| {
        std::iter::successors(row.filled(parent).map(identity_key), |name| parents.get(name).cloned())
            .take(DEEPEST)
            .count()
    });
    ordered
}
