//! Progress reports and cancellation for the readers of files.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The progress of a read, shared between the worker and whoever waits for it.
#[derive(Clone, Default)]
pub struct ReadProgress {
    stage: Arc<Mutex<(&'static str, f32)>>,
    pub(super) cancelled: Arc<AtomicBool>,
}

impl ReadProgress {
    /// Records the stage that starts and the share of the work that is done. Fails if the read has been cancelled.
    pub fn begin(&self, stage: &'static str, share_done: f32) -> Result<(), String> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, share_done);
        if self.is_cancelled() { Err("it was cancelled.".to_owned()) } else { Ok(()) }
    }

    /// Returns the current stage and the share of the work that is done.
    pub fn stage(&self) -> (&'static str, f32) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}
