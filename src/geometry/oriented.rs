//! The tightest turned rectangle around a cloud of points.

use glam::DVec2;

use super::outline::edges;
use super::{Bounds, Pose};

/// A rectangle at any angle. Its pose is that of its centre.
#[derive(Clone, Copy, Debug)]
pub struct OrientedBox {
    pub pose: Pose,
    pub size: DVec2,
}

impl OrientedBox {
    /// Returns the smallest rectangle turned by `turn_deg` that holds the points.
    pub fn along(points: impl IntoIterator<Item = DVec2>, turn_deg: f64) -> Option<Self> {
        let axis = DVec2::from_angle(turn_deg.to_radians());
        let back = DVec2::new(axis.x, -axis.y);
        let bounds = Bounds::of(points.into_iter().map(|point| back.rotate(point)))?;
        Some(Self { pose: Pose::new(axis.rotate(bounds.centre()), turn_deg), size: bounds.size() })
    }

    /// Returns the smallest rectangle that holds the points. It is axis-aligned, unless turning it saves a tenth of its
    /// area.
    pub fn tightest(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        let hull = convex_hull(points.into_iter().collect());
        let area = |found: &Self| found.size.element_product();
        let upright = Self::along(hull.iter().copied(), 0.0)?;
        let turned = edges(&hull)
            .filter_map(|(a, b)| Self::along(hull.iter().copied(), (b - a).to_angle().to_degrees()));
        let best = turned.min_by(|a, b| area(a).total_cmp(&area(b)));
        best.filter(|best| area(best) < area(&upright) * 0.9).or(Some(upright))
    }

    /// Returns the same rectangle, with its front `quarters` quarter turns further round.
    pub fn refaced(self, quarters: u8) -> Self {
        let size = if quarters % 2 == 1 { DVec2::new(self.size.y, self.size.x) } else { self.size };
        Self { pose: self.pose.turned(90.0 * f64::from(quarters)), size }
    }
}

pub(super) fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    let half = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for point in points {
            while matches!(chain[..], [.., a, b] if (b - a).perp_dot(*point - a) <= 1e-9) {
                chain.pop();
            }
            chain.push(*point);
        }
        chain.truncate(chain.len().saturating_sub(1).max(1));
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turned_desk_keeps_its_size() {
        let pose = Pose::new(DVec2::new(3.0, 4.0), 30.0);
        let corners =
            Bounds::around(DVec2::ZERO, DVec2::new(1.6, 0.8)).corners().map(|c| pose.world_from_local(c));
        let found = OrientedBox::tightest(corners.into_iter().chain([pose.position()])).unwrap();
        assert!(
            (found.size.max_element() - 1.6).abs() < 1e-6 && (found.size.min_element() - 0.8).abs() < 1e-6
        );
        assert_eq!(found.pose.position(), pose.position());
    }
}
