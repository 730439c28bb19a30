use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::import::{Applied, ImportRow, Importer};
use super::moves_import::schedule_for;
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{
    Constraint, ConstraintKind, Object, Project, ScheduleId, SideWork, Task, TaskId, Vocabulary,
};
use crate::projection::State;
use crate::scheduling::{Timetable, Timing};
use crate::text::identity_key;

const fn derived(key: &'static str, title: &'static str, format: CellFormat) -> Column {
    Column::text(key, title).holding(format).derived()
}

pub static TASKS: Table = Table {
    name: "tasks",
    title: "Tasks",
    columns: &[
        Column::text("schedule", "Schedule").context().or("scenario"),
        Column::text("task", "Task")
            .or("taskname activity activityname vorgang aufgabe tache tarea taak ?name"),
        Column::text("parent", "Part of").or("parenttask summarytask"),
        Column::text("start", "Start").holding(CellFormat::Date).or("startdate begin anfang beginn debut"),
        Column::text("duration_days", "Days")
            .holding(CellFormat::Count)
            .or("duration days workingdays dauer duree"),
        Column::text("after", "After").or("predecessor predecessors dependson vorganger"),
        Column::choice::<ConstraintKind>("constraint_type", "Constraint").or("constraint"),
        Column::text("constraint_date", "Constraint date").holding(CellFormat::Date),
        derived("early_start", "Early start", CellFormat::Date),
        derived("early_finish", "Early finish", CellFormat::Date),
        derived("late_start", "Late start", CellFormat::Date),
        derived("late_finish", "Late finish", CellFormat::Date),
        derived("total_float_days", "Total float", CellFormat::Count),
        derived("free_float_days", "Free float", CellFormat::Count),
        Column::yes_no("critical", "Critical").derived(),
        derived("start_float_days", "Start float", CellFormat::Count),
        derived("finish_float_days", "Finish float", CellFormat::Count),
        derived("finish", "Finish", CellFormat::Date),
        derived("baseline_start", "Baseline start", CellFormat::Date),
        derived("baseline_finish", "Baseline finish", CellFormat::Date),
        derived("actual_start", "Actual start", CellFormat::Date),
        derived("actual_finish", "Actual finish", CellFormat::Date),
        derived("actual_days", "Actual days", CellFormat::Count),
        derived("remaining_days", "Remaining days", CellFormat::Measure),
        derived("completion", "Completion", CellFormat::Measure),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["task", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let mut rows = Vec::new();
    state.projection.for_each_schedule(|projection| {
        let project = &projection.project;
        let timetable = Timetable::new(projection, Date::ZERO);
        let tasks = timetable.outline.iter().filter_map(|(id, _)| project.get(*id).zip(timetable.of(*id)));
        let own = tasks.filter(|(task, _)| {
            projection.schedule.is_some_and(|viewed| project.is_within(task.schedule, viewed))
        });
        rows.extend(own.map(|(task, timing)| row(project, task, timing, timetable.is_anchored)));
    });
    rows
}

fn row(project: &Project, task: &Task, timing: &Timing, is_anchored: bool) -> Row {
    let worked_out = |date: Date| Value::from(is_anchored.then_some(date));
    let values = vec![
        project.name_of(task.schedule).into(),
        (&task.name).into(),
        task.parent.map(|parent| project.name_of(parent)).into(),
        timing.is_dated.then_some(timing.scheduled.start).into(),
        timing.duration_days.into(),
        Value::list(task.after.iter().map(|before| project.name_of(*before)).collect()),
        task.constraint.as_ref().map(|constraint| Value::word(&constraint.kind)).into(),
        task.constraint.as_ref().and_then(|constraint| constraint.date).into(),
        worked_out(timing.early.start),
        worked_out(timing.early.finish),
        worked_out(timing.late.start),
        worked_out(timing.late.finish),
        timing.total_float_days.into(),
        timing.free_float_days.into(),
        Value::yes_no(timing.is_critical()),
        timing.start_float_days.into(),
        timing.finish_float_days.into(),
        timing.is_dated.then_some(timing.scheduled.finish).into(),
        task.baseline.map(|baseline| baseline.start).into(),
        task.baseline.map(|baseline| baseline.finish).into(),
        timing.actual_start.into(),
        timing.actual_finish.into(),
        timing.actual_days.into(),
        timing.remaining_days.into(),
        timing.completion.into(),
        task.id.into(),
    ];
    Row { object: task.id.into(), values }
}

type Names = FxHashMap<(ScheduleId, String), TaskId>;

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let shown: FxHashMap<Object, Vec<Value>> = rows(importer.before.present(), jiff::civil::Date::ZERO)
        .into_iter()
        .map(|row| (row.object, row.values))
        .collect();
    let mut names: Names = importer
        .project()
        .tasks
        .iter()
        .map(|task| ((task.schedule, identity_key(&task.name)), task.id))
        .collect();
    // Every task is made first, so that a row can name one that comes further down.
    let mut found = Vec::new();
    for record in records {
        found.extend(
            importer
                .attempt(record, |importer| find_or_add(importer, record, &mut names))
                .map(|id| (record, id)),
        );
    }
    let mut unwanted = FxHashSet::default();
    for (record, id) in found {
        importer.each([record], |importer, record| {
            let old = shown.get(&id.into()).map_or(&[][..], Vec::as_slice);
            let filled = fill(importer, record, id, old, &names);
            unwanted.extend((filled.is_err() && old.is_empty()).then_some(Object::from(id)));
            filled.map(|()| Applied::from(id))
        });
    }
    if !unwanted.is_empty() {
        importer.edit.delete(&unwanted.into_iter().collect::<Vec<_>>());
    }
}

fn find_or_add(importer: &mut Importer<'_>, record: &ImportRow, names: &mut Names) -> Result<TaskId, String> {
    if record.count("duration_days").flatten().is_some_and(|days| days > Task::MOST_DAYS.into()) {
        return Err("A task cannot take more than 10,000 days.".to_owned());
    }
    let known = importer.by_global_id::<Task>(record)?.and_then(|id| importer.project().get(id)).cloned();
    let name = record
        .filled("task")
        .or(known.as_ref().map(|task| task.name.as_str()))
        .ok_or("It has no task name.")?;
    let mut schedule = schedule_for(importer, record, known.as_ref().map(|task| task.schedule))?;
    if let Some(phase) = known
        .as_ref()
        .map(|task| task.schedule)
        .filter(|phase| importer.project().is_within(*phase, schedule))
    {
        schedule = phase;
    }
    let id = match (
        known.as_ref().filter(|task| task.schedule == schedule),
        names.get(&(schedule, identity_key(name))),
    ) {
        (Some(task), _) if task.name != name => {
            importer.edit.rename_task(task.id, name).map(|()| task.id).map_err(|refusal| refusal.0)?
        }
        (Some(task), _) => task.id,
        (None, Some(id)) => *id,
        (None, None) => {
            let id = if known.is_some() { importer.edit.new_id() } else { importer.new_id(record)? };
            importer
                .edit
                .put(Task { side: Some(SideWork::default()), ..Task::new(id, name.to_owned(), schedule) });
            id
        }
    };
    names.insert((schedule, identity_key(name)), id);
    importer.claim(id, record).map(|()| id)
}

/// `old` is the task's row before the import. A cell that says the same changes nothing, since the start and the
/// days of a summary or a sequenced task are worked out.
fn fill(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    id: TaskId,
    old: &[Value],
    names: &Names,
) -> Result<(), String> {
    let project = importer.project();
    let Some(mut task) = project.get(id).cloned() else { return Ok(()) };
    let was = |column: &str| {
        TASKS.columns.iter().zip(old).find(|(each, _)| each.key == column).map(|(_, value)| value)
    };
    let changed = |column: &str| {
        record.text(column).filter(|text| was(column).is_none_or(|old| old.to_string() != *text))
    };
    let root = |schedule: ScheduleId| project.ancestry(schedule).pop();
    let named = |name: &str| {
        let family = project
            .schedules
            .iter()
            .map(|schedule| schedule.id)
            .filter(|other| root(*other) == root(task.schedule));
        let found = std::iter::once(task.schedule)
            .chain(family)
            .find_map(|schedule| names.get(&(schedule, identity_key(name))));
        found.copied().ok_or_else(|| {
            format!("There is no task called “{name}” in “{}”.", project.name_of(task.schedule))
        })
    };

    let parent =
        changed("parent").map(|name| (!name.is_empty()).then(|| named(name)).transpose()).transpose()?;
    let split = |list: &str, separator| {
        list.split(separator)
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(named)
            .collect::<Result<Vec<_>, _>>()
    };
    let after = changed("after").map(|list| {
        split(list, ';').or_else(|error| split(list, ',').or_else(|_| split(list, '\0')).or(Err(error)))
    });
    task.parent = parent.unwrap_or(task.parent);
    task.after = after.transpose()?.unwrap_or(task.after);

    let calendar = &project.settings.calendar;
    let start = record.date("start").filter(|start| was("start") != Some(&(*start).into()));
    let days =
        record.count("duration_days").flatten().filter(|days| was("duration_days") != Some(&(*days).into()));
    let is_in_waves =
        start.is_some() && project.moves.iter().any(|move_| move_.task == id && move_.own_date().is_some());
    if is_in_waves {
        return Err(format!(
            "The dates of “{}” come from its waves. Give it a constraint, and put the moves in waves again.",
            task.name
        ));
    }
    if start.is_some() || days.is_some() {
        let start = start.unwrap_or(task.period(calendar).map(|period| period.start));
        task.days = days.map_or(task.days, |days| days as u16).max(u16::from(task.side.is_none()));
        task.set_start(start, calendar);
    }
    let kind = match record.text("constraint_type") {
        Some("") => None,
        Some(label) => {
            Some(ConstraintKind::named(label).unwrap_or_else(|| ConstraintKind::Other(label.to_owned())))
        }
        None => task.constraint.as_ref().map(|constraint| constraint.kind.clone()),
    };
    let date = record
        .date("constraint_date")
        .unwrap_or(task.constraint.as_ref().and_then(|constraint| constraint.date));
    if kind.is_none() && record.date("constraint_date").flatten().is_some() {
        return Err("It has a constraint_date, but no constraint_type to say what it means.".to_owned());
    }
    task.constraint = kind.map(|kind| Constraint { kind, date });
    importer.edit.change_task(id, |stored, _| stored.clone_from(&task));
    Ok(())
}
