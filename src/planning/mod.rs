//! What the building looks like as the planned moves happen. Nothing here changes a project.

mod arrange;
mod describe;
mod drop;
mod drop_dates;
mod guess;
mod index;
mod projection;
mod scenarios;
mod sequencing;
mod space_changes;
mod state;
mod timetable;

pub use arrange::{Arranger, Standing};
pub use drop::{Cargo, Placement, Spot, Target, Verdict, judge_drop, nearest_free_desk};
pub use guess::{guess_kind, guess_kind_by_size, guess_use};
pub use index::IndexCache;
pub use projection::{Moment, Projection};
pub use scenarios::{Figures, differences};
pub use sequencing::{SequenceSummary, sequence};
pub use space_changes::space_changes;
pub use state::State;
pub use timetable::{Timetable, Timing, circles_of_tasks};
