//! Packing blocks into days. Three ways are tried, and the one with the fewest waves and split teams is kept.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::order::GroupBlock;
use super::parcels::{Parcel, Parcels, Priority};
use super::problem::SequencingProblem;
use crate::model::{Vocabulary, day_after, day_before};
use crate::text::{long_date, short_date};

/// Each day's blocks, in the order in which they can be done.
pub type Waves = Vec<(Date, Vec<usize>)>;

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// Takes the largest ring that fits, then chains to fill the gap: first-fit decreasing, a wave at a time.
    Dense,
    /// Does the same, but takes the nearest deadline first.
    Urgent,
    /// Takes whole teams first, and leaves gaps while there are this many places to spare.
    Teams { spare: usize },
}

/// Packs the blocks into waves, or explains why some block has no day.
pub fn pack(problem: &SequencingProblem<'_>, blocks: &[GroupBlock]) -> Result<Waves, String> {
    let parcels = Parcels::new(problem, blocks);
    let attempt = |strategy| Packer::new(problem, &parcels, strategy).run();
    let score = |waves: &Waves| {
        let teams_in = |wave: &Vec<usize>| {
            wave.iter().flat_map(|block| &parcels.all[*block].teams).collect::<FxHashSet<_>>().len()
        };
        (
            waves.len(),
            waves.last().map(|(date, _)| *date),
            waves.iter().map(|(_, wave)| teams_in(wave)).sum::<usize>(),
        )
    };
    let has_deadlines =
        parcels.all.iter().any(|parcel| parcel.weight > 0 && parcel.window.latest < Date::MAX);
    let urgent = attempt(if has_deadlines { Strategy::Urgent } else { Strategy::Dense });
    let dense = if has_deadlines { attempt(Strategy::Dense).ok() } else { None };
    let best = match (urgent, dense) {
        (Ok(urgent), dense) => dense.filter(|dense| score(dense) <= score(&urgent)).unwrap_or(urgent),
        (Err(_), Some(dense)) => dense,
        (Err(late), None) => return Err(explain(problem, &blocks[late], &parcels.all[late])),
    };
    let moves: usize = blocks.iter().map(|block| block.weight).sum();
    let by_team = attempt(Strategy::Teams { spare: (best.len() * problem.per_wave).saturating_sub(moves) });
    Ok(by_team.ok().filter(|by_team| score(by_team) < score(&best)).unwrap_or(best))
}

/// Returns the message for a block that has no day.
fn explain(problem: &SequencingProblem<'_>, block: &GroupBlock, parcel: &Parcel) -> String {
    let moves = problem.name_block(block);
    let latest = parcel.window.latest;
    if latest == Date::MAX {
        return format!(
            "There is no day for {moves}, because of an approved move that has no date. Give that one first."
        );
    }
    let project = &problem.projection.project;
    let cause = &problem.groups[parcel.cause];
    let name = problem.name_groups([parcel.cause]);
    let day = short_date(cause.window.latest);
    let mut tasks = project.ancestry(cause.leader.task).into_iter().filter_map(|task| project.get(task));
    let constrained = tasks.find_map(|task| {
        Some((task, task.dated_constraint().filter(|(_, date)| *date == cause.window.latest)?.0))
    });
    let reason = match constrained {
        _ if !cause.is_own => format!("{name} is approved for {day}"),
        Some((task, kind)) => format!("“{}” {} {day}", task.name, kind.label().to_lowercase()),
        None => format!("{name} is pinned to {day}"),
    };
    format!(
        "There is no wave for {moves} by {}, since {reason}. Start earlier, allow more days or more moves in a wave, or ease that date.",
        long_date(latest)
    )
}

/// How many teams may turn out not to fit before a wave stops looking for one that does.
const MOST_TEAMS_TRIED: usize = 32;

/// One attempt to pack the blocks, a day at a time.
struct Packer<'a> {
    problem: &'a SequencingProblem<'a>,
    parcels: &'a Parcels,
    strategy: Strategy,
    date: Date,
    /// How many more moves fit in the wave of `date`.
    room: usize,
    wave: Vec<usize>,
    moves_left: usize,
    is_placed: Vec<bool>,
    earliest: Vec<Date>,
    /// How many blocks each block still waits for.
    needs_left: Vec<usize>,
    /// How many groups each gate still waits for.
    gates_left: Vec<usize>,
    /// How many closed gates each block is still behind.
    shut_gates: Vec<usize>,
    /// The blocks that wait only for their day.
    timed: BTreeSet<(Date, usize)>,
    /// The blocks that could go today: those of no team, then the others.
    ready: [BTreeSet<Priority>; 2],
    deadlines: BTreeSet<(Date, usize)>,
    named_days: BTreeSet<(Date, usize)>,
    /// How many moves each team has left.
    team_left: FxHashMap<usize, usize>,
    /// The teams that have moves left, ordered by that number.
    teams: BTreeSet<(usize, Reverse<usize>)>,
}

