//! The Assets view: what there is, its condition, and the plans, dates and orders that keep it up.

mod calendar;
mod lists;

use std::cell::OnceCell;
use std::rc::Rc;

use egui::{Align, Layout, Ui, UiBuilder};

use super::grid::selection_grid;
use super::schedule::chart::{self, Chart};
use crate::app::actions::action_button;
use crate::app::state::{Action, AssetAction, AssetsPage, Workspace};
use crate::app::tools::{PointAtFault, Tool};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::drawing::Colouring;
use crate::model::{Object, Vocabulary};
use crate::tables::{self, Table};

const GROUPS: [(&str, &[AssetsPage]); 6] = [
    ("Register", &[AssetsPage::Assets]),
    ("Inventories", &[AssetsPage::Inventories]),
    ("Condition", &[AssetsPage::Condition, AssetsPage::Assessments, AssetsPage::Criteria]),
    ("Maintenance plan", &[AssetsPage::Tasks, AssetsPage::Resources]),
    (
        "Maintenance schedule",
        &[
            AssetsPage::Calendar,
            AssetsPage::Chart,
            AssetsPage::Due,
            AssetsPage::Overdue,
            AssetsPage::Visits,
            AssetsPage::Hours,
        ],
    ),
    ("Work orders", &[AssetsPage::Orders]),
];

impl AssetsPage {
    /// Returns the table that the page shows, if it shows one.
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

    /// Returns the page's buttons, from right to left.
    fn commands(self) -> &'static [AssetAction] {
        match self {
            Self::Assets => &[AssetAction::AddAsset, AssetAction::Assess],
            Self::Inventories => &[AssetAction::MakeInventory, AssetAction::PrintCountSheet],
            Self::Condition | Self::Assessments | Self::Criteria => &[AssetAction::AddCriterion],
            Self::Tasks => &[AssetAction::AddTask, AssetAction::AddSubtask],
            Self::Resources => &[AssetAction::AddResource],
            Self::Orders => &[],
            Self::Visits => {
                &[AssetAction::MakeSchedule, AssetAction::AddOneOffTask, AssetAction::ScheduleDetails]
            }
            _ => &[AssetAction::MakeSchedule],
        }
    }

    /// Returns the title and the text that the page shows while it has no rows.
    fn empty_text(self) -> (&'static str, &'static str) {
        match self {
            Self::Assets => (
                "No assets yet",
                "Select items on the plan and choose More › Assets › Make one asset, or import an asset register.",
            ),
            Self::Inventories => {
                ("No inventories yet", "Select assets, furniture or rooms, and make an inventory of them.")
            }
            Self::Condition | Self::Assessments => (
                "Nothing is assessed yet",
                "Add a criterion. Then select an item or an asset, and choose More › Assets › Assess the condition.",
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
pub struct AssetsPanel {
    /// The page that `grid` belongs to.
    page: AssetsPage,
    grid: Grid,
    pub chart: Chart,
    /// How many months after the current one the calendar shows.
    month_offset: i32,
}

/// The data of each page for one revision, made when it is first needed.
#[derive(Default)]
pub struct AssetsCache {
    grids: [OnceCell<Rc<GridData>>; AssetsPage::ALL.len()],
    chart: OnceCell<chart::ChartRows>,
    days: OnceCell<calendar::Days>,
}

impl AssetsPanel {
    pub fn visible_objects(&self) -> Vec<Object> {
        self.grid.visible_objects()
    }

    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        self.toolbars(workspace, ui);
        let derived = workspace.derived.clone();
        let page = workspace.view.assets_page;
        if std::mem::replace(&mut self.page, page) != page {
            self.grid = Grid::default();
        }
        if std::mem::take(&mut workspace.view.clears_filter) {
            self.grid.filter.clear();
        }
        let today = workspace.today;
        let project = &derived.projection.project;
        let empty = |ui: &mut Ui| widgets::empty_state(ui, page.empty_text().0, page.empty_text().1, |_| {});
        let cache = derived.panels.get::<AssetsCache>();
        match page {
            AssetsPage::Calendar | AssetsPage::Chart if project.visits.is_empty() => empty(ui),
            AssetsPage::Calendar => calendar::show(
                workspace,
                ui,
                &mut self.month_offset,
                cache.days.get_or_init(|| calendar::days(project)),
            ),
            AssetsPage::Chart => self.chart.show(
                workspace,
                ui,
                cache.chart.get_or_init(|| chart::ChartRows::of_visits(project, today)),
            ),
            _ => match cache.grids[page as usize].get_or_init(|| Rc::new(lists::of(page, &derived, today))) {
                data if data.rows.is_empty() => empty(ui),
                data => {
                    ui.push_id(page as usize, |ui| {
                        selection_grid(workspace, ui, &mut self.grid, data, page.table())
                    });
                }
            },
        }
    }

    fn toolbars(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let page = workspace.view.assets_page;
        let rule = |ui: &mut Ui| {
            ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule())
        };
        let mut tabs = |ui: &mut Ui, tabs: &mut dyn Iterator<Item = (&str, &[AssetsPage])>| {
            for (title, pages) in tabs {
                if widgets::tab(ui, title, pages.contains(&page)).clicked() {
                    workspace.turn_to_assets(pages[0]);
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
        self.buttons(
            workspace,
            &mut ui.new_child(UiBuilder::new().max_rect(bar).layout(Layout::right_to_left(Align::Center))),
            page,
        );
        rule(ui);
    }

    fn buttons(&mut self, workspace: &mut Workspace, ui: &mut Ui, page: AssetsPage) {
        ui.add_space(12.0);
        for command in page.commands().iter() {
            action_button(workspace, ui, Action::Asset(*command));
        }
        match page {
            AssetsPage::Condition => action_button(workspace, ui, Action::Colour(Colouring::Condition)),
            AssetsPage::Orders => {
                for action in [Action::Use(PointAtFault::info()), Action::PrintCosts] {
                    action_button(workspace, ui, action);
                }
            }
            _ => {}
        }
        if !matches!(page, AssetsPage::Calendar | AssetsPage::Chart) && ui.available_width() > 80.0 {
            widgets::text_box(
                ui,
                "Filter",
                &mut self.grid.filter,
                "Filter",
                (ui.available_width() - 12.0).min(200.0),
            );
        }
    }
}

impl AssetsPage {
    /// Returns the hint for the status bar.
    pub fn hint(self) -> &'static str {
        match self {
            Self::Condition => {
                "Select a row for its history · crossing a threshold proposes a work order or a replacement"
            }
            Self::Chart => "Drag a bar to move it · the line under it is the day that it was due",
            Self::Calendar | Self::Due | Self::Overdue | Self::Visits => {
                "Select tasks to raise their work orders · D marks them as done"
            }
            Self::Hours => "What the schedule takes of each resource · a crew's hours are also each member's",
            Self::Orders => "Select an order to assign it, mark it as done and check it",
            _ => "Double-click a cell to edit it · right-click for more · Ctrl+V imports copied cells",
        }
    }
}
