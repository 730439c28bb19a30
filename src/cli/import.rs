//! `moveday import`: adds a building model, a drawing or a sheet to a project, which is created if need be.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, print, table_named};
use crate::edit::{BuildingModel, Edit, desks_without_workstation};
use crate::exchange::{self, Contents, ReadProgress, cobie};
use crate::model::Project;
use crate::paperwork::{is_checklist, tick_off};
use crate::store::FileError;
use crate::tables::import::{
    DateOrder, DecimalMark, ImportOptions, ImportReport, RowOutcome, SheetLayout, best_sheet, chosen_tabs,
    import,
};
use crate::tables::{ITEMS, MOVES, PEOPLE, Sheet, Table};
use crate::text::{alternatives, counted, identity_key};

#[derive(Args)]
pub struct Import {
    project: PathBuf,
    /// An IFC model, plain or zipped; a floor plan as PDF, DXF, DWG, PNG or JPEG; a COBie workbook; or a CSV, TSV, XLSX, XLS or ODS sheet
    file: PathBuf,
    /// The table that the sheet holds, if its headers do not tell
    #[arg(long = "as", value_name = "TABLE", value_parser = table_named)]
    table: Option<&'static Table>,
    /// The schedule that the sheet's moves go into; it is created if need be
    #[arg(long, value_name = "NAME")]
    schedule: Option<String>,
    /// Print the report and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Import the rows that can be understood, and leave the rest
    #[arg(long)]
    skip_bad_rows: bool,
    /// Read only this sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Read 03/04/2027 as 3 April
    #[arg(long, conflicts_with = "month_first")]
    day_first: bool,
    /// Read 03/04/2027 as 4 March
    #[arg(long)]
    month_first: bool,
    /// Read 1.234 as a little over one
    #[arg(long, conflicts_with = "decimal_comma")]
    decimal_point: bool,
    /// Read 1,234 as a little over one
    #[arg(long)]
    decimal_comma: bool,
    /// Read a header as a column; with no column, ignore it
    #[arg(long, value_name = "HEADER=COLUMN")]
    map: Vec<String>,
    /// Give people who are listed by room a free desk in it
    #[arg(long)]
    give_desks: bool,
    /// Mark people who are not in the sheet as having left, and free their seats
    #[arg(long)]
    mark_leavers: bool,
    /// Turn first and last days into moves in and out
    #[arg(long)]
    joiners_and_leavers: bool,
    /// Keep a column as an own field of people, spaces or items
    #[arg(long, value_name = "HEADER")]
    keep: Vec<String>,
    /// Let an empty cell empty the stored value
    #[arg(long)]
    clear_empty: bool,
    /// Make the sheet's moves the schedule's only planned moves
    #[arg(long)]
    replace: bool,
    /// Leave out the hidden rows of a workbook
    #[arg(long)]
    skip_hidden: bool,
    /// Where a row of moves names a person and an item, move both
    #[arg(long)]
    move_both: bool,
    /// Take a wholly different name or id of a known person as a change
    #[arg(long)]
    same_people: bool,
    /// Make a workstation at each desk of a model or floor plan
    #[arg(long)]
    workstations: bool,
    #[command(flatten)]
    drawing: super::drawing::DrawingOptions,
}

