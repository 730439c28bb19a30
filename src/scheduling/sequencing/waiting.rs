//! Who waits for whom within one day.

use std::collections::BTreeSet;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::loads::SeatPools;
use super::problem::MoveGroup;

/// Does the groups of `day`, in that order as far as the seats allow. Returns for each the groups whose seats it takes,
/// those of earlier days included. Groups wait for each other in a circle only where nobody else can go first.
pub fn providers(loads: &mut SeatPools, groups: &[MoveGroup<'_>], day: &[usize]) -> Vec<Vec<usize>> {
    let mut providers = vec![Vec::new(); day.len()];
    let mut ready: BTreeSet<usize> = (0..day.len()).collect();
    let mut seated = ready.clone();
    let mut waiting: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    loop {
        let next = ready.pop_first();
        let is_wanted =
            |at: &usize| groups[day[*at]].leaves.iter().any(|claim| waiting.contains_key(&claim.pool));
        // When all wait, one leaves its seat before it has a new one.
        let Some(at) = next.or_else(|| seated.iter().copied().find(is_wanted)) else { break };
        let group = &groups[day[at]];
        let leaves = if seated.contains(&at) { &group.leaves[..] } else { &[] };
        let takes = if next.is_some() { &group.takes[..] } else { &[] };
        loads.shift(leaves, takes, 1);
        if let Some(short) = takes.iter().find(|claim| loads.short_days(**claim, 0).is_some()) {
            loads.shift(leaves, takes, -1);
            waiting.entry(short.pool).or_default().push(at);
            continue;
        }
        seated.remove(&at);
        for claim in leaves {
            loads.hand_in(*claim, day[at]);
            ready.extend(waiting.remove(&claim.pool).unwrap_or_default());
        }
        providers[at].extend(
            takes
                .iter()
                .flat_map(|claim| loads.hand_out(*claim, |_| false))
                .filter(|other| *other != day[at]),
        );
    }
    // Whoever still waits goes to a space that is too full, which is a finding of its own.
    for at in waiting.into_values().flatten().collect::<BTreeSet<_>>() {
        let group = &groups[day[at]];
        let leaves = if seated.contains(&at) { &group.leaves[..] } else { &[] };
        loads.shift(leaves, &group.takes, 1);
        leaves.iter().for_each(|claim| loads.hand_in(*claim, day[at]));
    }
    providers
}

/// Sorts the indices of `waits` into blocks, so that each block comes after those that it waits for, and otherwise in
/// the order of the indices. A block of several is a circle.
pub fn blocks_in_order(waits: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let edges = waits
        .iter()
        .enumerate()
        .flat_map(|(at, others)| others.iter().chain([&at]).map(|other| (at, *other)).collect::<Vec<_>>());
    let circles = petgraph::algo::kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges));
    let mut blocks: Vec<Vec<usize>> = circles
        .into_iter()
        .map(|nodes| BTreeSet::from_iter(nodes.into_iter().map(NodeIndex::index)).into_iter().collect())
        .collect();
    blocks.sort_unstable();
    let block_of: FxHashMap<usize, usize> = blocks
        .iter()
        .enumerate()
        .flat_map(|(block, members)| members.iter().map(move |at| (*at, block)))
        .collect();
    let mut is_placed = vec![false; blocks.len()];
    let mut ordered = Vec::new();
    let mut open: Vec<usize> = (0..blocks.len()).rev().collect();
    while let Some(block) = open.pop() {
        let needed = blocks[block].iter().flat_map(|at| &waits[*at]).map(|other| block_of[other]);
        let needed: BTreeSet<usize> = needed.filter(|other| *other != block && !is_placed[*other]).collect();
        if !needed.is_empty() {
            open.push(block);
            open.extend(needed.into_iter().rev());
        } else if !std::mem::replace(&mut is_placed[block], true) {
            ordered.push(blocks[block].clone());
        }
    }
    ordered
}
