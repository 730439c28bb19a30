//! The move list on paper: a page or more for each day, in runs, with what goes along under its leader.

use super::context::PackContext;
use super::entries::PackEntry;
use super::totals::Tally;
use super::{Document, Sort, cover};
use crate::model::Vocabulary;
use crate::print::Align::{Centre, Left, Right};
use crate::print::{Heading, Page, PageFlow, Style, TableCell, TableRow, Typesetter};

const PLAIN: Style = Style::regular(8.5);
const HEADINGS: [Heading<'_>; 12] = [
    ("Move", 12.0, Right),
    ("Who or what", 43.0, Left),
    ("Id or tag", 19.0, Left),
    ("From", 31.0, Left),
    ("To", 31.0, Left),
    ("Code and colour", 31.0, Left),
    ("Crates", 11.5, Right),
    ("Handling", 22.0, Left),
    ("Waits for", 22.0, Left),
    ("Notes", 25.0, Left),
    ("Picked up", 12.0, Centre),
    ("Delivered", 15.5, Centre),
];

/// A longer note gets a line of its own under the row.
const LONGEST_NOTE_IN_A_CELL: usize = 36;

fn rows_of(
    pack: &PackContext<'_>,
    entry: &PackEntry<'_>,
    leader: Option<&PackEntry<'_>>,
) -> impl Iterator<Item = TableRow> {
    let notes = if leader.is_some() { entry.move_.notes.clone() } else { entry.notes() };
    let notes = [&entry.own_fields, &notes]
        .into_iter()
        .filter(|text| !text.is_empty())
        .cloned()
        .collect::<Vec<_>>()
        .join(" · ");
    let remark = (notes.chars().count() > LONGEST_NOTE_IN_A_CELL)
        .then(|| TableRow::Remark(1, format!("Note: {notes}"), PLAIN));
    let plain = |words: String| TableCell::Text(words, PLAIN);
    let right = |number: Option<u32>, style: Style| {
        TableCell::Text(number.map(|n| n.to_string()).unwrap_or_default(), style.aligned(Right))
    };
    // What goes along says only where it differs from its leader.
    let same_from = leader.is_some_and(|leader| leader.from.code == entry.from.code);
    let same_to = leader.is_some_and(|leader| leader.to.code == entry.to.code);
    let waits = pack.waits_for(entry).join(", ");
    let aside = entry
        .turn
        .set_aside_for
        .filter(|_| leader.is_none())
        .map(|run| format!("Set aside before run {run}"));
    let tick = TableCell::TickBox { is_ticked: !entry.move_.is_open() };
    let cells = vec![
        right(Some(entry.move_.number), if leader.is_some() { PLAIN } else { Style::bold(9.5) }),
        match leader {
            Some(_) => plain(format!("+ {}", entry.name)),
            None => TableCell::Noted(entry.name.clone(), Style::bold(9.5), entry.department.clone()),
        },
        plain(entry.tag.clone()),
        plain(if same_from { String::new() } else { entry.from.label.clone() }),
        plain(if same_to { String::new() } else { entry.to.label.clone() }),
        if same_to {
            plain(String::new())
        } else {
            TableCell::Chip(entry.to.code.clone(), entry.to.colour_name().to_owned(), entry.to.rgb())
        },
        right(entry.crates, Style::bold(9.5)),
        TableCell::Text(
            [pack.change_flag(entry), aside.as_deref(), Some(&entry.handling)]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" "),
            Style::bold(8.5),
        ),
        plain(if leader.is_some() { String::new() } else { waits }),
        plain(if remark.is_some() { "See below".to_owned() } else { notes }),
        tick.clone(),
        tick,
    ];
    std::iter::once(if leader.is_some() { TableRow::Under(cells) } else { TableRow::Cells(cells) })
        .chain(remark)
}

pub fn pages(pack: &PackContext<'_>, typesetter: &mut Typesetter) -> Vec<Page> {
    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.sideways());
    if !pack.request.document.has(Document::Cover) {
        cover::amendments(pack, &mut flow);
    }
    add_days(pack, &mut flow, |_| true);
    flow.finish()
}

/// Adds the list of each day whose step `is_wanted`, each from the top of a page.
pub fn add_days(pack: &PackContext<'_>, flow: &mut PageFlow<'_>, is_wanted: impl Fn(usize) -> bool) {
    for day in pack.entries.chunk_by(|a, b| a.step == b.step).filter(|day| is_wanted(day[0].step)) {
        let title = day[0].when();
        let tally = Tally::of(day.iter().flat_map(PackEntry::with_followers));
        flow.turn_page();
        flow.page.bookmark = Some(title.clone());
        flow.running_title = title.clone();
        flow.paragraph(&format!("Move list · {title}"), Style::bold(15.0));
        let counts = tally.words();
        let storey = pack
            .request
            .storey
            .map(|storey| format!(" · from or to {}", pack.project.storey_label(storey)))
            .unwrap_or_default();
        let is_in_runs = pack.request.sort == Sort::Sequence;
        let order = match is_in_runs {
            true => format!(
                "do the runs in order, and each run from its first row · a load is {} crates",
                pack.project.settings.crates_per_load
            ),
            false => format!(
                "by {}, for looking things up; work from the list by sequence",
                pack.request.sort.word()
            ),
        };
        let has_followers = day.iter().any(|entry| !entry.followers.is_empty());
        let key = if has_followers { " · a row with + travels with the row above" } else { "" };
        flow.paragraph(&format!("{counts}{storey} · {order}{key}"), PLAIN.quiet());
        flow.gap(2.5);

        let mut rows = Vec::new();
        let mut runs = pack.runs.iter().filter(|run| is_in_runs && run.step == day[0].step).peekable();
        for entry in day {
            // A run that the request leaves out may still be the one for which something here is set aside.
            while let Some(run) = runs.next_if(|run| run.number <= entry.turn.run) {
                let is_shown = run.number == entry.turn.run;
                let is_needed =
                    is_shown || day.iter().any(|other| other.turn.set_aside_for == Some(run.number));
                rows.extend(is_shown.then(|| TableRow::Band(run.title.clone())));
                rows.extend(run.first_step.clone().filter(|_| is_needed).map(TableRow::Band));
            }
            rows.extend(rows_of(pack, entry, None));
            rows.extend(entry.followers.iter().flat_map(|follower| rows_of(pack, follower, Some(entry))));
        }
        flow.table(&HEADINGS, &rows);
    }
}
