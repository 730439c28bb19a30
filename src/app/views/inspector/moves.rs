//! The planned moves of a person or item.

use egui::Ui;
use lucide_icons::Icon;

use super::{common, section};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::views::action_button;
use crate::app::widgets::{self, VARIOUS, count_field, date_field, fact, pick_field, text_field, tick_box};
use crate::model::*;
use crate::planning::Moment;

pub fn buttons(app: &mut App, ui: &mut Ui) {
    if Action::MoveTo.is_enabled(app) {
        section(ui, "", |ui| action_button(app, ui, Action::MoveTo));
    }
}

pub fn of_subject(app: &mut App, ui: &mut Ui, subject: Subject) {
    let shown = app.shown.clone();
    let projection = &shown.projection;
    let lines: Vec<_> = projection
        .lines_of(subject)
        .filter(|(_, line)| projection.owns(line) && app.view.is_planning())
        .collect();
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
            section(ui, &format!("Move {}", line.number), |ui| one_move(app, ui, step, line, is_one));
            if let Some(person) = subject.person() {
                goes_along(app, ui, step, line, person);
            }
        });
    }
}

fn one_move(app: &mut App, ui: &mut Ui, step: usize, line: &Line, is_only: bool) {
    let shown = app.shown.clone();
    let (projection, project) = (&shown.projection, &shown.projection.project);
    let or = |label: String, otherwise: &str| if label.is_empty() { otherwise.to_owned() } else { label };
    fact(ui, "From", &or(projection.origin_label(step, line), "Outside"));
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
    if widgets::link(ui, "Remove this move").clicked() {
        app.remove_moves(&[line.id]);
    }
}

pub fn shared_fields(app: &mut App, ui: &mut Ui, lines: &[LineId]) {
    let shown = app.shown.clone();
    let project = &shown.projection.project;
    let date = common(project, lines, |line| project.get(line.task).and_then(|task| task.date)).flatten();
    if let Some(date) = app.understood(date_field(ui, "Date", date, app.today)) {
        app.change("Change the date", |edit| edit.redate_lines(lines, date));
    }
    let task =
        common(project, lines, |line| line.task).map_or(VARIOUS.to_owned(), |task| project.name_of(task));
    if let Some(task) = pick_field(ui, "Task", &task, || {
        shown.projection.own_tasks().into_iter().map(|task| (task.id, task.name.clone()))
    }) {
        app.change("Change the task", |edit| edit.move_lines_to_task(lines, task));
    }
}

fn goes_along(app: &mut App, ui: &mut Ui, step: usize, leader: &Line, person: PersonId) {
    let shown = app.shown.clone();
    let projection = &shown.projection;
    let at_hand = projection.before_step(step).belongings_at_hand(person);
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
