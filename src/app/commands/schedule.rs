//! What the actions on schedules, tasks and move day do.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::app::state::{Action, List, Mode, NamePrompt, Question, SchedulePage, Tab, Workspace};
use crate::edit::{Completion, Edit};
use crate::model::{
    MaintenanceVisit, MaintenanceVisitId, Move, MoveId, MoveType, Progress, Project, Schedule, ScheduleId,
    ScheduleStatus, Task, TaskId,
};
use crate::projection::Moment;
use crate::text::{listed, short_date};

/// Moves and tasks that are to be ticked off, cancelled or opened again.
#[derive(Default)]
pub struct SelectedWork {
    pub moves: Vec<MoveId>,
    pub tasks: Vec<TaskId>,
    pub visits: Vec<MaintenanceVisitId>,
}

/// Names the drafts outside a schedule's family that move some of the same people.
fn rival_drafts(project: &Project, schedule: ScheduleId) -> BTreeSet<String> {
    let family = |schedule: ScheduleId| project.ancestry(schedule).pop();
    let moves = project.moves.iter().filter(|move_| move_.is_open());
    let moves = moves.filter_map(|move_| {
        Some((move_.subject().person()?, project.get(project.get(move_.task)?.schedule)?))
    });
    let (own, others): (Vec<_>, Vec<_>) = moves.partition(|(_, of)| family(of.id) == family(schedule));
    let people: BTreeSet<_> = own.into_iter().map(|(person, _)| person).collect();
    let rivals = others
        .into_iter()
        .filter(|(person, of)| of.status == ScheduleStatus::Draft && people.contains(person));
    rivals.map(|(_, of)| format!("“{}”", of.name)).collect()
}

impl Workspace {
    pub fn ask_for_schedule(&mut self) {
        let suggestion = self.document.history.draft().unused_name("Move plan", |_: &Schedule| true);
        self.open_dialog(NamePrompt::new("New schedule", "Create", &suggestion, |workspace, name| {
            workspace.view.schedule =
                Some(workspace.try_edit("Add a schedule", |edit| edit.add_schedule(name))?);
            workspace.view.mode = Mode::PlanMoves;
            workspace.view.planning_moment = Moment::After;
            workspace.view.selection.set([]);
            Ok(())
        }));
    }

    pub fn ask_to_rename_schedule(&mut self) {
        if let Some(id) = self.view.schedule {
            self.open_dialog(NamePrompt::new(
                "Rename schedule",
                "Rename",
                &self.project().name_of(id),
                move |workspace, name| {
                    workspace.try_edit("Rename the schedule", |edit| edit.rename_schedule(id, name))
                },
            ));
        }
    }

    /// Adds a task on the viewed date, or a week after the schedule's last date.
    pub fn add_task(&mut self) {
        let viewed = self.view.schedule;
        let moment = self.view.planning_moment;
        let date = self.derived.projection.date_for_new_move(moment);
        let date = date.map(|date| {
            if moment == Moment::On(date) { date } else { date.saturating_add(jiff::ToSpan::week(1)) }
        });
        let task = self.edit("Add a task", |edit| {
            let schedule = edit.schedule_or_first(viewed)?;
            Ok(edit.add_task(schedule, "New task", MoveType::MoveInOut, date))
        });
        if self.view.tab != Tab::Schedule {
            self.view.tab = Tab::Plan;
            self.view.mode = Mode::PlanMoves;
            self.view.list = List::Tasks;
        }
        self.select(task);
    }

    pub fn add_side_task(&mut self, name: &str, days: u16) {
        let viewed = self.view.schedule;
        let calendar = &self.project().settings.calendar;
        let before =
            self.view.selection.ids::<Task>().first().copied().filter(|_| self.view.tab == Tab::Schedule);
        let start = before.is_none().then(|| calendar.on_or_after(self.today));
        let task = self.edit(&format!("Add a {}", name.to_lowercase()), |edit| {
            let schedule = edit.schedule_or_first(viewed)?;
            let task = edit.add_side_task(schedule, name, start, days);
            if let Some(before) = before {
                edit.link_tasks(before, task)?;
            }
            Ok(task)
        });
        self.view.tab = Tab::Schedule;
        self.view.schedule_page = SchedulePage::Chart;
        self.select(task);
    }

    pub fn change_schedule(&mut self, name: &str, change: impl FnOnce(&mut Edit, ScheduleId)) {
        if let Some(schedule) = self.view.schedule {
            self.apply(name, |edit| change(edit, schedule));
        }
    }

    pub fn ask_to_copy_schedule(&mut self) {
        let Some(original) = self.view.schedule else { return };
        let suggestion =
            self.document.history.draft().unused_name(&self.project().name_of(original), |_: &Schedule| true);
        self.open_dialog(NamePrompt::new(
            "Copy as another scenario",
            "Copy",
            &suggestion,
            move |workspace, name| {
                workspace.view.schedule =
                    Some(workspace.try_edit("Copy the schedule", |edit| edit.copy_schedule(original, name))?);
                workspace.view.selection.set([]);
                Ok(())
            },
        ));
    }

    /// Says what the last step did to the waves. Once the paperwork is out, people have been told their days, so the
    /// planner must agree.
    pub fn tell_of_changed_waves(&mut self, remark: String) {
        let schedule = self.view.schedule.and_then(|id| self.project().get(id));
        if schedule.is_none_or(|it| it.revision.is_none() || it.status == ScheduleStatus::Draft) {
            return self.toast(remark);
        }
        let text = format!(
            "{remark}\n\nAnyone with another day needs a new notice and new labels. To avoid that, \
             undo this and try another desk or day."
        );
        let question =
            Question { dismissal: None, ..Question::new("This changes days that were given out", text) };
        self.open_dialog(
            question
                .or("Undo", |workspace| workspace.actions.push(Action::Undo))
                .or("Keep the change", |_| {}),
        );
    }

