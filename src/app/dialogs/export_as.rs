//! The dialog for an IFC or COBie export.

use egui::Ui;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::exchange::Handover;
use crate::model::{Schedule, ScheduleId, Vocabulary};
use crate::projection::Moment;

/// Asks which day and which schedules the export shows.
pub struct ExportAs {
    format: Handover,
    day: Option<Date>,
    schedule: Option<ScheduleId>,
    form: DialogFields,
}

impl ExportAs {
    pub fn new(format: Handover) -> Self {
        Self { format, day: None, schedule: None, form: DialogFields::default() }
    }
}

impl Dialog for ExportAs {
    fn title(&self) -> String {
        format!("Export as {}", self.format.label())
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak(match self.format {
            Handover::Ifc => "The building, its people and things, the schedules, assets and orders. Moveday reads all of it back.",
            Handover::Cobie => "Contacts, spaces, zones, types, components and maintenance jobs, as a workbook.",
        });
        if widgets::tick_box(ui, self.day.is_some(), "As it is on another day", "") {
            self.day = self.day.xor(Some(workspace.today));
        }
        if let Some(day) = &mut self.day {
            self.form.date(ui, "At the end of", day, workspace.today);
        }
        let project = workspace.project().clone();
        if !project.schedules.is_empty() && (self.day.is_some() || self.format == Handover::Ifc) {
            let all = if self.day.is_some() { "The approved ones" } else { "All of them" };
            let name = |id: Option<ScheduleId>| id.map_or(all.to_owned(), |id| project.name_of(id));
            let options = || {
                std::iter::once(None)
                    .chain(project.by_name::<Schedule>().into_iter().map(|schedule| Some(schedule.id)))
                    .map(|id| (id, name(id)))
            };
            self.schedule =
                widgets::pick_field(ui, "Schedule", &name(self.schedule), options).unwrap_or(self.schedule);
        }
        self.form.finish(ui, "Export…", || {
            let projection = workspace.document.history.projection(self.schedule);
            workspace.export_handover(self.format, projection, self.day.map_or(Moment::Before, Moment::On));
            Ok(())
        })
    }
}
