//! A sheet's rows with their numbers and dates read, column by column.

use jiff::civil::Date;

use super::{DateOrder, DecimalMark, ImportOptions, ImportReport, SheetLayout, dates, numbers};
use crate::model::{GlobalId, Money, Vocabulary};
use crate::tables::column::GLOBAL_ID;
use crate::tables::{Cell, CellFormat, Column, ColumnRole, Sheet, SheetRow, Value};
use crate::text::{alnum_key, alternatives, search_key};

const LARGEST_COUNT: f64 = 1e9;
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

#[derive(Clone)]
struct ParsedCell {
    key: &'static str,
    value: Value,
    was_number: bool,
}

/// One row of a sheet, with its numbers and dates parsed.
///
/// Its getters return `None` for a column that the sheet lacks, which leaves the stored value alone. An empty cell
/// gives `Some("")` or `Some(None)`, except in `filled`, `choice` and `yes_no`, where it gives `None` too.
#[derive(Clone)]
pub struct ImportRow {
    /// The row's number as a spreadsheet program shows it.
    pub number: usize,
    cells: Vec<ParsedCell>,
}

impl ImportRow {
    fn value(&self, column: Column) -> Option<&Value> {
        self.cells.iter().find(|cell| cell.key == column.key).map(|cell| &cell.value)
    }

    /// Returns whether the sheet has the column, even if this row's cell is empty.
    pub fn has(&self, column: Column) -> bool {
        self.value(column).is_some()
    }

    pub fn text(&self, column: Column) -> Option<&str> {
        self.value(column).map(|value| if let Value::Text(text) = value { text.as_str() } else { "" })
    }

    /// Returns the cell's text if it is not empty.
    pub fn filled(&self, column: Column) -> Option<&str> {
        self.text(column).filter(|text| !text.is_empty())
    }

    /// Returns the entries of a list, unless the cell only repeats `stored`, whose own entries may hold a semicolon.
    pub fn new_list(&self, column: Column, stored: &[String]) -> Option<Vec<String>> {
        self.text(column).filter(|text| *text != stored.join(";")).map(crate::text::split_entries)
    }

    /// Returns this row as one of another table: with `text` under `column`, and without its global_id.
    pub fn recast(&self, column: Column, text: &str) -> Self {
        let mut cells = self.cells.clone();
        cells.retain(|cell| cell.key != column.key && cell.key != GLOBAL_ID.key);
        cells.push(ParsedCell { key: column.key, value: text.into(), was_number: false });
        Self { number: self.number, cells }
    }

    /// Returns whether a workbook held the cell as a number, and so may have dropped zeros from it.
    pub fn was_number(&self, column: Column) -> bool {
        self.cells.iter().any(|cell| cell.key == column.key && cell.was_number)
    }

    pub fn number(&self, column: Column) -> Option<Option<f64>> {
        self.value(column).map(|value| if let Value::Number(number) = value { Some(*number) } else { None })
    }

    /// Returns a number, and refuses a negative one.
    pub fn amount(&self, column: Column) -> Result<Option<Option<f64>>, String> {
        match self.number(column) {
            Some(Some(number)) if number < 0.0 => {
                Err(format!("“{number}” under {} cannot be negative.", column.key))
            }
            number => Ok(number.map(|number| number.map(crate::geometry::snap))),
        }
    }

    pub fn money(&self, column: Column) -> Option<Option<Money>> {
        self.number(column).map(|number| number.map(Money::of))
    }

    pub fn count(&self, column: Column) -> Option<Option<u32>> {
        self.number(column).map(|number| number.map(|number| number as u32))
    }

    pub fn date(&self, column: Column) -> Option<Option<Date>> {
        self.value(column).map(|value| if let Value::Date(date) = value { Some(*date) } else { None })
    }

    pub fn choice<V: Vocabulary>(&self, column: Column) -> Result<Option<V>, String> {
        let words = || alternatives(V::ALL.iter().map(V::word).filter(|word| !word.is_empty()));
        self.filled(column)
            .map(|text| {
                V::named(text).ok_or_else(|| format!("“{text}” is no {}: write {}.", column.key, words()))
            })
            .transpose()
    }

    pub fn yes_no(&self, column: Column) -> Result<Option<bool>, String> {
        let read = |text: &str| match search_key(text).as_str() {
            "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "wahr" | "oui" | "vrai" | "si" | "waar" => {
                Ok(true)
            }
            "no" | "n" | "false" | "0" | "-" | "nein" | "falsch" | "non" | "faux" | "nee" | "onwaar" => {
                Ok(false)
            }
            _ => Err(format!("“{text}” under {} is neither yes nor no.", column.key)),
        };
        self.filled(column).map(read).transpose()
    }

    pub fn global_id(&self) -> Result<Option<GlobalId>, String> {
        let read = |text| {
            GlobalId::parse(text)
                .ok_or_else(|| format!("“{text}” is not a global_id, which has 22 characters."))
        };
        self.filled(GLOBAL_ID).map(read).transpose()
    }
}

