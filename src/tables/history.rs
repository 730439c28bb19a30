//! The `history` table: the moves that have been done. It is only exported.

use super::field::{Field, Rows, derived};
use super::{Column, Table, table};
use crate::model::{Element, MoveRecord, Person, Project};
use crate::projection::State;

const COLUMNS: &[Field<MoveRecord>] = &[
    derived(Column::date("date", "Date"), |record, _| record.date.into()),
    derived(Column::count("move", "No."), |record, view| {
        record.move_id.and_then(|id| view.project.get(id)).map(|move_| move_.number).into()
    }),
    derived(Column::text("person_id", "Id"), |record, view| {
        person(view.project, record).map(|person| &person.staff_id).into()
    }),
    derived(Column::text("item_tag", "Tag"), |record, view| {
        item(view.project, record).map(|item| &item.tag).into()
    }),
    derived(Column::text("name", "Who or what"), |record, view| {
        let name = person(view.project, record).map(|person| person.name.as_str());
        name.or_else(|| item(view.project, record).map(|item| item.description())).into()
    }),
    derived(Column::text("from", "From"), |record, _| (&record.from.label).into()),
    derived(Column::text("to", "To"), |record, _| (&record.to.label).into()),
];

pub static HISTORY: Table = table!("history", "History", COLUMNS, list);

fn list(state: State<'_>, rows: &mut Rows<MoveRecord>) {
    let mut history: Vec<_> = state.project().history.iter().collect();
    history.sort_by_key(|record| (record.date, record.order));
    for record in history {
        rows.add_about(record.subject().into(), state, record, &());
    }
}

fn person<'a>(project: &'a Project, record: &MoveRecord) -> Option<&'a Person> {
    project.get(record.subject().person()?)
}

fn item<'a>(project: &'a Project, record: &MoveRecord) -> Option<&'a Element> {
    project.get(record.subject().item()?)
}
