//! A picture in one ink, which lets the page show through wherever it is blank.

use std::io::Cursor;

use image::{GrayAlphaImage, GrayImage, ImageFormat, LumaA, RgbaImage};

/// The ink has this many shades. More would only keep a scan's noise, and make the file larger.
const SHADES: u16 = 16;
/// What is no more than this much darker than the paper is paper too.
const PAPER_NOISE: u8 = 14;
/// A picture whose paper is darker than this has light lines on a dark ground.
const DARKEST_PAPER: u8 = 96;

/// How much black ink each pixel has.
#[derive(Hash)]
pub struct Stencil(pub(super) GrayImage);

/// Returns the brightness that a quarter of the pixels reach, which on a plan is that of the paper.
fn paper_brightness(brightness: &GrayImage) -> u8 {
    let mut counts = [0; 256];
    for value in brightness.as_raw() {
        counts[usize::from(*value)] += 1;
    }
    let mut brighter = 0;
    let is_reached = |value: &u8| {
        brighter += counts[usize::from(*value)];
        brighter * 4 >= brightness.as_raw().len()
    };
    (0..=u8::MAX).rev().find(is_reached).unwrap_or(u8::MAX)
}

impl Stencil {
    /// Takes the paper out of a picture, however grey it is. The darkest lines get `strength`, from 0 to 1.
    pub fn of(picture: &RgbaImage, strength: f32) -> Self {
        let mut pixels = GrayImage::new(picture.width(), picture.height());
        for (pixel, source) in pixels.iter_mut().zip(picture.as_raw().as_chunks().0) {
            let [red, green, blue, alpha] = *source;
            let brightness = (u32::from(red) * 2 + u32::from(green) * 5 + u32::from(blue)) / 8;
            *pixel = (255 - (255 - brightness) * u32::from(alpha) / 255) as u8;
        }
        let mut paper = paper_brightness(&pixels);
        if paper < DARKEST_PAPER {
            image::imageops::invert(&mut pixels);
            paper = paper_brightness(&pixels);
        }
        let white = f32::from(paper.saturating_sub(PAPER_NOISE).max(1));
        let ink: [u8; 256] = std::array::from_fn(|brightness| {
            let shade = ((1.0 - brightness as f32 / white).max(0.0) * f32::from(SHADES - 1)).round();
            (shade / f32::from(SHADES - 1) * strength * 255.0) as u8
        });
        for pixel in pixels.iter_mut() {
            *pixel = ink[usize::from(*pixel)];
        }
        Self(pixels)
    }

    /// Returns a PNG file that is black, with the ink as its opacity.
    pub(super) fn to_png(&self) -> image::ImageResult<Vec<u8>> {
        let (width, height) = self.0.dimensions();
        let black = GrayAlphaImage::from_fn(width, height, |x, y| LumaA([0, self.0[(x, y)].0[0]]));
        let mut file = Cursor::new(Vec::new());
        black.write_to(&mut file, ImageFormat::Png)?;
        Ok(file.into_inner())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paper_takes_no_ink_whether_it_is_white_grey_dark_or_transparent() {
        for (paper, line) in [
            ([255; 4], [0, 0, 0, 255]),
            ([190, 180, 160, 255], [0, 0, 0, 255]),
            ([10, 30, 90, 255], [255; 4]),
            ([0; 4], [0, 0, 0, 255]),
        ] {
            let picture = RgbaImage::from_fn(5, 1, |x, _| if x == 2 { line } else { paper }.into());
            assert_eq!(Stencil::of(&picture, 0.5).0.as_raw(), &[0, 0, 127, 0, 0], "{paper:?}");
        }
    }
}
