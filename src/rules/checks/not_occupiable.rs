//! Nobody sits in a corridor, stair, toilet, shaft or plant room.

use std::collections::BTreeSet;

use crate::edit::Fix;
use crate::rules::{Check, FindingSink, Floor, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "not-occupiable",
    title: "Seats where nobody can sit",
    severity: Severity::Error,
    checks: &[Check::Floor(check_present), Check::Moves(check_steps)],
};

fn check_present(floor: &Floor<'_>, sink: &mut FindingSink<'_>) {
    let present = floor.present;
    let unfit = floor.spaces.iter().filter(|space| !space.used_as.is_occupiable());
    for space in unfit.flat_map(|space| present.with_parts(space.id)).collect::<BTreeSet<_>>() {
        let Some(reason) = present.why_unoccupiable(space) else { continue };
        for person in present.people_at(space) {
            let message =
                format!("{} cannot sit where they are: {reason}.", present.project().name_of(person));
            sink.raise(message, [person.into(), space.into()], None);
        }
    }
}

fn check_steps(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves().filter(|(_, move_)| move_.subject().person().is_some()) {
        let Some(space) = move_.to.space() else { continue };
        if let Some(reason) = projection.after_step(step).why_unoccupiable(space) {
            let name = projection.project.name_of(move_.subject());
            let message = format!("Move {} sends {name} where nobody can sit: {reason}.", move_.number);
            sink.raise(
                message,
                [move_.id.into(), move_.subject().into(), space.into()],
                Some(Fix::RemoveMove(move_.id)),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn a_corridor_takes_a_cabinet_but_no_person() {
        let mut office = Office::new();
        office.plan("Cabinet", "1.00", 5);
        assert_eq!(office.codes(), [""; 0]);
        office.plan("Bob", "1.00", 5);
        office.assert_fixable("not-occupiable", "is a corridor");
    }
}
