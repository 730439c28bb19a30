//! Large problems: each team keeps its members' total distance to every slot, and swaps are tried near partners.

use fastrand::Rng;

use super::AssignmentProblem;
use super::anneal::{Cooling, Landscape, anneal};

const NEIGHBOURS: usize = 32;

/// Returns, for each slot, the nearest slots that no fixed unit holds.
pub fn neighbours(problem: &AssignmentProblem) -> Vec<Vec<u32>> {
    let free: Vec<_> =
        (0..problem.size() as u32).filter(|slot| !problem.units[*slot as usize].is_fixed).collect();
    let nearest = |slot: usize| {
        let row = problem.row(slot);
        let mut others = free.clone();
        let count = NEIGHBOURS.min(free.len());
        others.select_nth_unstable_by_key(count - 1, |other| {
            (row[*other as usize].to_bits(), other.abs_diff(slot as u32))
        });
        others[..count].to_vec()
    };
    (0..problem.size()).map(nearest).collect()
}

struct Sparse<'a> {
    problem: &'a AssignmentProblem,
    neighbours: &'a [Vec<u32>],
    members: Vec<Vec<usize>>,
    people: Vec<usize>,
    /// The slot of each unit.
    slots: Vec<usize>,
    /// The unit in each slot.
    holders: Vec<usize>,
    /// For each team and slot, the sum of the distances from there to its members.
    reach: Vec<Vec<f32>>,
}

impl Sparse<'_> {
    /// Returns what `unit` adds to the cost by going to the slot of `other`, leaving out the pair itself.
    fn going(&self, unit: usize, other: usize) -> f32 {
        let own = &self.problem.units[unit];
        let from = self.slots[unit];
        let to = self.slots[other];
        let (old, new) = (self.problem.row(from), self.problem.row(to));
        let links = own.links.iter().filter(|(partner, _)| *partner != other);
        let of_links: f32 = links
            .map(|(partner, weight)| weight * (new[self.slots[*partner]] - old[self.slots[*partner]]))
            .sum();
        let of_team = |(team, weight): &(usize, f32)| {
            let pair = f32::from(u8::from(self.problem.units[other].team == Some(*team)))
                - f32::from(u8::from(own.team == Some(*team)));
            weight
                * (self.reach[*team][to] - self.reach[*team][from]
                    + if pair == 0.0 { 0.0 } else { pair * old[to] })
        };
        of_links + own.team.map_or(0.0, |team| self.problem.team_links[team].iter().map(of_team).sum())
    }
}

impl Landscape for Sparse<'_> {
    fn slots(&self) -> &[usize] {
        &self.slots
    }

    fn propose(&mut self, rng: &mut Rng) -> (usize, usize) {
        let unit = self.people[rng.usize(..self.people.len())];
        let own = &self.problem.units[unit];
        let partner = match rng.u8(..16) {
            0 => return (unit, rng.usize(..self.slots.len())),
            1 if !own.home.is_empty() => return (unit, self.holders[rng.usize(own.home.clone())]),
            2..8 if !own.links.is_empty() => rng.choice(&own.links).map(|(partner, _)| *partner),
            2..13 => {
                let team = own.team.and_then(|team| rng.choice(&self.problem.team_links[team]));
                team.and_then(|(team, _)| rng.choice(&self.members[*team])).copied()
            }
            _ => None,
        };
        let near = &self.neighbours[self.slots[partner.unwrap_or(unit)]];
        (unit, self.holders[near[rng.usize(..near.len())] as usize])
    }

    fn change(&self, a: usize, b: usize) -> f32 {
        let [first, second] = [a, b].map(|unit| &self.problem.units[unit]);
        if first.team == second.team && first.links.is_empty() && second.links.is_empty() {
            return 0.0;
        }
        self.going(a, b) + self.going(b, a)
    }

    fn swap(&mut self, a: usize, b: usize) {
        let team_a = self.problem.units[a].team;
        let team_b = self.problem.units[b].team;
        for (team, from, to) in [(team_a, a, b), (team_b, b, a)] {
            if let Some(team) = team
                && team_a != team_b
            {
                let shifts = self.problem.row(self.slots[to]).iter().zip(self.problem.row(self.slots[from]));
                for (sum, (new, old)) in self.reach[team].iter_mut().zip(shifts) {
                    *sum += new - old;
                }
            }
        }
        self.holders.swap(self.slots[a], self.slots[b]);
        self.slots.swap(a, b);
    }
}

/// Runs one iteration. Iterations take turns to begin with the teams gathered afresh, gathered where they are, or as
/// everyone sits.
pub fn run(
    problem: &AssignmentProblem,
    neighbours: &[Vec<u32>],
    iteration: usize,
    rng: &mut Rng,
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<usize>, bool) {
    let slots = match iteration % 3 {
        2 => (0..problem.size()).collect(),
        turn => super::gather::teams(problem, turn == 1, rng),
    };
    let members = problem.members();
    let mut holders = vec![0; slots.len()];
    for (unit, slot) in slots.iter().enumerate() {
        holders[*slot] = unit;
    }
    let reach_of = |members: &Vec<usize>| {
        let mut sums = vec![0.0; slots.len()];
        for member in members {
            for (sum, distance) in sums.iter_mut().zip(problem.row(slots[*member])) {
                *sum += distance;
            }
        }
        sums
    };
    let matters = |unit: &super::Unit| {
        !unit.is_fixed && (unit.team.is_some() || !unit.links.is_empty() || unit.move_cost > 0.0)
    };
    let people: Vec<_> = (0..slots.len()).filter(|unit| matters(&problem.units[*unit])).collect();
    if people.is_empty() {
        return (slots, true);
    }
    // Without teams to gather, all the order has to come from the cooling.
    let has_teams = members.iter().map(Vec::len).sum::<usize>() * 2 > people.len();
    let trials = (people.len() * 400).max(300_000) * (1 + iteration / 3).min(12);
    let cooling =
        Cooling { trials, uphill: (if has_teams { [0.02, 0.02, 0.08][iteration % 3] } else { 0.15 }, 0.001) };
    let reach = members.iter().map(reach_of).collect();
    anneal(
        problem,
        &mut Sparse { problem, neighbours, members, people, slots, holders, reach },
        &cooling,
        rng,
        is_stopped,
    )
}
