//! Joins chains of pixels into strokes, as a pen would have drawn them: straight on at junctions and over small breaks.

use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::plane::{Pixel, Plane, centre_of};

/// Junctions this near each other are one.
const JUNCTION_PX: f64 = 3.0;
/// A dead end with no more pixels than this is a bump on the line that it leaves.
const LONGEST_SPUR: usize = 5;
/// The direction of an end is measured over this many pixels.
const HEADING_PIXELS: usize = 12;
/// The cosine of the sharpest bend that still counts as straight on.
const STRAIGHT_ON: f64 = 0.85;
/// The two sides of a break may be out of line by this much.
const BREAK_OFFSET_PX: f64 = 1.6;
const MOST_ENDS_TRIED: usize = 16;

/// The points along one run of the pen, about a pixel apart.
pub struct Stroke {
    pub points: Vec<DVec2>,
    /// Whether its start and its end lie on another stroke.
    pub is_attached: [bool; 2],
}

/// One end of a chain: twice the chain's index, plus one for its last pixel.
type End = usize;

struct Network {
    chains: Vec<Vec<Pixel>>,
    /// The ends that meet at each node. A chain that was dropped has none.
    nodes: Vec<Vec<End>>,
    /// The end that the pen goes on with from each end.
    sequels: Vec<Option<End>>,
}

impl Network {
    fn new(chains: Vec<Vec<Pixel>>) -> Self {
        let mut network = Self { sequels: vec![None; 2 * chains.len()], chains, nodes: Vec::new() };
        let mut node_at = FxHashMap::default();
        let mut places = Vec::new();
        let mut node_of: Vec<usize> = Vec::new();
        for end in 0..network.sequels.len() {
            let pixel = network.inward(end, 0);
            node_of.push(*node_at.entry(pixel).or_insert_with(|| {
                places.push(centre_of(pixel));
                places.len() - 1
            }));
        }
        let mut degrees = vec![0; places.len()];
        node_of.iter().for_each(|node| degrees[*node] += 1);
        let mut merged_into: Vec<usize> = (0..places.len()).collect();
        let root = |merged_into: &[usize], mut node: usize| {
            while merged_into[node] != node {
                node = merged_into[node];
            }
            node
        };
        let mut kept = Vec::new();
        for (index, chain) in network.chains.iter().enumerate() {
            let nodes = [node_of[2 * index], node_of[2 * index + 1]];
            let [a, b] = nodes.map(|node| root(&merged_into, node));
            let loose_ends = nodes.iter().filter(|node| degrees[**node] == 1).count();
            let is_short = chain.len() <= LONGEST_SPUR;
            if is_short && loose_ends == 0 && places[a].distance(places[b]) <= JUNCTION_PX {
                merged_into[a] = b;
            } else if !(is_short && loose_ends == 1) {
                kept.extend([2 * index, 2 * index + 1]);
            }
        }
        network.nodes = vec![Vec::new(); places.len()];
        for end in kept {
            network.nodes[root(&merged_into, node_of[end])].push(end);
        }
        network
    }

    /// Returns the pixel that lies `steps` along the chain from an end.
    fn inward(&self, end: End, steps: usize) -> Pixel {
        let chain = &self.chains[end / 2];
        let steps = steps.min(chain.len() - 1);
        chain[if end.is_multiple_of(2) { steps } else { chain.len() - 1 - steps }]
    }

    /// Returns the direction in which the pen leaves a chain. The last pixels are left out, since thinning bends them.
    fn heading(&self, end: End) -> DVec2 {
        let skipped = (self.chains[end / 2].len() / 5).min(2);
        (centre_of(self.inward(end, skipped)) - centre_of(self.inward(end, HEADING_PIXELS)))
            .normalize_or_zero()
    }

    fn join(&mut self, a: End, b: End) -> bool {
        let is_free = self.sequels[a].is_none() && self.sequels[b].is_none();
        if is_free {
            (self.sequels[a], self.sequels[b]) = (Some(b), Some(a));
        }
        is_free
    }

