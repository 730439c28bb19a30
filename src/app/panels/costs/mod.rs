//! The Costs view: the estimate of the schedule in view, cost schedules, budgets and orders.

mod budgets;
mod estimate;
mod lists;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use egui::{Align, Layout, Ui};
use rustc_hash::FxHashMap;

use crate::app::actions::{action_button, menu_item};
use crate::app::state::{Action, CostsPage, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{Object, Order, OrderId, OrderKind, Project, Vocabulary};
use crate::paperwork::commission;

#[derive(Default)]
pub struct CostsPanel {
    /// The page that `grid` belongs to.
    page: CostsPage,
    grid: Grid,
}

/// The data of each page for one revision, made when it is first needed.
#[derive(Default)]
pub struct CostsCache {
    estimate: OnceCell<estimate::EstimateFigures>,
    lines: OnceCell<Rc<GridData>>,
    orders: OnceCell<Rc<GridData>>,
    differences: RefCell<FxHashMap<OrderId, usize>>,
}

impl CostsCache {
    /// Returns how many moves of a work order differ from what was ordered.
    pub fn differences(&self, project: &Project, order: &Order) -> usize {
        *self
            .differences
            .borrow_mut()
            .entry(order.id)
            .or_insert_with(|| commission::differences(project, order).1.len())
    }
}

impl CostsPanel {
    pub fn visible_objects(&self) -> Vec<Object> {
        self.grid.visible_objects()
    }

    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        widgets::toolbar(ui, 44.0, |ui| {
            for page in CostsPage::ALL {
                if widgets::tab(ui, page.label(), workspace.view.costs_page == *page).clicked() {
                    workspace.view.costs_page = *page;
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_space(12.0);
                buttons(workspace, ui);
            });
        });
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
        let page = workspace.view.costs_page;
        if std::mem::replace(&mut self.page, page) != page {
            self.grid = Grid::default();
        }
        match page {
            CostsPage::Estimate => estimate::show(workspace, ui),
            CostsPage::Schedules => lists::cost_schedules(workspace, ui, &mut self.grid),
            CostsPage::Budgets => budgets::show(workspace, ui),
            CostsPage::Orders => lists::orders(workspace, ui, &mut self.grid),
        }
    }
}

/// Shows the page's buttons, from right to left.
fn buttons(workspace: &mut Workspace, ui: &mut Ui) {
    let actions: &[Action] = match workspace.view.costs_page {
        CostsPage::Estimate => &[Action::OrderWork, Action::Estimate],
        CostsPage::Schedules => &[Action::PrintCosts, Action::AddCostLine, Action::AddCostSchedule],
        CostsPage::Budgets => &[Action::AddBudget],
        CostsPage::Orders => &[Action::PrintCosts],
    };
    for action in actions.iter() {
        action_button(workspace, ui, *action);
    }
    if workspace.view.costs_page == CostsPage::Orders {
        egui::Popup::menu(&ui.button("New order")).show(|ui| {
            let blank = OrderKind::ALL.iter().map(|kind| Action::AddOrder(*kind));
            for action in
                [Action::OrderWork, Action::OrderFurniture, Action::OrderChange].into_iter().chain(blank)
            {
                menu_item(workspace, ui, action);
            }
        });
    }
}

impl CostsPage {
    /// Returns the hint for the status bar.
    pub fn hint(self) -> &'static str {
        match self {
            Self::Estimate => {
                "Type the rates to see what the moves cost · keep that as an estimate, or order the work"
            }
            Self::Schedules => "Select a line to edit it · a line with parts is their sum",
            Self::Budgets => {
                "An order is committed unless it is proposed or cancelled · done or delivered, it is actual"
            }
            Self::Orders => "Select an order to edit, print or change it",
        }
    }
}
