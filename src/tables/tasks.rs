//! The `tasks` table: the timetable of each schedule.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{
    Checked, Field, Input, Rows, context, derived, global_id, identifying, set_fields, stored, stored_with,
};
use super::import::{ImportRow, Importer};
use super::moves::SCHEDULE;
use super::{Column, Table, Value, table};
use crate::model::{
    Constraint, ConstraintKind, Object, Project, ScheduleId, SideWork, Task, TaskId, Vocabulary,
};
use crate::projection::State;
use crate::scheduling::{Timetable, Timing};
use crate::text::identity_key;

const NAME: Column =
    Column::text("task", "Task").or("taskname activity activityname vorgang aufgabe tache tarea taak ?name");
const START: Column = Column::date("start", "Start").or("startdate begin anfang beginn debut");
const DAYS: Column = Column::count("duration_days", "Days").or("duration days workingdays dauer duree");
const CONSTRAINT: Column = Column::choice::<ConstraintKind>("constraint_type", "Constraint").or("constraint");
const CONSTRAINT_DATE: Column = Column::date("constraint_date", "Constraint date");

const COLUMNS: &[Field<Task, Times, Lookups>] = &[
    context(SCHEDULE, |task, view| view.project.name_of(task.schedule).into()),
    identifying(NAME, |task, _| (&task.name).into()),
    stored(
        Column::text("parent", "Part of").or("parenttask summarytask"),
        |task, view| task.parent.map(|parent| view.project.name_of(parent)).into(),
        set_parent,
    ),
    stored(START, |_, view| view.extra.if_dated(view.extra.timing.scheduled.start), set_start_and_days),
    stored_with(START, DAYS, |_, view| view.extra.timing.duration_days.into()),
    stored(
        Column::text("after", "After").or("predecessor predecessors dependson vorganger"),
        |task, view| Value::list(task.after.iter().map(|earlier| view.project.name_of(*earlier)).collect()),
        set_predecessors,
    ),
    stored(
        CONSTRAINT,
        |task, _| task.constraint.as_ref().map(|constraint| Value::word(&constraint.kind)).into(),
        set_constraint,
    ),
    stored_with(CONSTRAINT, CONSTRAINT_DATE, |task, _| {
        task.constraint.as_ref().and_then(|constraint| constraint.date).into()
    }),
    derived(Column::date("early_start", "Early start"), |_, view| {
        view.extra.if_anchored(view.extra.timing.early.start)
    }),
    derived(Column::date("early_finish", "Early finish"), |_, view| {
        view.extra.if_anchored(view.extra.timing.early.finish)
    }),
    derived(Column::date("late_start", "Late start"), |_, view| {
        view.extra.if_anchored(view.extra.timing.late.start)
    }),
    derived(Column::date("late_finish", "Late finish"), |_, view| {
        view.extra.if_anchored(view.extra.timing.late.finish)
    }),
    derived(Column::count("total_float_days", "Can slip (days)"), |_, view| {
        view.extra.timing.total_float_days.into()
    }),
    derived(Column::count("free_float_days", "Free float"), |_, view| {
        view.extra.timing.free_float_days.into()
    }),
    derived(Column::yes_no("critical", "Critical"), |_, view| Value::yes_no(view.extra.timing.is_critical())),
    derived(Column::count("start_float_days", "Start float"), |_, view| {
        view.extra.timing.start_float_days.into()
    }),
    derived(Column::count("finish_float_days", "Finish float"), |_, view| {
        view.extra.timing.finish_float_days.into()
    }),
    derived(Column::date("finish", "Finish"), |_, view| {
        view.extra.if_dated(view.extra.timing.scheduled.finish)
    }),
    derived(Column::date("baseline_start", "Baseline start"), |task, _| {
        task.baseline.map(|baseline| baseline.start).into()
    }),
    derived(Column::date("baseline_finish", "Baseline finish"), |task, _| {
        task.baseline.map(|baseline| baseline.finish).into()
    }),
    derived(Column::date("actual_start", "Actual start"), |_, view| view.extra.timing.actual_start.into()),
    derived(Column::date("actual_finish", "Actual finish"), |_, view| view.extra.timing.actual_finish.into()),
    derived(Column::count("actual_days", "Actual days"), |_, view| view.extra.timing.actual_days.into()),
    derived(Column::measure("remaining_days", "Remaining days"), |_, view| {
        view.extra.timing.remaining_days.into()
    }),
    derived(Column::measure("completion", "Completion"), |_, view| view.extra.timing.completion.into()),
    global_id(),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[START, CONSTRAINT];

pub static TASKS: Table = table!("tasks", "Tasks", COLUMNS, list).imported_by(apply, &[NAME, GLOBAL_ID]);

/// What the timetable works out for one task.
struct Times {
    timing: Timing,
    /// Whether any task has a date. If none has, only the durations and floats mean anything.
    is_anchored: bool,
}

impl Times {
    fn if_dated(&self, date: Date) -> Value {
        self.timing.is_dated.then_some(date).into()
    }

    fn if_anchored(&self, date: Date) -> Value {
        self.is_anchored.then_some(date).into()
    }
}

fn list(state: State<'_>, rows: &mut Rows<Task, Times>) {
    state.projection.for_each_schedule(|projection| {
        let project = &projection.project;
        let timetable = Timetable::new(projection, Date::ZERO);
        for (task, timing) in
            timetable.outline.iter().filter_map(|(id, _)| project.get(*id).zip(timetable.of(*id)))
        {
            if projection.schedule.is_some_and(|viewed| project.is_within(task.schedule, viewed)) {
                let times = Times { timing: timing.clone(), is_anchored: timetable.is_anchored };
                rows.add(projection.present(), task, &times);
            }
        }
    });
}

struct Lookups {
    /// The tasks by their schedule and the identity key of their name.
    names: FxHashMap<(ScheduleId, String), TaskId>,
    /// Each task's row before the import. A cell that says the same changes nothing, since the start and the days of a
    /// summary or a sequenced task are worked out.
    old_rows: FxHashMap<Object, Vec<Value>>,
}

impl Lookups {
    fn old_value(&self, task: &Task, column: Column) -> Option<&Value> {
        self.old_rows.get(&task.id.into())?.get(TASKS.written_columns().position(|other| *other == column)?)
    }

    /// Returns the cell's text, unless the table showed the same before the import.
    fn new_text<'a>(&self, task: &Task, row: &'a ImportRow, column: Column) -> Option<&'a str> {
        row.text(column)
            .filter(|text| self.old_value(task, column).is_none_or(|old| old.to_string() != *text))
    }

    /// Finds a task by name in `schedule`, or else in another phase of the same plan.
    fn named(&self, project: &Project, schedule: ScheduleId, name: &str) -> Checked<TaskId> {
        let root = |schedule: ScheduleId| project.ancestry(schedule).pop();
        let family =
            project.schedules.iter().map(|other| other.id).filter(|other| root(*other) == root(schedule));
        let found = std::iter::once(schedule)
            .chain(family)
            .find_map(|schedule| self.names.get(&(schedule, identity_key(name))));
        found
            .copied()
            .ok_or_else(|| format!("There is no task called “{name}” in “{}”.", project.name_of(schedule)))
    }
}

