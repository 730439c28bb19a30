//! The `items` table: furniture and equipment.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, derived, global_id, part_of, stored};
use super::import::{ImportRow, LookupError, actor_reference};
use super::items_import::{ItemReader, apply};
use super::location::{BUILDING, DESK, Location, SPACE, STOREY, building_name, storey_name};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::model::{Actor, Care, Class, Destination, Element, ItemStatus, Kind, Project, Vocabulary};
use crate::moves::Placement;
use crate::projection::State;
use crate::recognition::guess_kind;
use crate::text::natural_key;

pub(super) const TAG: Column = Column::text("tag", "Tag")
    .or("assettag itemtag tagno assetno assetid inventoryno inventarnummer inventarno ?barcode ?id");
pub(super) const NAME: Column =
    Column::text("name", "Name").or("itemname assetname item asset ?description ?bezeichnung");
const CLASS: Column = Column::choice::<Class>("class", "Class");
pub(super) const TYPE: Column = Column::choice::<Kind>("type", "Type").or("itemtype assettype category");
pub(super) const MODEL: Column = Column::text("model", "Model").or("modelname");
const ASSIGNED_TO: Column = Column::text("assigned_to", "Assigned to").or("assignee assigneduser");
pub(super) const HELD_BY: Column = Column::text("held_by", "Held by, if known")
    .or("checkedouttoemail ?useremail ?email checkedoutto ?user ?owner ?fullname ?holder");
const TRAVELS: Column = Column::yes_no("travels", "Travels").or("travelswithperson");
const MANUFACTURER: Column = Column::text("manufacturer", "Manufacturer").or("maker make brand hersteller");
const CARE: Column = Column::choice::<Care>("care", "Handling");
const STATUS: Column = Column::choice::<ItemStatus>("item_status", "Status");

pub(super) const COLUMNS: &[Field<Element, Position, ItemReader>] = &[
    stored(
        TAG,
        |item, _| (&item.tag).into(),
        |item, input| input.lookups.set_tag(input.importer, input.row, item),
    ),
    field!(name, Text, NAME),
    stored(CLASS, |item, _| Value::word(&item.class), set_class),
    stored(TYPE, |item, _| Value::word(&item.kind), set_kind),
    stored(MODEL, |item, view| item.model.map(|model| view.project.name_of(model)).into(), set_model),
    stored(ASSIGNED_TO, |item, view| assignees(view.project, item).into(), set_assignees),
    field!(travels, YesNo, TRAVELS),
    context(BUILDING, |_, view| building_name(view.project, view.extra.location.storey)),
    context(STOREY, |_, view| storey_name(view.project, view.extra.location.storey)),
    stored(SPACE, |_, view| (&view.extra.location.number).into(), set_space),
    derived(Column::measure("x_m", "x (m)"), |_, view| view.extra.centre.map(|centre| centre.x).into()),
    derived(Column::measure("y_m", "y (m)"), |_, view| view.extra.centre.map(|centre| centre.y).into()),
    field!(care, ChoiceOrDefault, CARE),
    field!(status, Choice, STATUS),
    global_id(),
    field!(serial_number, Text, "serial_number", "Serial no.", "serialno serial seriennummer"),
    stored(
        MANUFACTURER,
        |item, view| {
            item.model
                .and_then(|model| view.project.get(model))
                .map(|model| model.manufacturer.name(view.project))
                .into()
        },
        set_manufacturer,
    ),
    field!(installed_on, Date, "installed", "Installed", "installationdate installedon"),
    field!(barcode, Text, Column::text("bar_code", "Bar code")),
    field!(asset_identifier, Text, "asset_identifier", "Identifier as an asset"),
    part_of(SPACE, DESK),
    part_of(ASSIGNED_TO, HELD_BY),
];

/// The setters of these columns run after the others, in this order.
pub(super) const SET_LAST: &[Column] =
    &[TYPE, CLASS, TRAVELS, CARE, STATUS, ASSIGNED_TO, SPACE, TAG, MODEL, MANUFACTURER];

pub static ITEMS: Table =
    table!("items", "Items", COLUMNS, list).imported_by(apply, &[TAG, NAME, TYPE, MODEL, GLOBAL_ID]);

/// Where an item is on the day that is shown.
pub(super) struct Position {
    location: Location,
    centre: Option<glam::DVec2>,
}

