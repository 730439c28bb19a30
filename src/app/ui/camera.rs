//! The camera, which maps metres to the screen. Its centre is subtracted in `f64`, since real plans lie far from zero.

use egui::{Pos2, Rect, Vec2, vec2};
use glam::DVec2;

use crate::geometry::Bounds;

const ZOOM_LIMITS: (f64, f64) = (0.05, 400.0);

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub centre: DVec2,
    pub points_per_m: f64,
    pub viewport: Rect,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: DVec2::ZERO, points_per_m: 30.0, viewport: Rect::ZERO }
    }
}

impl Camera {
    pub fn screen_from_world(&self, world: DVec2) -> Pos2 {
        let offset = (world - self.centre) * self.points_per_m;
        self.viewport.center() + vec2(offset.x as f32, -offset.y as f32)
    }

    pub fn world_from_screen(&self, screen: Pos2) -> DVec2 {
        let offset = screen - self.viewport.center();
        self.centre + DVec2::new(offset.x.into(), (-offset.y).into()) / self.points_per_m
    }

    pub fn rect_of(&self, bounds: Bounds) -> Rect {
        Rect::from_two_pos(self.screen_from_world(bounds.min), self.screen_from_world(bounds.max))
    }

    pub fn bounds_of(&self, rect: Rect) -> Bounds {
        Bounds::between(self.world_from_screen(rect.min), self.world_from_screen(rect.max))
    }

    /// Converts a length in metres to points on the screen.
    pub fn points(&self, metres: f64) -> f32 {
        (metres * self.points_per_m) as f32
    }

    pub fn pan(&mut self, by: Vec2) {
        self.centre = self.world_from_screen(self.viewport.center() - by);
    }

    /// Zooms by `factor`, keeping the point under `anchor` in place.
    pub fn zoom(&mut self, factor: f64, anchor: Pos2) {
        let held = self.world_from_screen(anchor);
        self.points_per_m = (self.points_per_m * factor).clamp(ZOOM_LIMITS.0, ZOOM_LIMITS.1);
        self.centre += held - self.world_from_screen(anchor);
    }

    /// Fits `bounds` into the viewport, leaving room at the foot for the scale bar and the zoom buttons.
    pub fn fit(&mut self, bounds: Bounds, most_points_per_m: f64) {
        let room = (self.viewport.size() - vec2(44.0, 62.0)).max(Vec2::splat(40.0));
        let scale = (DVec2::new(room.x.into(), room.y.into()) / bounds.size().max(DVec2::ONE)).min_element();
        self.centre = bounds.centre();
        self.points_per_m = scale.clamp(ZOOM_LIMITS.0, most_points_per_m.max(ZOOM_LIMITS.0));
        self.pan(vec2(0.0, -13.0));
    }
}
