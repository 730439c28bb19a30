//! Revisions of the paperwork. That of an approved schedule has a number, which rises when anything that the
//! crew reads has changed.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::entries::{PackEntry, all_entries, in_order_of_work};
use crate::edit::Edit;
use crate::model::{
    Amendment, Digest, IssuedLeg, PrintedLeg, Purpose, Revision, Schedule, ScheduleId, ScheduleStatus,
};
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
        printed: None,
    }
}

/// Returns a leg with what each document says of it.
fn as_printed(entry: &PackEntry<'_>, leader: &PackEntry<'_>) -> IssuedLeg {
    let leg = as_issued(entry);
    let shared = format!(
        "{} {} {} {} {:?} {:?}",
        entry.title(),
        entry.name,
        leg.to,
        entry.to.colour_name(),
        leg.date,
        leg.crates
    );
    let (wave, room, own) = (format!("{:?}", entry.wave()), entry.to.room_title(), &entry.own_fields);
    let reader = [entry, leader].into_iter().find(|it| it.is_person());
    let person = reader.map(|it| it.name.clone()).unwrap_or_default();
    let printed = PrintedLeg {
        turn: entry.turn,
        wave: entry.wave(),
        room: entry.to.room_code.clone(),
        row: Digest::of(&[
            &entry.tag,
            &entry.department,
            &entry.from.label,
            &entry.to.label,
            &entry.handling,
            own,
        ]),
        label: Digest::of(&[&shared, &wave, &room, &leg.what, &leg.from, &entry.handling, own, &person]),
        sign: Digest::of(&[&shared, &wave, &room, &leg.what]),
        notice: Digest::of(&[&shared, &leg.what, &entry.from.label, &entry.to.label, &leg.notes]),
        person,
        person_id: reader.and_then(|it| it.move_.subject().person()),
    };
    IssuedLeg { printed: Some(printed.into()), ..leg }
}

/// Returns whether two versions of a leg read the same. Its place in the order does not count, nor what only one of them
/// has on record.
fn reads_the_same(old: &IssuedLeg, new: &IssuedLeg) -> bool {
    let plain = |leg: &IssuedLeg| IssuedLeg { printed: None, ..leg.clone() };
    let printed = old.printed.as_deref().zip(new.printed.as_deref());
    plain(old) == plain(new)
        && printed.is_none_or(|(old, new)| {
            PrintedLeg { turn: new.turn, person_id: old.person_id.or(new.person_id), ..old.clone() } == *new
        })
}

/// Returns how the legs of `new` differ from those of `old`.
pub(super) fn amendments<'a>(
    old: impl IntoIterator<Item = &'a IssuedLeg>,
    new: &[IssuedLeg],
) -> Vec<Amendment> {
    let mut old: BTreeMap<_, _> = old.into_iter().map(|leg| (leg_key(leg), leg)).collect();
    let amendment = |new: &IssuedLeg| match old.remove(&leg_key(new)) {
        None => Some(Amendment::Added(new.clone())),
        Some(old) => {
            (!reads_the_same(old, new)).then(|| Amendment::Changed { old: old.clone(), new: new.clone() })
        }
    };
    let mut amendments: Vec<_> = new.iter().filter_map(amendment).collect();
    amendments.extend(old.into_values().cloned().map(Amendment::Cancelled));
    amendments
}

/// Returns `new`, or else the leg as it was given out if it is done. Doing a move is no change to it, though it may
/// renumber a seat that it names.
fn unless_done(new: IssuedLeg, entry: &PackEntry<'_>, given_out: &BTreeMap<LegKey, &IssuedLeg>) -> IssuedLeg {
    given_out.get(&entry.key()).filter(|_| !entry.move_.is_open()).map_or(new, |old| (*old).clone())
}

/// Gives the schedule its next revision if it needs one, and returns its projection. The paperwork of a draft, or of a
/// schedule with errors, is marked DRAFT and is not for the crew, so it is no revision.
pub fn issue(edit: &mut Edit, schedule: Option<ScheduleId>, today: Date) -> Projection {
    let projection = edit.projection(schedule);
    let approved = schedule
        .and_then(|id| projection.project.get(id))
        .filter(|schedule| schedule.status != ScheduleStatus::Draft);
    let Some(revision) = approved.and_then(|schedule| next_revision(&projection, schedule, today)) else {
        return projection;
    };
    if has_own_errors(&check_project(edit.project(), schedule)) {
        return projection;
    }
    if let Some(schedule) = schedule {
        let is_late_change = revision.number > 1 && !revision.amendments.is_empty();
        edit.record_revision(schedule, revision);
        if is_late_change
            && edit.project().cost_schedules.iter().any(|costs| costs.purpose == Purpose::Estimate(schedule))
        {
            // Without rates the estimate stays as it is.
            _ = edit.estimate(schedule, today);
        }
    }
    edit.projection(schedule)
}

/// Returns whether the viewed schedule's paperwork would read otherwise than when it was last given out.
pub fn has_changed_since_issue(projection: &Projection, today: Date) -> bool {
    let schedule = projection.schedule.and_then(|id| projection.project.get(id));
    schedule.is_some_and(|it| it.revision.is_some() && next_revision(projection, it, today).is_some())
}

