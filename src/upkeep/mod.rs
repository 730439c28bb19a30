//! Looking after things: what assets are worth, where they are, their condition, and when work on them is due.

mod assets;
mod condition;
mod due;
mod inventories;
mod maintenance_tasks;
#[cfg(test)]
mod tests;

pub use assets::{AssetTree, whole_months};
pub use condition::{Conditions, Series};
pub use due::{VisitStatus, occurrences};
pub use maintenance_tasks::MaintenanceTasks;
