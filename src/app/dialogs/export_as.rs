//! The dialog for an IFC or COBie export.

use egui::Ui;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::Withheld;
use crate::exchange::Handover;
use crate::model::{Schedule, ScheduleId, Vocabulary};
use crate::projection::Moment;

/// Asks what goes out, and for which day and which schedules.
pub struct ExportAs {
    format: Handover,
    day: Option<Date>,
    schedule: Option<ScheduleId>,
    withheld: Vec<Withheld>,
    /// What the project holds of each kind that can be left out, in words.
    held: Option<Vec<(Withheld, String)>>,
    form: DialogFields,
}

impl ExportAs {
    pub fn new(format: Handover) -> Self {
        Self {
            format,
            day: None,
            schedule: None,
            withheld: vec![Withheld::Private, Withheld::Costs],
            held: None,
            form: DialogFields::default(),
        }
    }
}

impl Dialog for ExportAs {
    fn title(&self) -> String {
        format!("Export as {}", self.format.label())
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak(match self.format {
            Handover::Ifc => "The file holds the building, its rooms, desks and things, the schedules, assets and maintenance.",
            Handover::Cobie => "The workbook holds the rooms, zones, models and their makers, things, and maintenance jobs.",
        });
        let of_kind = |what: &Withheld| (*what, self.format.holds(*what, workspace.project()).join(", "));
        let held = self.held.get_or_insert_with(|| {
            Withheld::ALL.iter().map(of_kind).filter(|(_, words)| !words.is_empty()).collect()
        });
        if !held.is_empty() {
            widgets::section_title(ui, "And what you tick");
        }
        for (what, words) in held.iter() {
            let is_possible = *what != Withheld::Private || !self.withheld.contains(&Withheld::People);
            let is_ticked = is_possible && !self.withheld.contains(what);
            if ui.add_enabled_ui(is_possible, |ui| widgets::tick_box(ui, is_ticked, what.label(), "")).inner {
                self.withheld.retain(|other| other != what);
                self.withheld.extend(is_ticked.then_some(*what));
            }
            ui.weak(words);
        }
        ui.add_space(8.0);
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
            workspace.export_handover(
                self.format,
                projection,
                self.day.map_or(Moment::Before, Moment::On),
                self.withheld.clone(),
            );
            Ok(())
        })
    }
}
