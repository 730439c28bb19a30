//! Filling many rooms with desks at once.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::edit::{Edit, NumberPattern, Outcome, When};
use crate::floorplan::{Kit, Obstacles, RowLayout, Template};
use crate::geometry::Pose;
use crate::model::{Kind, Project, Space, SpaceId, SpaceUse, StoreyId};
use crate::recognition::is_roof;

/// A room gets a desk for each of these that it has, and at least one.
const M2_PER_DESK: f64 = 10.0;
/// The sizes of an office. A room whose use is not known and that is larger is more likely for meetings or teaching.
const OFFICES_M2: std::ops::Range<f64> = 6.5..28.0;
const NARROWEST_OFFICE_M: f64 = 2.0;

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
    let has_door: Vec<_> = project
        .elements
        .iter()
        .filter(|door| door.kind == Kind::Door)
        .filter_map(|door| door.storey.zip(door.pose))
        .collect();
    // Where a plan numbers most of its rooms, the others are shafts, lifts, lobbies and the like.
    let mut numbered: BTreeMap<StoreyId, i64> = BTreeMap::new();
    for room in project.spaces.iter().filter(|space| space.parent.is_none()) {
        *numbered.entry(room.storey).or_default() += if room.has_running_number() { -1 } else { 1 };
    }
    let is_unnumbered = |room: &Space| room.has_running_number() && numbered.get(&room.storey) > Some(&0);
    // The few rooms on a roof hold its plant.
    let roofs: Vec<_> =
        project.storeys.iter().filter(|storey| is_roof(&storey.name)).map(|storey| storey.id).collect();
    let is_office = |room: &&Space| {
        let area_m2 = room.outline.area_m2();
        let is_wide = || {
            area_m2 * 4.0 / room.outline.edges().map(|(from, to)| from.distance(to)).sum::<f64>()
                > NARROWEST_OFFICE_M
        };
        // Shafts and voids have the size of an office too, but no door.
        let is_entered = || {
            let mut doors = has_door.iter().filter(|(storey, _)| *storey == room.storey).peekable();
            doors.peek().is_none()
                || doors.any(|(_, pose)| room.outline.distance_to_edge(pose.position()) < 0.4)
        };
        match room.used_as {
            SpaceUse::Office => area_m2 >= OFFICES_M2.start,
            SpaceUse::NotSet => {
                !roofs.contains(&room.storey)
                    && !is_unnumbered(room)
                    && sizes_m2.contains(&area_m2)
                    && is_wide()
                    && is_entered()
            }
            _ => false,
        }
    };
    let rooms = project
        .spaces
        .iter()
        .filter(|room| storeys.contains(&room.storey) && room.parent.is_none() && !taken.contains(&room.id));
    rooms.filter(is_office).map(|room| room.id).collect()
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
