//! Draws pages as pixels, for PNG files and for previews.

use glam::Vec2;
use skrifa::outline::OutlinePen;
use tiny_skia::{
    Color, FillRule, FilterQuality, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke,
    Transform,
};

use super::page::stacked_size;
use super::{Mark, Page, Rgb, Stencil};

const DOTS_PER_MM: f32 = 200.0 / 25.4;
/// Many or large pages get fewer dots to the millimetre.
const MOST_PIXELS: f32 = 64e6;

struct Outliner(PathBuilder);

impl OutlinePen for Outliner {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

fn path(rings: &[Vec<Vec2>], is_closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (first, rest) in rings.iter().filter_map(|ring| ring.split_first()) {
        path.move_to(first.x, first.y);
        for point in rest {
            path.line_to(point.x, point.y);
        }
        if is_closed {
            path.close();
        }
    }
    path.finish()
}

fn paint([red, green, blue]: Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn draw_stencil(
    pixmap: &mut Pixmap,
    stencil: &Stencil,
    size: Vec2,
    transform: Transform,
    mask: Option<&Mask>,
) {
    // Sampling a much larger picture would miss its thin lines, so it is first averaged down to the dots that it covers.
    let dots = (size * transform.sx.hypot(transform.ky)).ceil().max(Vec2::ONE);
    let is_larger = dots.x < stencil.0.width() as f32 && dots.y < stencil.0.height() as f32;
    let shrunk = is_larger.then(|| image::imageops::thumbnail(&stencil.0, dots.x as u32, dots.y as u32));
    let ink = shrunk.as_ref().unwrap_or(&stencil.0);
    let Some(mut black) = Pixmap::new(ink.width(), ink.height()) else { return };
    for ([.., alpha], ink) in black.data_mut().as_chunks_mut::<4>().0.iter_mut().zip(ink.as_raw()) {
        *alpha = *ink;
    }
    let placed = transform.pre_scale(size.x / ink.width() as f32, size.y / ink.height() as f32);
    let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
    pixmap.draw_pixmap(0, 0, black.as_ref(), &paint, placed, mask);
}

fn draw(pixmap: &mut Pixmap, mark: &Mark, transform: Transform, mask: Option<&Mask>) {
    match mark {
        Mark::Shape(shape) => {
            let Some(path) = path(&shape.rings, shape.is_closed) else { return };
            if let Some(fill) = shape.fill {
                pixmap.fill_path(&path, &paint(fill), FillRule::EvenOdd, transform, mask);
            }
            if let Some((colour, width)) = shape.stroke {
                let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
                pixmap.stroke_path(&path, &paint(colour), &stroke, transform, mask);
            }
        }
        Mark::Text { at, line, size_mm, colour } => {
            for run in &line.runs {
                let scale = size_mm / run.font.units_per_em;
                let mut pen = run.start;
                for glyph in &run.glyphs {
                    let mut outliner = Outliner(PathBuilder::new());
                    run.font.outline(glyph.id, &mut outliner);
                    let origin = *at + Vec2::new(pen + glyph.offset.0, -glyph.offset.1) * *size_mm;
                    let placed = transform.pre_translate(origin.x, origin.y).pre_scale(scale, -scale);
                    if let Some(path) = outliner.0.finish() {
                        pixmap.fill_path(&path, &paint(*colour), FillRule::Winding, placed, mask);
                    }
                    pen += glyph.advance;
                }
            }
        }
        Mark::Qr(area, code) => draw(pixmap, &code.lines(*area), transform, mask),
        Mark::Stencil(stencil, size) => draw_stencil(pixmap, stencil, *size, transform, mask),
        Mark::Transformed(inner, marks) => {
            let [a, b, c, d, x, y] = inner.to_cols_array();
            for mark in marks {
                draw(pixmap, mark, transform.pre_concat(Transform::from_row(a, b, c, d, x, y)), mask);
            }
        }
        Mark::Clipped(area, marks) => {
            let Some((mut mask, clip)) =
                Mask::new(pixmap.width(), pixmap.height()).zip(path(&[area.corners()], true))
            else {
                return;
            };
            mask.fill_path(&clip, FillRule::Winding, false, transform);
            for mark in marks {
                draw(pixmap, mark, transform, Some(&mask));
            }
        }
        Mark::Shared(marks) => {
            for mark in marks.iter() {
                draw(pixmap, mark, transform, mask);
            }
        }
    }
}

/// Draws the pages one under another.
pub fn to_pixels(pages: &[Page], dots_per_mm: f32) -> Result<Pixmap, String> {
    let size = (stacked_size(pages) * dots_per_mm).round();
    let mut pixmap = Pixmap::new(size.x as u32, size.y as u32).ok_or("there is nothing to draw.")?;
    pixmap.fill(Color::WHITE);
    let mut transform = Transform::from_scale(dots_per_mm, dots_per_mm);
    for page in pages {
        for mark in &page.marks {
            draw(&mut pixmap, mark, transform, None);
        }
        transform = transform.pre_translate(0.0, page.size.y);
    }
    Ok(pixmap)
}

/// Returns the pages one under another as a PNG file, at 200 dots to the inch if that is not too large.
pub fn to_png(pages: &[Page]) -> Result<Vec<u8>, String> {
    let dots_per_mm = DOTS_PER_MM.min((MOST_PIXELS / stacked_size(pages).element_product()).sqrt());
    to_pixels(pages, dots_per_mm)?.encode_png().map_err(|error| format!("{error}."))
}
