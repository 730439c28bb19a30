//! Schedules: adding, copying and approving them, and their statuses.

use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Move, Note, Progress, Revision, Schedule, ScheduleId, ScheduleStatus, Task, TaskId};
use crate::scheduling::Timetable;

/// How far a task's moves, or its side work, have come.
#[derive(Default)]
struct Work {
    has_open: bool,
    has_done: bool,
}

impl Edit {
    pub fn add_schedule(&mut self, name: &str) -> Outcome<ScheduleId> {
        let id = self.new_id();
        self.save_schedule(Schedule::new(id, name.to_owned()))?;
        Ok(id)
    }

    /// Returns the schedule in view or, in a project that has none yet, adds a first one.
    pub fn schedule_or_first(&mut self, viewed: Option<ScheduleId>) -> Outcome<ScheduleId> {
        viewed.map_or_else(|| self.add_schedule("Move plan"), Ok)
    }

    /// Adds a draft or replaces a schedule. The status follows from approval and from the work done, and cannot be set.
    pub fn save_schedule(&mut self, mut schedule: Schedule) -> Outcome {
        self.check_name(&mut schedule)?;
        if schedule.status != self.project.get(schedule.id).map_or(ScheduleStatus::Draft, |old| old.status) {
            return refuse("A schedule's status changes by approving it, or by doing its moves.");
        }
        self.put_nested(schedule)
    }

    pub fn rename_schedule(&mut self, id: ScheduleId, name: &str) -> Outcome {
        self.update([id], |schedule| schedule.name = name.to_owned())
    }

    /// Notes the paperwork that has been given out for a schedule.
    pub fn record_revision(&mut self, id: ScheduleId, revision: Revision) {
        let revision = Arc::new(revision);
        self.change([id], |schedule| schedule.revision = Some(revision.clone()));
    }

    fn with_phases(&self, whole: ScheduleId) -> Vec<Schedule> {
        self.project
            .schedules
            .iter()
            .filter(|schedule| self.project.is_within(schedule.id, whole))
            .cloned()
            .collect()
    }

    /// Copies a draft as another scenario, with its phases, notes, tasks and open moves. The moves get numbers of their own.
    pub fn copy_schedule(&mut self, original: ScheduleId, name: &str) -> Outcome<ScheduleId> {
        let before = self.project.clone();
        let schedules = self.with_phases(original);
        if schedules.iter().any(|schedule| schedule.status != ScheduleStatus::Draft) {
            return refuse(
                "Only a draft can be copied, since every schedule already builds on the approved ones.",
            );
        }
        let copy = self.add_schedule(name)?;
        let mut schedule_ids: FxHashMap<_, _> = [(original, copy)].into_iter().collect();
        for phase in schedules.iter().filter(|phase| phase.id != original) {
            let name = self
                .unused_name(&format!("{} ({})", phase.name, self.project.name_of(copy)), |_: &Schedule| {
                    true
                });
            schedule_ids.insert(phase.id, self.add_schedule(&name)?);
        }
        for schedule in &schedules {
            let parent = schedule.parent.and_then(|parent| schedule_ids.get(&parent).copied());
            self.change([schedule_ids[&schedule.id]], |new| {
                *new = Schedule {
                    id: new.id,
                    name: new.name.clone(),
                    parent,
                    revision: None,
                    ..schedule.clone()
                }
            });
        }

        for note in before.notes.iter() {
            if let Some(schedule) = note.schedule.and_then(|id| schedule_ids.get(&id).copied()) {
                let id = self.new_id();
                self.put(Note { id, schedule: Some(schedule), ..note.clone() });
            }
        }

        let tasks: Vec<_> =
            before.tasks.iter().filter(|task| schedule_ids.contains_key(&task.schedule)).collect();
        let task_ids: FxHashMap<TaskId, TaskId> = tasks.iter().map(|task| (task.id, self.new_id())).collect();
        let copied = |id: &TaskId| task_ids.get(id).copied();
        for task in tasks {
            let parent = task.parent.as_ref().and_then(copied);
            let after = task.after.iter().filter_map(copied).collect();
            let id = task_ids[&task.id];
            let schedule = schedule_ids[&task.schedule];
            self.put(Task { id, schedule, parent, after, baseline: None, ..task.clone() });
        }

        let mut moves: Vec<_> = before
            .moves
            .iter()
            .filter(|move_| move_.is_open() && task_ids.contains_key(&move_.task))
            .collect();
        moves.sort_by_key(|move_| move_.number);
        let numbers: FxHashMap<u32, u32> =
            moves.iter().map(|move_| (move_.number, self.next_move_number())).collect();
        for whole in moves {
            let has_left = whole.stopover.as_ref().is_some_and(|half| half.done_on.is_some());
            let rest =
                whole.halves().filter(|_| has_left).map_or_else(|| whole.clone(), |[_, second]| second);
            let mut move_ = Move {
                id: self.new_id(),
                number: numbers[&whole.number],
                task: task_ids[&whole.task],
                ..rest
            };
            for leg in move_.leg.iter_mut().chain(move_.stopover.as_mut().map(|half| &mut half.leg)) {
                for number in &mut leg.waits_for {
                    *number = numbers.get(number).copied().unwrap_or(*number);
                }
            }
            self.put(move_);
        }
        self.drop_emptied_tasks(task_ids.values().copied());
        Ok(copy)
    }

