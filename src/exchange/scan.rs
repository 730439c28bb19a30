//! Reads pictures and PDF pages, to trace a floor over.

use std::io::Cursor;
use std::sync::Arc;

use glam::DVec2;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use super::guard::refuse_on_panic;
use crate::geometry::Pose;
use crate::model::{Picture, PictureFile};

pub const LARGEST_FILE_MB: u64 = 200;
const MOST_MEGAPIXELS: u64 = 250;
/// A larger picture is scaled down to this, which every graphics card can show.
const LONGEST_SIDE_PX: u32 = 4_096;
/// Until the planner has set the scale, a PDF is taken to be at 1:100 and a picture this wide.
const USUAL_WIDTH_M: f64 = 40.0;

/// A PNG, JPEG or PDF file that has not been decoded yet.
pub struct Scan {
    pub name: String,
    bytes: Arc<Vec<u8>>,
    pub pages: usize,
}

fn is_pdf(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(b"%PDF-")
}

pub fn looks_like_scan(bytes: &[u8]) -> bool {
    is_pdf(bytes) || bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xff\xd8\xff")
}

const UNREADABLE: &str = "it is damaged beyond reading.";

fn open_pdf(bytes: &Arc<Vec<u8>>) -> Result<Pdf, String> {
    Pdf::new(bytes.clone()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            "the PDF is protected by a password. Print it to a new PDF first.".to_owned()
        }
        LoadPdfError::Invalid => "the PDF is damaged.".to_owned(),
    })
}

/// Returns the picture the right way up, and whether the file already stores it that way.
fn decode(bytes: &[u8]) -> Result<(DynamicImage, bool), String> {
    let damaged = |error: image::ImageError| format!("the picture is damaged ({error}).");
    let mut reader =
        ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| damaged(error.into()))?;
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
    Ok((image, orientation == Orientation::NoTransforms))
}

fn shrunk_to_fit(image: DynamicImage, longest_px: u32) -> DynamicImage {
    if image.width().max(image.height()) > longest_px {
        image.thumbnail(longest_px, longest_px)
    } else {
        image
    }
}

/// Decodes a saved picture, scaled down so that no side is longer than `longest_px`.
pub fn pixels(file: &PictureFile, longest_px: u32) -> Result<RgbaImage, String> {
    refuse_on_panic(UNREADABLE, || Ok(shrunk_to_fit(decode(&file.0)?.0, longest_px).into_rgba8()))
}

impl Scan {
    pub fn read(bytes: Vec<u8>, name: &str) -> Result<Self, String> {
        if bytes.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
            return Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB for a picture or PDF."));
        }
        let bytes = Arc::new(bytes);
        let count_pages = || Ok(if is_pdf(&bytes) { open_pdf(&bytes)?.pages().len() } else { 1 });
        match refuse_on_panic(UNREADABLE, count_pages)? {
            0 => Err("the PDF has no pages.".to_owned()),
            pages => Ok(Self { name: name.to_owned(), bytes, pages }),
        }
    }

    /// Returns a page as a picture for an underlay. Pages count from 0.
    pub fn picture(&self, page: usize) -> Result<Picture, String> {
        self.picture_within(page, LONGEST_SIDE_PX)
    }

    /// Returns a page as a picture with no side longer than `longest_px`.
    pub(super) fn picture_within(&self, page: usize, longest_px: u32) -> Result<Picture, String> {
        refuse_on_panic(UNREADABLE, || {
            let (image, width_m, matches_file) = if is_pdf(&self.bytes) {
                self.render(page, longest_px).map(|(image, width_m)| (image, width_m, false))?
            } else {
                decode(&self.bytes).map(|(image, is_upright)| (image, USUAL_WIDTH_M, is_upright))?
            };
            let size = DVec2::new(1.0, f64::from(image.height()) / f64::from(image.width().max(1))) * width_m;
            let mut file = Cursor::new(Vec::new());
            if matches_file && image.width().max(image.height()) <= longest_px {
                file.get_mut().extend(self.bytes.iter());
            } else {
                let format = image::guess_format(&self.bytes).unwrap_or(ImageFormat::Png);
                shrunk_to_fit(image, longest_px)
                    .write_to(&mut file, format)
                    .map_err(|error| format!("{error}."))?;
            }
            Ok(Picture {
                pose: Pose::new(size / 2.0, 0.0),
                size: size.into(),
                file: PictureFile(file.into_inner().into()),
            })
        })
    }

    /// Renders a PDF page, and returns it with its width in metres at 1:100.
    fn render(&self, page: usize, longest_px: u32) -> Result<(DynamicImage, f64), String> {
        let pdf = open_pdf(&self.bytes)?;
        let page = pdf.pages().get(page).ok_or("it has no such page.")?;
        let (width_pt, height_pt) = page.render_dimensions();
        let scale = (longest_px - 1) as f32 / width_pt.max(height_pt);
        let settings = hayro::PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixmap = hayro::render(
            page,
            &hayro::RenderCache::new(),
            &Default::default(),
            &Default::default(),
            &settings,
        );
        let image = RgbaImage::from_raw(
            pixmap.width().into(),
            pixmap.height().into(),
            pixmap.data_as_u8_slice().to_vec(),
        );
        let image = image.filter(|image| !image.is_empty()).ok_or("that page has no size.")?;
        Ok((DynamicImage::from(image).into_rgb8().into(), f64::from(width_pt) / 72.0 * 0.0254 * 100.0))
    }
}
