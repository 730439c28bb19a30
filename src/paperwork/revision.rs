//! Revisions of the paperwork. That of an approved schedule has a number, which rises only when its moves have changed.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::context::{PackEntry, all_entries};
use crate::edit::Edit;
use crate::model::{Amendment, IssuedLeg, Revision, ScheduleId, ScheduleStatus};
use crate::projection::Projection;
use crate::rules::{check_project, has_own_errors};
use crate::text::short_date;

/// Returns a leg as it is worded on paper.
fn as_issued(entry: &PackEntry<'_>) -> IssuedLeg {
    IssuedLeg {
        number: entry.move_.number,
        is_to_swing_seat: entry.is_to_swing_seat,
        what: format!("{} {}", entry.name, if entry.is_person() { "" } else { &entry.tag }).trim().to_owned(),
        from: entry.from.code.clone(),
        to: entry.to.code.clone(),
        date: entry.date,
        crates: entry.crates,
        notes: entry.move_.notes.clone(),
    }
}

/// Gives the schedule its next revision if it needs one, and returns its projection. The paperwork of a draft, or of a
/// schedule with errors, is marked DRAFT and is not for the crew, so it is no revision.
pub fn issue(edit: &mut Edit, schedule: Option<ScheduleId>, today: Date) -> Projection {
    let projection = edit.projection(schedule);
    let approved = schedule
        .and_then(|id| projection.project.get(id))
        .filter(|schedule| schedule.status != ScheduleStatus::Draft);
    let Some(revision) =
        approved.and_then(|schedule| next_revision(&projection, schedule.revision.as_deref(), today))
    else {
        return projection;
    };
    if has_own_errors(&check_project(edit.project(), schedule)) {
        return projection;
    }
    if let Some(schedule) = schedule {
        edit.record_revision(schedule, revision);
    }
    edit.projection(schedule)
}

/// Returns the legs of the viewed schedule, or of one wave, and how they differ from those that were given out.
pub(super) fn compare<'a>(
    projection: &Projection,
    wave: Option<u32>,
    given_out: impl IntoIterator<Item = &'a IssuedLeg>,
) -> (Vec<IssuedLeg>, Vec<Amendment>) {
    let mut issued: BTreeMap<_, _> = given_out.into_iter().map(|leg| (leg_key(leg), leg.clone())).collect();
    let mut legs = Vec::new();
    let mut amendments = Vec::new();
    for entry in all_entries(projection)
        .iter()
        .flat_map(PackEntry::with_followers)
        .filter(|entry| wave.is_none() || entry.wave() == wave)
    {
        let new = as_issued(entry);
        legs.push(match issued.remove(&leg_key(&new)) {
            // Doing a move is no change to it, though it may renumber a seat that it names.
            Some(old) if old == new || !entry.move_.is_open() => old,
            old => {
                amendments.push(old.map_or(Amendment::Added(new.clone()), |old| Amendment::Changed {
                    old,
                    new: new.clone(),
                }));
                new
            }
        });
    }
    amendments.extend(issued.into_values().map(Amendment::Cancelled));
    (legs, amendments)
}

/// Returns what identifies a leg between revisions. A leg to a swing seat sorts before the second leg of its move.
pub(super) fn leg_key(leg: &IssuedLeg) -> (u32, bool) {
    (leg.number, !leg.is_to_swing_seat)
}

/// Returns the revision that follows `last`, or `None` if the moves are as they were.
fn next_revision(projection: &Projection, last: Option<&Revision>, today: Date) -> Option<Revision> {
    let (legs, amendments) = compare(projection, None, last.into_iter().flat_map(|last| &last.legs));
    match last {
        None => Some(Revision { number: 1, date: today, legs, amendments: Vec::new() }),
        Some(_) if amendments.is_empty() => None,
        Some(last) => Some(Revision { number: last.number.saturating_add(1), date: today, legs, amendments }),
    }
}

/// The column titles of a table of amendments.
pub const TITLES: [&str; 4] = ["Change", "Move", "Who or what", "Details"];

/// Returns the cells of an amendment, to go under [`TITLES`].
pub fn describe(amendment: &Amendment) -> [String; 4] {
    let day = |leg: &IssuedLeg| leg.date.map_or("no date".to_owned(), short_date);
    let way = |leg: &IssuedLeg| format!("{} → {}, {}", leg.from, leg.to, day(leg));
    let (change, leg, details) = match amendment {
        Amendment::Added(leg) => ("Added", leg, way(leg)),
        Amendment::Cancelled(leg) => ("Cancelled", leg, format!("Was {}", way(leg))),
        Amendment::Changed { old, new } => {
            let fields = |leg: &IssuedLeg| {
                [
                    leg.what.clone(),
                    leg.from.clone(),
                    leg.to.clone(),
                    day(leg),
                    leg.crates.unwrap_or(0).to_string(),
                    format!("“{}”", leg.notes),
                ]
            };
            let both = ["Name", "From", "To", "Date", "Crates", "Notes"]
                .into_iter()
                .zip(fields(old).into_iter().zip(fields(new)));
            let changes = both
                .filter(|(_, (old, new))| old != new)
                .map(|(field, (old, new))| format!("{field}: {new}, was {old}"));
            ("Changed", new, changes.into_iter().collect::<Vec<_>>().join("; "))
        }
    };
    [change.to_owned(), leg.number.to_string(), leg.what.clone(), details]
}
