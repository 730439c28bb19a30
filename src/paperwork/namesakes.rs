//! What tells apart people who have the same name.

use rustc_hash::FxHashMap;

use crate::model::{PersonId, Project};
use crate::text::{alnum_key, dotted};

pub struct Namesakes<'a> {
    project: &'a Project,
    /// How many people have each name, whatever its case and accents.
    counts: FxHashMap<String, usize>,
}

impl<'a> Namesakes<'a> {
    pub fn of(project: &'a Project) -> Self {
        let mut counts = FxHashMap::default();
        for person in project.people.iter() {
            *counts.entry(alnum_key(&person.name)).or_default() += 1;
        }
        Self { project, counts }
    }

    /// Returns the department and the id of someone whose name is not enough.
    pub fn details(&self, person: PersonId) -> Option<String> {
        let person = self.project.get(person)?;
        self.counts.get(&alnum_key(&person.name)).filter(|count| **count > 1)?;
        let department = person.department.map(|id| self.project.name_of(id)).unwrap_or_default();
        Some(dotted([department.as_str(), &person.staff_id])).filter(|details| !details.is_empty())
    }
}
