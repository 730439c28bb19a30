//! Puts a picture's lines, solid shapes and edges of tints together, with a pen for each.

use glam::DVec2;
use image::RgbaImage;

use super::blobs::Blob;
use super::ink::Ink;
use super::lettering::Lettering;
use super::lines::{TracedLine, centre_lines, land_ends, longest_break_px, samples, width_of};
use super::plane::{Plane, SET, pixel_at};
use super::solids::{Rim, rims, thick_parts};
use super::tints::{Hue, Tints};
use crate::geometry::Segment;
use crate::recognition::{Linework, Pen, PenStyle, SheetLayer, SheetPath};

/// A line that touches nothing is a speck, unless it is this many times as long as a break may be.
const SHORTEST_LOOSE_LINE: f64 = 2.0;
/// A part shorter than this shows too little of its pen, and takes that of the part before it.
const SHORTEST_PENNED_PX: f64 = 8.0;
/// The widths of the pens. A line gets the nearest.
const PEN_WIDTHS_PX: [f64; 3] = [1.5, 4.0, 8.0];
/// How far from an edge its tints are looked at.
const TINT_DEPTH_PX: f64 = 4.0;

/// Returns the picture's lines, in pixels from its lower left corner, without its lettering.
pub fn trace(picture: &RgbaImage) -> Linework {
    let ink = Ink::of(picture);
    let (lettering, tints) = rayon::join(|| Lettering::find(&ink), || Tints::of(picture, ink.is_negative));
    let marks = lettering.erased_from(&ink.mask);
    let solid = thick_parts(&marks, lettering.line_width_px).zip(&tints.black(), u8::max);
    let edges = tints.edges();
    let thin = marks.zip(&edges, u8::max).without(&solid.greatest(2));
    let (mut lines, rims) = rayon::join(|| centre_lines(thin, &ink.strength), || rims_by_hue(&solid, &tints));

    let longest_break = longest_break_px(&marks);
    lines.retain(|line| line.is_attached.contains(&true) || line.length() >= longest_break);
    land_ends(&mut lines, rims.iter().flat_map(|(rim, _)| Segment::of_path(&rim.ring)), longest_break);
    lines
        .retain(|line| line.is_attached == [true; 2] || line.length() >= SHORTEST_LOOSE_LINE * longest_break);

    let layer = SheetLayer { name: "Picture".to_owned(), is_off: false };
    let mut sheet = Linework { layers: vec![layer], ..Linework::default() };
    for line in lines {
        add_line(&mut sheet, line, |part| pen_of(part, &marks, &tints));
    }
    for (rim, hue) in rims {
        add_path(
            &mut sheet,
            Pen { colour: hue.colour(), style: PenStyle::Filled, ..Pen::default() },
            rim.ring,
        );
    }
    sheet
}

/// Returns the edges of solid shapes. A coloured symbol that overlaps a black wall gets an edge of its own.
fn rims_by_hue(solid: &Plane, tints: &Tints) -> Vec<(Rim, Hue)> {
    let blobs = Blob::all_in(solid);
    let pixels = || blobs.iter().flat_map(Blob::pixels);
    let mut coloured = solid.blank();
    pixels()
        .filter(|pixel| tints.hue_of_ink(*pixel) != Hue::Neutral)
        .for_each(|pixel| coloured.set(pixel, SET));
    // The fringe of a coloured shape is too pale to have a hue, and that of a black one may have a false hue.
    let coloured = coloured.least(1).greatest(3);
    let mut found = Vec::new();
    for is_coloured in [false, true] {
        for rim in rims(pixels(), |pixel| solid.has(pixel) && coloured.has(pixel) == is_coloured) {
            let hues = rim.pixels.iter().map(|pixel| tints.hue_of_ink(*pixel));
            let hue = Hue::commonest(hues.filter(|hue| is_coloured && *hue != Hue::Neutral));
            found.push((rim, hue));
        }
    }
    found
}

fn pen_of(part: &[DVec2], marks: &Plane, tints: &Tints) -> Pen {
    let hues = Segment::of_path(part).flat_map(|segment| {
        samples(segment).map(move |point| {
            if marks.has(pixel_at(point)) {
                tints.hue_of_ink(pixel_at(point))
            } else {
                tints.hue_of_edge(point, segment.heading().perp() * TINT_DEPTH_PX)
            }
        })
    });
    let widths = Segment::of_path(part).map(|segment| width_of(segment, marks));
    let width = super::plane::median(widths).unwrap_or(1.0);
    let nearer = |a: &f64, b: &f64| (a - width).abs().total_cmp(&(b - width).abs());
    let width = PEN_WIDTHS_PX.into_iter().min_by(nearer).unwrap_or(width);
    Pen { colour: Hue::commonest(hues).colour(), width, ..Pen::default() }
}

/// Adds a line as one path for each curve, and one for each run of straight segments of one pen.
fn add_line(sheet: &mut Linework, line: TracedLine, pen_of: impl Fn(&[DVec2]) -> Pen) {
    let mut straight: Option<(Pen, Vec<DVec2>)> = None;
    let mut paths = Vec::new();
    for part in line.parts {
        let &[from, to] = &part[..] else {
            paths.extend(straight.take());
            paths.push((pen_of(&part), part));
            continue;
        };
        let pen = pen_of(&part);
        match &mut straight {
            Some((open, points)) if *open == pen || from.distance(to) < SHORTEST_PENNED_PX => points.push(to),
            _ => paths.extend(straight.replace((pen, part))),
        }
    }
    for (pen, points) in paths.into_iter().chain(straight) {
        add_path(sheet, pen, points);
    }
}

fn add_path(sheet: &mut Linework, pen: Pen, points: Vec<DVec2>) {
    let pen = sheet.pens.iter().position(|known| *known == pen).unwrap_or_else(|| {
        sheet.pens.push(pen);
        sheet.pens.len() - 1
    });
    sheet.paths.push(SheetPath { pen, points });
}
