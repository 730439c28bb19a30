//! Reads XLSX, XLS and ODS workbooks.

use std::io::Cursor;

use calamine::{Data, Reader, SheetVisible, Sheets};

use super::{LARGEST_UNPACKED_MB, check_extent};
use crate::exchange::archive::{self, Archive};
use crate::exchange::guard::refuse_on_panic;
use crate::tables::{Cell, Sheet, SheetRow};
use crate::text::tidy;

/// The first bytes of an XLS file.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    // The names of its first entries give a workbook away, even when its end has been cut off.
    let start = &bytes[..bytes.len().min(2_000)];
    let marks: [&[u8]; 5] = [b"[Content_Types].xml", b"_rels/.rels", b"xl/", b"docProps/", b"mimetype"];
    let is_marked = marks.iter().any(|mark| start.windows(mark.len()).any(|window| window == *mark));
    let holds_book = || {
        Archive::open(bytes).is_ok_and(|mut zip| {
            zip.names().iter().any(|name| name == "content.xml" || name.starts_with("xl/"))
        })
    };
    bytes.starts_with(COMPOUND_FILE) || archive::is_zip(bytes) && (is_marked || holds_book())
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    if archive::is_zip(bytes) {
        Archive::open(bytes)?.check_size(LARGEST_UNPACKED_MB)?;
    }
    // The library indexes by what the file claims, so a damaged file can make it panic.
    refuse_on_panic(&unreadable("it cannot be decoded"), || read_sheets(bytes))
}

fn unreadable(cause: impl std::fmt::Display) -> String {
    format!("the workbook is damaged or has a password ({cause}). Save it again as XLSX or CSV.")
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    listed.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let mut sheets = Vec::new();
    for name in listed.into_iter().map(|sheet| sheet.name) {
        let mut grid = Grid::default();
        if let Sheets::Xlsx(book) = &mut book {
            // This reads cell by cell, since one stray cell far away would make a whole range enormous.
            let mut cells = book.worksheet_cells_reader(&name).map_err(unreadable)?;
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                let (row, column) = cell.get_position();
                grid.set(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        } else {
            let range = book.worksheet_range(&name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                grid.set(top as usize + row, left as usize + column, data)?;
            }
        }
        sheets.push(grid.into_sheet(name));
    }
    Ok(sheets)
}

/// The rows of a worksheet that are not empty, as they are read.
#[derive(Default)]
struct Grid {
    rows: std::collections::BTreeMap<usize, Vec<Cell>>,
    cells: usize,
}

impl Grid {
    fn set(&mut self, row: usize, column: usize, data: &Data) -> Result<(), String> {
        let cell = match data {
            Data::Empty => return Ok(()),
            Data::Int(number) => Cell::Number(*number as f64),
            Data::Float(number) => Cell::Number(*number),
            Data::Bool(is_true) => Cell::Text(if *is_true { "yes" } else { "no" }.to_owned()),
            Data::DateTime(moment) => {
                let (year, month, day, ..) = moment.to_ymd_hms_milli();
                Cell::Text(format!("{year:04}-{month:02}-{day:02}"))
            }
            other => Cell::Text(tidy(&other.to_string())),
        };
        if !cell.is_empty() {
            check_extent(self.rows.len(), column + 1, self.cells)?;
            let cells = self.rows.entry(row).or_default();
            self.cells += (column + 1).saturating_sub(cells.len());
            cells.resize(cells.len().max(column + 1), Cell::Text(String::new()));
            cells[column] = cell;
        }
        Ok(())
    }

    fn into_sheet(self, name: String) -> Sheet {
        let rows = self.rows.into_iter().map(|(row, cells)| SheetRow { number: row + 1, cells }).collect();
        Sheet { name, rows, ..Sheet::default() }
    }
}
