//! The checks on a project. This is the engine, and the rules themselves are in `checks`.

mod approval;
mod cached;
mod checker;
mod checks;
mod floors;
mod run;
mod scope;

pub use approval::approve;
pub use checker::{Checker, check_project};

use self::floors::Floor;
use self::scope::MoveScope;
use crate::edit::Fix;
use crate::model::{Object, Project, ScheduleId};
use crate::projection::{Projection, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    /// Clicking the finding goes to the first of these.
    pub subjects: Vec<Object>,
    pub fix: Option<Fix>,
    /// The schedule at fault, or `None` if the fault is in the present.
    pub schedule: Option<ScheduleId>,
}

/// The findings of one rule.
pub struct FindingGroup {
    pub title: &'static str,
    /// Where they are in the list that was grouped.
    pub findings: Vec<usize>,
}

/// Groups findings by their rule, the gravest first.
pub fn grouped(findings: &[Finding]) -> Vec<FindingGroup> {
    let mut rules: Vec<&Rule> = checks::RULES.iter().collect();
    rules.sort_by_key(|rule| rule.severity);
    let group = |rule: &Rule| FindingGroup {
        title: rule.title,
        findings: (0..findings.len()).filter(|index| findings[*index].code == rule.code).collect(),
    };
    rules.into_iter().map(group).filter(|group| !group.findings.is_empty()).collect()
}

/// Counts the findings in words, such as "1 error · 2 warnings".
pub fn tally(findings: &[Finding]) -> String {
    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let counted = crate::text::counted;
    format!(
        "{} · {}",
        counted(errors, "error", "errors"),
        counted(findings.len() - errors, "warning", "warnings")
    )
}

struct Rule {
    /// The name in docs/rules.md and in the output of `moveday check`.
    code: &'static str,
    /// The heading over its findings in the window.
    title: &'static str,
    severity: Severity,
    checks: &'static [Check],
}

/// What a check is given, which decides how often it runs. Any check may read any register: the cache sees which.
enum Check {
    /// Looks at the whole project, after every edit. Choose this unless it would be slow for 100,000 people.
    Project(fn(&Project, &mut FindingSink<'_>)),
    /// Looks at the steps of the schedule in view, after every edit.
    Steps(fn(&Projection, &mut FindingSink<'_>)),
    /// Looks at the present. It runs again once something that it read has changed, or anyone is somewhere else.
    Present(fn(State<'_>, &mut FindingSink<'_>)),
    /// Looks at who and what is in some rooms at present. After a drop only the rooms that it touched are given, so
    /// the check must judge each room alone.
    Floor(fn(&Floor<'_>, &mut FindingSink<'_>)),
    /// Looks at what a move does to its subject and to the room that it goes to. After a drop only the moves around it
    /// are given, so the check must look no further, and each finding must name its move. Of a schedule it may
    /// read the name, status and parent, and so not which department gets a space.
    Moves(fn(&MoveScope<'_>, &mut FindingSink<'_>)),
    /// Looks for damage that only editing the file by hand can do. Once it has found none, it never runs again.
    File(fn(&Project, &mut FindingSink<'_>)),
}

/// Where a rule's checks put what they find.
struct FindingSink<'a> {
    rule: &'a Rule,
    project: &'a Project,
    findings: &'a mut Vec<Finding>,
}

impl FindingSink<'_> {
    /// Adds a finding. It is blamed on the schedule of the first move, task or schedule among `subjects`.
    fn raise(&mut self, message: String, subjects: impl IntoIterator<Item = Object>, fix: Option<Fix>) {
        let project = self.project;
        let subjects: Vec<_> = subjects.into_iter().collect();
        let schedule = subjects.iter().find_map(|subject| match *subject {
            Object::Move(move_) => Some(project.get(project.get(move_)?.task)?.schedule),
            Object::Task(task) => Some(project.get(task)?.schedule),
            other => other.id(),
        });
        let code = self.rule.code;
        let severity = self.rule.severity;
        let message = crate::text::capitalised(&message);
        self.findings.push(Finding { code, severity, message, subjects, fix, schedule });
    }
}

/// Whether a schedule is at fault for an error, as opposed to the present.
pub fn has_own_errors(findings: &[Finding]) -> bool {
    findings.iter().any(|finding| finding.severity == Severity::Error && finding.schedule.is_some())
}
