//! The `distances` table: stated distances between spaces, which hold either way.

use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{Field, Rows, View, global_id, identifying, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::set_if_given;
use super::{Column, Table, Value, table};
use crate::model::{Distance, SpaceId};
use crate::projection::State;
use crate::text::identity_key;

const FROM: Column = Column::text("from_space", "From").or("fromroom ?from");
const TO: Column = Column::text("to_space", "To").or("toroom ?to");
const METRES: Column = Column::measure("metres", "Metres").or("meters distancem distance");

const COLUMNS: &[Field<Distance, NumberCounts>] = &[
    identifying(FROM, |distance, view| space_reference(view, distance.from)),
    identifying(TO, |distance, view| space_reference(view, distance.to)),
    stored(
        METRES,
        |distance, _| distance.metres.into(),
        |distance, input| set_if_given(&mut distance.metres, input.row.amount(METRES)?.flatten()),
    ),
    global_id(),
];

pub static DISTANCES: Table =
    table!("distances", "Distances", COLUMNS, list).imported_by(apply, &[FROM, GLOBAL_ID]);

/// How many spaces have each number, by its identity key.
type NumberCounts = FxHashMap<String, usize>;

fn list(state: State<'_>, rows: &mut Rows<Distance, NumberCounts>) {
    let mut counts = NumberCounts::default();
    for space in state.project().spaces.iter() {
        *counts.entry(identity_key(&space.number)).or_default() += 1;
    }
    for distance in state.project().by_name() {
        rows.add(state, distance, &counts);
    }
}

/// Returns the space's number if no other space has it, and otherwise its code.
fn space_reference(view: &View<'_, NumberCounts>, space: SpaceId) -> Value {
    let number = view.state.number(space);
    let is_unique = view.extra.get(&identity_key(&number)) == Some(&1);
    if is_unique { number.into() } else { view.state.code(space).into() }
}

/// Returns two spaces in an order that does not depend on the direction.
fn pair(a: SpaceId, b: SpaceId) -> (SpaceId, SpaceId) {
    (a.min(b), a.max(b))
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut known: FxHashMap<_, _> =
        importer.project().distances.iter().map(|old| (pair(old.from, old.to), old.id)).collect();
    importer.each(rows, |importer, row| {
        let by_id =
            importer.by_global_id::<Distance>(row)?.and_then(|id| importer.project().get(id)).cloned();
        let from = importer.space_under(row, FROM, by_id.as_ref().map(|old| old.from))?;
        let to = importer.space_under(row, TO, by_id.as_ref().map(|old| old.to))?;
        let has_metres = row.amount(METRES)?.map_or(by_id.is_some(), |metres| metres.is_some());
        let (Some(from), Some(to), true) = (from, to, has_metres) else {
            return Err("It needs two spaces and the metres between them.".to_owned());
        };
        let old = by_id.or_else(|| importer.project().get(*known.get(&pair(from, to))?).cloned());
        let mut distance = match &old {
            Some(old) => old.clone(),
            None => Distance { id: importer.new_id(row)?, from, to, metres: 0.0 },
        };
        set_fields(COLUMNS, &[], &mut distance, importer, row, &mut ())?;
        let claimed = importer.claim(distance.id, row);
        // A full matrix gives each pair twice, which is no fault while the two agree.
        if old.is_some_and(|old| old == distance && pair(old.from, old.to) == pair(from, to)) {
            return Ok(distance.id);
        }
        claimed?;
        known.insert(pair(from, to), distance.id);
        importer.save(Distance { from, to, ..distance })
    });
}
