//! The lists under the plan: moves, tasks, findings and space changes.

use std::rc::Rc;

use egui::{Align, Layout, Ui};
use rustc_hash::FxHashMap;

use super::{action_button, findings, selection_menu, take_grid_event, timeline};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::view::List;
use crate::app::widgets::{self, GridData};
use crate::model::{Move, Object, PersonId, Task, TaskId, Vocabulary};
use crate::moves::space_changes;
use crate::projection::{Moment, Projection};
use crate::tables::Value;
use crate::text::{capitalised, listed};

pub fn show(app: &mut App, ui: &mut Ui) {
    let derived = app.derived.clone();
    let data = |list: List, make: fn(&Projection) -> GridData| {
        derived.lists[list as usize].get_or_init(|| Rc::new(make(&derived.projection))).clone()
    };
    let moves = data(List::Moves, moves);
    let titled =
        |title: &str, count: usize| if count == 0 { title.to_owned() } else { format!("{title} {count}") };
    let tabs = [
        (List::Moves, titled("Moves", moves.rows.len())),
        (List::Tasks, "Tasks".to_owned()),
        (List::Findings, titled("Findings", derived.findings.len())),
        (List::SpaceChanges, "Space changes".to_owned()),
    ];
    widgets::toolbar(ui, 40.0, |ui| {
        for (list, title) in tabs {
            if widgets::tab(ui, &title, app.view.list == list).clicked() {
                app.view.list = list;
            }
        }
        if app.view.is_planning() && (app.view.schedule.is_some() || !app.project().history.is_empty()) {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(10.0);
                timeline::show(app, ui);
            });
        }
    });

    let list = app.view.list;
    let (data, title, text) = match list {
        List::Findings => return findings::list(app, ui),
        List::Moves => (
            moves,
            "No moves yet",
            "Drag a person or an item to where they should go. The present stays as it is.",
        ),
        List::Tasks => (
            data(list, tasks),
            "No tasks yet",
            "A task gives moves their date and type. The first drop makes one.",
        ),
        List::SpaceChanges => (
            data(list, changes),
            "No space changes",
            "Rooms and desks that are filled, emptied or handed over appear here.",
        ),
    };
    if data.rows.is_empty() {
        widgets::empty_state(ui, title, text, |ui| {
            if list == List::Tasks {
                action_button(app, ui, Action::NewTask);
            }
        });
        return ui.take_available_space();
    }
    let mut grid = std::mem::take(&mut app.view.list_grids[list as usize]);
    let selection = app.view.selection.clone();
    let moves_selected = |object: Object| {
        object
            .id::<Move>()
            .and_then(|id| derived.projection.project.get(id))
            .is_some_and(|move_| selection.has(move_.subject()))
    };
    let is_selected = |object: Object| selection.has(object) || moves_selected(object);
    let event = ui
        .push_id(list as usize, |ui| {
            grid.show(ui, &data, selection.version, &is_selected, &mut |ui| selection_menu(app, ui))
        })
        .inner;
    app.view.list_grids[list as usize] = grid;
    take_grid_event(app, event, None);
}

/// What goes along with someone has no row of its own.
pub fn moves(projection: &Projection) -> GridData {
    let leaders: Vec<_> =
        projection.own_record().filter(|(step, move_)| !projection.follows(*step, move_)).collect();
    let has_waves = leaders.iter().any(|(_, move_)| move_.leg.is_some());
    let has_history = leaders.iter().any(|(_, move_)| !move_.is_open());
    let titles =
        ["No.", "Who or what", "Type", "From", "To", "Date", "Wave", "After", "Status", "Goes along"];
    let is_shown = [true, true, true, true, true, true, has_waves, has_waves, has_history, true];
    let keys: Vec<_> = leaders.iter().map(|(step, move_)| (*step, move_.id, move_.subject())).collect();
    let objects = keys.iter().map(|(_, move_, _)| (*move_).into()).collect();
    let projection = projection.clone();
    let row = move |index: usize| {
        let project = &projection.project;
        let (step, id, subject) = keys[index];
        let Some((_, move_)) =
            projection.record_of(subject).find(|(at, move_)| (*at, move_.id) == (step, id))
        else {
            return Vec::new();
        };
        let move_type = project.get(move_.task).map(|task| task.move_type.label());
        let values: [Value; 10] = [
            move_.number.into(),
            project.name_of(move_.subject()).into(),
            if move_.is_first_half(project) { Some("Swing") } else { move_type }.into(),
            projection.origin_label(step, move_).into(),
            projection.destination_label(step, move_).into(),
            projection.steps[step].date.into(),
            move_.leg.as_ref().map(|leg| leg.wave).into(),
            move_.leg.as_ref().map(|leg| listed(&leg.waits_for)).into(),
            capitalised(move_.progress.word()).into(),
            capitalised(&projection.goes_along(step, move_)).into(),
        ];
        values.into_iter().zip(is_shown).filter_map(|(value, is_shown)| is_shown.then_some(value)).collect()
    };
    let titles: Vec<_> =
        titles.into_iter().zip(is_shown).filter_map(|(title, is_shown)| is_shown.then_some(title)).collect();
    GridData { rows: widgets::GridRows::lazy(leaders.len(), row), objects, ..GridData::new(&titles, []) }
}

fn tasks(projection: &Projection) -> GridData {
    let mut counts: FxHashMap<TaskId, usize> = FxHashMap::default();
    for (_, move_) in projection.own_moves().filter(|(step, move_)| !projection.follows(*step, move_)) {
        *counts.entry(move_.task).or_default() += 1;
    }
    let row = |task: &Task| {
        (
            task.id.into(),
            vec![
                (&task.name).into(),
                task.kind_label().into(),
                task.date.into(),
                counts.get(&task.id).copied().unwrap_or(0).into(),
            ],
        )
    };
    GridData::new(&["Task", "Type", "Date", "Moves"], projection.own_tasks().into_iter().map(row))
}

fn changes(projection: &Projection) -> GridData {
    let after = projection.at(Moment::After);
    let names = |people: &[PersonId]| listed(people.iter().map(|person| projection.project.name_of(*person)));
    let rows = space_changes(projection).into_iter().map(|each| {
        (
            each.space.into(),
            vec![
                after.place_label(each.space).into(),
                each.change.label().into(),
                names(&each.leaving).into(),
                names(&each.arriving).into(),
            ],
        )
    });
    GridData::new(&["Space", "Change", "Leaving", "Arriving"], rows)
}
