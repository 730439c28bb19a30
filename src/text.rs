//! Comparing and phrasing text the way people expect.

use std::cmp::Ordering;
use std::fmt::Display;

use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Returns the form in which users' text is stored: trimmed, in composed Unicode, and without no-break spaces.
pub fn tidy(text: &str) -> String {
    let trimmed = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    if trimmed.is_ascii() {
        trimmed.to_owned()
    } else if unicode_normalization::is_nfc(trimmed) {
        trimmed.replace(['\u{a0}', '\u{202f}'], " ")
    } else {
        trimmed.nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }).collect()
    }
}

/// Returns a key for matching names and numbers. It ignores case, spacing and Unicode form, but keeps accents.
pub fn identity_key(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_ascii_lowercase();
    }
    let lower = tidy(text).to_lowercase();
    lower.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Returns a key for searching. It ignores case, accents and the white space around the text.
pub fn search_key(text: &str) -> String {
    if text.is_ascii() {
        return text.trim().to_ascii_lowercase();
    }
    let mut key = String::with_capacity(text.len());
    for c in text.trim().nfkd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase) {
        // These letters have no decomposition, yet people type them without the stroke.
        match c {
            'ß' => key.push_str("ss"),
            'æ' => key.push_str("ae"),
            'œ' => key.push_str("oe"),
            'ø' => key.push('o'),
            'ł' => key.push('l'),
            'đ' | 'ð' => key.push('d'),
            'ı' => key.push('i'),
            _ => key.push(c),
        }
    }
    key
}

/// Returns only the letters and digits of [`search_key`], so that `E-Mail` and `e_mail` match.
pub fn alnum_key(text: &str) -> String {
    search_key(text).chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Joins the parts that are not empty with " · ".
pub fn dotted<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// Returns whether `word` is one of the words in `list`.
pub fn is_among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other == word)
}

/// Returns the runs of letters and digits in [`search_key`].
pub fn words_of(text: &str) -> Vec<String> {
    let key = search_key(text);
    key.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// A key that sorts numbers by value (2.9 before 2.10), and ignores case and accents.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NaturalKey(String);

pub fn natural_key(text: &str) -> NaturalKey {
    let key = if text.is_ascii() { text.trim().into() } else { std::borrow::Cow::from(search_key(text)) };
    let mut sortable = String::with_capacity(key.len() + 8);
    let mut rest = &*key;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (words, tail) = rest.split_at(start);
        let (digits, tail) = tail.split_at(tail.find(|c: char| !c.is_ascii_digit()).unwrap_or(tail.len()));
        let digits = digits.trim_start_matches('0');
        sortable.extend(words.chars().map(|c| c.to_ascii_lowercase()));
        // A number's length goes first, so that a longer number sorts later.
        sortable.extend(['0', char::from(digits.len().min(120) as u8)]);
        sortable.push_str(digits);
        rest = tail;
    }
    sortable.extend(rest.chars().map(|c| c.to_ascii_lowercase()));
    NaturalKey(sortable)
}

/// Compares by [`NaturalKey`], and breaks a tie by the exact text.
pub fn natural_cmp(a: &str, b: &str) -> Ordering {
    natural_key(a).cmp(&natural_key(b)).then_with(|| a.cmp(b))
}

/// Returns a count with its noun: "1 desk", "3 desks".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Joins names as "A", "A and B" or "A, B and C". More than five are cut short: "A, B, C, D and 7 more".
pub fn listed<T: Display>(names: impl IntoIterator<Item = T>) -> String {
    joined(names, "and", 5)
}

/// Joins names as "A, B or C", however many there are.
pub fn alternatives<T: Display>(names: impl IntoIterator<Item = T>) -> String {
    joined(names, "or", usize::MAX)
}

fn joined<T: Display>(names: impl IntoIterator<Item = T>, conjunction: &str, max_names: usize) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
    if names.len() > max_names {
        let more = names.split_off(max_names - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, rest)) => {
            // Names such as "Brook, Ada" would run into each other.
            let has_commas =
                names.iter().any(|name| name.split('(').next().is_some_and(|name| name.contains(", ")));
            format!("{} {conjunction} {last}", rest.join(if has_commas { "; " } else { ", " }))
        }
    }
}

pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map(|first| first.to_uppercase().chain(chars).collect()).unwrap_or_default()
}

/// Returns `wanted` if it is free, or else the first of "wanted 2", "wanted 3"… that is not taken.
pub fn unused_name(wanted: &str, separator: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    let mut attempt = 1;
    while taken(&name) {
        attempt += 1;
        name = format!("{wanted}{separator}{attempt}");
    }
    name
}

/// Returns the letters for an index from zero: A, B… Z, AA, AB…
pub fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

/// Formats a date as "Fri 5 Mar".
pub fn short_date(date: Date) -> String {
    date.strftime("%a %-d %b").to_string()
}

/// Formats a date as "Fri 5 March 2027".
pub fn long_date(date: Date) -> String {
    date.strftime("%a %-d %B %Y").to_string()
}

/// Splits a list that is typed as "One; another" into its entries.
pub fn split_entries(text: &str) -> Vec<String> {
    text.split(';').map(tidy).filter(|entry| !entry.is_empty()).collect()
}

/// Returns the texts sorted by [`NaturalKey`].
pub fn sorted_naturally(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<_> = texts.into_iter().collect();
    texts.sort_by_cached_key(|text| natural_key(text));
    texts
}

/// Reads a time of day such as "14:30", "9.05" or "2:30 pm". Empty text gives `None`.
pub fn parse_time(text: &str) -> Result<Option<jiff::civil::Time>, String> {
    let plain = text.to_uppercase().replace(' ', "").replace(".M.", "M").replace('.', ":");
    let read = |format| jiff::civil::Time::strptime(format, &plain).ok();
    let time = ["%H:%M", "%H:%M:%S", "%I:%M%p", "%I:%M:%S%p", "%I%p"].into_iter().find_map(read);
    match time {
        _ if plain.is_empty() => Ok(None),
        Some(time) => Ok(Some(jiff::civil::time(time.hour(), time.minute(), 0, 0))),
        None => Err(format!("“{text}” is not a time of day. Write it as 14:30.")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value() {
        let mut rooms = ["2.10", "10.1", "2.9", "2.09a", "Émile", "Zoe", "eve"];
        rooms.sort_by(|a, b| natural_cmp(a, b));
        assert_eq!(rooms, ["2.9", "2.09a", "2.10", "10.1", "Émile", "eve", "Zoe"]);
    }

    #[test]
    fn an_identity_key_keeps_accents_and_a_search_key_drops_them() {
        assert_eq!(identity_key(" Zoe\u{308}  MÜLLER "), "zoë müller");
        assert_eq!(search_key("Søren Weiß-Núñez"), "soren weiss-nunez");
    }

    #[test]
    fn long_lists_are_cut_short() {
        assert_eq!(listed(["a", "b", "c"]), "a, b and c");
        assert_eq!(listed(1..=9), "1, 2, 3, 4 and 5 more");
        assert_eq!([0, 25, 26, 27].map(letters), ["A", "Z", "AA", "AB"]);
    }
}
