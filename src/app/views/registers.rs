//! The People view: a grid for each register, as it is at present.

use std::rc::Rc;

use egui::{Align, Layout, Popup, Ui};
use jiff::civil::Date;

use super::{menu_item, primary_action, selection_menu, take_grid_event};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::view::Tab;
use crate::app::widgets::{self, Grid, GridColumn, GridData};
use crate::model::{Object, Units};
use crate::projection::State;
use crate::tables::{DEPARTMENTS, ITEMS, PEOPLE, SPACES, Table, Value};

static SHOWN: [&Table; 4] = [&PEOPLE, &DEPARTMENTS, &SPACES, &ITEMS];

#[derive(Default)]
pub struct Registers {
    current: usize,
    grids: [Grid; 4],
    seen_selection: u64,
}

impl Registers {
    pub fn visible_objects(&self) -> Vec<Object> {
        self.grids[self.current].visible_objects()
    }

    fn turn_to(&mut self, object: Object) {
        self.current = match object {
            Object::Person(_) => 0,
            Object::Department(_) => 1,
            Object::Space(_) => 2,
            Object::Element(_) => 3,
            _ => self.current,
        };
    }
}

impl App {
    pub(in crate::app) fn show_in_register(&mut self, object: Object) {
        let registers = &mut self.view.registers;
        registers.turn_to(object);
        registers.grids[registers.current].filter.clear();
        self.view.tab = Tab::People;
    }
}

/// The table without what only a program would want to see.
pub(super) fn grid_data(table: &'static Table, present: State<'_>, today: Date) -> GridData {
    let project = present.project();
    let is_hidden = |key: &str| {
        matches!(key, "global_id" | "x_m" | "y_m")
            || (key == "schedule" && project.schedules.len() < 2)
            || (key == "building" && project.buildings.len() < 2)
    };
    let columns: Vec<_> =
        table.written_columns().enumerate().filter(|(_, column)| !is_hidden(column.key)).collect();
    let in_feet = table.column("area_ft2").filter(|_| project.settings.units == Units::Imperial);
    let cell = |key: &str, object: Object, value: Value| match value {
        Value::Text(_) if key == "assigned_to" => {
            let holders = object
                .id::<crate::model::Element>()
                .and_then(|item| project.get(item))
                .into_iter()
                .flat_map(|item| &item.assigned_to);
            holders.map(|holder| project.name_of(*holder)).collect::<Vec<_>>().join("; ").into()
        }
        Value::Number(area_m2) if key.ends_with("_m2") && in_feet.is_some() => {
            (area_m2 / Units::FOOT_M.powi(2)).into()
        }
        value => value,
    };
    let row = |mut row: crate::tables::Row| {
        (
            row.object,
            columns
                .iter()
                .map(|(at, column)| cell(column.key, row.object, std::mem::take(&mut row.values[*at])))
                .collect(),
        )
    };
    let (objects, rows): (_, Vec<_>) = (table.rows)(present, today).into_iter().map(row).unzip();
    let column = |(_, column): &(usize, &'static crate::tables::Column)| match in_feet
        .filter(|_| column.key == "area_m2")
    {
        Some(feet) => GridColumn { edits: Some(feet), ..GridColumn::of(feet) },
        None if in_feet.is_some() => {
            GridColumn { title: column.title.replace("m²", "ft²"), ..GridColumn::of(column) }
        }
        None => GridColumn::of(column),
    };
    GridData { columns: columns.iter().map(column).collect(), rows: rows.into(), objects }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let mut registers = std::mem::take(&mut app.view.registers);
    let selection = app.view.selection.clone();
    let derived = app.derived.clone();
    if std::mem::replace(&mut registers.seen_selection, selection.version) != selection.version
        && let Some(object) = selection.objects().first()
    {
        registers.turn_to(*object);
    }
    toolbar(app, ui, &mut registers);
    let index = registers.current;
    let table = SHOWN[registers.current];
    let data = derived.registers[index]
        .get_or_init(|| Rc::new(grid_data(table, derived.projection.present(), app.today)));
    let mut menu = |ui: &mut Ui| {
        if ui.button("Show on the plan").clicked() {
            app.queued.push(Action::Show(Tab::Plan));
        }
        selection_menu(app, ui);
    };
    let grid = &mut registers.grids[index];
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
            primary_action(app, ui, Action::Import)
        });
    }
    app.view.registers = registers;
    take_grid_event(app, event, Some(table));
}

fn toolbar(app: &mut App, ui: &mut Ui, registers: &mut Registers) {
    let project = app.project();
    let counts = [project.people.len(), project.departments.len(), project.spaces.len()];
    widgets::toolbar(ui, 44.0, |ui| {
        for (index, table) in SHOWN.iter().enumerate() {
            let count =
                counts.get(index).copied().or(app.derived.registers[index].get().map(|data| data.rows.len()));
            let title = count.map_or(table.title.to_owned(), |count| format!("{} {count}", table.title));
            if widgets::tab(ui, &title, index == registers.current).clicked() {
                registers.current = index;
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let table = SHOWN[registers.current];
            let grid = &mut registers.grids[registers.current];
            ui.add_space(12.0);
            Popup::menu(&ui.button("Export")).show(|ui| {
                [Action::ExportTable(table), Action::ExportTemplate(table)]
                    .map(|action| menu_item(app, ui, action))
            });
            Popup::menu(&ui.button("Add")).show(|ui| {
                [Action::AddPerson, Action::AddDepartment, Action::Import, Action::PasteCells]
                    .map(|action| menu_item(app, ui, action))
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
