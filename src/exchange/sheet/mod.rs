//! Spreadsheet files: reads CSV, TSV, XLSX, XLS and ODS, and writes CSV and XLSX.

mod delimited;
mod encoding;
mod looks;
mod workbook;
mod write;

pub use delimited::read_text;
pub(super) use encoding::decode;
pub use workbook::is_workbook;
pub use write::{Flavour, PrintSetup, to_tab_separated, workbook as write_workbook, write};

use crate::tables::Sheet;

pub const LARGEST_FILE_MB: u64 = 200;
const LARGEST_UNPACKED_MB: u64 = 1_000;
const MOST_ROWS: usize = 1_000_000;
const MOST_COLUMNS: usize = 1_000;
const MOST_CELLS: usize = 50_000_000;

/// Returns the sheets of a file that have rows. Fails if there are none.
pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    if bytes.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
        return Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB for a sheet."));
    }
    let mut sheets = if is_workbook(bytes) {
        workbook::read(bytes)?
    } else {
        let (text, guessed_encoding) = decode(bytes);
        vec![Sheet { guessed_encoding, ..read_text(&text)? }]
    };
    sheets.retain(|sheet| !sheet.rows.is_empty());
    sheets.iter_mut().for_each(join_continuations);
    if sheets.is_empty() { Err("it has no rows.".to_owned()) } else { Ok(sheets) }
}

/// Puts together again the cells that an export had to cut.
fn join_continuations(sheet: &mut Sheet) {
    let headers: Vec<String> = sheet.rows[0].cells.iter().map(|cell| cell.text().into_owned()).collect();
    for (from, header) in headers.iter().enumerate() {
        let Some(to) = header
            .strip_suffix(write::CONTINUED)
            .and_then(|own| headers[..from].iter().position(|it| it == own))
        else {
            continue;
        };
        for (index, row) in sheet.rows.iter_mut().enumerate().filter(|(_, row)| row.cells.len() > from) {
            let rest = std::mem::replace(&mut row.cells[from], crate::tables::Cell::Text(String::new()))
                .text()
                .into_owned();
            if index > 0 && !rest.is_empty() {
                row.cells[to] = crate::tables::Cell::Text(format!("{}{rest}", row.cells[to].text()));
            }
        }
    }
}

fn check_extent(rows: usize, columns: usize, cells: usize) -> Result<(), String> {
    let limits = [
        (rows, MOST_ROWS + 1, "1,000,000 rows"),
        (columns, MOST_COLUMNS, "1,000 columns"),
        (cells, MOST_CELLS, "50 million cells"),
    ];
    match limits.into_iter().find(|(count, most, _)| count > most) {
        Some((.., limit)) => {
            Err(format!("it has more than the limit of {limit}. Split it, or delete what is not needed."))
        }
        None => Ok(()),
    }
}
