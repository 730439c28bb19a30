//! The numbers of desks, and the marks of those that are free.

use egui::{Color32, Mesh, Painter, Pos2, Stroke, Vec2};

use crate::app::ui::{PlanPainter, theme};
use crate::drawing::{DeskMark, Ink, PERSON_RADIUS_M};
use crate::model::Colour;

/// The zoom, in points per metre, from which desks show their numbers.
const NUMBERS_FROM: f64 = 19.0;
/// The widest that a number may be drawn.
const DESK_WIDTH_M: f64 = 1.5;
const FREE_INK: Ink = Ink::Solid(Colour::Green);

/// Paints the mark of a free desk. It is a hollow diamond, so that no colour is needed to tell it from a person.
pub fn paint_free_mark(painter: &Painter, centre: Pos2, radius: f32) {
    let palette = theme::palette(painter.ctx());
    let corners = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|side| centre + side * radius);
    painter.add(egui::Shape::convex_polygon(
        corners.to_vec(),
        palette.panel,
        Stroke::new(1.6, free_colour(painter)),
    ));
}

fn free_colour(painter: &Painter) -> Color32 {
    let palette = theme::palette(painter.ctx());
    if palette.is_dark {
        palette.ink(FREE_INK).lerp_to_gamma(Color32::WHITE, 0.45)
    } else {
        palette.ink(FREE_INK)
    }
}

impl PlanPainter<'_> {
    /// Marks the free desks at any zoom, and numbers all of them once there is room.
    pub fn desks(&self, desks: &[DeskMark]) {
        let visible = self.camera.bounds_of(self.camera.viewport).grown(1.0);
        let seen = || desks.iter().filter(|desk| visible.contains(desk.seat));
        let radius = self.camera.points(PERSON_RADIUS_M * 0.8).clamp(3.0, 11.0);
        let centres = seen().filter(|desk| desk.is_free).map(|desk| self.camera.screen_from_world(desk.seat));
        if radius > 4.0 {
            centres.for_each(|centre| paint_free_mark(self.painter, centre, radius));
        } else {
            // Thousands may be in view, and at this size they need no smooth edges.
            let (mut mesh, colour) = (Mesh::default(), free_colour(self.painter));
            for centre in centres {
                for (reach, fill) in [(radius + 1.0, colour), (radius - 1.0, self.palette.panel)] {
                    let first = mesh.vertices.len() as u32;
                    for side in [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y] {
                        mesh.colored_vertex(centre + side * reach, fill);
                    }
                    mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
                }
            }
            self.painter.add(mesh);
        }
        if self.camera.points_per_m < NUMBERS_FROM {
            return;
        }
        let font = theme::strong(if self.camera.points_per_m < 40.0 { 9.0 } else { 11.0 });
        for desk in seen() {
            let galley = self.painter.layout_no_wrap(desk.letter.clone(), font.clone(), self.palette.quiet);
            if galley.size().x <= self.camera.points(DESK_WIDTH_M) {
                let rect =
                    egui::Rect::from_center_size(self.camera.screen_from_world(desk.top), galley.size());
                self.painter.rect_filled(
                    rect.shrink2(Vec2::new(-1.0, 1.5)),
                    0,
                    self.palette.ink(Ink::Furniture),
                );
                self.painter.galley(rect.min, galley, self.palette.quiet);
            }
        }
    }
}
