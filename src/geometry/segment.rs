//! Line segments.

use glam::DVec2;

use super::Bounds;

/// A straight line from its first point to its second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment(pub DVec2, pub DVec2);

impl From<(DVec2, DVec2)> for Segment {
    fn from((from, to): (DVec2, DVec2)) -> Self {
        Self(from, to)
    }
}

impl Segment {
    pub fn of_path(path: &[DVec2]) -> impl Iterator<Item = Self> + '_ {
        path.windows(2).map(|pair| Self(pair[0], pair[1]))
    }

    pub fn length(self) -> f64 {
        self.0.distance(self.1)
    }

    /// Returns the direction as a unit vector, or zero if the segment has no length.
    pub fn heading(self) -> DVec2 {
        (self.1 - self.0).normalize_or_zero()
    }

    pub fn turn_deg(self) -> f64 {
        (self.1 - self.0).to_angle().to_degrees()
    }

    pub fn bounds(self) -> Bounds {
        Bounds::between(self.0, self.1)
    }

    pub fn reversed(self) -> Self {
        Self(self.1, self.0)
    }

    /// Returns the point of the segment that is nearest to `point`.
    pub fn nearest(self, point: DVec2) -> DVec2 {
        let along = (point - self.0).dot(self.1 - self.0) / self.0.distance_squared(self.1).max(1e-12);
        self.0.lerp(self.1, along.clamp(0.0, 1.0))
    }

    pub fn distance(self, point: DVec2) -> f64 {
        self.nearest(point).distance(point)
    }

    /// Returns the point where the two segments cross, or `None` if they do not or are parallel.
    pub fn crossing(self, other: Self) -> Option<DVec2> {
        let own = self.1 - self.0;
        let theirs = other.1 - other.0;
        let between = other.0 - self.0;
        let turn = own.perp_dot(theirs);
        if turn.abs() <= 1e-12 {
            return None;
        }
        let shares = [between.perp_dot(theirs) / turn, between.perp_dot(own) / turn];
        shares.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share)).then(|| self.0 + own * shares[0])
    }

    /// Returns the corners, anticlockwise, of the rectangle that reaches `half_m` beyond the segment on every side.
    pub fn thickened(self, half_m: f64) -> [DVec2; 4] {
        let along = (self.1 - self.0).normalize_or(DVec2::X) * half_m;
        let start = self.0 - along;
        let end = self.1 + along;
        let across = along.perp();
        [start - across, end - across, end + across, start + across]
    }
}

/// Returns whether two edges of the closed ring meet anywhere but at a corner that they share.
pub fn crosses_itself(ring: &[DVec2]) -> bool {
    let edges: Vec<_> = super::outline::edges(ring).map(Segment::from).collect();
    (0..edges.len()).any(|first| {
        let others = &edges[(first + 2).min(edges.len())..edges.len() - usize::from(first == 0)];
        others.iter().any(|other| edges[first].crossing(*other).is_some())
    })
}
