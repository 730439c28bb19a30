//! A subject must be at its move's origin when the step comes, and have no place yet if it is moved in.

use crate::edit::Fix;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "wrong-origin",
    title: "Moves from the wrong place",
    severity: Severity::Error,
    checks: &[Check::Moves(check)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    let project = &projection.project;
    for (step, move_) in scope.moves().filter(|(_, move_)| project.has(move_.subject().into())) {
        let before = projection.before_step(step);
        let actual = before.space_of(move_.subject());
        // Whoever sits at a desk is in its room too.
        if move_.from == actual || move_.from == actual.map(|space| before.room_of(space)) {
            continue;
        }
        let planned = move_
            .from
            .map_or("is a move in".to_owned(), |from| format!("starts from {}", before.number(from)));
        let found =
            actual.map_or("has no place".to_owned(), |space| format!("is at {}", before.place_label(space)));
        let name = project.name_of(move_.subject());
        let when = projection.on_date(step);
        let message = format!("Move {} {planned}, but {name} {found}{when}.", move_.number);
        let fix = if actual == move_.to.space() {
            Fix::RemoveMove(move_.id)
        } else {
            Fix::TakeOrigin(move_.id, actual)
        };
        sink.raise(message, [move_.id.into(), move_.subject().into()], Some(fix));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn someone_who_changed_desks_since_gets_the_new_origin() {
        let mut office = Office::new();
        office.plan("Bob", "1.02-B", 5);
        assert_eq!(office.codes(), [""; 0]);
        let elsewhere = office.space("2.01-A");
        office.edit.change_unchecked([office.person("Bob")], |bob| bob.space = Some(elsewhere));
        office.assert_fixable(
            "wrong-origin",
            "starts from 1.01-B, but Bob is at Level 2 · 2.01-A on Fri 5 Mar",
        );
        assert_eq!(office.move_of("Bob").from, Some(elsewhere));
    }

    #[test]
    fn a_joiner_cannot_already_have_a_seat() {
        let mut office = Office::new();
        office.plan("Dee", "1.02-B", 12);
        office.plan("Dee", "2.01-A", 5);
        office.assert_fixable("wrong-origin", "is a move in");
    }

    #[test]
    fn a_later_move_starts_where_the_earlier_one_ended() {
        let mut office = Office::new();
        office.plan("Bob", "1.02-B", 5);
        assert_eq!(office.plan("Bob", "2.01-A", 12).from, Some(office.space("1.02-B")));
        assert_eq!(office.codes(), [""; 0]);
    }
}
