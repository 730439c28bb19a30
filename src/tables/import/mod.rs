//! Turns the cells of a sheet into changes to a project, and reports what became of every row.

mod dates;
mod detect;
mod directory;
mod importer;
mod layout;
mod numbers;
mod places;
mod report;
mod roster;
mod row;
#[cfg(test)]
mod tests;

pub use dates::{DateOrder, parse_date};
pub use detect::best_sheet;
pub(super) use directory::{Directory, parents_first};
pub(super) use importer::Importer;
pub use layout::SheetLayout;
pub(super) use numbers::numeric_key;
pub use numbers::{DecimalMark, parse_money};
pub(super) use places::Place;
pub use report::{ImportReport, RowOutcome};
pub(super) use roster::{Roster, actor_reference};
pub(super) use row::ImportRow;

use super::column::GLOBAL_ID;
use super::{Column, Sheet, Table};
use crate::edit::{Edit, Outcome, Refusal};
use crate::model::{Object, ScheduleId};

/// The choices that a sheet leaves to the planner.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ImportOptions {
    /// The schedule that all moves go into, whatever their rows say. It is made if need be.
    pub schedule: Option<String>,
    /// The schedule for moves that name none.
    pub viewed_schedule: Option<ScheduleId>,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    /// Whether people who are listed by room get a free desk in it.
    pub give_desks: bool,
    /// Whether the cells were typed into Moveday itself, so no spreadsheet has altered them.
    pub is_typed: bool,
}

/// Why a name or number did not lead to one object.
pub(super) enum LookupError {
    Unknown(String),
    Ambiguous(String),
}

impl LookupError {
    pub fn into_reason(self) -> String {
        let (Self::Unknown(reason) | Self::Ambiguous(reason)) = self;
        reason
    }
}

/// Applies the rows that can be understood and reports the rest. Whether to keep `edit` is the caller's choice.
pub fn import(
    edit: &mut Edit,
    sheet: &Sheet,
    layout: &SheetLayout,
    options: &ImportOptions,
) -> Result<ImportReport, String> {
    let reader =
        layout.table.reader.as_ref().ok_or_else(|| format!("{} cannot be imported.", layout.table.title))?;
    layout.check(reader.identifying)?;
    let mut report = ImportReport::new(sheet, layout);
    let rows = row::read(sheet, layout, options, &mut report);
    let before = edit.projection(None);
    let mut importer = Importer::new(edit, &before, options, report);
    (reader.apply)(&mut importer, &rows);
    Ok(importer.finish())
}

/// Sets one column of several rows, with every check that an import makes.
pub fn set_cells(
    edit: &mut Edit,
    table: &'static Table,
    rows: &[Object],
    column: &'static Column,
    text: &str,
) -> Outcome {
    let header = vec![GLOBAL_ID.key.to_owned(), column.key.to_owned()];
    let cells = rows.iter().map(|object| vec![object.global().to_string(), crate::text::tidy(text)]);
    let sheet = Sheet { separator: Some(','), ..Sheet::of_text(std::iter::once(header).chain(cells)) };
    let options = ImportOptions { is_typed: true, give_desks: true, ..ImportOptions::default() };
    let layout = SheetLayout::for_table(&sheet, table).map_err(Refusal)?;
    let report = import(edit, &sheet, &layout, &options).map_err(Refusal)?;
    let problem = report
        .refused()
        .map(|(_, reason)| reason)
        .chain(report.unplaced.iter().map(|row| row.reason.as_str()))
        .next();
    problem.map_or(Ok(()), |reason| Err(Refusal(reason.to_owned())))
}
