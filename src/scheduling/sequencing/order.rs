//! Simulating the move groups, one block at a time, so that no seat is ever wanted before it is free.

use std::collections::BTreeSet;

use petgraph::graph::{DiGraph, NodeIndex};

use super::problem::SequencingProblem;
use super::swing::SwingSeats;
use super::windows::{DateWindow, Gate};

/// One group, or a ring of groups that can only be done together.
pub struct GroupBlock {
    /// The index of each group, with those of the groups that it waits for.
    pub groups: Vec<(usize, Vec<usize>)>,
    /// How many of a wave's moves the block takes up.
    pub weight: usize,
}

/// The key that decides which group goes first: the one whose dates require it, then one that keeps a free seat going
/// round, then the lowest index.
type Turn = (DateWindow, bool, usize);

/// How far one group has come in the simulation.
#[derive(Clone, Default)]
pub(super) struct GroupState {
    pub is_done: bool,
    /// How many closed gates the group is still behind.
    pub shut_gates: usize,
    /// The gates that wait for the group.
    opens: Vec<usize>,
    needed_by: Vec<usize>,
    is_on_cycle: bool,
}

/// Does the groups one after another, keeping count of the free seats.
pub(super) struct OrderSimulator<'p, 'a> {
    pub problem: &'p mut SequencingProblem<'a>,
    pub states: Vec<GroupState>,
    /// For each pool, the groups that leave it.
    pub departures: Vec<Vec<usize>>,
    /// For each pool, the groups that wait for room in it.
    waiting: Vec<BTreeSet<Turn>>,
    /// How many groups each gate still waits for.
    gates_left: Vec<usize>,
    ready: BTreeSet<Turn>,
    /// The groups that use up a free seat for good. They are put off while a ring could use it as its swing seat.
    put_off: Vec<usize>,
    /// Whether such groups are being put off.
    is_saving_seats: bool,
    blocks: Vec<GroupBlock>,
}

/// Puts every group in a block, and returns the blocks so that each comes after those that it waits for.
pub fn blocks(problem: &mut SequencingProblem<'_>) -> Result<Vec<GroupBlock>, String> {
    let mut seats = SwingSeats::new(problem);
    let mut simulator = OrderSimulator::new(problem);
    let mut on_cycles: Vec<usize> =
        (0..simulator.states.len()).filter(|group| simulator.states[*group].is_on_cycle).collect();
    on_cycles.sort_by_key(|group| simulator.turn(*group));
    let mut may_invent_a_seat = false;
    loop {
        let before = simulator.blocks.len();
        simulator.play_singles();
        simulator.play_rings(&on_cycles, &mut seats, may_invent_a_seat);
        on_cycles.retain(|group| !simulator.states[*group].is_done);
        if simulator.blocks.len() == before {
            simulator.is_saving_seats = false;
            for group in std::mem::take(&mut simulator.put_off) {
                simulator.offer(group);
            }
            simulator.play_singles();
            simulator.is_saving_seats = true;
        }
        if simulator.blocks.len() == before {
            if may_invent_a_seat {
                break;
            }
            // Go on with imaginary swing seats, so that the refusal can say how many are lacking.
            may_invent_a_seat = true;
        }
    }
    seats.check(simulator.problem)?;
    let mut stuck = (0..simulator.states.len()).filter(|group| !simulator.states[*group].is_done).peekable();
    if stuck.peek().is_none() {
        return Ok(simulator.blocks);
    }
    Err(format!(
        "No order works for {}: they wait for each other, but cannot share a wave. \
         Check which tasks come after which, or allow more moves in a wave.",
        simulator.problem.name_groups(stuck)
    ))
}

