//! What differs between the states before and after a small edit.

use rustc_hash::FxHashSet;

use super::State;
use crate::model::{ElementId, Move, PlacementDiff, Subject};

/// If more items than this have moved, starting afresh is as quick.
const MOST_MOVED: usize = 32;

impl State<'_> {
    /// Returns the items that may stand somewhere else than in `earlier`. Returns `None` if any other element or a
    /// workstation may differ too.
    pub fn items_moved_since(self, earlier: State<'_>) -> Option<FxHashSet<ElementId>> {
        let now = self.projection;
        let before = earlier.projection;
        let has_same_days = self.steps == earlier.steps
            && now.moves.dates == before.moves.dates
            && now.steps.iter().map(|step| step.date).eq(before.steps.iter().map(|step| step.date));
        if !has_same_days {
            return None;
        }
        let diff = PlacementDiff::between(&before.project, &now.project)?;
        let moves = before.project.moves.differences(&now.project.moves).flatten().flatten();
        let subjects = moves.map(Move::subject).chain(diff.subjects.iter().map(|(subject, _)| *subject));
        let moved: FxHashSet<_> = subjects.filter_map(Subject::item).collect();
        let is_plain = |id: &ElementId| {
            now.project.get(*id).is_some_and(|item| item.is_item() && item.wall.is_none())
                && self.seat_of_desk(*id).is_none()
        };
        (moved.len() <= MOST_MOVED && moved.iter().all(is_plain)).then_some(moved)
    }
}
