//! Which storey a sheet shows, by its title.

use super::guess::has_word;
use super::linework::TextLine;
use crate::text::{capitalised, is_among, search_key};

const STOREY_WORDS: &str = "floor level storey story etage stock stockwerk geschoss obergeschoss untergeschoss og ug \
                            niveau planta piso nivel verdieping piano";
/// Words that give a storey's place by themselves, or beside a storey word, each with its level.
const PLACES: &[(&str, f64)] = &[
    ("ground erdgeschoss eg rdc rez baja begane terra main", 0.0),
    ("basement cellar keller kellergeschoss kg sous sotano kelder lower", -1.0),
    ("mezzanine entresol", 0.5),
    ("roof penthouse attic dachgeschoss dg toiture", 200.0),
    ("first one primera premier eerste", 1.0),
    ("second two segunda deuxieme tweede", 2.0),
    ("third three tercera troisieme derde", 3.0),
    ("fourth four cuarta", 4.0),
    ("fifth five", 5.0),
    ("sixth six", 6.0),
    ("seventh seven", 7.0),
    ("eighth eight", 8.0),
    ("ninth nine", 9.0),
    ("tenth ten", 10.0),
];
const WHOLE_NAMES: &str = "erdgeschoss eg rdc rez basement keller kellergeschoss sotano kelder mezzanine roof \
                           penthouse dachgeschoss begane";
/// A longer line is a note that only speaks of a storey.
const MOST_WORDS: usize = 7;

/// Returns whether `word` is a storey written short, such as 1.OG or 2nd, which looks like a room number.
pub(super) fn is_storey_code(word: &str) -> bool {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_short = (1..=2).contains(&(word.len() - rest.len()));
    is_short && is_among("og ug st nd rd th", &rest.trim_start_matches('.').to_lowercase())
}

#[derive(Clone, Debug, PartialEq)]
pub struct StoreyTitle {
    pub name: String,
    /// A figure by which storeys sort from the bottom up.
    pub level: f64,
}

impl StoreyTitle {
    /// Reads a line such as "SECOND FLOOR PLAN" or "1. Obergeschoss", and keeps only the words that name the storey.
    pub fn of(line: &str) -> Option<Self> {
        let is_gap = |c: char| c.is_whitespace() || matches!(c, '_' | ',' | ':' | '(' | ')');
        let words: Vec<_> = line
            .split_inclusive('.')
            .flat_map(|part| part.split(is_gap))
            .filter(|word| !word.is_empty())
            .collect();
        let keys: Vec<_> =
            words.iter().map(|word| search_key(word).trim_end_matches('.').to_owned()).collect();
        if words.len() > MOST_WORDS || keys.iter().any(|key| is_among("to from below above see", key)) {
            return None;
        }
        let level_of = |index: usize| {
            let key = keys.get(index)?;
            let digits = key.trim_end_matches(|c: char| c.is_alphabetic() || matches!(c, 'º' | 'ª'));
            let named = PLACES.iter().find(|(names, _)| is_among(names, key)).map(|(_, level)| *level);
            named.or(digits.parse::<i8>().ok().map(f64::from))
        };
        let with_word =
            (0..keys.len()).filter(|index| is_among(STOREY_WORDS, &keys[*index])).find_map(|index| {
                let before =
                    index.checked_sub(1).and_then(|before| Some((before..=index, level_of(before)?)));
                let (range, level) = before.or_else(|| Some((index..=index + 1, level_of(index + 1)?)))?;
                Some((
                    words[range].join(" "),
                    if is_among("ug untergeschoss", &keys[index]) { -level } else { level },
                ))
            });
        let (name, level) = with_word.or_else(|| {
            let first_part = |key: &str| key.split('-').next().unwrap_or_default().to_owned();
            let index = keys.iter().position(|key| is_among(WHOLE_NAMES, &first_part(key)))?;
            let level = PLACES.iter().find(|(names, _)| is_among(names, &first_part(&keys[index])))?.1;
            (words.len() <= 3).then(|| (words[index].to_owned(), level))
        })?;
        let is_shouted =
            !name.contains(char::is_lowercase) && name.chars().filter(|c| c.is_alphabetic()).count() > 3;
        Some(Self { name: if is_shouted { capitalised(&name.to_lowercase()) } else { name }, level })
    }

    /// Returns the title in the largest letters, unless others as large name other storeys. One that says "plan" counts
    /// as larger.
    pub fn among<'a>(texts: impl IntoIterator<Item = &'a TextLine>) -> Option<Self> {
        let weight = |text: &TextLine| {
            text.size.y * if has_word("plan grundriss plattegrond", &text.text) { 1.3 } else { 1.0 }
        };
        let titles: Vec<_> = texts
            .into_iter()
            .filter_map(|text| Self::of(&text.text).map(|title| (weight(text), title)))
            .collect();
        let (height, title) = titles.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        let has_rival =
            titles.iter().any(|(theirs, other)| *theirs > height * 0.95 && other.level != title.level);
        (!has_rival).then(|| title.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_gives_the_storey_and_a_note_does_not() {
        for (line, name, level) in [
            ("SECOND FLOOR FINISH PLAN", "Second floor", 2.0),
            ("Harbour House, Level 12", "Level 12", 12.0),
            ("Grundriss 1.Untergeschoss", "1. Untergeschoss", -1.0),
            ("3RD FLOOR", "3rd floor", 3.0),
            ("BASEMENT PLAN", "Basement", -1.0),
            ("Planta baja", "Planta baja", 0.0),
        ] {
            assert_eq!(StoreyTitle::of(line), Some(StoreyTitle { name: name.to_owned(), level }), "{line}");
        }
        for line in ["BASE FLOOR PLAN", "Stairs to 3rd floor", "Floor finish"] {
            assert_eq!(StoreyTitle::of(line), None, "{line}");
        }
    }
}
