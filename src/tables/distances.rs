use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table};
use crate::model::Distance;
use crate::projection::State;

pub static DISTANCES: Table = Table {
    name: "distances",
    title: "Distances",
    columns: &[
        Column::text("from_space", "From").or("fromroom ?from"),
        Column::text("to_space", "To").or("toroom ?to"),
        Column::text("metres", "Metres").holding(CellFormat::Measure).or("meters distancem distance"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["from_space", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    for space in state.project().spaces.iter() {
        *numbers.entry(crate::text::identity_key(&space.number)).or_default() += 1;
    }
    let mark = |space| {
        Some(state.number(space))
            .filter(|number| numbers.get(&crate::text::identity_key(number)) == Some(&1))
            .unwrap_or_else(|| state.code(space))
    };
    let row = |it: &Distance| Row {
        object: it.id.into(),
        values: vec![mark(it.from).into(), mark(it.to).into(), it.metres.into(), it.id.into()],
    };
    state.project().by_name().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut known: FxHashMap<_, _> = importer
        .project()
        .distances
        .iter()
        .map(|it| ((it.from.min(it.to), it.from.max(it.to)), it.id))
        .collect();
    importer.each(records, |importer, record| {
        let old =
            importer.by_global_id::<Distance>(record)?.and_then(|id| importer.project().get(id)).cloned();
        let from = importer.space_under(record, "from_space", old.as_ref().map(|old| old.from))?;
        let to = importer.space_under(record, "to_space", old.as_ref().map(|old| old.to))?;
        let metres = record.amount("metres")?.unwrap_or(old.as_ref().map(|old| old.metres));
        let (Some(from), Some(to), Some(metres)) = (from, to, metres) else {
            return Err("It needs two spaces and the metres between them.".to_owned());
        };
        let pair = (from.min(to), from.max(to));
        let old = old.or_else(|| importer.project().get(*known.get(&pair)?).cloned());
        // A full matrix gives each pair twice, which is no fault while the two agree.
        if let Some(old) = old
            .as_ref()
            .filter(|old| old.metres == metres && (old.from.min(old.to), old.from.max(old.to)) == pair)
        {
            _ = importer.claim(old.id, record);
            return Ok(Applied::from(old.id));
        }
        let id = old.map_or_else(|| importer.new_id(record), |old| Ok(old.id))?;
        importer.claim(id, record)?;
        known.insert(pair, id);
        importer.edit.put(Distance { id, from, to, metres });
        Ok(Applied::from(id))
    });
}
