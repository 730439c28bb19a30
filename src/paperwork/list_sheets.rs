//! The move list as CSV and as a workbook: one row for each person or item, with what goes along under its leader.

use super::context::PackContext;
use super::entries::PackEntry;
use super::totals::{Tally, Totals};
use super::{Paper, revision, stamp};
use crate::exchange::sheet::{PrintSetup, write_workbook};
use crate::model::{Destination, FieldOwner, OwnField, Vocabulary};
use crate::tables::{TableData, Value};
use crate::text::capitalised;

/// Each header, and whether the workbook's sheets of people and of items have it.
const COLUMNS: [(&str, [bool; 2]); 25] = [
    ("Move", [true, true]),
    ("Wave", [true, true]),
    ("Sequence", [true, true]),
    ("Date", [true, true]),
    ("Type", [true, true]),
    ("Who or what", [true, true]),
    ("Id or tag", [true, true]),
    ("Department", [true, false]),
    ("From", [true, true]),
    ("To", [true, true]),
    ("Destination code", [true, true]),
    ("Colour", [true, true]),
    ("Goes with", [false, true]),
    ("Takes along", [true, false]),
    ("Crates", [true, false]),
    ("Handling", [false, true]),
    ("Disposition", [false, true]),
    ("Waits for", [true, true]),
    ("Notes", [true, true]),
    ("Picked up", [true, true]),
    ("Delivered", [true, true]),
    ("Schedule", [false, false]),
    ("Revision", [false, false]),
    ("Run", [true, true]),
    ("Set aside before run", [true, true]),
];

fn printed_fields<'a>(pack: &PackContext<'a>) -> impl Iterator<Item = &'a OwnField> + use<'a> {
    pack.project.settings.own_fields.iter().filter(|field| field.is_printed)
}

/// Returns [`COLUMNS`], and after them the own fields that are chosen for printing.
fn columns<'a>(pack: &PackContext<'a>) -> Vec<(&'a str, [bool; 2])> {
    let own = printed_fields(pack).map(|field| {
        (field.name.as_str(), [FieldOwner::People, FieldOwner::Items].map(|owner| field.owner == owner))
    });
    COLUMNS.into_iter().chain(own).collect()
}

fn row(pack: &PackContext<'_>, entry: &PackEntry<'_>, leader: Option<&PackEntry<'_>>) -> Vec<Value> {
    let move_ = entry.move_;
    let project = pack.project;
    let waits =
        pack.waits_for(entry).iter().map(|number| format!("Move {number}")).collect::<Vec<_>>().join(", ");
    let tick = Value::from((!move_.is_open()).then_some("yes"));
    let own = printed_fields(pack).map(|field| {
        let values = project
            .own_values(move_.subject().into())
            .filter(|_| FieldOwner::of(move_.subject().into()) == Some(field.owner));
        Value::from(values.and_then(|values| values.get(&field.name)))
    });
    [
        move_.number.into(),
        entry.wave().into(),
        entry.sequence.into(),
        entry.date.into(),
        project.get(move_.task).map(|task| task.move_type.label()).into(),
        (&entry.name).into(),
        (&entry.tag).into(),
        (&entry.department).into(),
        move_.from.map(|_| &entry.from.label).into(),
        (&entry.to.label).into(),
        (&entry.to.code).into(),
        entry.to.colour_name().into(),
        leader.map(|leader| project.name_of(leader.move_.subject())).into(),
        capitalised(&project.summary_of(entry.followers.iter().map(|follower| follower.move_.subject())))
            .into(),
        entry.crates.into(),
        (&entry.handling).into(),
        (move_.to == Destination::Out && !entry.is_person()).then(|| move_.disposition.label()).into(),
        leader.is_none().then_some(waits).into(),
        entry.notes().into(),
        tick.clone(),
        tick,
        pack.schedule.map(|schedule| &schedule.name).into(),
        pack.revision_label().into(),
        Some(entry.turn.run).filter(|run| *run > 0).into(),
        entry.turn.set_aside_for.into(),
    ]
    .into_iter()
    .chain(own)
    .collect()
}

