//! Tells ink from the paper or tint that it lies on, whatever the light.

use image::RgbaImage;

use super::blobs::Blob;
use super::plane::{Pixel, Plane, mask_value, median, quantile};

/// A mark wider than this share of the picture's longest side is ground rather than ink.
const WIDEST_INK_SHARE: f64 = 1.0 / 125.0;
const NARROWEST_GROUND_PX: f64 = 14.0;
/// Ink weaker than this is never seen, and a short mark must somewhere be twice as strong.
const FAINTEST_INK: u8 = 18;
const LONG_MARK_PX: f64 = 30.0;
/// A mark lighter than its ground needs this much contrast, since sharpening leaves pale halos.
const FAINTEST_LIGHT_INK: u8 = 30;
/// Contrast is measured against the ground's brightness, but no less than this, or shadows would be all noise.
const DIMMEST_GROUND: u8 = 110;
/// A picture whose neighbouring pixels mostly differ by this much is smoothed first.
const NOISY_STEP: u8 = 3;
/// Statistics of the whole picture look at one pixel in this many.
const SAMPLE_STEP: usize = 37;

/// Returns a pixel's colour as it looks on white paper. Row 0 is the lowest.
pub fn colour_at(picture: &RgbaImage, (x, y): Pixel) -> [u8; 3] {
    let row = picture.height().wrapping_sub(y as u32).wrapping_sub(1);
    picture.get_pixel_checked(x as u32, row).map_or([255; 3], |pixel| on_white(pixel.0))
}

pub fn on_white([red, green, blue, alpha]: [u8; 4]) -> [u8; 3] {
    if alpha == 255 {
        return [red, green, blue];
    }
    [red, green, blue].map(|value| 255 - (u16::from(255 - value) * u16::from(alpha) / 255) as u8)
}

/// Returns the brightness. The darkest channel counts extra, so that yellow and cyan lines show.
fn brightness([red, green, blue]: [u8; 3]) -> u8 {
    let darkest = u16::from(red.min(green).min(blue));
    ((2 * u16::from(red) + 3 * u16::from(green) + u16::from(blue) + 2 * darkest) / 8) as u8
}

/// Returns half the width of the widest mark that counts as ink.
pub fn ink_radius(picture: &RgbaImage) -> usize {
    let side = f64::from(picture.width().max(picture.height()));
    ((side * WIDEST_INK_SHARE).max(NARROWEST_GROUND_PX) / 2.0) as usize
}

/// Returns the plane without dark marks up to `radius` in half width, and without light ones up to twice that.
pub fn ground_of(plane: &Plane, radius: usize) -> Plane {
    plane.greatest(radius).least(3 * radius).greatest(2 * radius)
}

/// The marks on a picture.
pub struct Ink {
    /// How far each pixel stands out from its ground.
    pub strength: Plane,
    pub mask: Plane,
    /// Whether the picture has light lines on a dark sheet, as a blueprint does.
    pub is_negative: bool,
}

impl Ink {
    pub fn of(picture: &RgbaImage) -> Self {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let mut grey = Plane::from_rows(width, height, |y, row| {
            let pixels = picture.as_raw().as_chunks().0.iter().skip(height.saturating_sub(y + 1) * width);
            row.iter_mut().zip(pixels).for_each(|(value, pixel)| *value = brightness(on_white(*pixel)));
        });
        let is_negative = is_negative(&grey);
        if is_negative {
            grey.values.iter_mut().for_each(|value| *value = !*value);
        }
        let steps = grey.values.windows(4).step_by(SAMPLE_STEP).map(|near| near[0].abs_diff(near[3]));
        if median(steps).is_some_and(|step| step >= NOISY_STEP) {
            grey = grey.smoothed();
        }
        let ground = ground_of(&grey, ink_radius(picture));
        // The ground follows the peaks of the noise, so the usual depth below it measures the noise.
        let pairs = ground.values.iter().zip(&grey.values).step_by(SAMPLE_STEP);
        let noise = median(pairs.map(|(ground, grey)| ground.saturating_sub(*grey))).unwrap_or(0);
        let strength = grey.zip(&ground, |grey, ground| {
            let darker = ground.saturating_sub(grey).saturating_sub(noise);
            let lighter = grey.saturating_sub(ground);
            let contrast = if lighter >= FAINTEST_LIGHT_INK { lighter } else { darker };
            (f32::from(contrast) * 255.0 / f32::from(ground.max(DIMMEST_GROUND))) as u8
        });
        let mask = mask_of(&strength, FAINTEST_INK.max(noise.saturating_add(noise / 2)));
        Self { strength, mask, is_negative }
    }
}

fn is_negative(grey: &Plane) -> bool {
    // The margins are left out, since they may show the table that the sheet lies on.
    let rows = (grey.height / 4..=grey.height * 3 / 4).map(|y| &grey.row(y)[grey.width / 4..]);
    let middle: Vec<u8> =
        rows.flat_map(|row| row.iter().take(grey.width / 2)).step_by(SAMPLE_STEP).copied().collect();
    let [dark, usual, light] =
        [0.01, 0.5, 0.99].map(|share| quantile(middle.iter().copied(), share).unwrap_or(255));
    usual < DIMMEST_GROUND && (light - usual) / 3 > usual - dark
}

fn mask_of(strength: &Plane, faintest: u8) -> Plane {
    // Cutting each mark at half its own strength gives faint and bold lines their true widths.
    let mut mask = strength
        .zip(&strength.greatest(2), |own, peak| mask_value(own >= faintest && own >= peak / 2 - peak / 16));
    for blob in Blob::all_in(&mask) {
        if blob.extent() < LONG_MARK_PX && blob.pixels().all(|pixel| strength.get(pixel) / 2 < faintest) {
            blob.paint(&mut mask, 0);
        }
    }
    mask
}
