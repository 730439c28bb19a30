//! A page, the marks on it, and rectangles to lay them out with.

use std::sync::Arc;

use glam::{Affine2, Vec2, vec2};

use super::fonts::ShapedLine;
use super::{Qr, Stencil};

pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0x1A; 3];
pub const QUIET: Rgb = [0x5A; 3];
pub const RULE: Rgb = [0xB4; 3];
pub const PALE: Rgb = [0xEE; 3];
pub const WHITE: Rgb = [0xFF; 3];
pub const MM_PER_POINT: f32 = 25.4 / 72.0;

/// An upright rectangle on a page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageRect {
    pub min: Vec2,
    pub max: Vec2,
}

impl PageRect {
    pub fn new(min: Vec2, size: Vec2) -> Self {
        Self { min, max: min + size }
    }

    pub fn around(centre: Vec2, size: Vec2) -> Self {
        Self::new(centre - size / 2.0, size)
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn inset(self, x: f32, y: f32) -> Self {
        Self { min: self.min + vec2(x, y), max: self.max - vec2(x, y) }
    }

    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    /// Takes a strip off the top, and returns it.
    pub fn cut_top(&mut self, height: f32) -> Self {
        let strip = Self::new(self.min, vec2(self.size().x, height));
        self.min.y += height;
        strip
    }

    pub fn cut_bottom(&mut self, height: f32) -> Self {
        self.max.y -= height;
        Self::new(vec2(self.min.x, self.max.y), vec2(self.size().x, height))
    }

    pub fn cut_left(&mut self, width: f32) -> Self {
        let strip = Self::new(self.min, vec2(width, self.size().y));
        self.min.x += width;
        strip
    }

    pub fn cut_right(&mut self, width: f32) -> Self {
        self.max.x -= width;
        Self::new(vec2(self.max.x, self.min.y), vec2(width, self.size().y))
    }

    pub fn corners(self) -> Vec<Vec2> {
        vec![self.min, vec2(self.max.x, self.min.y), self.max, vec2(self.min.x, self.max.y)]
    }
}

/// A colour and a width.
pub type Pen = (Rgb, f32);

/// Polygons or open paths. A ring that lies inside another is a hole.
#[derive(Clone)]
pub struct Shape {
    pub rings: Vec<Vec<Vec2>>,
    pub is_closed: bool,
    pub fill: Option<Rgb>,
    pub stroke: Option<Pen>,
}

/// Something that is drawn on a page.
#[derive(Clone)]
pub enum Mark {
    Shape(Shape),
    /// A line of text. `at` is the left end of its baseline, and `size_mm` is the size of an em.
    Text {
        at: Vec2,
        line: Arc<ShapedLine>,
        size_mm: f32,
        colour: Rgb,
    },
    Qr(PageRect, Qr),
    /// A picture of this size, with its top left at zero. A file stores it once, however often it is used.
    Stencil(Arc<Stencil>, Vec2),
    Transformed(Affine2, Vec<Mark>),
    Clipped(PageRect, Vec<Mark>),
    /// Marks that are the same on many pages, and are stored once.
    Shared(Arc<Vec<Mark>>),
}

impl Mark {
    pub fn ring(points: Vec<Vec2>, fill: Option<Rgb>, stroke: Option<Pen>) -> Self {
        Self::Shape(Shape { rings: vec![points], is_closed: true, fill, stroke })
    }

    pub fn filled(area: PageRect, fill: Rgb) -> Self {
        Self::ring(area.corners(), Some(fill), None)
    }

    pub fn framed(area: PageRect, pen: Pen) -> Self {
        Self::ring(area.corners(), None, Some(pen))
    }

    pub fn line(points: impl Into<Vec<Vec2>>, pen: Pen) -> Self {
        Self::Shape(Shape { rings: vec![points.into()], is_closed: false, fill: None, stroke: Some(pen) })
    }

    pub fn underline(area: PageRect, pen: Pen) -> Self {
        Self::line([vec2(area.min.x, area.max.y), area.max], pen)
    }

    pub fn circle(centre: Vec2, radius: f32, fill: Option<Rgb>, stroke: Option<Pen>) -> Self {
        let corners = if radius > 3.0 { 48 } else { 20 };
        let point = |step: u8| {
            centre + Vec2::from_angle(std::f32::consts::TAU * f32::from(step) / f32::from(corners)) * radius
        };
        Self::ring((0..corners).map(point).collect(), fill, stroke)
    }
}

/// One page of a document. Its size is in millimetres.
#[derive(Clone)]
pub struct Page {
    pub size: Vec2,
    pub marks: Vec<Mark>,
    /// The bookmark of the part of the document that starts on this page.
    pub part: Option<String>,
    /// A bookmark under that of the current part.
    pub bookmark: Option<String>,
}

impl Page {
    pub fn new(size: Vec2) -> Self {
        Self { size, marks: Vec::new(), part: None, bookmark: None }
    }

    pub fn area(&self) -> PageRect {
        PageRect::new(Vec2::ZERO, self.size)
    }

    /// Returns the area inside the margins. The bottom margin holds the footer.
    pub fn body(&self) -> PageRect {
        PageRect { min: vec2(12.0, 13.0), max: self.size - vec2(12.0, 15.0) }
    }
}

/// Returns the size of the pages when they are put one under another, for a format that has only one.
pub(super) fn stacked_size(pages: &[Page]) -> Vec2 {
    pages.iter().fold(Vec2::ZERO, |size, page| vec2(size.x.max(page.size.x), size.y + page.size.y))
}
