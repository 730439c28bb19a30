//! Opening, saving, importing and exporting, without losing anything.

use std::path::{Path, PathBuf};

use super::App;
use super::dialogs::{BuildingReport, CadDialog, Question, ScanImport, SheetImport};
use super::document::Document;
use super::picker::FileRequest;
use super::tools::Tool;
use super::view::{Tab, View};
use crate::edit::BuildingModel;
use crate::exchange::cad::CadImport;
use crate::exchange::sheet::{self, Flavour};
use crate::exchange::{self, Contents, Handover, cobie};
use crate::model::*;
use crate::paperwork::{self, FileKind};
use crate::planning::{Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::{Page, Sheet, Table};
use crate::text::counted;

const READABLE: &[(&str, &[&str])] = &[
    (
        "Projects, buildings, drawings and sheets",
        &[
            "ron", "ifc", "ifczip", "zip", "dxf", "dwg", "pdf", "png", "jpg", "jpeg", "csv", "tsv", "txt",
            "xlsx", "xls", "ods",
        ],
    ),
    ("Moveday projects", &["ron"]),
    ("IFC models", &["ifc", "ifczip", "zip"]),
    ("CAD drawings", &["dxf", "dwg"]),
    ("PDFs and pictures", &["pdf", "png", "jpg", "jpeg"]),
    ("Sheets", &["csv", "tsv", "txt", "xlsx", "xls", "ods"]),
];

/// What a building in a file is for. A project is always opened, and a sheet always imported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    /// To start a project of its own.
    Open,
    /// To be added to the open project.
    Import,
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// `name` without what no file name may hold.
fn suggested(name: &str, extension: &str) -> Option<String> {
    Some(format!("{}.{extension}", name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "-")))
}

impl App {
    fn report(&mut self, error: &FileError) {
        let title = format!("Could not {} {}", error.verb, file_name(&error.path));
        let text = format!("{}\n\n{}", crate::text::capitalised(&error.cause), error.path.display());
        self.open_dialog(Question::message(title, text));
    }

    /// Asks before unsaved changes are lost.
    fn guard_changes(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        if !self.document.is_modified() {
            return then(self);
        }
        // Only one of the two answers is ever given.
        let then = std::rc::Rc::new(std::cell::Cell::new(Some(then)));
        let go_on = move |app: &mut Self| then.take().into_iter().for_each(|then| then(app));
        let question = Question::new(
            format!("Save the changes to {}?", self.document.name()),
            "Otherwise they will be lost.",
        );
        self.open_dialog(question.or("Discard", go_on.clone()).or("Save", |app| app.save(go_on)));
    }

    pub(super) fn replace_project(&mut self, project: Project, path: Option<PathBuf>) {
        self.guard_changes(|app| app.start_document(project, path));
    }

    pub(super) fn start_document(&mut self, project: Project, path: Option<PathBuf>) {
        path.iter().for_each(|path| self.preferences.remember_file(path));
        (self.view, self.document, self.drag) = (View::of(&project), Document::new(project, path), None);
        self.shown = super::Shown::new(&mut self.document, self.view.schedule).into();
        self.refresh();
    }

    pub(super) fn open_sample(&mut self) {
        match crate::sample::sample(self.today) {
            Ok(project) => self.replace_project(project, None),
            Err(refusal) => self.refuse(refusal.0),
        }
    }

    pub(super) fn choose_and_load(&mut self, intent: Intent) {
        let title = if intent == Intent::Open {
            "Open a project or building"
        } else {
            "Import a building, drawing or sheet"
        };
        self.choose_file(FileRequest { title, filters: READABLE, save_as: None }, move |app, path| {
            app.load(path, intent)
        });
    }

    /// The open project is untouched unless the whole file could be read.
    pub(super) fn load(&mut self, path: PathBuf, intent: Intent) {
        let (name, source) = (file_name(&path), path.clone());
        self.start_job(
            format!("Reading {name}"),
            true,
            move |progress| exchange::read(&source, progress),
            move |app, contents| match contents {
                Err(error) => app.report(&error),
                // Saving first would leave what has just been read out of date.
                Ok(Contents::Project(project)) if app.document.is_modified() => {
                    app.guard_changes(move |app| match app.document.is_modified() {
                        true => app.start_document(*project, Some(path)),
                        false => app.load(path, intent),
                    })
                }
                Ok(Contents::Project(project)) => app.start_document(*project, Some(path)),
                Ok(Contents::Sheets(sheets)) if cobie::is_cobie(&sheets) => {
                    app.for_intent(intent, move |app| app.add_cobie(&name, &sheets))
                }
                Ok(Contents::Sheets(sheets)) => app.open_dialog(SheetImport::new(app, name, sheets)),
                Ok(Contents::Building(building)) => app.for_intent(intent, move |app| {
                    app.add_model(
                        &name,
                        &building.model,
                        [building.came_in(), building.to_check(), building.not_imported()],
                    );
                }),
                Ok(Contents::Drawing(cad)) => app.for_intent(intent, move |app| {
                    let project = app.project().clone();
                    let guess = move |_: &_| (cad.guess(&project), cad);
                    app.start_job("Looking for rooms", true, guess, |app, (choices, cad)| {
                        app.open_dialog(CadDialog::new(*cad, choices))
                    });
                }),
                Ok(Contents::Scan(scan)) => {
                    app.for_intent(intent, |app| app.open_dialog(ScanImport::new(app, scan)))
                }
            },
        );
    }

