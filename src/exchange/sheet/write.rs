//! Writes tables as files that a spreadsheet opens correctly. Users' text is never a formula.

use std::borrow::Cow;
use std::path::Path;

use rust_xlsxwriter::{ExcelDateTime, Format, FormatBorder, Workbook, XlsxError};

use crate::tables::{TableData, Value};

/// The most characters that a cell of a workbook can hold.
const LONGEST_CELL: usize = 32_767;
/// What ends the header of a column in which a cell that was too long goes on.
pub(super) const CONTINUED: &str = " (continued)";
const OUTLINE_TOO_LONG: &str = "Too long for a cell. A CSV export has it.";

/// The file format in which a table is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// CSV for files, with the byte-order mark that Excel needs to take the text for UTF-8.
    Csv,
    /// CSV for pipes, with no byte-order mark and with Unix line ends.
    BareCsv,
    Xlsx,
}

impl Flavour {
    /// Returns the format that the path's extension asks for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }
}

/// Returns whether a spreadsheet would run this text as a formula. Text that already looks guarded is guarded again, so
/// that it reads back unchanged.
pub(super) fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

fn guarded(value: &Value) -> String {
    match (value, value.to_string()) {
        (Value::Text(_) | Value::List(_), text) if needs_guard(&text) => format!("'{text}"),
        (_, text) => text,
    }
}

fn delimited(
    rows: impl Iterator<Item = Vec<String>>,
    separator: u8,
    terminator: csv::Terminator,
) -> Result<Vec<u8>, String> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .terminator(terminator)
        .flexible(true)
        .from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(|error| error.to_string())?;
    }
    writer.into_inner().map_err(|error| error.to_string())
}

fn text_rows(table: &TableData) -> impl Iterator<Item = Vec<String>> {
    let headers = table.headers.iter().map(|header| guarded(&header.into())).collect();
    std::iter::once(headers).chain(table.rows.iter().map(|row| row.iter().map(guarded).collect()))
}

/// Returns the table as text for the clipboard.
pub fn to_tab_separated(table: &TableData) -> String {
    String::from_utf8_lossy(
        &delimited(text_rows(table), b'\t', csv::Terminator::Any(b'\n')).unwrap_or_default(),
    )
    .into_owned()
}

pub fn write(table: &TableData, flavour: Flavour) -> Result<Vec<u8>, String> {
    match flavour {
        Flavour::Csv => {
            Ok([b"\xef\xbb\xbf".to_vec(), delimited(text_rows(table), b',', csv::Terminator::CRLF)?].concat())
        }
        Flavour::BareCsv => delimited(text_rows(table), b',', csv::Terminator::Any(b'\n')),
        Flavour::Xlsx => workbook(std::slice::from_ref(table), None),
    }
}

/// How a workbook is set up to print.
pub struct PrintSetup {
    /// The text at the foot of every page.
    pub stamp: String,
    pub is_letter: bool,
}

/// Returns an XLSX file with a worksheet for each table.
pub fn workbook(tables: &[TableData], setup: Option<&PrintSetup>) -> Result<Vec<u8>, String> {
    let mut book = Workbook::new();
    tables
        .iter()
        .try_for_each(|table| add_sheet(&mut book, &with_continuations(table), setup))
        .and_then(|()| book.save_to_buffer())
        .map_err(|error| format!("{error}."))
}

/// Cuts text into pieces that each fit a cell. No piece ends at a space, which a reader would trim.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while text.len() > LONGEST_CELL {
        let most = text.floor_char_boundary(LONGEST_CELL);
        let is_in_a_word = |at: &usize| text.as_bytes()[at - 1..=*at].iter().all(u8::is_ascii_alphanumeric);
        let (piece, rest) = text.split_at((most / 2..most).rfind(is_in_a_word).unwrap_or(most));
        pieces.push(piece);
        text = rest;
    }
    pieces.push(text);
    pieces
}