    /// Pairs the ends that run straight on. Every junction gets at least one pair, for the other ends to land on.
    fn pair_at_junctions(&mut self) {
        for node in 0..self.nodes.len() {
            let ends = &self.nodes[node];
            let mut pairs: Vec<(f64, End, End)> = (0..ends.len())
                .flat_map(|first| ends[first + 1..].iter().map(move |b| (ends[first], *b)))
                .map(|(a, b)| (-self.heading(a).dot(self.heading(b)), a, b))
                .collect();
            pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (rank, (straightness, a, b)) in pairs.into_iter().enumerate() {
                if rank == 0 || straightness >= STRAIGHT_ON {
                    self.join(a, b);
                }
            }
        }
    }

    /// Joins loose ends that face each other across a break.
    fn bridge(&mut self, longest_px: f64) {
        let place = |end| centre_of(self.inward(end, 0));
        let loose = self.nodes.iter().filter(|ends| ends.len() == 1).map(|ends| ends[0]);
        let tree = RTree::bulk_load(loose.map(|end| GeomWithData::new(place(end).to_array(), end)).collect());
        let mut bridges = Vec::new();
        for a in tree.iter().map(|found| found.data) {
            let near = tree.locate_within_distance(place(a).to_array(), longest_px * longest_px);
            for b in near.take(MOST_ENDS_TRIED).map(|found| found.data).filter(|b| a / 2 < b / 2) {
                let gap = place(b) - place(a);
                let [short, long] = {
                    let mut ends = [a, b];
                    ends.sort_by_key(|end| self.chains[end / 2].len());
                    ends
                };
                // A row of dots is stipple, so a break must be short beside the pieces that it parts.
                let is_small =
                    gap.length() <= self.chains[long / 2].len().min(2 * self.chains[short / 2].len()) as f64;
                if is_small
                    && -self.heading(a).dot(self.heading(b)) >= STRAIGHT_ON
                    && self.heading(a).dot(gap) > 0.0
                    && self.heading(long).perp_dot(gap).abs() <= BREAK_OFFSET_PX
                {
                    bridges.push((gap.length(), a, b));
                }
            }
        }
        bridges.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, a, b) in bridges {
            self.join(a, b);
        }
    }

    fn strokes(&self, strength: &Plane) -> Vec<Stroke> {
        let mut is_attached = vec![false; self.sequels.len()];
        self.nodes.iter().filter(|ends| ends.len() > 1).flatten().for_each(|end| is_attached[*end] = true);
        let mut is_drawn = vec![false; self.chains.len()];
        // Open strokes go first, so that whatever is left is a ring.
        let (open, paired): (Vec<End>, Vec<End>) =
            self.nodes.iter().flatten().partition(|end| self.sequels[**end].is_none());
        let mut strokes = Vec::new();
        for start in open.into_iter().chain(paired) {
            let mut pixels = Vec::new();
            let (mut next, mut last) = (Some(start), start);
            while let Some(end) = next.filter(|end| !is_drawn[end / 2]) {
                is_drawn[end / 2] = true;
                pixels.extend((0..self.chains[end / 2].len()).map(|steps| self.inward(end, steps)));
                last = end ^ 1;
                next = self.sequels[last];
            }
            if next.is_some() {
                pixels.extend(pixels.first().copied());
            }
            pixels.dedup();
            if pixels.len() > 1 {
                let points = pixels.into_iter().map(|pixel| centred(strength, pixel)).collect();
                strokes.push(Stroke { points, is_attached: [is_attached[start], is_attached[last]] });
            }
        }
        strokes
    }
}

/// Returns the middle of the ink around a pixel, which places a line to a fraction of a pixel.
fn centred(strength: &Plane, (x, y): Pixel) -> DVec2 {
    /// The pixel itself always has some weight, because an edge between tints has no ink.
    const OWN_WEIGHT: f64 = 30.0;
    let (mut sum, mut total) = (centre_of((x, y)) * OWN_WEIGHT, OWN_WEIGHT);
    for near in (-1..=1).flat_map(|dy| (-1..=1).map(move |dx| (x + dx, y + dy))) {
        let weight = f64::from(strength.get(near));
        sum += centre_of(near) * weight;
        total += weight;
    }
    sum / total
}

/// Returns the strokes that the chains make, with breaks of up to `longest_break_px` bridged.
pub fn strokes(chains: Vec<Vec<Pixel>>, strength: &Plane, longest_break_px: f64) -> Vec<Stroke> {
    let mut network = Network::new(chains);
    network.pair_at_junctions();
    network.bridge(longest_break_px);
    network.strokes(strength)
}
