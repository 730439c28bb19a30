//! Reads the pages of a PDF as lines and words, or as pictures.

mod device;
mod glyphs;
mod page_data;

use std::sync::Arc;

use glam::{DVec2, dvec2};
use hayro::hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::kurbo::Rect;
use hayro::vello_cpu::color::palette::css::WHITE;
use image::RgbaImage;
pub use page_data::Viewport;

use self::device::LineDevice;
use super::ReadProgress;
use crate::recognition::Linework;

/// A point is a 72nd of an inch.
pub const METRES_PER_POINT: f64 = 0.0254 / 72.0;

pub fn looks_like_pdf(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(b"%PDF-")
}

/// A page as it is displayed, in points from its lower left corner.
pub struct PdfPage {
    pub linework: Linework,
    pub size: DVec2,
    /// The share of the page that pictures cover. A scanned page is nearly all picture.
    pub picture_share: f64,
    pub viewports: Vec<Viewport>,
}

pub struct PdfFile(Pdf);

impl PdfFile {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        // Some mail and document systems pad a file.
        let end = bytes.iter().rposition(|byte| *byte > b' ').map_or(0, |last| last + 1);
        let has_end = bytes[end.saturating_sub(2_048)..end].windows(5).any(|word| word == b"%%EOF");
        let pdf = Pdf::new(Arc::new(bytes)).map_err(|error| match error {
            LoadPdfError::Decryption(_) => "the PDF is protected by a password. Print it to a new PDF first.",
            LoadPdfError::Invalid => "the PDF is damaged.",
        })?;
        if !has_end {
            Err("the PDF ends too early; it may have been cut off.".to_owned())
        } else if pdf.pages().is_empty() {
            Err("the PDF has no pages.".to_owned())
        } else {
            Ok(Self(pdf))
        }
    }

    pub fn page_count(&self) -> usize {
        self.0.pages().len()
    }

    fn page(&self, index: usize) -> Result<(&Page<'_>, DVec2), String> {
        let page = self.0.pages().get(index).ok_or_else(|| format!("it has no page {}.", index + 1))?;
        let (width, height) = page.render_dimensions();
        let size = dvec2(width.into(), height.into());
        let has_size = size.is_finite() && size.min_element() >= 1.0;
        if has_size { Ok((page, size)) } else { Err(format!("page {} has no size.", index + 1)) }
    }

    /// Reads what a page draws. Pages count from 0.
    pub fn read_page(&self, index: usize, progress: &ReadProgress) -> Result<PdfPage, String> {
        let (page, size) = self.page(index)?;
        if page.page_stream().is_none() && page.raw().contains_key(b"Contents") {
            return Err(format!("page {} is damaged.", index + 1));
        }
        let to_sheet = page.initial_transform(false).to_kurbo();
        let cache = InterpreterCache::new();
        let mut device = LineDevice::new(size, progress);
        // Someone's markups are no part of the building, so they go on a layer of their own.
        for (content, layer) in [(RenderContent::PAGE, "Page"), (RenderContent::ANNOTATIONS, "Markups")] {
            let settings = InterpreterSettings { render_content: content, ..InterpreterSettings::default() };
            let whole = Rect::new(0.0, 0.0, size.x, size.y);
            device.start_layer(layer);
            interpret_page(
                page,
                &mut Context::new(to_sheet, whole, &cache, page.xref(), settings),
                &mut device,
            );
        }
        let picture_share = (device.picture_area / size.element_product()).min(1.0);
        let mut linework = device.finish().map_err(|cause| format!("page {} {cause}", index + 1))?;
        linework.texts.extend(page_data::stroke_text(page, to_sheet));
        Ok(PdfPage { linework, size, picture_share, viewports: page_data::viewports(page) })
    }

    /// Renders a page on white, with its longer side at most `longest_px` long.
    pub fn render(&self, index: usize, longest_px: u32) -> Result<RgbaImage, String> {
        let (page, size) = self.page(index)?;
        let scale = (f64::from(longest_px - 1) / size.max_element()) as f32;
        let settings = hayro::PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixmap = hayro::render(
            page,
            &hayro::RenderCache::new(),
            &Default::default(),
            &Default::default(),
            &settings,
        );
        RgbaImage::from_raw(pixmap.width().into(), pixmap.height().into(), pixmap.data_as_u8_slice().to_vec())
            .filter(|image| !image.is_empty())
            .ok_or_else(|| format!("page {} has no size.", index + 1))
    }
}
