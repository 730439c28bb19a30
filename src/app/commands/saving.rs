//! Saving in the background, with whatever someone else has saved merged in first.

use std::path::PathBuf;
use std::rc::Rc;

use super::file_name;
use super::file_picker::FileRequest;
use super::files::{PROJECTS, suggested};
use crate::app::state::{OnSaved, Question, SaveOutcome, Saving, Worker, Workspace};
use crate::store::{self, FileError, Replacing, Saved};

impl Workspace {
    /// Asks before unsaved changes are lost.
    pub fn guard_changes(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        self.guard(Box::new(then));
    }

    fn guard(&mut self, then: OnSaved) {
        if let Some(saving) = &mut self.document.saving {
            return saving.when_saved.push(Box::new(|workspace| workspace.guard(then)));
        }
        if !self.document.is_modified() {
            return then(self);
        }
        // Only one of the two answers is ever given.
        let discarding = Rc::new(std::cell::Cell::new(Some(then)));
        let saving = discarding.clone();
        let question = Question::new(
            format!("Save the changes to {}?", self.document.name()),
            "Otherwise they will be lost.",
        );
        let question = question.or("Discard", move |workspace| {
            if let Some(then) = discarding.take() {
                then(workspace);
            }
        });
        // More may have been changed by the time that the save is over.
        self.open_dialog(question.or("Save", |workspace| {
            workspace.save(move |workspace| {
                if let Some(then) = saving.take() {
                    workspace.guard(then);
                }
            })
        }));
    }

    /// Saves in the background, and runs `then` only if that succeeds.
    pub fn save(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        match self.document.saving.as_ref().map(|saving| &saving.path).or(self.document.path.as_ref()) {
            Some(path) => self.save_to(path.clone(), false, then),
            None => self.save_as(then),
        }
    }

    pub fn save_as(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        let save_as = self
            .document
            .path
            .as_deref()
            .map(file_name)
            .filter(|name| store::EXTENSIONS.iter().any(|it| name.ends_with(&format!(".{it}"))));
        let request = FileRequest {
            title: "Save the project",
            filters: &[PROJECTS, ("Projects that open with a double click", &["moveday"])],
            save_as: save_as.or(suggested(&self.document.name(), "ron")),
        };
        self.choose_file(request, |workspace, path| {
            let own = workspace
                .document
                .path
                .clone()
                .filter(|own| own.canonicalize().is_ok_and(|own| Some(own) == path.canonicalize().ok()));
            workspace.save_to(own.clone().unwrap_or(path), own.is_none(), then)
        });
    }

    /// Saves to `path`. `may_replace` means that the planner has agreed to lose what the file holds.
    pub fn save_to(&mut self, path: PathBuf, may_replace: bool, then: impl FnOnce(&mut Self) + 'static) {
        self.start_saving(path, may_replace, vec![Box::new(then)]);
    }

    fn start_saving(&mut self, path: PathBuf, may_replace: bool, when_saved: Vec<OnSaved>) {
        if let Some(saving) = &mut self.document.saving {
            return saving
                .when_saved
                .push(Box::new(move |workspace| workspace.start_saving(path, may_replace, when_saved)));
        }
        let project = self.project().clone();
        let replacing = if may_replace { Replacing::Anything } else { Replacing::Only(self.document.stamp) };
        let (target, saved, versions) = (path.clone(), project.clone(), self.document.versions.clone());
        let worker = Worker::start(&self.ctx, move || match store::save(&target, &saved, replacing) {
            Ok(Some(saved)) => SaveOutcome::Saved(saved),
            Ok(None) => {
                SaveOutcome::ChangedOnDisk(super::merging::newer(&target, &versions, &saved).map(Box::new))
            }
            Err(error) => SaveOutcome::Failed(error),
        });
        self.document.saving =
            Some(Saving { worker, path, project, revision: self.document.history.revision(), when_saved });
    }

    pub fn finish_saving(&mut self) {
        let ending = self.document.saving.as_ref().and_then(|saving| saving.worker.result());
        let Some((ending, Saving { path, project, revision, when_saved, .. })) =
            ending.and_then(|ending| Some((ending, self.document.saving.take()?)))
        else {
            return;
        };
        match ending.unwrap_or_else(|cause| SaveOutcome::Failed(FileError::new("save", &path, cause))) {
            SaveOutcome::Failed(error) => self.report(&error),
            SaveOutcome::ChangedOnDisk(Ok(incoming)) => self.take_in(
                *incoming,
                Box::new(move |workspace| workspace.start_saving(path, false, when_saved)),
            ),
            SaveOutcome::ChangedOnDisk(Err(error)) => {
                let text = format!(
                    "It cannot be merged, because {} Saving under another name keeps both.",
                    error.cause
                );
                let question = Question::new(format!("{} has changed on disk", file_name(&path)), text);
                self.open_dialog(
                    question
                        .or("Overwrite it", move |workspace| workspace.start_saving(path, true, when_saved))
                        .or("Save as…", |workspace| workspace.save_as(|_| {})),
                );
            }
            SaveOutcome::Saved(Saved { stamp, old_format_copy }) => {
                self.preferences.remember_file(&path);
                self.toast(format!("Saved {}", file_name(&path)));
                self.document.attach(path, stamp);
                self.document.note_version(project, stamp);
                self.document.saved_revision = Some(revision);
                self.autosaved = None;
                let go_on = |workspace: &mut Self| {
                    for on_saved in when_saved {
                        on_saved(workspace);
                    }
                };
                match old_format_copy {
                    // What waits for the save may close the window, and the planner must have read this first.
                    Some(copy) => {
                        self.open_dialog(Question::notice("Saved in a newer format", copy.to_string(), go_on))
                    }
                    None => go_on(self),
                }
            }
        }
    }
}
