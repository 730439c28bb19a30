//! Watching the open file for a colleague's save, on a thread of its own, since a network drive may be slow to answer.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Worker;
use crate::store::{FileLock, FileStamp};

const PAUSE: Duration = Duration::from_millis(if cfg!(test) { 20 } else { 2000 });

pub enum Sighting {
    /// The file has this stamp now.
    Saved(FileStamp),
    /// Whoever had the file open has closed it, and the lock is ours.
    Locked(FileLock),
}

pub struct Watch {
    worker: Worker<Option<Sighting>>,
    /// The thread ends when this is dropped.
    _life: Arc<()>,
}

impl Watch {
    pub fn start(ctx: &egui::Context, path: PathBuf, seen: Option<FileStamp>, wants_lock: bool) -> Self {
        let life = Arc::new(());
        let alive = Arc::downgrade(&life);
        let watch = move || {
            // Where a drive has no locks, one try is enough.
            let mut waits_for_lock = wants_lock && FileLock::holder(&path).is_some();
            let mut may_lock = wants_lock;
            while alive.strong_count() > 0 {
                if let Some(stamp) = FileStamp::of(&path).filter(|stamp| Some(*stamp) != seen) {
                    return Some(Sighting::Saved(stamp));
                }
                if let Some(lock) = may_lock.then(|| FileLock::take(&path)).flatten() {
                    return Some(Sighting::Locked(lock));
                }
                may_lock = waits_for_lock;
                waits_for_lock &= FileLock::holder(&path).is_some();
                std::thread::sleep(PAUSE);
            }
            None
        };
        Self { worker: Worker::start(ctx, watch), _life: life }
    }

    pub fn sighting(&self) -> Option<Sighting> {
        self.worker.result()?.ok()?
    }
}
