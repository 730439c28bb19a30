//! Ticking off, cancelling, taking back, and the history.

use crate::edit::Edit;
use crate::fixtures::{Office, march};
use crate::model::*;

impl Office {
    fn place_of(&self, name: &str) -> String {
        let projection = self.edit.clone().projection(None);
        let space = projection.present().space_of(self.project().subject_named(name));
        space.map(|space| projection.present().number(space)).unwrap_or_default()
    }

    fn tick(&mut self, name: &str) -> Vec<String> {
        self.edit.complete_work(self.schedule, &[self.move_of(name).id], &[], march(31)).warnings
    }

    fn status(&self) -> ScheduleStatus {
        self.project().get(self.schedule).unwrap().status
    }
}

#[test]
fn only_what_is_planned_through_the_date_changes_the_present() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.plan("Bob", "out", 12);
    assert_eq!(
        office.edit.complete_through(office.schedule, Some(march(5)), march(1)).sentence(),
        "1 move done."
    );
    assert_eq!(["Ann", "Monitor", "Bob"].map(|name| office.place_of(name)), ["2.01-A", "2.01-A", "1.01-B"]);
    assert_eq!((office.status(), office.findings()), (ScheduleStatus::Draft, vec![]));

    office.edit.complete_through(office.schedule, None, march(15));
    assert_eq!((office.status(), office.place_of("Bob")), (ScheduleStatus::Done, String::new()));
    assert_eq!(office.project().get(office.person("Bob")).unwrap().presence, Presence::Left);
}

#[test]
fn half_a_swap_is_recorded_and_reported() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-A", 5);
    office.plan("Cat", "1.01-B", 5);
    assert_eq!(
        office.tick("Bob"),
        ["Only half of a swap is done: Bob is at Level 1 · 1.02-A, but Cat has not left it (move 2)."]
    );
    assert_eq!(office.codes(), ["over-capacity"]);
    assert!(office.tick("Cat").is_empty() && office.codes().is_empty());
}

#[test]
fn a_cancelled_move_stays_on_record_and_changes_nothing() {
    let mut office = Office::new();
    let move_ = office.plan("Ann", "2.01-A", 5).id;
    office.edit.cancel(&[move_], &[]);
    office.edit.complete_through(office.schedule, None, march(9));
    assert_eq!(
        (office.place_of("Ann"), office.move_of("Monitor").progress),
        ("1.01-A".to_owned(), Progress::Cancelled)
    );
    office.edit.reopen_moves(&[move_]).unwrap();
    assert!(office.project().moves.iter().all(Move::is_open));
}

#[test]
fn the_history_outlives_its_schedule_and_tells_what_a_past_day_looked_like() {
    let mut office = Office::new();
    office.plan("Bob", "2.01-A", 5);
    office.plan("Bob", "1.02-B", 12);
    office.edit.complete_through(office.schedule, None, march(31));
    office.edit.delete(&[office.schedule.into()]);
    let history = |object: Object| {
        office
            .project()
            .history_of(object)
            .iter()
            .map(|record| (record.date, record.to.label.as_str()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        history(office.person("Bob").into()),
        [(march(12), "Level 1 · 1.02-B"), (march(5), "Level 2 · 2.01-A")]
    );
    assert_eq!(history(office.space("1.01").into()).len(), 1);
    for (day, desk) in [(4, "1.01-B"), (5, "2.01-A"), (12, "1.02-B")] {
        assert_eq!(
            Edit::rewound(office.project(), march(day)).get(office.person("Bob")).unwrap().space,
            Some(office.space(desk))
        );
    }
}

#[test]
fn a_desk_that_was_moved_or_moved_out_can_be_taken_back_whole() {
    for is_out in [false, true] {
        let mut office = Office::new();
        if is_out {
            office.plan("Desk 1.02-B", "out", 5);
        } else {
            office.put_down("Desk 1.01-A", "2.02", (7.0, 3.0));
        }
        let desk = if is_out { "Desk 1.02-B" } else { "Desk 1.01-A" };
        let before = office.project().clone();
        let planned = office.edit.projection(Some(office.schedule));
        office.tick(desk);
        let done = office.edit.projection(None);
        for table in [&crate::tables::SPACES, &crate::tables::PEOPLE] {
            assert_eq!(table.page(done.present(), march(1)), table.page(planned.through(None), march(1)));
        }
        assert!(
            before
                .elements
                .iter()
                .all(|item| done.present().pose(item.id) == planned.through(None).pose(item.id))
        );
        assert_eq!((office.project().moves.len(), office.findings()), (before.moves.len(), vec![]));

        office.edit.reopen_moves(&[office.move_of(desk).id]).unwrap();
        assert!(office.project().elements == before.elements && office.project().spaces == before.spaces);
        assert!(office.project().history.is_empty() && office.status() == ScheduleStatus::Draft);
    }
}

#[test]
fn a_move_cannot_be_taken_back_once_its_subject_has_moved_on() {
    let mut office = Office::new();
    let first = office.plan("Bob", "2.01-A", 5).id;
    office.plan("Bob", "1.02-B", 12);
    office.edit.complete_through(office.schedule, None, march(31));
    assert!(office.edit.reopen_moves(&[first]).unwrap_err().0.contains("Bob has moved on"));
}

#[test]
fn what_is_assigned_to_someone_but_stands_elsewhere_stays_there() {
    let mut office = Office::new();
    let monitor = office.item("Monitor");
    let elsewhere = office.space("2.02");
    office.edit.change([monitor], |monitor| {
        monitor.space = Some(elsewhere);
        monitor.pose = None;
    });
    office.plan("Ann", "1.02-B", 5);
    office.tick("Ann");
    assert_eq!((office.place_of("Monitor"), office.findings()), ("2.02".to_owned(), vec![]));
}

#[test]
fn a_desk_that_is_moved_out_does_not_take_its_occupant_out_too() {
    let mut office = Office::new();
    office.plan("Desk 1.01-A", "out", 5);
    assert!(office.project().moves.iter().all(|move_| move_.subject().person().is_none()));
    assert_eq!(office.codes(), ["over-capacity"]);
}
