//! Turns the cells of a sheet into changes to a project, and reports what became of every row.

mod dates;
mod detect;
mod directory;
mod evidence;
mod harm;
mod header_parts;
mod header_rows;
mod importer;
mod layout;
mod lookalikes;
mod names;
mod numbers;
mod placeholders;
mod places;
mod report;
mod roster;
mod row;
mod skipping;
mod storey_names;
mod tabs;
#[cfg(test)]
mod tests;
mod typed_dates;

pub(super) use dates::is_date;
pub use dates::{DateOrder, parse_date, readings as readings_of_date};
pub use detect::best_sheet;
pub(super) use directory::{Directory, parents_first};
pub(super) use evidence::is_email;
pub use header_parts::looks_private;
pub(super) use header_parts::without_place_word;
pub(super) use importer::Importer;
pub use layout::SheetLayout;
pub(super) use names::{is_respelling, several_names};
pub(super) use numbers::numeric_key;
pub use numbers::{DecimalMark, parse_money};
pub(super) use placeholders::{is_nobody, is_placeholder};
pub(super) use places::{Place, Places};
pub use report::{ImportReport, RowOutcome};
pub(super) use roster::{Listed, Roster, actor_reference};
pub use row::yes_or_no;
pub(super) use row::{ImportRow, is_yes_or_no};
pub use tabs::chosen_tabs;
pub use typed_dates::parse_typed_date;

use std::collections::BTreeSet;

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::{Column, Sheet, Table};
use crate::edit::{Edit, JOINERS_AND_LEAVERS, Outcome, Refusal};
use crate::model::{Object, OwnField, ScheduleId};
use crate::text::identity_key;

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
    /// The day by which a last day is past.
    pub today: Option<jiff::civil::Date>,
    /// Whether an empty cell empties the stored value. It always does under Moveday's own headers.
    pub clears_empty: bool,
    pub skips_hidden_rows: bool,
    /// Whether people who are not in the sheet are marked as having left. They are not while a row is refused.
    pub marks_leavers: bool,
    /// Whether first and last days become moves in and out.
    pub plans_staff_changes: bool,
    /// Whether a wholly different name under a known id, or another id for a known person, is taken as a change.
    pub accepts_changed_identities: bool,
    /// Whether the schedule's planned moves that the sheet lacks are dropped. They are not while a row is refused.
    pub replaces_moves: bool,
    /// Whether a row of moves that names a person and an item moves both.
    pub moves_people_too: bool,
    /// The names among [`ImportReport::lookalikes`] that are taken as the departments that they look like.
    pub joined_departments: BTreeSet<String>,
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
    layout.check(sheet, reader.identifying)?;
    let mut report = ImportReport::new(sheet, layout);
    let mut rows = row::read(sheet, layout, options, &mut report);
    if *layout.table == super::PEOPLE && !options.is_typed {
        join_departments(&mut rows, edit.project(), options, &mut report);
    }
    for column in layout.columns.iter().flatten() {
        if let Some((owner, kind)) = layout.table.owner().zip(column.own_kind)
            && edit.project().own_field(owner, column.key).is_none()
        {
            edit.add_own_field(OwnField::new(owner, column.key, kind)).map_err(|refusal| refusal.0)?;
        }
    }
    let before = edit.projection(None);
    let mut importer = Importer::new(edit, &before, layout, options, report);
    (reader.apply)(&mut importer, &rows);
    importer.set_own_fields(&rows);
    let mut report = importer.finish();
    if *layout.table == super::PEOPLE {
        spare_unread_people(&before.project, sheet, layout, options, &mut report)?;
        settle_staff(edit, &before.project, options, &mut report).map_err(|refusal| refusal.0)?;
    }
    report.harm = harm::between(&before.project, edit.project());
    report.overfull = harm::overfull(before.present(), edit.project());
    Ok(report)
}

/// Reports the departments that look like others, and respells those that the planner has chosen to join.
fn join_departments(
    rows: &mut [ImportRow],
    project: &crate::model::Project,
    options: &ImportOptions,
    report: &mut ImportReport,
) {
    report.lookalikes = lookalikes::among(rows.iter().filter_map(|row| row.filled(DEPARTMENT)), project);
    let joined = report.lookalikes.iter().filter(|it| options.joined_departments.contains(&it.name));
    let meant: rustc_hash::FxHashMap<_, _> = joined.map(|it| (identity_key(&it.name), &it.meant)).collect();
    for row in rows {
        if let Some(name) = row.filled(DEPARTMENT).and_then(|name| meant.get(&identity_key(name))) {
            *row = row.with(DEPARTMENT, name);
        }
    }
}

/// Someone who is listed in a hidden row or on another tab is not missing, although their row was not read.
fn spare_unread_people(
    project: &crate::model::Project,
    sheet: &Sheet,
    layout: &SheetLayout,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Result<(), String> {
    let has_unread_rows =
        sheet.whole_list.is_some() || (options.skips_hidden_rows && !sheet.hidden_rows.is_empty());
    if has_unread_rows && !report.missing.is_empty() {
        let all = ImportOptions {
            accepts_changed_identities: true,
            today: options.today,
            date_order: options.date_order,
            ..ImportOptions::default()
        };
        let whole = import(
            &mut Edit::new(project.clone()),
            sheet.whole_list.as_deref().unwrap_or(sheet),
            layout,
            &all,
        )?;
        let is_certain = whole.refused().next().is_none();
        let absent: rustc_hash::FxHashSet<_> = whole.missing.into_iter().filter(|_| is_certain).collect();
        report.missing.retain(|person| absent.contains(person));
    }
    Ok(())
}

/// Marks the leavers and plans the moves in and out, as far as the options ask for it.
fn settle_staff(
    edit: &mut Edit,
    before: &crate::model::Project,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Outcome {
    let schedule = options.schedule.as_deref().unwrap_or(JOINERS_AND_LEAVERS);
    if let Some(today) = options.today {
        report.followed_moves = edit.follow_staff_changes(schedule, before, today);
    }
    let plans_from = options.today.filter(|_| options.plans_staff_changes);
    if options.marks_leavers && report.refused().next().is_none() {
        let needs_move = |id: &_| {
            plans_from.is_some() && edit.project().get(*id).is_some_and(crate::model::Person::holds_a_seat)
        };
        let (moved_out, gone): (Vec<_>, Vec<_>) = report.missing.iter().copied().partition(needs_move);
        edit.mark_as_left(&gone);
        edit.update(moved_out, |person| person.ends = person.ends.or(plans_from))?;
    }
    if let Some(today) = plans_from {
        report.staff_changes = Some(edit.plan_joiners_and_leavers(schedule, today)?);
    }
    Ok(())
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
    let layout =
        SheetLayout::new(table, header_rows::Headers { row: 0, texts: header.clone() }, edit.project());
    let cells = rows.iter().map(|object| vec![object.global().to_string(), crate::text::tidy(text)]);
    let sheet = Sheet { separator: Some(','), ..Sheet::of_text(std::iter::once(header).chain(cells)) };
    let options = ImportOptions { is_typed: true, give_desks: true, ..ImportOptions::default() };
    let report = import(edit, &sheet, &layout, &options).map_err(Refusal)?;
    let problem = report
        .refused()
        .map(|(_, reason)| reason)
        .chain(report.unplaced.iter().map(|row| row.reason.as_str()))
        .next();
    problem.map_or(Ok(()), |reason| Err(Refusal(reason.to_owned())))
}
