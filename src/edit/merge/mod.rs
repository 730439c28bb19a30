//! Merging two versions of a project that grew from a common one, by record and by field.
//!
//! First the two sides are made to agree on what exists: records that both have made under one name become one, numbers
//! that both have given out are told apart, and a deletion that the other side has built on is settled. What is left can
//! be merged field by field.

mod changes;
mod deletions;
mod fields;
mod numbers;
#[cfg(test)]
mod tests;
mod twins;
mod wording;

use std::collections::BTreeMap;

use self::changes::Changes;
pub use self::wording::differences;
use super::Edit;
use crate::model::{Object, Project};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Ours,
    Theirs,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Ours, Self::Theirs];

    fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// What a conflict is about: a record, or else the settings, and a field of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Matter(Option<Object>, String);

/// The side that is to have its way in each matter.
pub type Choices = BTreeMap<Matter, Side>;

#[derive(Clone, Debug)]
pub struct Conflict {
    pub matter: Matter,
    /// Such as "Person Ann: department".
    pub about: String,
    /// What each side has made of it, ours first.
    pub sides: [String; 2],
}

pub struct Merged {
    /// Only to be kept once every conflict has a choice.
    pub project: Project,
    /// Every conflict, whether it has a choice or not.
    pub conflicts: Vec<Conflict>,
    /// What the merge had to do of its own accord, such as renumbering a move.
    pub notes: Vec<String>,
}

struct Merger<'a> {
    base: &'a Project,
    sides: [Project; 2],
    choices: &'a Choices,
    conflicts: Vec<Conflict>,
    notes: Vec<String>,
}

impl Merger<'_> {
    fn side(&self, side: Side) -> &Project {
        &self.sides[side as usize]
    }

    /// Notes a conflict, and returns the side that was chosen for it, if any.
    fn ask(&mut self, conflict: Conflict) -> Option<Side> {
        let choice = self.choices.get(&conflict.matter).copied();
        self.conflicts.push(conflict);
        choice
    }
}

/// Merges what `ours` and `theirs` have each made of `base`. With an empty `base` nothing counts as deleted.
pub fn merge(base: &Project, ours: &Project, theirs: &Project, choices: &Choices) -> Merged {
    let sides = [ours.clone(), theirs.clone()];
    let mut merger = Merger { base, sides, choices, conflicts: Vec::new(), notes: Vec::new() };
    merger.unite_twins();
    merger.settle_deletions();
    merger.tell_numbers_apart();
    let mut edit = Edit::new(merger.merge_fields());

    // A field that was chosen whole may still name something that the other side has deleted.
    let removed = Changes::between(base, &edit.project).removed;
    for (_, missing) in changes::links_to(&edit.project, &removed) {
        edit.forget(missing);
    }
    if merger.sides.iter().all(|side| side.moves != base.moves) {
        let remark = edit.mend_waves(merger.side(Side::Theirs));
        merger.notes.extend(remark);
    }
    Merged { project: edit.project, conflicts: merger.conflicts, notes: merger.notes }
}

/// Returns in how many records two versions differ. Of several earlier versions, the one that a file grew from is
/// nearest to it.
pub fn distance(a: &Project, b: &Project) -> usize {
    let changes = Changes::between(a, b);
    changes.added.len()
        + changes.removed.len()
        + changes.changed.len()
        + usize::from(a.settings != b.settings)
}
