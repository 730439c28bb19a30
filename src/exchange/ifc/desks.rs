//! Telling desks from the side tables and benches that have their size.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Element, ElementId, Kind};

/// How far the middle of a chair may be from the desk that it stands at.
const CHAIR_REACH_M: f64 = 0.75;

/// Returns the desks and tables that a chair stands at. A chair counts only for the nearest one in its room.
fn with_a_chair(items: &[Element]) -> FxHashSet<ElementId> {
    let mut surfaces: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for item in items.iter().filter(|item| matches!(item.kind, Kind::Desk | Kind::Table | Kind::Worksurface))
    {
        surfaces.entry((item.space, item.storey)).or_default().extend(item.pose.map(|pose| (item, pose)));
    }
    let nearest_to = |chair: &Element| {
        let at = chair.pose?.position();
        let near = surfaces.get(&(chair.space, chair.storey))?.iter().filter_map(|(surface, pose)| {
            let offset = pose.local_from_world(at);
            let gap_m = (offset.abs() - surface.size_m() / 2.0).max(DVec2::ZERO).length();
            // A chair in the corner between two tables belongs to the one whose middle is nearer.
            (gap_m <= CHAIR_REACH_M).then_some((surface.id, gap_m + offset.length() / 2.0))
        });
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
    };
    items.iter().filter(|item| item.kind == Kind::Chair).filter_map(nearest_to).collect()
}

/// Makes a table of each desk that has neither a chair nor a name that says what it is.
pub fn demote_unproven(items: &mut [Element], named: &FxHashSet<ElementId>) {
    let seated = with_a_chair(items);
    for item in items.iter_mut().filter(|item| item.kind == Kind::Desk) {
        if !named.contains(&item.id) && !seated.contains(&item.id) {
            item.kind = Kind::Table;
        }
    }
}
