//! Writes the text of a STEP file: its entities, and the values of their attributes.

use std::fmt::{self, Display, Write};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

/// The most characters that an IfcLabel or an IfcIdentifier holds.
pub const LONGEST_LABEL: usize = 255;

/// A reference to an entity, which displays as `#12`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ref(u32);

impl Display for Ref {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The DATA section of a file, as it grows.
#[derive(Default)]
pub struct Data {
    pub text: String,
    count: u32,
    shared: FxHashMap<String, Ref>,
}

impl Data {
    pub fn add(&mut self, entity: impl Display) -> Ref {
        self.count += 1;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "#{}={entity};", self.count);
        Ref(self.count)
    }

    /// Adds an entity with no identity, which is written once however often it is used.
    pub fn share(&mut self, entity: String) -> Ref {
        if let Some(known) = self.shared.get(&entity) {
            return *known;
        }
        let added = self.add(&entity);
        self.shared.insert(entity, added);
        added
    }
}

/// Returns text in quotes, escaped to printable ASCII.
pub fn quoted(text: &str) -> String {
    let mut out = String::from("'");
    for c in text.chars() {
        match c {
            '\'' | '\\' => out.extend([c, c]),
            ' '..='~' => out.push(c),
            '\0'..='\u{ffff}' => out += &format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
            _ => out += &format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
        }
    }
    out + "'"
}

/// Returns text in quotes, or `$` (unset) if it is empty.
pub fn text(text: &str) -> String {
    optional((!text.is_empty()).then(|| quoted(text)))
}

/// Returns the same as [`text`], cut to what a label holds.
pub fn label(whole: &str) -> String {
    text(whole.char_indices().nth(LONGEST_LABEL).map_or(whole, |(end, _)| &whole[..end]))
}

/// Returns a label for an attribute that may not be unset, so empty text gives `''`.
pub fn required(whole: &str) -> String {
    if whole.is_empty() { "''".to_owned() } else { label(whole) }
}

pub fn optional(value: Option<impl Display>) -> String {
    value.map_or("$".to_owned(), |value| value.to_string())
}

/// Returns a real number, which in STEP always has a decimal point.
pub fn real(number: f64) -> String {
    let digits = number.to_string();
    if digits.contains('.') { digits } else { digits + "." }
}

pub fn boolean(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// Returns values in brackets, or `$` (unset) if there are none.
pub fn list(values: impl IntoIterator<Item = impl Display>) -> String {
    let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    optional((!values.is_empty()).then(|| format!("({})", values.join(","))))
}

pub fn date(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}'")))
}

/// Returns the time at which work starts on that day.
pub fn morning(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}T08:00:00'")))
}

/// Returns the time at which work ends on that day.
pub fn evening(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}T17:00:00'")))
}
