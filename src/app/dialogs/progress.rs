//! The dialog that shows the progress of a background task, and lets it be cancelled.

use super::dialog_frame;
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use egui::{Color32, Id, Modal};
use std::time::Duration;

/// Work that is done sooner shows no dialog.
const PATIENCE: Duration = Duration::from_millis(200);

pub fn show(workspace: &mut Workspace) {
    let Some(job) = &workspace.background_task else { return };
    workspace.ctx.request_repaint_after(PATIENCE / 2);
    if job.started.elapsed() < PATIENCE {
        Modal::new(Id::unique("quick job"))
            .backdrop_color(Color32::TRANSPARENT)
            .frame(egui::Frame::NONE)
            .show(&workspace.ctx, |_| {});
        return;
    }
    let (is_cancelled, is_escaped) = dialog_frame(&workspace.ctx, &job.title, 380.0, |ui| {
        let (stage, share_done) = job.progress.stage();
        if !stage.is_empty() {
            ui.weak(stage);
            widgets::meter(ui, share_done.max(0.03));
        }
        job.can_cancel && widgets::button_row(ui, |ui| ui.button("Cancel").clicked())
    });
    if is_cancelled || (job.can_cancel && is_escaped) {
        job.progress.cancel();
        workspace.background_task = None;
    }
}
