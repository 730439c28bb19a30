//! The `moves` table, or move matrix.

use jiff::civil::Date;

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::{Checked, Field, Input, Rows, context, derived, global_id, identifying, part_of, stored};
use super::location::{Location, PlaceColumns, building_name, storey_name};
use super::move_rows::departure_named;
use super::moves_import::apply;
use super::people::{EMAIL, FIRST_NAME, LAST_NAME, NAME, PERSON_ID};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::model::{
    Departure, Destination, Disposition, Element, Move, MovePayload, MoveType, Person, Project,
};
use crate::projection::State;

/// Stands in for the destination of someone who waits in the tray.
pub(super) const PARKED: &str = "(parked)";

/// What the paperwork adds to the notes of a leg to a swing seat. It is not stored when that list is read back.
pub const SWING_NOTE: &str = "Swing seat: goes on in a later wave.";

pub(super) const NOTES: Column =
    Column::text("notes", "Notes").or("note comment comments remarks instructions bemerkung");
pub(super) const NUMBER: Column = Column::count("move", "No.").or("moveno");
pub(super) const SCHEDULE: Column = Column::text("schedule", "Schedule").or("scenario");
pub(super) const TASK: Column = Column::text("task", "Task");
pub(super) const DATE: Column =
    Column::date("date", "Date").or("movedate moveday dateofmove when datum umzugsdatum fecha");
pub(super) const MOVE_TYPE: Column = Column::choice::<MoveType>("move_type", "Type").or("typeofmove");
pub(super) const ITEM_TAG: Column = Column::text("item_tag", "Tag").or("assettag tag assetno assetid");
pub(super) const DISPOSITION: Column = Column::choice::<Disposition>("disposition", "Disposition");
pub(super) const STATUS: Column =
    Column::text("status", "Status").or("movestatus approvalstatus statut estado");
pub(super) const GOES_WITH: Column = Column::text("goes_with", "Goes with");
pub(super) const DEPARTURE: Column = Column::choice::<Departure>("afterwards", "Afterwards");
pub(super) const ID_OR_TAG: Column = Column::text("id_or_tag", "Id or tag");
pub(super) const FROM: PlaceColumns = PlaceColumns {
    building: Column::text("from_building", "From building").or("currentbuilding oldbuilding originbuilding"),
    storey: Column::text("from_storey", "From storey")
        .or("fromfloor fromlevel currentfloor currentlevel oldfloor oldlevel originfloor"),
    space: Column::text("from_space", "From")
        .or("fromroom fromlocation fromoffice movefrom oldroom oldspace oldoffice oldlocation ?currentroom \
         ?currentspace ?currentoffice ?currentlocation origin ?from ?von vonraum"),
    desk: Column::text("from_desk", "From desk").or("fromseat olddesk oldseat ?currentdesk ?currentseat"),
};
pub(super) const TO: PlaceColumns = PlaceColumns {
    building: Column::text("to_building", "To building").or("newbuilding destinationbuilding"),
    storey: Column::text("to_storey", "To storey")
        .or("tofloor tolevel newfloor newlevel newstorey destinationfloor"),
    space: Column::text("to_space", "To").or(
        "toroom tolocation tooffice moveto newroom newspace newoffice newlocation destination destinationroom \
         targetroom to nach nachraum",
    ),
    desk: Column::text("to_desk", "To desk").or("toseat newdesk newseat destinationdesk targetdesk"),
};

