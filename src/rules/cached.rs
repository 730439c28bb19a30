//! Findings that are kept from edit to edit.
//!
//! A cached check is given a project whose registers note that they were read. The cache then watches exactly those
//! registers, so no check can go stale by reading one that nobody thought of.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::run::{RuleSet, run_checks};
use super::{Finding, MoveScope};
use crate::model::{Element, Move, Object, Person, PlacementDiff, ReadLog, Record, Schedule, Space, Task};
use crate::projection::Projection;

/// The registers whose changes a [`PlacementDiff`] follows record by record.
const PLACED: [&str; 3] = [Space::REGISTER, Person::REGISTER, Element::REGISTER];
/// The registers whose changes [`MoveScope::since`] follows, besides those.
const PLANNED: [&str; 3] = [Move::REGISTER, Task::REGISTER, Schedule::REGISTER];

/// The findings of the `Present` and `Floor` checks.
pub(super) struct PresentFindings {
    /// What the findings were made from.
    projection: Projection,
    floor_reads: ReadLog,
    of_floors: Vec<Finding>,
    present_reads: ReadLog,
    pub all: Vec<Finding>,
}

/// The checks of the present see no steps, since the cache does not watch those.
fn watched_present(projection: &Projection, reads: &ReadLog) -> Projection {
    projection.with_project(reads.attached_to(&projection.project)).without_steps()
}

impl PresentFindings {
    pub fn new(rules: RuleSet, projection: &Projection) -> Self {
        let floor_reads = ReadLog::default();
        let watched = watched_present(projection, &floor_reads);
        let of_floors = rules.run_on_floors(watched.present(), watched.project.spaces.iter());
        Self::with_floors(rules, projection, floor_reads, of_floors)
    }

    fn with_floors(
        rules: RuleSet,
        projection: &Projection,
        floor_reads: ReadLog,
        of_floors: Vec<Finding>,
    ) -> Self {
        let present_reads = ReadLog::default();
        let watched = watched_present(projection, &present_reads);
        let mut all = run_checks!(rules, Present, &watched.project, watched.present());
        all.extend(of_floors.iter().cloned());
        rules.sort(&mut all);
        Self { projection: projection.clone(), floor_reads, of_floors, present_reads, all }
    }

    /// Checks again only the rooms that a drop has touched. Returns `None` if more has changed than that.
    pub fn updated(mut self, rules: RuleSet, projection: &Projection) -> Option<Self> {
        let (old, new) = (&self.projection.project, &projection.project);
        let diff = PlacementDiff::between(old, new)?;
        if self.floor_reads.is_outdated(old, new, &PLACED) {
            return None;
        }
        if diff.is_empty() && !self.present_reads.is_outdated(old, new, &PLACED) {
            return Some(self);
        }

        let rooms: FxHashSet<_> = diff.spaces().map(|space| projection.present().room_of(space)).collect();
        let check_rooms = |projection: &Projection| {
            let watched = watched_present(projection, &self.floor_reads);
            let present = watched.present();
            let spaces: BTreeSet<_> = rooms.iter().flat_map(|room| present.with_parts(*room)).collect();
            rules.run_on_floors(present, spaces.into_iter().filter_map(|space| watched.project.get(space)))
        };
        let stale = check_rooms(&self.projection);
        let fresh = check_rooms(projection);
        for finding in stale {
            self.of_floors.remove(self.of_floors.iter().position(|known| *known == finding)?);
        }
        self.of_floors.extend(fresh);
        Some(Self::with_floors(rules, projection, self.floor_reads, self.of_floors))
    }
}

/// The findings of the `Moves` checks.
pub(super) struct MoveFindings {
    /// What the findings were made from.
    projection: Projection,
    reads: ReadLog,
    pub all: Vec<Finding>,
}

impl MoveFindings {
    pub fn new(rules: RuleSet, projection: &Projection) -> Self {
        let reads = ReadLog::default();
        let watched = projection.with_project(reads.attached_to(&projection.project));
        let scope = MoveScope::whole(&watched);
        let all = run_checks!(rules, Moves, &watched.project, &scope);
        Self { projection: projection.clone(), reads, all }
    }

