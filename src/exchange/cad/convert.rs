//! Converts a drawing, as the choices say, to a storey with rooms, doors, items and an underlay.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CadChoices, CadDrawing, CadPath, CadText, StoreyChoice, doors, is_within};
use crate::edit::{BuildingModel, Edit};
use crate::floorplan::{KitItem, catalogue};
use crate::geometry::{Bounds, FARTHEST_M, Outline, Pose, Segment, crosses_itself, snap};
use crate::model::{
    Artwork, Building, Caption, Element, GlobalId, Id, LineLayer, Project, Space, Storey, StoreyId, Underlay,
};
use crate::recognition::{guess_use, is_room_number, number_and_name};
use crate::text::identity_key;

const SMALLEST_ROOM_M2: f64 = 0.2;

/// A converted drawing, with the lines of its import report.
pub struct CadImport {
    pub model: BuildingModel,
    /// How the drawing was read, and what came of that.
    pub came_in: Vec<String>,
    pub warnings: Vec<String>,
    pub left_out: Vec<String>,
}

pub(super) struct Room {
    pub number: String,
    name: String,
    outline: Outline,
}

/// The rooms of a drawing, with counts of the outlines that were left out or mended.
#[derive(Default)]
pub(super) struct Rooms {
    pub rooms: Vec<Room>,
    /// The paths that became rooms.
    paths: FxHashSet<usize>,
    too_small: usize,
    doubled: usize,
    mended: usize,
}

/// Returns an id that is the same whenever the same thing is imported to the same storey.
fn derived_id<T>(storey: StoreyId, what: impl std::fmt::Display) -> Id<T> {
    GlobalId::derived(&format!("{} {what}", storey.global())).typed()
}

fn in_metres(caption: &Caption, scale: f64) -> Caption {
    let pose = caption.pose.at(caption.pose.position() * scale);
    let height_m = snap(caption.height_m * scale);
    Caption { text: caption.text.clone(), pose, height_m }
}

impl CadDrawing {
    fn chosen_paths(&self, choices: &CadChoices) -> impl Iterator<Item = (usize, &CadPath)> {
        let is_usable = |bounds: Bounds| {
            bounds.min.abs().max(bounds.max.abs()).max_element() * choices.unit.metres() < FARTHEST_M
        };
        self.paths.iter().enumerate().filter(move |(_, path)| {
            is_within(path.bounds(), choices.part) && path.bounds().is_some_and(is_usable)
        })
    }

    pub(super) fn rooms(&self, choices: &CadChoices) -> Rooms {
        let scale = choices.unit.metres();
        let mut found = Rooms::default();
        let mut seen = FxHashSet::default();
        let mut outlines = Vec::new();
        for (index, path) in
            self.chosen_paths(choices).filter(|(_, path)| choices.room_layers.contains(&path.layer))
        {
            let Some(ring) = path.ring() else { continue };
            let mut outline = Outline::ring(ring.iter().map(|point| *point * scale));
            if ring.len() < 2_000 && crosses_itself(ring) {
                let mended = outline.union(&Outline::default());
                found.mended += usize::from((mended.area_m2() - outline.area_m2()).abs() > 0.05);
                outline = mended;
            }
            let middle = outline.centroid().unwrap_or_default();
            if outline.area_m2() < SMALLEST_ROOM_M2 {
                found.too_small += 1;
                continue;
            } else if seen
                .insert([middle.x, middle.y, outline.area_m2()].map(|figure| (figure * 50.0).round() as i64))
            {
                outlines.push((path.layer, outline));
            } else {
                found.doubled += 1;
            }
            found.paths.insert(index);
        }
        let mut labels: Vec<_> = self
            .texts
            .iter()
            .filter(|text| !text.is_repeated && choices.label_layers.contains(&text.layer))
            .collect();
        // A room within another has the first claim to the text in it.
        outlines.sort_by(|a, b| a.1.area_m2().total_cmp(&b.1.area_m2()));
        for (layer, outline) in outlines {
            let bounds = outline.bounds().unwrap_or(Bounds::between(DVec2::ZERO, DVec2::ZERO));
            let is_inside = |text: &mut &CadText| {
                bounds.contains(text.anchor * scale) && outline.contains(text.anchor * scale)
            };
            let inside: Vec<_> =
                labels.extract_if(.., is_inside).map(|text| in_metres(&text.caption, scale)).collect();
            let (mut number, mut name) = number_and_name(&outline, &inside);
            let layer = &self.layers[layer].name;
            if number.is_empty() && layer.len() > 2 && is_room_number(layer) {
                number.clone_from(layer);
            } else if number.is_empty()
                && name.is_empty()
                && (choices.room_layers.len() > 1 || guess_use(layer).is_some())
            {
                name.clone_from(layer);
            }
            found.rooms.push(Room { number, name, outline });
        }
        // Running numbers are given in reading order.
        found.rooms.sort_by_cached_key(|room| {
            room.outline.centroid().map(|at| ((-at.y / 3.0).round() as i64, (at.x * 10.0) as i64))
        });
        found
    }

