//! Records, fields and values in the planner's words.

use std::collections::BTreeMap;

use serde_json::Value;

use super::changes::Changes;
use crate::model::{GlobalId, Object, Project};
use crate::text::{capitalised, counted, listed, long_date};

const LONGEST_VALUE: usize = 160;

/// Returns a record's name. That of a move says whose it is.
pub fn name(project: &Project, object: Object) -> String {
    match object.id().and_then(|id: crate::model::MoveId| project.get(id)) {
        Some(move_) => format!("move {} ({})", move_.number, project.name_of(move_.subject())),
        None => project.name_of(object),
    }
}

/// Returns a record's kind and name, as in "Person Ann".
pub fn title(project: &Project, object: Object) -> String {
    match object {
        Object::Move(_) => capitalised(&name(project, object)),
        _ => format!("{} {}", capitalised(object.nouns().0), name(project, object)),
    }
}

pub fn field(path: &[&str]) -> String {
    match path.last().copied().unwrap_or_default() {
        "space" => "place",
        "to" => "destination",
        "from" => "origin",
        "task" | "pinned" => "date",
        "leg" => "wave",
        "stopover" => "desk to wait at",
        "pose" => "position",
        "payload" => "crates or position",
        "own" => "own fields",
        "staff_id" => "id",
        "used_as" => "use",
        "progress" => "status",
        _ if path.first() == Some(&"team_moves") => "the rooms that a team gives up or takes",
        name if path.first() == Some(&"own") => return name.to_owned(),
        name => return name.trim_start_matches("is_").trim_end_matches("_m").replace('_', " "),
    }
    .to_owned()
}

fn words(project: &Project, value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.to_owned(),
        Value::Number(number) => ((number.as_f64().unwrap_or(0.0) * 100.0).round() / 100.0).to_string(),
        Value::String(text) => match (GlobalId::parse(text).and_then(|id| project.find(id)), text.parse()) {
            (Some(Object::Task(task)), _) => format!(
                "{} {}",
                project.name_of(task),
                project.get(task).and_then(|it| it.date).map(long_date).unwrap_or_default()
            ),
            (Some(object), _) => name(project, object),
            (None, Ok(date)) => long_date(date),
            (None, Err(_)) => text.clone(),
        },
        Value::Array(values) => values
            .iter()
            .take(LONGEST_VALUE)
            .map(|value| words(project, value))
            .collect::<Vec<_>>()
            .join(", "),
        Value::Object(fields) => {
            let part = |(name, value): (&String, &Value)| match (name.as_str(), value) {
                ("sequence" | "waits_for" | "ring", _) | (_, Value::Null) => None,
                // A name with a capital is the kind of the value, which the value shows by itself.
                _ if name != "Done" && (name.starts_with(char::is_uppercase) || !value.is_number()) => {
                    Some(words(project, value))
                }
                _ => Some(format!("{} {}", field(&[name]), words(project, value))),
            };
            fields.iter().filter_map(part).collect::<Vec<_>>().join(", ")
        }
    }
}

pub fn value(project: &Project, value: &Value) -> String {
    let words = words(project, value);
    match words.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}…", &words[..end]),
        None if words.is_empty() => "None".to_owned(),
        None => words,
    }
}

/// Returns lines such as "2 people changed: Ann (phone) and Bob (place)".
pub fn differences(old: &Project, new: &Project) -> Vec<String> {
    let changes = Changes::between(old, new);
    let mut lines =
        Vec::from_iter((old.settings != new.settings).then(|| "The project's settings changed".to_owned()));
    for (verb, objects, project) in [
        ("added", changes.added, new),
        ("changed", changes.edited.keys().copied().collect(), new),
        ("deleted", changes.removed, old),
    ] {
        let mut kinds: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for object in objects {
            let fields = changes.edited.get(&object).map(|names| {
                format!(" ({})", Vec::from_iter(names.iter().map(|name| field(&[name]))).join(", "))
            });
            kinds
                .entry(object.nouns())
                .or_default()
                .push(name(project, object) + &fields.unwrap_or_default());
        }
        let line = |((one, many), names): ((&str, &str), Vec<String>)| {
            format!(
                "{} {verb}: {}",
                counted(names.len(), one, many),
                listed(crate::text::sorted_naturally(names))
            )
        };
        lines.extend(kinds.into_iter().map(line));
    }
    lines
}
