//! Where items end up when they are nudged, turned, aligned or spread out.

use glam::DVec2;

use crate::geometry::{Bounds, Pose};
use crate::model::{Element, ElementId};
use crate::projection::State;

/// A way to move the selected items within the plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Adjustment {
    Nudge(DVec2),
    /// Turns the items by some degrees, as a whole about their centre.
    Turn(f64),
    /// Aligns the items along an axis (0 for x, 1 for y), to their lowest edge (0), centre (0.5) or highest edge (1).
    Align(usize, f64),
    /// Spreads the items along an axis, with equal gaps.
    Distribute(usize),
}

impl Adjustment {
    /// Returns the new pose of each item that moves. Whatever belongs to the workstation of one of `items` follows that
    /// desk, and so is left out.
    pub fn poses(self, state: State<'_>, items: &[ElementId]) -> Vec<(ElementId, Pose)> {
        let seats: Vec<_> = items.iter().filter_map(|item| state.seat_of_desk(*item)).collect();
        let moves_by_itself = |item: &&Element| {
            state.seat_of_desk(item.id).is_some()
                || state.space_of(item.id).is_none_or(|space| !seats.contains(&space))
        };
        let with_pose_and_bounds = |item: &Element| {
            let pose = state.pose(item.id)?;
            Some((item.id, pose, item.footprint(pose).bounds()?))
        };
        let items = items.iter().filter_map(|id| state.project().get(*id));
        let mut items: Vec<_> = items.filter(moves_by_itself).filter_map(with_pose_and_bounds).collect();
        let Some(whole) = items.iter().map(|(.., bounds)| *bounds).reduce(Bounds::union) else {
            return Vec::new();
        };
        let pivot =
            Pose::new(if let [(_, only, _)] = items[..] { only.position() } else { whole.centre() }, 0.0);
        let mut next_m = 0.0;
        let mut gap_m = 0.0;
        if let Self::Distribute(axis) = self {
            items.sort_by(|(.., a), (.., b)| a.centre()[axis].total_cmp(&b.centre()[axis]));
            let taken_m: f64 = items.iter().map(|(.., bounds)| bounds.size()[axis]).sum();
            next_m = whole.min[axis];
            gap_m = (whole.size()[axis] - taken_m) / (items.len().max(2) - 1) as f64;
        }
        let adjust = |(id, pose, bounds): (ElementId, Pose, Bounds)| {
            let shift = match self {
                Self::Turn(by_deg) => return (id, pose.carried(pivot, pivot.turned(by_deg))),
                Self::Nudge(by) => by,
                Self::Align(axis, share) => {
                    DVec2::AXES[axis]
                        * (whole.min.lerp(whole.max, share) - bounds.min.lerp(bounds.max, share))
                }
                Self::Distribute(axis) => {
                    let shift_m = next_m - bounds.min[axis];
                    next_m += bounds.size()[axis] + gap_m;
                    DVec2::AXES[axis] * shift_m
                }
            };
            (id, pose.at(pose.position() + shift))
        };
        items.into_iter().map(adjust).filter(|(id, pose)| state.pose(*id) != Some(*pose)).collect()
    }
}
