//! Copying and comparing drafts, and changing a plan that has been sequenced.

use crate::fixtures::{Office, march};
use crate::model::*;
use crate::moves::Placement;
use crate::projection::Moment;
use crate::scheduling::{ScenarioFigures, differing_subjects};

/// Ann and Bob swap, one move a day, so one of them waits at a swing seat.
fn sequenced_swap() -> (Office, &'static str) {
    let mut office = Office::new();
    office.plan("Ann", "1.01-B", 5);
    office.plan("Bob", "1.01-A", 5);
    let settings =
        Sequencing { start: march(1), per_wave: 1, move_days: Calendar::default(), most_crates: None };
    office.edit.sequence(office.schedule, &settings).unwrap();
    let swinger = if office.move_of("Ann").stopover.is_some() { "Ann" } else { "Bob" };
    (office, swinger)
}

#[test]
fn a_copy_is_independent_and_is_compared_with_its_original() {
    let (mut office, _) = sequenced_swap();
    let original = office.schedule;
    let moves: Vec<_> = office.project().moves.iter().cloned().collect();
    office.schedule = office.edit.copy_schedule(original, "Other way").unwrap();
    office.plan("Cat", "out", 12);
    assert!(moves.iter().all(|move_| office.project().get(move_.id) == Some(move_)));
    assert_eq!(office.codes(), ["not-in-a-wave"]);

    let both = [original, office.schedule].map(|schedule| office.edit.projection(Some(schedule)));
    assert_eq!(differing_subjects(&both), [office.person("Cat").into()]);
    let wanted = ScenarioFigures {
        people: 3,
        items: 1,
        storeys: 1,
        seats_freed: 1,
        seats_filled: 0,
        waves: 3,
        last_day: Some(march(12)),
    };
    assert_eq!(ScenarioFigures::of(&both[1]), wanted);
}

#[test]
fn a_drop_changes_where_a_sequenced_move_ends_and_keeps_its_legs() {
    for moment in [Moment::On(march(1)), Moment::After] {
        let (mut office, swinger) = sequenced_swap();
        let before = office.move_of(swinger);
        let to = Destination::Space(office.space("2.01-A"));
        office.edit.plan_drop(office.schedule, moment, &[Placement::new(office.person(swinger), to)]);
        let leg = before.leg.clone().map(|leg| Leg { waits_for: Vec::new(), ..leg });
        assert_eq!(office.move_of(swinger), Move { to, leg, ..before });
        assert_eq!((office.project().tasks.len(), office.findings()), (1, vec![]));
    }
}

#[test]
fn a_new_date_takes_a_move_out_of_its_wave_and_pins_it() {
    let (mut office, _) = sequenced_swap();
    office.edit.redate_moves(&[office.move_of("Ann").id], Some(march(19)));
    for move_ in [office.move_of("Ann"), office.move_of("Monitor")] {
        assert_eq!((move_.pinned, move_.leg, move_.stopover), (Some(march(19)), None, None));
    }
}
