//! What has to be printed again, and taken down, since an earlier revision.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::context::PackContext;
use super::entries::PackEntry;
use super::namesakes::Namesakes;
use super::revision::{self, LegKey, leg_key};
use super::{cover, list_pages};
use crate::model::{Amendment, Digest, IssuedLeg, PersonId, PrintedLeg, Revision};
use crate::print::Align::{Centre, Left};
use crate::print::{Heading, Page, PageFlow, Style, TableCell, TableRow, Typesetter};
use crate::text::{counted, natural_key};

const BODY: Style = Style::regular(9.0);
const WORK_HEADINGS: [Heading<'_>; 7] = [
    ("Move", 1.1, Left),
    ("Who or what", 3.0, Left),
    ("From", 2.7, Left),
    ("To", 2.7, Left),
    ("When", 6.0, Left),
    ("Picked up", 1.2, Centre),
    ("Delivered", 1.6, Centre),
];

#[derive(Default)]
pub struct Changes {
    since: u32,
    pub amendments: Vec<Amendment>,
    /// The legs whose labels, the rooms whose signs, and the people whose notices read differently.
    pub labels: BTreeSet<LegKey>,
    pub rooms: BTreeSet<String>,
    pub people: BTreeMap<PersonId, String>,
    reordered: BTreeSet<Option<Date>>,
    has_new_words: bool,
    pub has_new_notes: bool,
    /// The legs as they were then.
    old: Vec<IssuedLeg>,
}

/// Returns the old and the new version of an amended leg.
fn versions(amendment: &Amendment) -> [Option<&IssuedLeg>; 2] {
    match amendment {
        Amendment::Added(new) => [None, Some(new)],
        Amendment::Changed { old, new } => [Some(old), Some(new)],
        Amendment::Cancelled(old) => [Some(old), None],
    }
}

/// Returns the people whose notices have `legs`, each with their name as it was printed.
fn readers<'a>(legs: impl IntoIterator<Item = &'a IssuedLeg>) -> BTreeMap<PersonId, String> {
    let printed = legs.into_iter().filter_map(|leg| leg.printed.as_deref());
    printed.filter_map(|it| Some((it.person_id?, it.person.clone()))).collect()
}

/// Returns words such as "Move 7" or "Moves 1–4, 9".
fn move_numbers(moves: &[u32]) -> String {
    format!("{} {}", if moves.len() == 1 { "Move" } else { "Moves" }, super::runs::ranges(moves))
}

impl Changes {
    pub fn since(number: u32, pack: &PackContext<'_>) -> Result<Self, String> {
        let current =
            pack.revision().ok_or("only an approved schedule without errors has revisions to compare.")?;
        let all: Vec<&Revision> = current.earlier.iter().chain([current]).collect();
        if !(all[0].number..=current.number).contains(&number) {
            return Err(format!(
                "there is no revision {number} to compare with; choose one from {} to {}.",
                all[0].number, current.number
            ));
        }
        let mut old: BTreeMap<LegKey, &IssuedLeg> =
            current.legs.iter().map(|leg| (leg_key(leg), leg)).collect();
        let mut changes = Self { since: number, ..Self::default() };
        for revision in all.iter().rev().filter(|revision| revision.number > number) {
            changes.reordered.extend(&revision.reordered);
            for [before, after] in revision.amendments.iter().map(versions) {
                if let Some(leg) = after {
                    old.remove(&leg_key(leg));
                }
                old.extend(before.map(|leg| (leg_key(leg), leg)));
            }
        }
        changes.has_new_words =
            all.iter().any(|revision| revision.number == number && revision.words != current.words);
        changes.has_new_notes =
            all.iter().any(|revision| revision.number == number && revision.notes != current.notes);
        changes.amendments = revision::amendments(old.values().copied(), &current.legs);
        changes.old = old.into_values().cloned().collect();
        for legs in changes.amendments.iter().map(versions) {
            let printed = legs.map(|leg| leg?.printed.as_deref());
            let differs =
                |digest: fn(&PrintedLeg) -> Digest| printed[0].map(digest) != printed[1].map(digest);
            changes.labels.extend(legs.into_iter().flatten().filter(|_| differs(|it| it.label)).map(leg_key));
            changes.rooms.extend(
                printed.into_iter().flatten().filter(|_| differs(|it| it.sign)).map(|it| it.room.clone()),
            );
            changes.people.extend(readers(legs.into_iter().flatten().filter(|_| differs(|it| it.notice))));
        }
        if changes.has_new_words {
            changes.people.extend(readers(&current.legs));
        }
        Ok(changes)
    }

