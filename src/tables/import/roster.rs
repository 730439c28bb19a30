//! Finding the person that a row means.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{name_key, names_agree};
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
            // A long list is not searched, which would take quadratic time.
            if !ids.iter().rev().take(64).any(|known| *known == id) {
                ids.push(id);
            }
        }
    }

    fn get(&self, text: &str) -> &[PersonId] {
        self.0.get(&identity_key(text)).map_or(&[], Vec::as_slice)
    }
}

/// The ids and names that a sheet lists. Someone who has one of them belongs to that row, and to no other.
pub struct Listed {
    ids: FxHashSet<String>,
    names: FxHashSet<String>,
}

impl Listed {
    pub fn of<'a>(rows: impl Iterator<Item = (Option<&'a str>, Option<String>)>) -> Self {
        let (mut ids, mut names) = (FxHashSet::default(), FxHashSet::default());
        for (id, name) in rows {
            ids.extend(id.map(identity_key));
            names.extend(name.as_deref().map(identity_key));
        }
        Self { ids, names }
    }

    pub fn has_id_of(&self, person: &Person) -> bool {
        self.ids.contains(&identity_key(&person.staff_id))
    }

    pub fn has_name_of(&self, person: &Person) -> bool {
        self.names.contains(&identity_key(&person.name))
    }
}

/// The people by id, email and name.
#[derive(Default)]
pub struct Roster {
    ids: Lookup,
    shortened_ids: Lookup,
    emails: Lookup,
    names: Lookup,
    loose_names: Lookup,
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
        self.loose_names.add(&name_key(&person.name), person.id);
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

    /// Returns those with this name or, failing that, with its words in any order and spelling.
    pub fn by_name(&self, name: &str) -> &[PersonId] {
        let turned = || {
            name.split_once(',').map_or(&[][..], |(last, first)| self.names.get(&format!("{first} {last}")))
        };
        let exact = Some(self.names.get(name)).filter(|found| !found.is_empty());
        exact
            .or_else(|| Some(turned()).filter(|found| !found.is_empty()))
            .unwrap_or_else(|| self.loose_names.get(&name_key(name)))
    }

    /// Refuses a row whose id or email leads to `person`, while its email or name is someone else's. `is_excused` says
    /// whether that other person is accounted for.
    pub fn check_agreement(
        &self,
        project: &Project,
        person: &Person,
        [staff_id, email, name]: [Option<&str>; 3],
        is_excused: impl Fn(&Person) -> bool,
    ) -> Result<(), String> {
        let other = |ids: &[PersonId]| {
            ids.iter()
                .filter_map(|id| project.get(*id))
                .find(|other| !is_excused(other))
                .filter(|_| !ids.contains(&person.id))
        };
        let by_email =
            email.and_then(|email| Some((format!("the email {email} is"), other(self.by_email(email))?)));
        let is_changed = |name: &&str| *name != person.name && name_key(name) != name_key(&person.name);
        let by_name = || Some(("the name is".to_owned(), other(self.by_name(name.filter(is_changed)?))?));
        let Some((what, other)) = by_email.or_else(by_name) else { return Ok(()) };
        let first =
            staff_id.map_or_else(|| format!("The email {}", person.email), |id| format!("The id {id}"));
        Err(format!("{first} is {}'s, but {what} {}'s.", person.name, other.name))
    }

    /// Returns whether `name` cannot be this person's. Someone who is only called by their email or id fits any name.
    pub fn is_stranger(person: &Person, name: &str) -> bool {
        let is_nameless = [&person.email, &person.staff_id].contains(&&person.name);
        !is_nameless && !name.contains('@') && !names_agree(&person.name, name)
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

    /// Finds a person by id, then email, then name. Whatever else the row gives must agree.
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
        if let Some(person) = found.as_ref().and_then(|found| project.get(*found.as_ref().ok()?)) {
            self.check_agreement(project, person, [staff_id, email, name], |_| false)
                .map_err(LookupError::Ambiguous)?;
            if let Some((key, name)) =
                staff_id.or(email).zip(name.filter(|name| Self::is_stranger(person, name)))
            {
                return Err(LookupError::Ambiguous(format!(
                    "{key} is {}, but the row says {name}.",
                    person.name
                )));
            }
        }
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
