//! The rooms that were found on a plan, and what is doubtful about each.

use glam::DVec2;

use super::enclosed::Enclosure;
use super::guess::guess_use;
use super::labels::{Label, Labels};
use crate::geometry::{Bounds, Outline};
use crate::model::{SpaceUse, Units};
use crate::text::listed;

/// Plans round their areas to whole units, and measure to different faces of the walls.
const AREA_SLACK: f64 = 0.1;
const AREA_SLACK_M2: f64 = 0.6;
pub const NO_TITLE: &str = "A room without a number";
/// A room up to this size that takes in a stair is more likely its landing or hall than a place to work.
const LARGEST_STAIRWELL_M2: f64 = 120.0;
const LARGEST_BLANK_M2: f64 = 150.0;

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
    /// Its number has fewer digits than nearly all others on the storey, as when one was not read.
    ShortNumber,
    /// It is large and has no label, like a yard or a roof.
    MaybeOutdoors,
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
            Self::TakesInStair => "It takes in a stair, so a wall may have been missed.".to_owned(),
            Self::Tiny => format!("It measures only {}.", units.area(room.outline.area_m2())),
            Self::MaybeOutdoors => "It is large and unnamed, and may lie outside the building.".to_owned(),
            Self::UnsureNumber => "Its number was hard to read.".to_owned(),
            Self::ShortNumber => {
                "Its number is shorter than the others, so a digit may be missing.".to_owned()
            }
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
            if room.used_as == SpaceUse::default() && area_m2 <= LARGEST_STAIRWELL_M2 {
                room.used_as = SpaceUse::Stair;
            }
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
        let is_blank = enclosure.labels.is_empty() && room.used_as == SpaceUse::default();
        if is_blank && area_m2 > LARGEST_BLANK_M2 && enclosure.doors < 4 && labels.firm().next().is_some() {
            room.doubts.push(Doubt::MaybeOutdoors);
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
            "" => NO_TITLE.to_owned(),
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
