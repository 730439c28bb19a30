//! The cells of a COBie workbook by column name, and what was wrong with them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::model::Money;
use crate::tables::import::{parse_date, parse_money};
use crate::tables::{Cell, Sheet, SheetRow};
use crate::text::{alnum_key, identity_key, listed, sorted_naturally};

/// The standard has no title rows above the headers, but people add them.
const MOST_TITLE_ROWS: usize = 10;

#[derive(Default)]
struct Problems {
    /// For each sheet and message, the rows that it is about, with what stood in them.
    warnings: BTreeMap<(&'static str, String), Vec<String>>,
    refused: BTreeSet<String>,
}

/// A workbook's sheets, which collects the problems that are found in their rows.
#[derive(Clone)]
pub struct CobieWorkbook<'a> {
    sheets: &'a [Sheet],
    problems: Rc<RefCell<Problems>>,
}

/// A row whose cells are read by column name. A cell that says "n/a" counts as empty.
pub struct CobieRow<'a> {
    pub sheet: &'static str,
    row: &'a SheetRow,
    columns: Rc<FxHashMap<String, usize>>,
    problems: Rc<RefCell<Problems>>,
}

impl<'a> CobieWorkbook<'a> {
    pub fn new(sheets: &'a [Sheet]) -> Self {
        Self { sheets, problems: Rc::default() }
    }

    /// Returns the position of each of a sheet's columns, and the rows under the headers.
    fn sheet(&self, name: &str) -> Option<(FxHashMap<String, usize>, &'a [SheetRow])> {
        let rows = &self.sheets.iter().find(|sheet| identity_key(&sheet.name) == identity_key(name))?.rows;
        let is_header = |row: &SheetRow| {
            let names: Vec<_> = row
                .cells
                .iter()
                .map(|cell| alnum_key(&cell.text()))
                .filter(|name| !name.is_empty())
                .collect();
            names.len() > 2 && names.iter().any(|name| name == "name" || name == "email")
        };
        let titles = rows.iter().take(MOST_TITLE_ROWS + 1).position(is_header).unwrap_or(0);
        let (header, rows) = rows[titles..].split_first()?;
        Some((
            header
                .cells
                .iter()
                .enumerate()
                .rev()
                .map(|(index, cell)| (alnum_key(&cell.text()), index))
                .collect(),
            rows,
        ))
    }

    pub fn has_column(&self, sheet: &str, column: &str) -> bool {
        self.sheet(sheet).is_some_and(|(columns, _)| columns.contains_key(&alnum_key(column)))
    }

    /// Returns the rows that have a name. One that has other cells but no name is refused.
    pub fn rows(&self, sheet: &'static str) -> Vec<CobieRow<'a>> {
        let (columns, rows) = self.sheet(sheet).unwrap_or_default();
        let columns = Rc::new(columns);
        let all = rows.iter().map(|row| CobieRow {
            sheet,
            row,
            columns: columns.clone(),
            problems: self.problems.clone(),
        });
        let (named, nameless): (Vec<_>, Vec<_>) = all.partition(|row| !row.name().is_empty());
        let refused = nameless.iter().filter(|row| row.row.cells.iter().any(|cell| !is_blank(&cell.text())));
        for row in refused {
            row.refuse("it has no name.");
        }
        named
    }

    /// Takes the warnings and the refused rows that have been collected.
    pub fn problems(&self) -> (Vec<String>, Vec<String>) {
        let Problems { warnings, refused } = self.problems.take();
        (
            warnings
                .into_iter()
                .map(|((sheet, what), rows)| format!("{sheet}: {what}, in {}.", listed(rows)))
                .collect(),
            sorted_naturally(refused),
        )
    }
}

fn is_blank(text: &str) -> bool {
    text.is_empty() || text.eq_ignore_ascii_case("n/a")
}

impl CobieRow<'_> {
    fn cell(&self, column: &str) -> Option<&Cell> {
        self.row
            .cells
            .get(*self.columns.get(&column.to_ascii_lowercase())?)
            .filter(|cell| !is_blank(&cell.text()))
            .filter(|cell| {
                column.starts_with("Ext") || cell.text() != super::export::UNKNOWN || !self.is_moveday()
            })
            // A date is wanted as it is stored, however it is shown.
            .map(|cell| if let Cell::Text(_) = cell.stored() { cell.stored() } else { cell })
    }

    pub fn text(&self, column: &str) -> String {
        self.cell(column).map(|cell| cell.text().into_owned()).unwrap_or_default()
    }

    /// Returns the text of the first of `columns` that is filled.
    pub fn any(&self, columns: &[&str]) -> String {
        columns.iter().map(|column| self.text(column)).find(|text| !text.is_empty()).unwrap_or_default()
    }

    /// Returns the name by which other rows refer to this one.
    pub fn name(&self) -> String {
        if self.sheet == "Contact" {
            self.any(&["Email", "FamilyName", "Company"])
        } else {
            self.text("Name")
        }
    }

    /// Returns whether an export added the row only because COBie requires one, so that it stands for no record.
    pub fn is_stand_in(&self) -> bool {
        self.is_moveday() && self.any(&["ExtIdentifier", "ExternalIdentifier"]).is_empty()
    }

    /// Returns whether Moveday exported the row.
    pub fn is_moveday(&self) -> bool {
        self.any(&["ExtSystem", "ExternalSystem"]) == "Moveday"
    }

    pub fn warn(&self, what: &str, found: &str) {
        self.problems
            .borrow_mut()
            .warnings
            .entry((self.sheet, what.to_owned()))
            .or_default()
            .push(format!("row {} (“{found}”)", self.row.number));
    }

    /// Reports that the row was left out.
    pub fn refuse(&self, reason: &str) {
        let sentence = format!("{} row {}: {reason}", self.sheet, self.row.number);
        self.problems.borrow_mut().refused.insert(sentence);
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        let number = match self.cell(column)?.stored() {
            Cell::Number(number) => Some(*number),
            other => other.text().parse().ok().or_else(|| parse_money(&other.text()).ok().map(Money::to_f64)),
        };
        let usable = number.filter(|number| number.abs() < 1e9);
        if usable.is_none() {
            self.warn(&format!("{column} is no number and was left empty"), &self.text(column));
        }
        usable
    }

    /// Returns a number above zero, since COBie writes 0 where it does not know.
    pub fn positive(&self, column: &str) -> Option<f64> {
        self.number(column).filter(|number| *number > 0.0)
    }

    pub fn date(&self, column: &str) -> Option<Date> {
        let text = self.cell(column)?.text();
        let day = text.get(..10).and_then(|day| day.parse().ok()).or_else(|| parse_date(&text).ok());
        if day.is_none() {
            self.warn(&format!("{column} is no certain date and was left empty"), &text);
        }
        // The first day of the calendars of Excel stands for none.
        day.filter(|day: &Date| day.year() > 1900)
    }

    /// Returns the length in hours of the unit of time that `column` names.
    pub fn hours_in(&self, column: &str) -> Option<f64> {
        let units = [
            ("min", 1.0 / 60.0),
            ("hour", 1.0),
            ("day", 24.0),
            ("week", 168.0),
            ("month", 730.5),
            ("quarter", 2191.5),
            ("year", 8766.0),
        ];
        let unit = alnum_key(&self.text(column));
        units.into_iter().find(|(word, _)| unit.starts_with(word)).map(|(_, hours)| hours)
    }
}
