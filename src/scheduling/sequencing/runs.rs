//! The order in which a crew does the moves of a day: in runs from one area to another.
//!
//! Where two areas trade places, neither run can go first. What is in the way is then cleared and set aside, which
//! saves going up and down for each person.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::SeatPools;
use super::problem::{MoveGroup, SequencingProblem};
use super::waiting::providers;
use crate::model::{Calendar, MoveId, Sequencing, StoreyId, Turn};
use crate::projection::Projection;

/// Runs that hold each other up are split rather than set aside, while all have fewer moves than this.
const FEW_MOVES: usize = 4;

/// A storey, or `None` for the outside, and the number of an area on it.
pub type Site = (Option<StoreyId>, usize);

/// An open leg that leads.
pub struct Job {
    pub step: usize,
    pub move_id: MoveId,
    pub way: [Site; 2],
    /// Its position and turn in the order that the crew has, if it has a place there.
    pub issued: Option<(usize, Turn)>,
}

pub struct Slot {
    /// The index of the job.
    pub job: usize,
    pub turn: Turn,
    /// The numbers of the moves that make room for it, each with whether that is only set aside by then.
    pub waits_for: Vec<(u32, bool)>,
    /// Whether its whole day is in the order that was issued.
    pub is_as_issued: bool,
}

/// Something that a job waits for on its own day.
#[derive(Clone, Copy)]
struct Wait {
    job: usize,
    /// Whether the other must have arrived, as a desk must, and not only have left.
    needs_arrival: bool,
}

/// The jobs of one day, each known by its index.
struct Day<'a> {
    ways: Vec<[Site; 2]>,
    waits: Vec<Vec<Wait>>,
    is_done: Vec<bool>,
    is_lifted: Vec<bool>,
    turns: Vec<Turn>,
    order: &'a mut Vec<usize>,
    run: u32,
}

