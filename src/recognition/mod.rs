//! What a plan's lines and words mean. Nothing here knows a file format.

mod building;
mod desks;
mod doors;
mod enclosed;
mod guess;
mod index;
mod labels;
mod layer_names;
mod lines;
mod linework;
mod mends;
mod outlined;
mod reading;
mod room_text;
mod rooms;
mod scale;
mod scale_marks;
mod second_thoughts;
mod storeys;
mod tags;
mod titles;

pub use desks::{FoundDesk, OPEN_FLOOR, desk_tops, open_floors};
pub use guess::{guess_kind, guess_kind_by_size, guess_use, has_word, is_roof};
pub use layer_names::{is_door_name, is_wall_name};
pub use linework::{
    Linework, LineworkBuilder, Pen, PenStyle, PlacedBlock, SheetLayer, SheetPath, TextLine, TextRole,
};
pub use mends::{Mend, next_number};
pub use reading::{Hints, Reading};
pub use room_text::{is_room_number, number_and_name};
pub use rooms::{FoundRoom, NO_TITLE};
pub use scale::{Scale, ScaleSource, Survey};
pub use scale_marks::{printed_ratio, typed_ratio, unit_m};
pub use storeys::{Floor, fit_by_numbers, shift_onto};
pub use titles::StoreyTitle;
