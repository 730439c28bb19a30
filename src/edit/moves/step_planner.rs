//! Turning requests for one day into moves, with whatever goes along.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::edit::layout::SeatNumbers;
use crate::edit::{Edit, MoveRequest};
use crate::floorplan::Arranger;
use crate::model::{
    Class, Destination, Element, ElementId, Move, MoveId, MovePayload, MoveType, PersonId, ScheduleId,
    ScheduleStatus, SpaceId, Subject, Task, TaskId,
};
use crate::moves::{Placement, Spot};
use crate::projection::{Projection, State};

/// An item dropped this close to where it stood is back where it was.
const BACK_HOME_M: f64 = 0.3;

/// Plans the moves of one schedule on one date.
struct StepPlanner<'a> {
    edit: &'a mut Edit,
    /// The project as it was before this planning began.
    projection: &'a Projection,
    /// The state just before the day's moves.
    before: State<'a>,
    schedule: ScheduleId,
    date: Option<Date>,
    /// The subjects that were asked for, or have been sent along with one, and where they go.
    requested: FxHashMap<Subject, Destination>,
    /// The moves of items that still need a spot, with where they would like to be.
    unsettled: Vec<(MoveId, Spot)>,
    /// The tasks that have lost a move, and may be empty.
    vacated_tasks: Vec<TaskId>,
    removed: Vec<Move>,
    /// The day's task for each type of move, once it has been looked up.
    tasks: FxHashMap<MoveType, TaskId>,
    seat_numbers: SeatNumbers<'a>,
}

impl Edit {
    /// Plans moves that happen together on `date`, with whatever goes along. A subject that already moves then has that
    /// move changed, or removed if it would end where it began.
    pub fn plan_step(&mut self, schedule: ScheduleId, date: Option<Date>, requests: &[MoveRequest]) {
        let projection = self.projection(Some(schedule));
        let mut planner = StepPlanner {
            edit: self,
            projection: &projection,
            before: projection.before(date),
            schedule,
            date,
            requested: requests
                .iter()
                .map(|request| (request.placement.subject, request.placement.to))
                .collect(),
            unsettled: Vec::new(),
            vacated_tasks: Vec::new(),
            removed: Vec::new(),
            tasks: FxHashMap::default(),
            seat_numbers: SeatNumbers::new(&projection),
        };
        for request in requests {
            planner.plan(request);
        }
        let StepPlanner { unsettled, vacated_tasks, removed, .. } = planner;
        self.drop_unplanned(&projection.project, &removed);
        self.settle(schedule, date, &unsettled);
        self.drop_emptied_tasks(vacated_tasks);
        if self.project.get(schedule).is_some_and(|schedule| schedule.status == ScheduleStatus::Done) {
            self.settle_statuses();
        }
    }

    /// Finds the spots once every move is in, so that what leaves in the same step is out of the way.
    fn settle(&mut self, schedule: ScheduleId, date: Option<Date>, unsettled: &[(MoveId, Spot)]) {
        // Desks go first and in a pass of their own, because other things are placed by them.
        for desks in [true, false] {
            if unsettled.is_empty() {
                return;
            }
            let projection = self.projection(Some(schedule));
            let project = &projection.project;
            let after = projection.through(date);
            let item_of = |move_: MoveId| project.get(project.get(move_)?.subject().item()?);
            let is_desk = |item: &Element| after.seat_of_desk(item.id).is_some();
            let items = unsettled.iter().filter_map(|(move_, spot)| Some((*move_, item_of(*move_)?, *spot)));
            let waiting = items
                .clone()
                .filter(|(_, item, spot)| (desks || !is_desk(item)) && !matches!(spot, Spot::Exactly(_)));
            let mut arranger = Arranger::new(after, waiting.map(|(_, item, _)| item.id));
            for (move_, item, spot) in items.filter(|(_, item, _)| is_desk(item) == desks) {
                let Some(to) = project.get(move_).and_then(|move_| move_.to.space()) else { continue };
                let world = match spot {
                    Spot::Exactly(pose) => Some(pose),
                    Spot::Near(pose) => arranger.settle(item, to, Some(pose)),
                    Spot::Anywhere => item.pose.and_then(|_| arranger.settle(item, to, None)),
                };
                self.change([move_], |move_| {
                    if let MovePayload::Item { pose, .. } = &mut move_.payload {
                        *pose = world.and_then(|world| after.home_from_world(to, world));
                    }
                });
            }
        }
    }
}

