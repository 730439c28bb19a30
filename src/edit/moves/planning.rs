//! Planning moves: adding, changing and removing moves, with whatever goes along.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use super::step_planner::spot_beside;
use crate::edit::{Edit, Outcome, refuse};
use crate::model::{ElementId, Move, MoveId, MovePayload, MoveRecord, ScheduleId, SpaceId, Stopover, TaskId};
use crate::moves::Placement;
use crate::projection::Moment;

/// One move to plan. A drop gives only the placement; a sheet may state the rest.
#[derive(Clone, Debug)]
pub struct MoveRequest {
    pub placement: Placement,
    /// The origin, if it is not to be wherever the subject is when the step comes.
    pub from: Option<Option<SpaceId>>,
    pub task: Option<TaskId>,
    /// The move to change or, if there is none with this id, to add. It is kept even if it goes nowhere.
    pub move_id: Option<MoveId>,
    pub number: Option<u32>,
    /// Set for a drop on the plan, where dragging a workstation of system furniture changes the layout.
    pub may_refit: bool,
    /// Set if even the smallest shift counts. Otherwise a drop close to the old spot takes the move back.
    pub is_precise: bool,
}

impl From<Placement> for MoveRequest {
    fn from(placement: Placement) -> Self {
        Self {
            placement,
            from: None,
            task: None,
            move_id: None,
            number: None,
            may_refit: false,
            is_precise: false,
        }
    }
}

impl Edit {
    /// Plans a drop made while `moment` is in view. Whoever already moves has that move changed.
    pub fn plan_drop(&mut self, schedule: ScheduleId, moment: Moment, placements: &[Placement]) {
        self.plan_requests(schedule, moment, placements.iter().copied().map(MoveRequest::from).collect());
    }

    pub(in crate::edit) fn plan_requests(
        &mut self,
        schedule: ScheduleId,
        moment: Moment,
        requests: Vec<MoveRequest>,
    ) {
        let projection = self.projection(Some(schedule));
        let placements: Vec<_> = requests.iter().map(|request| request.placement).collect();
        let mut by_date: BTreeMap<_, Vec<MoveRequest>> = BTreeMap::new();
        for (request, date) in requests.into_iter().zip(projection.dates_for_drop(moment, &placements).dates)
        {
            let placement = request.placement;
            let old = projection.date_of_move(placement.subject, moment).filter(|old| *old != date);
            if let Some(move_) = old.and_then(|old| projection.own_move(placement.subject, old)) {
                self.redate_moves(&[move_.id], date);
            }
            by_date
                .entry((date.is_none(), date))
                .or_default()
                .push(MoveRequest { may_refit: true, ..request });
        }
        for ((_, date), requests) in by_date {
            self.plan_step(schedule, date, &requests);
        }
        // One person's change may leave a room with their team, or give it another.
        if self.project.get(schedule).is_some_and(|it| it.team_moves.iter().any(|team| !team.is_done)) {
            self.plan_handovers(schedule, &[]);
        }
    }

    /// Saves a move's notes, snags, disposition, crates, weekdays and pinned day. What goes along is pinned with it.
    ///
    /// Everything else has an operation of its own, such as [`Self::plan_step`], and so has adding a move.
    pub fn save_move(&mut self, move_: Move) -> Outcome {
        let Some(old) = self.project.get(move_.id) else {
            return refuse("That move is no longer in the project.");
        };
        let mut allowed = Move {
            notes: move_.notes.clone(),
            snags: move_.snags.clone(),
            disposition: move_.disposition,
            pinned: move_.pinned,
            ..old.clone()
        };
        if matches!(move_.payload, MovePayload::Person { .. }) && move_.subject() == old.subject() {
            allowed.payload = move_.payload.clone();
        }
        if move_ != allowed {
            return refuse(format!("Move {} has to be planned anew for that.", old.number));
        }
        if move_.pinned != old.pinned {
            let together = self.with_followers(&[move_.id]);
            self.change(together.iter().map(|other| other.id), |other| other.pinned = move_.pinned);
        }
        self.put(move_);
        Ok(())
    }

    pub(in crate::edit) fn next_move_number(&mut self) -> u32 {
        self.project.last_move_number = self.project.last_move_number.saturating_add(1);
        self.project.last_move_number
    }

    /// Keeps the numbers up to `last` from being given out, so that a sheet can bring its own.
    pub fn reserve_move_numbers(&mut self, last: u32) {
        self.project.last_move_number = self.project.last_move_number.max(last);
    }

