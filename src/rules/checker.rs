//! Runs the rules, and decides whose fault each finding is.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Check, Finding, FindingSink, Floor, MoveScope, RULES, Rule};
use crate::model::{Object, PlacementDiff, Project, Schedule, ScheduleId, ScheduleStatus, Space};
use crate::projection::{IndexCache, Projection, State};

/// In the order of the rules, and then of their words.
fn sort(findings: &mut [Finding]) {
    findings.sort_by_cached_key(|finding| {
        (RULES.iter().position(|rule| rule.code == finding.code), crate::text::natural_key(&finding.message))
    });
}

impl Rule {
    fn run(&self, project: &Project, perform: impl Fn(&Check, &mut FindingSink<'_>)) -> Vec<Finding> {
        let mut findings = Vec::new();
        for check in self.checks {
            perform(check, &mut FindingSink { rule: self, project, findings: &mut findings });
        }
        findings
    }
}

fn run(project: &Project, perform: impl Fn(&Check, &mut FindingSink<'_>) + Sync) -> Vec<Finding> {
    let mut findings: Vec<Finding> =
        RULES.par_iter().with_max_len(1).flat_map_iter(|rule| rule.run(project, &perform)).collect();
    sort(&mut findings);
    findings
}

/// `spaces` are whole rooms, with their parts.
fn run_on_floors<'a>(present: State<'a>, spaces: impl Iterator<Item = &'a Space>) -> Vec<Finding> {
    let of_floor = |floor: Floor<'_>| {
        let perform = |check: &Check, report: &mut FindingSink<'_>| {
            if let Check::Floor(check) = check {
                check(&floor, report);
            }
        };
        RULES.iter().flat_map(|rule| rule.run(present.project(), perform)).collect::<Vec<_>>()
    };
    Floor::each(present, spaces).flat_map_iter(of_floor).collect()
}

/// Runs the checks of one scope on `$input`.
macro_rules! run_scope {
    ($scope:ident, $project:expr, $input:expr) => {
        run($project, |check, report| {
            if let Check::$scope(check) = check {
                check($input, report);
            }
        })
    };
}

/// The findings of the present.
struct Present {
    projection: Projection,
    /// Of the `Layout` and `Floor` checks.
    of_rooms: Vec<Finding>,
    all: Vec<Finding>,
}

impl Present {
    fn of(projection: &Projection) -> Self {
        let project = &projection.project;
        let present = projection.present();
        let (floors, layout) = rayon::join(
            || run_on_floors(present, project.spaces.iter()),
            || run_scope!(Layout, project, present),
        );
        Self::with_areas(projection, [floors, layout].concat())
    }

    fn with_areas(projection: &Projection, of_rooms: Vec<Finding>) -> Self {
        let mut all = run_scope!(Areas, &projection.project, projection.present());
        all.extend(of_rooms.iter().cloned());
        sort(&mut all);
        Self { projection: projection.clone(), of_rooms, all }
    }

    /// What the rooms that differ had is exchanged for what they have now. None if more than that differs.
    fn updated(mut self, projection: &Projection) -> Option<Self> {
        let diff = PlacementDiff::between(&self.projection.project, &projection.project)?;
        if diff.is_empty() {
            return Some(self);
        }
        let rooms: FxHashSet<_> = diff.spaces().map(|space| projection.present().room_of(space)).collect();
        let [stale, fresh] = [&self.projection, projection].map(|it| {
            let spaces: BTreeSet<_> = rooms.iter().flat_map(|room| it.present().with_parts(*room)).collect();
            run_on_floors(it.present(), spaces.into_iter().filter_map(|space| it.project.get(space)))
        });
        for finding in stale {
            self.of_rooms.remove(self.of_rooms.iter().position(|known| *known == finding)?);
        }
        self.of_rooms.extend(fresh);
        Some(Self::with_areas(projection, self.of_rooms))
    }
}

/// Keeps the findings that an edit cannot have changed. Use a new one for each project that is opened.
#[derive(Default)]
pub struct Checker {
    /// Whether the project was sound when first seen. No edit can damage it after that.
    is_sound: Option<bool>,
    present: Option<Present>,
    moves: Option<(Projection, Vec<Finding>)>,
}

impl Checker {
    /// The findings of the present and of the viewed schedule, errors first.
    pub fn findings(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let is_viewed = |id| projection.schedule.is_some_and(|viewed| project.ancestry(id).contains(&viewed));
        let mut findings = self.without_steps(projection);
        findings.extend(self.of_steps(projection));
        findings
            .retain(|finding| finding.schedule.is_none_or(|id| project.get(id).is_none() || is_viewed(id)));
        findings.sort_by_key(|finding| finding.severity);
        findings
    }