fn set_parent(task: &mut Task, input: &mut Input<'_, '_, Lookups>) -> Checked {
    match input.lookups.new_text(task, input.row, input.column) {
        Some("") => task.parent = None,
        Some(name) => {
            task.parent = Some(input.lookups.named(input.importer.project(), task.schedule, name)?)
        }
        None => {}
    }
    Ok(())
}

/// The names are separated by semicolons. Failing that, commas are tried, and then the whole cell as one name.
fn set_predecessors(task: &mut Task, input: &mut Input<'_, '_, Lookups>) -> Checked {
    let Some(list) = input.lookups.new_text(task, input.row, input.column) else { return Ok(()) };
    let named = |name: &str| input.lookups.named(input.importer.project(), task.schedule, name);
    let split_at = |separator: char| -> Checked<Vec<TaskId>> {
        list.split(separator).map(str::trim).filter(|name| !name.is_empty()).map(named).collect()
    };
    task.after = split_at(';').or_else(|reason| {
        split_at(',').or_else(|_| named(list.trim()).map(|only| vec![only])).or(Err(reason))
    })?;
    Ok(())
}

fn set_start_and_days(task: &mut Task, input: &mut Input<'_, '_, Lookups>) -> Checked {
    let project = input.importer.project();
    let is_new = |column, value: Value| input.lookups.old_value(task, column) != Some(&value);
    let start = input.row.date(START).filter(|start| is_new(START, (*start).into()));
    let days = input.row.count(DAYS).flatten().filter(|days| is_new(DAYS, (*days).into()));
    if start.is_some()
        && project.moves.iter().any(|move_| move_.task == task.id && move_.own_date().is_some())
    {
        return Err(format!(
            "The dates of “{}” come from its waves. Give it a constraint, and put the moves in waves again.",
            task.name
        ));
    }
    if start.is_some() || days.is_some() {
        let calendar = &project.settings.calendar;
        let start = start.unwrap_or(task.period(calendar).map(|period| period.start));
        // Only a side task can take no days.
        task.days = days.map_or(task.days, |days| days as u16).max(u16::from(task.side.is_none()));
        task.set_start(start, calendar);
    }
    Ok(())
}

