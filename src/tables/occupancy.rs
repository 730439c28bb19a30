use std::collections::BTreeMap;

use jiff::civil::Date;

use super::storeys::storey_values;
use super::{CellFormat, Column, Row, Table};
use crate::model::Object;
use crate::occupancy::Usage;
use crate::projection::State;
use crate::text::natural_key;

pub static OCCUPANCY: Table = Table {
    name: "occupancy",
    title: "Occupancy",
    columns: &[
        Column::BUILDING.derived(),
        Column::STOREY.derived(),
        Column::DEPARTMENT.derived(),
        Column::text("area_m2", "Area (m²)").holding(CellFormat::Measure).derived(),
        Column::text("seats", "Seats").holding(CellFormat::Measure).derived(),
        Column::text("occupants", "Occupants").holding(CellFormat::Count).derived(),
        Column::text("vacant", "Vacant").holding(CellFormat::Count).derived(),
        Column::text("peak", "On the peak day").holding(CellFormat::Count).derived(),
    ],
    rows,
    reader: None,
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut rows = Vec::new();
    for storey in project.storeys_in_order() {
        let mut parts: BTreeMap<_, Usage> = BTreeMap::new();
        for share in state.rooms(storey.id).flat_map(|room| state.shares_of_room(room)) {
            let name = share.department.map(|department| natural_key(&project.name_of(department)));
            *parts.entry((name.is_none(), name, share.department)).or_default() += share.usage;
        }
        rows.extend(parts.into_iter().map(|((.., department), usage)| {
            let name = department.map(|department| project.name_of(department)).into();
            let figures = [
                name,
                usage.area_m2.into(),
                usage.seats.into(),
                usage.occupants.into(),
                usage.vacant.into(),
                usage.peak().into(),
            ];
            Row {
                object: department.map_or(storey.id.into(), Object::from),
                values: storey_values(project, Some(storey.id)).into_iter().chain(figures).collect(),
            }
        }));
    }
    rows
}
