//! Sets text. It wraps, and then shrinks, but is never cut short.

use std::sync::Arc;

use glam::{Vec2, vec2};
use unicode_normalization::char::is_combining_mark;

use super::fonts::{ShapedLine, Shaper};
use super::{BLACK, MM_PER_POINT, Mark, PageRect, QUIET, Rgb};

const LINE_HEIGHT: f32 = 1.22;
/// The ems from the top of a line to its baseline, which put Inter's capitals in the middle of the line.
const BASELINE: f32 = 0.975;
/// A word is broken only if it would have to shrink to less than this share of its size.
const LEAST_SHRUNK_WORD: f32 = 0.62;

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub points: f32,
    pub is_bold: bool,
    pub colour: Rgb,
    pub align: Align,
}

impl Style {
    pub const fn regular(points: f32) -> Self {
        Self { points, is_bold: false, colour: BLACK, align: Align::Left }
    }

    pub const fn bold(points: f32) -> Self {
        Self { is_bold: true, ..Self::regular(points) }
    }

    pub const fn quiet(self) -> Self {
        self.coloured(QUIET)
    }

    pub const fn coloured(self, colour: Rgb) -> Self {
        Self { colour, ..self }
    }

    pub const fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }

    pub const fn centred(self) -> Self {
        self.aligned(Align::Centre)
    }

    fn em_mm(self) -> f32 {
        self.points * MM_PER_POINT
    }
}

/// Lines that are ready to be placed.
pub struct TextBlock {
    lines: Vec<Arc<ShapedLine>>,
    pub style: Style,
}

impl TextBlock {
    pub fn size(&self) -> Vec2 {
        let widest = self.lines.iter().map(|line| line.width).fold(0.0, f32::max);
        vec2(widest, self.lines.len() as f32 * LINE_HEIGHT) * self.style.em_mm()
    }

    pub fn single_lines(&self) -> impl Iterator<Item = Self> + '_ {
        self.lines.iter().map(|line| Self { lines: vec![line.clone()], style: self.style })
    }

    pub fn at_top(&self, area: PageRect) -> impl Iterator<Item = Mark> + use<> {
        let style = self.style;
        let size_mm = self.style.em_mm();
        self.lines.clone().into_iter().zip(0_u16..).map(move |(line, index)| {
            let spare = area.size().x - line.width * size_mm;
            let x = spare
                * match style.align {
                    Align::Left => 0.0,
                    Align::Centre => 0.5,
                    Align::Right => 1.0,
                };
            let at = area.min + vec2(x, (f32::from(index) * LINE_HEIGHT + BASELINE) * size_mm);
            Mark::Text { at, line, size_mm, colour: style.colour }
        })
    }

    pub fn in_middle(&self, area: PageRect) -> impl Iterator<Item = Mark> + use<> {
        self.at_top(area.inset(0.0, (area.size().y - self.size().y) / 2.0))
    }
}

/// Shapes, wraps and fits text. One typesetter serves a whole document, since it caches what it has shaped.
#[derive(Default)]
pub struct Typesetter {
    shaper: Shaper,
}