impl Day<'_> {
    fn blockers(&self, job: usize) -> impl Iterator<Item = usize> {
        let holds_up =
            |wait: &&Wait| !self.is_done[wait.job] && (wait.needs_arrival || !self.is_lifted[wait.job]);
        self.waits[job].iter().filter(holds_up).map(|wait| wait.job)
    }

    /// Returns the jobs of other runs that hold up a run.
    fn blockers_of(&self, run: &[usize]) -> impl Iterator<Item = usize> {
        run.iter().flat_map(|job| self.blockers(*job).filter(|other| self.ways[*other] != self.ways[*job]))
    }

    /// Clears the way of `jobs` by setting aside those for which `is_in_the_way` holds.
    fn set_aside(&mut self, jobs: &[usize], is_in_the_way: impl Fn(&Self, usize) -> bool) {
        for job in jobs {
            let blockers: Vec<usize> =
                self.blockers(*job).filter(|other| is_in_the_way(self, *other)).collect();
            blockers.iter().for_each(|other| self.is_lifted[*other] = true);
            // A circle through a desk that must arrive first has no order, so that wait is given up.
            self.waits[*job].retain(|wait| !(wait.needs_arrival && blockers.contains(&wait.job)));
        }
    }

    /// Returns the jobs of a run that no other run holds up, not even through a job of this one.
    fn free_part(&self, run: &[usize]) -> Vec<usize> {
        let mut part = run.to_vec();
        loop {
            let within: FxHashSet<usize> = part.iter().copied().collect();
            part.retain(|job| self.blockers(*job).all(|other| within.contains(&other)));
            if part.len() == within.len() {
                return part;
            }
        }
    }

    /// Does `jobs` as the next run, in their order except that each follows those that it waits for.
    fn carry(&mut self, jobs: &[usize]) {
        self.run += 1;
        let mut open: Vec<usize> = jobs.iter().rev().copied().collect();
        let mut begun: FxHashSet<usize> = FxHashSet::default();
        while let Some(job) = open.last().copied() {
            begun.insert(job);
            self.set_aside(&[job], |_, other| begun.contains(&other));
            if let Some(other) = self.blockers(job).next().filter(|_| !self.is_done[job]) {
                open.push(other);
                continue;
            }
            open.pop();
            if !std::mem::replace(&mut self.is_done[job], true) {
                for wait in self.waits[job].iter().filter(|wait| !self.is_done[wait.job]) {
                    self.turns[wait.job].set_aside_for.get_or_insert(self.run);
                }
                self.turns[job].run = self.run;
                self.order.push(job);
            }
        }
    }

    fn plan(mut self) -> Vec<Turn> {
        let mut by_way: BTreeMap<[Site; 2], Vec<usize>> = BTreeMap::new();
        for (job, way) in self.ways.iter().enumerate() {
            by_way.entry(*way).or_default().push(job);
        }
        let mut runs: Vec<Vec<usize>> = by_way.into_values().collect();
        while !runs.is_empty() {
            // The crew goes on from where it is, and finishes a storey before it leaves.
            let here = self.order.last().map(|job| self.ways[*job][1].0);
            runs.sort_by_key(|run| {
                let [from, to] = self.ways[run[0]].map(|(storey, _)| storey);
                (here.is_some_and(|here| here != from), from != to, run[0])
            });
            let whole = runs.iter().find(|run| self.blockers_of(run).next().is_none()).cloned();
            let are_few = runs.iter().all(|run| run.len() < FEW_MOVES);
            let part = || {
                runs.iter().filter(|_| are_few).map(|run| self.free_part(run)).find(|part| !part.is_empty())
            };
            match whole.or_else(part) {
                Some(jobs) => self.carry(&jobs),
                None => self.break_a_circle(&runs),
            }
            runs.retain_mut(|run| {
                run.retain(|job| !self.is_done[*job]);
                !run.is_empty()
            });
        }
        self.turns
    }

    /// Finds runs that hold each other up in a circle, and sets aside the fewest moves that open it.
    fn break_a_circle(&mut self, runs: &[Vec<usize>]) {
        let next = |run: usize| {
            let way = self.blockers_of(&runs[run]).next().map(|other| self.ways[other]);
            runs.iter().position(|other| Some(self.ways[other[0]]) == way).unwrap_or(run)
        };
        let mut path = vec![0];
        let start = loop {
            let following = next(path[path.len() - 1]);
            match path.iter().position(|run| *run == following) {
                Some(start) => break start,
                None => path.push(following),
            }
        };
        let links = path[start..].iter().map(|run| (*run, self.ways[runs[next(*run)][0]]));
        let cost = |(run, way): &(usize, [Site; 2])| {
            self.blockers_of(&runs[*run]).filter(|other| self.ways[*other] == *way).count()
        };
        if let Some((run, way)) = links.min_by_key(cost) {
            self.set_aside(&runs[run], |day, other| day.ways[other] == way);
        }
    }
}