/// Returns the legs of the viewed schedule, or of one wave, and how they differ from those that were given out.
pub(super) fn compare<'a>(
    projection: &Projection,
    wave: Option<u32>,
    given_out: impl IntoIterator<Item = &'a IssuedLeg>,
) -> (Vec<IssuedLeg>, Vec<Amendment>) {
    let given_out: BTreeMap<_, _> = given_out.into_iter().map(|leg| (leg_key(leg), leg)).collect();
    let entries = all_entries(projection);
    let entries = entries
        .iter()
        .flat_map(PackEntry::with_followers)
        .filter(|entry| wave.is_none() || entry.wave() == wave);
    let legs: Vec<_> = entries.map(|entry| unless_done(as_issued(entry), entry, &given_out)).collect();
    let amendments = amendments(given_out.into_values(), &legs);
    (legs, amendments)
}

/// What identifies a leg between revisions. A leg to a swing seat sorts before the second leg of its move.
pub(super) type LegKey = (u32, bool);

pub(super) fn leg_key(leg: &IssuedLeg) -> LegKey {
    (leg.number, !leg.is_to_swing_seat)
}

/// Returns the revision that follows the schedule's last, or `None` if the paperwork reads as it did.
fn next_revision(projection: &Projection, schedule: &Schedule, today: Date) -> Option<Revision> {
    let last = schedule.revision.as_deref();
    let old = last.map_or(&[][..], |last| &last.legs);
    let given_out: BTreeMap<_, _> = old.iter().map(|leg| (leg_key(leg), leg)).collect();
    let (mut legs, mut open) = (Vec::new(), BTreeSet::new());
    for leader in &in_order_of_work(projection) {
        for entry in leader.with_followers() {
            let mut leg = unless_done(as_printed(entry, leader), entry, &given_out);
            leg.printed.iter_mut().for_each(|printed| printed.turn = entry.turn);
            open.extend(entry.move_.is_open().then(|| entry.key()));
            legs.push(leg);
        }
    }
    let loads = projection.project.settings.crates_per_load.to_string();
    let words = Digest::of(&[&schedule.contacts, &schedule.instructions, &loads]);
    let first = Revision {
        number: 1,
        date: today,
        legs,
        amendments: Vec::new(),
        reordered: Vec::new(),
        words,
        notes: super::notes::digest(&projection.project, schedule.id),
        earlier: Vec::new(),
    };
    let Some(last) = last else { return Some(first) };

    let amendments = amendments(old, &first.legs);
    let amended: BTreeSet<_> = amendments
        .iter()
        .filter_map(|amendment| match amendment {
            Amendment::Added(leg) | Amendment::Changed { new: leg, .. } => Some(leg_key(leg)),
            Amendment::Cancelled(_) => None,
        })
        .collect();
    let order_by_day = |legs: &[IssuedLeg]| {
        let mut days: BTreeMap<Option<Date>, Vec<_>> = BTreeMap::new();
        for leg in legs.iter().filter(|leg| open.contains(&leg_key(leg))) {
            days.entry(leg.date)
                .or_default()
                .push((leg_key(leg), leg.printed.as_ref().map(|printed| printed.turn)));
        }
        days
    };
    let old_order = order_by_day(old);
    // A day keeps its order if it has only lost moves, which the crew can strike out. It also does if a few have been
    // amended, since the change sheet gives each of those its place.
    let reordered = order_by_day(&first.legs).into_iter().filter(|(day, order)| {
        let are_few = order.iter().filter(|(leg, _)| amended.contains(leg)).count() * 2 < order.len();
        let mut others = order.iter().filter(|(leg, _)| !(are_few && amended.contains(leg)));
        let mut old = old_order.get(day).into_iter().flatten();
        !others.all(|turn| old.any(|earlier| earlier == turn))
    });
    let next = Revision {
        number: last.number.saturating_add(1),
        amendments,
        reordered: reordered.map(|(day, _)| day).collect(),
        earlier: last
            .earlier
            .iter()
            .cloned()
            .chain([Revision { legs: Vec::new(), earlier: Vec::new(), ..last.clone() }])
            .collect(),
        ..first
    };
    let has_new_text = (next.words, next.notes) != (last.words, last.notes);
    (!next.amendments.is_empty() || !next.reordered.is_empty() || has_new_text).then_some(next)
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
                    leg.printed
                        .as_ref()
                        .and_then(|printed| printed.wave)
                        .filter(|_| old.date == new.date && old.printed.is_some())
                        .map_or("none".to_owned(), |wave| wave.to_string()),
                ]
            };
            let both = ["Name", "From", "To", "Date", "Crates", "Notes", "Wave"]
                .into_iter()
                .zip(fields(old).into_iter().zip(fields(new)));
            let changes = both
                .filter(|(_, (old, new))| old != new)
                .map(|(field, (old, new))| format!("{field}: {new}, was {old}"));
            let changes = Some(changes.collect::<Vec<_>>().join("; ")).filter(|changes| !changes.is_empty());
            (
                "Changed",
                new,
                changes.unwrap_or("Its colour, room name, department, handling or own fields".to_owned()),
            )
        }
    };
    let details = if leg.is_to_swing_seat {
        format!("The first of two trips, to a spare desk. {details}")
    } else {
        details
    };
    [change.to_owned(), leg.number.to_string(), leg.what.clone(), details]
}
