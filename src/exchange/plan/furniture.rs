//! Makes items of a plan's blocks, and of the desks that were found among its lines.

use std::collections::BTreeMap;

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::convert::{Marks, Target};
use super::{Recognised, StoreyPlan};
use crate::edit::BuildingModel;
use crate::floorplan::{KitItem, catalogue};
use crate::geometry::{OrientedBox, Outline, Pose};
use crate::model::{Element, Kind, Model, ModelId, Project};
use crate::recognition::{PlacedBlock, guess_kind};

/// A block of more paths than this, with a chair inside its frame, draws the chair too.
const MOST_PATHS_OF_A_DESK: usize = 12;

impl Recognised {
    /// Returns the rectangle that a placed block fills, unless it is hidden or outside the part that is read.
    fn frame_of(&self, placed: &PlacedBlock) -> Option<OrientedBox> {
        let shown = self.sheet.paths[placed.paths.clone()].iter().filter(|path| self.sheet.shows(path));
        OrientedBox::along(shown.flat_map(|path| path.points.iter().copied()), placed.turn_deg)
    }
}

/// Returns a model for each block: the one that it had in an earlier import or, if its name says what it is, the
/// model of that type that is nearest in size.
pub(super) fn guess_models(recognised: &Recognised, project: &Project) -> BTreeMap<String, ModelId> {
    let models = catalogue::all(project);
    let mut seen = FxHashSet::default();
    let guess = |placed: &PlacedBlock| {
        let size = recognised.frame_of(placed)?.size;
        if !seen.insert(placed.name.clone()) {
            return None;
        }
        if let Some(model) = project.models.iter().find(|model| model.blocks.contains(&placed.name)) {
            return Some((placed.name.clone(), model.id));
        }
        let kind = guess_kind(&placed.name).filter(|_| (0.15..=6.0).contains(&size.max_element()))?;
        let misfit = |other: DVec2| {
            (other.max_element() - size.max_element()).abs()
                + (other.min_element() - size.min_element()).abs()
        };
        let alike = models.iter().filter(|model| model.kind == kind);
        Some((
            placed.name.clone(),
            alike.min_by(|a, b| misfit(a.size_m()).total_cmp(&misfit(b.size_m())))?.id,
        ))
    };
    recognised.sheet.blocks.iter().filter_map(guess).collect()
}

impl StoreyPlan {
    /// Returns the items that the blocks with a model become, and notes their paths as `used`.
    fn block_items(&self, project: &Project, used: &mut FxHashSet<usize>) -> Vec<(&str, Element)> {
        let desks = &self.recognised.reading.desks;
        let mut items = Vec::new();
        for placed in &self.recognised.sheet.blocks {
            let Some(entry) = self.models.get(&placed.name).and_then(|id| catalogue::find(project, *id))
            else {
                continue;
            };
            let Some(frame) =
                self.recognised.frame_of(placed).filter(|_| !used.contains(&placed.paths.start))
            else {
                continue;
            };
            let ground = Outline::rectangle(frame.pose, frame.size);
            let within: Vec<_> = desks.iter().filter(|desk| ground.contains(desk.pose.position())).collect();
            let is_desk = matches!(entry.kind, Kind::Desk | Kind::Worksurface);
            // A block that holds its chairs too, or a whole cluster, is better told by the desks that were found in it.
            let is_cluster = within.len() > 1
                || within.iter().any(|desk| {
                    desk.chair.is_some_and(|chair| {
                        ground.holds(&Outline::rectangle(desk.pose.at(chair), DVec2::splat(0.3)), 0.0)
                    }) && placed.paths.len() > MOST_PATHS_OF_A_DESK
                });
            if is_cluster && (is_desk || entry.kind == Kind::Panel) {
                continue;
            }
            used.extend(placed.paths.clone());
            let is_wide = |size: DVec2| size.x > size.y * 1.15;
            let frame = frame.refaced(u8::from(is_wide(entry.size_m()) && frame.size.y > frame.size.x));
            let drawn = within.first().map(|desk| &desk.number).filter(|_| placed.number.is_empty());
            let item = KitItem::of(entry, Pose::default()).item;
            let item = Element {
                tag: placed.tag.clone(),
                seat_number: if is_desk { drawn.unwrap_or(&placed.number).clone() } else { String::new() },
                pose: Some(frame.pose),
                size: Some(frame.size.into()),
                outline: item.outline.mapped(|point| point * frame.size / entry.size_m()),
                ..item
            };
            items.push((placed.name.as_str(), item));
        }
        items
    }

    /// Returns the plan's items where they stand on the page, each with a name to make its id of, and the paths that
    /// they and the rooms and doors stand for.
    pub fn items(&self, project: &Project) -> (Vec<(&str, Element)>, FxHashSet<usize>) {
        let reading = &self.recognised.reading;
        let mut used: FxHashSet<_> = reading.used_paths.iter().copied().collect();
        let mut items = self.block_items(project, &mut used);
        let standing: Vec<_> = items
            .iter()
            .filter_map(|(_, item)| Some((item.kind.clone(), item.footprint(item.pose?))))
            .collect();
        for desk in &reading.desks {
            let is_taken = |kinds: &[Kind], pose: Pose| {
                standing.iter().any(|(kind, ground)| kinds.contains(kind) && ground.contains(pose.position()))
            };
            if !is_taken(&[Kind::Desk, Kind::Worksurface, Kind::Table, Kind::Counter], desk.pose) {
                used.extend(&desk.paths);
                let pieces = desk.items().into_iter().filter(|item| {
                    item.kind == Kind::Desk || !item.pose.is_some_and(|pose| is_taken(&[Kind::Chair], pose))
                });
                items.extend(pieces.map(|item| ("drawn", item)));
            }
        }
        (items, used)
    }

    /// Adds the items, and returns the paths that are no longer needed in the underlay.
    pub(super) fn add_furniture(
        &self,
        target: Target,
        project: &Project,
        model: &mut BuildingModel,
    ) -> FxHashSet<usize> {
        let (items, used) = self.items(project);
        let rooms = model.spaces.iter().filter(|room| room.storey == target.storey);
        let rooms: Vec<_> = rooms.filter_map(|room| Some((room, room.outline.bounds()?))).collect();
        let mut marks = Marks::default();
        for (name, item) in items {
            let Some(pose) = item.pose.map(|pose| pose.at(pose.position() + target.shift)) else { continue };
            let at = pose.position();
            let around =
                rooms.iter().filter(|(room, bounds)| bounds.contains(at) && room.outline.contains(at));
            if let Some(entry) = item.model.and_then(|id| catalogue::find(project, id))
                && model.models.iter().all(|known| known.id != entry.id)
            {
                let blocks =
                    self.models.iter().filter(|(_, id)| **id == entry.id).map(|(block, _)| block.clone());
                model.models.push(Model { blocks: blocks.collect(), ..entry.clone() });
            }
            model.elements.push(Element {
                // The id comes from the name and position, since each export gives out new handles.
                id: target.id(marks.counted(&format!("{name} {at:.2}"))),
                space: around.min_by_key(|(room, _)| room.outline.area_m2() as i64).map(|(room, _)| room.id),
                storey: Some(target.storey),
                pose: Some(pose),
                ..item
            });
        }
        used
    }
}
