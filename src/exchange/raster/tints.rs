//! The colour of the ground under the ink, the edges between its tints, and the hues of marks.

use glam::DVec2;
use image::RgbaImage;

use super::blobs::Blob;
use super::ink::{colour_at, ground_of, ink_radius};
use super::plane::{Pixel, Plane, SET, mask_value};

/// The least step in one channel that is an edge between two tints, and not a change in the light.
const FAINTEST_EDGE: u8 = 22;
/// An edge must be this many times as long as the widest ink's radius.
const SHORTEST_EDGE: f64 = 2.0;
/// A ground with no channel brighter than this is solid black.
const BRIGHTEST_SOLID: u8 = 80;
/// How much more of one channel than of another a mark must let through, to have a hue.
const STRONG_HUE: f64 = 0.3;
const STRONG_TINT: f64 = 0.55;

/// A class of colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hue {
    Neutral,
    Red,
    Yellow,
    Green,
    Cyan,
    Blue,
    Magenta,
}

impl Hue {
    /// Classes the shares of red, green and blue. They are neutral unless they spread by `least_spread`.
    fn of(shares: [f64; 3], least_spread: f64) -> Self {
        let low = shares.into_iter().fold(f64::MAX, f64::min);
        let high = shares.into_iter().fold(f64::MIN, f64::max);
        match shares.map(|share| share - low > 0.65 * (high - low)) {
            _ if high - low < least_spread => Self::Neutral,
            [true, false, false] => Self::Red,
            [true, true, _] => Self::Yellow,
            [false, true, false] => Self::Green,
            [false, true, true] => Self::Cyan,
            [false, false, _] => Self::Blue,
            [true, false, true] => Self::Magenta,
        }
    }

    /// Returns the hue that most samples have. A tie goes to neutral, since a wall must not pass for a pen mark.
    pub fn commonest(samples: impl Iterator<Item = Self>) -> Self {
        let mut samples: Vec<Self> = samples.collect();
        samples.sort_unstable();
        samples
            .chunk_by(|a, b| a == b)
            .rev()
            .max_by_key(|same| same.len())
            .map_or(Self::Neutral, |same| same[0])
    }

    pub fn colour(self) -> [u8; 3] {
        match self {
            Self::Neutral => [0, 0, 0],
            Self::Red => [255, 0, 0],
            Self::Yellow => [255, 200, 0],
            Self::Green => [0, 160, 0],
            Self::Cyan => [0, 200, 200],
            Self::Blue => [0, 0, 255],
            Self::Magenta => [200, 0, 200],
        }
    }
}

/// The picture without its ink.
pub struct Tints<'a> {
    picture: &'a RgbaImage,
    is_negative: bool,
    /// Red, green and blue, at half the picture's size.
    ground: [Plane; 3],
}

impl<'a> Tints<'a> {
    pub fn of(picture: &'a RgbaImage, is_negative: bool) -> Self {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let pixels = picture.as_raw().as_chunks::<4>().0;
        let ground = [0, 1, 2].map(|channel| {
            let halved = Plane::from_rows(width / 2, height / 2, |y, row| {
                let pairs = |y: usize| {
                    pixels[height.saturating_sub(y + 1) * width..][..width.min(pixels.len())]
                        .as_chunks::<2>()
                        .0
                };
                for ((value, [a, b]), [c, d]) in row.iter_mut().zip(pairs(2 * y)).zip(pairs(2 * y + 1)) {
                    let depth = |pixel: &[u8; 4]| u32::from(!pixel[channel]) * u32::from(pixel[3]);
                    let depth = ((depth(a) + depth(b) + depth(c) + depth(d)) / (4 * 255)) as u8;
                    *value = if is_negative { depth } else { !depth };
                }
            });
            ground_of(&halved, ink_radius(picture).div_ceil(2))
        });
        Self { picture, is_negative, ground }
    }

    fn ground_at(&self, (x, y): Pixel) -> [f64; 3] {
        self.ground.each_ref().map(|plane| {
            let column = (x.max(0) as usize / 2).min(plane.width - 1);
            f64::from(plane.row(y.max(0) as usize / 2)[column])
        })
    }

    /// Returns the hue of the ink at a pixel, without that of the tint that shows through it.
    pub fn hue_of_ink(&self, pixel: Pixel) -> Hue {
        /// This keeps the ratio steady in a channel that the ground has none of.
        const HAZE: f64 = 20.0;
        if self.is_negative {
            return Hue::Neutral;
        }
        let (colour, ground) = (colour_at(self.picture, pixel), self.ground_at(pixel));
        let shares = [0, 1, 2].map(|channel| (f64::from(colour[channel]) + HAZE) / (ground[channel] + HAZE));
        // Dark ink on a tint seems to have the opposite hue, so the colour itself must have one too.
        let own = Hue::of(colour.map(|value| f64::from(value) / 255.0), STRONG_HUE / 2.0);
        if Hue::of(shares.map(|share| share.min(1.0)), STRONG_HUE) == Hue::Neutral {
            Hue::Neutral
        } else {
            own
        }
    }

    /// Returns the hue of a strong tint on either side of an edge. `across` leads from the edge into a tint.
    pub fn hue_of_edge(&self, point: DVec2, across: DVec2) -> Hue {
        let hue_at =
            |point| Hue::of(self.ground_at(super::plane::pixel_at(point)).map(|v| v / 255.0), STRONG_TINT);
        hue_at(point + across).max(hue_at(point - across))
    }

    /// Returns a mask of the black areas that are too wide to be ink.
    pub fn black(&self) -> Plane {
        let [red, green, blue] = &self.ground;
        self.doubled(&red.zip(green, u8::max).zip(blue, |a, b| mask_value(a.max(b) <= BRIGHTEST_SOLID)))
    }

    /// Returns a mask with a narrow band along each edge between two tints.
    pub fn edges(&self) -> Plane {
        let [red, green, blue] =
            self.ground.each_ref().map(|plane| plane.greatest(1).zip(&plane.least(1), u8::saturating_sub));
        let steps = red.zip(&green, u8::max).zip(&blue, u8::max);
        let bands =
            steps.zip(&steps.greatest(1), |step, peak| mask_value(step >= FAINTEST_EDGE && step > peak / 2));
        let mut long = bands.blank();
        let shortest = SHORTEST_EDGE * ink_radius(self.picture) as f64;
        for blob in Blob::all_in(&bands).iter().filter(|blob| blob.extent() >= shortest) {
            blob.paint(&mut long, SET);
        }
        self.doubled(&long)
    }

    fn doubled(&self, half: &Plane) -> Plane {
        Plane::from_rows(self.picture.width() as usize, self.picture.height() as usize, |y, row| {
            for (pair, value) in row.as_chunks_mut::<2>().0.iter_mut().zip(half.row(y / 2)) {
                *pair = [*value; 2];
            }
        })
    }
}
