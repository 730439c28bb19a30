//! Giving out a block's desks so that neighbours stay neighbours.
//!
//! The old pattern is laid over the new desks, turned or mirrored if that fits better, and people trade desks until
//! the squares of their distances from it are least.

use glam::{DMat2, DVec2};

use super::desks::{Desks, Party};

/// Each turn and mirror image of a pattern, as the columns of a matrix. The first leaves it as it is.
const SYMMETRIES: [[f64; 4]; 8] = [
    [1., 0., 0., 1.],
    [-1., 0., 0., 1.],
    [1., 0., 0., -1.],
    [-1., 0., 0., -1.],
    [0., 1., 1., 0.],
    [0., -1., 1., 0.],
    [0., 1., -1., 0.],
    [0., -1., -1., 0.],
];
/// A larger team is not turned, since that takes eight times as long.
const MOST_TURNED: usize = 120;
const MOST_PASSES: usize = 8;
/// People from different storeys are taken to have sat this far apart.
const BETWEEN_STOREYS_M: f64 = 150.0;
const OFFICE_LOST: f64 = 1e7;
const NEED_MISSED: f64 = 1e10;

fn centred(points: Vec<DVec2>) -> Vec<DVec2> {
    let middle = points.iter().sum::<DVec2>() / points.len().max(1) as f64;
    points.into_iter().map(|point| point - middle).collect()
}

/// Returns the indices of `points`, from left to right and then upwards.
fn in_reading_order(points: &[DVec2]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_key(|at| (points[*at] * 1e4).round().to_array().map(|figure| figure as i64));
    order
}

/// Trades the desks of `seated` among its parties. Everyone must suit the desk that they come with.
pub(super) fn keep(desks: &Desks<'_>, seated: &mut [(Party, usize)]) {
    let mut storeys = Vec::new();
    let mut place = |index: usize| {
        let desk = &desks.all[index];
        let rank = storeys.iter().position(|storey| *storey == desk.storey).unwrap_or_else(|| {
            storeys.push(desk.storey);
            storeys.len() - 1
        });
        desk.at + DVec2::X * BETWEEN_STOREYS_M * rank as f64
    };
    let chosen: Vec<usize> = seated.iter().map(|(_, desk)| *desk).collect();
    let new = centred(chosen.iter().map(|desk| place(*desk)).collect());
    let old: Vec<_> = seated.iter().map(|(party, _)| party.from.map(&mut place)).collect();
    // Those who had no seat join at the end.
    let last = old.iter().flatten().copied().reduce(DVec2::max).unwrap_or_default();
    let old = centred(
        old.iter()
            .zip(1..)
            .map(|(at, rank)| at.unwrap_or(last + DVec2::X * f64::from(rank) * 0.01))
            .collect(),
    );
    let needy: Vec<bool> = seated.iter().map(|(party, _)| desks.has_needs(party)).collect();
    let had_office = |party: usize| seated[party].0.from.is_some_and(|from| desks.all[from].is_single_office);
    let is_particular: Vec<bool> = (0..seated.len()).map(|party| needy[party] || had_office(party)).collect();
    let fine = |party: usize, desk: usize| {
        f64::from(had_office(party) && !desks.all[chosen[desk]].is_single_office) * OFFICE_LOST
            + f64::from(needy[party] && !desks.suits(&seated[party].0, chosen[desk])) * NEED_MISSED
    };
    let count = seated.len();
    let fit = |symmetry: &[f64; 4]| {
        let turned: Vec<DVec2> = old.iter().map(|point| DMat2::from_cols_array(symmetry) * *point).collect();
        let cost = |party: usize, desk: usize| turned[party].distance_squared(new[desk]) + fine(party, desk);
        let mut desk_of = vec![0; count];
        for (party, desk) in in_reading_order(&turned).into_iter().zip(in_reading_order(&new)) {
            desk_of[party] = desk;
        }
        let mut places: Vec<DVec2> = desk_of.iter().map(|desk| new[*desk]).collect();
        for _ in 0..MOST_PASSES {
            let mut has_traded = false;
            for a in 0..count {
                for b in 0..a {
                    // This is how the sum of their squared distances changes if the two trade.
                    let mut change = 2.0 * (turned[a] - turned[b]).dot(places[a] - places[b]);
                    if is_particular[a] || is_particular[b] {
                        change += (fine(a, desk_of[b]) + fine(b, desk_of[a]))
                            - (fine(a, desk_of[a]) + fine(b, desk_of[b]));
                    }
                    if change < -1e-7 {
                        desk_of.swap(a, b);
                        places.swap(a, b);
                        has_traded = true;
                    }
                }
            }
            if !has_traded {
                break;
            }
        }
        ((0..count).map(|party| cost(party, desk_of[party])).sum::<f64>(), desk_of)
    };
    let mut best = fit(&SYMMETRIES[0]);
    for symmetry in SYMMETRIES.iter().skip(1).filter(|_| count <= MOST_TURNED) {
        // Left stays left, unless turning is clearly better.
        best = Some(fit(symmetry)).filter(|turned| turned.0 < best.0 * 0.7 - 1.0).unwrap_or(best);
    }
    if best.0 < NEED_MISSED {
        for ((_, desk), new) in seated.iter_mut().zip(best.1) {
            *desk = chosen[new];
        }
    }
}
