//! The `maintenance-schedule` table: each visit that a maintenance task calls for. It is only exported.

use super::field::{Field, Rows, derived, global_id};
use super::{Column, Table, Value, assets, table};
use crate::model::MaintenanceVisit;
use crate::projection::State;
use crate::upkeep::VisitStatus;

const COLUMNS: &[Field<MaintenanceVisit>] = &[
    derived(Column::text("task_id", "Task"), |visit, view| {
        visit.maintenance_task.and_then(|id| view.project.get(id)).map(|task| &task.number).into()
    }),
    derived(Column::text("name", "Name"), |visit, _| (&visit.name).into()),
    derived(Column::text("asset_id", "Asset"), |visit, view| {
        assets::number(view.project, visit.asset).into()
    }),
    derived(Column::date("due", "Due"), |visit, _| visit.due.into()),
    derived(Column::choice::<VisitStatus>("status", "Status"), |visit, view| {
        Value::word(&visit.status(view.project, view.day))
    }),
    derived(Column::text("order", "Order"), |visit, view| {
        visit.active_order(view.project).map(|order| &order.number).into()
    }),
    derived(Column::date("moved_to", "Moved to"), |visit, _| visit.moved_to.into()),
    derived(Column::date("done", "Done"), |visit, view| visit.progress(view.project).done_on().into()),
    global_id(),
];

pub static MAINTENANCE_SCHEDULE: Table =
    table!("maintenance-schedule", "Maintenance schedule", COLUMNS, list);

fn list(state: State<'_>, rows: &mut Rows<MaintenanceVisit>) {
    for visit in state.project().visits_by_date() {
        rows.add(state, visit, &());
    }
}
