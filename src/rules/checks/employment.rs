//! Nobody moves in before they start, or holds a seat after they end.

use crate::edit::Fix;
use crate::model::day_after;
use crate::projection::Projection;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};
use crate::text::long_date;

pub const BEFORE_START: Rule =
    Rule { code: "before-start", severity: Severity::Warning, checks: &[Check::Moves(check_starts)] };

pub const AFTER_END: Rule =
    Rule { code: "after-end", severity: Severity::Warning, checks: &[Check::Steps(check_ends)] };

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

fn check_ends(projection: &Projection, sink: &mut FindingSink<'_>) {
    let project = &projection.project;
    for person in projection.present().people_who_end() {
        let Some(ends) = person.ends else { continue };
        // A seat that is given up on the next working day, or over the weekend before it, is given up in time.
        let due = project.settings.calendar.on_or_after(day_after(ends));
        let state = projection.through(Some(due));
        for sitter in person.sitters() {
            let later = projection
                .moves_of(sitter)
                .find(|(step, move_)| *step >= state.steps && move_.to.space().is_some());
            let (name, last_day) = (&person.name, long_date(ends));
            if let Some((_, move_)) = later {
                let message =
                    format!("Move {} gives {name} a seat after their last day, {last_day}.", move_.number);
                sink.raise(message, [move_.id.into(), person.id.into()], Some(Fix::RemoveMove(move_.id)));
            } else if let Some(space) = state.space_of(sitter) {
                let message = format!(
                    "{name} still holds {} after their last day, {last_day}.",
                    state.place_label(space)
                );
                sink.raise(message, [person.id.into(), space.into()], None);
            }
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
