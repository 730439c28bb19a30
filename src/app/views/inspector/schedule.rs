//! The schedule and the project when nothing is selected, and a task.

use egui::Ui;

use super::{callouts, dotted, heading, reference};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::views::action_button;
use crate::app::widgets::{self, count_field, date_field, fact, pick_field, section, text_field};
use crate::model::*;
use crate::text::{counted, short_date};

pub fn overview(app: &mut App, ui: &mut Ui) {
    let shown = app.shown.clone();
    let (projection, project) = (&shown.projection, &shown.projection.project);
    heading(ui, &app.document.name(), &project.settings.note, None);
    if let Some(schedule) = projection.schedule.and_then(|id| project.get(id)) {
        section(ui, "Schedule", |ui| {
            if let Some(name) = ui.push_id(schedule.id, |ui| text_field(ui, "Name", &schedule.name, "")).inner
            {
                app.edit("Rename the schedule", |edit| edit.rename_schedule(schedule.id, &name));
            }
            let (people, crates) = projection
                .own_lines()
                .filter_map(|(_, line)| line.crates(project))
                .fold((0, 0), |(n, sum), c| (n + 1, sum + c as usize));
            let items = projection.own_lines().count() - people;
            fact(
                ui,
                "Moving",
                &format!("{}, {}", counted(people, "person", "people"), counted(items, "item", "items")),
            );
            fact(ui, "Crates", &crates.to_string());
        });
        section(ui, "Tasks", |ui| {
            for task in projection.own_tasks().into_iter().take(60) {
                reference(
                    app,
                    ui,
                    task.id.into(),
                    &task.name,
                    &task.date.map_or("No date".to_owned(), short_date),
                );
            }
            ui.add_space(8.0);
            action_button(app, ui, Action::NewTask);
        });
    }
    section(ui, "Project", |ui| {
        if let Some(name) = text_field(ui, "Title", &project.settings.name, "Untitled") {
            app.change("Rename the project", |edit| edit.change_settings(|settings| settings.name = name));
        }
        if let Some(Some(crates)) =
            app.understood(count_field(ui, "Crates each", Some(project.settings.crates_per_person), ""))
        {
            app.change("Change the crates", |edit| {
                edit.change_settings(|settings| settings.crates_per_person = crates)
            });
        }
    });
}

pub fn task(app: &mut App, ui: &mut Ui, task: &Task) {
    let shown = app.shown.clone();
    let (projection, project) = (&shown.projection, &shown.projection.project);
    heading(ui, &task.name, &dotted(["Task", &project.name_of(task.schedule)]), None);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &task.name, "") {
            app.edit("Rename the task", |edit| edit.rename_task(task.id, &name));
        }
        const OWN: &str = "A type of your own";
        let own_label = if let MoveType::UserDefined(label) = &task.move_type { Some(label) } else { None };
        let own = (MoveType::UserDefined(own_label.unwrap_or(&task.name).clone()), OWN.to_owned());
        let types = || MoveType::ALL.iter().map(|each| (each.clone(), each.label().to_owned())).chain([own]);
        let chosen = pick_field(ui, "Type", own_label.map_or(task.move_type.label(), |_| OWN), types);
        let relabelled = own_label
            .and_then(|label| text_field(ui, "Label", label, "Such as Decant"))
            .map(MoveType::UserDefined);
        app.set("type", &[task.id], chosen.or(relabelled), |task, move_type| task.move_type = move_type);
        let date = app.understood(date_field(ui, "Date", task.date, app.today));
        app.set("date", &[task.id], date, |task, date| task.date = date);
        if widgets::link(ui, "Delete this task").clicked() {
            app.ask_to_delete(vec![task.id.into()]);
        }
    });
    callouts(app, ui, &[task.id.into()]);
    let lines: Vec<_> = projection
        .own_lines()
        .filter(|(step, line)| line.task == task.id && !projection.follows(*step, line))
        .collect();
    if !lines.is_empty() {
        section(ui, &counted(lines.len(), "move", "moves"), |ui| {
            lines.iter().take(60).for_each(|(_, line)| {
                reference(app, ui, line.id.into(), &project.name_of(line.subject()), &line.number.to_string())
            });
        });
    }
}
