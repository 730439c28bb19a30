//! Shapes text in Inter, and in the system's fonts for the characters that Inter lacks.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use harfrust::{
    Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperData, ShaperInstance, UnicodeBuffer,
};
use rustc_hash::FxHashMap;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use unicode_normalization::char::is_combining_mark;

const BOLD_WEIGHT: f32 = 660.0;

pub struct Font {
    /// A number that no other loaded font has.
    pub number: usize,
    pub data: &'static [u8],
    pub index: u32,
    /// The chosen weight of a variable font, and `None` for any other font.
    pub weight: Option<f32>,
    pub units_per_em: f32,
    tables: FontRef<'static>,
    characters: Charmap<'static>,
    shaper_data: ShaperData,
    instance: ShaperInstance,
}

impl Font {
    fn new(number: usize, data: &'static [u8], index: u32, is_bold: bool) -> Option<Self> {
        let tables = FontRef::from_index(data, index).ok()?;
        let is_variable = !tables.axes().is_empty();
        let weight = is_variable.then_some(if is_bold { BOLD_WEIGHT } else { 400.0 });
        let variations = weight.map(|weight| (Tag::new(b"wght"), weight));
        Some(Self {
            number,
            data,
            index,
            weight,
            units_per_em: tables.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into(),
            characters: tables.charmap(),
            shaper_data: ShaperData::new(&tables),
            instance: ShaperInstance::from_variations(&tables, variations),
            tables,
        })
    }

    /// Traces a glyph in font units. A glyph with no outline, or with a damaged one, draws nothing.
    pub fn outline(&self, glyph: u16, pen: &mut impl OutlinePen) {
        if let Some(outline) = self.tables.outline_glyphs().get(GlyphId::from(glyph)) {
            _ = outline.draw(DrawSettings::unhinted(Size::unscaled(), self.instance.coords()), pen);
        }
    }
}

/// Returns whether a font has an outline for a character. A font of bitmaps has none, and cannot be printed.
fn has_outline(data: &[u8], index: u32, character: char) -> Option<bool> {
    let tables = FontRef::from_index(data, index).ok()?;
    let outline = tables.outline_glyphs().get(tables.charmap().map(character)?)?;
    let mut path: Vec<skrifa::outline::pen::PathElement> = Vec::new();
    outline.draw(Size::unscaled(), &mut path).ok()?;
    Some(!path.is_empty())
}

static INTER: LazyLock<[Option<Font>; 2]> =
    LazyLock::new(|| [0, 1].map(|number| Font::new(number, ttf_inter::REGULAR, 0, number == 1)));

/// The installed fonts. Each is read once and kept until the program ends, since pages point into it.
struct SystemFonts {
    database: fontdb::Database,
    loaded: FxHashMap<fontdb::ID, &'static Font>,
}

static SYSTEM: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    Mutex::new(SystemFonts { database, loaded: FxHashMap::default() })
});

impl SystemFonts {
    /// Returns a font that can draw the character. Upright sans-serif faces of the right weight are tried first.
    fn find(&mut self, character: char, is_bold: bool) -> Option<&'static Font> {
        let mut faces: Vec<_> =
            self.database.faces().filter(|face| !face.post_script_name.contains("LastResort")).collect();
        faces.sort_by_cached_key(|face| {
            let name = &face.post_script_name;
            let weight = face.weight.0.abs_diff(if is_bold { 700 } else { 400 });
            (
                face.style != fontdb::Style::Normal,
                !name.contains("Sans"),
                face.monospaced,
                weight,
                name.len(),
                name.clone(),
            )
        });
        let draws = |data: &[u8], index| has_outline(data, index, character);
        let id = faces
            .into_iter()
            .map(|face| face.id)
            .find(|id| self.database.with_face_data(*id, draws).flatten() == Some(true))?;
        if !self.loaded.contains_key(&id) {
            let (data, index) =
                self.database.with_face_data(id, |data, index| (&*data.to_vec().leak(), index))?;
            let font = Font::new(INTER.len() + self.loaded.len(), data, index, is_bold)?;
            self.loaded.insert(id, Box::leak(font.into()));
        }
        self.loaded.get(&id).copied()
    }
}

/// A shaped glyph. Its lengths are in ems.
pub struct Glyph {
    pub id: u16,
    pub advance: f32,
    pub offset: (f32, f32),
    /// The part of its run's text that it stands for.
    pub text: Range<usize>,
}

/// A part of a line that has one font and one direction.
pub struct Run {
    pub font: &'static Font,
    pub text: String,
    pub glyphs: Vec<Glyph>,
    /// The distance from the start of the line, in ems.
    pub start: f32,
}

pub struct ShapedLine {
    pub text: String,
    pub is_bold: bool,
    /// The runs, from left to right.
    pub runs: Vec<Run>,
    pub width: f32,
}

/// Turns text into glyphs, and caches each line.
#[derive(Default)]
pub struct Shaper {
    lines: [FxHashMap<String, Arc<ShapedLine>>; 2],
    fallbacks: FxHashMap<(char, bool), Option<&'static Font>>,
    plans: FxHashMap<(usize, Direction, Script), ShapePlan>,
    /// The characters that no font has. Each is printed as its code.
    pub missing: BTreeSet<char>,
}

