//! Which person a row of `people` is about, if the project has them already.

use std::borrow::Cow;

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::Checked;
use super::import::{
    ImportRow, Importer, Listed, Place, Roster, is_email, is_nobody, numeric_key, several_names,
};
use super::location::{DESK, PLACE, SPACE};
use super::people::{EMAIL, FIRST_NAME, LAST_NAME, NAME, PERSON_ID};
use crate::model::{Person, PersonId};
use crate::text::identity_key;

/// Returns the name from one column or from two. Beside a first name, a plain "Name" is the family name.
pub(super) fn full_name(row: &ImportRow) -> Option<String> {
    let name = row.filled(NAME);
    let first = row.filled(FIRST_NAME);
    let last = row.filled(LAST_NAME);
    match (name, first, last) {
        (Some(name), Some(first), None)
            if !row.has(LAST_NAME) && !identity_key(name).contains(&identity_key(first)) =>
        {
            Some(format!("{first} {name}"))
        }
        (Some(name), ..) => Some(name.to_owned()),
        (None, Some(first), Some(last)) => Some(format!("{first} {last}")),
        (None, first, last) => first.or(last).map(str::to_owned),
    }
}

/// Returns a row for each person that `rows` name, and apart from those the rows that say that nobody is somewhere.
pub(super) fn one_person_a_row<'r>(
    importer: &Importer<'_>,
    rows: &'r [ImportRow],
    roster: &Roster,
) -> (Vec<Cow<'r, ImportRow>>, Vec<&'r ImportRow>) {
    let is_known = |name: &str| !roster.by_name(name).is_empty();
    // A cell for the occupant may hold their email or id.
    let named = |row: &ImportRow, name: &str| match row.without(&[NAME]) {
        bare if is_email(name) && row.filled(EMAIL).is_none() => bare.with(EMAIL, name),
        bare if !roster.by_id(name).is_empty() && !is_known(name) => bare.with(PERSON_ID, name),
        bare => bare.with(NAME, name),
    };
    let (mut people, mut nobody) = (Vec::with_capacity(rows.len()), Vec::new());
    for row in rows {
        if importer.options.is_typed
            || [GLOBAL_ID, PERSON_ID, EMAIL].iter().any(|column| row.filled(*column).is_some())
        {
            let has_stand_in =
                row.filled(GLOBAL_ID).is_none() && full_name(row).is_some_and(|name| is_nobody(&name));
            people.push(if has_stand_in {
                Cow::Owned(row.without(&[NAME, FIRST_NAME, LAST_NAME]))
            } else {
                Cow::Borrowed(row)
            });
            continue;
        }
        match (row.filled(NAME), full_name(row)) {
            (_, None) if row.filled(SPACE).or(row.filled(DESK)).is_some() => nobody.push(row),
            (_, Some(name)) if is_nobody(&name) && !is_known(&name) => nobody.push(row),
            (Some(cell), _) => {
                let names = several_names(cell, is_known).unwrap_or_else(|| vec![cell.to_owned()]);
                let is_someone = |name: &&String| *name == cell || !is_nobody(name);
                people.extend(names.iter().filter(is_someone).map(|name| Cow::Owned(named(row, name))));
            }
            _ => people.push(Cow::Borrowed(row)),
        }
    }
    (people, nobody)
}

/// Finds the row's person, and returns `None` for someone new. Refuses a row whose id, email and name contradict each
/// other, or which would turn a known person into a stranger.
pub(super) fn find(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    roster: &Roster,
    listed: &Listed,
) -> Checked<Option<PersonId>> {
    if let Some(id) = importer.by_global_id(row)? {
        return Ok(Some(id));
    }
    let found = best_match(importer, row, roster, listed)?;
    let project = importer.edit.project();
    let Some(person) = found.and_then(|id| project.get(id)) else { return Ok(None) };
    let (staff_id, email, name) = (row.filled(PERSON_ID), row.filled(EMAIL), full_name(row));
    let is_own_id = |id: &&str| {
        identity_key(id) == identity_key(&person.staff_id)
            || numeric_key(id).is_some_and(|id| Some(id) == numeric_key(&person.staff_id))
    };
    if staff_id.or(email).is_some() {
        let has_own_row =
            |other: &Person| staff_id.is_some() && listed.has_id_of(other) || importer.is_claimed(other.id);
        roster.check_agreement(
            project,
            person,
            [staff_id.filter(is_own_id), email, name.as_deref()],
            has_own_row,
        )?;
    }
    let query = match (name.filter(|name| Roster::is_stranger(person, name)), staff_id) {
        (Some(name), _) => staff_id
            .filter(is_own_id)
            .or(email)
            .map(|key| format!("{key} is {}, but the row says {name}.", person.name)),
        (None, Some(id)) if !person.staff_id.is_empty() && !is_own_id(&id) => {
            Some(format!("{} has the id {}, but the row says {id}.", person.name, person.staff_id))
        }
        _ => None,
    };
    match query {
        Some(query) if importer.is_claimed(person.id) => importer.claim(person.id, row).and(Err(query)),
        Some(query) if importer.options.accepts_changed_identities || importer.layout.has_own_headers() => {
            importer.warn(row, format!("{query} This is taken as a change."));
            Ok(found)
        }
        Some(query) => {
            importer.report.changed_identities += 1;
            Err(format!("{query} Is it the same person?"))
        }
        None => Ok(found),
    }
}

