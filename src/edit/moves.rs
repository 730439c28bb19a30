//! Planning moves: adding, changing and removing lines, with whatever goes along.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use super::Edit;
use super::step_planner::spot_beside;
use crate::model::{ElementId, Line, LineId, ScheduleId, SpaceId, Stopover, TaskId};
use crate::moves::Placement;
use crate::projection::Moment;

/// One move to plan. A drop gives only the placement; a sheet may state the rest.
#[derive(Clone, Debug)]
pub struct Request {
    pub placement: Placement,
    /// Overrides where the subject is when the step comes.
    pub from: Option<Option<SpaceId>>,
    pub task: Option<TaskId>,
    /// The line to change or, if there is none with this id, to add. It is kept even if it goes nowhere.
    pub line: Option<LineId>,
    pub number: Option<u32>,
    /// Made on the plan, where dragging a workstation of system furniture changes the layout.
    pub may_refit: bool,
    /// Even the smallest shift counts, where a drop close to the old spot would take the move back.
    pub is_precise: bool,
}

impl From<Placement> for Request {
    fn from(placement: Placement) -> Self {
        Self {
            placement,
            from: None,
            task: None,
            line: None,
            number: None,
            may_refit: false,
            is_precise: false,
        }
    }
}

impl Edit {
    /// Plans a drop made while `moment` is in view. Whoever already moves has that line changed.
    pub fn plan_drop(&mut self, schedule: ScheduleId, moment: Moment, placements: &[Placement]) {
        self.plan_requests(schedule, moment, placements.iter().copied().map(Request::from).collect());
    }

    pub(super) fn plan_requests(&mut self, schedule: ScheduleId, moment: Moment, requests: Vec<Request>) {
        let projection = self.projection(Some(schedule));
        let placements: Vec<_> = requests.iter().map(|request| request.placement).collect();
        let mut by_date: BTreeMap<_, Vec<Request>> = BTreeMap::new();
        for (request, date) in requests.into_iter().zip(projection.dates_for_drop(moment, &placements).dates)
        {
            let placement = request.placement;
            let old = projection.date_of_move(placement.subject, moment).filter(|old| *old != date);
            if let Some(line) = old.and_then(|old| projection.own_line(placement.subject, old)) {
                self.redate_lines(&[line.id], date);
            }
            by_date.entry((date.is_none(), date)).or_default().push(Request { may_refit: true, ..request });
        }
        for ((_, date), requests) in by_date {
            self.plan_step(schedule, date, &requests);
        }
    }

    pub(super) fn next_move_number(&mut self) -> u32 {
        self.project.last_move_number = self.project.last_move_number.saturating_add(1);
        self.project.last_move_number
    }

    /// Numbers up to `last` are not given out, so that a sheet can bring its own.
    pub fn reserve_move_numbers(&mut self, last: u32) {
        self.project.last_move_number = self.project.last_move_number.max(last);
    }

    /// Removes lines together with those that go along with them.
    pub fn remove_lines(&mut self, lines: &[LineId]) {
        let before = self.project.clone();
        let doomed = self.with_followers(lines);
        for line in doomed.iter() {
            self.remove_line(line);
        }
        self.drop_unplanned(&before, &doomed);
        self.drop_emptied_tasks(doomed.iter().map(|line| line.task));
    }

    /// What it did stays in the history.
    pub(super) fn remove_line(&mut self, line: &Line) {
        self.project.lines.remove(line.id);
        if !line.is_open() || line.stopover.is_some() {
            let passages = self.project.history.iter().filter(|passage| passage.line == Some(line.id));
            self.change(passages.map(|passage| passage.id).collect::<Vec<_>>(), |passage| {
                passage.line = None
            });
        }
    }

    /// Puts lines, and those that go along with them, in another task.
    pub fn move_lines_to_task(&mut self, lines: &[LineId], task: TaskId) {
        let moved = self.with_followers(lines);
        self.change(moved.iter().map(|line| line.id), |line| line.task = task);
        self.drop_emptied_tasks(moved.iter().map(|line| line.task));
    }

    /// Puts each line in its schedule's task of the same type on `date`. One that has a day of its own is pinned there.
    pub fn redate_lines(&mut self, lines: &[LineId], date: Option<Date>) {
        let moved = self.with_followers(lines);
        for line in moved.iter().filter(|line| line.is_open()) {
            if line.own_date().is_some() {
                self.change([line.id], |line| {
                    line.clear_legs();
                    line.pinned = date;
                });
                continue;
            }
            let Some(old) = self.project.get(line.task).filter(|task| task.date != date).cloned() else {
                continue;
            };
            let task = self.task_for(old.schedule, &old.move_type, date);
            self.change([line.id], |line| line.task = task);
        }
        self.drop_emptied_tasks(moved.iter().map(|line| line.task));
    }

    /// Keeps each line on the day that it has now, whatever sequencing would prefer, or frees it again.
    pub fn pin_lines(&mut self, lines: &[LineId], is_pinned: bool) {
        let before = self.project.clone();
        self.change(self.with_followers(lines).iter().map(|line| line.id), |line| {
            line.pinned = line.date(&before).filter(|_| is_pinned)
        });
    }

    pub(super) fn with_followers(&self, lines: &[LineId]) -> Vec<Line> {
        let step = |line: &Line| {
            (
                self.project.get(line.task).map(|task| task.schedule),
                line.date(&self.project),
                line.progress.word(),
            )
        };
        let lines: &FxHashSet<LineId> = &lines.iter().copied().collect();
        let named: Vec<&Line> = lines.iter().filter_map(|id| self.project.get(*id)).collect();
        let leaders: FxHashSet<_> = named.iter().map(|line| (Some(line.subject()), step(line))).collect();
        let follows = |line: &&Line| {
            line.with.is_some() && leaders.contains(&(line.with, step(line))) && !lines.contains(&line.id)
        };
        named.iter().copied().chain(self.project.lines.iter().filter(follows)).cloned().collect()
    }

    /// Sends `item` along with the person whose line is `leader`.
    pub fn take_along(&mut self, leader: LineId, item: ElementId) {
        let Some(leader) = self.project.get(leader).cloned() else { return };
        let Some(task) = self.project.get(leader.task).cloned() else { return };
        let projection = self.projection(Some(task.schedule));
        let date = leader.date(&self.project);
        let spot = spot_beside(projection.before(date), projection.through(date), item, &leader);
        let line = projection.own_line(item.into(), date).map_or_else(|| self.new_id(), |line| line.id);
        let placement = Placement { subject: item.into(), to: leader.to, spot };
        self.plan_step(
            task.schedule,
            date,
            &[Request { task: Some(task.id), line: Some(line), ..placement.into() }],
        );
        self.change([line], |line| {
            line.with = Some(leader.subject());
            line.pinned = leader.pinned;
            line.leg = leader.leg.clone();
            let stopover = leader.stopover.clone().filter(|stopover| stopover.done_on.is_none());
            line.stopover =
                stopover.map(|stopover| Stopover { pose: None, ..*stopover }.into()).or(line.stopover.take());
        });
    }
}
