//! Finds the lettering in a picture, also where it touches a wall.

use glam::DVec2;

use super::blobs::Blob;
use super::ink::Ink;
use super::lines::{SegmentIndex, TracedLine, centre_lines, width_of};
use super::phrases::{Glyph, Phrase, axis, phrases, text_turns};
use super::plane::{Plane, SET, centre_of, median, pixel_at};
use crate::geometry::Segment;

const LOWEST_LETTER_PX: f64 = 5.0;
/// No letter is taller than this share of the picture's longest side, unless the picture is small.
const TALLEST_LETTER_SHARE: f64 = 1.0 / 40.0;
const TALLEST_LETTER_AT_LEAST_PX: f64 = 30.0;
/// The usual letter is taken to be this share of the tallest, on a sheet with no lettering that stands free.
const USUAL_SHARE_OF_TALLEST: f64 = 0.25;
/// A straight line this many times as long as the usual letter is high belongs to no letter.
const WALL_LETTERS: f64 = 1.7;
/// Letters that have run together make a blob at most this many times as long as it is high.
const LONGEST_WORD: f64 = 12.0;
const MOST_GLYPHS: usize = 60_000;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// One straight stroke, which is a letter only beside other letters.
    Bar,
    Letter,
    /// Bold and intricate enough to be several letters that have run together, along the given direction.
    Word(f64),
}

/// Returns what a blob may be in a line of text, or `None` if it is part of the drawing.
fn shape_of(blob: &Blob, glyph: &Glyph, turns: &[f64], tallest: f64) -> Option<Shape> {
    let sizes = turns.iter().filter_map(|turn_deg| Some((glyph.bounds(*turn_deg)?.size(), *turn_deg)));
    let lying = sizes.filter(|(size, _)| size.x >= size.y - 1e-6);
    let (size, turn_deg) = lying.min_by(|a, b| a.0.element_product().total_cmp(&b.0.element_product()))?;
    let (aspect, fill) = (size.x / size.y, blob.area / size.element_product());
    if size.y <= 2.5 || (aspect >= 3.0 && fill >= 0.7) || aspect >= 5.0 && size.y <= LOWEST_LETTER_PX {
        return (size.x <= tallest).then_some(Shape::Bar);
    }
    if fill > 0.9 || size.y > tallest {
        return None;
    }
    // A piece of double wall is as dense as a word, but has a line along its whole length.
    let across = axis(turn_deg).perp();
    let mut rows: Vec<i32> = blob.pixels().map(|pixel| centre_of(pixel).dot(across).floor() as i32).collect();
    rows.sort_unstable();
    let fullest = rows.chunk_by(|a, b| a == b).map(<[i32]>::len).max()? as f64;
    if (1.2..=LONGEST_WORD).contains(&aspect) && fill >= 0.3 && fullest < 0.93 * size.x {
        Some(Shape::Word(turn_deg))
    } else {
        (size.x <= tallest && (aspect <= 4.0 || fill >= 0.3)).then_some(Shape::Letter)
    }
}

/// The blobs that may be letters.
#[derive(Default)]
struct Candidates {
    blobs: Vec<Blob>,
    glyphs: Vec<Glyph>,
    shapes: Vec<Shape>,
}

impl Candidates {
    /// Takes the blob if it may be a letter, and says whether it did.
    fn offer(&mut self, blob: Blob, is_doubtful: bool, turns: &[f64], tallest: f64) -> bool {
        let fits = (LOWEST_LETTER_PX..=LONGEST_WORD * tallest).contains(&blob.extent());
        if !fits || self.blobs.len() >= MOST_GLYPHS {
            return false;
        }
        let glyph = Glyph { rim: blob.rim().collect(), kind: 0, is_doubtful };
        let Some(shape) = shape_of(&blob, &glyph, turns, tallest) else { return false };
        self.blobs.push(blob);
        self.glyphs.push(glyph);
        self.shapes.push(shape);
        true
    }

    fn is_clear_letter(&self, index: usize) -> bool {
        self.shapes[index] != Shape::Bar && !self.glyphs[index].is_doubtful
    }

    /// Returns the lines of text, and the glyphs that stand alone.
    fn phrases(&self, turns: &[f64], walls: &SegmentIndex) -> (Vec<Phrase>, Vec<usize>) {
        let (mut found, mut alone) = phrases(&self.glyphs, turns, LOWEST_LETTER_PX, walls);
        found.retain(|phrase| {
            let is_word = |index: &usize| matches!(self.shapes[*index], Shape::Word(_));
            let is_ones = phrase.members.len() <= 4
                && phrase.size.x > phrase.size.y
                && phrase.members.iter().all(|index| !self.glyphs[*index].is_doubtful);
            is_ones || phrase.members.iter().any(|index| self.is_clear_letter(*index) || is_word(index))
        });
        alone.retain(|index| {
            let Shape::Word(turn_deg) = self.shapes[*index] else { return true };
            found.extend(Phrase::of(&self.glyphs, vec![*index], turn_deg));
            false
        });
        (found, alone)
    }

