//! Reading back the sheet that the checklist saves.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use crate::edit::Edit;
use crate::model::{GlobalId, Move, MoveId, Progress, ScheduleId, Snag};
use crate::paperwork::entries::all_entries;
use crate::tables::import::{readings_of_date, yes_or_no};
use crate::tables::{Sheet, SheetRow};
use crate::text::{counted, identity_key, listed};

/// The columns, in the order in which the page writes them.
pub const HEADERS: [&str; 11] = [
    "checklist_of",
    "revision",
    "move",
    "leg",
    "name",
    "to",
    "picked_up",
    "delivered",
    "delivered_on",
    "problem",
    "move_id",
];

#[derive(Debug, Default)]
pub struct TickReport {
    /// The schedule that the sheet is about.
    pub schedule: Option<ScheduleId>,
    pub ticked: usize,
    pub done_already: usize,
    pub new_snags: usize,
    pub known_snags: usize,
    pub warnings: Vec<String>,
}

impl TickReport {
    pub fn summary(&self) -> String {
        let done = (self.done_already > 0)
            .then(|| format!(" {} done already.", counted(self.done_already, "move was", "moves were")));
        let known = (self.known_snags > 0).then(|| {
            format!(" {} listed already.", counted(self.known_snags, "problem was", "problems were"))
        });
        let news = match self.ticked + self.new_snags {
            0 => "Nothing is new, so nothing was changed.".to_owned(),
            _ => format!(
                "{} ticked off, and {} to the snag list.",
                counted(self.ticked, "move is", "moves are"),
                counted(self.new_snags, "problem is added", "problems are added")
            ),
        };
        news + &done.unwrap_or_default() + &known.unwrap_or_default()
    }
}

fn header_row(sheet: &Sheet) -> Option<usize> {
    sheet
        .rows
        .iter()
        .take(5)
        .position(|row| row.cells.iter().any(|cell| identity_key(&cell.text()) == HEADERS[0]))
}

pub fn is_checklist(sheets: &[Sheet]) -> bool {
    sheets.first().and_then(header_row).is_some()
}

/// What the crew says of one leg.
struct Tick {
    row: usize,
    id: MoveId,
    /// The move's number and name, in words.
    title: String,
    revision: Option<u32>,
    is_to_swing_seat: bool,
    to: String,
    is_picked_up: bool,
    is_delivered: bool,
    /// The day, read with the day first and with the month first.
    delivered_on: [Option<Date>; 2],
    problem: String,
}

fn read(sheet: &Sheet) -> Result<Vec<Tick>, String> {
    let first = header_row(sheet).ok_or("it is no checklist.")?;
    let position =
        |header: &str| sheet.rows[first].cells.iter().position(|cell| identity_key(&cell.text()) == header);
    let columns = HEADERS
        .iter()
        .map(|header| position(header).ok_or(format!("the checklist lacks the column {header}.")))
        .collect::<Result<Vec<_>, _>>()?;
    let tick = |row: &SheetRow| {
        let [_, revision, number, leg, name, to, picked_up, delivered, day, problem, id] =
            std::array::from_fn(|at| {
                row.cells.get(columns[at]).map(|cell| cell.text().trim().to_owned()).unwrap_or_default()
            });
        let wrong = |what: &str, text: &str| {
            format!("row {}: “{text}” is not {what}. Nothing was changed.", row.number)
        };
        let is_yes = |text: &str| {
            if text.is_empty() { Ok(false) } else { yes_or_no(text).ok_or_else(|| wrong("yes or no", text)) }
        };
        Ok(Tick {
            row: row.number,
            id: GlobalId::parse(&id).ok_or_else(|| wrong("the id of a move", &id))?.typed(),
            title: format!("move {number} ({name})"),
            revision: revision.parse().ok(),
            is_to_swing_seat: identity_key(&leg) == "swing",
            to,
            is_picked_up: is_yes(&picked_up)?,
            is_delivered: is_yes(&delivered)?,
            delivered_on: Some(readings_of_date(&day))
                .filter(|days| day.is_empty() || *days != [None; 2])
                .ok_or_else(|| wrong("a date", &day))?,
            problem: crate::text::tidy(&problem),
        })
    };
    sheet.rows.iter().skip(first + 1).map(tick).collect()
}

