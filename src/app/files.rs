//! Opening and importing files.

use std::path::{Path, PathBuf};

use super::App;
use super::dialogs::{BuildingReport, CadDialog, Question, ScanImport, SheetImport};
use super::document::Document;
use super::picker::FileRequest;
use super::tools::Tool;
use super::view::{Tab, View};
use crate::edit::BuildingModel;
use crate::exchange::cad::CadImport;
use crate::exchange::sheet::{self};
use crate::exchange::{self, Contents, cobie};
use crate::model::Project;
use crate::store::{FileError, FileStamp};
use crate::tables::Sheet;

pub const PROJECTS: (&str, &[&str]) = ("Moveday projects", &["ron"]);
const READABLE: &[(&str, &[&str])] = &[
    (
        "Projects, buildings, drawings and sheets",
        &[
            "ron", "ifc", "ifczip", "zip", "dxf", "dwg", "pdf", "png", "jpg", "jpeg", "csv", "tsv", "txt",
            "xlsx", "xls", "ods",
        ],
    ),
    PROJECTS,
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
pub fn suggested(name: &str, extension: &str) -> Option<String> {
    Some(format!("{}.{extension}", name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "-")))
}

impl App {
    pub(super) fn report(&mut self, error: &FileError) {
        let title = format!("Could not {} {}", error.verb, file_name(&error.path));
        let text = format!("{}\n\n{}", crate::text::capitalised(&error.cause), error.path.display());
        self.open_dialog(Question::message(title, text));
    }

    pub(super) fn replace_project(&mut self, project: Project) {
        self.guard_changes(|app| app.start_document(project));
    }

    pub(super) fn start_document(&mut self, project: Project) {
        self.view = View::of(&project);
        self.document = Document::new(project);
        self.drag = None;
        self.derived = super::DerivedCache::new(&mut self.document, self.view.schedule).into();
        self.autosaved = None;
        self.refresh();
    }

    pub(super) fn open_document(&mut self, project: Project, path: PathBuf, stamp: Option<FileStamp>) {
        self.start_document(project);
        self.preferences.remember_file(&path);
        if let Some(holder) = self.document.attach(path.clone(), stamp) {
            let text = format!(
                "It is open in another window ({holder}). You can work on it, but changes from the two are not merged. Whoever saves second is asked first."
            );
            self.open_dialog(Question::message(format!("{} is open elsewhere", file_name(&path)), text));
        }
    }

    pub(super) fn open_sample(&mut self) {
        match crate::sample::sample(self.today) {
            Ok(project) => self.replace_project(project),
            Err(refusal) => self.toast_error(refusal.0),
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
        let name = file_name(&path);
        let source = path.clone();
        self.start_job(
            format!("Reading {name}"),
            true,
            move |progress| (FileStamp::of(&source), exchange::read(&source, progress)),
            move |app, (stamp, contents)| match contents {
                Err(error) => app.report(&error),
                // Saving first would leave what has just been read out of date.
                Ok(Contents::Project(project))
                    if app.document.is_modified() || app.document.saving.is_some() =>
                {
                    app.guard_changes(move |app| {
                        if app.document.is_modified() {
                            app.open_document(*project, path, stamp)
                        } else {
                            app.load(path, intent)
                        }
                    })
                }
                Ok(Contents::Project(project)) => app.open_document(*project, path, stamp),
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
            app.start_document(Project::default());
            add(app);
        });
    }

    /// `sections` say what came in, what is worth a look, and what was left out.
    fn add_model(&mut self, name: &str, model: &BuildingModel, sections: [Vec<String>; 3]) {
        let update = self
            .edit(&format!("Import {name}"), |edit| Ok(edit.add_building_model(model)))
            .unwrap_or_default();
        self.view.tab = Tab::Plan;
        if let Some(storey) = update.storey {
            self.show_storey(storey);
        }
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
            Ok(_) => self.toast_error("To import cells, copy their headers together with at least one row."),
            Err(cause) => self.toast_error(format!("Could not read the copied cells: {cause}")),
        }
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
            _ if self.is_blocked() => {
                self.toast_error("Finish the open dialog first, then drop the file again.")
            }
            [path] => self.load(path.clone(), Intent::Import),
            _ => self.toast_error("Drop one file at a time."),
        }
        if is_closing
            && !self.may_quit
            && (self.document.is_modified() || self.document.saving.is_some() || self.ctx.text_edit_focused())
        {
            self.ctx.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.ctx.memory_mut(|memory| memory.stop_text_input());
            self.queued.push(super::Action::Quit);
        }
    }
}
