//! The quadratic assignment of units to slots, by repeated annealing. It knows nothing of projects.

mod anneal;
mod dense;
mod gather;
mod sparse;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Up to this many slots, the weight of every pair of units is kept in a matrix.
const MOST_DENSE_SLOTS: usize = 300;

/// Whoever takes one seat. There are as many units as slots, so some stand for empty seats.
#[derive(Clone, Default)]
pub struct Unit {
    /// The slots, all of one space, in which the unit counts as not moved.
    pub home: std::ops::Range<usize>,
    pub move_cost: f32,
    pub is_fixed: bool,
    /// The unit's row of [`AssignmentProblem::admits`].
    pub class: usize,
    pub team: Option<usize>,
    /// Other units, each with the weight between the two. A link is listed at both ends.
    pub links: Vec<(usize, f32)>,
}

/// Units to assign to slots, so that the sum of weight times distance and of the costs of moving is least.
#[derive(Default)]
pub struct AssignmentProblem {
    /// Unit `i` starts in slot `i`.
    pub units: Vec<Unit>,
    /// The distances between the slots: a symmetric matrix, row by row.
    pub distances: Vec<f32>,
    pub slot_classes: Vec<usize>,
    /// For each class of unit, the classes of slot that it may take.
    pub admits: Vec<Vec<bool>>,
    /// For each team, the teams (itself too) with the weight between any two of their members. A link is listed at both
    /// ends.
    pub team_links: Vec<Vec<(usize, f32)>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// The slot of each unit.
    pub slots: Vec<usize>,
    pub cost: f64,
    /// The number of iterations done. Asking for this many with the same seed gives the same solution on any number of
    /// cores.
    pub iterations: usize,
}

impl AssignmentProblem {
    fn size(&self) -> usize {
        self.units.len()
    }

    fn row(&self, slot: usize) -> &[f32] {
        &self.distances[slot * self.size()..][..self.size()]
    }

    fn allows(&self, unit: usize, slot: usize) -> bool {
        !self.units[unit].is_fixed && self.admits[self.units[unit].class][self.slot_classes[slot]]
    }

    /// Returns the move cost that `unit` incurs in `slot`.
    fn moving(&self, unit: usize, slot: usize) -> f32 {
        if self.units[unit].home.contains(&slot) { 0.0 } else { self.units[unit].move_cost }
    }

    /// Returns the units of each team.
    fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.team_links.len()];
        for (index, unit) in self.units.iter().enumerate() {
            if let Some(team) = unit.team {
                members[team].push(index);
            }
        }
        members
    }

    /// Returns weight times distance, summed over all pairs of the units for which `counts` is true.
    pub fn walking(&self, slots: &[usize], counts: impl Fn(usize) -> bool) -> f64 {
        let members = self.members();
        let of_unit = |(index, unit): (usize, &Unit)| {
            let teams = unit.team.iter().flat_map(|team| &self.team_links[*team]);
            let mates = teams.flat_map(|(team, weight)| members[*team].iter().map(|other| (*other, *weight)));
            let row = self.row(slots[index]);
            let others = unit.links.iter().copied().chain(mates);
            others
                .filter(|(other, _)| *other > index && counts(*other))
                .map(|(other, weight)| f64::from(weight) * f64::from(row[slots[other]]))
                .sum::<f64>()
        };
        self.units.iter().enumerate().filter(|(index, _)| counts(*index)).map(of_unit).sum()
    }

    pub fn cost(&self, slots: &[usize]) -> f64 {
        self.walking(slots, |_| true)
            + slots.iter().enumerate().map(|(unit, slot)| f64::from(self.moving(unit, *slot))).sum::<f64>()
    }

    /// Runs iterations on all cores, until `most` are done or `is_stopped` returns true. `report` is given the best
    /// solution so far after each.
    pub fn solve(
        &self,
        seed: u64,
        most: usize,
        is_stopped: &(dyn Fn() -> bool + Sync),
        report: &(dyn Fn(&Solution) + Sync),
    ) -> Solution {
        let start: Vec<_> = (0..self.size()).collect();
        let best = Solution { cost: self.cost(&start), slots: start, iterations: 0 };
        if self.units.iter().filter(|unit| !unit.is_fixed).count() < 2 {
            return best;
        }
        let flows = (self.size() <= MOST_DENSE_SLOTS).then(|| dense::flows(self));
        let neighbours = if flows.is_none() { sparse::neighbours(self) } else { Vec::new() };
        let next = AtomicUsize::new(0);
        let state = Mutex::new((best, std::collections::BTreeMap::new()));
        let work = || {
            loop {
                let iteration = next.fetch_add(1, Ordering::Relaxed);
                if iteration >= most || (iteration > 0 && is_stopped()) {
                    break;
                }
                let mut rng = fastrand::Rng::with_seed(
                    seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(iteration as u64),
                );
                let (slots, is_complete) = match &flows {
                    Some(flows) => dense::run(self, flows, iteration, &mut rng, is_stopped),
                    None => sparse::run(self, &neighbours, iteration, &mut rng, is_stopped),
                };
                let cost = self.cost(&slots);
                let (best, waiting) = &mut *state.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
                if is_complete {
                    waiting.insert(iteration, (slots, cost));
                } else if iteration == 0 && cost < best.cost {
                    best.slots = slots;
                    best.cost = cost;
                }
                // Iterations count in their own order, whichever ends first, so that the result is repeatable.
                while let Some((slots, cost)) = waiting.remove(&best.iterations) {
                    best.iterations += 1;
                    if cost < best.cost * (1.0 - 1e-9) {
                        best.slots = slots;
                        best.cost = cost;
                    }
                    report(best);
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
                scope.spawn(work);
            }
        });
        state.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner).0
    }
}
