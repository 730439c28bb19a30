//! The straight pieces of a sheet's paths, indexed by place.

use glam::DVec2;

use super::index::Index;
use super::linework::{Linework, SheetPath};
use crate::geometry::{Bounds, Segment};

/// A path that turns by less than this at a corner, in radians, is a curve there.
pub(super) const SHARPEST_CURVE: f64 = 0.62;

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub segment: Segment,
    pub path: usize,
    pub pen: usize,
    pub is_curved: bool,
}

/// The lines on a sheet's shown layers. Those of one path follow each other.
pub(super) struct Lines {
    pub all: Vec<Line>,
    pub index: Index,
}

/// Returns the points at which a path turns.
fn corners(path: &SheetPath) -> Vec<DVec2> {
    let mut corners: Vec<DVec2> = Vec::with_capacity(path.points.len());
    for point in &path.points {
        if let [.., before, last] = corners[..]
            && (last - before).normalize_or_zero().dot((*point - last).normalize_or_zero()) > 0.999_995
        {
            corners.pop();
        }
        corners.push(*point);
    }
    corners
}

impl Lines {
    pub fn of(sheet: &Linework) -> Self {
        let mut all = Vec::new();
        for (index, path) in sheet.paths.iter().enumerate().filter(|(_, path)| sheet.shows(path)) {
            if sheet.pens[path.pen].is_blank() {
                continue;
            }
            let segments: Vec<_> = Segment::of_path(&corners(path)).collect();
            for (place, segment) in segments.iter().enumerate() {
                let bends_into = |other: Option<&Segment>| {
                    other.is_some_and(|other| {
                        other.heading().dot(segment.heading()) > SHARPEST_CURVE.cos()
                            && other.length() * 3.0 > segment.length()
                    })
                };
                let is_curved = segments.len() > 2
                    && (bends_into(segments.get(place + 1))
                        || bends_into(segments.get(place.wrapping_sub(1))));
                all.push(Line { segment: *segment, path: index, pen: path.pen, is_curved });
            }
        }
        Self { index: Index::of(all.iter().map(|line| line.segment.bounds())), all }
    }

    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, &Line)> {
        self.index.near(bounds).map(|index| (index, &self.all[index]))
    }

    /// Returns the lines that pass within `reach` of `point`.
    pub fn around(&self, point: DVec2, reach: f64) -> impl Iterator<Item = (usize, &Line)> {
        self.near(Bounds::between(point, point).grown(reach))
            .filter(move |(_, line)| line.segment.distance(point) <= reach)
    }
}