    fn without_steps(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let mut findings =
            if self.is_sound == Some(true) { Vec::new() } else { run_scope!(File, project, project) };
        self.is_sound.get_or_insert(findings.is_empty());
        let present = self.present.take().and_then(|present| present.updated(projection));
        findings.extend(
            self.present.insert(present.unwrap_or_else(|| Present::of(projection))).all.iter().cloned(),
        );
        findings.extend(run_scope!(Tasks, project, project));
        findings
    }

    fn of_moves(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let known = self
            .moves
            .take()
            .and_then(|(old, findings)| Some((MoveScope::since(&old, projection)?, old, findings)));
        let (scope, mut findings) = match known {
            None => (MoveScope::whole(projection), Vec::new()),
            Some((scope, old, mut findings)) => {
                let changed = old.project.moves.differences(&project.moves).flatten().flatten();
                let stale: FxHashSet<_> = changed
                    .chain(scope.moves().map(|(_, move_)| move_))
                    .map(|move_| Object::from(move_.id))
                    .collect();
                findings.retain(|finding| !finding.subjects.iter().any(|subject| stale.contains(subject)));
                (scope, findings)
            }
        };
        findings.extend(run_scope!(Moves, project, &scope));
        self.moves.insert((projection.clone(), findings)).1.clone()
    }

    /// A draft that breaks an approved move gets the finding.
    fn of_steps(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let is_approved = |id: Option<ScheduleId>| {
            id.and_then(|id| project.get(id))
                .is_some_and(|schedule| schedule.status == ScheduleStatus::Approved)
        };
        let (of_moves, mut findings) =
            rayon::join(|| self.of_moves(projection), || run_scope!(Steps, project, projection));
        findings.extend(of_moves);
        sort(&mut findings);
        let is_draft = projection.schedule.is_some() && !is_approved(projection.schedule);
        if is_draft && findings.iter().any(|finding| is_approved(finding.schedule)) {
            let settled = projection.approved();
            let scope = MoveScope::whole(&settled);
            let approved =
                [run_scope!(Steps, project, &settled), run_scope!(Moves, project, &scope)].concat();
            let theirs: FxHashSet<_> =
                approved.iter().map(|finding| (finding.code, &finding.subjects)).collect();
            for finding in findings.iter_mut().filter(|finding| is_approved(finding.schedule)) {
                if !theirs.contains(&(finding.code, &finding.subjects)) {
                    finding.schedule = projection.schedule;
                }
            }
        }
        findings
    }
}

/// The findings of the present and of one schedule, or of every schedule.
pub fn check_project(project: &Project, schedule: Option<ScheduleId>) -> Vec<Finding> {
    let mut checker = Checker::default();
    let mut cache = IndexCache::default();
    let (damage, projection) =
        rayon::join(|| run_scope!(File, project, project), || Projection::new(project, schedule, &mut cache));
    checker.is_sound = damage.is_empty().then_some(true);
    if schedule.is_some() {
        return checker.findings(&projection);
    }
    let of_schedule = |each: &Schedule| {
        let projection = Projection::new(project, Some(each.id), &mut cache.clone());
        let mut findings = Checker::default().of_steps(&projection);
        findings.retain(|finding| finding.schedule == Some(each.id));
        findings
    };
    let of_schedules = || project.by_name::<Schedule>().into_iter().flat_map(of_schedule).collect::<Vec<_>>();
    let mut findings =
        <[_; 2]>::from(rayon::join(|| checker.without_steps(&projection), of_schedules)).concat();
    findings.sort_by_key(|finding| finding.severity);
    findings
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::ScheduleStatus;

    #[test]
    fn a_draft_that_breaks_an_approved_move_gets_the_finding() {
        let mut office = Office::new();
        office.plan("Ann", "1.02-B", 12);
        let approved = office.schedule;
        office.edit.change([approved], |schedule| schedule.status = ScheduleStatus::Approved);
        office.schedule = office.edit.add_schedule("Rival").unwrap();
        office.plan("Bob", "1.02-B", 5);

        let findings = super::check_project(office.project(), None);
        let blamed: Vec<_> = findings.iter().map(|finding| (finding.code, finding.schedule)).collect();
        assert_eq!(blamed, [("over-capacity", Some(office.schedule))]);
        assert_eq!(super::check_project(office.project(), Some(approved)), []);
    }

    #[test]
    fn drafts_do_not_see_each_other() {
        let mut office = Office::new();
        office.plan("Ann", "1.02-B", 5);
        office.schedule = office.edit.add_schedule("Rival").unwrap();
        office.plan("Bob", "1.02-B", 5);
        assert_eq!(office.codes(), [""; 0]);
    }
}
