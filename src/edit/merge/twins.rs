//! Records that both sides have made, and that mean the same: a department, a schedule, a person, a done move.

use std::collections::BTreeMap;

use serde_json::Value;

use super::changes::fields_of;
use super::{Merger, Side};
use crate::model::{Department, MoveRecord, Object, Person, Project, Record, RegisterVisitor, Schedule};
use crate::text::identity_key;

/// Gives records, and every link to them, other ids.
struct Renamer<'a> {
    base: &'a Project,
    project: &'a mut Project,
    ids: BTreeMap<String, String>,
}

fn rename(value: &mut Value, ids: &BTreeMap<String, String>) {
    match value {
        Value::String(text) => ids.get(text).into_iter().for_each(|id| text.clone_from(id)),
        Value::Array(values) => values.iter_mut().for_each(|value| rename(value, ids)),
        Value::Object(fields) => fields.values_mut().for_each(|value| rename(value, ids)),
        _ => {}
    }
}

impl RegisterVisitor for Renamer<'_> {
    fn visit<T: Record>(&mut self) {
        let own = T::register(self.project).clone();
        for record in T::register(self.base).differences(&own).filter_map(|[_, new]| new) {
            let mut fields = fields_of(record);
            rename(&mut fields, &self.ids);
            if let Ok(renamed) = serde_json::from_value::<T>(fields) {
                T::register_mut(self.project).remove(record.id());
                T::register_mut(self.project).put(renamed);
            }
        }
    }
}

impl Merger<'_> {
    /// Returns the pairs of our new records and theirs that have the same `key`. An empty key matches none.
    fn twins<T: Record>(&self, key: impl Fn(&T) -> String) -> Vec<[Object; 2]> {
        let [ours, theirs] = Side::BOTH.map(|side| {
            let added = T::register(self.base)
                .differences(T::register(self.side(side)))
                .filter_map(|[old, new]| new.filter(|_| old.is_none()));
            let own = added.filter(|record| self.side(side.other()).get(record.id()).is_none());
            own.map(|record| (key(record), T::object(record.id())))
                .filter(|(key, _)| !key.is_empty())
                .collect::<BTreeMap<_, _>>()
        });
        ours.into_iter().filter_map(|(key, own)| Some([own, *theirs.get(&key)?])).collect()
    }

    /// Gives each of our twins their id, since theirs is the one that others may have built on.
    pub(super) fn unite_twins(&mut self) {
        let twins = [
            self.twins(|department: &Department| identity_key(&department.name)),
            self.twins(
                |schedule: &Schedule| {
                    if schedule.parent.is_none() { identity_key(&schedule.name) } else { String::new() }
                },
            ),
            self.twins(|person: &Person| identity_key(&person.staff_id)),
            self.twins(|done: &MoveRecord| {
                done.move_id.map(|id| format!("{} {}", id.global(), fields_of(&done.to))).unwrap_or_default()
            }),
        ];
        let ids: BTreeMap<_, _> =
            twins.iter().flatten().map(|twins| twins.map(|twin| twin.global().to_string()).into()).collect();
        if !ids.is_empty() {
            Project::each_register(&mut Renamer {
                base: self.base,
                project: &mut self.sides[Side::Ours as usize],
                ids,
            });
        }
    }
}