/// Returns whether this is a joiner, direction mark or variation selector, which steers its neighbours and has no
/// shape.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0100}'..='\u{e01ef}')
}

impl Shaper {
    /// Chooses the font for a character. A mark or a space stays in the `previous` font, if that has it.
    fn font_for(
        &mut self,
        character: char,
        is_bold: bool,
        previous: Option<&'static Font>,
    ) -> Option<&'static Font> {
        let has = |font: &&'static Font| is_invisible(character) || font.characters.map(character).is_some();
        let clings = is_invisible(character) || is_combining_mark(character) || character == ' ';
        let inter = INTER[usize::from(is_bold)].as_ref();
        previous.filter(|_| clings).filter(has).or(inter.filter(has)).or(previous.filter(has)).or_else(|| {
            let find = || SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).find(character, is_bold);
            *self.fallbacks.entry((character, is_bold)).or_insert_with(find)
        })
    }

    pub fn shape(&mut self, text: &str, is_bold: bool) -> Arc<ShapedLine> {
        if let Some(line) = self.lines[usize::from(is_bold)].get(text) {
            return line.clone();
        }
        let mut printable = String::new();
        for character in text.chars().map(|c| if c.is_control() || c.is_whitespace() { ' ' } else { c }) {
            match self.font_for(character, is_bold, None) {
                Some(_) => printable.push(character),
                None => {
                    self.missing.insert(character);
                    printable += &format!("[U+{:04X}]", u32::from(character));
                }
            }
        }
        let mut line = ShapedLine { text: printable.clone(), is_bold, runs: Vec::new(), width: 0.0 };
        if printable.chars().any(|c| {
            matches!(unicode_bidi::bidi_class(c), unicode_bidi::BidiClass::R | unicode_bidi::BidiClass::AL)
        }) {
            // A name written from right to left would otherwise draw the digits of the next field over to its side.
            printable = [" · ", " → ", " (", ", "]
                .iter()
                .fold(printable, |text, gap| text.replace(gap, &format!("\u{200e}{gap}")));
        }
        let bidi = unicode_bidi::ParagraphBidiInfo::new(&printable, Some(unicode_bidi::Level::ltr()));
        let (levels, ranges) =
            if printable.is_empty() { Default::default() } else { bidi.visual_runs(0..printable.len()) };
        for range in ranges {
            let direction =
                if levels[range.start].is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
            let mut pieces = self.by_font(&printable[range], is_bold);
            if direction == Direction::RightToLeft {
                pieces.reverse();
            }
            for (font, text) in pieces {
                let glyphs = self.glyphs(font, &text, direction);
                let start = line.width;
                line.width += glyphs.iter().map(|glyph| glyph.advance).sum::<f32>();
                line.runs.push(Run { font, text, glyphs, start });
            }
        }
        self.lines[usize::from(is_bold)].entry(text.to_owned()).or_insert(line.into()).clone()
    }

    fn by_font(&mut self, text: &str, is_bold: bool) -> Vec<(&'static Font, String)> {
        let mut pieces: Vec<(&'static Font, String)> = Vec::new();
        for character in text.chars() {
            let Some(font) = self.font_for(character, is_bold, pieces.last().map(|(font, _)| *font)) else {
                continue;
            };
            match pieces.last_mut().filter(|(last, _)| last.number == font.number) {
                Some((_, piece)) => piece.push(character),
                None => pieces.push((font, character.into())),
            }
        }
        pieces
    }

    fn glyphs(&mut self, font: &'static Font, text: &str, direction: Direction) -> Vec<Glyph> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        if buffer.script() == harfrust::script::UNKNOWN {
            buffer.set_script(harfrust::script::LATIN);
        }
        let shaper = font.shaper_data.shaper(&font.tables).instance(Some(&font.instance)).build();
        let plan = self.plans.entry((font.number, direction, buffer.script())).or_insert_with(|| {
            // Inter would otherwise turn -> into an arrow and the x of 3x4 into a times sign.
            let plain = [Feature::new(Tag::new(b"calt"), 0, ..)];
            ShapePlan::new(
                &shaper,
                direction,
                Some(buffer.script()),
                None,
                &plain[..usize::from(font.number < INTER.len())],
            )
        });
        let shaped = shaper.shape(buffer, ShapeOptions::new().plan(Some(plan)));
        let starts: BTreeSet<_> = shaped.glyph_infos().iter().map(|info| info.cluster as usize).collect();
        let em = font.units_per_em;
        let glyph = |(info, position): (&harfrust::GlyphInfo, &harfrust::GlyphPosition)| {
            let start = info.cluster as usize;
            Glyph {
                id: info.glyph_id as u16,
                advance: position.x_advance as f32 / em,
                offset: (position.x_offset as f32 / em, position.y_offset as f32 / em),
                text: start..starts.range(start + 1..).next().copied().unwrap_or(text.len()),
            }
        };
        shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(glyph).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_stays_whole_after_a_name_that_is_written_from_right_to_left() {
        let line = Shaper::default().shape("דוד כהן → 2OB-303", false);
        assert!(line.runs.last().unwrap().text.ends_with("→ 2OB-303"));
    }
}
