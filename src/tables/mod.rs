//! Each register declared once. The declaration drives its grid, its import, its export and `moveday table`.

mod assets;
mod budgets;
mod column;
mod conditions;
mod costs;
mod criteria;
mod departments;
mod distances;
mod history;
pub mod import;
mod interactions;
mod inventories;
mod items;
mod maintenance_plan;
mod maintenance_schedule;
mod models;
mod moves;
mod moves_import;
mod occupancy;
mod orders;
mod people;
mod programmes;
mod rates;
mod resources;
mod sheet;
mod space_changes;
mod spaces;
mod storeys;
mod tasks;
mod value;

pub use column::{CellFormat, Column, ColumnRole};
use jiff::civil::Date;

use crate::model::{Object, SpaceId};
use crate::projection::State;
pub use sheet::{Cell, Sheet, SheetRow, TableData};
pub use value::Value;

pub static TABLES: &[&Table] = &[
    &STOREYS,
    &SPACES,
    &DEPARTMENTS,
    &PEOPLE,
    &ITEMS,
    &models::MODELS,
    &MOVES,
    &SPACE_CHANGES,
    &TASKS,
    &HISTORY,
    &OCCUPANCY,
    &PROGRAMMES,
    &INTERACTIONS,
    &DISTANCES,
    &RATES,
    &COSTS,
    &BUDGETS,
    &ORDERS,
    &ASSETS,
    &INVENTORIES,
    &CRITERIA,
    &CONDITIONS,
    &MAINTENANCE_PLAN,
    &RESOURCES,
    &MAINTENANCE_SCHEDULE,
];

pub use assets::ASSETS;
pub use budgets::BUDGETS;
pub use conditions::CONDITIONS;
pub use costs::COSTS;
pub use criteria::CRITERIA;
pub use departments::DEPARTMENTS;
pub use distances::DISTANCES;
pub use history::HISTORY;
pub use interactions::INTERACTIONS;
pub use inventories::INVENTORIES;
pub use items::ITEMS;
pub use maintenance_plan::MAINTENANCE_PLAN;
pub use maintenance_schedule::MAINTENANCE_SCHEDULE;
pub use moves::MOVES;
pub use occupancy::OCCUPANCY;
pub use orders::ORDERS;
pub use people::PEOPLE;
pub use programmes::PROGRAMMES;
pub use rates::RATES;
pub use resources::RESOURCES;
pub use space_changes::SPACE_CHANGES;
pub use spaces::SPACES;
pub use storeys::STOREYS;
pub use tasks::TASKS;

pub struct Table {
    /// As on the command line.
    pub name: &'static str,
    pub title: &'static str,
    /// Those that are only read come last, so that a row's values line up with the rest.
    pub columns: &'static [Column],
    /// The date is the day that values and statuses are given for.
    pub rows: fn(State<'_>, Date) -> Vec<Row>,
    reader: Option<Reader>,
}

/// How a table is imported.
struct Reader {
    /// A sheet needs at least one of these columns.
    identifying: &'static [&'static str],
    apply: fn(&mut import::Importer<'_>, &[import::ImportRow]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub object: Object,
    pub values: Vec<Value>,
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Table {
    pub fn named(name: &str) -> Option<&'static Self> {
        TABLES.iter().copied().find(|table| table.name == name)
    }

    pub fn importable() -> impl Iterator<Item = &'static Self> {
        TABLES.iter().copied().filter(|table| table.reader.is_some())
    }

    /// Whether it says where people and things are on a day, as opposed to what is planned or was done.
    pub fn shows_places(&self) -> bool {
        [
            &STOREYS,
            &SPACES,
            &DEPARTMENTS,
            &PEOPLE,
            &ITEMS,
            &OCCUPANCY,
            &PROGRAMMES,
            &INTERACTIONS,
            &DISTANCES,
            &ASSETS,
        ]
        .contains(&self)
    }

    pub fn column(&self, key: &str) -> Option<&'static Column> {
        self.columns.iter().find(|column| column.key == key)
    }

    /// The columns that rows have values for.
    pub fn written_columns(&self) -> impl Iterator<Item = &'static Column> + use<> {
        self.columns.iter().filter(|column| column.role != ColumnRole::ImportOnly)
    }

    pub fn page(&self, state: State<'_>, day: Date) -> TableData {
        let headers = self.written_columns().map(|column| column.key.to_owned()).collect();
        TableData {
            title: self.title.to_owned(),
            headers,
            rows: (self.rows)(state, day).into_iter().map(|row| row.values).collect(),
        }
    }

    /// An empty sheet with the columns that a planner can fill in.
    pub fn template(&self) -> TableData {
        let filled_in = self
            .written_columns()
            .filter(|column| column.role != ColumnRole::Derived && column.key != "global_id");
        TableData {
            title: self.title.to_owned(),
            headers: filled_in.map(|column| column.key.to_owned()).collect(),
            rows: Vec::new(),
        }
    }
}

/// The building, storey and number of a space.
fn place_values(state: State<'_>, space: Option<SpaceId>) -> [Value; 3] {
    let space = space.and_then(|space| state.space(space));
    let [building, storey] =
        storeys::storey_values(state.project(), space.as_ref().map(|space| space.storey));
    [building, storey, space.map(|space| space.number.clone()).into()]
}
