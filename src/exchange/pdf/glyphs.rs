//! Joins the glyphs of a page into lines of text. A PDF places them one by one, and often leaves out the spaces.

use glam::DVec2;
use hayro::hayro_interpret::font::Glyph;
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::kurbo::{Affine, Point};
use rustc_hash::{FxHashMap, FxHashSet};
use skrifa::{FontRef, MetadataProvider};

use super::device::vector;
use crate::recognition::TextLine;
use crate::text::tidy;

/// The height of a capital, in ems.
const CAPITAL: f64 = 0.7;
/// A gap between glyphs of this many ems is a space.
const SPACE: f64 = 0.2;
/// A glyph that overlaps the last by more ems than kerning does starts another line.
const OVERLAP: f64 = 0.2;
/// A gap of this many ems, spaces included, starts another line.
const BREAK: f64 = 0.8;

const SHORTEST_WORD: usize = 3;

/// The line that is being collected.
struct OpenLine {
    text: String,
    layer: usize,
    start: DVec2,
    end: DVec2,
    heading: DVec2,
    em: f64,
}

#[derive(Default)]
pub struct TextCollector {
    open: Option<OpenLine>,
    lines: Vec<TextLine>,
    /// Whether the next glyph begins a run that is long enough to be a word of its own.
    starts_word: bool,
    /// The letter of each glyph, for each font that the PDF itself gives no letters for.
    fonts: FxHashMap<u128, FxHashMap<u32, char>>,
}

fn letters_of(font: &[u8]) -> FxHashMap<u32, char> {
    let mut letters = FxHashMap::default();
    for (code, glyph) in FontRef::new(font).iter().flat_map(|font| font.charmap().mappings()).take(0x1_0000) {
        // Symbol fonts keep their codes in a private range.
        let code = if (0xF020..0xF100).contains(&code) { code - 0xF000 } else { code };
        if let Some(letter) = char::from_u32(code).filter(|letter| !letter.is_control()) {
            letters.entry(glyph.to_u32()).or_insert(letter);
        }
    }
    letters
}

impl TextCollector {
    /// Says that the next glyphs are placed together, and how many they are.
    pub fn start_run(&mut self, length: usize) {
        self.starts_word = length >= SHORTEST_WORD;
    }

    /// Returns what a glyph spells, by the PDF or else by its font.
    pub fn spelling(&mut self, glyph: &Glyph<'_>) -> Option<String> {
        match (glyph.as_unicode(), glyph) {
            (Some(BfString::Char(letter)), _) => Some(letter.to_string()),
            (Some(BfString::String(letters)), _) => Some(letters),
            (None, Glyph::Outline(glyph)) => {
                let font = glyph.font_data()?;
                let letters =
                    self.fonts.entry(font.cache_key).or_insert_with(|| letters_of((*font.data).as_ref()));
                letters.get(&glyph.glyph_id().to_u32()).map(char::to_string)
            }
            (None, Glyph::Type3(_)) => None,
        }
    }

    /// Adds a glyph that spells `text`. `to_sheet` takes its own space, with 1,000 units to the em, to the sheet.
    pub fn add(&mut self, glyph: &Glyph<'_>, text: String, to_sheet: Affine, layer: usize) {
        let advance = match glyph {
            Glyph::Outline(glyph) => glyph.advance_width(),
            Glyph::Type3(glyph) => glyph.advance_width(),
        };
        let at = |x: f64, y: f64| vector(to_sheet * Point::new(x, y));
        let start = at(0.0, 0.0);
        let end = at(advance.filter(|advance| *advance > 0.0).map_or(550.0, f64::from), 0.0);
        let heading = (end - start).normalize_or_zero();
        let em = heading.perp_dot(at(0.0, 1_000.0) - start).abs();
        if !(em.is_finite() && em > 0.0) {
            return;
        }
        let is_blank = text.trim().is_empty();
        let starts_word = std::mem::take(&mut self.starts_word);
        if let Some(line) = &mut self.open {
            let gap = (start - line.end).dot(line.heading) / line.em;
            let rise = line.heading.perp_dot(start - line.end) / line.em;
            // The numbers of narrow rooms can nearly touch, but each is placed by itself.
            let last_word = line.text.rsplit(' ').next().unwrap_or_default();
            let is_neighbour = starts_word
                && (0.02..SPACE).contains(&gap.abs())
                && last_word.chars().count() >= SHORTEST_WORD
                && last_word.contains(|c: char| c.is_ascii_digit());
            // A raised digit, as in m², is smaller and still on the line.
            if heading.dot(line.heading) > 0.99
                && !is_neighbour
                && (-OVERLAP..BREAK).contains(&gap)
                && rise.abs() < 0.5
                && (0.5..1.5).contains(&(em / line.em))
            {
                if gap > SPACE || is_blank {
                    line.text.push(' ');
                }
                if !is_blank {
                    line.text.push_str(&text);
                    line.end += line.heading * (end - line.end).dot(line.heading);
                }
                return;
            }
        }
        self.close();
        self.open = (!is_blank).then_some(OpenLine { text, layer, start, end, heading, em });
    }

    fn close(&mut self) {
        let Some(line) = self.open.take() else { return };
        let height = line.em * CAPITAL;
        self.lines.push(TextLine {
            layer: line.layer,
            text: tidy(&line.text.replace(char::is_control, "")),
            centre: line.start.midpoint(line.end) + line.heading.perp() * height / 2.0,
            turn_deg: line.heading.to_angle().to_degrees(),
            size: DVec2::new(line.start.distance(line.end), height),
            ..TextLine::default()
        });
    }

    /// Returns the lines. Text that is drawn twice in one place, to embolden or outline it, counts once.
    pub fn finish(mut self) -> Vec<TextLine> {
        self.close();
        let mut seen = FxHashSet::default();
        self.lines.retain(|line| {
            let place = (line.centre / line.size.y).round().to_array().map(|steps| steps as i64);
            !line.text.is_empty() && seen.insert((line.text.clone(), place))
        });
        self.lines
    }
}
