//! Reads walls with their openings, doors, windows, columns and stairs, as a plan shows them.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::meshes::{Mesh, Meshes};
use super::places::{Level, Places};
use super::products::{ProductRole, Products};
use super::report::BuildingImport;
use super::step::{StepFile, StepId};
use crate::geometry::{Bounds, OrientedBox, Outline, Pose};
use crate::model::{Element, GlobalId, Kind, Swing, Vocabulary};

/// A plan is a cut at this height above the floor.
const CUT_M: f64 = 1.2;
/// What starts above this hangs overhead and is in nobody's way.
const HEADROOM_M: f64 = 2.0;

/// An opening in a wall.
struct Gap {
    outline: Outline,
    /// The part of the opening that lies within the wall, with its width along the wall.
    frame: OrientedBox,
    /// The heights of the opening's bottom and top.
    levels: (f64, f64),
}

struct FabricReader<'a> {
    file: &'a StepFile<'a>,
    products: &'a Products,
    meshes: &'a Meshes,
    places: &'a Places,
    outlines: FxHashMap<StepId, Outline>,
    gaps: FxHashMap<StepId, Gap>,
}

/// Adds the building's fixed elements to `import`.
pub fn read<'a>(
    file: &'a StepFile<'a>,
    products: &'a Products,
    meshes: &'a Meshes,
    places: &'a Places,
    import: &mut BuildingImport,
) {
    let fabric: Vec<(StepId, Kind)> = products
        .roles
        .iter()
        .filter_map(|(id, role)| match role {
            ProductRole::Fabric(kind) => Some((*id, kind.clone())),
            ProductRole::Glazing => Some((*id, Kind::Window)),
            ProductRole::Item(_) => None,
        })
        .collect();
    let outline_of = |(id, kind): &(StepId, Kind)| {
        let mesh = meshes.get(*id).filter(|_| *kind != Kind::Door)?;
        Some((*id, if *kind == Kind::Stair { treads(mesh) } else { mesh.shadow() }))
    };
    let outlines: FxHashMap<StepId, Outline> = fabric.par_iter().filter_map(outline_of).collect();
    let openings = products
        .openings
        .iter()
        .flat_map(|(wall, openings)| openings.iter().map(move |(opening, _)| (*wall, *opening)));
    let gaps = openings
        .filter_map(|(wall, opening)| Some((opening, gap(outlines.get(&wall)?, meshes.get(opening)?)?)))
        .collect();

    let reader = FabricReader { file, products, meshes, places, outlines, gaps };
    for (id, kind) in fabric {
        let elements = match (&kind, &products.roles[&id]) {
            (Kind::Door | Kind::Window, ProductRole::Fabric(_)) => {
                reader.filler(id, &kind).into_iter().collect::<Vec<_>>()
            }
            _ => reader.solid(id, &kind),
        };
        if elements.is_empty() {
            *import.shapeless_fabric.entry(kind.label().to_lowercase()).or_default() += 1;
        } else {
            *import.fabric.entry(kind.label().to_lowercase()).or_default() += 1;
        }
        import.model.elements.extend(elements);
    }
}

fn gap(wall: &Outline, opening: &Mesh) -> Option<Gap> {
    let shadow = opening.shadow();
    let within = shadow.intersection(wall);
    let centre = within.centroid()?;
    // The wall runs the way of its longest edge near the opening.
    let is_near = |(a, b): &(DVec2, DVec2)| Outline::ring([*a, *b]).distance_to_edge(centre) < 0.6;
    let along =
        wall.edges().filter(is_near).map(|(a, b)| b - a).max_by(|a, b| a.length().total_cmp(&b.length()));
    let frame = OrientedBox::along(
        within.points(),
        along.map_or(wall.grain_deg(), |edge| edge.to_angle().to_degrees()),
    )?;
    let cut = Bounds::around(DVec2::ZERO, frame.size + DVec2::new(0.0, 0.02));
    Some(Gap { outline: Outline::from(cut).placed(frame.pose), frame, levels: opening.levels() })
}

/// Returns each level face of a stair as a polygon of its own, so that the steps show.
fn treads(stair: &Mesh) -> Outline {
    let mut by_height: BTreeMap<i64, Vec<[DVec2; 3]>> = BTreeMap::new();
    for [a, b, c] in stair.triangles() {
        if (b - a).cross(c - a).normalize_or_zero().z > 0.99 {
            by_height.entry((a.z * 50.0).round() as i64).or_default().push([a, b, c].map(DVec3::truncate));
        }
    }
    let steps: Vec<Outline> =
        by_height.into_values().map(Outline::covering).filter(|step| step.area_m2() > 0.05).collect();
    if steps.len() < 3 { stair.shadow() } else { steps.iter().flat_map(Outline::polygons).cloned().collect() }
}

