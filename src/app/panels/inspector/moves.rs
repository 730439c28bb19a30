//! The inspector's sections for the planned moves of a person or item.

use egui::Ui;
use lucide_icons::Icon;

use super::fields::common;
use crate::app::actions::action_button;
use crate::app::commands::SelectedWork;
use crate::app::state::{Action, Tab, Workspace};
use crate::app::ui::widgets::{
    self, VARIOUS, count_field, date_field, fact, pick_field, section, text_field, tick_box,
};
use crate::model::{Destination, Move, MoveId, MovePayload, PersonId, Subject};
use crate::projection::Moment;
use crate::text::listed;

pub fn buttons(workspace: &mut Workspace, ui: &mut Ui) {
    if Action::MoveTo.is_enabled(workspace) {
        section(ui, "", |ui| action_button(workspace, ui, Action::MoveTo));
    }
}

/// Shows a section for each move of `subject`, or its present place if it has none.
pub fn of_subject(workspace: &mut Workspace, ui: &mut Ui, subject: Subject) {
    let derived = workspace.derived.clone();
    let projection = &derived.projection;
    let is_shown =
        |move_: &Move| projection.owns(move_) && (move_.is_open() || workspace.view.selection.has(move_.id));
    let moves = projection
        .all_moves_of(subject)
        .filter(|(_, move_)| is_shown(move_) && !move_.is_first_half(&projection.project));
    let moves: Vec<_> =
        moves.filter(|_| workspace.view.is_planning() || workspace.view.tab != Tab::Plan).collect();
    if moves.is_empty() {
        let place = projection
            .present()
            .space_of(subject)
            .map_or("No place".to_owned(), |space| projection.present().place_label(space));
        return section(ui, "Place", |ui| {
            fact(ui, "Now", &place);
            action_button(workspace, ui, Action::MoveTo);
        });
    }
    let is_one = moves.len() == 1;
    for (step, move_) in moves {
        ui.push_id(move_.id, |ui| {
            section(ui, &format!("Move {}", move_.number), |ui| {
                if move_.is_open() {
                    open_move(workspace, ui, step, move_, is_one)
                } else {
                    closed_move(workspace, ui, move_)
                }
            });
            if move_.is_open()
                && let Subject::Person(person) = subject
            {
                goes_along(workspace, ui, step, move_, person);
            }
        });
    }
}

fn closed_move(workspace: &mut Workspace, ui: &mut Ui, move_: &Move) {
    match move_.progress.done_on() {
        None => fact(ui, "Status", "Cancelled"),
        Some(done_on) => {
            let entered = date_field(ui, "Done on", Some(done_on), workspace.today);
            if let Some(day) = workspace.ok_or_toast(entered).flatten() {
                workspace.apply("Change the day it was done", |edit| edit.set_done_on(&[move_.id], day));
            }
        }
    }
    action_button(workspace, ui, Action::Reopen);
}

