//! The only code that writes to a project: named operations by topic, and their undo history.
//!
//! Every operation is a method of [`Edit`]. Each kind of record has a `save_…` that checks it and makes other records
//! follow, and [`Edit::update`] reaches those through [`Editable`].

mod building_model;
mod checks;
mod costing;
mod delete;
mod editable;
mod fixes;
mod history;
mod layout;
mod lookup;
mod merge;
mod moves;
mod occupancy;
mod own_fields;
mod parties;
mod scheduling;
#[cfg(test)]
mod tests;
mod upkeep;
mod withholding;

pub use building_model::{BuildingModel, LooseProperty, ModelUpdate};
pub use editable::Editable;
pub use fixes::Fix;
pub use history::History;
pub use layout::{
    DeskFill, NumberPattern, TagIssuer, When, checked_ring, desks_without_workstation, empty_offices,
    empty_workrooms, workstation_at,
};
pub use merge::{Choices, Merged, Side, differences, distance, merge};
pub use moves::{Completion, JOINERS_AND_LEAVERS, MoveRequest, StaffChanges, team_members, without_a_seat};

pub use parties::mentions;
pub use withholding::Withheld;

use self::lookup::Lookups;
use crate::model::{GlobalId, Id, Project, Record, ScheduleId, Settings};
use crate::projection::{IndexCache, Projection};

/// Why an operation was not done, in the planner's words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

/// The result of an operation that can be refused.
pub type Outcome<T = ()> = Result<T, Refusal>;

fn refuse<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Refusal(reason.into()))
}

/// A working copy of a project. It becomes one undo step, or is thrown away whole.
#[derive(Clone)]
pub struct Edit {
    project: Project,
    cache: IndexCache,
    lookups: Lookups,
    /// Set within [`Self::leniently`].
    is_lenient: bool,
    /// A seed, and a count of the ids given out. With a seed, the same operations give the same ids.
    seeded_ids: Option<(String, u64)>,
}

impl Edit {
    pub fn new(project: Project) -> Self {
        Self {
            project,
            cache: IndexCache::default(),
            lookups: Lookups::default(),
            is_lenient: false,
            seeded_ids: None,
        }
    }

    /// Starts an empty project whose ids follow from `seed`.
    pub fn seeded(seed: &str) -> Self {
        Self { seeded_ids: Some((seed.to_owned(), 0)), ..Self::new(Project::default()) }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    /// Returns the project as it has become.
    pub fn finish(self) -> Project {
        self.project
    }

    /// Returns the project through time as it stands, with `schedule` in view.
    pub fn projection(&mut self, schedule: Option<ScheduleId>) -> Projection {
        Projection::new(&self.project, schedule, &mut self.cache)
    }

    pub fn new_id<T>(&mut self) -> Id<T> {
        let Some((seed, count)) = &mut self.seeded_ids else { return GlobalId::random().typed() };
        *count += 1;
        GlobalId::derived(&format!("{seed} {count}")).typed()
    }

    /// Adds or replaces a record without any check, and returns whether that changed anything. This is private so
    /// that all other code has to go through the named operations. A typed name becomes a reference here.
    fn put<T: Record>(&mut self, mut record: T) -> bool {
        for (kind, party) in record.parties_mut() {
            *party = self.linked(kind, party, false);
        }
        T::register_mut(&mut self.project).put(record)
    }

    /// Changes those of `ids` that exist, without any check.
    fn change<T: Record>(&mut self, ids: impl IntoIterator<Item = Id<T>>, mut change: impl FnMut(&mut T)) {
        for id in ids {
            if let Some(mut record) = self.project.get(id).cloned() {
                change(&mut record);
                self.put(record);
            }
        }
    }

    pub fn rename_project(&mut self, name: &str) {
        self.project.settings.name = name.to_owned();
    }

    /// Replaces the project's settings.
    pub fn save_settings(&mut self, settings: Settings) -> Outcome {
        let is_usable = settings.aisle_m.is_finite() && settings.aisle_m >= 0.0;
        if !is_usable && settings.aisle_m != self.project.settings.aisle_m {
            return refuse("An aisle cannot have a negative width.");
        }
        self.project.settings = settings;
        Ok(())
    }

    /// Changes and saves the project's settings.
    pub fn update_settings(&mut self, change: impl FnOnce(&mut Settings)) -> Outcome {
        let mut settings = self.project.settings.clone();
        change(&mut settings);
        self.save_settings(settings)
    }

    /// Returns `wanted`, with a number after it if a rival already has that name.
    pub fn unused_name<T: Record>(&self, wanted: &str, is_rival: impl Fn(&T) -> bool) -> String {
        let rivals = T::register(&self.project).iter().filter(|other| is_rival(other));
        let taken: Vec<String> =
            rivals.map(|other| crate::text::identity_key(&self.project.name_of(other.id()))).collect();
        crate::text::unused_name(wanted, " ", |name| taken.contains(&crate::text::identity_key(name)))
    }
}

/// Tests of rules need the faults that the operations refuse.
#[cfg(test)]
impl Edit {
    pub fn put_unchecked<T: Record>(&mut self, record: T) {
        self.put(record);
    }

    pub fn change_unchecked<T: Record>(
        &mut self,
        ids: impl IntoIterator<Item = Id<T>>,
        change: impl FnMut(&mut T),
    ) {
        self.change(ids, change);
    }
}
