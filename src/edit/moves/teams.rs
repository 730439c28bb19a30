//! Planning the moves of departments, and handing their spaces over.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, MoveRequest};
use crate::model::{
    DepartmentId, Destination, Move, MoveId, Project, ScheduleId, SpaceId, Subject, TeamMove,
};
use crate::moves::Placement;
use crate::projection::{Moment, Projection, State, date_order};
use crate::seating::TeamPlan;

/// A team that is alone in a room with no more desks than this gets all of it.
const SMALL_ROOM_DESKS: usize = 6;

/// Returns the people of a department and its parts, as the holders of their main seats. Of those without a seat, only
/// the parked and those with no first day come, since a joiner's move has a day of its own.
pub fn team_members(state: State<'_>, department: DepartmentId) -> Vec<Subject> {
    let project = state.project();
    let is_member =
        |own: Option<DepartmentId>| own.is_some_and(|own| project.ancestry(own).contains(&department));
    let seated = project
        .people
        .iter()
        .filter(|person| is_member(person.department) && state.space_of(person.id).is_some());
    let waiting = state.needing_a_seat().into_iter().filter(|person| {
        is_member(person.department) && (person.starts.is_none() || state.is_parked(person.id.into()))
    });
    seated.chain(waiting).map(|person| person.id.into()).collect()
}

/// Returns the spaces that a department gives up and takes by `moves`, from the state before them and that after.
fn handovers(
    department: DepartmentId,
    moves: &[&Move],
    shared_desks: &[SpaceId],
    [before, after]: [State<'_>; 2],
) -> TeamMove {
    let project = after.project();
    let is_own = |person: &crate::model::PersonId| {
        project
            .get(*person)
            .and_then(|person| person.department)
            .is_some_and(|own| project.ancestry(own).contains(&department))
    };
    let is_shared =
        |state: State<'_>, space: SpaceId| state.people_at(state.room_of(space)).iter().any(is_own);
    let has_own = |state: State<'_>, space: SpaceId| {
        state.each_person_in(space).any(|person| is_own(&person)) || is_shared(state, space)
    };
    let holder = |space: SpaceId| before.space(space).and_then(|space| space.department);
    let mut team = TeamMove { department, gives_up: Vec::new(), takes: Vec::new(), is_done: false };
    let storeys: BTreeSet<_> =
        moves.iter().filter_map(|move_| Some(before.space(move_.from?)?.storey)).collect();
    let held = before.spaces_held_by(department);
    for storey in storeys.into_iter().filter(|_| !held.is_empty()) {
        // Its empty rooms go too, once it has left the storey.
        let has_left = !before.rooms(storey).any(|room| has_own(after, room.id));
        let spaces = before.rooms(storey).flat_map(|room| before.with_parts(room.id));
        team.gives_up.extend(spaces.filter(|space| {
            held.contains(space) && !has_own(after, *space) && (has_left || has_own(before, *space))
        }));
    }
    // A team does not get a whole room for using a small part of it.
    let is_far_too_large = |space: SpaceId| {
        let desks = after.workstations(space);
        desks.len() > SMALL_ROOM_DESKS && after.people_in(space).len() * 2 < desks.len()
    };
    let seats = moves.iter().filter_map(|move_| move_.to.space());
    let mut verdicts: FxHashMap<SpaceId, bool> = FxHashMap::default();
    let mut is_taken = |space: &SpaceId| {
        let judge =
            || after.each_person_in(*space).all(|person| is_own(&person)) && !is_far_too_large(*space);
        *verdicts.entry(*space).or_insert_with(judge)
    };
    let taken = seats.filter_map(|seat| [after.room_of(seat), seat].into_iter().find(&mut is_taken));
    let shared = shared_desks
        .iter()
        .copied()
        .filter(|desk| is_shared(after, *desk) && after.people_at(*desk).iter().all(is_own));
    let taken: BTreeSet<SpaceId> =
        taken.chain(shared).filter(|space| holder(*space) != Some(department)).collect();
    team.takes.extend(taken.into_iter().map(|space| (space, holder(space))));
    team
}

/// Returns the day that the team's move has already, if its new seats are free by then, or else that of a new move.
fn day_for(projection: &Projection, moment: Moment, placements: &[Placement]) -> Option<Date> {
    let own_day = placements.iter().find_map(|placement| {
        let day = projection.date_of_move(placement.subject, moment)?;
        projection.own_move(placement.subject, day)?.team.and(day)
    });
    let is_free_by = |day: &Date| {
        let (then, now) = (projection.through(Some(*day)), projection.at(moment));
        let mut seats = placements.iter().filter_map(|placement| placement.to.space());
        seats.all(|seat| then.sitters_at(seat).into_iter().all(|sitter| now.space_of(sitter) == Some(seat)))
    };
    own_day.filter(is_free_by).or_else(|| projection.date_for_new_move(moment))
}

impl Edit {
    /// Plans moves that happen together, on `date` or else on the day in view at `moment`, as the moves of the plan's
    /// teams. A team that already moves has that move changed.
    pub fn plan_teams(&mut self, schedule: ScheduleId, moment: Moment, date: Option<Date>, plan: &TeamPlan) {
        let placements = &plan.placements;
        let projection = self.projection(Some(schedule));
        let date = date.or_else(|| day_for(&projection, moment, placements));
        // An earlier move of one person stands, and the team's move follows it.
        let earlier = placements.iter().filter_map(|placement| {
            let day = projection.date_of_move(placement.subject, moment).filter(|day| *day != date)?;
            let is_replaced = |move_: &&Move| {
                move_.team.is_some() || move_.to == Destination::Parked || date_order(day) > date_order(date)
            };
            Some(projection.own_move(placement.subject, day).filter(is_replaced)?.id)
        });
        self.redate_moves(&earlier.collect::<Vec<_>>(), date);
        self.plan_step(
            schedule,
            date,
            &placements.iter().copied().map(MoveRequest::from).collect::<Vec<_>>(),
        );

        let projection = self.projection(Some(schedule));
        for placement in placements {
            let team =
                placement.subject.person().and_then(|person| projection.project.get(person)?.department);
            if team.is_some_and(|team| plan.teams.contains(&team)) {
                self.change(projection.own_move(placement.subject, date).map(|move_| move_.id), |move_| {
                    move_.team = team
                });
            }
        }
        self.plan_handovers(schedule, &plan.shared_desks);
    }

