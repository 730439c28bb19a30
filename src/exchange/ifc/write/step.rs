//! The text of a STEP file.

use std::fmt::{self, Display, Write};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

/// The most characters that an IfcLabel or an IfcIdentifier holds.
pub const LONGEST_LABEL: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ref(u32);

impl Display for Ref {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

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

    /// For an entity with no identity, which is written once however often it is used.
    pub fn share(&mut self, entity: String) -> Ref {
        if let Some(known) = self.shared.get(&entity) {
            return *known;
        }
        let added = self.add(&entity);
        self.shared.insert(entity, added);
        added
    }
}

/// In quotes, and in nothing but printable ASCII.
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

/// Unset where it is empty.
pub fn text(text: &str) -> String {
    optional((!text.is_empty()).then(|| quoted(text)))
}

/// As [`text`], cut to what a label holds.
pub fn label(whole: &str) -> String {
    text(whole.char_indices().nth(LONGEST_LABEL).map_or(whole, |(end, _)| &whole[..end]))
}

/// For a label that must be there.
pub fn required(whole: &str) -> String {
    if whole.is_empty() { "''".to_owned() } else { label(whole) }
}

pub fn optional(value: Option<impl Display>) -> String {
    value.map_or("$".to_owned(), |value| value.to_string())
}

/// A real always has its point.
pub fn real(number: f64) -> String {
    let digits = number.to_string();
    if digits.contains('.') { digits } else { digits + "." }
}

pub fn boolean(is_so: bool) -> &'static str {
    if is_so { ".T." } else { ".F." }
}

/// Unset where it is empty.
pub fn list(values: impl IntoIterator<Item = impl Display>) -> String {
    let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    optional((!values.is_empty()).then(|| format!("({})", values.join(","))))
}

pub fn date(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}'")))
}

/// The start of a working day.
pub fn morning(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}T08:00:00'")))
}

/// The end of one.
pub fn evening(day: Option<Date>) -> String {
    optional(day.map(|day| format!("'{day}T17:00:00'")))
}
