use jiff::civil::Date;

use super::{CellFormat, Column, Row, Table};
use crate::model::MoveRecord;
use crate::projection::State;

pub static HISTORY: Table = Table {
    name: "history",
    title: "History",
    columns: &[
        Column::text("date", "Date").holding(CellFormat::Date).derived(),
        Column::text("move", "No.").holding(CellFormat::Count).derived(),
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
    history.sort_by_key(|move_record| (move_record.date, move_record.order));
    let row = |move_record: &MoveRecord| {
        let person = move_record.subject().person().and_then(|person| project.get(person));
        let item = move_record.subject().item().and_then(|item| project.get(item));
        let values = vec![
            move_record.date.into(),
            move_record.move_id.and_then(|move_| project.get(move_)).map(|move_| move_.number).into(),
            person.map(|person| &person.staff_id).into(),
            item.map(|item| &item.tag).into(),
            person.map(|person| person.name.as_str()).or(item.map(|item| item.description())).into(),
            (&move_record.from.label).into(),
            (&move_record.to.label).into(),
        ];
        Row { object: move_record.subject().into(), values }
    };
    history.into_iter().map(row).collect()
}
