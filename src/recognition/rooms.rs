//! The rooms that were found on a plan, and what is doubtful about each.

use glam::DVec2;

use super::enclosed::Enclosure;
use super::guess::guess_use;
use super::index::{Index, Sets};
use super::labels::{Label, Labels};
use crate::geometry::{Bounds, Outline};
use crate::model::{SpaceUse, Units};
use crate::text::listed;

/// Rooms that are no further apart than this are in one building.
const THICKEST_WALL_M: f64 = 1.0;
/// Plans round their areas to whole units, and measure to different faces of the walls.
const AREA_SLACK: f64 = 0.1;
const AREA_SLACK_M2: f64 = 0.6;

#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// These numbers are in the room too.
    OtherNumbers(Vec<String>),
    /// Its number is also that of another room on the storey.
    NumberTwice,
    /// It shares an open floor with another number, so part of its edge is a guess.
    OpenEdge,
    /// The plan prints this area for it.
    PrintedArea(f64),
    TakesInStair,
    /// It is so small that the number may be in a frame or a fitting, and not in its room.
    Tiny,
    UnsureNumber,
    TangledOutline,
}

impl Doubt {
    /// Returns a sentence about the room.
    pub fn words(&self, room: &FoundRoom, units: Units) -> String {
        match self {
            Self::OtherNumbers(numbers) => format!("It holds another number too: {}.", listed(numbers)),
            Self::NumberTwice => "Another room has the same number.".to_owned(),
            Self::OpenEdge => "No wall closes it, so part of its edge is a guess.".to_owned(),
            Self::PrintedArea(printed_m2) => {
                format!(
                    "It measures {}, but the plan says {}.",
                    units.area(room.outline.area_m2()),
                    units.area(*printed_m2)
                )
            }
            Self::TakesInStair => "It takes in a stair.".to_owned(),
            Self::Tiny => format!("It measures only {}.", units.area(room.outline.area_m2())),
            Self::UnsureNumber => "Its number was hard to read.".to_owned(),
            Self::TangledOutline => "Its outline crosses itself.".to_owned(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct FoundRoom {
    pub outline: Outline,
    /// The number, the name and the department may each be empty.
    pub number: String,
    pub name: String,
    pub department: String,
    pub used_as: SpaceUse,
    pub printed_area_m2: Option<f64>,
    /// A room without doubts is one that the recogniser is sure of.
    pub doubts: Vec<Doubt>,
    /// Whether the planner has looked at it and found it right.
    pub is_accepted: bool,
    /// The path that draws its outline, unless it was found between walls.
    pub(super) path: Option<usize>,
}

impl FoundRoom {
    /// Returns the room with that outline, as the labels in it describe it.
    pub(super) fn labelled(outline: Outline, inside: &[usize], labels: &Labels) -> Self {
        let middle = outline.centroid().unwrap_or_default();
        let mut inside: Vec<&Label> = inside.iter().map(|label| &labels.all[*label]).collect();
        inside.sort_by_cached_key(|label| {
            let is_vague = label.number.is_empty() && guess_use(&label.text.text).is_none();
            let misfit = label.area_m2.map(|printed| ((printed / outline.area_m2()).ln().abs() * 4.0) as i64);
            (
                !label.is_firm,
                label.number.is_empty(),
                !label.is_usual,
                misfit,
                is_vague,
                (label.text.centre.distance(middle) * 1e3) as i64,
            )
        });
        let Some(label) = inside.first() else { return Self { outline, ..Self::default() } };
        let (name, department) = labels.name_and_department(label, &outline);
        let others = inside
            .iter()
            .filter(|other| other.is_firm && !other.number.is_empty() && other.number != label.number);
        let others: Vec<_> = others.map(|other| other.number.clone()).collect();
        let mut room = Self {
            outline,
            number: label.number.clone(),
            used_as: guess_use(&name).unwrap_or_default(),
            name,
            department,
            printed_area_m2: label.area_m2,
            ..Self::default()
        };
        if !others.is_empty() {
            room.doubts.push(Doubt::OtherNumbers(others));
        }
        if label.text.is_unsure && !room.number.is_empty() {
            room.doubts.push(Doubt::UnsureNumber);
        }
        room.check_area();
        room
    }

    pub(super) fn enclosed(enclosure: Enclosure, labels: &Labels) -> Self {
        let mut room = Self::labelled(enclosure.outline, &enclosure.labels, labels);
        let area_m2 = room.outline.area_m2();
        // A stairwell has a tread for every few square metres, and a hall that leaks into one has far fewer.
        let is_stairwell = enclosure.stair_treads as f64 * 3.0 > area_m2;
        if enclosure.stair_treads >= 4 && room.used_as == SpaceUse::default() && is_stairwell {
            room.used_as = SpaceUse::Stair;
        } else if enclosure.stair_treads >= 6 && room.used_as != SpaceUse::Stair && !room.number.is_empty() {
            room.doubts.push(Doubt::TakesInStair);
        }
        let is_confirmed = room.printed_area_m2.is_some() || room.number.is_empty();
        if enclosure.open_edge_m > 1.0 && !is_confirmed {
            room.doubts.push(Doubt::OpenEdge);
        }
        if area_m2 < 1.0 && !is_confirmed {
            room.doubts.push(Doubt::Tiny);
        }
        if room.used_as == SpaceUse::default() && is_corridor(&room.outline) {
            room.used_as = SpaceUse::Corridor;
        }
        room
    }

    /// Compares the outline's area with the printed one.
    pub(super) fn check_area(&mut self) {
        self.doubts.retain(|doubt| !matches!(doubt, Doubt::PrintedArea(_)));
        let differs = |printed: &f64| {
            (self.outline.area_m2() - printed).abs() > (printed * AREA_SLACK).max(AREA_SLACK_M2)
        };
        self.doubts.extend(self.printed_area_m2.filter(differs).map(Doubt::PrintedArea));
    }

    pub fn bounds(&self) -> Bounds {
        self.outline.bounds().unwrap_or(Bounds::between(DVec2::ZERO, DVec2::ZERO))
    }

    pub fn title(&self) -> String {
        match format!("{} {}", self.number, self.name).trim() {
            "" => "A room without a number".to_owned(),
            title => title.to_owned(),
        }
    }
}

/// Returns whether a floor is so long and narrow that it can only be for walking along.
fn is_corridor(outline: &Outline) -> bool {
    let length_m = outline.edges().map(|(from, to)| from.distance(to)).sum::<f64>() / 2.0;
    let width_m = outline.area_m2() / length_m;
    width_m < 3.0 && length_m > (width_m * 8.0).max(10.0)
}

/// Returns the groups of `bounds` that lie within `gap_m` of each other.
pub(super) fn clusters(bounds: &[Bounds], gap_m: f64) -> Vec<Vec<usize>> {
    let index = Index::of(bounds.iter().copied());
    let mut sets = Sets::new(bounds.len());
    for (one, own) in bounds.iter().enumerate() {
        for other in index.near(own.grown(gap_m)) {
            sets.unite(one, other);
        }
    }
    sets.groups()
}

/// Keeps the floors that are rooms of the building, and drops the paper around it and the boxes of its title block.
pub(super) fn in_building(mut floors: Vec<Enclosure>, labels: &Labels) -> Vec<Enclosure> {
    let firm = |floor: &Enclosure| floor.labels.iter().filter(|label| labels.all[**label].is_firm).count();
    let has_usual = |floor: &Enclosure| {
        floor.labels.iter().any(|label| labels.all[*label].is_firm && labels.all[*label].is_usual)
    };
    let bounds_of =
        |floors: &[Enclosure]| floors.iter().filter_map(|floor| floor.outline.bounds()).collect::<Vec<_>>();
    // The paper is the floor that lies around most of the others, and is larger than they are together.
    let all: Vec<_> = floors
        .iter()
        .filter_map(|floor| {
            Some((floor.outline.bounds()?, floor.outline.area_m2(), firm(floor) > 0 || floor.has_door))
        })
        .collect();
    floors.retain(|floor| {
        let Some(own) = floor.outline.bounds() else { return false };
        let inside =
            all.iter().filter(|(other, _, is_room)| *is_room && *other != own && own.union(*other) == own);
        let (count, area_m2) =
            inside.fold((0, 0.0), |(count, sum), (_, area_m2, _)| (count + 1, sum + area_m2));
        let is_around = count > 1 && count * 2 >= all.iter().filter(|(.., is_room)| *is_room).count();
        let is_one_room = firm(floor) == 1 && has_usual(floor);
        let is_paper = is_around && floor.outline.area_m2() > area_m2 * 0.6 && !is_one_room;
        !is_paper
            && (firm(floor) > 0
                || floor.has_door
                || floor.has_doorway
                || !floor.labels.is_empty()
                || floor.outline.area_m2() > 6.0)
    });
    let groups = clusters(&bounds_of(&floors), THICKEST_WALL_M);
    let merit = |group: &[usize]| {
        group
            .iter()
            .map(|floor| 3 * (usize::from(has_usual(&floors[*floor])) + usize::from(floors[*floor].has_door)))
            .sum::<usize>()
    };
    let area = |group: &[usize]| group.iter().map(|floor| floors[*floor].outline.area_m2()).sum::<f64>();
    let has_signs = groups.iter().any(|group| merit(group) > 0);
    let largest_m2 = groups.iter().map(|group| area(group)).fold(0.0, f64::max);
    let mut is_kept = vec![false; floors.len()];
    for group in &groups {
        let is_building =
            if has_signs { merit(group) >= group.len() } else { area(group) > largest_m2 / 3.0 };
        for floor in group {
            is_kept[*floor] = is_building;
        }
    }
    // Roads, arrows and legends may touch the building, but have no door and lie beyond its rooms.
    let is_plain = |floor: &Enclosure| floor.has_door || has_usual(floor);
    let plain: Vec<_> =
        floors.iter().filter(|floor| is_plain(floor)).filter_map(|floor| floor.outline.bounds()).collect();
    let wings = clusters(&plain, THICKEST_WALL_M)
        .into_iter()
        .filter(|wing| wing.len() > 1)
        .flatten()
        .map(|floor| plain[floor]);
    if let Some(building) =
        wings.reduce(Bounds::union).filter(|_| plain.len() >= 10 && plain.len() * 3 > floors.len())
    {
        let building = building.grown(building.size().max_element() * 0.04 + 1.0);
        for (floor, is_kept) in floors.iter().zip(&mut is_kept).filter(|(floor, _)| !floor.has_door) {
            *is_kept &= floor.outline.bounds().is_some_and(|own| {
                building.union(own) == building || (has_usual(floor) && own.intersects(building))
            });
        }
    }
    floors.into_iter().zip(is_kept).filter_map(|(floor, is_kept)| is_kept.then_some(floor)).collect()
}
