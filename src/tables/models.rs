use jiff::civil::Date;

use super::{CellFormat, Column, Row, Table, Value};
use crate::model::{Kind, Model};
use crate::projection::State;

pub static MODELS: Table = Table {
    name: "models",
    title: "Models",
    columns: &[
        Column::text("model", "Model").derived(),
        Column::choice::<Kind>("type", "Type").derived(),
        Column::text("manufacturer", "Manufacturer").derived(),
        Column::text("model_number", "Model number").derived(),
        Column::text("category", "Category").derived(),
        Column::text("price", "Price").holding(CellFormat::Money).derived(),
        Column::text("life_years", "Life (years)").holding(CellFormat::Measure).derived(),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: None,
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let row = |it: &Model| Row {
        object: it.id.into(),
        values: vec![
            (&it.name).into(),
            Value::word(&it.kind),
            (&it.manufacturer).into(),
            (&it.model_id).into(),
            (&it.category).into(),
            Value::money(project, it.price),
            it.life_years.into(),
            it.id.into(),
        ],
    };
    project.by_name().into_iter().map(row).collect()
}
