//! The difference between two versions of the present, where it is no more than a drop makes.

use super::{Element, Person, Project, Record, Register, Space, SpaceId, Subject};

/// With more changed records than this, whatever is derived from the present is made afresh.
const MOST_CHANGES: usize = 1_000;

/// People and things that are somewhere else, while everything else about the present is the same.
#[derive(Default)]
pub struct PlacementDiff {
    /// Each subject comes with its old space and its new one, which are the same for a nudge.
    pub subjects: Vec<(Subject, [SpaceId; 2])>,
    /// The workstations that have followed their desks.
    seats: Vec<SpaceId>,
    /// The workstations that have another number or parent, each with its old parent and its new one.
    pub rehomed: Vec<(SpaceId, [SpaceId; 2])>,
}

/// Returns each changed record as it was and is, or `None` if there are many or a record has come or gone.
fn changes<'a, T: Record>(old: &'a Register<T>, new: &'a Register<T>) -> Option<Vec<(&'a T, &'a T)>> {
    let pairs = old.differences(new).take(MOST_CHANGES + 1).map(|[old, new]| old.zip(new));
    let has_same_duplicates = old.duplicates().count() == new.duplicates().count();
    pairs.collect::<Option<Vec<_>>>().filter(|pairs| pairs.len() <= MOST_CHANGES && has_same_duplicates)
}

impl PlacementDiff {
    /// Returns `None` if the present differs in any other way.
    pub fn between(old: &Project, new: &Project) -> Option<Self> {
        if !old.has_same_buildings(new) {
            return None;
        }
        let ends = |from: Option<SpaceId>, to: Option<SpaceId>| {
            Some([from?, to?])
                .filter(|ends| ends.iter().all(|end| new.get(*end).is_some_and(|it| !it.is_retired)))
        };
        let mut found = Self::default();
        for (was, is) in changes(&old.spaces, &new.spaces)? {
            let shifted = Space { seat: is.seat, outline: is.outline.clone(), ..was.clone() };
            found.seats.push((is.parent.is_some() && !is.is_retired).then_some(is.id)?);
            if shifted != *is {
                let is_rehomed = is.is_workstation()
                    && *is == Space { parent: is.parent, number: is.number.clone(), ..shifted };
                found.rehomed.push((is.id, ends(was.parent, is.parent).filter(|_| is_rehomed)?));
            }
        }
        for (was, is) in changes(&old.people, &new.people)? {
            let moved = Person { space: is.space, ..was.clone() };
            found.subjects.push((is.id.into(), ends(was.space, is.space).filter(|_| moved == *is)?));
        }
        for (was, is) in changes(&old.elements, &new.elements)? {
            let moved = Element { space: is.space, pose: is.pose, origin: is.origin, ..was.clone() };
            found.subjects.push((is.id.into(), ends(was.space, is.space).filter(|_| moved == *is)?));
        }
        Some(found)
    }

    pub fn is_empty(&self) -> bool {
        self.subjects.is_empty() && self.seats.is_empty()
    }

    /// Returns the spaces in which anything differs.
    pub fn spaces(&self) -> impl Iterator<Item = SpaceId> {
        let parents = self.rehomed.iter().flat_map(|(_, parents)| *parents);
        self.subjects.iter().flat_map(|(_, ends)| *ends).chain(self.seats.iter().copied()).chain(parents)
    }
}
