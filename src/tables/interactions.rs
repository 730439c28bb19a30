//! The `interactions` table: how much people and departments have to do with each other.

use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Rows, global_id, identifying, set_fields, stored};
use super::import::{ImportRow, Importer, LookupError, Roster, actor_reference};
use super::plain::field;
use super::{Column, Table, table};
use crate::model::{Actor, Interaction, InteractionId};
use crate::projection::State;

const FROM: Column = Column::text("from", "From").or("?between ?who");
const TO: Column = Column::text("to", "To").or("?with ?and");

const COLUMNS: &[Field<Interaction>] = &[
    identifying(FROM, |interaction, view| actor_reference(view.project, interaction.from).into()),
    identifying(TO, |interaction, view| actor_reference(view.project, interaction.to).into()),
    field!(daily_frequency, Amount, "daily_frequency", "Times a day", "frequency timesaday perday flow"),
    field!(importance, Amount, "importance", "Importance", "importancerating weight"),
    field!(duration_minutes, Amount, "duration_minutes", "Minutes", "minutes durationmin averageduration"),
    stored(
        Column::text("place", "Place").or("?location ?where"),
        |interaction, view| interaction.place.map(|place| view.state.code(place)).into(),
        |interaction, input| {
            interaction.place = input.importer.space_under(input.row, input.column, interaction.place)?;
            Ok(())
        },
    ),
    field!(description, Text, "description", "Description", "?notes"),
    global_id(),
];

pub static INTERACTIONS: Table =
    table!("interactions", "Interactions", COLUMNS, list).imported_by(apply, &[FROM, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Interaction>) {
    for interaction in state.project().by_name() {
        rows.add(state, interaction, &());
    }
}

/// Returns the person or department under `column`, or `old` if the cell is empty or still names that one.
fn actor(
    importer: &Importer<'_>,
    roster: &Roster,
    row: &ImportRow,
    column: Column,
    old: Option<Actor>,
) -> Checked<Actor> {
    let project = importer.project();
    let Some(text) =
        row.filled(column).filter(|text| old.is_none_or(|old| actor_reference(project, old) != *text))
    else {
        return old.ok_or_else(|| format!("It has nothing under “{}”.", column.key));
    };
    if let Some(department) = importer.department(text).filter(|_| roster.by_id(text).is_empty()) {
        return Ok(Actor::Department(department));
    }
    match roster.find_by_any(project, text) {
        Ok(person) => Ok(Actor::Person(person)),
        Err(LookupError::Unknown(_)) => {
            Err(format!("“{text}” is neither a department nor anyone's id, email or name."))
        }
        Err(LookupError::Ambiguous(reason)) => Err(reason),
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let roster = Roster::of(importer.project());
    let mut known: FxHashMap<_, _> =
        importer.project().interactions.iter().map(|old| ((old.from, old.to), old.id)).collect();
    importer.each(rows, |importer, row| {
        let by_id = importer.by_global_id::<Interaction>(row)?.and_then(|id| importer.project().get(id));
        let from = actor(importer, &roster, row, FROM, by_id.map(|old| old.from))?;
        let to = actor(importer, &roster, row, TO, by_id.map(|old| old.to))?;
        let mut interaction = match by_id.or_else(|| importer.project().get(*known.get(&(from, to))?)) {
            Some(old) => Interaction { from, to, ..old.clone() },
            None => Interaction::new(importer.new_id(row)?, from, to),
        };
        let id = interaction.id;
        set_fields(COLUMNS, &[], &mut interaction, importer, row, &mut ())?;
        importer.claim(id, row)?;
        let is_older = |other: &InteractionId| *other != id && importer.before.project.has((*other).into());
        if !known.contains_key(&(from, to)) && known.get(&(to, from)).is_some_and(is_older) {
            importer.note(
                row,
                "The two already have an interaction the other way round, and both count.".to_owned(),
            );
        }
        known.insert((from, to), id);
        importer.save(interaction)
    });
}
