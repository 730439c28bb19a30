//! The tables of a project. Each has a file with one list of columns, which drives its grid, its import, its export and
//! `moveday table`. See `field` for the kinds of entry in such a list.
//!
//! Scripts may read columns by position, so a new column goes after those that have been released.

mod assets;
mod budgets;
mod column;
mod conditions;
mod contacts;
mod costs;
mod criteria;
mod departments;
mod distances;
mod employment;
mod field;
mod history;
pub mod import;
mod interactions;
mod inventories;
mod items;
mod items_import;
mod location;
mod maintenance_plan;
mod maintenance_schedule;
mod models;
mod move_rows;
mod moves;
mod moves_import;
mod occupancy;
mod orders;
mod own_columns;
mod people;
mod people_import;
mod people_matching;
mod plain;
mod programmes;
mod rates;
mod resources;
mod seats;
mod sheet;
mod space_changes;
mod spaces;
mod storeys;
mod tasks;
mod value;
mod wkt;

pub use column::{CellFormat, Column, ColumnRole};
use jiff::civil::Date;

use crate::model::{Object, Project};
use crate::projection::State;
pub use sheet::{Cell, Sheet, SheetRow, TabStart, TableData};
pub use value::Value;

/// Every table, in the order in which menus and help list them.
pub static TABLES: &[&Table] = &[
    &STOREYS,
    &SPACES,
    &DEPARTMENTS,
    &PEOPLE,
    &SEATS,
    &CONTACTS,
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
pub use contacts::CONTACTS;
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
pub use moves::{MOVES, SWING_NOTE};
pub use occupancy::OCCUPANCY;
pub use orders::ORDERS;
pub use people::PEOPLE;
pub use programmes::PROGRAMMES;
pub use rates::RATES;
pub use resources::RESOURCES;
pub use seats::SEATS;
pub use space_changes::SPACE_CHANGES;
pub use spaces::SPACES;
pub use storeys::STOREYS;
pub use tasks::TASKS;

/// A table as the rest of the program sees it, without the type of its records. `table!` makes one.
pub struct Table {
    /// The name on the command line.
    pub name: &'static str,
    pub title: &'static str,
    pub columns: &'static [Column],
    /// Returns the rows, with a value for each of [`Self::written_columns`]. The date is the day that values and
    /// statuses are given for.
    pub rows: fn(State<'_>, Date) -> Vec<Row>,
    reader: Option<Reader>,
}

/// Makes a [`Table`] from its name, its title, its list of columns and the function that lists its records.
macro_rules! table {
    ($name:literal, $title:literal, $fields:ident, $list:ident) => {
        $crate::tables::Table {
            name: $name,
            title: $title,
            columns: &const { $crate::tables::field::headers::<{ $fields.len() }, _, _, _>($fields) },
            rows: |state, day| $crate::tables::field::Rows::collect($fields, $list, state, day),
            reader: None,
        }
    };
}
use table;

/// How a table is imported.
struct Reader {
    /// A sheet needs at least one of these columns.
    identifying: &'static [Column],
    apply: Apply,
}

/// Finds or makes the record of each row, calls the setters on it, and saves it.
type Apply = fn(&mut import::Importer<'_>, &[import::ImportRow]);

/// One row of a table, with the object that it stands for.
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
    /// Makes the table importable from sheets that have at least one of the `identifying` columns.
    const fn imported_by(self, apply: Apply, identifying: &'static [Column]) -> Self {
        Self { reader: Some(Reader { identifying, apply }), ..self }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        TABLES.iter().copied().find(|table| table.name == name)
    }

    pub fn importable() -> impl Iterator<Item = &'static Self> {
        TABLES.iter().copied().filter(|table| table.reader.is_some())
    }

    /// Returns whether the table says where people and things are on a day, as opposed to what is planned or was done.
    pub fn shows_places(&self) -> bool {
        [
            &STOREYS,
            &SPACES,
            &DEPARTMENTS,
            &PEOPLE,
            &SEATS,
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

    /// Returns the columns that rows have values for, in their order.
    pub fn written_columns(&self) -> impl Iterator<Item = &'static Column> + use<> {
        self.columns.iter().filter(|column| column.role != ColumnRole::ImportOnly)
    }

    /// Returns the written columns, and after them those of the project's own fields.
    pub fn all_columns(&self, project: &Project) -> Vec<&'static Column> {
        self.written_columns().chain(self.own_columns(project)).collect()
    }

    /// Returns the rows, with a value for each of [`Self::all_columns`].
    pub fn all_rows(&self, state: State<'_>, day: Date) -> Vec<Row> {
        let own = self.own_columns(state.project());
        let mut rows = (self.rows)(state, day);
        for row in rows.iter_mut().filter(|_| !own.is_empty()) {
            let values = state.project().own_values(row.object);
            row.values
                .extend(own.iter().map(|column| values.and_then(|values| values.get(column.key)).into()));
        }
        rows
    }

    /// Returns the whole table, ready to be written out.
    pub fn page(&self, state: State<'_>, day: Date) -> TableData {
        let headers = self.all_columns(state.project()).iter().map(|column| column.key.to_owned()).collect();
        TableData {
            title: self.title.to_owned(),
            headers,
            rows: self.all_rows(state, day).into_iter().map(|row| row.values).collect(),
        }
    }

    /// Returns an empty sheet with the columns that a planner can fill in.
    pub fn template(&self) -> TableData {
        let filled_in = self
            .written_columns()
            .filter(|column| column.role != ColumnRole::Derived && **column != column::GLOBAL_ID);
        TableData {
            title: self.title.to_owned(),
            headers: filled_in.map(|column| column.key.to_owned()).collect(),
            rows: Vec::new(),
        }
    }
}
