//! Finding the open floor of a room, where a label can go.

use glam::DVec2;

use super::outline::edges;
use super::{Bounds, Outline};

const MOST_CELLS_ACROSS: f64 = 96.0;
const FINEST_CELL_M: f64 = 0.1;

/// Returns, for each height, the widest axis-aligned rectangle in `room` that no obstacle touches. The largest comes
/// first.
pub fn clearings(room: &Outline, obstacles: &[Bounds]) -> Vec<Bounds> {
    let Some(bounds) = room.bounds().filter(|bounds| bounds.size().min_element() > 0.0) else {
        return Vec::new();
    };
    let counts = (bounds.size() / FINEST_CELL_M).ceil().min(DVec2::splat(MOST_CELLS_ACROSS));
    let cell = bounds.size() / counts;
    let (columns, rows) = (counts.x as usize, counts.y as usize);
    let corner = |column: usize, row: usize| bounds.min + cell * DVec2::new(column as f64, row as f64);

    let mut free = vec![false; rows * columns];
    let mut crossings = Vec::new();
    for (row, cells) in free.chunks_mut(columns).enumerate() {
        let y = corner(0, row).y + cell.y / 2.0;
        for polygon in room.polygons() {
            let crossing = polygon.rings().flat_map(edges).filter(|(a, b)| (a.y > y) != (b.y > y));
            crossings.clear();
            crossings.extend(crossing.map(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x)));
            crossings.sort_by(f64::total_cmp);
            // A cell is free if its middle is inside.
            let column = |x: f64| (((x - bounds.min.x) / cell.x - 0.5).ceil() as usize).min(columns);
            for inside in crossings.chunks_exact(2) {
                cells[column(inside[0])..column(inside[1])].fill(true);
            }
        }
    }
    for obstacle in obstacles.iter().filter(|obstacle| obstacle.intersects(bounds)) {
        let low = ((obstacle.min - bounds.min) / cell).floor().max(DVec2::ZERO);
        let high = ((obstacle.max - bounds.min) / cell).ceil().min(counts);
        for row in low.y as usize..high.y as usize {
            free[row * columns..][low.x.min(high.x) as usize..high.x as usize].fill(false);
        }
    }

    // Row by row, the free cells under each column form a histogram whose rectangles are the candidates.
    let mut widest: Vec<(usize, Option<Bounds>)> = vec![(0, None); rows + 1];
    let mut heights = vec![0; columns + 1];
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (row, cells) in free.chunks(columns).enumerate() {
        for (height, is_free) in heights.iter_mut().zip(cells) {
            *height = if *is_free { *height + 1 } else { 0 };
        }
        for column in (0..=columns).filter(|at| *at == 0 || heights[*at] != heights[at - 1]) {
            let mut start = column;
            while let Some((from, height)) = open.pop_if(|(_, height)| *height > heights[column]) {
                if column - from > widest[height].0 {
                    let found = Bounds::between(corner(from, row + 1 - height), corner(column, row + 1));
                    widest[height] = (column - from, Some(found));
                }
                start = from;
            }
            if heights[column] > open.last().map_or(0, |(_, height)| *height) {
                open.push((start, heights[column]));
            }
        }
    }
    let mut found: Vec<Bounds> = widest.into_iter().filter_map(|(_, found)| found).collect();
    found.sort_by(|a, b| b.size().element_product().total_cmp(&a.size().element_product()));
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clearings_avoid_furniture() {
        let room = Outline::from(Bounds::between(DVec2::ZERO, DVec2::new(4.0, 5.0)));
        let desk = Bounds::between(DVec2::new(0.5, 3.0), DVec2::new(3.5, 4.5));
        let found = clearings(&room, &[desk]);
        assert!(found[0].size().distance(DVec2::new(4.0, 3.0)) < 0.11);
        assert!(found.iter().all(|clearing| !clearing.grown(-0.001).intersects(desk)));
    }
}