/// Returns where `item` would stand if it kept its place beside the person whose move is `leader`.
pub(super) fn spot_beside(before: State<'_>, after: State<'_>, item: ElementId, leader: &Move) -> Spot {
    let seat = |state: State<'_>, space: Option<SpaceId>| state.space(space?)?.seat;
    let at_desk = before.space_of(item).filter(|space| Some(*space) == before.space_of(leader.subject()));
    match (before.pose(item), seat(before, at_desk), seat(after, leader.to.space())) {
        (Some(pose), Some(from), Some(to)) => Spot::Near(pose.carried(from, to)),
        _ => Spot::Anywhere,
    }
}

impl<'a> StepPlanner<'a> {
    /// Returns a move as it is stored, since the projection may show only one of its halves.
    fn whole(&self, move_: &'a Move) -> &'a Move {
        self.projection.project.get(move_.id).unwrap_or(move_)
    }

    fn own_move(&self, subject: Subject) -> Option<&'a Move> {
        self.projection.own_move(subject, self.date).map(|move_| self.whole(move_))
    }

    fn plan(&mut self, request: &MoveRequest) {
        let Placement { subject, mut to, spot } = request.placement;
        let projection = self.projection;
        let before = self.before;
        let existing = match request.move_id {
            Some(id) => projection.project.get(id),
            None => self.own_move(subject),
        };
        let from = request
            .from
            .unwrap_or_else(|| existing.map_or_else(|| before.space_of(subject), |move_| move_.from));
        let step = existing.and_then(|move_| projection.step_of(move_));
        let followers =
            existing.zip(step).map(|(move_, step)| projection.followers(step, move_)).unwrap_or_default();
        let followers: Vec<&Move> = followers.into_iter().map(|move_| self.whole(move_)).collect();
        let seat = subject.item().and_then(|desk| before.seat_of_desk(desk));
        if let (Some(_), Destination::Space(space)) = (seat, to) {
            to = Destination::Space(before.room_of(space));
        }

        let has_left =
            existing.and_then(|move_| move_.stopover.as_ref()).is_some_and(|half| half.done_on.is_some());
        if request.move_id.is_none() && !has_left && self.is_back_home(request, from, to) {
            for move_ in existing.into_iter().chain(followers) {
                self.remove(move_);
            }
            return self.ride_again(subject, from);
        }
        let mut move_ = self.move_for(subject, existing, request.move_id, request.number);
        move_.from = from;
        move_.to = to;
        move_.by_fitters |= request.may_refit && seat.is_some() && self.is_system_furniture(subject);
        if request.move_id.is_none() || existing.is_none() {
            move_.with = self.requested_leader(subject, to);
        }
        move_.task = request.task.unwrap_or_else(|| self.task_of(existing, from, to));
        let keeps_spot = existing.is_some_and(|old| old.to == to) && spot == Spot::Anywhere;
        if let (MovePayload::Item { pose, seat_number, .. }, false) = (&mut move_.payload, keeps_spot) {
            *pose = None;
            *seat_number = seat
                .zip(to.space())
                .and_then(|(seat, room)| self.seat_numbers.after_move(before, seat, room, existing));
            self.unsettled.push((move_.id, spot));
        }
        self.save(move_.clone(), existing);

        match (subject, seat) {
            (Subject::Person(person), _) => self.bring_travellers(person, &move_, existing, &followers),
            (_, Some(seat)) => self.bring_riders(seat, &move_, &followers),
            _ => {}
        }
    }

    /// Returns the person or desk that `subject` would have gone along with, had it not been asked for by name.
    fn requested_leader(&self, subject: Subject, to: Destination) -> Option<Subject> {
        let holder = self.holders(subject).find(|holder| self.requested.get(holder) == Some(&to));
        let seat = to.space().filter(|seat| self.before.space_of(subject) == Some(*seat));
        let desk = seat.and_then(|seat| self.projection.project.get(seat)?.desk).map(Subject::Item);
        holder.or(desk.filter(|desk| *desk != subject && self.requested.contains_key(desk)))
    }

    fn is_system_furniture(&self, subject: Subject) -> bool {
        subject
            .item()
            .and_then(|item| self.projection.project.get(item))
            .is_some_and(|item| item.class == Class::SystemFurniture)
    }

    /// Returns the people whom `subject` travels with.
    fn holders(&self, subject: Subject) -> impl Iterator<Item = Subject> {
        let item =
            subject.item().and_then(|item| self.projection.project.get(item)).filter(|item| item.travels);
        item.into_iter().flat_map(Element::holders).map(Subject::Person)
    }

