//! Deleting, with every reference mended in the same step.

use std::collections::{BTreeMap, BTreeSet};

use super::Edit;
use crate::model::{Element, Object, OnDelete, Project, Record, RegisterVisitor, SpaceId};
use crate::text::{counted, listed};

/// What a deletion did besides removing what was named.
#[derive(Debug, Default)]
pub struct Consequences {
    removed: BTreeSet<Object>,
    /// The records that lost a link.
    mended: BTreeSet<Object>,
}

impl Consequences {
    /// Describes the consequences. Returns no sentence if no other record was touched.
    pub fn sentences(&self) -> Vec<String> {
        let tally = |objects: &mut dyn Iterator<Item = &Object>| {
            let mut counts = BTreeMap::new();
            for object in objects.filter(|object| !matches!(object, Object::Deletion(_))) {
                *counts.entry(object.nouns()).or_default() += 1;
            }
            Some(listed(counts.into_iter().map(|((one, many), count)| counted(count, one, many))))
                .filter(|text| !text.is_empty())
        };
        let removed = tally(&mut self.removed.iter()).map(|what| format!("This also deletes {what}."));
        let mended = tally(&mut self.mended.difference(&self.removed));
        removed
            .into_iter()
            .chain(mended.map(|what| format!("{what} will stay, without the link to it.")))
            .collect()
    }
}

/// Takes the links to what is gone out of one register after another.
struct LinkCleaner<'a> {
    project: &'a mut Project,
    is_gone: &'a dyn Fn(&Project, Object) -> bool,
    consequences: &'a mut Consequences,
}

impl RegisterVisitor for LinkCleaner<'_> {
    fn visit<T: Record>(&mut self) {
        let before = self.project.clone();
        let gone = |object| (self.is_gone)(&before, object);
        for record in T::register(&before).iter().filter(|record| record.links().any(gone)) {
            let mut record = record.clone();
            let object = T::object(record.id());
            if record.unlink(&gone) == OnDelete::Delete {
                self.project.remove(object);
                self.consequences.removed.insert(object);
            } else {
                T::register_mut(self.project).put(record);
                self.consequences.mended.insert(object);
            }
        }
    }
}

impl Edit {
    /// Deletes `objects` and whatever makes no sense without them, and drops every other link to them.
    /// What came from a file is remembered, so that a revision of that file does not bring it back.
    pub fn delete(&mut self, objects: &[Object]) -> Consequences {
        let before = self.project.clone();
        let consequences = self.remove_with_links(objects);
        self.remember_deleted(&before, objects.iter().chain(&consequences.removed).copied());
        consequences
    }

    /// Does what [`Self::delete`] does, for what is not the planner's wish, and so is not remembered.
    pub(in crate::edit) fn remove_with_links(&mut self, objects: &[Object]) -> Consequences {
        let before = self.project.clone();
        let named: BTreeSet<Object> = objects.iter().copied().collect();
        let mut consequences = Consequences::default();
        let is_doomed =
            |space: SpaceId| before.ancestry(space).into_iter().any(|id| named.contains(&id.into()));

        if objects.iter().any(|object| matches!(object, Object::Space(_))) {
            // Workstations go with their room, and what stood at one stays where it stands.
            consequences.removed.extend(
                before.spaces.iter().filter(|space| is_doomed(space.id)).map(|space| Object::from(space.id)),
            );
            for element in before.elements.iter() {
                let Some(space) = element.space.filter(|space| is_doomed(*space)) else { continue };
                let around = before.ancestry(space).into_iter().find(|space| !is_doomed(*space));
                let storey = before.get(space).map(|space| space.storey).filter(|_| around.is_none());
                self.put(Element { space: around, storey, ..element.clone() });
                consequences.mended.insert(element.id.into());
            }
        }
        if objects
            .iter()
            .any(|it| matches!(it, Object::Person(_) | Object::Department(_) | Object::Contact(_)))
        {
            self.keep_names(&|object| named.contains(&object));
        }
        for object in named.iter().chain(&consequences.removed) {
            self.project.remove(*object);
        }
        self.mend(&mut consequences, &|now, object| !now.has(object) && before.has(object));
        consequences.removed.retain(|object| !named.contains(object));
        self.drop_unplanned(&before, before.moves.iter());
        self.drop_emptied_tasks(before.moves.iter().map(|move_| move_.task));
        consequences
    }

    /// Lets go of `missing`, which records point at although it does not exist.
    pub(super) fn forget(&mut self, missing: Object) {
        let before = self.project.clone();
        self.mend(&mut Consequences::default(), &|now, object| {
            object == missing || (!now.has(object) && before.has(object))
        });
    }

    /// Drops the links to what is gone, over and over until that deletes no more records.
    fn mend(&mut self, consequences: &mut Consequences, is_gone: &dyn Fn(&Project, Object) -> bool) {
        loop {
            let removed = consequences.removed.len();
            Project::each_register(&mut LinkCleaner { project: &mut self.project, is_gone, consequences });
            if consequences.removed.len() == removed {
                return;
            }
        }
    }
}
