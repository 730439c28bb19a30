//! An index of who and what is in each place at present.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Projection;
use super::groups::{Groups, Layered};
use crate::model::{
    DepartmentId, ElementId, PersonId, PlacementDiff, Presence, Project, Space, SpaceId, StoreyId, Subject,
};
use crate::text::{identity_key, unused_name};

/// The usual number of subjects at a seat: a person, a desk, a chair and a screen.
const AT_A_SEAT: usize = 4;

/// Reverse look-ups into the present state of a project.
pub struct Index {
    pub subjects_at: Layered<SpaceId, Subject, AT_A_SEAT>,
    /// The spaces directly inside each space.
    pub parts: Arc<Groups<SpaceId, SpaceId>>,
    /// The number of people and of seats on each storey, counted when first needed.
    pub loads: OnceLock<FxHashMap<StoreyId, (usize, u32)>>,
    codes: Arc<OnceLock<FxHashMap<SpaceId, String>>>,
    structure: Arc<Structure>,
}

impl std::ops::Deref for Index {
    type Target = Structure;

    fn deref(&self) -> &Structure {
        &self.structure
    }
}

/// The part of the index that a [`PlacementDiff`] leaves alone.
#[derive(Default)]
pub struct Structure {
    pub rooms: Groups<StoreyId, SpaceId>,
    /// The spaces that name each department.
    pub held: Groups<DepartmentId, SpaceId>,
    pub seat_of_desk: FxHashMap<ElementId, SpaceId>,
    /// The workstations that exist only in schedules. They are among `parts`.
    pub planned_seats: FxHashSet<SpaceId>,
    /// Elements in no space, such as walls.
    pub loose: Groups<StoreyId, ElementId>,
    /// The elements that are assigned to each person.
    pub belongings: Groups<PersonId, ElementId>,
    /// The people of each department, without those of its parts.
    pub members: Groups<Option<DepartmentId>, PersonId>,
    /// The people on site who have no place.
    pub unseated: Vec<PersonId>,
    /// The people who have a last day.
    pub ending: Vec<PersonId>,
}

impl Structure {
    fn of_places(project: &Project) -> (Self, Groups<SpaceId, SpaceId>) {
        let (mut index, mut parts) = (Self::default(), Groups::default());
        index.seat_of_desk.reserve(project.spaces.len());
        let is_planned =
            |seat: &Space| seat.desk.and_then(|desk| project.get(desk)).is_some_and(|desk| desk.is_planned());
        for space in project.spaces.iter().filter(|space| !space.is_retired || is_planned(space)) {
            if space.is_retired {
                index.planned_seats.insert(space.id);
            }
            // A space in a cycle of parents counts as a room, so that walking down always ends.
            let in_cycle = || {
                let top = project.ancestry(space.id).last().and_then(|top| project.get(*top));
                top.is_some_and(|top| top.parent == Some(space.id))
            };
            let parent = space.parent.and_then(|parent| project.get(parent));
            match parent.filter(|parent| parent.parent.is_none() || !in_cycle()) {
                Some(parent) => parts.add(parent.id, space.id),
                None => index.rooms.add(space.storey, space.id),
            }
            if let Some(desk) = space.desk {
                index.seat_of_desk.insert(desk, space.id);
            }
            if let Some(department) = space.department {
                index.held.add(department, space.id);
            }
        }
        (index, parts)
    }

    fn of_subjects(project: &Project) -> (Self, Groups<SpaceId, Subject, AT_A_SEAT>) {
        let mut placed: Vec<(SpaceId, Subject)> =
            Vec::with_capacity(project.people.len() + project.elements.len());
        let mut index = Self::default();
        for person in project.people.iter() {
            match person.space {
                Some(space) => placed.push((space, person.id.into())),
                None if person.presence == Presence::OnSite && !person.holds_a_seat() => {
                    index.unseated.push(person.id)
                }
                None => {}
            }
            for (space, seat) in person.other_seats.iter().filter_map(|seat| Some((seat.space?, seat))) {
                placed.push((space, Subject::OtherSeat(person.id, seat.number)));
            }
            index.members.add(person.department, person.id);
            index.ending.extend(person.ends.map(|_| person.id));
        }
        let mut assigned = Vec::new();
        for element in project.elements.iter() {
            match (element.space, element.storey) {
                (Some(space), _) => placed.push((space, element.id.into())),
                (None, Some(storey)) => index.loose.add(storey, element.id),
                (None, None) => {}
            }
            assigned.extend(element.holders().map(|person| (person, element.id)));
        }
        index.belongings = Groups::from_pairs(project.people.len().min(assigned.len()), assigned);
        (index, Groups::from_pairs(project.spaces.len(), placed))
    }
}

