//! Proposing which department goes to which storey, and then who sits where.

use std::collections::{BTreeMap, BTreeSet};

use super::TeamPlan;
use super::block::Wishes;
use super::desks::{Desks, Party};
use super::stacking::{Problem, Team};
use crate::model::{Actor, DepartmentId, StoreyId, Subject};
use crate::projection::State;
use crate::text::counted;

/// The search ends by itself after this many rounds, by when small problems have long been solved.
const MOST_ROUNDS: usize = 400;
/// Another building counts as this many storeys away.
const OTHER_BUILDING: f64 = 100.0;

/// What the planner asks of a restack, besides that teams sit together.
#[derive(Clone, Default, PartialEq)]
pub struct Aims {
    pub vacated: Vec<StoreyId>,
    /// The storey that a team is to go to. Where it is too small, the teams that come first in this list have it.
    pub homes: Vec<(DepartmentId, StoreyId)>,
}

impl Aims {
    pub fn vacating(storeys: &[StoreyId]) -> Self {
        Self { vacated: storeys.to_vec(), homes: Vec::new() }
    }
}

/// Meets the `aims` and brings each team together, with the fewest moves. Nobody moves within a storey.
/// Seats in meeting rooms and the like are used only if people do not fit otherwise. Fails, and says by how many, if
/// they do not fit at all.
/// `time_used` gives the share of the search's time that has passed.
pub fn restack(state: State<'_>, aims: &Aims, time_used: &dyn Fn() -> f64) -> Result<TeamPlan, String> {
    let all = Desks::of(state);
    let mut for_working = all.clone();
    for desk in for_working.all.iter_mut().filter(|desk| desk.is_last_resort) {
        desk.is_usable = false;
    }
    let has_others = all.all.iter().any(|desk| desk.is_last_resort);
    among(&for_working, aims, time_used)
        .or_else(|why| if has_others { among(&all, aims, time_used) } else { Err(why) })
}

fn among(desks: &Desks<'_>, aims: &Aims, time_used: &dyn Fn() -> f64) -> Result<TeamPlan, String> {
    let state = desks.state;
    if !state.project().people.iter().any(|person| state.needs().any(|need| person.has(need))) {
        return attempt(desks.clone(), aims, false, &|| time_used() >= 1.0).map(|(_, plan)| plan);
    }
    // The search knows nothing of needs. If they split a team, it is tried again with such people where they are.
    let free = attempt(desks.clone(), aims, false, &|| time_used() >= 0.5);
    let held = attempt(desks.clone(), aims, true, &|| time_used() >= 1.0);
    let best = [free.clone(), held]
        .into_iter()
        .flatten()
        .min_by_key(|(blocks, plan)| (*blocks, plan.placements.len()));
    best.map_or(free, Ok).map(|(_, plan)| plan)
}

