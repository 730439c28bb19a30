//! Tells the rooms of the building from the other floors that a sheet's lines enclose: the paper around it, the boxes
//! of its title block, roads and arrows.

use super::enclosed::Enclosure;
use super::index::clusters;
use super::labels::Labels;
use crate::geometry::Bounds;

/// Rooms that are no further apart than this are in one building.
const THICKEST_WALL_M: f64 = 1.0;
/// A smaller floor with no label and no way in is a duct or the inside of a wall.
const SMALLEST_BLANK_M2: f64 = 6.0;
/// On a plan that draws its doors and numbers its rooms, such a floor is a shaft or a void up to this size.
const LARGEST_SHAFT_M2: f64 = 25.0;
/// A larger floor without a label that reaches beyond the numbered rooms is outdoors, even if a door opens on it.
const LARGEST_PORCH_M2: f64 = 150.0;

/// An enclosed floor, with what speaks for its being a room.
struct Candidate {
    floor: Enclosure,
    bounds: Bounds,
    area_m2: f64,
    firm_labels: usize,
    has_usual_label: bool,
}

impl Candidate {
    fn of(floor: Enclosure, labels: &Labels) -> Option<Self> {
        let firm = || floor.labels.iter().map(|label| &labels.all[*label]).filter(|label| label.is_firm);
        let (firm_labels, has_usual_label) = (firm().count(), firm().any(|label| label.is_usual));
        Some(Self {
            bounds: floor.outline.bounds()?,
            area_m2: floor.outline.area_m2(),
            firm_labels,
            has_usual_label,
            floor,
        })
    }

    fn is_plainly_a_room(&self) -> bool {
        self.has_usual_label || self.floor.doors > 0
    }

    fn lies_in(&self, bounds: Bounds) -> bool {
        bounds.union(self.bounds) == bounds
    }

    /// The paper lies around most rooms, and is about as large as they are together. So may a corridor around a core,
    /// but that has rooms around it in turn, and so may an open floor, but that has a number and the core's doors.
    fn is_paper(&self, all: &[Self]) -> bool {
        let rooms = all.iter().filter(|other| other.is_plainly_a_room() && other.bounds != self.bounds);
        let (inside, outside): (Vec<_>, Vec<_>) = rooms.partition(|other| other.lies_in(self.bounds));
        let is_surrounded = outside
            .iter()
            .map(|other| other.bounds)
            .reduce(Bounds::union)
            .is_some_and(|around| self.lies_in(around));
        inside.len() > outside.len().max(1)
            && self.area_m2 > inside.iter().map(|other| other.area_m2).sum::<f64>() * 0.6
            && !is_surrounded
            && !(self.firm_labels == 1 && self.has_usual_label && self.floor.doors * 3 >= inside.len())
    }
}

fn groups(floors: &[&Candidate]) -> Vec<Vec<usize>> {
    clusters(&floors.iter().map(|floor| floor.bounds).collect::<Vec<_>>(), THICKEST_WALL_M)
}

/// Returns the bounds of those floors that are `is_meant` and not alone, with a margin, if there are enough to go by.
fn extent(all: &[Candidate], is_meant: impl Fn(&Candidate) -> bool) -> Option<Bounds> {
    let floors: Vec<_> = all.iter().filter(|floor| is_meant(floor)).collect();
    let together = groups(&floors).into_iter().filter(|group| group.len() > 1).flatten();
    let bounds = together.map(|floor| floors[floor].bounds).reduce(Bounds::union)?;
    (floors.len() >= 10 && floors.len() * 3 > all.len())
        .then(|| bounds.grown(bounds.size().max_element() * 0.04 + 1.0))
}

/// Returns whether each floor is one of a group in which enough have a label or a door. On a sheet that has neither,
/// the largest groups count.
fn in_likely_groups(all: &[Candidate]) -> Vec<bool> {
    let groups = groups(&Vec::from_iter(all));
    let signs = |group: &[usize]| {
        group
            .iter()
            .map(|floor| usize::from(all[*floor].has_usual_label) + all[*floor].floor.doors.min(1))
            .sum::<usize>()
    };
    let area = |group: &[usize]| group.iter().map(|floor| all[*floor].area_m2).sum::<f64>();
    let has_signs = all.iter().any(Candidate::is_plainly_a_room);
    let largest_m2 = groups.iter().map(|group| area(group)).fold(0.0, f64::max);
    let mut is_kept = vec![false; all.len()];
    for group in &groups {
        let is_likely =
            if has_signs { signs(group) * 3 >= group.len() } else { area(group) > largest_m2 / 3.0 };
        for floor in group {
            is_kept[*floor] = is_likely;
        }
    }
    is_kept
}

/// Keeps the floors that are rooms of the building.
pub(super) fn in_building(floors: Vec<Enclosure>, labels: &Labels) -> Vec<Enclosure> {
    let mut all: Vec<_> = floors.into_iter().filter_map(|floor| Candidate::of(floor, labels)).collect();
    let mut is_paper = all.iter().map(|floor| floor.is_paper(&all)).collect::<Vec<_>>().into_iter();
    let has_numbers_and_doors =
        all.iter().filter(|own| own.has_usual_label && own.floor.doors > 0).count() >= 10;
    let smallest_blank_m2 = if has_numbers_and_doors { LARGEST_SHAFT_M2 } else { SMALLEST_BLANK_M2 };
    all.retain(|Candidate { floor, area_m2, .. }| {
        let has_sign = floor.doors > 0 || floor.has_doorway || !floor.labels.is_empty();
        let is_stair = floor.stair_treads >= 4 && *area_m2 > SMALLEST_BLANK_M2;
        is_paper.next() == Some(false) && (has_sign || is_stair || *area_m2 > smallest_blank_m2)
    });
    let (building, numbered) =
        (extent(&all, Candidate::is_plainly_a_room), extent(&all, |floor| floor.has_usual_label));
    let is_within = |own: &Candidate| match building {
        _ if own.floor.labels.is_empty() && own.area_m2 > LARGEST_PORCH_M2 => {
            numbered.or(building).is_none_or(|rooms| own.lies_in(rooms))
        }
        Some(building) if own.floor.doors == 0 => {
            own.lies_in(building) || (own.has_usual_label && own.bounds.intersects(building))
        }
        _ => true,
    };
    let is_likely = in_likely_groups(&all);
    all.into_iter()
        .zip(is_likely)
        .filter(|(own, is_likely)| *is_likely && is_within(own))
        .map(|(own, _)| own.floor)
        .collect()
}
