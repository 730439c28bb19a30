//! The inspector for a task: what it is, when it is, and how far it has come.

use egui::Ui;

use super::layout::{heading, reference};
use crate::app::actions::action_button;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, count_field, date_field, fact, pick_field, section, text_field};
use crate::model::{
    Constraint, ConstraintKind, MoveType, Period, Progress, SideWork, Task, TaskId, Vocabulary,
};
use crate::scheduling::Timing;
use crate::text::{counted, dotted, short_date};

pub fn one(workspace: &mut Workspace, ui: &mut Ui, task: &Task) {
    let derived = workspace.derived.clone();
    let projection = &derived.projection;
    let project = &derived.projection.project;
    let timing = derived.timetable(workspace.today).of(task.id);
    let kind = if timing.is_some_and(|timing| timing.is_summary) {
        "Summary"
    } else if task.side.is_some() {
        task.kind_label()
    } else {
        "Task"
    };
    heading(ui, &task.name, &dotted([kind, &project.name_of(task.schedule)]), None);
    callouts(workspace, ui, &[task.id.into()]);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &task.name, "") {
            workspace.edit("Rename the task", |edit| edit.rename_task(task.id, &name));
        }
        if task.side.is_none() {
            move_type(workspace, ui, task);
        }
        if let Some(timing) = timing {
            dates(workspace, ui, task, timing);
        }
        relations(workspace, ui, task);
        if widgets::link(ui, "Delete this task").clicked() {
            workspace.ask_to_delete(vec![task.id.into()]);
        }
    });
    if let Some(timing) = timing {
        section(ui, "Progress", |ui| progress(workspace, ui, task, timing));
        let title =
            if timing.is_critical() { "Any delay delays the whole schedule" } else { "Time to spare" };
        widgets::more_section(ui, |ui| section(ui, title, |ui| float(ui, timing)));
    }
    let moves: Vec<_> = projection
        .all_own_moves()
        .filter(|(step, move_)| move_.task == task.id && !projection.follows(*step, move_))
        .collect();
    if !moves.is_empty() {
        section(ui, &counted(moves.len(), "move", "moves"), |ui| {
            for (place, (_, move_)) in moves.iter().take(60).enumerate() {
                ui.push_id(place, |ui| {
                    reference(
                        workspace,
                        ui,
                        move_.id.into(),
                        &project.name_of(move_.subject()),
                        &move_.number.to_string(),
                    )
                });
            }
        });
    }
}

fn move_type(workspace: &mut Workspace, ui: &mut Ui, task: &Task) {
    const OWN: &str = "A type of your own";
    let own_label = if let MoveType::UserDefined(label) = &task.move_type { Some(label) } else { None };
    let own = (MoveType::UserDefined(own_label.unwrap_or(&task.name).clone()), OWN.to_owned());
    let types = || {
        MoveType::ALL.iter().map(|move_type| (move_type.clone(), move_type.label().to_owned())).chain([own])
    };
    let chosen = pick_field(ui, "Type", own_label.map_or(task.move_type.label(), |_| OWN), types);
    let relabelled = own_label
        .and_then(|label| text_field(ui, "Label", label, "Such as Decant"))
        .map(MoveType::UserDefined);
    workspace.set("type", &[task.id], chosen.or(relabelled), |task, move_type| task.move_type = move_type);
}

fn period_text(period: Period) -> String {
    if period.start == period.finish {
        short_date(period.start)
    } else {
        format!("{} – {}", short_date(period.start), short_date(period.finish))
    }
}

fn dates(workspace: &mut Workspace, ui: &mut Ui, task: &Task, timing: &Timing) {
    if timing.is_spread || (timing.is_summary && task.side.is_some()) {
        fact(ui, if timing.is_summary { "Dates" } else { "In waves" }, &period_text(timing.scheduled));
    } else {
        let date = workspace.ok_or_toast(date_field(
            ui,
            if task.side.is_some() { "Start" } else { "Date" },
            task.date,
            workspace.today,
        ));
        workspace.set("date", &[task.id], date, |task, date| task.date = date);
        let days =
            workspace.ok_or_toast(count_field(ui, "Days", Some(task.days.into()), "Working days")).flatten();
        if let Some(days) = days {
            workspace.apply("Change the duration", |edit| edit.set_task_days(task.id, days));
        }
    }
    let name = |kind: Option<&ConstraintKind>| kind.map_or("None", ConstraintKind::label).to_owned();
    let kinds = || {
        std::iter::once(None)
            .chain(ConstraintKind::ALL.iter().map(Some))
            .map(|kind| (kind.cloned(), name(kind)))
    };
    let chosen =
        pick_field(ui, "Deadline", &name(task.constraint.as_ref().map(|constraint| &constraint.kind)), kinds);
    workspace.set("constraint", &[task.id], chosen, |task, kind| {
        let date = task.dated_constraint().map_or(timing.scheduled.finish, |(_, date)| date);
        task.constraint = kind.map(|kind| Constraint {
            date: (kind != ConstraintKind::AsSoonAsPossible).then_some(date),
            kind,
        });
    });
    if let Some(constraint) =
        task.constraint.as_ref().filter(|constraint| constraint.kind != ConstraintKind::AsSoonAsPossible)
    {
        let date = workspace.ok_or_toast(date_field(ui, "Its date", constraint.date, workspace.today));
        workspace.set("constraint", &[task.id], date, |task, date| {
            task.constraint = Some(Constraint { date, ..constraint.clone() })
        });
    }
}

