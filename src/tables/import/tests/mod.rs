//! Sheets as people keep them, from bytes to the project.

mod as_shown;
mod matching;
mod people;
mod round_trip;
mod second_lists;
mod setters;
mod spelling;
mod untidy;
mod workbooks;

use super::{ImportOptions, ImportReport, SheetLayout, import};
use crate::edit::Edit;
use crate::exchange::sheet;
use crate::fixtures::{Office, march};
use crate::model::Project;
use crate::tables::Table;

#[track_caller]
fn read_with(edit: &mut Edit, bytes: impl AsRef<[u8]>, options: &ImportOptions) -> ImportReport {
    let sheets = sheet::read(bytes.as_ref()).unwrap();
    let layout = SheetLayout::detect(&sheets[0], edit.project()).unwrap();
    import(edit, &sheets[0], &layout, options).unwrap()
}

#[track_caller]
fn read(edit: &mut Edit, bytes: impl AsRef<[u8]>) -> ImportReport {
    read_with(edit, bytes, &ImportOptions::default())
}

/// Imports a sheet of which no row may be refused.
#[track_caller]
fn take(edit: &mut Edit, bytes: impl AsRef<[u8]>) -> ImportReport {
    let report = read(edit, bytes);
    assert_eq!(Vec::from_iter(report.refused()), []);
    report
}

#[track_caller]
fn only_refusal(report: &ImportReport) -> (usize, &str) {
    let refused: Vec<_> = report.refused().collect();
    assert_eq!(refused.len(), 1, "{refused:?}");
    refused[0]
}

fn empty() -> Edit {
    Edit::new(Project::default())
}

fn office() -> Edit {
    Office::new().edit
}

/// Returns each row of a table as the cells under `keys`, with `|` between them.
fn cells(edit: &mut Edit, table: &Table, keys: &str) -> Vec<String> {
    let page = table.page(edit.projection(None).present(), march(1));
    let at = |key: &str| page.headers.iter().position(|header| header == key).expect(key);
    let row =
        |row: &Vec<_>| keys.split(' ').map(|key| format!("{}", row[at(key)])).collect::<Vec<_>>().join("|");
    page.rows.iter().map(row).collect()
}
