//! The planned moves of a person or item.

use egui::Ui;
use lucide_icons::Icon;

use super::{common, section};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::views::action_button;
use crate::app::widgets::{self, VARIOUS, count_field, date_field, fact, pick_field, text_field, tick_box};
use crate::model::{Destination, Line, LineId, Load, PersonId, Subject};
use crate::projection::Moment;

pub fn buttons(app: &mut App, ui: &mut Ui) {
    if Action::MoveTo.is_enabled(app) {
        section(ui, "", |ui| action_button(app, ui, Action::MoveTo));
    }
}

pub fn of_subject(app: &mut App, ui: &mut Ui, subject: Subject) {
    let shown = app.shown.clone();
    let projection = &shown.projection;
    let is_shown = |line: &Line| projection.owns(line) && (line.is_open() || app.view.selection.has(line.id));
    let lines = projection
        .record_of(subject)
        .filter(|(_, line)| is_shown(line) && !line.is_first_half(&projection.project));
    let lines: Vec<_> =
        lines.filter(|_| app.view.is_planning() || app.view.tab != crate::app::view::Tab::Plan).collect();
    if lines.is_empty() {
        let place = projection
            .present()
            .space_of(subject)
            .map_or("No place".to_owned(), |space| projection.present().place_label(space));
        return section(ui, "Place", |ui| {
            fact(ui, "Now", &place);
            action_button(app, ui, Action::MoveTo);
        });
    }
    let is_one = lines.len() == 1;
    for (step, line) in lines {
        ui.push_id(line.id, |ui| {
            section(ui, &format!("Move {}", line.number), |ui| {
                if line.is_open() {
                    one_move(app, ui, step, line, is_one)
                } else {
                    closed_move(app, ui, line)
                }
            });
            if let Some(person) = subject.person().filter(|_| line.is_open()) {
                goes_along(app, ui, step, line, person);
            }
        });
    }
}

fn closed_move(app: &mut App, ui: &mut Ui, line: &Line) {
    match line.progress.done_on().map(|day| date_field(ui, "Done on", Some(day), app.today)) {
        None => fact(ui, "Status", "Cancelled"),
        Some(entered) => {
            let day = app.understood(entered).flatten();
            if let Some(day) = day {
                app.change("Change the day it was done", |edit| edit.set_done_on(&[line.id], day));
            }
        }
    }
    action_button(app, ui, Action::Reopen);
}

fn one_move(app: &mut App, ui: &mut Ui, step: usize, line: &Line, is_only: bool) {
    let shown = app.shown.clone();
    let projection = &shown.projection;
    let project = &shown.projection.project;
    let or = |label: String, otherwise: &str| if label.is_empty() { otherwise.to_owned() } else { label };
    let first_half = projection
        .record_of(line.subject())
        .find(|(_, other)| other.id == line.id && other.is_first_half(project));
    let (first_step, first) = first_half.unwrap_or((step, line));
    fact(ui, "From", &or(projection.origin_label(first_step, first), "Outside"));
    if let Some(leg) = first_half.and_then(|(_, half)| half.leg.as_ref()) {
        fact(
            ui,
            "Waits at",
            &format!(
                "{}, from wave {}",
                first.to.space().map(|seat| project.name_of(seat)).unwrap_or_default(),
                leg.wave
            ),
        );
    }
    let destination = or(projection.destination_label(step, line), "Out of the building");
    if widgets::labelled(ui, "To", |ui| {
        widgets::field_button(ui, "To", &destination, Icon::Search, ui.available_width())
    })
    .clicked()
    {
        if !is_only || app.view.planning_moment != Moment::After {
            app.view.planning_moment = projection.steps[step].date.map_or(Moment::After, Moment::On);
        }
        app.queued.push(Action::MoveTo);
    }
    match projection.leader_of(step, line) {
        Some(leader) => fact(ui, "Goes with", &project.name_of(leader.subject())),
        None => shared_fields(app, ui, &[line.id]),
    }
    if let Some(leg) = &line.leg {
        let after = (!leg.waits_for.is_empty()).then(|| {
            format!(
                ", {} move {}",
                if leg.ring.is_some() { "with" } else { "after" },
                crate::text::listed(&leg.waits_for)
            )
        });
        fact(ui, "Wave", &format!("{}{}", leg.wave, after.unwrap_or_default()));
    }
    if line.to == Destination::Out && line.subject().item().is_some() {
        app.set(
            "disposition",
            &[line.id],
            widgets::choice_field(ui, "Then", Some(&line.disposition)),
            |line, then| line.disposition = then,
        );
    }
    if let Load::Person { crates, .. } = line.load {
        let entered = app.understood(count_field(ui, "Crates", crates.or(line.crates(project)), ""));
        app.set("crates", &[line.id], entered, |line, count| {
            if let Load::Person { crates, .. } = &mut line.load {
                *crates = count;
            }
        });
    }
    app.set("notes", &[line.id], text_field(ui, "Notes", &line.notes, "For the movers"), |line, notes| {
        line.notes = notes
    });
    ui.horizontal(|ui| {
        if widgets::link(ui, "Mark as done").clicked() {
            app.mark_done(&crate::app::scheduling::Work { lines: vec![line.id], ..Default::default() });
        }
        ui.add_space(8.0);
        if widgets::link(ui, "Remove this move").clicked() {
            app.remove_moves(&[line.id]);
        }
    });
}