fn list(state: State<'_>, rows: &mut Rows<Element, Position>) {
    let has_arrived = |item: &&Element| {
        !item.is_planned() || item.status == ItemStatus::OnHand || state.space_of(item.id).is_some()
    };
    let registered = state.project().elements.iter().filter(|element| element.is_registered());
    let mut items: Vec<&Element> = registered.filter(has_arrived).collect();
    items.sort_by_cached_key(|item| natural_key(&item.tag));
    for item in items {
        let bounds = state.pose(item.id).and_then(|pose| item.footprint(pose).bounds());
        // An item may stand on a storey without being in a room.
        let location = Location {
            storey: state.storey_of(item.id.into()),
            ..Location::of(state, state.space_of(item.id))
        };
        rows.add(state, item, &Position { location, centre: bounds.map(|bounds| bounds.centre()) });
    }
}

fn assignees(project: &Project, item: &Element) -> String {
    item.assigned_to.iter().map(|actor| actor_reference(project, *actor)).collect::<Vec<_>>().join(";")
}

fn guessed_kind(row: &ImportRow, item: &Element) -> Option<Kind> {
    [row.text(TYPE), Some(&item.name), row.text(MODEL)].into_iter().flatten().find_map(guess_kind)
}

fn set_kind(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    let is_new = input.importer.is_new(item);
    let kind = match input.row.text(TYPE) {
        Some(label) if !is_new && label == item.kind.word() => None,
        Some(label) if !label.is_empty() => {
            Some(Kind::named(label).unwrap_or_else(|| Kind::UserDefined(label.to_owned())))
        }
        // An empty cell leaves the guess, unless the planner emptied it on purpose.
        Some(_) if input.importer.options.is_typed || input.row.filled(GLOBAL_ID).is_some() => {
            Some(Kind::NotSet)
        }
        _ if is_new => guessed_kind(input.row, item),
        _ => None,
    };
    set_if_given(&mut item.kind, kind)
}

/// Where the row states no class, a new item or one with a new type gets the class that is usual for it.
fn set_class(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    let is_known_kind = !matches!(item.kind, Kind::NotSet | Kind::UserDefined(_));
    let usual = match input.importer.project().get(item.id) {
        Some(old) if old.kind == item.kind || !is_known_kind => None,
        _ if is_known_kind => Some(item.kind.usual_class()),
        _ => guessed_kind(input.row, item).map(|kind| kind.usual_class()),
    };
    set_if_given(&mut item.class, input.row.choice(CLASS)?.or(usual))
}

fn set_model(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    let is_another = |name: &&str| item.model.is_none_or(|id| input.importer.project().name_of(id) != *name);
    match input.row.text(MODEL).filter(is_another) {
        Some("") => item.model = None,
        Some(name) => item.model = Some(input.lookups.model_or_new(input.importer, name, &item.kind)?),
        None => {}
    }
    Ok(())
}

/// The maker is that of the model. An item that has none gets one that is named after it.
fn set_manufacturer(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    let Some(maker) = input.row.filled(MANUFACTURER) else { return Ok(()) };
    if item.model.is_none() {
        let name = format!("{maker} {}", item.description());
        item.model = Some(input.lookups.model_or_new(input.importer, &name, &item.kind)?);
    }
    let project = input.importer.project();
    let differs =
        item.model.filter(|id| project.get(*id).is_some_and(|it| it.manufacturer.name(project) != maker));
    input
        .importer
        .edit
        .update(differs, |model| model.manufacturer = maker.into())
        .map_err(|refusal| refusal.0)
}

/// An unknown name under `assigned_to` refuses the row. One under `held_by` is only reported.
fn set_assignees(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    let project = input.importer.project();
    let actor = |text: &str| match input.lookups.roster.find_by_any(project, text) {
        Err(unknown @ LookupError::Unknown(_)) => {
            input.importer.department(text).map(Actor::Department).ok_or(unknown)
        }
        found => found.map(Actor::Person),
    };
    if let Some(list) = input.row.text(ASSIGNED_TO) {
        if list != assignees(project, item) {
            let names = list.split(';').map(str::trim).filter(|name| !name.is_empty());
            item.assigned_to =
                names.map(actor).collect::<Result<_, _>>().map_err(LookupError::into_reason)?;
        }
    } else if let Some(holder) = input.row.filled(HELD_BY) {
        match actor(holder) {
            Ok(actor) => item.assigned_to = vec![actor],
            Err(_) => input.importer.report.unknown_holders.push((input.row.number, holder.to_owned())),
        }
    }
    Ok(())
}

/// A drawn item needs a spot in its new room, so it is moved once all rows are read.
fn set_space(item: &mut Element, input: &mut Input<'_, '_, ItemReader>) -> Checked {
    match input.importer.place_or_warn(input.row, item.space)? {
        space if space == item.space => {}
        Some(space) if item.pose.is_some() => {
            input.lookups.new_room = Some(Placement::new(item.id, Destination::Space(space)));
        }
        space => {
            item.space = space;
            item.storey = None;
            item.pose = None;
        }
    }
    Ok(())
}
