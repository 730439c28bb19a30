//! Moveday: a floor-plan occupancy and move planner. See docs/architecture.md for the layers.

mod app;
mod cli;
mod drawing;
mod edit;
mod exchange;
#[cfg(test)]
mod fixtures;
mod geometry;
mod model;
mod paperwork;
mod planning;
mod print;
mod rules;
mod sample;
mod store;
mod tables;
mod text;

fn main() -> std::process::ExitCode {
    cli::run()
}
