//! Thin lines drawn into pixels, quickly enough for hundreds of thousands of them.

use glam::{DVec2, dvec2};

use crate::floorplan::IndexedPaths;
use crate::geometry::{Bounds, Segment};

/// How much of each pixel of a square is covered by lines, from 0 to 255, in rows from the top.
pub struct Coverage {
    side_px: usize,
    pub pixels: Vec<u8>,
}

impl Coverage {
    /// Draws what `layers` have in the square `area`, with lines `width_px` wide. Returns `None` if that is nothing.
    pub fn of(layers: &[IndexedPaths], area: Bounds, side_px: usize, width_px: f64) -> Option<Self> {
        let px_per_m = side_px as f64 / area.size().x;
        let around = area.grown((width_px + 1.0) / px_per_m);
        let top_left = dvec2(area.min.x, area.max.y);
        let in_pixels = |point: DVec2| (point - top_left) * dvec2(px_per_m, -px_per_m);
        let mut lines = layers.iter().flat_map(|layer| layer.segments_in(around)).peekable();
        lines.peek()?;
        let mut coverage = Self { side_px, pixels: vec![0; side_px * side_px] };
        for line in lines.filter_map(|line| line.part_within(around)) {
            coverage.add(in_pixels(line.0), in_pixels(line.1), width_px);
        }
        Some(coverage)
    }

    /// Steps along the line's longer axis, and shades the pixels across it by their distance from its middle.
    fn add(&mut self, from: DVec2, to: DVec2, width_px: f64) {
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let [from, to] = [from, to].map(|end| if is_steep { dvec2(end.y, end.x) } else { end });
        let Segment(from, to) = if from.x <= to.x { Segment(from, to) } else { Segment(to, from) };
        let (along_stride, across_stride) = if is_steep { (self.side_px, 1) } else { (1, self.side_px) };
        let slope = (to.y - from.y) / (to.x - from.x).max(1e-9);
        let stretch = (1.0 + slope * slope).sqrt();
        let reach = (width_px + 1.0) / 2.0 * stretch;
        // The casts saturate, so a range that begins before the square begins at its edge.
        let side_px = self.side_px;
        let pixels_between = |low: f64, high: f64| low as usize..((high + 1.0) as usize).min(side_px);
        for along in pixels_between(from.x, to.x) {
            let middle = from.y + ((along as f64 + 0.5).clamp(from.x, to.x) - from.x) * slope;
            for across in pixels_between(middle - reach + 0.5, middle + reach - 0.5) {
                let share = (reach - (across as f64 + 0.5 - middle).abs()) / stretch;
                let pixel = &mut self.pixels[along * along_stride + across * across_stride];
                *pixel = (*pixel).max((share * 255.0) as u8);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::line_layer;

    fn rows(line: [f64; 4], area: Bounds) -> Option<Vec<Vec<u8>>> {
        let coverage = Coverage::of(&[IndexedPaths::of(&line_layer(false, [line]))], area, 4, 1.0)?;
        Some(coverage.pixels.chunks(4).map(<[u8]>::to_vec).collect())
    }

    #[test]
    fn a_line_is_one_pixel_wide_at_any_zoom_and_is_shared_by_the_pixels_that_it_runs_between() {
        for side_m in [4.0, 1.0 / 64.0] {
            let area = Bounds::between(DVec2::ZERO, DVec2::splat(side_m));
            let level = rows([-1e5, side_m * 0.625, 1e5, side_m * 0.625], area).unwrap();
            assert_eq!(level, [[0; 4], [255; 4], [0; 4], [0; 4]]);
            let upright = rows([side_m * 0.75, 9.0, side_m * 0.75, -9.0], area).unwrap();
            assert_eq!(upright, [[0, 0, 127, 127]; 4]);
            assert_eq!(rows([20.0, 20.0, 21.0, 21.0], area), None);
        }
    }
}
