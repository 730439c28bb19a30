//! A sign for the door of each room that something is moved into.

use std::collections::BTreeMap;

use glam::{DVec2, vec2};

use super::context::PackContext;
use super::entries::PackEntry;
use super::floor::{self, Fills, PageView, Pins, PrintedFloors};
use crate::drawing::Ink;
use crate::model::{SpaceId, StoreyId};
use crate::print::Align::Right;
use crate::print::{Mark, Page, PageFlow, PageRect, RULE, Style, Typesetter, WHITE};
use crate::text::{natural_key, short_date};

const LAYOUT_HEIGHT_MM: f32 = 112.0;
/// With more arrivals than this, they are listed in columns of one line each.
const MOST_IN_A_TABLE: usize = 8;
const ROW_MM: f32 = 10.5;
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
    rooms.retain(|(_, arrivals)| {
        pack.is_wanted(|changes| changes.rooms.contains(&arrivals[0].0.to.room_code))
    });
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
        // A long list takes its room from the heading, since a sign is one page.
        let heading = if arrivals.len() > MOST_IN_A_TABLE { 0.7 } else { 1.0 };
        let band = flow.rest.cut_top(24.0 * heading);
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
            flow.rest.cut_top(44.0 * heading),
        );
        let name = pack.project.get(room).map(|room| room.name.as_str()).unwrap_or_default();
        flow.typesetter.put(
            &mut flow.page.marks,
            name,
            Style::regular(20.0).centred(),
            flow.rest.cut_top(10.0),
        );
        flow.gap(4.0);
        let shape = floors.after(storey).region(room.into()).map(|region| region.bounds.size());
        let area = cut_plan_area(&mut flow.rest, shape.unwrap_or_default(), arrivals.len());
        layout(floors, &mut flow, area, storey, room, &arrivals);
        list(&mut flow, &arrivals);
    }
    flow.finish()
}

/// Cuts the plan's area from `rest`: over the list, or beside it where a tall room would be too small for its numbers.
fn cut_plan_area(rest: &mut PageRect, room_m: DVec2, arrivals: usize) -> PageRect {
    const GAP_MM: f32 = 4.0;
    if arrivals > MOST_IN_A_TABLE && room_m.y > room_m.x * 1.5 {
        let area = rest.cut_left(rest.size().x * 0.44);
        rest.cut_left(GAP_MM);
        return area;
    }
    let area = rest.cut_top((rest.size().y - 12.0 - ROW_MM * arrivals as f32).clamp(75.0, LAYOUT_HEIGHT_MM));
    rest.cut_top(GAP_MM);
    area
}

/// Returns an arrival's name, place and day, each with a note to go under it.
fn cells((entry, along): &Arrival<'_>) -> [[String; 2]; 3] {
    let crates = entry
        .crates
        .filter(|crates| *crates > 0)
        .map(|crates| crate::text::counted(crates as usize, "crate", "crates"));
    let pieces = along.iter().map(|piece| format!("{} (no. {})", piece.name, piece.move_.number));
    let note = crates.into_iter().chain((!entry.is_person()).then(|| entry.tag.clone())).chain(pieces);
    let stay = if entry.is_to_swing_seat { "For a few days only" } else { "" };
    [
        [entry.name.clone(), Vec::from_iter(note).join(", ")],
        [entry.to.code.clone(), stay.to_owned()],
        [
            entry.date.map(short_date).unwrap_or_default(),
            entry.wave().map(|wave| format!("Wave {wave}")).unwrap_or_default(),
        ],
    ]
}

/// Lists the arrivals in the rest of the page, in as many columns as give the largest text.
fn list(flow: &mut PageFlow<'_>, arrivals: &[Arrival<'_>]) {
    const POINTS_PER_MM_OF_HEIGHT: f32 = 2.0;
    const POINTS_PER_MM_OF_WIDTH: f32 = 0.105;
    let has_notes = arrivals.len() <= MOST_IN_A_TABLE;
    let title = flow.rest.cut_top(5.0);
    flow.typesetter.put_line(
        &mut flow.page.marks,
        "Who or what moves in, with the number of the move",
        Style::bold(8.0).quiet(),
        title,
    );
    let area = flow.rest;
    let layout = |columns: usize| {
        let rows = arrivals.len().div_ceil(columns);
        let size = vec2(
            area.size().x / columns as f32,
            (area.size().y / rows as f32).min(if has_notes { ROW_MM } else { 7.0 }),
        );
        ((size.y * POINTS_PER_MM_OF_HEIGHT).min(size.x * POINTS_PER_MM_OF_WIDTH).min(11.0), rows, size)
    };
    let (points, rows, size) =
        (2..=8).map(layout).fold(layout(1), |best, other| if other.0 > best.0 { other } else { best });
    for (index, arrival) in arrivals.iter().enumerate() {
        let mut row = PageRect::new(
            area.min + size * vec2((index / rows) as f32, (index % rows) as f32),
            size - vec2(1.5, 0.0),
        );
        flow.page.marks.push(Mark::underline(row, (RULE, 0.15)));
        let (width, marks) = (row.size().x, &mut flow.page.marks);
        let number = row.cut_left(width * 0.09);
        flow.typesetter.put_line(
            marks,
            &arrival.0.move_.number.to_string(),
            Style::bold(points).aligned(Right),
            number,
        );
        for ([text, note], share) in cells(arrival).into_iter().zip([0.46, 0.26, 0.19]) {
            let mut cell = row.cut_left(width * share);
            cell.cut_left(width * 0.02);
            if has_notes {
                flow.typesetter.put(
                    marks,
                    &note,
                    Style::regular(8.5).quiet(),
                    cell.cut_bottom(cell.size().y * 0.45),
                );
            }
            flow.typesetter.put_line(
                marks,
                &text,
                if has_notes { Style::bold(points) } else { Style::regular(points) },
                cell,
            );
        }
    }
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
        Fills::Only(&BTreeMap::from([(room, to.area.colour.map_or(Ink::Floor, Ink::Tint))])),
        &floors.underlays,
        flow.typesetter,
    );
    // Every room letters its desks from A, so the letters of the room next door would be taken for this room's.
    let desks = drawing.desks.iter().filter(|desk| desk.room == room);
    pins.letters = floor::desk_letters(desks, view, flow.typesetter, &mut figures);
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

#[cfg(test)]
mod tests {
    use glam::{Vec2, dvec2};

    use super::*;

    #[test]
    fn a_tall_room_with_many_arrivals_gets_the_whole_height() {
        let height = |room_m, arrivals| {
            cut_plan_area(&mut PageRect::new(Vec2::ZERO, vec2(180.0, 190.0)), room_m, arrivals).size().y
        };
        let (tall, wide) = (dvec2(8.0, 33.0), dvec2(33.0, 8.0));
        assert_eq!([height(tall, 24), height(wide, 24), height(tall, 2)], [190.0, 75.0, LAYOUT_HEIGHT_MM]);
    }
}