/// Looks for the row's person by id, then email, then name.
fn best_match(
    importer: &Importer<'_>,
    row: &ImportRow,
    roster: &Roster,
    listed: &Listed,
) -> Checked<Option<PersonId>> {
    let staff_id = row.filled(PERSON_ID);
    let email = row.filled(EMAIL);
    let name = full_name(row);
    if staff_id.is_none() && email.is_none() && name.is_none() {
        return Err("It has no name, id or email.".to_owned());
    }
    let project = importer.edit.project();
    let people =
        |ids: &[PersonId]| -> Vec<&Person> { ids.iter().filter_map(|id| project.get(*id)).collect() };
    let is_elsewhere_in_sheet = |person: &Person| staff_id.is_some() && listed.has_id_of(person);
    if let Some(staff_id) = staff_id {
        let mut shortened = people(roster.by_shortened_id(staff_id));
        shortened.retain(|person| !is_elsewhere_in_sheet(person));
        if let Some(person) = people(roster.by_id(staff_id)).first() {
            return Ok(Some(person.id));
        }
        // The id may have lost its zeros before it came into the project.
        let was_shortened =
            numeric_key(staff_id).map(|short| people(roster.by_id(&short))).unwrap_or_default();
        let is_named_so =
            |person: &&Person| name.as_ref().is_none_or(|name| !Roster::is_stranger(person, name));
        shortened.extend(
            was_shortened.into_iter().filter(|person| !is_elsewhere_in_sheet(person)).filter(is_named_so),
        );
        if let [only] = shortened[..] {
            return Ok(Some(only.id));
        }
    }
    let differs = |given: Option<&str>, stored: &str| {
        given.is_some_and(|given| !stored.is_empty() && identity_key(given) != identity_key(stored))
    };
    let mut candidates = people(email.map(|email| roster.by_email(email)).unwrap_or_default());
    // A shared mailbox does not make two people one.
    candidates.retain(|person| {
        !(is_elsewhere_in_sheet(person)
            || (importer.is_claimed(person.id) && differs(name.as_deref(), &person.name)))
    });
    if candidates.is_empty() {
        candidates = people(name.as_deref().map(|name| roster.by_name(name)).unwrap_or_default());
        candidates.retain(|person| {
            // Kim Lee is not Lee Kim, if the sheet lists both.
            let has_own_row = differs(name.as_deref(), &person.name) && listed.has_name_of(person);
            !differs(staff_id, &person.staff_id) && !differs(email, &person.email) && !has_own_row
        });
        // A name that comes again at another desk, in the same department, is one person with two desks.
        let has_second_desk = |person: &Person| {
            let department = person.department.map(|id| project.name_of(id)).unwrap_or_default();
            let place = importer.places.find(project, &Place::of(row, &PLACE), None).ok();
            staff_id.or(email).is_none()
                && !differs(row.filled(DEPARTMENT), &department)
                && place
                    .zip(person.space)
                    .is_some_and(|(found, main)| !project.ancestry(main).contains(&found.space))
        };
        match candidates[..] {
            [only] if importer.is_claimed(only.id) && has_second_desk(only) => {}
            _ => candidates.retain(|person| !importer.is_claimed(person.id)),
        }
    }
    if candidates.len() > 1 {
        // Namesakes can still be told apart by everything else that the row says.
        let all = candidates.clone();
        let department =
            |person: &Person| person.department.map(|id| project.name_of(id)).unwrap_or_default();
        let number = |person: &Person| {
            person.space.and_then(|id| project.get(id)).map(|space| space.number.clone()).unwrap_or_default()
        };
        let space = row.filled(DESK).or(row.filled(SPACE));
        candidates
            .retain(|person| name.as_ref().is_none_or(|name| roster.by_name(name).contains(&person.id)));
        if candidates.iter().all(|person| person.staff_id.is_empty() && person.email.is_empty()) {
            candidates.retain(|person| {
                !differs(row.filled(DEPARTMENT), &department(person)) && !differs(space, &number(person))
            });
            candidates.truncate(1);
        }
        if candidates.len() != 1 {
            return Err(Roster::ambiguity(
                project,
                name.as_deref().or(email).unwrap_or_default(),
                all.iter().map(|person| person.id),
            ));
        }
    }
    Ok(candidates.first().map(|person| person.id))
}
