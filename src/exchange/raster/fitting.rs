//! Fits straight lines and arcs to a run of points that lie about a pixel apart.

use std::f64::consts::TAU;

use glam::{DMat2, DVec2};

use crate::geometry::Segment;

/// How far the points may stray from a straight line.
const TOLERANCE_PX: f64 = 1.15;
/// A piece shorter than this, between two longer ones, is a corner that thinning has cut off.
const LONGEST_CHAMFER_PX: f64 = 6.0;
/// How far a corner may lie from the points.
const CORNER_REACH_PX: f64 = 4.0;
const SMALLEST_RADIUS_PX: f64 = 6.0;
const LEAST_SWEEP_DEG: f64 = 40.0;
const ARC_STEP_DEG: f64 = 11.0;
const MOST_SPANS_IN_ARC: usize = 12;
/// A longer run is halved before it is searched, which bounds the work on a zigzag.
const MOST_POINTS_SEARCHED: usize = 8_192;

/// A straight segment of two points, or a curve of more.
pub type Part = Vec<DVec2>;

/// The indices of the first and the last point of a piece.
type Span = (usize, usize);

fn mean(points: &[DVec2]) -> DVec2 {
    points.iter().sum::<DVec2>() / points.len() as f64
}

/// Returns the points without those at either end, which corners and junctions pull aside.
fn core(points: &[DVec2]) -> &[DVec2] {
    let skipped = (points.len() / 5).min(3);
    &points[skipped..points.len() - skipped]
}

struct Line {
    through: DVec2,
    heading: DVec2,
}

impl Line {
    fn fit(points: &[DVec2]) -> Self {
        let through = mean(core(points));
        // Doubling each offset's angle makes opposite directions add up.
        let doubled: DVec2 = core(points).iter().map(|p| (*p - through).rotate(*p - through)).sum();
        Self { through, heading: DVec2::from_angle(doubled.to_angle() / 2.0) }
    }

    fn distance(&self, point: DVec2) -> f64 {
        self.heading.perp_dot(point - self.through).abs()
    }

    fn nearest(&self, point: DVec2) -> DVec2 {
        self.through + self.heading * self.heading.dot(point - self.through)
    }

    fn crossing_near(&self, other: &Self, point: DVec2) -> Option<DVec2> {
        let along =
            (other.through - self.through).perp_dot(other.heading) / self.heading.perp_dot(other.heading);
        Some(self.through + self.heading * along).filter(|found| found.distance(point) <= CORNER_REACH_PX)
    }
}

/// Returns whether the points keep to one line. A brief dent, as a junction leaves, does not count.
fn is_straight(points: &[DVec2]) -> bool {
    const LONGEST_DENT: usize = 5;
    let line = Line::fit(points);
    let strays = |point: &DVec2, tolerances: f64| line.distance(*point) > tolerances * TOLERANCE_PX;
    let dent = LONGEST_DENT.min(points.len() / 8) + 1;
    !points.iter().any(|point| strays(point, 2.0))
        && !points.windows(dent).any(|run| run.iter().all(|point| strays(point, 0.85)))
}

/// Cuts the points into straight spans, by the method of Douglas and Peucker, and rejoins those that it cut needlessly.
fn straight_spans(points: &[DVec2]) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    let mut pending = vec![(0, points.len() - 1)];
    while let Some((mut first, last)) = pending.pop() {
        let chord = Segment(points[first], points[last]);
        let cut = if last - first > MOST_POINTS_SEARCHED {
            Some(first.midpoint(last))
        } else {
            let distances = (first + 1..last).map(|index| (chord.distance(points[index]), index));
            distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|far| far.0 > TOLERANCE_PX).map(|far| far.1)
        };
        if let Some(cut) = cut {
            pending.extend([(cut, last), (first, cut)]);
            continue;
        }
        while let Some(before) = spans.pop_if(|before| is_straight(&points[before.0..=last])) {
            first = before.0;
        }
        spans.push((first, last));
    }
    spans
}

