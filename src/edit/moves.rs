//! Planning moves: adding, changing and removing lines, with whatever goes along.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Edit;
use super::workstations::SeatNumbers;
use crate::model::*;
use crate::planning::{Arranger, Moment, Placement, Projection, Spot, State};

/// An item dropped this close to where it stood is back where it was.
const BACK_HOME_M: f64 = 0.3;

/// One move to plan. A drop gives only the placement; a sheet may state the rest.
#[derive(Clone, Debug)]
pub struct Request {
    pub placement: Placement,
    /// Overrides where the subject is when the step comes.
    pub from: Option<Option<SpaceId>>,
    pub task: Option<TaskId>,
    /// The line to change or, if there is none with this id, to add. It is kept even if it goes nowhere.
    pub line: Option<LineId>,
    pub number: Option<u32>,
}

impl From<Placement> for Request {
    fn from(placement: Placement) -> Self {
        Self { placement, from: None, task: None, line: None, number: None }
    }
}

/// Plans the lines of one schedule on one date.
struct StepPlanner<'a> {
    edit: &'a mut Edit,
    /// The project as it was before this planning began.
    projection: &'a Projection,
    before: State<'a>,
    schedule: ScheduleId,
    date: Option<Date>,
    requested: FxHashMap<Subject, Destination>,
    /// The lines of items that still need a spot, with where they would like to be.
    unsettled: Vec<(LineId, Spot)>,
    vacated_tasks: Vec<TaskId>,
    tasks: FxHashMap<MoveType, TaskId>,
    seat_numbers: SeatNumbers<'a>,
}

impl Edit {
    /// Plans a drop made while `moment` is in view. Whoever already moves has that line changed.
    pub fn plan_drop(&mut self, schedule: ScheduleId, moment: Moment, placements: &[Placement]) {
        let projection = self.projection(Some(schedule));
        let planned = |placement: &Placement| projection.date_of_move(placement.subject, moment);
        let shared_date = placements.iter().find_map(planned).filter(|_| !matches!(moment, Moment::On(_)));
        let shared_date = shared_date.unwrap_or_else(|| projection.date_for_new_move(moment));
        let mut by_date: BTreeMap<_, Vec<Request>> = BTreeMap::new();
        for placement in placements {
            let date = planned(placement).unwrap_or(shared_date);
            by_date.entry((date.is_none(), date)).or_default().push((*placement).into());
        }
        by_date.into_iter().for_each(|((_, date), requests)| self.plan_step(schedule, date, &requests));
    }