    /// Returns whether the request leaves its subject where it started.
    fn is_back_home(&self, request: &MoveRequest, from: Option<SpaceId>, to: Destination) -> bool {
        let Placement { subject, spot, .. } = request.placement;
        let (Some(from), Destination::Space(to)) = (from, to) else {
            return from.is_none() && to.space().is_none();
        };
        match (subject.item().and_then(|item| self.before.pose(item)), spot) {
            (Some(old), Spot::Exactly(new)) => {
                self.before.room_of(from) == self.before.room_of(to)
                    && old.is_near(new, if request.is_precise { 1e-3 } else { BACK_HOME_M })
            }
            (None, Spot::Exactly(_)) => false,
            _ => from == to,
        }
    }

    /// Returns the existing move to change, or a new one whose task and ends the caller sets.
    fn move_for(
        &mut self,
        subject: Subject,
        existing: Option<&Move>,
        id: Option<MoveId>,
        number: Option<u32>,
    ) -> Move {
        let payload = match subject {
            Subject::Person(id) | Subject::OtherSeat(id, _) => {
                MovePayload::person(id, subject.seat_number(), self.before.weekdays(subject))
            }
            Subject::Item(id) => MovePayload::Item { id, pose: None, seat_number: None },
        };
        if let Some(move_) = existing {
            return if move_.subject() == subject {
                move_.clone()
            } else {
                Move { payload, with: None, ..move_.clone() }
            };
        }
        let last = &mut self.edit.project.last_move_number;
        let number = number.unwrap_or(last.saturating_add(1));
        *last = number.max(*last);
        let id = id.unwrap_or_else(|| self.edit.new_id());
        Move::new(id, number, id.global().typed(), payload)
    }

    /// Returns the task for a move, which stays in its own while that still fits it.
    fn task_of(&mut self, existing: Option<&Move>, from: Option<SpaceId>, to: Destination) -> TaskId {
        let current = existing.and_then(|move_| self.projection.project.get(move_.task));
        let is_on_the_day = |task: &Task| existing.and_then(Move::own_date).or(task.date) == self.date;
        if let Some(task) = current.filter(|task| is_on_the_day(task) && task.move_type.admits(from, to)) {
            return task.id;
        }
        let move_type = MoveType::of(from, to).unwrap_or(MoveType::MoveOut);
        *self
            .tasks
            .entry(move_type)
            .or_insert_with_key(|move_type| self.edit.task_for(self.schedule, move_type, self.date))
    }

    fn save(&mut self, mut move_: Move, existing: Option<&Move>) {
        let to = move_.to.space();
        if let Some(leg) = move_.leg.as_mut().filter(|_| existing.is_some_and(|old| old.to != move_.to)) {
            leg.ring = None;
            leg.waits_for = Vec::new();
        }
        move_.stopover.take_if(|half| half.done_on.is_none() && to == Some(half.seat));
        self.vacated_tasks.extend(existing.map(|old| old.task).filter(|task| *task != move_.task));
        self.edit.put(move_);
    }

    fn remove(&mut self, move_: &Move) {
        self.vacated_tasks.push(move_.task);
        self.removed.push(move_.clone());
        self.edit.remove_move(move_);
    }

    /// Adds or changes the move of something that goes along with `leader`.
    fn follow(&mut self, subject: Subject, leader: &Move, to: Destination, existing: Option<&Move>) -> Move {
        let mut move_ = self.move_for(subject, existing, None, None);
        move_.from = existing.map_or_else(|| self.before.space_of(subject), |move_| move_.from);
        move_.to = to;
        move_.with = Some(leader.subject());
        if existing.is_none() {
            move_.pinned = leader.pinned;
            move_.leg = leader.leg.clone();
        }
        let fits_leader = MoveType::of(move_.from, to) == MoveType::of(leader.from, leader.to);
        move_.task = if fits_leader { leader.task } else { self.task_of(None, move_.from, to) };
        move_
    }

