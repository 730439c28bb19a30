//! The lines of a step happen together, so a subject can have only one of them.

use super::{Check, Report, Rule, Scope, Severity};
use crate::edit::Fix;

pub const RULE: Rule =
    Rule { code: "moved-twice", severity: Severity::Error, checks: &[Check::Lines(check)] };

fn check(scope: &Scope<'_>, report: &mut Report<'_>) {
    let projection = scope.projection;
    for (step, line) in scope.lines() {
        let first = projection.lines_of(line.subject()).find(|(at, _)| *at == step);
        if let Some((_, first)) = first.filter(|(_, first)| first.id != line.id) {
            let name = projection.project.name_of(line.subject());
            let when = projection.on_date(step);
            let message =
                format!("{name} is moved twice{when}, by moves {} and {}.", first.number, line.number);
            let (own, other) = if projection.owns(line) { (line, first) } else { (first, line) };
            report.raise(
                message,
                [own.id.into(), other.id.into(), line.subject().into()],
                Some(Fix::RemoveLine(own.id)),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn two_moves_may_follow_each_other_but_not_share_a_day() {
        let mut office = Office::new();
        let first = office.plan("Bob", "1.02-B", 5);
        let second = office.plan("Bob", "2.01-A", 12);
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change([second.id], |line| line.from = first.from);
        office.edit.move_lines_to_task(&[second.id], first.task);
        office.assert_fixable("moved-twice", "Bob is moved twice on Fri 5 Mar");
    }
}
