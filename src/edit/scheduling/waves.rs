//! Giving moves their legs, and taking them away again.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::edit::{Edit, Outcome, Refusal};
use crate::model::{Leg, Move, MoveId, Progress, ScheduleId, Sequencing, SpaceId, Stopover, day_after};
use crate::projection::State;
use crate::scheduling::{SequenceSummary, sequence};

/// Returns the legs that are done, each with the day on which it was.
fn done_legs(move_: &mut Move) -> impl Iterator<Item = (&mut Leg, Date)> {
    let first = move_.stopover.as_deref_mut().and_then(|half| Some((&mut half.leg, half.done_on?)));
    first.into_iter().chain(move_.leg.as_mut().zip(move_.progress.done_on()))
}

/// Sends a move by way of a swing seat. An item stands there as it will at its own.
pub(super) fn stop_over(present: State<'_>, move_: &mut Move, seat: SpaceId, leg: Leg) {
    let seat_at = |space: Option<SpaceId>| present.space(space?)?.seat;
    let seats = seat_at(move_.to.space()).zip(seat_at(Some(seat)));
    let pose = move_.pose().zip(seats).map(|(pose, (home, swing))| pose.carried(home, swing));
    move_.stopover = Some(Stopover { seat, leg, pose, done_on: None }.into());
}

impl Edit {
    pub(super) fn moves_in(&self, schedule: ScheduleId) -> Vec<MoveId> {
        let project = &self.project;
        let tasks = project.tasks.iter().filter(|task| project.is_within(task.schedule, schedule));
        let tasks: rustc_hash::FxHashSet<_> = tasks.map(|task| task.id).collect();
        project.moves.iter().filter(|move_| tasks.contains(&move_.task)).map(|move_| move_.id).collect()
    }

    /// Drops the schedule's open legs, so that its moves go back to their tasks' dates.
    pub fn clear_waves(&mut self, schedule: ScheduleId) {
        self.change(self.moves_in(schedule), Move::clear_legs);
        self.change([schedule], |schedule| schedule.no_order = None);
    }

    /// Gives the wave on `from` another day, which must keep it between its neighbours.
    pub fn redate_wave(&mut self, schedule: ScheduleId, from: Date, to: Date) -> Outcome {
        let projection = self.projection(Some(schedule));
        let mut others =
            projection.own_moves().filter_map(|(_, move_)| move_.leg.as_ref()).filter(|leg| leg.date != from);
        if let Some(passed) = others.find(|leg| (from.min(to)..=from.max(to)).contains(&leg.date)) {
            return Err(Refusal(format!(
                "Waves keep their order, so move wave {} out of the way first.",
                passed.wave
            )));
        }
        self.change(self.moves_in(schedule), |move_| {
            let first =
                move_.stopover.as_mut().filter(|half| half.done_on.is_none()).map(|half| &mut half.leg);
            let legs =
                first.into_iter().chain(&mut move_.leg).filter(|_| move_.progress == Progress::Planned);
            for leg in legs.filter(|leg| leg.date == from) {
                leg.date = to;
            }
            move_.pinned = move_.pinned.map(|day| if day == from && move_.is_open() { to } else { day });
        });
        Ok(())
    }

    /// Takes cancelled moves out of their waves, and dates legs that were done early on the day when they were, so that
    /// new waves can follow in order. Returns the last day on which anything was done.
    fn settle_closed_legs(&mut self, schedule: ScheduleId) -> Option<Date> {
        let moves = self.moves_in(schedule);
        let mut days: BTreeMap<Date, Option<u32>> = BTreeMap::new();
        self.change(moves.iter().copied(), |move_| {
            if move_.progress == Progress::Cancelled {
                move_.leg = None;
                move_.stopover.take_if(|half| half.done_on.is_none());
            }
            if let Some(day) = move_.progress.done_on() {
                days.entry(day).or_default();
            }
            for (leg, day) in done_legs(move_) {
                let wave = days.entry(day.min(leg.date)).or_default();
                *wave = wave.or((leg.date <= day).then_some(leg.wave));
            }
        });
        let mut last_wave = days.values().flatten().copied().max().unwrap_or(0);
        self.change(moves, |move_| {
            for (leg, day) in done_legs(move_).filter(|(leg, day)| *day < leg.date) {
                leg.date = day;
                leg.wave = *days.entry(day).or_default().get_or_insert_with(|| {
                    last_wave = last_wave.saturating_add(1);
                    last_wave
                });
            }
        });
        days.into_keys().next_back()
    }

    /// Replaces the schedule's open legs. Days, waves and sequence numbers go on from those that are done.
    pub fn sequence(&mut self, schedule: ScheduleId, settings: &Sequencing) -> Outcome<SequenceSummary> {
        let mut cleared = self.clone();
        cleared.clear_waves(schedule);
        let first_free_day = cleared.settle_closed_legs(schedule).map_or(Date::MIN, day_after);
        let projection = cleared.projection(Some(schedule));
        let from_then = Sequencing { start: settings.start.max(first_free_day), ..settings.clone() };
        let (legs, summary) = sequence(&projection, &from_then).map_err(Refusal)?;
        *self = cleared;

        let done = projection.all_own_moves().filter(|(_, move_)| move_.progress.done_on().is_some());
        let done: Vec<&Leg> = done.filter_map(|(_, move_)| move_.leg.as_ref()).collect();
        let last_wave = done.iter().map(|leg| leg.wave).max().unwrap_or(0);
        let last_ring = done.iter().filter_map(|leg| leg.ring).max().unwrap_or(0);
        let mut sequence = done.iter().map(|leg| leg.sequence).max().unwrap_or(0);
        for planned in legs {
            let wave = planned.leg.wave.saturating_add(last_wave);
            let ring = planned.leg.ring.map(|ring| ring.saturating_add(last_ring));
            self.change(planned.moves, |move_| {
                sequence = sequence.saturating_add(1);
                let leg = Leg { wave, sequence, ring, ..planned.leg.clone() };
                match planned.to_swing_seat {
                    None => move_.leg = Some(leg),
                    Some(seat) => stop_over(projection.present(), move_, seat, leg),
                }
            });
        }
        self.change([schedule], |schedule| schedule.sequencing = Some(settings.clone()));
        Ok(summary)
    }
}
