//! Opening and importing files.

use std::path::{Path, PathBuf};

use super::file_picker::FileRequest;
use crate::app::state::{DialogRequest, Question, Tab, Workspace};
use crate::app::tools::{RoomFromWalls, Tool};
use crate::edit::{BuildingModel, ModelUpdate};
use crate::exchange::plan::{PlanFile, PlanImport, PlanSet, Wishes};
use crate::exchange::{self, Contents, cobie, sheet};
use crate::model::{Project, StoreyId};
use crate::store::{FileError, FileStamp};
use crate::tables::Sheet;

pub const PROJECTS: (&str, &[&str]) = ("Moveday projects", &crate::store::EXTENSIONS);
pub const EARLIER: (&str, &[&str]) = ("Earlier versions", &["bak"]);
const READABLE: &[(&str, &[&str])] = &[
    (
        "Projects, buildings, drawings and sheets",
        &[
            "ron", "moveday", "bak", "ifc", "ifczip", "zip", "dxf", "dwg", "pdf", "png", "jpg", "jpeg",
            "csv", "tsv", "txt", "xlsx", "xls", "ods",
        ],
    ),
    PROJECTS,
    EARLIER,
    ("IFC models", &["ifc", "ifczip", "zip"]),
    ("CAD drawings", &["dxf", "dwg"]),
    ("PDFs and pictures", &["pdf", "png", "jpg", "jpeg"]),
    ("Sheets", &["csv", "tsv", "txt", "xlsx", "xls", "ods"]),
];

/// What a building in a file is for. A project is always opened, and a sheet always imported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    /// The building starts a project of its own.
    Open,
    /// The building is added to the open project.
    Import,
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Makes a file name of `name` that every system allows.
pub fn suggested(name: &str, extension: &str) -> Option<String> {
    const LONGEST_BYTES: usize = 120;
    let name = name.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
    let name = name[..name.floor_char_boundary(LONGEST_BYTES)].trim_matches(['.', ' ']);
    let before = if name.is_empty() || crate::store::is_reserved_name(name) { "_" } else { "" };
    Some(format!("{before}{name}.{extension}"))
}

impl Workspace {
    pub fn report(&mut self, error: &FileError) {
        let title = format!("Could not {} {}", error.verb, file_name(&error.path));
        let text = format!("{}\n\n{}", crate::text::capitalised(&error.cause), error.path.display());
        self.open_dialog(Question::message(title, text));
    }

    pub fn replace_project(&mut self, project: Project) {
        self.guard_changes(|workspace| workspace.start_document(project));
    }

