//! Reads buildings, storeys and rooms, and finds the one that holds a point.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::meshes::{Mesh, Meshes};
use super::products::Products;
use super::report::BuildingImport;
use super::step::{Entity, StepFile, StepId};
use crate::geometry::{Bounds, FARTHEST_M, Outline, snap};
use crate::model::{Building, BuildingId, GlobalId, Space, SpaceUse, Storey, StoreyId, Vocabulary};
use crate::recognition::guess_use;

/// A storey, with what is needed to put products on it.
pub struct Level {
    pub id: StoreyId,
    pub building: BuildingId,
    /// The height of its floor in the world, taken from its rooms where it has any.
    pub floor_m: f64,
    pub has_rooms: bool,
}

pub struct Room {
    pub space: Space,
    bounds: Option<Bounds>,
    area_m2: f64,
    /// The heights of its floor and ceiling, if it has a body.
    pub levels: Option<(f64, f64)>,
}

/// The storeys and rooms of a file. There is always at least one storey.
pub struct Places {
    pub levels: Vec<Level>,
    rooms: Vec<Room>,
    level_of: FxHashMap<StepId, usize>,
    room_of: FxHashMap<StepId, usize>,
}

/// Returns `text`, unless it is one of the words with which exporters fill empty fields.
fn meaningful(text: String) -> Option<String> {
    let filler = matches!(
        &*crate::text::alnum_key(&text),
        "" | "unknownname" | "na" | "default" | "defaultbuilding" | "undefined"
    );
    (!filler).then_some(text)
}

impl Places {
    pub fn read(
        file: &StepFile<'_>,
        products: &Products,
        meshes: &Meshes,
        file_name: &str,
        import: &mut BuildingImport,
    ) -> Result<Self, String> {
        if file.ids("IFCBUILDINGSTOREY").is_empty()
            && file.ids("IFCSPACE").is_empty()
            && products.roles.is_empty()
            && products.own.is_empty()
        {
            return Err("it holds no storeys, rooms, walls or furniture.".to_owned());
        }
        for id in products.roles.keys() {
            file.require(*id)?;
        }
        let mut places = Self {
            levels: Vec::new(),
            rooms: Vec::new(),
            level_of: FxHashMap::default(),
            room_of: FxHashMap::default(),
        };
        places.read_storeys(file, products, file_name, import)?;
        places.read_rooms(file, products, meshes, import)?;
        import.renamed = products.renamed;
        Ok(places)
    }

    fn read_storeys(
        &mut self,
        file: &StepFile<'_>,
        products: &Products,
        file_name: &str,
        import: &mut BuildingImport,
    ) -> Result<(), String> {
        let model = &mut import.model;
        let project = file.all("IFCPROJECT").next().map(|project| project.text(0)).unwrap_or_default();
        let mut building_of = |storey: Option<StepId>| {
            let buildings = file.ids("IFCBUILDING");
            let declared =
                storey.and_then(|storey| products.ancestors(storey).find(|id| buildings.contains(id)));
            let step = declared.or(buildings.first().copied());
            let id = step
                .map_or_else(
                    || GlobalId::derived(&format!("{project} building")),
                    |id| products.global_id(id),
                )
                .typed();
            let name = step
                .and_then(|id| file.get(id))
                .and_then(|building| meaningful(building.text(2)).or(meaningful(building.text(7))));
            if !model.buildings.iter().any(|building| building.id == id) {
                model.buildings.push(Building {
                    id,
                    name: name.unwrap_or(file_name.to_owned()),
                    code: String::new(),
                });
            }
            id
        };
        let mut storeys = Vec::new();
        for step in file.ids("IFCBUILDINGSTOREY") {
            let entity = file.require(*step)?;
            let floor_m = file.placement(&entity).w_axis.z;
            let elevation_m = entity.number(9).map_or(floor_m, |elevation| elevation * file.metres_per_unit);
            let name = meaningful(entity.text(2))
                .or(meaningful(entity.text(7)))
                .unwrap_or(format!("Storey {}", storeys.len() + 1));
            self.level_of.insert(*step, storeys.len());
            storeys.push((products.global_id(*step), building_of(Some(*step)), name, elevation_m, floor_m));
        }
        if storeys.is_empty() {
            storeys.push((
                GlobalId::derived(&format!("{project} storey")),
                building_of(None),
                "Ground floor".to_owned(),
                0.0,
                0.0,
            ));
        }
        for (id, building, name, elevation_m, floor_m) in storeys {
            let elevation_m = elevation_m.clamp(-FARTHEST_M, FARTHEST_M);
            model.storeys.push(Storey {
                colour: None,
                id: id.typed(),
                name,
                code: String::new(),
                building,
                elevation_m,
            });
            self.levels.push(Level { id: id.typed(), building, floor_m, has_rooms: false });
        }
        model.name = file_name.to_owned();
        Ok(())
    }

