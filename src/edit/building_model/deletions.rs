//! Remembering what the planner has deleted of an imported building, and leaving that out of a revised one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::BuildingModel;
use crate::edit::Edit;
use crate::floorplan::catalogue;
use crate::geometry::Pose;
use crate::model::{Deletion, Element, Object, Origin, Project, Space, StoreyId, Trace};
use crate::text::identity_key;

/// How far a thing may stand from where one of its kind was deleted, and still be the same.
const SAME_PLACE_M: f64 = 0.1;

/// A thing that the planner has moved counts as their own, so only its room and its model can tell.
fn may_come_from_a_file(project: &Project, element: &Element) -> bool {
    let room = element.space.and_then(|space| project.get(*project.ancestry(space).last()?));
    element.origin == Origin::Imported
        || (room.is_some_and(|room| room.origin != Origin::Own)
            && !element.model.is_some_and(catalogue::is_built_in))
}

impl Edit {
    /// Notes those of `deleted` that came from a file. `before` is the project that still had them.
    pub(in crate::edit) fn remember_deleted(
        &mut self,
        before: &Project,
        deleted: impl Iterator<Item = Object>,
    ) {
        let of_room = |room: &Space| {
            let middle = room.outline.inner_point().map(|point| Pose::new(point, 0.0));
            matches!(room.origin, Origin::Imported | Origin::Reshaped)
                .then(|| (room.storey, Trace::Room { number: room.number.clone(), middle }))
        };
        let of_element = |element: &Element| {
            let storey = element.space.and_then(|space| before.get(space)).map(|space| space.storey);
            let trace = Trace::Element { kind: element.kind.clone(), pose: element.pose };
            Some((storey.or(element.storey).filter(|_| may_come_from_a_file(before, element))?, trace))
        };
        for object in deleted {
            let found = match object {
                Object::Space(id) => before.get(id).and_then(of_room),
                Object::Element(id) => before.get(id).and_then(of_element),
                _ => None,
            };
            if let Some((storey, trace)) = found.filter(|(storey, _)| self.project.get(*storey).is_some()) {
                self.put(Deletion { id: Deletion::id_of(object.global()), storey, trace });
            }
        }
    }

    /// Lets the next import bring back what was deleted on a storey.
    pub fn forget_deletions(&mut self, storey: StoreyId) {
        let before = self.project.clone();
        for deletion in before.deletions.iter().filter(|deletion| deletion.storey == storey) {
            self.project.deletions.remove(deletion.id);
        }
    }
}

/// Takes what the planner has deleted out of `model`, which has the project's ids. Returns how much that was.
pub(super) fn leave_out_deleted(project: &Project, model: &mut BuildingModel) -> usize {
    if project.deletions.is_empty() {
        return 0;
    }
    let mut traces: FxHashMap<StoreyId, Vec<&Trace>> = FxHashMap::default();
    for deletion in project.deletions.iter() {
        traces.entry(deletion.storey).or_default().push(&deletion.trace);
    }
    let was_deleted = |object: Object, storey: Option<StoreyId>, fits: &dyn Fn(&Trace) -> bool| {
        let has_trace =
            || storey.and_then(|id| traces.get(&id)).is_some_and(|all| all.iter().any(|it| fits(it)));
        !project.has(object)
            && !model.records.has(object)
            && (project.get(Deletion::id_of(object.global())).is_some() || has_trace())
    };
    let storeys: FxHashMap<_, _> = model.spaces.iter().map(|room| (room.id, room.storey)).collect();
    let mut gone: FxHashSet<Object> = FxHashSet::default();
    for element in &model.elements {
        let fits = |trace: &Trace| match (trace, element.pose) {
            (Trace::Element { kind, pose: Some(old) }, Some(new)) => {
                *kind == element.kind && old.position().distance(new.position()) <= SAME_PLACE_M
            }
            _ => false,
        };
        let storey = element.space.and_then(|space| storeys.get(&space).copied()).or(element.storey);
        gone.extend(was_deleted(element.id.into(), storey, &fits).then_some(Object::from(element.id)));
    }
    for room in &model.spaces {
        // A room with another number in the same place is a new room.
        let fits = |trace: &Trace| match trace {
            Trace::Room { middle, .. } if room.number.is_empty() => {
                middle.is_some_and(|middle| room.outline.contains(middle.position()))
            }
            Trace::Room { number, .. } => identity_key(number) == identity_key(&room.number),
            Trace::Element { .. } => false,
        };
        gone.extend(was_deleted(room.id.into(), Some(room.storey), &fits).then_some(Object::from(room.id)));
    }
    let lacks = |needed: Option<Object>| needed.is_some_and(|needed| gone.contains(&needed));
    let parts = model
        .spaces
        .iter()
        .filter(|it| lacks(it.parent.map(Object::from)) || lacks(it.desk.map(Object::from)));
    let openings = model.elements.iter().filter(|it| lacks(it.wall.map(Object::from)));
    let dependent: Vec<Object> =
        parts.map(|it| it.id.into()).chain(openings.map(|it| it.id.into())).collect();
    gone.extend(dependent.into_iter().filter(|object| !project.has(*object)));

    model.spaces.retain(|room| !gone.contains(&room.id.into()));
    model.elements.retain(|element| !gone.contains(&element.id.into()));
    for element in &mut model.elements {
        if let Some(room) = element.space.take_if(|space| gone.contains(&(*space).into())) {
            element.storey = storeys.get(&room).copied();
        }
    }
    gone.len()
}