fn set_constraint(task: &mut Task, input: &mut Input<'_, '_, Lookups>) -> Checked {
    let old = task.constraint.as_ref();
    let kind = match input.row.text(CONSTRAINT) {
        Some("") => None,
        Some(label) => {
            Some(ConstraintKind::named(label).unwrap_or_else(|| ConstraintKind::Other(label.to_owned())))
        }
        None => old.map(|old| old.kind.clone()),
    };
    let stated_date = input.row.date(CONSTRAINT_DATE);
    if kind.is_none() && stated_date.flatten().is_some() {
        return Err("It has a constraint_date, but no constraint_type to say what it means.".to_owned());
    }
    let date = stated_date.unwrap_or(old.and_then(|old| old.date));
    task.constraint = kind.map(|kind| Constraint { kind, date });
    Ok(())
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let tasks = importer.project().tasks.iter();
    let old_rows = (TASKS.rows)(importer.before.present(), Date::ZERO);
    let mut lookups = Lookups {
        names: tasks.map(|task| ((task.schedule, identity_key(&task.name)), task.id)).collect(),
        old_rows: old_rows.into_iter().map(|row| (row.object, row.values)).collect(),
    };
    // Every task is made first, so that a row can name one that comes further down.
    let mut found = Vec::new();
    for row in rows {
        if let Some(id) = importer.attempt(row, |importer| find_or_add(importer, row, &mut lookups)) {
            found.push((row, id));
        }
    }
    let mut added_but_refused = Vec::new();
    for (row, id) in found {
        importer.each([row], |importer, row| {
            let result = fill(importer, row, id, &mut lookups);
            if result.is_err() && !lookups.old_rows.contains_key(&id.into()) {
                added_but_refused.push(Object::from(id));
            }
            result
        });
    }
    if !added_but_refused.is_empty() {
        importer.edit.delete(&added_but_refused);
    }
}

/// Returns the row's task, renamed if need be. A row that names no existing task adds a side task.
fn find_or_add(importer: &mut Importer<'_>, row: &ImportRow, lookups: &mut Lookups) -> Checked<TaskId> {
    if row.count(DAYS).flatten().is_some_and(|days| days > Task::MOST_DAYS.into()) {
        return Err("A task cannot take more than 10,000 days.".to_owned());
    }
    let known = importer.by_global_id::<Task>(row)?.and_then(|id| importer.project().get(id)).cloned();
    let name =
        row.filled(NAME).or(known.as_ref().map(|task| task.name.as_str())).ok_or("It has no task name.")?;
    let known_schedule = known.as_ref().map(|task| task.schedule);
    let named_schedule = importer.schedule_or_new(row.filled(SCHEDULE), known_schedule)?;
    // A task stays in its phase of the schedule that is named.
    let schedule = known_schedule
        .filter(|phase| importer.project().is_within(*phase, named_schedule))
        .unwrap_or(named_schedule);
    let key = (schedule, identity_key(name));
    let id = if let Some(task) = known.as_ref().filter(|task| task.schedule == schedule) {
        if task.name != name {
            importer.edit.rename_task(task.id, name).map_err(|refusal| refusal.0)?;
        }
        task.id
    } else if let Some(id) = lookups.names.get(&key) {
        *id
    } else {
        let id = if known.is_some() { importer.edit.new_id() } else { importer.new_id(row)? };
        importer.save(Task { side: Some(SideWork::default()), ..Task::new(id, name.to_owned(), schedule) })?
    };
    lookups.names.insert(key, id);
    importer.claim(id, row)?;
    Ok(id)
}

fn fill(importer: &mut Importer<'_>, row: &ImportRow, id: TaskId, lookups: &mut Lookups) -> Checked<TaskId> {
    let Some(old) = importer.project().get(id).cloned() else { return Ok(id) };
    let mut task = old.clone();
    set_fields(COLUMNS, SET_LAST, &mut task, importer, row, lookups)?;
    // A task that a sheet has changed in any way is the planner's own.
    task.automatic &= task == old;
    importer.save(task)
}
