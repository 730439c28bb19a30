//! Which row of a sheet holds the headers, and which column is which.

use super::evidence::Evidence;
use super::header_parts::{HeaderParts, Side, looks_private};
use super::header_rows::Headers;
use crate::model::Project;
use crate::tables::column::GLOBAL_ID;
use crate::tables::own_columns::kind_for;
use crate::tables::{ASSETS, Column, ITEMS, MOVES, PEOPLE, SEATS, SPACES, Sheet, Table};
use crate::text::{alternatives, identity_key, listed, search_key};

/// What is added to the rank of a header that fits only without what stands in its brackets.
const WITHOUT_BRACKETS: usize = 100;
/// The rank of a header that is understood only from its parts.
const BY_PARTS: usize = 200;

/// How a sheet is read as a table.
#[derive(Clone, PartialEq)]
pub struct SheetLayout {
    pub table: &'static Table,
    /// An index into the sheet's rows.
    pub header_row: usize,
    pub headers: Vec<String>,
    /// What each of the sheet's columns is read as. One with `None` is ignored.
    pub columns: Vec<Option<&'static Column>>,
    /// The columns that were recognised by their cells.
    pub guessed: Vec<usize>,
    /// The columns that the planner has chosen to ignore.
    pub left_out: Vec<usize>,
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

impl Match {
    /// Returns whether the header is the column's key, which may be as plain a word as "name".
    pub fn is_key(self) -> bool {
        self.rank == 0 || self.rank == WITHOUT_BRACKETS
    }

