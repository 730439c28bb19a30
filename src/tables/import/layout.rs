//! Which row of a sheet holds the headers, which table it is, and which column is which.

use crate::model::Project;
use crate::recognition::guess_use;
use crate::tables::{
    ASSETS, CONDITIONS, CRITERIA, Column, DEPARTMENTS, INVENTORIES, ITEMS, MAINTENANCE_PLAN,
    MAINTENANCE_SCHEDULE, MOVES, PEOPLE, RESOURCES, SPACE_CHANGES, SPACES, STOREYS, Sheet, SheetRow, TABLES,
    Table,
};
use crate::tables::{BUDGETS, COSTS, DISTANCES, INTERACTIONS, OCCUPANCY, ORDERS, PROGRAMMES, RATES, TASKS};
use crate::text::{alternatives, identity_key, listed, search_key};

/// How far down a sheet its headers are looked for.
const HEADER_SEARCH_ROWS: usize = 40;

#[derive(Clone, PartialEq)]
pub struct SheetLayout {
    pub table: &'static Table,
    /// An index into the sheet's rows.
    pub header_row: usize,
    pub headers: Vec<String>,
    /// For each of the sheet's columns; None is ignored.
    pub columns: Vec<Option<&'static Column>>,
}

/// "Employee #" and "employee_number" both become "employeeno".
fn normalised(header: &str) -> String {
    let spaced = search_key(header).replace('#', " no ");
    let words =
        spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !matches!(*word, "required" | "optional"));
    let joined: String = words.map(|word| if matches!(word, "nr" | "num") { "no" } else { word }).collect();
    joined.replace("number", "no")
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    /// Lower is better.
    rank: usize,
    is_vague: bool,
}

fn matching(column: &Column, header: &str) -> Option<Match> {
    let find = |header: &str| {
        let wanted = normalised(header);
        let own = normalised(column.key);
        let mut names = std::iter::once(own.as_str()).chain(column.synonyms.split_whitespace()).enumerate();
        let (rank, name) = names.find(|(_, name)| name.trim_start_matches('?') == wanted)?;
        Some(Match { rank, is_vague: name.starts_with('?') })
    };
    // What stands in brackets after a number's header is its unit, and must not be overlooked.
    let bare =
        header.split(['(', '[']).next().filter(|bare| bare.len() < header.len() && !column.is_numeric());
    find(header).or_else(|| find(bare?).map(|found| Match { rank: found.rank + 100, ..found }))
}

fn headers_of(row: &SheetRow) -> Vec<String> {
    row.cells.iter().map(|cell| cell.text().into_owned()).collect()
}

/// Each header's column. Where different headers mean one column the best wins; a repeated header is read twice.
fn map_headers(table: &'static Table, headers: &[String]) -> Vec<Option<(&'static Column, Match)>> {
    let best = |header: &String| {
        table.columns.iter().filter_map(|c| Some((c, matching(c, header)?))).min_by_key(|(_, m)| *m)
    };
    let mut found: Vec<_> = headers.iter().map(best).collect();
    // Beside "Item name", a plain "Name" is somebody's.
    if [&ITEMS, &ASSETS].contains(&table)
        && headers.iter().any(|header| matches!(&*normalised(header), "itemname" | "assetname"))
    {
        for (_, found) in headers.iter().zip(&mut found).filter(|(header, _)| normalised(header) == "name") {
            *found = None;
        }
    }
    let is_beaten = |(column, own): &(&Column, Match)| {
        found.iter().flatten().any(|(other, m)| other == column && m.rank < own.rank)
    };
    found.iter().map(|each| each.filter(|each| !is_beaten(each))).collect()
}

impl SheetLayout {
    fn new(table: &'static Table, sheet: &Sheet, header_row: usize) -> Self {
        let headers = sheet.rows.get(header_row).map(headers_of).unwrap_or_default();
        let columns =
            map_headers(table, &headers).into_iter().map(|found| found.map(|(column, _)| column)).collect();
        Self { table, header_row, headers, columns }
    }

