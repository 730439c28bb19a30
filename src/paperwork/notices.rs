//! A page for each person: when, from where, to where, what to pack, and their new desk on a plan.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{Affine2, Vec2, vec2};

use super::context::PackContext;
use super::entries::PackEntry;
use super::floor::{self, Fills, PageView, PrintedFloors};
use super::namesakes::Namesakes;
use crate::model::{ElementId, PersonId, StoreyId};
use crate::print::Align::Left;
use crate::print::{BLACK, Mark, Page, PageFlow, PageRect, Style, TableCell, TableRow, Typesetter, WHITE};
use crate::projection::Moment;
use crate::text::{counted, long_date, natural_key};

const BODY: Style = Style::regular(10.5);
const PLAN_HEIGHT_MM: f32 = 96.0;

pub fn pages<'a>(
    pack: &'a PackContext<'a>,
    floors: &PrintedFloors<'_>,
    typesetter: &mut Typesetter,
) -> Vec<Page> {
    let mut people: BTreeMap<_, Vec<(&PackEntry<'a>, &PackEntry<'a>)>> = BTreeMap::new();
    for (entry, leader) in
        pack.open().flat_map(|leader| leader.with_followers().map(move |entry| (entry, leader)))
    {
        if let Some(id) = entry
            .move_
            .subject()
            .person()
            .filter(|id| pack.is_wanted(|changes| changes.people.contains_key(id)))
        {
            people.entry((natural_key(&entry.name), id)).or_default().push((entry, leader));
        }
    }
    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.upright());
    let mut plans = BTreeMap::new();
    let namesakes = Namesakes::of(pack.project);
    for ((_, person), legs) in people {
        let (first, leader) = legs[0];
        let (last, _) = legs[legs.len() - 1];
        flow.turn_page();
        flow.page.bookmark = Some(first.name.clone());
        flow.running_title = first.name.clone();
        flow.paragraph(&format!("Your move · {}", pack.project_name()), Style::bold(11.0).quiet());
        flow.typesetter.put(&mut flow.page.marks, &first.name, Style::bold(26.0), flow.rest.cut_top(14.0));
        if let Some(details) = namesakes.details(person) {
            flow.paragraph(&details, BODY);
        }
        if let Some(sentence) = replacing(pack, last) {
            flow.paragraph(&sentence, Style::bold(10.5));
        }
        flow.gap(2.0);
        let headings =
            [("When", 4.6, Left), ("From", 4.0, Left), ("To", 4.0, Left), ("On your labels", 3.6, Left)];
        flow.table(&headings, &legs.iter().map(|(entry, _)| row(entry)).collect::<Vec<_>>());
        flow.heading(if is_joining(first) { "Welcome" } else { "What to pack" });
        for sentence in packing(pack, person, first, leader) {
            flow.paragraph(&sentence, BODY);
            flow.gap(0.8);
        }
        let is_shared = |space| {
            let after = pack.projection.at(Moment::After);
            after.sharing_team(last.move_.subject()).is_some() && after.room_of(space) == space
        };
        if last.move_.to.space().is_some_and(is_shared) {
            flow.paragraph("Your team shares the desks in your new room, so take any that is free.", BODY);
        }
        if let Some(instructions) =
            pack.schedule.map(|schedule| schedule.instructions.trim()).filter(|words| !words.is_empty())
        {
            flow.heading("Instructions");
            flow.paragraph(instructions, Style::regular(9.5));
        }
        if let Some((storey, point)) =
            last.to.storey.and_then(|storey| Some((storey, floors.point(storey, last, true)?)))
        {
            let size = vec2(flow.rest.size().x, PLAN_HEIGHT_MM);
            if let Some((marks, view)) =
                plans.entry(storey).or_insert_with(|| plan(floors, flow.typesetter, storey, size))
            {
                flow.ensure(PLAN_HEIGHT_MM + 13.0);
                flow.heading(&format!(
                    "Your {} · {}",
                    if last.is_to_swing_seat { "seat for now" } else { "new place" },
                    pack.project.storey_label(storey)
                ));
                let area = flow.rest.cut_top(PLAN_HEIGHT_MM);
                flow.page.marks.push(Mark::Transformed(
                    Affine2::from_translation(area.min),
                    vec![Mark::Shared(marks.clone())],
                ));
                marker(&mut flow, area, area.min + view.point(point), last);
            }
        }
        if let Some(contacts) =
            pack.schedule.map(|schedule| schedule.contacts.trim()).filter(|contacts| !contacts.is_empty())
        {
            flow.heading("Questions");
            flow.paragraph(contacts, Style::regular(9.5));
        }
    }
    for (person, name) in pack.changes.iter().flat_map(|changes| changes.called_off(pack)) {
        flow.turn_page();
        flow.page.bookmark = Some(name.clone());
        flow.paragraph(
            &format!("Your move is called off · {}", pack.project_name()),
            Style::bold(11.0).quiet(),
        );
        flow.paragraph(&name, Style::bold(26.0));
        if let Some(details) = namesakes.details(person) {
            flow.paragraph(&details, BODY);
        }
        flow.gap(2.0);
        flow.paragraph("You stay where you are. Please take the labels off your things.", BODY);
    }
    flow.finish()
}

