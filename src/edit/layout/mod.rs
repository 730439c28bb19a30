//! Buildings, rooms and what stands in them.

mod drawn_desks;
mod fabric;
mod furnishing;
mod items;
mod models;
mod numbering;
mod places;
mod rooms;
mod storeys;
mod workstations;

pub use drawn_desks::{M2_PER_DESK, empty_offices};
pub use furnishing::When;
pub use items::TagIssuer;
pub use numbering::NumberPattern;
pub(super) use numbering::SeatNumbers;
pub use rooms::checked_ring;
pub use workstations::{desks_without_workstation, workstation_at};
