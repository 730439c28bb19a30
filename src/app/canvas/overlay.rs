//! The active tool's overlay, the grid, the zones of workstations, and the lines of interactions.

use egui::{Align2, Color32, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};
use glam::DVec2;

use crate::app::state::Selection;
use crate::app::tools::Overlay;
use crate::app::ui::{PlanPainter, theme};
use crate::drawing::{Ink, Tie};
use crate::floorplan::clearance::WorkZones;
use crate::geometry::{Segment, Snap};
use crate::model::{Colour, Units};

/// The names and inks of the task zone, the chair clearance and the circulation zone.
pub const ZONE_INKS: [(&str, Ink); 3] = [
    ("Task zone", Ink::Solid(Colour::Green)),
    ("Chair room", Ink::Solid(Colour::Orange)),
    ("Circulation", Ink::Solid(Colour::Blue)),
];

impl PlanPainter<'_> {
    /// Paints grid lines a round length apart.
    pub fn grid(&self, units: Units) {
        let step_m = units.round_length(70.0 / self.camera.points_per_m);
        let view = self.camera.viewport;
        let bounds = self.camera.bounds_of(view);
        let stroke = Stroke::new(1.0, self.palette.divider.gamma_multiply(0.55));
        let low = (bounds.min / step_m).ceil();
        let high = (bounds.max / step_m).floor();
        let at = |step: i64| self.camera.screen_from_world(DVec2::splat(step as f64 * step_m));
        for step in low.x as i64..=high.x as i64 {
            self.painter.vline(at(step).x, view.y_range(), stroke);
        }
        for step in low.y as i64..=high.y as i64 {
            self.painter.hline(view.x_range(), at(step).y, stroke);
        }
    }

    /// Paints the zones of each workstation, and a legend for them.
    pub fn zones(&self, all: &[WorkZones]) {
        for zones in all {
            for (outline, (_, ink)) in
                [&zones.task, &zones.chair, &zones.circulation].into_iter().zip(ZONE_INKS)
            {
                self.light(outline, self.palette.ink(ink), 0.7, 0.2);
            }
        }
        let mut corner = self.camera.viewport.left_top() + vec2(14.0, 12.0);
        for (name, ink) in ZONE_INKS.into_iter().filter(|_| !all.is_empty()) {
            corner.x = self.tag(corner, Align2::LEFT_TOP, name, self.palette.ink(ink)).right() + 9.0;
        }
    }

    /// Paints interactions as lines: the stronger, the wider. One whose other end is elsewhere gets only a label.
    pub fn ties(&self, ties: &[Tie], selection: &Selection) {
        let colour =
            |tie: &Tie| if selection.has(tie.interaction) { self.palette.editing } else { self.palette.tip };
        let mut taken: Vec<Rect> = Vec::new();
        for (tie, to) in ties.iter().filter_map(|tie| Some((tie, tie.to?))) {
            let ends = [tie.from, to].map(|end| self.camera.screen_from_world(end));
            self.painter.line_segment(
                ends,
                Stroke::new(1.5 + tie.strength as f32 * 7.0, self.palette.text.gamma_multiply(0.5)),
            );
            for end in ends {
                self.painter.circle_filled(end, 6.0, self.palette.text);
            }
        }
        for tie in ties.iter().take(60) {
            let at = self.camera.screen_from_world(tie.to.map_or(tie.from, |to| to.midpoint(tie.from)));
            let mut places =
                (u8::from(tie.to.is_none())..6).map(|step| at + vec2(0.0, 20.0 * f32::from(step)));
            let size = vec2(tie.label.chars().count() as f32 * 6.5, 14.0);
            if let Some(at) = places
                .find(|at| !taken.iter().any(|other| other.intersects(Rect::from_center_size(*at, size))))
            {
                taken.push(self.tag(at, Align2::CENTER_CENTER, &tie.label, colour(tie)));
            }
        }
    }

    /// Paints text on a coloured background, and returns the area to keep clear around it.
    fn tag(&self, at: egui::Pos2, align: Align2, text: &str, fill: Color32) -> Rect {
        let galley =
            self.painter.layout_no_wrap(text.to_owned(), theme::strong(11.0), self.palette.on_accent);
        let rect = align.anchor_size(at, galley.size());
        self.painter.rect_filled(rect.expand2(vec2(5.0, 2.0)), 4, fill);
        self.painter.galley(rect.min, galley, self.palette.on_accent);
        rect.expand(3.0)
    }

    /// Paints what the active tool shows: its figures, areas, path, handles and snap mark.
    pub fn overlay(&self, overlay: &Overlay, units: Units) {
        let accent = self.palette.link;
        let screen = |point| self.camera.screen_from_world(point);
        let stroke = Stroke::new(1.5, accent);
        self.figures(&overlay.figures, 0.9);
        if let Some(shape) = overlay.note {
            self.note_shape(shape, Stroke::new(2.0, accent));
        }
        for area in &overlay.areas {
            self.light(area, accent, 1.2, 0.1);
        }
        for area in &overlay.misfits {
            self.light(area, self.palette.error, 1.2, 0.12);
        }
        for stretch in Segment::of_path(&overlay.path) {
            let (from, to) = (screen(stretch.0), screen(stretch.1));
            self.painter.line_segment([from, to], stroke);
            self.painter.circle_filled(from, 2.5, accent);
            if from.distance(to) > 50.0 {
                self.tag(
                    from.lerp(to, 0.5),
                    Align2::CENTER_CENTER,
                    &units.length(stretch.length()),
                    self.palette.accent,
                );
            }
        }
        let square = |at: DVec2, side: f32| Rect::from_center_size(screen(at), Vec2::splat(side));
        for (at, is_corner) in &overlay.handles {
            if *is_corner {
                self.painter.rect(square(*at, 9.0), 1, self.palette.panel, stroke, StrokeKind::Inside)
            } else {
                self.painter.circle(screen(*at), 3.0, accent, Stroke::new(1.0, self.palette.panel))
            };
        }
        match overlay.snap {
            Some((at, Snap::Corner)) => {
                self.painter.rect_stroke(square(at, 11.0), 0, (2.0, accent), StrokeKind::Middle);
            }
            Some((at, Snap::Edge)) => {
                let diamond = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|side| screen(at) + side * 6.5);
                self.painter.add(Shape::closed_line(diamond.to_vec(), (2.0, accent)));
            }
            Some((at, Snap::Angle)) => {
                self.painter.circle_stroke(screen(at), 5.0, (2.0, accent));
            }
            Some((at, Snap::Grid | Snap::Free)) => {
                self.painter.circle_filled(screen(at), 2.5, accent);
            }
            None => {}
        }
    }
}