impl Import {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        let file = super::ProjectFile::open_or_new(&self.project)?;
        let mut edit = Edit::new(file.project());
        match exchange::read(&self.file, &ReadProgress::default())? {
            Contents::Building(building) => {
                let notes: Vec<_> = building.to_check().iter().map(|line| format!("note: {line}")).collect();
                self.add_building(
                    &mut edit,
                    &building.model,
                    [building.came_in(), notes, building.not_imported()],
                )?
            }
            Contents::Plan(file) => {
                let plans = self.drawing.read(&file, edit.project()).map_err(|cause| self.failure(cause))?;
                let import = plans.convert(edit.project());
                let warnings = import.warnings.iter().map(|line| format!("warning: {line}")).collect();
                let left_out =
                    import.left_out.iter().map(|line| format!("Left out: {}", line.to_lowercase())).collect();
                self.add_building(&mut edit, &import.model, [import.came_in, warnings, left_out])?
            }
            Contents::Sheets(sheets)
                if self.table.is_none() && self.sheet.is_none() && cobie::is_cobie(&sheets) =>
            {
                self.add_cobie(&mut edit, &sheets)?
            }
            Contents::Sheets(sheets) if self.table.is_none() && is_checklist(&sheets) => {
                let report = tick_off(&mut edit, &sheets, today).map_err(|cause| self.failure(cause))?;
                for warning in &report.warnings {
                    print::message(&format!("warning: {warning}"));
                }
                print::result(report.summary() + "\n")?
            }
            Contents::Sheets(sheets) => self.add_sheet(&mut edit, &sheets, today)?,
            Contents::Project(_) => {
                return Err(self.failure("it is a Moveday project. The project comes first, then the file."));
            }
        }
        if let Some(name) = self.schedule.as_ref().filter(|name| {
            !edit
                .project()
                .schedules
                .iter()
                .any(|schedule| identity_key(&schedule.name) == identity_key(name))
        }) {
            edit.add_schedule(name)?;
        }
        if self.dry_run {
            print::message("Dry run: nothing was changed.");
        } else {
            file.save(&mut edit)?;
        }
        Ok(())
    }

    fn failure(&self, cause: impl std::fmt::Display) -> Failure {
        FileError::new("import", &self.file, cause).into()
    }

    fn add_building(
        &self,
        edit: &mut Edit,
        model: &BuildingModel,
        [mut lines, mut messages, left_out]: [Vec<String>; 3],
    ) -> Result<(), Failure> {
        let update = edit.add_building_model(model);
        lines.extend(update.report_lines());
        messages.extend(update.warnings.iter().map(|warning| format!("warning: {warning}")));
        for name in &self.keep {
            let mut named =
                update.properties.iter().filter(|it| identity_key(&it.name) == identity_key(name)).peekable();
            named
                .peek()
                .ok_or_else(|| self.failure(format!("no space or item has a property “{name}” to keep.")))?;
            named.try_for_each(|property| edit.keep_property(property))?;
        }
        let vanished = update.vanished.iter().filter_map(|room| edit.project().get(*room));
        messages.extend(vanished.map(|room| {
            format!(
                "warning: {} is no longer in the model, and is kept because it is in use.",
                edit.project().place_label(room)
            )
        }));
        let desks = desks_without_workstation(edit.project());
        if self.workstations {
            lines.push(counted(edit.make_workstations(&desks), "workstation made", "workstations made"));
        } else if !desks.is_empty() {
            print::message(&format!(
                "{} recognised; --workstations makes a workstation at each.",
                counted(desks.len(), "desk", "desks")
            ));
        }
        lines.extend(left_out);
        for line in &messages {
            print::message(line);
        }
        print::result(lines.join("\n") + "\n")
    }

    fn add_cobie(&self, edit: &mut Edit, sheets: &[Sheet]) -> Result<(), Failure> {
        let report =
            cobie::import(edit, sheets, &self.file.file_stem().unwrap_or_default().to_string_lossy());
        for line in &report.warnings {
            print::message(&format!("warning: {line}"));
        }
        for line in &report.refused {
            print::message(&format!("refused: {line}"));
        }
        self.allow_refused(report.refused.len())?;
        print::result(report.came_in.into_iter().chain(report.unused).collect::<Vec<_>>().join("\n") + "\n")
    }

    /// Fails if rows were refused, unless `--skip-bad-rows` is given.
    fn allow_refused(&self, refused: usize) -> Result<(), Failure> {
        if refused == 0 || self.skip_bad_rows {
            return Ok(());
        }
        let rows = counted(refused, "row was", "rows were");
        Err(self.failure(format!(
            "{rows} refused, so nothing was changed. Mend the sheet, or use --skip-bad-rows."
        )))
    }

    fn choose_sheet(&self, sheets: &[Sheet], project: &Project) -> Result<usize, Failure> {
        let Some(wanted) = &self.sheet else { return Ok(best_sheet(sheets, project, self.table)) };
        let unknown = || match sheets {
            [only] if only.name.is_empty() => self.failure("it is no workbook, so --sheet does not apply."),
            _ => self.failure(format!("it has no sheet “{wanted}”. Choose {}.", tab_names(sheets.iter()))),
        };
        sheets.iter().position(|sheet| identity_key(&sheet.name) == identity_key(wanted)).ok_or_else(unknown)
    }

    fn layout(&self, sheet: &Sheet, project: &Project) -> Result<SheetLayout, String> {
        let pair = |text: &String| {
            text.rsplit_once('=').map(|(header, column)| (identity_key(header), column.trim().to_owned()))
        };
        let pairs: Vec<_> = self
            .map
            .iter()
            .map(|text| pair(text).ok_or(format!("--map {text} is not HEADER=COLUMN.")))
            .collect::<Result<_, _>>()?;
        // The table and the header row are detected with the mapped headers in place.
        let renamed = sheet.with_headers_renamed(&pairs);
        let mut layout = match self.table {
            Some(table) => SheetLayout::for_table(&renamed, table, project)?,
            None if self.schedule.is_some() && !self.joiners_and_leavers => {
                SheetLayout::detect_for_schedule(&renamed, project)?
            }
            None => SheetLayout::detect(&renamed, project)
                .map_err(|cause| format!("{cause} Name the table with --as, and its columns with --map."))?,
        };
        for (header, cell) in layout.headers.iter_mut().zip(&sheet.rows[layout.header_row].cells) {
            if pairs.iter().any(|(old, _)| *old == identity_key(&cell.text())) {
                *header = cell.text().into_owned();
            }
        }
        for (header, column) in &pairs {
            let index = position_of(&layout, header)?;
            let unknown = || {
                format!(
                    "{} has no column “{column}”; choose {}.",
                    layout.table.name,
                    alternatives(layout.table.columns.iter().map(|known| known.key))
                )
            };
            let own = || {
                layout
                    .table
                    .own_columns(project)
                    .into_iter()
                    .find(|own| identity_key(own.key) == identity_key(column))
            };
            layout.assign(
                index,
                (!column.is_empty())
                    .then(|| layout.table.column(column).or_else(own).ok_or_else(unknown))
                    .transpose()?,
            );
        }
        Ok(layout)
    }

    fn add_sheet(&self, edit: &mut Edit, sheets: &[Sheet], today: Date) -> Result<(), Failure> {
        let chosen = self.choose_sheet(sheets, edit.project())?;
        let mut layout = self.layout(&sheets[chosen], edit.project()).map_err(|cause| self.failure(cause))?;
        let sheet = &*chosen_tabs(sheets, chosen, &layout, self.sheet.is_some());
        let is_read =
            |other: &&Sheet| other.name == sheet.name || sheet.tabs.iter().any(|tab| tab.name == other.name);
        if self.sheet.is_none() && !sheets.iter().all(|other| is_read(&other)) {
            let others = tab_names(sheets.iter().filter(|other| !is_read(other)));
            print::message(&format!(
                "note: reading the sheet “{}”, not {others}; choose with --sheet.",
                sheet.name
            ));
        }
        for header in &self.keep {
            let kept =
                position_of(&layout, header).and_then(|index| layout.keep(index, sheet, edit.project()));
            kept.map_err(|cause| self.failure(cause))?;
        }
        if self.schedule.is_some()
            && !self.joiners_and_leavers
            && self.table.is_none()
            && [&PEOPLE, &ITEMS].contains(&layout.table)
        {
            print::message(&format!(
                "warning: these are the columns of {}, so the present changes and no move is planned.",
                layout.table.name
            ));
        }
        if self.replace && *layout.table != MOVES {
            return Err(self
                .failure(format!("--replace is for moves, and this is a sheet of {}.", layout.table.name)));
        }
        let options = ImportOptions {
            schedule: self.schedule.clone(),
            date_order: self
                .day_first
                .then_some(DateOrder::DayFirst)
                .or(self.month_first.then_some(DateOrder::MonthFirst)),
            decimal_mark: self
                .decimal_point
                .then_some(DecimalMark::Point)
                .or(self.decimal_comma.then_some(DecimalMark::Comma)),
            give_desks: self.give_desks,
            today: Some(today),
            clears_empty: self.clear_empty,
            skips_hidden_rows: self.skip_hidden,
            marks_leavers: self.mark_leavers,
            plans_staff_changes: self.joiners_and_leavers,
            accepts_changed_identities: self.same_people,
            replaces_moves: self.replace,
            moves_people_too: self.move_both,
            ..ImportOptions::default()
        };
        let report = import(edit, sheet, &layout, &options).map_err(|cause| self.failure(cause))?;
        let refused = report.refused().count();
        self.print_notes(&report, edit.project());
        if self.dry_run || refused == 0 || self.skip_bad_rows {
            print::result(result_text(&report, &layout))?;
        }
        self.allow_refused(refused)?;
        let doubts = [(self.mark_leavers, "who has left"), (self.replace, "which moves are dropped")];
        if let Some((_, doubt)) = doubts.iter().find(|(is_asked, _)| *is_asked && refused > 0) {
            return Err(
                self.failure(format!("with rows refused, it is not certain {doubt}. Mend the sheet first."))
            );
        }
        Ok(())
    }

    fn print_notes(&self, report: &ImportReport, project: &Project) {
        let leavers = if self.mark_leavers {
            "They are marked as having left."
        } else {
            "They stay; --mark-leavers marks them as having left."
        };
        let notes = report
            .notes
            .iter()
            .map(|(row, note)| format!("row {}: {note}", report.row_name(*row)))
            .chain(report.remarks());
        let notes =
            notes.chain(report.missing_sentence(project).map(|sentence| format!("{sentence} {leavers}")));
        let mut lines: Vec<String> = notes.map(|note| format!("note: {note}")).collect();
        lines.extend(
            report.harm.iter().chain(&report.warnings()).map(|warning| format!("warning: {warning}")),
        );
        lines.extend(report.lookalike_sentence().map(|sentence| format!("warning: {sentence}")));
        lines.extend(
            report.refused().map(|(row, reason)| format!("refused: row {}: {reason}", report.row_name(row))),
        );
        let hints = [
            (report.asks_date_order, "Say how the dates are meant with --day-first or --month-first."),
            (
                report.asks_decimal_mark,
                "Say how the numbers are meant with --decimal-point or --decimal-comma.",
            ),
            (report.changed_identities > 0, "If they are the same people, say so with --same-people."),
            (
                report.may_be_a_revision,
                "--replace makes the sheet's moves the schedule's only planned moves.",
            ),
            (report.named_beside_items > 0 && !self.move_both, "--move-both moves the people as well."),
            (
                !report.hidden_rows.is_empty() && !self.skip_hidden,
                "--skip-hidden leaves the hidden rows out.",
            ),
        ];
        lines.extend(hints.into_iter().filter(|(applies, _)| *applies).map(|(_, hint)| hint.to_owned()));
        if !lines.is_empty() {
            print::message(&lines.join("\n"));
        }
    }
}

fn tab_names<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> String {
    alternatives(sheets.map(|sheet| format!("“{}”", sheet.name)))
}

fn position_of(layout: &SheetLayout, header: &str) -> Result<usize, String> {
    let index = layout.headers.iter().position(|other| identity_key(other) == identity_key(header));
    index.ok_or_else(|| format!("it has no header “{header}”; it has {}.", layout.headers.join(", ")))
}

fn result_text(report: &ImportReport, layout: &SheetLayout) -> String {
    let mapped = layout
        .headers
        .iter()
        .zip(&layout.columns)
        .filter_map(|(header, column)| Some((header, (*column)?.key)));
    let mapped: Vec<String> = mapped
        .map(|(header, key)| if header == key { key.to_owned() } else { format!("{header} → {key}") })
        .collect();
    let changed = report.rows.iter().filter(|row| matches!(row.outcome, RowOutcome::Changed(_)));
    let changed: String = changed
        .map(|row| format!("changed: row {}: {}\n", report.row_name(row.row), row.outcome.detail()))
        .collect();
    format!("Columns: {}\n{changed}{}: {}\n", mapped.join(", "), report.table.name, report.summary())
}
