//! Turning people's first and last days into moves.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::{Edit, MoveRequest, Outcome};
use crate::model::{DepartmentId, Destination, Person, Presence, Project, ScheduleId, SpaceId};
use crate::moves::Placement;
use crate::projection::State;
use crate::text::{counted, identity_key, listed, natural_key};

/// The name of the schedule that such moves go into, unless another is asked for.
pub const JOINERS_AND_LEAVERS: &str = "Joiners and leavers";

/// What was planned.
#[derive(Clone, Debug, Default)]
pub struct StaffChanges {
    /// `None` if there was nothing to plan.
    pub schedule: Option<ScheduleId>,
    /// Each joiner with their seat, and each leaver, in words.
    pub joiners: Vec<String>,
    pub leavers: Vec<String>,
    /// The names of the joiners for whom no desk is free near their team.
    pub without_desk: Vec<String>,
}

impl StaffChanges {
    pub fn sentence(&self) -> String {
        let named = |names: &[String], one, many| match names {
            [] => counted(0, one, many),
            _ => format!("{} ({})", counted(names.len(), one, many), listed(names)),
        };
        let (joiners, leavers) =
            (named(&self.joiners, "joiner", "joiners"), named(&self.leavers, "leaver", "leavers"));
        let planned = format!("Moves are planned for {joiners} and {leavers}.");
        match listed(&self.without_desk) {
            names if names.is_empty() => planned,
            names => format!("{planned} No desk is free with their team for {names}, who still need a seat."),
        }
    }
}

/// Returns the rooms in which each department sits, those with most of its people first.
fn rooms_of_teams(state: State<'_>) -> FxHashMap<DepartmentId, Vec<SpaceId>> {
    let mut heads: BTreeMap<(DepartmentId, SpaceId), usize> = BTreeMap::new();
    for person in state.project().people.iter() {
        if let Some((department, space)) = person.department.zip(state.space_of(person.id)) {
            *heads.entry((department, state.room_of(space))).or_default() += 1;
        }
    }
    let mut heads: Vec<_> = heads.into_iter().collect();
    heads.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let mut rooms: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for ((department, room), _) in heads {
        rooms.entry(department).or_default().push(room);
    }
    rooms
}

impl Edit {
    /// Plans a move out for everyone with a seat and a last day, and a move in for everyone who starts after `today`.
    /// A joiner goes to the seat that they are listed at, or else to a free one with their team. People who already have
    /// a planned move in or out are left alone.
    pub fn plan_joiners_and_leavers(&mut self, name: &str, today: Date) -> Outcome<StaffChanges> {
        let project = self.project.clone();
        let in_or_out = project.moves.iter().filter(|move_| move_.is_open());
        let planned: FxHashSet<_> = in_or_out
            .filter(|move_| move_.from.is_none() || move_.to == Destination::Out)
            .map(|move_| (move_.subject(), move_.to == Destination::Out))
            .collect();
        let is_joiner = |person: &&Person| {
            person.presence == Presence::OnSite
                && person.starts > Some(today)
                && !planned.contains(&(person.id.into(), false))
        };
        let is_leaver = |person: &&Person| {
            person.ends.is_some() && person.holds_a_seat() && !planned.contains(&(person.id.into(), true))
        };
        let people = project.by_name::<Person>();
        let mut days: BTreeMap<Date, [Vec<&Person>; 2]> = BTreeMap::new();
        for person in people.iter().copied().filter(is_joiner) {
            days.entry(person.starts.unwrap_or(today)).or_default()[0].push(person);
        }
        for person in people.iter().copied().filter(is_leaver) {
            days.entry(person.ends.unwrap_or(today).max(today)).or_default()[1].push(person);
        }
        let mut changes = StaffChanges::default();
        if days.is_empty() {
            return Ok(changes);
        }
        let known =
            project.schedules.iter().find(|schedule| identity_key(&schedule.name) == identity_key(name));
        let schedule = known.map_or_else(|| self.add_schedule(name), |known| Ok(known.id))?;
        changes.schedule = Some(schedule);

        let at_seat =
            |person: &Person, seat: SpaceId| format!("{} to {}", person.name, project.name_of(seat));
        // Those with a listed seat go first, so that it is not given to another joiner.
        let listed_at = |person: &Person| Some(Placement::new(person.id, Destination::Space(person.space?)));
        self.change(days.values().flat_map(|[joiners, _]| joiners).map(|person| person.id), |person| {
            person.space = None
        });
        for (day, [joiners, leavers]) in &days {
            let out = leavers
                .iter()
                .flat_map(|person| person.sitters())
                .filter(|sitter| project.seat(*sitter).is_some_and(|(space, _)| space.is_some()));
            let placements = joiners.iter().filter_map(|person| listed_at(person));
            let placements = placements.chain(out.map(|sitter| Placement::new(sitter, Destination::Out)));
            self.plan_step(schedule, Some(*day), &placements.map(MoveRequest::from).collect::<Vec<_>>());
            changes.leavers.extend(leavers.iter().map(|person| person.name.clone()));
            changes.joiners.extend(joiners.iter().filter_map(|person| Some(at_seat(person, person.space?))));
        }
        let arrivals =
            project.moves.iter().filter(|move_| move_.is_open() && move_.subject().person().is_some());
        let wanted_by_others: FxHashSet<SpaceId> = arrivals.filter_map(|move_| move_.to.space()).collect();
        let teams = rooms_of_teams(self.projection(None).present());
        for (day, [joiners, _]) in
            days.iter().filter(|(_, [joiners, _])| joiners.iter().any(|it| it.space.is_none()))
        {
            let projection = self.projection(Some(schedule));
            let mut placed: Vec<Placement> = Vec::new();
            for person in joiners.iter().filter(|person| person.space.is_none()) {
                // A desk must be free on the day, and stay so.
                let states = [projection.before(Some(*day)), projection.through(None)];
                let is_free = |space: &SpaceId| {
                    states
                        .iter()
                        .all(|state| crate::moves::has_room(*state, *space, person.id.into(), &[], &placed))
                        && states[0].unmet_needs(person.id, *space).next().is_none()
                };
                let seats_in = |room: &SpaceId| {
                    let mut desks = states[0].workstations(*room);
                    desks.sort_by_cached_key(|desk| natural_key(&desk.number));
                    match desks.is_empty() || states[1].has_shared_place(*room, person.id.into(), &placed) {
                        true => Vec::from_iter(states[0].seats(*room).map(|_| *room)),
                        false => desks.iter().map(|desk| desk.id).collect(),
                    }
                };
                let rooms = person.department.and_then(|team| teams.get(&team)).into_iter().flatten();
                // A desk that a draft counts on is the last choice.
                match rooms
                    .flat_map(seats_in)
                    .filter(is_free)
                    .min_by_key(|seat| wanted_by_others.contains(seat))
                {
                    Some(seat) => {
                        changes.joiners.push(at_seat(person, seat));
                        placed.push(Placement::new(person.id, Destination::Space(seat)));
                    }
                    None => changes.without_desk.push(person.name.clone()),
                }
            }
            self.plan_step(
                schedule,
                Some(*day),
                &placed.into_iter().map(MoveRequest::from).collect::<Vec<_>>(),
            );
        }
        Ok(changes)
    }

