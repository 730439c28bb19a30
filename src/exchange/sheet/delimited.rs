//! Reads text with a separator between the cells, from a file or the clipboard.

use rustc_hash::FxHashMap;

use super::check_extent;
use super::write::needs_guard;
use crate::tables::{Cell, Sheet, SheetRow};
use crate::text::tidy;

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

/// Returns the separator that splits the most rows into the same number of cells.
fn likeliest_separator(text: &str) -> u8 {
    let regularity = |separator: &u8| {
        let mut widths: FxHashMap<usize, usize> = FxHashMap::default();
        let mut reader = reader(text, *separator);
        let records = reader.records().take(60).flatten().map(|record| record.len());
        for width in records.filter(|width| *width > 1) {
            *widths.entry(width).or_default() += 1;
        }
        let rows: usize = widths.values().sum();
        widths.into_iter().map(|(width, alike)| (alike + rows, width)).max()
    };
    [b'|', b',', b';', b'\t']
        .into_iter()
        .filter(|separator| regularity(separator).is_some())
        .max_by_key(regularity)
        .unwrap_or(b',')
}

/// Removes the `="…"` or the leading `'` that keeps a spreadsheet from taking text for a number or a formula.
fn unguarded(field: &str) -> String {
    let field = tidy(field);
    let quoted = field
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'));
    let guarded = field.strip_prefix('\'').filter(|rest| needs_guard(rest));
    quoted.or(guarded).map(str::to_owned).unwrap_or(field)
}

/// Parses delimited text. The separator is guessed, unless the first line states it with `sep=`.
pub fn read_text(text: &str) -> Result<Sheet, String> {
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if let Some(line) = text.lines().take(2_000).position(|line| line.bytes().any(|byte| byte < b'\t')) {
        return Err(format!(
            "it is not a sheet, an IFC model or a Moveday project: line {} holds bytes that are not text.",
            line + 1
        ));
    }
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        std::borrow::Cow::from(text)
    };
    let first_line = text.lines().next().unwrap_or_default();
    let stated = first_line
        .trim_start_matches('"')
        .to_lowercase()
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next());
    let stated = stated.filter(u8::is_ascii);
    let text = if stated.is_some() { &text[first_line.len()..] } else { &text };
    let separator = stated.unwrap_or_else(|| likeliest_separator(text));

    let mut rows = Vec::new();
    let mut cells = 0;
    let mut reader = reader(text, separator);
    let mut record = csv::StringRecord::new();
    // A spreadsheet counts blank lines as rows, and a line break inside a cell as none.
    let mut number = 1;
    let mut consumed = 0;
    while reader.read_record(&mut record).map_err(|error| format!("row {number}: {error}."))? {
        let raw = text.get(consumed..reader.position().byte() as usize).unwrap_or_default();
        consumed += raw.len();
        number += raw.len() - raw.trim_start_matches('\n').len();
        let is_runaway = |field: &str| {
            field.contains('\n') && !raw.contains(&format!("\"{}\"", field.replace('"', "\"\"")))
        };
        if record.iter().any(is_runaway) {
            return Err(format!(
                "row {number} opens a quotation mark that is not closed, which would swallow the rows after it."
            ));
        }
        let row =
            SheetRow { number, cells: record.iter().map(|field| Cell::Text(unguarded(field))).collect() };
        cells += row.cells.len();
        check_extent(
            rows.len() + 1,
            row.cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0) + 1,
            cells,
        )?;
        if !row.cells.iter().all(Cell::is_empty) {
            rows.push(row);
        }
        number += 1;
    }
    Ok(Sheet { rows, separator: Some(separator.into()), ..Sheet::default() })
}
