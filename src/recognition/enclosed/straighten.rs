//! Turns the stepped edge of a region's cells into an outline whose sides lie on the drawing's own lines.

use glam::DVec2;

use super::cuts::Grains;
use crate::geometry::{Outline, Segment, crosses_itself};
use crate::recognition::index::Index;

/// A doorway or a window's reveal, which is no part of the floor, is at most this deep and wide.
const RECESS_M: DVec2 = DVec2::new(0.55, 3.2);
/// A pilaster or the stub of a wall, which is not worth a notch, is at most this deep and wide.
const PILASTER_M: DVec2 = DVec2::new(0.3, 0.7);

pub struct Straightener<'a> {
    lines: Vec<Segment>,
    /// How many of `lines`, from the first, are drawn. The rest are only cuts.
    drawn: usize,
    index: Index,
    grains: &'a Grains,
    cell_m: f64,
}

/// Adds the points of `run`, without its last, that keep it within `slack` of its course.
fn simplify(run: &[DVec2], slack: f64, kept: &mut Vec<DVec2>) {
    let mut open = vec![run];
    while let Some(run) = open.pop() {
        let chord = Segment(run[0], run[run.len() - 1]);
        let farthest =
            (0..run.len()).max_by(|a, b| chord.distance(run[*a]).total_cmp(&chord.distance(run[*b])));
        match farthest.filter(|index| chord.distance(run[*index]) > slack) {
            Some(index) => open.extend([&run[index..], &run[..=index]]),
            None => kept.push(run[0]),
        }
    }
}

/// Returns the point of the endless line through `line` that is nearest to `point`.
fn foot(line: Segment, point: DVec2) -> DVec2 {
    line.0 + (point - line.0).project_onto_normalized(line.heading())
}

/// Returns whether `next` goes on in line with `side`.
fn continues(side: Segment, next: Segment, slack: f64) -> bool {
    side.heading().dot(next.heading()) > 0.998 && foot(side, next.0).distance(next.0) < slack
}

impl<'a> Straightener<'a> {
    pub fn new(
        drawn: Vec<Segment>,
        cuts: impl Iterator<Item = Segment>,
        grains: &'a Grains,
        cell_m: f64,
    ) -> Self {
        let count = drawn.len();
        let lines: Vec<_> = drawn.into_iter().chain(cuts).collect();
        Self { index: Index::of(lines.iter().map(|line| line.bounds())), lines, drawn: count, grains, cell_m }
    }

