//! Counting in days that are open, whether for work or for moves.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde::{Deserialize, Serialize};

use super::{Weekdays, is_default};

/// The day from which [`Calendar::count`] counts. Any Monday would do.
const A_MONDAY: Date = date(2001, 1, 1);

pub fn day_after(day: Date) -> Date {
    day.saturating_add(1.day())
}

pub fn day_before(day: Date) -> Date {
    day.saturating_sub(1.day())
}

pub fn days_between(from: Date, to: Date) -> i32 {
    (from.duration_until(to).as_hours() / 24) as i32
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum WeekStart {
    #[default]
    Monday = 0,
    Saturday = 5,
    Sunday = 6,
}

/// How the planner reads and writes dates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct DateHabits {
    pub week_start: WeekStart,
    /// What a typed 3/4/2027 means. Without an order it is refused.
    pub order: Option<DateOrder>,
}

impl WeekStart {
    /// Returns the first day of the week that `day` is in.
    pub fn before(self, day: Date) -> Date {
        day.saturating_sub(((day.weekday().to_monday_zero_offset() + 7 - self as i8) % 7).days())
    }

    /// Returns the names of the days in the order of the week.
    pub fn day_names(self) -> [&'static str; 7] {
        std::array::from_fn(|index| super::WEEKDAY_NAMES[(index + self as usize) % 7])
    }
}

/// A range of days, which includes both the first and the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    pub start: Date,
    pub finish: Date,
}

impl Period {
    pub fn on(day: Date) -> Self {
        Self { start: day, finish: day }
    }

    pub fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), finish: self.finish.max(other.finish) }
    }
}

/// The days that are open for work or for moves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Calendar {
    pub weekdays: Weekdays,
    /// Holidays, or blackout dates.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: BTreeSet<Date>,
}

impl Default for Calendar {
    fn default() -> Self {
        Self { weekdays: Weekdays::MONDAY_TO_FRIDAY, closed: BTreeSet::new() }
    }
}

impl Calendar {
    fn is_open_weekday(&self, day: Date) -> bool {
        self.weekdays.has(day.weekday().to_monday_zero_offset() as usize)
    }

    pub fn is_open(&self, day: Date) -> bool {
        self.is_open_weekday(day) && !self.closed.contains(&day)
    }

    /// Returns how many open days lie before `day`, counted from a fixed date. It is negative before that date.
    pub fn count(&self, day: Date) -> i32 {
        let days = days_between(A_MONDAY, day);
        let open_among_first =
            |count: i32| (0..count as usize).filter(|day| self.weekdays.has(*day)).count() as i32;
        let closed = self.closed.range(..day).filter(|day| self.is_open_weekday(**day)).count() as i32;
        days.div_euclid(7) * open_among_first(7) + open_among_first(days.rem_euclid(7)) - closed
    }

    /// Returns the open day whose [`Self::count`] is `count`.
    pub fn day(&self, count: i32) -> Date {
        let (mut low, mut high) = (Date::MIN, Date::MAX);
        while low < high {
            let middle = low.saturating_add((days_between(low, high) / 2).days());
            if self.count(day_after(middle)) > count { high = middle } else { low = day_after(middle) }
        }
        low
    }

    /// Returns the first open day that is not before `day`.
    pub fn on_or_after(&self, day: Date) -> Date {
        day.series(1.day()).find(|day| self.is_open(*day)).unwrap_or(Date::MAX)
    }

    pub fn open_days_in(&self, period: Period) -> i32 {
        self.count(day_after(period.finish)) - self.count(period.start)
    }

    /// Returns the day after `days` open days have passed, counting from `start` itself.
    pub fn after_days(&self, start: Date, days: u32) -> Date {
        if days == 0 {
            start
        } else {
            day_after(self.day(self.count(start).saturating_add_unsigned(days - 1)))
        }
    }

    /// Returns the latest day from which `days` open days pass before `end`.
    pub fn before_days(&self, end: Date, days: u32) -> Date {
        if days == 0 { end } else { self.day(self.count(end).saturating_sub_unsigned(days)) }
    }

    /// Returns the period of `days` open days from `start`. A period of one day is `start` itself, even if that is
    /// closed.
    pub fn starting(&self, start: Date, days: u16) -> Period {
        Period {
            start,
            finish: if days < 2 { start } else { day_before(self.after_days(start, days.into())) },
        }
    }

    /// Returns the period of `days` open days up to `finish`, as [`Self::starting`] does forwards.
    pub fn ending(&self, finish: Date, days: u16) -> Period {
        Period {
            start: if days < 2 { finish } else { self.before_days(day_after(finish), days.into()) },
            finish,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::march;

    #[test]
    fn counting_agrees_with_walking_day_by_day() {
        let calendar = Calendar { closed: [march(3), march(6), march(15)].into(), ..Calendar::default() };
        let open = date(2000, 12, 1).series(1.day()).take(10_000).filter(|day| calendar.is_open(*day));
        let first = calendar.count(date(2000, 12, 1));
        for (count, day) in (first..).zip(open) {
            assert_eq!((calendar.count(day), calendar.day(count)), (count, day));
        }
        assert_eq!(calendar.starting(march(2), 4).finish, march(8));
        assert_eq!(calendar.ending(march(8), 4).start, march(2));
    }
}
