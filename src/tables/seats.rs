//! The `seats` table: a row for each seat that a person holds. It is imported as a list of people is.

use super::column::GLOBAL_ID;
use super::field::{Field, Rows, context, global_id};
use super::location::{BUILDING, Location, SPACE, STOREY, building_name, storey_name};
use super::people::{NAME, PERSON_ID, WEEKDAYS, weekdays_value};
use super::people_import::apply;
use super::{Column, Table, Value, table};
use crate::model::{Person, Subject};
use crate::projection::State;

const COLUMNS: &[Field<Person, (Subject, Location)>] = &[
    context(PERSON_ID, |person, _| (&person.staff_id).into()),
    context(NAME, |person, _| (&person.name).into()),
    context(BUILDING, |_, view| building_name(view.project, view.extra.1.storey)),
    context(STOREY, |_, view| storey_name(view.project, view.extra.1.storey)),
    context(SPACE, |_, view| (&view.extra.1.number).into()),
    context(WEEKDAYS, |_, view| weekdays_value(view.state.weekdays(view.extra.0))),
    context(Column::yes_no("main", "Main seat"), |_, view| Value::yes_no(view.extra.0.seat_number() == 0)),
    global_id(),
];

pub static SEATS: Table =
    table!("seats", "Seats", COLUMNS, list).imported_by(apply, &[PERSON_ID, NAME, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Person, (Subject, Location)>) {
    for person in state.project().by_name::<Person>() {
        for (sitter, space) in state.seats_held(person.id) {
            rows.add(state, person, &(sitter, Location::of(state, Some(space))));
        }
    }
}
