//! Reads XLSX, XLS and ODS workbooks.

use std::io::Cursor;

use calamine::{Data, Reader, SheetVisible, Sheets};

use super::looks::{self, Format, Looks, Position};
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
    let (grids, mut looks) = rayon::join(|| read_grids(bytes), || looks::of(bytes));
    let sheet = |(tab, grid): (calamine::Sheet, Grid)| {
        let is_hidden = tab.visible != SheetVisible::Visible;
        let sheet = grid.into_sheet(looks.remove(&tab.name).unwrap_or_default())?;
        Ok(Sheet { name: tab.name, is_hidden, ..sheet })
    };
    grids?.into_iter().map(sheet).collect()
}

fn read_grids(bytes: &[u8]) -> Result<Vec<(calamine::Sheet, Grid)>, String> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    listed.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    let mut grids = Vec::new();
    for tab in listed {
        let mut grid = Grid::default();
        if let Sheets::Xlsx(book) = &mut book {
            let counts_from_1904 = book.has_1904_epoch();
            // This reads cell by cell, since one stray cell far away would make a whole range enormous.
            let mut cells = book.worksheet_cells_reader(&tab.name).map_err(unreadable)?;
            let format = |style: &calamine::Style| Format::parse(&style.number_format.as_ref()?.format_code);
            let formats: Vec<_> = cells.styles().iter().map(format).collect();
            while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
                let (row, column) = cell.get_position();
                let data: Data = cell.get_value().clone().into();
                let number = match &data {
                    Data::Int(number) => Some(*number as f64),
                    Data::Float(number) => Some(*number),
                    Data::DateTime(moment) => Some(moment.as_f64()),
                    _ => None,
                };
                let shown =
                    number.and_then(|number| formats.get(style)?.as_ref()?.show(number, counts_from_1904));
                grid.set((row as usize, column as usize), as_shown(cell_of(&data), shown.as_deref()))?;
            }
        } else {
            let range = book.worksheet_range(&tab.name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                grid.set((top as usize + row, left as usize + column), cell_of(data))?;
            }
        }
        grids.push((tab, grid));
    }
    Ok(grids)
}

fn cell_of(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell::Number(*number as f64),
        Data::Float(number) => Cell::Number(*number),
        Data::Bool(is_true) => Cell::Text(if *is_true { "yes" } else { "no" }.to_owned()),
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            Cell::Text(format!("{year:04}-{month:02}-{day:02}"))
        }
        other => Cell::Text(tidy(&other.to_string())),
    }
}

/// Gives a number or a date the text that is shown for it. A format that only groups or shortens digits, as in 21,001
/// and 4.00E+12, changes no id.
fn as_shown(stored: Cell, shown: Option<&str>) -> Cell {
    let Some(shown) = shown.map(tidy).filter(|shown| shown.contains(|c: char| c.is_ascii_digit())) else {
        return stored;
    };
    let plain = stored.text();
    let is_date = matches!(stored, Cell::Text(_)) && plain.starts_with(|c: char| c.is_ascii_digit());
    let is_other_number =
        matches!(stored, Cell::Number(_)) && !shown.contains("E+") && shown.replace(',', "") != plain;
    if shown != plain && (is_date || is_other_number) {
        Cell::Formatted { shown: shown.into(), stored: Box::new(stored) }
    } else {
        stored
    }
}

/// The rows of a worksheet that are not empty, as they are read.
#[derive(Default)]
struct Grid {
    rows: std::collections::BTreeMap<usize, Vec<Cell>>,
    cells: usize,
}

impl Grid {
    fn get(&self, (row, column): Position) -> Option<&Cell> {
        self.rows.get(&row)?.get(column).filter(|cell| !cell.is_empty())
    }

    fn set(&mut self, (row, column): Position, cell: Cell) -> Result<(), String> {
        if !cell.is_empty() {
            check_extent(self.rows.len(), column + 1, self.cells)?;
            let cells = self.rows.entry(row).or_default();
            self.cells += (column + 1).saturating_sub(cells.len());
            cells.resize(cells.len().max(column + 1), Cell::Text(String::new()));
            cells[column] = cell;
        }
        Ok(())
    }

    fn into_sheet(mut self, mut looks: Looks) -> Result<Sheet, String> {
        for (place, shown) in looks.shown {
            if let Some(cell) = self.get(place).cloned() {
                self.set(place, as_shown(cell, Some(&shown)))?;
            }
        }
        for place in looks.uncalculated {
            self.set(place, Cell::Uncalculated)?;
        }
        // A cell that is merged over several rows belongs to each. One that is merged across is a heading, and stays one.
        for ((first_row, column), last_row) in looks.merged {
            let Some(cell) = self.get((first_row, column)).filter(|_| last_row > first_row).cloned() else {
                continue;
            };
            let rows: Vec<usize> = self.rows.range(first_row + 1..=last_row).map(|(row, _)| *row).collect();
            self.cells += rows.len();
            for row in rows {
                self.set((row, column), cell.clone())?;
            }
        }
        looks.hidden_rows.sort_by_key(|rows| *rows.start());
        let is_hidden = |row: &&usize| {
            let after = looks.hidden_rows.partition_point(|rows| rows.start() <= *row);
            looks.hidden_rows[..after].last().is_some_and(|rows| rows.contains(row))
        };
        let hidden_rows = self.rows.keys().filter(is_hidden).map(|row| row + 1).collect();
        let is_struck = |(row, cells): &(&usize, &Vec<Cell>)| {
            let mut filled = cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()).peekable();
            filled.peek().is_some() && filled.all(|(column, _)| looks.struck.contains(&(**row, column)))
        };
        let struck_rows = self.rows.iter().filter(is_struck).map(|(row, _)| row + 1).collect();
        let rows = self.rows.into_iter().map(|(row, cells)| SheetRow { number: row + 1, cells }).collect();
        Ok(Sheet { rows, hidden_rows, struck_rows, ..Sheet::default() })
    }
}
