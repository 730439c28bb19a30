//! Finding the person that a row means.

use rustc_hash::FxHashMap;

use super::{LookupError, numeric_key};
use crate::model::{Actor, Person, PersonId, Project};
use crate::text::{alternatives, identity_key};

/// Returns what a sheet calls an actor: a person's id, or failing that their email, or else the name.
pub fn actor_reference(project: &Project, actor: Actor) -> String {
    let person = if let Actor::Person(id) = actor { project.get(id) } else { None };
    let known_as =
        person.and_then(|person| [&person.staff_id, &person.email].into_iter().find(|text| !text.is_empty()));
    known_as.cloned().unwrap_or_else(|| project.name_of(actor))
}

#[derive(Default)]
struct Lookup(FxHashMap<String, Vec<PersonId>>);

impl Lookup {
    fn add(&mut self, text: &str, id: PersonId) {
        if !text.is_empty() {
            let ids = self.0.entry(identity_key(text)).or_default();
            if ids.last() != Some(&id) {
                ids.push(id);
            }
        }
    }

    fn get(&self, text: &str) -> &[PersonId] {
        self.0.get(&identity_key(text)).map_or(&[], Vec::as_slice)
    }
}

/// The people by id, email and name.
#[derive(Default)]
pub struct Roster {
    ids: Lookup,
    shortened_ids: Lookup,
    emails: Lookup,
    names: Lookup,
}

impl Roster {
    pub fn of(project: &Project) -> Self {
        let mut roster = Self::default();
        for person in project.people.iter() {
            roster.add(person);
        }
        roster
    }

    pub fn add(&mut self, person: &Person) {
        self.ids.add(&person.staff_id, person.id);
        let shortened = numeric_key(&person.staff_id).filter(|short| *short != person.staff_id);
        self.shortened_ids.add(&shortened.unwrap_or_default(), person.id);
        self.emails.add(&person.email, person.id);
        self.names.add(&person.name, person.id);
    }

    pub fn by_id(&self, staff_id: &str) -> &[PersonId] {
        self.ids.get(staff_id)
    }

    /// Returns those whose id a spreadsheet would shorten to this, as 00123 to 123.
    pub fn by_shortened_id(&self, staff_id: &str) -> &[PersonId] {
        self.shortened_ids.get(staff_id)
    }

    pub fn by_email(&self, email: &str) -> &[PersonId] {
        self.emails.get(email)
    }

    /// Returns those with this name. "Kim, Alex" also finds Alex Kim.
    pub fn by_name(&self, name: &str) -> &[PersonId] {
        match (self.names.get(name), name.split_once(',')) {
            ([], Some((last, first))) => self.names.get(&format!("{first} {last}")),
            (found, _) => found,
        }
    }

    /// Returns the refusal for a `text` that fits all the `candidates`.
    pub fn ambiguity(project: &Project, text: &str, candidates: impl Iterator<Item = PersonId>) -> String {
        let describe = |person: &Person| {
            let department = person.department.map(|id| project.name_of(id)).unwrap_or_default();
            let detail =
                [&person.staff_id, &person.email, &department].into_iter().find(|text| !text.is_empty());
            detail.map_or(person.name.clone(), |detail| format!("{} ({detail})", person.name))
        };
        let mut people: Vec<String> =
            candidates.filter_map(|id| project.get(id)).take(8).map(describe).collect();
        people.sort();
        format!("“{text}” could be {}. Give their id or email.", alternatives(people))
    }

    /// Returns the one person in the first list of `found` that is not empty, or an error if that list has several.
    fn only(project: &Project, text: &str, found: &[&[PersonId]]) -> Option<Result<PersonId, LookupError>> {
        found.iter().find(|ids| !ids.is_empty()).map(|ids| match ids {
            [only] => Ok(*only),
            several => Err(LookupError::Ambiguous(Self::ambiguity(project, text, several.iter().copied()))),
        })
    }

    /// Finds a person by id, then email, then name. A name cannot stand in for an id that contradicts it.
    pub fn find(
        &self,
        project: &Project,
        staff_id: Option<&str>,
        email: Option<&str>,
        name: Option<&str>,
    ) -> Result<PersonId, LookupError> {
        let by_id =
            staff_id.and_then(|id| Self::only(project, id, &[self.by_id(id), self.by_shortened_id(id)]));
        let by_email = || email.and_then(|email| Self::only(project, email, &[self.by_email(email)]));
        let by_name =
            || name.and_then(|name| Self::only(project, name, &[self.by_name(name), self.by_email(name)]));
        let contradicts = |id: &PersonId| {
            staff_id.is_some() && project.get(*id).is_some_and(|person| !person.staff_id.is_empty())
        };
        let found = by_id
            .or_else(|| by_email().or_else(by_name).filter(|found| !found.as_ref().is_ok_and(contradicts)));
        found.unwrap_or_else(|| {
            Err(LookupError::Unknown(match (staff_id, name.or(email)) {
                (Some(id), name) => format!(
                    "Nobody has the id “{id}”{}.",
                    name.map(|name| format!(" ({name})")).unwrap_or_default()
                ),
                (None, Some(name)) => {
                    format!("There is nobody called “{name}”. Import or add the people first.")
                }
                (None, None) => "It names no person and no item.".to_owned(),
            }))
        })
    }

    /// Finds a person from one cell, which may hold an id, an email or a name.
    pub fn find_by_any(&self, project: &Project, text: &str) -> Result<PersonId, LookupError> {
        let found = [self.by_id(text), self.by_shortened_id(text), self.by_email(text), self.by_name(text)];
        Self::only(project, text, &found).unwrap_or_else(|| {
            Err(LookupError::Unknown(format!("Nobody has the id, email or name “{text}”.")))
        })
    }
}