/// Returns a plan, with the number of pairs of a team and a storey that it sits on afterwards.
fn attempt(
    mut desks: Desks<'_>,
    aims: &Aims,
    holds_needs: bool,
    is_stopped: &dyn Fn() -> bool,
) -> Result<(usize, TeamPlan), String> {
    let (state, project) = (desks.state, desks.state.project());
    let (storeys, vacated) = (project.storeys_in_order(), &aims.vacated);
    let rank = |id: StoreyId| storeys.iter().position(|storey| storey.id == id).unwrap_or(0);
    let empty = || Team { movable: vec![0; storeys.len()], fixed: vec![0; storeys.len()], ..Team::default() };
    // Each team has its figures, and its people by the storey that they can leave.
    let mut teams: BTreeMap<Option<DepartmentId>, (Team, Vec<Vec<usize>>)> = BTreeMap::new();
    let mut seats = vec![0; storeys.len()];
    let mut leaving: Vec<Subject> = Vec::new();
    for (index, desk) in desks.all.iter().enumerate() {
        let (storey, is_vacated) = (rank(desk.storey), vacated.contains(&desk.storey));
        let departments: Vec<_> = desk.sitters.iter().map(|sitter| desks.team_of(*sitter)).collect();
        let is_shared_out = departments.windows(2).any(|pair| pair[0] != pair[1]);
        // A second desk is on its storey for a reason, and a desk that teams share cannot go with either.
        let is_tied = desk
            .sitters
            .iter()
            .any(|sitter| desks.is_pinned(*sitter) || (sitter.seat_number() > 0 && !is_vacated));
        let is_held = holds_needs && desks.has_needs(&Party::new(desk.sitters.clone(), None, None));
        let stays = is_tied || ((is_shared_out || is_held) && !is_vacated);
        seats[storey] += u32::from(!is_vacated && !stays && (desk.is_usable || !desk.sitters.is_empty()));
        leaving.extend(desk.sitters.iter().filter(|_| is_vacated && stays));
        for department in departments.into_iter().collect::<BTreeSet<_>>() {
            let (team, places) =
                teams.entry(department).or_insert_with(|| (empty(), vec![Vec::new(); storeys.len()]));
            if stays {
                team.fixed[storey] += 1;
            } else {
                team.movable[storey] += 1;
                places[storey].push(index);
            }
        }
    }
    let waiting = state
        .needing_a_seat()
        .into_iter()
        .filter(|person| state.is_parked(person.id.into()) || person.starts.is_none());
    let waiting: Vec<Subject> = waiting.map(|person| person.id.into()).collect();
    for sitter in &waiting {
        teams
            .entry(desks.team_of(*sitter))
            .or_insert_with(|| (empty(), vec![Vec::new(); storeys.len()]))
            .0
            .seatless += 1;
    }

    let position = |actor: Actor| {
        let department = match actor {
            Actor::Department(id) => Some(id),
            Actor::Person(id) => project.get(id)?.department,
        };
        teams.keys().position(|team| *team == department)
    };
    let mut levels = Vec::new();
    for (building, own) in storeys.chunk_by(|a, b| a.building == b.building).enumerate() {
        levels.extend((0..own.len()).map(|up| building as f64 * OTHER_BUILDING + up as f64));
    }
    let problem = Problem {
        seats,
        levels,
        teams: teams
            .iter()
            .map(|(department, (team, _))| Team { may_split: department.is_none(), ..team.clone() })
            .collect(),
        links: project
            .interactions
            .iter()
            .filter_map(|link| Some((position(link.from)?, position(link.to)?, link.weight())))
            .collect(),
    };
    if problem.shortage() > 0 {
        return Err(format!(
            "People do not fit: {} lacking. Only {} can be given out. Add desks, park a team, or let one share its desks.",
            counted(problem.shortage() as usize, "seat is", "seats are"),
            problem.seats.iter().sum::<u32>()
        ));
    }
    let homes: Vec<_> = aims
        .homes
        .iter()
        .filter_map(|(team, storey)| Some((position(Actor::Department(*team))?, rank(*storey))))
        .collect();
    let stacking = problem.solve_with_homes(&homes, MOST_ROUNDS, is_stopped);

    // Where only some of a team leave a storey, those with needs stay, and then those in the first rooms.
    let mut movers = waiting;
    for ((department, (_, places)), row) in teams.iter().zip(&stacking) {
        for (places, staying) in places.iter().zip(row) {
            let own = |desk: &usize| {
                desks.all[*desk]
                    .sitters
                    .iter()
                    .copied()
                    .filter(|sitter| desks.team_of(*sitter) == *department)
                    .collect()
            };
            let mut parties: Vec<_> =
                places.iter().map(|desk| Party::new(own(desk), *department, None)).collect();
            parties.sort_by_key(|party| !desks.has_needs(party));
            movers.extend(parties.into_iter().skip(*staying as usize).flat_map(|party| party.sitters));
        }
    }
    movers.extend(leaving);
    let mut lifted = Desks::by_team(desks.lift(&movers));
    // Those who join colleagues choose before the others take the desks beside them.
    let seated: BTreeSet<_> =
        desks.all.iter().flat_map(|desk| &desk.sitters).map(|sitter| desks.team_of(*sitter)).collect();
    lifted.sort_by_key(|team| {
        (!team.iter().any(|party| desks.has_needs(party)), !seated.contains(&team[0].team))
    });
    let open = desks.indices(|desk| !vacated.contains(&desk.storey));
    let mut left = Vec::new();
    for mut team in lifted {
        let department = team[0].team;
        let Some(index) = teams.keys().position(|other| *other == department) else { continue };
        for (storey, (after, before)) in storeys
            .iter()
            .zip(stacking[index].iter().zip(&problem.teams[index].movable))
            .filter(|(_, (after, before))| after > before)
        {
            let fitting = (1..=team.len())
                .take_while(|count| Party::desks_needed(&team[..*count]) <= (after - before) as usize)
                .count();
            let arriving: Vec<_> = team.drain(..fitting).collect();
            let within = desks.indices(|desk| desk.storey == storey.id);
            let (needy, others): (Vec<_>, Vec<_>) = desks
                .seat_team(arriving, &within, &Wishes::default())
                .into_iter()
                .partition(|party| desks.has_needs(party));
            // A need weighs more than keeping a team together.
            left.extend(desks.seat_team(needy, &open, &Wishes::default()));
            left.extend(others);
        }
        left.extend(team);
    }
    let left = desks.seat(left, &open, &Wishes::default());
    desks.leave(left);
    match desks.plan.left_over.len() {
        0 => {
            let blocks = desks
                .all
                .iter()
                .flat_map(|desk| desk.sitters.iter().map(|sitter| (desks.team_of(*sitter), desk.storey)));
            Ok((blocks.filter(|(team, _)| team.is_some()).collect::<BTreeSet<_>>().len(), desks.plan))
        }
        count => {
            Err(format!("People do not fit: no free desk suits {}.", counted(count, "person", "people")))
        }
    }
}
