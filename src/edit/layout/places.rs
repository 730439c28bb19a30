//! Buildings, storeys and spaces: their names, numbers and codes.

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{Building, BuildingId, Space, SpaceId, Storey, StoreyId};
use crate::text::{search_key, tidy, unused_name};

/// Abbreviates a name: "Level 2" gives L2, "Harbour House" HH, and "1. Obergeschoss" 1.OB.
pub fn short_code(name: &str) -> String {
    let folded = search_key(name).to_uppercase();
    let words: Vec<&str> =
        folded.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut code = String::new();
    for word in words {
        // One letter after a number would read as part of it: 1O as ten, and 1E-2 in a spreadsheet as 0.01.
        let initials = if code.ends_with(|c: char| c.is_ascii_digit()) { 2 } else { 1 };
        if initials == 2 && word.starts_with(['O', 'I']) {
            code.push('.');
        }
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
        let name = self.free_name::<Building>(name, None);
        let code = unused_name(&short_code(&name), "", |code| {
            self.project.buildings.iter().any(|other| other.code == code)
        });
        self.put(Building { id, name, code });
    }

    /// Adds a storey, making its code unlike any other in its building. The name may be taken, as in a building model.
    pub fn add_storey(&mut self, id: StoreyId, building: BuildingId, name: &str, elevation_m: f64) {
        self.put(self.storey_with_code(id, building, name, elevation_m));
    }

    pub(super) fn storey_with_code(
        &self,
        id: StoreyId,
        building: BuildingId,
        name: &str,
        elevation_m: f64,
    ) -> Storey {
        let is_taken = |code: &str| {
            self.project.storeys.iter().any(|other| other.building == building && other.code == code)
        };
        Storey {
            id,
            name: tidy(name),
            code: unused_name(&short_code(name), ".", is_taken),
            building,
            elevation_m: crate::geometry::snap(elevation_m),
            colour: None,
        }
    }

    /// Adds or replaces a building.
    pub fn save_building(&mut self, mut building: Building) -> Outcome {
        self.check_name(&mut building)?;
        self.put_linked(building)
    }

    /// Adds or replaces a storey.
    pub fn save_storey(&mut self, mut storey: Storey) -> Outcome {
        self.check_name(&mut storey)?;
        self.put_linked(storey)
    }

    pub fn rename_building(&mut self, id: BuildingId, name: &str) -> Outcome {
        self.update([id], |building| building.name = name.to_owned())
    }

    pub fn rename_storey(&mut self, id: StoreyId, name: &str) -> Outcome {
        self.update([id], |storey| storey.name = name.to_owned())
    }

    /// Adds or replaces a room, workstation or group.
    ///
    /// A space that gets a new parent goes to that parent's storey. Its own parts follow it to another storey, and
    /// those that are numbered after it take its new number.
    pub fn save_space(&mut self, mut space: Space) -> Outcome {
        if self.changes(&space, |space| &space.parent)
            && let Some(parent) = space.parent.and_then(|id| self.project.get(id))
        {
            space.storey = parent.storey;
        }
        if self.tidy_label(&mut space) {
            return refuse("A space needs a number.");
        }
        if let Some(other) = self.namesake(&space) {
            return refuse(format!("{} on this storey already has that number.", other.title()));
        }
        self.check_parent(&space)?;
        self.check_links(&space)?;

        if let Some(old) = self.project.get(space.id)
            && (old.storey != space.storey || old.number != space.number)
        {
            let old_number = old.number.clone();
            self.change(self.parts_of(space.id), |part| {
                part.storey = space.storey;
                if let Some(rest) = part.number.strip_prefix(&old_number)
                    && (rest.is_empty() || rest.starts_with('-'))
                {
                    part.number = format!("{}{rest}", space.number);
                }
            });
        }
        self.put(space);
        Ok(())
    }

    /// Returns the spaces inside `whole`, at any depth.
    fn parts_of(&self, whole: SpaceId) -> Vec<SpaceId> {
        let mut parts = Vec::new();
        let mut parents = vec![whole];
        while let Some(parent) = parents.pop() {
            let mut children = self.find_by(|space: &Space| space.parent, parent);
            // In a hand-edited file, a space may be inside itself.
            children.retain(|child| *child != whole);
            parts.extend(&children);
            parents.extend(children);
        }
        parts
    }

    /// Gives a space another number. Workstations that are numbered after it follow.
    pub fn renumber_space(&mut self, id: SpaceId, number: &str) -> Outcome {
        self.update([id], |space| space.number = number.to_owned())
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
