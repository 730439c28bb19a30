//! A grid of one byte for each pixel, and the filters on it.

use glam::DVec2;
use rayon::prelude::*;

/// A pixel's column and row. Row 0 is the lowest.
pub type Pixel = (i32, i32);

/// The value of a pixel that is set, in a plane that serves as a mask.
pub const SET: u8 = 255;

pub fn centre_of((x, y): Pixel) -> DVec2 {
    DVec2::new(f64::from(x), f64::from(y)) + 0.5
}

pub fn pixel_at(point: DVec2) -> Pixel {
    (point.x.floor() as i32, point.y.floor() as i32)
}

pub fn mask_value(is_set: bool) -> u8 {
    if is_set { SET } else { 0 }
}

/// One byte for each pixel, and at least one pixel. Everything outside it reads as 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Plane {
    pub width: usize,
    pub height: usize,
    pub values: Vec<u8>,
}

impl Plane {
    pub fn new(width: usize, height: usize) -> Self {
        let (width, height) = (width.max(1), height.max(1));
        Self { width, height, values: vec![0; width * height] }
    }

    pub fn from_rows(width: usize, height: usize, fill: impl Fn(usize, &mut [u8]) + Sync) -> Self {
        let mut plane = Self::new(width, height);
        let rows = plane.values.par_chunks_mut(plane.width).with_min_len(64);
        rows.enumerate().for_each(|(y, row)| fill(y, row));
        plane
    }

    pub fn blank(&self) -> Self {
        Self::new(self.width, self.height)
    }

    pub fn longest_side(&self) -> usize {
        self.width.max(self.height)
    }

    /// Returns row `y`, or the top row if there are fewer.
    pub fn row(&self, y: usize) -> &[u8] {
        &self.values[y.min(self.height - 1) * self.width..][..self.width]
    }

    fn index(&self, (x, y): Pixel) -> Option<usize> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        (x < self.width && y < self.height).then(|| y * self.width + x)
    }

    pub fn get(&self, pixel: Pixel) -> u8 {
        self.index(pixel).map_or(0, |index| self.values[index])
    }

    pub fn has(&self, pixel: Pixel) -> bool {
        self.get(pixel) != 0
    }

    pub fn set(&mut self, pixel: Pixel, value: u8) {
        if let Some(index) = self.index(pixel) {
            self.values[index] = value;
        }
    }

    /// Returns the value at a point, blended from the four pixels around it.
    pub fn sample(&self, point: DVec2) -> f64 {
        let (x, y) = pixel_at(point - 0.5);
        let share = point - centre_of((x, y));
        let along =
            |y| f64::from(self.get((x, y))) * (1.0 - share.x) + f64::from(self.get((x + 1, y))) * share.x;
        along(y) * (1.0 - share.y) + along(y + 1) * share.y
    }

    pub fn set_pixels(&self) -> impl Iterator<Item = Pixel> + '_ {
        (0..)
            .zip(self.values.chunks(self.width))
            .flat_map(|(y, row)| (0..).zip(row).filter(|(_, value)| **value != 0).map(move |(x, _)| (x, y)))
    }

    /// Combines two planes of one size, pixel by pixel.
    pub fn zip(&self, other: &Self, combine: impl Fn(u8, u8) -> u8 + Sync) -> Self {
        Self::from_rows(self.width, self.height, |y, row| {
            for ((value, own), theirs) in row.iter_mut().zip(self.row(y)).zip(other.row(y)) {
                *value = combine(*own, *theirs);
            }
        })
    }

    /// Returns the values that are not covered by `mask`.
    pub fn without(&self, mask: &Self) -> Self {
        self.zip(mask, |value, mask| value & !mask)
    }

    /// Returns the greatest value within `radius` columns and rows of each pixel.
    pub fn greatest(&self, radius: usize) -> Self {
        self.extreme(radius, u8::max)
    }

    pub fn least(&self, radius: usize) -> Self {
        self.extreme(radius, u8::min)
    }

    fn extreme(&self, radius: usize, pick: impl Fn(u8, u8) -> u8 + Sync) -> Self {
        let pick_of_three = |a, b, c| pick(pick(a, b), c);
        let mut plane = self.filtered(radius.min(1), pick_of_three);
        let mut reach = 1;
        // Each pass joins three windows that lie side by side, so the reach triples.
        while reach < radius {
            let step = (2 * reach + 1).min(radius - reach);
            plane = plane.filtered(step, pick_of_three);
            reach += step;
        }
        plane
    }

    pub fn smoothed(&self) -> Self {
        self.filtered(1, |a, b, c| ((u16::from(a) + 2 * u16::from(b) + u16::from(c) + 2) / 4) as u8)
    }

    /// Combines each pixel with those `step` to either side of it, first down the columns and then along the rows.
    fn filtered(&self, step: usize, combine: impl Fn(u8, u8, u8) -> u8 + Sync) -> Self {
        let combine_rows = |into: &mut [u8], a: &[u8], b: &[u8], c: &[u8]| {
            for (((value, a), b), c) in into.iter_mut().zip(a).zip(b).zip(c) {
                *value = combine(*a, *b, *c);
            }
        };
        Self::from_rows(self.width, self.height, |y, row| {
            let end = step + self.width;
            let mut padded = vec![0; end + step];
            let (below, above) = (self.row(y.saturating_sub(step)), self.row(y + step));
            combine_rows(&mut padded[step..end], below, self.row(y), above);
            let (first, last) = (padded[step], padded[end - 1]);
            padded[..step].fill(first);
            padded[end..].fill(last);
            combine_rows(row, &padded, &padded[step..], &padded[2 * step..]);
        })
    }
}

/// Returns the value that `share` of the values lie below.
pub fn quantile<T: Copy + PartialOrd>(values: impl IntoIterator<Item = T>, share: f64) -> Option<T> {
    let mut values: Vec<T> = values.into_iter().filter(|value| value.partial_cmp(value).is_some()).collect();
    let index = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    let order = |a: &T, b: &T| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal);
    Some(*values.select_nth_unstable_by(index, order).1)
}

pub fn median<T: Copy + PartialOrd>(values: impl IntoIterator<Item = T>) -> Option<T> {
    quantile(values, 0.5)
}
