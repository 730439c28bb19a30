//! Adding, copying and ordering storeys.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::edit::{Edit, Outcome, TagIssuer};
use crate::model::{Building, BuildingId, Element, GlobalId, Id, Space, Storey, StoreyId, Underlay};

const USUAL_HEIGHT_M: f64 = 3.5;

/// Splits a name into what stands before its last number, that number, and what follows it.
fn around_number(name: &str) -> Option<(&str, u32, &str)> {
    let end = name.rfind(|c: char| c.is_ascii_digit())? + 1;
    let before = name[..end].trim_end_matches(|c: char| c.is_ascii_digit());
    Some((before, name[before.len()..end].parse().ok()?, &name[end..]))
}

/// Returns what the room numbers of a storey begin with: 2 on "Level 2".
pub(super) fn number_prefix(storey: &Storey) -> String {
    let number =
        around_number(&storey.name).filter(|(before, number, _)| *number < 200 && !before.ends_with('-'));
    number.map_or_else(|| storey.code.clone(), |(_, number, _)| number.to_string())
}

/// Finds the figures that say which storey a room is on: 2 in "2.14", "B 214" and "EG-02-3".
fn storey_figures(number: &str) -> Option<Range<usize>> {
    let start = number.find(|c: char| c.is_ascii_digit())?;
    let rest = number[start..].trim_start_matches(|c: char| c.is_ascii_digit());
    let end = number.len() - rest.len();
    let has_more =
        rest.strip_prefix(['.', '-']).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    match end - start {
        3.. => Some(start..end - 2),
        _ => has_more.then_some(start..end),
    }
}

/// Makes the numbers for the copy of a storey.
struct CopyNumbers {
    /// The figures that most of the original's room numbers have for the storey, and those for the copy.
    figures: Option<(String, String)>,
    old_prefix: String,
    new_prefix: String,
}

impl CopyNumbers {
    /// The copy lies `levels_up` storeys above the original.
    fn new<'a>(
        numbers: impl Iterator<Item = &'a str>,
        original: &Storey,
        copy: &Storey,
        levels_up: u32,
    ) -> Self {
        let mut counts: BTreeMap<Option<&str>, usize> = BTreeMap::new();
        for number in numbers {
            *counts.entry(storey_figures(number).map(|range| &number[range])).or_default() += 1;
        }
        let (old_prefix, new_prefix) = (number_prefix(original), number_prefix(copy));
        let next = |old: &str| {
            let level: u32 = old.parse().ok()?;
            let named =
                new_prefix.parse().ok().filter(|new| old_prefix.parse() == Ok(level) && *new != level);
            Some((
                old.to_owned(),
                format!("{:0width$}", named.unwrap_or(level.saturating_add(levels_up)), width = old.len()),
            ))
        };
        let figures = counts.into_iter().max_by_key(|(_, count)| *count).and_then(|(old, _)| next(old?));
        Self { figures, old_prefix, new_prefix }
    }

    fn of(&self, number: &str) -> String {
        match (storey_figures(number), &self.figures) {
            (Some(range), Some((old, new))) if number[range.clone()] == *old => {
                format!("{}{new}{}", &number[..range.start], &number[range.end..])
            }
            _ => match number.strip_prefix(&self.old_prefix).filter(|rest| rest.len() > 1) {
                Some(rest) => format!("{}{rest}", self.new_prefix),
                None => format!("{}-{number}", self.new_prefix),
            },
        }
    }
}

impl Edit {
    fn storeys_of(&self, building: BuildingId) -> Vec<Storey> {
        self.project
            .storeys_in_order()
            .into_iter()
            .filter(|storey| storey.building == building)
            .cloned()
            .collect()
    }

    /// Returns a name for the storey above the top one: "Level 3" after "Level 2".
    pub fn next_storey_name(&self, building: Option<BuildingId>) -> String {
        let storeys = building.map(|building| self.storeys_of(building)).unwrap_or_default();
        let name = match storeys.last().map(|top| around_number(&top.name)) {
            None => "Ground floor".to_owned(),
            Some(Some((before, number, after))) => format!("{before}{}{after}", number.saturating_add(1)),
            Some(None) => format!("Level {}", storeys.len()),
        };
        self.unused_name(&name, |other: &Storey| Some(other.building) == building)
    }

    /// Returns the elevation for a storey above the top one.
    pub fn next_elevation_m(&self, building: BuildingId) -> f64 {
        self.storeys_of(building).last().map_or(0.0, |top| top.elevation_m + USUAL_HEIGHT_M)
    }

    /// Adds a building with a ground floor, and returns that storey's id.
    pub fn new_building(&mut self, name: &str) -> Outcome<StoreyId> {
        let id = self.new_id();
        let mut building = Building { id, name: name.to_owned(), code: String::new() };
        self.check_name(&mut building)?;
        self.add_building(id, &building.name);
        self.new_storey(Some(id), "Ground floor")
    }

    /// Adds a storey on top of `building`, or of a new building if none is given.
    pub fn new_storey(&mut self, building: Option<BuildingId>, name: &str) -> Outcome<StoreyId> {
        let building = building.unwrap_or_else(|| {
            let id = self.new_id();
            self.add_building(id, "Main building");
            id
        });
        let id = self.new_id();
        self.save_storey(self.storey_with_code(id, building, name, self.next_elevation_m(building)))?;
        Ok(id)
    }

