//! The lines along which an open floor may be parted: where walls would run if they went on.

use glam::DVec2;

use super::grid::Grid;
use crate::geometry::{Bounds, Segment};
use crate::recognition::index::Index;

const LONGEST_EXTENSION_M: f64 = 6.0;
const NECKS_M: std::ops::RangeInclusive<f64> = 0.6..=1.3;
const LONGEST_TO_FAINT_M: f64 = 0.6;
const LONGEST_DIVIDER_M: f64 = 40.0;
/// A faint line is taken to part a floor as well as an opening of this width does.
pub const FAINT_WIDTH_M: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CutKind {
    /// A line that is drawn, and may not be a wall.
    Faint,
    /// A gap that a wall points across.
    Gap,
    /// The shortest way from the end of a wall to another, as across a doorway that is set at a slant.
    Neck,
    /// A line halfway between two labels that nothing parts.
    Divider,
}

#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub line: Segment,
    pub kind: CutKind,
}

impl Cut {
    /// Returns how wide an opening the cut counts as. Of two cuts that part the same rooms, the narrower wins.
    pub fn width_m(&self) -> f64 {
        match self.kind {
            CutKind::Faint => FAINT_WIDTH_M,
            CutKind::Gap => self.line.length(),
            CutKind::Neck => self.line.length() * 1.1 + 0.1,
            CutKind::Divider => self.line.length() * 1.25 + FAINT_WIDTH_M,
        }
    }
}

/// The directions in which most of the walls run, each between 0 and 90 degrees.
pub struct Grains(Vec<DVec2>);

impl Grains {
    pub fn of(walls: &[Segment]) -> Self {
        let mut by_degree = [(0.0, DVec2::ZERO); 90];
        for wall in walls.iter().filter(|wall| wall.length() > 0.8) {
            let angle = (wall.turn_deg() + 0.5).rem_euclid(90.0);
            let (length, sum) = &mut by_degree[(angle as usize).min(89)];
            *length += wall.length();
            *sum += DVec2::from_angle((angle - 0.5).to_radians()) * wall.length();
        }
        by_degree.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut grains = Self(Vec::new());
        for (_, sum) in by_degree.iter().filter(|(length, _)| *length > by_degree[0].0 * 0.03) {
            if grains.along(sum.normalize(), 0.05).is_none() {
                grains.0.push(sum.normalize());
            }
        }
        grains
    }

    /// Returns the direction of the grain that `heading` is within `slack` radians of.
    pub fn along(&self, heading: DVec2, slack: f64) -> Option<DVec2> {
        let mut all = self.0.iter().flat_map(|grain| [*grain, grain.perp(), -*grain, -grain.perp()]);
        all.find(|grain| grain.dot(heading) > slack.cos())
    }
}

/// A grid, with how far each cell is from a wall.
pub struct Floor {
    pub grid: Grid,
    pub clearances: Vec<u16>,
}

impl Floor {
    /// Returns the point at which a ray meets a wall, or `None` if it does not within `reach_m`.
    fn hit(&self, from: DVec2, heading: DVec2, reach_m: f64) -> Option<DVec2> {
        let mut gone_m = 0.0;
        while gone_m < reach_m {
            let clearance = self.clearances[self.grid.cell(from + heading * gone_m)?];
            if Grid::is_against_wall(clearance) {
                return Some(from + heading * gone_m);
            }
            gone_m +=
                (self.grid.metres(clearance) * 0.9 - self.grid.cell_m * 2.0).max(self.grid.cell_m / 2.0);
        }
        None
    }

    /// Returns the gap beyond the second end of `wall`, if open floor lies there.
    fn gap_beyond(&self, wall: Segment, heading: DVec2) -> Option<Cut> {
        let step = heading * self.grid.cell_m;
        let clearance = |point: DVec2| self.grid.cell(point).map(|cell| self.clearances[cell]);
        let free = (0..=4)
            .map(|cells| wall.1 + step * f64::from(cells))
            .find(|point| clearance(*point) != Some(0))?;
        let end = self.hit(free + step * 1.5, heading, LONGEST_EXTENSION_M)?;
        // The wall itself may have been wiped out as an island.
        (clearance(wall.1) == Some(0))
            .then_some(Cut { line: Segment(wall.1, end + step * 0.5), kind: CutKind::Gap })
    }

