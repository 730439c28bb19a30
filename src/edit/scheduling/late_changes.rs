//! Keeping a schedule's waves in a valid order as its moves change.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::waves::stop_over;
use crate::edit::Edit;
use crate::model::{
    Leg, Move, MoveId, MovePayload, Progress, Project, ScheduleId, Sequencing, SpaceId, Weekdays, day_after,
};
use crate::moves::has_room;
use crate::scheduling::{MendedWaves, mend};
use crate::text::{listed, short_date, sorted_naturally};

/// If a change would give more moves than this another day, a swing seat is tried instead.
const MOST_DISTURBED_WITHOUT_SWING: usize = 3;
/// A second move for one person weighs as much as another day for this many.
const DAYS_FOR_A_SWING: usize = 3;

/// Returns whether a move has changed in a way that may upset the order. Doing it does not.
fn upsets_order(old: &Move, new: &Move) -> bool {
    let days = |move_: &Move| {
        if let MovePayload::Person { weekdays, .. } = move_.payload { weekdays } else { Weekdays::ALL }
    };
    let essence = |move_: &Move| {
        (move_.subject(), move_.from, move_.to, move_.with, days(move_), move_.stopover.is_some())
    };
    match (old.progress, new.progress) {
        (_, Progress::Done(_)) | (Progress::Cancelled, Progress::Cancelled) => false,
        (Progress::Planned, Progress::Planned) => {
            let is_sequenced_anew =
                old.leg != new.leg && new.leg.is_some() && (old.from, old.to) == (new.from, new.to);
            let is_off_its_pin = new.pinned.is_some() && new.pinned != new.leg.as_ref().map(|leg| leg.date);
            is_off_its_pin
                || (!is_sequenced_anew
                    && (essence(old) != essence(new) || (old.leg.is_some() && new.leg.is_none())))
        }
        _ => true,
    }
}

impl Edit {
    /// Gives each move that was added or changed since `before` a wave and a valid place, in every schedule that has
    /// waves. Where that is impossible, the schedule notes why. Returns a sentence if that affects anyone else, or makes
    /// someone move twice.
    pub fn mend_waves(&mut self, before: &Project) -> Option<String> {
        let project = self.project.clone();
        let is_sequenced =
            |id: ScheduleId| project.get(id).is_some_and(|schedule| schedule.sequencing.is_some());
        if project.moves.is_same(&before.moves) || !project.schedules.ids().any(is_sequenced) {
            return None;
        }
        let changed: Vec<(&Move, bool)> = before
            .moves
            .differences(&project.moves)
            .filter_map(|pair| match pair {
                [Some(old), Some(new)] => {
                    upsets_order(old, new).then_some((new, old.leg.is_some() && new.pinned != old.pinned))
                }
                [old, new] => Some((new.or(old).filter(|move_| move_.is_open())?, false)),
            })
            .collect();
        for schedule in project
            .schedules
            .iter()
            .filter(|it| project.ancestry(it.id).into_iter().rfind(|id| is_sequenced(*id)) == Some(it.id))
        {
            let is_own = |(move_, _): &&(&Move, bool)| {
                project
                    .get(move_.task)
                    .or(before.get(move_.task))
                    .is_some_and(|task| project.is_within(task.schedule, schedule.id))
            };
            let own: FxHashSet<MoveId> = changed.iter().filter(is_own).map(|(move_, _)| move_.id).collect();
            let Some(settings) = schedule.sequencing.as_ref().filter(|_| !own.is_empty()) else { continue };
            // A move that is given another day loses its leg, and it may have been the last to have one.
            let has_waves = changed.iter().filter(is_own).any(|(_, is_redated)| *is_redated)
                || self.projection(Some(schedule.id)).own_moves().any(|(_, move_)| move_.leg.is_some());
            let no_order = has_waves.then(|| self.fit_in(schedule.id, settings, &own).err()).flatten();
            self.change([schedule.id], |schedule| schedule.no_order.clone_from(&no_order));
        }
        let (mut redated, mut swung) = (Vec::new(), Vec::new());
        for pair in project.moves.differences(&self.project.moves) {
            let [Some(old), Some(new @ Move { with: None, .. })] = pair else { continue };
            let name = project.name_of(new.subject());
            let days = [old, new].map(|move_| move_.leg.as_ref().map(|leg| leg.date));
            match (&old.stopover, &new.stopover, days) {
                (None, Some(stop), [_, now]) => {
                    let until = now.map(|day| format!(" until {}", short_date(day))).unwrap_or_default();
                    swung.push(format!("{name} at {}{until}", project.name_of(stop.seat)))
                }
                (_, _, [Some(was), Some(now)]) if was != now => {
                    redated.push(format!("{name} on {}", short_date(now)))
                }
                _ => {}
            }
        }
        let days = |project: &Project| -> BTreeSet<_> {
            project.moves.iter().filter_map(|move_| Some(move_.leg.as_ref()?.date)).collect()
        };
        let known = [before, &project].map(days);
        let added =
            days(&self.project).into_iter().filter(|day| known.iter().all(|days| !days.contains(day)));
        let parts = [
            (redated, "Now moving"),
            (swung, "Moving twice, to wait at a spare desk"),
            (added.map(short_date).collect(), "The crew has to come on a further day"),
        ];
        let parts = parts
            .into_iter()
            .filter(|(names, _)| !names.is_empty())
            .map(|(names, what)| format!(" {what}: {}.", listed(sorted_naturally(names))));
        Some(String::from_iter(parts))
            .filter(|parts| !parts.is_empty())
            .map(|parts| format!("The waves were changed to fit this.{parts}"))
    }

