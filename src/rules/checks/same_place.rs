//! A move must change its subject's space, pose or weekdays, or go along with a desk that moves.

use crate::edit::Fix;
use crate::model::Subject;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "same-place",
    title: "Moves that change nothing",
    severity: Severity::Error,
    checks: &[Check::Moves(check)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves() {
        let Some(space) = move_.from.filter(|from| move_.to.space() == Some(*from)) else { continue };
        let before = projection.before_step(step);
        let after = projection.after_step(step);
        let changes = match move_.subject() {
            Subject::Item(item) => before.pose(item) != after.pose(item),
            sitter => before.weekdays(sitter) != after.weekdays(sitter),
        };
        if !changes && before.space(space) == after.space(space) {
            let name = projection.project.name_of(move_.subject());
            let place = before.number(space);
            let message = format!("Move {} takes {name} from {place} to the same place.", move_.number);
            sink.raise(message, [move_.id.into(), move_.subject().into()], Some(Fix::RemoveMove(move_.id)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::Destination;

    #[test]
    fn a_move_must_go_somewhere() {
        let mut office = Office::new();
        let move_ = office.plan("Bob", "1.02-B", 5);
        office.edit.change_unchecked([move_.id], |move_| move_.to = Destination::Space(move_.from.unwrap()));
        office.assert_fixable("same-place", "Bob from 1.01-B");
    }

    #[test]
    fn riding_with_a_desk_is_a_move() {
        let mut office = Office::new();
        office.plan("Desk 1.01-B", "2.01", 5);
        assert_eq!(office.move_of("Bob").from, office.move_of("Bob").to.space());
        assert_eq!(office.codes(), [""; 0]);
    }
}