/// Returns what tells a notice that is printed again from the one that its reader has.
fn replacing(pack: &PackContext<'_>, entry: &PackEntry<'_>) -> Option<String> {
    let old = pack.changes.as_ref()?.as_it_was(entry.key())?;
    let day = old.date.filter(|day| Some(*day) != entry.date);
    let day = day.map(|day| format!(" Your day was {}.", long_date(day))).unwrap_or_default();
    let place =
        if old.to == entry.to.code { String::new() } else { format!(" You no longer go to {}.", old.to) };
    Some(format!("This replaces your earlier notice.{day}{place}"))
}

fn row(entry: &PackEntry<'_>) -> TableRow {
    let note = if entry.is_to_swing_seat { "Only until your own desk is free" } else { "" };
    TableRow::Cells(vec![
        TableCell::Noted(
            entry.date.map_or("No date yet".to_owned(), long_date),
            Style::bold(11.0),
            entry.title(),
        ),
        TableCell::Text(entry.from.label.clone(), BODY),
        TableCell::Noted(entry.to.label.clone(), Style::bold(10.5), note.to_owned()),
        TableCell::Chip(entry.to.code.clone(), entry.to.colour_name().to_owned(), entry.to.rgb()),
    ])
}

fn is_joining(entry: &PackEntry<'_>) -> bool {
    entry.move_.from.is_none() && entry.crates == Some(0)
}

fn packing(
    pack: &PackContext<'_>,
    person: PersonId,
    entry: &PackEntry<'_>,
    leader: &PackEntry<'_>,
) -> Vec<String> {
    let crates = match entry.crates.unwrap_or(0) as usize {
        0 if is_joining(entry) => "Your place will be ready for you on that day.".to_owned(),
        0 => "You have no crates, so please take your own things with you.".to_owned(),
        count => format!(
            "Pack your things into {} before the movers come, and stick a label on each.",
            counted(count, "crate", "crates")
        ),
    };
    let taken: Vec<_> = leader.with_followers().filter_map(|entry| entry.move_.subject().item()).collect();
    let at_hand = pack.projection.before_step(entry.step).belongings_at_hand(person);
    let moves_itself = |item: ElementId| pack.projection.moves_of(item.into()).next().is_some();
    let staying = at_hand
        .into_iter()
        .map(|item| item.id)
        .filter(|item| !taken.contains(item) && !moves_itself(*item))
        .collect();
    let sentence = |lead: &str, items: Vec<ElementId>| {
        (!items.is_empty()).then(|| {
            format!(
                "{lead}: {}.",
                Vec::from_iter(items.iter().map(|item| pack.project.name_of(*item))).join(", ")
            )
        })
    };
    let notes = (!entry.move_.notes.is_empty()).then(|| entry.move_.notes.clone());
    let swing = entry.is_to_swing_seat.then(|| "You move twice. Use the labels marked leg 1 first, and stick those for leg 2 over them for the second day.".to_owned());
    let staying = sentence("These stay where they are", staying);
    [
        Some(crates),
        sentence(
            if is_joining(entry) {
                "These will be there"
            } else {
                "Label these too, and the movers will take them"
            },
            taken,
        ),
        swing,
        staying,
        notes,
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Draws the whole storey, with its top left at zero.
fn plan(
    floors: &PrintedFloors<'_>,
    typesetter: &mut Typesetter,
    storey: StoreyId,
    size: Vec2,
) -> Option<(Arc<Vec<Mark>>, PageView)> {
    let drawing = floors.after(storey);
    let view = PageView::filling(drawing.bounds?, PageRect::new(Vec2::ZERO, size));
    let mut marks = floor::figures(
        drawing,
        view,
        drawing.bounds?,
        Fills::Only(&BTreeMap::new()),
        &floors.underlays,
        typesetter,
    );
    floor::room_labels(drawing, view, drawing.bounds?, typesetter, &mut marks);
    Some((marks.into(), view))
}

/// Draws a target on the desk, and a flag with its code on the side where the plan has room.
fn marker(flow: &mut PageFlow<'_>, plan: PageRect, at: Vec2, entry: &PackEntry<'_>) {
    let block = flow.typesetter.fit_line(
        &format!("You: {}", entry.to.code),
        Style::bold(10.0).coloured(WHITE).centred(),
        vec2(70.0, 6.0),
    );
    let size = block.size() + vec2(4.0, 1.6);
    let side = if at.x < plan.centre().x { 1.0 } else { -1.0 };
    let flag = PageRect::around(at + vec2(side * (size.x / 2.0 + 7.0), 0.0), size);
    flow.page.marks.extend([
        Mark::line([at, flag.centre()], (BLACK, 0.5)),
        Mark::circle(at, 3.6, None, Some((BLACK, 0.6))),
        Mark::circle(at, 2.3, Some(entry.to.rgb()), Some((WHITE, 0.4))),
        Mark::filled(flag, BLACK),
    ]);
    flow.page.marks.extend(block.in_middle(flag));
}
