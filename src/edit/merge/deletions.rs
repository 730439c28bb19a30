//! What one side has deleted and the other has changed or built on.
//!
//! Either the deletion is taken back on the one side, or it is done on the other too.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::changes::{Changes, fields_of};
use super::{Conflict, Matter, Merger, Side, wording};
use crate::edit::Edit;
use crate::model::{Object, Project, Record, RegisterVisitor};
use crate::text::listed;

/// Puts deleted records back, and the links to them that were dropped.
struct Restorer<'a> {
    base: &'a Project,
    project: &'a mut Project,
    objects: &'a BTreeSet<Object>,
}

impl Restorer<'_> {
    /// Returns `new` with each field as it was that named a restored record, unless it was given a new place on purpose.
    fn relinked<T: Record>(&self, old: &T, new: &T) -> Option<T> {
        let lost: Vec<Object> = old.links().filter(|link| self.objects.contains(link)).collect();
        // What stood in a deleted space was left in the room around it, or on the storey.
        let is_around = |link: Object| {
            let around = lost
                .iter()
                .filter_map(|lost| lost.id())
                .flat_map(|space: crate::model::SpaceId| self.base.ancestry(space));
            matches!(link, Object::Storey(_)) || around.map(Object::from).any(|space| space == link)
        };
        if lost.is_empty() || !new.links().all(|link| is_around(link) || old.links().any(|had| had == link)) {
            return None;
        }
        let (Value::Object(before), Value::Object(mut fields)) = (fields_of(old), fields_of(new)) else {
            return None;
        };
        let names_one =
            |value: &Value| lost.iter().any(|lost| value.to_string().contains(&lost.global().to_string()));
        if !before.contains_key("storey") {
            fields.remove("storey");
        }
        fields.extend(before.into_iter().filter(|(_, value)| names_one(value)));
        serde_json::from_value(fields.into()).ok()
    }
}

impl RegisterVisitor for Restorer<'_> {
    fn visit<T: Record>(&mut self) {
        let own = T::register(self.project).clone();
        for pair in T::register(self.base).differences(&own) {
            let restored = match pair {
                [Some(old), None] => self.objects.contains(&T::object(old.id())).then(|| old.clone()),
                [Some(old), Some(new)] => self.relinked(old, new),
                _ => None,
            };
            if let Some(record) = restored {
                T::register_mut(self.project).put(record);
            }
        }
    }
}

impl Merger<'_> {
    /// Returns whether `object` is a task of moves that went only because its last move did.
    fn is_emptied_task(&self, deleter: Side, object: Object) -> bool {
        let task = object.id().and_then(|task: crate::model::TaskId| self.base.get(task));
        task.is_some_and(|task| {
            self.side(deleter).get(task.schedule).is_some()
                && self.base.moves.iter().any(|move_| move_.task == task.id)
        })
    }

    /// Takes back the deletion of `kept`, of what they belong to, and of what went with those.
    fn restore(&mut self, deleter: Side, kept: Vec<Object>, deleted: &Changes) {
        let (mut needs, mut needed_by): (BTreeMap<_, Vec<_>>, BTreeMap<_, Vec<_>>) = Default::default();
        for (record, link) in deleted.removed_links.iter().filter(|(_, link)| deleted.removed.contains(link))
        {
            needs.entry(*record).or_default().push(*link);
            needed_by.entry(*link).or_default().push(*record);
        }
        let (mut open, mut objects) = (kept, BTreeSet::new());
        while let Some(object) = open.pop() {
            if objects.insert(object) {
                open.extend(needs.get(&object).into_iter().flatten());
                open.extend(
                    needed_by
                        .get(&object)
                        .filter(|_| !self.is_emptied_task(deleter, object))
                        .into_iter()
                        .flatten(),
                );
            }
        }
        Project::each_register(&mut Restorer {
            base: self.base,
            project: &mut self.sides[deleter as usize],
            objects: &objects,
        });
    }

    /// Returns whether anything had to be settled.
    fn settle_deletions_of(&mut self, deleter: Side) -> bool {
        let keeper = deleter.other();
        let [deleted, built] = [deleter, keeper].map(|side| Changes::between(self.base, self.side(side)));
        let mut users: BTreeMap<Object, Vec<Object>> = built
            .edited
            .keys()
            .filter(|object| deleted.removed.contains(object))
            .map(|object| (*object, Vec::new()))
            .collect();
        for (user, used) in built
            .new_links
            .iter()
            .filter(|(_, used)| deleted.removed.contains(used) && self.side(keeper).has(*used))
        {
            users.entry(*used).or_default().push(*user);
        }
        let (mut kept, mut dropped) = (Vec::new(), Vec::new());
        for (object, users) in &users {
            let names = listed(users.iter().map(|user| wording::name(self.side(keeper), *user)));
            let mut sides = match users.is_empty() {
                true => ["Delete it".to_owned(), "Keep it, as it was changed".to_owned()],
                false => [
                    match users.iter().all(|user| matches!(user, Object::Move(_))) {
                        true => format!("Delete it, and {names}"),
                        false => format!("Delete it, although {names} needs it"),
                    },
                    format!("Keep it, for {names}"),
                ],
            };
            sides.rotate_left(deleter as usize);
            let conflict = Conflict {
                matter: Matter(Some(*object), String::new()),
                about: wording::title(self.base, *object),
                sides,
            };
            let is_dropped = !self.is_emptied_task(deleter, *object) && self.ask(conflict) == Some(deleter);
            if is_dropped { &mut dropped } else { &mut kept }.push(*object);
        }
        if !kept.is_empty() {
            self.restore(deleter, kept, &deleted);
        }
        // What they were part of goes too, or else what stood at a desk would be left in its room, and need that.
        let mut next = 0;
        while let Some(object) = dropped.get(next).copied() {
            let wholes = deleted.removed_links.iter().filter(|(part, whole)| {
                *part == object && matches!(whole, Object::Space(_) | Object::Storey(_))
            });
            let gone: Vec<_> = wholes
                .map(|(_, whole)| *whole)
                .filter(|whole| !self.side(deleter).has(*whole) && !dropped.contains(whole))
                .collect();
            dropped.extend(gone);
            next += 1;
        }
        // What has come back as a part of something that stays is deleted again.
        for side in Side::BOTH.into_iter().filter(|_| !dropped.is_empty()) {
            let mut edit = Edit::new(self.side(side).clone());
            edit.delete(&dropped);
            self.sides[side as usize] = edit.project;
        }
        !users.is_empty()
    }

    pub(super) fn settle_deletions(&mut self) {
        // Settling one deletion may bring another to light, though hardly ever a third.
        const MOST_ROUNDS: usize = 4;
        for _ in 0..MOST_ROUNDS {
            if Side::BOTH.map(|side| self.settle_deletions_of(side)) == [false; 2] {
                break;
            }
        }
        let mut seen = BTreeSet::new();
        self.conflicts.retain(|conflict| seen.insert(conflict.matter.clone()));
    }
}
