//! Writing what leaves the project: paperwork, tables and files for other programs.

use std::path::Path;

use super::file_name;
use super::file_picker::FileRequest;
use super::files::suggested;
use crate::app::state::Workspace;
use crate::exchange::sheet::{self, Flavour};
use crate::exchange::{self, Handover};
use crate::model::{InventoryId, ScheduleId, Vocabulary};
use crate::paperwork::{self, FileKind};
use crate::projection::{Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::{Table, TableData};
use crate::text::counted;

impl Workspace {
    /// Asks for a file and writes the paperwork. If that issues a new revision, the revision becomes an undo step.
    pub fn export_paperwork(
        &mut self,
        schedule: Option<ScheduleId>,
        request: paperwork::PackRequest,
        kind: FileKind,
    ) {
        let filters: &[(&str, &[&str])] = match kind {
            FileKind::Pdf => &[("PDF", &["pdf"])],
            FileKind::Xlsx => &[("Excel workbook", &["xlsx"])],
            FileKind::Csv => &[("CSV", &["csv"])],
            FileKind::Svg => &[("SVG drawing", &["svg"])],
            FileKind::Png => &[("PNG picture", &["png"])],
        };
        let name = schedule.map_or(self.document.name(), |id| self.project().name_of(id));
        let save_as = suggested(&format!("{name} {}", request.document.title().to_lowercase()), kind.word());
        self.choose_file(
            FileRequest { title: "Export for movers", filters, save_as },
            move |workspace, path| {
                let mut edit = workspace.document.history.draft();
                let today = workspace.today;
                let name = file_name(&path);
                let write = move |_: &_| {
                    let made = paperwork::make(&mut edit, schedule, &request, kind, today)
                        .map_err(|cause| FileError::new("write", &path, cause))?;
                    store::write_atomically(&path, &made.bytes).map(|()| (edit, made))
                };
                workspace.run_in_background(
                    "Making the paperwork",
                    false,
                    write,
                    move |workspace, result| match result {
                        Err(error) => workspace.report(&error),
                        Ok((edit, made)) => {
                            let is_new = edit.project() != workspace.project();
                            let revision = schedule.and_then(|id| {
                                edit.project().get(id)?.revision.as_ref().map(|revision| revision.number)
                            });
                            let issued = revision
                                .filter(|_| is_new)
                                .map(|number| format!(" as revision {number}"))
                                .unwrap_or_default();
                            workspace
                                .document
                                .history
                                .commit(&format!("Issue revision {}", revision.unwrap_or(0)), edit);
                            let done = format!("Wrote {} to {name}{issued}", made.extent);
                            // A number that is on paper must not be given out again, so it is saved at once where there is a file.
                            match workspace.document.path.clone().filter(|_| is_new) {
                                Some(path) => workspace.save_to(path, false, move |workspace| {
                                    workspace.toast(done + ", and saved the project")
                                }),
                                None if is_new => workspace.toast(done + ". Save the project to keep that"),
                                None => workspace.toast(done),
                            }
                        }
                    },
                );
            },
        );
    }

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

    pub fn export_handover(&mut self, format: Handover, projection: Projection, moment: Moment) {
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
        self.export(request, format.label().to_owned(), move |_| {
            format.file(&projection, moment, today).map(|(bytes, _)| bytes)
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
        let events = exchange::calendar::events(&self.derived.projection, self.today);
        let name = self.view.schedule.map(|id| self.project().name_of(id)).unwrap_or_default();
        let request = FileRequest {
            title: "Export the tasks as a calendar",
            filters: &[("Calendar", &["ics"])],
            save_as: suggested(&name, "ics"),
        };
        let undated =
            (!events.undated.is_empty()).then(|| format!(", without the {} undated,", events.undated.len()));
        self.export(request, counted(events.count, "task", "tasks") + &undated.unwrap_or_default(), |_| {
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
                Ok(warnings) => workspace.toast_error(format!("{done}. {}", warnings.join(" "))),
                Err(error) => workspace.report(&error),
            });
        });
    }
}
