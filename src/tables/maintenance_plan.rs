//! The `maintenance-plan` table: the recurring tasks of every maintenance plan.

use std::collections::BTreeSet;

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, global_id, set_fields, stored, stored_with};
use super::import::{Directory, ImportRow, Importer, parents_first};
use super::plain::field;
use super::{Column, Table, Value, assets, resources, table};
use crate::model::{
    Asset, Interval, MaintenancePlanId, MaintenanceTask, MaintenanceTaskId, Project, Resource, ResourceNeed,
    TimeUnit, Vocabulary,
};
use crate::projection::{Groups, State};
use crate::text::{identity_key, natural_key, sorted_naturally};

const NUMBER: Column = Column::text("task_id", "Task").or("taskno");
const ASSETS: Column = Column::text("asset_id", "Assets").or("assetids assets asset");
const EVERY: Column = Column::count("every", "Every").or("frequency interval period");
const UNIT: Column = Column::choice::<TimeUnit>("unit", "Unit").or("frequencyunit intervalunit");
const HOURS: Column = Column::measure("hours", "Hours");
const RESOURCES: Column = Column::text("resources", "Resources");
const PARENT: Column = Column::text("parent", "Part of");
const PLAN: Column = Column::text("plan", "Plan");

const COLUMNS: &[Field<MaintenanceTask, (), Lookups>] = &[
    field!(number, Name, NUMBER),
    field!(name, Text, "name", "Name", "taskname task"),
    stored(ASSETS, |task, view| Value::list(asset_numbers(view.project, task)), set_assets),
    stored(EVERY, |task, _| task.period.map(|period| u32::from(period.every.get())).into(), set_period),
    stored_with(EVERY, UNIT, |task, _| task.period.map(|period| Value::word(&period.unit)).into()),
    field!(counts_from, ChoiceOrDefault, "counts_from", "Counts from"),
    field!(hours, Amount, HOURS),
    stored(RESOURCES, |task, view| Value::list(needs(view.project, task)), set_needs),
    stored(
        PARENT,
        |task, view| task.parent.and_then(|id| view.project.get(id)).map(|parent| &parent.number).into(),
        set_parent,
    ),
    context(PLAN, |task, view| view.project.name_of(task.plan).into()),
    field!(description, Text, "description", "Description"),
    global_id(),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[EVERY, HOURS, ASSETS, RESOURCES, PARENT];

pub static MAINTENANCE_PLAN: Table =
    table!("maintenance-plan", "Maintenance plan", COLUMNS, list).imported_by(apply, &[NUMBER, GLOBAL_ID]);

struct Lookups {
    assets: Directory<Asset>,
    resources: Directory<Resource>,
    /// The tasks by the identity key of their number, which is unique only within a plan.
    tasks: Groups<String, MaintenanceTaskId>,
}

impl Lookups {
    fn task(
        &self,
        project: &Project,
        number: &str,
        plan: Option<MaintenancePlanId>,
    ) -> Checked<Option<MaintenanceTaskId>> {
        let key = identity_key(number);
        let tasks = self.tasks.of(key.clone()).iter().filter_map(|id| project.get(*id));
        let fitting = tasks
            .filter(|task| identity_key(&task.number) == key && plan.is_none_or(|plan| task.plan == plan));
        let mut found: BTreeSet<_> = fitting.map(|task| task.id).collect();
        if found.len() > 1 {
            return Err(format!("Several plans have a task {number}. Give the plan."));
        }
        Ok(found.pop_first())
    }
}

fn list(state: State<'_>, rows: &mut Rows<MaintenanceTask>) {
    let project = state.project();
    let mut tasks = project.outline::<MaintenanceTask>();
    tasks.sort_by_cached_key(|(task, _)| natural_key(&project.name_of(task.plan)));
    for (task, _) in tasks {
        rows.add(state, task, &());
    }
}

fn asset_numbers(project: &Project, task: &MaintenanceTask) -> Vec<String> {
    sorted_naturally(task.assets.iter().map(|asset| assets::number(project, *asset)))
}

/// Returns each resource as "Filter = 2", or as its name alone if it has no quantity.
fn needs(project: &Project, task: &MaintenanceTask) -> Vec<String> {
    let words = |need: &ResourceNeed| {
        project.name_of(need.resource)
            + &need.quantity.map(|quantity| format!(" = {quantity}")).unwrap_or_default()
    };
    task.needs.iter().map(words).collect()
}

fn set_assets(task: &mut MaintenanceTask, input: &mut Input<'_, '_, Lookups>) -> Checked {
    if let Some(listed) = input.row.new_list(ASSETS, &asset_numbers(input.importer.project(), task)) {
        task.assets = listed
            .iter()
            .map(|number| input.lookups.assets.existing(number, "asset"))
            .collect::<Checked<_>>()?;
    }
    Ok(())
}

/// With only half of a period, the task is kept without one, and `check` says so.
fn set_period(task: &mut MaintenanceTask, input: &mut Input<'_, '_, Lookups>) -> Checked {
    let row = input.row;
    let every = row.count(EVERY).unwrap_or(task.period.map(|old| old.every.get().into()));
    let unit = if row.has(UNIT) { row.choice(UNIT)? } else { task.period.map(|old| old.unit) };
    if let Some((every, unit)) = every.zip(unit) {
        let refusal = || format!("Nothing can be done every {every} {}s.", unit.word());
        task.period = Some(Interval::new(every, unit).ok_or_else(refusal)?);
    } else {
        task.period = None;
        if row.count(EVERY).flatten().is_some() || row.filled(UNIT).is_some() {
            input
                .importer
                .note(row, "A period takes both a number and a unit, so the task has none.".to_owned());
        }
    }
    Ok(())
}

fn set_needs(task: &mut MaintenanceTask, input: &mut Input<'_, '_, Lookups>) -> Checked {
    if let Some(listed) = input.row.new_list(RESOURCES, &needs(input.importer.project(), task)) {
        task.needs =
            listed.iter().map(|text| need(&input.lookups.resources, text)).collect::<Checked<_>>()?;
    }
    Ok(())
}

/// Reads "Filter = 2", or a name alone, which may itself hold an equals sign.
fn need(names: &Directory<Resource>, text: &str) -> Checked<ResourceNeed> {
    let Some((name, figures)) = text.rsplit_once('=').filter(|_| names.exactly(text).is_none()) else {
        return Ok(ResourceNeed { resource: names.existing(text, "resource")?, quantity: None });
    };
    let quantity =
        figures.trim().replace(',', ".").parse().ok().filter(|quantity| (0.0..=1e6).contains(quantity));
    let quantity =
        quantity.ok_or_else(|| format!("“{text}” is not a resource with a quantity, like “Filter = 2”."))?;
    Ok(ResourceNeed {
        resource: names.existing(name.trim(), "resource")?,
        quantity: Some(crate::geometry::snap(quantity)),
    })
}

fn set_parent(task: &mut MaintenanceTask, input: &mut Input<'_, '_, Lookups>) -> Checked {
    match input.row.text(PARENT) {
        Some("") => task.parent = None,
        Some(number) => {
            let parent = input.lookups.task(input.importer.project(), number, Some(task.plan))?;
            task.parent = Some(parent.ok_or_else(|| format!("Its plan has no task {number}."))?);
        }
        None => {}
    }
    Ok(())
}

fn plan_or_new(importer: &mut Importer<'_>, name: &str) -> MaintenancePlanId {
    let key = identity_key(name);
    let known = importer
        .project()
        .maintenance_plans
        .iter()
        .find(|plan| identity_key(&plan.name) == key)
        .map(|plan| plan.id);
    known.unwrap_or_else(|| importer.edit.add_maintenance_plan(name, None))
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let project = importer.project();
    let mut lookups = Lookups {
        assets: assets::directory(project),
        resources: resources::directory(project),
        tasks: Groups::default(),
    };
    for task in project.maintenance_tasks.iter() {
        lookups.tasks.add(identity_key(&task.number), task.id);
    }
    importer.each_or_nothing(parents_first(rows, NUMBER, PARENT), |importer, row| {
        let plan = row.filled(PLAN).map(|name| plan_or_new(importer, name));
        let project = importer.project();
        let number = row.filled(NUMBER);
        let by_id = importer.by_global_id::<MaintenanceTask>(row)?.and_then(|id| project.get(id));
        let numbered = match number {
            Some(number) => lookups.task(project, number, plan.or(by_id.map(|old| old.plan)))?,
            None => None,
        };
        let mut task = match by_id.or(numbered.and_then(|id| project.get(id))) {
            Some(old) if numbered.is_some_and(|other| other != old.id) => {
                return Err("Another task of its plan has that number.".to_owned());
            }
            Some(old) => MaintenanceTask { plan: plan.unwrap_or(old.plan), ..old.clone() },
            None => MaintenanceTask::new(
                importer.new_id(row)?,
                plan.unwrap_or_else(|| importer.edit.usual_maintenance_plan(None)),
                number.ok_or("It has no task_id.")?.to_owned(),
            ),
        };
        importer.claim(task.id, row)?;
        set_fields(COLUMNS, SET_LAST, &mut task, importer, row, &mut lookups)?;
        let key = identity_key(&task.number);
        let id = importer.save(task)?;
        lookups.tasks.add(key, id);
        Ok(id)
    });
}