/// Returns the table with further columns for any text that is too long for its cell.
fn with_continuations(table: &TableData) -> Cow<'_, TableData> {
    let mut whole = Cow::Borrowed(table);
    for (column, header) in table.headers.iter().enumerate() {
        let first = whole.headers.len();
        for (row, cells) in table.rows.iter().enumerate() {
            let text = match cells.get(column) {
                Some(Value::Text(text)) if text.len() > LONGEST_CELL => text.clone(),
                Some(list @ Value::List(_)) => list.to_string(),
                _ => continue,
            };
            let pieces = pieces(&text);
            for (at, piece) in
                std::iter::once(column).chain(first..).zip(&pieces).filter(|_| pieces.len() > 1)
            {
                let whole = whole.to_mut();
                if at == whole.headers.len() {
                    whole.headers.push(format!("{header}{CONTINUED}"));
                    whole.rows.iter_mut().for_each(|cells| cells.resize(at + 1, Value::Empty));
                }
                whole.rows[row][at] = (*piece).into();
            }
        }
    }
    whole
}

fn add_sheet(book: &mut Workbook, table: &TableData, setup: Option<&PrintSetup>) -> Result<(), XlsxError> {
    let sheet = book.add_worksheet().set_name(&table.title)?;
    if let Some(setup) = setup {
        // In a footer an ampersand starts a code, and Excel allows 255 characters in all.
        // The end of the stamp has the revision, so a long stamp loses its start.
        let skipped = setup.stamp.chars().count().saturating_sub(115);
        let stamp = setup
            .stamp
            .chars()
            .skip(skipped)
            .filter(|c| !c.is_control())
            .collect::<String>()
            .replace('&', "&&");
        sheet.set_footer(format!("&L{stamp}&RPage &P of &N")).set_header("&L&B&A").set_print_gridlines(true);
        sheet.set_paper_size(if setup.is_letter { 1 } else { 9 }).set_margins(0.4, 0.4, 0.7, 0.7, 0.3, 0.3);
    }
    let heading =
        Format::new().set_bold().set_background_color(0x00EE_EEED).set_border_bottom(FormatBorder::Thin);
    // Formatted as text, a room number keeps its zeros when it is edited too.
    let text = Format::new().set_num_format("@");
    let date = Format::new().set_num_format("yyyy-mm-dd");
    let text = if setup.is_some() { text.set_text_wrap() } else { text };
    for (column, header) in (0..).zip(&table.headers) {
        let cells = || table.rows.iter().filter_map(|row| row.get(usize::from(column)));
        let longest = cells().take(2_000).map(|value| value.to_string().chars().count()).max().unwrap_or(12);
        sheet.set_column_width(
            column,
            (longest + 2).max(header.chars().count() + 4).min(if setup.is_some() { 26 } else { 50 }) as f64,
        )?;
        if !cells().any(|value| matches!(value, Value::Number(_) | Value::Money(_) | Value::Date(_))) {
            sheet.set_column_format(column, &text)?;
        }
        sheet.write_string_with_format(0, column, header, &heading)?;
        for (row, value) in (1..).zip(cells()) {
            match value {
                Value::Empty => continue,
                Value::Number(number) => sheet.write_number(row, column, *number)?,
                Value::Money(amount) => {
                    let pattern = format!("#,##0.{}", "0".repeat(amount.places()));
                    sheet.write_number_with_format(
                        row,
                        column,
                        amount.to_f64(),
                        &Format::new().set_num_format(pattern.trim_end_matches('.')),
                    )?
                }
                Value::Date(day) => match ExcelDateTime::parse_from_str(&day.to_string()) {
                    Ok(day) => sheet.write_datetime_with_format(row, column, day, &date)?,
                    Err(_) => sheet.write_string_with_format(row, column, day.to_string(), &text)?,
                },
                Value::Outline(_) => {
                    let wkt = value.to_string();
                    let cell = if wkt.len() <= LONGEST_CELL { &wkt } else { OUTLINE_TOO_LONG };
                    sheet.write_string_with_format(row, column, cell, &text)?
                }
                Value::Text(_) | Value::List(_) | Value::Counts(_) => {
                    sheet.write_string_with_format(row, column, value.to_string(), &text)?
                }
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    sheet.autofilter(0, 0, table.rows.len() as u32, table.headers.len().saturating_sub(1) as u16)?;
    Ok(())
}
