use jiff::civil::Date;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{Programme, Units};
use crate::projection::State;

pub static PROGRAMMES: Table = Table {
    name: "programmes",
    title: "Programmes",
    columns: &[
        Column::DEPARTMENT.context(),
        Column::text("heads", "Heads").holding(CellFormat::Count).or("headcount staff fte"),
        Column::text("seats", "Seats").holding(CellFormat::Count).or("desks workstations"),
        Column::text("area_m2", "Area (m²)").holding(CellFormat::Measure).or("areasqm area sqm m2"),
        Column::text("seated", "Has people").holding(CellFormat::Count).derived(),
        Column::text("provided_seats", "Has seats").holding(CellFormat::Measure).derived(),
        Column::text("provided_m2", "Has area (m²)").holding(CellFormat::Measure).derived(),
        Column::yes_no("met", "Met").derived(),
        Column::text("shortfall", "Shortfall").derived(),
        Column::GLOBAL_ID,
        Column::text("area_ft2", "Area (ft²)").holding(CellFormat::Measure).import_only().or("areasqft sqft"),
    ],
    rows,
    reader: Some(Reader { identifying: &["department", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let shares = if project.programmes.is_empty() { Vec::new() } else { state.shares() };
    let row = |programme: &Programme| {
        let has = state.provision(&shares, programme.department);
        let values = vec![
            project.name_of(programme.department).into(),
            programme.heads.into(),
            programme.seats.into(),
            programme.area_m2.into(),
            has.occupants.into(),
            has.seats.into(),
            has.area_m2.into(),
            Value::yes_no(has.shortfalls(programme, Units::Metric).is_empty()),
            has.shortfalls(programme, project.settings.units).join(", ").into(),
            programme.id.into(),
        ];
        Row { object: programme.id.into(), values }
    };
    project.by_name().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    importer.each(records, |importer, record| {
        let in_feet = record
            .amount("area_ft2")?
            .map(|area| area.map(|area| crate::geometry::snap(area * Units::FOOT_M.powi(2))));
        let area_m2 = record.amount("area_m2")?.or(in_feet);
        let id = match importer.by_global_id::<Programme>(record)? {
            Some(id) => id,
            None => {
                let name = record.filled("department").ok_or("It names no department.")?;
                let id = importer.new_id(record)?;
                let department = importer.department_or_new(name, None);
                importer.edit.programme_of(department, id)
            }
        };
        importer.claim(id, record)?;
        importer.edit.change([id], |programme| {
            programme.heads = record.count("heads").unwrap_or(programme.heads);
            programme.seats = record.count("seats").unwrap_or(programme.seats);
            programme.area_m2 = area_m2.unwrap_or(programme.area_m2);
        });
        Ok(Applied::from(id))
    });
}