    /// Sends along the things that travel with `person`. A new move takes them all, and a changed one keeps out what
    /// the planner took out.
    fn bring_travellers(
        &mut self,
        person: PersonId,
        leader: &Move,
        existing: Option<&Move>,
        followers: &[&Move],
    ) {
        let projection = self.projection;
        let before = self.before;
        let mut along: Vec<(ElementId, Option<&Move>)> =
            followers.iter().filter_map(|move_| Some((move_.subject().item()?, Some(*move_)))).collect();
        if existing.is_none_or(|move_| move_.from == move_.to.space()) && leader.from != leader.to.space() {
            for item in before.travellers(person) {
                // Something that only rode along with its desk goes with its person instead.
                let move_ = self.own_move(item.id.into());
                if move_.is_none_or(|move_| move_.with.is_some_and(|with| with.item().is_some())) {
                    along.push((item.id, move_));
                }
            }
        }
        for (item, old) in along {
            if self.requested.contains_key(&item.into()) {
                continue;
            }
            let seat = before.seat_of_desk(item);
            let to = match (seat, leader.to) {
                (Some(_), Destination::Space(space)) => Destination::Space(before.room_of(space)),
                _ => leader.to,
            };
            let mut move_ = self.follow(item.into(), leader, to, old);
            if move_.from == to.space() && move_.from.is_some() {
                if let Some(move_) = old {
                    self.remove(move_);
                }
                continue;
            }
            if old.is_none_or(|old| old.to != to) {
                let seat_number = seat
                    .zip(to.space())
                    .and_then(|(seat, room)| self.seat_numbers.after_move(before, seat, room, old));
                move_.payload = MovePayload::Item { id: item, pose: None, seat_number };
                self.unsettled
                    .push((move_.id, spot_beside(before, projection.through(self.date), item, leader)));
            }
            self.save(move_, old);
            self.requested.insert(item.into(), to);
        }
    }

    /// Lists whoever and whatever is at a desk for the movers, if the desk leaves its room.
    fn bring_riders(&mut self, seat: SpaceId, leader: &Move, followers: &[&Move]) {
        let leaves_room = leader.to.space() != Some(self.before.room_of(seat));
        let mut riders = self.before.subjects_at(seat);
        riders.sort_by_cached_key(|rider| (rider.item().is_some(), self.projection.project.name_of(*rider)));
        for rider in riders.into_iter().filter(|rider| *rider != leader.subject()) {
            let old = followers.iter().copied().find(|move_| move_.subject() == rider);
            let moves_itself = old.is_none() && self.projection.own_move(rider, self.date).is_some();
            let is_spoken_for =
                self.holders(rider).chain([rider]).any(|subject| self.requested.contains_key(&subject));
            // Nobody leaves the building because their desk does. They stay, and the lost seat is a finding.
            let is_left_seatless = leader.to == Destination::Out
                && (rider.person().is_some() || self.holders(rider).next().is_some());
            if moves_itself || is_spoken_for || is_left_seatless {
                continue;
            }
            if leaves_room {
                self.ride(rider, seat, leader, old);
            } else if let Some(move_) = old {
                self.remove(move_);
            }
        }
    }

    /// Lets `rider` go along with the desk of its workstation.
    fn ride(&mut self, rider: Subject, seat: SpaceId, desk_move: &Move, old: Option<&Move>) {
        let to = if desk_move.to == Destination::Out { Destination::Out } else { Destination::Space(seat) };
        let mut move_ = self.follow(rider, desk_move, to, old);
        move_.by_fitters = self.is_system_furniture(rider);
        if let MovePayload::Item { id, pose, .. } = &mut move_.payload {
            *pose = self.before.home_pose(*id).filter(|_| to != Destination::Out);
        }
        self.save(move_, old);
    }

    /// Lets a subject that was put back at a desk which is itself moving go with it again.
    fn ride_again(&mut self, subject: Subject, seat: Option<SpaceId>) {
        let projection = self.projection;
        let before = self.before;
        let Some(seat) = seat.and_then(|seat| projection.project.get(seat)) else { return };
        let desk_move = seat.desk.filter(|desk| !self.requested.contains_key(&(*desk).into()));
        let desk_move = desk_move.and_then(|desk| projection.own_move(desk.into(), self.date));
        if let Some(desk_move) = desk_move.filter(|move_| move_.to.space() != Some(before.room_of(seat.id))) {
            self.ride(subject, seat.id, desk_move, None);
            let holder = subject.person().filter(|_| subject.seat_number() == 0);
            for item in holder.map(|person| before.travellers(person)).unwrap_or_default() {
                let is_unplanned = projection
                    .own_move(item.id.into(), self.date)
                    .is_none_or(|move_| move_.with == Some(subject));
                if is_unplanned && before.space_of(item.id) == Some(seat.id) {
                    self.ride(item.id.into(), seat.id, desk_move, None);
                }
            }
        }
    }
}
