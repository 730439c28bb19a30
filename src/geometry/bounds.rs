//! Axis-aligned bounding rectangles.

use glam::DVec2;

/// An axis-aligned rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl Bounds {
    pub fn between(a: DVec2, b: DVec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    pub fn around(centre: DVec2, size: DVec2) -> Self {
        Self::between(centre - size / 2.0, centre + size / 2.0)
    }

    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(Self::union)
    }

    /// Returns the bounds of all the parts, except for a few outliers far from the rest.
    pub fn without_outliers(parts: &[Self]) -> Option<Self> {
        let quantile = |values: &mut [f64], share: f64| {
            let index = (values.len().checked_sub(1)? as f64 * share) as usize;
            Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
        };
        let median_of =
            |axis: usize| quantile(&mut parts.iter().map(|p| p.centre()[axis]).collect::<Vec<_>>(), 0.5);
        let middle = DVec2::new(median_of(0)?, median_of(1)?);
        let mut reaches: Vec<f64> =
            parts.iter().map(|p| p.centre().distance(middle) + p.size().length() / 2.0).collect();
        let reach = quantile(&mut reaches, 0.8)? * 4.0 + 20.0;
        parts.iter().copied().filter(|part| part.centre().distance(middle) <= reach).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn centre(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub fn grown(self, by_m: f64) -> Self {
        Self { min: self.min - by_m, max: self.max + by_m }
    }

    pub fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// Returns whether the two overlap or touch.
    pub fn intersects(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Returns the corners anticlockwise from the lower left.
    /// Returns the area that the two have in common.
    pub fn shared_m2(self, other: Self) -> f64 {
        (self.max.min(other.max) - self.min.max(other.min)).max(DVec2::ZERO).element_product()
    }

    pub fn corners(self) -> [DVec2; 4] {
        [self.min, DVec2::new(self.max.x, self.min.y), self.max, DVec2::new(self.min.x, self.max.y)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_far_from_the_plan_is_left_out() {
        let room = |x: f64| Bounds::around(DVec2::new(x, 0.0), DVec2::splat(4.0));
        let parts = [0.0, 4.0, 8.0, 12.0, 30.0, 90_000.0].map(room);
        assert_eq!(Bounds::without_outliers(&parts), Some(room(0.0).union(room(30.0))));
    }
}
