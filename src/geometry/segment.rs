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

    /// Returns the part of the segment that lies inside `bounds`, if any does.
    pub fn part_within(self, bounds: Bounds) -> Option<Self> {
        if bounds.contains(self.0) && bounds.contains(self.1) {
            return Some(self);
        }
        let run = self.1 - self.0;
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in (0..2).filter(|axis| run[*axis] != 0.0) {
            let [low, high] = [bounds.min, bounds.max].map(|edge| (edge[axis] - self.0[axis]) / run[axis]);
            enters = enters.max(low.min(high));
            leaves = leaves.min(low.max(high));
        }
        (enters <= leaves && self.bounds().intersects(bounds))
            .then(|| Self(self.0 + run * enters, self.0 + run * leaves))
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

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn a_segment_is_cut_where_it_enters_and_leaves_a_rectangle() {
        let part = |[a, b, c, d]: [f64; 4]| {
            let part = Segment(dvec2(a, b), dvec2(c, d))
                .part_within(Bounds::between(DVec2::ZERO, dvec2(4.0, 2.0)))?;
            Some([part.0.x, part.0.y, part.1.x, part.1.y])
        };
        assert_eq!(part([6.0, 1.0, -2.0, 1.0]), Some([4.0, 1.0, 0.0, 1.0]));
        assert_eq!(part([1.0, 1.0, 5.0, 5.0]), Some([1.0, 1.0, 2.0, 2.0]));
        assert_eq!(part([-2.0, 3.0, 6.0, 3.0]), None);
        assert_eq!(part([3.0, 4.0, 6.0, 1.0]), None);
    }
}
