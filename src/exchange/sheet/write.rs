//! Tables as files that a spreadsheet opens correctly. Users' text is never a formula.

use std::path::Path;

use rust_xlsxwriter::{ExcelDateTime, Format, FormatBorder, Workbook, XlsxError};

use crate::tables::{TableData, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    /// For files: Excel needs the byte-order mark to take the text for UTF-8.
    Csv,
    /// For pipes.
    BareCsv,
    Xlsx,
}

impl Flavour {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }
}

/// Whether a spreadsheet would run this text. Text that already looks guarded is guarded again, so that it reads back.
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
    rows.into_iter().try_for_each(|row| writer.write_record(row)).map_err(|error| error.to_string())?;
    writer.into_inner().map_err(|error| error.to_string())
}

fn text_rows(page: &TableData) -> impl Iterator<Item = Vec<String>> {
    let headers = page.headers.iter().map(|header| guarded(&header.into())).collect();
    std::iter::once(headers).chain(page.rows.iter().map(|row| row.iter().map(guarded).collect()))
}

/// For the clipboard.
pub fn to_tab_separated(page: &TableData) -> String {
    String::from_utf8_lossy(
        &delimited(text_rows(page), b'\t', csv::Terminator::Any(b'\n')).unwrap_or_default(),
    )
    .into_owned()
}

pub fn write(page: &TableData, flavour: Flavour) -> Result<Vec<u8>, String> {
    match flavour {
        Flavour::Csv => {
            Ok([b"\xef\xbb\xbf".to_vec(), delimited(text_rows(page), b',', csv::Terminator::CRLF)?].concat())
        }
        Flavour::BareCsv => delimited(text_rows(page), b',', csv::Terminator::Any(b'\n')),
        Flavour::Xlsx => workbook(std::slice::from_ref(page), None),
    }
}

/// How a workbook is set up to print.
pub struct PrintSetup {
    /// Stands at the foot of every page.
    pub stamp: String,
    pub is_letter: bool,
}

pub fn workbook(pages: &[TableData], setup: Option<&PrintSetup>) -> Result<Vec<u8>, String> {
    let mut book = Workbook::new();
    pages
        .iter()
        .try_for_each(|page| add_sheet(&mut book, page, setup))
        .and_then(|()| book.save_to_buffer())
        .map_err(|error| format!("{error}."))
}

fn add_sheet(book: &mut Workbook, page: &TableData, setup: Option<&PrintSetup>) -> Result<(), XlsxError> {
    let sheet = book.add_worksheet().set_name(&page.title)?;
    if let Some(setup) = setup {
        // In a footer an ampersand starts a code, and Excel allows 255 characters in all.
        // Its end, which has the revision, is what must stay.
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
    for (column, header) in (0..).zip(&page.headers) {
        let cells = || page.rows.iter().filter_map(|row| row.get(usize::from(column)));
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
                        amount.approximately(),
                        &Format::new().set_num_format(pattern.trim_end_matches('.')),
                    )?
                }
                Value::Date(day) => match ExcelDateTime::parse_from_str(&day.to_string()) {
                    Ok(day) => sheet.write_datetime_with_format(row, column, day, &date)?,
                    Err(_) => sheet.write_string_with_format(row, column, day.to_string(), &text)?,
                },
                Value::Text(_) | Value::List(_) | Value::Counts(_) => {
                    sheet.write_string_with_format(row, column, value.to_string(), &text)?
                }
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_landscape().set_print_fit_to_pages(1, 0);
    sheet.autofilter(0, 0, page.rows.len() as u32, page.headers.len().saturating_sub(1) as u16)?;
    Ok(())
}
