//! What the building looks like as the planned moves happen. Nothing here changes a project.

mod aligning;
mod arrange;
pub mod catalogue;
pub mod clearance;
mod describe;
mod drop;
mod drop_dates;
mod filling;
mod guess;
mod index;
mod kits;
mod openings;
mod projection;
mod room_text;
mod scenarios;
mod sequencing;
mod space_changes;
mod state;
mod timetable;
mod walls;

pub use aligning::Adjustment;
pub use arrange::{Arranger, Standing};
pub use drop::{Cargo, Placement, Spot, Target, Verdict, judge_drop, nearest_free_desk};
pub use filling::{Obstacles, Rows};
pub use guess::{guess_kind, guess_kind_by_size, guess_use, has_word};
pub use index::IndexCache;
pub use kits::{Kit, Piece, Station, Template};
pub use projection::{Moment, Projection};
pub use room_text::{is_room_number, number_and_name};
pub use scenarios::{Figures, differences};
pub use sequencing::{SequenceSummary, sequence};
pub use space_changes::space_changes;
pub use state::State;
pub use timetable::{Timetable, Timing, circles_of_tasks};
