//! Whoever or whatever is parked in the tray still needs a destination.

use crate::edit::Fix;
use crate::model::Destination;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule { code: "parked", severity: Severity::Error, checks: &[Check::Moves(check)] };

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves() {
        if move_.to == Destination::Parked && !projection.follows(step, move_) {
            let message =
                format!("{} is parked and still needs a place.", projection.project.name_of(move_.subject()));
            sink.raise(message, [move_.id.into(), move_.subject().into()], Some(Fix::RemoveMove(move_.id)));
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
