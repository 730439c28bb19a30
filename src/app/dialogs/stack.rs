//! The stack of open dialogs. Only the one in front is shown.

use super::assess::Assess;
use super::building_report::BuildingReport;
use super::fault_report::FaultReport;
use super::group_drop::GroupDropDialog;
use super::make_schedule::MakeSchedule;
use super::plan_review::PlanReview;
use super::sheet_import::SheetImport;
use super::{Dialog, DialogFlow, dialog_frame, progress};
use crate::app::state::{DialogRequest, Workspace};
use crate::app::ui::theme;

#[derive(Default)]
pub struct DialogStack {
    /// The last one is in front.
    open: Vec<Box<dyn Dialog>>,
    /// The title of the dialog in front, and where the pointer was when that appeared, until it moves.
    appeared: (String, Option<egui::Pos2>),
}

fn dialog_for(request: DialogRequest, workspace: &Workspace) -> Box<dyn Dialog> {
    match request {
        DialogRequest::Question(question) => Box::new(question),
        DialogRequest::NamePrompt(prompt) => Box::new(prompt),
        DialogRequest::SheetImport { source, sheets } => {
            Box::new(SheetImport::new(workspace, source, sheets))
        }
        DialogRequest::PlanReview(plans) => Box::new(PlanReview::new(plans)),
        DialogRequest::BuildingReport { source, sections, update } => {
            Box::new(BuildingReport::new(&source, sections, *update, workspace.project()))
        }
        DialogRequest::Assess(subjects) => Box::new(Assess::new(workspace, subjects)),
        DialogRequest::FaultReport(target) => Box::new(FaultReport::new(target)),
        DialogRequest::GroupDrop(choice) => Box::new(GroupDropDialog::new(workspace, choice)),
        DialogRequest::Merge(request) => Box::new(super::merge::Merge::new(workspace, *request)),
        DialogRequest::EarlierVersions(versions) => {
            Box::new(super::earlier_versions::EarlierVersions(versions))
        }
        DialogRequest::MakeSchedule => Box::new(MakeSchedule::new(workspace)),
        DialogRequest::OneOffTask(assets) => {
            Box::new(super::one_off_task::OneOffTask::new(assets, workspace.today))
        }
    }
}

impl DialogStack {
    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.open.push(Box::new(dialog));
    }

    /// Opens the dialogs that were requested, and tells the workspace whether any is open.
    pub fn take_requests(&mut self, workspace: &mut Workspace) {
        for request in std::mem::take(&mut workspace.dialog_requests) {
            self.open.push(dialog_for(request, workspace));
        }
        workspace.has_open_dialog = !self.open.is_empty();
    }

    /// A pointer that only happens to rest where a dialog appears must not cover its text with a tooltip.
    fn hold_back_tooltips(&mut self, ctx: &egui::Context) {
        let (title, pointer) =
            (self.open.last().map(|dialog| dialog.title()).unwrap_or_default(), ctx.pointer_latest_pos());
        let was_resting = self.appeared.1.is_some();
        if title != self.appeared.0 {
            self.appeared = (title, pointer.filter(|_| !self.open.is_empty()));
        }
        self.appeared.1.take_if(|rest| Some(*rest) != pointer);
        if self.appeared.1.is_some() != was_resting {
            theme::allow_tooltips(ctx, self.appeared.1.is_none());
        }
    }

    /// Shows the dialog in front, or the progress of a background task if one is running.
    pub fn show(&mut self, workspace: &mut Workspace) {
        self.take_requests(workspace);
        self.hold_back_tooltips(&workspace.ctx);
        if let Some(mut dialog) = self.open.pop_if(|_| workspace.background_task.is_none()) {
            let ctx = workspace.ctx.clone();
            let (flow, is_escaped) =
                dialog_frame(&ctx, &dialog.title(), dialog.width(), |ui| dialog.show(workspace, ui));
            if flow == DialogFlow::Stay && !is_escaped {
                self.open.push(dialog);
            } else {
                ctx.request_repaint();
            }
        }
        progress::show(workspace);
    }
}
