//! Dates as they are written in different countries.

use jiff::ToSpan;
use jiff::civil::{Date, date};

pub use crate::model::DateOrder;
use crate::text::search_key;

/// The names of the months in English, German, French, Spanish and Dutch.
const MONTHS: [&str; 12] = [
    "january januar janvier enero januari",
    "february februar fevrier febrero februari",
    "march marz maerz mrz mars marzo maart mrt",
    "april avril abril",
    "may mai mayo mei",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto augustus",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
];

/// Words that may stand in a date without changing it.
const FILLERS: &str = "st nd rd th er de del of monday tuesday wednesday thursday friday saturday sunday \
                       montag dienstag mittwoch donnerstag freitag samstag sonntag";

fn month_named(word: &str) -> Option<i8> {
    let is_month = |names: &&str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| is_month(names));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

fn date_of(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (2, short) => short + if short < 70 { 2000 } else { 1900 },
        (4, year @ 1900..=2200) => year,
        _ => return None,
    };
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

/// Returns the date of a spreadsheet's day number, for 1954 to 2119.
pub fn from_serial(days: f64) -> Option<Date> {
    (20_000.0..80_000.0).contains(&days).then(|| date(1899, 12, 30).saturating_add((days as i32).days()))
}

/// Returns the date read with the day first, and with the month first. The time of day is dropped.
pub fn readings(text: &str) -> [Option<Date>; 2] {
    let text = search_key(text);
    let text = match text.find(':') {
        Some(colon) => {
            text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['t', ' ', ','])
        }
        None => &text,
    };
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let words: Vec<&str> =
        words.filter(|word| !FILLERS.split(' ').any(|filler| filler.starts_with(word))).collect();
    let certain = match (&words[..], &numbers[..]) {
        ([name], [a, b]) => {
            month_named(name).map(|month| month.to_string()).and_then(|month| match a.len() {
                4 => date_of(a, &month, b),
                _ => date_of(b, &month, a),
            })
        }
        ([], [year, month, day]) if year.len() == 4 => date_of(year, month, day),
        ([], [day, month, year]) if text.contains('.') => date_of(year, month, day),
        ([], [first, second, year]) => return [date_of(year, second, first), date_of(year, first, second)],
        ([], [digits]) if digits.len() == 8 => date_of(&digits[..4], &digits[4..6], &digits[6..]),
        ([], [days]) => days.parse().ok().and_then(from_serial),
        _ => None,
    };
    [certain; 2]
}

pub fn is_date(text: &str) -> bool {
    readings(text) != [None; 2]
}

/// Returns whether a cell holds what databases write for no date, such as 0000-00-00 and 31.12.9999.
pub fn is_blank(text: &str) -> bool {
    let mut figures = text.split(|c: char| !c.is_ascii_digit()).filter(|figure| !figure.is_empty());
    figures.clone().any(|figure| matches!(figure, "9999" | "2999" | "4712" | "0001" | "1753" | "1899"))
        || (!text.contains(char::is_alphabetic)
            && figures.all(|figure| figure.trim_matches('0').is_empty() || figure == "99991231"))
}

/// Returns the order that a cell must be using, if it can only be read one way.
pub fn order_shown(text: &str) -> Option<DateOrder> {
    match readings(text) {
        [Some(_), None] => Some(DateOrder::DayFirst),
        [None, Some(_)] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Parses one date by itself.
pub fn parse_date(text: &str) -> Result<Date, String> {
    match readings(text) {
        [Some(a), Some(b)] if a != b => Err(ambiguity(text, a, b)),
        [a, b] => a.or(b).ok_or_else(|| {
            format!("“{text}” is not a whole date. Write day, month and year, like 5 March 2027.")
        }),
    }
}

/// Returns the refusal for a date that can be read in two ways.
pub fn ambiguity(text: &str, day_first: Date, month_first: Date) -> String {
    let [a, b] = [day_first, month_first].map(|date| date.strftime("%-d %B %Y").to_string());
    format!("“{text}” is ambiguous: it could be {a} or {b}.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_the_same_however_it_is_spelled() {
        let spellings = "4 Mar 2027|04.03.2027|4.3.27|2027-03-04 00:00|2027-03-04T23:30:00+01:00|2027/3/4|20270304|46450|\
                         March 4th, 2027|Thu 4 March 2027|04-Mar-27|4. März 2027|4 de marzo de 2027|Mar 4, 2027 9:00 AM";
        for text in spellings.split('|') {
            assert_eq!(parse_date(text), Ok(date(2027, 3, 4)), "{text}");
        }
    }

    #[test]
    fn slashes_are_ambiguous_unless_only_one_reading_exists() {
        assert_eq!(parse_date("25/03/2027"), parse_date("3/25/27"));
        assert!(parse_date("03/04/2027").unwrap_err().contains("3 April 2027 or 4 March 2027"));
        for text in ["31.02.2027", "2027-13-01", "soon", "March 2027", "12"] {
            assert!(parse_date(text).is_err(), "{text}");
        }
    }
}