    /// Returns the side moved on to the line that it runs along, or else turned to the building's grain.
    fn snapped(&self, side: Segment) -> Segment {
        let middle = side.0.midpoint(side.1);
        let slack = (3.0 * self.cell_m / side.length()).min(0.35);
        // The cells of a wall are not the room's, so the wall lies a little outside the side.
        let expected = middle - side.heading().perp() * self.cell_m * 0.5;
        let misfit = |index: usize| {
            let line = self.lines[index];
            let skew = line.heading().perp_dot(side.heading()).abs();
            let offset = foot(line, expected).distance(expected) / self.cell_m;
            let shared = line.nearest(side.0).distance(line.nearest(side.1)) / side.length();
            let fits = skew < slack && offset < 2.2 && shared > 0.1 && line.length() > self.cell_m;
            fits.then(|| {
                (index, offset * 0.5 + skew / slack - shared + if index < self.drawn { 0.0 } else { 0.6 })
            })
        };
        let near = self.index.near(side.bounds().grown(self.cell_m * 3.0)).filter_map(misfit);
        let guide = match near.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, _)) => self.lines[index],
            None => Segment(
                expected,
                expected + self.grains.along(side.heading(), slack).unwrap_or(side.heading()),
            ),
        };
        Segment(foot(guide, side.0), foot(guide, side.1))
    }

    /// Returns the corners at which the sides meet.
    fn corners(&self, sides: &[Segment]) -> Vec<DVec2> {
        let mut corners = Vec::new();
        for (side, next) in sides.iter().zip(sides.iter().cycle().skip(1)) {
            let turn = side.heading().perp_dot(next.heading());
            let meeting = side.0 + side.heading() * (next.0 - side.0).perp_dot(next.heading()) / turn;
            let reach = side.1.distance(next.0) + self.cell_m * 4.0;
            if continues(*side, *next, 0.004) {
                continue;
            } else if turn.abs() > 0.05 && meeting.distance(side.1).max(meeting.distance(next.0)) < reach {
                corners.push(meeting);
            } else {
                let step = side.1.midpoint(next.0);
                corners.extend([foot(*side, step), foot(*next, step)]);
            }
        }
        corners.dedup_by(|a, b| a.distance(*b) < 0.005);
        corners
    }

    /// Returns a ring that has the room on its left, straightened.
    pub fn ring(&self, stepped: &[DVec2]) -> Vec<DVec2> {
        // The point farthest from any other is a true corner, and so a safe place to start.
        let reach = |index: &usize| (stepped[*index].distance(stepped[0]) * 1e3) as i64;
        let first = (0..stepped.len()).max_by_key(reach).unwrap_or(0);
        let mut rough = Vec::new();
        simplify(&[&stepped[first..], &stepped[..=first]].concat(), self.cell_m * 1.45, &mut rough);
        let sides = rough.iter().zip(rough.iter().cycle().skip(1)).map(|(from, to)| Segment(*from, *to));
        let mut sides: Vec<_> =
            sides.filter(|side| side.length() > self.cell_m * 4.5).map(|side| self.snapped(side)).collect();
        bridge(&mut sides, 1.0, PILASTER_M, self.cell_m);
        bridge(&mut sides, -1.0, RECESS_M, self.cell_m);
        let corners = self.corners(&sides);
        let area = |ring: &[DVec2]| Outline::ring(ring.iter().copied()).area_m2();
        let is_sound = corners.len() > 2 && (0.75..1.4).contains(&(area(&corners) / area(stepped)));
        match (is_sound, crosses_itself(&corners)) {
            (true, false) => corners,
            (true, true) => {
                let parts = Outline::ring(corners).union(&Outline::default());
                let largest =
                    parts.polygons().iter().max_by(|a, b| area(&a.outer).total_cmp(&area(&b.outer)));
                largest.map_or(rough, |part| part.outer.clone())
            }
            (false, _) => rough,
        }
    }
}

/// Joins sides that are in line, across a bump that is no deeper and wider than `size_m`. The bump is to the left,
/// which is into the room, if `towards` is 1, and to the right if it is -1.
fn bridge(sides: &mut Vec<Segment>, towards: f64, size_m: DVec2, cell_m: f64) {
    let mut index = 0;
    while index < sides.len() {
        let side = sides[index];
        let following = |step: usize| sides[(index + step) % sides.len()];
        let is_shallow = |point: DVec2| {
            (-cell_m * 1.5..=size_m.x).contains(&(side.heading().perp_dot(point - side.0) * towards))
        };
        let within = (1..sides.len().saturating_sub(2)).take_while(|step| {
            let skipped = following(step - 1);
            *step == 1 || (is_shallow(skipped.0) && is_shallow(skipped.1))
        });
        let resumes = |step: &usize| {
            let next = following(*step);
            continues(side, next, cell_m * 0.8)
                && (-cell_m * 2.0..=size_m.y).contains(&(next.0 - side.1).dot(side.heading()))
        };
        match within.take(12).find(resumes) {
            Some(step) => {
                let next = following(step);
                let guide = if next.length() > side.length() { next } else { side };
                sides.rotate_left(index);
                sides.splice(..=step, [Segment(foot(guide, side.0), foot(guide, next.1))]);
                index = 0;
            }
            None => index += 1,
        }
    }
}
