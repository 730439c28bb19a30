//! The dialog that makes the maintenance schedule.

use egui::Ui;
use jiff::ToSpan;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::{AssetsPage, Question, Workspace};
use crate::model::Period;

/// Asks for the period in which the maintenance plans are turned into dates.
pub struct MakeSchedule {
    span: Period,
    keeps_to_working_days: bool,
    form: DialogFields,
}

impl MakeSchedule {
    pub fn new(workspace: &Workspace) -> Self {
        let today = workspace.today;
        Self {
            keeps_to_working_days: workspace.project().maintenance_schedule().keeps_to_working_days,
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
        ui.weak("Each task of the plans gets its dates in this period, counted from its asset's first day in use. Dates in it that the plans no longer have go, unless they are done, ordered or moved.");
        self.form.date(ui, "From", &mut self.span.start, workspace.today);
        self.form.date(ui, "Until", &mut self.span.finish, workspace.today);
        self.keeps_to_working_days ^= crate::app::ui::widgets::tick_box(
            ui,
            self.keeps_to_working_days,
            "Put weekends and holidays on the next working day",
            "",
        );
        self.form.finish(ui, "Make it", || {
            let scheduled = workspace.try_edit("Make the maintenance schedule", |edit| {
                edit.keep_maintenance_to_working_days(self.keeps_to_working_days);
                edit.maintain(self.span)
            })?;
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
