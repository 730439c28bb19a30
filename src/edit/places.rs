use super::{Edit, Outcome, refuse};
use crate::model::{Building, BuildingId, Space, SpaceId, Storey, StoreyId};
use crate::text::{identity_key, search_key, tidy, unused};

/// A few characters that stand for a name: "Level 2" gives L2, "Harbour House" HH, "1. Obergeschoss" 1.OB.
pub fn short_code(name: &str) -> String {
    let folded = search_key(name).to_uppercase();
    let words: Vec<&str> =
        folded.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut code = String::new();
    for word in words {
        // One letter after a number would read as part of it: 1O as ten, and 1E-2 in a spreadsheet as 0.01.
        let initials = if code.ends_with(|c: char| c.is_ascii_digit()) { 2 } else { 1 };
        code.extend((initials == 2 && word.starts_with(['O', 'I'])).then_some('.'));
        let is_short = word.chars().count() <= 2 || word.contains(|c: char| c.is_ascii_digit());
        code.extend(word.chars().take(if is_short { 4 } else { initials }));
    }
    let code: String = code.chars().take(5).collect();
    // Without its sign, basement -1 would look like storey 1.
    let is_below =
        name.split_whitespace().any(|word| word.strip_prefix('-').is_some_and(|n| n.parse::<u32>().is_ok()));
    match code.find(|c: char| c.is_ascii_digit()) {
        Some(digits) if is_below => format!("{}B{}", &code[..digits], &code[digits..]),
        _ if code.is_empty() => "X".to_owned(),
        _ => code,
    }
}

impl Edit {
    /// Adds a building, making its name and code unlike any other's.
    pub fn add_building(&mut self, id: BuildingId, name: &str) {
        let name = self.unused_name(name, |_: &Building| true);
        let code = unused(&short_code(&name), "", |code| {
            self.project.buildings.iter().any(|other| other.code == code)
        });
        self.put(Building { id, name, code });
    }

    /// Adds a storey, making its code unlike any other in its building.
    pub fn add_storey(&mut self, id: StoreyId, building: BuildingId, name: &str, elevation_m: f64) {
        let is_taken =
            |code: &str| self.project.storeys.iter().any(|s| s.building == building && s.code == code);
        let code = unused(&short_code(name), ".", is_taken);
        self.put(Storey {
            id,
            name: tidy(name),
            code,
            building,
            elevation_m: crate::geometry::snap(elevation_m),
            colour: None,
        });
    }

    pub fn rename_building(&mut self, id: BuildingId, name: &str) -> Outcome {
        let name = self.checked_name(id, name, |_| true)?;
        self.change([id], |building| building.name.clone_from(&name));
        Ok(())
    }

    pub fn rename_storey(&mut self, id: StoreyId, name: &str) -> Outcome {
        let building = self.project.get(id).map(|storey| storey.building);
        let name = self.checked_name(id, name, |other| Some(other.building) == building)?;
        self.change([id], |storey| storey.name.clone_from(&name));
        Ok(())
    }

    /// Workstations that are numbered after the room follow it.
    pub fn renumber_space(&mut self, id: SpaceId, number: &str) -> Outcome {
        let number = tidy(number);
        let projection = self.projection(None);
        let Some(space) = projection.project.get(id) else { return Ok(()) };
        if number.is_empty() {
            return refuse("A space needs a number.");
        }
        let is_rival = |other: &&Space| {
            other.id != id
                && other.storey == space.storey
                && identity_key(&other.number) == identity_key(&number)
        };
        if let Some(other) = projection.project.spaces.iter().find(is_rival) {
            return refuse(format!("{} on this storey already has that number.", other.title()));
        }
        self.change(projection.present().with_parts(id), |part| {
            if let Some(rest) =
                part.number.strip_prefix(&space.number).filter(|r| r.is_empty() || r.starts_with('-'))
            {
                part.number = format!("{number}{rest}");
            }
        });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::short_code;

    #[test]
    fn codes_are_short_and_keep_numbers() {
        let names = ["Level 2", "Level -1", "Harbour House", "1. Obergeschoss", "EG", "Étage 12", "—"];
        assert_eq!(names.map(short_code), ["L2", "LB1", "HH", "1.OB", "EG", "E12", "X"]);
    }
}
