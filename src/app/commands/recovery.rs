//! Keeping a recovery copy up to date, and offering one that a crash has left.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use crate::app::state::{Question, Workspace};
use crate::store::{self, Autosaver, RecoveryFile, RecoverySource};

/// How long a change waits to be written. With the time that writing takes, it is safe within half a minute.
const DELAY: Duration = Duration::from_secs(10);

impl Workspace {
    pub fn start_autosaving(&mut self, folder: &Path) {
        let autosaver = Autosaver::new(folder, DELAY);
        for recovery in autosaver.recovery_files() {
            self.offer_recovery(Rc::new(recovery));
        }
        self.autosaver = Some(autosaver);
    }

    /// Hands the project to the autosaver, if it has changed.
    pub fn autosave(&mut self) {
        let (Some(autosaver), document) = (&self.autosaver, &self.document) else { return };
        let state = (document.history.revision(), document.is_modified() && !self.may_quit);
        if self.autosaved.replace(state) != Some(state) {
            let source = || RecoverySource {
                name: document.name(),
                path: document.path.as_deref().and_then(|path| std::path::absolute(path).ok()),
                stamp: document.stamp,
            };
            autosaver.keep(state.1.then(|| (document.history.project().clone(), source())));
        }
        if let Some(error) = autosaver.take_failure() {
            self.toast_error(format!("There is no recovery copy, so save often. {error}"));
        }
    }

    fn offer_recovery(&mut self, recovery: Rc<RecoveryFile>) {
        let name = if recovery.source.name.is_empty() { "a project" } else { &recovery.source.name };
        let file = recovery.source.path.as_ref().map(|path| format!("\n\nFile: {}", path.display()));
        let copied =
            recovery.written().map(|time| time.strftime(" The copy is of %a %-d %B, %H:%M.").to_string());
        let [file, copied] = [file, copied].map(Option::unwrap_or_default);
        let question = Question::new(
            format!("Recover the unsaved changes to {name}?"),
            format!(
                "Moveday stopped before they were saved.{copied} If you cancel, you are asked again next time.{file}"
            ),
        );
        let other = recovery.clone();
        self.open_dialog(
            question
                .or("Discard them", move |_| other.discard())
                .or("Recover", |workspace| workspace.guard_changes(|workspace| workspace.recover(recovery))),
        );
    }

    fn recover(&mut self, recovery: Rc<RecoveryFile>) {
        let file = recovery.file.clone();
        self.run_in_background(
            "Recovering",
            true,
            move |_| store::load(&file),
            move |workspace, project| {
                match (project, recovery.source.path.clone()) {
                    (Err(error), _) => return workspace.report(&error),
                    (Ok(project), Some(path)) => {
                        workspace.open_document(project, path, recovery.source.stamp)
                    }
                    (Ok(project), None) => workspace.start_document(project),
                }
                workspace.document.saved_revision = None;
                // The old copy goes only once there is a new one.
                workspace.autosave();
                if let Some(autosaver) = &workspace.autosaver {
                    autosaver.flush();
                }
                match workspace.autosaver.as_ref().and_then(Autosaver::take_failure) {
                    Some(error) => workspace.report(&error),
                    None => recovery.discard(),
                }
                workspace.toast("Recovered. Save to keep it");
            },
        );
    }
}
