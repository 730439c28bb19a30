//! The `spaces` table: rooms, workstations and groups of workstations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::{Checked, Field, Input, Rows, context, derived, global_id, part_of, set_fields, stored};
use super::import::{ImportRow, Importer, LookupError, Place, numeric_key, without_place_word};
use super::location::{BUILDING, DESK, PLACE, STOREY, building_name, storey_name};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::geometry::snap;
use crate::model::{Space, SpaceId, SpaceKind, SpaceUse, StoreyId, Units, Vocabulary};
use crate::projection::State;
use crate::recognition::guess_use;
use crate::text::{identity_key, natural_key};

const NUMBER: Column = Column::text("space", "Number")
    .or("spaceno roomno room roomid roomcode ?no raumnummer raumno raum office");
const NAME: Column = Column::text("name", "Name")
    .or("roomname spacename longname description raumname bezeichnung nom nombre naam");
const KIND: Column = Column::choice::<SpaceKind>("kind", "Kind");
const PARENT: Column = Column::text("parent", "Inside").or("parentspace parentroom");
const AREA_M2: Column = Column::measure("area_m2", "Area (m²)")
    .or("areasqm area sqm m2 netarea floorarea flache flachem2 surface superficie oppervlakte");
const AREA_FT2: Column =
    Column::measure("area_ft2", "Area (ft²)").or("areasqft areasf sqft squarefeet squarefootage");

