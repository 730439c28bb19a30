//! Copies of unsaved work, written in the background and found again after a crash.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{FileError, FileLock, FileStamp};
use crate::model::Project;

/// The document that a recovery file is a copy of.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RecoverySource {
    pub name: String,
    pub path: Option<PathBuf>,
    pub stamp: Option<FileStamp>,
}

#[derive(Default)]
struct AutosaveState {
    /// The unsaved work, or `None` while there is none.
    work: Option<(Project, RecoverySource)>,
    is_written: bool,
    failure: Option<FileError>,
    is_closed: bool,
}

/// What the window shares with the thread that writes.
struct Shared {
    file: PathBuf,
    state: Mutex<AutosaveState>,
    changed: Condvar,
    /// This is held while the files are written or removed.
    disk: Mutex<()>,
}

/// Keeps a recovery file for one window's unsaved work.
pub struct Autosaver {
    shared: Arc<Shared>,
    _lock: Option<FileLock>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn source_file(copy: &Path) -> PathBuf {
    copy.with_extension("source")
}

fn remove(copy: &Path) {
    for file in [copy.to_owned(), source_file(copy)] {
        let _ = std::fs::remove_file(file);
    }
}

impl Shared {
    /// Writes the copy, or removes it if nothing is unsaved.
    fn flush(&self) {
        let _disk = locked(&self.disk);
        let work = {
            let mut state = locked(&self.state);
            state.is_written = true;
            state.work.clone()
        };
        let Some((project, source)) = work else { return remove(&self.file) };
        let texts = ron::to_string(&source)
            .map_err(|error| error.to_string())
            .and_then(|source| Ok([source, super::to_text(&project)?]));
        let written = texts.map_err(|cause| FileError::new("write", &self.file, cause)).and_then(
            |[source, project]| {
                super::write_atomically(&source_file(&self.file), source.as_bytes())?;
                super::write_atomically(&self.file, project.as_bytes())
            },
        );
        locked(&self.state).failure = written.err();
    }

    /// Writes the copy `delay` after each change, until the autosaver is dropped. It sleeps while nothing changes.
    fn write_until_closed(&self, delay: Duration) {
        loop {
            let state = self
                .changed
                .wait_while(locked(&self.state), |state| state.is_written && !state.is_closed)
                .unwrap_or_else(PoisonError::into_inner);
            let (state, _) = self
                .changed
                .wait_timeout_while(state, delay, |state| state.work.is_some() && !state.is_closed)
                .unwrap_or_else(PoisonError::into_inner);
            if state.is_closed {
                return;
            }
            drop(state);
            self.flush();
        }
    }
}

impl Autosaver {
    /// Starts an autosaver in `folder`. A change reaches the disk after `delay` and the time that writing takes.
    pub fn new(folder: &Path, delay: Duration) -> Self {
        // If the folder cannot be made, that is reported when the first copy fails.
        let _ = std::fs::create_dir_all(folder);
        let file = folder.join(format!("{}.ron", uuid::Uuid::new_v4()));
        let lock = FileLock::take(&file);
        let state = Mutex::new(AutosaveState { is_written: true, ..AutosaveState::default() });
        let shared = Arc::new(Shared { file, state, changed: Condvar::new(), disk: Mutex::new(()) });
        let own = shared.clone();
        std::thread::spawn(move || own.write_until_closed(delay));
        Self { shared, _lock: lock }
    }

    /// Installs a panic hook that writes the copy before the previous hook runs.
    pub fn guard_against_panics(&self) {
        let shared = Arc::downgrade(&self.shared);
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if let Some(shared) = shared.upgrade() {
                // The write runs on another thread with a time limit, since this one may hold a lock that it needs.
                let (done, waiting) = std::sync::mpsc::channel();
                let _ = std::thread::Builder::new().spawn(move || {
                    shared.flush();
                    done.send(())
                });
                let _ = waiting.recv_timeout(Duration::from_secs(30));
            }
            previous_hook(panic);
        }));
    }

    /// Sets the unsaved work to keep a copy of. With `None`, the copy is removed.
    pub fn keep(&self, work: Option<(Project, RecoverySource)>) {
        let mut state = locked(&self.shared.state);
        state.work = work;
        state.is_written = false;
        self.shared.changed.notify_all();
    }

    /// Brings the copy on disk up to date before it returns.
    pub fn flush(&self) {
        self.shared.flush();
    }

    /// Returns the error of the last write, once.
    pub fn take_failure(&self) -> Option<FileError> {
        locked(&self.shared.state).failure.take()
    }

    /// Returns the copies of windows that are no longer running, the oldest first.
    pub fn recovery_files(&self) -> Vec<RecoveryFile> {
        let files = self
            .shared
            .file
            .parent()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut copies: Vec<_> = files
            .filter(|file| {
                file.extension().is_some_and(|ending| ending == "ron")
                    && *file != self.shared.file
                    && FileLock::holder(file).is_none()
            })
            .collect();
        copies.sort_by_cached_key(|file| file.metadata().and_then(|facts| facts.modified()).ok());
        let source = |file: &Path| {
            std::fs::read_to_string(source_file(file)).ok().and_then(|text| ron::from_str(&text).ok())
        };
        copies
            .into_iter()
            .map(|file| RecoveryFile {
                source: source(&file).unwrap_or_default(),
                _lock: FileLock::take(&file),
                file,
            })
            .collect()
    }
}

impl Drop for Autosaver {
    fn drop(&mut self) {
        locked(&self.shared.state).is_closed = true;
        self.shared.changed.notify_all();
    }
}

/// A copy that a window left behind. It is locked, so that no other window offers it too.
pub struct RecoveryFile {
    pub file: PathBuf,
    pub source: RecoverySource,
    _lock: Option<FileLock>,
}

impl RecoveryFile {
    pub fn written(&self) -> Option<jiff::ZonedDateTime> {
        std::fs::metadata(&self.file).ok()?.modified().ok()?.try_into().ok()
    }

    pub fn discard(&self) {
        remove(&self.file);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::Office;

    const NEVER: Duration = Duration::from_secs(3_600);

    fn work() -> Option<(Project, RecoverySource)> {
        Some((
            Office::new().project().clone(),
            RecoverySource { name: "Office".to_owned(), ..RecoverySource::default() },
        ))
    }

    fn wait_until(is_so: impl Fn() -> bool) {
        assert!((0..6_000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            is_so()
        }));
    }

    #[test]
    fn a_copy_is_written_unasked_and_goes_once_the_work_is_saved() {
        let folder = tempfile::tempdir().unwrap();
        let autosaver = Autosaver::new(folder.path(), Duration::from_millis(1));
        autosaver.keep(work());
        wait_until(|| autosaver.shared.file.exists());
        assert!(
            Autosaver::new(folder.path(), NEVER).recovery_files().is_empty(),
            "a running window's copy is its own"
        );
        autosaver.keep(None);
        wait_until(|| !autosaver.shared.file.exists());
    }

    #[test]
    fn a_panic_writes_the_copy_first() {
        let folder = tempfile::tempdir().unwrap();
        let autosaver = Autosaver::new(folder.path(), NEVER);
        autosaver.guard_against_panics();
        autosaver.keep(work());
        assert!(
            std::thread::spawn(move || {
                let _window = autosaver;
                panic!("on purpose")
            })
            .join()
            .is_err()
        );
        let recoveries = Autosaver::new(folder.path(), NEVER).recovery_files();
        assert_eq!(recoveries[0].source.name, "Office");
        assert!(crate::store::load(&recoveries[0].file).unwrap() == *Office::new().project());
    }
}
