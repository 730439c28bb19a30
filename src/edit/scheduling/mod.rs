//! Schedules, their tasks and their waves.

mod late_changes;
mod redatings;
mod schedules;
mod tasks;
mod waves;
