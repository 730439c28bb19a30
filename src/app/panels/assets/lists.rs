//! The rows of each page of the Assets view that is a grid.

use jiff::civil::Date;

use crate::app::panels::grid::grid_data;
use crate::app::state::{AssetsPage, DerivedCache};
use crate::app::ui::widgets::GridData;
use crate::model::{MaintenanceVisit, Member, Order, Project, Resource, Vocabulary};
use crate::projection::State;
use crate::tables::{CellFormat, Value};
use crate::text::natural_key;
use crate::upkeep::{AssetTree, Conditions, MaintenanceTasks, Series, VisitStatus};

pub fn of(page: AssetsPage, derived: &DerivedCache, today: Date) -> GridData {
    let present = derived.projection.present();
    match (page, page.table()) {
        (AssetsPage::Assets, Some(table)) => grid_data(table, present, today).led_by(&[
            "Asset",
            "Name",
            "Where",
            "In use since",
            "Original value",
            "Depreciated value",
        ]),
        (AssetsPage::Inventories, Some(table)) => grid_data(table, present, today).led_by(&[
            "Inventory",
            "Kind",
            "Original value",
            "Current value",
            "Last update",
            "Jurisdiction",
            "Responsible",
        ]),
        (AssetsPage::Tasks, Some(table)) => grid_data(table, present, today).led_by(&[
            "Task",
            "Name",
            "Every",
            "Unit",
            "Counts from",
            "Hours",
        ]),
        (_, Some(table)) => grid_data(table, present, today),
        (AssetsPage::Condition, _) => conditions(present),
        (AssetsPage::Due, _) => visits(present, today, Some(VisitStatus::Due)),
        (AssetsPage::Overdue, _) => visits(present, today, Some(VisitStatus::Overdue)),
        (AssetsPage::Hours, _) => hours(present.project(), today),
        (AssetsPage::Orders, _) => orders(derived),
        _ => visits(present, today, None),
    }
}

/// Lists the latest assessment of each series, the worst first.
fn conditions(present: State<'_>) -> GridData {
    let project = present.project();
    let tree = AssetTree::of(project);
    let conditions = Conditions::of(project);
    let mut all: Vec<_> = conditions.all().collect();
    all.sort_by_cached_key(|series| {
        (std::cmp::Reverse(series.remedy()), natural_key(&project.name_of(series.latest.subject)))
    });
    let row = |series: &Series<'_>| {
        let action = series.order(project).map(|order| {
            if order.status().is_fulfilled() {
                format!("{} is done: assess again", order.number)
            } else {
                format!("On {}", order.number)
            }
        });
        let action = action.or(series.proposal(project).map(|_| "To be ordered".to_owned()));
        (
            series.latest.id.into(),
            vec![
                project.name_of(series.latest.subject).into(),
                (&series.criterion.name).into(),
                series.criterion.format_value(series.latest.value).into(),
                series.remedy().label().into(),
                action.into(),
                series.trend().into(),
                Member::of(series.latest.subject.into()).map(|member| tree.location(present, member)).into(),
                series.latest.date.into(),
            ],
        )
    };
    dated(
        GridData::new(
            &["What", "Criterion", "Latest", "Condition", "Order", "Trend", "Where", "Assessed"],
            all.into_iter().map(row),
        ),
        &[7],
    )
}

/// Formats `columns` as dates with the year.
fn dated(mut data: GridData, columns: &[usize]) -> GridData {
    for column in columns.iter() {
        data.columns[*column].format = CellFormat::Date;
    }
    data
}

fn visits(present: State<'_>, today: Date, only: Option<VisitStatus>) -> GridData {
    let project = present.project();
    let row = |visit: &MaintenanceVisit| {
        (
            visit.id.into(),
            vec![
                visit.due.into(),
                (&visit.name).into(),
                project.name_of(visit.asset).into(),
                visit.status(project, today).label().into(),
                visit.active_order(project).map(|order| &order.number).into(),
                visit.progress(project).done_on().or(visit.moved_to).into(),
                visit.slip(project).into(),
            ],
        )
    };
    let listed = project
        .visits_by_date()
        .into_iter()
        .filter(|visit| only.is_none_or(|status| visit.status(project, today) == status));
    dated(
        GridData::new(
            &["Due on", "Task", "Asset", "Status", "Order", "Done or moved to", "Against the baseline"],
            listed.map(row),
        ),
        &[0, 5],
    )
}

/// Lists how much of each resource the visits take, by their status.
fn hours(project: &Project, today: Date) -> GridData {
    let maintenance_tasks = MaintenanceTasks::of(project);
    let statuses = [VisitStatus::Overdue, VisitStatus::Due, VisitStatus::Planned, VisitStatus::Done];
    let demands = statuses.map(|status| {
        maintenance_tasks.demand(project.visits.iter().filter(|visit| visit.status(project, today) == status))
    });
    let row = |resource: &Resource| {
        let amounts = demands.each_ref().map(|demand| demand.get(&resource.id).copied());
        let total = amounts.into_iter().flatten().reduce(|sum, amount| sum + amount)?;
        let names = [&resource.name, resource.kind.label(), resource.unit()].map(Value::from);
        Some((
            resource.id.into(),
            names.into_iter().chain(amounts.map(Value::from)).chain([total.into()]).collect(),
        ))
    };
    let mut data = GridData::new(
        &["Resource", "Kind", "Unit", "Overdue", "Due", "Later", "Done", "In all"],
        project.by_name().into_iter().filter_map(row),
    );
    for column in data.columns[3..].iter_mut() {
        column.format = CellFormat::Measure;
    }
    data
}

fn orders(derived: &DerivedCache) -> GridData {
    let project = &derived.projection.project;
    let row = |order: &Order| {
        let upkeep = order.upkeep()?;
        let status = if upkeep.checked_on.is_some() { "Work done, checked" } else { order.status().label() };
        Some((
            order.id.into(),
            vec![
                (&order.number).into(),
                (&order.description).into(),
                upkeep.target().map(|target| project.name_of(target)).into(),
                upkeep.cause.label().into(),
                status.into(),
                crate::model::Party::names(&order.issued_to, project).join("; ").into(),
                order.done_on().or(order.work()?.start).into(),
                Value::money(project, derived.ledger().order_total(order.id)),
            ],
        ))
    };
    let total = format!("Cost ({})", project.settings.currency.code());
    let mut data = GridData::new(
        &["Order", "Work", "On", "Cause", "Status", "Assigned to", "Day", &total],
        project.orders_by_date().into_iter().rev().filter_map(row),
    );
    data.columns[7].format = CellFormat::Money;
    dated(data, &[6])
}
