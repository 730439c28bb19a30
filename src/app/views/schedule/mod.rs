//! The Schedule view: the chart, every date as a grid, move day, and scenarios side by side.

pub(super) mod chart;
mod move_day;
mod scenarios;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Popup, Ui};

pub use self::chart::Chart;
use super::{action_button, menu_item, primary_action, registers};
use crate::app::App;
use crate::app::actions::Action;
use crate::app::widgets::{self, Grid, GridData};
use crate::tables::TASKS;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SchedulePage {
    #[default]
    Chart,
    Dates,
    MoveDay,
    Scenarios,
}

#[derive(Default)]
pub struct ScheduleView {
    pub part: SchedulePage,
    pub chart: chart::Chart,
    dates: Grid,
    differences: Grid,
}

/// What the parts show, each made when it is first needed.
#[derive(Default)]
pub struct ScheduleData {
    chart: OnceCell<chart::Rows>,
    dates: OnceCell<Rc<GridData>>,
    move_day: OnceCell<Vec<move_day::Row>>,
    scenarios: OnceCell<scenarios::Comparison>,
}

impl ScheduleView {
    pub fn hint(&self) -> &'static str {
        match self.part {
            SchedulePage::Chart => {
                "Drag a bar to move it, its end to change its length, or the dot after it onto the task that follows"
            }
            SchedulePage::Dates => {
                "Durations and floats are in working days · double-click a cell to edit it"
            }
            SchedulePage::MoveDay => {
                "Tick off what has happened · only this changes the present · right-click to cancel a move"
            }
            SchedulePage::Scenarios => {
                "Copy a draft to try another way · approving one reserves its seats against the others"
            }
        }
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    if app.view.schedule.is_none() {
        let text = "A schedule holds moves and the tasks around them. The first drag on the plan makes one.";
        return widgets::empty_state(ui, "No schedule yet", text, |ui| {
            primary_action(app, ui, Action::NewSchedule)
        });
    }
    let is_idle =
        !app.is_blocked() && !Popup::is_any_open(ui.ctx()) && !ui.input(|input| input.pointer.any_down());
    if is_idle
        && ui.input(|input| input.key_pressed(egui::Key::Escape))
        && ui.rect_contains_pointer(ui.max_rect())
    {
        app.view.selection.set([]);
    }
    widgets::toolbar(ui, 44.0, |ui| toolbar(app, ui));
    ui.painter().hline(
        ui.max_rect().x_range(),
        ui.cursor().top(),
        crate::app::theme::palette(ui.ctx()).rule(),
    );
    match app.view.schedule_view.part {
        SchedulePage::Chart => tasks_chart(app, ui),
        SchedulePage::Dates => dates(app, ui),
        SchedulePage::MoveDay => move_day::show(app, ui),
        SchedulePage::Scenarios => scenarios::show(app, ui),
    }
}

fn toolbar(app: &mut App, ui: &mut Ui) {
    let parts = [
        (SchedulePage::Chart, "Chart"),
        (SchedulePage::Dates, "Dates"),
        (SchedulePage::MoveDay, "Move day"),
        (SchedulePage::Scenarios, "Scenarios"),
    ];
    for (part, title) in parts {
        if widgets::tab(ui, title, app.view.schedule_view.part == part).clicked() {
            app.view.schedule_view.part = part;
        }
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(12.0);
        let is_approved = Action::WithdrawApproval.is_enabled(app);
        action_button(app, ui, if is_approved { Action::WithdrawApproval } else { Action::Approve });
        action_button(app, ui, Action::Sequence);
        Popup::menu(&ui.button("Add")).show(|ui| {
            [Action::NewSideTask, Action::NewMilestone, Action::NewTask]
                .map(|action| menu_item(app, ui, action))
        });
    });
}

fn tasks_chart(app: &mut App, ui: &mut Ui) {
    let derived = app.derived.clone();
    let today = app.today;
    let rows =
        derived.schedule.chart.get_or_init(|| chart::Rows::of(&derived.projection, derived.timetable(today)));
    if rows.all.is_empty() { no_tasks(app, ui) } else { chart::show(app, ui, rows) }
}

fn dates(app: &mut App, ui: &mut Ui) {
    let derived = app.derived.clone();
    let data = derived
        .schedule
        .dates
        .get_or_init(|| Rc::new(registers::grid_data(&TASKS, derived.projection.present(), app.today)));
    if data.rows.is_empty() {
        return no_tasks(app, ui);
    }
    super::selection_grid(app, ui, data, Some(&TASKS), |view| &mut view.schedule_view.dates);
}

fn no_tasks(app: &mut App, ui: &mut Ui) {
    let text =
        "Moves that you drag on the plan appear here as tasks. Add side tasks for IT, cleaning or keys.";
    widgets::empty_state(ui, "No tasks yet", text, |ui| primary_action(app, ui, Action::NewSideTask));
}
