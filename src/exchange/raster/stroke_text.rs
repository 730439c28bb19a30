//! Reads text that a drawing has as strokes or filled outlines, and not as characters.

use glam::DVec2;
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::lines::SegmentIndex;
use super::phrases::{Glyph, Phrase, phrases, text_turns};
use super::plane::{Plane, median, quantile};
use super::reading::{View, read_phrases};
use super::tesseract::TextError;
use crate::geometry::{Bounds, Segment};
use crate::recognition::{Linework, PenStyle, SheetPath, TextLine};

/// The limits of a letter's size, as shares of the size of the drawing.
const TALLEST_LETTER_SHARE: f64 = 1.0 / 15.0;
const LOWEST_LETTER_SHARE: f64 = 1.0 / 3_000.0;
const MOST_POINTS_IN_PATH: usize = 400;
const MOST_POINTS_IN_GLYPH: usize = 1_000;
const MOST_GLYPHS: usize = 150_000;
/// A file draws the strokes of a letter one after another, so a stroke is tried against this many glyphs before it.
const RECENT_GLYPHS: usize = 3;
/// Strokes touch if they come within this share of their size.
const TOUCHING_SHARE: f64 = 0.04;
/// Strokes are drawn this wide, as a share of the line's height, whatever their pen.
const STROKE_SHARE: f64 = 0.1;
const LONGEST_PHRASE: usize = 100;

/// Paths of one pen that touch each other.
struct Cluster<'a> {
    paths: Vec<&'a SheetPath>,
    pen: usize,
    bounds: Bounds,
    points: usize,
}

impl Cluster<'_> {
    fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        self.paths.iter().flat_map(|path| path.segments())
    }

    fn touches(&self, other: &Self, is_filled: bool) -> bool {
        let slack = self.bounds.union(other.bounds).size().max_element() * TOUCHING_SHARE;
        if self.pen != other.pen || !self.bounds.grown(slack).intersects(other.bounds) {
            return false;
        }
        let holds = |outer: Bounds, inner: Bounds| outer.contains(inner.min) && outer.contains(inner.max);
        let ends_on = |a: &Self, b: &Self| {
            let latest = a.paths.iter().rev().take(8);
            let mut ends = latest.flat_map(|path| [path.points.first(), path.points.last()]).flatten();
            ends.any(|end| b.segments().any(|segment| segment.distance(*end) <= slack))
        };
        let crosses =
            || other.segments().take(4).any(|own| self.segments().any(|s| s.crossing(own).is_some()));
        (is_filled && (holds(self.bounds, other.bounds) || holds(other.bounds, self.bounds)))
            || ends_on(other, self)
            || ends_on(self, other)
            || crosses()
    }

    /// Returns whether it is more than a line or a box, of which any drawing has rows.
    fn is_intricate(&self) -> bool {
        let Some(longest) = self.segments().max_by(|a, b| a.length().total_cmp(&b.length())) else {
            return false;
        };
        let is_slanted =
            |segment: Segment| (0.1..0.99).contains(&segment.heading().dot(longest.heading()).abs());
        self.segments().any(is_slanted)
    }
}

fn is_filled(sheet: &Linework, pen: usize) -> bool {
    sheet.pens[pen].style == PenStyle::Filled
}

fn clusters<'a>(sheet: &Linework, small: &[(&'a SheetPath, Bounds)]) -> Vec<Cluster<'a>> {
    let mut clusters: Vec<Cluster> = Vec::new();
    for &(path, bounds) in small {
        let mut cluster = Cluster { paths: vec![path], pen: path.pen, bounds, points: path.points.len() };
        for index in (clusters.len().saturating_sub(RECENT_GLYPHS)..clusters.len()).rev() {
            let has_room = clusters[index].points + cluster.points <= MOST_POINTS_IN_GLYPH;
            if has_room && clusters[index].touches(&cluster, is_filled(sheet, path.pen)) {
                let mut earlier = clusters.remove(index);
                earlier.paths.append(&mut cluster.paths);
                earlier.bounds = earlier.bounds.union(cluster.bounds);
                earlier.points += cluster.points;
                cluster = earlier;
            }
        }
        clusters.push(cluster);
    }
    clusters
}

/// Returns the size of the drawing, without strays far from the rest.
fn extent(paths: &[(&SheetPath, Bounds)]) -> Option<f64> {
    let span = |axis: usize| {
        let low = quantile(paths.iter().map(|(_, bounds)| bounds.min[axis]), 0.005)?;
        Some(quantile(paths.iter().map(|(_, bounds)| bounds.max[axis]), 0.995)? - low)
    };
    Some(span(0)?.max(span(1)?)).filter(|extent| *extent > 0.0)
}

