//! What one line of text says about a room: its number, its name or its area.

use super::guess::{guess_use, has_word};
use super::titles::is_storey_code;
use crate::geometry::Outline;
use crate::model::Caption;
use crate::text::search_key;

const SQUARE_FOOT_M2: f64 = 0.092_903_04;
/// Words that only say that a number follows.
const ROOM_WORDS: &str = "room rm no nr raum zimmer local locale salle sala ruimte lokaal";

/// Returns whether `word` looks like a room number, which has digits and at most a few letters: C003, 2.14, WEST-101.
pub fn is_room_number(word: &str) -> bool {
    let is_separator = |c: char| matches!(c, '.' | '-' | '_' | '/');
    let is_letter = |c: char| c.is_alphabetic() && c < '\u{2e80}';
    let rest = match word.split_once('-') {
        Some((wing, rest)) if wing.chars().all(char::is_uppercase) && wing.chars().count() <= 6 => rest,
        _ => word,
    };
    let is_size = word.split(['x', 'X']).filter(|part| part.parse::<f64>().is_ok()).count() > 1;
    word.chars().all(|c| c.is_ascii_digit() || is_letter(c) || is_separator(c))
        && !word.starts_with(is_separator)
        && !word.ends_with(is_separator)
        && word.contains(|c: char| c.is_ascii_digit())
        && rest.split(|c: char| !is_letter(c)).all(|run| run.chars().count() <= 3)
        && word.chars().count() <= 16
        && word.matches('/').count() < 2
        && !is_size
        && !is_storey_code(word)
}

/// Reads 1,250, 1.250,5 and 14,20 as a drawing means them.
pub(super) fn figure(text: &str) -> Option<f64> {
    let plain = match text.rfind(',') {
        Some(at) if text.len() - at != 4 && !text[at..].contains('.') => {
            text.replace('.', "").replace(',', ".")
        }
        _ => text.replace(',', ""),
    };
    plain.parse().ok().filter(|_| plain.starts_with(|c: char| c.is_ascii_digit()))
}

/// What a figure counts, by the word after it.
enum Measure {
    /// An area, with the size of its unit in square metres.
    Area(f64),
    Other,
}

/// Returns the measure that `words` begin with, and how many of them name it.
fn measure(words: &[&str]) -> Option<(Measure, usize)> {
    let key = |index: usize| words.get(index).map(|word| search_key(word).replace(['.', ',', ')'], ""));
    let first = key(0)?;
    Some(match (first.as_str(), key(1).as_deref()) {
        ("sq", Some("m")) | ("m", Some("2")) => (Measure::Area(1.0), 2),
        ("sq", Some("ft")) => (Measure::Area(SQUARE_FOOT_M2), 2),
        ("m2" | "sqm" | "qm" | "mq" | "м2", _) => (Measure::Area(1.0), 1),
        ("sf" | "sqft" | "ft2" | "nsf" | "asf" | "gsf" | "sq", _) => (Measure::Area(SQUARE_FOOT_M2), 1),
        ("m" | "cm" | "mm" | "ft" | "place" | "places" | "seat" | "seats" | "pers" | "persons", _)
        | ("people" | "platze" | "plazas" | "pax", _) => (Measure::Other, 1),
        _ => return None,
    })
}

/// A line of text, taken apart.
#[derive(Debug, Default)]
pub(super) struct Wording {
    /// What may be room numbers. There are several only if the line has nothing else.
    pub numbers: Vec<String>,
    pub name: String,
    pub area_m2: Option<f64>,
}

impl Wording {
    pub fn of(line: &str) -> Self {
        let mut wording = Self::default();
        let all: Vec<_> = line.split_whitespace().collect();
        let mut words = Vec::new();
        let mut index = 0;
        while let Some(word) = all.get(index) {
            index += 1;
            let value = word.rsplit(['=', ':', '(']).next().unwrap_or(word);
            let unit = value.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '/'));
            let amount = &value[..value.len() - unit.len()];
            let found = match unit {
                // 12M is a room.
                _ if amount.is_empty() || unit == "M" => None,
                "" => measure(&all[index..]),
                _ => measure(&[unit]).map(|(measure, _)| (measure, 0)),
            };
            match found {
                Some((measure, length)) => {
                    index += length;
                    if let Measure::Area(unit_m2) = measure {
                        wording.area_m2 = figure(amount).map(|amount| amount * unit_m2);
                        words.pop_if(|word: &mut &str| word.ends_with([':', '=']));
                    }
                }
                None => words.push(*word),
            }
        }
        if words.len() > 1 && words.iter().all(|word| is_room_number(word) && word.len() == words[0].len()) {
            wording.numbers = words.drain(..).map(str::to_owned).collect();
        }
        wording.numbers.extend(take_number(&mut words));
        wording.name = words.join(" ").trim_matches(['-', '–', ':', '/', ',', ' ']).to_owned();
        wording
    }
}

