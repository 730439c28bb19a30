//! Panning and zooming.

use egui::{CursorIcon, Event, Key, MouseWheelUnit, PointerButton, Response, Ui, Vec2};

use crate::app::state::PlanView;
use crate::geometry::Bounds;

const ZOOM_PER_NOTCH: f64 = 1.18;
/// The width, in points, of the band along the pane's edge in which a drag pans the view.
const EDGE: f32 = 28.0;
/// How long a drag must stay in that band before panning starts, so that it can cross on its way to a side panel.
const EDGE_SECONDS: f64 = 0.25;
const EDGE_POINTS_PER_SECOND: f32 = 600.0;
/// A zoom at which initials can be read.
const READABLE_POINTS_PER_M: f64 = 24.0;

impl PlanView {
    /// Applies pan and zoom input: the wheel zooms, a trackpad scrolls and pinches, and a middle or space drag pans.
    /// Returns whether a pan is under way or the space bar is held.
    pub fn navigate(&mut self, ui: &Ui, response: &Response) -> bool {
        if response.contains_pointer()
            && let Some(pointer) = ui.input(|input| input.pointer.latest_pos())
        {
            for event in ui.input(|input| input.events.clone()) {
                match event {
                    Event::MouseWheel { unit: MouseWheelUnit::Point, delta, modifiers, .. }
                        if !modifiers.command =>
                    {
                        self.camera.pan(delta)
                    }
                    Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                        self.camera.zoom(f64::from(delta.y / 200.0).exp(), pointer)
                    }
                    Event::MouseWheel { delta, .. } => {
                        self.camera.zoom(ZOOM_PER_NOTCH.powf(delta.y.into()), pointer);
                        self.camera.pan(Vec2::X * delta.x * 40.0);
                    }
                    Event::Zoom(factor) => self.camera.zoom(factor.into(), pointer),
                    _ => continue,
                }
                self.is_steered = true;
            }
        }
        let has_space = ui.input(|input| input.key_down(Key::Space)) && !ui.ctx().text_edit_focused();
        let is_panning = response.dragged_by(PointerButton::Middle) || (has_space && response.dragged());
        if is_panning {
            self.camera.pan(response.drag_delta());
            self.is_steered = true;
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        is_panning || has_space
    }

    /// Pans the view while something is dragged near an edge beyond which the plan continues.
    pub(super) fn pan_at_edge(&mut self, ui: &Ui, plan: Bounds, is_dragging: bool) {
        let view = self.camera.viewport;
        let plan = self.camera.rect_of(plan).expand(EDGE);
        let (pointer, now, seconds) =
            ui.input(|input| (input.pointer.latest_pos(), input.time, input.stable_dt.min(0.1)));
        let pointer = pointer.filter(|pointer| is_dragging && self.is_steered && view.contains(*pointer));
        let pull = |axis: usize| match pointer {
            Some(pointer) if pointer[axis] < view.min[axis] + EDGE && plan.min[axis] < view.min[axis] => 1.0,
            Some(pointer) if pointer[axis] > view.max[axis] - EDGE && plan.max[axis] > view.max[axis] => -1.0,
            _ => 0.0,
        };
        let direction = Vec2::new(pull(0), pull(1));
        self.at_edge_since = (direction != Vec2::ZERO).then(|| self.at_edge_since.unwrap_or(now));
        if let Some(since) = self.at_edge_since {
            if now - since > EDGE_SECONDS {
                self.camera.pan(direction * EDGE_POINTS_PER_SECOND * seconds);
            }
            ui.ctx().request_repaint();
        }
    }

    /// Brings `target` into view. The camera moves only if it is out of view or too small to make out.
    pub(super) fn reveal(&mut self, target: Bounds) {
        let rect = self.camera.rect_of(target);
        let camera = &mut self.camera;
        if !camera.viewport.contains_rect(rect)
            || rect.size().max_elem() < 9.0 && camera.points_per_m < READABLE_POINTS_PER_M / 2.0
        {
            camera.fit(target.grown(1.0), camera.points_per_m.max(READABLE_POINTS_PER_M));
            self.is_steered = true;
        }
    }
}