const COLUMNS: &[Field<Space, Centre, FoundBy>] = &[
    context(BUILDING, |space, view| building_name(view.project, Some(space.storey))),
    context(STOREY, |space, view| storey_name(view.project, Some(space.storey))),
    stored(NUMBER, |space, _| (&space.number).into(), set_number),
    derived(Column::text("code", "Code"), |space, view| view.state.code(space.id).into()),
    field!(name, Text, NAME),
    field!(kind, Choice, KIND),
    stored(PARENT, |space, view| space.parent.map(|id| view.state.number(id)).into(), set_parent_and_storey),
    stored(
        Column::choice::<SpaceUse>("use", "Use")
            .or("usage roomuse roomtype spacetype ?function ?type ?category nutzung"),
        |space, _| Value::word(&space.used_as),
        set_use,
    ),
    stored(
        DEPARTMENT,
        |space, view| space.department.map(|id| view.project.name_of(id)).into(),
        |space, input| input.importer.set_department(input.row, &mut space.department),
    ),
    stored(
        Column::count("seats", "Seats").or("capacity desks workstations seatcount platze"),
        |space, view| view.state.seats(space.id).into(),
        set_seats,
    ),
    stored(AREA_M2, |space, _| space.area_m2().into(), set_area),
    derived(Column::count("occupants", "Occupants"), |space, view| {
        view.state.people_in(space.id).len().into()
    }),
    derived(Column::measure("x_m", "x (m)"), |_, view| view.extra.map(|centre| centre.x).into()),
    derived(Column::measure("y_m", "y (m)"), |_, view| view.extra.map(|centre| centre.y).into()),
    field!(is_swing, YesNo, "swing", "Swing", "swingseat swingspace"),
    stored(
        Column::measure("sharing_ratio", "People per desk").or("peopleperdesk sharing deskshareratio"),
        |space, _| space.sharing_ratio.into(),
        set_sharing_ratio,
    ),
    global_id(),
    derived(Column::text("outline", "Outline"), |space, _| (&space.outline).into()),
    field!(door_sign, Text, "door_sign", "Door sign"),
    derived(Column::text("furniture_model", "Furniture model"), |space, view| {
        space.furniture_model(view.project).map(|model| view.project.name_of(model)).into()
    }),
    part_of(AREA_M2, AREA_FT2),
    part_of(NUMBER, DESK),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[AREA_M2, PARENT, NUMBER, DEPARTMENT];

pub static SPACES: Table =
    table!("spaces", "Spaces", COLUMNS, list).imported_by(apply, &[NUMBER, DESK, GLOBAL_ID]);

/// The middle of a space's outline, if it has one.
type Centre = Option<glam::DVec2>;

/// How a row names its space. Only a row with a known global_id can give it another number or storey.
#[derive(Clone, Copy, PartialEq)]
enum FoundBy {
    GlobalId,
    Number,
}

fn list(state: State<'_>, rows: &mut Rows<Space, Centre>) {
    let project = state.project();
    let order: FxHashMap<StoreyId, usize> =
        project.storeys_in_order().iter().enumerate().map(|(index, storey)| (storey.id, index)).collect();
    let here = project.spaces.iter().filter(|space| !state.is_away(space.id));
    let mut spaces: Vec<_> = here.filter_map(|space| state.space(space.id)).collect();
    spaces.sort_by_cached_key(|space| (order.get(&space.storey).copied(), natural_key(&space.number)));
    for space in &spaces {
        rows.add(state, space, &space.outline.centroid());
    }
}

fn set_number(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    let Some(number) = input.row.filled(NUMBER) else { return Ok(()) };
    if *input.lookups != FoundBy::GlobalId || number == space.number {
        return Ok(());
    }
    let is_shortened = numeric_key(&space.number).is_some_and(|short| short == number.replace(',', "."));
    if is_shortened && !input.importer.options.is_typed {
        let note =
            format!("{number} was taken for {}, as a spreadsheet would have shortened it.", space.number);
        input.importer.note(input.row, note);
    } else {
        space.number = number.to_owned();
    }
    Ok(())
}

fn set_parent_and_storey(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    let Input { importer, row, .. } = input;
    let is_new = importer.is_new(space);
    // The space is claimed here because a row that is refused must not have added a storey.
    if !is_new {
        importer.claim(space.id, row)?;
    }
    space.parent = parent_of(importer, row, space)?;
    if let Some(parent) = space.parent.and_then(|parent| importer.project().get(parent)) {
        space.storey = parent.storey;
        if is_new && row.filled(KIND).is_none() {
            space.kind = SpaceKind::Workstation;
        }
        return Ok(());
    }
    let is_elsewhere = || {
        !importer.places.is_on(
            importer.project(),
            space.storey,
            &Place::of(row, &PLACE).with_storey_path(importer.project()),
        )
    };
    let Place { building, storey, .. } = Place::of(row, &PLACE).with_storey_path(importer.project());
    match storey {
        Some(name) if is_new || (*input.lookups == FoundBy::GlobalId && is_elsewhere()) => {
            space.storey = importer.storey_or_new(building, name, None)?;
        }
        None if is_new => space.storey = importer.only_storey(building)?,
        _ => {}
    }
    Ok(())
}

fn parent_of(importer: &mut Importer<'_>, row: &ImportRow, space: &Space) -> Checked<Option<SpaceId>> {
    let Some(text) = row.text(PARENT) else { return Ok(space.parent) };
    if text.is_empty() {
        return Ok(None);
    }
    // A parent that this sheet renumbers may still go by its old number here.
    if space.parent.is_some_and(|parent| importer.before.present().number(parent) == text) {
        return Ok(space.parent);
    }
    let place =
        Place { space: Some(text), desk: None, was_number: row.was_number(PARENT), ..Place::of(row, &PLACE) };
    let found =
        importer.places.find(importer.project(), &place, space.parent).map_err(LookupError::into_reason)?;
    if importer.project().ancestry(found.space).contains(&space.id) {
        return Err(format!("{text} cannot be inside itself."));
    }
    Ok(Some(importer.noted(row, found)))
}

/// A new space in a sheet without this column gets the use that its name suggests.
fn set_use(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    match input.row.text(input.column) {
        Some(label) if label != space.used_as.word() => space.used_as = use_named(label),
        None if input.importer.is_new(space) => space.used_as = guess_use(&space.name).unwrap_or_default(),
        _ => {}
    }
    Ok(())
}

/// Any label is kept as it is, unless it means a place where nobody can sit.
fn use_named(label: &str) -> SpaceUse {
    let unfit = || guess_use(label).filter(|guess| !guess.is_occupiable());
    SpaceUse::named(label).or_else(unfit).unwrap_or_else(|| SpaceUse::Other(label.to_owned()))
}

/// A cell that repeats what the table shows is passed over, since that may be a count of the room's workstations.
fn set_seats(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    if let Some(seats) = input.row.count(input.column)
        && (input.importer.is_new(space) || seats != input.importer.before.present().seats(space.id))
    {
        space.seats = seats;
    }
    Ok(())
}

/// A space with an outline has the area of that, whatever the row says.
fn set_area(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    let from_feet = input.row.number(AREA_FT2).map(|area| area.map(|area| area * Units::FOOT_M.powi(2)));
    let Some(area_m2) = input.row.number(AREA_M2).or(from_feet) else { return Ok(()) };
    if area_m2.is_some_and(|area| area < 0.0) {
        return Err("An area cannot be negative.".to_owned());
    }
    if space.outline.is_empty() {
        space.stated_area_m2 = area_m2.map(snap);
    }
    Ok(())
}

fn set_sharing_ratio(space: &mut Space, input: &mut Input<'_, '_, FoundBy>) -> Checked {
    let ratio = input.row.amount(input.column)?;
    if ratio.flatten().is_some_and(|ratio| !(1.0..=100.0).contains(&ratio)) {
        return Err("A sharing ratio is the people for each seat, from 1 to 100.".to_owned());
    }
    set_if_given(&mut space.sharing_ratio, ratio)
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let listed: FxHashSet<String> =
        rows.iter().filter_map(|row| row.filled(NUMBER)).map(identity_key).collect();
    // Rooms go first and groups next, so that a row can name a parent that comes further down.
    let mut ordered: Vec<&ImportRow> = rows.iter().collect();
    ordered.sort_by_cached_key(|row| {
        (row.filled(PARENT).is_some(), row.choice(KIND) != Ok(Some(SpaceKind::WorkstationGroup)))
    });
    let is_named_only =
        importer.layout.position(NUMBER.key).is_some_and(|at| importer.layout.guessed.contains(&at));
    importer.each(ordered, |importer, row| match (row.filled(NUMBER), row.filled(DESK)) {
        (Some(_), Some(desk)) => {
            // The room's own cells are repeated for each of its desks.
            let room = find(importer, &row.without(&[DESK]), &listed)?;
            if room.is_none_or(|room| !importer.is_claimed(room)) {
                apply_row(importer, &row.without(&[DESK, DEPARTMENT, KIND, GLOBAL_ID]), &listed)?;
            }
            let id = add_desk(importer, row).map_err(|reason| format!("{desk}: {reason}"))?;
            importer.claim(id, row)?;
            let mut desk = importer.project().get(id).cloned().ok_or("The desk is gone.")?;
            importer.set_department(row, &mut desk.department)?;
            importer.save(desk)
        }
        (None, Some(desk)) => {
            let row = row.without(&[DESK]).with(NUMBER, desk);
            let is_new = find(importer, &row, &listed)?.is_none() && row.filled(KIND).is_none();
            apply_row(
                importer,
                &if is_new { row.with(KIND, SpaceKind::Workstation.word()) } else { row },
                &listed,
            )
        }
        (Some(name), None) if is_named_only => {
            apply_row(importer, &row.with(NUMBER, without_place_word(name).unwrap_or(name)), &listed)
        }
        _ => apply_row(importer, row, &listed),
    });
}

/// Returns the workstation that a row names under `desk`. It is added if the project lacks it, and so is its room.
pub(super) fn add_desk(importer: &mut Importer<'_>, row: &ImportRow) -> Checked<SpaceId> {
    let place = Place { by_name: false, ..Place::of(row, &PLACE) }.with_storey_path(importer.project());
    let known = |importer: &Importer<'_>, place: &Place<'_>| match importer.places.find(
        importer.project(),
        place,
        None,
    ) {
        Ok(found) => Ok(importer.project().get(found.space).cloned()),
        Err(LookupError::Unknown(_)) => Ok(None),
        Err(LookupError::Ambiguous(reason)) => Err(reason),
    };
    let mut room =
        place.space.map(|_| known(importer, &Place { desk: None, ..place })).transpose()?.flatten();
    if let Some(desk) = known(importer, &place)?.filter(|_| room.is_some() || place.space.is_none()) {
        return Ok(desk.id);
    }
    let storey = match (&room, place.storey) {
        (Some(room), _) => room.storey,
        (None, Some(name)) => importer.storey_or_new(place.building, name, None)?,
        (None, None) => importer.only_storey(place.building)?,
    };
    // On a storey that is drawn, an unknown desk in a list of people is more likely a slip.
    let is_drawn = importer.before.present().rooms(storey).any(|room| !room.outline.is_empty());
    if is_drawn && *importer.report.table != SPACES {
        return Err("Its storey is drawn, and has no such desk.".to_owned());
    }
    let mut add = |number: String, kind, parent| {
        let space = Space { kind, parent, ..Space::room(importer.edit.new_id(), storey, number) };
        importer.places.add(&space);
        importer.save(space.clone()).map(|_| space)
    };
    if let (None, Some(number)) = (&room, place.space) {
        room = Some(add(number.to_owned(), SpaceKind::Room, None)?);
    }
    let desk = place.desk.unwrap_or_default();
    // "A" and "2" are only a number together with their room's.
    let is_suffix = desk.len() <= 2 && (desk.parse::<u8>().is_ok() || desk.chars().all(char::is_alphabetic));
    let number =
        room.as_ref().filter(|_| is_suffix).map_or(desk.to_owned(), |room| format!("{}-{desk}", room.number));
    Ok(add(number, SpaceKind::Workstation, room.map(|room| room.id))?.id)
}

fn apply_row(importer: &mut Importer<'_>, row: &ImportRow, listed: &FxHashSet<String>) -> Checked<SpaceId> {
    let number = row.filled(NUMBER);
    let (found, mut found_by) = match importer.by_global_id::<Space>(row)? {
        Some(id) => (Some(id), FoundBy::GlobalId),
        None if number.is_none() => return Err("It has no room number.".to_owned()),
        None => (find(importer, row, listed)?, FoundBy::Number),
    };
    let mut space = match found.and_then(|id| importer.project().get(id)) {
        Some(old) => old.clone(),
        // The storey is a placeholder, which `set_parent_and_storey` replaces.
        None => Space::room(importer.new_id(row)?, importer.edit.new_id(), number.unwrap_or_default()),
    };
    let old_address = (space.storey, space.number.clone());
    set_fields(COLUMNS, SET_LAST, &mut space, importer, row, &mut found_by)?;
    let is_readdressed = found.is_some() && old_address != (space.storey, space.number.clone());
    importer.claim(space.id, row)?;
    importer.places.add(&space);
    let id = importer.save(space)?;
    // Its parts have followed its number and storey, and later rows may name them so.
    if is_readdressed {
        for part in importer.before.present().with_parts(id) {
            if let Some(part) = importer.edit.project().get(part) {
                importer.places.add(part);
            }
        }
    }
    Ok(id)
}

/// Returns the space that a row without a known global_id means, if the project has it. `listed` holds the identity
/// keys of all the numbers in the sheet.
fn find(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    listed: &FxHashSet<String>,
) -> Checked<Option<SpaceId>> {
    let place = Place { by_name: false, ..Place::of(row, &PLACE) };
    let is_listed = |id| {
        importer.project().get(id).is_some_and(|space: &Space| listed.contains(&identity_key(&space.number)))
    };
    match importer.places.find(importer.project(), &place, None) {
        Ok(found) if found.note.is_none() => {
            let is_another_space = row.global_id()?.is_some() && importer.is_claimed(found.space);
            Ok((!is_another_space).then_some(found.space))
        }
        // A sheet that lists both 2.1 and 2.10 means two rooms.
        Ok(found) if is_listed(found.space) => Ok(None),
        Ok(found) => Ok(Some(importer.noted(row, found))),
        Err(LookupError::Unknown(_)) => Ok(None),
        Err(LookupError::Ambiguous(_)) if row.global_id()?.is_some() => Ok(None),
        Err(LookupError::Ambiguous(reason)) => Err(reason),
    }
}
