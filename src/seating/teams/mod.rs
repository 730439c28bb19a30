//! Moving people as teams: to a storey or some rooms, in a swap, or in a restack of the whole building.

mod block;
mod desks;
mod drop;
mod figures;
mod pattern;
mod restack;
mod stacking;
#[cfg(test)]
mod tests;

pub use drop::{GroupDrop, GroupTarget, Way};
pub use figures::{StackBar, TeamFigures};
pub use restack::{Aims, restack};

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::model::{DepartmentId, Destination, SpaceId, Subject};
use crate::moves::Placement;
use crate::projection::State;

/// Where a group goes, and who is left.
#[derive(Clone, Debug, Default)]
pub struct TeamPlan {
    pub placements: Vec<Placement>,
    /// The departments that move as teams, and so take their spaces along. Other people move each on their own.
    pub teams: BTreeSet<DepartmentId>,
    /// The desks that teams will share, since no move names those.
    pub shared_desks: Vec<(DepartmentId, SpaceId)>,
    /// Those for whom no seat is free, or none that meets their needs.
    pub left_over: Vec<Subject>,
    /// Those who stay because they are pinned.
    pub pinned: Vec<Subject>,
}

impl TeamPlan {
    /// Names the teams that share desks in `state`, and of whose desks this plan gives some to others.
    pub fn encroached_on(&self, state: State<'_>) -> Vec<String> {
        let project = state.project();
        let holder = |placement: &Placement| {
            let team = project.get(state.department_of(placement.to.space()?)?)?;
            let own = project.get(placement.subject.person()?)?.department;
            (team.sharing_ratio.is_some() && own != Some(team.id)).then(|| team.name.clone())
        };
        crate::text::sorted_naturally(self.placements.iter().filter_map(holder).collect::<BTreeSet<_>>())
    }

    /// Keeps as teams only the departments of which all on a storey move, or are among the `group` that was picked up.
    pub fn keep_whole_teams(&mut self, state: State<'_>, group: &[Subject]) {
        let project = state.project();
        let moving = self.placements.iter().map(|placement| placement.subject);
        let involved: FxHashSet<Subject> = moving.clone().chain(group.iter().copied()).collect();
        let block_of =
            |sitter: Subject| Some((project.get(sitter.person()?)?.department?, state.storey_of(sitter)));
        let blocks: FxHashSet<_> = moving.filter_map(block_of).collect();
        let teams: FxHashSet<_> = blocks.iter().map(|(team, _)| Some(*team)).collect();
        let members = teams.into_iter().flat_map(|team| state.members(team));
        let members =
            members.filter(|id| !involved.contains(&(**id).into())).filter_map(|id| project.get(*id));
        let left_behind = members.filter(|person| !person.is_pinned).map(|person| Subject::from(person.id));
        let left_behind =
            left_behind.filter(|sitter| state.space_of(*sitter).is_some() || state.is_parked(*sitter));
        let split: FxHashSet<_> = left_behind.filter_map(block_of).collect();
        let whole = blocks.into_iter().filter(|block| !split.contains(block));
        self.teams =
            whole.map(|(team, _)| team).chain(self.shared_desks.iter().map(|(team, _)| *team)).collect();
    }

    pub fn parked(&self) -> usize {
        self.placements.iter().filter(|placement| placement.to == Destination::Parked).count()
    }
}
