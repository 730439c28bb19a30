//! What a sheet prints about its own scale: dimensions, a scale bar, and a ratio such as 1:100.

use super::index::{commonest, median};
use super::lines::Lines;
use super::linework::TextLine;
use super::room_text::figure;
use crate::geometry::Segment;

pub(super) const INCH_M: f64 = 0.0254;
pub(super) const FOOT_M: f64 = 0.3048;

/// Reads inches that may have a fraction: 5, 1/8 or 1 1/2.
fn inches(text: &str) -> Option<f64> {
    let part = |part: &str| match part.split_once('/') {
        Some((over, under)) => Some(figure(over)? / figure(under)?),
        None => figure(part),
    };
    text.split([' ', '-']).filter(|part| !part.is_empty()).map(part).sum()
}

/// Reads a length, and returns it in metres with `true`, or as it stands with `false` if it has no unit.
fn length(text: &str) -> Option<(f64, bool)> {
    let text =
        text.trim().to_lowercase().replace(['’', '′'], "'").replace(['”', '″'], "\"").replace("''", "\"");
    if let Some((feet, rest)) = text.split_once('\'') {
        return Some((figure(feet.trim())? * FOOT_M + inches(rest.trim_end_matches('"'))? * INCH_M, true));
    }
    if let Some(text) = text.strip_suffix('"') {
        return Some((inches(text)? * INCH_M, true));
    }
    let amount = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '.');
    match &text[amount.len()..] {
        "" => Some((figure(amount)?, false)),
        unit => Some((figure(amount.trim())? * unit_m(unit)?, true)),
    }
}

/// Returns the length of the unit that `word` names.
pub fn unit_m(word: &str) -> Option<f64> {
    Some(match word.trim().trim_end_matches('.').to_lowercase().as_str() {
        "mm" => 0.001,
        "cm" => 0.01,
        "m" | "meter" | "meters" | "metres" => 1.0,
        "in" | "\"" => INCH_M,
        "ft" | "feet" | "'" => FOOT_M,
        _ => return None,
    })
}

/// Returns the line that `text` stands on the middle of, as a dimension does.
fn dimension_line(text: &TextLine, lines: &Lines) -> Option<Segment> {
    let fits = |segment: &Segment| {
        let (from, to) = (text.offset_of(segment.0), text.offset_of(segment.1));
        (from.y - to.y).abs() < segment.length() * 0.01
            && from.y < 0.0
            && from.midpoint(to).x.abs() < segment.length() * 0.06
            && segment.length() > text.size.x * 1.1
    };
    let near = lines.around(text.centre, text.size.y * 1.5).take(200).map(|(_, line)| line.segment);
    near.filter(fits).min_by(|a, b| a.distance(text.centre).total_cmp(&b.distance(text.centre)))
}

/// Returns whether `text` gives, in millimetres, the length of the line that it stands on. The sheet is in metres.
pub(super) fn is_length_of_its_line(text: &TextLine, lines: &Lines) -> bool {
    let amount = length(&text.text).filter(|(amount, has_unit)| !has_unit && *amount >= 1_000.0);
    amount
        .zip(amount.and_then(|_| dimension_line(text, lines)))
        .is_some_and(|((mm, _), line)| (mm / 1e3 / line.length() - 1.0).abs() < 0.025)
}

/// Returns the indices of the lines that make up the dimension under `text`: its own, and those across its ends.
pub(super) fn lines_of_dimension(text: &TextLine, lines: &Lines) -> Vec<usize> {
    let Some(own) = dimension_line(text, lines) else { return Vec::new() };
    let at_ends = [own.0, own.1].into_iter().flat_map(|end| lines.around(end, 0.02).take(20));
    let is_part = |line: Segment| line == own || line.length() < own.length() * 0.25;
    at_ends.filter(|(_, line)| is_part(line.segment)).map(|(index, _)| index).collect()
}

/// Returns the texts that are dimensions at one scale, each as that scale, its amount, and whether it has a unit.
pub(super) fn dimensions<'a>(
    texts: impl Iterator<Item = &'a TextLine>,
    lines: &Lines,
) -> Vec<(f64, f64, bool)> {
    let measured = |text: &TextLine| {
        let (amount, has_unit) = length(&text.text).filter(|(amount, _)| *amount > 0.0)?;
        Some((amount / dimension_line(text, lines)?.length(), amount, has_unit))
    };
    let agreeing = commonest(texts.filter_map(measured).collect(), 1.02, |(ratio, ..)| *ratio);
    // Room numbers in boxes of one size would agree too, so the lengths must differ.
    let amounts = || agreeing.iter().map(|(_, amount, _)| *amount);
    let are_varied = amounts().fold(0.0, f64::max) > amounts().fold(f64::INFINITY, f64::min) * 1.3;
    if are_varied { agreeing } else { Vec::new() }
}

