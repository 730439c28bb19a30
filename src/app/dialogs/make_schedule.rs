//! The dialog that makes the maintenance schedule.

use egui::Ui;
use jiff::ToSpan;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::{AssetsPage, Question, Workspace};
use crate::model::Period;

/// Asks for the period in which the maintenance plans are turned into dates.
pub struct MakeSchedule {
    span: Period,
    form: DialogFields,
}

impl MakeSchedule {
    pub fn new(today: Date) -> Self {
        Self {
            span: Period { start: today, finish: today.saturating_add(1.year()) },
            form: DialogFields::default(),
        }
    }
}

impl Dialog for MakeSchedule {
    fn title(&self) -> String {
        "Make the maintenance schedule".to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak("Each task of the plans gets its dates in this period, counted from its asset's incorporation. Dates in it that the plans no longer have go, unless they are done, ordered or moved.");
        self.form.date(ui, "From", &mut self.span.start, workspace.today);
        self.form.date(ui, "Until", &mut self.span.finish, workspace.today);
        self.form.finish(ui, "Make it", || {
            let scheduled =
                workspace.try_edit("Make the maintenance schedule", |edit| edit.maintain(self.span))?;
            workspace.turn_to_assets(AssetsPage::Visits);
            if scheduled.warnings.is_empty() {
                workspace.toast(scheduled.sentence())
            } else {
                workspace
                    .open_dialog(Question::message(scheduled.sentence(), scheduled.warnings.join("\n\n")))
            }
            Ok(())
        })
    }
}
