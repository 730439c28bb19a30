//! The moves of a step happen together, so a subject can have only one of them.

use crate::edit::Fix;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "moved-twice",
    title: "Moved twice on one day",
    severity: Severity::Error,
    checks: &[Check::Moves(check)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves() {
        let first = projection.moves_of(move_.subject()).find(|(at, _)| *at == step);
        if let Some((_, first)) = first.filter(|(_, first)| first.id != move_.id) {
            let name = projection.project.name_of(move_.subject());
            let when = projection.on_date(step);
            let message =
                format!("{name} is moved twice{when}, by moves {} and {}.", first.number, move_.number);
            let (own, other) = if projection.owns(move_) { (move_, first) } else { (first, move_) };
            sink.raise(
                message,
                [own.id.into(), other.id.into(), move_.subject().into()],
                Some(Fix::RemoveMove(own.id)),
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
        office.edit.change_unchecked([second.id], |move_| move_.from = first.from);
        office.edit.put_moves_in_task(&[second.id], first.task);
        office.assert_fixable("moved-twice", "Bob is moved twice on Fri 5 Mar");
    }
}
