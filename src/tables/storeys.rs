use jiff::civil::Date;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{Project, Storey, StoreyId};
use crate::projection::State;

pub static STOREYS: Table = Table {
    name: "storeys",
    title: "Storeys",
    columns: &[
        Column::BUILDING,
        Column::STOREY.stored(),
        Column::text("elevation_m", "Elevation (m)").holding(CellFormat::Measure).or("elevation hohe hoehe"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["storey", "global_id"], apply }),
};

/// The names of a storey's building and of itself.
pub(super) fn storey_values(project: &Project, storey: Option<StoreyId>) -> [Value; 2] {
    let storey = storey.and_then(|storey| project.get(storey));
    [storey.map(|storey| project.name_of(storey.building)).into(), storey.map(|storey| &storey.name).into()]
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let row = |storey: &Storey| {
        let [building, name] = storey_values(state.project(), Some(storey.id));
        Row {
            object: storey.id.into(),
            values: vec![building, name, storey.elevation_m.into(), storey.id.into()],
        }
    };
    state.project().storeys_in_order().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    importer.each(records, |importer, record| {
        let building = record.filled("building");
        let name = record.filled("storey");
        let id = match importer.by_global_id::<Storey>(record)? {
            Some(id) => id,
            None => importer.storey_or_new(
                building,
                name.ok_or("It has no storey name.")?,
                record.global_id()?,
            )?,
        };
        importer.claim(id, record)?;
        let mut storey = importer.project().get(id).cloned().ok_or("The storey is gone.")?;
        if record.global_id()? == Some(id.global()) {
            storey.name = name.map_or(storey.name, str::to_owned);
            if let Some(building) =
                building.filter(|name| *name != importer.project().name_of(storey.building))
            {
                storey.building = importer.building_or_new(Some(building))?;
            }
        }
        storey.elevation_m =
            record.number("elevation_m").flatten().map_or(storey.elevation_m, crate::geometry::snap);
        importer.edit.put(storey);
        Ok(Applied::from(id))
    });
}
