//! Turns a mask of thin marks into lines that meet exactly.

use glam::DVec2;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::fitting::{Part, parts};
use super::plane::{Plane, median, pixel_at};
use super::{network, skeleton};
use crate::geometry::{Bounds, Segment};

/// A break in a line is bridged up to this share of the picture's longest side, which is well under a door's width.
const LONGEST_BREAK_SHARE: f64 = 1.0 / 400.0;
const LONGEST_BREAK_AT_LEAST_PX: f64 = 7.0;
/// How far an end may move to land on the line that it touches.
const LANDING_PX: f64 = 5.0;
const MOST_SEGMENTS_TRIED: usize = 64;
const WIDEST_LINE_PX: u32 = 20;

/// One run of the pen, in parts that follow on from each other.
pub struct TracedLine {
    pub parts: Vec<Part>,
    /// Whether its start and its end touch another line.
    pub is_attached: [bool; 2],
}

impl TracedLine {
    pub fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        self.parts.iter().flat_map(|part| Segment::of_path(part))
    }

    pub fn straight_segments(&self) -> impl Iterator<Item = Segment> + '_ {
        self.parts.iter().filter(|part| part.len() == 2).map(|part| Segment(part[0], part[1]))
    }

    pub fn length(&self) -> f64 {
        self.segments().map(Segment::length).sum()
    }

    /// Returns the segments that lead out to the start and to the end, or `None` for a ring.
    fn tips(&self) -> Option<[Segment; 2]> {
        let tips = [self.segments().next()?.reversed(), self.segments().last()?];
        (tips[0].1 != tips[1].1).then_some(tips)
    }
}

pub fn longest_break_px(plane: &Plane) -> f64 {
    (plane.longest_side() as f64 * LONGEST_BREAK_SHARE).max(LONGEST_BREAK_AT_LEAST_PX)
}

/// Returns the centre lines of the marks in `mask`.
pub fn centre_lines(mask: Plane, strength: &Plane) -> Vec<TracedLine> {
    let strokes = network::strokes(skeleton::chains(mask), strength, longest_break_px(strength));
    let fitted = |stroke: network::Stroke| TracedLine {
        parts: parts(&stroke.points),
        is_attached: stroke.is_attached,
    };
    strokes.into_par_iter().map(fitted).collect()
}

/// Returns points spread evenly along a segment, without its ends.
pub fn samples(segment: Segment) -> impl Iterator<Item = DVec2> {
    let count = (segment.length() / 3.0).clamp(1.0, 15.0) as u32;
    (0..count).map(move |index| segment.0.lerp(segment.1, (f64::from(index) + 0.5) / f64::from(count)))
}

/// Returns the usual width of the mark that a segment runs along.
pub fn width_of(segment: Segment, mask: &Plane) -> f64 {
    let across = segment.heading().perp();
    let widths = samples(segment).map(|point| {
        let reach = |side: f64| {
            let is_set =
                |step: &u32| mask.has(pixel_at(point + across * side * (f64::from(*step) + 0.5) / 2.0));
            (0..WIDEST_LINE_PX).take_while(is_set).count() as f64 / 2.0
        };
        reach(1.0) + reach(-1.0)
    });
    median(widths).unwrap_or(0.0).max(1.0)
}

/// Segments that can be looked up by place, each with a number of the caller's.
pub struct SegmentIndex(RTree<GeomWithData<Line<[f64; 2]>, usize>>);

impl SegmentIndex {
    pub fn new(segments: impl Iterator<Item = (Segment, usize)>) -> Self {
        let entry =
            |(Segment(from, to), number)| GeomWithData::new(Line::new(from.into(), to.into()), number);
        Self(RTree::bulk_load(segments.map(entry).collect()))
    }

    /// Returns a bounded number of the segments that may reach into `bounds`.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (Segment, usize)> + '_ {
        let found =
            self.0.locate_in_envelope_intersecting(AABB::from_corners(bounds.min.into(), bounds.max.into()));
        found
            .take(MOST_SEGMENTS_TRIED)
            .map(|entry| (Segment(entry.geom().from.into(), entry.geom().to.into()), entry.data))
    }

    pub fn crosses(&self, segment: Segment) -> bool {
        self.near(segment.bounds()).any(|(other, _)| other.crossing(segment).is_some())
    }
}

/// Moves each end onto the line or edge that it touches, or that it stops just short of.
pub fn land_ends(lines: &mut [TracedLine], edges: impl Iterator<Item = Segment>, longest_break_px: f64) {
    let own = lines.iter().flat_map(TracedLine::segments);
    let index = SegmentIndex::new(own.chain(edges).map(|segment| (segment, 0)));
    for line in lines {
        let Some(tips) = line.tips() else { continue };
        let reach = longest_break_px.min(line.length()).max(LANDING_PX);
        for (side, tip) in tips.into_iter().enumerate() {
            let near = index.near(Bounds::around(tip.1, DVec2::splat(2.0 * reach))).map(|found| found.0);
            let others: Vec<Segment> = near.filter(|other| other.0 != tip.0 && other.1 != tip.0).collect();
            let nearer = |a: &DVec2, b: &DVec2| a.distance(tip.1).total_cmp(&b.distance(tip.1));
            let back = tip.heading() * LANDING_PX.min(tip.length()) / 2.0;
            let ahead = if line.is_attached[side] { LANDING_PX } else { reach };
            let probe = Segment(tip.1 - back, tip.1 + tip.heading() * ahead);
            let crossing = others.iter().filter_map(|other| other.crossing(probe)).min_by(nearer);
            let beside = others.iter().map(|other| other.nearest(tip.1)).min_by(nearer);
            let beside = beside.filter(|point| point.distance(tip.1) <= LANDING_PX * 0.8);
            if let Some(point) = crossing {
                let end = match side {
                    0 => line.parts.first_mut().and_then(|part| part.first_mut()),
                    _ => line.parts.last_mut().and_then(|part| part.last_mut()),
                };
                end.into_iter().for_each(|end| *end = point);
            } else if let Some(point) = beside.filter(|point| *point != tip.1) {
                // A short link leaves the line's own course as it is.
                match side {
                    0 => line.parts.insert(0, vec![point, tip.1]),
                    _ => line.parts.push(vec![tip.1, point]),
                }
            }
            line.is_attached[side] |= crossing.or(beside).is_some();
        }
    }
}
