//! From format 1 to format 2.
//!
//! Format 2 has every field of format 1 with the same meaning, and any field that it adds has a default. So no text
//! has to be rewritten. The names of owners, suppliers and the like become references once the file has been read.

pub fn upgrade(text: String) -> Result<String, String> {
    Ok(text)
}

#[cfg(test)]
mod tests {
    use crate::model::Links;
    use crate::store::{from_bytes, to_text};

    const RELEASED: &str = include_str!("../../../tests/released/format-1.ron");

    #[test]
    fn the_names_in_the_released_project_become_references() {
        let project = from_bytes(RELEASED.as_bytes()).unwrap();
        let orders = project.orders.iter().flat_map(Links::parties);
        let parties: Vec<_> = orders
            .chain(project.assets.iter().flat_map(Links::parties))
            .filter(|it| !it.is_nobody())
            .collect();
        assert!(parties.len() > 5 && parties.iter().all(|it| it.object().is_some_and(|it| project.has(it))));
        assert_eq!(from_bytes(to_text(&project).unwrap().as_bytes()).unwrap(), project);
    }

    #[test]
    fn damage_is_reported_at_its_place_in_the_old_file() {
        let line = RELEASED.lines().position(|line| line.contains("elevation_m: 3.6")).unwrap() + 1;
        let error = from_bytes(RELEASED.replace("elevation_m: 3.6", "height: 3.6").as_bytes()).unwrap_err();
        assert!(error.starts_with(&format!("line {line}, column ")) && error.contains("height"), "{error}");
    }
}
