//! Simulated annealing whose temperature follows a falling share of accepted swaps, so that no scale needs tuning.

use fastrand::Rng;

use super::AssignmentProblem;

/// The temperature is corrected this many times in a run.
const STAGES: usize = 400;

/// An assignment that knows what a swap of two units does to weight times distance.
pub trait Landscape {
    /// Returns the slot of each unit.
    fn slots(&self) -> &[usize];
    /// Returns two units to try swapping.
    fn propose(&mut self, rng: &mut Rng) -> (usize, usize);
    /// Returns how much swapping `a` and `b` would add to weight times distance.
    fn change(&self, a: usize, b: usize) -> f32;
    fn swap(&mut self, a: usize, b: usize);
}

/// How long a run of annealing is, and how hot.
pub struct Cooling {
    pub trials: usize,
    /// The shares of all trials that make things worse and are accepted, at the start and at the end.
    pub uphill: (f32, f32),
}

/// Returns how much a swap would add to the cost, or `None` if it is not allowed.
fn change(problem: &AssignmentProblem, landscape: &impl Landscape, a: usize, b: usize) -> Option<f32> {
    let at_a = landscape.slots()[a];
    let at_b = landscape.slots()[b];
    (a != b && problem.allows(a, at_b) && problem.allows(b, at_a)).then(|| {
        let moving = problem.moving(a, at_b) - problem.moving(a, at_a)
            + (problem.moving(b, at_a) - problem.moving(b, at_b));
        landscape.change(a, b) + moving
    })
}

/// Returns the temperature at which `share` of the trials from here would go uphill.
fn first_temperature(
    problem: &AssignmentProblem,
    landscape: &mut impl Landscape,
    share: f32,
    rng: &mut Rng,
) -> f32 {
    let trial = |_| {
        let (a, b) = landscape.propose(rng);
        change(problem, landscape, a, b).filter(|change| *change > 0.0)
    };
    let mut rises: Vec<_> = (0..400).filter_map(trial).collect();
    rises.sort_by(f32::total_cmp);
    rises.get((rises.len() as f32 * share) as usize).copied().unwrap_or(1.0)
}

/// Anneals `landscape`. Returns the slots that it ends with, and whether it ran to the end without being stopped.
pub fn anneal(
    problem: &AssignmentProblem,
    landscape: &mut impl Landscape,
    cooling: &Cooling,
    rng: &mut Rng,
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<usize>, bool) {
    let mut temperature = first_temperature(problem, landscape, cooling.uphill.0, rng);
    let trials = cooling.trials / STAGES + 1;
    // The last stages only go down.
    for stage in 0..STAGES + STAGES / 50 {
        if is_stopped() {
            return (landscape.slots().to_vec(), false);
        }
        let heat = if stage < STAGES { temperature } else { 0.0 };
        let mut rises = 0.0;
        let mut chances = 0.0;
        for _ in 0..trials {
            let (a, b) = landscape.propose(rng);
            let Some(change) = change(problem, landscape, a, b).filter(|change| *change != 0.0) else {
                continue;
            };
            chances += 1.0;
            if change < 0.0 || (change < heat * 14.0 && rng.f32() < (-change / heat).exp()) {
                landscape.swap(a, b);
                if change > 0.0 {
                    rises += 1.0;
                }
            }
        }
        let (first, last) = cooling.uphill;
        let wanted = chances * first * (last / first).powf(stage as f32 / STAGES as f32);
        temperature *= ((wanted + 1.0) / (rises + 1.0)).powf(0.12).clamp(0.75, 1.05);
    }
    (landscape.slots().to_vec(), true)
}
