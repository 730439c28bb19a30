//! How many of each team go on each storey: the fewest splits, then the fewest moves, then the shortest ways.
//!
//! The search anneals over whole and partial teams. It may overfill a storey on the way, at a price that rises, and
//! keeps the best stacking that fits.

use fastrand::Rng;

#[derive(Clone, Debug, Default)]
pub(super) struct Team {
    /// How many can move from each storey, and how many cannot.
    pub movable: Vec<u32>,
    pub fixed: Vec<u32>,
    /// How many have no seat yet.
    pub seatless: u32,
    /// People without a department are no team, so it does not matter over how many storeys they sit.
    pub may_split: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Problem {
    /// The seats of each storey that movable people can take.
    pub seats: Vec<u32>,
    /// Where each storey is, in storeys from the ground. Buildings lie far apart.
    pub levels: Vec<f64>,
    pub teams: Vec<Team>,
    /// Pairs of teams that work together, each with its weight.
    pub links: Vec<(usize, usize, f64)>,
}

/// For each team, how many of its movable and seatless people are on each storey.
pub(super) type Stacking = Vec<Vec<u32>>;

/// The sum over the teams of the storeys that each is on, and the people who change storey.
pub(super) type Score = (i64, i64);

struct Search<'a> {
    problem: &'a Problem,
    heads: Stacking,
    loads: Vec<i64>,
    score: Score,
    overflow: i64,
}

impl Problem {
    /// Returns what `heads` people of a team on a storey add to the score.
    fn score_of(&self, team: usize, storey: usize, heads: u32) -> Score {
        let team = &self.teams[team];
        (
            i64::from(!team.may_split && heads + team.fixed[storey] > 0),
            i64::from(team.movable[storey].saturating_sub(heads)),
        )
    }

    pub fn score(&self, stacking: &Stacking) -> Score {
        let cells = stacking.iter().enumerate().flat_map(|(team, row)| {
            row.iter().enumerate().map(move |(storey, heads)| self.score_of(team, storey, *heads))
        });
        cells.fold((0, 0), |sum, cell| (sum.0 + cell.0, sum.1 + cell.1))
    }

    fn apartness(&self, stacking: &Stacking) -> f64 {
        let level = |team: usize| {
            let heads = stacking[team]
                .iter()
                .zip(&self.teams[team].fixed)
                .map(|(moved, fixed)| f64::from(moved + fixed));
            heads.clone().zip(&self.levels).map(|(heads, level)| heads * level).sum::<f64>()
                / heads.sum::<f64>().max(1.0)
        };
        self.links.iter().map(|(a, b, weight)| weight * (level(*a) - level(*b)).abs()).sum()
    }

    fn size(&self, team: usize) -> u32 {
        self.teams[team].movable.iter().sum::<u32>() + self.teams[team].seatless
    }

    /// Returns how many seats are lacking for everyone to have one.
    pub fn shortage(&self) -> u32 {
        (0..self.teams.len()).map(|team| self.size(team)).sum::<u32>().saturating_sub(self.seats.iter().sum())
    }

    /// Returns a stacking that fits: everyone stays who can, and the rest fill the emptiest storeys.
    fn first_stacking(&self) -> Stacking {
        let mut free = self.seats.clone();
        let mut stay = |(storey, heads): (usize, &u32)| {
            let staying = (*heads).min(free[storey]);
            free[storey] -= staying;
            staying
        };
        let mut stacking: Stacking =
            self.teams.iter().map(|team| team.movable.iter().enumerate().map(&mut stay).collect()).collect();
        for (team, row) in stacking.iter_mut().enumerate() {
            let mut rest = self.size(team) - row.iter().sum::<u32>();
            while let Some(storey) = (0..free.len())
                .max_by_key(|storey| free[*storey])
                .filter(|storey| rest > 0 && free[*storey] > 0)
            {
                let going = rest.min(free[storey]);
                (row[storey], free[storey], rest) = (row[storey] + going, free[storey] - going, rest - going);
            }
        }
        stacking
    }

    /// Puts as many as fit of each team of `homes` on its storey, and then solves for the rest.
    pub fn solve_with_homes(
        &self,
        homes: &[(usize, usize)],
        rounds: usize,
        is_stopped: &dyn Fn() -> bool,
    ) -> Stacking {
        let (mut rest, mut placed) = (self.clone(), Vec::new());
        for (index, home) in homes.iter().copied() {
            let going = rest.size(index).min(rest.seats[home]);
            let team = &mut rest.teams[index];
            let mut wanted = going;
            let mut take = |heads: &mut u32| {
                let taken = wanted.min(*heads);
                (*heads, wanted) = (*heads - taken, wanted - taken);
            };
            // Those who are there already come first, since that takes no move.
            take(&mut team.movable[home]);
            team.movable.iter_mut().chain([&mut team.seatless]).for_each(take);
            team.fixed[home] += going;
            rest.seats[home] -= going;
            placed.push((index, home, going));
        }
        let mut stacking = rest.solve(rounds, is_stopped);
        for (team, home, going) in placed {
            stacking[team][home] += going;
        }
        stacking
    }

