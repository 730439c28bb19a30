//! Schedules, their tasks and their waves.

mod late_changes;
mod move_date;
mod redatings;
mod schedules;
mod tasks;
mod waves;
