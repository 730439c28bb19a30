//! The dialog that gives the moves of a schedule their date.

use egui::Ui;
use jiff::civil::Date;

use super::{Dialog, DialogFields, DialogFlow};
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets;
use crate::edit::{Outcome, Refusal};
use crate::projection::Moment;
use crate::tables::import::parse_typed_date;
use crate::text::{counted, long_date};

pub struct MoveDate {
    typed: String,
    /// The day that the calendar last showed as chosen.
    shown: Option<Date>,
    needs_focus: bool,
    form: DialogFields,
}

impl MoveDate {
    pub fn new(workspace: &Workspace) -> Self {
        let typed = workspace.derived.move_days().first().copied().map(long_date).unwrap_or_default();
        Self { typed, shown: None, needs_focus: true, form: DialogFields::default() }
    }
}

fn set_date(workspace: &mut Workspace, date: Result<Date, String>) -> Outcome {
    let (date, Some(schedule)) = (date.map_err(Refusal)?, workspace.view.schedule) else { return Ok(()) };
    workspace.try_edit("Set the move date", |edit| edit.set_move_date(schedule, date))?;
    workspace.view.planning_moment = Moment::After;
    Ok(())
}

/// Says what choosing `date` means.
fn consequence(workspace: &Workspace, date: Date) -> String {
    let days = match workspace.derived.move_days().len() {
        0 | 1 => format!("All the moves happen on {}.", long_date(date)),
        days => format!(
            "The moves begin on {}, and take the {} along.",
            long_date(date),
            counted(days - 1, "later day", "later days")
        ),
    };
    let remark = match workspace.project().settings.calendar.is_open(date) {
        _ if date < workspace.today => " That day is past.",
        true => "",
        false => " That is no working day.",
    };
    days + remark
}

impl Dialog for MoveDate {
    fn title(&self) -> String {
        "Move date".to_owned()
    }

    fn width(&self) -> f32 {
        320.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let hint = "Such as 5 March, or next Friday";
        let field = widgets::text_box(ui, "Day of the moves", &mut self.typed, hint, ui.available_width());
        if !ui.is_sizing_pass() && std::mem::take(&mut self.needs_focus) {
            widgets::focus_with_all_selected(ui.ctx(), field.id, &self.typed);
        }
        if field.changed() {
            self.form.refusal = None;
        }
        let date = match self.typed.trim() {
            "" => Err("Type a day, or click one.".to_owned()),
            text => parse_typed_date(text, workspace.project().settings.dates.order, workspace.today),
        };
        let chosen = date.as_ref().ok().copied();
        let has_changed = std::mem::replace(&mut self.shown, chosen) != chosen && chosen.is_some();
        if let Some(picked) = ui.scope(|ui| widgets::month(ui, chosen, workspace.today, has_changed)).inner {
            (self.typed, self.form.refusal) = (long_date(picked), None);
        }
        ui.label(chosen.map_or("Type a day, or click one.".to_owned(), |date| consequence(workspace, date)));
        if widgets::link(ui, "Spread the moves over several days…").clicked() {
            self.form.refusal =
                chosen.and_then(|date| set_date(workspace, Ok(date)).err()).map(|refusal| refusal.0);
            if self.form.refusal.is_none() {
                workspace.actions.push(Action::Sequence);
                return DialogFlow::Close;
            }
        }
        let flow = self.form.finish(ui, "Set the date", || set_date(workspace, date));
        self.needs_focus |= self.form.refusal.is_some() && field.lost_focus();
        flow
    }
}
