//! Where the plan's camera points, and the second pane of a split view.

use super::{Scene, Workspace};
use crate::app::ui::Camera;
use crate::model::{Object, SpaceId, StoreyId};
use crate::projection::Moment;
use egui::{Pos2, Rect};
use std::mem::swap;
use std::rc::Rc;

#[derive(Default)]
pub struct PlanView {
    pub camera: Camera,
    /// Until the user pans or zooms, the plan keeps filling the view.
    pub is_steered: bool,
    /// This is brought into view in the next frame.
    pub focus: Option<Object>,
    /// Where a selection box began.
    pub box_start: Option<Pos2>,
    /// Since when a drag has been at the edge of the view.
    pub at_edge_since: Option<f64>,
    /// Where labels and move numbers were last painted, for the pointer to find them.
    pub labels: Vec<(SpaceId, Rect)>,
    pub badges: Vec<(Object, Rect)>,
}

impl PlanView {
    pub fn fit(&mut self) {
        self.is_steered = false;
    }

    pub fn hold_still(&mut self) {
        self.is_steered = true;
    }

    pub fn zoom(&mut self, factor: f64) {
        self.camera.zoom(factor, self.camera.viewport.center());
        self.is_steered = true;
    }
}

pub struct Pane {
    pub storey: Option<StoreyId>,
    pub moment: Moment,
    pub canvas: PlanView,
    pub scene: Rc<Scene>,
    pub is_left: bool,
}

impl Workspace {
    /// Opens with the next storey or, in a building that has only one, with the other end of the schedule.
    pub fn toggle_split(&mut self) {
        if self.view.other_pane.take().is_some() {
            return self.view.canvas.fit();
        }
        let storeys: Vec<_> = self.scene.loads.iter().map(|load| load.storey).collect();
        let here = storeys.iter().position(|storey| Some(*storey) == self.view.storey).unwrap_or(0);
        let next = storeys.get(here + 1).or(storeys.get(here.wrapping_sub(1))).copied();
        let moment = match (next, self.view.planning_moment) {
            (Some(_), moment) => moment,
            (None, Moment::Before) => Moment::After,
            (None, _) => Moment::Before,
        };
        let storey = next.or(self.view.storey);
        let scene = self.scene.clone();
        self.view.other_pane =
            Some(Pane { storey, moment, canvas: PlanView::default(), scene, is_left: false });
        self.view.canvas.fit();
    }

    pub fn swap_panes(&mut self) {
        let Some(other) = &mut self.view.other_pane else { return };
        swap(&mut other.storey, &mut self.view.storey);
        swap(&mut other.moment, &mut self.view.planning_moment);
        swap(&mut other.canvas, &mut self.view.canvas);
        swap(&mut other.scene, &mut self.scene);
        other.is_left ^= true;
        self.refresh();
    }
}
