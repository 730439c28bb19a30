//! What the actions do, by topic. Each command is a method of the workspace.

mod assets;
mod costs;
mod dragging;
mod export;
mod file_picker;
mod file_queue;
mod files;
mod floor;
mod merging;
mod moves;
mod occupancy;
mod paperwork;
mod recovery;
mod renaming;
mod saving;
mod schedule;
mod selection;
mod teams;

pub use dragging::finish_drag;
pub use files::{Intent, file_name};
pub use floor::COPIED_FURNITURE;
pub use schedule::SelectedWork;
