//! A sign for the door of each room that something is moved into.

use std::collections::{BTreeMap, BTreeSet};

use super::context::{PackContext, PackEntry};
use super::floor::{self, Fills, PageView, Pins, PrintedFloors};
use crate::drawing::Ink;
use crate::model::{SpaceId, StoreyId};
use crate::print::Align::{Left, Right};
use crate::print::{Mark, Page, PageFlow, PageRect, RULE, Style, TableCell, TableRow, Typesetter, WHITE};
use crate::text::{natural_key, short_date};

const LAYOUT_HEIGHT_MM: f32 = 112.0;
/// How much of the walls and the corridor is shown around the room.
const SURROUND_M: f64 = 0.7;

/// An entry on a sign, with the items that come with it. It is a leader, a person, or something that ends in another
/// room than its leader.
type Arrival<'a> = (&'a PackEntry<'a>, Vec<&'a PackEntry<'a>>);

pub fn pages<'a>(
    pack: &'a PackContext<'a>,
    floors: &PrintedFloors<'_>,
    typesetter: &mut Typesetter,
) -> Vec<Page> {
    let mut rooms: BTreeMap<(StoreyId, SpaceId), Vec<Arrival<'a>>> = BTreeMap::new();
    for leader in pack.open() {
        let (along, apart): (Vec<_>, Vec<_>) =
            leader.followers.iter().partition(|entry| entry.to.room == leader.to.room && !entry.is_person());
        for (entry, along) in
            std::iter::once((leader, along)).chain(apart.into_iter().map(|entry| (entry, Vec::new())))
        {
            if let Some(room) = entry.to.storey.filter(|storey| pack.covers(*storey)).zip(entry.to.room) {
                rooms.entry(room).or_default().push((entry, along));
            }
        }
    }
    let mut rooms: Vec<_> = rooms.into_iter().collect();
    let present = pack.projection.present();
    rooms.sort_by_cached_key(|((storey, room), _)| {
        (pack.colours.iter().position(|(id, _)| id == storey), natural_key(&present.code(*room)))
    });

    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.upright());
    for ((storey, room), mut arrivals) in rooms {
        arrivals.sort_by_cached_key(|(entry, _)| (natural_key(&entry.to.code), entry.step));
        let to = &arrivals[0].0.to;
        let code = present.code(room);
        flow.turn_page();
        flow.page.bookmark = Some(code.clone());
        flow.running_title = code.clone();
        let band = flow.rest.cut_top(24.0);
        flow.page.marks.push(Mark::filled(band, to.rgb()));
        let words = format!("{} · {}", to.colour_name().to_uppercase(), pack.project.storey_label(storey));
        flow.typesetter.put_line(
            &mut flow.page.marks,
            &words,
            Style::bold(34.0).coloured(WHITE).centred(),
            band.inset(6.0, 2.0),
        );
        flow.typesetter.put_line(
            &mut flow.page.marks,
            &code,
            Style::bold(120.0).centred(),
            flow.rest.cut_top(44.0),
        );
        let name = pack.project.get(room).map(|room| room.name.as_str()).unwrap_or_default();
        flow.typesetter.put(
            &mut flow.page.marks,
            name,
            Style::regular(20.0).centred(),
            flow.rest.cut_top(10.0),
        );
        flow.gap(4.0);
        let area = flow.rest.cut_top(
            (flow.rest.size().y - 12.0 - 10.0 * arrivals.len() as f32).clamp(75.0, LAYOUT_HEIGHT_MM),
        );
        layout(floors, &mut flow, area, storey, room, &arrivals);
        flow.gap(4.0);
        flow.table(
            &[
                ("Move", 1.3, Right),
                ("Who or what moves in", 7.5, Left),
                ("To", 3.4, Left),
                ("When", 3.0, Left),
            ],
            &arrivals.iter().map(row).collect::<Vec<_>>(),
        );
    }
    flow.finish()
}

fn row((entry, along): &Arrival<'_>) -> TableRow {
    let crates = entry
        .crates
        .filter(|crates| *crates > 0)
        .map(|crates| crate::text::counted(crates as usize, "crate", "crates"));
    let pieces = along.iter().map(|piece| format!("{} (no. {})", piece.name, piece.move_.number));
    let note = crates.into_iter().chain((!entry.is_person()).then(|| entry.tag.clone())).chain(pieces);
    let stay_note = if entry.is_to_swing_seat { "For a few days only" } else { "" };
    TableRow::Cells(vec![
        TableCell::Text(entry.move_.number.to_string(), Style::bold(12.0).aligned(Right)),
        TableCell::Noted(entry.name.clone(), Style::bold(11.0), Vec::from_iter(note).join(", ")),
        TableCell::Noted(entry.to.code.clone(), Style::bold(11.0), stay_note.to_owned()),
        TableCell::Noted(
            entry.date.map(short_date).unwrap_or_default(),
            Style::regular(11.0),
            entry.wave().map(|wave| format!("Wave {wave}")).unwrap_or_default(),
        ),
    ])
}

/// Draws the room, with each piece numbered as on its label.
fn layout(
    floors: &PrintedFloors<'_>,
    flow: &mut PageFlow<'_>,
    area: PageRect,
    storey: StoreyId,
    room: SpaceId,
    arrivals: &[Arrival<'_>],
) {
    let drawing = floors.after(storey);
    let to = &arrivals[0].0.to;
    let Some(bounds) = drawing
        .region(room.into())
        .map(|region| region.bounds.grown(if drawing.has_sketch { 0.2 } else { SURROUND_M }))
    else {
        return;
    };
    let view = PageView::filling(bounds, area);
    let mut pins = Pins::default();
    let mut figures = floor::figures(
        drawing,
        view,
        bounds,
        Fills::Only(&BTreeSet::from([room]), to.colour.map_or(Ink::Floor, Ink::Tint)),
        &floors.underlays,
        flow.typesetter,
    );
    floor::desk_letters(drawing, view, bounds, flow.typesetter, &mut figures);
    flow.page
        .marks
        .extend([Mark::Clipped(view.area(bounds), figures), Mark::framed(view.area(bounds), (RULE, 0.15))]);
    let leaders = arrivals.iter().map(|(entry, _)| (*entry, true));
    for (entry, is_leader) in
        leaders.chain(arrivals.iter().flat_map(|(_, along)| along).map(|entry| (*entry, false)))
    {
        if let Some(point) = floors.point(storey, entry, true) {
            let height = (view.mm_per_m * 0.6).clamp(4.0, 9.0) * if is_leader { 1.0 } else { 0.62 };
            pins.add(flow.typesetter, view.point(point), entry.move_.number, to.rgb(), height, is_leader);
        }
    }
    flow.page.marks.extend(pins.into_marks());
}