    /// Corrects the present as a plan for teams would change it. Whoever it parks is left without a seat.
    pub fn correct_teams(&mut self, plan: &TeamPlan) {
        for (team, desk) in &plan.shared_desks {
            self.paint_neighbourhood(&[*desk], Some(*team));
        }
        let unparked = |placement: &Placement| Placement {
            to: placement.to.space().map_or(Destination::Out, Destination::Space),
            ..*placement
        };
        self.correct(&plan.placements.iter().map(unparked).collect::<Vec<_>>());
    }

    /// Works out anew which spaces each department of the schedule gives up and takes. A team that shares gets
    /// the desks that `shared_desks` gives it, and keeps those that it was given in other rooms.
    pub(super) fn plan_handovers(&mut self, schedule: ScheduleId, shared_desks: &[(DepartmentId, SpaceId)]) {
        let (approved, planned) = (self.projection(None), self.projection(Some(schedule)));
        let is_draft =
            planned.project.get(schedule).is_some_and(|it| it.status == crate::model::ScheduleStatus::Draft);
        let states = [
            if is_draft { approved.at(Moment::After) } else { planned.present() },
            planned.at(Moment::After),
        ];
        let mut teams: BTreeMap<DepartmentId, Vec<&Move>> = BTreeMap::new();
        for move_ in planned.project.moves.iter().filter(|move_| {
            move_.team.is_some() && move_.is_open() && schedule_of(&planned.project, move_) == Some(schedule)
        }) {
            if let Some(team) = move_.team {
                teams.entry(team).or_default().push(move_);
            }
        }
        let earlier = planned
            .project
            .get(schedule)
            .into_iter()
            .flat_map(|it| &it.team_moves)
            .filter(|team| !team.is_done);
        let earlier = earlier.flat_map(|team| team.takes.iter().map(|(space, _)| (team.department, *space)));
        let is_given_anew = |(team, desk): &(DepartmentId, SpaceId)| {
            shared_desks.iter().any(|(other, new)| {
                new == desk || (other == team && states[1].room_of(*new) == states[1].room_of(*desk))
            })
        };
        let shared: Vec<_> =
            earlier.filter(|it| !is_given_anew(it)).chain(shared_desks.iter().copied()).collect();
        let of_team = |(department, moves): (&DepartmentId, &Vec<&Move>)| {
            let desks: Vec<SpaceId> =
                shared.iter().filter(|(team, _)| team == department).map(|(_, desk)| *desk).collect();
            handovers(*department, moves, &desks, states)
        };
        let open: Vec<_> = teams.iter().map(of_team).collect();
        self.change([schedule], |schedule| {
            schedule.team_moves.retain(|team| team.is_done && !teams.contains_key(&team.department));
            schedule.team_moves.extend(open.iter().cloned());
        });
    }

    /// Removes the planned moves of a department's move.
    pub fn remove_team_move(&mut self, schedule: ScheduleId, department: DepartmentId) {
        let moves = self.project.moves_of_team(schedule, department).filter(|move_| move_.is_open());
        self.remove_moves(&moves.map(|move_| move_.id).collect::<Vec<MoveId>>());
        self.plan_handovers(schedule, &[]);
    }

    /// Hands over the spaces of each department whose last move has been done, and takes them back if one is reopened.
    pub(in crate::edit) fn settle_team_moves(&mut self) {
        let project = self.project.clone();
        if !project.has_team_moves() {
            return;
        }
        // For each team's move: whether any of its moves is open, and whether any is done.
        let mut progress: BTreeMap<_, (bool, bool)> = BTreeMap::new();
        for (move_, team) in project.moves.iter().filter_map(|move_| Some((move_, move_.team?))) {
            let (is_open, has_begun) = progress.entry((schedule_of(&project, move_), team)).or_default();
            *is_open |= move_.is_open();
            *has_begun |= move_.progress.done_on().is_some();
        }
        for schedule in project.schedules.iter() {
            for (index, team) in schedule.team_moves.iter().enumerate() {
                let is_done = progress
                    .get(&(Some(schedule.id), team.department))
                    .map_or(team.is_done, |progress| *progress == (false, true));
                if is_done != team.is_done {
                    self.hand_over_spaces(team, is_done);
                    self.change([schedule.id], |schedule| schedule.team_moves[index].is_done = is_done);
                }
            }
        }
    }

    fn hand_over_spaces(&mut self, team: &TeamMove, is_forwards: bool) {
        let own = Some(team.department);
        let (from, to) = if is_forwards { (own, None) } else { (None, own) };
        self.change(team.gives_up.iter().copied(), |space| {
            space.department = if space.department == from { to } else { space.department }
        });
        for (space, former) in &team.takes {
            self.change([*space], |space| space.department = if is_forwards { own } else { *former });
        }
    }
}

fn schedule_of(project: &Project, move_: &Move) -> Option<ScheduleId> {
    Some(project.get(move_.task)?.schedule)
}
