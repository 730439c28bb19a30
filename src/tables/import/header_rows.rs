//! Finding the headers of a sheet, which may take up two rows.

use rustc_hash::FxHashSet;

use super::header_parts::HeaderParts;
use super::layout::map_headers;
use crate::tables::{ITEMS, MOVES, PEOPLE, SPACES, Sheet, SheetRow, Table};
use crate::text::{alnum_key, is_among};

/// How far down a sheet its headers are looked for.
const SEARCH_ROWS: usize = 40;
const UNITS: &str = "m2 sqm qm sqft sf ft2 squarefeet squaremetres squaremeters m ft mm no nos count qty pcs eur usd gbp chf \
                     date ddmmyyyy mmddyyyy yyyymmdd ttmmjjjj yn yesno text number days people persons";

/// The headers of a sheet's columns.
#[derive(Clone, Debug, Default)]
pub struct Headers {
    /// The index among the sheet's rows of the last row that holds headers.
    pub row: usize,
    pub texts: Vec<String>,
}

fn texts_of(row: &SheetRow) -> Vec<String> {
    row.cells.iter().map(|cell| cell.text().into_owned()).collect()
}

fn is_known(header: &str) -> bool {
    [&PEOPLE, &MOVES, &SPACES, &ITEMS]
        .into_iter()
        .any(|table| map_headers(table, &[header.to_owned()])[0].is_some())
}

/// Joins a row of headers to the row above it, whose cells may each stand over several, as "From" over "Floor" and
/// "Room". Returns `None` unless that makes sense of at least one.
fn under_groups(upper: &[String], lower: &[String]) -> Option<Vec<String>> {
    let mut group = "";
    let mut is_grouped = false;
    let mut header = |index: usize| {
        let [above, below] = [upper, lower].map(|row| row.get(index).map_or("", String::as_str));
        group = if above.is_empty() { group } else { above };
        let joined = format!("{group} {below}");
        let has_side = HeaderParts::of(group).is_some_and(|parts| parts.side().is_some());
        let is_clear =
            !has_side && is_known(below) && lower.iter().filter(|other| *other == below).count() == 1;
        // "Current location" over "Floor" is the current floor.
        let sided = format!(
            "{} {below}",
            group
                .split(' ')
                .find(|word| HeaderParts::of(word).is_some_and(|parts| parts.side().is_some()))
                .unwrap_or(group)
        );
        match [joined, sided].into_iter().find(|joined| is_known(joined)) {
            _ if below.is_empty() => above.to_owned(),
            Some(joined) if !group.is_empty() && group != below && !is_clear => {
                is_grouped = true;
                joined
            }
            _ => below.to_owned(),
        }
    };
    let headers = (0..upper.len().max(lower.len())).map(&mut header).collect();
    let has_gaps =
        |row: &[String]| row.iter().any(String::is_empty) || row.len() < upper.len().max(lower.len());
    // "Name" beside "Location" over "Floor" and "Room" leaves gaps in both rows.
    let is_staggered =
        has_gaps(upper) && has_gaps(lower) && lower.iter().all(|cell| cell.is_empty() || is_known(cell));
    (is_grouped || is_staggered).then_some(headers)
}

/// Adds a row of units to the headers above it, or returns `None` if it is not such a row.
fn with_units(headers: &[String], below: &[String]) -> Option<Vec<String>> {
    let is_unit = |cell: &String| {
        is_among(UNITS, &alnum_key(cell)) || matches!(cell.as_str(), "" | "#" | "€" | "$" | "£" | "-")
    };
    let joined = |(index, header): (usize, &String)| {
        let unit = below
            .get(index)
            .map(|unit| unit.trim_matches(['(', ')', '[', ']']))
            .filter(|unit| !unit.is_empty());
        let is_area = |unit: &&str| map_headers(&SPACES, &[format!("area {unit}")])[0].is_some();
        unit.filter(is_area).map_or_else(|| header.clone(), |unit| format!("{header} ({unit})"))
    };
    // One short word, such as "M", may as well be a room.
    let is_certain =
        below.first().is_some_and(String::is_empty) || below.iter().any(|cell| alnum_key(cell).len() > 1);
    (below.iter().all(is_unit) && is_certain && headers.len() > 1)
        .then(|| headers.iter().enumerate().map(joined).collect())
}

impl Headers {
    /// Takes the first row, or pair of rows, in which one of `tables` knows the most headers. Failing that, it takes
    /// the first fullest row.
    pub fn find(sheet: &Sheet, tables: &[&'static Table]) -> Result<Self, String> {
        let known = |headers: &Self| {
            let in_table = |table: &&'static Table| {
                let columns =
                    map_headers(table, &headers.texts).into_iter().flatten().map(|(column, _)| column);
                columns
                    .filter(|column| !column.is_incidental)
                    .map(|column| column.key)
                    .collect::<FxHashSet<_>>()
                    .len()
            };
            tables.iter().map(in_table).max().unwrap_or(0)
        };
        let single = |(row, cells): (usize, &SheetRow)| Self { row, texts: texts_of(cells) };
        let rows: Vec<Self> = sheet.rows.iter().take(SEARCH_ROWS).enumerate().map(single).collect();
        let best = rows.iter().rev().map(|row| (row, known(row))).max_by_key(|(_, known)| *known);
        let filled = |row: &&Self| row.texts.iter().filter(|text| !text.is_empty()).count();
        let Some((best, most)) = best.filter(|(_, known)| *known > 0) else {
            return rows
                .iter()
                .rev()
                .max_by_key(filled)
                .cloned()
                .ok_or_else(|| "the sheet is empty.".to_owned());
        };
        let pair = |lower: usize| {
            let texts = under_groups(&rows.get(lower.checked_sub(1)?)?.texts, &rows.get(lower)?.texts)?;
            Some(Self { row: lower, texts })
                .filter(|pair| known(pair) > most || (lower == best.row && known(pair) == most))
        };
        let headers = pair(best.row + 1).or_else(|| pair(best.row)).unwrap_or_else(|| best.clone());
        let units = rows.get(headers.row + 1).and_then(|below| with_units(&headers.texts, &below.texts));
        Ok(units.map(|texts| Self { row: headers.row + 1, texts }).unwrap_or(headers))
    }
}
