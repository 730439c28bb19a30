//! The typed values that tables hold.

use std::fmt;

use jiff::civil::Date;

use super::wkt::to_wkt;
use crate::geometry::Outline;
use crate::model::{Id, Money, Project, Vocabulary};
use crate::text::{NaturalKey, natural_key};

/// What one cell of a table holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    Money(Money),
    Date(Date),
    List(Vec<String>),
    Counts(Vec<u32>),
    /// A shape in metres, which is written as WKT.
    Outline(Outline),
}

impl Value {
    pub fn word(choice: &impl Vocabulary) -> Self {
        choice.word().into()
    }

    /// Returns the amount with the decimal places of the project's currency.
    pub fn money(project: &Project, amount: impl Into<Option<Money>>) -> Self {
        amount.into().map_or(Self::Empty, |amount| Self::Money(project.settings.currency.padded(amount)))
    }

    pub fn yes_no(is_so: bool) -> Self {
        if is_so { "yes" } else { "no" }.into()
    }

    pub fn list(entries: Vec<String>) -> Self {
        if entries.is_empty() { Self::Empty } else { Self::List(entries) }
    }

    /// Returns a key by which empty cells sort last, and the text 2.9 before 2.10.
    pub fn sort_key(&self) -> (bool, i64, NaturalKey) {
        match self {
            Self::Number(number) => (false, (number * 1e4) as i64, natural_key("")),
            Self::Money(amount) => Self::Number(amount.to_f64()).sort_key(),
            other => (*other == Self::Empty, 0, natural_key(&other.to_string())),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => write!(f, "{number}"),
            Self::Money(amount) => write!(f, "{amount}"),
            Self::Date(date) => write!(f, "{date}"),
            Self::List(entries) => f.write_str(&entries.join(";")),
            Self::Outline(outline) => f.write_str(&to_wkt(outline)),
            Self::Counts(counts) => {
                f.write_str(&counts.iter().map(u32::to_string).collect::<Vec<_>>().join(";"))
            }
        }
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(crate::geometry::snap(number))
    }
}

impl From<u32> for Value {
    fn from(count: u32) -> Self {
        Self::Number(count.into())
    }
}

impl From<i32> for Value {
    fn from(count: i32) -> Self {
        Self::Number(count.into())
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<&Outline> for Value {
    fn from(outline: &Outline) -> Self {
        if outline.is_empty() { Self::Empty } else { Self::Outline(outline.clone()) }
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl<T> From<Id<T>> for Value {
    fn from(id: Id<T>) -> Self {
        id.global().as_str().into()
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}
