//! Keeping a recovery copy up to date, and offering one that a crash has left.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::App;
use super::dialogs::Question;
use crate::store::{self, Orphan, Recorder, Source};

/// With the time that writing takes, a change is safe within half a minute.
const DELAY: Duration = Duration::from_secs(10);

impl App {
    pub(super) fn start_recording(&mut self, folder: &Path) {
        let recorder = Recorder::new(folder, DELAY);
        for orphan in recorder.orphans() {
            self.offer_recovery(Rc::new(orphan));
        }
        self.recorder = Some(recorder);
    }

    /// Hands the recorder the work, if that has changed.
    pub(super) fn record(&mut self) {
        let (Some(recorder), document) = (&self.recorder, &self.document) else { return };
        let state = (document.history.revision(), document.is_modified() && !self.may_quit);
        if self.recorded.replace(state) != Some(state) {
            let source = || Source {
                name: document.name(),
                path: document.path.as_deref().and_then(|path| std::path::absolute(path).ok()),
                stamp: document.stamp,
            };
            recorder.keep(state.1.then(|| (document.history.project().clone(), source())));
        }
        if let Some(error) = recorder.take_failure() {
            self.refuse(format!("There is no recovery copy, so save often. {error}"));
        }
    }

    fn offer_recovery(&mut self, orphan: Rc<Orphan>) {
        let name = if orphan.source.name.is_empty() { "a project" } else { &orphan.source.name };
        let file = orphan.source.path.as_ref().map(|path| format!("\n\nFile: {}", path.display()));
        let copied =
            orphan.written().map(|time| time.strftime(" The copy is of %a %-d %B, %H:%M.").to_string());
        let [file, copied] = [file, copied].map(Option::unwrap_or_default);
        let question = Question::new(
            format!("Recover the unsaved changes to {name}?"),
            format!(
                "Moveday stopped before they were saved.{copied} If you cancel, you are asked again next time.{file}"
            ),
        );
        let other = orphan.clone();
        self.open_dialog(
            question
                .or("Discard them", move |_| other.discard())
                .or("Recover", |app| app.guard_changes(|app| app.recover(orphan))),
        );
    }

    fn recover(&mut self, orphan: Rc<Orphan>) {
        let file = orphan.file.clone();
        self.start_job(
            "Recovering",
            true,
            move |_| store::load(&file),
            move |app, project| {
                match (project, orphan.source.path.clone()) {
                    (Err(error), _) => return app.report(&error),
                    (Ok(project), Some(path)) => app.open_document(project, path, orphan.source.stamp),
                    (Ok(project), None) => app.start_document(project),
                }
                app.document.saved_revision = None;
                // The old copy goes only once there is a new one.
                app.record();
                if let Some(recorder) = &app.recorder {
                    recorder.flush();
                }
                match app.recorder.as_ref().and_then(Recorder::take_failure) {
                    Some(error) => app.report(&error),
                    None => orphan.discard(),
                }
                app.tell("Recovered. Save to keep it");
            },
        );
    }
}
