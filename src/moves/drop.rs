//! What dropping people and things somewhere would do. The same verdict gives both the tooltip and the moves.

use glam::DVec2;
use rustc_hash::FxHashSet;

use crate::geometry::{Bounds, Pose};
use crate::model::{
    DepartmentId, Destination, Element, ElementId, PersonId, SpaceId, StoreyId, Subject, people_for,
};
use crate::projection::State;
use crate::text::natural_key;

/// What is being dragged.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DragPayload {
    /// The people and items. The one under the pointer comes first.
    pub subjects: Vec<Subject>,
    /// Where on the plan it was picked up, so that items keep their place under the pointer.
    pub grabbed_at: Option<DVec2>,
    /// The room, if the subjects are its whole contents.
    pub room: Option<SpaceId>,
}

impl DragPayload {
    pub fn of(subjects: impl IntoIterator<Item = Subject>) -> Self {
        Self { subjects: subjects.into_iter().collect(), ..Self::default() }
    }

    /// Creates a payload of everyone and everything movable in `room`.
    pub fn contents(state: State<'_>, room: SpaceId) -> Self {
        let project = state.project();
        let is_movable = |subject: &Subject| {
            subject.item().and_then(|id| project.get(id)).is_none_or(|item| item.class.is_movable())
        };
        let mut subjects: Vec<Subject> = state.subjects_in(room).into_iter().filter(is_movable).collect();
        subjects.sort_by_cached_key(|subject| {
            (state.space_of(*subject).map(|at| natural_key(&state.number(at))), project.name_of(*subject))
        });
        Self { subjects, grabbed_at: None, room: Some(room) }
    }
}

/// Where a payload is dropped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DropTarget {
    Space {
        space: SpaceId,
        /// The point on the plan, or `None` if the space was chosen from a list.
        point: Option<DVec2>,
        /// The person under the pointer.
        person: Option<PersonId>,
    },
    /// A storey, and the team on it that the pointer is over.
    Storey(StoreyId, Option<DepartmentId>),
    /// Wherever a department sits.
    Team(DepartmentId),
    /// The spaces that a department holds.
    Neighbourhood(DepartmentId),
    Tray,
    Out,
}

impl DropTarget {
    pub fn space(space: SpaceId) -> Self {
        Self::Space { space, point: None, person: None }
    }
}

/// Where in its space an item goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    Exactly(Pose),
    /// At this pose if it fits, or else as near to it as it does.
    Near(Pose),
    Anywhere,
}

/// Where one subject of a drop goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub subject: Subject,
    pub to: Destination,
    pub spot: Spot,
}

impl Placement {
    pub fn new(subject: impl Into<Subject>, to: Destination) -> Self {
        Self { subject: subject.into(), to, spot: Spot::Anywhere }
    }
}

/// What a drop would do.
#[derive(Clone, Debug, PartialEq)]
pub enum DropVerdict {
    Go(Vec<Placement>),
    /// The planner has to choose between a swap and parking the sitter.
    Taken {
        mover: Subject,
        space: SpaceId,
        sitter: Subject,
    },
    /// These people go as a group, whose seats take longer to work out than a drag allows. The items go as placed.
    Group {
        people: Vec<Subject>,
        items: Vec<Placement>,
    },
    /// Everything is there already.
    Stay,
    Refused(String),
}

