//! What a page says beside what it draws: its measured viewports, and text that is kept in annotations.

use glam::DVec2;
use hayro::hayro_syntax::object::{self, Array, Dict, Name};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, Point};

use super::device::vector;
use crate::geometry::Bounds;
use crate::recognition::TextLine;
use crate::text::tidy;

/// A part of the page whose scale the file states.
#[derive(Clone, Debug)]
pub struct Viewport {
    /// How many of `unit` one point stands for.
    pub per_point: f64,
    /// The unit's name, which CAD programs mostly leave blank.
    pub unit: String,
}

/// Returns a text entry of a dictionary, which is in UTF-16 or UTF-8 if it has a byte-order mark.
pub(super) fn text_entry(dictionary: &Dict<'_>, key: &str) -> Option<String> {
    let text = dictionary.get::<object::String<'_>>(key)?;
    Some(tidy(&encoding_rs::WINDOWS_1252.decode(text.as_bytes()).0))
}

fn dictionaries<'a>(parent: &Dict<'a>, key: &str) -> Vec<Dict<'a>> {
    parent.get::<Array<'a>>(key).map(|array| array.iter().collect()).unwrap_or_default()
}

fn rectangle(dictionary: &Dict<'_>, key: &str, to_sheet: Affine) -> Option<Bounds> {
    let corners = dictionary.get::<object::Rect>(key)?;
    let corner = |x, y| vector(to_sheet * Point::new(x, y));
    Some(Bounds::between(corner(corners.x0, corners.y0), corner(corners.x1, corners.y1)))
}

pub fn viewports(page: &Page<'_>) -> Vec<Viewport> {
    let viewport = |entry: &Dict<'_>| {
        let format = dictionaries(&entry.get::<Dict<'_>>("Measure")?, "X").into_iter().next()?;
        Some(Viewport {
            per_point: format.get::<f64>("C").filter(|factor| factor.is_normal() && *factor > 0.0)?,
            unit: text_entry(&format, "U").unwrap_or_default(),
        })
    };
    dictionaries(page.raw(), "VP").iter().filter_map(viewport).collect()
}

/// Returns the text that AutoCAD draws as strokes and repeats in an annotation, so that it can be searched for.
pub fn stroke_text(page: &Page<'_>, to_sheet: Affine) -> Vec<TextLine> {
    let line = |annotation: &Dict<'_>| {
        let is_square = annotation.get::<Name<'_>>("Subtype")?.as_str() == "Square";
        if !is_square || !text_entry(annotation, "T")?.contains("SHX") {
            return None;
        }
        let text = text_entry(annotation, "Contents").filter(|text| !text.is_empty())?;
        let bounds = rectangle(annotation, "Rect", to_sheet)?;
        let size = bounds.size();
        let is_upright = size.x >= size.y || text.chars().count() < 3;
        let (size, turn_deg) = if is_upright { (size, 0.0) } else { (DVec2::new(size.y, size.x), 90.0) };
        // The annotation leaves a margin around its letters.
        let size = size - size.min_element() * 0.3;
        let line =
            TextLine { text, centre: bounds.centre(), turn_deg, size, is_drawn: true, ..TextLine::default() };
        (size.is_finite() && size.y > 0.0).then_some(line)
    };
    dictionaries(page.raw(), "Annots").iter().filter_map(line).collect()
}
