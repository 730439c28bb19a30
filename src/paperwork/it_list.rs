//! For each desk and day, whose equipment is to be disconnected there, and whose connected.

use std::collections::BTreeMap;

use super::context::PackContext;
use super::entries::{MoveEnd, PackEntry};
use crate::model::Class;
use crate::print::Align::{Centre, Left};
use crate::print::{Page, PageFlow, Style, TableCell, TableRow, Typesetter};
use crate::tables::{TableData, Value};
use crate::text::natural_key;

struct Desk<'a> {
    entry: &'a PackEntry<'a>,
    end: &'a MoveEnd,
    /// What to disconnect, and what to connect.
    work: [Vec<String>; 2],
}

/// Returns the desks by day and place.
fn desks<'a>(pack: &'a PackContext<'a>) -> Vec<Desk<'a>> {
    let is_device = |entry: &&PackEntry<'_>| {
        let item = entry.move_.subject().item().and_then(|item| pack.project.get(item));
        item.is_some_and(|item| matches!(item.class, Class::Equipment | Class::ElectricalAppliance))
    };
    let mut desks = BTreeMap::new();
    for leader in pack.open().filter(|leader| {
        pack.is_wanted(|changes| leader.with_followers().any(|it| changes.has_amended(it.key())))
    }) {
        let devices = leader
            .with_followers()
            .filter(is_device)
            .map(|device| format!("{} {}", device.name, device.tag).trim().to_owned());
        let devices = devices.collect::<Vec<_>>().join(", ");
        let what = match (leader.with_followers().find(|entry| entry.is_person()), devices.is_empty()) {
            (None, true) => continue,
            (None, false) => devices,
            (Some(person), true) => format!("{}: network and phone", person.name),
            (Some(person), false) => format!("{}: {devices}, network and phone", person.name),
        };
        for (side, end, other) in [
            (0, &leader.from, format!("to {}", leader.to.code)),
            (1, &leader.to, format!("from {}", leader.from.code)),
        ] {
            if end.storey.is_some_and(|storey| pack.covers(storey)) {
                let desk = desks.entry((leader.step, natural_key(&end.code))).or_insert_with(|| Desk {
                    entry: leader,
                    end,
                    work: Default::default(),
                });
                let run = leader.turn.set_aside_for.filter(|_| side == 0).unwrap_or(leader.turn.run);
                desk.work[side].push(format!(
                    "{what}. {} run {run} ({}, {other})",
                    ["Before", "After"][side],
                    leader.title().to_lowercase()
                ));
            }
        }
    }
    desks.into_values().collect()
}

pub fn table(pack: &PackContext<'_>) -> TableData {
    let row = |desk: &Desk<'_>| {
        let [disconnect, connect] = desk.work.each_ref().map(|work| Value::from(work.join("; ")));
        vec![
            desk.entry.date.into(),
            desk.entry.wave().into(),
            (&desk.end.code).into(),
            desk.end.room_title().into(),
            disconnect,
            connect,
        ]
    };
    let headers = ["Date", "Wave", "Desk", "Room", "Disconnect", "Connect"].map(str::to_owned).to_vec();
    TableData { title: "IT list".to_owned(), headers, rows: desks(pack).iter().map(row).collect() }
}

pub fn pages(pack: &PackContext<'_>, typesetter: &mut Typesetter) -> Vec<Page> {
    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.sideways());
    let row = |desk: &Desk<'_>| {
        let work = desk.work.iter().flat_map(|work| {
            let tick = if work.is_empty() {
                TableCell::Text(String::new(), Style::regular(8.5))
            } else {
                TableCell::TickBox { is_ticked: false }
            };
            [tick, TableCell::Text(work.join("\n"), Style::regular(8.5))]
        });
        TableRow::Cells(
            std::iter::once(TableCell::Noted(
                desk.end.code.clone(),
                Style::bold(9.5),
                desk.end.room_name.clone(),
            ))
            .chain(work)
            .collect(),
        )
    };
    for day in desks(pack).chunk_by(|a, b| a.entry.step == b.entry.step) {
        let title = format!("IT list · {}", day[0].entry.when());
        flow.turn_page();
        flow.page.bookmark = Some(day[0].entry.when());
        flow.paragraph(&title, Style::bold(15.0));
        flow.paragraph("The runs are those of the movers' list.", Style::regular(8.5).quiet());
        flow.running_title = title;
        flow.gap(2.5);
        let headings = [
            ("Desk", 3.4, Left),
            ("", 0.8, Centre),
            ("Disconnect", 11.0, Left),
            ("", 0.8, Centre),
            ("Connect", 11.0, Left),
        ];
        flow.table(&headings, &day.iter().map(row).collect::<Vec<_>>());
    }
    flow.finish()
}
