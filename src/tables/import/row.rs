//! A sheet's rows with their numbers and dates read, column by column.

use jiff::civil::Date;

use super::placeholders::{counts_from_zero, is_placeholder};
use super::skipping::why_skipped;
use super::{DateOrder, DecimalMark, ImportOptions, ImportReport, SheetLayout, dates, numbers};
use crate::model::{GlobalId, Money, Units, Vocabulary};
use crate::tables::column::GLOBAL_ID;
use crate::tables::{Cell, CellFormat, Column, ColumnRole, MOVES, Sheet, SheetRow, Value};
use crate::text::{alternatives, is_among, search_key};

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
        self.without(&[GLOBAL_ID]).with(column, text)
    }

    /// Returns this row with `text` under `column`.
    pub fn with(&self, column: Column, text: &str) -> Self {
        let mut row = self.without(&[column]);
        row.cells.push(ParsedCell { key: column.key, value: text.into(), was_number: false });
        row
    }

    /// Returns this row as if the sheet lacked `columns`.
    pub fn without(&self, columns: &[Column]) -> Self {
        let is_kept = |cell: &&ParsedCell| columns.iter().all(|column| column.key != cell.key);
        Self { number: self.number, cells: self.cells.iter().filter(is_kept).cloned().collect() }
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
        let read = |text: &str| {
            yes_or_no(text).ok_or_else(|| format!("“{text}” under {} is neither yes nor no.", column.key))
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

pub fn yes_or_no(text: &str) -> Option<bool> {
    // A remark may follow the answer, as in "Yes - doctor's note".
    let answer = text
        .split_once(" - ")
        .or(text.split_once(['(', ',', ':', ';', '–']))
        .map(|(answer, _)| answer.trim());
    let is_a_word = |answer: &&str| is_among("yes no ja nein oui non nee", &search_key(answer));
    let word = search_key(answer.filter(is_a_word).unwrap_or(text));
    let is_yes = is_among("yes y true 1 x ✓ ✔ ja wahr oui vrai si waar", &word);
    (is_yes || is_among("no n false 0 - nein falsch non faux nee onwaar", &word)).then_some(is_yes)
}

pub fn is_yes_or_no(text: &str) -> bool {
    yes_or_no(text).is_some()
}

/// One of the sheet's columns, with what its cells together say about how it is written.
struct SourceColumn<'a> {
    index: usize,
    header: &'a str,
    column: &'static Column,
    order: Option<DateOrder>,
    mark: Option<DecimalMark>,
    /// Whether the cells are ids or numbers of places, which are matched rather than shown.
    is_code: bool,
    /// Whether an empty cell counts. Otherwise the row is read as if the sheet lacked the column.
    counts_if_empty: bool,
    /// Whether the sheet was made by hand or by another program, and so may hold placeholders.
    is_foreign: bool,
    /// Whether a 0 in this column is someone's id, and not what a spreadsheet's formula gives for an empty cell.
    zero_is_an_id: bool,
}

/// Returns what all the cells show, or `None` if they disagree or show nothing.
fn agreed<T: PartialEq>(mut shown: impl Iterator<Item = T>) -> Option<T> {
    shown.next().filter(|first| shown.all(|other| other == *first))
}

/// Returns the rows with each ditto mark replaced by the cell above it, or `None` if they have no such mark.
fn without_ditto_marks(rows: &[&SheetRow]) -> Option<Vec<SheetRow>> {
    const MARKS: [&str; 11] =
        ["\"", "''", "“", "”", "„", "〃", "-\"-", "ditto", "dito", "idem", "same as above"];
    let is_ditto = |cell: &Cell| matches!(cell, Cell::Text(text) if MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark)));
    rows.iter().find(|row| row.cells.iter().any(is_ditto))?;
    let mut rows: Vec<SheetRow> = rows.iter().copied().cloned().collect();
    for index in 1..rows.len() {
        let (above, below) = rows.split_at_mut(index);
        for (cell, over) in
            below[0].cells.iter_mut().zip(&above[index - 1].cells).filter(|(cell, _)| is_ditto(cell))
        {
            cell.clone_from(over);
        }
    }
    Some(rows)
}

