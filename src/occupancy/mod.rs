//! How the building is used: areas, seats and heads by department, and design loads.

mod loads;
mod team_need;
mod usage;

pub use loads::{Headcount, usual_power_w};
pub use team_need::TeamNeed;
pub use usage::{Share, Usage};
