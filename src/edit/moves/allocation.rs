//! Proposed seating as the moves of a draft.

use crate::edit::{Edit, Outcome, Refusal, refuse};
use crate::model::{ScheduleId, ScheduleStatus};
use crate::projection::Moment;
use crate::seating::{AllocationOptions, Proposal, propose};

impl Edit {
    /// Proposes seating and plans it in the draft `schedule`. Moves that the draft has are changed, so that asking
    /// again replaces the last proposal.
    pub fn allocate(
        &mut self,
        schedule: ScheduleId,
        options: &AllocationOptions,
        is_stopped: &(dyn Fn() -> bool + Sync),
        report: &(dyn Fn(usize) + Sync),
    ) -> Outcome<Proposal> {
        if self.project.get(schedule).is_none_or(|schedule| schedule.status != ScheduleStatus::Draft) {
            return refuse(format!(
                "“{}” is no draft. Name a new schedule for the proposal.",
                self.project.name_of(schedule)
            ));
        }
        let with_draft = self.projection(Some(schedule));
        let without_draft = self.projection(None);
        let proposal = propose(
            with_draft.at(Moment::After),
            without_draft.at(Moment::After),
            options,
            is_stopped,
            report,
        )
        .map_err(Refusal)?;
        // The proposal holds for the end of the schedule, so its moves all happen together, and then.
        let date = with_draft
            .steps
            .last()
            .map(|step| step.date)
            .filter(|_| with_draft.own_moves().next().is_some())
            .flatten();
        let last_own_move = |subject| {
            with_draft
                .moves_of(subject)
                .filter(|(_, move_)| with_draft.owns(move_))
                .map(|(_, move_)| move_.id)
                .next_back()
        };
        self.redate_moves(
            &proposal
                .placements
                .iter()
                .filter_map(|placement| last_own_move(placement.subject))
                .collect::<Vec<_>>(),
            date,
        );
        self.plan_step(
            schedule,
            date,
            &proposal.placements.iter().copied().map(Into::into).collect::<Vec<_>>(),
        );
        Ok(proposal)
    }
}