impl<'p, 'a> OrderSimulator<'p, 'a> {
    fn new(problem: &'p mut SequencingProblem<'a>) -> Self {
        let group_count = problem.groups.len();
        let pool_count = problem.loads.pools.len();
        let mut states = vec![GroupState::default(); group_count];
        let mut departures = vec![Vec::new(); pool_count];
        // A group waits for the pools that it takes from, and a pool for the groups that leave it.
        let mut waits = Vec::new();
        for (index, group) in problem.groups.iter().enumerate() {
            for claim in &group.leaves {
                departures[claim.pool].push(index);
            }
            for needed in &group.needs {
                states[*needed].needed_by.push(index);
            }
            waits.extend(group.leaves.iter().map(|claim| (group_count + claim.pool, index)));
            waits.extend(group.takes.iter().map(|claim| (index, group_count + claim.pool)));
            waits.extend(group.needs.iter().map(|needed| (index, *needed)));
        }
        let graph = DiGraph::<(), (), usize>::from_edges(waits);
        let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1);
        for group in cycles.flatten().map(NodeIndex::index).filter(|node| *node < group_count) {
            states[group].is_on_cycle = true;
        }
        for (index, gate) in problem.gates.iter().enumerate() {
            for group in &gate.before {
                states[*group].opens.push(index);
            }
            for group in &gate.after {
                states[*group].shut_gates += 1;
            }
        }
        let mut simulator = Self {
            gates_left: problem.gates.iter().map(|gate| gate.before.len()).collect(),
            problem,
            states,
            departures,
            waiting: vec![BTreeSet::new(); pool_count],
            ready: BTreeSet::new(),
            put_off: Vec::new(),
            is_saving_seats: true,
            blocks: Vec::new(),
        };
        for group in 0..group_count {
            simulator.offer(group);
        }
        simulator
    }

    fn turn(&self, group: usize) -> Turn {
        (self.problem.groups[group].window, !self.states[group].is_on_cycle, group)
    }

    fn waits_only_for_a_seat(&self, group: usize) -> bool {
        let has_needs = self.problem.groups[group].needs.iter().any(|needed| !self.states[*needed].is_done);
        !self.states[group].is_done && self.states[group].shut_gates == 0 && !has_needs
    }

    /// Queues `group` if it waits for nothing but a seat.
    fn offer(&mut self, group: usize) {
        if self.waits_only_for_a_seat(group) {
            self.ready.insert(self.turn(group));
        }
    }

    /// Queues the first group that waits at `pool` and fits there. That group wakes the next when it has had its turn.
    fn wake(&mut self, pool: usize) {
        let loads = &self.problem.loads;
        let groups = &self.problem.groups;
        if loads.pools[pool].has_any_room() {
            let fits = |(.., group): &&Turn| {
                groups[*group].takes.iter().all(|claim| claim.pool != pool || loads.fits(*claim))
            };
            if let Some(turn) = self.waiting[pool].iter().find(fits).copied() {
                self.waiting[pool].remove(&turn);
                self.ready.insert(turn);
            }
        }
    }

    /// Does every group that can go by itself, until none is left.
    pub fn play_singles(&mut self) {
        while let Some(turn @ (.., index)) = self.ready.pop_first() {
            let group = &self.problem.groups[index];
            let takes = group.takes.clone();
            let is_done = self.states[index].is_done;
            let mut lacking = None;
            if !is_done
                && self.is_saving_seats
                && group.leaves.is_empty()
                && !takes.is_empty()
                && group.window == DateWindow::ANY
            {
                self.put_off.push(index);
            } else if !is_done {
                lacking = self.lacking_pool(index);
                if let Some(pool) = lacking {
                    self.waiting[pool].insert(turn);
                } else {
                    self.commit(&[index]);
                }
            }
            for claim in takes.into_iter().filter(|claim| Some(claim.pool) != lacking) {
                self.wake(claim.pool);
            }
        }
    }

    /// Returns a pool that would be too full if `group` were done next.
    fn lacking_pool(&mut self, group: usize) -> Option<usize> {
        let loads = &mut self.problem.loads;
        let group = &self.problem.groups[group];
        loads.shift(&group.leaves, &group.takes, 1);
        let lacking = group.takes.iter().find(|claim| loads.short_days(**claim, 0).is_some());
        loads.shift(&group.leaves, &group.takes, -1);
        lacking.map(|claim| claim.pool)
    }

    /// Does `members` together as one block, and releases the groups that waited for them.
    pub fn commit(&mut self, members: &[usize]) {
        let SequencingProblem { groups, loads, .. } = &mut *self.problem;
        for index in members {
            loads.shift(&groups[*index].leaves, &groups[*index].takes, 1);
            for claim in &groups[*index].leaves {
                loads.hand_in(*claim, *index);
            }
        }
        let mut block = GroupBlock {
            groups: Vec::new(),
            weight: members.iter().map(|index| groups[*index].weight).sum(),
        };
        for index in members {
            let is_partner = |other: usize| !self.states[other].is_done;
            let providers = groups[*index].takes.iter().flat_map(|claim| loads.hand_out(*claim, is_partner));
            block.groups.push((*index, providers.chain(groups[*index].needs.iter().copied()).collect()));
        }
        self.blocks.push(block);
        for index in members {
            self.states[*index].is_done = true;
        }
        for index in members {
            self.release_what_waits_for(*index);
        }
    }

    fn release_what_waits_for(&mut self, group: usize) {
        let mut released = std::mem::take(&mut self.states[group].needed_by);
        for gate in std::mem::take(&mut self.states[group].opens) {
            self.gates_left[gate] -= 1;
            if self.gates_left[gate] > 0 {
                continue;
            }
            for after in &self.problem.gates[gate].after {
                self.states[*after].shut_gates -= 1;
                released.push(*after);
            }
        }
        for group in released {
            self.offer(group);
        }
        for claim in self.problem.groups[group].leaves.clone() {
            self.wake(claim.pool);
        }
    }

    /// Does a new first leg for `group` at once, which leaves `group` to go on from the swing seat.
    pub fn send_ahead(&mut self, group: usize, first_leg: super::problem::MoveGroup<'a>) {
        let index = self.states.len();
        let problem = &mut *self.problem;
        problem.groups[group].leaves.clone_from(&first_leg.takes);
        self.departures.resize(problem.loads.pools.len(), Vec::new());
        self.waiting.resize(problem.loads.pools.len(), BTreeSet::new());
        for claim in &first_leg.takes {
            self.departures[claim.pool].push(group);
        }
        problem.groups.push(first_leg);
        self.states.push(GroupState::default());
        // Both gates are open by now, and only count when the waves are packed.
        let planned = self.gates_left.len();
        for gate in problem.gates[..planned].iter_mut().filter(|gate| gate.after.contains(&group)) {
            gate.after.push(index);
        }
        problem.gates.push(Gate { before: vec![index], after: vec![group], working_days: 0 });
        self.commit(&[index]);
    }
}