/// Ticks off the legs that the crew has delivered, and keeps their problems as snags. A leg whose destination has changed
/// since the checklist was made is left open.
pub fn tick_off(edit: &mut Edit, sheets: &[Sheet], today: Date) -> Result<TickReport, String> {
    let ticks = sheets.first().map(read).transpose()?.unwrap_or_default();
    let project = edit.project().clone();
    let schedule_of = |id: MoveId| project.ancestry(project.get(project.get(id)?.task)?.schedule).pop();
    let schedule = ticks
        .iter()
        .find_map(|tick| schedule_of(tick.id))
        .ok_or("none of the checklist's moves is in this project.")?;
    let mut report = TickReport { schedule: Some(schedule), ..TickReport::default() };
    let mut revisions = ticks.iter().filter_map(|tick| {
        project
            .ancestry(project.get(project.get(tick.id)?.task)?.schedule)
            .into_iter()
            .find_map(|id| project.get(id)?.revision.as_ref())
            .map(|current| (tick.revision, current.number))
    });
    if let Some((theirs, current)) = revisions.next().filter(|(theirs, current)| *theirs < Some(*current)) {
        let theirs = theirs.map_or("a draft".to_owned(), |number| format!("the old revision {number}"));
        report.warnings.push(format!("The checklist is from {theirs}, and the paperwork is at revision {current}. Only moves that still go to the same place are ticked off."));
    }

    let projection = edit.projection(Some(schedule));
    let entries = all_entries(&projection);
    let legs: BTreeMap<_, _> = entries
        .iter()
        .flat_map(|leader| leader.with_followers())
        .map(|entry| ((entry.move_.id, entry.is_to_swing_seat), entry))
        .collect();
    let mut due: BTreeMap<(usize, MoveId), Date> = BTreeMap::new();
    let (mut under_way, mut unticked) = (BTreeSet::new(), BTreeSet::new());
    for tick in &ticks {
        let mut warn =
            |words: String| report.warnings.push(format!("Row {}: {} {words}", tick.row, tick.title));
        match (legs.get(&(tick.id, tick.is_to_swing_seat)), tick.is_delivered) {
            (Some(entry), false) if tick.is_picked_up && entry.move_.is_open() => {
                under_way.insert(entry.move_.number);
            }
            (Some(entry), false) if !entry.move_.is_open() => {
                unticked.insert(entry.move_.number);
            }
            (_, false) => {}
            (None, true) => warn(format!(
                "was delivered to {}, but is no longer planned so. It is not ticked off.",
                tick.to
            )),
            (Some(entry), true) if entry.move_.progress != Progress::Planned => report.done_already += 1,
            (Some(entry), true) if identity_key(&entry.to.code) != identity_key(&tick.to) => {
                warn(format!(
                    "was delivered to {}, but now goes to {}. It is not ticked off.",
                    tick.to, entry.to.code
                ));
            }
            (Some(entry), true) => {
                // A spreadsheet may have written the day in its own order, and the one nearer to the plan is meant.
                let near = entry.date.unwrap_or(today);
                let day =
                    tick.delivered_on.into_iter().flatten().min_by_key(|day| (*day - near).get_days().abs());
                due.insert((entry.step, tick.id), day.unwrap_or(today).min(today));
            }
        }
        match edit.project().get(tick.id).filter(|_| !tick.problem.is_empty()) {
            Some(move_) if move_.snags.iter().any(|snag| snag.text == tick.problem) => {
                report.known_snags += 1
            }
            Some(move_) => {
                let snags = move_
                    .snags
                    .iter()
                    .cloned()
                    .chain([Snag { text: tick.problem.clone(), is_solved: false }])
                    .collect();
                edit.save_move(Move { snags, ..move_.clone() }).map_err(|refusal| refusal.0)?;
                report.new_snags += 1;
            }
            None if tick.problem.is_empty() => {}
            None => report.warnings.push(format!(
                "Row {}: {} is no longer in the project, so its problem is not kept: {}",
                tick.row, tick.title, tick.problem
            )),
        }
    }
    // Whoever has reached their own desk has also left the swing seat.
    let second_legs: Vec<_> = due.iter().map(|((_, id), day)| (*id, *day)).collect();
    for (id, day) in second_legs {
        if let Some(first) = legs.get(&(id, true)).filter(|first| first.move_.is_open()) {
            due.entry((first.step, id)).or_insert(day);
        }
    }
    let mut by_day: BTreeMap<(usize, Date), Vec<MoveId>> = BTreeMap::new();
    due.into_iter().for_each(|((step, id), day)| by_day.entry((step, day)).or_default().push(id));
    for ((_, day), moves) in by_day {
        report.ticked += edit.complete_work(schedule, &moves, &[], day).moves;
    }
    if !unticked.is_empty() {
        report.warnings.push(format!("Not delivered on this checklist, but done already: move {}. If the crew is right, take the tick back in Move day.", listed(unticked)));
    }
    if !under_way.is_empty() {
        report
            .warnings
            .push(format!("Picked up but not delivered, and so still to do: move {}.", listed(under_way)));
    }
    Ok(report)
}
