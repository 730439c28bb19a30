//! Runs the rules, and decides whose fault each finding is.

use rustc_hash::FxHashSet;

use super::cached::{MoveFindings, PresentFindings};
use super::run::{RuleSet, run_checks};
use super::{Finding, MoveScope};
use crate::model::{Project, Schedule, ScheduleId, ScheduleStatus};
use crate::projection::{IndexCache, Projection};

/// Keeps the findings that an edit cannot have changed. Use a new one for each project that is opened.
#[derive(Default)]
pub struct Checker {
    rules: RuleSet,
    /// Whether the project was sound when first seen. No edit can damage it after that.
    is_sound: Option<bool>,
    present: Option<PresentFindings>,
    moves: Option<MoveFindings>,
}

impl Checker {
    #[cfg(test)]
    pub(super) fn with_rules(rules: RuleSet) -> Self {
        Self { rules, ..Self::default() }
    }

    /// Returns the findings of the present and of the viewed schedule, errors first.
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
        let rules = self.rules;
        let project = &projection.project;
        let mut findings =
            if self.is_sound == Some(true) { Vec::new() } else { run_checks!(rules, File, project, project) };
        self.is_sound.get_or_insert(findings.is_empty());
        let present = self.present.take().and_then(|present| present.updated(rules, projection));
        findings.extend(
            self.present
                .insert(present.unwrap_or_else(|| PresentFindings::new(rules, projection)))
                .all
                .iter()
                .cloned(),
        );
        findings.extend(run_checks!(rules, Project, project, project));
        findings
    }

    fn of_moves(&mut self, projection: &Projection) -> Vec<Finding> {
        let kept = self.moves.take().and_then(|moves| moves.updated(self.rules, projection));
        self.moves.insert(kept.unwrap_or_else(|| MoveFindings::new(self.rules, projection))).all.clone()
    }

    /// Runs the checks of the schedule. Where a draft breaks an approved move, the draft is blamed.
    fn of_steps(&mut self, projection: &Projection) -> Vec<Finding> {
        let rules = self.rules;
        let project = &projection.project;
        let is_approved = |id: Option<ScheduleId>| {
            id.and_then(|id| project.get(id))
                .is_some_and(|schedule| schedule.status == ScheduleStatus::Approved)
        };
        let (of_moves, mut findings) =
            rayon::join(|| self.of_moves(projection), || run_checks!(rules, Steps, project, projection));
        findings.extend(of_moves);
        rules.sort(&mut findings);
        let is_draft = projection.schedule.is_some() && !is_approved(projection.schedule);
        if is_draft && findings.iter().any(|finding| is_approved(finding.schedule)) {
            let settled = projection.approved();
            let scope = MoveScope::whole(&settled);
            let approved =
                [run_checks!(rules, Steps, project, &settled), run_checks!(rules, Moves, project, &scope)]
                    .concat();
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

/// Returns the findings of the present and of one schedule, or of every schedule.
pub fn check_project(project: &Project, schedule: Option<ScheduleId>) -> Vec<Finding> {
    let mut checker = Checker::default();
    let mut cache = IndexCache::default();
    let (damage, projection) = rayon::join(
        || run_checks!(checker.rules, File, project, project),
        || Projection::new(project, schedule, &mut cache),
    );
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
        office.edit.change_unchecked([approved], |schedule| schedule.status = ScheduleStatus::Approved);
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
