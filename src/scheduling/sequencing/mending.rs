//! Fitting a late change into waves that exist, while as few other moves as possible change their day.
//!
//! The days are swept in order. A move whose seat is not free on its day is put off, or else those in its way are
//! brought forward. Several such sweeps are tried, and the one that disturbs least is kept.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loads::SeatPools;
use super::problem::{MoveGroup, SequencingProblem};
use super::waiting::{blocks_in_order, providers};
use super::windows;
use crate::model::{Leg, Move, MoveId, Sequencing, day_after};
use crate::projection::Projection;

/// A sweep that has more moves than this waiting, or disturbed, gives up. The waves are then better made anew.
const MOST_DISTURBED: usize = 600;
/// A sweep gives up after this many move days in a row on which nothing could be done.
const MOST_EMPTY_DAYS: usize = 90;

pub struct MendedWaves {
    /// Each open leg in order: its moves, whether it goes to a swing seat, and its place. The sequence is left at 0.
    pub legs: Vec<(Vec<MoveId>, bool, Leg)>,
    /// How many moves cannot be done on their day, such as a pinned one whose desk is taken.
    pub faults: usize,
    /// How many moves that were not changed get another day.
    pub disturbed: usize,
    /// The changed moves that are put off.
    pub put_off: Vec<MoveId>,
}

struct Sweep<'p, 'a> {
    problem: &'p SequencingProblem<'a>,
    /// For each group that was not changed, the day that it should keep.
    kept: &'p [Option<Date>],
    wave_days: &'p BTreeSet<Date>,
    /// The groups that leave each pool, and the gates that each group is behind.
    leavers: &'p FxHashMap<usize, Vec<usize>>,
    gates: &'p FxHashMap<usize, Vec<usize>>,
    loads: SeatPools,
    dates: Vec<Date>,
    today: Date,
    faults: usize,
    /// How many groups come after their deadline.
    late: usize,
}

impl Sweep<'_, '_> {
    fn is_movable(&self, group: usize) -> bool {
        let group = &self.problem.groups[group];
        group.is_own && group.leader.pinned.is_none() && group.weight > 0
    }

    fn set_day(&mut self, index: usize, date: Date) {
        let group = &self.problem.groups[index];
        let times = i64::from(date <= self.today) - i64::from(self.dates[index] <= self.today);
        self.loads.shift(&group.leaves, &group.takes, times);
        self.dates[index] = date;
    }

    fn is_too_early(&self, group: usize) -> bool {
        let calendar = &self.problem.projection.project.settings.calendar;
        let is_shut = |gate: &usize| {
            let gate = &self.problem.gates[*gate];
            let last = gate.before.iter().map(|before| self.dates[*before]).max();
            last.is_some_and(|last| {
                last >= self.today || calendar.after_days(day_after(last), gate.working_days) > self.today
            })
        };
        self.problem.groups[group].window.earliest > self.today
            || self.gates.get(&group).into_iter().flatten().any(is_shut)
    }

    /// Returns `None` if nothing holds the group up, or else the later groups of which one would help.
    fn held_up_by(&self, index: usize) -> Option<Vec<usize>> {
        let group = &self.problem.groups[index];
        let is_later = |other: &usize| self.dates[*other] > self.today;
        let short = group.takes.iter().find(|claim| self.loads.short_days(**claim, 0).is_some());
        match (group.needs.iter().copied().find(is_later), short) {
            (Some(needed), _) => Some(vec![needed]),
            (None, Some(claim)) => {
                Some(self.leavers.get(&claim.pool).into_iter().flatten().copied().filter(is_later).collect())
            }
            (None, None) => None,
        }
    }

