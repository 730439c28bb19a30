//! Where people are drawn.

use std::collections::BTreeMap;

use glam::DVec2;

use super::Ink;
use super::sketch::Sketch;
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{DepartmentId, Person, PersonId, Project, Space, SpaceId};
use crate::projection::State;

pub const PERSON_RADIUS_M: f64 = 0.36;
const STANDING_GAP_M: f64 = 0.9;

/// A person, as they are drawn on the plan.
pub struct PersonMark {
    pub person: PersonId,
    pub at: DVec2,
    /// The direction away from their desk, where there is room for a name.
    pub behind: DVec2,
    /// Whether they sit alone at a desk, which lies opposite to `behind`.
    pub has_desk: bool,
    pub ink: Ink,
    pub initials: String,
    pub name: String,
}

impl PersonMark {
    pub fn new(project: &Project, person: &Person, pose: Pose) -> Self {
        let at = pose.position();
        let behind = -pose.x_axis().perp();
        let ink = Self::ink(project, person);
        Self {
            person: person.id,
            at,
            behind,
            has_desk: false,
            ink,
            initials: person.initials(),
            name: person.name.clone(),
        }
    }

    pub fn ink(project: &Project, person: &Person) -> Ink {
        person
            .department
            .and_then(|id| project.get(id))
            .map_or(Ink::Neutral, |department| Ink::Solid(department.colour))
    }
}

fn occupants(state: State<'_>, space: SpaceId) -> Vec<&Person> {
    let mut people: Vec<_> =
        state.people_at(space).into_iter().filter_map(|id| state.project().get(id)).collect();
    people.sort_by_key(|person| &person.name);
    people
}

/// Returns the marks of the people at `space`, or `None` if it has no seat to draw them at.
pub fn seated(state: State<'_>, sketch: &Sketch, space: &Space, room: SpaceId) -> Option<Vec<PersonMark>> {
    let inner = || {
        if !space.is_workstation() || space.id == room {
            return None;
        }
        Some(Pose::new(sketch.outline(space).inner_point()?, 0.0))
    };
    let seat = space.seat.or_else(inner)?;
    let people = occupants(state, space.id);
    let pitch_m = (1.2 / people.len() as f64).min(0.6);
    let mark = |(index, person): (usize, &&Person)| {
        let along_m = (index as f64 - (people.len() - 1) as f64 / 2.0) * pitch_m;
        let mark =
            PersonMark::new(state.project(), person, seat.at(seat.world_from_local(DVec2::X * along_m)));
        PersonMark { has_desk: people.len() == 1 && space.seat.is_some(), ..mark }
    };
    Some(people.iter().enumerate().map(mark).collect())
}

/// Returns the marks of a room's occupants: at their desks, side by side if they share one, or else on the open floor.
pub fn marks(state: State<'_>, sketch: &Sketch, room: &Space) -> Vec<PersonMark> {
    let project = state.project();
    let mut marks = Vec::new();
    let mut standing = Vec::new();
    for space in state.with_parts(room.id).into_iter().filter_map(|id| state.space(id)) {
        match seated(state, sketch, &space, room.id) {
            Some(seated) => marks.extend(seated),
            None => standing.extend(occupants(state, space.id)),
        }
    }
    // People who share a neighbourhood stand among its desks.
    let mut groups: BTreeMap<Option<DepartmentId>, Vec<&Person>> = BTreeMap::new();
    for person in standing {
        groups.entry(state.sharing_team(person.id.into()).map(|(team, _)| team)).or_default().push(person);
    }
    for (team, people) in groups {
        let floor = sketch.standing_room(room);
        let desks = state.workstations(room.id);
        let held = desks.iter().filter(|desk| team.is_some() && state.department_of(desk.id) == team);
        let middle = Bounds::of(held.filter_map(|desk| desk.seat).map(Pose::position)).map(Bounds::centre);
        let Some(middle) = middle.filter(|middle| floor.contains(*middle)).or_else(|| floor.inner_point())
        else {
            continue;
        };
        let spots = open_floor(state, room.id, &floor, middle, people.len()).into_iter().cycle();
        marks.extend(
            people
                .into_iter()
                .zip(spots)
                .map(|(person, at)| PersonMark::new(project, person, Pose::new(at, 0.0))),
        );
    }
    marks
}

/// Returns up to `count` points of a room near `middle`, clear of furniture where that is possible.
fn open_floor(state: State<'_>, room: SpaceId, floor: &Outline, middle: DVec2, count: usize) -> Vec<DVec2> {
    let furniture: Vec<Outline> = state
        .elements_in(room)
        .into_iter()
        .filter_map(|element| Some(element.footprint(state.pose(element.id)?)))
        .collect();
    let reach = (count as f64).sqrt() as i32 + 4;
    let grid = (-reach..=reach).flat_map(|y| {
        (-reach..=reach).map(move |x| middle + DVec2::new(x.into(), (-y).into()) * STANDING_GAP_M)
    });
    let is_inside = |point: &DVec2| {
        *point == middle || floor.contains(*point) && floor.distance_to_edge(*point) > PERSON_RADIUS_M
    };
    let mut spots: Vec<DVec2> = grid.filter(is_inside).collect();
    spots.sort_by_cached_key(|point| {
        let is_in_the_way = furniture
            .iter()
            .any(|piece| piece.contains(*point) || piece.distance_to_edge(*point) < PERSON_RADIUS_M * 0.7);
        (is_in_the_way, (((*point - middle) * DVec2::new(1.0, 1.4)).length() * 100.0) as i64)
    });
    spots.truncate(count);
    spots
}
