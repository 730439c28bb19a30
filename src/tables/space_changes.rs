//! The `space-changes` table: the spaces that a schedule fills, empties or reoccupies. It is only exported.

use super::field::{Field, Rows, derived};
use super::location::{BUILDING, Location, SPACE, STOREY, building_name, storey_name};
use super::{Column, Table, Value, table};
use crate::moves::space_changes;
use crate::projection::{Moment, State};

struct Change {
    location: Location,
    word: Value,
}

const COLUMNS: &[Field<Change>] = &[
    derived(BUILDING, |change, view| building_name(view.project, change.location.storey)),
    derived(STOREY, |change, view| storey_name(view.project, change.location.storey)),
    derived(SPACE, |change, _| (&change.location.number).into()),
    derived(Column::text("change", "Change"), |change, _| change.word.clone()),
    derived(Column::text("schedule", "Schedule"), |_, view| {
        view.state.projection.schedule.map(|id| view.project.name_of(id)).into()
    }),
];

pub static SPACE_CHANGES: Table = table!("space-changes", "Space changes", COLUMNS, list);

fn list(state: State<'_>, rows: &mut Rows<Change>) {
    state.projection.for_each_schedule(|projection| {
        let after = projection.at(Moment::After);
        for changed in space_changes(projection) {
            let location = Location::of(after, Some(changed.space));
            let change = Change { location, word: changed.change.word().into() };
            rows.add_about(changed.space.into(), after, &change, &());
        }
    });
}
