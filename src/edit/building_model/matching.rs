//! Recognising, in a newly read model, the objects that the project already has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::BuildingModel;
use crate::model::{
    Actor, Building, BuildingId, Element, GlobalId, Id, Object, Origin, Person, Project, Record, Space,
    Storey,
};
use crate::text::identity_key;

/// The objects of the model that have been recognised so far.
#[derive(Default)]
struct Matches {
    /// The project's id for each object that has another in the model.
    ids: FxHashMap<GlobalId, GlobalId>,
    /// The project's ids that have been matched.
    claimed: FxHashSet<GlobalId>,
}

impl Matches {
    /// Returns the project's id for an object of the model, or the model's own if there is no other.
    fn of<T>(&self, id: Id<T>) -> Id<T> {
        self.ids.get(&id.global()).map_or(id, |found| found.typed())
    }

    /// Matches `records`. Those that keep their id go first, and `find` is asked about the rest, with the matches so
    /// far.
    fn add<T: Record>(
        &mut self,
        project: &Project,
        records: &[T],
        find: impl Fn(&Self, &T) -> Option<Id<T>>,
    ) {
        let (known, others): (Vec<&T>, Vec<&T>) =
            records.iter().partition(|record| project.get(record.id()).is_some());
        self.claimed.extend(known.iter().map(|record| record.id().global()));
        for record in others
            .into_iter()
            .filter(|record| !self.ids.contains_key(&record.id().global()))
            .collect::<Vec<_>>()
        {
            if let Some(found) = find(self, record).filter(|found| self.claimed.insert(found.global())) {
                self.ids.insert(record.id().global(), found.global());
            }
        }
    }

    /// Returns `records` with the project's ids, or `None` if nothing has another id. Ids stand in too many fields to
    /// list, so they are replaced in the saved form.
    fn relinked(&self, records: &Project) -> Option<Project> {
        if self.ids.is_empty() {
            return None;
        }
        let mut saved = serde_json::to_value(records).ok()?;
        let mut open = vec![&mut saved];
        while let Some(value) = open.pop() {
            match value {
                serde_json::Value::String(text) => {
                    if let Some(id) = GlobalId::parse(text).and_then(|id| self.ids.get(&id)) {
                        *text = id.to_string();
                    }
                }
                serde_json::Value::Array(values) => open.extend(values),
                serde_json::Value::Object(fields) => open.extend(fields.values_mut()),
                _ => {}
            }
        }
        serde_json::from_value(saved).ok()
    }

    fn is_free<T>(&self, id: Id<T>) -> bool {
        !self.claimed.contains(&id.global())
    }
}

/// Finds the project's building that has a room of the same id or, under the same name, at least half of the room
/// numbers.
fn find_building(project: &Project, model: &BuildingModel, building: &Building) -> Option<BuildingId> {
    let storeys: FxHashSet<_> = model
        .storeys
        .iter()
        .filter(|storey| storey.building == building.id)
        .map(|storey| storey.id)
        .collect();
    let rooms: Vec<_> = model.rooms().filter(|room| storeys.contains(&room.storey)).collect();
    let building_of = |room: &Space| Some(project.get(room.storey)?.building);
    let numbers: FxHashSet<_> = rooms.iter().map(|room| identity_key(&room.number)).collect();
    let is_same = |other: &&Building| {
        let theirs =
            project.spaces.iter().filter(|room| room.parent.is_none() && building_of(room) == Some(other.id));
        let (count, shared) = theirs.fold((0, 0), |(count, shared), room| {
            (count + 1, shared + usize::from(numbers.contains(&identity_key(&room.number))))
        });
        shared > 0 && shared * 2 >= numbers.len().min(count)
    };
    let namesake = || {
        project
            .buildings
            .iter()
            .filter(|other| identity_key(&other.name) == identity_key(&building.name))
            .find(is_same)
    };
    rooms
        .iter()
        .find_map(|room| building_of(project.get(room.id)?))
        .or_else(|| namesake().map(|other| other.id))
}

