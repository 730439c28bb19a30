//! Work on another thread, so that the window stays alive.

use egui::Context;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

pub struct Worker<T>(Receiver<T>);

impl<T: Send + 'static> Worker<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        let ctx = ctx.clone();
        std::thread::spawn(move || {
            // Nobody listens once the work is cancelled.
            let _ = sender.send(work());
            ctx.request_repaint();
        });
        Self(receiver)
    }

    /// Returns `None` while the work is still going on.
    pub fn result(&self) -> Option<Result<T, String>> {
        match self.0.try_recv() {
            Ok(result) => Some(Ok(result)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Err("The work stopped unexpectedly. Your project is as it was.".to_owned()))
            }
        }
    }
}

/// A [`Worker`] that keeps its result, for a dialog that goes on showing it.
pub struct Job<T> {
    worker: Worker<T>,
    outcome: Option<Result<T, String>>,
    /// The work sees when this is dropped.
    _interest: Arc<()>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::start_stoppable(ctx, |_| work())
    }

    /// `work` is given a function that says whether the job has been dropped, so that it can end early.
    pub fn start_stoppable(
        ctx: &Context,
        work: impl FnOnce(&dyn Fn() -> bool) -> T + Send + 'static,
    ) -> Self {
        let interest = Arc::new(());
        let watched = Arc::downgrade(&interest);
        let worker = Worker::start(ctx, move || work(&|| watched.strong_count() == 0));
        Self { worker, outcome: None, _interest: interest }
    }

    /// Returns `None` while the work is still going on.
    pub fn outcome(&mut self) -> Option<&mut Result<T, String>> {
        if self.outcome.is_none() {
            self.outcome = self.worker.result();
        }
        self.outcome.as_mut()
    }
}
