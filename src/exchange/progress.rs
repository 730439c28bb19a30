use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// Shared between a long job and whoever waits for it.
#[derive(Clone, Default)]
pub struct ReadProgress {
    stage: Arc<Mutex<(&'static str, f32)>>,
    pub(super) cancelled: Arc<AtomicBool>,
}

impl ReadProgress {
    /// Says what comes next and what share of the work is behind; fails once the job is cancelled.
    pub fn begin(&self, stage: &'static str, share_done: f32) -> Result<(), String> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, share_done);
        if self.cancelled.load(Ordering::Relaxed) { Err("it was cancelled.".to_owned()) } else { Ok(()) }
    }

    pub fn stage(&self) -> (&'static str, f32) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}
