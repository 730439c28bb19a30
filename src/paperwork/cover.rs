//! The cover: dates, contacts, instructions, the colour key, and the figures for a quote.

use super::context::PackContext;
use super::entries::{MoveEnd, PackEntry};
use super::totals::{Tally, Totals};
use super::{Document, revision};
use crate::model::{Amendment, Digest, Vocabulary};
use crate::print::{Align, BLACK, Mark, PALE, Page, PageFlow, Style, TableCell, TableRow, Typesetter};
use crate::text::{counted, listed, long_date};

const BODY: Style = Style::regular(9.5);
/// With more places than this the matrix becomes a list.
const WIDEST_MATRIX: usize = 7;

fn text(words: impl Into<String>) -> TableCell {
    TableCell::Text(words.into(), BODY)
}

fn figure(count: u32) -> TableCell {
    TableCell::Text(count.to_string(), BODY.aligned(Align::Right))
}

fn tally_cells(tally: Tally) -> [TableCell; 3] {
    [tally.people, tally.crates, tally.items].map(figure)
}

const TALLY_HEADINGS: [(&str, f32, Align); 3] =
    [("People", 1.0, Align::Right), ("Crates", 1.0, Align::Right), ("Items", 1.0, Align::Right)];

/// Returns the cover, which lists the parts that are `behind` it.
pub fn pages(
    pack: &PackContext<'_>,
    typesetter: &mut Typesetter,
    behind: &[(Document, Vec<Page>)],
) -> Vec<Page> {
    let short = pages_before(pack, typesetter, behind, 2);
    if short.len() == 1 { short } else { pages_before(pack, typesetter, behind, short.len() + 1) }
}

fn contents(flow: &mut PageFlow<'_>, parts: &[(Document, Vec<Page>)], mut first: usize) {
    let mut cells = Vec::new();
    for (part, pages) in parts.iter().filter(|(_, pages)| !pages.is_empty()) {
        let last = if pages.len() > 1 { format!(" to {}", first + pages.len() - 1) } else { String::new() };
        cells.push(text(format!("{}: page {first}{last}", part.label())));
        first += pages.len();
    }
    if !cells.is_empty() {
        flow.heading("In this pack");
        flow.grid(3, &cells);
    }
}

/// Lays the cover out as if what is `behind` it began on the page `next`.
fn pages_before(
    pack: &PackContext<'_>,
    typesetter: &mut Typesetter,
    behind: &[(Document, Vec<Page>)],
    next: usize,
) -> Vec<Page> {
    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.upright());
    let totals = Totals::of(pack);
    title(pack, &mut flow, &totals);
    words(pack, &mut flow);
    contents(&mut flow, behind, next);
    amendments(pack, &mut flow);
    if pack.open().next().is_some() {
        days(pack, &mut flow);
        colour_key(pack, &mut flow);
        matrix(&mut flow, &totals);
        item_types(&mut flow, &totals);
    }
    flow.finish()
}

/// Adds the contacts and the instructions.
pub fn words(pack: &PackContext<'_>, flow: &mut PageFlow<'_>) {
    let texts = pack
        .schedule
        .into_iter()
        .flat_map(|schedule| [("Contacts", &schedule.contacts), ("Instructions", &schedule.instructions)]);
    for (heading, words) in texts.filter(|(_, words)| !words.trim().is_empty()) {
        flow.heading(heading);
        flow.paragraph(words, BODY);
    }
}

