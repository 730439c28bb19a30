//! Move day: recording what really happened. This is never blocked by a finding.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::present::desks_last;
use crate::edit::Edit;
use crate::model::{
    Destination, Disposition, ElementId, ItemStatus, Move, MoveId, MoveRecord, PlaceSnapshot, Presence,
    Progress, Project, ScheduleId, SpaceId, Subject, SubjectSnapshot, Task, TaskId,
};
use crate::projection::Projection;
use crate::scheduling::Timetable;
use crate::text::{counted, listed};

/// What was ticked off.
#[derive(Debug, Default)]
pub struct Completion {
    /// The moves done, not counting those that only go along.
    pub moves: usize,
    pub side_tasks: usize,
    /// Sentences about what is left half done, such as a swap.
    pub warnings: Vec<String>,
}

impl Completion {
    pub fn sentence(&self) -> String {
        let tasks = (self.side_tasks > 0).then(|| counted(self.side_tasks, "side task", "side tasks"));
        let moves = (self.moves > 0 || tasks.is_none()).then(|| counted(self.moves, "move", "moves"));
        format!("{} done.", listed(moves.into_iter().chain(tasks)))
    }
}

/// Describes a place for the history, with the label that it has at present.
fn place_snapshot(project: &Project, space: Option<SpaceId>) -> PlaceSnapshot {
    let room = space.and_then(|space| project.ancestry(space).pop()).filter(|room| Some(*room) != space);
    let label = space.and_then(|space| project.get(space)).map(|space| project.place_label(space));
    PlaceSnapshot { space, room, label: label.unwrap_or_default() }
}

impl Edit {
    /// Ticks off everything in the schedule that is planned for `through` or earlier, or with no date all of it.
    pub fn complete_through(
        &mut self,
        schedule: ScheduleId,
        through: Option<Date>,
        today: Date,
    ) -> Completion {
        let projection = self.projection(Some(schedule));
        let timetable = Timetable::new(&projection, today);
        let is_due = |day: Option<Date>| through.is_none_or(|through| day.is_some_and(|day| day <= through));
        let finish = |task: &Task| {
            timetable.of(task.id).filter(|_| timetable.is_anchored).map(|timing| timing.scheduled.finish)
        };
        let sides =
            projection.own_tasks().into_iter().filter(|task| task.side.is_some() && is_due(finish(task)));
        let sides: Vec<_> = sides.map(|task| task.id).collect();
        self.complete(&projection, &sides, today, |step, _| is_due(projection.steps[step].date))
    }

    /// Ticks off side tasks, and the next leg of a move for each time that it is named, with what goes along.
    pub fn complete_work(
        &mut self,
        schedule: ScheduleId,
        moves: &[MoveId],
        side_tasks: &[TaskId],
        today: Date,
    ) -> Completion {
        let projection = self.projection(Some(schedule));
        let mut legs_left = FxHashMap::<MoveId, usize>::default();
        for move_ in moves {
            *legs_left.entry(*move_).or_default() += 1;
        }
        let is_wanted = |_, move_: &Move| match legs_left.get_mut(&move_.id) {
            Some(left) if *left > 0 => {
                *left -= 1;
                true
            }
            _ => false,
        };
        self.complete(&projection, side_tasks, today, is_wanted)
    }