    /// Checks again only the moves that an edit can have affected. Returns `None` if that may be any of them.
    pub fn updated(mut self, rules: RuleSet, projection: &Projection) -> Option<Self> {
        let (old, new) = (&self.projection.project, &projection.project);
        if self.reads.is_outdated(old, new, &[PLACED, PLANNED].concat()) {
            return None;
        }
        let watched = projection.with_project(self.reads.attached_to(new));
        let scope = MoveScope::since(&self.projection, &watched)?;
        let changed = old.moves.differences(&new.moves).flatten().flatten();
        let stale: FxHashSet<_> = changed
            .chain(scope.moves().map(|(_, move_)| move_))
            .map(|move_| Object::from(move_.id))
            .collect();
        self.all.retain(|finding| !finding.subjects.iter().any(|subject| stale.contains(subject)));
        self.all.extend(run_checks!(rules, Moves, &watched.project, &scope));
        Some(Self { projection: projection.clone(), ..self })
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::{Object, Project};
    use crate::rules::run::RuleSet;
    use crate::rules::{Check, Checker, FindingSink, Rule, Severity};

    /// Describes what no real rule of a cached kind reads.
    fn describe(project: &Project, subject: Option<Object>, sink: &mut FindingSink<'_>) {
        let tasks: Vec<_> = project.tasks.iter().map(|task| &task.name).collect();
        let message = format!("{} {} {tasks:?}", project.criteria.len(), project.settings.crates_per_person);
        sink.raise(message, subject, None);
    }

    const CURIOUS: &[Rule] = &[
        Rule {
            code: "present",
            title: "",
            severity: Severity::Warning,
            checks: &[Check::Present(|present, sink| describe(present.project(), None, sink))],
        },
        Rule {
            code: "floor",
            title: "",
            severity: Severity::Warning,
            checks: &[Check::Floor(|floor, sink| {
                for space in &floor.spaces {
                    describe(floor.present.project(), Some(space.id.into()), sink);
                }
            })],
        },
        Rule {
            code: "moves",
            title: "",
            severity: Severity::Warning,
            checks: &[Check::Moves(|scope, sink| {
                for (_, move_) in scope.moves() {
                    describe(&scope.projection.project, Some(move_.id.into()), sink);
                }
            })],
        },
    ];

    #[test]
    fn a_check_is_run_again_when_anything_that_it_read_changes() {
        for rule in CURIOUS.chunks(1) {
            let mut office = Office::new();
            let task = office.plan("Bob", "1.02-B", 5).task;
            let mut checker = Checker::with_rules(RuleSet(rule));
            let mut last = checker.findings(&office.edit.projection(Some(office.schedule)));
            let edits: [&dyn Fn(&mut Office); 3] = [
                &|office| _ = office.edit.add_criterion("Wear").unwrap(),
                &|office| office.edit.update_settings(|settings| settings.crates_per_person = 7).unwrap(),
                &|office| office.edit.rename_task(task, "Weekend").unwrap(),
            ];
            for edit in edits {
                edit(&mut office);
                let projection = office.edit.projection(Some(office.schedule));
                let findings = checker.findings(&projection);
                assert_ne!(findings, last, "{}", rule[0].code);
                assert_eq!(findings, Checker::with_rules(RuleSet(rule)).findings(&projection));
                last = findings;
            }
        }
    }

    #[test]
    fn a_check_is_not_run_again_for_a_register_that_it_never_read() {
        use std::sync::atomic::{AtomicUsize, Ordering};
        static RUNS: AtomicUsize = AtomicUsize::new(0);
        const COUNTING: &[Rule] = &[Rule {
            code: "counting",
            title: "",
            severity: Severity::Warning,
            checks: &[Check::Present(|_, _| _ = RUNS.fetch_add(1, Ordering::Relaxed))],
        }];
        let mut office = Office::new();
        let mut checker = Checker::with_rules(RuleSet(COUNTING));
        checker.findings(&office.edit.projection(None));
        office.edit.add_criterion("Wear").unwrap();
        office.plan("Bob", "1.02-B", 5);
        checker.findings(&office.edit.projection(None));
        assert_eq!(RUNS.load(Ordering::Relaxed), 1);
    }
}
