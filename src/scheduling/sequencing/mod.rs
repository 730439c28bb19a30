//! Putting every move of a schedule in a dated wave, so that no day ends over capacity.
//!
//! `problem` turns the moves into groups that leave and take seats. `order` simulates the groups once, to find who
//! waits for whom. That also finds the rings: groups that wait for each other in a circle, and so must share a wave. A
//! ring that is too long for a wave is broken by sending one person to a swing seat first. `waves` packs the result
//! into days.
//!
//! `mending` fits a late change into waves that exist, and `runs` orders the moves of each day for the crew.

mod loads;
mod mending;
mod order;
mod parcels;
mod problem;
mod rings;
mod runs;
mod swing;
#[cfg(test)]
mod tests;
mod waiting;
mod waves;
mod windows;

pub use mending::{MendedWaves, mend};
use order::GroupBlock;
use problem::SequencingProblem;
pub use runs::{Job, Site, order_of_work};

use crate::model::{Leg, MoveId, Period, PersonId, Sequencing, SpaceId};
use crate::projection::Projection;
use crate::text::{counted, listed};

/// One leg of a move and of the moves that go along with it.
pub struct PlannedLeg {
    /// The moves, with the leader first.
    pub moves: Vec<MoveId>,
    /// The swing seat, if this is the first of two legs.
    pub to_swing_seat: Option<SpaceId>,
    /// The leg's wave and ring count from 1. Its sequence number is left to whoever stores it.
    pub leg: Leg,
}

/// The figures of a sequenced schedule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SequenceSummary {
    pub waves: usize,
    /// A lower bound: no plan with these swing moves has fewer waves.
    pub fewest_waves: usize,
    /// The number of moves. A person with their things counts as one, and a swing move as one more.
    pub moves: usize,
    pub days: Option<Period>,
    pub rings: usize,
    /// Who waits at which swing seat.
    pub swings: Vec<(PersonId, SpaceId)>,
}

impl SequenceSummary {
    /// Returns the line that the command line prints. Scripts read it, so its words stay as they are.
    pub fn sentence(&self) -> String {
        format!(
            "{} in {} (lower bound {}), with {} kept whole and {}.",
            counted(self.moves, "move", "moves"),
            counted(self.waves, "wave", "waves"),
            self.fewest_waves,
            counted(self.rings, "ring", "rings"),
            counted(self.swings.len(), "swing move", "swing moves"),
        )
    }
}

/// Puts the viewed schedule in waves, and returns the legs in the order in which they are done. `projection` must be of
/// the schedule without any open legs.
pub fn sequence(
    projection: &Projection,
    settings: &Sequencing,
) -> Result<(Vec<PlannedLeg>, SequenceSummary), String> {
    if settings.per_wave == 0 {
        return Err("A wave needs room for at least one move.".to_owned());
    }
    let mut problem = SequencingProblem::new(projection, settings)?;
    let blocks = order::blocks(&mut problem)?;
    windows::fix_task_ends(&mut problem, &blocks);
    let waves = waves::pack(&problem, &blocks)?;

    let days = waves.iter().map(|(day, _)| Period::on(*day)).reduce(Period::union);
    let mut summary = SequenceSummary { waves: waves.len(), days, ..SequenceSummary::default() };
    let mut legs = Vec::new();
    for (wave, (date, members)) in (1..).zip(waves) {
        for block in members.into_iter().map(|index| &blocks[index]) {
            let own = || block.groups.iter().filter(|(group, _)| problem.groups[*group].is_own);
            let is_ring = own().count() > 1;
            summary.rings += usize::from(is_ring);
            summary.moves += own().map(|(group, _)| problem.groups[*group].size).sum::<usize>();
            for (group, providers) in own() {
                let group = &problem.groups[*group];
                let mut waits_for: Vec<u32> =
                    providers.iter().map(|other| problem.groups[*other].leader.number).collect();
                waits_for.sort_unstable();
                waits_for.dedup();
                waits_for.retain(|number| *number != group.leader.number);
                summary.swings.extend(group.leader.subject().person().zip(group.to_swing_seat));
                legs.push(PlannedLeg {
                    moves: group.moves().map(|move_| move_.id).collect(),
                    to_swing_seat: group.to_swing_seat,
                    leg: Leg {
                        wave,
                        sequence: 0,
                        date,
                        ring: is_ring.then_some(summary.rings as u32),
                        waits_for,
                    },
                });
            }
        }
    }
    let crates = legs
        .iter()
        .flat_map(|leg| &leg.moves)
        .filter_map(|id| projection.project.get(*id)?.crates(&projection.project));
    let by_crates = settings.most_crates.map_or(0, |most| {
        crates.map(|own| own.min(most) as usize).sum::<usize>().div_ceil(most.max(1) as usize)
    });
    // No two blocks of over half a wave can share one.
    let large = blocks.iter().filter(|block| block.weight * 2 > problem.per_wave).count();
    summary.fewest_waves = by_crates.max(summary.moves.div_ceil(settings.per_wave as usize)).max(large);
    Ok((legs, summary))
}

impl SequencingProblem<'_> {
    /// Names the groups by their leaders: "move 3 (Ann) and move 4 (Bob)".
    fn name_groups(&self, groups: impl IntoIterator<Item = usize>) -> String {
        let name = |group: usize| {
            let leader = self.groups[group].leader;
            format!("move {} ({})", leader.number, self.projection.project.name_of(leader.subject()))
        };
        listed(groups.into_iter().map(name))
    }

    fn name_block(&self, block: &GroupBlock) -> String {
        self.name_groups(block.groups.iter().map(|(group, _)| *group))
    }
}
