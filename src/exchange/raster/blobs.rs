//! Groups of pixels that touch.

use glam::DVec2;
use petgraph::unionfind::UnionFind;

use super::plane::{Pixel, Plane};
use crate::geometry::Bounds;

/// The pixels of row `y` from `start` up to, but without, `end`.
#[derive(Clone, Copy)]
struct Run {
    y: i32,
    start: i32,
    end: i32,
}

impl Run {
    fn bounds(self) -> Bounds {
        let min = DVec2::new(self.start.into(), self.y.into());
        Bounds { min, max: DVec2::new(self.end.into(), min.y + 1.0) }
    }
}

/// Pixels that touch by a side or a corner.
pub struct Blob {
    runs: Vec<Run>,
    pub bounds: Bounds,
    pub area: f64,
}

impl Blob {
    pub fn all_in(mask: &Plane) -> Vec<Self> {
        let runs = runs_in(mask);
        let mut sets = UnionFind::new(runs.len());
        let mut first_below = 0;
        for (index, run) in runs.iter().enumerate() {
            while (runs[first_below].y, runs[first_below].end) < (run.y - 1, run.start) {
                first_below += 1;
            }
            let touching = |below: &usize| runs[*below].y < run.y && runs[*below].start <= run.end;
            for below in (first_below..index).take_while(touching) {
                sets.union(below, index);
            }
        }
        let mut blob_of_set = vec![None; runs.len()];
        let mut blobs: Vec<Self> = Vec::new();
        for (run, set) in runs.into_iter().zip(sets.into_labeling()) {
            let index = *blob_of_set[set].get_or_insert_with(|| {
                blobs.push(Self { runs: Vec::new(), bounds: run.bounds(), area: 0.0 });
                blobs.len() - 1
            });
            let blob = &mut blobs[index];
            blob.runs.push(run);
            blob.bounds = blob.bounds.union(run.bounds());
            blob.area += f64::from(run.end - run.start);
        }
        blobs
    }

    /// Returns the longer side of the bounds.
    pub fn extent(&self) -> f64 {
        self.bounds.size().max_element()
    }

    /// Returns the pixels row by row, from the lower left.
    pub fn pixels(&self) -> impl Iterator<Item = Pixel> + '_ {
        self.runs.iter().flat_map(|run| (run.start..run.end).map(|x| (x, run.y)))
    }

    /// Returns the corners of every run, which reach as far in any direction as the blob does.
    pub fn rim(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.runs.iter().flat_map(|run| run.bounds().corners())
    }

    pub fn paint(&self, plane: &mut Plane, value: u8) {
        self.pixels().for_each(|pixel| plane.set(pixel, value));
    }
}

fn runs_in(mask: &Plane) -> Vec<Run> {
    let mut runs = Vec::new();
    for (y, row) in (0..).zip(mask.values.chunks(mask.width)) {
        let mut end = 0;
        while let Some(skipped) = row[end..].iter().position(|value| *value != 0) {
            let start = end + skipped;
            end = start + row[start..].iter().take_while(|value| **value != 0).count();
            runs.push(Run { y, start: start as i32, end: end as i32 });
        }
    }
    runs
}