    fn storey(&self, project: &Project, choice: &StoreyChoice) -> (Building, Storey) {
        let (building, name) = match choice {
            StoreyChoice::Existing(id) => {
                (project.get(*id).map(|storey| storey.building), project.name_of(*id))
            }
            StoreyChoice::New(building, name) => (*building, name.clone()),
        };
        let building = building.and_then(|id| project.get(id)).cloned().unwrap_or_else(|| Building {
            id: GlobalId::derived(&format!("The building of {}", self.name)).typed(),
            name: "Main building".to_owned(),
            code: String::new(),
        });
        let edit = Edit::new(project.clone());
        let (id, name) = match choice {
            StoreyChoice::Existing(id) => (*id, name),
            StoreyChoice::New(..) => {
                let name = edit.unused_name(&name, |other: &Storey| other.building == building.id);
                let mut ids =
                    (0..).map(|n| GlobalId::derived(&format!("{} {name} {n}", building.id.global())));
                (ids.find(|id| project.find(*id).is_none()).unwrap_or_else(GlobalId::random).typed(), name)
            }
        };
        let elevation_m = edit.next_elevation_m(building.id);
        let storey =
            Storey { id, name, code: String::new(), building: building.id, elevation_m, colour: None };
        (building, storey)
    }

    /// Makes items of the blocks that have a model, and notes their paths as `used`.
    fn add_items(
        &self,
        project: &Project,
        choices: &CadChoices,
        storey: StoreyId,
        model: &mut BuildingModel,
        used: &mut FxHashSet<usize>,
    ) {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for placed in &self.placed {
            let Some(entry) = choices.models.get(&placed.block).and_then(|id| catalogue::find(project, *id))
            else {
                continue;
            };
            if used.contains(&placed.paths.start) {
                continue;
            }
            let Some(frame) = self.frame_of(placed, choices.unit) else { continue };
            let at = frame.pose.position();
            if choices.part.is_some_and(|part| !part.contains(at / choices.unit.metres()))
                || at.abs().max_element() > FARTHEST_M
            {
                continue;
            }
            used.extend(placed.paths.clone());
            let is_wide = |size: DVec2| size.x > size.y * 1.15;
            let frame = frame.refaced(u8::from(is_wide(entry.size_m()) && frame.size.y > frame.size.x));
            // The id comes from the block's name and position, since each export gives out new handles.
            let mark = format!("{} {at:.2}", placed.block);
            let count = counts.entry(mark.clone()).or_default();
            *count += 1;
            let item = KitItem::of(entry, Pose::default()).item;
            model.elements.push(Element {
                id: derived_id(storey, format!("{mark} {count}")),
                space: model
                    .spaces
                    .iter()
                    .filter(|room| room.outline.contains(at))
                    .min_by_key(|room| room.outline.area_m2() as i64)
                    .map(|room| room.id),
                storey: Some(storey),
                pose: Some(frame.pose),
                size: Some(frame.size.into()),
                outline: item.outline.mapped(|point| point * frame.size / entry.size_m()),
                ..item
            });
            if model.models.iter().all(|known| known.id != entry.id) {
                let blocks =
                    choices.models.iter().filter(|(_, id)| **id == entry.id).map(|(block, _)| block.clone());
                model.models.push(crate::model::Model { blocks: blocks.collect(), ..entry.clone() });
            }
        }
    }

    /// Makes doors of the swings on door layers, and notes their arcs as `used`.
    fn add_doors(
        &self,
        choices: &CadChoices,
        storey: StoreyId,
        model: &mut BuildingModel,
        used: &mut FxHashSet<usize>,
    ) {
        let scale = choices.unit.metres();
        let is_door_layer: Vec<_> =
            self.layers.iter().map(|layer| !layer.is_off && doors::is_door_layer(&layer.name)).collect();
        let (arcs, others): (Vec<_>, Vec<_>) = self
            .chosen_paths(choices)
            .filter(|(_, path)| is_door_layer[path.layer])
            .partition(|(_, path)| path.hinge.is_some());
        let lines = others.iter().flat_map(|(_, path)| Segment::of_path(&path.points));
        let lines: Vec<_> = lines.map(|line| Segment(line.0 * scale, line.1 * scale)).collect();
        let mut ids = FxHashSet::default();
        for (index, path) in arcs {
            let (Some(hinge), [first, .., last]) = (path.hinge, &path.points[..]) else { continue };
            let id =
                derived_id(storey, format!("door {:.2} {:.2}", hinge * scale, first.midpoint(*last) * scale));
            let near: Vec<_> = lines
                .iter()
                .filter(|line| line.bounds().grown(1.5).contains(hinge * scale))
                .copied()
                .collect();
            let door = doors::door(id, hinge * scale, Segment(*first * scale, *last * scale), &near);
            if let Some(door) = door
                && used.insert(index)
                && ids.insert(id)
            {
                model.elements.push(Element { storey: Some(storey), ..door });
            }
        }
    }

