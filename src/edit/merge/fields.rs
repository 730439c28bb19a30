//! Merging the records that exist on both sides, field by field, in the form in which they are stored.

use std::collections::BTreeSet;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::changes::fields_of;
use super::{Conflict, Matter, Merger, Side, wording};
use crate::model::{Object, Project, Record, RegisterVisitor};

/// The fields whose own fields are merged one by one. Any other, such as a position, is one value.
const NESTED: [&str; 10] =
    ["own", "redatings", "payload", "Person", "Item", "calendar", "terms", "Work", "Purchase", "Change"];
/// The fields that make sense only as one side has all of them.
const PLACE: [&str; 3] = ["space", "pose", "storey"];
/// The lists of records, each with the field that tells its entries apart.
const KEYED: [(&str, &str); 3] = [("own_fields", "name"), ("team_moves", "department"), ("snags", "text")];
/// The lists, besides those of texts, to which both sides may add.
const SETS: [&str; 8] =
    ["assigned_to", "members", "statuses", "responsible", "issued_to", "contacts", "approved_by", "authors"];

/// A value in the base, in ours and in theirs. It is null where it has its default.
type Versions<'a> = [&'a Value; 3];

/// Returns the value that needs no choice, because at most one side has changed it.
fn plain<T: PartialEq>([base, ours, theirs]: [T; 3]) -> Option<T> {
    if ours == base { Some(theirs) } else { (theirs == base || theirs == ours).then_some(ours) }
}

