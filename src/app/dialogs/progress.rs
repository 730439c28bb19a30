//! The dialog that shows the progress of a background task, and lets it be cancelled.

use std::time::Duration;

use egui::{Color32, Id, Modal};

use super::dialog_frame;
use crate::app::state::Workspace;
use crate::app::ui::widgets;

/// A task that finishes sooner than this shows no dialog, though it still blocks input.
const SHOW_AFTER: Duration = Duration::from_millis(200);

pub fn show(workspace: &mut Workspace) {
    let Some(task) = &workspace.background_task else { return };
    workspace.ctx.request_repaint_after(SHOW_AFTER / 2);
    if task.started.elapsed() < SHOW_AFTER {
        Modal::new(Id::unique("quick job"))
            .backdrop_color(Color32::TRANSPARENT)
            .frame(egui::Frame::NONE)
            .show(&workspace.ctx, |_| {});
        return;
    }
    let (is_cancelled, is_escaped) = dialog_frame(&workspace.ctx, &task.title, 380.0, |ui| {
        let (stage, share_done) = task.progress.stage();
        if !stage.is_empty() {
            ui.weak(stage);
            widgets::meter(ui, share_done.max(0.03));
        } else {
            ui.spinner();
        }
        task.can_cancel && widgets::button_row(ui, |ui| ui.button("Cancel").clicked())
    });
    if is_cancelled || (task.can_cancel && is_escaped) {
        task.progress.cancel();
        workspace.background_task = None;
    }
}
