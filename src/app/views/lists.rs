//! The lists under the plan: moves, tasks, findings and space changes.

use std::rc::Rc;

use egui::{Align, Layout, Ui, vec2};
use rustc_hash::FxHashMap;

use super::{action_button, findings, selection_menu, take_grid_event, timeline};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::view::List;
use crate::app::widgets::{self, GridData};
use crate::model::*;
use crate::planning::{Moment, Projection, space_changes};
use crate::text::{capitalised, listed};

pub fn show(app: &mut App, ui: &mut Ui) {
    let shown = app.shown.clone();
    let data = |list: List, make: fn(&Projection) -> GridData| {
        shown.lists[list as usize].get_or_init(|| Rc::new(make(&shown.projection))).clone()
    };
    let moves = data(List::Moves, moves);
    let titled =
        |title: &str, count: usize| if count == 0 { title.to_owned() } else { format!("{title} {count}") };
    let tabs = [
        (List::Moves, titled("Moves", moves.rows.len())),
        (List::Tasks, "Tasks".to_owned()),
        (List::Findings, titled("Findings", shown.findings.len())),
        (List::SpaceChanges, "Space changes".to_owned()),
    ];
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 40.0),
        Layout::left_to_right(Align::Center),
        |ui| {
            ui.set_height(40.0);
            ui.add_space(8.0);
            for (list, title) in tabs {
                if widgets::tab(ui, &title, app.view.list == list).clicked() {
                    app.view.list = list;
                }
            }
            if app.view.is_planning() && app.view.schedule.is_some() {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.add_space(10.0);
                    timeline::show(app, ui);
                });
            }
        },
    );
    ui.add_space(-ui.spacing().item_spacing.y);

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
    let (mut grid, selection) =
        (std::mem::take(&mut app.view.list_grids[list as usize]), app.view.selection.clone());
    let moves_selected = |object: Object| {
        object
            .id::<Line>()
            .and_then(|id| shown.projection.project.get(id))
            .is_some_and(|line| selection.has(line.subject()))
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
fn moves(projection: &Projection) -> GridData {
    let project = &projection.project;
    let row = |(step, line): (usize, &Line)| {
        let values = vec![
            line.number.into(),
            project.name_of(line.subject()).into(),
            project.get(line.task).map(|task| task.move_type.label()).into(),
            projection.origin_label(step, line).into(),
            projection.destination_label(step, line).into(),
            projection.steps[step].date.into(),
            capitalised(&projection.goes_along(step, line)).into(),
        ];
        (line.id.into(), values)
    };
    let leaders = projection.own_lines().filter(|(step, line)| !projection.follows(*step, line));
    GridData::new(&["No.", "Who or what", "Type", "From", "To", "Date", "Goes along"], leaders.map(row))
}

fn tasks(projection: &Projection) -> GridData {
    let mut counts: FxHashMap<TaskId, usize> = FxHashMap::default();
    for (_, line) in projection.own_lines().filter(|(step, line)| !projection.follows(*step, line)) {
        *counts.entry(line.task).or_default() += 1;
    }
    let row = |task: &Task| {
        (
            task.id.into(),
            vec![
                (&task.name).into(),
                task.move_type.label().into(),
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
