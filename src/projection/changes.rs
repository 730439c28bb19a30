//! What differs between the states before and after a drop.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::State;
use crate::model::{ElementId, Move, PlacementDiff, SpaceId, Subject};

/// If more moves than this differ, starting afresh is as quick.
const MOST_MOVES: usize = 2_000;

/// All that may differ between two states.
pub struct Changes {
    /// The items that may stand somewhere else.
    pub items: FxHashSet<ElementId>,
    /// The rooms whose people, workstations, items or holders may differ.
    pub rooms: FxHashSet<SpaceId>,
}

impl State<'_> {
    /// Returns whether each move that both projections have has happened in both states, or in neither.
    fn is_as_far_on_as(self, earlier: State<'_>) -> bool {
        let (now, before) = (self.projection, earlier.projection);
        let agrees = |(number, step): (usize, &Arc<super::steps::Step>)| {
            let same_day = before.steps.iter().position(|other| other.date == step.date);
            same_day.is_none_or(|other| (other < earlier.steps) == (number < self.steps))
        };
        before.moves.tasks.keeps_its_days_in(&now.moves.tasks) && now.steps.iter().enumerate().all(agrees)
    }

    /// Returns the spaces that another department holds than in `earlier`.
    fn handed_over_since(self, earlier: State<'_>) -> Vec<SpaceId> {
        let handed = [self, earlier].into_iter().flat_map(|state| state.projection.moves.handovers.keys());
        let differs = |space: &SpaceId| {
            let at_present = self.project().get(*space).and_then(|space| space.department);
            self.holder(*space, at_present) != earlier.holder(*space, at_present)
        };
        handed.copied().filter(differs).collect()
    }

    /// Returns what may differ from `earlier`, or `None` if that is more than where people and plain items are.
    pub fn changes_since(self, earlier: State<'_>) -> Option<Changes> {
        let (now, before) = (self.projection, earlier.projection);
        if !self.is_as_far_on_as(earlier) || now.project.settings != before.project.settings {
            return None;
        }
        let diff = PlacementDiff::between(&before.project, &now.project)?;
        let moves: Vec<_> =
            before.project.moves.differences(&now.project.moves).take(MOST_MOVES + 1).collect();
        if moves.len() > MOST_MOVES {
            return None;
        }
        let moved = moves.into_iter().flatten().flatten().map(Move::subject);
        let subjects: FxHashSet<_> = moved.chain(diff.subjects.iter().map(|(subject, _)| *subject)).collect();
        let mut items: FxHashSet<_> = subjects.iter().filter_map(|subject| subject.item()).collect();
        // Whatever is ever at a workstation follows its desk.
        let seats = items.iter().filter_map(|desk| self.seat_of_desk(*desk));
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
        items.extend(at_seats.copied().filter_map(Subject::item));
        let is_plain =
            |id: &ElementId| now.project.get(*id).is_some_and(|item| item.is_item() && item.wall.is_none());
        if !items.iter().all(is_plain) {
            return None;
        }
        let mut spaces: FxHashSet<_> =
            diff.spaces().chain(seats).chain(self.handed_over_since(earlier)).collect();
        for state in [earlier, self] {
            spaces.extend(subjects.iter().filter_map(|subject| state.space_of(*subject)));
        }
        let rooms =
            spaces.into_iter().flat_map(|space| [earlier.room_of(space), self.room_of(space)]).collect();
        Some(Changes { items, rooms })
    }
}