    /// Returns the height of the line that the middle letter of the sheet stands in.
    fn usual_height(&self, phrases: &[Phrase]) -> Option<f64> {
        let clear = phrases.iter().filter(|phrase| phrase.members.iter().any(|i| self.is_clear_letter(*i)));
        let worded = clear.filter(|phrase| phrase.size.x >= 1.5 * phrase.size.y);
        // Squaring the height keeps the many scraps of a stipple or hatch from outvoting the text.
        let votes = |phrase: &Phrase| (phrase.size.y.min(12.0) / 4.0).powi(2) as usize;
        median(worded.flat_map(|phrase| std::iter::repeat_n(phrase.size.y, votes(phrase))))
    }
}

/// The lettering of a picture.
pub struct Lettering {
    pub phrases: Vec<Phrase>,
    /// The blobs that the members of the phrases refer to.
    pub blobs: Vec<Blob>,
    /// A mask of the long straight lines.
    pub walls: Plane,
    pub usual_height_px: f64,
    pub line_width_px: f64,
    /// The blobs that are so clearly letters that no line is traced through them.
    certain: Vec<usize>,
}

impl Lettering {
    pub fn find(ink: &Ink) -> Self {
        let side = ink.mask.longest_side() as f64;
        let tallest = (side * TALLEST_LETTER_SHARE).max(TALLEST_LETTER_AT_LEAST_PX);
        let blobs = Blob::all_in(&ink.mask);
        let mut large = ink.mask.blank();
        blobs.iter().filter(|blob| blob.extent() > tallest).for_each(|blob| blob.paint(&mut large, SET));
        let lines = centre_lines(large.clone(), &ink.strength);
        let segments: Vec<Segment> = lines.iter().flat_map(TracedLine::straight_segments).collect();
        let longer_than =
            |least: f64| segments.iter().copied().filter(move |segment| segment.length() > least);
        let turns = text_turns(longer_than(tallest));

        let mut candidates = Candidates::default();
        for blob in blobs {
            candidates.offer(blob, false, &turns, tallest);
        }
        candidates.blobs.iter().for_each(|blob| blob.paint(&mut large, 0));
        let (free_phrases, _) = candidates.phrases(&turns, &SegmentIndex::new(std::iter::empty()));
        let usual = candidates.usual_height(&free_phrases).unwrap_or(tallest * USUAL_SHARE_OF_TALLEST);

        // What is left of the drawing without its walls may be letters that touched them.
        let is_in_drawing =
            |segment: &Segment| super::lines::samples(*segment).any(|p| large.has(pixel_at(p)));
        let long: Vec<(Segment, f64)> = longer_than(WALL_LETTERS * usual)
            .filter(is_in_drawing)
            .map(|segment| (segment, width_of(segment, &ink.mask)))
            .collect();
        let mut walls = ink.mask.blank();
        long.iter().for_each(|(segment, width)| paint_band(&mut walls, *segment, width / 2.0 + 0.6));
        for blob in Blob::all_in(&large.without(&walls)) {
            if blob.extent() >= 0.6 * usual {
                candidates.offer(blob, true, &turns, 1.6 * usual);
            }
        }
        let index = SegmentIndex::new(long.iter().map(|(segment, _)| (*segment, 0)));
        let (mut phrases, alone) = candidates.phrases(&turns, &index);
        let stands_free = |phrase: &Phrase| phrase.members.iter().any(|i| !candidates.glyphs[*i].is_doubtful);
        phrases.retain(|phrase| {
            let is_usual = (0.7..=1.35).contains(&(phrase.size.y / usual));
            stands_free(phrase) || (is_usual && phrase.size.x >= 1.4 * phrase.size.y)
        });

        let is_certain = |phrase: &&Phrase| {
            let letters = phrase.members.iter().filter(|index| candidates.is_clear_letter(**index)).count();
            letters >= 3 || (letters >= 1 && phrase.size.y <= 2.0 * usual)
        };
        let mut certain: Vec<usize> =
            phrases.iter().filter(is_certain).flat_map(|p| p.members.clone()).collect();
        for index in alone.into_iter().filter(|index| candidates.is_clear_letter(*index)) {
            if candidates.blobs[index].extent() <= 1.3 * usual {
                certain.push(index);
                phrases.extend(Phrase::of(&candidates.glyphs, vec![index], 0.0));
            }
        }
        let line_width_px = median(long.iter().map(|(_, width)| *width)).unwrap_or(1.0);
        Self { phrases, blobs: candidates.blobs, walls, usual_height_px: usual, line_width_px, certain }
    }

    /// Returns the mask without letters and specks.
    pub fn erased_from(&self, mask: &Plane) -> Plane {
        let mut rest = mask.clone();
        self.certain.iter().for_each(|index| self.blobs[*index].paint(&mut rest, 0));
        for speck in Blob::all_in(&rest).iter().filter(|blob| blob.extent() < LOWEST_LETTER_PX) {
            speck.paint(&mut rest, 0);
        }
        rest
    }
}

/// Sets the pixels whose centres lie within `half_width` of a segment.
fn paint_band(plane: &mut Plane, segment: Segment, half_width: f64) {
    let heading = segment.heading();
    let across = if heading.x.abs() > heading.y.abs() { DVec2::Y } else { DVec2::X };
    let reach = (half_width * 1.5).ceil() as i32;
    for step in 0..=segment.length() as u32 + 1 {
        for offset in -reach..=reach {
            let pixel = pixel_at(segment.0 + heading * f64::from(step) + across * f64::from(offset));
            if heading.perp_dot(centre_of(pixel) - segment.0).abs() <= half_width {
                plane.set(pixel, SET);
            }
        }
    }
}
