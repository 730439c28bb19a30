//! Playing the jobs through, one block at a time, so that no seat is ever wanted before it is free.

use std::collections::BTreeSet;

use petgraph::graph::{DiGraph, NodeIndex};

use super::problem::Problem;
use super::swing::SwingSeats;
use super::windows::{Gate, Window};

/// One job, or a ring of jobs that can only be done together.
pub struct Block {
    /// Each with the jobs that it waits for.
    pub jobs: Vec<(usize, Vec<usize>)>,
    pub weight: usize,
}

/// Who goes first: whoever must, then whoever keeps a free seat going round, then by number.
type Turn = (Window, bool, usize);

#[derive(Clone, Default)]
pub(super) struct Standing {
    pub is_done: bool,
    pub shut_gates: usize,
    /// The gates that it is before.
    opens: Vec<usize>,
    needed_by: Vec<usize>,
    is_on_cycle: bool,
}

pub(super) struct Player<'p, 'a> {
    pub problem: &'p mut Problem<'a>,
    pub standings: Vec<Standing>,
    /// For each pool, the jobs that leave it and the jobs that wait for room in it.
    pub departures: Vec<Vec<usize>>,
    waiting: Vec<BTreeSet<Turn>>,
    /// How many jobs each gate still waits for.
    gates_left: Vec<usize>,
    ready: BTreeSet<Turn>,
    /// Jobs that use up a free seat for good, put off while a ring could use it as its swing seat.
    put_off: Vec<usize>,
    is_sparing: bool,
    blocks: Vec<Block>,
}

/// Every job in a block, each block after those that it waits for.
pub fn blocks(problem: &mut Problem<'_>) -> Result<Vec<Block>, String> {
    let mut seats = SwingSeats::new(problem);
    let mut player = Player::new(problem);
    let mut on_cycles: Vec<usize> =
        (0..player.standings.len()).filter(|job| player.standings[*job].is_on_cycle).collect();
    on_cycles.sort_by_key(|job| player.turn(*job));
    let mut may_invent_a_seat = false;
    loop {
        let before = player.blocks.len();
        player.play_singles();
        player.play_rings(&on_cycles, &mut seats, may_invent_a_seat);
        on_cycles.retain(|job| !player.standings[*job].is_done);
        if player.blocks.len() == before {
            player.is_sparing = false;
            for job in std::mem::take(&mut player.put_off) {
                player.offer(job);
            }
            player.play_singles();
            player.is_sparing = true;
        }
        if player.blocks.len() == before && std::mem::replace(&mut may_invent_a_seat, true) {
            break;
        }
    }
    seats.check(player.problem)?;
    let mut stuck = (0..player.standings.len()).filter(|job| !player.standings[*job].is_done).peekable();
    if stuck.peek().is_none() {
        return Ok(player.blocks);
    }
    Err(format!(
        "No order works for {}: they wait for each other, but cannot share a wave. \
         Check which tasks come after which, or allow more moves in a wave.",
        player.problem.name_jobs(stuck)
    ))
}