    pub fn is_by_parts(self) -> bool {
        self.rank >= BY_PARTS
    }
}

/// Returns the column that a header means by its parts.
fn by_parts(table: &'static Table, header: &str) -> Option<(&'static Column, Match)> {
    let parts =
        [&PEOPLE, &SEATS, &MOVES, &SPACES, &ITEMS].contains(&table).then(|| HeaderParts::of(header))??;
    let key = match (parts.place(), parts.side()) {
        (Some(place), Some(side)) if *table == MOVES => {
            format!("{}_{place}", if side == Side::To { "to" } else { "from" })
        }
        (Some(place), side) if side.is_none() || parts.is_current() => place.to_owned(),
        (Some(_), _) => return None,
        (None, _) => match parts.detail()? {
            "name" | "email" | "person_id" if *table == ITEMS => "held_by".to_owned(),
            "name" if *table == SPACES => return None,
            key => key.to_owned(),
        },
    };
    let fit = Match { rank: BY_PARTS + usize::from(parts.is_name()), is_vague: parts.is_current() };
    Some((table.column(&key)?, fit))
}

/// Looks for a header among a column's key and synonyms. `key` and `header` are [`normalised`] already.
fn matching(column: &Column, key: &str, header: &str) -> Option<Match> {
    let mut names = std::iter::once(key).chain(column.synonyms.split_whitespace()).enumerate();
    let (rank, name) = names.find(|(_, name)| name.trim_start_matches('?') == header)?;
    Some(Match { rank, is_vague: name.starts_with('?') })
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
                matching(column, key, bare?)
                    .map(|found| Match { rank: found.rank + WITHOUT_BRACKETS, ..found })
            })
        };
        let fits =
            table.columns.iter().zip(&keys).filter_map(|(column, key)| Some((column, fit(column, key)?)));
        fits.min_by_key(|(_, fit)| *fit).or_else(|| by_parts(table, header))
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
    // Beside a family name, a "User name" is a login.
    if found.iter().flatten().any(|(column, _)| column.key == "last_name") {
        for found in &mut found {
            found.take_if(|(column, fit)| column.key == "name" && fit.is_by_parts());
        }
    }
    let is_beaten = |index: usize, column: &Column, own: Match| {
        let mut rivals = found.iter().enumerate().filter_map(|(at, rival)| Some((at, (*rival)?)));
        rivals.any(|(at, (other, fit))| {
            let wins_tie = (column.is_incidental || own.is_by_parts()) && fit.rank == own.rank && at < index;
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
    /// Reads the columns by their headers alone.
    pub(super) fn new(table: &'static Table, headers: Headers, project: &Project) -> Self {
        let own = table.own_columns(project);
        let as_own =
            |header: &String| own.iter().copied().find(|own| identity_key(own.key) == identity_key(header));
        let others: Vec<_> = headers
            .texts
            .iter()
            .map(|header| if as_own(header).is_some() { String::new() } else { header.clone() })
            .collect();
        let built_in = map_headers(table, &others).into_iter().map(|found| found.map(|(column, _)| column));
        let columns = headers
            .texts
            .iter()
            .zip(built_in)
            .map(|(header, column)| column.or_else(|| as_own(header)))
            .collect();
        Self {
            table,
            header_row: headers.row,
            headers: headers.texts,
            columns,
            guessed: Vec::new(),
            left_out: Vec::new(),
        }
    }

    pub fn for_table(sheet: &Sheet, table: &'static Table, project: &Project) -> Result<Self, String> {
        let layout = Self::new(table, Headers::find(sheet, &[table])?, project);
        Ok(Evidence::new(sheet, layout.header_row, project).with_seats(layout))
    }

    /// Returns whether every column that is read has Moveday's own name for it, as in its exports and in scripts.
    pub fn has_own_headers(&self) -> bool {
        let mut read =
            self.headers.iter().zip(&self.columns).filter_map(|(header, column)| Some((header, (*column)?)));
        read.all(|(header, column)| header == column.key)
    }

    /// Returns whether the sheet has a row for each desk, and only then says who sits there.
    pub(in crate::tables) fn lists_desks(&self) -> bool {
        let person = ["person_id", "name", "email", "first_name", "last_name"]
            .iter()
            .filter_map(|key| self.position(key))
            .min();
        self.position("desk").is_some_and(|desk| Some(desk) < person)
    }

    /// Reads a column as what its cells look like.
    pub(super) fn guess(&mut self, index: usize, key: &str) {
        if let Some(column) = self.table.column(key).filter(|_| self.position(key).is_none()) {
            self.columns[index] = Some(column);
            self.guessed.push(index);
        }
    }

    /// Returns the columns that have cells and are not read.
    pub fn unread(&self, sheet: &Sheet) -> Vec<usize> {
        let is_used = |index: &usize| {
            let mut rows = sheet.rows.iter().skip(self.header_row);
            rows.any(|row| row.cells.get(*index).is_some_and(|cell| !cell.is_empty()))
        };
        (0..self.columns.len()).filter(|index| self.columns[*index].is_none()).filter(is_used).collect()
    }

    /// Returns the unread columns that can be kept as own fields, without those that look like pay or passwords.
    pub fn worth_keeping(&self, sheet: &Sheet) -> Vec<usize> {
        let is_fit = |header: &String| {
            !header.is_empty() && !looks_private(header) && self.table.built_in(header).is_none()
        };
        self.unread(sheet)
            .into_iter()
            .filter(|index| self.table.owner().is_some() && is_fit(&self.headers[*index]))
            .collect()
    }

    /// Reads a column as the own field of its header, which the import adds if the project lacks it.
    pub fn keep(&mut self, index: usize, sheet: &Sheet, project: &Project) -> Result<(), String> {
        let header = self.headers[index].split_whitespace().collect::<Vec<_>>().join(" ");
        let Some(owner) = self.table.owner() else {
            return Err(format!(
                "only people, spaces and items have own fields, so “{header}” cannot be kept."
            ));
        };
        if header.is_empty() {
            return Err("a column needs a header to be kept.".to_owned());
        }
        let column =
            self.table.built_in(&header).unwrap_or_else(|| match project.own_field(owner, &header) {
                Some(field) => Column::own(&field.name, field.kind),
                None => {
                    let cells =
                        sheet.rows.iter().skip(self.header_row + 1).filter_map(|row| row.cells.get(index));
                    Column::own(
                        &header,
                        kind_for(&header, cells.filter(|cell| cell.text() != self.headers[index])),
                    )
                }
            });
        self.assign(index, Some(column));
        Ok(())
    }

    /// Returns the index of the sheet's column that is read as the column with this key.
    pub fn position(&self, key: &str) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.is_some_and(|column| column.key == key && column.own_kind.is_none()))
    }

    /// Reads the sheet's column `index` as `column`, in place of any other that was read as that.
    pub fn assign(&mut self, index: usize, column: Option<&'static Column>) {
        self.guessed.retain(|at| *at != index);
        self.left_out.retain(|at| *at != index);
        self.left_out.extend(column.is_none().then_some(index));
        for (at, slot) in self.columns.iter_mut().enumerate() {
            *slot = if at == index { column } else { slot.filter(|_| *slot != column) };
        }
    }

    /// Returns a text that is the same for sheets with the same headers, whatever their rows.
    pub fn signature(&self) -> String {
        self.headers.iter().map(|header| normalised(header)).collect::<Vec<_>>().join(",")
    }

    /// Refuses a sheet that has none of the `identifying` columns, or whose destinations may have been overlooked.
    pub(super) fn check(&self, sheet: &Sheet, identifying: &[Column]) -> Result<(), String> {
        let says_where = ["to_space", "to_desk", "to_storey", "move_type", "move", "global_id"];
        if *self.table == MOVES && says_where.iter().all(|key| self.position(key).is_none()) {
            let unread = self.unread(sheet).into_iter().filter(|index| !self.left_out.contains(index));
            let headers = listed(unread.map(|index| format!("“{}”", self.headers[index])));
            if !headers.is_empty() {
                return Err(format!(
                    "no column says where the moves go. Not understood: {headers}. Say which is to_space."
                ));
            }
        }
        if identifying.iter().any(|column| self.position(column.key).is_some()) {
            return Ok(());
        }
        let needed =
            alternatives(identifying.iter().filter(|column| **column != GLOBAL_ID).map(|column| column.key));
        Err(format!("a sheet of {} needs a column for {needed}.", self.table.title.to_lowercase()))
    }
}
