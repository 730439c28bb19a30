//! Schedules, their tasks and their waves.

mod schedules;
mod tasks;
mod waves;
