//! Reading the tabs of a workbook that have the same headers as one list.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::SheetLayout;
use super::header_rows::Headers;
use super::layout::normalised;
use crate::tables::{Cell, Sheet, SheetRow, TabStart};
use crate::text::identity_key;

/// The columns that say what a row is about.
const SUBJECTS: &str = "person_id name email first_name last_name tag item_tag global_id";

/// Returns the rows of `other` with their cells in the order of `layout`, if it has the same headers.
fn rows_like(layout: &SheetLayout, other: &Sheet) -> Option<Vec<SheetRow>> {
    let headers = Headers::find(other, &[layout.table]).ok()?;
    let mut theirs: Vec<_> = headers.texts.iter().map(|header| Some(normalised(header))).collect();
    let mut place = |header: &String| {
        let at = theirs.iter().position(|other| *other == Some(normalised(header)))?;
        theirs[at].take().map(|_| at)
    };
    let order: Vec<usize> = layout.headers.iter().map(&mut place).collect::<Option<_>>()?;
    let reordered = |row: &SheetRow| SheetRow {
        number: row.number,
        cells: order
            .iter()
            .map(|at| row.cells.get(*at).cloned().unwrap_or(Cell::Text(String::new())))
            .collect(),
    };
    (order.len() == headers.texts.len())
        .then(|| other.rows.iter().skip(headers.row + 1).map(reordered).collect())
}

fn subjects(layout: &SheetLayout, rows: &[SheetRow]) -> FxHashSet<Vec<String>> {
    let keys = if *layout.table == crate::tables::SPACES { "building storey space desk" } else { SUBJECTS };
    let mut columns: Vec<usize> = keys.split(' ').filter_map(|key| layout.position(key)).collect();
    if columns.is_empty() {
        columns.push(0);
    }
    let key = |row: &SheetRow| {
        columns.iter().filter_map(|at| Some(identity_key(&row.cells.get(*at)?.text()))).collect()
    };
    rows.iter().map(key).collect()
}

/// Returns the sheet at `chosen` with the rows of the tabs that carry its list on, or `None` if there are none.
///
/// A tab that is mostly about the same people or things, such as last month's, is another version of the list and not a
/// part of it. Hidden tabs are left out too.
fn with_other_tabs(sheets: &[Sheet], chosen: usize, layout: &SheetLayout) -> Option<Sheet> {
    let first = sheets.get(chosen).filter(|_| sheets.len() > 1)?;
    let mut joined = first.clone();
    joined.tabs.push(TabStart { name: first.name.clone(), after_row: 0 });
    let mut seen = subjects(layout, first.rows.get(layout.header_row + 1..)?);
    for (_, other) in sheets.iter().enumerate().filter(|(index, other)| *index != chosen && !other.is_hidden)
    {
        let Some(rows) = rows_like(layout, other).filter(|rows| !rows.is_empty()) else { continue };
        let theirs = subjects(layout, &rows);
        if theirs.intersection(&seen).count() * 2 > theirs.len().min(seen.len()) {
            continue;
        }
        seen.extend(theirs);
        let after_row = joined.rows.last().map_or(0, |row| row.number);
        joined.tabs.push(TabStart { name: other.name.clone(), after_row });
        joined.hidden_rows.extend(other.hidden_rows.iter().map(|row| row + after_row));
        joined.struck_rows.extend(other.struck_rows.iter().map(|row| row + after_row));
        joined.rows.extend(rows.into_iter().map(|row| SheetRow { number: row.number + after_row, ..row }));
    }
    (joined.tabs.len() > 1).then_some(joined)
}

/// Returns the sheet to import: the one at `chosen` and, unless it is to be read `alone`, the tabs that carry it on.
pub fn chosen_tabs<'a>(
    sheets: &'a [Sheet],
    chosen: usize,
    layout: &SheetLayout,
    alone: bool,
) -> Cow<'a, Sheet> {
    match with_other_tabs(sheets, chosen, layout) {
        None => Cow::Borrowed(&sheets[chosen]),
        Some(whole) if alone => {
            Cow::Owned(Sheet { whole_list: Some(Box::new(whole)), ..sheets[chosen].clone() })
        }
        Some(whole) => Cow::Owned(whole),
    }
}