    /// Removes moves together with those that go along with them.
    pub fn remove_moves(&mut self, moves: &[MoveId]) {
        let before = self.project.clone();
        let doomed = self.with_followers(moves);
        for move_ in &doomed {
            self.remove_move(move_);
        }
        self.drop_unplanned(&before, &doomed);
        self.drop_emptied_tasks(doomed.iter().map(|move_| move_.task));
    }

    /// Removes one move. What it did stays in the history.
    pub(super) fn remove_move(&mut self, move_: &Move) {
        self.project.moves.remove(move_.id);
        if !move_.is_open() || move_.stopover.is_some() {
            let records = self.find_by(|record: &MoveRecord| record.move_id, move_.id);
            self.change(records, |record| record.move_id = None);
        }
    }

    /// Puts moves, and those that go along with them, in another task.
    pub fn put_moves_in_task(&mut self, moves: &[MoveId], task: TaskId) {
        let moved = self.with_followers(moves);
        self.change(moved.iter().map(|move_| move_.id), |move_| move_.task = task);
        self.drop_emptied_tasks(moved.iter().map(|move_| move_.task));
    }

    /// Puts each move in its schedule's task of the same type on `date`. One with a day of its own is pinned there.
    pub fn redate_moves(&mut self, moves: &[MoveId], date: Option<Date>) {
        let moved = self.with_followers(moves);
        for move_ in moved.iter().filter(|move_| move_.is_open()) {
            if move_.own_date().is_some() {
                self.change([move_.id], |move_| {
                    move_.clear_legs();
                    move_.pinned = date;
                });
                continue;
            }
            let Some(old) = self.project.get(move_.task).filter(|task| task.date != date).cloned() else {
                continue;
            };
            let task = self.task_for(old.schedule, &old.move_type, date);
            self.change([move_.id], |move_| move_.task = task);
        }
        self.drop_emptied_tasks(moved.iter().map(|move_| move_.task));
    }

    /// Keeps each move on the day that it has now, whatever sequencing would prefer, or frees it again.
    pub fn pin_moves(&mut self, moves: &[MoveId], is_pinned: bool) {
        let before = self.project.clone();
        self.change(self.with_followers(moves).iter().map(|move_| move_.id), |move_| {
            move_.pinned = move_.date(&before).filter(|_| is_pinned)
        });
    }

    /// Returns `moves`, and then the moves that go along with them: those in the same schedule, on the same day and as
    /// far on.
    pub(super) fn with_followers(&self, moves: &[MoveId]) -> Vec<Move> {
        let step = |move_: &Move| {
            let schedule = self.project.get(move_.task).map(|task| task.schedule);
            (schedule, move_.date(&self.project), move_.progress.word())
        };
        let ids: FxHashSet<MoveId> = moves.iter().copied().collect();
        let leaders: Vec<&Move> = ids.iter().filter_map(|id| self.project.get(*id)).collect();
        let mut followers = BTreeMap::new();
        for leader in &leaders {
            for id in self.find_by(|move_: &Move| move_.with, leader.subject()) {
                if let Some(follower) = self.project.get(id)
                    && !ids.contains(&id)
                    && step(follower) == step(leader)
                {
                    followers.insert(id, follower);
                }
            }
        }
        leaders.into_iter().chain(followers.into_values()).cloned().collect()
    }

    /// Sends `item` along with the person whose move is `leader`.
    pub fn take_along(&mut self, leader: MoveId, item: ElementId) {
        let Some(leader) = self.project.get(leader).cloned() else { return };
        let Some(task) = self.project.get(leader.task).cloned() else { return };
        let projection = self.projection(Some(task.schedule));
        let date = leader.date(&self.project);
        let spot = spot_beside(projection.before(date), projection.through(date), item, &leader);
        let id = projection.own_move(item.into(), date).map_or_else(|| self.new_id(), |move_| move_.id);
        let placement = Placement { subject: item.into(), to: leader.to, spot };
        self.plan_step(
            task.schedule,
            date,
            &[MoveRequest { task: Some(task.id), move_id: Some(id), ..placement.into() }],
        );
        self.change([id], |move_| {
            move_.with = Some(leader.subject());
            move_.pinned = leader.pinned;
            move_.leg = leader.leg.clone();
            let stopover = leader.stopover.clone().filter(|stopover| stopover.done_on.is_none());
            move_.stopover = stopover
                .map(|stopover| Stopover { pose: None, ..*stopover }.into())
                .or(move_.stopover.take());
        });
    }
}