    fn for_intent(&mut self, intent: Intent, add: impl FnOnce(&mut Self) + 'static) {
        if intent == Intent::Import {
            return add(self);
        }
        self.guard_changes(|app| {
            app.start_document(Project::default(), None);
            add(app);
        });
    }

    /// `sections` say what came in, what is worth a look, and what was left out.
    fn add_model(&mut self, name: &str, model: &BuildingModel, sections: [Vec<String>; 3]) {
        let update = self
            .edit(&format!("Import {name}"), |edit| Ok(edit.add_building_model(model)))
            .unwrap_or_default();
        self.view.tab = Tab::Plan;
        update.storey.into_iter().for_each(|storey| self.show_storey(storey));
        if model.spaces.is_empty() && !model.storeys.is_empty() {
            self.use_tool(Tool::Enclose);
        }
        self.open_dialog(BuildingReport::new(name, sections, update, self.project()));
    }

    fn add_cobie(&mut self, name: &str, sheets: &[Sheet]) {
        let report = self
            .edit(&format!("Import {name}"), |edit| Ok(cobie::import(edit, sheets, name)))
            .unwrap_or_default();
        self.view.tab = Tab::Plan;
        let sections =
            [report.came_in, report.warnings, report.refused.into_iter().chain(report.unused).collect()];
        self.open_dialog(BuildingReport::new(name, sections, Default::default(), self.project()));
    }

    pub(super) fn add_drawing(&mut self, name: &str, import: CadImport) {
        self.add_model(name, &import.model, [import.came_in, import.warnings, import.left_out]);
        self.view.canvas.fit();
    }

    pub(super) fn import_pasted(&mut self, text: &str) {
        match sheet::read_text(text) {
            Ok(sheet) if sheet.rows.len() > 1 => {
                self.open_dialog(SheetImport::new(self, "the copied cells".to_owned(), vec![sheet]))
            }
            Ok(_) => self.refuse("To import cells, copy their headers together with at least one row."),
            Err(cause) => self.refuse(format!("Could not read the copied cells: {cause}")),
        }
    }

    /// `then` follows only a successful save.
    pub(super) fn save(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        match self.document.path.clone() {
            Some(path) => self.save_to(path, then),
            None => self.save_as(then),
        }
    }

    pub(super) fn save_as(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        let save_as = self.document.path.as_deref().map(file_name).filter(|name| name.ends_with(".ron"));
        let request = FileRequest {
            title: "Save the project",
            filters: &READABLE[1..2],
            save_as: save_as.or(suggested(&self.document.name(), "ron")),
        };
        self.choose_file(request, |app, path| app.save_to(path, then));
    }

    fn save_to(&mut self, path: PathBuf, then: impl FnOnce(&mut Self) + 'static) {
        let (project, revision, target) =
            (self.project().clone(), self.document.history.revision(), path.clone());
        self.start_job(
            "Saving",
            false,
            move |_| store::save(&target, &project),
            move |app, result| match result {
                Err(error) => app.report(&error),
                Ok(()) => {
                    app.preferences.remember_file(&path);
                    app.tell(format!("Saved {}", file_name(&path)));
                    (app.document.path, app.document.saved_revision) = (Some(path), revision);
                    then(app);
                }
            },
        );
    }

