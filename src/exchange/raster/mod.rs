//! Finds the lines and words in a scan or photo, and the words that a drawing has only as strokes.
//!
//! Lines: `ink` and `tints` part the marks from their ground, and `lettering` takes the letters out. Thick marks go to
//! `solids`. Thin ones go through `skeleton`, `network`, `fitting` and `lines`, and `tracing` gives them pens.
//!
//! Words: `phrases` groups the letters of a picture or a drawing, `reading` hands each line upright to `tesseract`, and
//! `numbering` mends what comes back.

mod blobs;
mod fitting;
mod ink;
mod lettering;
mod lines;
mod network;
mod numbering;
mod phrases;
mod picture_text;
mod plane;
mod reading;
mod skeleton;
mod solids;
mod straightening;
mod stroke_text;
mod tesseract;
#[cfg(test)]
mod tests;
mod tints;
mod tracing;

pub use picture_text::read_text;
pub use straightening::straightened;
pub use stroke_text::read_strokes;
pub use tesseract::TextError;
pub use tracing::trace;
