//! Buildings, rooms and what stands in them.

mod drawn_desks;
mod fabric;
mod furnishing;
mod items;
mod models;
mod notes;
mod numbering;
mod offices;
mod places;
mod rooms;
mod storeys;
mod workstations;

pub use furnishing::When;
pub use items::TagIssuer;
pub use numbering::NumberPattern;
pub(super) use numbering::SeatNumbers;
pub use offices::{DeskFill, empty_offices, empty_workrooms};
pub use rooms::checked_ring;
pub use workstations::{desks_without_workstation, workstation_at};
