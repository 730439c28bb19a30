//! The planner's notes, arrows and highlighted areas on a printed plan.

use glam::{Vec2, vec2};

use super::floor::PageView;
use crate::drawing::{Drawing, Ink};
use crate::geometry::Bounds;
use crate::model::{Digest, NoteShape, Project, ScheduleId};
use crate::print::{Mark, PageRect, Style, Typesetter, WHITE};

const WIDEST_TEXT_MM: f32 = 48.0;
const HEAD_MM: f32 = 3.2;

/// Returns a fingerprint of the notes that are printed with a schedule, or `None` if there are none.
pub fn digest(project: &Project, schedule: ScheduleId) -> Option<Digest> {
    let printed =
        project.notes.iter().filter(|note| note.schedule.is_none_or(|own| project.is_within(own, schedule)));
    let notes: Vec<_> = printed.map(|note| ron::to_string(note).unwrap_or_default()).collect();
    (!notes.is_empty()).then(|| Digest::of(&[&notes.concat()]))
}

/// Draws the notes that reach into `within`. Returns the areas that their texts take.
pub fn draw(
    drawing: &Drawing,
    view: PageView,
    within: Bounds,
    typesetter: &mut Typesetter,
    marks: &mut Vec<Mark>,
) -> Vec<PageRect> {
    let frame = view.area(within);
    let (mut lines, mut texts, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    for note in drawing.notes.iter().filter(|note| note.shape.bounds().intersects(within)) {
        let colour = Ink::Solid(note.colour).rgb(false);
        let [from, to] = [note.shape.ends().0, note.shape.ends().1].map(|end| view.point(end));
        match note.shape {
            NoteShape::Text { .. } => {}
            NoteShape::Arrow { .. } => {
                let back = (from - to).normalize_or_zero() * HEAD_MM;
                let head = vec![to, to + back + back.perp() * 0.4, to + back - back.perp() * 0.4];
                lines.extend([
                    Mark::line([from, to + back], (colour, 0.6)),
                    Mark::ring(head, Some(colour), None),
                ]);
            }
            NoteShape::Area { .. } => {
                let area = view.area(note.shape.bounds());
                lines
                    .extend([Mark::Clipped(area, hatching(area, colour)), Mark::framed(area, (colour, 0.6))]);
            }
        }
        if !note.text.is_empty() {
            let block =
                typesetter.wrap(&note.text, Style::bold(8.0).coloured(colour).centred(), WIDEST_TEXT_MM);
            let size = block.size() + vec2(2.4, 1.4);
            // A text stays on the plan, and is whole on each part that its arrow or area is on.
            let centre =
                view.point(note.shape.text_place()).min(frame.max - size / 2.0).max(frame.min + size / 2.0);
            let area = PageRect::around(centre, size);
            texts.push(Mark::ring(area.corners(), Some(WHITE), Some((colour, 0.3))));
            texts.extend(block.in_middle(area));
            taken.push(area);
        }
    }
    marks.extend((!lines.is_empty()).then_some(Mark::Clipped(frame, lines)));
    marks.append(&mut texts);
    taken
}

/// Returns slanting lines over `area`, which leave the plan legible and show in black and white too.
fn hatching(area: PageRect, colour: crate::print::Rgb) -> Vec<Mark> {
    const PITCH_MM: f32 = 3.0;
    let height = area.size().y;
    let line = |step: u16| {
        let top = area.min + Vec2::X * f32::from(step) * PITCH_MM;
        Mark::line([top, top + vec2(-height, height)], (colour, 0.1))
    };
    (0..((area.size().x + height) / PITCH_MM) as u16).map(|step| line(step + 1)).collect()
}
