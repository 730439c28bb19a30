//! Decodes and encodes PNG and JPEG pictures.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::guard::refuse_on_panic;
use crate::model::PictureFile;

const MOST_MEGAPIXELS: u64 = 250;
/// A larger picture is scaled down to this, which every graphics card can show.
pub const LONGEST_SIDE_PX: u32 = 4_096;
const UNREADABLE: &str = "it is damaged beyond reading.";

pub fn looks_like_picture(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xff\xd8\xff")
}

/// A picture the right way up.
pub struct Decoded {
    pub pixels: RgbaImage,
    /// The length of a pixel on paper, if the file states it.
    pub paper_m_per_px: Option<f64>,
    /// Whether the file holds these very pixels, neither turned nor larger.
    pub is_as_in_file: bool,
}

/// Returns the pixels per metre from a PNG's `pHYs` chunk or a JPEG's JFIF header. The 72 and 96 to the inch that
/// programs write when they know nothing do not count.
fn density(bytes: &[u8]) -> Option<f64> {
    let head = &bytes[..bytes.len().min(65_536)];
    let after =
        |mark: &[u8]| Some(&head[head.windows(mark.len()).position(|word| word == mark)? + mark.len()..]);
    let per_metre = match (after(b"\0\0\0\x09pHYs"), after(b"JFIF\0")) {
        (Some(&[a, b, c, d, _, _, _, _, 1, ..]), _) => f64::from(u32::from_be_bytes([a, b, c, d])),
        (_, Some(&[_, _, 1, a, b, ..])) => f64::from(u16::from_be_bytes([a, b])) / 0.0254,
        (_, Some(&[_, _, 2, a, b, ..])) => f64::from(u16::from_be_bytes([a, b])) * 100.0,
        _ => return None,
    };
    (per_metre * 0.0254 > 97.0).then_some(per_metre)
}

/// Decodes a picture, scaled down so that no side is longer than `longest_px`.
pub fn decode(bytes: &[u8], longest_px: u32) -> Result<Decoded, String> {
    let damaged = |error: image::ImageError| format!("the picture is damaged ({error}).");
    refuse_on_panic(UNREADABLE, || {
        let mut reader = ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .map_err(|error| damaged(error.into()))?;
        reader.no_limits();
        let mut decoder = reader.into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        if u64::from(width) * u64::from(height) > MOST_MEGAPIXELS * 1_000_000 {
            return Err(format!(
                "it has {width} × {height} pixels, more than the limit of {MOST_MEGAPIXELS} million."
            ));
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
        image.apply_orientation(orientation);
        let shrinkage = (f64::from(width.max(height)) / f64::from(longest_px)).max(1.0);
        if shrinkage > 1.0 {
            image = image.thumbnail(longest_px, longest_px);
        }
        Ok(Decoded {
            pixels: image.into_rgba8(),
            paper_m_per_px: density(bytes).map(|per_metre| shrinkage / per_metre),
            is_as_in_file: orientation == Orientation::NoTransforms && shrinkage == 1.0,
        })
    })
}

/// Decodes a saved picture, scaled down so that no side is longer than `longest_px`.
pub fn pixels(file: &PictureFile, longest_px: u32) -> Result<RgbaImage, String> {
    decode(&file.0, longest_px).map(|decoded| decoded.pixels)
}

pub fn encode(pixels: &RgbaImage, format: ImageFormat) -> Result<PictureFile, String> {
    let mut file = Cursor::new(Vec::new());
    let image = DynamicImage::from(pixels.clone());
    let image = if format == ImageFormat::Jpeg { image.into_rgb8().into() } else { image };
    image.write_to(&mut file, format).map_err(|error| format!("{error}."))?;
    Ok(PictureFile(file.into_inner().into()))
}