/// Returns the metres per unit that dimensions agree on: one figure, or several if they name no unit.
pub(super) fn by_dimensions(texts: &[TextLine], lines: &Lines) -> Vec<f64> {
    // Ticks stick out beyond a dimension's ends, which matters least to the longest.
    match dimensions(texts.iter(), lines).iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((ratio, _, true)) => vec![*ratio],
        Some((ratio, _, false)) => [1.0, 0.01, 0.001].map(|unit| ratio * unit).to_vec(),
        None => Vec::new(),
    }
}

pub(super) fn is_zero(text: &TextLine) -> bool {
    !text.text.starts_with("00") && length(&text.text).is_some_and(|(amount, _)| amount == 0.0)
}

/// Returns whether `text` follows `zero` on the same line, as the figures of a scale bar do.
pub(super) fn is_in_row(zero: &TextLine, text: &TextLine) -> bool {
    let offset = zero.offset_of(text.centre) / zero.size.y;
    offset.y.abs() < 0.5 && (1.0..80.0).contains(&offset.x)
}

/// Returns the metres per unit by each row of figures that starts at 0 and is spaced as they count.
pub(super) fn by_scale_bars(texts: &[TextLine]) -> Vec<f64> {
    let bar = |zero: &TextLine| {
        let height = zero.size.y;
        let in_row = |text: &&TextLine| is_in_row(zero, text);
        let mark = |text: &TextLine| {
            let (amount, has_unit) = length(&text.text).filter(|(amount, _)| *amount > 0.0)?;
            Some((amount / zero.offset_of(text.centre).x, has_unit))
        };
        let marks =
            commonest(texts.iter().filter(in_row).filter_map(mark).collect(), 1.08, |(ratio, _)| *ratio);
        let ratio = median(marks.iter().map(|(ratio, _)| *ratio)).filter(|_| marks.len() > 1)?;
        let beside = texts.iter().filter(|text| {
            let offset = zero.offset_of(text.centre) / height;
            offset.y.abs() < 4.0 && (-8.0..80.0).contains(&offset.x)
        });
        let unit = if marks[0].1 { Some(1.0) } else { beside.filter_map(|text| unit_m(&text.text)).next() };
        Some(unit.map_or(vec![ratio, ratio * FOOT_M], |unit| vec![ratio * unit]))
    };
    let zeros = texts.iter().filter(|text| is_zero(text));
    zeros.take(50).filter_map(bar).flatten().collect()
}

/// Returns N for a text that holds 1:N, or says the same in feet and inches.
pub fn printed_ratio(text: &str) -> Option<f64> {
    let ratio = if let Some((paper, real)) = text.split_once('=') {
        let paper = paper.rsplit(|c: char| c.is_alphabetic() || c == ':').next()?;
        length(real).filter(|(_, has_unit)| *has_unit)?.0 / length(paper).filter(|(_, has_unit)| *has_unit)?.0
    } else {
        let (before, after) = text.rsplit_once(':')?;
        let before = before.trim_end().strip_suffix('1')?;
        let digits = after.trim_start().split(|c: char| !c.is_ascii_digit()).next()?;
        digits.parse().ok().filter(|_| !before.ends_with(|c: char| c.is_ascii_digit() || c == ':'))?
    };
    (10.0..=5_000.0).contains(&ratio).then_some(ratio)
}

/// Reads a scale that the planner has typed, with or without its "1:".
pub fn typed_ratio(text: &str) -> Result<f64, &'static str> {
    let bare = text
        .trim()
        .strip_prefix('1')
        .and_then(|rest| rest.trim_start().strip_prefix([':', '/']))
        .unwrap_or(text);
    let ratio = figure(bare.trim()).filter(|ratio| (1.0..=5_000.0).contains(ratio));
    ratio
        .or_else(|| printed_ratio(text))
        .ok_or("give a scale from 1:1 to 1:5000, such as 1:100 or 1/8\" = 1'-0\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_read_in_both_spellings_and_a_time_is_none() {
        let read = |text| printed_ratio(text).map(f64::round);
        assert_eq!(
            ["M 1:100", "Scale: 1 : 250 @ A3", "SCALE: 1/8\" = 1'-0\""].map(read),
            [100., 250., 96.].map(Some)
        );
        assert_eq!(["11:45", "7/2/2021 3:01:47", "A = 12"].map(read), [None; 3]);
    }

    #[test]
    fn lengths_are_read_with_and_without_units() {
        assert_eq!(length("10'-6\"").map(|(metres, _)| (metres * 1e4).round()), Some(32_004.0));
        assert_eq!(
            [length("3,60 m"), length("3600"), length("12A")],
            [Some((3.6, true)), Some((3600., false)), None]
        );
    }
}
