//! What is selected. The plan, the lists and the inspector share one selection.

use crate::model::{Id, Move, Object, Project, Record, Subject};
use rustc_hash::FxHashSet;

/// Objects in the order in which they were chosen.
#[derive(Clone, Default)]
pub struct Selection {
    objects: Vec<Object>,
    set: FxHashSet<Object>,
    /// Rises with every change, so that a list can tell when to scroll.
    pub version: u64,
}

impl Selection {
    pub fn set(&mut self, objects: impl IntoIterator<Item = Object>) {
        let mut set = FxHashSet::default();
        self.objects = objects.into_iter().filter(|object| set.insert(*object)).collect();
        self.set = set;
        self.version += 1;
    }

    pub fn toggle(&mut self, object: Object) {
        let added = (!self.has(object)).then_some(object);
        self.set(self.objects.clone().into_iter().filter(|other| *other != object).chain(added));
    }

    pub fn has(&self, object: impl Into<Object>) -> bool {
        // The plan asks this of everything in every frame, and mostly little is selected.
        if self.objects.len() <= 4 {
            self.objects.contains(&object.into())
        } else {
            self.set.contains(&object.into())
        }
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub fn ids<T: Record>(&self) -> Vec<Id<T>> {
        self.objects.iter().filter_map(|object| object.id()).collect()
    }

    /// Returns the selected people and items. A selected move stands for whoever it moves.
    pub fn subjects(&self, project: &Project) -> Vec<Subject> {
        let mut seen = FxHashSet::default();
        let subject = |object: &Object| {
            Subject::of(*object).or_else(|| Some(project.get::<Move>(object.id()?)?.subject()))
        };
        self.objects.iter().filter_map(subject).filter(|subject| seen.insert(*subject)).collect()
    }
}
