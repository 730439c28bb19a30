//! Snapping a point to what is near it: a corner, an edge, a round angle or the grid.

use glam::DVec2;

use super::Segment;

/// What a point was snapped to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snap {
    Corner,
    Edge,
    Angle,
    Grid,
    /// The point was not snapped.
    Free,
}

/// Snaps points to the `lines` within `reach_m` of them, to round angles and to the grid.
pub struct Snapper<'a> {
    pub lines: &'a [Segment],
    pub reach_m: f64,
    pub grid_m: f64,
    /// The points of the path that has been drawn so far.
    pub path: &'a [DVec2],
}

fn closest(points: impl Iterator<Item = DVec2>, to: DVec2, reach_m: f64) -> Option<DVec2> {
    let near = points.filter(|point| point.distance(to) <= reach_m);
    near.min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))
}

impl Snapper<'_> {
    /// Returns the snapped point and what it snapped to. Corners come first, then edges, angles and the grid.
    pub fn snap(&self, point: DVec2) -> (DVec2, Snap) {
        const MOST_CROSSED: usize = 24;
        let is_near = |line: &&Segment| {
            line.bounds().grown(self.reach_m).contains(point) && line.distance(point) <= self.reach_m
        };
        let near: Vec<_> = self.lines.iter().filter(is_near).copied().collect();
        let few = &near[..near.len().min(MOST_CROSSED)];
        let crossings = few.iter().flat_map(|line| few.iter().filter_map(|other| line.crossing(*other)));
        let corners =
            near.iter().flat_map(|line| [line.0, line.1]).chain(crossings).chain(self.path.iter().copied());
        if let Some(corner) = closest(corners, point, self.reach_m) {
            return (corner, Snap::Corner);
        }
        let ray = self.ray(point);
        let ray_crossings = near.iter().filter_map(|line| line.crossing(ray?));
        let on_edge = || closest(near.iter().map(|line| self.along(*line, point)), point, f64::INFINITY);
        if let Some(on_edge) = closest(ray_crossings, point, self.reach_m).or_else(on_edge) {
            return (on_edge, Snap::Edge);
        }
        let Some(ray) = ray else { return ((point / self.grid_m).round() * self.grid_m, Snap::Grid) };
        // Prefer the point that is level with where the path began, so that it can close at a right angle.
        let level = self.path.first().map(|first| ray.nearest(*first));
        let level = level.filter(|level| level.distance(point) <= self.reach_m);
        (level.unwrap_or_else(|| self.along(ray, point)), Snap::Angle)
    }

    /// Returns the point of `line` nearest to `point` that is a whole number of grid steps from its start.
    fn along(&self, line: Segment, point: DVec2) -> DVec2 {
        let steps = (line.nearest(point).distance(line.0) / self.grid_m).round();
        line.0 + line.heading() * (steps * self.grid_m).min(line.length())
    }

    /// Returns a ray from the path's last point that passes near `point`. It is at a multiple of 45° to the previous
    /// segment, or else to the axes.
    fn ray(&self, point: DVec2) -> Option<Segment> {
        let from = *self.path.last()?;
        let before = Segment::of_path(self.path).last().map(Segment::turn_deg);
        let turn_deg = Segment(from, point).turn_deg();
        let length_m = from.distance(point) + self.reach_m * 2.0;
        let ray = |base_deg: f64| {
            let round_deg = base_deg + ((turn_deg - base_deg) / 45.0).round() * 45.0;
            Segment(from, from + DVec2::from_angle(round_deg.to_radians()) * length_m)
        };
        before.into_iter().chain([0.0]).map(ray).find(|ray| ray.distance(point) <= self.reach_m)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn corners_win_over_edges_edges_over_angles_and_angles_over_the_grid() {
        let lines =
            [Segment(dvec2(0.03, 0.0), dvec2(0.03, 5.0)), Segment(dvec2(-1.0, 4.01), dvec2(1.0, 4.01))];
        let snapper = Snapper { lines: &lines, reach_m: 0.2, grid_m: 0.1, path: &[dvec2(3.0, 2.02)] };
        for (point, expected, snap) in [
            ((0.1, 0.1), (0.03, 0.0), Snap::Corner),
            ((0.1, 4.1), (0.03, 4.01), Snap::Corner),
            ((0.1, 1.01), (0.03, 1.0), Snap::Edge),
            ((0.1, 2.1), (0.03, 2.02), Snap::Edge),
            ((6.04, 2.1), (6.0, 2.02), Snap::Angle),
            ((6.04, 3.13), (6.0, 3.1), Snap::Grid),
        ] {
            let found = snapper.snap(point.into());
            assert!(found.1 == snap && found.0.distance(expected.into()) < 1e-9, "{point:?}: {found:?}");
        }
    }
}
