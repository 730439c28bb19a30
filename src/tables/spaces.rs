use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::import::{Applied, ImportRow, Importer, LookupError, Place, numeric_key};
use super::{CellFormat, Column, Reader, Row, Table, Value, place_values};
use crate::geometry::snap;
use crate::model::{Space, SpaceId, SpaceKind, SpaceUse, StoreyId, Units, Vocabulary};
use crate::projection::State;
use crate::recognition::guess_use;
use crate::text::{identity_key, natural_key};

pub static SPACES: Table = Table {
    name: "spaces",
    title: "Spaces",
    columns: &[
        Column::BUILDING,
        Column::STOREY,
        Column::text("space", "Number")
            .or("spaceno roomno room roomid roomcode ?no raumnummer raumno raum desk seat office"),
        Column::text("code", "Code").derived(),
        Column::text("name", "Name")
            .or("roomname spacename longname description raumname bezeichnung nom nombre naam"),
        Column::choice::<SpaceKind>("kind", "Kind"),
        Column::text("parent", "Inside").or("parentspace parentroom"),
        Column::choice::<SpaceUse>("use", "Use")
            .or("usage roomuse roomtype spacetype ?function ?type ?category nutzung"),
        Column::DEPARTMENT,
        Column::text("seats", "Seats")
            .holding(CellFormat::Count)
            .or("capacity desks workstations seatcount platze"),
        Column::text("area_m2", "Area (m²)")
            .holding(CellFormat::Measure)
            .or("areasqm area sqm m2 netarea floorarea flache flachem2 surface superficie oppervlakte"),
        Column::text("occupants", "Occupants").holding(CellFormat::Count).derived(),
        Column::text("x_m", "x (m)").holding(CellFormat::Measure).derived(),
        Column::text("y_m", "y (m)").holding(CellFormat::Measure).derived(),
        Column::yes_no("swing", "Swing").or("swingseat swingspace"),
        Column::text("sharing_ratio", "People a seat")
            .holding(CellFormat::Measure)
            .or("sharing deskshareratio"),
        Column::GLOBAL_ID,
        Column::text("area_ft2", "Area (ft²)")
            .holding(CellFormat::Measure)
            .import_only()
            .or("areasqft areasf sqft squarefeet squarefootage"),
    ],
    rows,
    reader: Some(Reader { identifying: &["space", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let order: FxHashMap<StoreyId, usize> =
        project.storeys_in_order().iter().enumerate().map(|(i, s)| (s.id, i)).collect();
    let here = project.spaces.iter().filter(|space| !state.is_away(space.id));
    let mut spaces: Vec<_> = here.filter_map(|space| state.space(space.id)).collect();
    spaces.sort_by_cached_key(|space| (order.get(&space.storey).copied(), natural_key(&space.number)));
    let row = |space: &Space| {
        let centre = space.outline.centroid();
        let rest = [
            state.code(space.id).into(),
            (&space.name).into(),
            Value::word(&space.kind),
            space.parent.map(|parent| state.number(parent)).into(),
            Value::word(&space.used_as),
            space.department.map(|department| project.name_of(department)).into(),
            state.seats(space.id).into(),
            space.area_m2().into(),
            state.people_in(space.id).len().into(),
            centre.map(|centre| centre.x).into(),
            centre.map(|centre| centre.y).into(),
            Value::yes_no(space.is_swing),
            space.sharing_ratio.into(),
            space.id.into(),
        ];
        Row {
            object: space.id.into(),
            values: place_values(state, Some(space.id)).into_iter().chain(rest).collect(),
        }
    };
    spaces.iter().map(|space| row(space)).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let listed: FxHashSet<String> =
        records.iter().filter_map(|record| record.filled("space")).map(identity_key).collect();
    // Rooms go first and groups next, so that a row can name a parent that comes further down.
    let mut ordered = records.to_vec();
    ordered.sort_by_key(|r| {
        (r.filled("parent").is_some(), r.choice("kind") != Ok(Some(SpaceKind::WorkstationGroup)))
    });
    importer.each(&ordered, |importer, record| apply_row(importer, record, &listed));
}

/// The space that a row without a known global_id means, if the project has it.
fn find(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    listed: &FxHashSet<String>,
) -> Result<Option<SpaceId>, String> {
    let place = Place { by_name: false, ..Place::of(record, "") };
    match importer.places.find(importer.edit.project(), &place, None) {
        Ok(found) if found.note.is_none() => {
            let has_own_id = record.global_id()?.is_some() && importer.is_claimed(found.space);
            Ok(Some(found.space).filter(|_| !has_own_id))
        }
        // A sheet that lists both 2.1 and 2.10 means two rooms.
        Ok(found)
            if importer
                .project()
                .get(found.space)
                .is_some_and(|space| listed.contains(&identity_key(&space.number))) =>
        {
            Ok(None)
        }
        Ok(found) => Ok(Some(importer.noted(record, found))),
        Err(LookupError::Unknown(_)) => Ok(None),
        Err(LookupError::Ambiguous(_)) if record.global_id()?.is_some() => Ok(None),
        Err(LookupError::Ambiguous(reason)) => Err(reason),
    }
}

fn apply_row(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    listed: &FxHashSet<String>,
) -> Result<Applied, String> {
    let by_id = importer.by_global_id::<Space>(record)?;
    let number = record.filled("space");
    if by_id.is_none() && number.is_none() {
        return Err("It has no room number.".to_owned());
    }
    let id = if by_id.is_some() { by_id } else { find(importer, record, listed)? };
    let old = id.and_then(|id| importer.project().get(id)).cloned();
    let kind = record.choice::<SpaceKind>("kind")?;
    let seats = record.count("seats");
    let is_swing = record.yes_no("swing")?;
    let sharing_ratio = record.amount("sharing_ratio")?;
    if sharing_ratio.flatten().is_some_and(|ratio| !(1.0..=100.0).contains(&ratio)) {
        return Err("A sharing ratio is the people for each seat, from 1 to 100.".to_owned());
    }
    let in_feet = record.number("area_ft2").map(|area| area.map(|area| area * Units::FOOT_M.powi(2)));
    let area_m2 = record.number("area_m2").or(in_feet);
    if area_m2.flatten().is_some_and(|area| area < 0.0) {
        return Err("An area cannot be negative.".to_owned());
    }
    id.into_iter().try_for_each(|id| importer.claim(id, record))?;

    let parent = parent_of(importer, record, old.as_ref())?;
    let storey =
        match (parent.and_then(|parent| importer.project().get(parent)), &old, record.filled("storey")) {
            (Some(parent), ..) => parent.storey,
            (None, Some(old), name)
                if by_id.is_none()
                    || name.is_none_or(|_| {
                        importer.places.is_on(importer.edit.project(), old.storey, &Place::of(record, ""))
                    }) =>
            {
                old.storey
            }
            (None, _, Some(name)) => importer.storey_or_new(record.filled("building"), name, None)?,
            (None, _, None) => importer.only_storey(record.filled("building"))?,
        };
    let mut space = match &old {
        Some(old) => old.clone(),
        None => Space::room(importer.new_id(record)?, storey, number.unwrap_or_default()),
    };
    space.storey = storey;
    space.parent = parent;
    space.kind =
        kind.unwrap_or(if old.is_none() && parent.is_some() { SpaceKind::Workstation } else { space.kind });
    if let Some(number) = number.filter(|number| by_id.is_some() && *number != space.number) {
        if numeric_key(&space.number).is_some_and(|plain| plain == number.replace(',', "."))
            && !importer.options.is_typed
        {
            importer.note(
                record,
                format!("{number} was taken for {}, as a spreadsheet would have shortened it.", space.number),
            )
        } else {
            space.number = number.to_owned()
        }
    }
    record.write("name", &mut space.name);
    space.is_swing = is_swing.unwrap_or(space.is_swing);
    space.sharing_ratio = sharing_ratio.unwrap_or(space.sharing_ratio);
    space.used_as = match record.text("use") {
        Some(label) if label == space.used_as.word() => space.used_as,
        Some(label) => use_named(label),
        None if old.is_none() => guess_use(&space.name).unwrap_or_default(),
        None => space.used_as,
    };
    importer.write_department(record, &mut space.department);
    if let Some(seats) =
        seats.filter(|seats| old.is_none() || *seats != importer.before.present().seats(space.id))
    {
        space.seats = seats;
    }
    if let Some(area_m2) = area_m2.filter(|_| space.outline.is_empty()) {
        space.stated_area_m2 = area_m2.map(snap);
    }

    let id = space.id;
    if old.is_some_and(|old| old.storey != storey) {
        importer.edit.change(importer.before.present().with_parts(id), |part| part.storey = storey);
    }
    importer.claim(id, record)?;
    importer.places.add(&space);
    importer.edit.put(space);
    Ok(id.into())
}

fn parent_of(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    old: Option<&Space>,
) -> Result<Option<SpaceId>, String> {
    let current = old.and_then(|old| old.parent);
    let Some(text) = record.text("parent") else { return Ok(current) };
    // A parent that this sheet renumbers may still go by its old number here.
    if text.is_empty() || current.is_some_and(|parent| importer.before.present().number(parent) == text) {
        return Ok(current.filter(|_| !text.is_empty()));
    }
    let place = Place {
        space: Some(text),
        desk: None,
        was_number: record.was_number("parent"),
        ..Place::of(record, "")
    };
    let found =
        importer.places.find(importer.edit.project(), &place, current).map_err(LookupError::into_reason)?;
    if old.is_some_and(|old| importer.project().ancestry(found.space).contains(&old.id)) {
        return Err(format!("{text} cannot be inside itself."));
    }
    Ok(Some(importer.noted(record, found)))
}

/// Any label is kept as it is, unless it means a place where nobody can sit.
fn use_named(label: &str) -> SpaceUse {
    let unfit = || guess_use(label).filter(|guess| !guess.is_occupiable());
    SpaceUse::named(label).or_else(unfit).unwrap_or_else(|| SpaceUse::Other(label.to_owned()))
}