    /// Ticks off the legs that `is_wanted` accepts, given their step, and the side tasks. Each is recorded on its
    /// planned day, or on `today` if that is earlier.
    fn complete(
        &mut self,
        projection: &Projection,
        side_tasks: &[TaskId],
        today: Date,
        mut is_wanted: impl FnMut(usize, &Move) -> bool,
    ) -> Completion {
        let mut completion = Completion::default();
        let mut order = self.project.history.iter().map(|record| record.order).max().unwrap_or(0);
        let mut done = Vec::new();
        let mut wanted = FxHashSet::default();
        for (number, move_) in projection.own_moves().filter(|(number, move_)| is_wanted(*number, move_)) {
            wanted.insert((number, move_.id));
            wanted.extend(desk_needed(projection, number, move_));
        }
        for (number, step) in projection.steps.iter().enumerate() {
            let named: FxHashSet<_> = step
                .moves
                .iter()
                .map(|move_| move_.id)
                .filter(|move_| wanted.contains(&(number, *move_)))
                .collect();
            let leader = |move_: &Move| {
                projection.leader_of(number, move_).map(|leader| leader.id).filter(|id| named.contains(id))
            };
            let moves = step
                .moves
                .iter()
                .map(|move_| &**move_)
                .filter(|move_| named.contains(&move_.id) || leader(move_).is_some());
            let moves = desks_last(projection, moves);
            let date = step.date.map_or(today, |date| date.min(today));
            completion.moves += moves.iter().filter(|move_| leader(move_).is_none()).count();

            // A desk renumbers its seat, so every origin is noted before anything moves and every destination after.
            let before = self.project.clone();
            for move_ in moves.iter() {
                self.carry_out(projection, move_, date);
            }
            for move_ in &moves {
                let Some((former, from)) = subject_snapshot(&before, projection, move_.subject()) else {
                    continue;
                };
                order = order.saturating_add(1);
                let id = self.new_id();
                let from = place_snapshot(&before, from);
                let to = place_snapshot(&self.project, move_.to.space());
                self.put(MoveRecord { id, order, date, move_id: Some(move_.id), former, from, to });
            }
            done.extend(moves);
        }
        let timetable = (!side_tasks.is_empty()).then(|| Timetable::new(projection, today));
        self.change(side_tasks.iter().copied(), |task| {
            let planned =
                timetable.as_ref().and_then(|timetable| timetable.of(task.id)).map(|timing| timing.scheduled);
            if let Some(side) = task.side.as_mut().filter(|side| side.progress == Progress::Planned) {
                let day = planned.map_or(today, |planned| planned.finish.min(today));
                side.progress = Progress::Done(day);
                side.started = side.started.or(planned.map(|planned| planned.start.min(day)));
                completion.side_tasks += 1;
            }
        });
        self.settle_statuses();
        completion.warnings = half_done(&self.projection(projection.schedule), &done);
        completion.warnings.extend(undelivered(&projection.project, &done));
        completion
    }

    /// Changes the present by one leg, which is `half` as the projection shows it, and marks that leg as done.
    fn carry_out(&mut self, projection: &Projection, half: &Move, date: Date) {
        // The stored move has followed any desk that has moved since the projection was made.
        let Some(whole) = self.project.get(half.id).cloned() else { return };
        let is_first = half.is_first_half(&self.project);
        let is_out = half.to == Destination::Out;
        let seat = half.subject().item().and_then(|desk| projection.present().seat_of_desk(desk));
        self.enact(if is_first { half } else { &whole }, seat);
        self.change(half.subject().person(), |person| {
            let departure = half.departure().filter(|_| !person.holds_a_seat());
            person.presence = departure.map_or(Presence::OnSite, |departure| departure.presence());
        });
        self.change(half.subject().item(), |item| {
            item.status = match (is_out, half.disposition) {
                (false, _) => ItemStatus::InUse,
                (true, Disposition::Store) => ItemStatus::Stored,
                (true, Disposition::Dispose | Disposition::Return) => ItemStatus::Disposed,
            }
        });
        self.change([half.id], |move_| match move_.stopover.as_mut().filter(|_| is_first) {
            Some(stopover) => stopover.done_on = Some(date),
            None => move_.progress = Progress::Done(date),
        });
    }

    /// Cancels moves and side tasks. The moves keep their numbers and stay on record, and the present is not changed.
    pub fn cancel(&mut self, moves: &[MoveId], side_tasks: &[TaskId]) {
        let moves = self.with_followers(moves);
        self.change(moves.iter().filter(|move_| move_.is_open()).map(|move_| move_.id), |move_| {
            move_.progress = Progress::Cancelled
        });
        self.change(side_tasks.iter().copied(), |task| {
            if let Some(side) = &mut task.side
                && side.progress == Progress::Planned
            {
                side.progress = Progress::Cancelled;
            }
        });
        self.settle_statuses();
    }

    /// Corrects the day on which moves were done.
    pub fn set_done_on(&mut self, moves: &[MoveId], date: Date) {
        let before = self.project.clone();
        for move_ in self.with_followers(moves).iter().filter(|move_| move_.progress.done_on().is_some()) {
            let last = before
                .history
                .iter()
                .filter(|record| record.move_id == Some(move_.id))
                .max_by_key(|record| record.order);
            self.change(last.map(|record| record.id), |record| record.date = date);
            self.change([move_.id], |move_| move_.progress = Progress::Done(date));
        }
        self.follow_work_done();
    }
}