    /// Brings the moves in and out in the schedule called `name` in line with people's first and last days and listed
    /// seats, where those differ from `before`. A joiner whose move in is planned in any schedule is not seated before
    /// it. Returns a sentence for each thing that it did.
    pub fn follow_staff_changes(&mut self, name: &str, before: &Project, today: Date) -> Vec<String> {
        let project = self.project.clone();
        let mut said = Vec::new();
        for move_ in project.moves.iter().filter(|move_| move_.is_open()) {
            let Some((old, new)) =
                move_.subject().person().and_then(|id| before.get(id).zip(project.get(id)))
            else {
                continue;
            };
            let Some(schedule) = project.get(move_.task).and_then(|task| project.get(task.schedule)) else {
                continue;
            };
            let is_own = identity_key(&schedule.name) == identity_key(name);
            let (who, is_joining) = (
                &new.name,
                move_.from.is_none() && old.space.is_none() && move_.subject().seat_number() == 0,
            );
            let days = match move_.to {
                Destination::Out => [old.ends, new.ends],
                _ if is_joining => [old.starts, new.starts],
                _ => continue,
            };
            let listed_seat = new.space.filter(|_| is_joining);
            let is_over = if is_joining {
                listed_seat.is_some() && new.starts <= Some(today)
            } else {
                days[0].is_some() && days[1].is_none()
            };
            if is_over {
                if is_own {
                    self.remove_moves(&[move_.id]);
                }
                continue;
            }
            if let Some(seat) = listed_seat {
                self.change([new.id], |person| person.space = None);
                let is_elsewhere = move_.to.space().is_none_or(|to| !project.ancestry(to).contains(&seat));
                if is_elsewhere && is_own {
                    let request = MoveRequest::from(Placement::new(new.id, Destination::Space(seat)));
                    self.plan_step(schedule.id, move_.date(&project), &[request]);
                    said.push(format!("{who} now moves in at {}.", project.name_of(seat)));
                } else if is_elsewhere {
                    said.push(format!(
                        "{who} is listed at {}, but “{}” plans another seat.",
                        project.name_of(seat),
                        schedule.name
                    ));
                }
            }
            if let Some(day) = days[1].filter(|_| is_own && days[0] != days[1]) {
                self.redate_moves(&[move_.id], Some(day.max(today)));
                said.push(format!("The move of {who} is now on {}.", crate::text::long_date(day.max(today))));
            }
        }
        said
    }
}