pub fn shared_fields(app: &mut App, ui: &mut Ui, lines: &[LineId]) {
    let shown = app.shown.clone();
    let project = &shown.projection.project;
    let date = common(project, lines, |line| line.date(project)).flatten();
    if let Some(date) = app.understood(date_field(ui, "Date", date, app.today)) {
        app.change("Change the date", |edit| edit.redate_lines(lines, date));
    }
    let is_pinned = common(project, lines, |line| line.pinned.is_some()) == Some(true);
    if (date.is_some() || is_pinned)
        && widgets::labelled(ui, "", |ui| tick_box(ui, is_pinned, "Pin to this date", ""))
    {
        app.change(if is_pinned { "Unpin the date" } else { "Pin the date" }, |edit| {
            edit.pin_lines(lines, !is_pinned)
        });
    }
    let task =
        common(project, lines, |line| line.task).map_or(VARIOUS.to_owned(), |task| project.name_of(task));
    if let Some(task) = pick_field(ui, "Task", &task, || {
        shown
            .projection
            .own_tasks()
            .into_iter()
            .filter(|task| task.side.is_none())
            .map(|task| (task.id, task.name.clone()))
    }) {
        app.change("Change the task", |edit| edit.move_lines_to_task(lines, task));
    }
}

fn goes_along(app: &mut App, ui: &mut Ui, step: usize, leader: &Line, person: PersonId) {
    let shown = app.shown.clone();
    let projection = &shown.projection;
    let sets_out = projection
        .lines_of(person.into())
        .find(|(_, half)| half.id == leader.id)
        .map_or(step, |(first, _)| first);
    let at_hand = projection.before_step(sets_out).belongings_at_hand(person);
    if at_hand.is_empty() || projection.follows(step, leader) {
        return;
    }
    section(ui, "Goes along", |ui| {
        for item in at_hand {
            let line = projection
                .own_line(item.id.into(), projection.steps[step].date)
                .filter(|line| line.to == leader.to || line.with == Some(person.into()));
            match (tick_box(ui, line.is_some(), item.description(), &item.tag), line) {
                (false, _) => {}
                (true, Some(line)) => app
                    .change(&format!("Leave {} behind", item.title()), |edit| edit.remove_lines(&[line.id])),
                (true, None) => app.change(&format!("Take {} along", item.title()), |edit| {
                    edit.take_along(leader.id, item.id)
                }),
            }
        }
    });
}