/// Does a day's `work` in order. Returns whether every seat was free in time, and for each group those that it waits for.
fn replay(
    loads: &mut SeatPools,
    groups: &[MoveGroup<'_>],
    work: &[(usize, Turn)],
) -> (bool, Vec<Vec<usize>>) {
    let mut lifted = FxHashSet::default();
    let (mut is_valid, mut waits, mut run) = (true, Vec::new(), None);
    for (index, turn) in work {
        let is_new_run = run.replace(turn.run) != Some(turn.run);
        let aside = work
            .iter()
            .take(if is_new_run { usize::MAX } else { 0 })
            .filter(|(_, other)| other.set_aside_for.is_some_and(|run| run <= turn.run));
        for other in aside.map(|(other, _)| other).chain([index]).filter(|other| lifted.insert(**other)) {
            loads.shift(&groups[*other].leaves, &[], 1);
            groups[*other].leaves.iter().for_each(|claim| loads.hand_in(*claim, *other));
        }
        let takes = &groups[*index].takes;
        loads.shift(&[], takes, 1);
        is_valid &= takes.iter().all(|claim| loads.short_days(*claim, 0).is_none());
        waits.push(
            takes
                .iter()
                .flat_map(|claim| loads.hand_out(*claim, |_| false))
                .chain(groups[*index].needs.iter().copied())
                .collect(),
        );
    }
    (is_valid, waits)
}

/// Returns the jobs in the order of the work. They must be all the open leaders of the viewed schedule, in the order in
/// which they are best set down. A day stays as it was issued for as long as that order works.
pub fn order_of_work(projection: &Projection, jobs: &[Job]) -> Vec<Slot> {
    let settings =
        Sequencing { start: Date::MIN, per_wave: 1, move_days: Calendar::default(), most_crates: None };
    let SequencingProblem { groups, mut loads, .. } = SequencingProblem::of_seats(projection, &settings);
    let job_of: FxHashMap<_, _> =
        jobs.iter().enumerate().map(|(index, job)| ((job.step, job.move_id), index)).collect();
    let job_of = |group: usize| job_of.get(&(groups[group].step, groups[group].leader.id)).copied();
    let mut slots = Vec::new();
    for all in Vec::from_iter(0..groups.len()).chunk_by(|a, b| groups[*a].step == groups[*b].step) {
        let mut own: Vec<(usize, usize)> =
            all.iter().filter_map(|group| Some((job_of(*group)?, *group))).collect();
        own.sort_unstable();
        // Another schedule's crew is taken to clear its desks first, and to arrive last.
        let others = all.iter().copied().filter(|group| job_of(*group).is_none());
        let others: Vec<_> =
            others.map(|group| (group, Turn { run: u32::MAX, set_aside_for: Some(0) })).collect();
        let place = |(job, group): &(usize, usize)| {
            jobs[*job].issued.map(|(at, turn)| ((turn.run, at), (*group, turn)))
        };
        let issued: Option<BTreeMap<_, _>> = own.iter().map(place).collect();
        let issued = issued.map(|work| work.into_values().chain(others.iter().copied()).collect::<Vec<_>>());
        let issued = issued.filter(|work| replay(&mut loads.clone(), &groups, work).0);
        let is_as_issued = issued.is_some();
        let work = issued.unwrap_or_else(|| {
            let day: Vec<usize> =
                own.iter().map(|(_, group)| *group).chain(others.iter().map(|(group, _)| *group)).collect();
            let place: FxHashMap<usize, usize> =
                own.iter().enumerate().map(|(at, (_, group))| (*group, at)).collect();
            let waits_of = |(seats, group): (Vec<usize>, &usize)| {
                let all = seats
                    .into_iter()
                    .map(|other| (other, false))
                    .chain(groups[*group].needs.iter().map(|other| (*other, true)));
                all.filter_map(|(other, needs_arrival)| {
                    Some(Wait { job: *place.get(&other)?, needs_arrival })
                })
                .collect()
            };
            let mut order = Vec::new();
            let turns = Day {
                ways: own.iter().map(|(job, _)| jobs[*job].way).collect(),
                waits: providers(&mut loads.clone(), &groups, &day)
                    .into_iter()
                    .zip(&day)
                    .map(waits_of)
                    .collect(),
                is_done: vec![false; own.len()],
                is_lifted: vec![false; own.len()],
                turns: vec![Turn::default(); own.len()],
                order: &mut order,
                run: 0,
            }
            .plan();
            order.into_iter().map(|at| (own[at].1, turns[at])).chain(others.iter().copied()).collect()
        });
        let mut to_come: FxHashSet<usize> = own.iter().map(|(_, group)| *group).collect();
        for ((group, turn), waits) in work.iter().zip(replay(&mut loads, &groups, &work).1) {
            to_come.remove(group);
            let numbers =
                waits.into_iter().map(|other| (groups[other].leader.number, to_come.contains(&other)));
            let waits_for: BTreeSet<_> =
                numbers.filter(|(number, _)| *number != groups[*group].leader.number).collect();
            slots.extend(job_of(*group).map(|job| Slot {
                job,
                turn: *turn,
                waits_for: waits_for.into_iter().collect(),
                is_as_issued,
            }));
        }
    }
    slots
}
