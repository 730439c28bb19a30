//! Writes pages as PDF, with real text in embedded fonts, vectors, and bookmarks.

use std::sync::Arc;

use glam::Vec2;
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::graphic::Graphic;
use krilla::image::{BitsPerComponent, CustomImage, Image, ImageColorspace};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineJoin, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph, Tag};
use rustc_hash::FxHashMap;

use super::fonts::{Glyph, Run};
use super::{MM_PER_POINT, Mark, Page, Rgb, Stencil};

#[derive(Default)]
struct PdfWriter {
    fonts: FxHashMap<usize, Font>,
    shared: FxHashMap<*const Vec<Mark>, Graphic>,
    stencils: FxHashMap<*const Stencil, Image>,
}

/// A stencil as PDF has it: a black image, with the ink as its mask.
#[derive(Clone, Hash)]
struct MaskedBlack {
    black: Arc<[u8]>,
    stencil: Arc<Stencil>,
}

impl CustomImage for MaskedBlack {
    fn color_channel(&self) -> &[u8] {
        &self.black
    }

    fn alpha_channel(&self) -> Option<&[u8]> {
        Some(self.stencil.0.as_raw())
    }

    fn bits_per_component(&self) -> BitsPerComponent {
        BitsPerComponent::Eight
    }

    fn size(&self) -> (u32, u32) {
        self.stencil.0.dimensions()
    }

    fn icc_profile(&self) -> Option<&[u8]> {
        None
    }

    fn color_space(&self) -> ImageColorspace {
        ImageColorspace::Luma
    }
}

fn path(rings: &[Vec<Vec2>], is_closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for ring in rings {
        // A hundredth of a millimetre is finer than any printer, and keeps the file small.
        let mut points = ring.iter().map(|point| (*point * 100.0).round() / 100.0);
        if let Some(first) = points.next() {
            path.move_to(first.x, first.y);
        }
        for point in points {
            path.line_to(point.x, point.y);
        }
        if is_closed {
            path.close();
        }
    }
    path.finish()
}

fn fill([red, green, blue]: Rgb) -> Fill {
    Fill { paint: rgb::Color::new(red, green, blue).into(), rule: FillRule::EvenOdd, ..Fill::default() }
}

impl PdfWriter {
    fn font(&mut self, run: &Run) -> Result<Font, String> {
        let source = run.font;
        if let Some(font) = self.fonts.get(&source.number) {
            return Ok(font.clone());
        }
        let weight = source.weight.map(|weight| (Tag::new(b"wght"), weight));
        let font = Font::new_variable(source.data.into(), source.index, weight.as_slice())
            .ok_or_else(|| format!("the font for “{}” cannot be embedded.", run.text))?;
        self.fonts.insert(source.number, font.clone());
        Ok(font)
    }

    fn image(&mut self, stencil: &Arc<Stencil>) -> Result<Image, String> {
        if let Some(image) = self.stencils.get(&Arc::as_ptr(stencil)) {
            return Ok(image.clone());
        }
        let black = vec![0; stencil.0.as_raw().len()].into();
        let image = Image::from_custom(MaskedBlack { black, stencil: stencil.clone() }, false)
            .map_err(|error| format!("a picture cannot be embedded ({error})."))?;
        self.stencils.insert(Arc::as_ptr(stencil), image.clone());
        Ok(image)
    }

    fn draw(&mut self, surface: &mut Surface<'_>, marks: &[Mark]) -> Result<(), String> {
        marks.iter().try_for_each(|mark| self.mark(surface, mark))
    }

