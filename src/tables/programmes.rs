//! The `programmes` table: what each department needs, beside what it has.

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::{Checked, Field, Rows, context, derived, global_id, part_of, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::geometry::snap;
use crate::model::{Programme, Units};
use crate::occupancy::Usage;
use crate::projection::State;

const AREA_M2: Column = Column::measure("area_m2", "Area (m²)").or("areasqm area sqm m2");
const AREA_FT2: Column = Column::measure("area_ft2", "Area (ft²)").or("areasqft sqft");

const COLUMNS: &[Field<Programme, Usage>] = &[
    context(DEPARTMENT, |programme, view| view.project.name_of(programme.department).into()),
    field!(heads, Count, "heads", "People", "headcount staff fte"),
    field!(seats, Count, "seats", "Seats", "desks workstations"),
    stored(
        AREA_M2,
        |programme, _| programme.area_m2.into(),
        |programme, input| set_if_given(&mut programme.area_m2, area_m2(input.row)?),
    ),
    derived(Column::count("seated", "People it has"), |_, view| view.extra.occupants.into()),
    derived(Column::measure("provided_seats", "Seats it has"), |_, view| view.extra.seats.into()),
    derived(Column::measure("provided_m2", "Area it has (m²)"), |_, view| view.extra.area_m2.into()),
    derived(Column::yes_no("met", "Met"), |programme, view| {
        Value::yes_no(view.extra.shortfalls(programme, Units::Metric).is_empty())
    }),
    derived(Column::text("shortfall", "Shortfall"), |programme, view| {
        view.extra.shortfalls(programme, view.project.settings.units).join(", ").into()
    }),
    global_id(),
    part_of(AREA_M2, AREA_FT2),
];

pub static PROGRAMMES: Table =
    table!("programmes", "Programmes", COLUMNS, list).imported_by(apply, &[DEPARTMENT, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Programme, Usage>) {
    let project = state.project();
    let shares = if project.programmes.is_empty() { Vec::new() } else { state.shares() };
    for programme in project.by_name::<Programme>() {
        rows.add(state, programme, &state.usage_of_department(&shares, programme.department));
    }
}

fn area_m2(row: &ImportRow) -> Checked<Option<Option<f64>>> {
    let from_feet = row.amount(AREA_FT2)?.map(|area| area.map(|area| snap(area * Units::FOOT_M.powi(2))));
    Ok(row.amount(AREA_M2)?.or(from_feet))
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    importer.each(rows, |importer, row| {
        // A row with a bad area must not add a department or a programme.
        area_m2(row)?;
        let id = match importer.by_global_id::<Programme>(row)? {
            Some(id) => id,
            None => {
                let name = row.filled(DEPARTMENT).ok_or("It names no department.")?;
                let id = importer.new_id(row)?;
                let department = importer.department_or_new(name, None)?;
                importer.edit.programme_of(department, id)
            }
        };
        importer.claim(id, row)?;
        let mut programme = importer.project().get(id).cloned().ok_or("The programme is gone.")?;
        set_fields(COLUMNS, &[], &mut programme, importer, row, &mut ())?;
        importer.save(programme)
    });
}
