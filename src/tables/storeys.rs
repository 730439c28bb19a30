//! The `storeys` table.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, global_id, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::location::{BUILDING, STOREY};
use super::plain::set_if_given;
use super::{Column, Table, table};
use crate::geometry::snap;
use crate::model::Storey;
use crate::projection::State;

const COLUMNS: &[Field<Storey>] = &[
    context(BUILDING, |storey, view| view.project.name_of(storey.building).into()),
    stored(STOREY, |storey, _| (&storey.name).into(), set_name_and_building),
    stored(
        Column::measure("elevation_m", "Elevation (m)").or("elevation hohe hoehe"),
        |storey, _| storey.elevation_m.into(),
        |storey, input| {
            set_if_given(&mut storey.elevation_m, input.row.number(input.column).flatten().map(snap))
        },
    ),
    global_id(),
];

pub static STOREYS: Table =
    table!("storeys", "Storeys", COLUMNS, list).imported_by(apply, &[STOREY, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Storey>) {
    for storey in state.project().storeys_in_order() {
        rows.add(state, storey, &());
    }
}

/// Only a row with the storey's global_id changes these. In any other they may be loose, as "2" is for "Level 2".
fn set_name_and_building(storey: &mut Storey, input: &mut Input<'_, '_>) -> Checked {
    if input.row.global_id()? != Some(storey.id.global()) {
        return Ok(());
    }
    if let Some(building) = input.row.filled(BUILDING)
        && building != input.importer.project().name_of(storey.building)
    {
        storey.building = input.importer.building_or_new(Some(building))?;
    }
    set_if_given(&mut storey.name, input.row.filled(STOREY).map(str::to_owned))
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    importer.each(rows, |importer, row| {
        let id = match importer.by_global_id::<Storey>(row)? {
            Some(id) => id,
            None => {
                let name = row.filled(STOREY).ok_or("It has no storey name.")?;
                importer.storey_or_new(row.filled(BUILDING), name, row.global_id()?)?
            }
        };
        importer.claim(id, row)?;
        let mut storey = importer.project().get(id).cloned().ok_or("The storey is gone.")?;
        set_fields(COLUMNS, &[], &mut storey, importer, row, &mut ())?;
        importer.save(storey)
    });
}
