//! Nobody moves in before they start, or holds a seat after they end.

use rustc_hash::FxHashSet;

use crate::model::{Destination, Move, day_after};
use crate::projection::State;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};
use crate::text::long_date;

pub const BEFORE_START: Rule = Rule {
    code: "before-start",
    title: "Moved in before their first day",
    severity: Severity::Warning,
    checks: &[Check::Moves(check_starts)],
};

pub const AFTER_END: Rule = Rule {
    code: "after-end",
    title: "Seats held after the last day",
    severity: Severity::Warning,
    checks: &[Check::Present(check_seats_of_leavers), Check::Moves(check_moves_of_leavers)],
};

fn check_starts(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves().filter(|(_, move_)| move_.to.space().is_some()) {
        let Some(person) = move_.subject().person().and_then(|id| projection.project.get(id)) else {
            continue;
        };
        let Some((day, starts)) = projection.steps[step].date.zip(person.starts) else { continue };
        if day < starts && move_.from.is_none() {
            let (day, starts) = (long_date(day), long_date(starts));
            let message = format!(
                "Move {} brings {} in on {day}, but they start on {starts}.",
                move_.number, person.name
            );
            sink.raise(message, [move_.id.into(), person.id.into()], None);
        }
    }
}

/// Finds the seats of leavers that no move in any schedule frees.
fn check_seats_of_leavers(present: State<'_>, sink: &mut FindingSink<'_>) {
    if present.people_who_end().next().is_none() {
        return;
    }
    let moves_out =
        present.project().moves.iter().filter(|move_| move_.is_open() && move_.to == Destination::Out);
    let freed: FxHashSet<_> = moves_out.map(Move::subject).collect();
    for (person, ends) in present.people_who_end().filter_map(|person| Some((person, person.ends?))) {
        for (_, space) in present.seats_held(person.id).filter(|(sitter, _)| !freed.contains(sitter)) {
            let (place, last_day) = (present.place_label(space), long_date(ends));
            let message =
                format!("{} would still hold {place} after their last day, {last_day}.", person.name);
            sink.raise(message, [person.id.into(), space.into()], None);
        }
    }
}

fn check_moves_of_leavers(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    let project = &projection.project;
    for (step, move_) in scope.moves() {
        let Some(person) = move_.subject().person().and_then(|id| project.get(id)) else { continue };
        let Some((day, ends)) = projection.steps[step].date.zip(person.ends) else { continue };
        // A seat that is given up by the next working day is given up in time.
        let (latest, what) = match move_.to {
            Destination::Out => (project.settings.calendar.on_or_after(day_after(ends)), "frees the seat of"),
            _ => (ends, "gives a seat to"),
        };
        if day > latest {
            let (number, name) = (move_.number, &person.name);
            let message = format!(
                "Move {number} {what} {name} on {}, after their last day, {}.",
                long_date(day),
                long_date(ends)
            );
            sink.raise(message, [move_.id.into(), person.id.into()], None);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{Office, march};
    use crate::model::Destination;
    use crate::moves::Placement;

    #[test]
    fn a_joiner_moves_in_on_or_after_their_first_day() {
        for (day, expected) in [(5, 1), (8, 0)] {
            let mut office = Office::new();
            office.edit.change_unchecked([office.person("Dee")], |dee| dee.starts = Some(march(8)));
            office.plan("Dee", "1.02-B", day);
            assert_eq!(office.codes(), vec!["before-start"; expected]);
        }
    }

    #[test]
    fn a_leaver_s_seat_is_free_by_the_next_working_day() {
        for (day, expected) in [(None, 1), (Some(5), 0), (Some(8), 0), (Some(9), 1)] {
            let mut office = Office::new();
            let bob = office.person("Bob");
            office.edit.change_unchecked([bob], |bob| bob.ends = Some(march(5)));
            if let Some(day) = day {
                let out = Placement::new(bob, Destination::Out).into();
                office.edit.plan_step(office.schedule, Some(march(day)), &[out]);
            }
            assert_eq!(office.codes(), vec!["after-end"; expected], "{day:?}");
        }
    }
}
