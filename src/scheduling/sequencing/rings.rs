//! Finding rings: the smallest sets of blocked groups that make room for each other.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::SeatClaim;
use super::order::OrderSimulator;
use super::swing::SwingSeats;

impl OrderSimulator<'_, '_> {
    /// Does each ring that fits a wave, and breaks each longer one with a swing move.
    pub fn play_rings(&mut self, candidates: &[usize], seats: &mut SwingSeats, may_invent_a_seat: bool) {
        let mut hopeless = FxHashSet::default();
        for group in candidates {
            if self.states[*group].is_done || hopeless.contains(group) {
                continue;
            }
            let Some(ring) = self.ring_through(*group, &mut hopeless) else { continue };
            if ring.iter().map(|group| self.problem.groups[*group].weight).sum::<usize>()
                <= self.problem.per_wave
            {
                self.commit(&ring);
            } else if let Some((group, first_leg)) = seats.first_leg(self.problem, &ring, may_invent_a_seat) {
                self.send_ahead(group, first_leg);
            } else {
                hopeless.extend(ring);
            }
            self.play_singles();
        }
    }

    /// Returns a set of groups, with `start` among them, that fit if they are done together.
    fn ring_through(&mut self, start: usize, hopeless: &mut FxHashSet<usize>) -> Option<Vec<usize>> {
        let mut ring = Vec::new();
        let mut members = FxHashSet::default();
        let mut wanted = vec![start];
        let mut checked = 0;
        let is_closed = loop {
            if let Some(index) = wanted.pop() {
                if self.states[index].shut_gates > 0 {
                    break false;
                }
                if !self.states[index].is_done && members.insert(index) {
                    let group = &self.problem.groups[index];
                    self.problem.loads.shift(&group.leaves, &group.takes, 1);
                    wanted.extend(&group.needs);
                    ring.push(index);
                }
                continue;
            }
            let Some(index) = ring.get(checked) else { break true };
            match self.shortage(*index, 0).map(|claim| self.way_out(claim, &members, hopeless)) {
                None => checked += 1,
                Some(Some(path)) => wanted = path,
                Some(None) => break false,
            }
        };
        for group in ring.iter().map(|index| &self.problem.groups[*index]) {
            self.problem.loads.shift(&group.leaves, &group.takes, -1);
        }
        is_closed.then_some(ring)
    }

    /// Returns the first claim of `group` whose pool has fewer than `wanted` seats free, narrowed to the days when it
    /// does.
    fn shortage(&self, group: usize, wanted: i64) -> Option<SeatClaim> {
        let short = |claim: &SeatClaim| {
            Some(SeatClaim { days: self.problem.loads.short_days(*claim, wanted)?, ..*claim })
        };
        self.problem.groups[group].takes.iter().find_map(short)
    }

    /// Returns the shortest chain of departures that frees a seat for `short` and ends where there is room. The last
    /// group of the chain comes first.
    fn way_out(
        &self,
        short: SeatClaim,
        members: &FxHashSet<usize>,
        hopeless: &mut FxHashSet<usize>,
    ) -> Option<Vec<usize>> {
        // For each pool that has been reached, this holds the group that wants a seat there and the pool which it
        // leaves.
        let mut reached: FxHashMap<usize, Option<(usize, usize)>> = FxHashMap::default();
        reached.insert(short.pool, None);
        let mut queue = VecDeque::from([short]);
        let mut is_plain_chain = members.len() == 1;
        while let Some(claim) = queue.pop_front() {
            is_plain_chain &= self.departures[claim.pool].len() <= 1;
            for group in self.departures[claim.pool].iter().copied() {
                let helps = |left: &SeatClaim| left.pool == claim.pool && left.days.meets(claim.days);
                let is_free = !self.states[group].is_done && self.states[group].shut_gates == 0;
                if !is_free
                    || members.contains(&group)
                    || !self.problem.groups[group].leaves.iter().any(helps)
                {
                    continue;
                }
                let Some(next) = self.shortage(group, 1) else {
                    let back = std::iter::successors(Some((group, claim.pool)), |(_, pool)| reached[pool]);
                    return Some(back.map(|(group, _)| group).collect());
                };
                reached.entry(next.pool).or_insert_with(|| {
                    queue.push_back(next);
                    Some((group, claim.pool))
                });
            }
        }
        if is_plain_chain {
            // A search from any of the others would walk the same chain again.
            hopeless.extend(reached.into_values().flatten().map(|(group, _)| group));
        }
        None
    }
}
