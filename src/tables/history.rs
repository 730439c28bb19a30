use jiff::civil::Date;

use super::{Column, Format, Row, Table};
use crate::model::Passage;
use crate::projection::State;

pub static HISTORY: Table = Table {
    name: "history",
    title: "History",
    columns: &[
        Column::text("date", "Date").holding(Format::Date).derived(),
        Column::text("move", "No.").holding(Format::Count).derived(),
        Column::text("person_id", "Id").derived(),
        Column::text("item_tag", "Tag").derived(),
        Column::text("name", "Who or what").derived(),
        Column::text("from", "From").derived(),
        Column::text("to", "To").derived(),
    ],
    rows,
    reader: None,
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut history: Vec<_> = project.history.iter().collect();
    history.sort_by_key(|passage| (passage.date, passage.order));
    let row = |passage: &Passage| {
        let person = passage.subject().person().and_then(|person| project.get(person));
        let item = passage.subject().item().and_then(|item| project.get(item));
        let values = vec![
            passage.date.into(),
            passage.line.and_then(|line| project.get(line)).map(|line| line.number).into(),
            person.map(|person| &person.staff_id).into(),
            item.map(|item| &item.tag).into(),
            person.map(|person| person.name.as_str()).or(item.map(|item| item.description())).into(),
            (&passage.from.label).into(),
            (&passage.to.label).into(),
        ];
        Row { object: passage.subject().into(), values }
    };
    history.into_iter().map(row).collect()
}