/// Decides what dropping `payload` on `target` would do. `may_refit` lets system furniture be placed, as when the
/// present is corrected rather than a move planned.
pub fn judge_drop(
    state: State<'_>,
    payload: &DragPayload,
    target: DropTarget,
    may_refit: bool,
) -> DropVerdict {
    let project = state.project();
    let items = payload.subjects.iter().filter_map(|subject| project.get(subject.item()?));
    let seats: Vec<_> = items.clone().filter_map(|item| state.seat_of_desk(item.id)).collect();
    let is_carried = |item: &Element| state.space_of(item.id).is_some_and(|space| seats.contains(&space));
    let mut unmovable = items.filter(|item| !(may_refit || is_carried(item)) || !item.is_item());
    if let Some(reason) = unmovable.find_map(|item| state.why_unplannable(item)) {
        return DropVerdict::Refused(reason);
    }
    if payload.subjects.is_empty() {
        return DropVerdict::Refused("There is nobody and nothing in it to move".to_owned());
    }
    let placements = match target {
        DropTarget::Tray => leaders(state, &payload.subjects)
            .map(|subject| Placement::new(subject, Destination::Parked))
            .collect(),
        DropTarget::Out => match move_out(state, &payload.subjects) {
            Ok(placements) => placements,
            Err(reason) => return DropVerdict::Refused(reason),
        },
        DropTarget::Space { space, point, person } => {
            let subjects = worth_moving(state, payload, space);
            let (people, items): (Vec<Subject>, Vec<Subject>) =
                leaders(state, &subjects).partition(|subject| subject.person().is_some());
            if let Some(reason) = state.why_unoccupiable(space).filter(|_| !people.is_empty()) {
                return DropVerdict::Refused(format!("{reason}, where nobody can sit"));
            }
            let items: Vec<ElementId> = items.into_iter().filter_map(Subject::item).collect();
            let items = set_down(state, payload, &items, space, point);
            // A room whose seats nobody has counted takes any number, so there is nothing to work out.
            if people.len() > 1 && state.seats(state.room_of(space)).is_some() {
                return DropVerdict::Group { people, items };
            }
            match seat_people(state, &people, space, point, person) {
                DropVerdict::Go(placements) => [placements, items].concat(),
                other => return other,
            }
        }
        DropTarget::Storey(..) | DropTarget::Team(_) | DropTarget::Neighbourhood(_) => {
            let people: Vec<Subject> =
                payload.subjects.iter().copied().filter(|subject| subject.person().is_some()).collect();
            return match people.is_empty() {
                true => DropVerdict::Refused("Items need a room to go to".to_owned()),
                false => DropVerdict::Group { people, items: Vec::new() },
            };
        }
    };
    let changes_anything = |placement: &Placement| match placement.to {
        Destination::Space(to) => {
            let pose = placement.subject.item().and_then(|item| state.pose(item));
            let shifts = matches!(placement.spot, Spot::Exactly(to) if Some(to) != pose);
            state.space_of(placement.subject) != Some(to) || shifts
        }
        Destination::Parked => state.space_of(placement.subject).is_some(),
        Destination::Out => state.space_of(placement.subject).is_some() || state.is_parked(placement.subject),
    };
    let placements: Vec<Placement> = placements.into_iter().filter(changes_anything).collect();
    if placements.is_empty() { DropVerdict::Stay } else { DropVerdict::Go(placements) }
}

/// Returns the subjects that need a move of their own. It leaves out whoever rides with a desk among them, and whatever
/// travels with a person among them.
fn leaders(state: State<'_>, subjects: &[Subject]) -> impl Iterator<Item = Subject> {
    let seats = subjects.iter().filter_map(|subject| state.seat_of_desk(subject.item()?));
    let mut carried: FxHashSet<Subject> = seats.flat_map(|seat| state.subjects_at(seat)).collect();
    carried.retain(|rider| rider.item().and_then(|item| state.seat_of_desk(item)).is_none());
    let walking: Vec<PersonId> = subjects
        .iter()
        .filter(|subject| !carried.contains(subject) && subject.seat_number() == 0)
        .filter_map(|subject| subject.person())
        .collect();
    carried.extend(
        walking.into_iter().flat_map(|person| state.travellers(person)).map(|item| Subject::Item(item.id)),
    );
    subjects.iter().copied().filter(move |subject| !carried.contains(subject))
}