    fn read_rooms(
        &mut self,
        file: &StepFile<'_>,
        products: &Products,
        meshes: &Meshes,
        import: &mut BuildingImport,
    ) -> Result<(), String> {
        let measures = super::parts::measures(file, products);
        let steps: Vec<StepId> =
            file.ids("IFCSPACE").iter().copied().filter(|step| !measures.contains(step)).collect();
        import.skipped.extend(
            (!measures.is_empty())
                .then_some(("Spaces that only measure an area or group rooms", measures.len())),
        );
        let seats = stated_seats(file);
        let shadows: Vec<Option<Outline>> =
            steps.par_iter().map(|id| meshes.get(*id).map(Mesh::shadow)).collect();
        let mut stated_areas = None;
        for (step, shadow) in steps.iter().zip(shadows) {
            let entity = file.require(*step)?;
            let levels = meshes.get(*step).map(Mesh::levels);
            let outline =
                shadow.filter(|shadow| !shadow.is_empty()).unwrap_or_else(|| footprint_curve(file, &entity));
            let level = self.level(
                products,
                *step,
                levels.map_or(file.placement(&entity).w_axis.z, |(floor, _)| floor),
            );

            let mut number = meaningful(entity.text(2)).unwrap_or_default();
            let mut name = meaningful(entity.text(7)).unwrap_or_default();
            if name.is_empty() && number.chars().count() > 4 && !number.contains(|c: char| c.is_ascii_digit())
            {
                name = std::mem::take(&mut number);
            }
            let type_name = products.type_of(file, *step).map(|kind| kind.text(2)).unwrap_or_default();
            let guessed = [&name, &number, &entity.text(4), &type_name, &entity.text(3)]
                .into_iter()
                .find_map(|text| guess_use(text));
            let is_outside = entity.choices().any(|choice| choice == "EXTERNAL");
            let stated = SpaceUse::ALL.iter().find(|it| it.label() == entity.text(4)).cloned();
            let used_as = stated.or(guessed).or(is_outside.then_some(SpaceUse::Outdoor)).unwrap_or_default();
            let stated = outline
                .is_empty()
                .then(|| stated_areas.get_or_insert_with(|| floor_areas(file)).get(step).copied());

            let space = Space::room(products.global_id(*step).typed(), level.id, number);
            let bounds = outline.bounds();
            let area_m2 = outline.area_m2();
            self.room_of.insert(*step, self.rooms.len());
            let space = Space {
                name,
                used_as,
                outline,
                stated_area_m2: stated.flatten(),
                seats: seats.get(step).copied(),
                ..space
            };
            self.rooms.push(Room { space, bounds, area_m2, levels });
        }
        super::parts::nest(
            file,
            products,
            &steps,
            &mut Vec::from_iter(self.rooms.iter_mut().map(|room| &mut room.space)),
        );
        for level in &mut self.levels {
            let rooms = self.rooms.iter().filter(|room| room.space.storey == level.id);
            level.has_rooms = rooms.clone().next().is_some();
            let mut floors: Vec<f64> = rooms.filter_map(|room| Some(room.levels?.0)).collect();
            floors.sort_by(f64::total_cmp);
            level.floor_m = floors.get(floors.len() / 2).copied().unwrap_or(level.floor_m);
        }
        Ok(())
    }

    /// Returns the storey that the product is declared on or, failing that, the one at that height.
    pub fn level(&self, products: &Products, id: StepId, bottom_m: f64) -> &Level {
        let declared = products.ancestors(id).find_map(|id| self.level_of.get(&id));
        declared.map_or_else(|| self.level_at(bottom_m, None), |index| &self.levels[*index])
    }

    /// Returns the highest storey whose floor is not above `bottom_m`, preferring those with rooms.
    pub fn level_at(&self, bottom_m: f64, building: Option<BuildingId>) -> &Level {
        let rank = |level: &&Level| {
            let rise_mm = ((bottom_m + 0.4 - level.floor_m) * 1e3) as i64;
            let is_elsewhere = building.is_some_and(|building| building != level.building);
            (
                is_elsewhere,
                !(level.has_rooms && (0..3_200).contains(&rise_mm)),
                rise_mm < 0,
                rise_mm.saturating_abs(),
            )
        };
        self.levels.iter().min_by_key(rank).unwrap_or(&self.levels[0])
    }

    pub fn declared_room(&self, products: &Products, id: StepId) -> Option<&Room> {
        products.ancestors(id).find_map(|id| self.room_of.get(&id)).map(|index| &self.rooms[*index])
    }

