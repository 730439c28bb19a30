//! The `models` table: the makes of furniture and equipment. It is only exported.

use super::field::{Field, Rows, derived, global_id};
use super::{Column, Table, Value, table};
use crate::model::{Kind, Model};
use crate::projection::State;

const COLUMNS: &[Field<Model>] = &[
    derived(Column::text("model", "Model"), |model, _| (&model.name).into()),
    derived(Column::choice::<Kind>("type", "Type"), |model, _| Value::word(&model.kind)),
    derived(Column::text("manufacturer", "Manufacturer"), |model, view| {
        model.manufacturer.name(view.project).into()
    }),
    derived(Column::text("model_number", "Model number"), |model, _| (&model.model_id).into()),
    derived(Column::text("category", "Category"), |model, _| (&model.category).into()),
    derived(Column::money("price", "Price"), |model, view| Value::money(view.project, model.price)),
    derived(Column::measure("life_years", "Life (years)"), |model, _| model.life_years.into()),
    global_id(),
];

pub static MODELS: Table = table!("models", "Models", COLUMNS, list);

fn list(state: State<'_>, rows: &mut Rows<Model>) {
    for model in state.project().by_name() {
        rows.add(state, model, &());
    }
}