/// Returns the lines of text that the sheet's paths spell, in the sheet's unit.
pub fn read_strokes(sheet: &Linework) -> Result<Vec<TextLine>, TextError> {
    let is_usable = |path: &&SheetPath| {
        sheet.shows(path) && path.points.iter().all(|p| p.abs().max_element() < 1e15 && p.is_finite())
    };
    let paths: Vec<_> = sheet.paths.iter().filter(is_usable).filter_map(|p| Some((p, p.bounds()?))).collect();
    let Some(extent) = extent(&paths) else { return Ok(Vec::new()) };
    let (lowest, tallest) = (extent * LOWEST_LETTER_SHARE, extent * TALLEST_LETTER_SHARE);
    let mut small = paths.clone();
    small.retain(|(path, bounds)| {
        bounds.size().max_element() <= tallest && path.points.len() <= MOST_POINTS_IN_PATH
    });
    let mut clusters = clusters(sheet, &small);
    clusters.retain(|cluster| cluster.bounds.size().max_element() <= tallest);
    let fits = |cluster: &Cluster| cluster.bounds.size().max_element() >= lowest;
    let lettered: Vec<usize> =
        (0..clusters.len()).filter(|index| fits(&clusters[*index])).take(MOST_GLYPHS).collect();
    let glyph = |index: &usize| {
        let cluster = &clusters[*index];
        let rim = cluster.paths.iter().flat_map(|path| &path.points).copied().collect();
        Glyph { rim, kind: cluster.pen, is_doubtful: false }
    };
    let glyphs: Vec<Glyph> = lettered.iter().map(glyph).collect();

    let intricate = lettered.iter().map(|index| &clusters[*index]).filter(|cluster| cluster.is_intricate());
    let usual = median(intricate.map(|cluster| cluster.bounds.size().max_element())).unwrap_or(tallest);
    let long = || paths.iter().flat_map(|(path, _)| path.segments()).filter(|s| s.length() > 3.0 * usual);
    let walls = SegmentIndex::new(long().map(|segment| (segment, 0)));
    let (mut phrases, _) = phrases(&glyphs, &text_turns(long()), lowest, &walls);
    for phrase in &mut phrases {
        phrase.members.iter_mut().for_each(|member| *member = lettered[*member]);
    }
    phrases.retain(|phrase| {
        let (first, last) = drawn_between(phrase);
        phrase.members.len() <= LONGEST_PHRASE
            && last - first < 4 * phrase.members.len()
            && phrase.members.iter().any(|index| clusters[*index].is_intricate())
    });
    // Labels go before notes and pairs of symbols, in case there is not the time for all.
    phrases.sort_by_key(|phrase| !(3..=12).contains(&phrase.members.len()));
    read_phrases(&phrases, |view| draw(sheet, &clusters, view))
}

/// Returns the first and the last of a phrase's clusters, in the order of the file.
fn drawn_between(phrase: &Phrase) -> (usize, usize) {
    phrase.members.iter().fold((usize::MAX, 0), |(first, last), index| (first.min(*index), last.max(*index)))
}

fn draw(sheet: &Linework, clusters: &[Cluster], view: &View) -> Plane {
    let mut picture = view.blank();
    let Some(mut pixmap) = Pixmap::new(picture.width as u32, picture.height as u32) else { return picture };
    let (first, last) = drawn_between(view.phrase);
    let pen = clusters[first].pen;
    for (index, cluster) in (first..).zip(&clusters[first..=last]) {
        // Dots and dashes are too small to be members, but are drawn between them.
        let is_among = || view.shows(view.to_picture(cluster.bounds.centre()), view.phrase.size.y * 0.3);
        if !view.phrase.members.contains(&index) && (cluster.pen != pen || !is_among()) {
            continue;
        }
        let mut builder = PathBuilder::new();
        for path in &cluster.paths {
            let mut points = path.points.iter().map(|point| view.to_picture(*point)).map(DVec2::as_vec2);
            points.next().into_iter().for_each(|start| builder.move_to(start.x, start.y));
            points.for_each(|point| builder.line_to(point.x, point.y));
        }
        let Some(path) = builder.finish() else { continue };
        let paint = Paint::default();
        if is_filled(sheet, pen) {
            pixmap.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None);
        } else {
            let width = (view.line_height_px() * STROKE_SHARE) as f32;
            let stroke =
                Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
            pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
        }
    }
    picture.values = pixmap.pixels().iter().map(|pixel| pixel.alpha()).collect();
    picture
}
