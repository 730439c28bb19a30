//! Whoever or whatever is parked in the tray still needs a destination.

use std::collections::BTreeMap;

use crate::edit::Fix;
use crate::model::{DepartmentId, Destination, Move};
use crate::projection::Projection;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "parked",
    title: "Still parked",
    severity: Severity::Error,
    checks: &[Check::Moves(check), Check::Steps(check_teams)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves() {
        if move_.to == Destination::Parked && move_.team.is_none() && !projection.follows(step, move_) {
            let message =
                format!("{} is parked and still needs a place.", projection.project.name_of(move_.subject()));
            sink.raise(message, [move_.id.into(), move_.subject().into()], Some(Fix::RemoveMove(move_.id)));
        }
    }
}

/// A parked team is one finding, however many people it has.
fn check_teams(projection: &Projection, sink: &mut FindingSink<'_>) {
    let mut teams: BTreeMap<DepartmentId, Vec<&Move>> = BTreeMap::new();
    for (_, move_) in projection.moves().filter(|(_, move_)| move_.to == Destination::Parked) {
        if let Some(team) = move_.team {
            teams.entry(team).or_default().push(move_);
        }
    }
    for (team, moves) in teams {
        let name = projection.project.name_of(team);
        let message = match moves[..] {
            [only] => {
                format!("{} is parked and still needs a place.", projection.project.name_of(only.subject()))
            }
            _ => format!("{} people of {name} are parked and still need a place.", moves.len()),
        };
        sink.raise(
            message,
            std::iter::once(team.into()).chain(moves.iter().map(|move_| move_.id.into())),
            None,
        );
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