fn entries(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn merged_set(versions: Versions<'_>) -> Value {
    let [base, ours, theirs] = versions.map(entries);
    let kept = theirs.iter().filter(|entry| ours.contains(entry) || !base.contains(entry));
    kept.chain(ours.iter().filter(|entry| !base.contains(entry) && !theirs.contains(entry)))
        .cloned()
        .collect()
}

impl Merger<'_> {
    fn choose<'v>(
        &mut self,
        object: Option<Object>,
        path: &[&str],
        [_, ours, theirs]: Versions<'v>,
    ) -> &'v Value {
        let about = format!(
            "{}: {}",
            object.map_or("The project".to_owned(), |it| wording::title(self.side(Side::Ours), it)),
            wording::field(path)
        );
        let sides = [(Side::Ours, ours), (Side::Theirs, theirs)]
            .map(|(side, value)| wording::value(self.side(side), value));
        let choice = self.ask(Conflict { matter: Matter(object, path.join(".")), about, sides });
        if choice == Some(Side::Theirs) { theirs } else { ours }
    }

    fn merged_value(&mut self, object: Option<Object>, path: &[&str], versions: Versions<'_>) -> Value {
        let [base, ours, theirs] = versions;
        if let Some(value) = plain(versions) {
            return value.clone();
        }
        let name = path.last().copied().unwrap_or_default();
        let is_list = versions.iter().all(|value| value.is_array() || value.is_null());
        match (name, KEYED.iter().find(|(list, _)| *list == name)) {
            _ if path.is_empty() || NESTED.contains(&name) => self.merged_fields(object, path, versions),
            (_, Some((_, key))) => {
                let mut keys: Vec<&Value> = entries(theirs).iter().map(|entry| &entry[key]).collect();
                keys.extend(
                    entries(ours)
                        .iter()
                        .map(|entry| &entry[key])
                        .filter(|own| entries(theirs).iter().all(|it| it[key] != **own)),
                );
                let merged = |wanted: &Value| {
                    let versions = versions.map(|list| {
                        entries(list).iter().find(|entry| entry[key] == *wanted).unwrap_or(&Value::Null)
                    });
                    let path = [name, wanted.as_str().unwrap_or_default()];
                    match plain(versions) {
                        Some(entry) => entry.clone(),
                        None if versions[1..].contains(&&Value::Null) => {
                            self.choose(object, &path, versions).clone()
                        }
                        None => self.merged_fields(object, &path, versions),
                    }
                };
                keys.into_iter().map(merged).filter(|entry| !entry.is_null()).collect()
            }
            _ if is_list
                && (SETS.contains(&name) || versions.into_iter().flat_map(entries).all(Value::is_string)) =>
            {
                merged_set(versions)
            }
            // The order within a day is worked out again afterwards, so only the day is anybody's choice.
            ("leg", _) => match plain(versions.map(|leg| &leg["date"])) {
                Some(day) if *day == theirs["date"] => theirs.clone(),
                Some(_) => ours.clone(),
                None => self.choose(object, path, versions).clone(),
            },
            // Either side may have sent its own date out with its own count.
            _ if path.first() == Some(&"redatings") => {
                (ours.as_u64().unwrap_or(0) + theirs.as_u64().unwrap_or(0)).min(u32::MAX.into()).into()
            }
            ("revision", _) => {
                let mut later =
                    if ours["number"].as_u64() > theirs["number"].as_u64() { ours } else { theirs }.clone();
                // The next export then counts as a change, so that it gets a number that neither side has used.
                later.as_object_mut().into_iter().for_each(|fields| fields.retain(|name, _| name != "words"));
                let schedule = object.map(|it| self.side(Side::Ours).name_of(it)).unwrap_or_default();
                self.notes.push(format!("Both have issued paperwork for {schedule}. Issue the whole pack again, and withdraw the others."));
                later
            }
            ("no_order" | "order" | "colour", _) if base.is_null() || name == "no_order" => theirs.clone(),
            _ => self.choose(object, path, versions).clone(),
        }
    }

    fn merged_fields(&mut self, object: Option<Object>, path: &[&str], versions: Versions<'_>) -> Value {
        let names: BTreeSet<&str> = versions
            .into_iter()
            .filter_map(Value::as_object)
            .flat_map(Map::keys)
            .map(String::as_str)
            .collect();
        let mut fields = Map::new();
        let is_placed = path.is_empty() && matches!(object, Some(Object::Element(_)));
        if is_placed {
            let places =
                versions.map(|record| Value::from_iter(PLACE.map(|name| (name, record[name].clone()))));
            let place = plain(places.each_ref())
                .unwrap_or_else(|| self.choose(object, &["place"], places.each_ref()));
            fields.extend(place.as_object().cloned().unwrap_or_default());
        }
        for name in names.into_iter().filter(|name| !(is_placed && PLACE.contains(name))) {
            fields.insert(
                name.to_owned(),
                self.merged_value(object, &[path, &[name]].concat(), versions.map(|record| &record[name])),
            );
        }
        fields.retain(|_, value| !value.is_null());
        fields.into()
    }

    fn merged_record<T: Clone + Serialize + DeserializeOwned>(
        &mut self,
        object: Option<Object>,
        base: Option<&T>,
        [ours, theirs]: [&T; 2],
    ) -> T {
        let versions = [base, Some(ours), Some(theirs)].map(|record| fields_of(&record));
        let asked = self.conflicts.len();
        serde_json::from_value(self.merged_value(object, &[], versions.each_ref())).unwrap_or_else(|_| {
            // The fields of the two do not fit together, so the choice is between the records as they are.
            self.conflicts.truncate(asked);
            if *self.choose(object, &["everything"], versions.each_ref()) == versions[1] {
                ours
            } else {
                theirs
            }
            .clone()
        })
    }

    /// Returns our side with what theirs has changed.
    pub(super) fn merge_fields(&mut self) -> Project {
        let [ours, theirs] = self.sides.clone();
        let settings =
            self.merged_record(None, Some(&self.base.settings), [&ours.settings, &theirs.settings]);
        let mut taker = Taker { merger: self, theirs, merged: Project { settings, ..ours } };
        Project::each_register(&mut taker);
        taker.merged
    }
}

struct Taker<'m, 'a> {
    merger: &'m mut Merger<'a>,
    theirs: Project,
    merged: Project,
}

impl RegisterVisitor for Taker<'_, '_> {
    fn visit<T: Record>(&mut self) {
        for [base, theirs] in T::register(self.merger.base).differences(T::register(&self.theirs)) {
            let Some(id) = base.or(theirs).map(T::id) else { continue };
            let ours = self.merged.get(id);
            let merged = match (plain([base, ours, theirs]), ours.zip(theirs)) {
                (Some(record), _) => record.cloned(),
                (None, both) => {
                    both.map(|both| self.merger.merged_record(Some(T::object(id)), base, both.into()))
                }
            };
            match merged {
                Some(record) => _ = T::register_mut(&mut self.merged).put(record),
                None => T::register_mut(&mut self.merged).remove(id),
            }
        }
    }
}
