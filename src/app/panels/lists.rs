//! The lists under the plan: moves, teams, tasks, findings and space changes.

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Ui};
use rustc_hash::FxHashMap;

use super::findings::FindingsList;
use super::grid::take_grid_event;
use super::timeline;
use crate::app::actions::{action_button, selection_menu};
use crate::app::forms::move_grid;
use crate::app::state::{Action, List, Workspace};
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{Move, Object, PersonId, Subject, Task, TaskId};
use crate::moves::space_changes;
use crate::projection::{Moment, Projection};
use crate::text::listed;

#[derive(Default)]
pub struct ListsPanel {
    grids: [Grid; 4],
    findings: FindingsList,
}

impl ListsPanel {
    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let derived = workspace.derived.clone();
        let cache = derived.panels.get::<ListsCache>();
        let data = |list: List, make: fn(&Projection) -> GridData| {
            cache.0[list as usize].get_or_init(|| Rc::new(make(&derived.projection))).clone()
        };
        let moves = data(List::Moves, move_grid);
        let titled = |title: &str, count: usize| {
            if count == 0 { title.to_owned() } else { format!("{title} {count}") }
        };
        let tabs = [
            (List::Moves, titled("Moves", moves.rows.len())),
            (List::Teams, "Teams".to_owned()),
            (List::Tasks, "Tasks".to_owned()),
            (List::Findings, titled("Findings", derived.findings.len())),
            (List::SpaceChanges, "Space changes".to_owned()),
        ];
        widgets::toolbar(ui, 40.0, |ui| {
            for (list, title) in tabs {
                let is_shown = workspace.view.list == list && workspace.view.shows_list();
                if widgets::tab(ui, &title, is_shown).clicked() {
                    workspace.view.shows_list_while_editing = !is_shown;
                    workspace.view.list = list;
                }
            }
            if workspace.view.is_planning()
                && (workspace.view.schedule.is_some() || !workspace.project().history.is_empty())
            {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.add_space(10.0);
                    timeline::show(workspace, ui);
                });
            }
        });

        if !workspace.view.shows_list() {
            return;
        }
        let list = workspace.view.list;
        let (data, title, text) = match list {
            List::Findings => return self.findings.show(workspace, ui),
            List::Moves => (
                moves,
                "No moves yet",
                "Drag a person or an item to where they should go. Nobody really moves until you tick it off on the day.",
            ),
            List::Teams => (
                data(list, super::teams::grid),
                "No departments yet",
                "Each department's move appears here, with its seats against its need.",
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
                    action_button(workspace, ui, Action::NewTask);
                }
            });
            return ui.take_available_space();
        }
        let grid = &mut self.grids[list as usize];
        let selection = workspace.view.selection.clone();
        let moves_selected = |object: Object| {
            object
                .id::<Move>()
                .and_then(|id| derived.projection.project.get(id))
                .is_some_and(|move_| selection.has(move_.subject()))
        };
        let has_subjects = selection.objects().iter().any(|object| Subject::of(*object).is_some());
        let is_selected = |object: Object| selection.has(object) || (has_subjects && moves_selected(object));
        let event = ui
            .push_id(list as usize, |ui| {
                grid.show(ui, &data, selection.version, &is_selected, &mut |ui| selection_menu(workspace, ui))
            })
            .inner;

        take_grid_event(workspace, event, None);
    }
}

/// The rows of each list that is a grid, made when it is first shown.
#[derive(Default)]
struct ListsCache([OnceCell<Rc<GridData>>; 4]);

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
    let rows = space_changes(projection).into_iter().map(|entry| {
        (
            entry.space.into(),
            vec![
                after.place_label(entry.space).into(),
                entry.change.label().into(),
                names(&entry.leaving).into(),
                names(&entry.arriving).into(),
            ],
        )
    });
    GridData::new(&["Space", "Change", "Leaving", "Arriving"], rows)
}