/// Returns the rows of the list, each with whether it is a person's.
fn rows<'a>(pack: &'a PackContext<'_>) -> impl Iterator<Item = (bool, Vec<Value>)> + 'a {
    let is_wanted = |leader: &&PackEntry<'_>| {
        pack.is_wanted(|changes| leader.with_followers().any(|entry| changes.has_amended(entry.key())))
    };
    pack.entries.iter().filter(is_wanted).flat_map(move |leader| {
        let followers =
            leader.followers.iter().map(move |entry| (entry.is_person(), row(pack, entry, Some(leader))));
        std::iter::once((leader.is_person(), row(pack, leader, None))).chain(followers)
    })
}

pub fn whole_list(pack: &PackContext<'_>) -> TableData {
    let headers = columns(pack).into_iter().map(|(header, _)| header.to_owned()).collect();
    TableData { title: "Move list".to_owned(), headers, rows: rows(pack).map(|(_, row)| row).collect() }
}

fn totals(pack: &PackContext<'_>) -> TableData {
    let totals = Totals::of(pack);
    let row = |what: String, tally: Tally| {
        vec![what.into(), tally.people.into(), tally.crates.into(), tally.items.into()]
    };
    let open: Vec<_> = pack.open().collect();
    let days = open
        .chunk_by(|a, b| a.step == b.step)
        .map(|day| row(day[0].when(), Tally::of(day.iter().flat_map(|entry| entry.with_followers()))));
    let flows = totals
        .flows
        .iter()
        .map(|((from, to), tally)| row(format!("{} → {}", totals.places[*from], totals.places[*to]), *tally));
    let types = totals
        .item_types
        .iter()
        .map(|(kind, count)| vec![kind.into(), Value::Empty, Value::Empty, (*count).into()]);
    let title = [pack.revision_label(), Some("still to do".to_owned())]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ");
    let rows = std::iter::once(row(format!("In all ({title})"), totals.all))
        .chain(days)
        .chain(flows)
        .chain(types)
        .collect();
    TableData {
        title: "Totals".to_owned(),
        headers: ["What", "People", "Crates", "Items"].map(str::to_owned).to_vec(),
        rows,
    }
}

pub fn workbook(pack: &PackContext<'_>) -> Result<Vec<u8>, String> {
    let columns = columns(pack);
    let sheet = |index: usize, title: &str| {
        let wanted = |cells: Vec<Value>| {
            cells.into_iter().zip(&columns).filter(|(_, (_, has))| has[index]).map(|(cell, _)| cell).collect()
        };
        TableData {
            title: title.to_owned(),
            headers: columns
                .iter()
                .filter(|(_, has)| has[index])
                .map(|(header, _)| (*header).to_owned())
                .collect(),
            rows: rows(pack)
                .filter(|(is_person, _)| *is_person == (index == 0))
                .map(|(_, cells)| wanted(cells))
                .collect(),
        }
    };
    let amendments = pack
        .changes
        .as_ref()
        .map(|changes| &changes.amendments)
        .or(pack.revision().map(|revision| &revision.amendments));
    let changes = pack.revision().zip(amendments).filter(|(_, amendments)| !amendments.is_empty()).map(
        |(revision, amendments)| TableData {
            title: format!("Changes in revision {}", revision.number),
            headers: revision::TITLES.map(str::to_owned).to_vec(),
            rows: amendments
                .iter()
                .map(|amendment| revision::describe(amendment).map(Value::from).to_vec())
                .collect(),
        },
    );
    let sheets: Vec<_> =
        [sheet(0, "People"), sheet(1, "Items"), totals(pack)].into_iter().chain(changes).collect();
    write_workbook(
        &sheets,
        Some(&PrintSetup {
            stamp: stamp::words(pack),
            is_letter: pack.request.stationery.paper == Paper::Letter,
        }),
    )
}
