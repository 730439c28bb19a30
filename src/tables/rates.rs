//! The `rates` table: the rate card that moves are estimated with.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, global_id, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::{Column, Table, Value, table};
use crate::costing::rate_of;
use crate::model::{Charge, Money, Rate, Vocabulary};
use crate::projection::State;

const RATE: Column = Column::choice::<Charge>("rate", "Rate").or("charge");

const COLUMNS: &[Field<Rate>] = &[
    context(RATE, |rate, _| Value::word(&rate.charge)),
    stored(
        Column::money("amount", "Amount").or("price cost"),
        |rate, view| Value::money(view.project, rate.amount),
        set_amount,
    ),
    global_id(),
];

pub static RATES: Table = table!("rates", "Rates", COLUMNS, list).imported_by(apply, &[RATE, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Rate>) {
    for rate in Charge::ALL.iter().filter_map(|charge| rate_of(state.project(), *charge)) {
        rows.add(state, rate, &());
    }
}

/// A rate is nothing but its amount, so every row must give one.
fn set_amount(rate: &mut Rate, input: &mut Input<'_, '_>) -> Checked {
    let amount = input.row.money(input.column).flatten().filter(|amount| *amount >= Money::ZERO);
    rate.amount = amount.ok_or("It needs an amount that is not negative.")?;
    Ok(())
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    importer.each(rows, |importer, row| {
        let by_id = importer.by_global_id::<Rate>(row)?.and_then(|id| importer.project().get(id));
        let charge = by_id.map(|old| old.charge).or(row.choice(RATE)?).ok_or("It names no rate.")?;
        let mut rate = match rate_of(importer.project(), charge) {
            Some(old) => old.clone(),
            None => Rate { id: importer.new_id(row)?, charge, amount: Money::ZERO },
        };
        set_fields(COLUMNS, &[], &mut rate, importer, row, &mut ())?;
        importer.claim(rate.id, row)?;
        Ok(importer.edit.set_rate(charge, rate.amount, rate.id))
    });
}
