//! The window. Only this module names egui. Each folder uses only those before it in docs/architecture.md.

mod actions;
mod canvas;
mod commands;
mod dialogs;
mod forms;
mod panels;
mod shell;
mod state;
mod tools;
mod ui;

pub use shell::{Probe, run};
