//! The panels of the window. Each owns its state, and declares a type for what it caches.

mod assets;
mod costs;
mod findings;
mod grid;
pub mod how_to;
pub mod inspector;
mod lists;
mod occupancy;
mod registers;
mod schedule;
pub mod sidebar;
pub mod status_bar;
pub mod steps;
mod teams;
mod timeline;
pub mod tool_strip;
pub mod top_bar;
mod tray;
pub mod welcome;

use self::assets::AssetsPanel;
use self::costs::CostsPanel;
use self::lists::ListsPanel;
use self::occupancy::OccupancyPanel;
use self::registers::RegistersPanel;
use self::schedule::SchedulePanel;
use self::schedule::chart::Chart;
use crate::app::state::{Tab, View};

/// The panels that remember something from frame to frame.
#[derive(Default)]
pub struct Panels {
    pub lists: ListsPanel,
    pub schedule: SchedulePanel,
    pub occupancy: OccupancyPanel,
    pub costs: CostsPanel,
    pub assets: AssetsPanel,
    pub registers: RegistersPanel,
}

impl Panels {
    /// Returns the maintenance chart in the Assets tab, and the chart of the moves in any other.
    pub fn chart(&mut self, view: &View) -> &mut Chart {
        if view.tab == Tab::Assets { &mut self.assets.chart } else { &mut self.schedule.chart }
    }
}
