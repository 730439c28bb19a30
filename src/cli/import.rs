//! `moveday import`: adds a building model, a drawing or a sheet to a project, which is created if need be.

use std::path::PathBuf;

use clap::Args;

use super::{Failure, print, table_named};
use crate::edit::{BuildingModel, Edit, desks_without_workstation};
use crate::exchange::{self, Contents, ReadProgress, cobie};
use crate::model::Project;
use crate::store::{self, FileError};
use crate::tables::import::{
    DateOrder, DecimalMark, ImportOptions, ImportReport, RowOutcome, SheetLayout, best_sheet, import,
};
use crate::tables::{Sheet, Table};
use crate::text::{alternatives, counted, identity_key};

#[derive(Args)]
pub struct Import {
    project: PathBuf,
    /// An IFC model, plain or zipped; a floor plan as PDF, DXF, DWG, PNG or JPEG; a COBie workbook; or a CSV, TSV, XLSX, XLS or ODS sheet
    file: PathBuf,
    /// The table that the sheet holds, if its headers do not tell
    #[arg(long = "as", value_name = "TABLE", value_parser = table_named)]
    table: Option<&'static Table>,
    /// The schedule that moves go into; it is created if need be
    #[arg(long, value_name = "NAME")]
    schedule: Option<String>,
    /// Print the report and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Import the rows that can be understood, and leave the rest
    #[arg(long)]
    skip_bad_rows: bool,
    /// Which sheet of a workbook to read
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
    /// Make a workstation at each desk of a model or floor plan
    #[arg(long)]
    workstations: bool,
    #[command(flatten)]
    drawing: super::drawing::DrawingOptions,
}

impl Import {
    pub(super) fn run(self) -> Result<(), Failure> {
        let existing = self.project.exists().then(|| store::load(&self.project)).transpose()?;
        let mut edit = Edit::new(existing.clone().unwrap_or_default());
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
            Contents::Sheets(sheets) => self.add_sheet(&mut edit, &sheets)?,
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
        } else if existing.as_ref() != Some(edit.project()) {
            super::save(&self.project, edit.project())?;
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

    fn choose_sheet<'a>(&self, sheets: &'a [Sheet], project: &Project) -> Result<&'a Sheet, Failure> {
        let names = |sheets: &mut dyn Iterator<Item = &Sheet>| {
            alternatives(sheets.map(|sheet| format!("“{}”", sheet.name)))
        };
        let Some(wanted) = &self.sheet else {
            let chosen = &sheets[best_sheet(sheets, project, self.table)];
            if sheets.len() > 1 {
                let others = names(&mut sheets.iter().filter(|sheet| sheet.name != chosen.name));
                print::message(&format!(
                    "note: reading the sheet “{}”, not {others}; choose with --sheet.",
                    chosen.name
                ));
            }
            return Ok(chosen);
        };
        let unknown = || match sheets {
            [only] if only.name.is_empty() => self.failure("it is no workbook, so --sheet does not apply."),
            _ => self.failure(format!("it has no sheet “{wanted}”. Choose {}.", names(&mut sheets.iter()))),
        };
        sheets.iter().find(|sheet| identity_key(&sheet.name) == identity_key(wanted)).ok_or_else(unknown)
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
            Some(table) => SheetLayout::for_table(&renamed, table)?,
            None => SheetLayout::detect(&renamed, project)
                .map_err(|cause| format!("{cause} Name the table with --as, and its columns with --map."))?,
        };
        layout.headers =
            sheet.rows[layout.header_row].cells.iter().map(|cell| cell.text().into_owned()).collect();
        for (header, column) in &pairs {
            let index = layout.headers.iter().position(|other| identity_key(other) == *header);
            let index = index.ok_or_else(|| {
                format!("it has no header “{header}”; it has {}.", layout.headers.join(", "))
            })?;
            let unknown = || {
                format!(
                    "{} has no column “{column}”; choose {}.",
                    layout.table.name,
                    alternatives(layout.table.columns.iter().map(|known| known.key))
                )
            };
            layout.assign(
                index,
                (!column.is_empty()).then(|| layout.table.column(column).ok_or_else(unknown)).transpose()?,
            );
        }
        Ok(layout)
    }

    fn add_sheet(&self, edit: &mut Edit, sheets: &[Sheet]) -> Result<(), Failure> {
        let sheet = self.choose_sheet(sheets, edit.project())?;
        let layout = self.layout(sheet, edit.project()).map_err(|cause| self.failure(cause))?;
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
            ..ImportOptions::default()
        };
        let report = import(edit, sheet, &layout, &options).map_err(|cause| self.failure(cause))?;
        let refused = report.refused().count();
        self.print_notes(&report, edit.project());
        if self.dry_run || refused == 0 || self.skip_bad_rows {
            print::result(result_text(&report, &layout))?;
        }
        self.allow_refused(refused)?;
        if self.mark_leavers {
            if refused > 0 {
                return Err(
                    self.failure("with rows refused, it is not certain who has left. Mend the sheet first.")
                );
            }
            edit.mark_as_left(&report.missing);
        }
        Ok(())
    }

    fn print_notes(&self, report: &ImportReport, project: &Project) {
        let leavers = if self.mark_leavers {
            "They are marked as having left."
        } else {
            "They stay; --mark-leavers marks them as having left."
        };
        let notes =
            report.notes.iter().map(|(row, note)| format!("row {row}: {note}")).chain(report.remarks());
        let notes =
            notes.chain(report.missing_sentence(project).map(|sentence| format!("{sentence} {leavers}")));
        let mut lines: Vec<String> = notes.map(|note| format!("note: {note}")).collect();
        lines.extend(report.warnings().iter().map(|warning| format!("warning: {warning}")));
        lines.extend(report.refused().map(|(row, reason)| format!("refused: row {row}: {reason}")));
        if report.asks_date_order {
            lines.push("Say how the dates are meant with --day-first or --month-first.".to_owned());
        }
        if report.asks_decimal_mark {
            lines.push("Say how the numbers are meant with --decimal-point or --decimal-comma.".to_owned());
        }
        if !lines.is_empty() {
            print::message(&lines.join("\n"));
        }
    }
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
    let changed: String =
        changed.map(|row| format!("changed: row {}: {}\n", row.row, row.outcome.detail())).collect();
    format!("Columns: {}\n{changed}{}: {}\n", mapped.join(", "), report.table.name, report.summary())
}
