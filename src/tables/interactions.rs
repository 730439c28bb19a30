use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::import::{Applied, ImportRow, Importer, LookupError, Roster};
use super::{CellFormat, Column, Reader, Row, Table};
use crate::model::{Actor, Interaction, InteractionId, Project};
use crate::projection::State;

pub static INTERACTIONS: Table = Table {
    name: "interactions",
    title: "Interactions",
    columns: &[
        Column::text("from", "From").or("?between ?who"),
        Column::text("to", "To").or("?with ?and"),
        Column::text("daily_frequency", "Times a day")
            .holding(CellFormat::Measure)
            .or("frequency timesaday perday flow"),
        Column::text("importance", "Importance").holding(CellFormat::Measure).or("importancerating weight"),
        Column::text("duration_minutes", "Minutes")
            .holding(CellFormat::Measure)
            .or("minutes durationmin averageduration"),
        Column::text("place", "Place").or("?location ?where"),
        Column::text("description", "Description").or("?notes"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["from", "global_id"], apply }),
};

/// What a sheet calls someone: their id, or failing that their email or name.
fn mark(project: &Project, actor: Actor) -> String {
    let person = if let Actor::Person(id) = actor { project.get(id) } else { None };
    let marks = person.into_iter().flat_map(|person| [&person.staff_id, &person.email]);
    marks.into_iter().find(|mark| !mark.is_empty()).cloned().unwrap_or_else(|| project.name_of(actor))
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let row = |it: &Interaction| Row {
        object: it.id.into(),
        values: vec![
            mark(project, it.from).into(),
            mark(project, it.to).into(),
            it.daily_frequency.into(),
            it.importance.into(),
            it.duration_minutes.into(),
            it.place.map(|place| state.code(place)).into(),
            (&it.description).into(),
            it.id.into(),
        ],
    };
    project.by_name().into_iter().map(row).collect()
}

fn actor(
    importer: &Importer<'_>,
    roster: &Roster,
    record: &ImportRow,
    column: &str,
    old: Option<Actor>,
) -> Result<Actor, String> {
    let Some(text) =
        record.filled(column).filter(|text| old.is_none_or(|old| mark(importer.project(), old) != *text))
    else {
        return old.ok_or(format!("It has nothing under “{column}”."));
    };
    match (
        importer.department(text).filter(|_| roster.by_id(text).is_empty()),
        roster.find_by_any(importer.project(), text),
    ) {
        (Some(department), _) => Ok(Actor::Department(department)),
        (None, Err(LookupError::Unknown(_))) => {
            Err(format!("“{text}” is neither a department nor anyone's id, email or name."))
        }
        (None, found) => found.map(Actor::Person).map_err(LookupError::into_reason),
    }
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let roster = Roster::of(importer.project());
    let mut known: FxHashMap<_, _> =
        importer.project().interactions.iter().map(|it| ((it.from, it.to), it.id)).collect();
    importer.each(records, |importer, record| {
        let by_id =
            importer.by_global_id::<Interaction>(record)?.and_then(|id| importer.project().get(id)).cloned();
        let from = actor(importer, &roster, record, "from", by_id.as_ref().map(|old| old.from))?;
        let to = actor(importer, &roster, record, "to", by_id.as_ref().map(|old| old.to))?;
        let old = by_id.or_else(|| importer.project().get(*known.get(&(from, to))?).cloned());
        let mut it = Interaction {
            from,
            to,
            ..old.map_or_else(|| importer.new_id(record).map(|id| Interaction::new(id, from, to)), Ok)?
        };
        it.daily_frequency = record.amount("daily_frequency")?.unwrap_or(it.daily_frequency);
        it.importance = record.amount("importance")?.unwrap_or(it.importance);
        it.duration_minutes = record.amount("duration_minutes")?.unwrap_or(it.duration_minutes);
        it.place = importer.space_under(record, "place", it.place)?;
        record.write("description", &mut it.description);
        importer.claim(it.id, record)?;
        let is_reverse =
            |other: &InteractionId| *other != it.id && importer.before.project.has((*other).into());
        if !known.contains_key(&(from, to)) && known.get(&(to, from)).is_some_and(is_reverse) {
            importer.note(
                record,
                "The two already have an interaction the other way round, and both count.".to_owned(),
            );
        }
        known.insert((from, to), it.id);
        importer.edit.put(it.clone());
        Ok(Applied::from(it.id))
    });
}