    /// Returns the best stacking of `rounds` searches, or of fewer if `is_stopped` says so. There must be no shortage.
    fn solve(&self, rounds: usize, is_stopped: &dyn Fn() -> bool) -> Stacking {
        let mut best = self.first_stacking();
        let mut best_score = (self.score(&best), self.apartness(&best));
        let mut rng = Rng::with_seed(1);
        let open: Vec<usize> = (0..self.seats.len()).filter(|storey| self.seats[*storey] > 0).collect();
        let total: u32 = (0..self.teams.len()).map(|team| self.size(team)).sum();
        let usual_size = (f64::from(total) / self.teams.len().max(1) as f64).max(2.0);
        let steps = (self.teams.len() * self.seats.len() * 300).clamp(5_000, 6_000_000);
        for round in (0..rounds).take_while(|_| total > 0 && !open.is_empty() && !is_stopped()) {
            let mut search = Search::new(self, best.clone());
            let split_price = usual_size * [2.0, 6.0, 20.0][round % 3];
            let heat = usual_size * (0.08 + rng.f64() * rng.f64() * 1.2);
            let last_overflow_price = split_price * (0.1 + rng.f64());
            let (mut temperature, mut overflow_price) = (heat, 1.0);
            for step in 0..steps {
                if step % 256 == 0 {
                    let progress = step as f64 / steps as f64;
                    temperature = heat * (0.15 / heat).min(1.0).powf(progress);
                    overflow_price = 0.7 * (last_overflow_price / 0.7).powf(progress * progress);
                    if step % 65_536 == 0 && is_stopped() {
                        break;
                    }
                }
                let energy = |search: &Search<'_>| {
                    search.score.0 as f64 * split_price
                        + search.score.1 as f64
                        + search.overflow as f64 * overflow_price
                };
                let before = energy(&search);
                let shifts = search.try_a_change(&mut rng, &open);
                if search.overflow == 0
                    && search.score <= best_score.0
                    && (search.score < best_score.0 || !self.links.is_empty())
                {
                    let score = (search.score, self.apartness(&search.heads));
                    if score < best_score {
                        (best, best_score) = (search.heads.clone(), score);
                    }
                }
                let rise = energy(&search) - before;
                if rise > 0.0 && rise > -temperature * rng.f64().ln() {
                    for (team, from, to, count) in shifts.into_iter().rev().flatten() {
                        search.shift((team, to, from, count));
                    }
                }
            }
        }
        best
    }
}

