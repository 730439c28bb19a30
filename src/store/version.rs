//! Finds the format number of a project file without reading the project.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use serde::Deserializer;
use serde::de::{IgnoredAny, MapAccess, Visitor};

pub struct FormatNumber {
    pub number: u32,
    /// Where the number stands in the text, in bytes.
    pub place: Range<usize>,
}

#[derive(serde::Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Format,
    #[serde(other)]
    Other,
}

/// Keeps the text of the `format` field, and reads no further.
struct FormatFinder<'a, 'text>(&'a mut Option<&'text RawValue>);

impl<'text> Visitor<'text> for FormatFinder<'_, 'text> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a project file")
    }

    fn visit_map<A: MapAccess<'text>>(self, mut fields: A) -> Result<(), A::Error> {
        while let Some(field) = fields.next_key()? {
            match field {
                Field::Format => return fields.next_value().map(|value| *self.0 = Some(value)),
                Field::Other => fields.next_value::<IgnoredAny>()?,
            };
        }
        Ok(())
    }
}

/// Returns `None` if the text is damaged before its format number, or has none. The start of a file is enough.
pub fn find_format(text: &str) -> Option<FormatNumber> {
    let mut found = None;
    let mut parser = ron::Deserializer::from_str(text).ok()?;
    // The parser complains of the fields that were left unread, which is no fault here.
    _ = parser.deserialize_struct("Moveday", &["format", "project"], FormatFinder(&mut found));
    let value = found?.trim();
    let start = value.get_ron().as_ptr().addr() - text.as_ptr().addr();
    Some(FormatNumber { number: value.into_rust().ok()?, place: start..start + value.get_ron().len() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_number_is_found_however_the_file_was_laid_out() {
        let texts = [
            "(\n  format: 7,\n  project: (people: [(name: \"cut o",
            "// format: 3\nMoveday(format /* 4 */ : /* 5 */ 7 , project: ())",
            "(project: (settings: (name: \"format: 2\")), format: 7)",
        ];
        for text in texts {
            let found = find_format(text).unwrap();
            assert_eq!((found.number, &text[found.place]), (7, "7"), "{text}");
        }
        assert!(
            ["name,desk", "(project: ())", "(format: one)"].iter().all(|text| find_format(text).is_none())
        );
    }
}