    /// Approves a draft with its phases and keeps their dates as the baseline. It checks nothing: see `rules::approve`.
    pub fn mark_approved(&mut self, whole: ScheduleId, today: Date) {
        let drafts =
            self.with_phases(whole).into_iter().filter(|schedule| schedule.status == ScheduleStatus::Draft);
        let drafts: Vec<_> = drafts.map(|schedule| schedule.id).collect();
        let projection = self.projection(Some(whole));
        let timetable = Timetable::new(&projection, today);
        for task in projection.own_tasks().into_iter().filter(|task| drafts.contains(&task.schedule)) {
            let timing = timetable.of(task.id).filter(|timing| timetable.has_dates(timing));
            self.change([task.id], |task| task.baseline = timing.map(|timing| timing.scheduled));
        }
        self.change(drafts, |schedule| schedule.status = ScheduleStatus::Approved);
    }

    /// Makes a schedule and its phases drafts again, which frees the seats that they had reserved, and forgets their
    /// baselines.
    pub fn withdraw_approval(&mut self, whole: ScheduleId) {
        let approved = self
            .with_phases(whole)
            .into_iter()
            .filter(|schedule| schedule.status == ScheduleStatus::Approved);
        let approved: Vec<_> = approved.map(|schedule| schedule.id).collect();
        let tasks: Vec<_> = self
            .project
            .tasks
            .iter()
            .filter(|task| approved.contains(&task.schedule))
            .map(|task| task.id)
            .collect();
        self.change(tasks, |task| task.baseline = None);
        self.change(approved, |schedule| schedule.status = ScheduleStatus::Draft);
    }

    /// Brings the statuses of schedules and work orders up to date. A schedule is done once something in it was done
    /// and nothing is left, and is open again if that changes.
    pub(in crate::edit) fn settle_statuses(&mut self) {
        self.settle_team_moves();
        self.follow_work_done();
        let project = self.project.clone();
        let mut of_tasks: FxHashMap<TaskId, Work> = FxHashMap::default();
        let summaries: FxHashSet<TaskId> = project.tasks.iter().filter_map(|task| task.parent).collect();
        let sides = project.tasks.iter().filter(|task| !summaries.contains(&task.id));
        let sides = sides.filter_map(|task| Some((task.id, task.side?.progress)));
        for (task, progress) in project.moves.iter().map(|move_| (move_.task, move_.progress)).chain(sides) {
            let work = of_tasks.entry(task).or_default();
            work.has_open |= progress == Progress::Planned;
            work.has_done |= progress.done_on().is_some();
        }
        self.change(project.schedules.iter().map(|schedule| schedule.id), |schedule| {
            let id = schedule.id;
            let tasks = || project.tasks.iter().filter(|task| project.is_within(task.schedule, id));
            let work = || tasks().filter_map(|task| of_tasks.get(&task.id));
            let is_done = work().any(|work| work.has_done) && !work().any(|work| work.has_open);
            schedule.status = match schedule.status {
                _ if is_done => ScheduleStatus::Done,
                ScheduleStatus::Done if tasks().any(|task| task.baseline.is_some()) => {
                    ScheduleStatus::Approved
                }
                ScheduleStatus::Done => ScheduleStatus::Draft,
                status => status,
            };
        });
    }
}
