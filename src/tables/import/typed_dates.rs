//! Dates as they are typed into a field, where today fills in what is left out.

use jiff::ToSpan;
use jiff::civil::Date;

use super::dates::{parse_date, readings};
use crate::model::{DateOrder, days_between};
use crate::text::words_of;

const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// A day without a year is the next such day, unless one was this few days ago.
const RECENT_DAYS: i32 = 31;

/// Parses a typed date. `order` settles one that can be read in two ways.
pub fn parse_typed_date(text: &str, order: Option<DateOrder>, today: Date) -> Result<Date, String> {
    let in_order = |text: &str| match (readings(text), order) {
        ([Some(date), _], Some(DateOrder::DayFirst)) | ([_, Some(date)], Some(DateOrder::MonthFirst)) => {
            Ok(date)
        }
        _ => parse_date(text),
    };
    if let Some(date) = from_today(text, today) {
        return Ok(date);
    } else if readings(text) != [None; 2] {
        return in_order(text);
    }
    // The next 29 February may be four years away.
    let years = today.year() - 1..=today.year().saturating_add(4);
    let is_meant = |text: &String| {
        readings(text).into_iter().flatten().any(|date| days_between(date, today) <= RECENT_DAYS)
    };
    let mut candidates =
        years.map(|year| format!("{text} {year}")).filter(is_meant).map(|whole| in_order(&whole));
    match candidates.find(|date| date.as_ref().map_or(true, |date| days_between(*date, today) <= RECENT_DAYS))
    {
        Some(Ok(date)) => Ok(date),
        Some(Err(_)) => {
            Err(format!("“{text}” can be read in two ways. Write the month as a word, like 5 March."))
        }
        None => Err(format!("“{text}” is not a date. Write it like 5 March, 5 March 2027 or next Friday.")),
    }
}

/// Reads "tomorrow", "next Friday", "in 3 weeks" and the like.
fn from_today(text: &str, today: Date) -> Option<Date> {
    let words = words_of(text);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let days_until = |word: &str| {
        let day = WEEKDAYS.iter().position(|name| word.len() >= 3 && name.starts_with(word))?;
        Some((day as i32 - i32::from(today.weekday().to_monday_zero_offset())).rem_euclid(7))
    };
    let span = match words[..] {
        ["today"] => 0.days(),
        ["tomorrow"] => 1.day(),
        ["yesterday"] => (-1).day(),
        [day] | ["this" | "on", day] => days_until(day)?.days(),
        ["next", day] => ((days_until(day)? + 6) % 7 + 1).days(),
        ["last", day] => (days_until(day)? - 7).days(),
        ["in", count, unit] => {
            let count = if count == "a" { 1 } else { i32::from(count.parse::<u8>().ok()?) };
            match unit.trim_end_matches('s') {
                "day" => count.days(),
                "week" => count.weeks(),
                "month" => count.months(),
                _ => return None,
            }
        }
        _ => return None,
    };
    today.checked_add(span).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    const A_FRIDAY: Date = date(2026, 12, 25);

    #[test]
    fn today_fills_in_what_is_left_out() {
        for (text, meant) in [
            ("1 Jan", date(2027, 1, 1)),
            ("Jan 1st", date(2027, 1, 1)),
            ("Fri 1 Jan", date(2027, 1, 1)),
            ("5.3.", date(2027, 3, 5)),
            ("20 Dec", date(2026, 12, 20)),
            ("1 September", date(2027, 9, 1)),
            ("29 Feb", date(2028, 2, 29)),
            ("25/3", date(2027, 3, 25)),
            ("Friday", A_FRIDAY),
            ("next Friday", date(2027, 1, 1)),
            ("Next mon", date(2026, 12, 28)),
            ("last Friday", date(2026, 12, 18)),
            ("tomorrow", date(2026, 12, 26)),
            ("in 2 weeks", date(2027, 1, 8)),
            ("4 Mar 2025", date(2025, 3, 4)),
        ] {
            assert_eq!(parse_typed_date(text, None, A_FRIDAY), Ok(meant), "{text}");
        }
    }

    #[test]
    fn what_is_unclear_is_refused() {
        for text in
            ["soon", "March", "March 2027", "12", "31 Feb", "next year", "in 999 weeks", "3/4", "3/4/2027"]
        {
            assert!(parse_typed_date(text, None, A_FRIDAY).is_err(), "{text}");
        }
        assert_eq!(parse_typed_date("3/4", Some(DateOrder::MonthFirst), A_FRIDAY), Ok(date(2027, 3, 4)));
        assert_eq!(parse_typed_date("3/12", Some(DateOrder::MonthFirst), A_FRIDAY), Ok(date(2027, 3, 12)));
    }
}
