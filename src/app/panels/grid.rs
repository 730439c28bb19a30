//! Grids whose rows can be selected and edited, as most panels show them.

use std::rc::Rc;

use egui::Ui;
use jiff::civil::Date;

use crate::app::actions::selection_menu;
use crate::app::state::Workspace;
use crate::app::ui::widgets::{Grid, GridColumn, GridData, GridEvent};
use crate::model::{Element, Object, Units};
use crate::projection::State;
use crate::tables::import::{parse_typed_date, set_cells};
use crate::tables::{CellFormat, Column, Row, Table, Value};
use crate::text::counted;

/// Shows a grid whose selected rows are the workspace's selection and have its context menu. With a `table`, its cells
/// can be edited.
pub fn selection_grid(
    workspace: &mut Workspace,
    ui: &mut Ui,
    grid: &mut Grid,
    data: &Rc<GridData>,
    table: Option<&'static Table>,
) {
    let selection = workspace.view.selection.clone();
    let is_selected = |object| selection.has(object);
    let event = grid.show(ui, data, selection.version, &is_selected, &mut |ui| selection_menu(workspace, ui));
    take_grid_event(workspace, event, table);
}

/// Applies a grid's event to the workspace: selects rows, goes to an object, or edits cells of `table`.
pub fn take_grid_event(workspace: &mut Workspace, event: Option<GridEvent>, table: Option<&'static Table>) {
    match (event, table) {
        (Some(GridEvent::Select(objects)), _) => {
            if let [only] = objects[..] {
                workspace.bring_into_view(only);
            }
            workspace.select(objects);
        }
        (Some(GridEvent::Open(object)), _) => workspace.go_to(object),
        (Some(GridEvent::Edit { objects, column, text }), Some(table)) => {
            let name = format!(
                "Change {} of {}",
                column.title.to_lowercase(),
                counted(objects.len(), "row", "rows")
            );
            let order = workspace.project().settings.dates.order;
            let date = parse_typed_date(&text, order, workspace.today).ok();
            let text = date
                .filter(|_| matches!(column.format, CellFormat::Date))
                .map_or(text, |date| date.to_string());
            let departments = workspace.project().departments.len();
            workspace.edit(&name, |edit| set_cells(edit, table, &objects, column, &text));
            if workspace.project().departments.len() > departments {
                workspace.toast(format!("“{}” is a new department. Undo if it was a slip.", text.trim()));
            }
        }
        _ => {}
    }
}

/// Returns a table's rows for a grid, in the project's units and without the columns that only a program needs.
pub fn grid_data(table: &'static Table, present: State<'_>, today: Date) -> GridData {
    let project = present.project();
    let is_hidden = |key: &str| {
        matches!(key, "global_id" | "x_m" | "y_m" | "outline")
            || (key == "schedule" && project.schedules.len() < 2)
            || (key == "building" && project.buildings.len() < 2)
    };
    let columns: Vec<_> = table
        .all_columns(project)
        .into_iter()
        .enumerate()
        .filter(|(_, column)| !is_hidden(column.key))
        .collect();
    let in_feet = table.column("area_ft2").filter(|_| project.settings.units == Units::Imperial);
    let cell = |key: &str, object: Object, value: Value| match value {
        Value::Text(_) if key == "assigned_to" => {
            let holders = object
                .id::<Element>()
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
    let row = |mut row: Row| {
        (
            row.object,
            columns
                .iter()
                .map(|(at, column)| cell(column.key, row.object, std::mem::take(&mut row.values[*at])))
                .collect(),
        )
    };
    let (objects, rows): (_, Vec<_>) = table.all_rows(present, today).into_iter().map(row).unzip();
    let column = |(_, column): &(usize, &'static Column)| match in_feet.filter(|_| column.key == "area_m2") {
        Some(feet) => GridColumn { edits: Some(feet), ..GridColumn::of(feet) },
        None if in_feet.is_some() => {
            GridColumn { title: column.title.replace("m²", "ft²"), ..GridColumn::of(column) }
        }
        None => GridColumn::of(column),
    };
    GridData { columns: columns.iter().map(column).collect(), rows: rows.into(), objects }
}
