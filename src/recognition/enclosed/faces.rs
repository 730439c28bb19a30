//! The small faces that walls and cuts chop a floor into, and which of them are neighbours.

use rustc_hash::FxHashMap;

use super::cuts::{Cut, Floor};
use crate::recognition::index::Sets;

/// Stands for no face, or no cut.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Face {
    pub area_m2: f64,
    /// How far from all walls its freest point is.
    pub clearance_m: f64,
    /// The first and last column and row of its cells.
    pub min: [usize; 2],
    pub max: [usize; 2],
}

impl Face {
    const EMPTY: Self = Self { area_m2: 0.0, clearance_m: 0.0, min: [usize::MAX; 2], max: [0; 2] };

    pub fn with(self, other: Self) -> Self {
        Self {
            area_m2: self.area_m2 + other.area_m2,
            clearance_m: self.clearance_m.max(other.clearance_m),
            min: [0, 1].map(|axis| self.min[axis].min(other.min[axis])),
            max: [0, 1].map(|axis| self.max[axis].max(other.max[axis])),
        }
    }
}

/// Two faces, and the cut that parts them.
#[derive(Clone, Copy)]
pub struct Border {
    pub faces: [usize; 2],
    pub cut: usize,
    pub length_m: f64,
}

pub struct Faces {
    /// The face of each cell, or [`NONE`] in a wall. The first face is the one around everything.
    pub of_cell: Vec<u32>,
    pub all: Vec<Face>,
    pub borders: Vec<Border>,
}

/// Numbers the connected groups of open cells, run by run. Returns each cell's group, and how many there are.
fn flood(width: usize, is_open: &[bool]) -> (Vec<u32>, usize) {
    let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
    let mut touching = Vec::new();
    let mut below = 0;
    for (row, cells) in is_open.chunks(width).enumerate() {
        let first_in_row = runs.len();
        let mut start = row * width;
        for run in cells.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            if run[0] {
                while below < first_in_row && runs[below].end + width <= start {
                    below += 1;
                }
                let under = (below..first_in_row).take_while(|other| runs[*other].start + width < end);
                touching.extend(under.map(|other| (other, runs.len())));
                runs.push(start..end);
            }
            start = end;
        }
        below = first_in_row;
    }
    let mut sets = Sets::new(runs.len());
    for (one, other) in touching {
        sets.unite(one, other);
    }
    let groups = sets.groups();
    let mut of_cell = vec![NONE; is_open.len()];
    for (face, group) in (0..).zip(&groups) {
        for run in group {
            of_cell[runs[*run].clone()].fill(face);
        }
    }
    (of_cell, groups.len())
}

impl Faces {
    /// `cuts` must be sorted with the narrowest first, since a cell belongs to the first cut through it.
    pub fn of(floor: &Floor, cuts: &[Cut]) -> Self {
        let grid = floor.grid;
        let mut is_open: Vec<_> = floor.clearances.iter().map(|clearance| *clearance > 0).collect();
        let mut cut_of = grid.filled(NONE);
        let mut waiting = Vec::new();
        for (index, cut) in (0..).zip(cuts) {
            for cell in grid.cells_along(cut.line) {
                if std::mem::replace(&mut is_open[cell], false) {
                    cut_of[cell] = index;
                    waiting.push(cell);
                }
            }
        }
        let (mut of_cell, count) = flood(grid.width, &is_open);
        // The faces grow over the cuts until they meet. Across a bundle of cuts, they remember the narrowest.
        let cut_cells = waiting.clone();
        for _ in 0..25 {
            let mut reached = Vec::new();
            waiting.retain(|cell| {
                let from = grid.neighbours(*cell).into_iter().find(|other| of_cell[*other] != NONE);
                reached.extend(from.map(|from| (*cell, from)));
                from.is_none()
            });
            for (cell, from) in reached {
                of_cell[cell] = of_cell[from];
                cut_of[cell] = cut_of[cell].min(cut_of[from]);
            }
        }
        let mut contacts: FxHashMap<([u32; 2], u32), u32> = FxHashMap::default();
        for cell in cut_cells.into_iter().filter(|cell| of_cell[*cell] != NONE) {
            for other in grid
                .neighbours(cell)
                .into_iter()
                .filter(|other| ![NONE, of_cell[cell]].contains(&of_cell[*other]))
            {
                let faces = [of_cell[cell].min(of_cell[other]), of_cell[cell].max(of_cell[other])];
                *contacts.entry((faces, cut_of[cell].min(cut_of[other]))).or_default() += 1;
            }
        }
        let mut contacts: Vec<_> = contacts.into_iter().collect();
        contacts.sort_unstable();
        let border = |pair: &[(([u32; 2], u32), u32)]| {
            let ((faces, cut), _) = *pair.iter().max_by_key(|(_, cells)| *cells)?;
            let length_m = pair.iter().map(|(_, cells)| f64::from(*cells)).sum::<f64>() * grid.cell_m;
            Some(Border { faces: faces.map(|face| face as usize), cut: cut as usize, length_m })
        };
        let borders = contacts.chunk_by(|a, b| a.0.0 == b.0.0).filter_map(border).collect();

        let mut all = vec![Face::EMPTY; count];
        for (row, (faces, clearances)) in
            of_cell.chunks(grid.width).zip(floor.clearances.chunks(grid.width)).enumerate()
        {
            let mut start = 0;
            for run in faces.chunk_by(|a, b| a == b) {
                let end = start + run.len();
                if let Some(face) = all.get_mut(run[0] as usize) {
                    *face = face.with(Face {
                        area_m2: run.len() as f64 * grid.cell_m.powi(2),
                        clearance_m: grid.metres(clearances[start..end].iter().copied().max().unwrap_or(0)),
                        min: [start, row],
                        max: [end - 1, row],
                    });
                }
                start = end;
            }
        }
        Self { of_cell, all, borders }
    }
}