    /// The first row in which one of `tables` knows the most headers; failing that, the first full row.
    fn header_row(sheet: &Sheet, tables: &[&'static Table]) -> Result<usize, String> {
        let score = |row: &SheetRow| {
            let headers = headers_of(row);
            tables
                .iter()
                .map(|table| map_headers(table, &headers).iter().flatten().count())
                .max()
                .unwrap_or(0)
        };
        let rows = || sheet.rows.iter().take(HEADER_SEARCH_ROWS).enumerate().rev();
        let filled = |row: &SheetRow| row.cells.iter().filter(|cell| !cell.is_empty()).count();
        let known = rows()
            .map(|(index, row)| (index, score(row)))
            .max_by_key(|(_, score)| *score)
            .filter(|(_, score)| *score > 0);
        let fullest = rows().max_by_key(|(_, row)| filled(row)).map(|(index, _)| index);
        known.map(|(index, _)| index).or(fullest).ok_or_else(|| "the sheet is empty.".to_owned())
    }

    pub fn for_table(sheet: &Sheet, table: &'static Table) -> Result<Self, String> {
        Ok(Self::new(table, sheet, Self::header_row(sheet, &[table])?))
    }

    /// Tells the table by its headers and, where those fit two, by what the project already has.
    pub fn detect(sheet: &Sheet, project: &Project) -> Result<Self, String> {
        let header_row = Self::header_row(sheet, &Table::importable().collect::<Vec<_>>())?;
        let headers = headers_of(&sheet.rows[header_row]);
        let tells = |table: &'static Table, keys: &str| {
            let mut found = map_headers(table, &headers).into_iter().flatten();
            // A plain "Name" could be anybody's or anything's.
            found.any(|(c, m)| {
                keys.split(' ').any(|key| key == c.key) && !m.is_vague && (c.key != "name" || m.rank > 0)
            })
        };
        let has =
            |table: &'static Table, key: &str| Self::new(table, sheet, header_row).position(key).is_some();
        let names_a_place = has(&PEOPLE, "space") || has(&PEOPLE, "desk") || has(&SPACES, "space");
        let is_export = |table: &'static Table| {
            headers.len() == table.columns.len() && table.columns.iter().all(|column| has(table, column.key))
        };
        // What can only be exported is known by having just its columns, so that it is not taken for another table.
        if let Some(table) = TABLES.iter().find(|table| table.reader.is_none() && is_export(table)) {
            return Ok(Self::new(table, sheet, header_row));
        }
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
        match signs.into_iter().find(|(_, is_so)| *is_so) {
            Some((table, _)) => Ok(Self::new(table, sheet, header_row)),
            None => {
                let quoted = headers
                    .iter()
                    .filter(|h| !h.is_empty())
                    .map(|h| format!("“{}”", h.chars().take(40).collect::<String>()));
                Err(format!(
                    "the headers in row {} ({}) are not those of a table that Moveday knows.",
                    sheet.rows[header_row].number,
                    listed(quoted)
                ))
            }
        }
    }

    /// Whether at least half of a column's first cells pass `test`.
    fn mostly(&self, sheet: &Sheet, column: &str, test: impl Fn(&str) -> bool) -> bool {
        let rows = sheet.rows.iter().skip(self.header_row + 1).take(200);
        let cells: Vec<_> = rows
            .filter_map(|row| row.cells.get(self.position(column)?))
            .filter(|cell| !cell.is_empty())
            .collect();
        !cells.is_empty() && cells.iter().filter(|cell| test(&cell.text())).count() * 2 >= cells.len()
    }

    /// With only a name and a number to go by, the names must tell rooms from people.
    fn lists_rooms(&self, sheet: &Sheet, project: &Project) -> bool {
        let names: rustc_hash::FxHashSet<String> =
            project.spaces.iter().map(|space| identity_key(&space.name)).collect();
        let is_roomlike = |name: &str| guess_use(name).is_some() || names.contains(&identity_key(name));
        let number_leads = self.position("space") < self.position("name");
        number_leads && (project.spaces.is_empty() || self.mostly(sheet, "name", is_roomlike))
            || self.position("name").is_some_and(|at| normalised(&self.headers[at]) != "name")
    }

    fn lists_things(&self, sheet: &Sheet) -> bool {
        self.mostly(sheet, "name", |name| crate::recognition::guess_kind(name).is_some())
    }

    pub fn position(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.is_some_and(|column| column.key == key))
    }

    /// Reads the sheet's column `index` as `column`, in place of any other that was read as that.
    pub fn assign(&mut self, index: usize, column: Option<&'static Column>) {
        for (at, slot) in self.columns.iter_mut().enumerate() {
            *slot = if at == index { column } else { slot.filter(|_| *slot != column) };
        }
    }

    /// The same for the same headers, whatever the rows.
    pub fn signature(&self) -> String {
        self.headers.iter().map(|header| normalised(header)).collect::<Vec<_>>().join(",")
    }

    pub(super) fn check(&self, identifying: &[&str]) -> Result<(), String> {
        if identifying.iter().any(|key| self.position(key).is_some()) {
            return Ok(());
        }
        let needed = alternatives(identifying.iter().filter(|key| **key != "global_id"));
        Err(format!("a sheet of {} needs a column for {needed}.", self.table.title.to_lowercase()))
    }
}

/// The first sheet of a workbook that is a known table, and `table` if one is wanted; else the first.
pub fn best_sheet(sheets: &[Sheet], project: &Project, table: Option<&Table>) -> usize {
    let fits = |sheet: &Sheet| {
        SheetLayout::detect(sheet, project)
            .is_ok_and(|layout| table.is_none_or(|table| layout.table == table))
    };
    sheets.iter().position(fits).unwrap_or(0)
}
