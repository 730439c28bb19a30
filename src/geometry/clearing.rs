//! Finding the open floor of a room, where a label can go.

use glam::DVec2;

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

    let mut free: Vec<bool> =
        (0..rows * columns).map(|i| room.contains(corner(i % columns, i / columns) + cell / 2.0)).collect();
    for obstacle in obstacles.iter().filter(|obstacle| obstacle.intersects(bounds)) {
        let low = ((obstacle.min - bounds.min) / cell).floor().max(DVec2::ZERO);
        let high = ((obstacle.max - bounds.min) / cell).ceil().min(counts);
        for row in low.y as usize..high.y as usize {
            for column in low.x as usize..high.x as usize {
                free[row * columns + column] = false;
            }
        }
    }

    // Row by row, the free cells under each column form a histogram whose rectangles are the candidates.
    let mut widest: Vec<Option<Bounds>> = vec![None; rows + 1];
    let mut heights = vec![0; columns + 1];
    for row in 0..rows {
        let mut open: Vec<(usize, usize)> = Vec::new();
        for column in 0..=columns {
            heights[column] =
                if column < columns && free[row * columns + column] { heights[column] + 1 } else { 0 };
            let mut start = column;
            while let Some((from, height)) = open.pop_if(|(_, height)| *height >= heights[column]) {
                let found = Bounds::between(corner(from, row + 1 - height), corner(column, row + 1));
                if height > 0 && widest[height].is_none_or(|best| best.size().x + 1e-9 < found.size().x) {
                    widest[height] = Some(found);
                }
                start = from;
            }
            open.push((start, heights[column]));
        }
    }
    let mut found: Vec<Bounds> = widest.into_iter().flatten().collect();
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
