//! Adding, copying and ordering storeys.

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
        let prefix_of = |id| self.project.get(id).map(number_prefix).unwrap_or_default();
        let old_prefix = prefix_of(original);
        let new_prefix = prefix_of(storey);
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
            let rest = space.number.strip_prefix(&old_prefix).filter(|rest| rest.len() > 1);
            self.put(Space {
                id: ids[&space.id.global()].typed(),
                number: rest.map_or_else(|| space.number.clone(), |rest| format!("{new_prefix}{rest}")),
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