impl<'a> Packer<'a> {
    fn new(problem: &'a SequencingProblem<'a>, parcels: &'a Parcels, strategy: Strategy) -> Self {
        let all = &parcels.all;
        let team_weight = |members: &Vec<usize>| members.iter().map(|block| all[*block].weight).sum();
        let team_left: FxHashMap<usize, usize> = parcels.teams.iter().map(team_weight).enumerate().collect();
        let deadlines = all.iter().map(|parcel| parcel.window.latest).zip(0..);
        let mut packer = Self {
            problem,
            parcels,
            strategy,
            date: Date::MIN,
            room: 0,
            wave: Vec::new(),
            moves_left: all.iter().map(|parcel| parcel.weight).sum(),
            is_placed: vec![false; all.len()],
            earliest: all.iter().map(|parcel| parcel.window.earliest).collect(),
            needs_left: all.iter().map(|parcel| parcel.needs.len()).collect(),
            gates_left: problem.gates.iter().map(|gate| gate.before.len()).collect(),
            shut_gates: all.iter().map(|parcel| parcel.behind.len()).collect(),
            timed: BTreeSet::new(),
            ready: Default::default(),
            deadlines: deadlines.filter(|(latest, _)| *latest < Date::MAX).collect(),
            named_days: all
                .iter()
                .zip(0..)
                .filter_map(|(parcel, block)| Some((parcel.window.named?, block)))
                .collect(),
            teams: team_left.iter().map(|(team, left)| (*left, Reverse(*team))).collect(),
            team_left,
        };
        for block in 0..all.len() {
            packer.offer(block);
        }
        packer
    }

    fn priority(&self, block: usize) -> Priority {
        self.parcels.priority(block, self.strategy == Strategy::Urgent)
    }

    /// Queues `block` if it waits for nothing but its day.
    fn offer(&mut self, block: usize) {
        if self.is_placed[block] || self.needs_left[block] > 0 || self.shut_gates[block] > 0 {
            return;
        }
        if self.earliest[block] > self.date {
            self.timed.insert((self.earliest[block], block));
        } else {
            let priority = self.priority(block);
            self.ready[usize::from(!self.parcels.all[block].teams.is_empty())].insert(priority);
        }
    }

    /// Returns the waves, or else the index of a block for which there is no day.
    fn run(mut self) -> Result<Waves, usize> {
        let settings = self.problem.settings;
        let mut waves = Waves::new();
        let mut from = Date::MIN;
        while self.moves_left > 0 {
            let has_ready = self.ready.iter().any(|ready| !ready.is_empty());
            let waited = if has_ready {
                from
            } else {
                self.timed.first().map_or(Date::MAX, |(day, _)| from.max(*day))
            };
            let move_day = settings.move_days.on_or_after(waited.max(settings.start));
            self.date =
                self.named_days.range((from, 0)..).next().map_or(move_day, |(day, _)| move_day.min(*day));
            if let Some((_, late)) = self.deadlines.first().filter(|(latest, _)| *latest < self.date) {
                return Err(*late);
            }
            if self.date >= day_before(Date::MAX) {
                let is_waiting =
                    |block: &usize| !self.is_placed[*block] && self.parcels.all[*block].weight > 0;
                return Err((0..self.is_placed.len()).find(is_waiting).unwrap_or(0));
            }
            while let Some((_, block)) = self.timed.first().copied().filter(|(day, _)| *day <= self.date) {
                self.timed.pop_first();
                self.offer(block);
            }
            self.fill_day();
            let mut wave = std::mem::take(&mut self.wave);
            wave.sort_unstable();
            if self.room < self.problem.per_wave {
                waves.push((self.date, wave));
            }
            from = day_after(self.date);
        }
        Ok(waves)
    }

