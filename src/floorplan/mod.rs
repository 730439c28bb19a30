//! What fits where on a floor: arranging, filling rooms, the catalogue, walls and walking routes.

mod aligning;
mod arrange;
pub mod catalogue;
pub mod clearance;
mod filling;
mod kits;
mod openings;
mod walking;
mod walls;

pub use aligning::Adjustment;
pub use arrange::{Arranger, Standing};
pub use filling::{Obstacles, Rows};
pub use kits::{Kit, Piece, Station, Template};
pub use walking::Ways;
