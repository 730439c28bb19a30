//! Copying and comparing drafts, and changing a plan that has been sequenced.

use crate::fixtures::{Office, march};
use crate::model::*;
use crate::moves::Placement;
use crate::projection::Moment;
use crate::scheduling::{Figures, differences};

/// Ann and Bob swap, one move a day, so one of them waits at a swing seat.
fn sequenced_swap() -> (Office, &'static str) {
    let mut office = Office::new();
    office.plan("Ann", "1.01-B", 5);
    office.plan("Bob", "1.01-A", 5);
    let settings = Sequencing { start: march(1), per_wave: 1, move_days: Calendar::default() };
    office.edit.sequence(office.schedule, &settings).unwrap();
    let swinger = if office.line_of("Ann").stopover.is_some() { "Ann" } else { "Bob" };
    (office, swinger)
}

#[test]
fn a_copy_is_independent_and_is_compared_with_its_original() {
    let (mut office, _) = sequenced_swap();
    let original = office.schedule;
    let lines: Vec<_> = office.project().lines.iter().cloned().collect();
    office.schedule = office.edit.copy_schedule(original, "Other way").unwrap();
    office.plan("Cat", "out", 12);
    assert!(lines.iter().all(|line| office.project().get(line.id) == Some(line)));
    assert_eq!(office.codes(), ["not-in-a-wave"]);

    let both = [original, office.schedule].map(|schedule| office.edit.projection(Some(schedule)));
    assert_eq!(differences(&both), [office.person("Cat").into()]);
    let wanted = Figures {
        people: 3,
        items: 1,
        storeys: 1,
        seats_freed: 1,
        seats_filled: 0,
        waves: 3,
        last_day: Some(march(12)),
    };
    assert_eq!(Figures::of(&both[1]), wanted);
}

#[test]
fn a_drop_changes_where_a_sequenced_move_ends_and_keeps_its_legs() {
    for moment in [Moment::On(march(1)), Moment::After] {
        let (mut office, swinger) = sequenced_swap();
        let before = office.line_of(swinger);
        let to = Destination::Space(office.space("2.01-A"));
        office.edit.plan_drop(office.schedule, moment, &[Placement::new(office.person(swinger), to)]);
        let leg = before.leg.clone().map(|leg| Leg { waits_for: Vec::new(), ..leg });
        assert_eq!(office.line_of(swinger), Line { to, leg, ..before });
        assert_eq!((office.project().tasks.len(), office.findings()), (1, vec![]));
    }
}

#[test]
fn a_new_date_takes_a_move_out_of_its_wave_and_pins_it() {
    let (mut office, _) = sequenced_swap();
    office.edit.redate_lines(&[office.line_of("Ann").id], Some(march(19)));
    for line in [office.line_of("Ann"), office.line_of("Monitor")] {
        assert_eq!((line.pinned, line.leg, line.stopover), (Some(march(19)), None, None));
    }
}
