//! Reading a list of people, or a list of desks with who sits at them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::column::GLOBAL_ID;
use super::employment::is_over;
use super::field::{Checked, set_fields};
use super::import::{ImportRow, Importer, Listed, LookupError, Place, Roster, RowOutcome};
use super::location::{DESK, PLACE, SPACE};
use super::people::{COLUMNS, EMAIL, PERSON_ID, SET_LAST, WEEKDAYS};
use super::people_matching::{find, full_name, one_person_a_row};
use super::spaces::add_desk;
use crate::model::{Person, PersonId, Presence, SpaceId, Subject, Weekdays};

type Seat = (SpaceId, Weekdays);

pub(super) fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut roster = Roster::of(importer.project());
    let (rows, vacant) = one_person_a_row(importer, rows, &roster);
    if importer.layout.lists_desks() {
        for row in rows.iter().map(|row| &**row).chain(vacant.iter().copied()) {
            add_desk_if_new(importer, row);
        }
    }
    // Rows that say exactly who they mean go first, so that a row with only a name cannot take their person.
    let mut ordered: Vec<&ImportRow> = rows.iter().map(|row| &**row).collect();
    // Someone who was taken on again may have a row for each time, of which the one that is not over counts.
    let today = importer.options.today;
    ordered.sort_by_cached_key(|row| {
        ([GLOBAL_ID, PERSON_ID, EMAIL].map(|column| row.filled(column).is_none()), is_over(row, today))
    });
    let listed = Listed::of(ordered.iter().map(|row| (row.filled(PERSON_ID), full_name(row))));
    let mut placed = Vec::new();
    let mut other_seats: FxHashMap<PersonId, Vec<Seat>> = FxHashMap::default();
    importer.each(ordered, |importer, row| {
        let found = find(importer, row, &roster, &listed)?;
        let mut person = match found.and_then(|id| importer.project().get(id)) {
            Some(old) => old.clone(),
            None => {
                let new = new_person(importer, row)?;
                let mut namesakes =
                    roster.by_name(&new.name).iter().filter_map(|id| importer.before.project.get(*id));
                if let Some(other) =
                    namesakes.find(|other| !other.staff_id.is_empty() && !listed.has_id_of(other))
                {
                    importer.warn(
                        row,
                        format!("This is a second {}. The first has the id {}.", new.name, other.staff_id),
                    );
                }
                new
            }
        };
        let id = person.id;
        if let Err(twice) = importer.claim(id, row) {
            if is_over(row, today) && person.presence != Presence::Left {
                importer.note(row, "Skipped, since another row says that they work here again.".to_owned());
                importer.outcomes.insert(row.number, RowOutcome::Unchanged);
                return Ok(id);
            }
            let others = other_seats.get(&id).map_or(&[][..], Vec::as_slice);
            let seat = another_seat(importer, row, &person, others)
                .map_err(|hint| format!("{twice} {hint}").trim().to_owned())?;
            let was_held = importer
                .before
                .present()
                .seats_held(id)
                .any(|(sitter, space)| (space, importer.before.present().weekdays(sitter)) == seat);
            let gained = RowOutcome::Changed(format!("Another desk: {}", importer.project().name_of(seat.0)));
            importer.outcomes.insert(row.number, if was_held { RowOutcome::Unchanged } else { gained });
            other_seats.entry(id).or_default().push(seat);
            return Ok(id);
        }
        set_fields(COLUMNS, SET_LAST, &mut person, importer, row, &mut roster)?;
        importer.save(person)?;
        if let Some(saved) = importer.project().get(id) {
            roster.add(saved);
        }
        if row.filled(SPACE).or(row.filled(DESK)).is_some() {
            placed.push(id);
        }
        Ok(id)
    });
    for id in &placed {
        set_other_seats(importer, *id, other_seats.remove(id));
    }
    for row in vacant {
        free_desk(importer, row);
    }
    seat_at_desks(importer, placed);
    if !importer.options.is_typed && *importer.report.table == super::PEOPLE {
        let known = importer.before.project.people.iter();
        let mut missing: Vec<_> = known
            .filter(|person| {
                !matches!(person.presence, Presence::Left | Presence::Contact)
                    && !importer.is_claimed(person.id)
            })
            .collect();
        missing.sort_by_cached_key(|person| crate::text::natural_key(&person.name));
        importer.report.missing = missing.iter().map(|person| person.id).collect();
    }
}

/// Someone whose row has no name is called by their email or id.
fn new_person(importer: &mut Importer<'_>, row: &ImportRow) -> Checked<Person> {
    let name = full_name(row);
    let name = name.as_deref().or(row.filled(EMAIL)).or(row.filled(PERSON_ID));
    Ok(Person::new(importer.new_id(row)?, name.ok_or("It has no name, id or email.")?))
}

