//! What the names and labels of a building mean. Nothing here knows a file format.

mod guess;
mod room_text;

pub use guess::{guess_kind, guess_kind_by_size, guess_use, has_word};
pub use room_text::{is_room_number, number_and_name};
