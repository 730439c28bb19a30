//! The planner's notes, arrows and highlighted areas.

use egui::{Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use crate::app::state::Selection;
use crate::app::ui::{PlanPainter, theme};
use crate::drawing::Ink;
use crate::model::{Note, NoteShape, Object};

const WIDEST_TEXT: f32 = 190.0;
/// How thick a line is for the pointer.
const GRIP: f32 = 10.0;

/// Returns squares that cover a line, for the pointer to find it by.
fn grips(from: Pos2, to: Pos2) -> impl Iterator<Item = Rect> {
    let count = (from.distance(to) / GRIP).clamp(1.0, 400.0) as u16;
    (0..=count).map(move |step| {
        Rect::from_center_size(from.lerp(to, f32::from(step) / f32::from(count)), Vec2::splat(GRIP))
    })
}

impl PlanPainter<'_> {
    /// Paints the notes, and returns the rectangles by which each is picked.
    pub fn notes(&self, notes: &[Note], selection: &Selection) -> Vec<(Object, Rect)> {
        let mut places = Vec::new();
        for note in notes {
            let width = if selection.has(note.id) { 3.5 } else { 2.0 };
            let rects =
                self.note_shape(note.shape, Stroke::new(width, self.palette.ink(Ink::Solid(note.colour))));
            places.extend(rects.into_iter().map(|rect| (note.id.into(), rect)));
        }
        for note in notes.iter().filter(|note| !note.text.is_empty()) {
            let ink = self.palette.on_accent;
            let galley = self.painter.layout(note.text.clone(), theme::strong(11.5), ink, WIDEST_TEXT);
            let centre = self.camera.screen_from_world(note.shape.text_place());
            let rect = Rect::from_center_size(centre, galley.size() + vec2(12.0, 6.0));
            let edge =
                if selection.has(note.id) { (2.0, self.palette.link) } else { (1.0, self.palette.panel) };
            self.painter.rect(rect, 3, self.palette.ink(Ink::Solid(note.colour)), edge, StrokeKind::Outside);
            self.painter.galley(centre - galley.size() / 2.0, galley, ink);
            places.push((note.id.into(), rect));
        }
        places
    }

    /// Paints an arrow or an area, and returns rectangles along its lines.
    pub(super) fn note_shape(&self, shape: NoteShape, stroke: Stroke) -> Vec<Rect> {
        let [from, to] = [shape.ends().0, shape.ends().1].map(|end| self.camera.screen_from_world(end));
        match shape {
            NoteShape::Text { .. } => Vec::new(),
            NoteShape::Arrow { .. } => {
                let back = (from - to).normalized() * 14.0;
                let head = vec![to, to + back + back.rot90() * 0.45, to + back - back.rot90() * 0.45];
                self.painter.line_segment([from, to + back], stroke);
                self.painter.add(Shape::convex_polygon(head, stroke.color, Stroke::NONE));
                grips(from, to).collect()
            }
            NoteShape::Area { .. } => {
                let area = Rect::from_two_pos(from, to);
                self.painter.rect(area, 2, stroke.color.gamma_multiply(0.14), stroke, StrokeKind::Middle);
                let corners = [area.left_top(), area.right_top(), area.right_bottom(), area.left_bottom()];
                (0..4)
                    .map(|side| Rect::from_two_pos(corners[side], corners[(side + 1) % 4]).expand(GRIP / 2.0))
                    .collect()
            }
        }
    }
}
