use jiff::civil::Date;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::costing::rate_of;
use crate::model::{Charge, Money, Rate, Vocabulary};
use crate::projection::State;

pub static RATES: Table = Table {
    name: "rates",
    title: "Rates",
    columns: &[
        Column::choice::<Charge>("rate", "Rate").context().or("charge"),
        Column::text("amount", "Amount").holding(CellFormat::Money).or("price cost"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["rate", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let row = |rate: &Rate| Row {
        object: rate.id.into(),
        values: vec![Value::word(&rate.charge), Value::money(state.project(), rate.amount), rate.id.into()],
    };
    Charge::ALL.iter().filter_map(|charge| rate_of(state.project(), *charge)).map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    importer.each(records, |importer, record| {
        let old = importer.by_global_id::<Rate>(record)?.and_then(|id| importer.project().get(id));
        let charge = old.map(|old| old.charge).or(record.choice("rate")?).ok_or("It names no rate.")?;
        let amount = record
            .money("amount")
            .flatten()
            .filter(|amount| *amount >= Money::ZERO)
            .ok_or("It needs an amount that is not negative.")?;
        let id = rate_of(importer.project(), charge)
            .map(|rate| rate.id)
            .map_or_else(|| importer.new_id(record), Ok)?;
        importer.claim(id, record)?;
        Ok(Applied::from(importer.edit.set_rate(charge, amount, id)))
    });
}
