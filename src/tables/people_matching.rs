//! Which person a row of `people` is about, if the project has them already.

use rustc_hash::FxHashSet;

use super::column::DEPARTMENT;
use super::field::Checked;
use super::import::{ImportRow, Importer, Roster};
use super::location::{DESK, SPACE};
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

/// Finds the row's person by global_id, then id, then email, then name. Returns `None` for someone new.
///
/// `listed_ids` holds the identity keys of all the ids in the sheet. A person with one of them belongs to that row.
pub(super) fn find(
    importer: &Importer<'_>,
    row: &ImportRow,
    roster: &Roster,
    listed_ids: &FxHashSet<String>,
) -> Checked<Option<PersonId>> {
    let staff_id = row.filled(PERSON_ID);
    let email = row.filled(EMAIL);
    let name = full_name(row);
    if let Some(id) = importer.by_global_id(row)? {
        return Ok(Some(id));
    }
    if staff_id.is_none() && email.is_none() && name.is_none() {
        return Err("It has no name, id or email.".to_owned());
    }
    let project = importer.edit.project();
    let people =
        |ids: &[PersonId]| -> Vec<&Person> { ids.iter().filter_map(|id| project.get(*id)).collect() };
    let is_elsewhere_in_sheet =
        |person: &Person| staff_id.is_some() && listed_ids.contains(&identity_key(&person.staff_id));
    if let Some(staff_id) = staff_id {
        let mut shortened = people(roster.by_shortened_id(staff_id));
        shortened.retain(|person| !is_elsewhere_in_sheet(person));
        if let Some(person) = people(roster.by_id(staff_id)).first() {
            return Ok(Some(person.id));
        }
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
            !differs(staff_id, &person.staff_id)
                && !differs(email, &person.email)
                && !importer.is_claimed(person.id)
        });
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
        candidates.retain(|person| !differs(name.as_deref(), &person.name));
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