/// Who moves, where and when say together which move a row is. `moves_import` plans it from them.
pub(super) const COLUMNS: &[Field<Move, Journey>] = &[
    context(NUMBER, |move_, _| move_.number.into()),
    identifying(SCHEDULE, |move_, view| {
        view.project.get(move_.task).map(|task| view.project.name_of(task.schedule)).into()
    }),
    identifying(TASK, |move_, view| view.project.get(move_.task).map(|task| &task.name).into()),
    derived(Column::count("wave", "Wave"), |move_, _| move_.leg.as_ref().map(|leg| leg.wave).into()),
    derived(Column::count("sequence", "Sequence"), |move_, _| {
        move_.leg.as_ref().map(|leg| leg.sequence).into()
    }),
    identifying(DATE, |_, view| view.extra.date.into()),
    identifying(MOVE_TYPE, |move_, view| {
        view.project.get(move_.task).map(|task| Value::word(&task.move_type)).into()
    }),
    identifying(PERSON_ID, |move_, view| person(view.project, move_).map(|person| &person.staff_id).into()),
    identifying(NAME, |move_, view| person(view.project, move_).map(|person| &person.name).into()),
    derived(DEPARTMENT, |move_, view| {
        let department = person(view.project, move_).and_then(|person| person.department);
        department.map(|department| view.project.name_of(department)).into()
    }),
    identifying(ITEM_TAG, |move_, view| item(view.project, move_).map(|item| &item.tag).into()),
    derived(Column::text("item", "Item"), |move_, view| {
        item(view.project, move_).map(|item| item.description()).into()
    }),
    identifying(FROM.building, |_, view| building_name(view.project, view.extra.from.storey)),
    identifying(FROM.storey, |_, view| storey_name(view.project, view.extra.from.storey)),
    identifying(FROM.space, |_, view| (&view.extra.from.number).into()),
    identifying(TO.building, |_, view| building_name(view.project, view.extra.to.storey)),
    identifying(TO.storey, |_, view| storey_name(view.project, view.extra.to.storey)),
    identifying(TO.space, |move_, view| match move_.to {
        Destination::Parked => PARKED.into(),
        _ => (&view.extra.to.number).into(),
    }),
    derived(Column::text("after", "After"), |move_, _| match &move_.leg {
        Some(leg) if !leg.waits_for.is_empty() => Value::Counts(leg.waits_for.clone()),
        _ => Value::Empty,
    }),
    stored(
        Column::count("crates", "Crates").or("boxes cratecount noofcrates kartons"),
        |move_, view| move_.crates(view.project).into(),
        set_crates,
    ),
    field!(notes, Text, NOTES),
    context(STATUS, |move_, _| move_.progress.word().into()),
    context(GOES_WITH, |move_, view| move_.with.map(|leader| view.project.name_of(leader)).into()),
    stored(
        DISPOSITION,
        |move_, view| {
            let is_item_going_out = item(view.project, move_).is_some() && move_.to == Destination::Out;
            is_item_going_out.then(|| Value::word(&move_.disposition)).into()
        },
        |move_, input| set_if_given(&mut move_.disposition, input.row.choice(DISPOSITION)?),
    ),
    stored(
        Column::date("pinned", "Pinned to").or("pinneddate fixeddate"),
        |move_, _| move_.pinned.into(),
        set_pinned,
    ),
    derived(Column::date("done_on", "Done on"), |move_, _| move_.progress.done_on().into()),
    global_id(),
    derived(Column::text("which_seat", "Seat"), |move_, view| {
        let has_several = person(view.project, move_).is_some_and(|person| !person.other_seats.is_empty());
        has_several.then(|| if move_.subject().seat_number() == 0 { "main" } else { "other" }).into()
    }),
    stored(DEPARTURE, |move_, _| move_.departure().as_ref().map(Value::word).into(), set_departure),
    derived(Column::text("team_move", "Team move"), |move_, view| {
        move_.team.map(|team| view.project.name_of(team)).into()
    }),
    part_of(PERSON_ID, ID_OR_TAG),
    part_of(PERSON_ID, EMAIL),
    part_of(NAME, FIRST_NAME),
    part_of(NAME, LAST_NAME),
    part_of(FROM.space, FROM.desk),
    part_of(TO.space, TO.desk),
];

pub static MOVES: Table = table!("moves", "Moves", COLUMNS, list)
    .imported_by(apply, &[PERSON_ID, NAME, EMAIL, LAST_NAME, ITEM_TAG, ID_OR_TAG, NUMBER, GLOBAL_ID]);

/// The day of a move, its origin as it is just before, and its destination as it is just after.
pub(super) struct Journey {
    date: Option<Date>,
    from: Location,
    to: Location,
}

fn list(state: State<'_>, rows: &mut Rows<Move, Journey>) {
    state.projection.for_each_schedule(|projection| {
        for (step, move_) in projection.all_own_moves() {
            let before = projection.before_step(step);
            let journey = Journey {
                date: projection.steps[step].date,
                from: Location::of(before, move_.from),
                to: Location::of(projection.after_step(step), move_.to.space()),
            };
            rows.add(before, move_, &journey);
        }
    });
}

fn person<'a>(project: &'a Project, move_: &Move) -> Option<&'a Person> {
    project.get(move_.subject().person()?)
}

fn item<'a>(project: &'a Project, move_: &Move) -> Option<&'a Element> {
    project.get(move_.subject().item()?)
}

/// A move that has the usual number of crates goes on following that setting if the cell only repeats it.
fn set_crates(move_: &mut Move, input: &mut Input<'_, '_>) -> Checked {
    let usual = move_.usual_crates(input.importer.project());
    if let MovePayload::Person { crates, .. } = &mut move_.payload
        && let Some(given) = input.row.count(input.column)
        && (crates.is_some() || given != Some(usual))
    {
        *crates = given;
    }
    Ok(())
}

/// What becomes of someone who is moved out stands under its own header, or in place of a destination.
fn set_departure(move_: &mut Move, input: &mut Input<'_, '_>) -> Checked {
    let as_destination = input.row.filled(TO.space).or(input.row.filled(TO.desk)).and_then(departure_named);
    let given = input.row.choice(DEPARTURE)?.or(as_destination).filter(|_| move_.to == Destination::Out);
    match &mut move_.payload {
        MovePayload::Person { departure, .. } => set_if_given(departure, given),
        MovePayload::Item { .. } => Ok(()),
    }
}

/// A cell that repeats the pin from before the import is passed over, since the row's new date may have moved the pin.
fn set_pinned(move_: &mut Move, input: &mut Input<'_, '_>) -> Checked {
    let old_pin = input.importer.before.project.get(move_.id).and_then(|old| old.pinned);
    set_if_given(&mut move_.pinned, input.row.date(input.column).filter(|pin| *pin != old_pin))
}
