//! Notes, arrows and highlighted areas on the plan.

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Colour, Note, NoteId, NoteShape, ScheduleId, StoreyId};

/// A shorter arrow has no direction, and a narrower area cannot be seen.
const SMALLEST_M: f64 = 0.1;

impl Edit {
    pub fn add_note(
        &mut self,
        storey: StoreyId,
        schedule: Option<ScheduleId>,
        shape: NoteShape,
        text: &str,
    ) -> Outcome<NoteId> {
        let id = self.new_id();
        self.save_note(Note { id, storey, schedule, shape, text: text.to_owned(), colour: Colour::Red })?;
        Ok(id)
    }

    /// Adds or replaces a note.
    pub fn save_note(&mut self, mut note: Note) -> Outcome {
        note.text = crate::text::tidy(&note.text);
        if note.text.chars().count() > Note::MOST_LETTERS {
            return refuse(format!("A note can have at most {} letters.", Note::MOST_LETTERS));
        }
        match note.shape {
            NoteShape::Text { .. } if note.text.is_empty() => refuse("A note needs some text."),
            NoteShape::Arrow { .. } if note.shape.ends().length() < SMALLEST_M => {
                refuse("Drag the arrow from its tail to its tip.")
            }
            NoteShape::Area { .. } if note.shape.bounds().size().min_element() < SMALLEST_M => {
                refuse("Drag from one corner of the area to the opposite one.")
            }
            _ => self.put_linked(note),
        }
    }
}
