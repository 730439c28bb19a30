//! Named operations by topic, and their history. Nothing else writes to a project.

mod allocation;
mod areas;
mod as_of;
mod assets;
mod building_model;
mod completion;
mod costs;
mod delete;
mod fabric;
mod fixes;
mod furnishing;
mod history;
mod items;
mod maintenance;
mod moves;
mod numbering;
mod orders;
mod people;
mod places;
mod present;
mod purchases;
mod rooms;
mod schedules;
mod step_planner;
mod storeys;
mod tasks;
#[cfg(test)]
mod tests;
mod upkeep_orders;
mod waves;
mod workstations;

pub use building_model::{BuildingModel, ModelUpdate};
pub use completion::Completion;
pub use fixes::Fix;
pub use furnishing::When;
pub use history::History;
pub use items::TagIssuer;
pub use moves::MoveRequest;
pub use numbering::NumberPattern;
pub use rooms::checked_ring;
pub use workstations::{desks_without_workstation, workstation_at};

use crate::model::{GlobalId, Id, Nested, Project, Record, ScheduleId, Settings};
use crate::projection::{IndexCache, Projection};

/// Why an operation was not done, in the planner's words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

pub type Outcome<T = ()> = Result<T, Refusal>;

fn refuse<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Refusal(reason.into()))
}

/// A working copy of a project. It becomes one undo step, or is thrown away whole.
#[derive(Clone)]
pub struct Edit {
    project: Project,
    cache: IndexCache,
    /// With a seed, and a count of the ids given, the same operations give the same ids.
    seeded_ids: Option<(String, u64)>,
}

impl Edit {
    pub fn new(project: Project) -> Self {
        Self { project, cache: IndexCache::default(), seeded_ids: None }
    }

    pub fn seeded(seed: &str) -> Self {
        Self { seeded_ids: Some((seed.to_owned(), 0)), ..Self::new(Project::default()) }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn finish(self) -> Project {
        self.project
    }

    pub fn projection(&mut self, schedule: Option<ScheduleId>) -> Projection {
        Projection::new(&self.project, schedule, &mut self.cache)
    }

    pub fn new_id<T>(&mut self) -> Id<T> {
        let Some((seed, count)) = &mut self.seeded_ids else { return GlobalId::random().typed() };
        *count += 1;
        GlobalId::derived(&format!("{seed} {count}")).typed()
    }

    /// Adds or replaces a record, and says whether that changed anything.
    pub fn put<T: Record>(&mut self, record: T) -> bool {
        T::register_mut(&mut self.project).put(record)
    }

    /// Changes those of `ids` that exist.
    pub fn change<T: Record>(
        &mut self,
        ids: impl IntoIterator<Item = Id<T>>,
        mut change: impl FnMut(&mut T),
    ) {
        for id in ids {
            if let Some(mut record) = self.project.get(id).cloned() {
                change(&mut record);
                self.put(record);
            }
        }
    }

    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.project.settings);
    }

    pub fn set_parent<T: Record + Nested>(&mut self, id: Id<T>, parent: Option<Id<T>>) -> Outcome {
        if parent.is_some_and(|parent| self.project.ancestry(parent).contains(&id)) {
            return refuse(format!("{} cannot be a part of itself.", self.project.name_of(id)));
        }
        self.change([id], |record| record.set_parent(parent));
        Ok(())
    }

    /// Tidies a name, and refuses one that is empty or that another of `rivals` has.
    fn checked_name<T: Record>(
        &self,
        id: Id<T>,
        name: &str,
        is_rival: impl Fn(&T) -> bool,
    ) -> Outcome<String> {
        let name = crate::text::tidy(name);
        let noun = T::object(id).nouns().0;
        let wanted = crate::text::identity_key(&name);
        let mut rivals =
            T::register(&self.project).iter().filter(|other| other.id() != id && is_rival(other));
        if name.is_empty() {
            refuse(format!("A {noun} needs a name."))
        } else if rivals.any(|other| crate::text::identity_key(&self.project.name_of(other.id())) == wanted) {
            refuse(format!("There is already a {noun} called “{name}”."))
        } else {
            Ok(name)
        }
    }

    /// `wanted`, numbered if a `T` already has that name.
    pub fn unused_name<T: Record>(&self, wanted: &str, is_rival: impl Fn(&T) -> bool) -> String {
        let rivals = T::register(&self.project).iter().filter(|other| is_rival(other));
        let taken: Vec<String> =
            rivals.map(|other| crate::text::identity_key(&self.project.name_of(other.id()))).collect();
        crate::text::unused(wanted, " ", |name| taken.contains(&crate::text::identity_key(name)))
    }
}
