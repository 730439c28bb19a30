//! The `occupancy` table: what each department uses of each storey. It is only exported.

use std::collections::BTreeMap;

use super::column::DEPARTMENT;
use super::field::{Field, Rows, derived};
use super::location::{BUILDING, STOREY, building_name, storey_name};
use super::{Column, Table, table};
use crate::model::{DepartmentId, Object, StoreyId};
use crate::occupancy::Usage;
use crate::projection::State;
use crate::text::natural_key;

/// One department's share of a storey, or the share that is no department's.
struct StoreyShare {
    storey: StoreyId,
    department: Option<DepartmentId>,
    usage: Usage,
}

const COLUMNS: &[Field<StoreyShare>] = &[
    derived(BUILDING, |share, view| building_name(view.project, Some(share.storey))),
    derived(STOREY, |share, view| storey_name(view.project, Some(share.storey))),
    derived(DEPARTMENT, |share, view| share.department.map(|id| view.project.name_of(id)).into()),
    derived(Column::measure("area_m2", "Area (m²)"), |share, _| share.usage.area_m2.into()),
    derived(Column::measure("seats", "Seats"), |share, _| share.usage.seats.into()),
    derived(Column::count("occupants", "Occupants"), |share, _| share.usage.occupants.into()),
    derived(Column::count("vacant", "Vacant"), |share, _| share.usage.vacant.into()),
    derived(Column::count("peak", "On the peak day"), |share, _| share.usage.peak().into()),
];

pub static OCCUPANCY: Table = table!("occupancy", "Occupancy", COLUMNS, list);

fn list(state: State<'_>, rows: &mut Rows<StoreyShare>) {
    let project = state.project();
    for storey in project.storeys_in_order() {
        // The key sorts departments by name, and puts the share that is no department's last.
        let mut by_department: BTreeMap<_, Usage> = BTreeMap::new();
        for share in state.rooms(storey.id).flat_map(|room| state.shares_of_room(room)) {
            let name = share.department.map(|department| natural_key(&project.name_of(department)));
            *by_department.entry((name.is_none(), name, share.department)).or_default() += share.usage;
        }
        for ((.., department), usage) in by_department {
            let object = department.map_or(storey.id.into(), Object::from);
            rows.add_about(object, state, &StoreyShare { storey: storey.id, department, usage }, &());
        }
    }
}
