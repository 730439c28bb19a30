//! The shapes that could be the top of a desk. Exploded drawings have them as loose lines that neighbours share, and
//! that a chair may hide a part of.

use std::ops::RangeInclusive;

use glam::{DVec2, dvec2};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::geometry::{Bounds, OrientedBox, Outline, Pose, Segment};
use crate::recognition::index::Index;
use crate::recognition::lines::{Line, Lines};
use crate::recognition::linework::Linework;

const WIDTHS_M: RangeInclusive<f64> = 0.95..=2.45;
const DEPTHS_M: RangeInclusive<f64> = 0.53..=1.05;
/// The lengths and areas of desks that are not rectangles.
const SHAPED_M: RangeInclusive<f64> = 1.15..=2.9;
const SHAPED_M2: RangeInclusive<f64> = 0.9..=3.8;
/// Lines that are this close are in line. Rounded corners leave a side shorter by `CORNER_M` at each end.
const SLACK_M: f64 = 0.025;
const CORNER_M: f64 = 0.09;
const SHORTEST_M: f64 = 0.2;
/// Where more lines than this are near, they are a hatch.
const MOST_NEIGHBOURS: usize = 250;

#[derive(Clone, Debug)]
pub struct Surface {
    /// A rectangle's long sides run along its x axis. Any other shape has its notch in front.
    pub frame: OrientedBox,
    /// The shape, relative to the frame's pose. It is empty for a rectangle.
    pub outline: Outline,
    pub layer: usize,
}

/// Returns the length that the spans cover together.
fn covered(mut spans: Vec<(f64, f64)>) -> f64 {
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    let add = |(length, reached): (f64, f64), (from, to): (f64, f64)| {
        (length + (to - from.max(reached)).max(0.0), reached.max(to))
    };
    spans.into_iter().fold((0.0, f64::MIN), add).0
}

/// Returns the rectangles that have `side` as a short side, and lie to the right of it.
fn rectangles_beside(side: Segment, near: &[Segment]) -> Vec<OrientedBox> {
    let frame = Pose::new(side.0, side.turn_deg() - 90.0);
    let (across, along) = (frame.x_axis(), frame.x_axis().perp());
    let local = |point: DVec2| dvec2((point - side.0).dot(across), (point - side.0).dot(along));
    let boxes: Vec<_> = near.iter().map(|line| Bounds::between(local(line.0), local(line.1))).collect();
    let rails: Vec<_> = boxes.iter().filter(|line| line.size().x < SLACK_M && line.min.x > 0.15).collect();
    let mut rungs: Vec<_> = boxes.iter().filter(|line| line.size().y < SLACK_M && line.max.x > 0.1).collect();
    rungs.retain(|rung| (-CORNER_M..=side.length() + CORNER_M).contains(&rung.min.y));
    rungs.sort_by(|a, b| a.min.y.total_cmp(&b.min.y));
    let levels: Vec<_> = rungs.chunk_by(|a, b| b.min.y - a.min.y < SLACK_M / 2.0).collect();
    let levels: Vec<_> =
        levels.into_iter().filter(|level| level.iter().any(|rung| rung.min.x < CORNER_M)).collect();
    let closed = |first: &[&Bounds], last: &[&Bounds]| {
        let (low, high) = (first[0].centre().y, last[0].centre().y);
        let spans = |rail: &&&Bounds| rail.min.y < low + CORNER_M && rail.max.y > high - CORNER_M;
        let width = rails.iter().filter(spans).map(|rail| rail.centre().x).min_by(f64::total_cmp)?;
        let share = |level: &[&Bounds]| {
            covered(level.iter().map(|rung| (rung.min.x.max(0.0), rung.max.x.min(width))).collect()) / width
        };
        let reaches = |level: &[&Bounds]| {
            level.iter().any(|rung| rung.min.x < width - 0.1 && rung.max.x > width - CORNER_M)
        };
        let shares = [share(first), share(last)];
        let is_closed = reaches(first)
            && reaches(last)
            && shares[0].min(shares[1]) > 0.45
            && shares[0].max(shares[1]) > 0.85;
        let pose = frame.at(side.0 + across * width / 2.0 + along * low.midpoint(high));
        is_closed.then_some(OrientedBox { pose, size: dvec2(width, high - low) })
    };
    // A shelf or a cable tray may run along the back, but nothing runs through the middle.
    let rectangle = |first: usize| {
        let later = levels[first + 1..]
            .iter()
            .filter(|level| level[0].centre().y - levels[first][0].centre().y > 0.2);
        later.take(8).find_map(|last| closed(levels[first], last))
    };
    let has_a_desks_size = |top: &OrientedBox| {
        WIDTHS_M.contains(&top.size.x) && DEPTHS_M.contains(&top.size.y) && top.size.x > top.size.y * 1.25
    };
    (0..levels.len()).filter_map(rectangle).filter(has_a_desks_size).collect()
}