    pub fn plan_step(&mut self, schedule: ScheduleId, date: Option<Date>, requests: &[Request]) {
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
            tasks: FxHashMap::default(),
            seat_numbers: SeatNumbers::new(&projection),
        };
        requests.iter().for_each(|request| planner.plan(request));
        let StepPlanner { unsettled, vacated_tasks, .. } = planner;
        self.settle(schedule, date, &unsettled);
        self.drop_emptied_tasks(vacated_tasks);
    }

    /// Numbers up to `last` are not given out, so that a sheet can bring its own.
    pub fn reserve_move_numbers(&mut self, last: u32) {
        self.project.last_move_number = self.project.last_move_number.max(last);
    }

    /// Removes lines together with those that go along with them.
    pub fn remove_lines(&mut self, lines: &[LineId]) {
        let doomed = self.with_followers(lines);
        doomed.iter().for_each(|line| self.project.lines.remove(line.id));
        self.drop_emptied_tasks(doomed.iter().map(|line| line.task));
    }

    /// Puts lines, and those that go along with them, in another task.
    pub fn move_lines_to_task(&mut self, lines: &[LineId], task: TaskId) {
        let moved = self.with_followers(lines);
        self.change(moved.iter().map(|line| line.id), |line| line.task = task);
        self.drop_emptied_tasks(moved.iter().map(|line| line.task));
    }

    /// Puts each line in its schedule's task of the same type on `date`.
    pub fn redate_lines(&mut self, lines: &[LineId], date: Option<Date>) {
        let moved = self.with_followers(lines);
        for line in &moved {
            let Some(old) = self.project.get(line.task).filter(|task| task.date != date).cloned() else {
                continue;
            };
            let task = self.task_for(old.schedule, &old.move_type, date);
            self.change([line.id], |line| line.task = task);
        }
        self.drop_emptied_tasks(moved.iter().map(|line| line.task));
    }

    fn with_followers(&self, lines: &[LineId]) -> Vec<Line> {
        let step = |line: &Line| self.project.get(line.task).map(|task| (task.schedule, task.date));
        let named: Vec<&Line> = lines.iter().filter_map(|id| self.project.get(*id)).collect();
        let leaders: FxHashSet<_> = named.iter().map(|line| (Some(line.subject()), step(line))).collect();
        let follows = |line: &&Line| {
            line.with.is_some() && leaders.contains(&(line.with, step(line))) && !lines.contains(&line.id)
        };
        named.iter().copied().chain(self.project.lines.iter().filter(follows)).cloned().collect()
    }

    /// Sends `item` along with the person whose line is `leader`.
    pub fn take_along(&mut self, leader: LineId, item: ElementId) {
        let Some(leader) = self.project.get(leader).cloned() else { return };
        let Some(task) = self.project.get(leader.task).cloned() else { return };
        let projection = self.projection(Some(task.schedule));
        let spot = spot_beside(projection.before(task.date), projection.through(task.date), item, &leader);
        let line = projection.own_line(item.into(), task.date).map_or_else(|| self.new_id(), |line| line.id);
        let placement = Placement { subject: item.into(), to: leader.to, spot };
        self.plan_step(
            task.schedule,
            task.date,
            &[Request { task: Some(task.id), line: Some(line), ..placement.into() }],
        );
        self.change([line], |line| line.with = Some(leader.subject()));
    }

    /// Finds the spots once every line is in, so that what leaves in the same step is out of the way.
    fn settle(&mut self, schedule: ScheduleId, date: Option<Date>, unsettled: &[(LineId, Spot)]) {
        // Desks go first and in a pass of their own, because other things are placed by them.
        for desks in [true, false] {
            if unsettled.is_empty() {
                return;
            }
            let projection = self.projection(Some(schedule));
            let (project, after) = (&projection.project, projection.through(date));
            let item_of = |line: LineId| project.get(project.get(line)?.subject().item()?);
            let is_desk = |item: &Element| after.seat_of_desk(item.id).is_some();
            let items = unsettled.iter().filter_map(|(line, spot)| Some((*line, item_of(*line)?, *spot)));
            let waiting = items
                .clone()
                .filter(|(_, item, spot)| (desks || !is_desk(item)) && !matches!(spot, Spot::Exactly(_)));
            let mut arranger = Arranger::new(after, waiting.map(|(_, item, _)| item.id));
            for (line, item, spot) in items.filter(|(_, item, _)| is_desk(item) == desks) {
                let Some(to) = project.get(line).and_then(|line| line.to.space()) else { continue };
                let world = match spot {
                    Spot::Exactly(pose) => Some(pose),
                    Spot::Near(pose) => arranger.settle(item, to, Some(pose)),
                    Spot::Anywhere => item.pose.and_then(|_| arranger.settle(item, to, None)),
                };
                self.change([line], |line| {
                    if let Load::Item { pose, .. } = &mut line.load {
                        *pose = world.and_then(|world| after.home_from_world(to, world));
                    }
                });
            }
        }
    }
}

/// Where `item` would stand if it kept its place beside the person whose line is `leader`.
fn spot_beside(before: State<'_>, after: State<'_>, item: ElementId, leader: &Line) -> Spot {
    let seat = |state: State<'_>, space: Option<SpaceId>| state.space(space?)?.seat;
    let at_desk = before.space_of(item).filter(|space| Some(*space) == before.space_of(leader.subject()));
    match (before.pose(item), seat(before, at_desk), seat(after, leader.to.space())) {
        (Some(pose), Some(from), Some(to)) => Spot::Near(pose.carried(from, to)),
        _ => Spot::Anywhere,
    }
}

