//! The open project and its file.

use std::path::PathBuf;

use super::{Worker, Workspace};
use crate::edit::History;
use crate::model::Project;
use crate::rules::Checker;
use crate::store::{FileError, FileLock, FileStamp, OldFormatCopy};

/// The open project, and the file it belongs in.
pub struct Document {
    pub history: History,
    pub checker: Checker,
    pub path: Option<PathBuf>,
    /// The stamp of the file as it was last read or written.
    pub stamp: Option<FileStamp>,
    lock: Option<FileLock>,
    /// This is `None` for recovered work, which is in no file.
    pub saved_revision: Option<u64>,
    pub saving: Option<Saving>,
}

impl Document {
    pub fn new(project: Project) -> Self {
        let history = History::new(project);
        Self {
            saved_revision: Some(history.revision()),
            history,
            checker: Checker::default(),
            path: None,
            stamp: None,
            lock: None,
            saving: None,
        }
    }

    /// Makes `path` the document's file and locks it. Returns who holds the lock, if someone else does.
    pub fn attach(&mut self, path: PathBuf, stamp: Option<FileStamp>) -> Option<String> {
        if self.lock.is_none() || self.path.as_ref() != Some(&path) {
            self.lock = None;
            self.lock = FileLock::take(&path);
        }
        let holder = self.lock.is_none().then(|| FileLock::holder(&path)).flatten();
        self.path = Some(path);
        self.stamp = stamp;
        holder
    }

    pub fn is_modified(&self) -> bool {
        Some(self.history.revision()) != self.saved_revision
    }

    pub fn name(&self) -> String {
        let own = Some(self.history.project().settings.name.clone()).filter(|name| !name.is_empty());
        let of_file = self
            .path
            .as_ref()
            .and_then(|path| path.file_stem())
            .map(|stem| stem.to_string_lossy().into_owned());
        own.or(of_file).unwrap_or_else(|| "Untitled".to_owned())
    }

    /// Returns the name for the title bar, with a dot while there are unsaved changes.
    pub fn title(&self) -> String {
        format!(
            "{}{}",
            self.name(),
            if self.saving.is_some() {
                " (saving…)"
            } else if self.is_modified() {
                " •"
            } else {
                ""
            }
        )
    }
}

pub type OnSaved = Box<dyn FnOnce(&mut Workspace)>;

pub enum SaveOutcome {
    Saved(Option<FileStamp>, Option<OldFormatCopy>),
    ChangedOnDisk,
    Failed(FileError),
}

/// A save that is under way.
pub struct Saving {
    pub worker: Worker<SaveOutcome>,
    pub path: PathBuf,
    pub revision: u64,
    /// These run once the save has succeeded.
    pub when_saved: Vec<OnSaved>,
}