/// Returns an L-shaped or curved top.
fn shaped(ring: &[DVec2], layer: usize) -> Option<Surface> {
    let length = Bounds::of(ring.iter().copied())?.size().max_element();
    if ring.len() < 5 || !(1.0..4.0).contains(&length) {
        return None;
    }
    let outline = Outline::ring(ring.iter().copied());
    let frame = OrientedBox::along(ring.iter().copied(), outline.grain_deg())?;
    let fill = outline.area_m2() / frame.size.element_product();
    if !(SHAPED_M.contains(&frame.size.min_element())
        && SHAPED_M.contains(&frame.size.max_element())
        && SHAPED_M2.contains(&outline.area_m2())
        && fill < 0.85)
    {
        return None;
    }
    let notch = Outline::rectangle(frame.pose, frame.size).difference(&outline);
    let notch = notch
        .polygons()
        .iter()
        .map(|part| Outline::from_iter([part.clone()]))
        .max_by(|a, b| a.area_m2().total_cmp(&b.area_m2()))?;
    let middle = notch.centroid().filter(|_| notch.area_m2() > 0.35)?;
    let in_front = (0..4)
        .map(|quarters| frame.refaced(quarters))
        .filter(|frame| frame.pose.local_from_world(middle).y < -0.1);
    let frame = in_front.max_by(|a, b| a.size.x.total_cmp(&b.size.x))?;
    Some(Surface { frame, outline: outline.mapped(|point| frame.pose.local_from_world(point)), layer })
}

/// Returns every shape that has the size of a desk.
pub(in crate::recognition) fn surfaces(sheet: &Linework, lines: &Lines) -> Vec<Surface> {
    let straight: Vec<&Line> = lines
        .all
        .iter()
        .filter(|line| line.segment.length() > SHORTEST_M && !sheet.pens[line.pen].is_solid_ink())
        .collect();
    let index = Index::of(straight.iter().map(|line| line.segment.bounds()));
    let beside = |line: &&Line| {
        let layer = sheet.pens[line.pen].layer;
        // Every rectangle has one short side that it lies to the right of, if all sides point upwards.
        let side = if line.segment.heading().dot(DVec2::from_angle(1.2)) > 0.0 {
            line.segment
        } else {
            line.segment.reversed()
        };
        let reach = -side.heading().perp() * *WIDTHS_M.end();
        let area = side.bounds().union(Segment(side.0 + reach, side.1 + reach).bounds()).grown(CORNER_M);
        let near: Vec<_> = index.near(area).take(MOST_NEIGHBOURS).map(|other| straight[other]).collect();
        let is_alike = |other: &&&Line| sheet.pens[other.pen].layer == layer && near.len() < MOST_NEIGHBOURS;
        let near: Vec<_> = near.iter().filter(is_alike).map(|other| other.segment).collect();
        let found = rectangles_beside(side, &near).into_iter();
        found.map(move |frame| Surface { frame, outline: Outline::default(), layer })
    };
    let sides = straight.par_iter().filter(|line| (0.4..4.0).contains(&line.segment.length()));
    let rectangles: Vec<_> = sides.flat_map_iter(beside).collect();
    let shown = sheet.paths.iter().filter(|path| sheet.shows(path) && !sheet.pens[path.pen].is_solid_ink());
    let mut all: Vec<_> =
        shown.filter_map(|path| shaped(path.ring()?, sheet.layer_of(path))).chain(rectangles).collect();
    // Edges that are drawn double give several tops in one place, of which the largest stays.
    all.sort_by_cached_key(|surface| -(surface.frame.size.element_product() * 100.0) as i64);
    let index =
        Index::of(all.iter().map(|surface| Bounds::around(surface.frame.pose.position(), DVec2::ZERO)));
    let mut dropped = FxHashSet::default();
    for (place, surface) in all.iter().enumerate() {
        if !dropped.contains(&place) {
            dropped.extend(index.around(surface.frame.pose.position(), 0.25).filter(|other| *other > place));
        }
    }
    all.into_iter()
        .enumerate()
        .filter(|(place, _)| !dropped.contains(place))
        .map(|(_, surface)| surface)
        .collect()
}
