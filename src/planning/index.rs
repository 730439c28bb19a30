//! Who and what is where at present, looked up from the place's side.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Projection;
use crate::model::*;
use crate::text::{key, unused};

pub struct Groups<K, V>(FxHashMap<K, SmallVec<[V; 1]>>);

impl<K, V> Default for Groups<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Eq + Hash, V> Groups<K, V> {
    pub fn with_room_for(keys: usize) -> Self {
        Self(FxHashMap::with_capacity_and_hasher(keys, Default::default()))
    }

    pub fn add(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().push(value);
    }

    pub fn of(&self, key: K) -> &[V] {
        self.0.get(&key).map_or(&[], SmallVec::as_slice)
    }
}

#[derive(Default)]
pub struct Index {
    pub subjects_at: Groups<SpaceId, Subject>,
    pub parts: Groups<SpaceId, SpaceId>,
    pub rooms: Groups<StoreyId, SpaceId>,
    /// Elements in no space, such as walls.
    pub loose: Groups<StoreyId, ElementId>,
    pub belongings: Groups<PersonId, ElementId>,
    pub seat_of_desk: FxHashMap<ElementId, SpaceId>,
    /// The workstations that exist only in schedules. They are among `parts`.
    pub planned_seats: FxHashSet<SpaceId>,
    /// The people on site who have no place.
    pub unseated: Vec<PersonId>,
    /// The people and seats of each storey.
    pub loads: OnceLock<FxHashMap<StoreyId, (usize, u32)>>,
    codes: OnceLock<FxHashMap<SpaceId, String>>,
}

impl Index {
    fn of(project: &Project) -> Self {
        let (places, subjects) = rayon::join(|| Self::of_places(project), || Self::of_subjects(project));
        let Self { parts, rooms, seat_of_desk, planned_seats, .. } = places;
        Self { parts, rooms, seat_of_desk, planned_seats, ..subjects }
    }

    fn of_places(project: &Project) -> Self {
        let mut index = Self::default();
        index.seat_of_desk.reserve(project.spaces.len());
        let is_planned =
            |seat: &Space| seat.desk.and_then(|desk| project.get(desk)).is_some_and(|desk| desk.is_planned());
        for space in project.spaces.iter().filter(|space| !space.is_retired || is_planned(space)) {
            index.planned_seats.extend(space.is_retired.then_some(space.id));
            // A space in a cycle of parents counts as a room, so that walking down always ends.
            let top = project.ancestry(space.id).last().and_then(|top| project.get(*top));
            let in_cycle = top.is_some_and(|top| top.parent == Some(space.id));
            match space.parent.filter(|parent| !in_cycle && project.get(*parent).is_some()) {
                Some(parent) => index.parts.add(parent, space.id),
                None => index.rooms.add(space.storey, space.id),
            }
            index.seat_of_desk.extend(space.desk.map(|desk| (desk, space.id)));
        }
        index
    }

    fn of_subjects(project: &Project) -> Self {
        let (subjects_at, belongings) =
            (Groups::with_room_for(project.spaces.len()), Groups::with_room_for(project.people.len()));
        let mut index = Self { subjects_at, belongings, ..Self::default() };
        for person in project.people.iter() {
            match person.space {
                Some(space) => index.subjects_at.add(space, person.id.into()),
                None => index.unseated.extend((person.presence == Presence::OnSite).then_some(person.id)),
            }
        }
        for element in project.elements.iter() {
            match (element.space, element.storey) {
                (Some(space), _) => index.subjects_at.add(space, element.id.into()),
                (None, Some(storey)) => index.loose.add(storey, element.id),
                (None, None) => {}
            }
            element.holders().for_each(|person| index.belongings.add(person, element.id));
        }
        index
    }

    /// A space's printed code, which no other space has.
    pub fn code(&self, project: &Project, space: SpaceId) -> Option<&str> {
        let codes = self.codes.get_or_init(|| {
            let mut taken = FxHashSet::default();
            let unique = |space: &Space| {
                let code = unused(&plain_code(project, space), "/", |code| taken.contains(&key(code)));
                taken.insert(key(&code));
                (space.id, code)
            };
            project.spaces.iter().map(unique).collect()
        });
        codes.get(&space).map(String::as_str)
    }
}

/// Building (where there are several), storey and number.
pub fn plain_code(project: &Project, space: &Space) -> String {
    let storey = project.get(space.storey);
    let building =
        storey.and_then(|storey| project.get(storey.building)).filter(|_| project.buildings.len() > 1);
    // A number such as GF.02 says its storey already.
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

/// Keeps the index for as long as only schedules change, and the last projection for as long as they do not.
#[derive(Clone, Default)]
pub struct IndexCache {
    index: Option<(Project, Arc<Index>)>,
    pub(super) last: Option<Projection>,
}

impl IndexCache {
    pub(super) fn holding(project: &Project, index: &Arc<Index>) -> Self {
        Self { index: Some((project.clone(), index.clone())), last: None }
    }

    pub(super) fn index(&mut self, project: &Project) -> Arc<Index> {
        self.index.take_if(|(indexed, _)| !indexed.has_same_present(project));
        self.index.get_or_insert_with(|| (project.clone(), Arc::new(Index::of(project)))).1.clone()
    }
}