    /// Returns the smallest room around `point`: on `storey`, unless the point's height puts it in a room of another.
    pub fn room_holding(&self, point: DVec3, storey: StoreyId) -> Option<&Room> {
        let plan: DVec2 = point.truncate();
        let around = self.rooms.iter().filter(|room| {
            room.bounds.is_some_and(|bounds| bounds.contains(plan)) && room.space.outline.contains(plan)
        });
        let ranked = around.filter_map(|room| {
            let is_level = room.levels.map(|(floor, ceiling)| (floor - 0.2..=ceiling).contains(&point.z));
            let rank = match (room.space.storey == storey, is_level) {
                (true, Some(true) | None) => 0,
                (false, Some(true)) => 1,
                (true, Some(false)) => 2,
                (false, _) => return None,
            };
            Some((rank, room))
        });
        ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.area_m2.total_cmp(&b.1.area_m2))).map(|(_, room)| room)
    }

    pub fn spaces(&self, properties: &mut super::properties::Properties) -> Vec<Space> {
        let mut steps: Vec<_> = self.room_of.iter().map(|(step, index)| (*index, *step)).collect();
        steps.sort_unstable();
        let space = |(index, step): (usize, StepId)| {
            let (space, mut facts) = (&self.rooms[index].space, properties.take(step));
            let door_sign =
                Some(facts.take("roomtag")).filter(|sign| *sign != space.number).unwrap_or_default();
            properties.leave(space.id.into(), facts);
            Space { door_sign, ..space.clone() }
        };
        steps.into_iter().map(space).collect()
    }
}

/// Returns the outline of a space that has only curves for a shape: the largest curve, less those inside it.
fn footprint_curve(file: &StepFile<'_>, space: &Entity) -> Outline {
    let representations =
        space.link(6).and_then(|id| file.get(id)).map(|shape| shape.links(2)).unwrap_or_default();
    let items = representations
        .into_iter()
        .filter_map(|id| file.get(id))
        .flat_map(|representation| representation.links(3));
    let curves = items.flat_map(|item| match file.keyword(item).as_str() {
        "IFCGEOMETRICCURVESET" | "IFCGEOMETRICSET" => {
            file.get(item).map(|set| set.links(0)).unwrap_or_default()
        }
        _ => vec![item],
    });
    let placement = file.placement(space);
    let ring = |curve: Entity| {
        let points =
            file.curve_points(&curve).into_iter().map(|point| placement.transform_point3(point).truncate());
        let points: Vec<DVec2> = points.collect();
        let is_usable = points.len() >= 3
            && points.iter().all(|point| point.is_finite() && point.abs().max_element() < FARTHEST_M);
        is_usable.then(|| Outline::ring(points))
    };
    let mut rings: Vec<Outline> = curves.filter_map(|id| file.get(id)).filter_map(ring).collect();
    rings.sort_by(|a, b| a.area_m2().total_cmp(&b.area_m2()));
    let outer = rings.pop().unwrap_or_default().difference(&Outline::default());
    rings
        .iter()
        .filter(|hole| hole.area_m2() < outer.area_m2() * 0.9)
        .fold(outer.clone(), |room, hole| room.difference(hole))
}

/// Returns the seats that the file counts for rooms without workstations.
fn stated_seats(file: &StepFile<'_>) -> FxHashMap<StepId, u32> {
    let count = |id: &StepId| {
        let quantity = file.get(*id).filter(|quantity| quantity.text(0) == "Seats")?;
        Some((*id, quantity.number(3).filter(|count| (0.0..1e6).contains(count))? as u32))
    };
    let counts: FxHashMap<StepId, u32> = file.ids("IFCQUANTITYCOUNT").iter().filter_map(count).collect();
    let mut seats = FxHashMap::default();
    for relation in file.all("IFCRELDEFINESBYPROPERTIES").take(if counts.is_empty() { 0 } else { usize::MAX })
    {
        let quantities =
            relation.link(5).and_then(|set| file.get(set)).map(|set| set.links(5)).unwrap_or_default();
        if let Some(count) = quantities.iter().find_map(|quantity| counts.get(quantity)) {
            seats.extend(relation.links(4).into_iter().map(|space| (space, *count)));
        }
    }
    seats
}

/// Returns the floor areas that the file states, for rooms that have no shape to measure.
fn floor_areas(file: &StepFile<'_>) -> FxHashMap<StepId, f64> {
    let factor = file.square_metres_per_unit();
    let mut areas = FxHashMap::default();
    for relation in file.all("IFCRELDEFINESBYPROPERTIES") {
        let set = relation
            .link(5)
            .filter(|id| file.keyword(*id) == "IFCELEMENTQUANTITY")
            .and_then(|id| file.get(id));
        let quantities =
            set.into_iter().flat_map(|set| set.links(5)).filter(|id| file.keyword(*id) == "IFCQUANTITYAREA");
        let named = quantities
            .filter_map(|id| file.get(id))
            .filter_map(|area| Some((area.text(0).to_lowercase(), area.number(3)?)));
        let floors = named.filter(|(name, area)| {
            !name.contains("wall")
                && !name.contains("ceiling")
                && (1e-9..FARTHEST_M).contains(&(area * factor))
        });
        if let Some((_, area)) = floors.min_by_key(|(name, _)| !name.starts_with("net")) {
            areas.extend(relation.links(4).into_iter().map(|id| (id, snap(area * factor))));
        }
    }
    areas
}
