//! The Schedule view: the chart, every date as a grid, move day, and scenarios side by side.

pub(super) mod chart;
mod move_day;
mod scenarios;
mod snags;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Popup, Ui};

use super::grid::{grid_data, selection_grid};
use crate::app::actions::{action_button, menu_item, primary_action};
use crate::app::state::{Action, SchedulePage, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::tables::TASKS;

#[derive(Default)]
pub struct SchedulePanel {
    pub chart: chart::Chart,
    dates: Grid,
    differences: Grid,
    filter: move_day::MoveDayFilter,
}

/// The data of each page, made when it is first needed.
#[derive(Default)]
pub struct ScheduleCache {
    chart: OnceCell<chart::ChartRows>,
    dates: OnceCell<Rc<GridData>>,
    move_day: OnceCell<Vec<move_day::MoveDayRow>>,
    snagged: OnceCell<Vec<crate::model::Move>>,
    scenarios: OnceCell<scenarios::ScenariosPage>,
}

impl SchedulePanel {
    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        if workspace.view.schedule.is_none() {
            let text =
                "A schedule holds moves and the tasks around them. The first drag on the plan makes one.";
            return widgets::empty_state(ui, "No schedule yet", text, |ui| {
                primary_action(workspace, ui, Action::NewSchedule)
            });
        }
        let is_idle = !workspace.is_blocked()
            && !Popup::is_any_open(ui.ctx())
            && !ui.input(|input| input.pointer.any_down());
        if is_idle
            && ui.input(|input| input.key_pressed(egui::Key::Escape))
            && ui.rect_contains_pointer(ui.max_rect())
        {
            workspace.view.selection.set([]);
        }
        widgets::toolbar(ui, 44.0, |ui| toolbar(workspace, ui));
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
        match workspace.view.schedule_page {
            SchedulePage::Chart => self.tasks_chart(workspace, ui),
            SchedulePage::Dates => self.dates(workspace, ui),
            SchedulePage::MoveDay => move_day::show(workspace, ui, &mut self.filter),
            SchedulePage::Scenarios => scenarios::show(workspace, ui, &mut self.differences),
        }
    }

    fn tasks_chart(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let derived = workspace.derived.clone();
        let today = workspace.today;
        let cache = derived.panels.get::<ScheduleCache>();
        let rows =
            cache.chart.get_or_init(|| chart::ChartRows::of(&derived.projection, derived.timetable(today)));
        if rows.all.is_empty() { no_tasks(workspace, ui) } else { self.chart.show(workspace, ui, rows) }
    }

    fn dates(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let derived = workspace.derived.clone();
        let cache = derived.panels.get::<ScheduleCache>();
        let data = cache
            .dates
            .get_or_init(|| Rc::new(grid_data(&TASKS, derived.projection.present(), workspace.today)));
        if data.rows.is_empty() {
            return no_tasks(workspace, ui);
        }
        selection_grid(workspace, ui, &mut self.dates, data, Some(&TASKS));
    }
}

fn toolbar(workspace: &mut Workspace, ui: &mut Ui) {
    let pages = [
        (SchedulePage::Chart, "Chart"),
        (SchedulePage::Dates, "Dates"),
        (SchedulePage::MoveDay, "Move day"),
        (SchedulePage::Scenarios, "Scenarios"),
    ];
    for (page, title) in pages {
        if widgets::tab(ui, title, workspace.view.schedule_page == page).clicked() {
            workspace.view.schedule_page = page;
        }
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(12.0);
        let is_approved = Action::WithdrawApproval.is_enabled(workspace);
        action_button(workspace, ui, if is_approved { Action::WithdrawApproval } else { Action::Approve });
        action_button(workspace, ui, Action::Sequence);
        Popup::menu(&ui.button("Add")).show(|ui| {
            for action in [Action::NewSideTask, Action::NewMilestone, Action::NewTask] {
                menu_item(workspace, ui, action);
            }
        });
    });
}

fn no_tasks(workspace: &mut Workspace, ui: &mut Ui) {
    let text =
        "Moves that you drag on the plan appear here as tasks. Add side tasks for IT, cleaning or keys.";
    widgets::empty_state(ui, "No tasks yet", text, |ui| primary_action(workspace, ui, Action::NewSideTask));
}

impl SchedulePage {
    /// Returns the hint for the status bar.
    pub fn hint(self) -> &'static str {
        match self {
            Self::Chart => {
                "Drag a bar to move it, its end to change its length, or the dot after it onto the task that follows"
            }
            Self::Dates => "Durations and floats are in working days · double-click a cell to edit it",
            Self::MoveDay => {
                "Tick off what has happened · people then sit at their new desks · right-click to cancel a move"
            }
            Self::Scenarios => {
                "Copy a draft to try another way · approving one reserves its seats against the others"
            }
        }
    }
}