impl<'p, 'a> Player<'p, 'a> {
    fn new(problem: &'p mut Problem<'a>) -> Self {
        let jobs = problem.jobs.len();
        let pools = problem.loads.pools.len();
        let mut standings = vec![Standing::default(); jobs];
        let mut departures = vec![Vec::new(); pools];
        // A job waits for the pools that it takes from, and a pool for the jobs that leave it.
        let mut waits = Vec::new();
        for (index, job) in problem.jobs.iter().enumerate() {
            for claim in &job.leaves {
                departures[claim.pool].push(index);
            }
            for needed in &job.needs {
                standings[*needed].needed_by.push(index);
            }
            waits.extend(job.leaves.iter().map(|claim| (jobs + claim.pool, index)));
            waits.extend(job.takes.iter().map(|claim| (index, jobs + claim.pool)));
            waits.extend(job.needs.iter().map(|needed| (index, *needed)));
        }
        let graph = DiGraph::<(), (), usize>::from_edges(waits);
        let cycles = petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1);
        for job in cycles.flatten().map(NodeIndex::index).filter(|node| *node < jobs) {
            standings[job].is_on_cycle = true;
        }
        for (index, gate) in problem.gates.iter().enumerate() {
            for job in &gate.before {
                standings[*job].opens.push(index);
            }
            for job in &gate.after {
                standings[*job].shut_gates += 1;
            }
        }
        let mut player = Self {
            gates_left: problem.gates.iter().map(|gate| gate.before.len()).collect(),
            problem,
            standings,
            departures,
            waiting: vec![BTreeSet::new(); pools],
            ready: BTreeSet::new(),
            put_off: Vec::new(),
            is_sparing: true,
            blocks: Vec::new(),
        };
        for job in 0..jobs {
            player.offer(job);
        }
        player
    }

    fn turn(&self, job: usize) -> Turn {
        (self.problem.jobs[job].window, !self.standings[job].is_on_cycle, job)
    }

    fn waits_only_for_a_seat(&self, job: usize) -> bool {
        let has_needs = self.problem.jobs[job].needs.iter().any(|needed| !self.standings[*needed].is_done);
        !self.standings[job].is_done && self.standings[job].shut_gates == 0 && !has_needs
    }

    fn offer(&mut self, job: usize) {
        if self.waits_only_for_a_seat(job) {
            self.ready.insert(self.turn(job));
        }
    }

    /// Queues the first job that waits at `pool` and now fits there. It wakes the next when it has had its turn.
    fn wake(&mut self, pool: usize) {
        let loads = &self.problem.loads;
        let jobs = &self.problem.jobs;
        if loads.pools[pool].has_any_room() {
            let fits = |turn: &&Turn| {
                jobs[turn.2].takes.iter().all(|claim| claim.pool != pool || loads.fits(*claim))
            };
            if let Some(turn) = self.waiting[pool].iter().find(fits).copied() {
                self.waiting[pool].remove(&turn);
                self.ready.insert(turn);
            }
        }
    }

    pub fn play_singles(&mut self) {
        while let Some(turn @ (.., index)) = self.ready.pop_first() {
            let job = &self.problem.jobs[index];
            let takes = job.takes.clone();
            let is_done = self.standings[index].is_done;
            let mut lacking = None;
            if !is_done
                && self.is_sparing
                && job.leaves.is_empty()
                && !takes.is_empty()
                && job.window == Window::ANY
            {
                self.put_off.push(index);
            } else if !is_done {
                lacking = self.lacking_pool(index);
                match lacking {
                    Some(pool) => _ = self.waiting[pool].insert(turn),
                    None => self.commit(&[index]),
                }
            }
            for claim in takes.into_iter().filter(|claim| Some(claim.pool) != lacking) {
                self.wake(claim.pool);
            }
        }
    }

    /// A pool that would be too full if `job` were done now.
    fn lacking_pool(&mut self, job: usize) -> Option<usize> {
        let loads = &mut self.problem.loads;
        let job = &self.problem.jobs[job];
        loads.shift(&job.leaves, &job.takes, 1);
        let lacking = job.takes.iter().find(|claim| loads.short_days(**claim, 0).is_some());
        loads.shift(&job.leaves, &job.takes, -1);
        lacking.map(|claim| claim.pool)
    }

    pub fn commit(&mut self, members: &[usize]) {
        let Problem { jobs, loads, .. } = &mut *self.problem;
        for index in members {
            loads.shift(&jobs[*index].leaves, &jobs[*index].takes, 1);
            for claim in &jobs[*index].leaves {
                loads.hand_in(*claim, *index);
            }
        }
        let mut block =
            Block { jobs: Vec::new(), weight: members.iter().map(|index| jobs[*index].weight).sum() };
        for index in members {
            let is_partner = |other: usize| !self.standings[other].is_done;
            let providers = jobs[*index].takes.iter().flat_map(|claim| loads.hand_out(*claim, is_partner));
            block.jobs.push((*index, providers.chain(jobs[*index].needs.iter().copied()).collect()));
        }
        self.blocks.push(block);
        for index in members.iter() {
            self.standings[*index].is_done = true;
        }
        for index in members.iter() {
            self.release_what_waits_for(*index);
        }
    }

    fn release_what_waits_for(&mut self, job: usize) {
        let mut released = std::mem::take(&mut self.standings[job].needed_by);
        for gate in std::mem::take(&mut self.standings[job].opens) {
            self.gates_left[gate] -= 1;
            for after in self.problem.gates[gate].after.iter().filter(|_| self.gates_left[gate] == 0) {
                self.standings[*after].shut_gates -= 1;
                released.push(*after);
            }
        }
        for job in released {
            self.offer(job);
        }
        for claim in self.problem.jobs[job].leaves.clone() {
            self.wake(claim.pool);
        }
    }

    /// Does a new first leg for `job` at once, which leaves `job` to go on from the swing seat.
    pub fn send_ahead(&mut self, job: usize, first_leg: super::problem::Job<'a>) {
        let index = self.standings.len();
        let problem = &mut *self.problem;
        problem.jobs[job].leaves.clone_from(&first_leg.takes);
        self.departures.resize(problem.loads.pools.len(), Vec::new());
        self.waiting.resize(problem.loads.pools.len(), BTreeSet::new());
        for claim in &first_leg.takes {
            self.departures[claim.pool].push(job);
        }
        problem.jobs.push(first_leg);
        self.standings.push(Standing::default());
        // Both gates are open by now, and only count when the waves are packed.
        let planned = self.gates_left.len();
        for gate in problem.gates[..planned].iter_mut().filter(|gate| gate.after.contains(&job)) {
            gate.after.push(index);
        }
        problem.gates.push(Gate { before: vec![index], after: vec![job], working_days: 0 });
        self.commit(&[index]);
    }
}
