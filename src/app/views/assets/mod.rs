//! The Assets view: what there is, its condition, and the plans, dates and orders that keep it up.

mod calendar;
mod lists;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Ui, UiBuilder};

use super::action_button;
use super::schedule::chart::{self, Chart};
use crate::app::actions::Action;
use crate::app::tools::Tool;
use crate::app::upkeep::AssetAction;
use crate::app::view::Tab;
use crate::app::widgets::{Grid, GridData};
use crate::app::{App, theme, widgets};
use crate::drawing::Colouring;
use crate::model::{Object, Vocabulary, vocabulary};
use crate::tables::{self, Table};

vocabulary! {
    #[derive(Copy, Default)]
    Page {
        #[default] Assets = "assets" "Assets",
        Inventories = "inventories" "Inventories",
        Condition = "condition" "Now",
        Assessments = "assessments" "Assessments",
        Criteria = "criteria" "Criteria",
        Tasks = "tasks" "Tasks",
        Resources = "resources" "Resources",
        Calendar = "calendar" "Calendar",
        Chart = "chart" "Chart",
        Due = "due" "Due",
        Overdue = "overdue" "Overdue",
        Visits = "visits" "All",
        Hours = "hours" "Hours",
        Orders = "orders" "Work orders",
    }
}

const GROUPS: [(&str, &[Page]); 6] = [
    ("Register", &[Page::Assets]),
    ("Inventories", &[Page::Inventories]),
    ("Condition", &[Page::Condition, Page::Assessments, Page::Criteria]),
    ("Maintenance plan", &[Page::Tasks, Page::Resources]),
    (
        "Maintenance schedule",
        &[Page::Calendar, Page::Chart, Page::Due, Page::Overdue, Page::Visits, Page::Hours],
    ),
    ("Work orders", &[Page::Orders]),
];

impl Page {
    /// The table whose grid it is.
    fn table(self) -> Option<&'static Table> {
        match self {
            Self::Assets => Some(&tables::ASSETS),
            Self::Inventories => Some(&tables::INVENTORIES),
            Self::Assessments => Some(&tables::CONDITIONS),
            Self::Criteria => Some(&tables::CRITERIA),
            Self::Tasks => Some(&tables::MAINTENANCE_PLAN),
            Self::Resources => Some(&tables::RESOURCES),
            _ => None,
        }
    }

    /// From the right.
    fn commands(self) -> &'static [AssetAction] {
        match self {
            Self::Assets => &[AssetAction::AddAsset, AssetAction::Assess],
            Self::Inventories => &[AssetAction::MakeInventory, AssetAction::PrintCountSheet],
            Self::Condition | Self::Assessments | Self::Criteria => &[AssetAction::AddCriterion],
            Self::Tasks => &[AssetAction::AddTask, AssetAction::AddSubtask],
            Self::Resources => &[AssetAction::AddResource],
            Self::Orders => &[],
            _ => &[AssetAction::MakeSchedule],
        }
    }

    /// What it says while it has no rows.
    fn emptiness(self) -> (&'static str, &'static str) {
        match self {
            Self::Assets => (
                "No assets yet",
                "Select items on the plan and choose Assets › Make one asset, or import an asset register.",
            ),
            Self::Inventories => {
                ("No inventories yet", "Select assets, furniture or rooms, and make an inventory of them.")
            }
            Self::Condition | Self::Assessments => (
                "Nothing is assessed yet",
                "Add a criterion. Then select an item or an asset, and choose Assets › Assess the condition.",
            ),
            Self::Criteria => (
                "No criteria yet",
                "A criterion is judged on a scale or measured with a unit, and has thresholds for maintenance and replacement.",
            ),
            Self::Tasks => (
                "No maintenance plan yet",
                "A task of the plan says what is done to which assets, how often, and with what.",
            ),
            Self::Resources => (
                "No resources yet",
                "Labour, crews, subcontracts, equipment, materials and products are what tasks take.",
            ),
            Self::Due => ("Nothing is due", "This lists what falls in the next two weeks."),
            Self::Overdue => ("Nothing is overdue", "This lists what is past its day and not done."),
            Self::Hours => {
                ("No hours yet", "Give the tasks of the plan their resources, and make the schedule.")
            }
            Self::Orders => (
                "No work orders yet",
                "They come from the schedule, from a condition, or from a fault that you point at on the plan.",
            ),
            Self::Calendar | Self::Chart | Self::Visits => {
                ("No maintenance schedule yet", "It gives the tasks of the maintenance plan their dates.")
            }
        }
    }
}

#[derive(Default)]
pub struct AssetsView {
    page: Page,
    grid: Grid,
    pub chart: Chart,
    /// How far the calendar is turned from today's month.
    months_on: i32,
}

/// What the pages show for one revision, each made when it is first needed.
#[derive(Default)]
pub struct AssetsData {
    grids: [OnceCell<Rc<GridData>>; Page::ALL.len()],
    chart: OnceCell<chart::Rows>,
    days: OnceCell<calendar::Days>,
    pub(super) summary: OnceCell<super::inspector::UpkeepSummary>,
}

