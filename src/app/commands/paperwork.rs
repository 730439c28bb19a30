//! Giving out the movers' paperwork as a file or through the system's viewer, and taking the crew's ticks back in.

use std::path::{Path, PathBuf};

use super::file_name;
use super::file_picker::FileRequest;
use super::files::suggested;
use crate::app::state::{Question, SchedulePage, Tab, Workspace};
use crate::edit::{Edit, Refusal};
use crate::model::{GlobalId, ScheduleId, Vocabulary};
use crate::paperwork::{self, Comparison, Document, FileKind, PackRequest, PrintedFile, Statement};
use crate::store::{self, FileError};
use crate::tables::Sheet;

/// Where paperwork goes.
#[derive(Clone)]
enum Outlet {
    File(PathBuf),
    /// The system's viewer, by way of a temporary file of this name.
    Viewer(String),
}

impl Outlet {
    /// Writes the file, and returns where it is.
    fn write(&self, made: Result<PrintedFile, String>) -> Result<(PathBuf, PrintedFile), FileError> {
        let path = match self {
            Self::File(path) => path.clone(),
            Self::Viewer(name) => std::env::temp_dir()
                .join(format!("moveday-{}", GlobalId::random()).replace('$', "-"))
                .join(name),
        };
        let made = made.map_err(|cause| FileError::new("write", &path, cause))?;
        if let (Self::Viewer(_), Some(folder)) = (self, path.parent()) {
            create_private_folder(folder).map_err(|cause| FileError::new("write", &path, cause))?;
        }
        store::write_atomically(&path, &made.bytes).map(|()| (path, made))
    }
}

/// The paperwork names people, so other users of the computer must not read it.
fn create_private_folder(folder: &Path) -> std::io::Result<()> {
    let builder = &mut std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    builder.create(folder)
}

impl Workspace {
    fn paperwork_name(
        &self,
        schedule: Option<ScheduleId>,
        request: &PackRequest,
        kind: FileKind,
    ) -> Option<String> {
        let name = schedule.map_or(self.document.name(), |id| self.project().name_of(id));
        let since =
            request.changes_since.map(|number| format!(", changes since {number}")).unwrap_or_default();
        suggested(&format!("{name} {}{since}", request.document.label().to_lowercase()), kind.word())
    }

    /// Asks for a file and writes the paperwork.
    pub fn export_paperwork(&mut self, schedule: Option<ScheduleId>, request: PackRequest, kind: FileKind) {
        let filters: &[(&str, &[&str])] = match kind {
            FileKind::Pdf => &[("PDF", &["pdf"])],
            FileKind::Xlsx => &[("Excel workbook", &["xlsx"])],
            FileKind::Csv => &[("CSV", &["csv"])],
            FileKind::Svg => &[("SVG drawing", &["svg"])],
            FileKind::Png => &[("PNG picture", &["png"])],
            FileKind::Html => &[("Web page", &["html"])],
        };
        let save_as = self.paperwork_name(schedule, &request, kind);
        self.choose_file(FileRequest { title: "Export", filters, save_as }, move |workspace, path| {
            let today = workspace.today;
            workspace.give_out(Outlet::File(path), schedule, move |edit| {
                paperwork::make(edit, schedule, &request, kind, today)
            });
        });
    }

    pub fn print_paperwork(&mut self, schedule: Option<ScheduleId>, request: PackRequest) {
        let (name, today) =
            (self.paperwork_name(schedule, &request, FileKind::Pdf).unwrap_or_default(), self.today);
        self.give_out(Outlet::Viewer(name), schedule, move |edit| {
            paperwork::make(edit, schedule, &request, FileKind::Pdf, today)
        });
    }

