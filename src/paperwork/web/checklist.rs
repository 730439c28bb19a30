//! The data of the crew's checklist: each day's runs, with a row for each leg.

use serde_json::{Value, json};

use super::hex;
use super::ticks::HEADERS;
use crate::paperwork::context::PackContext;
use crate::paperwork::entries::PackEntry;
use crate::paperwork::stamp;
use crate::text::{counted, dotted};

fn row(pack: &PackContext<'_>, entry: &PackEntry<'_>) -> Value {
    let crates =
        entry.crates.filter(|crates| *crates > 0).map(|crates| counted(crates as usize, "crate", "crates"));
    let pieces = entry
        .followers
        .iter()
        .map(|piece| format!("{} {} {}", piece.name, piece.tag, piece.handling).trim().to_owned());
    let waits = Some(pack.waits_for(entry).join(", "))
        .filter(|numbers| !numbers.is_empty())
        .map(|numbers| format!("Waits for {numbers}"));
    let aside = entry.turn.set_aside_for.map(|run| format!("Set aside before run {run}"));
    let notes =
        [aside, waits, Some(entry.handling.clone()), Some(entry.own_fields.clone()), Some(entry.notes())];
    json!({
        "id": entry.move_.id.global().to_string(),
        "move": entry.move_.number,
        "leg": if entry.is_to_swing_seat { "swing" } else { "last" },
        "name": entry.name,
        "from": entry.from.code,
        "to": entry.to.code,
        "room": entry.to.room_name,
        "colour": [entry.to.colour_name(), &hex(entry.to.rgb())],
        "load": crates.into_iter().chain(pieces).collect::<Vec<_>>().join(", "),
        "notes": dotted(notes.iter().flatten().map(String::as_str)),
        "done": !entry.move_.is_open(),
    })
}

pub fn data(pack: &PackContext<'_>) -> (Value, String) {
    let day = |day: &[PackEntry<'_>]| {
        let runs = pack.runs.iter().filter(|run| run.step == day[0].step).filter_map(|run| {
            let mut entries: Vec<_> = day.iter().filter(|entry| entry.turn.run == run.number).collect();
            entries.sort_by_key(|entry| entry.sequence);
            let rows: Vec<_> = entries.into_iter().map(|entry| row(pack, entry)).collect();
            (!rows.is_empty()).then(|| json!({ "title": run.title, "first": run.first_step, "rows": rows }))
        });
        json!({ "title": day[0].when(), "runs": runs.collect::<Vec<_>>() })
    };
    let data = json!({
        "title": pack.heading(),
        "stamp": stamp::words(pack),
        "schedule": pack.schedule.map(|schedule| [schedule.id.global().to_string(), schedule.name.clone()]),
        "revision": pack.revision().map(|revision| revision.number),
        "words": pack.schedule.map(|schedule| format!("{}\n{}", schedule.instructions, schedule.contacts).trim().to_owned()),
        "headers": HEADERS,
        "days": pack.entries.chunk_by(|a, b| a.step == b.step).map(day).collect::<Vec<_>>(),
    });
    (data, format!("a checklist of {}", counted(pack.entries.len(), "move", "moves")))
}