impl Typesetter {
    /// Returns the characters so far that no font has.
    pub fn missing(&self) -> impl Iterator<Item = char> + '_ {
        self.shaper.missing.iter().copied()
    }

    pub fn line(&mut self, text: &str, style: Style) -> TextBlock {
        TextBlock { lines: vec![self.shaper.shape(text, style.is_bold)], style }
    }

    /// Sets one line, made smaller if it does not fit `room`.
    pub fn fit_line(&mut self, text: &str, style: Style, room: Vec2) -> TextBlock {
        let block = self.line(text, style);
        let share = (room / block.size().max(Vec2::splat(0.01))).min_element().clamp(0.01, 1.0);
        TextBlock { style: Style { points: style.points * share, ..style }, ..block }
    }

    /// Wraps text to a width. If a word is too long, the text shrinks a little or else the word is broken.
    pub fn wrap(&mut self, text: &str, style: Style, width_mm: f32) -> TextBlock {
        let mut measure = |text: &str| self.shaper.shape(text, style.is_bold).width;
        let longest_mm = text.split_whitespace().map(&mut measure).fold(0.01, f32::max) * style.em_mm();
        let share = width_mm / longest_mm;
        let share = if share >= LEAST_SHRUNK_WORD { share.min(1.0) } else { 1.0 };
        let style = Style { points: style.points * share, ..style };
        let width = width_mm / style.em_mm() + 0.001;
        let space = measure(" ");
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let mut line = String::new();
            let mut filled = 0.0;
            for word in paragraph.split_whitespace() {
                let pieces = if measure(word) <= width { vec![word] } else { letters(word) };
                for (index, piece) in pieces.into_iter().enumerate() {
                    let gap = if index == 0 && !line.is_empty() { space } else { 0.0 };
                    let length = measure(piece);
                    if !line.is_empty() && filled + gap + length > width {
                        lines.push(std::mem::take(&mut line));
                        filled = -gap;
                    } else if gap > 0.0 {
                        line.push(' ');
                    }
                    line += piece;
                    filled += gap + length;
                }
            }
            lines.push(line);
        }
        TextBlock { lines: lines.iter().map(|line| self.shaper.shape(line, style.is_bold)).collect(), style }
    }

    /// Wraps text, and makes it smaller until it is no higher than `room`.
    pub fn fit(&mut self, text: &str, mut style: Style, room: Vec2) -> TextBlock {
        loop {
            let block = self.wrap(text, style, room.x);
            let excess = block.size().y / room.y.max(0.01);
            if excess <= 1.001 || style.points < 0.1 {
                return block;
            }
            style.points = block.style.points
                * if block.lines.len() == 1 { 1.0 / excess } else { excess.sqrt().recip().clamp(0.5, 0.94) };
        }
    }

    /// Fits text into `area`, in the middle of its height.
    pub fn put(&mut self, marks: &mut Vec<Mark>, text: &str, style: Style, area: PageRect) {
        marks.extend(self.fit(text, style, area.size()).in_middle(area));
    }

    /// Fits text into `area` as one line, in the middle of its height.
    pub fn put_line(&mut self, marks: &mut Vec<Mark>, text: &str, style: Style, area: PageRect) {
        marks.extend(self.fit_line(text, style, area.size()).in_middle(area));
    }
}

/// Splits a word into letters, each with its combining marks.
fn letters(word: &str) -> Vec<&str> {
    let starts =
        word.char_indices().filter(|(at, letter)| *at == 0 || !is_combining_mark(*letter)).map(|(at, _)| at);
    let starts: Vec<_> = starts.chain([word.len()]).collect();
    starts.windows(2).map(|ends| &word[ends[0]..ends[1]]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_fits_its_room_and_loses_no_character() {
        let long = "Maria de los Ángeles Featherstonehaugh-Cholmondeley ".repeat(12);
        for text in ["Bob", &long, &"W".repeat(300), "one\ntwo\n\nthree"] {
            for room in [vec2(60.0, 8.0), vec2(12.0, 3.0)] {
                let block = Typesetter::default().fit(text, Style::bold(14.0), room);
                assert!(block.size().cmple(room * 1.02).all(), "{} in {room}", block.size());
                let set: String = block.lines.iter().flat_map(|line| line.text.split_whitespace()).collect();
                assert_eq!(set, text.split_whitespace().collect::<String>());
            }
        }
    }

    #[test]
    fn a_character_that_no_font_has_is_printed_as_its_code_and_reported() {
        let mut typesetter = Typesetter::default();
        assert_eq!(typesetter.line("Đặng\u{e0fff}", Style::regular(9.0)).lines[0].text, "Đặng[U+E0FFF]");
        assert_eq!(Vec::from_iter(typesetter.missing()), ['\u{e0fff}']);
    }
}