    /// Returns the people who had a notice, and now have no move.
    pub fn called_off(&self, pack: &PackContext<'_>) -> Vec<(PersonId, String)> {
        let moving = readers(pack.revision().into_iter().flat_map(|revision| &revision.legs));
        self.by_name(|person| !moving.contains_key(&person))
    }

    /// Returns those of the people with a new notice who pass `test`, in the order of their names.
    fn by_name(&self, test: impl Fn(PersonId) -> bool) -> Vec<(PersonId, String)> {
        let mut people = Vec::from_iter(self.people.clone().into_iter().filter(|(person, _)| test(*person)));
        people.sort_by_cached_key(|(_, name)| natural_key(name));
        people
    }

    /// Returns a leg as it was given out at the earlier revision.
    pub fn as_it_was(&self, key: LegKey) -> Option<&IssuedLeg> {
        self.old.iter().find(|leg| leg_key(leg) == key)
    }

    pub fn has_amended(&self, key: LegKey) -> bool {
        self.amendments.iter().any(|amendment| versions(amendment)[1].is_some_and(|leg| leg_key(leg) == key))
    }

    /// Lists the old move lists, labels, signs and notices that no longer hold, and the signs that are new.
    fn take_down(&self, pack: &PackContext<'_>, new_lists: &BTreeMap<usize, String>) -> Vec<[String; 3]> {
        let current = || pack.revision().into_iter().flat_map(|revision| &revision.legs);
        let printed = || current().filter_map(|leg| leg.printed.as_deref());
        let outcome = |is_replaced: bool| {
            if is_replaced { "Replace it with the new one" } else { "Take it away" }.to_owned()
        };
        let lists = new_lists
            .values()
            .map(|day| ["Move list".to_owned(), format!("{day}, whose order has changed"), outcome(true)]);
        let labels = self.old.iter().filter(|leg| self.labels.contains(&leg_key(leg))).map(|leg| {
            let which = format!("Move {}: {}, at {}, for {}", leg.number, leg.what, leg.from, leg.to);
            ["Label".to_owned(), which, outcome(current().any(|new| leg_key(new) == leg_key(leg)))]
        });
        let had_sign = |room: &String| {
            self.old.iter().filter_map(|leg| leg.printed.as_deref()).any(|it| it.room == *room)
        };
        let mut rooms: Vec<_> = self.rooms.iter().filter(|room| !room.is_empty()).collect();
        rooms.sort_by_cached_key(|room| natural_key(room));
        let signs = rooms.into_iter().map(|room| {
            let then = match had_sign(room) {
                true => outcome(printed().any(|it| it.room == *room)),
                false => "It is new: put it up".to_owned(),
            };
            ["Door sign".to_owned(), room.clone(), then]
        });
        let (had_notice, namesakes) = (readers(&self.old), Namesakes::of(pack.project));
        let people = self.by_name(|person| !self.has_new_words && had_notice.contains_key(&person));
        let notices = people.into_iter().map(|(person, name)| {
            let details = namesakes.details(person).map(|details| format!(" ({details})"));
            ["Notice".to_owned(), name + &details.unwrap_or_default(), outcome(true)]
        });
        let all_notices =
            self.has_new_words.then(|| ["Notice".to_owned(), "Everyone's".to_owned(), outcome(true)]);
        let plans = self
            .has_new_notes
            .then(|| ["Plans".to_owned(), "All, since their notes have changed".to_owned(), outcome(true)]);
        let outdated: BTreeSet<u32> =
            self.amendments.iter().filter_map(|it| Some(versions(it)[0]?.number)).collect();
        let marks = (!outdated.is_empty()).then(|| {
            let which =
                format!("{}, wherever shown in the old pack", move_numbers(&Vec::from_iter(outdated)));
            ["Lists, plans".to_owned(), which, "Strike out, and go by this sheet".to_owned()]
        });
        let pages = (!self.amendments.is_empty()).then(|| {
            ["Web pages", "The map for everyone and the checklist, if handed out", "Export them again"]
                .map(str::to_owned)
        });
        lists
            .chain(labels)
            .chain(signs)
            .chain(notices)
            .chain(all_notices)
            .chain(plans)
            .chain(marks)
            .chain(pages)
            .collect()
    }