/// One of the sheet's columns, with what its cells together say about how it is written.
struct SourceColumn<'a> {
    index: usize,
    header: &'a str,
    column: &'static Column,
    order: Option<DateOrder>,
    mark: Option<DecimalMark>,
}

/// Returns what all the cells show, or `None` if they disagree or show nothing.
fn agreed<T: PartialEq>(mut shown: impl Iterator<Item = T>) -> Option<T> {
    shown.next().filter(|first| shown.all(|other| other == *first))
}

/// Parses the rows below the headers. Those that cannot be parsed are refused in `report`.
pub fn read(
    sheet: &Sheet,
    layout: &SheetLayout,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Vec<ImportRow> {
    let mut body: Vec<&SheetRow> = sheet.rows.iter().skip(layout.header_row + 1).collect();
    body.retain(|row| {
        let skipped = why_skipped(row, layout);
        if let Some(what) = skipped {
            report.notes.push((row.number, format!("Skipped as {what}.")));
        }
        skipped.is_none()
    });
    let mapped = layout.columns.iter().enumerate().filter_map(|(index, column)| Some((index, (*column)?)));
    let source = |(index, column): (usize, &'static Column)| {
        let texts = || {
            body.iter().filter_map(|row| {
                if let Some(Cell::Text(text)) = row.cells.get(index) { Some(text) } else { None }
            })
        };
        let order = matches!(column.format, CellFormat::Date)
            .then(|| agreed(texts().filter_map(|text| dates::order_shown(text))));
        let mark = column.is_numeric().then(|| agreed(texts().filter_map(|text| numbers::mark_shown(text))));
        // Where commas separate the cells, decimals have points.
        let by_separator = (sheet.separator == Some(',')).then_some(DecimalMark::Point);
        let mark = options.decimal_mark.or(mark.flatten()).or(by_separator);
        SourceColumn {
            index,
            header: &layout.headers[index],
            column,
            order: options.date_order.or(order.flatten()),
            mark,
        }
    };
    let sources: Vec<SourceColumn<'_>> =
        mapped.filter(|(_, column)| column.role != ColumnRole::Derived).map(source).collect();

    let mut rows = Vec::with_capacity(body.len());
    for row in body {
        match read_row(row, &sources, layout.headers.len(), options, report) {
            Ok(row) => rows.push(row),
            Err(reason) => report.refuse(row.number, reason),
        }
    }
    rows
}

fn why_skipped(row: &SheetRow, layout: &SheetLayout) -> Option<&'static str> {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty()).map(Cell::text);
    let first = filled.next()?;
    if row.cells.iter().map(Cell::text).eq(layout.headers.iter().map(String::as_str)) {
        return Some("the headers again");
    }
    if first.starts_with("```") && filled.clone().next().is_none() {
        return Some("the end of a code block");
    }
    let label = alnum_key(first.split([':', '(']).next()?.trim_end_matches(|c: char| !c.is_alphabetic()));
    let is_total = [
        "total",
        "totals",
        "subtotal",
        "grandtotal",
        "sum",
        "summe",
        "gesamt",
        "gesamtsumme",
        "totaal",
        "totaux",
    ]
    .contains(&label.as_str());
    let is_figure = |text: &str| {
        text.trim_start_matches(['€', '$', '£', ' ', '-'])
            .starts_with(|c: char| c.is_ascii_digit() || c == '=')
    };
    (is_total && filled.all(|text| is_figure(&text))).then_some("a totals row")
}

