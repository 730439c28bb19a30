//! A first assignment for a large problem: one team after another grows around a seed.

use fastrand::Rng;

use super::AssignmentProblem;

struct Gatherer<'a> {
    problem: &'a AssignmentProblem,
    /// The slot of each unit.
    slots: Vec<usize>,
    /// The unit in each slot.
    holders: Vec<usize>,
    is_settled: Vec<bool>,
}

impl Gatherer<'_> {
    fn is_open(&self, unit: usize, slot: usize) -> bool {
        !self.is_settled[slot] && self.problem.allows(unit, slot)
    }

    /// Returns how far from `seed` the members would have to spread.
    fn spread(&self, seed: usize, members: &[usize]) -> f32 {
        let open =
            self.problem.row(seed).iter().enumerate().filter(|(slot, _)| self.is_open(members[0], *slot));
        let mut distances: Vec<_> = open.map(|(_, distance)| *distance).collect();
        if distances.len() > members.len() {
            distances.select_nth_unstable_by(members.len(), f32::total_cmp);
        }
        distances.iter().take(members.len()).sum()
    }

    /// Returns the slot to grow a team from: `wished`, unless there is far more room around some other slot.
    fn seed(&self, wished: Option<usize>, members: &[usize], rng: &mut Rng) -> Option<usize> {
        let open: Vec<_> = (0..self.slots.len()).filter(|slot| self.is_open(members[0], *slot)).collect();
        let first = wished.or(open.first().copied())?;
        let others = (1..8)
            .filter_map(|_| rng.choice(&open).copied())
            .map(|slot| (self.spread(slot, members) * 1.7, slot));
        std::iter::once((self.spread(first, members), first))
            .chain(others)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, slot)| slot)
    }

    /// Settles the `waiting` units one by one, each in the open slot nearest to `seed` and to those before it.
    fn grow(&mut self, seed: usize, mut waiting: Vec<usize>) {
        let mut pull = self.problem.row(seed).to_vec();
        while let Some(last) = waiting.last().copied() {
            let can_take = |unit: usize, slot: usize| {
                self.is_open(unit, slot)
                    && (self.holders[slot] == unit
                        || self.problem.allows(self.holders[slot], self.slots[unit]))
            };
            let mut best = (f32::INFINITY, self.slots[last]);
            for (slot, distance) in pull.iter().enumerate() {
                if *distance < best.0 && can_take(last, slot) {
                    best = (*distance, slot);
                }
            }
            // Whoever is at home there need not move.
            let slot = best.1;
            let resident = waiting
                .iter()
                .position(|unit| self.problem.units[*unit].home.contains(&slot) && can_take(*unit, slot));
            let unit = waiting.swap_remove(resident.unwrap_or(waiting.len() - 1));
            let other = self.holders[slot];
            let from = self.slots[unit];
            self.holders.swap(slot, from);
            self.slots.swap(unit, other);
            self.is_settled[slot] = true;
            for (sum, distance) in pull.iter_mut().zip(self.problem.row(slot)) {
                *sum += distance;
            }
        }
    }
}

/// Returns a slot for each unit, with each team gathered. Teams that work together follow each other. With `stays`,
/// each grows from the middle of where it is.
pub fn teams(problem: &AssignmentProblem, stays: bool, rng: &mut Rng) -> Vec<usize> {
    let start: Vec<_> = (0..problem.size()).collect();
    let members = problem.members();
    let is_settled = problem.units.iter().map(|unit| unit.is_fixed).collect();
    let mut gatherer = Gatherer { problem, slots: start.clone(), holders: start, is_settled };
    let mut waiting: Vec<_> = (0..members.len()).collect();
    rng.shuffle(&mut waiting);
    // For each team, this holds its strongest tie to a team that is placed, and that team's seed.
    let mut ties = vec![(0.0_f32, None); members.len()];
    while let Some(at) =
        (0..waiting.len()).max_by_key(|at| (ties[waiting[*at]].0.to_bits(), members[waiting[*at]].len() / 4))
    {
        let team = waiting.swap_remove(at);
        let (fixed, free): (Vec<usize>, Vec<usize>) =
            members[team].iter().partition(|unit| problem.units[**unit].is_fixed);
        let middle = |units: &[usize]| {
            let total =
                |unit: &usize| units.iter().map(|other| problem.row(*unit)[*other]).sum::<f32>().to_bits();
            units.iter().step_by(units.len() / 50 + 1).copied().min_by_key(total)
        };
        let wished = middle(&fixed).or_else(|| middle(&free).filter(|_| stays)).or(ties[team].1);
        if !free.is_empty()
            && let Some(seed) = gatherer.seed(wished, &free, rng)
        {
            for (other, weight) in &problem.team_links[team] {
                let strength = weight * (members[team].len() * members[*other].len()) as f32;
                if strength > ties[*other].0 {
                    ties[*other] = (strength, Some(seed));
                }
            }
            gatherer.grow(seed, free);
        }
    }
    gatherer.slots
}
