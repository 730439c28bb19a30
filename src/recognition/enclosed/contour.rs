//! The edge of a region's cells, as rings of points.

use glam::{DVec2, dvec2};

use super::grid::Grid;
use super::regions::Regions;

/// Slits and tendrils up to about twice this wide are smoothed away: door leaves, stubs of wall, leaks into a wall.
const SMOOTHING_M: f64 = 0.12;

/// The cells of one region, in a window of the grid with an empty margin.
struct Mask {
    width: usize,
    cells: Vec<bool>,
}

impl Mask {
    /// Gives `value` to every cell within `reach` columns and rows of one that has it.
    fn spread(&mut self, value: bool, reach: usize) {
        for step in [1, self.width] {
            for _ in 0..reach {
                let before = self.cells.clone();
                for ((cell, low), high) in self.cells[step..].iter_mut().zip(&before).zip(&before[2 * step..])
                {
                    *cell = if value { *cell | *low | *high } else { *cell & *low & *high };
                }
            }
        }
    }

    /// Follows the edge that starts along the bottom of `start`, with the region on its left, and returns its corners.
    fn follow(&self, start: usize, is_followed: &mut [bool]) -> Vec<DVec2> {
        let width = self.width as isize;
        // For going right, up, left and down: the step, and the cell that lies ahead on the left.
        let ways = [(1, 0), (width, -1), (-1, -1 - width), (-width, -width)];
        let (mut corner, mut way) = (start as isize, 0);
        let mut ring = Vec::new();
        loop {
            if way == 0 {
                is_followed[corner as usize] = true;
            }
            corner += ways[way].0;
            let is_set = |way: usize| self.cells[(corner + ways[way % 4].1) as usize];
            let next = if !is_set(way) {
                (way + 1) % 4
            } else if is_set(way + 3) {
                (way + 3) % 4
            } else {
                way
            };
            if next != way {
                ring.push(dvec2((corner % width) as f64, (corner / width) as f64));
            }
            way = next;
            if corner == start as isize && way == 0 {
                return ring;
            }
        }
    }
}

/// Returns the rings around a region's cells. Outer ones run anticlockwise, and holes clockwise.
pub fn rings(grid: Grid, regions: &Regions, region: usize) -> Vec<Vec<DVec2>> {
    let face = regions.all[region].face;
    let reach = (SMOOTHING_M / grid.cell_m).round().max(1.0) as usize;
    let margin = reach + 2;
    let [width, height] = [0, 1].map(|axis| face.max[axis] - face.min[axis] + 1 + 2 * margin);
    let mut mask = Mask { width, cells: vec![false; width * height] };
    for (row, cells) in (face.min[1]..=face.max[1]).zip(mask.cells.chunks_mut(width).skip(margin)) {
        for (column, cell) in (face.min[0]..=face.max[0]).zip(&mut cells[margin..]) {
            *cell = regions.at_cell(row * grid.width + column) == Some(region);
        }
    }
    mask.spread(true, reach);
    mask.spread(false, 2 * reach);
    mask.spread(true, reach);
    let origin = dvec2(face.min[0] as f64, face.min[1] as f64) - margin as f64;
    let mut is_followed = vec![false; mask.cells.len()];
    let mut rings = Vec::new();
    for cell in width..mask.cells.len() {
        if mask.cells[cell] && !mask.cells[cell - width] && !is_followed[cell] {
            rings.push(
                mask.follow(cell, &mut is_followed)
                    .into_iter()
                    .map(|place| grid.point(origin + place))
                    .collect(),
            );
        }
    }
    rings
}