    /// Brings forward whoever is in the way of `group`, and so on, unless that is more than a wave holds.
    fn bring_forward(&mut self, group: usize) -> Vec<usize> {
        let (mut open, mut brought) = (vec![group], Vec::new());
        let mut weight = self.problem.groups[group].weight;
        while let Some(group) = open.last().copied() {
            let Some(others) = self.held_up_by(group) else {
                open.pop();
                continue;
            };
            let can_come = |other: &usize| self.is_movable(*other) && !self.is_too_early(*other);
            let best = others
                .into_iter()
                .filter(can_come)
                .min_by_key(|other| (self.kept[*other].is_some(), self.dates[*other]));
            weight += best.map_or(0, |other| self.problem.groups[other].weight);
            let Some(other) = best.filter(|_| weight <= self.problem.per_wave) else {
                brought.into_iter().for_each(|(other, date)| self.set_day(other, date));
                return Vec::new();
            };
            brought.push((other, self.dates[other]));
            self.set_day(other, self.today);
            open.push(other);
        }
        brought.into_iter().map(|(other, _)| other).collect()
    }

    /// Puts off the groups of `day` that cannot be done, and then those for which the wave has no room.
    fn put_off(&mut self, day: &mut Vec<usize>, next: Date) {
        let groups = &self.problem.groups;
        let weight = |day: &[usize]| day.iter().map(|group| groups[*group].weight).sum::<usize>();
        let room = self.problem.per_wave.max(weight(&Vec::from_iter(
            day.iter().copied().filter(|it| self.kept[*it] == Some(self.today)),
        )));
        // Those who were changed make way first, then other newcomers, and the last in the order before the first.
        day.sort_by_key(|group| {
            (self.kept[*group].is_some(), self.kept[*group] == Some(self.today), std::cmp::Reverse(*group))
        });
        loop {
            let count = day.len();
            day.retain(|group| {
                let is_stuck = self.is_movable(*group)
                    && (self.held_up_by(*group).is_some() || self.is_too_early(*group));
                self.set_day(*group, if is_stuck { next } else { self.today });
                !is_stuck
            });
            if day.len() < count {
                continue;
            }
            if weight(day) <= room {
                return;
            }
            // A move goes best if nobody is to take its seat.
            let wanted: FxHashSet<usize> =
                day.iter().flat_map(|group| &groups[*group].takes).map(|claim| claim.pool).collect();
            let is_loose = |group: &usize| {
                groups[*group]
                    .leaves
                    .iter()
                    .all(|claim| !wanted.contains(&claim.pool) || self.loads.fits(*claim))
            };
            let movable = day.iter().copied().filter(|group| self.is_movable(*group));
            let Some(leaving) = movable.clone().find(is_loose).or_else(|| movable.clone().next()) else {
                return;
            };
            self.set_day(leaving, next);
            day.retain(|group| *group != leaving);
        }
    }

    /// Returns `None` if some moves find no day.
    fn run(mut self, brings_forward: bool) -> Option<Self> {
        let mut days: BTreeMap<Date, Vec<usize>> = BTreeMap::new();
        for (group, date) in self.dates.iter().enumerate().filter(|(_, date)| **date < Date::MAX) {
            days.entry(*date).or_default().push(group);
        }
        let mut empty_days = 0;
        while let Some((today, mut day)) = days.pop_first() {
            self.today = today;
            day.retain(|group| self.dates[*group] == today);
            for group in day.iter().map(|group| &self.problem.groups[*group]) {
                self.loads.shift(&group.leaves, &group.takes, 1);
            }
            let is_move_day = self.wave_days.contains(&today)
                || self
                    .wave_days
                    .last()
                    .is_some_and(|last| *last < today && self.problem.settings.move_days.is_open(today));
            for group in day.clone().into_iter().filter(|_| is_move_day) {
                if brings_forward || !self.is_movable(group) {
                    day.extend(self.bring_forward(group));
                }
            }
            let later_wave = self.wave_days.range(day_after(today)..).next().copied();
            let next =
                later_wave.unwrap_or_else(|| self.problem.settings.move_days.on_or_after(day_after(today)));
            let mut waiting = day.clone();
            self.put_off(&mut day, next);
            self.faults += day.iter().filter(|group| self.held_up_by(**group).is_some()).count();
            self.late +=
                day.iter().filter(|group| self.problem.groups[**group].window.latest < today).count();
            waiting.retain(|group| self.dates[*group] > today);
            empty_days = if day.is_empty() && days.is_empty() { empty_days + 1 } else { 0 };
            if waiting.len() > MOST_DISTURBED || empty_days > MOST_EMPTY_DAYS || next == Date::MAX {
                return None;
            }
            if !waiting.is_empty() {
                days.entry(next).or_default().extend(waiting);
            }
        }
        Some(self)
    }

