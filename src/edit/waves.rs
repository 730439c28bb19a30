//! Giving lines their legs, and taking them away again.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::{Edit, Outcome, Refusal};
use crate::model::{Leg, Line, LineId, Progress, ScheduleId, Sequencing, SpaceId, Stopover, day_after};
use crate::scheduling::{SequenceSummary, sequence};

/// Each with the day on which it was done.
fn done_legs(line: &mut Line) -> impl Iterator<Item = (&mut Leg, Date)> {
    let first = line.stopover.as_deref_mut().and_then(|half| Some((&mut half.leg, half.done_on?)));
    first.into_iter().chain(line.leg.as_mut().zip(line.progress.done_on()))
}

impl Edit {
    fn lines_in(&self, schedule: ScheduleId) -> Vec<LineId> {
        let project = &self.project;
        let tasks = project.tasks.iter().filter(|task| project.is_within(task.schedule, schedule));
        let tasks: rustc_hash::FxHashSet<_> = tasks.map(|task| task.id).collect();
        project.lines.iter().filter(|line| tasks.contains(&line.task)).map(|line| line.id).collect()
    }

    /// The lines go back to their tasks' dates.
    pub fn clear_waves(&mut self, schedule: ScheduleId) {
        self.change(self.lines_in(schedule), Line::clear_legs);
    }

    /// Gives the wave on `from` another day, which must keep it between its neighbours.
    pub fn redate_wave(&mut self, schedule: ScheduleId, from: Date, to: Date) -> Outcome {
        let projection = self.projection(Some(schedule));
        let mut others =
            projection.own_lines().filter_map(|(_, line)| line.leg.as_ref()).filter(|leg| leg.date != from);
        if let Some(passed) = others.find(|leg| (from.min(to)..=from.max(to)).contains(&leg.date)) {
            return Err(Refusal(format!(
                "Waves keep their order, so move wave {} out of the way first.",
                passed.wave
            )));
        }
        self.change(self.lines_in(schedule), |line| {
            let first =
                line.stopover.as_mut().filter(|half| half.done_on.is_none()).map(|half| &mut half.leg);
            let legs = first.into_iter().chain(&mut line.leg).filter(|_| line.progress == Progress::Planned);
            for leg in legs.filter(|leg| leg.date == from) {
                leg.date = to;
            }
            line.pinned = line.pinned.map(|day| if day == from && line.is_open() { to } else { day });
        });
        Ok(())
    }

    /// Cancelled lines leave their waves, and legs that were done early go to the day on which they were, so that
    /// new waves can follow in order. Gives the last day on which anything was done.
    fn settle_closed_legs(&mut self, schedule: ScheduleId) -> Option<Date> {
        let lines = self.lines_in(schedule);
        let mut days: BTreeMap<Date, Option<u32>> = BTreeMap::new();
        self.change(lines.iter().copied(), |line| {
            if line.progress == Progress::Cancelled {
                line.leg = None;
                line.stopover.take_if(|half| half.done_on.is_none());
            }
            if let Some(day) = line.progress.done_on() {
                days.entry(day).or_default();
            }
            for (leg, day) in done_legs(line) {
                let wave = days.entry(day.min(leg.date)).or_default();
                *wave = wave.or((leg.date <= day).then_some(leg.wave));
            }
        });
        let mut last_wave = days.values().flatten().copied().max().unwrap_or(0);
        self.change(lines, |line| {
            for (leg, day) in done_legs(line).filter(|(leg, day)| *day < leg.date) {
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

        let done = projection.own_record().filter(|(_, line)| line.progress.done_on().is_some());
        let last = done
            .filter_map(|(_, line)| line.leg.as_ref())
            .map(|leg| [leg.wave, leg.sequence, leg.ring.unwrap_or(0)]);
        let [last_wave, mut sequence, last_ring] =
            last.fold([0; 3], |a, b| [0, 1, 2].map(|at| a[at].max(b[at])));
        let present = projection.present();
        let seat_at = |space: Option<SpaceId>| present.space(space?)?.seat;
        for planned in legs {
            let wave = planned.leg.wave.saturating_add(last_wave);
            let ring = planned.leg.ring.map(|ring| ring.saturating_add(last_ring));
            self.change(planned.lines, |line| {
                sequence = sequence.saturating_add(1);
                let leg = Leg { wave, sequence, ring, ..planned.leg.clone() };
                match planned.to_swing_seat {
                    None => line.leg = Some(leg),
                    Some(seat) => {
                        let seats = seat_at(line.to.space()).zip(seat_at(Some(seat)));
                        let pose =
                            line.pose().zip(seats).map(|(pose, (home, swing))| pose.carried(home, swing));
                        line.stopover = Some(Stopover { seat, leg, pose, done_on: None }.into());
                    }
                }
            });
        }
        self.change([schedule], |schedule| schedule.sequencing = Some(settings.clone()));
        Ok(summary)
    }
}