impl Index {
    fn of(project: &Project) -> Self {
        let ((places, parts), (subjects, subjects_at)) =
            rayon::join(|| Structure::of_places(project), || Structure::of_subjects(project));
        let Structure { rooms, held, seat_of_desk, planned_seats, .. } = places;
        Self {
            subjects_at: subjects_at.into(),
            parts: parts.into(),
            loads: OnceLock::new(),
            codes: Arc::default(),
            structure: Arc::new(Structure { rooms, held, seat_of_desk, planned_seats, ..subjects }),
        }
    }

    /// Returns this index brought up to date with `diff`.
    fn after(&self, diff: &PlacementDiff, project: &Project) -> Self {
        let mut subjects_at = self.subjects_at.clone();
        let mut loads = self.loads.clone();
        for (subject, [from, to]) in &diff.subjects {
            subjects_at.patch(*from).retain(|other| other != subject);
            let there = subjects_at.patch(*to);
            there.insert(there.partition_point(|other| other < subject), *subject);
            if subject.person().is_none() {
                continue;
            }
            for (end, change) in [(from, -1), (to, 1)] {
                let load = loads.get_mut().and_then(|loads| loads.get_mut(&project.get(*end)?.storey));
                if let Some((people, _)) = load {
                    *people = people.wrapping_add_signed(change);
                }
            }
        }
        let mut parts = self.parts.clone();
        for (seat, [from, to]) in &diff.rehomed {
            Arc::make_mut(&mut parts).transfer(*seat, *from, *to);
        }
        let codes = if diff.rehomed.is_empty() { self.codes.clone() } else { Arc::default() };
        Self { subjects_at, parts, loads, codes, structure: self.structure.clone() }
    }

    pub fn has_same_structure(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.structure, &other.structure)
    }

    /// Returns a space's printed code, which no other space has.
    pub fn code(&self, project: &Project, space: SpaceId) -> Option<&str> {
        let codes = self.codes.get_or_init(|| {
            let mut taken = FxHashSet::default();
            let unique = |space: &Space| {
                let code =
                    unused_name(&plain_code(project, space), "/", |code| taken.contains(&identity_key(code)));
                taken.insert(identity_key(&code));
                (space.id, code)
            };
            project.spaces.iter().map(unique).collect()
        });
        codes.get(&space).map(String::as_str)
    }
}

/// Returns the code made of the building (if there are several), the storey and the number. It may not be unique.
pub fn plain_code(project: &Project, space: &Space) -> String {
    let storey = project.get(space.storey);
    let building =
        storey.and_then(|storey| project.get(storey.building)).filter(|_| project.buildings.len() > 1);
    // A number such as GF.02 already names its storey.
    let storey = storey.filter(|storey| {
        !space.number.starts_with(&format!("{}.", storey.code)) || storey.code.parse::<u32>().is_ok()
    });
    let parts =
        [building.map(|building| &building.code), storey.map(|storey| &storey.code), Some(&space.number)];
    parts
        .into_iter()
        .flatten()
        .filter(|part| !part.is_empty())
        .map(String::as_str)
        .collect::<Vec<_>>()
        .join("-")
}

/// Keeps the index and the last projections, and brings them up to date after a small edit.
#[derive(Clone, Default)]
pub struct IndexCache {
    index: Option<(Project, Arc<Index>)>,
    /// The last projection with no schedule in view, and the last with one. Planning a team needs both by turns.
    pub(super) last: [Option<Projection>; 2],
}

impl IndexCache {
    /// Creates a cache that already holds the index of `project`.
    pub(super) fn holding(project: &Project, index: &Arc<Index>) -> Self {
        Self { index: Some((project.clone(), index.clone())), last: [None, None] }
    }

    /// Returns the index of `project`: the cached one, patched if need be, or else a new one.
    pub(super) fn index(&mut self, project: &Project) -> Arc<Index> {
        let kept =
            self.index.take().and_then(|(indexed, index)| match PlacementDiff::between(&indexed, project)? {
                diff if diff.is_empty() => Some(index),
                _ if index.subjects_at.needs_rebuild() => None,
                diff => Some(Arc::new(index.after(&diff, project))),
            });
        let index = kept.unwrap_or_else(|| Arc::new(Index::of(project)));
        self.index = Some((project.clone(), index.clone()));
        index
    }
}
