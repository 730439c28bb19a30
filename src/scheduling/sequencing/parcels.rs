//! What the packing needs to know of each block: its size, its dates, its teams and what it holds up.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::order::GroupBlock;
use super::problem::{MoveGroup, SequencingProblem};
use super::windows::DateWindow;
use crate::model::day_before;
use crate::text::natural_key;

/// A block, with what the packing needs to know of it. It has the same index as its block.
pub struct Parcel {
    pub weight: usize,
    /// The dates allowed. The deadline allows for everything that waits for the block.
    pub window: DateWindow,
    /// The group whose own deadline is the reason for this one.
    pub cause: usize,
    pub teams: Vec<usize>,
    /// The blocks that this one waits for.
    pub needs: Vec<usize>,
    pub needed_by: Vec<usize>,
    /// The gates that wait for the block, once for each of its groups.
    pub opens: Vec<usize>,
    /// The gates that the block waits for, once for each of its groups.
    pub behind: Vec<usize>,
    /// The least number of days that must follow the block's own.
    tail: u32,
}

/// The key that decides which block is packed first: the one that sorts lowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority {
    deadline: Date,
    tail: Reverse<u32>,
    weight: Reverse<usize>,
    team: usize,
    pub block: usize,
}

/// The parcels of all the blocks.
pub struct Parcels {
    pub all: Vec<Parcel>,
    /// The blocks of each team that has several, the largest team first.
    pub teams: Vec<Vec<usize>>,
    /// The block of each group.
    pub block_of: Vec<usize>,
}

impl Parcels {
    pub fn new(problem: &SequencingProblem<'_>, blocks: &[GroupBlock]) -> Self {
        let mut block_of = vec![0; problem.groups.len()];
        let mut teams: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        let mut all: Vec<Parcel> = Vec::new();
        let mut team_weights: BTreeMap<_, usize> = BTreeMap::new();
        for group in &problem.groups {
            *team_weights.entry(group.team).or_default() += group.weight;
        }
        // A team that is too large for one wave, and people who are in none, are kept together by room instead.
        let party_of = |group: &MoveGroup<'_>| {
            let (present, project) = (problem.projection.present(), &problem.projection.project);
            let is_whole = group.team.is_some() && team_weights[&group.team] <= problem.per_wave;
            let room = group
                .leader
                .from
                .filter(|_| group.is_own && !is_whole)
                .map(|from| natural_key(&present.code(present.room_of(from))));
            (is_whole || room.is_some()).then(|| (group.team.map(|team| project.name_of(team)), room))
        };
        for (index, block) in blocks.iter().enumerate() {
            for (group, _) in &block.groups {
                block_of[*group] = index;
            }
            let groups = || block.groups.iter().map(|(group, _)| &problem.groups[*group]);
            for party in groups().filter_map(party_of).collect::<BTreeSet<_>>() {
                teams.entry(party).or_default().push(index);
            }
            let providers =
                block.groups.iter().flat_map(|(_, providers)| providers).map(|group| block_of[*group]);
            // The order among the moves of other schedules is not this schedule's concern.
            let matters = |other: &usize| *other != index && block.weight + blocks[*other].weight > 0;
            let needs: Vec<_> = providers.filter(matters).collect::<BTreeSet<_>>().into_iter().collect();
            for needed in &needs {
                all[*needed].needed_by.push(index);
            }
            let window = groups().fold(DateWindow::ANY, |window, group| window.within(group.window));
            let cause = block
                .groups
                .iter()
                .map(|(group, _)| *group)
                .min_by_key(|group| problem.groups[*group].window.latest)
                .unwrap_or(0);
            all.push(Parcel {
                weight: block.weight,
                window,
                cause,
                teams: Vec::new(),
                needs,
                needed_by: Vec::new(),
                opens: Vec::new(),
                behind: Vec::new(),
                tail: 0,
            });
        }
        for (index, gate) in problem.gates.iter().enumerate() {
            for group in &gate.before {
                all[block_of[*group]].opens.push(index);
            }
            for group in &gate.after {
                all[block_of[*group]].behind.push(index);
            }
        }
        let mut teams: Vec<Vec<usize>> = teams.into_values().filter(|members| members.len() > 1).collect();
        teams.sort_by_key(|members| Reverse(members.len()));
        for (team, members) in teams.iter().enumerate() {
            for block in members {
                all[*block].teams.push(team);
            }
        }
        let mut parcels = Self { all, teams, block_of };
        parcels.pass_deadlines_back(problem);
        parcels
    }

    /// Tightens each block's deadline and tail for the blocks that wait for it. Blocks come after all that they wait
    /// for, so one pass from the end is enough.
    fn pass_deadlines_back(&mut self, problem: &SequencingProblem<'_>) {
        let calendar = &problem.projection.project.settings.calendar;
        let mut gates = vec![((Date::MAX, 0), 0); problem.gates.len()];
        for index in (0..self.all.len()).rev() {
            let parcel = &self.all[index];
            let waiting = parcel
                .needed_by
                .iter()
                .map(|other| &self.all[*other])
                .map(|other| ((other.window.latest, other.cause), other.tail));
            let gated = parcel.opens.iter().map(|gate| {
                let ((latest, cause), tail) = gates[*gate];
                let days = problem.gates[*gate].working_days;
                let latest =
                    if latest == Date::MAX { latest } else { day_before(calendar.before_days(latest, days)) };
                ((latest, cause), tail + 1 + days)
            });
            let tighter = |a: ((Date, usize), u32), b: ((Date, usize), u32)| (a.0.min(b.0), a.1.max(b.1));
            let own = waiting.chain(gated).fold(((parcel.window.latest, parcel.cause), 0), tighter);
            for gate in &parcel.behind {
                gates[*gate] = tighter(gates[*gate], own);
            }
            let parcel = &mut self.all[index];
            ((parcel.window.latest, parcel.cause), parcel.tail) = own;
        }
    }

    pub fn priority(&self, block: usize, by_deadline: bool) -> Priority {
        let parcel = &self.all[block];
        Priority {
            deadline: if by_deadline { parcel.window.latest } else { Date::MAX },
            tail: Reverse(parcel.tail),
            weight: Reverse(parcel.weight),
            team: parcel.teams.first().copied().unwrap_or(usize::MAX),
            block,
        }
    }

    /// Returns the first of `ready` whose weight is at most `room`.
    pub fn first_that_fits(ready: &BTreeSet<Priority>, room: usize) -> Option<Priority> {
        let mut next = *ready.first()?;
        while next.weight.0 > room {
            next = *ready.range(Priority { weight: Reverse(room), team: 0, block: 0, ..next }..).next()?;
        }
        Some(next)
    }
}
