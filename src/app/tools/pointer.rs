//! The pointer over the plan, in metres.

use egui::{PointerButton, Response};
use glam::DVec2;

use crate::app::state::Workspace;
use crate::geometry::{Segment, Snap, Snapper};
use crate::model::{StoreyId, Units};

/// How close, in points, something must be to be snapped to or gripped.
const REACH: f64 = 9.0;

pub struct Pointer {
    /// The storey that the plan shows.
    pub storey: StoreyId,
    /// This is `None` while the pointer is not over the plan.
    pub at: Option<DVec2>,
    /// Where a drag began. This is set only in the frame in which it did.
    pub dragged_from: Option<DVec2>,
    /// Whether there was a click, or the release of a drag that Escape has not ended.
    pub is_clicked: bool,
    pub is_right_clicked: bool,
    pub is_down: bool,
    /// Whether Alt is held, which turns snapping off.
    pub is_free: bool,
    /// How close something must be to be snapped to or gripped, at the present zoom.
    pub reach_m: f64,
    grid_m: f64,
}

impl Pointer {
    pub fn read(workspace: &Workspace, storey: StoreyId, response: &Response, is_panning: bool) -> Self {
        let camera = workspace.view.canvas.camera;
        let state = workspace.ctx.input(|input| input.pointer.clone());
        let is_here = (response.contains_pointer() || response.dragged() || response.drag_stopped())
            && !workspace.is_blocked();
        let has_begun = response.drag_started_by(PointerButton::Primary) && !is_panning;
        let reach_m = REACH / camera.points_per_m;
        let steps = match workspace.project().settings.units {
            Units::Metric => [0.01, 0.05, 0.1, 0.5, 1.0],
            Units::Imperial => [1.0, 3.0, 6.0, 12.0, 60.0].map(|inches| inches * Units::FOOT_M / 12.0),
        };

        Self {
            storey,
            at: state.latest_pos().filter(|_| is_here).map(|at| camera.world_from_screen(at)),
            dragged_from: state.press_origin().filter(|_| has_begun).map(|at| camera.world_from_screen(at)),
            is_clicked: (response.clicked() && !is_panning)
                || (workspace.view.tool.is_held && !state.primary_down()),
            is_right_clicked: response.secondary_clicked(),
            is_down: state.primary_down(),
            is_free: workspace.ctx.input(|input| input.modifiers.alt),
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
