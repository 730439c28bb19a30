//! The overview of the schedule and the project, shown when nothing is selected.

use std::cell::OnceCell;

use egui::Ui;
use rustc_hash::FxHashSet;

use super::layout::{heading, reference};
use crate::app::actions::action_button;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, count_field, fact, pick_field, section, text_field};
use crate::model::{Schedule, ScheduleId};
use crate::text::{counted, short_date};

/// The cached numbers of people, items and crates that the schedule has yet to move.
#[derive(Default)]
struct StillToMove(OnceCell<(usize, usize, u64)>);

pub fn overview(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let projection = &derived.projection;
    let project = &derived.projection.project;
    heading(ui, &workspace.document.name(), &project.settings.note, None);
    if let Some(schedule) = projection.schedule.and_then(|id| project.get(id)) {
        section(ui, "Schedule", |ui| {
            if let Some(name) = ui.push_id(schedule.id, |ui| text_field(ui, "Name", &schedule.name, "")).inner
            {
                workspace.edit("Rename the schedule", |edit| edit.rename_schedule(schedule.id, &name));
            }
            let parent_name = |id: Option<ScheduleId>| id.map_or("None".to_owned(), |id| project.name_of(id));
            let others = project
                .by_name::<Schedule>()
                .into_iter()
                .filter(|other| !project.is_within(other.id, schedule.id))
                .map(|other| Some(other.id));
            let parents: Vec<_> =
                std::iter::once(None).chain(others).map(|id| (id, parent_name(id))).collect();
            if parents.len() > 1
                && let Some(parent) = pick_field(ui, "Phase of", &parent_name(schedule.parent), || parents)
            {
                workspace.edit("Change the phases", |edit| edit.set_parent(schedule.id, parent));
            }
            let cache = derived.panels.get::<StillToMove>();
            let (people, items, crates) = *cache.0.get_or_init(|| {
                let subjects: FxHashSet<_> =
                    projection.own_moves().map(|(_, move_)| move_.subject()).collect();
                let people = subjects.iter().filter_map(|subject| subject.person()).count();
                let moves = projection.own_moves().filter(|(_, move_)| !move_.is_first_half(project));
                (
                    people,
                    subjects.len() - people,
                    moves.filter_map(|(_, move_)| move_.crates(project)).map(u64::from).sum(),
                )
            });
            fact(
                ui,
                "Moving",
                &format!("{}, {}", counted(people, "person", "people"), counted(items, "item", "items")),
            );
            fact(ui, "Crates", &crates.to_string());
            if Action::SetMoveDate.is_enabled(workspace) {
                let first = derived.move_days().first().copied();
                let entered =
                    workspace.ok_or_toast(widgets::date_field(ui, "Move date", first, workspace.today));
                if let Some(date) = entered.flatten() {
                    workspace.edit("Set the move date", |edit| edit.set_move_date(schedule.id, date));
                }
            }
        });
        let verdicts = derived.programmes();
        if !verdicts.is_empty() {
            section(ui, "Team needs, after the moves", |ui| {
                for (department, verdict) in verdicts.iter() {
                    reference(workspace, ui, (*department).into(), &project.name_of(*department), verdict);
                }
                ui.add_space(8.0);
            });
        }
        section(ui, "Tasks", |ui| {
            let timetable = derived.timetable(workspace.today);
            let own = timetable
                .outline
                .iter()
                .filter_map(|(id, _)| project.get(*id))
                .filter(|task| project.is_within(task.schedule, schedule.id));
            for (task, timing) in own.filter_map(|task| Some((task, timetable.of(task.id)?))).take(60) {
                reference(
                    workspace,
                    ui,
                    task.id.into(),
                    &task.name,
                    &match (timetable.has_dates(timing), timing.scheduled) {
                        (false, _) => "No date".to_owned(),
                        (true, days) if days.finish > days.start => {
                            format!("From {}", short_date(days.start))
                        }
                        (true, days) => short_date(days.start),
                    },
                );
            }
            ui.add_space(8.0);
            action_button(workspace, ui, Action::NewTask);
        });
    }
    section(ui, "Project", |ui| {
        if let Some(name) = text_field(ui, "Title", &project.settings.name, "Untitled") {
            workspace
                .edit("Rename the project", |edit| edit.update_settings(|settings| settings.name = name));
        }
        if let Some(Some(crates)) = workspace.ok_or_toast(count_field(
            ui,
            "Crates each",
            Some(project.settings.crates_per_person),
            "",
        )) {
            workspace.edit("Change the crates", |edit| {
                edit.update_settings(|settings| settings.crates_per_person = crates)
            });
        }
        if let Some(calendar) = workspace.ok_or_toast(widgets::calendar_fields(
            ui,
            ["Work days", "Holidays"],
            &project.settings.calendar,
            workspace.today,
        )) {
            workspace.edit("Change the working days", |edit| {
                edit.update_settings(|settings| settings.calendar = calendar)
            });
        }
    });
}
