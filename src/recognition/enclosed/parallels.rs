//! What the lines beside a line say about it: walls come in pairs, and hatches and stairs in evenly spaced rows.

use rayon::prelude::*;

use crate::recognition::lines::{Line, Lines};

const THINNEST_WALL_M: f64 = 0.03;
const THICKEST_WALL_M: f64 = 0.52;
/// Floor and ceiling tiles are up to two feet wide.
const WIDEST_TILE_M: f64 = 0.63;
const SHORTEST_M: f64 = 0.15;
const MOST_NEIGHBOURS: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Company {
    #[default]
    Alone,
    /// Another line of the same pen runs beside it, as the other face of a wall does.
    Paired,
    /// It is inside a row of evenly spaced lines.
    Hatch,
    /// It is inside a row that is spaced as a stair's treads are.
    Tread,
}

/// A parallel line of the same pen: its index, how far it lies to the left, and how much of the length it shares.
type Beside = (usize, f64, f64);

fn parallels(lines: &Lines, line: &Line) -> Vec<Beside> {
    let (start, heading, length) = (line.segment.0, line.segment.heading(), line.segment.length());
    if length < SHORTEST_M {
        return Vec::new();
    }
    let beside = |(index, other): (usize, &Line)| {
        let (from, to) = (other.segment.0 - start, other.segment.1 - start);
        let offset = heading.perp_dot(from.midpoint(to));
        let (near, far) = (heading.dot(from).min(heading.dot(to)), heading.dot(from).max(heading.dot(to)));
        let shared = (far.min(length) - near.max(0.0)) / length;
        let is_parallel = heading.perp_dot(to - from).abs() < 0.04 * (far - near);
        (is_parallel && shared > 0.02 && (0.012..=WIDEST_TILE_M).contains(&offset.abs()))
            .then_some((index, offset, shared))
    };
    let most = MOST_NEIGHBOURS * (1 + length as usize);
    let near = lines.near(line.segment.bounds().grown(WIDEST_TILE_M)).take(most);
    near.filter(|(_, other)| other.pen == line.pen).filter_map(beside).collect()
}

/// Returns the neighbours on either side and their distance, if both are equally far away.
fn even_neighbours(parallels: &[Beside]) -> Option<([usize; 2], f64)> {
    let nearest = |side: f64| {
        let on_side = parallels.iter().filter(|(_, offset, shared)| offset * side > 0.0 && *shared > 0.4);
        on_side.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    };
    let (left, right) = (nearest(1.0)?, nearest(-1.0)?);
    ((left.1 + right.1).abs() < left.1 * 0.12).then_some(([left.0, right.0], left.1))
}

/// Returns the company of each line.
pub fn company(lines: &Lines) -> Vec<Company> {
    let evens: Vec<_> = lines.all.par_iter().map(|line| even_neighbours(&parallels(lines, line))).collect();
    // A window can have four evenly spaced lines, but is thinner than four tiles or treads.
    let is_in_row = |index: usize| {
        evens[index].is_some_and(|(neighbours, spacing)| {
            let in_step = |other: &&usize| {
                evens[**other].is_some_and(|(_, theirs)| (theirs / spacing - 1.0).abs() < 0.15)
            };
            neighbours.iter().filter(in_step).count() > usize::from(spacing < 0.15)
        })
    };
    let judge = |(index, line): (usize, &Line)| match evens[index] {
        Some((_, 0.22..0.36)) if is_in_row(index) && (0.7..3.5).contains(&line.segment.length()) => {
            Company::Tread
        }
        _ if is_in_row(index) => Company::Hatch,
        _ => {
            let faces = parallels(lines, line).into_iter().filter(|(other, offset, _)| {
                (THINNEST_WALL_M..=THICKEST_WALL_M).contains(&offset.abs())
                    && (offset.abs() < 0.15 || !is_in_row(*other))
            });
            if faces.map(|(.., shared)| shared).sum::<f64>() >= 0.5 {
                Company::Paired
            } else {
                Company::Alone
            }
        }
    };
    lines.all.par_iter().enumerate().map(judge).collect()
}