impl AssetsView {
    pub fn hint(&self) -> &'static str {
        match self.page {
            Page::Condition => {
                "Select a row for its history · crossing a threshold proposes a work order or a replacement"
            }
            Page::Chart => "Drag a bar to move it · the line under it is the day that it was due",
            Page::Calendar | Page::Due | Page::Overdue | Page::Visits => {
                "Select tasks to raise their work orders · D marks them as done"
            }
            Page::Hours => "What the schedule takes of each resource · a crew's hours are also each member's",
            Page::Orders => "Select an order to assign it, mark it as done and check it",
            _ => "Double-click a cell to edit it · right-click for more · Ctrl+V imports copied cells",
        }
    }

    pub fn is_on_chart(&self) -> bool {
        self.page == Page::Chart
    }

    pub fn visible_objects(&self) -> Vec<Object> {
        self.grid.visible_objects()
    }
}

impl App {
    pub(in crate::app) fn turn_to_assets(&mut self, page: Page) {
        self.view.tab = Tab::Assets;
        if std::mem::replace(&mut self.view.assets.page, page) != page {
            self.view.assets.grid = Grid::default();
        }
        self.view.assets.grid.filter.clear();
    }

    /// Says whether `object` is one that this view shows.
    pub(in crate::app) fn show_in_assets(&mut self, object: Object) -> bool {
        let page = match object {
            Object::Asset(_) => Page::Assets,
            Object::Inventory(_) => Page::Inventories,
            Object::Assessment(_) => Page::Assessments,
            Object::Criterion(_) => Page::Criteria,
            Object::MaintenancePlan(_) | Object::MaintenanceTask(_) => Page::Tasks,
            Object::Resource(_) => Page::Resources,
            Object::MaintenanceVisit(_) => Page::Visits,
            Object::Order(id) if self.project().get(id).is_some_and(|order| order.upkeep().is_some()) => {
                Page::Orders
            }
            _ => return false,
        };
        self.turn_to_assets(page);
        self.select([object]);
        true
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    bars(app, ui);
    let derived = app.derived.clone();
    let page = app.view.assets.page;
    let today = app.today;
    let project = &derived.projection.project;
    let empty = |ui: &mut Ui| widgets::empty_state(ui, page.emptiness().0, page.emptiness().1, |_| {});
    match page {
        Page::Calendar | Page::Chart if project.visits.is_empty() => empty(ui),
        Page::Calendar => {
            calendar::show(app, ui, derived.assets.days.get_or_init(|| calendar::days(project)))
        }
        Page::Chart => {
            chart::show(app, ui, derived.assets.chart.get_or_init(|| chart::Rows::of_visits(project, today)))
        }
        _ => {
            match derived.assets.grids[page as usize]
                .get_or_init(|| Rc::new(lists::of(page, &derived, today)))
            {
                data if data.rows.is_empty() => empty(ui),
                data => {
                    _ = ui.push_id(page as usize, |ui| {
                        super::selection_grid(app, ui, data, page.table(), |view| &mut view.assets.grid)
                    })
                }
            }
        }
    }
}

fn bars(app: &mut App, ui: &mut Ui) {
    let page = app.view.assets.page;
    let rule = |ui: &mut Ui| {
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule())
    };
    let mut tabs = |ui: &mut Ui, tabs: &mut dyn Iterator<Item = (&str, &[Page])>| {
        for (title, pages) in tabs {
            if widgets::tab(ui, title, pages.contains(&page)).clicked() {
                app.turn_to_assets(pages[0]);
            }
        }
    };
    widgets::toolbar(ui, 40.0, |ui| tabs(ui, &mut GROUPS.into_iter()));
    rule(ui);
    let siblings =
        GROUPS.into_iter().map(|(_, pages)| pages).find(|pages| pages.len() > 1 && pages.contains(&page));
    let bar = widgets::toolbar(ui, 40.0, |ui| {
        tabs(ui, &mut siblings.unwrap_or_default().chunks(1).map(|only| (only[0].label(), only)));
        ui.available_rect_before_wrap()
    });
    buttons(
        app,
        &mut ui.new_child(UiBuilder::new().max_rect(bar).layout(Layout::right_to_left(Align::Center))),
        page,
    );
    rule(ui);
}

fn buttons(app: &mut App, ui: &mut Ui, page: Page) {
    ui.add_space(12.0);
    for command in page.commands().iter() {
        action_button(app, ui, Action::Asset(*command));
    }
    match page {
        Page::Condition => action_button(app, ui, Action::Colour(Colouring::Condition)),
        Page::Orders => {
            for action in [Action::Use(Tool::Fault), Action::PrintCosts] {
                action_button(app, ui, action);
            }
        }
        _ => {}
    }
    if !matches!(page, Page::Calendar | Page::Chart) && ui.available_width() > 80.0 {
        widgets::text_box(
            ui,
            "Filter",
            &mut app.view.assets.grid.filter,
            "Filter",
            (ui.available_width() - 12.0).min(200.0),
        );
    }
}