/// Returns the subjects of `payload` that should go to `to`. When a room's people move to a room that has desks, their
/// own desks and chairs stay, and all the furniture does if others are in that room, since they have their own.
fn worth_moving(state: State<'_>, payload: &DragPayload, to: SpaceId) -> Vec<Subject> {
    let Some(room) = payload.room else { return payload.subjects.clone() };
    if room == state.room_of(to) {
        return Vec::new();
    }
    let desks_stay = !state.workstations(state.room_of(to)).is_empty() && !state.people_in(room).is_empty();
    let is_taken = !state.people_in(room).is_empty() && !state.people_in(state.room_of(to)).is_empty();
    let is_part_of_desk =
        |item: ElementId| state.seat_of_desk(item).is_some() || state.space_of(item) != Some(room);
    payload
        .subjects
        .iter()
        .copied()
        .filter(|subject| {
            subject.item().is_none_or(|item| !(is_taken || (desks_stay && is_part_of_desk(item))))
        })
        .collect()
}

fn move_out(state: State<'_>, subjects: &[Subject]) -> Result<Vec<Placement>, String> {
    for desk in subjects.iter().filter_map(|subject| subject.item()) {
        let sitters = state.seat_of_desk(desk).map(|seat| state.sitters_at(seat)).unwrap_or_default();
        if let Some(sitter) = sitters.into_iter().find(|sitter| !subjects.contains(sitter)) {
            let project = state.project();
            return Err(format!(
                "{} sits at {}; move them first",
                project.name_of(sitter),
                project.name_of(desk)
            ));
        }
    }
    Ok(leaders(state, subjects).map(|subject| Placement::new(subject, Destination::Out)).collect())
}

/// Returns whether `person` fits in `space`, once `leaving` have gone and `placed` have come.
pub fn has_room(
    state: State<'_>,
    space: SpaceId,
    person: Subject,
    leaving: &[Subject],
    placed: &[Placement],
) -> bool {
    let Some(seats) = state.capacity(space) else { return true };
    let mut people = state.sitters_in(space);
    people.retain(|sitter| *sitter != person && !leaving.contains(sitter));
    let arriving = placed.iter().filter(|placement| placement.to.space() == Some(space));
    people.extend(arriving.map(|placement| placement.subject).filter(|subject| subject.person().is_some()));
    people.push(person);
    state.peak(&people).1 <= seats
}

impl State<'_> {
    /// Returns whether the neighbourhood that the department of `sitter` has in `room` holds one more, after `placed`.
    pub fn has_shared_place(self, room: SpaceId, sitter: Subject, placed: &[Placement]) -> bool {
        let Some((team, ratio)) = self.sharing_team(sitter) else { return false };
        let is_held =
            |space: &SpaceId| self.parts(*space).is_empty() && self.department_of(*space) == Some(team);
        let held: Vec<SpaceId> = self.with_parts(room).into_iter().filter(is_held).collect();
        let seats: u32 = held.iter().filter_map(|space| self.seats(*space)).sum();
        let arriving =
            placed.iter().filter(|other| other.to.space() == Some(room)).map(|other| other.subject);
        let mut people: Vec<Subject> = self.sitters_at(room).into_iter().chain(arriving).collect();
        people.retain(|other| self.sharing_team(*other).is_some_and(|(own, _)| own == team));
        people.extend(held.iter().filter(|desk| **desk != room).flat_map(|desk| self.sitters_at(*desk)));
        people.retain(|other| *other != sitter);
        people.push(sitter);
        self.peak(&people).1 <= people_for(seats.into(), ratio)
    }
}

/// Returns the desk in `area` nearest to `near` that has room for `person`. It prefers one that meets their needs, and
/// then one that no later move takes.
pub fn nearest_free_desk(
    state: State<'_>,
    area: SpaceId,
    near: Option<DVec2>,
    person: Subject,
    leaving: &[Subject],
    placed: &[Placement],
) -> Option<SpaceId> {
    let later = state.projection.through(None);
    let free =
        state.workstations(area).into_iter().filter(|desk| has_room(state, desk.id, person, leaving, placed));
    let best = free.min_by_key(|desk| {
        let distance_mm =
            near.zip(desk.seat).map(|(near, seat)| (seat.position().distance(near) * 1e3) as i64);
        let is_reserved = state.steps > 0 && !has_room(later, desk.id, person, leaving, placed);
        let is_unfit = person.person().is_some_and(|id| state.unmet_needs(id, desk.id).next().is_some());
        (is_unfit, is_reserved, distance_mm.unwrap_or(i64::MAX), natural_key(&desk.number))
    });
    best.map(|desk| desk.id)
}

