//! Schedules, their tasks and their waves.

mod late_changes;
mod schedules;
mod tasks;
mod waves;
