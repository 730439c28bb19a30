//! Long work that the planner waits for, such as reading a file.

use std::time::Instant;

use super::{Question, Worker, Workspace};
use crate::exchange::ReadProgress;

/// Work on another thread, during which the window takes no input.
pub struct BackgroundTask {
    pub title: String,
    pub progress: ReadProgress,
    pub can_cancel: bool,
    pub started: Instant,
    /// Returns what is to be done in the window, once the work is over.
    poll: Box<dyn FnMut() -> Option<OnFinished>>,
}

type OnFinished = Box<dyn FnOnce(&mut Workspace)>;

impl Workspace {
    pub fn run_in_background<T: Send + 'static>(
        &mut self,
        title: impl Into<String>,
        can_cancel: bool,
        work: impl FnOnce(&ReadProgress) -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T) + 'static,
    ) {
        let progress = ReadProgress::default();
        let mut then = Some(then);
        let shared = progress.clone();
        let worker = Worker::start(&self.ctx, move || work(&shared));
        let poll = move || -> Option<OnFinished> {
            let result = worker.result()?;
            let then = then.take()?;
            Some(Box::new(move |workspace| match result {
                Ok(result) => then(workspace, result),
                Err(cause) => workspace.open_dialog(Question::message("Something went wrong", cause)),
            }))
        };
        self.background_task = Some(BackgroundTask {
            title: title.into(),
            progress,
            can_cancel,
            started: Instant::now(),
            poll: Box::new(poll),
        });
    }
}

impl Workspace {
    /// Does what was waiting for the background task, if that has just finished.
    pub fn poll_background_task(&mut self) {
        if let Some(on_finished) = self.background_task.as_mut().and_then(|task| (task.poll)()) {
            self.background_task = None;
            on_finished(self);
        }
    }
}