impl FabricReader<'_> {
    fn element(&self, id: StepId, kind: &Kind, level: &Level) -> Element {
        let name =
            self.file.get(id).map(|entity| super::furnishings::plain_name(&entity)).unwrap_or_default();
        Element {
            name,
            storey: Some(level.id),
            ..Element::new(self.products.global_id(id).typed(), kind.clone())
        }
    }

    /// Returns the element on its own storey, and a copy on each other storey that it rises through.
    fn solid(&self, id: StepId, kind: &Kind) -> Vec<Element> {
        let Some((outline, mesh)) = self.outlines.get(&id).zip(self.meshes.get(id)) else {
            return Vec::new();
        };
        let (bottom, top) = mesh.levels();
        let own = self.places.level(self.products, id, bottom);
        let has_rooms = self.places.levels.iter().any(|level| level.has_rooms);
        let is_cut = |level: &&Level| {
            let is_plan =
                level.id != own.id && level.building == own.building && (level.has_rooms || !has_rooms);
            is_plan && (bottom..top).contains(&(level.floor_m + CUT_M)) && *kind != Kind::Stair
        };
        let on_level = |level: &Level| {
            let gaps = self
                .products
                .openings
                .get(&id)
                .into_iter()
                .flatten()
                .filter_map(|(opening, _)| self.gaps.get(opening));
            let open = gaps.filter(|gap| {
                gap.levels.0 < level.floor_m + HEADROOM_M && gap.levels.1 > level.floor_m + CUT_M
            });
            let outline = open.fold(outline.clone(), |wall, gap| wall.difference(&gap.outline));
            let bounds = outline.bounds()?;
            let pose = Pose::new(bounds.centre(), 0.0);
            let mut element = self.element(id, kind, level);
            if level.id != own.id {
                element.id =
                    GlobalId::derived(&format!("{} on {}", element.id.global(), level.id.global())).typed();
            }
            let stands_in_room = matches!(kind, Kind::Column | Kind::Sanitary);
            let room = stands_in_room
                .then(|| self.places.room_holding(bounds.centre().extend(level.floor_m + 0.5), level.id));
            Some(Element {
                space: room.flatten().filter(|room| room.space.storey == level.id).map(|room| room.space.id),
                pose: Some(pose),
                raised: level.has_rooms
                    && *kind != Kind::Stair
                    && (bottom > level.floor_m + HEADROOM_M || top < level.floor_m + 0.05),
                outline: outline.mapped(|point| point - pose.position()),
                ..element
            })
        };
        std::iter::once(own).chain(self.places.levels.iter().filter(is_cut)).filter_map(on_level).collect()
    }

    /// Returns a door or window, as wide as its opening and as deep as its wall.
    fn filler(&self, id: StepId, kind: &Kind) -> Option<Element> {
        let entity = self.file.get(id)?;
        let placement = self.file.placement(&entity);
        let (mut frame, (bottom, _)) =
            match self.products.filled.get(&id).and_then(|opening| self.gaps.get(opening)) {
                Some(gap) => (gap.frame, gap.levels),
                None => {
                    let mesh = self.meshes.get(id)?;
                    let frame = OrientedBox::tightest(mesh.plan_points())?;
                    (frame.refaced(u8::from(frame.size.y > frame.size.x)), mesh.levels())
                }
            };
        // A door opens towards the y axis of its placement.
        if frame.pose.x_axis().perp().dot(placement.y_axis.truncate().truncate()) < 0.0 {
            frame = frame.refaced(2);
        }
        let declared = self.places.level(self.products, id, bottom);
        let is_there = (declared.floor_m - 0.6..declared.floor_m + 2.6).contains(&bottom);
        let level = if is_there { declared } else { self.places.level_at(bottom, Some(declared.building)) };

        let style = self.products.type_of(self.file, id);
        let mut operations = entity.choices().chain(style.iter().flat_map(|style| style.choices()));
        let swing = operations.find_map(|operation| match operation {
            "SINGLE_SWING_LEFT" | "DOUBLE_SWING_LEFT" | "SWING_FIXED_LEFT" => Some(Swing::Left),
            "SINGLE_SWING_RIGHT" | "DOUBLE_SWING_RIGHT" | "SWING_FIXED_RIGHT" => Some(Swing::Right),
            other => (other.starts_with("DOUBLE_DOOR") && other.contains("SWING")).then_some(Swing::Double),
        });
        Some(Element {
            pose: Some(frame.pose),
            size: Some(frame.size.into()),
            swing: swing.filter(|_| *kind == Kind::Door),
            raised: level.has_rooms && bottom >= level.floor_m + HEADROOM_M,
            ..self.element(id, kind, level)
        })
    }
}