/// Returns evenly spaced points on the arc that the spans follow, if an arc fits them about as well as lines do.
fn arc(all: &[DVec2], spans: &[Span]) -> Option<Part> {
    /// An arc may miss the points by this much more than the lines do, on average.
    const ALLOWANCE_PX: f64 = 0.1;
    let points = &all[spans.first()?.0..=spans.last()?.1];
    let middle = mean(core(points));
    let (mut moments, mut pull) = (DMat2::ZERO, DVec2::ZERO);
    for offset in core(points).iter().map(|point| *point - middle) {
        moments += DMat2::from_cols(offset * offset.x, offset * offset.y);
        pull += offset * offset.length_squared() / 2.0;
    }
    let centre = (moments.determinant() > 1e-6).then(|| middle + moments.inverse() * pull)?;
    let radius = points.iter().map(|point| point.distance(centre)).sum::<f64>() / points.len() as f64;
    let miss = |point: &DVec2| (point.distance(centre) - radius).abs();
    if radius < SMALLEST_RADIUS_PX || core(points).iter().any(|point| miss(point) > TOLERANCE_PX) {
        return None;
    }
    let line_miss = |(first, last): &Span| {
        let line = Line::fit(&all[*first..=*last]);
        all[*first..*last].iter().map(|point| line.distance(*point)).sum::<f64>()
    };
    let allowed = spans.iter().map(line_miss).sum::<f64>() + ALLOWANCE_PX * points.len() as f64;
    let sweep: f64 = points.windows(2).map(|pair| (pair[0] - centre).angle_to(pair[1] - centre)).sum();
    let sweep_deg = sweep.abs().min(TAU).to_degrees();
    (sweep_deg >= LEAST_SWEEP_DEG && points.iter().map(miss).sum::<f64>() <= allowed).then(|| {
        let steps = (sweep_deg / ARC_STEP_DEG).ceil();
        let start = (points[0] - centre).normalize_or_zero() * radius;
        let turned = |step: u32| DVec2::from_angle(sweep * f64::from(step) / steps).rotate(start);
        (0..=steps as u32).map(|step| centre + turned(step)).collect()
    })
}

/// A span with what was fitted to it. A curve has no line.
struct Fit {
    span: Span,
    part: Part,
    line: Option<Line>,
}

fn fits(points: &[DVec2]) -> Vec<Fit> {
    let spans = straight_spans(points);
    let mut rest = &spans[..];
    let mut fits = Vec::new();
    while let Some(&(first, last)) = rest.first() {
        // A span that is much longer than the next is a wall, and no side of a curve.
        let length = |span: &Span| span.1 - span.0;
        let alike = rest.windows(2).take(MOST_SPANS_IN_ARC - 1).take_while(|pair| {
            length(&pair[0]).max(length(&pair[1])) <= 6 * length(&pair[0]).min(length(&pair[1]))
        });
        let curve =
            (2..=alike.count() + 1).rev().find_map(|count| Some((count, arc(points, &rest[..count])?)));
        if let Some((count, part)) = curve {
            fits.push(Fit { span: (first, rest[count - 1].1), part, line: None });
            rest = &rest[count..];
        } else {
            let line = Line::fit(&points[first..=last]);
            let part = vec![line.nearest(points[first]), line.nearest(points[last])];
            fits.push(Fit { span: (first, last), part, line: Some(line) });
            rest = &rest[1..];
        }
    }
    fits
}

/// Returns where the lines of two fits cross, if that is close to the points between them.
fn corner(points: &[DVec2], before: &Fit, after: &Fit) -> Option<DVec2> {
    let between = points[before.span.1].midpoint(points[after.span.0]);
    before.line.as_ref()?.crossing_near(after.line.as_ref()?, between)
}

/// Returns a ring so that it starts at a corner, for a start in the middle of a side would cut that side in two.
fn started_at_corner(ring: &[DVec2]) -> Vec<DVec2> {
    let middle = mean(ring);
    let distance = |index: &usize| ring[*index].distance_squared(middle);
    let start = (1..ring.len()).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    ring[start..].iter().chain(&ring[1..=start]).copied().collect()
}

/// Returns the segments and curves that follow the points. Each starts exactly where the one before it ends.
pub fn parts(points: &[DVec2]) -> Vec<Part> {
    if points.len() < 2 {
        return Vec::new();
    }
    let is_ring = points.first() == points.last();
    let points = &if is_ring { started_at_corner(points) } else { points.to_vec() };
    let length = |fit: &Fit| points[fit.span.0].distance(points[fit.span.1]);
    let mut kept: Vec<Fit> = Vec::new();
    for fit in fits(points) {
        if let [.., before, between] = &kept[..]
            && length(between) < LONGEST_CHAMFER_PX.min(length(before)).min(length(&fit))
            && between.line.is_some()
            && corner(points, before, &fit).is_some()
        {
            kept.pop();
        }
        kept.push(fit);
    }
    for index in 0..kept.len() - usize::from(!is_ring) {
        let next = (index + 1) % kept.len();
        let (before, after) = (&kept[index], &kept[next]);
        let last = before.part.len() - 1;
        // Where lines do not cross, the longer one keeps its course.
        let weight = |fit: &Fit| if fit.line.is_some() { length(fit) } else { 0.0 };
        let fallback = if weight(before) >= weight(after) { before.part[last] } else { after.part[0] };
        let joint = corner(points, before, after).unwrap_or(fallback);
        kept[index].part[last] = joint;
        kept[next].part[0] = joint;
    }
    kept.into_iter().map(|fit| fit.part).collect()
}
