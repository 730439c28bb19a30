//! What travels with a person should not stay at their old desk or in its room.

use crate::edit::Fix;
use crate::model::Destination;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "left-behind",
    title: "Belongings left behind",
    severity: Severity::Warning,
    checks: &[Check::Moves(check)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves().filter(|(_, move_)| move_.to != Destination::Parked) {
        let Some(person) = move_
            .subject()
            .person()
            .filter(|_| move_.subject().seat_number() == 0 && move_.from != move_.to.space())
        else {
            continue;
        };
        let before = projection.before_step(step);
        let after = projection.after_step(step);
        let new_places = move_.to.space().map(|space| [space, after.room_of(space)]);
        for item in before.travellers(person) {
            let place = before.space_of(item.id);
            let is_at_hand =
                place.zip(new_places).is_some_and(|(place, new_places)| new_places.contains(&place));
            if place == after.space_of(item.id) && !is_at_hand {
                let message = format!(
                    "{} stays behind when {} moves.",
                    item.title(),
                    projection.project.name_of(person)
                );
                let fix = Fix::TakeAlong { leader: move_.id, item: item.id };
                sink.raise(message, [item.id.into(), move_.id.into(), person.into()], Some(fix));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn a_monitor_taken_off_the_list_stays_behind() {
        let mut office = Office::new();
        office.plan("Ann", "1.02-B", 5);
        assert_eq!(office.codes(), [""; 0]);
        office.edit.remove_moves(&[office.move_of("Monitor").id]);
        office.assert_fixable("left-behind", "stays behind when Ann moves");
        assert_eq!(office.move_of("Monitor").to, office.move_of("Ann").to);
    }

    #[test]
    fn a_screen_that_stands_elsewhere_does_not_move_with_the_desk() {
        let mut office = Office::new();
        let elsewhere = office.space("2.02");
        office.edit.change_unchecked([office.item("Monitor")], |screen| {
            screen.space = Some(elsewhere);
            screen.pose = None;
        });
        office.plan("Ann", "1.02-B", 5);
        assert_eq!((office.project().moves.len(), office.codes()), (1, vec![]));
    }
}
