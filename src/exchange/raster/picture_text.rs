//! Reads the lettering of a picture.

use glam::DVec2;
use image::RgbaImage;

use super::ink::Ink;
use super::lettering::Lettering;
use super::phrases::Phrase;
use super::plane::{Plane, SET, centre_of, quantile};
use super::reading::{View, read_phrases};
use super::tesseract::TextError;
use crate::recognition::TextLine;

/// Lettering lower than this cannot be read.
const LOWEST_LEGIBLE_PX: f64 = 5.5;
/// The soft edge of a letter reaches this far beyond its blob.
const FRINGE_PX: f64 = 1.0;

/// Returns the lines of text in a picture, in pixels from its lower left corner.
pub fn read_text(picture: &RgbaImage) -> Result<Vec<TextLine>, TextError> {
    let ink = Ink::of(picture);
    let Lettering { mut phrases, blobs, walls, usual_height_px, .. } = Lettering::find(&ink);
    phrases.retain(|phrase| phrase.size.y >= LOWEST_LEGIBLE_PX.max(0.45 * usual_height_px));
    let oddness = |phrase: &Phrase| {
        (phrase.size.y / usual_height_px).ln().abs() + f64::from(phrase.size.x < 1.4 * phrase.size.y)
    };
    phrases.sort_by(|a, b| oddness(a).total_cmp(&oddness(b)));

    let mut letters = ink.mask.blank();
    phrases
        .iter()
        .flat_map(|phrase| &phrase.members)
        .for_each(|index| blobs[*index].paint(&mut letters, SET));
    let unwalled = ink.strength.without(&walls.without(&letters));
    let bare = unwalled.zip(&letters.greatest(1), u8::min);
    read_phrases(&phrases, |view| {
        let pixels = view.phrase.members.iter().flat_map(|index| blobs[*index].pixels());
        let full = quantile(pixels.map(|pixel| ink.strength.get(pixel)), 0.9).unwrap_or(SET);
        cut_out(view, if view.is_bare { &bare } else { &unwalled }, f64::from(full.max(1)))
    })
}

/// Returns the view of `strength`, with its contrast stretched so that `full` is solid ink.
fn cut_out(view: &View, strength: &Plane, full: f64) -> Plane {
    /// Ink weaker than this share of the letters' is taken for paper.
    const HAZE: f64 = 0.15;
    let mut picture = view.blank();
    let origin = view.to_sheet(DVec2::ZERO);
    let [along, up] = [DVec2::X, DVec2::Y].map(|step| view.to_sheet(step) - origin);
    for (y, row) in (0..).zip(picture.values.chunks_mut(picture.width)) {
        for (x, value) in (0..).zip(row) {
            let point = centre_of((x, y));
            if view.shows(point, FRINGE_PX) {
                let share = strength.sample(origin + along * point.x + up * point.y) / full;
                *value = ((share - HAZE) / (1.0 - HAZE) * 255.0) as u8;
            }
        }
    }
    picture
}