    /// Adds a storey with the rooms, walls, underlays and furniture of `original`, but without its people, their own
    /// things, or anything planned.
    pub fn duplicate_storey(&mut self, original: StoreyId, name: &str) -> Outcome<StoreyId> {
        let projection = self.projection(None);
        let before = &projection.project;
        let present = projection.present();
        let storey = self.new_storey(before.get(original).map(|storey| storey.building), name)?;
        let storeys = self.project.get(storey).map(|copy| self.storeys_of(copy.building)).unwrap_or_default();
        let from_original =
            storeys.iter().position(|other| other.id == original).map(|index| &storeys[index..]);
        let Some(upwards @ [old, .., new]) = from_original else { return Ok(storey) };
        let rooms = present.rooms(original).map(|room| room.number.as_str());
        let numbers = CopyNumbers::new(rooms, old, new, upwards.len() as u32 - 1);
        let spaces = present.rooms(original).flat_map(|room| present.with_parts(room.id));
        let spaces: Vec<&Space> = spaces.filter_map(|id| before.get(id)).collect();
        let elements = present.rooms(original).flat_map(|room| present.elements_in(room.id));
        let mut elements: Vec<&Element> = elements.chain(present.loose_elements(original)).collect();
        elements.retain(|item| item.holders().next().is_none() || present.seat_of_desk(item.id).is_some());
        elements.sort_by(|a, b| crate::text::natural_cmp(&a.tag, &b.tag));
        let ids =
            spaces.iter().map(|space| space.id.global()).chain(elements.iter().map(|item| item.id.global()));
        let ids: FxHashMap<GlobalId, GlobalId> = ids.map(|id| (id, self.new_id::<()>().global())).collect();
        fn copied<T>(ids: &FxHashMap<GlobalId, GlobalId>, id: Option<Id<T>>) -> Option<Id<T>> {
            Some(ids.get(&id?.global())?.typed())
        }
        for space in spaces {
            let room = before.get(present.room_of(space.id)).unwrap_or(space);
            let number = match space.number.strip_prefix(&room.number) {
                Some(rest) => numbers.of(&room.number) + rest,
                None => numbers.of(&space.number),
            };
            self.put(Space {
                id: ids[&space.id.global()].typed(),
                number,
                storey,
                parent: copied(&ids, space.parent),
                desk: copied(&ids, space.desk),
                department: None,
                origin: Default::default(),
                ..space.clone()
            });
        }
        let mut tags = TagIssuer::of(before);
        for element in elements {
            self.put(Element {
                id: ids[&element.id.global()].typed(),
                tag: if element.is_item() { tags.next(element.class) } else { String::new() },
                storey: element.storey.map(|_| storey),
                space: copied(&ids, element.space),
                wall: copied(&ids, element.wall),
                assigned_to: Vec::new(),
                origin: Default::default(),
                ..element.clone()
            });
        }
        for underlay in present.underlays(original) {
            let id = self.new_id();
            self.put(Underlay { id, storey, ..underlay.clone() });
        }
        Ok(storey)
    }

    /// Lets a storey change places, and elevations, with the one above (1) or below (-1).
    pub fn reorder_storey(&mut self, id: StoreyId, by: isize) {
        let mut storeys =
            self.project.get(id).map(|storey| self.storeys_of(storey.building)).unwrap_or_default();
        let here = storeys.iter().position(|storey| storey.id == id);
        let Some((here, there)) = here.and_then(|here| Some((here, here.checked_add_signed(by)?))) else {
            return;
        };
        if there >= storeys.len() {
            return;
        }
        let elevations: Vec<_> = storeys.iter().map(|storey| storey.elevation_m).collect();
        storeys.swap(here, there);
        let mut below_m = f64::MIN;
        for (storey, elevation_m) in storeys.into_iter().zip(elevations) {
            // Storeys on one level are ordered by name, so they have to part.
            below_m = crate::geometry::snap(elevation_m.max(below_m + 0.01));
            self.put(Storey { elevation_m: below_m, ..storey });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn the_copy_of_a_storey_has_numbers_of_its_own() {
        for (name, numbers, expected) in [
            ("Level 2", ["2.01", "2.02"], ["3.01", "3.01-A", "3.02"]),
            ("Upper floor", ["CF 201", "CF 202B"], ["CF 301", "CF 301-A", "CF 302B"]),
            ("Ground floor", ["001", "002"], ["101", "101-A", "102"]),
            ("Level 2", ["Studio", "7"], ["3-7", "3-Studio", "3-Studio-A"]),
        ] {
            let mut office = Office::new();
            let storey = office.storey_of("2.01");
            office.edit.rename_storey(storey, name).unwrap();
            for (old, new) in ["2.01", "2.02"].into_iter().zip(numbers) {
                office.edit.renumber_space(office.space(old), new).unwrap();
            }
            let copy = office.edit.duplicate_storey(storey, "Level 3").unwrap();
            let copied = office.project().spaces.iter().filter(|space| space.storey == copy);
            assert_eq!(crate::text::sorted_naturally(copied.map(|space| space.number.clone())), expected);
        }
    }
}
