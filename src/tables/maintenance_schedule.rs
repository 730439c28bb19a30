use jiff::civil::Date;

use super::{CellFormat, Column, Row, Table, Value, assets};
use crate::model::MaintenanceVisit;
use crate::projection::State;
use crate::upkeep::VisitStatus;

pub static MAINTENANCE_SCHEDULE: Table = Table {
    name: "maintenance-schedule",
    title: "Maintenance schedule",
    columns: &[
        Column::text("task_id", "Task").derived(),
        Column::text("name", "Name").derived(),
        Column::text("asset_id", "Asset").derived(),
        Column::text("due", "Due").holding(CellFormat::Date).derived(),
        Column::choice::<VisitStatus>("status", "Status").derived(),
        Column::text("order", "Order").derived(),
        Column::text("moved_to", "Moved to").holding(CellFormat::Date).derived(),
        Column::text("done", "Done").holding(CellFormat::Date).derived(),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: None,
};

fn rows(state: State<'_>, day: Date) -> Vec<Row> {
    let project = state.project();
    let row = |visit: &MaintenanceVisit| Row {
        object: visit.id.into(),
        values: vec![
            visit
                .maintenance_task
                .and_then(|id| project.get(id))
                .map(|maintenance_task| &maintenance_task.number)
                .into(),
            (&visit.name).into(),
            assets::number(project, visit.asset).into(),
            visit.due.into(),
            Value::word(&visit.status(project, day)),
            visit.standing_order(project).map(|order| &order.number).into(),
            visit.moved_to.into(),
            visit.progress(project).done_on().into(),
            visit.id.into(),
        ],
    };
    project.visits_by_date().into_iter().map(row).collect()
}
