//! The checks that saves of many kinds of record share.
//!
//! Each looks only at what the save changes, so a record that came with a fault can still be edited.

use super::{Edit, Outcome, refuse};
use crate::model::{
    Asset, Budget, Building, Contact, CostSchedule, Criterion, Department, Element, GlobalId, Inventory,
    MaintenancePlan, MaintenanceTask, Nested, Order, Person, Record, Resource, Schedule, Space, Storey, Task,
    Zone,
};
use crate::text::{identity_key, tidy, unused_name};

/// A record with a name, number or tag that no other of its kind may have.
pub(super) trait Unique: Record {
    fn label(&self) -> &String;
    fn label_mut(&mut self) -> &mut String;
    /// The record within which the label must be unique, or `None` for the whole project.
    fn scope(&self) -> Option<GlobalId>;
}

macro_rules! unique {
    ($($record:ident.$label:ident $(within $scope:ident)?,)*) => {$(
        impl Unique for $record {
            fn label(&self) -> &String {
                &self.$label
            }

            fn label_mut(&mut self) -> &mut String {
                &mut self.$label
            }

            fn scope(&self) -> Option<GlobalId> {
                None$(.or(Some(self.$scope.global())))?
            }
        }
    )*};
}

unique! {
    Asset.number,
    Budget.number,
    Building.name,
    Contact.name,
    CostSchedule.title,
    Criterion.name,
    Department.name,
    Element.tag,
    Inventory.name,
    MaintenancePlan.name,
    MaintenanceTask.number within plan,
    Order.number,
    Person.staff_id,
    Resource.name,
    Schedule.name,
    Space.number within storey,
    Storey.name within building,
    Task.name within schedule,
    Zone.name,
}

/// Returns what two records must not have in common, or `None` if the label is blank.
fn unique_key<T: Unique>(record: &T) -> Option<(Option<GlobalId>, String)> {
    let key = identity_key(record.label());
    (!key.is_empty()).then(|| (record.scope(), key))
}

impl Edit {
    /// Runs `saves` for the rows of a file, letting in three faults that `check` reports and a planner can mend: a
    /// name, number or tag that is taken, an inventory's member of the wrong kind, and tasks that wait in a circle.
    ///
    /// A file may have these for good, or only on the way, as when two rows swap their numbers. All other checks are
    /// made, and all consequences follow.
    pub fn leniently<T>(&mut self, saves: impl FnOnce(&mut Self) -> T) -> T {
        let was_lenient = std::mem::replace(&mut self.is_lenient, true);
        let result = saves(self);
        self.is_lenient = was_lenient;
        result
    }

    /// Returns whether `record` is new, or differs from the stored one in `field`.
    pub(super) fn changes<T: Record, V: PartialEq + ?Sized>(
        &self,
        record: &T,
        field: impl Fn(&T) -> &V,
    ) -> bool {
        self.project.get(record.id()).is_none_or(|old| field(old) != field(record))
    }

    /// Tidies the label if it is new, and returns whether it is new and blank.
    pub(super) fn tidy_label<T: Unique>(&self, record: &mut T) -> bool {
        if !self.changes(record, T::label) {
            return false;
        }
        *record.label_mut() = tidy(record.label());
        record.label().is_empty()
    }

    /// Returns another record that has the label which `record` is about to take.
    pub(super) fn namesake<T: Unique>(&self, record: &T) -> Option<&T> {
        if self.is_lenient {
            return None;
        }
        let key = unique_key(record)?;
        if self.project.get(record.id()).and_then(unique_key).is_some_and(|old| old == key) {
            return None;
        }
        self.project.get(*self.find_by(unique_key::<T>, key).first()?)
    }

    /// Tidies a new name, and refuses one that is blank or taken.
    pub(super) fn check_name<T: Unique>(&self, record: &mut T) -> Outcome {
        let noun = T::object(record.id()).nouns().0;
        if self.tidy_label(record) {
            return refuse(format!("A {noun} needs a name."));
        }
        if self.namesake(record).is_some() {
            return refuse(format!("There is already a {noun} called “{}”.", record.label()));
        }
        Ok(())
    }

    /// Tidies a new number, and refuses one that is blank or taken, for `reason`.
    pub(super) fn check_number<T: Unique>(&self, record: &mut T, reason: &str) -> Outcome {
        if self.tidy_label(record) || self.namesake(record).is_some() {
            return refuse(reason);
        }
        Ok(())
    }

    /// Returns `wanted`, with a number after it if a `T` within `scope` already has that name.
    pub(super) fn free_name<T: Unique>(&self, wanted: &str, scope: Option<GlobalId>) -> String {
        unused_name(wanted, " ", |name| {
            !self.find_by(unique_key::<T>, (scope, identity_key(name))).is_empty()
        })
    }

    /// Refuses a new link to a record that the project does not have.
    pub(super) fn check_links<T: Record>(&self, record: &T) -> Outcome {
        let old = self.project.get(record.id());
        let is_old = |link| old.is_some_and(|old| old.links().any(|other| other == link));
        match record.links().find(|link| !self.project.has(*link) && !is_old(*link)) {
            Some(missing) => refuse(format!("That {} is no longer in the project.", missing.nouns().0)),
            None => Ok(()),
        }
    }

    /// Refuses a new parent that is the record itself or one of its parts.
    pub(super) fn check_parent<T: Record + Nested>(&self, record: &T) -> Outcome {
        let id = record.id();
        let old_parent = self.project.get(id).and_then(Nested::parent);
        let new_parent = record.parent().filter(|parent| Some(*parent) != old_parent);
        if new_parent.is_some_and(|parent| self.project.ancestry(parent).contains(&id)) {
            return refuse(format!("{} cannot be a part of itself.", self.project.name_of(id)));
        }
        Ok(())
    }

    /// Stores `record` if its links are sound.
    pub(super) fn put_linked<T: Record>(&mut self, record: T) -> Outcome {
        self.check_links(&record)?;
        self.put(record);
        Ok(())
    }

    /// Stores `record` if its parent and its other links are sound.
    pub(super) fn put_nested<T: Record + Nested>(&mut self, record: T) -> Outcome {
        self.check_parent(&record)?;
        self.put_linked(record)
    }

    /// Runs `steps`, and takes back what they did if they end in a refusal.
    pub(super) fn all_or_nothing<T>(&mut self, steps: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let before = self.clone();
        steps(self).inspect_err(|_| *self = before)
    }
}
