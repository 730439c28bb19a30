//! Small problems: flows and distances as two matrices in the order of the units, so that a swap is judged by one
//! pass over four rows.

use fastrand::Rng;

use super::AssignmentProblem;
use super::anneal::{Cooling, Landscape, anneal};

/// Rows are padded to a multiple of this, and summed in as many lanes, which the compiler turns into vector code.
const LANES: usize = 8;

fn width(problem: &AssignmentProblem) -> usize {
    problem.size().next_multiple_of(LANES)
}

/// Returns the padded matrix of the weights between all units.
pub fn flows(problem: &AssignmentProblem) -> Vec<f32> {
    let width = width(problem);
    let members = problem.members();
    let mut flows = vec![0.0; width * width];
    for (index, unit) in problem.units.iter().enumerate() {
        let teams = unit.team.iter().flat_map(|team| &problem.team_links[*team]);
        let mates = teams.flat_map(|(team, weight)| members[*team].iter().map(|other| (*other, *weight)));
        for (other, weight) in unit.links.iter().copied().chain(mates).filter(|(other, _)| *other != index) {
            flows[index * width + other] += weight;
        }
    }
    flows
}

struct Dense<'a> {
    width: usize,
    flows: &'a [f32],
    /// The distances between the units, in their current slots.
    distances: Vec<f32>,
    slots: Vec<usize>,
    /// The units that may move, with those that stand for people first.
    free: Vec<usize>,
    /// How many of `free` stand for people.
    people: usize,
    pair: (usize, usize),
}

impl Landscape for Dense<'_> {
    fn slots(&self) -> &[usize] {
        &self.slots
    }

    /// Proposes every pair in turn, which finds the few good swaps sooner than chance does.
    fn propose(&mut self, _: &mut Rng) -> (usize, usize) {
        let (a, b) = &mut self.pair;
        *b += 1;
        if *b >= self.free.len() {
            *a = if *a + 1 >= self.people.min(self.free.len() - 1) { 0 } else { *a + 1 };
            *b = *a + 1;
        }
        (self.free[*a], self.free[*b])
    }

    fn change(&self, a: usize, b: usize) -> f32 {
        fn row(matrix: &[f32], width: usize, unit: usize) -> &[[f32; LANES]] {
            matrix[unit * width..][..width].as_chunks().0
        }
        let flows = row(self.flows, self.width, a).iter().zip(row(self.flows, self.width, b));
        let distances = row(&self.distances, self.width, a).iter().zip(row(&self.distances, self.width, b));
        let mut sums = [0.0; LANES];
        for ((flow_a, flow_b), (from_a, from_b)) in flows.zip(distances) {
            for lane in 0..LANES {
                sums[lane] += (flow_a[lane] - flow_b[lane]) * (from_b[lane] - from_a[lane]);
            }
        }
        // The pass has counted the pair itself, whose distance does not change.
        let between = a * self.width + b;
        sums.iter().sum::<f32>() + 2.0 * self.flows[between] * self.distances[between]
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.slots.swap(a, b);
        for column in 0..self.width {
            self.distances.swap(a * self.width + column, b * self.width + column);
        }
        for row in self.distances.chunks_exact_mut(self.width) {
            row.swap(a, b);
        }
    }
}

/// Runs one iteration. The first only improves on the start; the others begin from a shuffle, are hotter, and grow
/// longer.
pub fn run(
    problem: &AssignmentProblem,
    flows: &[f32],
    iteration: usize,
    rng: &mut Rng,
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<usize>, bool) {
    let size = problem.size();
    let width = width(problem);
    let mut distances = vec![0.0; width * width];
    for (slot, row) in distances.chunks_exact_mut(width).take(size).enumerate() {
        row[..size].copy_from_slice(problem.row(slot));
    }
    let is_somebody = |unit: &usize| {
        problem.units[*unit].move_cost > 0.0 || flows[unit * width..][..width].iter().any(|flow| *flow != 0.0)
    };
    let mut free: Vec<_> = (0..size).filter(|unit| !problem.units[*unit].is_fixed).collect();
    rng.shuffle(&mut free);
    free.sort_by_key(|unit| !is_somebody(unit));
    let people = free.iter().filter(|unit| is_somebody(unit)).count();
    let count = free.len();
    let mut dense = Dense { width, flows, distances, slots: (0..size).collect(), free, people, pair: (0, 0) };
    if iteration > 0 {
        for _ in 0..count * 8 {
            let a = dense.free[rng.usize(..count)];
            let b = dense.free[rng.usize(..count)];
            if problem.allows(a, dense.slots[b]) && problem.allows(b, dense.slots[a]) {
                dense.swap(a, b);
            }
        }
    }
    // Some problems settle while it is hot and others when it is cool, so the runs take turns.
    let first = if iteration == 0 { 0.002 } else { [0.04, 0.2, 0.08][iteration % 3] };
    let cooling =
        Cooling { trials: count * count * (60 + iteration * 60).min(1_200), uphill: (first, 0.0006) };
    anneal(problem, &mut dense, &cooling, rng, is_stopped)
}
