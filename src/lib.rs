//! Moveday: a floor-plan occupancy and move planner. See docs/architecture.md for the layers.

mod app;
mod cli;
mod costing;
mod drawing;
mod edit;
mod exchange;
#[cfg(test)]
mod fixtures;
mod floorplan;
mod geometry;
mod model;
mod moves;
mod occupancy;
mod paperwork;
mod print;
mod projection;
mod recognition;
mod rules;
mod sample;
mod scheduling;
mod seating;
mod store;
mod tables;
mod text;
mod upkeep;

// Imports allocate for every cell, which the system allocators are slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[doc(hidden)]
pub use app::Probe;

/// Runs the command that the arguments of the process name, or else opens the window.
pub fn run() -> std::process::ExitCode {
    cli::run(app::run)
}
