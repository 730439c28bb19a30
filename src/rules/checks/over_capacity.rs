//! No space may have more occupants than seats, on any weekday, now or at the end of a step.
//! A space whose number of seats is not known is never too full.

use std::collections::BTreeMap;

use crate::model::{Move, Object, Space, SpaceId, Subject, WEEKDAY_NAMES, Weekdays};
use crate::projection::State;
use crate::rules::{Check, FindingSink, Floor, MoveScope, Rule, Severity};
use crate::text::{counted, listed, natural_cmp};

pub const RULE: Rule = Rule {
    code: "over-capacity",
    title: "More people than seats",
    severity: Severity::Error,
    checks: &[Check::Floor(check_present), Check::Moves(check_steps)],
};

/// If `space` is too full, returns a message without its date, and the occupants.
fn overfull(state: State<'_>, space: SpaceId) -> Option<(String, Vec<Subject>)> {
    // If everyone here has a desk, the desk that is too full is reported instead of its room.
    if state.people_at(space).is_empty() {
        return None;
    }
    let seats = state.capacity(space)?;
    let people = state.sitters_in(space);
    if people.len() <= seats as usize {
        return None;
    }
    let (day, count) = Some(state.peak(&people)).filter(|(_, count)| *count > seats)?;
    let mut names: Vec<_> = people
        .iter()
        .filter(|person| state.weekdays(**person).has(day))
        .map(|person| state.project().name_of(*person))
        .collect();
    names.sort_by(|a, b| natural_cmp(a, b));
    let every_day = people.iter().all(|person| state.weekdays(*person) == Weekdays::ALL);
    let days = if every_day { String::new() } else { format!(" on {}s", WEEKDAY_NAMES[day]) };
    let seats = if state.seats(space) == Some(seats) {
        counted(seats as usize, "seat", "seats")
    } else {
        counted(seats as usize, "shared place", "shared places")
    };
    let count = counted(count as usize, "person", "people");
    Some((format!("{} has {seats} for {count}{days} ({})", state.place_label(space), listed(names)), people))
}

fn check_present(floor: &Floor<'_>, sink: &mut FindingSink<'_>) {
    let present = floor.present;
    // A single person can be too many only if the space has no seat, or has parts that hold more people.
    let may_be_full = |space: &&&Space| {
        space.seats == Some(0)
            || space.is_retired
            || present.people_at(space.id).len() > 1
            || !present.parts(space.id).is_empty()
    };
    for space in floor.spaces.iter().filter(may_be_full) {
        if let Some((sentence, people)) = overfull(present, space.id) {
            sink.raise(
                format!("{sentence}."),
                [space.id.into()].into_iter().chain(people.into_iter().map(Object::from)),
                None,
            );
        }
    }
}

fn check_steps(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (number, step) in scope.steps.iter().enumerate().filter(|(_, moves)| !moves.is_empty()) {
        let before = projection.before_step(number);
        let after = projection.after_step(number);
        // A space fills up when someone comes or a seat goes. A move of the viewed schedule is blamed if there is one.
        let mut causes: BTreeMap<SpaceId, &Move> = BTreeMap::new();
        for move_ in step {
            let spaces = match move_.subject() {
                Subject::Person(_) | Subject::OtherSeat(..) => {
                    move_.to.space().map(|space| [space, after.room_of(space)])
                }
                Subject::Item(desk) => before.seat_of_desk(desk).map(|seat| [seat, before.room_of(seat)]),
            };
            for space in spaces.into_iter().flatten() {
                if causes.get(&space).is_none_or(|cause| projection.owns(move_) || !projection.owns(cause)) {
                    causes.insert(space, move_);
                }
            }
        }
        for (space, cause) in causes {
            if let Some((sentence, people)) = overfull(after, space) {
                let subjects =
                    [space.into(), cause.id.into()].into_iter().chain(people.into_iter().map(Object::from));
                let when = projection.steps[number]
                    .date
                    .map_or(" after the moves".to_owned(), |_| projection.on_date(number));
                sink.raise(format!("{sentence}{when}."), subjects, None);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::Weekdays;

    #[test]
    fn a_swap_is_fine_within_one_step_but_not_across_two() {
        for (second_day, expected) in [(5, 0), (12, 1)] {
            let mut office = Office::new();
            office.plan("Bob", "1.02-A", 5);
            office.plan("Cat", "1.01-B", second_day);
            assert_eq!(office.codes(), vec!["over-capacity"; expected]);
        }
    }

    #[test]
    fn a_desk_can_be_shared_by_weekday() {
        for (bobs_days, expected) in [("thu;fri", 0), ("tue;fri", 1)] {
            let mut office = Office::new();
            let desk = office.space("1.02-A");
            office.edit.change_unchecked([office.person("Cat")], |cat| {
                cat.weekdays = Weekdays::parse("mon;tue").unwrap()
            });
            let days = Weekdays::parse(bobs_days).unwrap();
            office.edit.change_unchecked([office.person("Bob")], |bob| {
                bob.space = Some(desk);
                bob.weekdays = days;
            });
            let findings = office.findings();
            assert_eq!(findings.len(), expected);
            assert!(
                findings
                    .iter()
                    .all(|finding| finding.message.contains("1 seat for 2 people on Tuesdays (Bob and Cat)"))
            );
        }
    }

    #[test]
    fn a_room_with_an_unknown_number_of_seats_is_never_full() {
        let mut office = Office::new();
        office.plan("Bob", "2.02", 5);
        office.plan("Cat", "2.02", 5);
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change_unchecked([office.space("2.02")], |room| room.seats = Some(1));
        assert_eq!(office.codes(), ["over-capacity"]);
    }
}
