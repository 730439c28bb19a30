//! A line must change its subject's space, pose or weekdays, or go along with a desk that moves.

use super::{Check, Report, Rule, Scope, Severity};
use crate::edit::Fix;
use crate::model::Subject;

pub const RULE: Rule = Rule { code: "same-place", severity: Severity::Error, checks: &[Check::Lines(check)] };

fn check(scope: &Scope<'_>, report: &mut Report<'_>) {
    let projection = scope.projection;
    for (step, line) in scope.lines() {
        let Some(space) = line.from.filter(|from| line.to.space() == Some(*from)) else { continue };
        let before = projection.before_step(step);
        let after = projection.after_step(step);
        let changes = match line.subject() {
            Subject::Person(person) => before.weekdays(person) != after.weekdays(person),
            Subject::Item(item) => before.pose(item) != after.pose(item),
        };
        if !changes && before.space(space) == after.space(space) {
            let name = projection.project.name_of(line.subject());
            let place = before.number(space);
            let message = format!("Move {} takes {name} from {place} to the same place.", line.number);
            report.raise(message, [line.id.into(), line.subject().into()], Some(Fix::RemoveLine(line.id)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::Destination;

    #[test]
    fn a_line_must_go_somewhere() {
        let mut office = Office::new();
        let line = office.plan("Bob", "1.02-B", 5);
        office.edit.change([line.id], |line| line.to = Destination::Space(line.from.unwrap()));
        office.assert_fixable("same-place", "Bob from 1.01-B");
    }

    #[test]
    fn riding_with_a_desk_is_a_move() {
        let mut office = Office::new();
        office.plan("Desk 1.01-B", "2.01", 5);
        assert_eq!(office.line_of("Bob").from, office.line_of("Bob").to.space());
        assert_eq!(office.codes(), [""; 0]);
    }
}
