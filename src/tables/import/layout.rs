//! Which row of a sheet holds the headers, and which column is which.

use crate::tables::column::GLOBAL_ID;
use crate::tables::{ASSETS, Column, ITEMS, Sheet, SheetRow, Table};
use crate::text::{alternatives, search_key};

/// How far down a sheet its headers are looked for.
const HEADER_SEARCH_ROWS: usize = 40;

/// How a sheet is read as a table.
#[derive(Clone, PartialEq)]
pub struct SheetLayout {
    pub table: &'static Table,
    /// An index into the sheet's rows.
    pub header_row: usize,
    pub headers: Vec<String>,
    /// What each of the sheet's columns is read as. One with `None` is ignored.
    pub columns: Vec<Option<&'static Column>>,
}

/// Returns a header as synonyms are spelled: "Employee #" and "employee_number" both become "employeeno".
pub(super) fn normalised(header: &str) -> String {
    let spaced = search_key(header).replace('#', " no ");
    let words =
        spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !matches!(*word, "required" | "optional"));
    let joined: String = words.map(|word| if matches!(word, "nr" | "num") { "no" } else { word }).collect();
    joined.replace("number", "no")
}

/// How well a header fits a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Match {
    /// Lower is better.
    pub rank: usize,
    pub is_vague: bool,
}

/// Looks for a header among a column's key and synonyms. `key` and `header` are [`normalised`] already.
fn matching(column: &Column, key: &str, header: &str) -> Option<Match> {
    let mut names = std::iter::once(key).chain(column.synonyms.split_whitespace()).enumerate();
    let (rank, name) = names.find(|(_, name)| name.trim_start_matches('?') == header)?;
    Some(Match { rank, is_vague: name.starts_with('?') })
}

pub(super) fn headers_of(row: &SheetRow) -> Vec<String> {
    row.cells.iter().map(|cell| cell.text().into_owned()).collect()
}

/// Returns each header's column. Where several headers mean one column the best wins, and equally good ones are all
/// read.
pub(super) fn map_headers(
    table: &'static Table,
    headers: &[String],
) -> Vec<Option<(&'static Column, Match)>> {
    let keys: Vec<_> = table.columns.iter().map(|column| normalised(column.key)).collect();
    let best = |header: &String| {
        let whole = normalised(header);
        let before_brackets = header.split_once(['(', '[']).map(|(bare, _)| normalised(bare));
        let fit = |column: &Column, key: &str| {
            // What stands in brackets after a number's header is its unit, and must not be overlooked.
            let bare = before_brackets.as_deref().filter(|_| !column.is_numeric());
            matching(column, key, &whole).or_else(|| {
                matching(column, key, bare?).map(|found| Match { rank: found.rank + 100, ..found })
            })
        };
        let fits =
            table.columns.iter().zip(&keys).filter_map(|(column, key)| Some((column, fit(column, key)?)));
        fits.min_by_key(|(_, fit)| *fit)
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
    let is_beaten = |index: usize, column: &Column, own: Match| {
        let mut rivals = found.iter().enumerate().filter_map(|(at, rival)| Some((at, (*rival)?)));
        rivals.any(|(at, (other, fit))| {
            let wins_tie = column.is_incidental && fit.rank == own.rank && at < index;
            other == column && (fit.rank < own.rank || wins_tie)
        })
    };
    let unbeaten = found
        .iter()
        .enumerate()
        .map(|(index, best)| best.filter(|(column, fit)| !is_beaten(index, column, *fit)));
    unbeaten.collect()
}

impl SheetLayout {
    pub(super) fn new(table: &'static Table, sheet: &Sheet, header_row: usize) -> Self {
        let headers = sheet.rows.get(header_row).map(headers_of).unwrap_or_default();
        let columns =
            map_headers(table, &headers).into_iter().map(|found| found.map(|(column, _)| column)).collect();
        Self { table, header_row, headers, columns }
    }

    /// Returns the first row in which one of `tables` knows the most headers or, failing that, the first fullest row.
    pub(super) fn header_row(sheet: &Sheet, tables: &[&'static Table]) -> Result<usize, String> {
        let score = |row: &SheetRow| {
            let headers = headers_of(row);
            tables
                .iter()
                .map(|table| {
                    map_headers(table, &headers)
                        .iter()
                        .flatten()
                        .filter(|(column, _)| !column.is_incidental)
                        .count()
                })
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

    /// Returns the index of the sheet's column that is read as the column with this key.
    pub fn position(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.is_some_and(|column| column.key == key))
    }

    /// Reads the sheet's column `index` as `column`, in place of any other that was read as that.
    pub fn assign(&mut self, index: usize, column: Option<&'static Column>) {
        for (at, slot) in self.columns.iter_mut().enumerate() {
            *slot = if at == index { column } else { slot.filter(|_| *slot != column) };
        }
    }

    /// Returns a text that is the same for sheets with the same headers, whatever their rows.
    pub fn signature(&self) -> String {
        self.headers.iter().map(|header| normalised(header)).collect::<Vec<_>>().join(",")
    }

    /// Refuses a sheet that has none of the `identifying` columns.
    pub(super) fn check(&self, identifying: &[Column]) -> Result<(), String> {
        if identifying.iter().any(|column| self.position(column.key).is_some()) {
            return Ok(());
        }
        let needed =
            alternatives(identifying.iter().filter(|column| **column != GLOBAL_ID).map(|column| column.key));
        Err(format!("a sheet of {} needs a column for {needed}.", self.table.title.to_lowercase()))
    }
}