    fn mark(&mut self, surface: &mut Surface<'_>, mark: &Mark) -> Result<(), String> {
        match mark {
            Mark::Shape(shape) => {
                let pen = |(colour, width)| Stroke {
                    paint: fill(colour).paint,
                    width,
                    line_join: LineJoin::Round,
                    ..Stroke::default()
                };
                surface.set_fill(shape.fill.map(fill));
                surface.set_stroke(shape.stroke.map(pen));
                if let Some(path) = path(&shape.rings, shape.is_closed) {
                    surface.draw_path(&path);
                }
            }
            Mark::Text { at, line, size_mm, colour } => {
                surface.set_fill(Some(Fill { rule: FillRule::NonZero, ..fill(*colour) }));
                surface.set_stroke(None);
                for run in &line.runs {
                    let glyph = |glyph: &Glyph| {
                        KrillaGlyph::new(
                            GlyphId::new(glyph.id.into()),
                            glyph.advance,
                            glyph.offset.0,
                            glyph.offset.1,
                            0.0,
                            glyph.text.clone(),
                            None,
                        )
                    };
                    let start = Point::from_xy(at.x + run.start * size_mm, at.y);
                    let glyphs: Vec<_> = run.glyphs.iter().map(glyph).collect();
                    surface.draw_glyphs(start, &glyphs, self.font(run)?, &run.text, *size_mm, false);
                }
            }
            Mark::Qr(area, code) => self.mark(surface, &code.lines(*area))?,
            Mark::Stencil(stencil, size) => {
                if let Some(size) = Size::from_wh(size.x, size.y) {
                    surface.draw_image(self.image(stencil)?, size);
                }
            }
            Mark::Transformed(transform, marks) => {
                let [a, b, c, d, x, y] = transform.to_cols_array();
                surface.push_transform(&Transform::from_row(a, b, c, d, x, y));
                let drawn = self.draw(surface, marks);
                surface.pop();
                drawn?;
            }
            Mark::Clipped(area, marks) => {
                let Some(clip) = path(&[area.corners()], true) else { return Ok(()) };
                surface.push_clip_path(&clip, &FillRule::NonZero);
                let drawn = self.draw(surface, marks);
                surface.pop();
                drawn?;
            }
            Mark::Shared(marks) => {
                if !self.shared.contains_key(&Arc::as_ptr(marks)) {
                    let mut builder = surface.stream_builder();
                    self.draw(&mut builder.surface(), marks)?;
                    self.shared.insert(Arc::as_ptr(marks), Graphic::new(builder.finish(), false));
                }
                surface.draw_graphic(self.shared[&Arc::as_ptr(marks)].clone());
            }
        }
        Ok(())
    }
}

fn outline(pages: &[Page]) -> Outline {
    let mut parts: Vec<OutlineNode> = Vec::new();
    for (index, page) in pages.iter().enumerate() {
        let node = |title: &String| {
            OutlineNode::new(title.clone(), XyzDestination::new(index, Point::from_xy(0.0, 0.0)))
        };
        if let Some(title) = &page.part {
            parts.push(node(title));
        }
        if let Some((part, title)) = parts.last_mut().zip(page.bookmark.as_ref()) {
            part.push_child(node(title));
        }
    }
    let mut outline = Outline::new();
    for part in parts {
        outline.push_child(part);
    }
    outline
}

/// Asks viewers to print a PDF of [`to_pdf`] at its actual size. The writer has no setting for that, but it puts the
/// catalogue last, so only the position of the table after it changes.
pub fn forbid_scaling(pdf: &mut Vec<u8>) {
    const PREFERENCES: &[u8] = b"/ViewerPreferences<</PrintScaling/None>>";
    let last = |pdf: &[u8], words: &[u8]| {
        pdf.windows(words.len()).rposition(|window| window == words).map(|at| at + words.len())
    };
    let (Some(catalogue), Some(pointer)) = (last(pdf, b"/Type/Catalog"), last(pdf, b"startxref\n")) else {
        return;
    };
    let Some(table) =
        String::from_utf8_lossy(&pdf[pointer..]).lines().next().and_then(|line| line.parse::<usize>().ok())
    else {
        return;
    };
    if pdf.get(catalogue..table).is_some_and(|between| last(between, b" 0 obj").is_none()) {
        pdf.splice(pointer.., format!("{}\n%%EOF", table + PREFERENCES.len()).into_bytes());
        pdf.splice(catalogue..catalogue, PREFERENCES.iter().copied());
    }
}

pub fn to_pdf(pages: &[Page], title: &str) -> Result<Vec<u8>, String> {
    let mut document = krilla::Document::new();
    let mut writer = PdfWriter::default();
    for page in pages {
        let size = page.size / MM_PER_POINT;
        let mut pdf_page =
            document.start_page_with(PageSettings::from_wh(size.x, size.y).ok_or("a pdf_page has no size.")?);
        let mut surface = pdf_page.surface();
        surface.push_transform(&Transform::from_scale(1.0 / MM_PER_POINT, 1.0 / MM_PER_POINT));
        let drawn = writer.draw(&mut surface, &page.marks);
        surface.pop();
        drawn?;
    }
    document.set_outline(outline(pages));
    document.set_metadata(
        Metadata::new().title(title.to_owned()).creator("Moveday".to_owned()).language("en".to_owned()),
    );
    document.finish().map_err(|error| format!("the PDF could not be made ({error})."))
}