fn open_move(workspace: &mut Workspace, ui: &mut Ui, step: usize, move_: &Move, is_only: bool) {
    let derived = workspace.derived.clone();
    let projection = &derived.projection;
    let project = &derived.projection.project;
    let label_or =
        |label: String, otherwise: &str| if label.is_empty() { otherwise.to_owned() } else { label };
    let first_half = projection
        .all_moves_of(move_.subject())
        .find(|(_, other)| other.id == move_.id && other.is_first_half(project));
    let (first_step, first) = first_half.unwrap_or((step, move_));
    fact(ui, "From", &label_or(projection.origin_label(first_step, first), "Outside"));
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
    let destination = label_or(projection.destination_label(step, move_), "Out of the building");
    if widgets::labelled(ui, "To", |ui| {
        widgets::field_button(ui, "To", &destination, Icon::Search, ui.available_width())
    })
    .clicked()
    {
        if !is_only || workspace.view.planning_moment != Moment::After {
            workspace.view.planning_moment = projection.steps[step].date.map_or(Moment::After, Moment::On);
        }
        let is_main = move_.subject().seat_number() == 0;
        workspace.actions.push(if is_main { Action::MoveTo } else { Action::MoveSeat(move_.subject()) });
    }
    match projection.leader_of(step, move_) {
        Some(leader) => fact(ui, "Goes with", &project.name_of(leader.subject())),
        None => shared_fields(workspace, ui, &[move_.id]),
    }
    if let Some(leg) = &move_.leg {
        let after = (!leg.waits_for.is_empty()).then(|| {
            format!(
                ", {} move {}",
                if leg.ring.is_some() { "with" } else { "waits for" },
                listed(&leg.waits_for)
            )
        });
        fact(ui, "Wave", &format!("{}{}", leg.wave, after.unwrap_or_default()));
    }
    if move_.to == Destination::Out && move_.subject().item().is_some() {
        workspace.set(
            "disposition",
            &[move_.id],
            widgets::choice_field(ui, "Then", Some(&move_.disposition)),
            |move_, then| move_.disposition = then,
        );
    }
    if let Some(departure) = move_.departure() {
        workspace.set(
            "what follows",
            &[move_.id],
            widgets::choice_field(ui, "Then", Some(&departure)),
            |move_, then| {
                if let MovePayload::Person { departure, .. } = &mut move_.payload {
                    *departure = then;
                }
            },
        );
    }
    if let MovePayload::Person { crates, .. } = move_.payload {
        let entered = workspace.ok_or_toast(count_field(ui, "Crates", crates.or(move_.crates(project)), ""));
        workspace.set("crates", &[move_.id], entered, |move_, count| {
            if let MovePayload::Person { crates, .. } = &mut move_.payload {
                *crates = count;
            }
        });
    }
    workspace.set(
        "notes",
        &[move_.id],
        text_field(ui, "Notes", &move_.notes, "For the movers"),
        |move_, notes| move_.notes = notes,
    );
    ui.horizontal(|ui| {
        if widgets::link(ui, "Mark as done").clicked() {
            workspace.mark_done(&SelectedWork { moves: vec![move_.id], ..Default::default() });
        }
        ui.add_space(8.0);
        if widgets::link(ui, "Remove this move").clicked() {
            workspace.remove_moves(&[move_.id]);
        }
    });
}

/// Shows the fields that can be set for several moves at once.
pub fn shared_fields(workspace: &mut Workspace, ui: &mut Ui, moves: &[MoveId]) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let date = common(project, moves, |move_| move_.date(project)).flatten();
    if let Some(date) = workspace.ok_or_toast(date_field(ui, "Date", date, workspace.today)) {
        workspace.apply("Change the date", |edit| edit.redate_moves(moves, date));
    }
    let is_pinned = common(project, moves, |move_| move_.pinned.is_some()) == Some(true);
    if (date.is_some() || is_pinned)
        && widgets::labelled(ui, "", |ui| tick_box(ui, is_pinned, "Pin to this date", ""))
    {
        workspace.apply(if is_pinned { "Unpin the date" } else { "Pin the date" }, |edit| {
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
        workspace.apply("Change the task", |edit| edit.put_moves_in_task(moves, task));
    }
}

/// Shows a tick box for each belonging that can go along with a person's move.
fn goes_along(workspace: &mut Workspace, ui: &mut Ui, step: usize, leader: &Move, person: PersonId) {
    let derived = workspace.derived.clone();
    let projection = &derived.projection;
    let sets_out = projection
        .moves_of(person.into())
        .find(|(_, half)| half.id == leader.id)
        .map_or(step, |(first, _)| first);
    let at_hand = projection.before_step(sets_out).belongings_at_hand(person);
    if at_hand.is_empty() || projection.follows(step, leader) {
        return;
    }
    section(ui, "Things that go along", |ui| {
        for item in at_hand {
            let move_ = projection
                .own_move(item.id.into(), projection.steps[step].date)
                .filter(|move_| move_.to == leader.to || move_.with == Some(person.into()));
            match (tick_box(ui, move_.is_some(), item.description(), &item.tag), move_) {
                (false, _) => {}
                (true, Some(move_)) => workspace
                    .apply(&format!("Leave {} behind", item.title()), |edit| edit.remove_moves(&[move_.id])),
                (true, None) => workspace.apply(&format!("Take {} along", item.title()), |edit| {
                    edit.take_along(leader.id, item.id)
                }),
            }
        }
    });
}
