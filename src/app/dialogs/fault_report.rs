//! The dialog that raises a work order for a fault.

use egui::Ui;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::model::Member;

pub struct FaultReport {
    target: Member,
    what: String,
    reported_by: String,
    form: DialogFields,
}

impl FaultReport {
    pub fn new(target: Member) -> Self {
        Self { target, what: String::new(), reported_by: String::new(), form: DialogFields::default() }
    }
}

impl Dialog for FaultReport {
    fn title(&self) -> String {
        "Report a fault".to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        widgets::fact(ui, "With", &workspace.project().name_of(self.target));
        self.form.text(ui, "The fault", &mut self.what, "What is wrong");
        self.form.text(ui, "Reported by", &mut self.reported_by, "Optional");
        let today = workspace.today;
        self.form.finish(ui, "Raise the work order", || {
            let order = workspace.try_edit("Report a fault", |edit| {
                edit.report_fault(self.target, &self.what, &self.reported_by, today)
            })?;
            workspace.go_to(order.into());
            Ok(())
        })
    }
}
