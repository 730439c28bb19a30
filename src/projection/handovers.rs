//! Which department holds a space as the moves of teams happen.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::State;
use super::steps::Step;
use crate::model::{DepartmentId, Project, SpaceId};

/// A space that a department takes or gives up in a step.
#[derive(Clone, Copy)]
pub struct Handover {
    step: usize,
    department: DepartmentId,
    is_taken: bool,
}

/// Returns the handovers of each space, in the order of their steps.
pub(super) fn of(project: &Project, steps: &[Arc<Step>]) -> FxHashMap<SpaceId, Vec<Handover>> {
    let mut handovers: FxHashMap<SpaceId, Vec<Handover>> = FxHashMap::default();
    // The checks of the present have no steps, and must not be seen to depend on the schedules.
    if steps.is_empty() || !project.has_team_moves() {
        return handovers;
    }
    let mut last_steps = FxHashMap::default();
    for (number, step) in steps.iter().enumerate() {
        let teams =
            step.moves.iter().filter_map(|move_| Some((move_.team?, project.get(move_.task)?.schedule)));
        last_steps.extend(teams.map(|team| (team, number)));
    }
    for schedule in project.schedules.iter() {
        for team in &schedule.team_moves {
            let Some(step) = last_steps.get(&(team.department, schedule.id)).copied() else { continue };
            for (index, space) in team.spaces().enumerate() {
                let is_taken = index >= team.gives_up.len();
                handovers.entry(space).or_default().push(Handover {
                    step,
                    department: team.department,
                    is_taken,
                });
            }
        }
    }
    for list in handovers.values_mut() {
        list.sort_by_key(|handover| handover.step);
    }
    handovers
}

impl State<'_> {
    /// Returns the department that a space itself names in this state, given the one that it names at present.
    pub(super) fn holder(self, space: SpaceId, at_present: Option<DepartmentId>) -> Option<DepartmentId> {
        let all = &self.projection.moves.handovers;
        if self.steps == 0 || all.is_empty() {
            return at_present;
        }
        let done = all.get(&space).into_iter().flatten().take_while(|handover| handover.step < self.steps);
        done.fold(at_present, |holder, handover| match handover.is_taken {
            true => Some(handover.department),
            false => holder.filter(|holder| *holder != handover.department),
        })
    }

    /// Returns the spaces that themselves name `department` in this state.
    pub fn spaces_held_by(self, department: DepartmentId) -> FxHashSet<SpaceId> {
        let handovers = self.projection.moves.handovers.iter();
        let taken = handovers.filter(|(_, list)| list.iter().any(|it| it.department == department));
        let candidates =
            self.projection.index.held.of(department).iter().chain(taken.map(|(space, _)| space));
        let is_held =
            |space: &SpaceId| self.space(*space).is_some_and(|it| it.department == Some(department));
        candidates.copied().filter(is_held).collect()
    }

    /// Returns the departments that take a space, or its room, in a later step. At present there are none.
    pub(super) fn takers_to_come(self, space: SpaceId) -> Vec<DepartmentId> {
        let all = &self.projection.moves.handovers;
        if self.steps == 0 || all.is_empty() {
            return Vec::new();
        }
        let handovers =
            [space, self.room_of(space)].into_iter().filter_map(|space| all.get(&space)).flatten();
        handovers.filter(|it| it.is_taken && it.step >= self.steps).map(|it| it.department).collect()
    }
}