fn read_row(
    row: &SheetRow,
    sources: &[SourceColumn<'_>],
    width: usize,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Result<ImportRow, String> {
    if report.is_text_file
        && let Some(extra) = row.cells.iter().skip(width).find(|cell| !cell.is_empty())
    {
        return Err(format!(
            "It has more cells than there are headers (“{}”). Put quotes around text that holds the separator.",
            extra.text()
        ));
    }
    let mut cells: Vec<ParsedCell> = Vec::with_capacity(sources.len());
    for source in sources {
        let cell = row.cells.get(source.index).filter(|cell| !cell.is_empty());
        let value = cell.map(|cell| source.read(cell, options, report)).transpose()?.unwrap_or_default();
        let parsed =
            ParsedCell { key: source.column.key, value, was_number: matches!(cell, Some(Cell::Number(_))) };
        match cells.iter_mut().find(|earlier| earlier.key == parsed.key) {
            None => cells.push(parsed),
            Some(earlier) if earlier.value == Value::Empty => *earlier = parsed,
            Some(earlier) if parsed.value == Value::Empty || parsed.value == earlier.value => {}
            Some(earlier) => {
                return Err(format!(
                    "The two “{}” columns disagree: “{}” and “{}”.",
                    source.header, earlier.value, parsed.value
                ));
            }
        }
    }
    Ok(ImportRow { number: row.number, cells })
}

impl SourceColumn<'_> {
    fn read(&self, cell: &Cell, options: &ImportOptions, report: &mut ImportReport) -> Result<Value, String> {
        let text = cell.text();
        let header = self.header;
        if SPREADSHEET_ERRORS.contains(&&*text) && !options.is_typed {
            return Err(format!("The formula under “{header}” failed with {text}."));
        }
        let is_placeholder = || matches!(&*text.to_lowercase(), "-" | "–" | "—" | "n/a" | "null");
        match (self.column.format, cell) {
            (CellFormat::Count | CellFormat::Measure | CellFormat::Money | CellFormat::Date, _)
                if is_placeholder() =>
            {
                Ok(Value::Empty)
            }
            // Only notes and descriptions keep their line breaks and tabs.
            (CellFormat::Text | CellFormat::Choice(_), _)
                if matches!(self.column.key, "notes" | "description") || !text.contains(['\n', '\t']) =>
            {
                Ok(text.into_owned().into())
            }
            (CellFormat::Text | CellFormat::Choice(_), _) => {
                Ok(text.split_whitespace().collect::<Vec<_>>().join(" ").into())
            }
            (CellFormat::Date, Cell::Number(days)) if dates::from_serial(*days).is_some() => {
                Ok(dates::from_serial(*days).into())
            }
            (CellFormat::Date, _) => self.date(&text, options, report).map(Value::Date),
            (CellFormat::Count | CellFormat::Measure | CellFormat::Money, Cell::Number(number)) => {
                self.checked(*number, &text)
            }
            (CellFormat::Count | CellFormat::Measure | CellFormat::Money, Cell::Text(_)) => {
                let figure = text.strip_suffix('%').filter(|_| self.column.key.ends_with("_percent"));
                self.checked(self.number(figure.unwrap_or(&text), report)?, &text)
            }
        }
    }

    fn date(&self, text: &str, options: &ImportOptions, report: &mut ImportReport) -> Result<Date, String> {
        let invalid = || format!("“{text}” under “{}” is not a date.", self.header);
        match (dates::readings(text), self.order) {
            ([day_first, _], Some(DateOrder::DayFirst))
                if day_first.is_some() || options.date_order.is_some() =>
            {
                day_first.ok_or_else(invalid)
            }
            ([_, month_first], Some(DateOrder::MonthFirst))
                if month_first.is_some() || options.date_order.is_some() =>
            {
                month_first.ok_or_else(invalid)
            }
            ([Some(a), Some(b)], _) if a != b => {
                report.asks_date_order = true;
                Err(dates::ambiguity(text, a, b))
            }
            ([a, b], _) => a.or(b).ok_or_else(invalid),
        }
    }

    fn number(&self, text: &str, report: &mut ImportReport) -> Result<f64, String> {
        let is_count = matches!(self.column.format, CellFormat::Count);
        match (numbers::readings(text), self.mark) {
            ([Some(number), _], Some(DecimalMark::Point)) | ([_, Some(number)], Some(DecimalMark::Comma)) => {
                Ok(number)
            }
            ([Some(a), Some(b)], _) if is_count && (a.fract() == 0.0) != (b.fract() == 0.0) => Ok(a.max(b)),
            ([Some(a), Some(b)], _) if a != b => {
                report.asks_decimal_mark = true;
                Err(format!("“{text}” under “{}” is ambiguous: it could be {a} or {b}.", self.header))
            }
            ([a, b], _) => {
                a.or(b).ok_or_else(|| format!("“{text}” under “{}” is not a number.", self.header))
            }
        }
    }

    fn checked(&self, number: f64, text: &str) -> Result<Value, String> {
        let is_count = matches!(self.column.format, CellFormat::Count);
        let largest =
            if matches!(self.column.format, CellFormat::Money) { Money::LARGEST } else { LARGEST_COUNT };
        if number.is_nan() || number.abs() > largest {
            Err(format!("“{text}” under “{}” is too large.", self.header))
        } else if is_count && (number < 0.0 || number.fract() != 0.0) {
            Err(format!("“{text}” under “{}” must be a whole number, and not negative.", self.header))
        } else {
            Ok(Value::Number(number))
        }
    }
}
