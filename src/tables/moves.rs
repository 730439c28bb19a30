use jiff::civil::Date;

use super::people::{EMAIL, FIRST_NAME, LAST_NAME, NAME, PERSON_ID};
use super::{CellFormat, Column, Reader, Row, Table, Value, place_values};
use crate::model::{Destination, Disposition, Move, MoveType};
use crate::projection::{Projection, State};

/// Stands in for the destination of someone who waits in the tray.
pub(super) const PARKED: &str = "(parked)";

pub static MOVES: Table = Table {
    name: "moves",
    title: "Moves",
    columns: &[
        Column::text("move", "No.").holding(CellFormat::Count).context().or("moveno"),
        Column::text("schedule", "Schedule").or("scenario"),
        Column::text("task", "Task"),
        Column::text("wave", "Wave").holding(CellFormat::Count).derived(),
        Column::text("sequence", "Sequence").holding(CellFormat::Count).derived(),
        Column::text("date", "Date").holding(CellFormat::Date).or("movedate moveday dateofmove when datum umzugsdatum fecha"),
        Column::choice::<MoveType>("move_type", "Type").or("typeofmove"),
        PERSON_ID,
        NAME,
        Column::DEPARTMENT.derived(),
        Column::text("item_tag", "Tag").or("assettag tag assetno assetid"),
        Column::text("item", "Item").derived(),
        Column::text("from_building", "From building").or("currentbuilding oldbuilding originbuilding"),
        Column::text("from_storey", "From storey").or("fromfloor fromlevel currentfloor currentlevel oldfloor oldlevel originfloor"),
        Column::text("from_space", "From")
            .or("fromroom fromlocation fromoffice movefrom oldroom oldspace oldoffice oldlocation ?currentroom ?currentspace ?currentoffice ?currentlocation origin ?from ?von vonraum"),
        Column::text("to_building", "To building").or("newbuilding destinationbuilding"),
        Column::text("to_storey", "To storey").or("tofloor tolevel newfloor newlevel newstorey destinationfloor"),
        Column::text("to_space", "To")
            .or("toroom tolocation tooffice moveto newroom newspace newoffice newlocation destination destinationroom targetroom to nach nachraum"),
        Column::text("after", "After").derived(),
        Column::text("crates", "Crates").holding(CellFormat::Count).or("boxes cratecount noofcrates kartons"),
        Column::text("notes", "Notes").or("note comment comments remarks instructions bemerkung"),
        Column::text("status", "Status").derived(),
        Column::text("goes_with", "Goes with").derived(),
        Column::choice::<Disposition>("disposition", "Disposition"),
        Column::text("pinned", "Pinned to").holding(CellFormat::Date).or("pinneddate fixeddate"),
        Column::text("done_on", "Done on").holding(CellFormat::Date).derived(),
        Column::GLOBAL_ID,
        EMAIL.import_only(),
        FIRST_NAME,
        LAST_NAME,
        Column::text("from_desk", "From desk").import_only().or("fromseat olddesk oldseat ?currentdesk ?currentseat"),
        Column::text("to_desk", "To desk").import_only().or("toseat newdesk newseat destinationdesk targetdesk"),
    ],
    rows,
    reader: Some(Reader {
        identifying: &["person_id", "name", "email", "last_name", "item_tag", "move", "global_id"],
        apply: super::moves_import::apply,
    }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let mut rows = Vec::new();
    state.projection.for_each_schedule(|projection| {
        rows.extend(projection.own_record().map(|(step, line)| row(projection, step, line)));
    });
    rows
}

fn row(projection: &Projection, step: usize, move_: &Move) -> Row {
    let project = &projection.project;
    let task = project.get(move_.task);
    let leg = move_.leg.as_ref();
    let person = move_.subject().person().and_then(|person| project.get(person));
    let item = move_.subject().item().and_then(|item| project.get(item));
    let mut values = vec![
        move_.number.into(),
        task.map(|task| project.name_of(task.schedule)).into(),
        task.map(|task| &task.name).into(),
        leg.map(|leg| leg.wave).into(),
        leg.map(|leg| leg.sequence).into(),
        projection.steps[step].date.into(),
        task.map(|task| Value::word(&task.move_type)).into(),
        person.map(|person| &person.staff_id).into(),
        person.map(|person| &person.name).into(),
        person.and_then(|person| person.department).map(|department| project.name_of(department)).into(),
        item.map(|item| &item.tag).into(),
        item.map(|item| item.description()).into(),
    ];
    values.extend(place_values(projection.before_step(step), move_.from));
    values.extend(match move_.to {
        Destination::Parked => [Value::Empty, Value::Empty, PARKED.into()],
        to => place_values(projection.after_step(step), to.space()),
    });
    let after =
        leg.filter(|leg| !leg.waits_for.is_empty()).map(|leg| Value::Counts(leg.waits_for.clone())).into();
    values.extend([after, move_.crates(project).into(), (&move_.notes).into(), move_.progress.word().into()]);
    let disposition =
        (item.is_some() && move_.to == Destination::Out).then(|| Value::word(&move_.disposition));
    values.extend([
        move_.with.map(|leader| project.name_of(leader)).into(),
        disposition.into(),
        move_.pinned.into(),
    ]);
    values.extend([move_.progress.done_on().into(), move_.id.into()]);
    Row { object: move_.id.into(), values }
}
