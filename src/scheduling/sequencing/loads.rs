//! How full the spaces are whose seats can run out, weekday by weekday.

use std::collections::VecDeque;

use crate::model::{SpaceId, Weekdays};

/// One seat of a pool, on some weekdays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SeatClaim {
    pub pool: usize,
    pub days: Weekdays,
}

impl SeatClaim {
    fn weekdays(self) -> impl Iterator<Item = usize> {
        (0..7).filter(move |day| self.days.has(*day))
    }
}

/// The seats of one desk or room.
#[derive(Clone)]
pub struct SeatPool {
    /// The space, or `None` for a seat that the building lacks. Such a seat only counts how many more would be needed.
    pub space: Option<SpaceId>,
    /// The free seats on each weekday. The number is below zero while there are more people than seats.
    free: [i64; 7],
    /// The seats that have been free from the start.
    untouched: [i64; 7],
    /// The groups that have left a seat since, oldest first.
    vacated_by: [VecDeque<usize>; 7],
}

impl SeatPool {
    pub fn new(space: Option<SpaceId>, free: [i64; 7]) -> Self {
        Self { space, free, untouched: free, vacated_by: Default::default() }
    }

    pub fn has_any_room(&self) -> bool {
        self.free.iter().any(|free| *free > 0)
    }

    pub fn least_free(&self) -> i64 {
        self.free.into_iter().min().unwrap_or(0)
    }
}

/// Every pool of a problem. A [`SeatClaim`] holds an index into it.
#[derive(Clone, Default)]
pub struct SeatPools {
    pub pools: Vec<SeatPool>,
}

impl SeatPools {
    /// Returns the days of `claim` on which its pool has fewer than `wanted` seats free, if there are any.
    pub fn short_days(&self, claim: SeatClaim, wanted: i64) -> Option<Weekdays> {
        Weekdays::of(claim.weekdays().filter(|day| self.pools[claim.pool].free[*day] < wanted))
    }

    pub fn fits(&self, claim: SeatClaim) -> bool {
        self.short_days(claim, 1).is_none()
    }

    /// Makes a move if `times` is 1, or takes it back if it is -1.
    pub fn shift(&mut self, leaves: &[SeatClaim], takes: &[SeatClaim], times: i64) {
        for (claims, change) in [(leaves, times), (takes, -times)] {
            for claim in claims {
                for day in claim.weekdays() {
                    self.pools[claim.pool].free[day] += change;
                }
            }
        }
    }

    /// Records that `group` has left the seat of `claim`.
    pub fn hand_in(&mut self, claim: SeatClaim, group: usize) {
        let pool = &mut self.pools[claim.pool];
        for day in claim.weekdays() {
            match pool.untouched[day] {
                ..0 => pool.untouched[day] += 1,
                _ => pool.vacated_by[day].push_back(group),
            }
        }
    }

    /// Takes a seat on each day of `claim`, and returns the groups that had to leave those seats. It prefers a seat
    /// left by a partner in the same ring, then one that was never in use, since neither holds anything up.
    pub fn hand_out(&mut self, claim: SeatClaim, is_partner: impl Fn(usize) -> bool) -> Vec<usize> {
        let pool = &mut self.pools[claim.pool];
        let mut providers = Vec::new();
        for day in claim.weekdays() {
            let partner = pool.vacated_by[day].pop_back_if(|group| is_partner(*group));
            if partner.is_none() && pool.untouched[day] > 0 {
                pool.untouched[day] -= 1;
            } else {
                providers.extend(partner.or_else(|| pool.vacated_by[day].pop_front()));
            }
        }
        providers.dedup();
        providers
    }
}