    /// Returns a row for each amended move that is still to do, with its place in the work and boxes to tick.
    fn work_rows(&self, pack: &PackContext<'_>) -> Vec<TableRow> {
        let row = |entry: &PackEntry<'_>| {
            let run = pack.runs.iter().find(|run| (run.step, run.number) == (entry.step, entry.turn.run))?;
            let place = match run.moves.iter().position(|number| *number == entry.move_.number)? {
                0 => "first".to_owned(),
                at => format!("straight after move {}", run.moves[at - 1]),
            };
            let has_day = self.old.iter().any(|leg| leg.date == entry.date);
            let day = if has_day { entry.when() } else { format!("NEW DAY: {}", entry.when()) };
            let aside = entry.turn.set_aside_for.map(|run| format!(". Set it aside before run {run}"));
            let place = format!("Run {}, {place}{}", run.number, aside.unwrap_or_default());
            Some(TableRow::Cells(vec![
                TableCell::Text(entry.move_.number.to_string(), Style::bold(9.0)),
                TableCell::Text(entry.name.clone(), BODY),
                TableCell::Text(entry.from.label.clone(), BODY),
                TableCell::Chip(entry.to.code.clone(), entry.to.colour_name().to_owned(), entry.to.rgb()),
                TableCell::Text(format!("{day}\n{place}"), BODY),
                TableCell::TickBox { is_ticked: false },
                TableCell::TickBox { is_ticked: false },
            ]))
        };
        pack.open().filter(|entry| self.has_amended(entry.key())).filter_map(row).collect()
    }

    /// Returns the step and the name of each day whose list must be printed again. A day of amended moves alone is not
    /// among them, since the change sheet has all of it.
    fn days_in_a_new_order(&self, pack: &PackContext<'_>) -> BTreeMap<usize, String> {
        let others = pack
            .open()
            .filter(|entry| self.reordered.contains(&entry.date) && !self.has_amended(entry.key()));
        others.map(|entry| (entry.step, entry.when())).collect()
    }

    /// Returns the change sheet, and the move list of each day that has a new order.
    pub fn pages(&self, pack: &PackContext<'_>, typesetter: &mut Typesetter) -> Vec<Page> {
        let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.upright());
        let title = format!("Changes since revision {}", self.since);
        flow.paragraph(&pack.heading(), Style::bold(11.0).quiet());
        flow.paragraph(&title, Style::bold(22.0));
        flow.running_title = title;
        let summary = match (
            BTreeSet::from_iter(self.amendments.iter().flat_map(versions).flatten().map(|leg| leg.number))
                .len(),
            self.reordered.is_empty() && !self.has_new_words && !self.has_new_notes,
        ) {
            (0, true) => "Nothing has changed.".to_owned(),
            (0, false) => "No move has changed.".to_owned(),
            (count, _) => format!(
                "{} changed. Whatever is not named here stays as it is.",
                counted(count, "move has", "moves have")
            ),
        };
        flow.paragraph(
            &format!("{}: {summary}", pack.revision_label().unwrap_or_default()),
            Style::regular(10.5),
        );
        if !self.amendments.is_empty() {
            flow.heading("Moves");
            cover::amendment_table(&mut flow, &self.amendments);
        }
        let rows = self.work_rows(pack);
        if !rows.is_empty() {
            flow.heading("When to do them");
            flow.table(&WORK_HEADINGS, &rows);
        }
        let new_lists = self.days_in_a_new_order(pack);
        let old = self.take_down(pack, &new_lists);
        if !old.is_empty() {
            flow.heading("Papers to replace");
            let row = |cells: [String; 3]| {
                TableRow::Cells(
                    std::iter::once(TableCell::TickBox { is_ticked: false })
                        .chain(cells.map(|it| TableCell::Text(it, BODY)))
                        .collect(),
                )
            };
            flow.table(
                &[("", 0.8, Left), ("What", 1.8, Left), ("Which", 9.5, Left), ("Then", 4.4, Left)],
                &old.into_iter().map(row).collect::<Vec<_>>(),
            );
        }
        if self.has_new_words {
            cover::words(pack, &mut flow);
        }
        let mut pages = flow.finish();
        if !new_lists.is_empty() {
            let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.sideways());
            list_pages::add_days(pack, &mut flow, |step| new_lists.contains_key(&step));
            pages.extend(flow.finish());
        }
        pages
    }
}
