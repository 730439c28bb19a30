//! The planned moves of a person or item.

use egui::Ui;
use lucide_icons::Icon;

use super::{common, section};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::views::action_button;
use crate::app::widgets::{self, VARIOUS, count_field, date_field, fact, pick_field, text_field, tick_box};
use crate::model::{Destination, Move, MoveId, MovePayload, PersonId, Subject};
use crate::projection::Moment;

pub fn buttons(app: &mut App, ui: &mut Ui) {
    if Action::MoveTo.is_enabled(app) {
        section(ui, "", |ui| action_button(app, ui, Action::MoveTo));
    }
}

pub fn of_subject(app: &mut App, ui: &mut Ui, subject: Subject) {
    let derived = app.derived.clone();
    let projection = &derived.projection;
    let is_shown =
        |move_: &Move| projection.owns(move_) && (move_.is_open() || app.view.selection.has(move_.id));
    let moves = projection
        .record_of(subject)
        .filter(|(_, move_)| is_shown(move_) && !move_.is_first_half(&projection.project));
    let moves: Vec<_> =
        moves.filter(|_| app.view.is_planning() || app.view.tab != crate::app::view::Tab::Plan).collect();
    if moves.is_empty() {
        let place = projection
            .present()
            .space_of(subject)
            .map_or("No place".to_owned(), |space| projection.present().place_label(space));
        return section(ui, "Place", |ui| {
            fact(ui, "Now", &place);
            action_button(app, ui, Action::MoveTo);
        });
    }
    let is_one = moves.len() == 1;
    for (step, move_) in moves {
        ui.push_id(move_.id, |ui| {
            section(ui, &format!("Move {}", move_.number), |ui| {
                if move_.is_open() {
                    one_move(app, ui, step, move_, is_one)
                } else {
                    closed_move(app, ui, move_)
                }
            });
            if let Some(person) = subject.person().filter(|_| move_.is_open()) {
                goes_along(app, ui, step, move_, person);
            }
        });
    }
}

fn closed_move(app: &mut App, ui: &mut Ui, move_: &Move) {
    match move_.progress.done_on().map(|day| date_field(ui, "Done on", Some(day), app.today)) {
        None => fact(ui, "Status", "Cancelled"),
        Some(entered) => {
            let day = app.ok_or_toast(entered).flatten();
            if let Some(day) = day {
                app.apply("Change the day it was done", |edit| edit.set_done_on(&[move_.id], day));
            }
        }
    }
    action_button(app, ui, Action::Reopen);
}

fn one_move(app: &mut App, ui: &mut Ui, step: usize, move_: &Move, is_only: bool) {
    let derived = app.derived.clone();
    let projection = &derived.projection;
    let project = &derived.projection.project;
    let or = |label: String, otherwise: &str| if label.is_empty() { otherwise.to_owned() } else { label };
    let first_half = projection
        .record_of(move_.subject())
        .find(|(_, other)| other.id == move_.id && other.is_first_half(project));
    let (first_step, first) = first_half.unwrap_or((step, move_));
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
    let destination = or(projection.destination_label(step, move_), "Out of the building");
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
    match projection.leader_of(step, move_) {
        Some(leader) => fact(ui, "Goes with", &project.name_of(leader.subject())),
        None => shared_fields(app, ui, &[move_.id]),
    }
    if let Some(leg) = &move_.leg {
        let after = (!leg.waits_for.is_empty()).then(|| {
            format!(
                ", {} move {}",
                if leg.ring.is_some() { "with" } else { "after" },
                crate::text::listed(&leg.waits_for)
            )
        });
        fact(ui, "Wave", &format!("{}{}", leg.wave, after.unwrap_or_default()));
    }
    if move_.to == Destination::Out && move_.subject().item().is_some() {
        app.set(
            "disposition",
            &[move_.id],
            widgets::choice_field(ui, "Then", Some(&move_.disposition)),
            |move_, then| move_.disposition = then,
        );
    }
    if let MovePayload::Person { crates, .. } = move_.payload {
        let entered = app.ok_or_toast(count_field(ui, "Crates", crates.or(move_.crates(project)), ""));
        app.set("crates", &[move_.id], entered, |move_, count| {
            if let MovePayload::Person { crates, .. } = &mut move_.payload {
                *crates = count;
            }
        });
    }
    app.set("notes", &[move_.id], text_field(ui, "Notes", &move_.notes, "For the movers"), |move_, notes| {
        move_.notes = notes
    });
    ui.horizontal(|ui| {
        if widgets::link(ui, "Mark as done").clicked() {
            app.mark_done(&crate::app::scheduling::SelectedWork {
                moves: vec![move_.id],
                ..Default::default()
            });
        }
        ui.add_space(8.0);
        if widgets::link(ui, "Remove this move").clicked() {
            app.remove_moves(&[move_.id]);
        }
    });
}

pub fn shared_fields(app: &mut App, ui: &mut Ui, moves: &[MoveId]) {
    let derived = app.derived.clone();
    let project = &derived.projection.project;
    let date = common(project, moves, |move_| move_.date(project)).flatten();
    if let Some(date) = app.ok_or_toast(date_field(ui, "Date", date, app.today)) {
        app.apply("Change the date", |edit| edit.redate_moves(moves, date));
    }
    let is_pinned = common(project, moves, |move_| move_.pinned.is_some()) == Some(true);
    if (date.is_some() || is_pinned)
        && widgets::labelled(ui, "", |ui| tick_box(ui, is_pinned, "Pin to this date", ""))
    {
        app.apply(if is_pinned { "Unpin the date" } else { "Pin the date" }, |edit| {
            edit.pin_moves(moves, !is_pinned)
        });
    }
    let task =
        common(project, moves, |move_| move_.task).map_or(VARIOUS.to_owned(), |task| project.name_of(task));
    if let Some(task) = pick_field(ui, "Task", &task, || {
        derived
            .projection
            .own_tasks()
            .into_iter()
            .filter(|task| task.side.is_none())
            .map(|task| (task.id, task.name.clone()))
    }) {
        app.apply("Change the task", |edit| edit.put_moves_in_task(moves, task));
    }
}

fn goes_along(app: &mut App, ui: &mut Ui, step: usize, leader: &Move, person: PersonId) {
    let derived = app.derived.clone();
    let projection = &derived.projection;
    let sets_out = projection
        .moves_of(person.into())
        .find(|(_, half)| half.id == leader.id)
        .map_or(step, |(first, _)| first);
    let at_hand = projection.before_step(sets_out).belongings_at_hand(person);
    if at_hand.is_empty() || projection.follows(step, leader) {
        return;
    }
    section(ui, "Goes along", |ui| {
        for item in at_hand {
            let move_ = projection
                .own_move(item.id.into(), projection.steps[step].date)
                .filter(|move_| move_.to == leader.to || move_.with == Some(person.into()));
            match (tick_box(ui, move_.is_some(), item.description(), &item.tag), move_) {
                (false, _) => {}
                (true, Some(move_)) => app
                    .apply(&format!("Leave {} behind", item.title()), |edit| edit.remove_moves(&[move_.id])),
                (true, None) => app.apply(&format!("Take {} along", item.title()), |edit| {
                    edit.take_along(leader.id, item.id)
                }),
            }
        }
    });
}
