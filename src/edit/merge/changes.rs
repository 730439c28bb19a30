//! Which records differ between two versions of a project.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde_json::Value;

use crate::model::{Object, Project, Record, RegisterVisitor};

/// The fields that Moveday works out by itself, so that a change of them is nobody's edit.
const DERIVED: [&str; 3] = ["leg", "no_order", "redatings"];

#[derive(Default)]
pub struct Changes {
    pub added: BTreeSet<Object>,
    pub removed: BTreeSet<Object>,
    pub changed: BTreeSet<Object>,
    /// Those of `changed` that somebody has edited, each with the fields that differ.
    pub edited: BTreeMap<Object, Vec<String>>,
    /// Each record that points at something that it did not point at before, with that.
    pub new_links: Vec<(Object, Object)>,
    /// Each record that was removed, with what it pointed at.
    pub removed_links: Vec<(Object, Object)>,
}

/// Returns the fields of a record as they are stored. Those at their default are left out.
pub fn fields_of(record: &impl Serialize) -> Value {
    serde_json::to_value(record).unwrap_or_default()
}

struct Comparer<'a> {
    old: &'a Project,
    new: &'a Project,
    changes: Changes,
}

impl RegisterVisitor for Comparer<'_> {
    fn visit<T: Record>(&mut self) {
        let changes = &mut self.changes;
        let differing = |old: &T, new: &T| {
            let [old, new] = [old, new].map(fields_of);
            let names: BTreeSet<&String> = [&old, &new]
                .into_iter()
                .filter_map(Value::as_object)
                .flat_map(|fields| fields.keys())
                .collect();
            names
                .into_iter()
                .filter(|name| old[name] != new[name] && !DERIVED.contains(&name.as_str()))
                .cloned()
                .collect::<Vec<_>>()
        };
        for [old, new] in T::register(self.old).differences(T::register(self.new)) {
            let Some(object) = old.or(new).map(|record| T::object(record.id())) else { continue };
            let had: BTreeSet<Object> = old.into_iter().flat_map(T::links).collect();
            changes.new_links.extend(
                new.into_iter()
                    .flat_map(T::links)
                    .filter(|link| !had.contains(link))
                    .map(|link| (object, link)),
            );
            match (old, new) {
                (Some(old), Some(new)) => {
                    changes.changed.insert(object);
                    changes
                        .edited
                        .extend(Some((object, differing(old, new))).filter(|(_, fields)| !fields.is_empty()));
                }
                (Some(_), None) => {
                    changes.removed.insert(object);
                    changes.removed_links.extend(had.into_iter().map(|link| (object, link)));
                }
                (None, _) => changes.added.extend([object]),
            }
        }
    }
}

impl Changes {
    pub fn between(old: &Project, new: &Project) -> Self {
        let mut comparer = Comparer { old, new, changes: Self::default() };
        Project::each_register(&mut comparer);
        comparer.changes
    }
}

struct LinkFinder<'a> {
    project: &'a Project,
    targets: &'a BTreeSet<Object>,
    found: Vec<(Object, Object)>,
}

impl RegisterVisitor for LinkFinder<'_> {
    fn visit<T: Record>(&mut self) {
        for record in T::register(self.project).iter() {
            self.found.extend(
                record
                    .links()
                    .filter(|link| self.targets.contains(link))
                    .map(|link| (T::object(record.id()), link)),
            );
        }
    }
}

/// Returns each record that points at one of `targets`, with that.
pub fn links_to(project: &Project, targets: &BTreeSet<Object>) -> Vec<(Object, Object)> {
    let mut finder = LinkFinder { project, targets, found: Vec::new() };
    if !targets.is_empty() {
        Project::each_register(&mut finder);
    }
    finder.found
}
