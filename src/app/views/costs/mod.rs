//! The Costs view: what the schedule comes to, cost schedules, budgets and orders.

mod budgets;
mod estimate;
mod lists;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use egui::{Align, Layout, Ui};
use rustc_hash::FxHashMap;

use super::{action_button, menu_item};
use crate::app::actions::Action;
use crate::app::view::Tab;
use crate::app::widgets::{self, Grid, GridData};
use crate::app::{App, theme};
use crate::model::{Object, Order, OrderId, OrderKind, Project, Vocabulary, vocabulary};
use crate::paperwork::commission;

vocabulary! {
    #[derive(Copy, Default)]
    Part {
        #[default]
        Estimate = "estimate" "Estimate",
        Schedules = "schedules" "Cost schedules",
        Budgets = "budgets" "Budgets",
        Orders = "orders" "Orders",
    }
}

#[derive(Default)]
pub struct CostsView {
    part: Part,
    grid: Grid,
}

/// What the parts show for one revision, each made when it is first needed.
#[derive(Default)]
pub struct CostsData {
    estimate: OnceCell<estimate::Figures>,
    lines: OnceCell<Rc<GridData>>,
    orders: OnceCell<Rc<GridData>>,
    differences: RefCell<FxHashMap<OrderId, usize>>,
}

impl CostsData {
    /// How many moves of a work order are no longer as they were ordered.
    pub fn differences(&self, project: &Project, order: &Order) -> usize {
        *self
            .differences
            .borrow_mut()
            .entry(order.id)
            .or_insert_with(|| commission::differences(project, order).1.len())
    }
}

impl CostsView {
    pub fn hint(&self) -> &'static str {
        match self.part {
            Part::Estimate => {
                "Enter the rates, make the estimate, and order the moves · a swing move counts twice"
            }
            Part::Schedules => "Select a line to edit it · a line with parts is their sum",
            Part::Budgets => {
                "An order is committed unless it is proposed or cancelled · done or delivered, it is actual"
            }
            Part::Orders => "Select an order to edit, print or change it",
        }
    }

    pub fn visible_objects(&self) -> Vec<Object> {
        self.grid.visible_objects()
    }

    fn turn_to(&mut self, part: Part) {
        if self.part != part {
            *self = Self { part, ..Self::default() };
        }
    }
}

impl App {
    /// Says whether `object` is one that this view shows.
    pub(in crate::app) fn show_in_costs(&mut self, object: Object) -> bool {
        self.view.costs.turn_to(match object {
            Object::Rate(_) => Part::Estimate,
            Object::CostSchedule(_) | Object::CostElement(_) => Part::Schedules,
            Object::Budget(_) => Part::Budgets,
            Object::Order(_) => Part::Orders,
            _ => return false,
        });
        self.view.tab = Tab::Costs;
        self.select([object]);
        true
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    widgets::toolbar(ui, 44.0, |ui| {
        for part in Part::ALL {
            if widgets::tab(ui, part.label(), app.view.costs.part == *part).clicked() {
                app.view.costs.turn_to(*part);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(12.0);
            buttons(app, ui);
        });
    });
    ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
    match app.view.costs.part {
        Part::Estimate => estimate::show(app, ui),
        Part::Schedules => lists::cost_schedules(app, ui),
        Part::Budgets => budgets::show(app, ui),
        Part::Orders => lists::orders(app, ui),
    }
}

/// From the right.
fn buttons(app: &mut App, ui: &mut Ui) {
    let actions: &[Action] = match app.view.costs.part {
        Part::Estimate => &[Action::OrderWork, Action::Estimate],
        Part::Schedules => &[Action::PrintCosts, Action::AddCostLine, Action::AddCostSchedule],
        Part::Budgets => &[Action::AddBudget],
        Part::Orders => &[Action::PrintCosts],
    };
    for action in actions.iter() {
        action_button(app, ui, *action);
    }
    if app.view.costs.part == Part::Orders {
        egui::Popup::menu(&ui.button("New order")).show(|ui| {
            let blank = OrderKind::ALL.iter().map(|kind| Action::AddOrder(*kind));
            for action in
                [Action::OrderWork, Action::OrderFurniture, Action::OrderChange].into_iter().chain(blank)
            {
                menu_item(app, ui, action);
            }
        });
    }
}
