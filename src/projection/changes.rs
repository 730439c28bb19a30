//! What differs between the states before and after a small edit.

use rustc_hash::FxHashSet;

use super::State;
use crate::model::{ElementId, Move, PlacementDiff, Subject};

/// If more items than this have moved, starting afresh is as quick.
const MOST_MOVED: usize = 32;

impl State<'_> {
    /// Returns the items that may stand somewhere else than in `earlier`. Returns `None` if any other element may
    /// differ too.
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
        let mut moved: FxHashSet<_> = subjects.filter_map(Subject::item).collect();
        // Whatever is ever at a workstation follows its desk.
        let seats = moved.iter().filter_map(|desk| self.seat_of_desk(*desk));
        let seats: Vec<_> = seats.chain(diff.rehomed.iter().map(|(seat, _)| *seat)).collect();
        if seats
            .iter()
            .any(|seat| now.index.planned_seats.contains(seat) || !now.index.parts.of(*seat).is_empty())
        {
            return None;
        }
        let at_seats = seats
            .iter()
            .flat_map(|seat| now.index.subjects_at.of(*seat).iter().chain(now.moves.arrivals.of(*seat)));
        moved.extend(at_seats.filter_map(|subject| subject.item()));
        let is_plain =
            |id: &ElementId| now.project.get(*id).is_some_and(|item| item.is_item() && item.wall.is_none());
        (moved.len() <= MOST_MOVED && moved.iter().all(is_plain)).then_some(moved)
    }
}