impl StepPlanner<'_> {
    fn plan(&mut self, request: &Request) {
        let Placement { subject, mut to, spot } = request.placement;
        let (projection, before) = (self.projection, self.before);
        let existing = match request.line {
            Some(id) => projection.project.get(id),
            None => projection.own_line(subject, self.date),
        };
        let from = request
            .from
            .unwrap_or_else(|| existing.map_or_else(|| before.space_of(subject), |line| line.from));
        let step = existing.and_then(|line| projection.step_of(line));
        let followers =
            existing.zip(step).map(|(line, step)| projection.followers(step, line)).unwrap_or_default();
        let seat = subject.item().and_then(|desk| before.seat_of_desk(desk));
        if let (Some(_), Destination::Space(space)) = (seat, to) {
            to = Destination::Space(before.room_of(space));
        }

        if request.line.is_none() && self.is_back_home(subject, from, to, spot) {
            existing.into_iter().chain(followers).for_each(|line| self.remove(line));
            return self.ride_again(subject, from);
        }
        let mut line = self.line_for(subject, existing, request.line, request.number);
        (line.from, line.to) = (from, to);
        if request.line.is_none() || existing.is_none() {
            line.with = self.requested_leader(subject, to);
        }
        line.task = request.task.unwrap_or_else(|| self.task_of(existing, from, to));
        let keeps_spot = existing.is_some_and(|old| old.to == to) && spot == Spot::Anywhere;
        if let (Load::Item { pose, seat_number, .. }, false) = (&mut line.load, keeps_spot) {
            *pose = None;
            *seat_number = seat
                .zip(to.space())
                .and_then(|(seat, room)| self.seat_numbers.after_move(before, seat, room, existing));
            self.unsettled.push((line.id, spot));
        }
        self.save(line.clone(), existing);

        match (subject, seat) {
            (Subject::Person(person), _) => self.bring_travellers(person, &line, existing, &followers),
            (_, Some(seat)) => self.bring_riders(seat, &line, &followers),
            _ => {}
        }
    }

    /// The person or desk that `subject` would have gone along with, had it not been asked for by name.
    fn requested_leader(&self, subject: Subject, to: Destination) -> Option<Subject> {
        let holder = self.holders(subject).find(|holder| self.requested.get(holder) == Some(&to));
        let seat = to.space().filter(|seat| self.before.space_of(subject) == Some(*seat));
        let desk = seat.and_then(|seat| self.projection.project.get(seat)?.desk).map(Subject::Item);
        holder.or(desk.filter(|desk| *desk != subject && self.requested.contains_key(desk)))
    }

    /// The people whom `subject` travels with.
    fn holders(&self, subject: Subject) -> impl Iterator<Item = Subject> {
        let item =
            subject.item().and_then(|item| self.projection.project.get(item)).filter(|item| item.travels);
        item.into_iter().flat_map(Element::holders).map(Subject::Person)
    }

    fn is_back_home(&self, subject: Subject, from: Option<SpaceId>, to: Destination, spot: Spot) -> bool {
        let (Some(from), Destination::Space(to)) = (from, to) else {
            return from.is_none() && to.space().is_none();
        };
        match (subject.item().and_then(|item| self.before.pose(item)), spot) {
            (Some(old), Spot::Exactly(new)) => {
                self.before.room_of(from) == self.before.room_of(to) && old.is_near(new, BACK_HOME_M)
            }
            (None, Spot::Exactly(_)) => false,
            _ => from == to,
        }
    }

    /// The existing line to change, or a new one that has yet to be given its task and ends.
    fn line_for(
        &mut self,
        subject: Subject,
        existing: Option<&Line>,
        id: Option<LineId>,
        number: Option<u32>,
    ) -> Line {
        let load = match subject {
            Subject::Person(id) => Load::Person { id, weekdays: self.before.weekdays(id), crates: None },
            Subject::Item(id) => Load::Item { id, pose: None, seat_number: None },
        };
        if let Some(line) = existing {
            return if line.subject() == subject {
                line.clone()
            } else {
                Line { load, with: None, ..line.clone() }
            };
        }
        let last = &mut self.edit.project.last_move_number;
        let number = number.unwrap_or(last.saturating_add(1));
        *last = number.max(*last);
        let id = id.unwrap_or_else(|| self.edit.new_id());
        Line {
            id,
            number,
            task: id.global().typed(),
            load,
            from: None,
            to: Destination::Parked,
            with: None,
            notes: String::new(),
        }
    }

    /// The line stays in its task while that still fits it.
    fn task_of(&mut self, existing: Option<&Line>, from: Option<SpaceId>, to: Destination) -> TaskId {
        let current = existing.and_then(|line| self.projection.project.get(line.task));
        if let Some(task) = current.filter(|task| task.date == self.date && task.move_type.admits(from, to)) {
            return task.id;
        }
        let move_type = MoveType::of(from, to).unwrap_or(MoveType::MoveOut);
        *self
            .tasks
            .entry(move_type)
            .or_insert_with_key(|move_type| self.edit.task_for(self.schedule, move_type, self.date))
    }

    fn save(&mut self, line: Line, existing: Option<&Line>) {
        self.vacated_tasks.extend(existing.map(|old| old.task).filter(|task| *task != line.task));
        self.edit.put(line);
    }

    fn remove(&mut self, line: &Line) {
        self.vacated_tasks.push(line.task);
        self.edit.project.lines.remove(line.id);
    }

    /// Adds or changes the line of something that goes along with `leader`.
    fn follow(&mut self, subject: Subject, leader: &Line, to: Destination, existing: Option<&Line>) -> Line {
        let mut line = self.line_for(subject, existing, None, None);
        line.from = existing.map_or_else(|| self.before.space_of(subject), |line| line.from);
        (line.to, line.with) = (to, Some(leader.subject()));
        let fits_leader = MoveType::of(line.from, to) == MoveType::of(leader.from, leader.to);
        line.task = if fits_leader { leader.task } else { self.task_of(None, line.from, to) };
        line
    }

    /// A new move takes all that travels; a changed one keeps out what the planner took out.
    fn bring_travellers(
        &mut self,
        person: PersonId,
        leader: &Line,
        existing: Option<&Line>,
        followers: &[&Line],
    ) {
        let (projection, before) = (self.projection, self.before);
        let mut along: Vec<(ElementId, Option<&Line>)> =
            followers.iter().filter_map(|line| Some((line.subject().item()?, Some(*line)))).collect();
        if existing.is_none_or(|line| line.from == line.to.space()) && leader.from != leader.to.space() {
            for item in before.travellers(person) {
                // Something that only rode along with its desk goes with its person instead.
                let line = projection.own_line(item.id.into(), self.date);
                if line.is_none_or(|line| line.with.is_some_and(|with| with.item().is_some())) {
                    along.push((item.id, line));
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
            let mut line = self.follow(item.into(), leader, to, old);
            if line.from == to.space() && line.from.is_some() {
                old.into_iter().for_each(|line| self.remove(line));
                continue;
            }
            if old.is_none_or(|old| old.to != to) {
                let seat_number = seat
                    .zip(to.space())
                    .and_then(|(seat, room)| self.seat_numbers.after_move(before, seat, room, old));
                line.load = Load::Item { id: item, pose: None, seat_number };
                self.unsettled
                    .push((line.id, spot_beside(before, projection.through(self.date), item, leader)));
            }
            self.save(line, old);
            self.requested.insert(item.into(), to);
        }
    }

    /// Whoever and whatever is at a desk is listed for the movers when the desk leaves its room.
    fn bring_riders(&mut self, seat: SpaceId, leader: &Line, followers: &[&Line]) {
        let leaves_room = leader.to.space() != Some(self.before.room_of(seat));
        let mut riders = self.before.subjects_at(seat);
        riders.sort_by_cached_key(|rider| (rider.item().is_some(), self.projection.project.name_of(*rider)));
        for rider in riders.into_iter().filter(|rider| *rider != leader.subject()) {
            let old = followers.iter().copied().find(|line| line.subject() == rider);
            let moves_itself = old.is_none() && self.projection.own_line(rider, self.date).is_some();
            let is_spoken_for =
                self.holders(rider).chain([rider]).any(|subject| self.requested.contains_key(&subject));
            if moves_itself || is_spoken_for {
                continue;
            }
            match leaves_room {
                true => self.ride(rider, seat, leader, old),
                false => old.into_iter().for_each(|line| self.remove(line)),
            }
        }
    }

    fn ride(&mut self, rider: Subject, seat: SpaceId, desk_line: &Line, old: Option<&Line>) {
        let to = if desk_line.to == Destination::Out { Destination::Out } else { Destination::Space(seat) };
        let mut line = self.follow(rider, desk_line, to, old);
        if let Load::Item { id, pose, .. } = &mut line.load {
            *pose = self.before.home_pose(*id).filter(|_| to != Destination::Out);
        }
        self.save(line, old);
    }

    /// Someone put back at a desk that is itself moving goes with it again.
    fn ride_again(&mut self, subject: Subject, seat: Option<SpaceId>) {
        let (projection, before) = (self.projection, self.before);
        let Some(seat) = seat.and_then(|seat| projection.project.get(seat)) else { return };
        let desk_line = seat.desk.filter(|desk| !self.requested.contains_key(&(*desk).into()));
        let desk_line = desk_line.and_then(|desk| projection.own_line(desk.into(), self.date));
        if let Some(desk_line) = desk_line.filter(|line| line.to.space() != Some(before.room_of(seat.id))) {
            self.ride(subject, seat.id, desk_line, None);
            for item in subject.person().map(|person| before.travellers(person)).unwrap_or_default() {
                let is_unplanned =
                    projection.own_line(item.id.into(), self.date).is_none_or(|l| l.with == Some(subject));
                if is_unplanned && before.space_of(item.id) == Some(seat.id) {
                    self.ride(item.id.into(), seat.id, desk_line, None);
                }
            }
        }
    }
}
