//! Stairs that are only lines of an underlay.

use std::ops::RangeInclusive;

use crate::geometry::{Outline, Segment};

const WIDTHS_M: RangeInclusive<f64> = 0.7..=5.0;
const TREADS_M: RangeInclusive<f64> = 0.2..=0.4;
const FEWEST_STEPS: usize = 4;
/// A room with more lines of a step's width than this is hatched.
const MOST_LINES: usize = 2_000;

/// Returns the floor of each flight: a row of like lines, each one tread from the last.
pub fn flights(lines: &[Segment]) -> Vec<Outline> {
    let mut steps: Vec<Segment> =
        lines.iter().copied().filter(|line| WIDTHS_M.contains(&line.length())).collect();
    if steps.len() > MOST_LINES {
        return Vec::new();
    }
    let is_next = |step: Segment, other: Segment| {
        let apart = other.0.midpoint(other.1) - step.0.midpoint(step.1);
        step.heading().perp_dot(other.heading()).abs() < 0.02
            && (step.length() - other.length()).abs() < 0.15
            && apart.dot(step.heading()).abs() < 0.1
            && TREADS_M.contains(&apart.length())
    };
    let mut flights = Vec::new();
    while let Some(first) = steps.pop() {
        let mut flight = vec![first];
        let mut index = 0;
        while let Some(step) = flight.get(index).copied() {
            flight.extend(steps.extract_if(.., |other| is_next(step, *other)));
            index += 1;
        }
        let floor = Outline::ring(flight.iter().flat_map(|step| [step.0, step.1])).hull();
        // Lines that are drawn twice make no more steps.
        if floor.area_m2() / first.length() >= (FEWEST_STEPS - 1) as f64 * 0.24 {
            flights.push(floor);
        }
    }
    flights
}
