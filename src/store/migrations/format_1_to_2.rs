//! From format 1 to format 2.
//!
//! Format 2 has every field of format 1 with the same meaning, and any field that it adds has a default. So no record
//! has to be rewritten. A field that is renamed, split or removed in format 2 gets its rewriting here.

pub fn upgrade(text: String) -> Result<String, String> {
    Ok(text)
}

#[cfg(test)]
mod tests {
    use crate::store::{from_bytes, to_text};

    const RELEASED: &str = include_str!("../../../tests/released/format-1.ron");

    #[test]
    fn the_released_project_keeps_every_record_and_field() {
        let saved = to_text(&from_bytes(RELEASED.as_bytes()).unwrap()).unwrap();
        let differences: Vec<_> =
            RELEASED.lines().zip(saved.lines()).filter(|(old, new)| old != new).collect();
        assert_eq!(differences, [("  format: 1,", "  format: 2,")]);
        assert_eq!(saved.lines().count(), RELEASED.lines().count());
    }

    #[test]
    fn damage_is_reported_at_its_place_in_the_old_file() {
        let line = RELEASED.lines().position(|line| line.contains("elevation_m: 3.6")).unwrap() + 1;
        let error = from_bytes(RELEASED.replace("elevation_m: 3.6", "height: 3.6").as_bytes()).unwrap_err();
        assert!(error.starts_with(&format!("line {line}, column ")) && error.contains("height"), "{error}");
    }
}