/// Parses the rows below the headers. Those that cannot be parsed are refused in `report`.
pub fn read(
    sheet: &Sheet,
    layout: &SheetLayout,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Vec<ImportRow> {
    let mut body: Vec<&SheetRow> = sheet.rows.iter().skip(layout.header_row + 1).collect();
    let is_hidden = |row: &SheetRow| sheet.hidden_rows.binary_search(&row.number).is_ok();
    report.hidden_rows = body.iter().filter(|row| is_hidden(row)).map(|row| row.number).collect();
    report.skips_hidden_rows = options.skips_hidden_rows;
    let is_foreign = !layout.has_own_headers();
    let struck = body.extract_if(.., |row| sheet.struck_rows.contains(&row.number));
    report.struck_rows = struck.map(|row| row.number).collect();
    body.retain(|row| {
        let skipped =
            why_skipped(row, layout).or((options.skips_hidden_rows && is_hidden(row)).then_some("hidden"));
        if let Some(what) = skipped {
            report.notes.push((row.number, format!("Skipped as {what}.")));
        }
        skipped.is_none()
    });
    let repeated = if is_foreign { without_ditto_marks(&body) } else { None };
    let body = repeated.as_ref().map_or(body, |rows| rows.iter().collect());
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
            is_code: column.own_kind.is_none()
                && ["person_id", "tag", "space", "desk", "storey"]
                    .iter()
                    .any(|key| column.key.ends_with(key)),
            // A move with no destination is a move out, and one with no date has none yet.
            counts_if_empty: !is_foreign
                || options.clears_empty
                || (*layout.table == MOVES && is_among("to_space to_desk date", column.key)),
            is_foreign,
            zero_is_an_id: column.key == "person_id"
                && (!is_foreign
                    || counts_from_zero(body.iter().filter_map(|row| Some(row.cells.get(index)?.text())))),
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
        if let Some(loss) = cell.filter(|_| !options.is_typed).and_then(|cell| source.loss(cell)) {
            // Without the cell, a move would be another move.
            if *report.table == MOVES {
                return Err(loss);
            }
            report.warn(row.number, loss);
            continue;
        }
        let value = cell.map(|cell| source.read(cell, options, report)).transpose()?.unwrap_or_default();
        if value == Value::Empty && !source.counts_if_empty {
            report.has_kept_values = true;
            continue;
        }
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
    let row = ImportRow { number: row.number, cells };
    // Own fields are stored after the rest, so a bad cell must refuse the row now.
    for source in sources.iter().filter(|source| source.column.own_kind.is_some()) {
        crate::tables::own_columns::own_value(&row, *source.column)?;
    }
    Ok(row)
}

/// Returns the text with full-width letters and digits, as East Asian keyboards type them, made plain.
fn narrowed(text: &str) -> String {
    let narrow = |c: char| {
        if ('！'..='～').contains(&c) { char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c) } else { c }
    };
    text.chars().map(narrow).collect()
}

impl SourceColumn<'_> {
    /// Says so if the cell's value cannot be had from the file.
    fn loss(&self, cell: &Cell) -> Option<String> {
        let header = self.header;
        match cell {
            Cell::Uncalculated => Some(format!(
                "The formula under “{header}” was saved without its result. Open the workbook and save it again."
            )),
            Cell::Text(text) if self.is_code && numbers::has_lost_digits(text) => Some(format!(
                "“{text}” under “{header}” has lost digits in a spreadsheet, and is not used. Format that column as text."
            )),
            _ => None,
        }
    }

    fn read(&self, cell: &Cell, options: &ImportOptions, report: &mut ImportReport) -> Result<Value, String> {
        let is_text = matches!(self.column.format, CellFormat::Text | CellFormat::Choice(_));
        let is_percent = || self.column.key.ends_with("_percent") && cell.text().ends_with('%');
        let shown_percent = (!is_text && is_percent()).then(|| Cell::Text(cell.text().into_owned()));
        let cell = shown_percent.as_ref().unwrap_or(if is_text { cell } else { cell.stored() });
        let text = cell.text();
        let header = self.header;
        if SPREADSHEET_ERRORS.contains(&&*text) && !options.is_typed {
            return Err(format!("The formula under “{header}” failed with {text}."));
        }
        let is_dash = || matches!(&*text.to_lowercase(), "-" | "–" | "—" | "n/a" | "null");
        match (self.column.format, cell) {
            _ if is_among("person_id email", self.column.key)
                && !options.is_typed
                && is_placeholder(&text)
                && !(self.zero_is_an_id && text.parse() == Ok(0_u64)) =>
            {
                Ok(Value::Empty)
            }
            (CellFormat::Date, _)
                if !options.is_typed && (dates::is_blank(&text) || is_placeholder(&text)) =>
            {
                Ok(Value::Empty)
            }
            // In a list of moves an empty destination would be a move out.
            _ if self.is_foreign
                && *report.table != MOVES
                && is_among("space desk", self.column.key)
                && is_among("tbc tbd tba", &crate::text::alnum_key(&text)) =>
            {
                Ok(Value::Empty)
            }
            _ if self.column.own_kind == Some(crate::model::FieldKind::YesNo)
                && !is_yes_or_no(&text)
                && is_dash() =>
            {
                Ok(Value::Empty)
            }
            _ if self.is_code && self.is_foreign && !text.is_ascii() => Ok(narrowed(&text).into()),
            // Two whole names on two lines are two people.
            _ if self.column.key == "name"
                && report.table.column("first_name").is_some()
                && text.contains('\n')
                && text.lines().all(|line| line.trim().contains(' ')) =>
            {
                Ok(text.lines().map(str::trim).collect::<Vec<_>>().join(" / ").into())
            }
            (CellFormat::Count | CellFormat::Measure | CellFormat::Money | CellFormat::Date, _)
                if is_dash() =>
            {
                Ok(Value::Empty)
            }
            // Only notes, descriptions and addresses keep their line breaks and tabs.
            (CellFormat::Text | CellFormat::Choice(_), _)
                if matches!(self.column.key, "notes" | "description" | "address")
                    || !text.contains(['\n', '\t']) =>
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
            (CellFormat::Count | CellFormat::Measure | CellFormat::Money, _) => {
                if self.column.key.starts_with("area_")
                    && let Some((figure, is_in_feet)) = numbers::without_area_unit(&text)
                {
                    let power = 2 * (i32::from(is_in_feet) - i32::from(self.column.key == "area_ft2"));
                    return self.checked(self.number(figure, report)? * Units::FOOT_M.powi(power), &text);
                }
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
