//! The saved data, and nothing else.

mod actors;
mod areas;
mod assets;
mod calendar;
mod conditions;
mod costs;
mod deletions;
mod elements;
mod furniture_models;
mod history;
mod id;
mod kinds;
mod links;
mod lookup_cache;
mod maintenance;
mod money;
mod moves;
mod needs;
mod notes;
mod orders;
mod own_fields;
mod parties;
mod placement_diff;
mod places;
mod project;
mod read_log;
mod register;
mod revisions;
mod schedules;
mod site;
mod tasks;
mod team_moves;
mod underlays;
mod units;
mod vocabulary;
mod weekdays;

pub use actors::*;
pub use areas::*;
pub use assets::*;
pub use calendar::*;
pub use conditions::*;
pub use costs::*;
pub use deletions::*;
pub use elements::*;
pub use furniture_models::*;
pub use history::*;
pub use id::*;
pub use kinds::*;
pub use links::*;
pub use maintenance::*;
pub use money::*;
pub use moves::*;
pub use needs::*;
pub use notes::*;
pub use orders::*;
pub use own_fields::*;
pub use parties::*;
pub use placement_diff::PlacementDiff;
pub use places::*;
pub use project::*;
pub use read_log::ReadLog;
pub use register::*;
pub use revisions::*;
pub use schedules::*;
pub use site::*;
pub use tasks::*;
pub use team_moves::*;
pub use underlays::*;
pub use units::*;
pub use vocabulary::Vocabulary;
pub(crate) use vocabulary::vocabulary;
pub use weekdays::*;

/// Fields at their default are left out of the file.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