    pub fn gaps(&self, walls: &[Segment], grains: &Grains) -> Vec<Cut> {
        // The direction of a short line says little, unless it follows the building's.
        let heading = |wall: Segment| {
            let slack = (self.grid.cell_m / 2.0 / wall.length()).min(0.1);
            grains.along(wall.heading(), slack.max(0.005)).or((wall.length() > 0.7).then(|| wall.heading()))
        };
        let ends = walls.iter().filter(|wall| wall.length() > 0.05).flat_map(|wall| [*wall, wall.reversed()]);
        ends.filter_map(|wall| self.gap_beyond(wall, heading(wall)?)).collect()
    }

    /// Returns the gaps between the ends of walls and the faint lines just beyond them, such as a curtain wall.
    pub fn gaps_to_faint(&self, walls: &[Segment], faint: &[Segment]) -> Vec<Cut> {
        let index = Index::of(faint.iter().map(|line| line.bounds()));
        let gap = |wall: Segment| {
            let ray = Segment(wall.1, wall.1 + wall.heading() * LONGEST_TO_FAINT_M);
            let crossings = index.near(ray.bounds()).take(200).filter_map(|other| faint[other].crossing(ray));
            let end = crossings.max_by(|a, b| a.distance(wall.1).total_cmp(&b.distance(wall.1)))?;
            Some(Cut { line: Segment(wall.1, end + wall.heading() * self.grid.cell_m), kind: CutKind::Gap })
        };
        walls
            .iter()
            .filter(|wall| wall.length() > 1.5)
            .flat_map(|wall| [*wall, wall.reversed()])
            .filter_map(gap)
            .collect()
    }

    /// Returns the narrowest opening ahead of the second end of `wall`, if it is of a door's width.
    fn neck_at(&self, wall: Segment) -> Option<Cut> {
        let across = |step: i32| {
            let heading = DVec2::from_angle(f64::from(step) * 0.2).rotate(wall.heading());
            let line = Segment(
                wall.1,
                self.hit(wall.1 + heading * 0.3, heading, *NECKS_M.end() - 0.3)? + heading * self.grid.cell_m,
            );
            let clearance_m = self.grid.metres(self.clearances[self.grid.cell(line.0.midpoint(line.1))?]);
            (NECKS_M.contains(&line.length()) && clearance_m > line.length() * 0.36).then_some((step, line))
        };
        let (step, line) =
            (-5..=5).filter_map(across).min_by(|a, b| a.1.length().total_cmp(&b.1.length()))?;
        (2..5).contains(&step.abs()).then_some(Cut { line, kind: CutKind::Neck })
    }

    pub fn necks(&self, walls: &[Segment]) -> Vec<Cut> {
        let ends = walls.iter().filter(|wall| wall.length() > 0.5).flat_map(|wall| [*wall, wall.reversed()]);
        ends.filter_map(|wall| self.neck_at(wall)).collect()
    }

    /// Returns a line between each two labels that can see each other, square to the nearest wall.
    pub fn dividers(&self, labels: &[DVec2], walls: &[Segment]) -> Vec<Cut> {
        let long: Vec<_> = walls.iter().filter(|wall| wall.length() > 1.0).collect();
        let wall_index = Index::of(long.iter().map(|wall| wall.bounds()));
        let label_index = Index::of(labels.iter().map(|label| Bounds::between(*label, *label)));
        let divider = |way: Segment| {
            let middle = way.0.midpoint(way.1);
            let is_free = |cell: usize| !Grid::is_against_wall(self.clearances[cell]);
            if !self.grid.cells_along(Segment(way.0.lerp(way.1, 0.1), way.0.lerp(way.1, 0.9))).all(is_free) {
                return None;
            }
            let grain = long[wall_index.by_distance(middle).next()?].heading();
            let across = if grain.dot(way.heading()).abs() < 0.707 { grain } else { grain.perp() };
            let end = |heading: DVec2| {
                Some(self.hit(middle, heading, LONGEST_DIVIDER_M)? + heading * self.grid.cell_m / 2.0)
            };
            Some(Cut { line: Segment(end(across)?, end(-across)?), kind: CutKind::Divider })
        };
        let ways = labels.iter().flat_map(|label| {
            label_index.by_distance(*label).skip(1).take(8).map(|other| Segment(*label, labels[other]))
        });
        ways.filter_map(divider).collect()
    }
}
