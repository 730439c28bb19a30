//! Giving lines their legs, and taking them away again.

use jiff::civil::Date;

use super::{Edit, Outcome, Refusal};
use crate::model::*;
use crate::planning::{SequenceSummary, sequence};

impl Edit {
    fn lines_in(&self, schedule: ScheduleId) -> Vec<LineId> {
        let project = &self.project;
        let tasks = project.tasks.iter().filter(|task| project.is_within(task.schedule, schedule));
        let tasks = rustc_hash::FxHashSet::from_iter(tasks.map(|task| task.id));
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
            legs.filter(|leg| leg.date == from).for_each(|leg| leg.date = to);
            line.pinned = line.pinned.map(|day| if day == from && line.is_open() { to } else { day });
        });
        Ok(())
    }

    /// Replaces the schedule's open legs. Waves and sequence numbers go on from those that are done.
    pub fn sequence(&mut self, schedule: ScheduleId, settings: &Sequencing) -> Outcome<SequenceSummary> {
        let mut cleared = self.clone();
        cleared.clear_waves(schedule);
        let projection = cleared.projection(Some(schedule));
        let (legs, summary) = sequence(&projection, settings).map_err(Refusal)?;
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
            let (wave, ring) = (
                planned.leg.wave.saturating_add(last_wave),
                planned.leg.ring.map(|ring| ring.saturating_add(last_ring)),
            );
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
