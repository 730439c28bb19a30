//! Runs the rules, and decides whose fault each finding is.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Check, Finding, Floors, RULES, Report, Rule, Scope};
use crate::model::*;
use crate::planning::{IndexCache, Projection};

/// In the order of the rules, and then of their words.
fn sort(findings: &mut [Finding]) {
    findings.sort_by_cached_key(|finding| {
        (RULES.iter().position(|rule| rule.code == finding.code), crate::text::natural_key(&finding.message))
    });
}

fn run(project: &Project, perform: impl Fn(&Check, &mut Report<'_>) + Sync) -> Vec<Finding> {
    let of_rule = |rule: &Rule| {
        let mut findings = Vec::new();
        rule.checks
            .iter()
            .for_each(|check| perform(check, &mut Report { rule, project, findings: &mut findings }));
        findings
    };
    let mut findings: Vec<Finding> = RULES.par_iter().with_max_len(1).flat_map_iter(of_rule).collect();
    sort(&mut findings);
    findings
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

/// Keeps the findings that an edit cannot have changed. Use a new one for each project that is opened.
#[derive(Default)]
pub struct Checker {
    /// Whether the project was sound when first seen. No edit can damage it after that.
    is_sound: Option<bool>,
    present: Option<(Project, Vec<Finding>)>,
    lines: Option<(Projection, Vec<Finding>)>,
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
        self.present.take_if(|(checked, _)| !checked.has_same_present(project));
        let (_, present) = self.present.get_or_insert_with(|| {
            let on_floors = || {
                let floors = Floors::of(projection.present());
                run_scope!(Floors, project, &floors)
            };
            let mut findings =
                <[_; 2]>::from(rayon::join(on_floors, || run_scope!(Present, project, projection.present())))
                    .concat();
            sort(&mut findings);
            (project.clone(), findings)
        });
        findings.extend(present.iter().cloned());
        findings.extend(run_scope!(Tasks, project, project));
        findings
    }

    fn of_lines(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let known = self
            .lines
            .take()
            .and_then(|(old, findings)| Some((Scope::since(&old, projection)?, old, findings)));
        let (scope, mut findings) = match known {
            None => (Scope::whole(projection), Vec::new()),
            Some((scope, old, mut findings)) => {
                let changed = old.project.lines.differences(&project.lines).flatten().flatten();
                let stale = FxHashSet::from_iter(
                    changed.chain(scope.lines().map(|(_, line)| line)).map(|line| Object::from(line.id)),
                );
                findings.retain(|finding| !finding.subjects.iter().any(|subject| stale.contains(subject)));
                (scope, findings)
            }
        };
        findings.extend(run_scope!(Lines, project, &scope));
        self.lines.insert((projection.clone(), findings)).1.clone()
    }

    /// A draft that breaks an approved move gets the finding.
    fn of_steps(&mut self, projection: &Projection) -> Vec<Finding> {
        let project = &projection.project;
        let is_approved = |id: Option<ScheduleId>| {
            id.and_then(|id| project.get(id))
                .is_some_and(|schedule| schedule.status == ScheduleStatus::Approved)
        };
        let (of_lines, mut findings) =
            rayon::join(|| self.of_lines(projection), || run_scope!(Steps, project, projection));
        findings.extend(of_lines);
        sort(&mut findings);
        let is_draft = projection.schedule.is_some() && !is_approved(projection.schedule);
        if is_draft && findings.iter().any(|finding| is_approved(finding.schedule)) {
            let settled = projection.approved();
            let scope = Scope::whole(&settled);
            let approved =
                [run_scope!(Steps, project, &settled), run_scope!(Lines, project, &scope)].concat();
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
    let (mut checker, mut cache) = (Checker::default(), IndexCache::default());
    let (damage, projection) =
        rayon::join(|| run_scope!(File, project, project), || Projection::new(project, schedule, &mut cache));
    checker.is_sound = damage.is_empty().then_some(true);
    if schedule.is_some() {
        return checker.findings(&projection);
    }
    let mut findings = checker.without_steps(&projection);
    for each in project.by_name::<Schedule>() {
        let projection = Projection::new(project, Some(each.id), &mut cache);
        findings.extend(
            checker.of_steps(&projection).into_iter().filter(|finding| finding.schedule == Some(each.id)),
        );
    }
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
