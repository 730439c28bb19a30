//! A sheet's rows with their numbers and dates read, column by column.

use jiff::civil::Date;

use super::{DateOrder, DecimalMark, ImportOptions, ImportReport, SheetLayout, dates, numbers};
use crate::model::{GlobalId, Money, Vocabulary};
use crate::tables::{Cell, CellFormat, Column, ColumnRole, Sheet, SheetRow, Value};
use crate::text::{alnum_key, alternatives, search_key};

const LARGEST_COUNT: f64 = 1e9;
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

#[derive(Clone)]
struct Field {
    key: &'static str,
    value: Value,
    was_number: bool,
}

/// Its getters give None for a column that the sheet does not have, which leaves the stored value alone.
#[derive(Clone)]
pub struct ImportRow {
    pub row: usize,
    fields: Vec<Field>,
}

impl ImportRow {
    fn value(&self, key: &str) -> Option<&Value> {
        self.fields.iter().find(|field| field.key == key).map(|field| &field.value)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.value(key).map(|value| if let Value::Text(text) = value { text.as_str() } else { "" })
    }

    pub fn filled(&self, key: &str) -> Option<&str> {
        self.text(key).filter(|text| !text.is_empty())
    }

    pub fn write(&self, key: &str, target: &mut String) {
        if let Some(text) = self.text(key) {
            text.clone_into(target);
        }
    }

    /// The entries of a list, unless the cell says what `stored` does, whose own entries may hold a semicolon.
    pub fn new_list(&self, key: &str, stored: &[String]) -> Option<Vec<String>> {
        self.text(key).filter(|text| *text != stored.join(";")).map(crate::text::entries)
    }

    /// The same row as one of another table: with `key` holding `text`, and without its global_id.
    pub fn recast(&self, key: &'static str, text: &str) -> Self {
        let mut fields = self.fields.clone();
        fields.retain(|field| field.key != key && field.key != "global_id");
        fields.push(Field { key, value: text.into(), was_number: false });
        Self { row: self.row, fields }
    }

    /// An empty cell gives the default.
    pub fn write_choice<V: Vocabulary + Default>(&self, key: &str, target: &mut V) -> Result<(), String> {
        if self.text(key).is_some() {
            *target = self.choice(key)?.unwrap_or_default();
        }
        Ok(())
    }

    pub fn write_number(&self, key: &str, target: &mut Option<f64>) {
        *target = self.number(key).map_or(*target, |number| number.map(crate::geometry::snap));
    }

    /// Refuses a negative amount.
    pub fn write_money(&self, key: &str, target: &mut Option<Money>) -> Result<(), String> {
        self.amount(key)?;
        *target = self.money(key).unwrap_or(*target);
        Ok(())
    }

    /// Whether a workbook held the cell as a number, and so may have dropped zeros from it.
    pub fn was_number(&self, key: &str) -> bool {
        self.fields.iter().any(|field| field.key == key && field.was_number)
    }

    pub fn number(&self, key: &str) -> Option<Option<f64>> {
        self.value(key).map(|value| if let Value::Number(number) = value { Some(*number) } else { None })
    }

    /// A number that cannot be negative.
    pub fn amount(&self, key: &str) -> Result<Option<Option<f64>>, String> {
        match self.number(key) {
            Some(Some(number)) if number < 0.0 => Err(format!("“{number}” under {key} cannot be negative.")),
            number => Ok(number.map(|number| number.map(crate::geometry::snap))),
        }
    }

    pub fn money(&self, key: &str) -> Option<Option<Money>> {
        self.number(key).map(|number| number.map(Money::of))
    }

    pub fn count(&self, key: &str) -> Option<Option<u32>> {
        self.number(key).map(|number| number.map(|number| number as u32))
    }

    pub fn date(&self, key: &str) -> Option<Option<Date>> {
        self.value(key).map(|value| if let Value::Date(date) = value { Some(*date) } else { None })
    }

    pub fn choice<V: Vocabulary>(&self, key: &str) -> Result<Option<V>, String> {
        let words = || alternatives(V::ALL.iter().map(V::word).filter(|word| !word.is_empty()));
        self.filled(key)
            .map(|text| V::named(text).ok_or_else(|| format!("“{text}” is no {key}: write {}.", words())))
            .transpose()
    }

    pub fn yes_no(&self, key: &str) -> Result<Option<bool>, String> {
        let read = |text: &str| match search_key(text).as_str() {
            "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "wahr" | "oui" | "vrai" | "si" | "waar" => {
                Ok(true)
            }
            "no" | "n" | "false" | "0" | "-" | "nein" | "falsch" | "non" | "faux" | "nee" | "onwaar" => {
                Ok(false)
            }
            _ => Err(format!("“{text}” under {key} is neither yes nor no.")),
        };
        self.filled(key).map(read).transpose()
    }

    pub fn global_id(&self) -> Result<Option<GlobalId>, String> {
        let read = |text| {
            GlobalId::parse(text)
                .ok_or_else(|| format!("“{text}” is not a global_id, which has 22 characters."))
        };
        self.filled("global_id").map(read).transpose()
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

/// What all the cells that show anything agree on.
fn agreed<T: PartialEq>(mut shown: impl Iterator<Item = T>) -> Option<T> {
    shown.next().filter(|first| shown.all(|other| other == *first))
}

pub fn read(
    sheet: &Sheet,
    layout: &SheetLayout,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Vec<ImportRow> {
    let mut body: Vec<&SheetRow> = sheet.rows.iter().skip(layout.header_row + 1).collect();
    body.retain(|row| {
        let skipped = why_skipped(row, layout);
        report.notes.extend(skipped.map(|what| (row.number, format!("Skipped as {what}."))));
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
        // Where commas part the cells, decimals have points.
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

    let mut records = Vec::with_capacity(body.len());
    for row in body {
        match read_row(row, &sources, layout.headers.len(), options, report) {
            Ok(record) => records.push(record),
            Err(reason) => report.refuse(row.number, reason),
        }
    }
    records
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
    if let Some(extra) =
        row.cells.iter().skip(width).find(|cell| !cell.is_empty()).filter(|_| report.is_text_file)
    {
        return Err(format!(
            "It has more cells than there are headers (“{}”). Put quotes around text that holds the separator.",
            extra.text()
        ));
    }
    let mut fields: Vec<Field> = Vec::with_capacity(sources.len());
    for source in sources {
        let cell = row.cells.get(source.index).filter(|cell| !cell.is_empty());
        let value = cell.map(|cell| source.read(cell, options, report)).transpose()?.unwrap_or_default();
        let field =
            Field { key: source.column.key, value, was_number: matches!(cell, Some(Cell::Number(_))) };
        match fields.iter_mut().find(|earlier| earlier.key == field.key) {
            None => fields.push(field),
            Some(earlier) if earlier.value == Value::Empty => *earlier = field,
            Some(earlier) if field.value == Value::Empty || field.value == earlier.value => {}
            Some(earlier) => {
                return Err(format!(
                    "The two “{}” columns disagree: “{}” and “{}”.",
                    source.header, earlier.value, field.value
                ));
            }
        }
    }
    Ok(ImportRow { row: row.number, fields })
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
        if number.is_nan()
            || number.abs()
                > if matches!(self.column.format, CellFormat::Money) { Money::LARGEST } else { LARGEST_COUNT }
        {
            Err(format!("“{text}” under “{}” is too large.", self.header))
        } else if is_count && (number < 0.0 || number.fract() != 0.0) {
            Err(format!("“{text}” under “{}” must be a whole number, and not negative.", self.header))
        } else {
            Ok(Value::Number(number))
        }
    }
}
