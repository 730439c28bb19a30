//! Nobody sits in a corridor, stair, toilet, shaft or plant room.

use rustc_hash::FxHashSet;

use super::{Check, Report, Rule, Scope, Severity};
use crate::edit::Fix;
use crate::planning::State;

pub const RULE: Rule = Rule {
    code: "not-occupiable",
    severity: Severity::Error,
    checks: &[Check::Present(check_present), Check::Lines(check_steps)],
};

fn check_present(present: State<'_>, report: &mut Report<'_>) {
    let unfit = present.project().spaces.iter().filter(|space| !space.used_as.is_occupiable());
    let suspects = FxHashSet::from_iter(unfit.flat_map(|space| present.with_parts(space.id)));
    for (person, space) in present
        .project()
        .people
        .iter()
        .filter_map(|person| Some((person, person.space.filter(|space| suspects.contains(space))?)))
    {
        if let Some(reason) = present.why_unoccupiable(space) {
            report.raise(
                format!("{} cannot sit where they are: {reason}.", person.name),
                [person.id.into(), space.into()],
                None,
            );
        }
    }
}

fn check_steps(scope: &Scope<'_>, report: &mut Report<'_>) {
    let projection = scope.projection;
    for (step, line) in scope.lines().filter(|(_, line)| line.subject().person().is_some()) {
        let Some(space) = line.to.space() else { continue };
        if let Some(reason) = projection.after_step(step).why_unoccupiable(space) {
            let name = projection.project.name_of(line.subject());
            let message = format!("Move {} sends {name} where nobody can sit: {reason}.", line.number);
            report.raise(
                message,
                [line.id.into(), line.subject().into(), space.into()],
                Some(Fix::RemoveLine(line.id)),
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