/// Returns the step and the move of a desk that must be done with `move_`: one that brings a new desk to its
/// destination, or one that it rides along with. Nobody can have arrived at a desk that has not.
fn desk_needed(projection: &Projection, step: usize, move_: &Move) -> Option<(usize, MoveId)> {
    let seat = move_.to.space()?;
    let desk = Subject::Item(projection.project.get(seat)?.desk?);
    let is_needed = |(at, _): &(usize, &Move)| {
        if move_.with == Some(desk) { *at == step } else { *at <= step && projection.present().is_away(seat) }
    };
    projection
        .moves_of(desk)
        .filter(|(_, move_)| projection.owns(move_))
        .find(is_needed)
        .map(|(at, move_)| (at, move_.id))
}

/// Returns the subject as `project` has it, and where it is.
fn subject_snapshot(
    project: &Project,
    projection: &Projection,
    subject: Subject,
) -> Option<(SubjectSnapshot, Option<SpaceId>)> {
    Some(match subject {
        Subject::Person(id) | Subject::OtherSeat(id, _) => {
            let (space, weekdays) = project.seat(subject)?;
            let presence = project.get(id)?.presence;
            (SubjectSnapshot::Person { id, weekdays, presence, seat: subject.seat_number() }, space)
        }
        Subject::Item(id) => {
            let item = project.get(id)?;
            let seat = projection.present().seat_of_desk(id).and_then(|seat| project.get(seat));
            (
                SubjectSnapshot::Item {
                    id,
                    pose: item.pose,
                    status: item.status,
                    seat_number: seat.map(|seat| seat.number.clone()),
                },
                item.space,
            )
        }
    })
}

/// Returns a sentence for each move that should have been done together with, or before, one of `done`.
fn half_done(after: &Projection, done: &[&Move]) -> Vec<String> {
    let project = &after.project;
    let present = after.present();
    let mut leaving: FxHashMap<SpaceId, Vec<&Move>> = FxHashMap::default();
    for (_, move_) in after.moves().filter(|(step, move_)| !after.follows(*step, move_)) {
        if let Some(space) = present.space_of(move_.subject()) {
            leaving.entry(space).or_default().push(move_);
        }
    }
    let mut warned_of = FxHashSet::default();
    let mut warnings = Vec::new();
    for (move_, space) in
        done.iter().filter(|move_| move_.with.is_none()).filter_map(|move_| Some((move_, move_.to.space()?)))
    {
        let is_person = move_.subject().person().is_some();
        let is_overfull =
            is_person && present.capacity(space).is_some_and(|seats| present.peak_in(space) > seats);
        let others =
            leaving.get(&space).into_iter().flatten().filter(|other| other.subject() != move_.subject());
        let mut others = others.filter(|other| other.subject().person().is_some() == is_person);
        let partner = others.clone().find(|other| {
            let is_due = is_overfull || other.date(project) == move_.date(project);
            is_due && move_.from.is_some() && other.to.space() == move_.from
        });
        let name = project.name_of(move_.subject());
        let place = present.place_label(space);
        let sentence = match (partner, others.next().filter(|_| is_overfull)) {
            (Some(other), _) => format!(
                "Only half of a swap is done: {name} is at {place}, but {} has not left it (move {}).",
                project.name_of(other.subject()),
                other.number
            ),
            (None, Some(other)) => {
                format!(
                    "{name} is at {place}, but {} has not left it yet (move {}).",
                    project.name_of(other.subject()),
                    other.number
                )
            }
            (None, None) if is_overfull => format!("With {name}, {place} has more people than seats."),
            (None, None) => continue,
        };
        if warned_of.insert(space) {
            warnings.push(sentence);
        }
    }
    warnings
}

/// Returns a warning if `done` moved in furniture that is still on order.
fn undelivered(before: &Project, done: &[&Move]) -> Option<String> {
    let is_planned =
        |item: &ElementId| before.get(*item).is_some_and(|item| item.status == ItemStatus::Planned);
    let moved: FxHashSet<_> =
        done.iter().filter_map(|move_| move_.subject().item()).filter(is_planned).collect();
    let orders = crate::costing::on_order(before)
        .filter(|(item, _)| moved.contains(item))
        .map(|(_, order)| &order.number);
    let orders: std::collections::BTreeSet<_> = orders.collect();
    (!orders.is_empty())
        .then(|| format!("Furniture was moved in that is not marked as received on {}.", listed(orders)))
}