    /// The schedule's next revision, if this is one, becomes an undo step once the file is written.
    pub(super) fn export_paperwork(
        &mut self,
        schedule: Option<ScheduleId>,
        request: paperwork::Request,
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
        self.choose_file(FileRequest { title: "Export for movers", filters, save_as }, move |app, path| {
            let (mut edit, today, name) = (app.document.history.draft(), app.today, file_name(&path));
            let write = move |_: &_| {
                let made = paperwork::make(&mut edit, schedule, &request, kind, today)
                    .map_err(|cause| FileError::new("write", &path, cause))?;
                store::write_atomically(&path, &made.bytes).map(|()| (edit, made))
            };
            app.start_job("Making the paperwork", false, write, move |app, result| match result {
                Err(error) => app.report(&error),
                Ok((edit, made)) => {
                    let is_new = edit.project() != app.project();
                    let revision = schedule.and_then(|id| {
                        edit.project().get(id)?.revision.as_ref().map(|revision| revision.number)
                    });
                    let issued = revision
                        .filter(|_| is_new)
                        .map(|number| format!(" as revision {number}"))
                        .unwrap_or_default();
                    app.document.history.commit(&format!("Issue revision {}", revision.unwrap_or(0)), edit);
                    let done = format!("Wrote {} to {name}{issued}", made.extent);
                    // A number that is on paper must not be given out again, so it is saved at once where there is a file.
                    match app.document.path.clone().filter(|_| is_new) {
                        Some(path) => {
                            app.save_to(path, move |app| app.tell(done + ", and saved the project"))
                        }
                        None if is_new => app.tell(done + ". Save the project to keep that"),
                        None => app.tell(done),
                    }
                }
            });
        });
    }

    /// Registers are exported as they are now, so that importing them again changes nothing. Occupancy is
    /// exported as it is in view.
    pub(super) fn export_table(&mut self, table: &'static Table) {
        self.export_page(
            format!("{} {}", self.document.name(), table.title.to_lowercase()),
            table.page(
                if *table == crate::tables::OCCUPANCY {
                    self.scene.state()
                } else {
                    self.shown.projection.present()
                },
                self.today,
            ),
        );
    }

    pub(super) fn export_page(&mut self, name: String, page: Page) {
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

    pub(super) fn export_statement(&mut self, is_pdf: bool) {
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
        self.export(request, statement.title.clone(), move |path| {
            statement.file(path, paper).map(|made| made.bytes)
        });
    }

    pub(super) fn export_handover(&mut self, format: Handover, projection: Projection, moment: Moment) {
        let filters: &[(&str, &[&str])] = if format == Handover::Ifc {
            &[("IFC model", &["ifc"])]
        } else {
            &[("COBie workbook", &["xlsx"])]
        };
        let (today, request) = (
            self.today,
            FileRequest {
                title: "Export the project",
                filters,
                save_as: suggested(&self.document.name(), format.ending()),
            },
        );
        self.export(request, format.label().to_owned(), move |_| {
            format.file(&projection, moment, today).map(|(bytes, _)| bytes)
        });
    }

    pub(super) fn export_count_sheet(&mut self, inventory: InventoryId) {
        let (project, today, paper) = (self.project().clone(), self.today, self.preferences.stationery.paper);
        let name = format!("{} count sheet", project.name_of(inventory));
        let request = FileRequest {
            title: "Print the count sheet",
            filters: &[("PDF", &["pdf"])],
            save_as: suggested(&name, "pdf"),
        };
        self.export(request, "the count sheet".to_owned(), move |_| {
            paperwork::count_sheet(&project, inventory, paper, today).map(|made| made.bytes)
        });
    }

    pub(super) fn export_calendar(&mut self) {
        let events = exchange::calendar::events(&self.shown.projection, self.today);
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
        self.choose_file(request, move |app, path| {
            let done = format!("Wrote {what} to {}", file_name(&path));
            let write = move |_: &_| {
                store::write_atomically(
                    &path,
                    &contents(&path).map_err(|cause| FileError::new("write", &path, cause))?,
                )
            };
            app.start_job("Exporting", false, write, |app, result| match result {
                Ok(()) => app.tell(done),
                Err(error) => app.report(&error),
            });
        });
    }

    pub(super) fn quit(&mut self) {
        self.guard_changes(|app| {
            app.may_quit = true;
            app.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
        });
    }

    /// Files dropped on the window, and the window's close button.
    pub(super) fn take_files_and_closing(&mut self) {
        let (dropped, is_closing) = self.ctx.input(|input| {
            (
                input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>(),
                input.viewport().close_requested(),
            )
        });
        match &dropped[..] {
            [] => {}
            _ if self.is_blocked() => self.refuse("Finish the open dialog first, then drop the file again."),
            [path] => self.load(path.clone(), Intent::Import),
            _ => self.refuse("Drop one file at a time."),
        }
        if is_closing && !self.may_quit && (self.document.is_modified() || self.ctx.text_edit_focused()) {
            self.ctx.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.ctx.memory_mut(|memory| memory.stop_text_input());
            self.queued.push(super::Action::Quit);
        }
    }
}
