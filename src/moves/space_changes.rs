//! The spaces that a schedule newly occupies, empties or reoccupies, found by comparing before with after.

use std::collections::BTreeSet;

use crate::model::{PersonId, SpaceId};
use crate::projection::Projection;
use crate::text::natural_key;

/// How a schedule changes the occupants of a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceChange {
    NewlyOccupied,
    NewlyEmptied,
    Reoccupied,
}

impl SpaceChange {
    pub fn word(self) -> &'static str {
        match self {
            Self::NewlyOccupied => "newly-occupied",
            Self::NewlyEmptied => "newly-emptied",
            Self::Reoccupied => "reoccupied",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::NewlyOccupied => "Newly occupied",
            Self::NewlyEmptied => "Newly emptied",
            Self::Reoccupied => "Reoccupied",
        }
    }
}

/// A space whose occupants change, with who leaves and who arrives.
pub struct ChangedSpace {
    pub space: SpaceId,
    pub change: SpaceChange,
    pub leaving: Vec<PersonId>,
    pub arriving: Vec<PersonId>,
}

/// Returns the desks and rooms whose occupants the viewed schedule changes, sorted by code.
pub fn space_changes(projection: &Projection) -> Vec<ChangedSpace> {
    let steps: BTreeSet<usize> = projection.own_moves().map(|(step, _)| step).collect();
    let (Some(first), Some(last)) = (steps.first(), steps.last()) else { return Vec::new() };
    let before = projection.before_step(*first);
    let after = projection.after_step(*last);

    let mut touched = BTreeSet::new();
    for (_, move_) in projection.own_moves() {
        for space in [before.space_of(move_.subject()), move_.from, move_.to.space()].into_iter().flatten() {
            touched.extend(projection.project.ancestry(space));
            touched.extend([before.room_of(space), after.room_of(space)]);
        }
    }
    let compare = |space: SpaceId| {
        let had = before.people_in(space);
        let has = after.people_in(space);
        let leaving: Vec<PersonId> = had.iter().filter(|person| !has.contains(person)).copied().collect();
        let arriving: Vec<PersonId> = has.iter().filter(|person| !had.contains(person)).copied().collect();
        let change = match (leaving.is_empty(), arriving.is_empty()) {
            (_, false) if had.is_empty() => SpaceChange::NewlyOccupied,
            (false, _) if has.is_empty() => SpaceChange::NewlyEmptied,
            (false, false) => SpaceChange::Reoccupied,
            _ => return None,
        };
        Some(ChangedSpace { space, change, leaving, arriving })
    };
    let mut changes: Vec<ChangedSpace> = touched.into_iter().filter_map(compare).collect();
    changes.sort_by_cached_key(|changed| natural_key(&after.code(changed.space)));
    changes
}
