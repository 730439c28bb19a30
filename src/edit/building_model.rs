//! Adding a building that was read from a file.

use rustc_hash::FxHashSet;

use super::{Edit, Tags};
use crate::model::*;
use crate::text::key;

/// What a file holds, with its own ids. Codes, missing numbers and missing tags are settled as it is added.
#[derive(Clone, Debug, Default)]
pub struct BuildingModel {
    pub name: String,
    pub buildings: Vec<Building>,
    pub storeys: Vec<Storey>,
    pub spaces: Vec<Space>,
    pub models: Vec<Model>,
    pub elements: Vec<Element>,
}

impl Edit {
    /// Objects that the project already has are left as they are. Returns how many those were.
    pub fn add_building_model(&mut self, model: &BuildingModel) -> usize {
        let before = self.project.clone();
        let mut known = 0;
        let mut is_new = |object: Object| {
            known += usize::from(before.has(object));
            !before.has(object)
        };
        if before.settings.name.is_empty() {
            self.project.settings.name.clone_from(&model.name);
        }
        for building in model.buildings.iter().filter(|building| is_new(building.id.into())) {
            self.add_building(building.id, &building.name);
        }
        for storey in model.storeys.iter().filter(|storey| is_new(storey.id.into())) {
            self.add_storey(storey.id, storey.building, &storey.name, storey.elevation_m);
        }

        let numbers: FxHashSet<String> =
            before.spaces.iter().chain(&model.spaces).map(|space| key(&space.number)).collect();
        let mut running = (1_u32..).map(|n| format!("R{n}")).filter(|number| !numbers.contains(&key(number)));
        for mut space in model.spaces.iter().filter(|space| is_new(space.id.into())).cloned() {
            if space.number.is_empty() {
                space.number = running.next().unwrap_or_default();
            }
            self.put(space);
        }
        for entry in model.models.iter().filter(|entry| before.get(entry.id).is_none()) {
            self.put(entry.clone());
        }

        let mut tags = Tags::of(&before);
        let elements = model.elements.iter().filter(|element| is_new(element.id.into()));
        let claimed: Vec<(&Element, bool)> =
            elements.map(|e| (e, !e.is_item() || tags.claim(&e.tag))).collect();
        for (element, keeps_tag) in claimed {
            let tag = if keeps_tag { element.tag.clone() } else { tags.next(element.class) };
            self.put(Element { tag, ..element.clone() });
        }
        known
    }
}
