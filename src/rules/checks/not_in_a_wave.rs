//! Once a schedule is in waves, every move needs one. A change gets its wave at once, unless no order allows it.

use crate::projection::Projection;
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::text::listed;

pub const RULE: Rule = Rule {
    code: "not-in-a-wave",
    title: "Moves in no wave",
    severity: Severity::Warning,
    checks: &[Check::Steps(check)],
};

pub const NO_ORDER: Rule = Rule {
    code: "no-order",
    title: "Changes that fit in no wave",
    severity: Severity::Error,
    checks: &[Check::Steps(check_order)],
};

fn check_order(projection: &Projection, sink: &mut FindingSink<'_>) {
    let Some(viewed) = projection.schedule else { return };
    let project = &projection.project;
    for schedule in project
        .schedules
        .iter()
        .filter(|it| project.is_within(it.id, viewed) || project.is_within(viewed, it.id))
    {
        if let Some((reason, (_, move_))) =
            schedule.no_order.as_ref().zip(projection.own_moves().min_by_key(|(_, it)| it.leg.is_some()))
        {
            sink.raise(
                format!("The last change fits in no wave. {reason}"),
                [move_.id.into(), schedule.id.into()],
                None,
            );
        }
    }
}

fn check(projection: &Projection, sink: &mut FindingSink<'_>) {
    if projection.moves().all(|(_, move_)| move_.leg.is_none()) {
        return;
    }
    let leaders = projection
        .own_moves()
        .filter(|(step, move_)| !projection.follows(*step, move_))
        .map(|(_, move_)| move_);
    let (in_waves, others): (Vec<_>, Vec<_>) = leaders.partition(|move_| move_.leg.is_some());
    if !in_waves.is_empty() && !others.is_empty() {
        let (noun, verb) = if others.len() == 1 { ("Move", "is") } else { ("Moves", "are") };
        let numbers = listed(others.iter().map(|move_| move_.number));
        let message = format!("{noun} {numbers} {verb} in no wave. Put the moves in waves again.");
        sink.raise(message, others.iter().map(|move_| move_.id.into()), None);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{Office, march};
    use crate::model::Sequencing;

    #[test]
    fn a_move_that_is_added_after_sequencing_is_reported_until_it_has_a_wave() {
        let mut office = Office::new();
        let settings =
            Sequencing { start: march(1), per_wave: 1, move_days: Default::default(), most_crates: None };
        office.plan("Bob", "2.01-A", 5);
        office.edit.sequence(office.schedule, &settings).unwrap();
        office.plan("Cat", "1.02-B", 5);
        assert_eq!(office.codes(), ["not-in-a-wave"]);
        office.edit.sequence(office.schedule, &settings).unwrap();
        assert_eq!(office.findings(), []);
    }
}
