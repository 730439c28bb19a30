//! Whoever or whatever is parked in the tray still needs a destination.

use super::{Check, Report, Rule, Scope, Severity};
use crate::edit::Fix;
use crate::model::Destination;

pub const RULE: Rule = Rule { code: "parked", severity: Severity::Error, checks: &[Check::Lines(check)] };

fn check(scope: &Scope<'_>, report: &mut Report<'_>) {
    let projection = scope.projection;
    for (step, line) in scope.lines() {
        if line.to == Destination::Parked && !projection.follows(step, line) {
            let message =
                format!("{} is parked and still needs a place.", projection.project.name_of(line.subject()));
            report.raise(message, [line.id.into(), line.subject().into()], Some(Fix::RemoveLine(line.id)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn parking_raises_only_parked_until_a_desk_is_found() {
        let mut office = Office::new();
        office.plan("Ann", "tray", 5);
        assert_eq!(office.codes(), ["parked"]);
        office.plan("Ann", "1.02-B", 5);
        assert_eq!(office.codes(), [""; 0]);
    }
}
