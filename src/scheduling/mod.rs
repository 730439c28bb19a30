//! When moves happen: the critical path, the waves, and scenarios compared.

mod events;
mod scenarios;
mod sequencing;
mod timetable;

pub use events::events;
pub use scenarios::{ScenarioFigures, differing_subjects};
pub use sequencing::{Job, MendedWaves, SequenceSummary, Site, mend, order_of_work, sequence};
pub use timetable::{Timetable, Timing, circles_of_tasks};
