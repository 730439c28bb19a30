//! Work on another thread, so that the window stays alive.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};

use egui::{Color32, Context, Id, Modal};

use super::dialogs::{Question, dialog_frame};
use super::{App, widgets};
use crate::exchange::ReadProgress;

/// Work that is done sooner shows no dialog.
const PATIENCE: Duration = Duration::from_millis(200);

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

    /// None while it is still at work.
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

/// Work that the user waits for.
pub struct BackgroundTask {
    title: String,
    progress: ReadProgress,
    can_cancel: bool,
    started: Instant,
    /// Gives what is to be done in the window, once the work is over.
    poll: Box<dyn FnMut() -> Option<OnFinished>>,
}

type OnFinished = Box<dyn FnOnce(&mut App)>;

impl App {
    pub(super) fn start_job<T: Send + 'static>(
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
            Some(Box::new(move |app| match result {
                Ok(result) => then(app, result),
                Err(cause) => app.open_dialog(Question::message("Something went wrong", cause)),
            }))
        };
        self.job = Some(BackgroundTask {
            title: title.into(),
            progress,
            can_cancel,
            started: Instant::now(),
            poll: Box::new(poll),
        });
    }
}

pub fn poll(app: &mut App) {
    if let Some(ending) = app.job.as_mut().and_then(|job| (job.poll)()) {
        app.job = None;
        ending(app);
    }
}

pub fn show(app: &mut App) {
    let Some(job) = &app.job else { return };
    app.ctx.request_repaint_after(PATIENCE / 2);
    if job.started.elapsed() < PATIENCE {
        Modal::new(Id::unique("quick job"))
            .backdrop_color(Color32::TRANSPARENT)
            .frame(egui::Frame::NONE)
            .show(&app.ctx, |_| {});
        return;
    }
    let (is_cancelled, is_escaped) = dialog_frame(&app.ctx, &job.title, 380.0, |ui| {
        let (stage, share_done) = job.progress.stage();
        if !stage.is_empty() {
            ui.weak(stage);
            widgets::meter(ui, share_done.max(0.03));
        }
        job.can_cancel && widgets::button_row(ui, |ui| ui.button("Cancel").clicked())
    });
    if is_cancelled || (job.can_cancel && is_escaped) {
        job.progress.cancel();
        app.job = None;
    }
}