/// Finds a seat in `area` for each of `people`. `under` is the person under the pointer.
fn seat_people(
    state: State<'_>,
    people: &[Subject],
    area: SpaceId,
    point: Option<DVec2>,
    under: Option<PersonId>,
) -> DropVerdict {
    let Some(target) = state.space(area) else { return DropVerdict::Stay };
    let has_desks = !state.workstations(area).is_empty();
    let near = target.seat.map(Pose::position).or(point);
    let mut placed: Vec<Placement> = Vec::new();
    for person in people {
        let found = if has_desks
            && !state.keeps_own_desk(*person)
            && state.has_shared_place(area, *person, &placed)
        {
            Some(area)
        } else if has_desks {
            nearest_free_desk(state, area, near, *person, people, &placed).or_else(|| {
                // Where desks are shared, those for whom none is left belong to the room as a whole.
                let desks: Vec<_> =
                    placed.iter().map(|other| Placement { to: Destination::Space(area), ..*other }).collect();
                (state.capacity(area) > state.seats(area) && has_room(state, area, *person, people, &desks))
                    .then_some(area)
            })
        } else {
            has_room(state, area, *person, people, &placed).then_some(area)
        };
        let Some(found) = found else { return no_room(state, *person, area, under) };
        placed.push(Placement::new(*person, Destination::Space(found)));
    }
    DropVerdict::Go(placed)
}

/// Returns the verdict for when `area` has no seat for `mover`: an offer to swap, or a refusal.
fn no_room(state: State<'_>, mover: Subject, area: SpaceId, under: Option<PersonId>) -> DropVerdict {
    let number = state.number(area);
    let mut sitters = state.sitters_in(area);
    sitters.retain(|sitter| *sitter != mover && state.weekdays(*sitter).meets(state.weekdays(mover)));
    let is_one_seat = state.seats(area) == Some(1);
    let under = sitters.iter().copied().find(|sitter| sitter.person() == under);
    let sitter = under.or(sitters.first().copied().filter(|_| is_one_seat));
    match sitter.and_then(|sitter| Some((sitter, state.space_of(sitter)?))) {
        Some((sitter, space)) => DropVerdict::Taken { mover, space, sitter },
        None if sitters.is_empty() => DropVerdict::Refused(format!("{number} has no seats")),
        None => DropVerdict::Refused(format!("{number} is full; choose someone in it to swap with")),
    }
}

/// Places `items` in `space`, keeping their positions relative to each other.
fn set_down(
    state: State<'_>,
    payload: &DragPayload,
    items: &[ElementId],
    space: SpaceId,
    point: Option<DVec2>,
) -> Vec<Placement> {
    let room = state.room_of(space);
    let room_centre = state.project().get(room).and_then(|room| room.outline.inner_point());
    let group_centre =
        Bounds::of(items.iter().filter_map(|item| state.pose(*item)).map(Pose::position)).map(Bounds::centre);
    let shift = match payload.room {
        Some(_) => room_centre.zip(group_centre),
        None => point.or(room_centre).zip(payload.grabbed_at.or(group_centre)),
    };
    let place = |item: &ElementId| {
        let shifted =
            state.pose(*item).zip(shift).map(|(pose, (to, from))| pose.at(pose.position() + to - from));
        let is_desk = state.seat_of_desk(*item).is_some();
        let (to, spot) = match (shifted.or(point.map(|point| Pose::new(point, 0.0))), point) {
            (Some(pose), Some(_)) if payload.room.is_none() && items.len() == 1 => {
                (space, Spot::Exactly(pose))
            }
            (Some(pose), Some(_)) if payload.room.is_none() => (room, Spot::Exactly(pose)),
            (Some(pose), _) if space == room || is_desk || payload.room.is_some() => (room, Spot::Near(pose)),
            _ => (space, Spot::Anywhere),
        };
        Placement { subject: (*item).into(), to: Destination::Space(if is_desk { room } else { to }), spot }
    };
    items.iter().map(place).collect()
}