/// Takes a room number from the start or the end of `words`.
fn take_number(words: &mut Vec<&str>) -> Option<String> {
    let is_wing = |word: &str| {
        word.chars().count() <= 2
            && word.chars().all(char::is_uppercase)
            && guess_use(word).is_none()
            && !has_word(ROOM_WORDS, word)
    };
    let starts_with_digits = |word: &str| word.chars().take(2).filter(char::is_ascii_digit).count() == 2;
    let (mut number, at) = match words[..] {
        [first, ..] if is_room_number(first) => (words.remove(0).to_owned(), 0),
        [wing, digits, ..] if is_wing(wing) && is_room_number(digits) && starts_with_digits(digits) => {
            (words.drain(..2).collect::<Vec<_>>().join(" "), 0)
        }
        [.., before, last] if is_room_number(last) && has_word(ROOM_WORDS, before) && last.len() <= 2 => {
            words.truncate(words.len() - 2);
            (last.to_owned(), words.len())
        }
        // "Office 3" is a name, but "Office 2.14" has a number.
        [.., last] if is_room_number(last) && last.len() > 2 => {
            words.pop();
            if matches!(words[..], [only] if has_word(ROOM_WORDS, only)) {
                words.clear();
            }
            (last.to_owned(), words.len())
        }
        _ => return None,
    };
    if words.get(at).is_some_and(|word| matches!(word.as_bytes(), [b'a'..=b'z'] | b"bis" | b"ter")) {
        number.push_str(words.remove(at));
    }
    Some(number)
}

/// Returns a room's number and name, read from the captions that lie in it. Either may be empty.
pub fn number_and_name<'a>(
    room: &Outline,
    captions: impl IntoIterator<Item = &'a Caption>,
) -> (String, String) {
    let middle = room.centroid().unwrap_or_default();
    let lines: Vec<_> = captions.into_iter().map(|caption| (caption, Wording::of(&caption.text))).collect();
    // The anchor is the line most likely to hold the number. Among equals, it is the one nearest to the middle.
    let rank = |(caption, wording): &&(&Caption, Wording)| {
        let is_sure = wording.numbers.first().is_some_and(|number| number.len() > 1);
        (!is_sure, wording.numbers.is_empty(), (caption.pose.position().distance(middle) * 1e3) as i64)
    };
    let said = lines.iter().filter(|(_, wording)| !wording.numbers.is_empty() || !wording.name.is_empty());
    let Some((anchor, wording)) = said.min_by_key(rank) else { return Default::default() };
    let offset =
        |caption: &Caption| anchor.pose.local_from_world(caption.pose.position()) / anchor.height_m.max(1e-6);
    let name = joined_name(
        lines.iter().map(|(caption, wording)| (offset(caption), wording.name.as_str())).collect(),
    );
    (wording.numbers.first().cloned().unwrap_or_default(), name)
}

/// Joins the parts of a name in reading order. Each comes with its offset from the room's number, in text heights.
pub(super) fn joined_name(mut parts: Vec<(glam::DVec2, &str)>) -> String {
    /// Lines further from the number than this are about something else.
    const NEAR: glam::DVec2 = glam::dvec2(8.75, 5.6);
    parts.retain(|(_, part)| part.contains(char::is_alphabetic));
    if parts.len() > 1 {
        parts.retain(|(offset, _)| offset.abs().cmple(NEAR).all());
    }
    parts.sort_by_key(|(offset, _)| (-offset.y.round() as i64, offset.x as i64));
    parts.dedup_by_key(|(_, part)| *part);
    parts.into_iter().map(|(_, part)| part).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use glam::DVec2;

    use super::*;
    use crate::geometry::{Bounds, Pose};

    #[test]
    fn areas_and_counts_are_neither_number_nor_name() {
        let room = Bounds::around(DVec2::ZERO, DVec2::splat(8.0)).into();
        for (text, number, name) in [
            ("K12\nTea kitchen\n14.20 m²", "K12", "Tea kitchen"),
            ("Open plan\n2.14\n12 seats", "2.14", "Open plan"),
            ("G07 b Archive 9,5m2", "G07b", "Archive"),
            ("WEST-101 Office", "WEST-101", "Office"),
            ("B 105 Office", "B 105", "Office"),
            ("EG 06 Büro\nF: 12,5 m²", "EG 06", "Büro"),
            ("Б-102 Кабинет", "Б-102", "Кабинет"),
            ("1.OG.03 Büro", "1.OG.03", "Büro"),
            ("Consulta\nLocal 4", "4", "Consulta"),
            ("WC 12", "", "WC 12"),
            ("Office 3", "", "Office 3"),
            ("Meeting 301\n240 sq ft", "301", "Meeting"),
            ("会议室", "", "会议室"),
            ("31.5 m²", "", ""),
        ] {
            let caption = |(line, text): (u8, &str)| Caption {
                text: text.to_owned(),
                pose: Pose::new(DVec2::Y * -0.4 * f64::from(line), 0.0),
                height_m: 0.25,
            };
            let captions: Vec<_> = (0..).zip(text.lines()).map(caption).collect();
            assert_eq!(number_and_name(&room, &captions), (number.to_owned(), name.to_owned()));
        }
    }
}