/// Returns `model` with the project's ids wherever that has the same building, storey, room or element under another.
pub(super) fn with_known_ids(project: &Project, model: &BuildingModel) -> BuildingModel {
    let mut matches = Matches::default();
    matches.add(project, &model.buildings, |_, building| find_building(project, model, building));
    matches.add(project, &model.storeys, |matches, storey| {
        let free = || {
            project
                .storeys
                .iter()
                .filter(|old| old.building == matches.of(storey.building) && matches.is_free(old.id))
        };
        let is_named =
            |old: &Storey| model.storeys.iter().any(|new| identity_key(&new.name) == identity_key(&old.name));
        let level =
            || free().find(|old| !is_named(old) && (old.elevation_m - storey.elevation_m).abs() < 0.3);
        free()
            .find(|old| identity_key(&old.name) == identity_key(&storey.name))
            .or_else(level)
            .map(|old| old.id)
    });

    let mut rooms: FxHashMap<_, Vec<(String, &Space)>> = FxHashMap::default();
    for room in project.spaces.iter().filter(|room| !room.is_retired) {
        rooms
            .entry((room.storey, room.parent.is_none()))
            .or_default()
            .push((identity_key(&room.number), room));
    }
    matches.add(project, &model.spaces, |matches, room| {
        let number = identity_key(&room.number);
        let overlap = |old: &Space| {
            let is_near =
                old.outline.bounds().zip(room.outline.bounds()).is_some_and(|(a, b)| a.intersects(b));
            let shared_m2 = if is_near { old.outline.intersection(&room.outline).area_m2() } else { 0.0 };
            (shared_m2 / old.outline.area_m2().max(room.outline.area_m2()).max(1e-6) * 100.0) as i64
        };
        let free = rooms
            .get(&(matches.of(room.storey), room.parent.is_none()))?
            .iter()
            .filter(|(_, old)| matches.is_free(old.id));
        let alike = free
            .filter(|(theirs, old)| if number.is_empty() { overlap(old) >= 60 } else { *theirs == number });
        alike.max_by_key(|(_, old)| overlap(old)).map(|(_, old)| old.id)
    });

    let square =
        |element: &Element| element.pose.map(|pose| (pose.x_m.floor() as i64, pose.y_m.floor() as i64));
    let mut standing: FxHashMap<_, Vec<&Element>> = FxHashMap::default();
    for old in project.elements.iter().filter(|old| old.origin == Origin::Imported) {
        let storey = old.space.and_then(|space| project.get(space)).map(|space| space.storey).or(old.storey);
        if let Some(spot) = storey.zip(square(old)) {
            standing.entry(spot).or_default().push(old);
        }
    }
    let storeys: FxHashMap<_, _> = model.spaces.iter().map(|room| (room.id, room.storey)).collect();
    // What stands where it stood goes first, and then items of the same name that were shifted a little.
    for reach_mm in [50, 1_000] {
        matches.add(project, &model.elements, |matches, element| {
            let storey =
                matches.of(element.space.and_then(|space| storeys.get(&space).copied()).or(element.storey)?);
            let (x, y) = square(element)?;
            let at = element.pose?.position();
            let near = (0..9)
                .filter_map(|index| standing.get(&(storey, (x + index % 3 - 1, y + index / 3 - 1))))
                .flatten();
            let is_alike = |old: &&&Element| {
                old.kind == element.kind && (reach_mm < 100 || (old.is_item() && old.name == element.name))
            };
            let apart = |old: &&Element| Some(((old.pose?.position().distance(at) * 1e3) as i64, old.id));
            near.filter(is_alike)
                .filter(|old| matches.is_free(old.id))
                .filter_map(apart)
                .filter(|(mm, _)| *mm <= reach_mm)
                .min()
                .map(|(_, id)| id)
        });
    }

    let newcomers: Vec<_> = model.records.departments.iter().cloned().collect();
    matches.add(project, &newcomers, |_, new| {
        project
            .departments
            .iter()
            .find(|old| identity_key(&old.name) == identity_key(&new.name))
            .map(|old| old.id)
    });
    let newcomers: Vec<_> = model.records.people.iter().cloned().collect();
    let marks = |person: &Person| {
        [identity_key(&person.staff_id), identity_key(&person.email)]
            .into_iter()
            .filter(|mark| !mark.is_empty())
    };
    let known = project.people.iter().filter(|_| !newcomers.is_empty());
    let known: FxHashMap<_, _> = known.flat_map(|old| marks(old).map(|mark| (mark, old.id))).collect();
    matches.add(project, &newcomers, |_, new| marks(new).find_map(|mark| known.get(&mark).copied()));

    let mut model = model.clone();
    model.records = matches.relinked(&model.records).unwrap_or(model.records);
    for building in &mut model.buildings {
        building.id = matches.of(building.id);
    }
    for storey in &mut model.storeys {
        storey.id = matches.of(storey.id);
        storey.building = matches.of(storey.building);
    }
    for room in &mut model.spaces {
        room.id = matches.of(room.id);
        room.storey = matches.of(room.storey);
        (room.parent, room.desk) = (room.parent.map(|id| matches.of(id)), room.desk.map(|id| matches.of(id)));
    }
    for (object, _) in model.properties.iter_mut().flat_map(|property| &mut property.values) {
        *object = match *object {
            Object::Space(id) => matches.of(id).into(),
            Object::Element(id) => matches.of(id).into(),
            other => other,
        };
    }
    for underlay in &mut model.underlays {
        underlay.storey = matches.of(underlay.storey);
    }
    for element in &mut model.elements {
        element.id = matches.of(element.id);
        element.space = element.space.map(|id| matches.of(id));
        element.storey = element.storey.map(|id| matches.of(id));
        for actor in &mut element.assigned_to {
            *actor = match *actor {
                Actor::Person(id) => Actor::Person(matches.of(id)),
                Actor::Department(id) => Actor::Department(matches.of(id)),
            };
        }
    }
    model
}
