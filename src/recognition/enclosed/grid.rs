//! A floor as a grid of small square cells. Lines that nearly meet, overlap or are drawn twice all come out alike.

use glam::DVec2;

use crate::geometry::{Bounds, Segment};

const FINEST_CELL_M: f64 = 0.04;
const MOST_CELLS: f64 = 7e6;
/// Clearances are counted in fifths of a cell, so that a diagonal step is a whole number too.
const STRAIGHT: u16 = 5;
const DIAGONAL: u16 = 7;

/// The layout of the cells, which are kept in lists, row by row. The outermost cells have no neighbours to ask for.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    origin: DVec2,
    pub cell_m: f64,
    pub width: usize,
    pub height: usize,
}

impl Grid {
    pub fn covering(bounds: Bounds) -> Self {
        let cell_m = ((bounds.size() + 1.0).element_product() / MOST_CELLS).sqrt().max(FINEST_CELL_M);
        // Lines at round coordinates would otherwise fall on the edges of cells.
        let bounds = bounds.grown(cell_m * 4.37);
        let size = (bounds.size() / cell_m).ceil();
        Self { origin: bounds.min, cell_m, width: size.x as usize, height: size.y as usize }
    }

    pub fn filled<T: Clone>(self, value: T) -> Vec<T> {
        vec![value; self.width * self.height]
    }

    /// Returns the cell at `point`, unless that is outside the grid or on its rim.
    pub fn cell(self, point: DVec2) -> Option<usize> {
        let at = (point - self.origin) / self.cell_m;
        let is_inside =
            at.x >= 1.0 && at.y >= 1.0 && at.x < (self.width - 1) as f64 && at.y < (self.height - 1) as f64;
        is_inside.then(|| at.y as usize * self.width + at.x as usize)
    }

    /// Returns the point at a place that is given in cells.
    pub fn point(self, place: DVec2) -> DVec2 {
        self.origin + place * self.cell_m
    }

    pub fn neighbours(self, cell: usize) -> [usize; 4] {
        [cell - 1, cell + 1, cell - self.width, cell + self.width]
    }

    /// Returns the cells under a line. Each touches the next, at least by a corner.
    pub fn cells_along(self, line: Segment) -> impl Iterator<Item = usize> {
        let steps = ((line.1 - line.0).abs().max_element() / self.cell_m * 1.05).ceil().clamp(1.0, 1e5);
        (0..=steps as usize).filter_map(move |step| self.cell(line.0.lerp(line.1, step as f64 / steps)))
    }

    pub fn metres(self, clearance: u16) -> f64 {
        f64::from(clearance) / f64::from(STRAIGHT) * self.cell_m
    }

    /// Returns whether a cell of that clearance is a wall or lies against one.
    pub fn is_against_wall(clearance: u16) -> bool {
        clearance <= STRAIGHT
    }

    /// Returns how far each cell is from the nearest wall.
    pub fn clearances(self, is_wall: &[bool]) -> Vec<u16> {
        let mut clearances: Vec<u16> =
            is_wall.iter().map(|is_wall| if *is_wall { 0 } else { 30_000 }).collect();
        // Each sweep carries distances from the row before and along the row. Reversing the cells turns the grid round.
        for _ in 0..2 {
            for row in 1..self.height {
                let (before, rest) = clearances[(row - 1) * self.width..].split_at_mut(self.width);
                let mut last = rest[0];
                for (own, below) in rest[1..self.width].iter_mut().zip(before.windows(3)) {
                    last = (*own).min(last.min(below[1]) + STRAIGHT).min(below[0].min(below[2]) + DIAGONAL);
                    *own = last;
                }
            }
            clearances.reverse();
        }
        clearances
    }

    /// Wipes out the groups of wall cells that touch nothing else and are smaller than `size_m`, such as columns and
    /// symbols. A thin one stays, since it may be a dash of a boundary or a piece of wall between two doors.
    pub fn wipe_islands(self, is_wall: &mut [bool], size_m: f64) {
        let mut is_seen = self.filled(false);
        let mut group = Vec::new();
        for start in 0..is_wall.len() {
            if !is_wall[start] || is_seen[start] {
                continue;
            }
            is_seen[start] = true;
            group.clear();
            group.push(start);
            let mut next = 0;
            while let Some(cell) = group.get(next).copied() {
                next += 1;
                for other in [cell - self.width, cell, cell + self.width]
                    .into_iter()
                    .flat_map(|middle| middle - 1..=middle + 1)
                {
                    if is_wall[other] && !std::mem::replace(&mut is_seen[other], true) {
                        group.push(other);
                    }
                }
            }
            let places =
                group.iter().map(|cell| DVec2::new((cell % self.width) as f64, (cell / self.width) as f64));
            let size = Bounds::of(places).map_or(DVec2::ZERO, |bounds| bounds.size() * self.cell_m);
            if size.max_element() < size_m && (size.min_element() > 0.25 || size.max_element() < 0.3) {
                for cell in &group {
                    is_wall[*cell] = false;
                }
            }
        }
    }
}