/// A team, the storey that some of it leave, the one that they go to, and how many they are.
type Shift = (usize, usize, usize, u32);

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, heads: Stacking) -> Self {
        let loads = (0..problem.seats.len())
            .map(|storey| heads.iter().map(|row| i64::from(row[storey])).sum())
            .collect();
        Self { problem, score: problem.score(&heads), heads, loads, overflow: 0 }
    }

    /// Returns the free seats of a storey, which are negative if it is too full.
    fn room_on(&self, storey: usize) -> i64 {
        i64::from(self.problem.seats[storey]) - self.loads[storey]
    }

    fn shift(&mut self, (team, from, to, count): Shift) -> Option<Shift> {
        for (storey, change) in [(from, -i64::from(count)), (to, i64::from(count))] {
            let heads = (i64::from(self.heads[team][storey]) + change) as u32;
            let [old, new] =
                [self.heads[team][storey], heads].map(|heads| self.problem.score_of(team, storey, heads));
            self.score = (self.score.0 + new.0 - old.0, self.score.1 + new.1 - old.1);
            self.overflow += (change - self.room_on(storey)).max(0) - (-self.room_on(storey)).max(0);
            self.heads[team][storey] = heads;
            self.loads[storey] += change;
        }
        Some((team, from, to, count))
    }

    /// Returns the first storey, from a random one on, that `is_wanted` accepts.
    fn some_storey(&self, rng: &mut Rng, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let start = rng.usize(..self.loads.len());
        (start..self.loads.len()).chain(0..start).find(|storey| is_wanted(*storey))
    }

    /// Makes a random change, and returns its shifts so that it can be taken back.
    fn try_a_change(&mut self, rng: &mut Rng, open: &[usize]) -> [Option<Shift>; 2] {
        let teams = self.heads.len();
        let team = rng.usize(..teams);
        let Some(from) = self.some_storey(rng, |storey| self.heads[team][storey] > 0) else {
            return [None; 2];
        };
        let own = &self.problem.teams[team];
        let is_familiar = |storey: usize| {
            storey != from
                && self.problem.seats[storey] > 0
                && self.heads[team][storey] + own.movable[storey] + own.fixed[storey] > 0
        };
        let to = rng
            .bool()
            .then(|| self.some_storey(rng, is_familiar))
            .flatten()
            .unwrap_or(open[rng.usize(..open.len())]);
        let here = self.heads[team][from];
        if to == from {
            return [None; 2];
        }
        let count = match rng.u8(..10) {
            0 => -self.room_on(from),
            1 => self.room_on(to),
            2 if rng.bool() => i64::from(own.movable[to]) - i64::from(self.heads[team][to]),
            2 => i64::from(here) - i64::from(own.movable[from]),
            _ => here.into(),
        };
        let first = self.shift((team, from, to, count.clamp(1, here.into()) as u32));
        // If that overfills the storey, another team may give way: as a whole, or by just enough.
        let start = rng.usize(..teams);
        let is_there = |other: &usize| *other != team && self.heads[*other][to] > 0;
        let other =
            (self.room_on(to) < 0 && rng.u8(..5) > 0).then(|| (start..teams).chain(0..start).find(is_there));
        let second = other.flatten().and_then(|other| {
            let elsewhere = self.some_storey(rng, |storey| storey != to && self.heads[other][storey] > 0);
            let onward = elsewhere.filter(|_| rng.bool()).unwrap_or(if rng.u8(..3) > 0 {
                from
            } else {
                open[rng.usize(..open.len())]
            });
            let theirs = self.heads[other][to];
            let count = if rng.u8(..4) > 0 && elsewhere != Some(onward) {
                theirs
            } else {
                theirs.min(-self.room_on(to) as u32)
            };
            (onward != to).then(|| self.shift((other, to, onward, count)))?
        });
        [first, second]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tries every way of dividing every team among the storeys.
    fn exact(
        problem: &Problem,
        stacking: &mut Stacking,
        free: &mut [u32],
        (team, storey, rest): (usize, usize, u32),
    ) -> Option<Score> {
        if storey == free.len() {
            return match team + 1 {
                _ if rest > 0 => None,
                next if next == stacking.len() => Some(problem.score(stacking)),
                next => exact(problem, stacking, free, (next, 0, problem.size(next))),
            };
        }
        let most = rest.min(free[storey]);
        let with = |heads: u32| {
            stacking[team][storey] = heads;
            free[storey] -= heads;
            let best = exact(problem, stacking, free, (team, storey + 1, rest - heads));
            free[storey] += heads;
            best
        };
        (0..=most).filter_map(with).min()
    }

    #[test]
    fn small_stackings_match_an_exact_search() {
        for seed in 0..40 {
            let mut rng = Rng::with_seed(seed);
            let team = |_| Team {
                movable: (0..3).map(|_| rng.u32(..3)).collect(),
                fixed: (0..3).map(|_| u32::from(rng.u8(..9) == 0)).collect(),
                ..Team::default()
            };
            let teams: Vec<_> = (0..4).map(team).collect();
            let mut seats: Vec<u32> = (0..3)
                .map(|storey| teams.iter().map(|team| team.movable[storey]).sum::<u32>() + rng.u32(..2))
                .collect();
            if seed % 2 == 0 {
                (seats[0], seats[1], seats[2]) =
                    (0, seats[1] + seats[0] / 2, seats[2] + seats[0].div_ceil(2));
            }
            let problem = Problem { levels: vec![0.0, 1.0, 2.0], seats, teams, links: Vec::new() };
            let found = problem.solve(6, &|| false);
            assert!(
                (0..3)
                    .all(|storey| found.iter().map(|row| row[storey]).sum::<u32>() <= problem.seats[storey])
            );
            let best = exact(
                &problem,
                &mut vec![vec![0; 3]; 4],
                &mut problem.seats.clone(),
                (0, 0, problem.size(0)),
            );
            assert_eq!(Some(problem.score(&found)), best, "seed {seed}");
        }
    }

    #[test]
    fn of_equal_stackings_the_one_with_partners_closest_is_taken() {
        let on = |storey: usize| Team {
            movable: (0..4).map(|at| u32::from(at == storey) * 5).collect(),
            fixed: vec![0; 4],
            ..Team::default()
        };
        let problem = Problem {
            seats: vec![0, 5, 5, 5],
            levels: vec![0.0, 1.0, 2.0, 3.0],
            teams: vec![on(0), on(3)],
            links: vec![(0, 1, 1.0)],
        };
        assert_eq!(problem.solve(3, &|| false)[0], [0, 0, 5, 0]);
    }
}
