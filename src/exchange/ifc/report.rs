//! The report of what came in from a building model, and what did not.

use std::collections::BTreeMap;

use crate::edit::BuildingModel;
use crate::model::{Element, Kind, Space, SpaceUse, Vocabulary};
use crate::text::{counted, listed};

/// A building model that has been read, with the counts for its import report.
#[derive(Clone, Debug, Default)]
pub struct BuildingImport {
    pub model: BuildingModel,
    /// How many walls, doors and so on were drawn, and how many had no shape to draw.
    pub(super) fabric: BTreeMap<String, usize>,
    pub(super) shapeless_fabric: BTreeMap<String, usize>,
    /// Classes that a plan has no use for, with how many of each.
    pub(super) left_out: Vec<(String, usize)>,
    pub(super) typed_by_size: usize,
    pub(super) renamed: usize,
    /// What could not be read of Moveday's own property sets.
    pub(super) remarks: Vec<String>,
    /// How many records could not be placed, by the reason.
    pub(super) skipped: BTreeMap<&'static str, usize>,
}

fn tally(counts: &BTreeMap<String, usize>) -> String {
    let all: Vec<String> =
        counts.iter().map(|(noun, count)| counted(*count, noun, &format!("{noun}s"))).collect();
    all.join(", ")
}

impl BuildingImport {
    fn items(&self) -> impl Iterator<Item = &Element> {
        self.model.elements.iter().filter(|element| element.is_item())
    }

    /// Returns the lines of the report that say what was imported.
    pub fn came_in(&self) -> Vec<String> {
        let BuildingModel { buildings, storeys, spaces, .. } = &self.model;
        let places = [
            counted(buildings.len(), "building", "buildings"),
            counted(storeys.len(), "storey", "storeys"),
            counted(self.model.rooms().count(), "room", "rooms"),
        ];
        let mut classes: BTreeMap<&str, usize> = BTreeMap::new();
        for item in self.items() {
            *classes.entry(item.class.label()).or_default() += 1;
        }
        let items =
            classes.into_iter().map(|(class, count)| format!("{class}: {}", counted(count, "item", "items")));
        let records = &self.model.records;
        let others = [
            (spaces.iter().filter(|space| space.is_workstation()).count(), "workstation", "workstations"),
            (records.people.len(), "person", "people"),
            (records.zones.len(), "zone", "zones"),
            (records.schedules.len(), "schedule", "schedules"),
            (records.moves.len(), "move", "moves"),
            (records.assets.len(), "asset", "assets"),
            (records.maintenance_tasks.len(), "maintenance task", "maintenance tasks"),
            (records.orders.len(), "order", "orders"),
        ];
        let others: Vec<_> = others
            .into_iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, one, many)| counted(count, one, many))
            .collect();
        [listed(places), tally(&self.fabric)]
            .into_iter()
            .chain(items)
            .chain([others.join(", ")])
            .filter(|line| !line.is_empty())
            .collect()
    }

    /// Returns the lines of the report that the planner may want to look into.
    pub fn to_check(&self) -> Vec<String> {
        let is_guessed = |object| !self.model.records.has(object);
        let rooms = |test: fn(&Space) -> bool| {
            self.model.rooms().filter(|room| test(room) && is_guessed(room.id.into())).count()
        };
        let items = |test: fn(&Element) -> bool| {
            self.items().filter(|item| test(item) && is_guessed(item.id.into())).count()
        };
        let counts = [
            (rooms(|room| room.outline.is_empty()), "Rooms with no outline, which are listed but not drawn"),
            (rooms(|room| room.number.is_empty()), "Rooms with no number, which got a running one"),
            (
                rooms(|room| room.used_as == SpaceUse::NotSet),
                "Rooms whose use could not be told from their name",
            ),
            (items(|item| item.space.is_none()), "Items in no room, which stay on their storey"),
            (items(|item| item.pose.is_none()), "Items with no shape, which are listed but not drawn"),
            (self.typed_by_size, "Items whose type was guessed from their size"),
            (items(|item| item.kind == Kind::NotSet), "Items whose type could not be told"),
            (self.renamed, "Objects whose id was malformed or used twice, and which got a new one"),
        ];
        let no_rooms = self.model.spaces.is_empty().then(|| {
            "The model has no rooms. In Edit floor, choose “Room from walls” and click inside each room, or export it again with its spaces.".to_owned()
        });
        let noted = counts
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{what}: {count}"));
        no_rooms.into_iter().chain(self.remarks.iter().cloned()).chain(noted).collect()
    }

    /// Returns the lines of the report that say what was left out, and why.
    pub fn not_imported(&self) -> Vec<String> {
        let plain = |name: &str| {
            let mut spaced = String::new();
            for letter in name.trim_start_matches("Ifc").chars() {
                if letter.is_uppercase() {
                    spaced.push(' ');
                }
                spaced.push(letter);
            }
            spaced.trim().to_lowercase()
        };
        let unused: Vec<String> =
            self.left_out.iter().map(|(name, count)| format!("{} ({count})", plain(name))).collect();
        let lines = [
            ("With no shape to draw", tally(&self.shapeless_fabric)),
            ("Not shown on a floor plan", unused.join(", ")),
            (
                "Properties, unless you keep them as own fields",
                listed(self.model.properties.iter().map(|it| format!("{} ({})", it.name, it.values.len()))),
            ),
        ];
        lines
            .into_iter()
            .filter(|(_, what)| !what.is_empty())
            .map(|(why, what)| format!("{why}: {what}"))
            .chain(self.skipped.iter().map(|(what, count)| format!("{what}: {count}")))
            .collect()
    }
}
