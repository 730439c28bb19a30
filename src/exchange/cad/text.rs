//! Where the lines of a drawing's texts stand. A drawing names its fonts and does not hold them, so widths are guessed.

use acadrust::MText;
use acadrust::entities::mtext_format::{parse_mtext, parse_plain_text};
use acadrust::entities::{AttributeEntity, Text, TextHorizontalAlignment};
use glam::{DAffine2, DVec2, dvec2};

use super::flatten::flat;
use crate::recognition::{TextLine, TextRole};
use crate::text::tidy;

/// The width of an average letter, and the distance between lines, in text heights.
const LETTER_WIDTH: f64 = 0.75;
const LINE_SPACING: f64 = 1.6;

/// Returns text without the codes by which a drawing spells special characters.
pub fn plain(text: &str) -> String {
    parse_plain_text(text).to_plain_text()
}

/// A text of one or more lines, in the coordinates of its block.
pub struct CadText {
    text: String,
    at: DVec2,
    height: f64,
    turn: f64,
    /// Where `at` lies in the block of lines, as shares of its size from the top left.
    hold: DVec2,
    role: TextRole,
}

impl CadText {
    pub fn of_text(text: &Text) -> Self {
        let (aligned, from_left) = match text.horizontal_alignment {
            TextHorizontalAlignment::Center | TextHorizontalAlignment::Middle => (text.alignment_point, 0.5),
            TextHorizontalAlignment::Right => (text.alignment_point, 1.0),
            _ => (None, 0.0),
        };
        let is_middle = text.horizontal_alignment == TextHorizontalAlignment::Middle;
        let from_top = match text.vertical_alignment as u8 {
            _ if aligned.is_none() => 1.0,
            3 => 0.0,
            code if code == 2 || is_middle => 0.5,
            _ => 1.0,
        };
        Self {
            text: plain(&text.value),
            at: flat(aligned.unwrap_or(text.insertion_point)),
            height: text.height,
            turn: text.rotation,
            hold: dvec2(from_left, from_top),
            role: TextRole::Unknown,
        }
    }

    pub fn of_paragraph(text: &MText) -> Self {
        let corner = (text.attachment_point as u8).saturating_sub(1);
        let mut hold = dvec2(f64::from(corner % 3), f64::from(corner / 3)) / 2.0;
        let mut at = flat(text.insertion_point);
        let mut formats = text.value.split("\\p").skip(1).filter_map(|codes| codes.split(';').next());
        // A centred paragraph stands in the middle of its box, whichever corner the box is held by.
        if text.rectangle_width > 0.0 && formats.any(|code| code.contains("qc")) {
            at += DVec2::from_angle(text.rotation) * text.rectangle_width * (0.5 - hold.x);
            hold.x = 0.5;
        }
        let plain = parse_mtext(&text.value, true).to_plain_text();
        Self { text: plain, at, height: text.height, turn: text.rotation, hold, role: TextRole::Unknown }
    }

    pub fn of_attribute(attribute: &AttributeEntity, role: TextRole) -> Self {
        Self {
            text: parse_mtext(&attribute.value, true).to_plain_text(),
            at: flat(attribute.insertion_point),
            height: attribute.height,
            turn: attribute.rotation,
            hold: DVec2::Y,
            role,
        }
    }

    /// Returns the lines on the sheet, all on its first layer.
    pub fn lines(&self, to_sheet: DAffine2) -> Vec<TextLine> {
        let along = DVec2::from_angle(self.turn) * self.height;
        let on_sheet = to_sheet.transform_vector2(along);
        let tall = (self.text.lines().count() as f64 - 1.0) * LINE_SPACING + 1.0;
        let line = |(index, text): (usize, String)| {
            let width =
                text.chars().map(|c| if c > '\u{2e80}' { 1.6 } else { 1.0 }).sum::<f64>() * LETTER_WIDTH;
            let middle =
                dvec2(width * (0.5 - self.hold.x), tall * self.hold.y - 0.5 - index as f64 * LINE_SPACING);
            TextLine {
                text,
                centre: to_sheet.transform_point2(self.at + along.rotate(middle)),
                turn_deg: on_sheet.to_angle().to_degrees(),
                size: dvec2(width, 1.0) * on_sheet.length(),
                role: self.role,
                ..TextLine::default()
            }
        };
        self.text.lines().map(tidy).enumerate().filter(|(_, text)| !text.is_empty()).map(line).collect()
    }
}
