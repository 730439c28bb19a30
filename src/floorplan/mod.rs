//! What fits where on a floor: arranging, filling rooms, the catalogue, walls and walking routes.

mod aligning;
mod arrange;
pub mod catalogue;
pub mod clearance;
mod filling;
mod kits;
mod openings;
mod path_index;
mod stairs;
mod walking;
mod walls;
pub mod workrooms;

pub use aligning::Adjustment;
pub use arrange::{Arranger, Footprint};
pub use filling::{Obstacles, RowLayout};
pub use kits::{Kit, KitItem, KitWorkstation, Template};
pub use openings::OPENING_REACH_M;
pub use path_index::IndexedPaths;
pub use walking::WalkGraph;