    fn disturbed(&self) -> usize {
        self.kept
            .iter()
            .zip(&self.dates)
            .filter(|(kept, date)| kept.is_some_and(|kept| kept != **date))
            .count()
    }
}

/// Gives every open move of the viewed schedule a valid place in its waves. The `changed` moves give way to the others.
/// Returns `None` if that is not possible without making the waves anew.
pub fn mend(
    projection: &Projection,
    settings: &Sequencing,
    changed: &FxHashSet<MoveId>,
) -> Option<MendedWaves> {
    let mut problem = SequencingProblem::of_seats(projection, settings);
    problem.overlook_overfull_ends();
    windows::constrain(&mut problem);
    let groups = &problem.groups;
    let leg_day =
        |group: &MoveGroup<'_>| group.leader.leg.as_ref().map(|leg| leg.date).filter(|_| group.is_own);
    let kept: Vec<Option<Date>> =
        groups.iter().map(|group| leg_day(group).filter(|_| !changed.contains(&group.leader.id))).collect();
    let pinned_day = |group: &MoveGroup<'_>| {
        group.leader.pinned.filter(|_| group.is_own && !group.leader.is_first_half(&projection.project))
    };
    let wave_days: BTreeSet<Date> =
        groups.iter().filter_map(|group| pinned_day(group).or(leg_day(group))).collect();
    let (first, last) = (*wave_days.first()?, *wave_days.last()?);
    let (mut leavers, mut gates): (FxHashMap<usize, Vec<usize>>, FxHashMap<usize, Vec<usize>>) =
        Default::default();
    for (index, group) in groups.iter().enumerate() {
        group.leaves.iter().for_each(|claim| leavers.entry(claim.pool).or_default().push(index));
    }
    for (index, gate) in problem.gates.iter().enumerate() {
        gate.after.iter().for_each(|group| gates.entry(*group).or_default().push(index));
    }
    let first_day_at_work = |group: &MoveGroup<'_>| {
        let person = projection.project.get(group.leader.subject().person()?)?;
        person.starts.filter(|day| group.leader.from.is_none() && (first..=last).contains(day))
    };
    // A move without a wave starts from the day that it was given or, to save a further wave, from the first. A joiner
    // has their desk from the day that they start.
    let wanted = |group: &MoveGroup<'_>, starts_first: bool| match (
        pinned_day(group).or(leg_day(group)),
        projection.steps[group.step].date,
    ) {
        (_, date) if !group.is_own => date.unwrap_or(Date::MAX),
        (Some(day), _) => day,
        (None, _) if let Some(day) = first_day_at_work(group) => {
            wave_days.range(day..).next().copied().unwrap_or(last)
        }
        (None, Some(day)) if day > last => settings.move_days.on_or_after(day),
        (None, _) if starts_first => first,
        (None, day) => day.and_then(|day| wave_days.range(day..).next().copied()).unwrap_or(last),
    };
    let sweep = |(starts_first, brings_forward): (bool, bool)| {
        let dates = groups.iter().map(|group| wanted(group, starts_first)).collect();
        let (loads, wave_days, leavers, gates) = (problem.loads.clone(), &wave_days, &leavers, &gates);
        Sweep {
            problem: &problem,
            kept: &kept,
            wave_days,
            leavers,
            gates,
            loads,
            dates,
            today: Date::MIN,
            faults: 0,
            late: 0,
        }
        .run(brings_forward)
    };
    let own_days = |sweep: &Sweep<'_, '_>| {
        groups
            .iter()
            .zip(&sweep.dates)
            .filter(|(group, _)| group.is_own)
            .map(|(_, date)| *date)
            .collect::<BTreeSet<_>>()
            .len()
    };
    let sweeps = [(false, false), (false, true), (true, false), (true, true)].into_iter().filter_map(sweep);
    let best = sweeps.min_by_key(|sweep| (sweep.faults, sweep.late, sweep.disturbed(), own_days(sweep)))?;
    let is_put_off = |(group, date): &(&MoveGroup<'_>, &Date)| {
        changed.contains(&group.leader.id) && leg_day(group).is_some_and(|day| day < **date)
    };
    Some(MendedWaves {
        legs: legs(&problem, &best.dates),
        faults: best.faults,
        disturbed: best.disturbed(),
        put_off: groups
            .iter()
            .zip(&best.dates)
            .filter(is_put_off)
            .map(|(group, _)| group.leader.id)
            .collect(),
    })
}

