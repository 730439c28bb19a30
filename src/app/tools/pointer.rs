//! The pointer in metres.

use egui::{PointerButton, Response, Ui};
use glam::DVec2;

use crate::app::App;
use crate::geometry::{Segment, Snap, Snapper};
use crate::model::Units;

/// How close, in points, something must be to be snapped to or gripped.
const REACH: f64 = 9.0;

pub(super) struct Pointer {
    /// None while it is elsewhere.
    pub at: Option<DVec2>,
    /// Where a drag began, in the frame in which it did.
    pub dragged_from: Option<DVec2>,
    /// A click, or the release of a drag that Escape has not ended.
    pub is_clicked: bool,
    pub is_right_clicked: bool,
    pub is_down: bool,
    pub is_free: bool,
    pub reach_m: f64,
    grid_m: f64,
}

impl Pointer {
    pub fn read(app: &mut App, ui: &Ui, response: &Response, is_panning: bool) -> Self {
        let camera = app.view.canvas.camera;
        let state = ui.input(|input| input.pointer.clone());
        let is_here = (response.contains_pointer() || response.dragged() || response.drag_stopped())
            && !app.is_blocked();
        let has_begun = response.drag_started_by(PointerButton::Primary) && !is_panning;
        let reach_m = REACH / camera.points_per_m;
        let steps = match app.project().settings.units {
            Units::Metric => [0.01, 0.05, 0.1, 0.5, 1.0],
            Units::Imperial => [1.0, 3.0, 6.0, 12.0, 60.0].map(|inches| inches * Units::FOOT_M / 12.0),
        };
        app.view.tools.is_held |= has_begun && app.view.tools.tool != super::Tool::Select;
        if app.view.tools.is_busy() || (response.clicked() && app.view.tools.tool != super::Tool::Select) {
            // The plan must not slide away under the pointer as it grows.
            app.view.canvas.hold_still();
        }
        Self {
            at: state.latest_pos().filter(|_| is_here).map(|at| camera.world_from_screen(at)),
            dragged_from: state.press_origin().filter(|_| has_begun).map(|at| camera.world_from_screen(at)),
            is_clicked: (response.clicked() && !is_panning)
                || (app.view.tools.is_held && !state.primary_down()),
            is_right_clicked: response.secondary_clicked(),
            is_down: state.primary_down(),
            is_free: ui.input(|input| input.modifiers.alt),
            reach_m,
            grid_m: steps.into_iter().find(|step_m| *step_m >= reach_m / 4.0).unwrap_or(steps[4]),
        }
    }

    pub fn snap(&self, point: DVec2, lines: &[Segment], path: &[DVec2]) -> (DVec2, Snap) {
        let snapper = Snapper { lines, path, reach_m: self.reach_m, grid_m: self.grid_m };
        if self.is_free { (point, Snap::Free) } else { snapper.snap(point) }
    }

    pub fn on_grid(&self, offset: DVec2) -> DVec2 {
        if self.is_free { offset } else { (offset / self.grid_m).round() * self.grid_m }
    }
}