fn title(pack: &PackContext<'_>, flow: &mut PageFlow<'_>, totals: &Totals) {
    flow.gap(3.0);
    flow.paragraph(&format!("Movers' pack · {}", pack.project_name()), Style::bold(11.0).quiet());
    let name = flow.rest.cut_top(15.0);
    flow.typesetter.put(
        &mut flow.page.marks,
        pack.schedule.map_or("", |schedule| &schedule.name),
        Style::bold(28.0),
        name,
    );
    let mut dates = pack.open().filter_map(|entry| entry.date);
    let dates = match (dates.next(), dates.last()) {
        (Some(first), Some(last)) if first != last => {
            Some(format!("{} to {}", long_date(first), long_date(last)))
        }
        (first, _) => first.map(long_date),
    };
    let storey =
        pack.request.storey.map(|storey| format!("Moves from or to {}", pack.project.storey_label(storey)));
    let when = pack.request.day.and(pack.entries.first()).map(PackEntry::when).or(dates);
    flow.paragraph(
        &[when, storey, pack.revision_label()].into_iter().flatten().collect::<Vec<_>>().join(" · "),
        Style::regular(11.0),
    );
    flow.gap(5.0);

    let mut tiles = flow.rest.cut_top(18.0);
    let days =
        pack.open().filter_map(|entry| entry.date).collect::<Vec<_>>().chunk_by(|a, b| a == b).count() as u32;
    let figures = [
        (totals.all.people, ["Person", "People"]),
        (totals.all.crates, ["Crate", "Crates"]),
        (totals.all.items, ["Item", "Items"]),
        (days, ["Move day", "Move days"]),
    ];
    let width = (tiles.size().x - 9.0) / 4.0;
    for (count, [one, many]) in figures {
        let what = if count == 1 { one } else { many };
        let tile = tiles.cut_left(width);
        tiles.cut_left(3.0);
        flow.page.marks.push(Mark::filled(tile, PALE));
        let mut inside = tile.inset(3.5, 2.0);
        flow.typesetter.put_line(
            &mut flow.page.marks,
            &count.to_string(),
            Style::bold(20.0),
            inside.cut_top(9.5),
        );
        flow.typesetter.put_line(&mut flow.page.marks, what, Style::regular(9.0).coloured(BLACK), inside);
    }
    let done = pack.entries.len() - pack.open().count();
    let set_aside = pack.open().filter(|entry| entry.turn.set_aside_for.is_some()).count();
    let remarks = [
        (set_aside > 0).then(|| {
            format!(
                "{} handled twice: first set aside to free a desk, and carried later that day.",
                counted(set_aside, "move is", "moves are")
            )
        }),
        (totals.swings > 0).then(|| {
            format!(
                "{} by way of a spare desk, to wait until their own is free. Both trips are counted.",
                counted(totals.swings as usize, "person goes", "people go")
            )
        }),
        (done > 0)
            .then(|| format!("{} done already, and not counted.", counted(done, "move is", "moves are"))),
    ];
    flow.gap(1.5);
    flow.paragraph(&remarks.into_iter().flatten().collect::<Vec<_>>().join(" "), Style::regular(8.5).quiet());
}

/// Adds a table of what this revision changed in the whole schedule.
pub fn amendments(pack: &PackContext<'_>, flow: &mut PageFlow<'_>) {
    let Some(revision) = pack.revision().filter(|revision| revision.number > 1) else { return };
    flow.heading(&format!(
        "Changes to the whole schedule in revision {}, of {}",
        revision.number,
        long_date(revision.date)
    ));
    amendment_table(flow, &revision.amendments);
    if !revision.reordered.is_empty() {
        let days = listed(
            revision.reordered.iter().map(|day| day.map_or("the moves with no date".to_owned(), long_date)),
        );
        flow.paragraph(&format!("The order of the work is new for {days}."), BODY);
    }
    if revision
        .earlier
        .last()
        .is_some_and(|last| last.words != revision.words && last.words != Digest::default())
    {
        flow.paragraph("The contacts, the instructions or the size of a load have changed.", BODY);
    }
}