    /// Returns the text and the paths that are not `used` as an underlay, or `None` if nothing is left.
    fn underlay(&self, choices: &CadChoices, storey: StoreyId, used: &FxHashSet<usize>) -> Option<Underlay> {
        let scale = choices.unit.metres();
        let mut contents = vec![(Vec::new(), Vec::new()); self.layers.len()];
        for (_, path) in self.chosen_paths(choices).filter(|(index, _)| !used.contains(index)) {
            let mut points: Vec<_> =
                path.points.iter().map(|point| (*point * scale * 1e3).round() / 1e3 + 0.0).collect();
            points.dedup();
            if points.len() > 1 {
                contents[path.layer].0.push(points);
            }
        }
        for text in self.texts.iter().filter(|text| !text.is_repeated) {
            let at = text.caption.pose.position();
            if choices.part.is_none_or(|part| part.contains(at))
                && (at.abs().max_element() + text.caption.height_m) * scale < FARTHEST_M
            {
                contents[text.layer].1.push(in_metres(&text.caption, scale));
            }
        }
        let filled = self
            .layers
            .iter()
            .zip(contents)
            .filter(|(_, (paths, captions))| paths.len() + captions.len() > 0);
        let mut layers: Vec<_> = filled
            .map(|(layer, (paths, captions))| LineLayer {
                name: layer.name.clone(),
                is_hidden: layer.is_off,
                is_wall: !layer.is_off && doors::is_wall_layer(&layer.name),
                paths: paths.into(),
                captions: captions.into(),
            })
            .collect();
        layers.sort_by_cached_key(|layer| crate::text::natural_key(&layer.name));
        let id = derived_id(storey, "underlay");
        let name = self.name.clone();
        let underlay = Underlay { id, name, storey, opacity_percent: 70, artwork: Artwork::Lines(layers) };
        (!underlay.layers().is_empty()).then_some(underlay)
    }

    /// Converts the drawing. The same drawing for the same storey gives the same ids.
    pub fn convert(&self, project: &Project, choices: &CadChoices) -> CadImport {
        let (building, storey) = self.storey(project, &choices.storey);
        let found = self.rooms(choices);
        let mut model =
            BuildingModel { name: self.name.clone(), buildings: vec![building], ..BuildingModel::default() };
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for Room { number, name, outline } in &found.rooms {
            let mark = if number.is_empty() {
                format!("{:.1}", outline.centroid().unwrap_or_default())
            } else {
                identity_key(number)
            };
            let count = counts.entry(mark.clone()).and_modify(|count| *count += 1).or_insert(1);
            let room = Space::room(derived_id(storey.id, format!("room {mark} {count}")), storey.id, number);
            model.spaces.push(Space {
                name: name.clone(),
                used_as: guess_use(name).unwrap_or_default(),
                outline: outline.clone(),
                ..room
            });
        }
        let mut used = found.paths.clone();
        self.add_items(project, choices, storey.id, &mut model, &mut used);
        self.add_doors(choices, storey.id, &mut model, &mut used);
        model.underlays.extend(self.underlay(choices, storey.id, &used));
        model.storeys.push(storey);

        let units = project.settings.units;
        let left_out =
            [(found.too_small, "outlines too small for a room"), (found.doubled, "outlines drawn twice")];
        let left_out = left_out.into_iter().chain(self.left_out.iter().map(|(what, count)| (*count, *what)));
        let left_out = left_out
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{}: {count}", crate::text::capitalised(what)));
        let mut warnings: Vec<_> = self.unit_warning(choices, &model, units).into_iter().collect();
        if found.mended > 0 {
            warnings.push(format!("Outlines that cross themselves, and need a look: {}", found.mended));
        }
        if model.spaces.is_empty() {
            warnings.push(
                "It gives no rooms. In Edit floor, choose “Room from walls” and click inside each room."
                    .to_owned(),
            );
        }
        CadImport {
            came_in: self.came_in(choices, &model, units),
            warnings,
            left_out: left_out.collect(),
            model,
        }
    }
}
