//! Sets of weekdays, and how they are read and written.

use serde::{Deserialize, Serialize};

use crate::text::{is_among, search_key};

pub const WEEKDAY_NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const LANGUAGES: [&str; 5] = [
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
];
const THROUGH: &str = "to through thru bis t/m tot au a";
const FILLERS: &str = "and und et y en all every day days daily only";

/// A set of days of the week, such as those on which a seat is used. It is never empty. Day 0 is Monday.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Weekdays(u8);

impl Default for Weekdays {
    fn default() -> Self {
        Self::ALL
    }
}

impl Weekdays {
    pub const ALL: Self = Self(0x7f);
    pub const MONDAY_TO_FRIDAY: Self = Self(0x1f);

    /// Returns the set of these days, or `None` if there are none.
    pub fn of(days: impl IntoIterator<Item = usize>) -> Option<Self> {
        let bits = days.into_iter().fold(0, |bits, day| bits | 1 << day);
        (bits != 0).then_some(Self(bits))
    }

    pub fn has(self, day: usize) -> bool {
        self.0 >> day & 1 == 1
    }

    /// Returns whether the two sets share a day.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Returns the set with `day` switched on or off. The only day of a set cannot be switched off.
    pub fn toggled(self, day: usize) -> Self {
        let bits = self.0 ^ 1 << day;
        if bits == 0 { self } else { Self(bits) }
    }

    /// Returns the days as they are written in files: `mon`, `tue`…
    pub fn words(self) -> Vec<String> {
        (0..7).filter(|day| self.has(*day)).map(|day| WEEKDAY_NAMES[day][..3].to_lowercase()).collect()
    }

    /// Returns the days that `other` lacks, or `None` if there are none.
    pub fn without(self, other: Self) -> Option<Self> {
        Self::of((0..7).filter(|day| self.has(*day) && !other.has(*day)))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Reads `mon;tue`, `Monday, Thursday`, `Mon-Wed`, `M/W/F`, `TTh` and `Mo, Di`. Empty text means every day.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = search_key(text).replace('–', "-");
        let words = text.split_whitespace().map(|word| if is_among(THROUGH, word) { "-" } else { word });
        let text = words.collect::<Vec<_>>().join(" ").replace(" - ", "-");
        let parts = text.split([';', ',', '/', '|', '+', '&', ' ']);
        let parts: Vec<_> = parts.filter(|part| !part.is_empty() && !is_among(FILLERS, part)).collect();
        let english = Self::in_language(&parts, LANGUAGES[0]);
        english.or_else(|unknown| {
            let foreign = LANGUAGES[1..].iter().find_map(|names| Self::in_language(&parts, names).ok());
            foreign
                .or_else(|| Self::in_letters(&parts))
                .ok_or_else(|| format!("“{unknown}” is not a weekday; write them like mon;tue"))
        })
    }

    /// Fails with the first word that is no day in the language.
    fn in_language<'a>(parts: &[&'a str], names: &str) -> Result<Self, &'a str> {
        let day = |word: &'a str| {
            let word = word.trim_end_matches('.');
            let find =
                |word: &str| names.split(' ').position(|name| word.len() >= 2 && name.starts_with(word));
            find(word).or_else(|| find(word.strip_suffix('s')?)).ok_or(word)
        };
        let mut days = 0;
        for part in parts {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let (first, last) = (day(first)?, day(last)?);
            for step in 0..=(last + 7 - first) % 7 {
                days |= 1 << ((first + step) % 7);
            }
        }
        Ok(if days == 0 { Self::ALL } else { Self(days) })
    }

    /// Reads English initials, which come in the order of the week. So a T is Tuesday, unless that has passed.
    fn in_letters(parts: &[&str]) -> Option<Self> {
        const INITIALS: [&str; 7] =
            ["mon mo m", "tue tu t", "wed we w", "thu th r t", "fri fr f", "sat sa s", "sun su s"];
        let text = parts.concat();
        let (mut rest, mut days, mut next) = (text.as_str(), Vec::new(), 0);
        while !rest.is_empty() {
            let is_range = rest.starts_with('-') && text.matches('-').count() == 1;
            rest = rest.trim_start_matches('-');
            let readings =
                (next..7).flat_map(|day| INITIALS[day].split(' ').map(move |letters| (day, letters)));
            let (day, letters) = readings
                .filter(|(_, letters)| rest.starts_with(letters))
                .min_by_key(|(day, letters)| (std::cmp::Reverse(letters.len()), *day))?;
            days.extend(if is_range { next } else { day }..=day);
            (rest, next) = (&rest[letters.len()..], day + 1);
        }
        Self::of(days)
    }
}

impl From<Weekdays> for String {
    fn from(days: Weekdays) -> Self {
        days.words().join(";")
    }
}

impl TryFrom<String> for Weekdays {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weekdays_are_read_as_people_write_them() {
        for text in ["mon;tue;wed", "Monday, Tuesday and Wednesday", "Mon - Wed", "MO/TU/WE"] {
            assert_eq!(Weekdays::parse(text).unwrap().words(), ["mon", "tue", "wed"], "{text}");
        }
        let spellings = "M/W/F=mon;wed;fri MWF=mon;wed;fri TTh=tue;thu T/R=tue;thu W,T=wed;thu M-W=mon;tue;wed \
                         M-W-F=mon;wed;fri Di,Do=tue;thu mar/jeu=tue;thu Mondays=mon ma+vr=mon;fri mié=wed";
        for (text, days) in spellings.split_whitespace().filter_map(|pair| pair.split_once('=')) {
            assert_eq!(Weekdays::parse(text).map(String::from).as_deref(), Ok(days), "{text}");
        }
        assert!(Weekdays::parse("someday").unwrap_err().contains("someday"));
    }
}
