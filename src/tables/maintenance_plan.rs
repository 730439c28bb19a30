use jiff::civil::Date;

use super::import::{Applied, Directory, ImportRow, Importer, parents_first};
use super::{CellFormat, Column, Reader, Row, Table, Value, assets, resources};
use crate::model::{
    CountsFrom, Interval, MaintenancePlanId, MaintenanceTask, MaintenanceTaskId, Project, Resource,
    ResourceNeed, TimeUnit, Vocabulary,
};
use crate::projection::{Groups, State};
use crate::text::{identity_key, natural_key, sorted};

pub static MAINTENANCE_PLAN: Table = Table {
    name: "maintenance-plan",
    title: "Maintenance plan",
    columns: &[
        Column::text("task_id", "Task").or("taskno"),
        Column::text("name", "Name").or("taskname task"),
        Column::text("asset_id", "Assets").or("assetids assets asset"),
        Column::text("every", "Every").holding(CellFormat::Count).or("frequency interval period"),
        Column::choice::<TimeUnit>("unit", "Unit").or("frequencyunit intervalunit"),
        Column::choice::<CountsFrom>("counts_from", "Counts from"),
        Column::text("hours", "Hours").holding(CellFormat::Measure),
        Column::text("resources", "Resources"),
        Column::text("parent", "Part of"),
        Column::text("plan", "Plan").context(),
        Column::text("description", "Description"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["task_id", "global_id"], apply }),
};

fn asset_numbers(project: &Project, maintenance_task: &MaintenanceTask) -> Vec<String> {
    sorted(maintenance_task.assets.iter().map(|asset| assets::number(project, *asset)))
}

/// "Filter = 2", or only the name.
fn needs(project: &Project, maintenance_task: &MaintenanceTask) -> Vec<String> {
    let words = |need: &ResourceNeed| {
        project.name_of(need.resource)
            + &need.quantity.map(|quantity| format!(" = {quantity}")).unwrap_or_default()
    };
    maintenance_task.needs.iter().map(words).collect()
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut maintenance_tasks = project.outline::<MaintenanceTask>();
    maintenance_tasks
        .sort_by_cached_key(|(maintenance_task, _)| natural_key(&project.name_of(maintenance_task.plan)));
    let row = |(it, _): (&MaintenanceTask, usize)| Row {
        object: it.id.into(),
        values: vec![
            (&it.number).into(),
            (&it.name).into(),
            Value::list(asset_numbers(project, it)),
            it.period.map(|period| u32::from(period.every.get())).into(),
            it.period.map_or(Value::Empty, |period| Value::word(&period.unit)),
            Value::word(&it.counts_from),
            it.hours.into(),
            Value::list(needs(project, it)),
            it.parent.and_then(|parent| project.get(parent)).map(|parent| &parent.number).into(),
            project.name_of(it.plan).into(),
            (&it.description).into(),
            it.id.into(),
        ],
    };
    maintenance_tasks.into_iter().map(row).collect()
}

/// With only half of a period, the task is kept without one, and `check` says so.
fn period(record: &ImportRow, old: Option<Interval>) -> Result<Option<Interval>, String> {
    let every = record.count("every").unwrap_or(old.map(|old| old.every.get().into()));
    let unit = if record.text("unit").is_some() { record.choice("unit")? } else { old.map(|old| old.unit) };
    match every.zip(unit) {
        Some((every, unit)) => Interval::new(every, unit)
            .map(Some)
            .ok_or(format!("Nothing can be done every {every} {}s.", unit.word())),
        None => Ok(None),
    }
}

fn need(names: &Directory<Resource>, text: &str) -> Result<ResourceNeed, String> {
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

/// The tasks by their numbers, which are unique only within a plan.
#[derive(Default)]
struct Numbered(Groups<String, MaintenanceTaskId>);

impl Numbered {
    fn find(
        &self,
        project: &Project,
        number: &str,
        plan: Option<MaintenancePlanId>,
    ) -> Result<Option<MaintenanceTaskId>, String> {
        let all = self.0.of(identity_key(number)).iter().filter_map(|id| project.get(*id));
        let found = all
            .filter(|it| {
                identity_key(&it.number) == identity_key(number) && plan.is_none_or(|plan| it.plan == plan)
            })
            .map(|it| it.id);
        let mut found: std::collections::BTreeSet<_> = found.into_iter().collect();
        if found.len() > 1 {
            Err(format!("Several plans have a task {number}. Give the plan."))
        } else {
            Ok(found.pop_first())
        }
    }
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let numbers = assets::directory(importer.project());
    let names = resources::directory(importer.project());
    let mut tasks = Numbered::default();
    for maintenance_task in importer.project().maintenance_tasks.iter() {
        tasks.0.add(identity_key(&maintenance_task.number), maintenance_task.id);
    }
    importer.each_or_nothing(parents_first(records, "task_id", "parent"), |importer, record| {
        let plan = record.filled("plan").map(|name| {
            let known = importer
                .project()
                .maintenance_plans
                .iter()
                .find(|plan| identity_key(&plan.name) == identity_key(name))
                .map(|plan| plan.id);
            known.unwrap_or_else(|| importer.edit.add_maintenance_plan(name, None))
        });
        let project = importer.project().clone();
        let number = record.filled("task_id");
        let by_id = importer.by_global_id::<MaintenanceTask>(record)?.and_then(|id| project.get(id));
        let numbered = number
            .map(|number| tasks.find(&project, number, plan.or(by_id.map(|old| old.plan))))
            .transpose()?
            .flatten();
        let mut it = match by_id.or(numbered.and_then(|id| project.get(id))) {
            Some(old) if numbered.is_some_and(|other| other != old.id) => {
                return Err("Another task of its plan has that number.".to_owned());
            }
            Some(old) => old.clone(),
            None => MaintenanceTask::new(
                importer.new_id(record)?,
                plan.unwrap_or_else(|| importer.edit.usual_maintenance_plan(None)),
                number.ok_or("It has no task_id.")?.to_owned(),
            ),
        };
        importer.claim(it.id, record)?;
        if let Some(number) = number {
            number.clone_into(&mut it.number);
        }
        record.write("name", &mut it.name);
        record.write("description", &mut it.description);
        record.write_choice("counts_from", &mut it.counts_from)?;
        it.plan = plan.unwrap_or(it.plan);
        it.period = period(record, it.period)?;
        it.hours = record.amount("hours")?.unwrap_or(it.hours);
        if it.period.is_none()
            && (record.count("every").flatten().is_some() || record.filled("unit").is_some())
        {
            importer
                .note(record, "A period takes both a number and a unit, so the task has none.".to_owned());
        }
        if let Some(listed) = record.new_list("asset_id", &asset_numbers(&project, &it)) {
            it.assets =
                listed.iter().map(|number| numbers.existing(number, "asset")).collect::<Result<_, _>>()?;
        }
        if let Some(listed) = record.new_list("resources", &needs(&project, &it)) {
            it.needs = listed.iter().map(|text| need(&names, text)).collect::<Result<_, _>>()?;
        }
        let parent = record
            .filled("parent")
            .map(|parent| {
                tasks.find(&project, parent, Some(it.plan))?.ok_or(format!("Its plan has no task {parent}."))
            })
            .transpose()?;
        importer.edit.put(it.clone());
        if record.text("parent").is_some() {
            importer.edit.set_parent(it.id, parent).map_err(|refusal| refusal.0)?;
        }
        tasks.0.add(identity_key(&it.number), it.id);
        Ok(Applied::from(it.id))
    });
}
