//! Filling many rooms with desks at once.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::edit::{Edit, NumberPattern, Outcome, When};
use crate::floorplan::workrooms::{OFFICES_M2, StoreyRooms};
use crate::floorplan::{Kit, Obstacles, RowLayout, Template};
use crate::geometry::Pose;
use crate::model::{Project, SpaceId, Storey, StoreyId};
use crate::recognition::is_roof;

/// A room gets a desk for each of these that it has, and at least one.
const M2_PER_DESK: f64 = 10.0;

/// Returns the rooms on `storeys` that are offices or could be, and hold nothing yet.
pub fn empty_offices(project: &Project, storeys: &[StoreyId]) -> Vec<SpaceId> {
    empty_rooms(project, storeys, OFFICES_M2)
}

/// Returns the same, and also the larger rooms whose use is not known.
pub fn empty_workrooms(project: &Project, storeys: &[StoreyId]) -> Vec<SpaceId> {
    empty_rooms(project, storeys, OFFICES_M2.start..f64::INFINITY)
}

/// A room whose use is not known counts if it has one of these sizes.
fn empty_rooms(project: &Project, storeys: &[StoreyId], sizes_m2: std::ops::Range<f64>) -> Vec<SpaceId> {
    let items = project.elements.iter().filter(|item| item.is_item()).filter_map(|item| item.space);
    let taken: FxHashSet<_> = project.spaces.iter().filter_map(|space| space.parent).chain(items).collect();
    let of_storey = |storey: &Storey| {
        // The few rooms on a roof hold its plant.
        let sizes_m2 = if is_roof(&storey.name) { &(0.0..0.0) } else { &sizes_m2 };
        StoreyRooms::of(project, storey.id).for_working(sizes_m2, &taken)
    };
    storeys.iter().filter_map(|storey| project.get(*storey)).flat_map(of_storey).collect()
}

/// How rooms are filled with desks.
#[derive(Clone, Copy, PartialEq)]
pub struct DeskFill {
    pub template: Template,
    /// The floor for each desk. Without it a room gets as many as fit.
    pub m2_per_desk: Option<f64>,
}

impl Default for DeskFill {
    fn default() -> Self {
        Self { template: Template::Straight, m2_per_desk: Some(M2_PER_DESK) }
    }
}

impl Edit {
    /// Puts workstations in those of `rooms` where people can sit. Returns how many, and how many of the rooms got any.
    pub fn furnish_offices(
        &mut self,
        rooms: &[SpaceId],
        fill: DeskFill,
        pattern: &NumberPattern,
    ) -> Outcome<(usize, usize)> {
        let projection = self.projection(None);
        let (project, present) = (&projection.project, projection.present());
        let kit = Kit::of_template(project, fill.template);
        let poses_in = |id: &SpaceId| {
            let room =
                project.get(*id).filter(|room| room.parent.is_none() && room.used_as.is_occupiable())?;
            let obstacles = Obstacles::of(present, room);
            let mut poses = RowLayout::of(&kit, project.settings.aisle_m).fill(&obstacles);
            // One desk alone needs no aisle.
            if poses.is_empty() && present.workstations(room.id).is_empty() {
                poses.extend(RowLayout::of(&kit, 0.0).fill(&obstacles).first());
            }
            let desks = fill
                .m2_per_desk
                .map_or(usize::MAX, |each_m2| ((room.outline.area_m2() / each_m2) as usize).max(1));
            let wanted =
                desks.saturating_sub(present.workstations(room.id).len()).div_ceil(kit.stations.len().max(1));
            let count = wanted.min(poses.len());
            let spread: Vec<Pose> = (0..count).map(|index| poses[index * poses.len() / count]).collect();
            (count > 0).then_some((room.storey, spread))
        };
        let filled: Vec<_> = rooms.par_iter().filter_map(poses_in).collect();
        let mut by_storey: BTreeMap<StoreyId, Vec<Pose>> = BTreeMap::new();
        for (storey, poses) in &filled {
            by_storey.entry(*storey).or_default().extend(poses);
        }
        for (storey, poses) in &by_storey {
            self.furnish(When::Now, *storey, &kit, poses, pattern)?;
        }
        Ok((by_storey.values().map(Vec::len).sum::<usize>() * kit.stations.len(), filled.len()))
    }
}
