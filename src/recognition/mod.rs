//! What the names and labels of a building mean. Nothing here knows a file format.

mod guess;
mod linework;
mod room_text;

pub use guess::{guess_kind, guess_kind_by_size, guess_use, has_word};
pub use linework::{Linework, Pen, PenStyle, PlacedBlock, SheetLayer, SheetPath, TextLine, TextRole};
pub use room_text::{is_room_number, number_and_name};
