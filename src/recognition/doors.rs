//! Finds doors by their swings: part of a circle, with a leaf from its centre to one end.

use glam::{DVec2, dvec2};
use rustc_hash::FxHashSet;

use super::lines::{Line, Lines, SHARPEST_CURVE};
use crate::geometry::{Bounds, Pose, Segment};
use crate::model::{Element, ElementId, Kind, Swing};

/// The widths that a door's leaf can have.
pub(super) const WIDTHS_M: std::ops::RangeInclusive<f64> = 0.5..=1.45;
const SWEEPS_DEG: std::ops::RangeInclusive<f64> = 38.0..=115.0;
/// How far a leaf may lie from where its swing says, as a share of its width.
const SLACK: f64 = 0.14;
/// No more lines around a swing are looked at, so that a dense hatch cannot hold things up.
const MOST_NEIGHBOURS: usize = 400;

#[derive(Clone, Debug)]
pub struct Door {
    pub hinge: DVec2,
    /// Where the leaf's free edge is when the door is shut, and when it is open.
    pub shut: DVec2,
    pub open: DVec2,
    /// The indices of the lines that draw the swing and the leaf.
    pub(super) lines: Vec<usize>,
}

impl Door {
    pub fn width(&self) -> f64 {
        self.hinge.distance(self.shut)
    }

    pub fn opening(&self) -> Segment {
        Segment(self.hinge, self.shut)
    }

    pub fn element(&self, id: ElementId) -> Element {
        let is_left = (self.shut - self.hinge).perp_dot(self.open - self.hinge) > 0.0;
        let along = if is_left { self.opening() } else { self.opening().reversed() };
        let pose = Pose::new(self.hinge.midpoint(self.shut), along.turn_deg());
        Element {
            pose: Some(pose.at(pose.world_from_local(DVec2::Y * -0.005))),
            size: Some(dvec2(self.width(), 0.01).into()),
            swing: Some(if is_left { Swing::Left } else { Swing::Right }),
            ..Element::new(id, Kind::Door)
        }
    }
}

fn centre_of_circle(a: DVec2, b: DVec2, c: DVec2) -> Option<DVec2> {
    let (b, c) = (b - a, c - a);
    let centre = a + (b * c.length_squared() - c * b.length_squared()).perp() / (2.0 * b.perp_dot(c));
    centre.is_finite().then_some(centre)
}

/// Returns the ranges of lines that follow each other and keep bending the same way.
fn bends(lines: &[Line]) -> Vec<std::ops::Range<usize>> {
    let turn = |index: usize| {
        let (before, after) = (lines[index - 1].segment, lines[index].segment);
        let angle = before.heading().angle_to(after.heading());
        let is_even = (0.2..5.0).contains(&(before.length() / after.length()));
        (before.1 == after.0 && angle.abs() < SHARPEST_CURVE && is_even).then_some(angle)
    };
    let mut bends = Vec::new();
    let mut start = 0;
    let mut total = 0.0_f64;
    for index in 1..=lines.len() {
        // Coarse coordinates make a fine curve wobble a little.
        let goes_on = |angle: &f64| angle * total >= 0.0 || angle.abs() < 0.12;
        match (index < lines.len()).then(|| turn(index)).flatten().filter(goes_on) {
            Some(angle) => total += angle,
            None => {
                if index - start >= 3 {
                    bends.push(start..index);
                }
                (start, total) = (index, 0.0);
            }
        }
    }
    bends
}

fn door(lines: &Lines, bend: std::ops::Range<usize>) -> Option<Door> {
    let arc = &lines.all[bend.clone()];
    let ends = [arc.first()?.segment.0, arc.last()?.segment.1];
    let hinge = centre_of_circle(ends[0], arc[arc.len() / 2].segment.0, ends[1])?;
    let width = hinge.distance(ends[0]);
    let is_round = arc.iter().all(|line| (line.segment.0.distance(hinge) / width - 1.0).abs() < 0.05);
    let sweep: f64 = arc.iter().map(|line| (line.segment.0 - hinge).angle_to(line.segment.1 - hinge)).sum();
    if !is_round || !SWEEPS_DEG.contains(&sweep.abs().to_degrees()) {
        return None;
    }
    let slack = width * SLACK;
    let around = Bounds::of([hinge, ends[0], ends[1]])?.grown(width * 0.4);
    let near: Vec<_> =
        lines.near(around).filter(|(index, _)| !bend.contains(index)).take(MOST_NEIGHBOURS).collect();
    let leaf = |end: DVec2| {
        let is_on = move |point| Segment(hinge, end).distance(point) <= slack;
        near.iter().filter(move |(_, line)| is_on(line.segment.0) && is_on(line.segment.1))
    };
    // A leaf can be one line with the wall that it stands in line with.
    let is_drawn = |end: DVec2| {
        let passes = |line: &Line| {
            [0.2, 0.8].iter().all(|share| line.segment.distance(hinge.lerp(end, *share)) <= slack)
        };
        near.iter().any(|(_, line)| passes(line))
    };
    // The wall goes on beyond the shut leaf, and behind its hinge.
    let walls_beside = |end: DVec2| {
        let is_walled = |share: &&f64| {
            near.iter().any(|(_, line)| line.segment.distance(hinge.lerp(end, **share)) <= slack)
        };
        [1.2, 1.35, -0.25].iter().filter(is_walled).count()
    };
    let openness = |end: DVec2| {
        let has_leaf = leaf(end).any(|(_, line)| line.segment.length() > width * 0.6);
        (is_drawn(end), has_leaf, std::cmp::Reverse(walls_beside(end)))
    };
    let [shut, open] = if openness(ends[1]) >= openness(ends[0]) { ends } else { [ends[1], ends[0]] };
    let is_leaf = |(_, line): &&(usize, &Line)| {
        line.pen == arc[0].pen && line.segment.0.midpoint(line.segment.1).distance(hinge) > slack
    };
    let drawn = leaf(open).filter(is_leaf).map(|(index, _)| *index);
    is_drawn(open).then(|| Door { hinge, shut, open, lines: bend.clone().chain(drawn).collect() })
}

/// Returns whatever is drawn like a door, at any size, since the scale may not be known yet.
pub(super) fn swings(lines: &Lines) -> Vec<Door> {
    bends(&lines.all).into_iter().filter_map(|bend| door(lines, bend)).collect()
}

/// Returns the doors once each, though some are drawn twice.
pub(super) fn distinct(doors: &[Door]) -> Vec<Door> {
    let mut seen = FxHashSet::default();
    let place = |door: &Door| {
        [door.hinge, door.shut].map(|point| (point * 10.0).to_array().map(|part| part.round() as i64))
    };
    doors.iter().filter(|door| seen.insert(place(door))).cloned().collect()
}