    /// Opens what was read from `path`. An earlier version opens as a copy, so that saving does not write over it.
    fn open_read(&mut self, project: Project, path: PathBuf, stamp: Option<FileStamp>) {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bak")) {
            self.start_document(project);
            self.document.saved_revision = None;
            return self.toast("This is an earlier version. Save it under a name of its own to keep it");
        }
        let copy = super::merging::conflicted_copy(&path);
        self.open_document(project.clone(), path, stamp);
        if let Some(copy) = copy {
            self.toast_error(format!(
                "“{copy}” may have changes that this file lacks. File › Merge another copy takes them in."
            ));
        }
        self.document.note_version(project, stamp);
    }

    pub fn open_document(&mut self, project: Project, path: PathBuf, stamp: Option<FileStamp>) {
        self.start_document_at(project, self.preferences.last_view(&path));
        self.preferences.remember_file(&path);
        if let Some(holder) = self.document.attach(path.clone(), stamp) {
            let text = format!(
                "It is open in another window ({holder}). You can both work on it: whoever saves second takes in the other's changes."
            );
            self.open_dialog(Question::message(format!("{} is open elsewhere", file_name(&path)), text));
        }
    }

    pub fn open_sample(&mut self) {
        match crate::sample::sample(self.today) {
            Ok(project) => self.replace_project(project),
            Err(refusal) => self.toast_error(refusal.0),
        }
    }

    pub fn choose_and_open(&mut self) {
        let request = FileRequest { title: "Open a project, plan or list", filters: READABLE, save_as: None };
        self.choose_files(request, |workspace, paths| workspace.load_all(paths, Intent::Open));
    }

    pub fn choose_and_import(&mut self) {
        let request = FileRequest { title: "Import plans or lists", filters: READABLE, save_as: None };
        self.choose_files(request, |workspace, paths| workspace.load_all(paths, Intent::Import));
    }

    /// Reads a file of any kind in the background. The open project is untouched unless the whole file could be read.
    pub fn load(&mut self, path: PathBuf, intent: Intent) {
        let name = file_name(&path);
        let source = path.clone();
        self.run_in_background(
            format!("Reading {name}"),
            true,
            move |progress| (FileStamp::of(&source), exchange::read(&source, progress)),
            move |workspace, (stamp, contents)| match contents {
                Err(error) => workspace.report(&error),
                // Saving first would leave what has just been read out of date.
                Ok(Contents::Project(project))
                    if workspace.document.is_modified() || workspace.document.saving.is_some() =>
                {
                    workspace.guard_changes(move |workspace| {
                        if workspace.document.is_modified() {
                            workspace.open_read(*project, path, stamp)
                        } else {
                            workspace.load(path, intent)
                        }
                    })
                }
                Ok(Contents::Project(project)) => workspace.open_read(*project, path, stamp),
                Ok(Contents::Sheets(sheets)) if cobie::is_cobie(&sheets) => {
                    workspace.for_intent(intent, move |workspace| workspace.add_cobie(&name, &sheets))
                }
                Ok(Contents::Sheets(sheets)) if crate::paperwork::is_checklist(&sheets) => {
                    workspace.import_checklist(&name, &sheets)
                }
                Ok(Contents::Sheets(sheets)) => {
                    workspace.open_dialog(DialogRequest::SheetImport { source: name, sheets })
                }
                Ok(Contents::Building(building)) => workspace.for_intent(intent, move |workspace| {
                    workspace.add_model(
                        &name,
                        &building.model,
                        [building.came_in(), building.to_check(), building.not_imported()],
                    );
                }),
                Ok(Contents::Plan(file)) => {
                    workspace.for_intent(intent, |workspace| workspace.read_plans(*file, path))
                }
            },
        );
    }

    fn for_intent(&mut self, intent: Intent, add: impl FnOnce(&mut Self) + 'static) {
        if intent == Intent::Import {
            return add(self);
        }
        self.guard_changes(|workspace| {
            workspace.start_document(workspace.new_project());
            add(workspace);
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
            self.use_tool(RoomFromWalls::info());
        }
        self.open_dialog(DialogRequest::BuildingReport {
            source: name.to_owned(),
            sections,
            update: update.into(),
        });
    }

    fn add_cobie(&mut self, name: &str, sheets: &[Sheet]) {
        let report = self
            .edit(&format!("Import {name}"), |edit| Ok(cobie::import(edit, sheets, name)))
            .unwrap_or_default();
        self.view.tab = Tab::Plan;
        let sections =
            [report.came_in, report.warnings, report.refused.into_iter().chain(report.unused).collect()];
        let update = ModelUpdate::default();
        self.open_dialog(DialogRequest::BuildingReport {
            source: name.to_owned(),
            sections,
            update: update.into(),
        });
    }

    fn read_plans(&mut self, file: PlanFile, path: PathBuf) {
        let project = self.project().clone();
        let present = self.derived.projection.present();
        let is_blank = |storey: &StoreyId| {
            present.rooms(*storey).next().is_none() && present.underlays(*storey).next().is_none()
        };
        let wishes = Wishes { blank_storey: self.view.storey.filter(is_blank), ..Wishes::default() };
        self.run_in_background(
            format!("Reading {}", file_name(&path)),
            true,
            move |progress| PlanSet::read(&file, &wishes, &project, progress),
            move |workspace, plans| match plans {
                Ok(plans) => workspace.open_dialog(DialogRequest::PlanReview(plans)),
                Err(cause) => workspace.report(&FileError::new("read", &path, cause)),
            },
        );
    }

    pub fn add_plans(&mut self, plans: PlanSet) {
        let project = self.project().clone();
        let convert = move |_: &_| plans.convert(&project);
        self.run_in_background("Making the storeys", false, convert, |workspace, import| {
            let PlanImport { model, came_in, warnings, left_out } = import;
            workspace.add_model(&model.name, &model, [came_in, warnings, left_out]);
            workspace.view.canvas.fit();
        });
    }

    pub fn import_pasted(&mut self, text: &str) {
        match sheet::read_text(text) {
            Ok(sheet) if sheet.rows.len() > 1 => self.open_dialog(DialogRequest::SheetImport {
                source: "the copied cells".to_owned(),
                sheets: vec![sheet],
            }),
            Ok(_) => self.toast_error("To import cells, copy their headers together with at least one row."),
            Err(cause) => self.toast_error(format!("Could not read the copied cells: {cause}")),
        }
    }

    pub fn quit(&mut self) {
        self.guard_changes(|workspace| {
            workspace.may_quit = true;
            workspace.ctx.send_viewport_cmd(egui::ViewportCommand::Close);
        });
    }

    /// Handles files that are dropped on the window, and the window's close button.
    pub fn take_files_and_closing(&mut self) {
        let (dropped, is_closing) = self.ctx.input(|input| {
            (
                input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>(),
                input.viewport().close_requested(),
            )
        });
        if self.is_blocked() && !dropped.is_empty() {
            self.toast("The dropped files are next, once this is finished");
            self.waiting_files.extend(dropped);
        } else {
            self.load_all(dropped, Intent::Import);
        }
        if is_closing
            && !self.may_quit
            && (self.document.is_modified() || self.document.saving.is_some() || self.ctx.text_edit_focused())
        {
            self.ctx.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            self.ctx.memory_mut(|memory| memory.stop_text_input());
            self.actions.push(crate::app::state::Action::Quit);
        }
    }
}