pub fn amendment_table(flow: &mut PageFlow<'_>, amendments: &[Amendment]) {
    let headings: Vec<_> = revision::TITLES
        .into_iter()
        .zip([2.0, 1.2, 4.5, 9.0])
        .map(|(title, share)| (title, share, Align::Left))
        .collect();
    let row = |amendment| {
        TableRow::Cells(
            revision::describe(amendment).map(|words| TableCell::Text(words, Style::regular(8.5))).into(),
        )
    };
    flow.table(&headings, &amendments.iter().map(row).collect::<Vec<_>>());
}

fn days(pack: &PackContext<'_>, flow: &mut PageFlow<'_>) {
    let open: Vec<_> = pack.open().collect();
    let row = |day: &[&PackEntry<'_>]| {
        let tally = Tally::of(day.iter().flat_map(|entry| entry.with_followers()));
        TableRow::Cells(std::iter::once(text(day[0].when())).chain(tally_cells(tally)).collect())
    };
    flow.heading("Dates");
    flow.table(
        &[&[("Day", 5.0, Align::Left)], &TALLY_HEADINGS[..]].concat(),
        &open.chunk_by(|a, b| a.step == b.step).map(row).collect::<Vec<_>>(),
    );
}

fn colour_key(pack: &PackContext<'_>, flow: &mut PageFlow<'_>) {
    let mut ends: Vec<&MoveEnd> =
        pack.open().flat_map(PackEntry::with_followers).map(|entry| &entry.to).collect();
    let rank = |to: &&MoveEnd| {
        (
            pack.colours.iter().position(|(storey, _)| Some(*storey) == to.storey).unwrap_or(usize::MAX),
            to.area.index,
        )
    };
    ends.sort_by_cached_key(rank);
    ends.dedup_by_key(|to| rank(to));
    let chip = |to: &MoveEnd| {
        let meaning = to.storey.map_or("Leaves the building", |_| &to.area.name);
        TableCell::Chip(to.colour_name().to_owned(), meaning.to_owned(), to.rgb())
    };
    let chips: Vec<_> = ends.into_iter().map(chip).collect();
    flow.heading("Colour key: where things go");
    flow.grid(4, &chips);
}

fn matrix(flow: &mut PageFlow<'_>, totals: &Totals) {
    flow.heading("From storey to storey");
    if totals.places.len() > WIDEST_MATRIX {
        let row = |((from, to), tally): (&(usize, usize), &Tally)| {
            TableRow::Cells(
                [from, to]
                    .map(|place| text(&totals.places[*place]))
                    .into_iter()
                    .chain(tally_cells(*tally))
                    .collect(),
            )
        };
        let headings =
            [&[("From", 3.0, Align::Left), ("To", 3.0, Align::Left)], &TALLY_HEADINGS[..]].concat();
        return flow.table(&headings, &totals.flows.iter().map(row).collect::<Vec<_>>());
    }
    let titles: Vec<_> = totals
        .places
        .iter()
        .map(|place| format!("To {}", if place == "Outside" { "outside" } else { place }))
        .collect();
    let headings: Vec<_> = std::iter::once("People / crates / items")
        .chain(titles.iter().map(String::as_str))
        .map(|title| (title, 1.0, Align::Left))
        .collect();
    let row = |(from, place): (usize, &String)| {
        let cell = |to: usize| {
            totals.flows.get(&(from, to)).map_or("–".to_owned(), |tally| {
                format!("{} / {} / {}", tally.people, tally.crates, tally.items)
            })
        };
        TableRow::Cells(
            std::iter::once(TableCell::Text(place.clone(), Style::bold(9.5)))
                .chain((0..titles.len()).map(cell).map(text))
                .collect(),
        )
    };
    flow.table(&headings, &totals.places.iter().enumerate().map(row).collect::<Vec<_>>());
}

fn item_types(flow: &mut PageFlow<'_>, totals: &Totals) {
    if !totals.item_types.is_empty() {
        flow.heading("Items by type");
        flow.grid(
            4,
            &totals
                .item_types
                .iter()
                .map(|(kind, count)| text(format!("{count} × {kind}")))
                .collect::<Vec<_>>(),
        );
    }
}
