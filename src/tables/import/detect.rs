//! Which table a sheet is.

use rustc_hash::FxHashSet;

use super::SheetLayout;
use super::layout::{headers_of, map_headers, normalised};
use crate::model::Project;
use crate::recognition::{guess_kind, guess_use};
use crate::tables::{
    ASSETS, BUDGETS, CONDITIONS, COSTS, CRITERIA, DEPARTMENTS, DISTANCES, INTERACTIONS, INVENTORIES, ITEMS,
    MAINTENANCE_PLAN, MAINTENANCE_SCHEDULE, MOVES, OCCUPANCY, ORDERS, PEOPLE, PROGRAMMES, RATES, RESOURCES,
    SPACE_CHANGES, SPACES, STOREYS, Sheet, TABLES, TASKS, Table,
};
use crate::text::{identity_key, listed};

impl SheetLayout {
    /// Tells the table by its headers and, where those fit two, by what the project already has.
    pub fn detect(sheet: &Sheet, project: &Project) -> Result<Self, String> {
        let header_row = Self::header_row(sheet, &Table::importable().collect::<Vec<_>>())?;
        let headers = headers_of(&sheet.rows[header_row]);
        // `tells` asks for a header that clearly means one of `keys`, while `has` accepts a vague one.
        let tells = |table: &'static Table, keys: &str| {
            debug_assert!(keys.split(' ').all(|key| table.column(key).is_some()), "{}: {keys}", table.name);
            let mut found = map_headers(table, &headers).into_iter().flatten();
            // A plain "Name" could be anybody's or anything's.
            found.any(|(column, fit)| {
                keys.split(' ').any(|key| key == column.key)
                    && !fit.is_vague
                    && (column.key != "name" || fit.rank > 0)
            })
        };
        let has = |table: &'static Table, key: &str| {
            debug_assert!(table.column(key).is_some(), "{}: {key}", table.name);
            Self::new(table, sheet, header_row).position(key).is_some()
        };
        let names_a_place = has(&PEOPLE, "space") || has(&PEOPLE, "desk") || has(&SPACES, "space");
        let is_export = |table: &'static Table| {
            headers.len() == table.columns.len() && table.columns.iter().all(|column| has(table, column.key))
        };
        // What can only be exported is known by having just its columns, so that it is not taken for another table.
        if let Some(table) = TABLES.iter().find(|table| table.reader.is_none() && is_export(table)) {
            return Ok(Self::new(table, sheet, header_row));
        }
        // The first table whose sign is seen wins, so the more specific ones come first.
        let signs = [
            (&CONDITIONS, has(&CONDITIONS, "criterion") && has(&CONDITIONS, "value")),
            (&CRITERIA, has(&CRITERIA, "criterion")),
            (
                &MAINTENANCE_SCHEDULE,
                has(&MAINTENANCE_SCHEDULE, "task_id") && has(&MAINTENANCE_SCHEDULE, "due"),
            ),
            (
                &MAINTENANCE_PLAN,
                has(&MAINTENANCE_PLAN, "task_id") && tells(&MAINTENANCE_PLAN, "asset_id every"),
            ),
            (&RESOURCES, has(&RESOURCES, "resource") && tells(&RESOURCES, "kind rate crew")),
            (&INVENTORIES, has(&INVENTORIES, "inventory") && !has(&ITEMS, "tag") && !names_a_place),
            (
                &ASSETS,
                tells(&ASSETS, "asset_id tag")
                    && !tells(&MOVES, "to_space to_desk")
                    && (tells(
                        &ASSETS,
                        "items incorporated original_value current_value replacement_cost life_years end_of_life",
                    ) || !has(&ASSETS, "tag")
                        && !names_a_place
                        && !tells(&ITEMS, "class type model assigned_to travels")),
            ),
            (
                &ORDERS,
                tells(&ORDERS, "order")
                    && !names_a_place
                    && !has(&ITEMS, "tag")
                    && (has(&ORDERS, "total") || has(&ORDERS, "kind")),
            ),
            (&BUDGETS, tells(&BUDGETS, "budget") && has(&BUDGETS, "amount")),
            (&RATES, has(&RATES, "rate") && has(&RATES, "amount") && !names_a_place && !has(&PEOPLE, "name")),
            (
                &COSTS,
                tells(&COSTS, "cost_schedule cost_use")
                    || has(&COSTS, "description")
                        && has(&COSTS, "quantity")
                        && (has(&COSTS, "unit_cost") || has(&COSTS, "total"))
                        && !names_a_place
                        && !has(&ITEMS, "tag"),
            ),
            (
                &DISTANCES,
                has(&DISTANCES, "metres")
                    && has(&DISTANCES, "from_space")
                    && !has(&PEOPLE, "name")
                    && !has(&PEOPLE, "person_id"),
            ),
            (
                &INTERACTIONS,
                has(&INTERACTIONS, "to")
                    && (tells(&INTERACTIONS, "daily_frequency importance duration_minutes")
                        || headers.len() == 2 && tells(&INTERACTIONS, "from")),
            ),
            (&OCCUPANCY, has(&OCCUPANCY, "vacant") && has(&OCCUPANCY, "occupants") && !names_a_place),
            (
                &PROGRAMMES,
                has(&PROGRAMMES, "department")
                    && tells(&PROGRAMMES, "heads seats area_m2 area_ft2")
                    && !has(&PEOPLE, "space")
                    && !has(&SPACES, "space")
                    && !has(&PEOPLE, "name")
                    && !has(&PEOPLE, "person_id"),
            ),
            (&MOVES, tells(&MOVES, "to_space to_desk from_space from_desk move_type move")),
            (&TASKS, tells(&TASKS, "task") && !tells(&PEOPLE, "person_id email")),
            (
                &SPACE_CHANGES,
                has(&SPACE_CHANGES, "change") && has(&SPACE_CHANGES, "space") && !has(&PEOPLE, "name"),
            ),
            (&ITEMS, tells(&ITEMS, "tag name travels assigned_to")),
            (&PEOPLE, tells(&PEOPLE, "person_id name email first_name last_name weekdays presence")),
            (&SPACES, has(&SPACES, "space") && tells(&SPACES, "use seats area_m2 area_ft2 kind parent")),
            (&ITEMS, tells(&ITEMS, "class model")),
            (
                &SPACES,
                has(&SPACES, "space")
                    && (!has(&PEOPLE, "name")
                        || Self::new(&SPACES, sheet, header_row).lists_rooms(sheet, project)),
            ),
            (
                &ITEMS,
                has(&ITEMS, "name")
                    && (tells(&ITEMS, "type") || Self::new(&ITEMS, sheet, header_row).lists_things(sheet)),
            ),
            (&PEOPLE, has(&PEOPLE, "name")),
            (&STOREYS, has(&STOREYS, "storey") && !names_a_place),
            (&DEPARTMENTS, has(&DEPARTMENTS, "department")),
        ];
        match signs.into_iter().find(|(_, is_seen)| *is_seen) {
            Some((table, _)) => Ok(Self::new(table, sheet, header_row)),
            None => {
                let quoted = headers
                    .iter()
                    .filter(|header| !header.is_empty())
                    .map(|header| format!("“{}”", header.chars().take(40).collect::<String>()));
                Err(format!(
                    "the headers in row {} ({}) are not those of a table that Moveday knows.",
                    sheet.rows[header_row].number,
                    listed(quoted)
                ))
            }
        }
    }

    /// Returns whether at least half of a column's first cells pass `test`.
    fn mostly(&self, sheet: &Sheet, column: &str, test: impl Fn(&str) -> bool) -> bool {
        let rows = sheet.rows.iter().skip(self.header_row + 1).take(200);
        let cells: Vec<_> = rows
            .filter_map(|row| row.cells.get(self.position(column)?))
            .filter(|cell| !cell.is_empty())
            .collect();
        !cells.is_empty() && cells.iter().filter(|cell| test(&cell.text())).count() * 2 >= cells.len()
    }

    /// Returns whether a sheet with only a name and a number lists rooms rather than people.
    fn lists_rooms(&self, sheet: &Sheet, project: &Project) -> bool {
        let names: FxHashSet<String> = project.spaces.iter().map(|space| identity_key(&space.name)).collect();
        let is_roomlike = |name: &str| guess_use(name).is_some() || names.contains(&identity_key(name));
        let number_leads = self.position("space") < self.position("name");
        number_leads && (project.spaces.is_empty() || self.mostly(sheet, "name", is_roomlike))
            || self.position("name").is_some_and(|at| normalised(&self.headers[at]) != "name")
    }

    fn lists_things(&self, sheet: &Sheet) -> bool {
        self.mostly(sheet, "name", |name| guess_kind(name).is_some())
    }
}

/// Returns the index of the first sheet that is a known table, and is `table` if one is wanted. Failing that, it is 0.
pub fn best_sheet(sheets: &[Sheet], project: &Project, table: Option<&Table>) -> usize {
    let fits = |sheet: &Sheet| {
        SheetLayout::detect(sheet, project)
            .is_ok_and(|layout| table.is_none_or(|table| layout.table == table))
    };
    sheets.iter().position(fits).unwrap_or(0)
}