/// Orders the groups of each day. A day keeps its wave's number, unless an earlier day now has that.
fn legs(problem: &SequencingProblem<'_>, dates: &[Date]) -> Vec<(Vec<MoveId>, bool, Leg)> {
    let (groups, projection) = (&problem.groups, problem.projection);
    let mut days: BTreeMap<Date, Vec<usize>> = BTreeMap::new();
    for (group, date) in dates.iter().enumerate() {
        days.entry(*date).or_default().push(group);
    }
    let old_legs = || projection.all_own_moves().filter_map(|(_, move_)| Some((move_, move_.leg.as_ref()?)));
    let numbers: BTreeMap<Date, u32> = old_legs().map(|(_, leg)| (leg.date, leg.wave)).collect();
    let done = old_legs().filter(|(move_, _)| move_.progress.done_on().is_some());
    let mut last_ring = done.filter_map(|(_, leg)| leg.ring).max().unwrap_or(0);
    let (mut loads, mut legs, mut wave) = (problem.loads.clone(), Vec::new(), 0_u32);
    for (date, day) in days {
        let mut waits = providers(&mut loads, groups, &day);
        let place: FxHashMap<usize, usize> = day.iter().enumerate().map(|(at, group)| (*group, at)).collect();
        for (own, group) in waits.iter_mut().zip(&day) {
            own.extend(&groups[*group].needs);
        }
        if day.iter().any(|group| groups[*group].is_own) {
            let before = numbers.range(..date).next_back().map_or(0, |(_, number)| *number);
            wave =
                numbers.get(&date).copied().unwrap_or(before.saturating_add(1)).max(wave.saturating_add(1));
        }
        let within: Vec<Vec<usize>> = waits
            .iter()
            .map(|own| own.iter().filter_map(|other| place.get(other).copied()).collect())
            .collect();
        for mut block in blocks_in_order(&within) {
            block.retain(|at| groups[day[*at]].is_own);
            last_ring += u32::from(block.len() > 1);
            for at in &block {
                let group = &groups[day[*at]];
                let numbers: BTreeSet<u32> = waits[*at]
                    .iter()
                    .map(|other| groups[*other].leader.number)
                    .filter(|it| *it != group.leader.number)
                    .collect();
                let leg = Leg {
                    wave,
                    sequence: 0,
                    date,
                    ring: (block.len() > 1).then_some(last_ring),
                    waits_for: numbers.into_iter().collect(),
                };
                legs.push((
                    group.moves().map(|move_: &Move| move_.id).collect(),
                    group.leader.is_first_half(&projection.project),
                    leg,
                ));
            }
        }
    }
    legs
}
