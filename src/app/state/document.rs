//! The open project and its file.

use std::path::PathBuf;

use super::watch::{Sighting, Watch};
use super::{Worker, Workspace};
use crate::edit::History;
use crate::model::Project;
use crate::rules::Checker;
use crate::store::{FileError, FileLock, FileStamp, Saved};

const MOST_VERSIONS: usize = 12;

/// The open project, and the file it belongs in.
pub struct Document {
    pub history: History,
    pub checker: Checker,
    pub path: Option<PathBuf>,
    /// The stamp of the file as it was last read or written.
    pub stamp: Option<FileStamp>,
    /// What the file held at those times, oldest first. A colleague's save has grown from one of these.
    pub versions: Vec<Project>,
    /// The stamp of a save by someone else that has not been taken in.
    pub newer: Option<FileStamp>,
    lock: Option<FileLock>,
    watch: Option<Watch>,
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
            versions: Vec::new(),
            newer: None,
            lock: None,
            watch: None,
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
        if self.path.replace(path.clone()) != Some(path) {
            self.versions.clear();
        }
        (self.stamp, self.newer, self.watch) = (stamp, None, None);
        holder
    }

    /// Notes that the file holds `project`.
    pub fn note_version(&mut self, project: Project, stamp: Option<FileStamp>) {
        if self.versions.len() == MOST_VERSIONS {
            self.versions.remove(1);
        }
        self.versions.push(project);
        (self.stamp, self.newer, self.watch) = (stamp, None, None);
    }

    /// Notices a colleague's save, and takes the lock once another window has let go of it.
    pub fn watch(&mut self, ctx: &egui::Context) {
        let Some(path) = self.path.as_ref().filter(|_| self.saving.is_none()) else { return };
        let (seen, wants_lock) = (self.newer.or(self.stamp), self.lock.is_none());
        match self.watch.get_or_insert_with(|| Watch::start(ctx, path.clone(), seen, wants_lock)).sighting() {
            Some(Sighting::Saved(stamp)) => self.newer = Some(stamp),
            Some(Sighting::Locked(lock)) => self.lock = Some(lock),
            None => return,
        }
        self.watch = None;
        ctx.request_repaint();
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

/// Someone else's version of the project, and the version that it and ours grew from.
pub struct Incoming {
    /// This is `None` if no such version is kept.
    pub base: Option<Project>,
    pub theirs: crate::store::Version,
}

pub enum SaveOutcome {
    Saved(Saved),
    /// Someone else has saved the file, or made it unreadable.
    ChangedOnDisk(Result<Box<Incoming>, FileError>),
    Failed(FileError),
}

/// A save that is under way.
pub struct Saving {
    pub worker: Worker<SaveOutcome>,
    pub path: PathBuf,
    pub project: Project,
    pub revision: u64,
    /// These run once the save has succeeded.
    pub when_saved: Vec<OnSaved>,
}
