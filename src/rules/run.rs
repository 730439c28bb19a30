//! Runs the checks of one kind, of all rules, and puts their findings in order.

use super::{Check, Finding, FindingSink, Floor, Rule};
use crate::model::{Project, Space};
use crate::projection::State;
use crate::text::natural_key;
use rayon::prelude::*;

use super::checks::RULES;

/// The rules to run. Only tests use others than [`RULES`].
#[derive(Clone, Copy)]
pub(super) struct RuleSet(pub &'static [Rule]);

impl Default for RuleSet {
    fn default() -> Self {
        Self(RULES)
    }
}

/// Runs the checks of the kind `$kind` on `$input`.
macro_rules! run_checks {
    ($rules:expr, $kind:ident, $project:expr, $input:expr) => {
        $rules.run($project, |check, sink| {
            if let $crate::rules::Check::$kind(check) = check {
                check($input, sink);
            }
        })
    };
}
pub(super) use run_checks;

impl Rule {
    fn run(&self, project: &Project, perform: impl Fn(&Check, &mut FindingSink<'_>)) -> Vec<Finding> {
        let mut findings = Vec::new();
        for check in self.checks {
            perform(check, &mut FindingSink { rule: self, project, findings: &mut findings });
        }
        findings
    }
}

impl RuleSet {
    /// Sorts by the order of the rules, and then by message.
    pub fn sort(self, findings: &mut [Finding]) {
        findings.sort_by_cached_key(|finding| {
            (self.0.iter().position(|rule| rule.code == finding.code), natural_key(&finding.message))
        });
    }

    pub fn run(
        self,
        project: &Project,
        perform: impl Fn(&Check, &mut FindingSink<'_>) + Sync,
    ) -> Vec<Finding> {
        let perform: &(dyn Fn(&Check, &mut FindingSink<'_>) + Sync) = &perform;
        let mut findings: Vec<Finding> =
            self.0.par_iter().with_max_len(1).flat_map_iter(|rule| rule.run(project, perform)).collect();
        self.sort(&mut findings);
        findings
    }

    /// Runs the `Floor` checks. `spaces` must be whole rooms, with their parts.
    pub fn run_on_floors<'a>(
        self,
        present: State<'a>,
        spaces: impl Iterator<Item = &'a Space>,
    ) -> Vec<Finding> {
        let of_floor = |floor: Floor<'_>| {
            let perform = |check: &Check, sink: &mut FindingSink<'_>| {
                if let Check::Floor(check) = check {
                    check(&floor, sink);
                }
            };
            self.0.iter().flat_map(|rule| rule.run(present.project(), perform)).collect::<Vec<_>>()
        };
        Floor::by_storey(present, spaces).flat_map_iter(of_floor).collect()
    }
}