    fn fit_in(
        &mut self,
        schedule: ScheduleId,
        settings: &Sequencing,
        changed: &FxHashSet<MoveId>,
    ) -> Result<(), String> {
        let mut best = mend(&self.projection(Some(schedule)), settings, changed);
        if best.as_ref().is_none_or(|plain| plain.disturbed > MOST_DISTURBED_WITHOUT_SWING) {
            let mut waiting = best
                .as_ref()
                .map_or_else(|| changed.iter().copied().collect(), |plain| plain.put_off.clone());
            waiting.sort_by_key(|id| {
                self.project.get(*id).map(|move_| (move_.leg.as_ref().map(|leg| leg.date), move_.number))
            });
            let cost = |waves: &MendedWaves, swings: usize| {
                (waves.faults, waves.disturbed + swings * DAYS_FOR_A_SWING)
            };
            let (plain, mut least) = (self.clone(), best.as_ref().map(|waves| cost(waves, 0)));
            // The earliest is often all that holds the others up.
            for count in BTreeSet::from([waiting.len().min(1), waiting.len()]) {
                let mut swung = plain.clone();
                let swings = swung.send_by_swing_seats(schedule, settings, &waiting[..count]);
                let other = (swings > 0)
                    .then(|| mend(&swung.projection(Some(schedule)), settings, changed))
                    .flatten();
                if let Some(other) =
                    other.filter(|other| least.is_none_or(|least| cost(other, swings) < least))
                {
                    least = Some(cost(&other, swings));
                    (*self, best) = (swung, Some(other));
                }
            }
        }
        if best.as_ref().is_none_or(|waves| waves.faults > 0) {
            let projection = self.projection(Some(schedule));
            let first = projection
                .own_moves()
                .find_map(|(_, move_)| move_.leg.as_ref())
                .map_or(settings.start, |leg| leg.date);
            match self
                .sequence(schedule, &Sequencing { start: first.max(settings.start), ..settings.clone() })
            {
                Ok(_) => {
                    self.change([schedule], |schedule| schedule.sequencing = Some(settings.clone()));
                    return Ok(());
                }
                Err(refusal) if best.is_none() => return Err(refusal.0),
                // The moves that cannot be done on their day have findings of their own.
                Err(_) => {}
            }
        }
        let projection = self.projection(Some(schedule));
        let done = projection.all_own_moves().filter(|(_, move_)| move_.progress.done_on().is_some());
        let mut sequence =
            done.filter_map(|(_, move_)| Some(move_.leg.as_ref()?.sequence)).max().unwrap_or(0);
        for (moves, is_to_swing_seat, leg) in best.into_iter().flat_map(|waves| waves.legs) {
            self.change(moves, |move_| {
                sequence = sequence.saturating_add(1);
                let leg = Leg { sequence, ..leg.clone() };
                match move_.stopover.as_mut().filter(|_| is_to_swing_seat) {
                    Some(stopover) => stopover.leg = leg,
                    None => move_.leg = Some(leg),
                }
            });
        }
        Ok(())
    }

    /// Lets the people of `moves` leave on the day that they have, for a seat that nobody else uses, and go on from
    /// there later. Returns for how many there is such a seat.
    fn send_by_swing_seats(
        &mut self,
        schedule: ScheduleId,
        settings: &Sequencing,
        moves: &[MoveId],
    ) -> usize {
        let projection = self.projection(Some(schedule));
        let (present, project) = (projection.present(), &projection.project);
        let mut used: FxHashSet<SpaceId> =
            projection.moves().filter_map(|(_, move_)| move_.to.space()).collect();
        let days: BTreeSet<_> =
            projection.own_moves().filter_map(|(_, move_)| Some(move_.leg.as_ref()?.date)).collect();
        let mut count = 0;
        for (step, leader) in
            projection.own_moves().filter(|(_, move_)| moves.contains(&move_.id) && move_.with.is_none())
        {
            let is_plain = leader.pinned.is_none()
                && leader.from.is_some()
                && project.get(leader.id).is_some_and(|whole| whole.stopover.is_none());
            let Some((leg, to)) = leader
                .leg
                .clone()
                .zip(leader.to.space())
                .filter(|_| is_plain && leader.subject().person().is_some())
            else {
                continue;
            };
            let is_free = |seat: &&crate::model::Space| {
                let is_seat = present.parts(seat.id).is_empty()
                    && present.seats(seat.id).is_some()
                    && present.why_unoccupiable(seat.id).is_none();
                let is_spare = !used.contains(&seat.id)
                    && !used.contains(&present.room_of(seat.id))
                    && !projection.has_moving_desk(seat.id);
                is_seat
                    && is_spare
                    && Some(seat.id) != leader.from
                    && [seat.id, present.room_of(seat.id)]
                        .iter()
                        .all(|it| has_room(present, *it, leader.subject(), &[], &[]))
            };
            let storey = project.get(to).map(|to| to.storey);
            let Some(seat) = project
                .spaces
                .iter()
                .filter(is_free)
                .min_by_key(|seat| (!seat.is_swing, Some(seat.storey) != storey, &seat.number))
            else {
                break;
            };
            used.insert(seat.id);
            count += 1;
            let after = day_after(leg.date);
            let date =
                days.range(after..).next().copied().unwrap_or_else(|| settings.move_days.on_or_after(after));
            let wave = projection
                .own_moves()
                .find_map(|(_, move_)| move_.leg.as_ref().filter(|it| it.date == date))
                .map_or(leg.wave.saturating_add(1), |it| it.wave);
            let together =
                std::iter::once(leader).chain(projection.followers(step, leader)).map(|move_| move_.id);
            self.change(together, |move_| {
                stop_over(present, move_, seat.id, leg.clone());
                move_.leg = Some(Leg { date, wave, ..leg.clone() });
            });
        }
        count
    }
}