    /// Prints the selected order or cost schedule, or the scenarios, or else the pack. Without moves that is a seating chart.
    pub fn print_what_is_in_view(&mut self) {
        let (viewed, today, stationery) = (self.view.schedule, self.today, self.preferences.stationery);
        let costs = self.selected_costs().filter(|_| self.view.tab == Tab::Costs);
        if let Some(statement) = costs.and_then(|object| Statement::of(self.project(), object, today)) {
            let name = suggested(&statement.title, "pdf").unwrap_or_default();
            return self.give_out(Outlet::Viewer(name.clone()), None, move |_| {
                statement.file(Path::new(&name), stationery.paper)
            });
        } else if self.view.tab == Tab::Schedule && self.view.schedule_page == SchedulePage::Scenarios {
            let outlet = Outlet::Viewer("Scenarios.pdf".to_owned());
            return self.give_out(outlet, None, move |edit| {
                Comparison::page(edit.project(), viewed, stationery.paper, today)
            });
        }
        let schedule = viewed.filter(|_| self.derived.projection.own_moves().next().is_some());
        let document = if schedule.is_some() { Document::Pack } else { Document::SeatingChart };
        self.print_paperwork(schedule, PackRequest { document, stationery, ..PackRequest::default() });
    }

    /// Makes and writes paperwork on a worker. If that issues a new revision of `schedule`, it becomes an undo step.
    fn give_out(
        &mut self,
        outlet: Outlet,
        schedule: Option<ScheduleId>,
        make: impl FnOnce(&mut Edit) -> Result<PrintedFile, String> + Send + 'static,
    ) {
        let mut edit = self.document.history.draft();
        let is_for_viewer = matches!(outlet, Outlet::Viewer(_));
        let write = move |_: &_| outlet.write(make(&mut edit)).map(|written| (edit, written));
        self.run_in_background("Making the paperwork", false, write, move |workspace, result| {
            let (edit, (path, made)) = match result {
                Ok(written) => written,
                Err(error) => return workspace.report(&error),
            };
            let revision = schedule
                .and_then(|id| edit.project().get(id)?.revision.as_ref().map(|revision| revision.number));
            let issued = revision.filter(|_| edit.project() != workspace.project());
            workspace.document.history.commit(&format!("Issue revision {}", revision.unwrap_or(0)), edit);
            let as_revision = issued.map(|number| format!(" as revision {number}")).unwrap_or_default();
            let done = match is_for_viewer {
                true => format!("Opened {} in the viewer{as_revision}", made.extent),
                false => format!("Wrote {} to {}{as_revision}", made.extent, file_name(&path)),
            };
            if is_for_viewer && let Err(cause) = open::that_detached(&path) {
                workspace.report(&FileError::new(
                    "open",
                    &path,
                    format!("no viewer could be started ({cause}). The file is here:"),
                ));
            }
            workspace.last_paperwork = Some(done.clone());
            // A number that is on paper must not be given out again, so it is saved at once where there is a file.
            match workspace.document.path.clone().filter(|_| issued.is_some()) {
                Some(path) => workspace
                    .save_to(path, false, move |workspace| workspace.toast(done + ", and saved the project")),
                None if issued.is_some() => workspace.toast(done + ". Save the project to keep that"),
                None => workspace.toast(done),
            }
        });
    }

    /// Ticks off what a crew's checklist says is delivered, and turns to Move day.
    pub(super) fn import_checklist(&mut self, name: &str, sheets: &[Sheet]) {
        let today = self.today;
        match self.try_edit(&format!("Import {name}"), |edit| {
            paperwork::tick_off(edit, sheets, today).map_err(Refusal)
        }) {
            Err(refusal) => self.open_dialog(Question::message(
                format!("Could not import {name}"),
                crate::text::capitalised(&refusal.0),
            )),
            Ok(report) => {
                (self.view.schedule, self.view.tab, self.view.schedule_page) =
                    (report.schedule, Tab::Schedule, SchedulePage::MoveDay);
                let lines: Vec<String> = std::iter::once(report.summary())
                    .chain(report.warnings.iter().take(8).cloned())
                    .collect();
                let more = report
                    .warnings
                    .get(8..)
                    .filter(|more| !more.is_empty())
                    .map(|more| format!("\n\nThere are {} more such remarks.", more.len()));
                self.open_dialog(Question::message(
                    "The crew's checklist",
                    lines.join("\n\n") + &more.unwrap_or_default(),
                ));
            }
        }
    }
}