fn relations(workspace: &mut Workspace, ui: &mut Ui, task: &Task) {
    let derived = workspace.derived.clone();
    let today = workspace.today;
    let project = &derived.projection.project;
    let others = || derived.timetable(today).outline.iter().map(|(id, _)| *id).filter(|id| *id != task.id);
    let name = |id: Option<TaskId>| id.map_or("None".to_owned(), |id| project.name_of(id));
    let parents = || std::iter::once(None).chain(others().map(Some)).map(|id| (id, name(id)));
    if let Some(parent) = pick_field(ui, "Part of", &name(task.parent), parents) {
        workspace.edit("Change the summary task", |edit| edit.nest_task(task.id, parent));
    }
    let unlinked = || others().filter(|id| !task.after.contains(id)).map(|id| (id, project.name_of(id)));
    if let Some(before) = pick_field(ui, "After", "Add a task", unlinked) {
        workspace.edit("Link the tasks", |edit| edit.link_tasks(before, task.id));
    }
    for before in &task.after {
        if ui.push_id(before, |ui| widgets::removable(ui, "", &project.name_of(*before))).inner {
            workspace.apply("Remove the link", |edit| edit.unlink_tasks(*before, task.id));
        }
    }
}

fn progress(workspace: &mut Workspace, ui: &mut Ui, task: &Task, timing: &Timing) {
    if let Some(baseline) = task.baseline {
        fact(ui, "As approved", &period_text(baseline));
    }
    let mut changed = task.side.filter(|_| !timing.is_summary);
    match &mut changed {
        Some(SideWork { progress: Progress::Cancelled, .. }) => fact(ui, "Status", "Cancelled"),
        Some(side) => {
            if !task.is_milestone() {
                side.started = workspace
                    .ok_or_toast(date_field(ui, "Started", side.started, workspace.today))
                    .unwrap_or(side.started);
            }
            if let Progress::Done(day) = &mut side.progress {
                *day = workspace
                    .ok_or_toast(date_field(ui, "Done on", Some(*day), workspace.today))
                    .flatten()
                    .unwrap_or(*day);
            } else if !task.is_milestone() {
                let percent =
                    workspace.ok_or_toast(count_field(ui, "Done (%)", Some(side.percent_done.into()), ""));
                side.percent_done =
                    percent.map_or(side.percent_done, |percent| percent.unwrap_or(0).min(99) as u8);
            }
        }
        None => {
            fact(ui, "Done", &format!("{:.0}%", timing.completion * 100.0));
            let actual = timing.actual_start.map(|start| {
                timing.actual_finish.map_or(format!("From {}", short_date(start)), |finish| {
                    period_text(Period { start, finish })
                })
            });
            if let Some(actual) = actual {
                fact(ui, "Actual", &actual);
            }
        }
    }
    workspace.set("progress", &[task.id], changed.filter(|side| Some(*side) != task.side), |task, side| {
        task.side = Some(side)
    });
    match timing.actual_days {
        Some(taken) => fact(ui, "Took", &days_text(taken.into())),
        None if timing.remaining_days > 0.0 => fact(ui, "Remaining", &days_text(timing.remaining_days)),
        None => {}
    }
    action_button(
        workspace,
        ui,
        if Action::Reopen.is_enabled(workspace) && timing.completion >= 1.0 {
            Action::Reopen
        } else {
            Action::MarkDone
        },
    );
}

fn days_text(count: f64) -> String {
    format!("{} working {}", (count * 10.0).round() / 10.0, if count.abs() == 1.0 { "day" } else { "days" })
}

fn float(ui: &mut Ui, timing: &Timing) {
    fact(ui, "Earliest", &period_text(timing.early));
    fact(ui, "Latest", &period_text(timing.late));
    fact(ui, "Can slip by", &days_text(timing.total_float_days.into()));
    fact(ui, "Before another task must wait", &days_text(timing.free_float_days.into()));
}
