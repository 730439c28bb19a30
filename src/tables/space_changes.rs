use jiff::civil::Date;

use super::{Column, Row, Table, place_values};
use crate::moves::space_changes;
use crate::projection::{Moment, State};

pub static SPACE_CHANGES: Table = Table {
    name: "space-changes",
    title: "Space changes",
    columns: &[
        Column::BUILDING.derived(),
        Column::STOREY.derived(),
        Column::SPACE.derived(),
        Column::text("change", "Change").derived(),
        Column::text("schedule", "Schedule").derived(),
    ],
    rows,
    reader: None,
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let mut rows = Vec::new();
    state.projection.for_each_schedule(|projection| {
        let schedule = projection.schedule.map(|id| projection.project.name_of(id));
        for changed in space_changes(projection) {
            let place = place_values(projection.at(Moment::After), Some(changed.space));
            let values =
                place.into_iter().chain([changed.change.word().into(), schedule.clone().into()]).collect();
            rows.push(Row { object: changed.space.into(), values });
        }
    });
    rows
}