    fn fill_day(&mut self) {
        let settings = self.problem.settings;
        self.room = self.problem.per_wave;
        let named = self.named_days.range((self.date, 0)..=(self.date, usize::MAX));
        for block in named.map(|(_, block)| *block).collect::<Vec<_>>() {
            self.take_with_needs(&[block]);
        }
        if self.date < settings.start || !settings.move_days.is_open(self.date) {
            return;
        }
        let last_chance = self.deadlines.range(..(settings.move_days.on_or_after(day_after(self.date)), 0));
        for block in last_chance.map(|(_, block)| *block).collect::<Vec<_>>() {
            self.take_with_needs(&[block]);
        }
        if matches!(self.strategy, Strategy::Teams { .. }) {
            self.take_whole_teams();
        }
        loop {
            let [loose, teamed] = [0, 1].map(|set| Parcels::first_that_fits(&self.ready[set], self.room));
            let next = match (self.strategy, loose) {
                (Strategy::Teams { .. }, Some(_)) if self.room < self.problem.per_wave => loose,
                (Strategy::Teams { spare }, _) if self.room <= spare && self.is_between_teams(teamed) => None,
                _ => loose.into_iter().chain(teamed).min(),
            };
            let Some(next) = next else { break };
            self.place(next.block);
            if matches!(self.strategy, Strategy::Teams { .. }) && self.is_between_teams(None) {
                self.take_whole_teams();
            }
        }
        if let Strategy::Teams { spare } = &mut self.strategy {
            *spare = spare.saturating_sub(self.room);
        }
    }

    /// Returns whether the wave has begun and `next` would bring one more team into it. With no `next`, returns whether
    /// the last block finished a team.
    fn is_between_teams(&self, next: Option<Priority>) -> bool {
        let teams_of = |block: usize| &self.parcels.all[block].teams;
        if self.room >= self.problem.per_wave {
            return false;
        }
        let Some(last) = self.wave.last() else { return false };
        match next {
            Some(next) => !teams_of(next.block).iter().any(|team| teams_of(*last).contains(team)),
            None => teams_of(*last).iter().any(|team| self.team_left[team] == 0),
        }
    }

    /// Places as many whole teams as fit today, the largest first.
    fn take_whole_teams(&mut self) {
        let mut below = (self.room, Reverse(0));
        let mut failures = 0;
        while let Some((left, Reverse(team))) = self.teams.range(..=below).next_back().copied() {
            if !self.take_with_needs(&self.parcels.teams[team]) {
                failures += 1;
            }
            if failures > MOST_TEAMS_TRIED {
                return;
            }
            below = (left, Reverse(team + 1)).min((self.room, Reverse(0)));
        }
    }

    /// Places `blocks` and all that they wait for if that is possible today, and returns whether it was.
    fn take_with_needs(&mut self, blocks: &[usize]) -> bool {
        let mut open = blocks.to_vec();
        let mut taken = BTreeSet::new();
        let mut weight = 0;
        while let Some(block) = open.pop() {
            if !self.is_placed[block] && taken.insert(block) {
                weight += self.parcels.all[block].weight;
                if weight > self.room || self.shut_gates[block] > 0 || self.earliest[block] > self.date {
                    return false;
                }
                open.extend(&self.parcels.all[block].needs);
            }
        }
        for block in taken {
            self.place(block);
        }
        true
    }

    fn place(&mut self, block: usize) {
        let parcel = &self.parcels.all[block];
        let priority = self.priority(block);
        self.is_placed[block] = true;
        self.wave.push(block);
        self.room -= parcel.weight;
        self.moves_left -= parcel.weight;
        for ready in &mut self.ready {
            ready.remove(&priority);
        }
        self.deadlines.remove(&(parcel.window.latest, block));
        for team in &parcel.teams {
            let left = self.team_left.entry(*team).or_default();
            self.teams.remove(&(*left, Reverse(*team)));
            *left -= parcel.weight;
            if *left > 0 {
                self.teams.insert((*left, Reverse(*team)));
            }
        }
        for waiting in &parcel.needed_by {
            self.needs_left[*waiting] -= 1;
            self.offer(*waiting);
        }
        for gate in &parcel.opens {
            self.gates_left[*gate] -= 1;
            if self.gates_left[*gate] == 0 {
                let gate = &self.problem.gates[*gate];
                let calendar = &self.problem.projection.project.settings.calendar;
                let opens_on = calendar.after_days(day_after(self.date), gate.working_days);
                for waiting in gate.after.iter().map(|group| self.parcels.block_of[*group]) {
                    self.earliest[waiting] = self.earliest[waiting].max(opens_on);
                    self.shut_gates[waiting] -= 1;
                    self.offer(waiting);
                }
            }
        }
    }
}
