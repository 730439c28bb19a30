//! Sets of weekdays, and how they are read and written.

use serde::{Deserialize, Serialize};

use crate::text::search_key;

pub const WEEKDAY_NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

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

    /// Reads `mon;tue`, `Monday, Thursday` and `Mon-Wed`. Empty text means every day.
    pub fn parse(text: &str) -> Result<Self, String> {
        let day = |word: &str| {
            let word = word.trim_end_matches('.');
            let found =
                WEEKDAY_NAMES.iter().position(|name| word.len() >= 2 && search_key(name).starts_with(word));
            found.ok_or_else(|| format!("“{word}” is not a weekday; write them like mon;tue"))
        };
        let text = search_key(text).replace('–', "-").replace(" - ", "-").replace(" to ", "-");
        let mut days = 0;
        for part in
            text.split([';', ',', '/', '|', ' ']).filter(|part| !matches!(*part, "" | "and" | "&" | "all"))
        {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let (first, last) = (day(first)?, day(last)?);
            for step in 0..=(last + 7 - first) % 7 {
                days |= 1 << ((first + step) % 7);
            }
        }
        Ok(if days == 0 { Self::ALL } else { Self(days) })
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
        assert!(Weekdays::parse("someday").unwrap_err().contains("someday"));
    }
}