/// Returns the seat that a further row about `person` gives them. The error is a hint, if there is one.
fn another_seat(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    person: &Person,
    others: &[Seat],
) -> Checked<Seat> {
    let (place, main) = (Place::of(row, &PLACE), person.space.ok_or("")?);
    if place.is_blank() {
        return Err(String::new());
    }
    let space =
        importer.places.find(importer.project(), &place, None).map_err(LookupError::into_reason)?.space;
    let days = Weekdays::parse(row.text(WEEKDAYS).unwrap_or_default())?;
    let mut held = others.iter().copied().chain([(main, person.weekdays)]);
    if space == main && !days.meets(person.weekdays) {
        importer.edit.set_weekdays(&[person.id], person.weekdays.with(days));
        return Ok((space, days));
    }
    if held.clone().any(|(other, _)| other == space) {
        return Err(String::new());
    }
    let project = importer.project();
    let clashes =
        held.any(|(other, its_days)| its_days.meets(days) && project.is_in_one_building(other, space));
    let is_identified = row.filled(PERSON_ID).or(row.filled(EMAIL)).is_some();
    if clashes && is_identified && *importer.report.table == super::PEOPLE {
        return Err("For a second desk, give each row its own weekdays.".to_owned());
    }
    if clashes && *importer.report.table == super::PEOPLE {
        importer.warn(
            row,
            format!("{} is given a second desk. If these are two people, give them ids.", person.name),
        );
    }
    Ok((space, days))
}

/// Makes a person's other seats those that the sheet lists. With `None`, they were listed once, and keep theirs.
fn set_other_seats(importer: &mut Importer<'_>, id: PersonId, listed: Option<Vec<Seat>>) {
    let Some(person) = importer
        .project()
        .get(id)
        .filter(|person| listed.is_some() || !person.other_seats.is_empty())
        .cloned()
    else {
        return;
    };
    let held: Vec<_> = person
        .other_seats
        .iter()
        .filter_map(|seat| Some((Subject::OtherSeat(id, seat.number), seat.space?)))
        .collect();
    for (sitter, space) in &held {
        let again = listed.as_ref().map(|listed| listed.iter().find(|(other, _)| other == space));
        match again {
            _ if person.space == Some(*space) => importer.edit.give_up_seat(*sitter),
            Some(Some((_, days))) => importer.edit.set_weekdays(&[*sitter], *days),
            Some(None) => importer.edit.give_up_seat(*sitter),
            None => {}
        }
    }
    let main_days = person.weekdays;
    for (space, days) in listed.into_iter().flatten() {
        // A seat that they hold already is refused, and has just been given its days.
        _ = importer.edit.add_other_seat(id, space, days);
    }
    importer.edit.set_weekdays(&[id], main_days);
}

/// Adds the desk that a row of a list of desks names, if the project lacks it.
fn add_desk_if_new(importer: &mut Importer<'_>, row: &ImportRow) {
    let is_new = row.filled(DESK).is_some()
        && matches!(
            importer.places.find(importer.project(), &Place::of(row, &PLACE), None),
            Err(LookupError::Unknown(_))
        );
    // A desk that cannot be added is reported as unknown when its row is read.
    if is_new && let Ok(desk) = add_desk(importer, row) {
        let note = format!("{} is a new desk.", importer.project().name_of(desk));
        importer.note(row, note);
    }
}

/// Deals with a row that says that nobody sits at a desk. Whoever sits there is unseated only if empty cells clear.
fn free_desk(importer: &mut Importer<'_>, row: &ImportRow) {
    let place = Place::of(row, &PLACE);
    let found =
        (!place.is_blank()).then(|| importer.places.find(importer.project(), &place, None).ok()).flatten();
    let present = importer.before.present();
    let desk = found.map(|found| found.space).filter(|space| present.seats(*space) == Some(1));
    let mut sitters = desk.map(|desk| present.sitters_at(desk)).unwrap_or_default();
    sitters.retain(|sitter| !importer.is_claimed(*sitter));
    let names: FxHashSet<_> = sitters.iter().map(|sitter| importer.project().name_of(*sitter)).collect();
    if importer.options.clears_empty {
        sitters.into_iter().for_each(|sitter| importer.edit.give_up_seat(sitter));
    } else if !names.is_empty() {
        let names = crate::text::listed(crate::text::sorted_naturally(names));
        importer.report.has_kept_values = true;
        importer.warn(row, format!("The desk is listed as free, but {names} stays there."));
    }
    importer.note(row, "Skipped, since it names nobody.".to_owned());
}

/// Counts those of `people` who are in a room with desks but at none of them, and gives them one if that was asked for.
fn seat_at_desks(importer: &mut Importer<'_>, mut people: Vec<PersonId>) {
    let present = importer.before.present();
    let shares = |id: &PersonId| {
        let team = importer.project().get(*id).and_then(|person| importer.project().get(person.department?));
        team.is_some_and(|team| team.sharing_ratio.is_some())
    };
    people.retain(|id| !shares(id));
    let has_own_desks = |space| {
        present.space(space).is_some_and(|room| !room.is_workstation() && room.sharing_ratio.is_none())
            && !present.parts(space).is_empty()
    };
    people
        .retain(|id| importer.project().get(*id).and_then(|person| person.space).is_some_and(has_own_desks));
    importer.report.without_desk = people.len();
    if importer.options.give_desks {
        importer.report.given_desks = importer.edit.give_desks(&people);
    }
}
