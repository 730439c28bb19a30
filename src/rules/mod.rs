//! The checks on a project: a file per rule, each with its explanation and its tests.

mod approval;
mod blocked;
mod budgets;
mod checker;
mod compartments;
mod constraint_missed;
mod dangling_reference;
mod does_not_fit;
mod duplicate_id;
mod empty_task;
mod ffe_kind;
mod floors;
mod left_behind;
mod move_type;
mod move_type_missing;
mod moved_twice;
mod nesting;
mod not_in_a_wave;
mod not_occupiable;
mod over_capacity;
mod over_design;
mod parked;
mod room_vanished;
mod same_place;
mod scope;
mod upkeep;
mod user_defined_label;
mod wrong_origin;

pub use approval::approve;
pub use checker::{Checker, check_project};

use self::floors::Floor;
use self::scope::MoveScope;
use crate::edit::Fix;
use crate::model::{Object, Project, ScheduleId};
use crate::projection::{Projection, State};

const RULES: &[Rule] = &[
    dangling_reference::RULE,
    duplicate_id::RULE,
    nesting::RULE,
    ffe_kind::RULE,
    move_type::RULE,
    user_defined_label::RULE,
    same_place::RULE,
    wrong_origin::RULE,
    moved_twice::RULE,
    over_capacity::RULE,
    not_occupiable::RULE,
    parked::RULE,
    constraint_missed::RULE,
    compartments::RULE,
    upkeep::INVENTORY_KIND,
    move_type_missing::RULE,
    empty_task::RULE,
    not_in_a_wave::RULE,
    left_behind::RULE,
    does_not_fit::RULE,
    blocked::CLEARANCE,
    blocked::DOOR,
    room_vanished::RULE,
    over_design::NUMBER,
    over_design::LOAD,
    budgets::OVERSPENT,
    budgets::PERIOD,
    upkeep::WORN_OUT,
    upkeep::LOCATION,
    upkeep::OVERLAP,
    upkeep::SCHEDULABLE,
    upkeep::INVENTORY_KEEPERS,
    upkeep::THRESHOLDS,
];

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
    /// The first is where the finding jumps to.
    pub subjects: Vec<Object>,
    pub fix: Option<Fix>,
    /// The schedule at fault; none for the present.
    pub schedule: Option<ScheduleId>,
}

/// "1 error · 2 warnings"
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
    code: &'static str,
    severity: Severity,
    checks: &'static [Check],
}

/// What a check reads, which decides how long its findings can be kept.
enum Check {
    /// Only a hand-edited file can break it.
    File(fn(&Project, &mut FindingSink<'_>)),
    /// The present, but not who or what is where.
    Layout(fn(State<'_>, &mut FindingSink<'_>)),
    /// Who and what is in a room at present. It must look at each room alone.
    Floor(fn(&Floor<'_>, &mut FindingSink<'_>)),
    /// Sums over the present.
    Areas(fn(State<'_>, &mut FindingSink<'_>)),
    /// Tasks and lines, each taken alone, and whatever else is quick to check after every edit.
    Tasks(fn(&Project, &mut FindingSink<'_>)),
    /// What a line does to its subject and to the room that it goes to. A finding names its line.
    Moves(fn(&MoveScope<'_>, &mut FindingSink<'_>)),
    Steps(fn(&Projection, &mut FindingSink<'_>)),
}

/// Where a rule's checks put what they find.
struct FindingSink<'a> {
    rule: &'a Rule,
    project: &'a Project,
    findings: &'a mut Vec<Finding>,
}

impl FindingSink<'_> {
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