    pub fn approve(&mut self, schedule: ScheduleId) {
        let name = self.project().name_of(schedule);
        let today = self.today;
        match self.try_edit(&format!("Approve {name}"), |edit| crate::rules::approve(edit, schedule, today)) {
            Ok(()) => {
                let projection = &self.derived.projection;
                let dates = if projection.own_moves().any(|(step, _)| projection.steps[step].date.is_none()) {
                    ", but not every move has a date yet"
                } else {
                    ""
                };
                let rivals = match listed(rival_drafts(self.project(), schedule)) {
                    names if names.is_empty() => names,
                    names => format!(
                        " Some of its people move in {names} too, and drafts now start from where this leaves them."
                    ),
                };
                let done = format!("“{name}” is approved. Its seats are reserved{dates}.{rivals}");
                match self.overrun_of(schedule) {
                    Some(overrun) => self.open_dialog(Question::message(
                        "Approved, but over budget",
                        format!("{done} {overrun}"),
                    )),
                    None => self.toast(done),
                }
            }
            Err(refusal) => self.open_dialog(Question::new("Not approved", refusal.0).or(
                "Show the findings",
                move |workspace| {
                    workspace.view.schedule = Some(schedule);
                    workspace.view.show_findings();
                },
            )),
        }
    }

    /// Returns the selected work that is still to do or, if `is_open` is false, that is done or cancelled. Returns
    /// `None` if there is no such work.
    pub fn selected_work(&self, is_open: bool) -> Option<SelectedWork> {
        let projection = &self.derived.projection;
        let selection = &self.view.selection;
        let project = &projection.project;
        let chosen = selection.ids::<Task>();
        let is_chosen = |task: TaskId| project.ancestry(task).iter().any(|above| chosen.contains(above));
        let mut work = SelectedWork::default();
        if !chosen.is_empty() {
            let tasks = projection.own_tasks().into_iter().filter(|task| is_chosen(task.id));
            let of_tasks: rustc_hash::FxHashSet<_> = tasks.clone().map(|task| task.id).collect();
            let sides = tasks
                .filter(|task| task.side.is_some_and(|side| (side.progress == Progress::Planned) == is_open));
            work.tasks.extend(sides.map(|task| task.id));
            let moves = projection
                .all_own_moves()
                .filter(|(_, move_)| move_.is_open() == is_open && of_tasks.contains(&move_.task));
            work.moves.extend(moves.map(|(_, move_)| move_.id));
        }
        for subject in selection.subjects(project) {
            let mut moves = projection
                .all_moves_of(subject)
                .map(|(_, move_)| move_)
                .filter(|move_| projection.owns(move_));
            let is_meant = |move_: &&Move| selection.has(move_.id) || (is_open && selection.has(subject));
            work.moves.extend(
                moves.find(|move_| move_.is_open() == is_open && is_meant(move_)).map(|move_| move_.id),
            );
        }
        let is_meant = |visit: &&MaintenanceVisit| (visit.progress(project) == Progress::Planned) == is_open;
        work.visits.extend(
            selection
                .ids::<MaintenanceVisit>()
                .into_iter()
                .filter_map(|id| project.get(id))
                .filter(is_meant)
                .map(|visit| visit.id),
        );
        (!work.moves.is_empty() || !work.tasks.is_empty() || !work.visits.is_empty()).then_some(work)
    }

    fn complete(&mut self, name: &str, complete: impl FnOnce(&mut Edit, ScheduleId, Date) -> Completion) {
        let (Some(schedule), today) = (self.view.schedule, self.today) else { return };
        match self.edit(name, |edit| Ok(complete(edit, schedule, today))) {
            Some(completion) if completion.warnings.is_empty() => self.toast(completion.sentence()),
            Some(completion) => {
                self.toast_error(completion.warnings[..completion.warnings.len().min(3)].join("\n"))
            }
            None => {}
        }
    }

    pub fn mark_done(&mut self, work: &SelectedWork) {
        if !work.visits.is_empty() {
            return self.settle_visits("Mark as done", &work.visits, Progress::Done(self.today));
        }
        self.complete("Mark as done", |edit, schedule, today| {
            edit.complete_work(schedule, &work.moves, &work.tasks, today)
        });
    }

    pub fn mark_done_through(&mut self, day: Option<Date>) {
        let name = day
            .map_or("Mark all as done".to_owned(), |day| format!("Mark as done through {}", short_date(day)));
        self.complete(&name, |edit, schedule, today| edit.complete_through(schedule, day, today));
    }

    pub fn mark_cancelled(&mut self, work: &SelectedWork) {
        if !work.visits.is_empty() {
            return self.settle_visits("Mark as cancelled", &work.visits, Progress::Cancelled);
        }
        self.apply("Mark as cancelled", |edit| edit.cancel(&work.moves, &work.tasks));
    }

    pub fn reopen(&mut self, work: &SelectedWork) {
        if !work.visits.is_empty() {
            return self.settle_visits("Mark as still to do", &work.visits, Progress::Planned);
        }
        self.edit("Mark as still to do", |edit| {
            for task in &work.tasks {
                edit.reopen_side_task(*task);
            }
            edit.reopen_moves(&work.moves)
        });
    }
}
