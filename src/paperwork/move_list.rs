//! The list that the movers work from: one row for each person or item, with what goes along under its leader.

use crate::model::*;
use crate::planning::{Projection, State};
use crate::tables::{Page, Value};
use crate::text::capitalised;

const HEADERS: [&str; 15] = [
    "Move",
    "Date",
    "Type",
    "Who or what",
    "Id or tag",
    "Department",
    "From",
    "To",
    "Destination code",
    "Goes with",
    "Takes along",
    "Crates",
    "Handling",
    "Notes",
    "Schedule",
];

/// `has_errors` marks every row as a draft.
pub fn move_list(projection: &Projection, has_errors: bool) -> Page {
    let mut rows = Vec::new();
    for (step, leader) in projection.own_lines().filter(|(step, line)| !projection.follows(*step, line)) {
        rows.push(row(projection, step, leader, has_errors));
        rows.extend(
            projection
                .followers(step, leader)
                .into_iter()
                .map(|line| row(projection, step, line, has_errors)),
        );
    }
    Page { title: "Move list".to_owned(), headers: HEADERS.map(str::to_owned).to_vec(), rows }
}

/// The storey stands in the same cell as the number, which keeps a spreadsheet from turning 2.10 into 2.1.
fn place(state: State<'_>, space: SpaceId) -> String {
    let name = state.space(space).map(|space| space.title()).unwrap_or_default();
    let room = state.room_of(space);
    let storey = state.space(space).map(|space| state.storey_label(space.storey)).unwrap_or_default();
    match state.number(space).starts_with(&state.number(room)) {
        true => format!("{storey} · {name}"),
        false => format!("{storey} · {name} in {}", state.number(room)),
    }
}

fn row(projection: &Projection, step: usize, line: &Line, has_errors: bool) -> Vec<Value> {
    let (project, after) = (&projection.project, projection.after_step(step));
    let task = project.get(line.task);
    let person = line.subject().person().and_then(|person| project.get(person));
    let item = line.subject().item().and_then(|item| project.get(item));
    let what = item.map(|item| {
        match item.description().to_lowercase().contains(&item.noun()) || item.kind == Kind::NotSet {
            true => item.description().to_owned(),
            false => format!("{} ({})", item.kind.label(), item.description()),
        }
    });
    let to = match line.to {
        Destination::Space(space) => place(after, space),
        Destination::Parked => "Not decided".to_owned(),
        Destination::Out => "Out of the building".to_owned(),
    };
    let schedule = task.map(|task| project.name_of(task.schedule)).unwrap_or_default();
    vec![
        line.number.into(),
        projection.steps[step].date.into(),
        task.map(|task| task.move_type.label()).into(),
        what.unwrap_or_else(|| project.name_of(line.subject())).into(),
        person.map(|person| &person.staff_id).or(item.map(|item| &item.tag)).into(),
        person.and_then(|person| person.department).map(|department| project.name_of(department)).into(),
        line.from.map(|from| place(projection.before_step(step), from)).into(),
        to.into(),
        line.to.space().map(|space| after.code(space)).into(),
        line.with.filter(|_| projection.follows(step, line)).map(|leader| project.name_of(leader)).into(),
        capitalised(&projection.goes_along(step, line)).into(),
        line.crates(project).into(),
        item.filter(|item| item.care != Care::Normal).map(|item| item.care.label()).into(),
        (&line.notes).into(),
        if has_errors { format!("{schedule} (DRAFT: has errors)") } else { schedule }.into(),
    ]
}
