//! The Lists tab: a grid for each register, as it is at present.

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Popup, Ui};

use super::grid::{grid_data, take_grid_event};
use crate::app::actions::{menu_item, primary_action, selection_menu};
use crate::app::state::{Action, Tab, Workspace};
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::Object;
use crate::tables::{DEPARTMENTS, ITEMS, PEOPLE, SPACES, Table};

static REGISTERS: [&Table; 6] =
    [&PEOPLE, &DEPARTMENTS, &SPACES, &ITEMS, &crate::tables::SEATS, &crate::tables::CONTACTS];

#[derive(Default)]
pub struct RegistersPanel {
    current: usize,
    grids: [Grid; 6],
    seen_selection: u64,
}

/// The rows of each register, made when it is first shown.
#[derive(Default)]
struct RegistersCache([OnceCell<Rc<GridData>>; 6]);

impl RegistersPanel {
    pub fn visible_objects(&self) -> Vec<Object> {
        self.grids[self.current].visible_objects()
    }

    fn turn_to(&mut self, object: Object) {
        self.current = match object {
            Object::Person(_) if self.current != 4 => 0,
            Object::Department(_) => 1,
            Object::Space(_) => 2,
            Object::Element(_) => 3,
            Object::Contact(_) => 5,
            _ => self.current,
        };
    }

    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let selection = workspace.view.selection.clone();
        let derived = workspace.derived.clone();
        if std::mem::replace(&mut self.seen_selection, selection.version) != selection.version
            && let Some(object) = selection.objects().first()
        {
            self.turn_to(*object);
        }
        if std::mem::take(&mut workspace.view.clears_filter) {
            self.grids[self.current].filter.clear();
        }
        let cache = derived.panels.get::<RegistersCache>();
        self.toolbar(workspace, ui, &cache);
        let index = self.current;
        let table = REGISTERS[self.current];
        let data = cache.0[index]
            .get_or_init(|| Rc::new(grid_data(table, derived.projection.present(), workspace.today)));
        let mut menu = |ui: &mut Ui| {
            if ui.button("Show on the plan").clicked() {
                workspace.actions.push(Action::Show(Tab::Plan));
            }
            selection_menu(workspace, ui);
        };
        let grid = &mut self.grids[index];
        let event = if data.rows.is_empty() {
            None
        } else {
            ui.push_id(index, |ui| {
                grid.show(ui, data, selection.version, &|object| selection.has(object), &mut menu)
            })
            .inner
        };
        if data.rows.is_empty() {
            let text = "Import a spreadsheet as it is, or copy its cells and press Ctrl+V here.";
            widgets::empty_state(ui, &format!("No {} yet", table.title.to_lowercase()), text, |ui| {
                primary_action(workspace, ui, Action::Import)
            });
        }

        take_grid_event(workspace, event, Some(table));
    }

    fn toolbar(&mut self, workspace: &mut Workspace, ui: &mut Ui, cache: &RegistersCache) {
        let project = workspace.project();
        let counts = [project.people.len(), project.departments.len(), project.spaces.len()];
        widgets::toolbar(ui, 44.0, |ui| {
            for (index, table) in REGISTERS.iter().enumerate() {
                let count = counts.get(index).copied().or(cache.0[index].get().map(|data| data.rows.len()));
                let title = count.map_or(table.title.to_owned(), |count| format!("{} {count}", table.title));
                if widgets::tab(ui, &title, index == self.current).clicked() {
                    self.current = index;
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let table = REGISTERS[self.current];
                let grid = &mut self.grids[self.current];
                ui.add_space(12.0);
                Popup::menu(&ui.button("Export")).show(|ui| {
                    for action in [Action::ExportTable(table), Action::ExportTemplate(table)] {
                        menu_item(workspace, ui, action);
                    }
                });
                Popup::menu(&ui.button("Add")).show(|ui| {
                    for action in [
                        Action::AddPerson,
                        Action::AddDepartment,
                        Action::Asset(crate::app::state::AssetAction::AddContact),
                        Action::OwnFields,
                        Action::Import,
                        Action::PasteCells,
                    ] {
                        menu_item(workspace, ui, action);
                    }
                });
                widgets::text_box(
                    ui,
                    "Filter",
                    &mut grid.filter,
                    "Filter",
                    (ui.available_width() - 76.0).clamp(60.0, 220.0),
                );
                if !grid.filter.is_empty() {
                    ui.weak(format!("{} shown", grid.visible_rows()));
                }
            });
        });
    }
}
