//! Plane geometry in metres, with y up.

mod boolean;
mod bounds;
mod clearing;
mod enclosure;
mod oriented;
mod outline;
mod pose;
mod segment;
mod snapping;
mod window;

pub use bounds::Bounds;
pub use clearing::clearings;
pub use enclosure::enclosure;
pub use oriented::OrientedBox;
pub use outline::{Outline, Polygon};
pub use pose::Pose;
pub use segment::{Segment, crosses_itself};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
pub use snapping::{Snap, Snapper};
pub use window::Window;

/// The largest usable coordinate or length. No map grid reaches this far, and its square still fits a float.
pub const FARTHEST_M: f64 = 1e9;

/// Rounds to a tenth of a millimetre, which keeps saved files short.
pub fn snap(metres: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (metres * 1e4).round() / 1e4 + 0.0
}

fn check_measure<E: Error>(value: f64) -> Result<f64, E> {
    if value.abs() <= FARTHEST_M {
        Ok(value)
    } else {
        Err(E::custom(format!("{value:e} is not a usable measure")))
    }
}

/// Deserialises a number, and refuses NaN, infinity and anything beyond [`FARTHEST_M`].
pub fn measure<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    check_measure(f64::deserialize(deserializer)?)
}

/// Does what [`measure`] does, for an optional field.
pub fn optional_measure<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    Option::<f64>::deserialize(deserializer)?.map(check_measure).transpose()
}
