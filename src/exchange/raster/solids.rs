//! Shapes that are too thick to be lines, such as filled walls and columns.

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::fitting::parts;
use super::plane::{Pixel, Plane, centre_of};

/// A shape is solid from this many times the usual width of a line.
const LINE_WIDTHS: f64 = 2.5;
/// Whatever the usual line, a mark wider than this share of the picture's longest side is solid.
const WIDEST_LINE_SHARE: f64 = 1.0 / 400.0;
const THINNEST_SOLID_PX: f64 = 5.0;

/// The closed edge of a shape or of a hole in it.
pub struct Rim {
    pub ring: Vec<DVec2>,
    /// The pixels just inside the edge.
    pub pixels: Vec<Pixel>,
}

/// Returns the parts of the mask that are much thicker than its usual line.
pub fn thick_parts(mask: &Plane, line_width_px: f64) -> Plane {
    let widest_line = mask.longest_side() as f64 * WIDEST_LINE_SHARE;
    let radius = ((line_width_px * LINE_WIDTHS).min(widest_line).max(THINNEST_SOLID_PX) / 2.0) as usize;
    mask.least(radius).greatest(radius)
}

/// Returns the edges of the shapes that consist of the `pixels` for which `is_inside` holds.
pub fn rims(pixels: impl Iterator<Item = Pixel>, is_inside: impl Fn(Pixel) -> bool) -> Vec<Rim> {
    const DOWN: Pixel = (0, -1);
    let step = |(x, y): Pixel, (dx, dy): Pixel| (x + dx, y + dy);
    let mut walked = FxHashSet::default();
    let mut rims = Vec::new();
    for start in pixels.filter(|pixel| is_inside(*pixel) && !is_inside(step(*pixel, DOWN))) {
        if walked.contains(&start) {
            continue;
        }
        let (mut pixel, mut out) = (start, DOWN);
        let (mut points, mut pixels) = (Vec::new(), Vec::new());
        // The walk goes from one side of a pixel to the next, with the shape on its left.
        while out != DOWN || walked.insert(pixel) {
            points.push(centre_of(pixel).midpoint(centre_of(step(pixel, out))));
            pixels.push(pixel);
            let ahead = (-out.1, out.0);
            let next = step(pixel, ahead);
            if !is_inside(next) {
                out = ahead;
            } else if is_inside(step(next, out)) {
                (pixel, out) = (step(next, out), (out.1, -out.0));
            } else {
                pixel = next;
            }
        }
        points.extend(points.first().copied());
        let mut ring = parts(&points).concat();
        ring.dedup();
        if ring.len() > 3 {
            rims.push(Rim { ring, pixels });
        }
    }
    rims
}
