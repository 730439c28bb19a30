//! Writing what leaves the project: statements, tables and files for other programs.

use std::path::Path;

use super::file_name;
use super::file_picker::FileRequest;
use super::files::suggested;
use crate::app::state::Workspace;
use crate::exchange::sheet::{self, Flavour};
use crate::exchange::{self, Handover};
use crate::model::{InventoryId, Vocabulary};
use crate::paperwork;
use crate::projection::{Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::{Table, TableData};
use crate::text::counted;

impl Workspace {
    /// Registers are exported as they are now, so that importing them again changes nothing. Occupancy is
    /// exported as it is in view.
    pub fn export_table(&mut self, table: &'static Table) {
        self.export_page(
            format!("{} {}", self.document.name(), table.title.to_lowercase()),
            table.page(
                if *table == crate::tables::OCCUPANCY {
                    self.scene.state()
                } else {
                    self.derived.projection.present()
                },
                self.today,
            ),
        );
    }

    pub fn export_page(&mut self, name: String, page: TableData) {
        const WRITABLE: &[(&str, &[&str])] = &[("CSV or Excel workbook", &["csv", "xlsx"])];
        let request = FileRequest {
            title: "Export as .csv or .xlsx",
            filters: WRITABLE,
            save_as: suggested(&name, "csv"),
        };
        let what = counted(page.rows.len(), "row", "rows");
        self.export(request, what, move |path| {
            sheet::write(&page, Flavour::of(path).unwrap_or(Flavour::Csv))
        });
    }

    pub fn export_statement(&mut self, is_pdf: bool) {
        let Some(statement) = self
            .selected_costs()
            .and_then(|object| paperwork::Statement::of(self.project(), object, self.today))
        else {
            return;
        };
        let filters: &[(&str, &[&str])] =
            if is_pdf { &[("PDF", &["pdf"])] } else { &[("Excel workbook", &["xlsx"])] };
        let request = FileRequest {
            title: "Export the costs",
            filters,
            save_as: suggested(&statement.title, filters[0].1[0]),
        };
        let paper = self.preferences.stationery.paper;
        self.export_with_warnings(request, statement.title.clone(), move |path| {
            statement.file(path, paper).map(|made| (made.bytes, made.warnings))
        });
    }

    pub fn export_handover(
        &mut self,
        format: Handover,
        projection: Projection,
        moment: Moment,
        withheld: Vec<crate::edit::Withheld>,
    ) {
        let filters: &[(&str, &[&str])] = if format == Handover::Ifc {
            &[("IFC model", &["ifc"])]
        } else {
            &[("COBie workbook", &["xlsx"])]
        };
        let today = self.today;
        let request = FileRequest {
            title: "Export the project",
            filters,
            save_as: suggested(&self.document.name(), format.extension()),
        };
        self.export_with_warnings(request, format.label().to_owned(), move |_| {
            format.file(&projection, moment, &withheld, today).map(|file| (file.bytes, file.warnings))
        });
    }

    pub fn export_count_sheet(&mut self, inventory: InventoryId) {
        let project = self.project().clone();
        let today = self.today;
        let paper = self.preferences.stationery.paper;
        let name = format!("{} count sheet", project.name_of(inventory));
        let request = FileRequest {
            title: "Print the count sheet",
            filters: &[("PDF", &["pdf"])],
            save_as: suggested(&name, "pdf"),
        };
        self.export_with_warnings(request, "the count sheet".to_owned(), move |_| {
            paperwork::count_sheet(&project, inventory, paper, today).map(|made| (made.bytes, made.warnings))
        });
    }

    pub fn export_comparison(&mut self) {
        let (project, viewed, today) = (self.project().clone(), self.view.schedule, self.today);
        let paper = self.preferences.stationery.paper;
        let save_as = suggested(&format!("{} scenarios", self.document.name()), "pdf");
        let request = FileRequest { title: "Print the comparison", filters: &[("PDF", &["pdf"])], save_as };
        self.export_with_warnings(request, "the comparison".to_owned(), move |_| {
            paperwork::Comparison::page(&project, viewed, paper, today)
                .map(|made| (made.bytes, made.warnings))
        });
    }

    pub fn export_calendar(&mut self) {
        let events = match exchange::calendar::events(&self.derived.projection, self.today) {
            Ok(events) => events,
            Err(cause) => return self.toast_error(crate::text::capitalised(&cause)),
        };
        let name = self.view.schedule.map(|id| self.project().name_of(id)).unwrap_or_default();
        let request = FileRequest {
            title: "Export the tasks as a calendar",
            filters: &[("Calendar", &["ics"])],
            save_as: suggested(&name, "ics"),
        };
        let undated =
            (!events.undated.is_empty()).then(|| format!(", without the {} undated,", events.undated.len()));
        self.export(request, counted(events.count, "event", "events") + &undated.unwrap_or_default(), |_| {
            Ok(events.text.into_bytes())
        });
    }

    /// Asks for a file, and makes and writes its contents on a worker. `what` is a few words for them.
    fn export(
        &mut self,
        request: FileRequest,
        what: String,
        contents: impl FnOnce(&Path) -> Result<Vec<u8>, String> + Send + 'static,
    ) {
        self.export_with_warnings(request, what, |path| Ok((contents(path)?, Vec::new())));
    }

    fn export_with_warnings(
        &mut self,
        request: FileRequest,
        what: String,
        contents: impl FnOnce(&Path) -> Result<(Vec<u8>, Vec<String>), String> + Send + 'static,
    ) {
        self.choose_file(request, move |workspace, path| {
            let done = format!("Wrote {what} to {}", file_name(&path));
            let write = move |_: &_| {
                let (bytes, warnings) =
                    contents(&path).map_err(|cause| FileError::new("write", &path, cause))?;
                store::write_atomically(&path, &bytes).map(|()| warnings)
            };
            workspace.run_in_background("Exporting", false, write, move |workspace, result| match result {
                Ok(warnings) if warnings.is_empty() => workspace.toast(done),
                Ok(warnings) => {
                    workspace.open_dialog(crate::app::state::Question::message(done, warnings.join("\n\n")))
                }
                Err(error) => workspace.report(&error),
            });
        });
    }
}
