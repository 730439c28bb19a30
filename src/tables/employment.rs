//! Whether a row of an HR list says that someone has gone.

use jiff::civil::Date;

use super::Column;
use super::field::{Checked, Input};
use super::import::{ImportRow, Roster};
use crate::model::{Person, Presence, Vocabulary};
use crate::text::{is_among, long_date, words_of};

pub(super) const PRESENCE: Column = Column::choice::<Presence>("presence", "Presence");
pub(super) const REMOTE: Column = Column::yes_no("remote", "Remote");
pub(super) const STATUS: Column = Column::text("status", "Status (active or gone)")
    .incidental()
    .or("employmentstatus employeestatus workerstatus staffstatus hrstatus accountstatus statut estado");
pub(super) const ACTIVE: Column = Column::yes_no("active", "Active")
    .incidental()
    .or("isactive activeflag accountenabled enabled aktiv actif activo actief");
pub(super) const ENDS: Column = Column::date("ends", "Ends").or(
    "?enddate leavedate dateofleaving dateleft separationdate contractend terminated austritt uitdienst datumuitdienst",
);

const GONE: &str = "terminated term termed t left leaver gone inactive former ex resigned retired separated departed dismissed \
                    deceased exited ended offboarded withdrawn deactivated disabled ausgetreten ausgeschieden inaktiv \
                    gekundigt parti sorti inactif demissionnaire retraite baja inactivo despedido jubilado uitdienst uit \
                    inactief vertrokken";
/// Words that say that someone is only away, or has yet to go or to come, as in "Inactive (on leave)".
const STILL_HERE: &str = "leave loa maternity paternity parental sabbatical secondment notice pending future fixed long short \
                          elternzeit conge maternal verlof";

/// Returns whether the row's status says that the person has gone, or `None` if it says nothing.
fn has_gone(row: &ImportRow) -> Checked<Option<bool>> {
    let by_status = row.filled(STATUS).map(|status| {
        let words = words_of(status);
        let has = |list: &str| words.iter().any(|word| is_among(list, word));
        (has(GONE) || (has("no not") && has("employed active"))) && !has(STILL_HERE)
    });
    Ok(by_status.or(row.yes_no(ACTIVE)?.map(|is_active| !is_active)))
}

/// Returns whether a row is about a time at the company that has ended.
pub(super) fn is_over(row: &ImportRow, today: Option<Date>) -> bool {
    row.date(ENDS).flatten().map_or_else(|| has_gone(row) == Ok(Some(true)), |ends| Some(ends) < today)
}

/// Sets the first day. For someone who works here already, a day to come is that of a new post, and is left out.
pub(super) fn set_starts(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let (Some(starts), today) = (input.row.date(input.column), input.importer.options.today) else {
        return Ok(());
    };
    let is_here = |old: &Person| old.holds_a_seat() && old.starts <= today;
    if today.is_some()
        && starts > today
        && !input.importer.layout.has_own_headers()
        && input.importer.before.project.get(person.id).is_some_and(is_here)
    {
        input.importer.warn(
            input.row,
            format!("{} has a seat here already, so the start date to come is left out.", person.name),
        );
    } else {
        person.starts = starts;
    }
    Ok(())
}

/// Deals with a stored last day that the row does not repeat. Once it has come, being listed says that they stayed.
fn doubt_last_day(person: &mut Person, input: &mut Input<'_, '_, Roster>) {
    let (row, today) = (input.row, input.importer.options.today);
    let Some(ends) = person.ends.filter(|_| row.date(ENDS).flatten().is_none()) else { return };
    let (name, day) = (&person.name, long_date(ends));
    if Some(ends) <= today {
        input.importer.warn(row, format!("{name} is listed again, so their last day, {day}, is taken away."));
        person.ends = None;
    } else if input.importer.layout.columns.iter().flatten().any(|column| column.key == ENDS.key) {
        input.importer.warn(row, format!("{name} has no last day in the sheet, but keeps {day}."));
    }
}

/// Works out the presence from its own column, or else from a status, the last day and a "remote" cell. It runs once the
/// first and last days are set.
pub(super) fn set_presence(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let (row, options) = (input.row, input.importer.options);
    let (stated, has_gone, is_remote) = (row.choice(PRESENCE)?, has_gone(row)?, row.yes_no(REMOTE)?);
    if stated.is_some() || options.is_typed {
        person.presence = stated.unwrap_or(person.presence);
        return Ok(());
    }
    let is_past = |day: Date| options.today.is_some_and(|today| day < today);
    // Someone who was taken on again may still have the last day of their earlier time.
    let is_taken_on_again = person
        .ends
        .is_some_and(|ends| person.starts > Some(ends) || (is_past(ends) && has_gone == Some(false)));
    if is_taken_on_again && row.date(ENDS).flatten().is_some() {
        person.ends = None;
        input.importer.note(row, "The last day is left out, since they work here after it.".to_owned());
    }
    let is_gone = row.date(ENDS).flatten().and(person.ends).map_or(has_gone == Some(true), |ends| {
        is_past(ends) || (options.today.is_none() && has_gone == Some(true))
    });
    if is_gone {
        if person.presence != Presence::Left {
            input.importer.note(row, format!("{} has left.", person.name));
        }
        person.presence = Presence::Left;
        return Ok(());
    }
    if person.presence != Presence::Left && !input.importer.layout.has_own_headers() {
        doubt_last_day(person, input);
    }
    if person.presence == Presence::Left {
        person.presence = Presence::OnSite;
        person.ends.take_if(|ends| is_past(*ends));
        input
            .importer
            .note(row, format!("{} had left, but is listed again and so is back on site.", person.name));
    }
    let by_status =
        row.filled(STATUS).and_then(Presence::named).filter(|presence| *presence != Presence::Left);
    let by_remote = is_remote.map(|is_remote| if is_remote { Presence::Remote } else { Presence::OnSite });
    person.presence = by_remote.or(by_status).unwrap_or(person.presence);
    Ok(())
}
