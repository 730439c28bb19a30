//! Worked examples. 1 March 2027 is a Monday.

use super::*;
use crate::fixtures::{Office, march};
use crate::model::{Constraint, ConstraintKind};

/// Creates an office with side tasks, each given as name, days and predecessors. The first starts on 1 March.
fn network(tasks: &[(&str, u16, &str)]) -> Office {
    let mut office = Office::new();
    for (index, (name, days, after)) in tasks.iter().enumerate() {
        let task = office.side_task(name, (index == 0).then_some(1), *days);
        for before in after.split_whitespace() {
            office.edit.link_tasks(office.task(before), task).unwrap();
        }
    }
    office
}

impl Office {
    fn task(&self, name: &str) -> TaskId {
        self.project().tasks.iter().find(|task| task.name == name).unwrap().id
    }

    fn timing(&self, name: &str) -> Timing {
        let projection = self.edit.clone().projection(Some(self.schedule));
        Timetable::new(&projection, march(1)).of(self.task(name)).unwrap().clone()
    }

    /// Returns the early start and finish and the late start and finish, as days of March, then the total and free
    /// float.
    fn figures(&self, name: &str) -> [i32; 6] {
        let Timing { early, late, total_float_days, free_float_days, .. } = self.timing(name);
        let [a, b, c, d] = [early.start, early.finish, late.start, late.finish].map(|date| date.day().into());
        [a, b, c, d, total_float_days, free_float_days]
    }
}

#[test]
fn the_critical_path_of_a_network_worked_out_on_paper() {
    // A-B-D-G takes 3 + 4 + 5 + 4 = 16 days; A-C-E-G takes 10, and A-C-F 7.
    let office = network(&[
        ("A", 3, ""),
        ("B", 4, "A"),
        ("C", 2, "A"),
        ("D", 5, "B"),
        ("E", 1, "C"),
        ("F", 2, "C"),
        ("G", 4, "D E"),
    ]);
    let wanted = [
        ("A", [1, 3, 1, 3, 0, 0]),
        ("B", [4, 9, 4, 9, 0, 0]),
        ("C", [4, 5, 12, 15, 6, 0]),
        ("D", [10, 16, 10, 16, 0, 0]),
        ("E", [8, 8, 16, 16, 6, 6]),
        ("F", [8, 9, 19, 22, 9, 9]),
        ("G", [17, 22, 17, 22, 0, 0]),
    ];
    for (name, figures) in wanted {
        assert_eq!(
            (office.figures(name), office.timing(name).is_critical()),
            (figures, figures[4] == 0),
            "{name}"
        );
    }
}

#[test]
fn a_milestone_between_two_tasks_adds_no_time() {
    let office = network(&[("A", 2, ""), ("M", 0, "A"), ("B", 1, "M")]);
    assert_eq!([office.figures("M"), office.figures("B")], [[2, 2, 2, 2, 0, 0], [3, 3, 3, 3, 0, 0]]);
    assert_eq!(office.findings(), []);
}

#[test]
fn a_holiday_is_no_working_day() {
    let mut office = network(&[("A", 2, ""), ("B", 2, "A")]);
    office.edit.update_settings(|settings| settings.calendar.closed = [march(2), march(5)].into()).unwrap();
    assert_eq!(office.figures("B"), [4, 8, 4, 8, 0, 0]);
}

#[test]
fn a_summary_spans_its_subtasks_and_its_links_hold_for_them() {
    let mut office = network(&[("A", 1, ""), ("S", 1, "A"), ("X", 3, ""), ("Y", 1, ""), ("B", 1, "S")]);
    for name in ["X", "Y"] {
        office.edit.nest_task(office.task(name), Some(office.task("S"))).unwrap();
    }
    assert_eq!(
        ["S", "Y", "B"].map(|name| office.figures(name)),
        [[2, 4, 2, 4, 0, 0], [2, 2, 4, 4, 2, 2], [5, 5, 5, 5, 0, 0]]
    );
    office.edit.complete_work(office.schedule, &[], &[office.task("Y")], march(9));
    let summary = office.timing("S");
    assert_eq!(
        (summary.completion, summary.remaining_days, summary.actual_start),
        (0.25, 2.25, Some(march(2)))
    );
}

#[test]
fn a_deadline_that_cannot_be_met_gives_a_negative_float() {
    let mut office = network(&[("A", 3, ""), ("B", 2, "A")]);
    let deadline = Constraint { kind: ConstraintKind::MustFinishBefore, date: Some(march(3)) };
    office.edit.change_unchecked([office.task("B")], |task| task.constraint = Some(deadline.clone()));
    assert_eq!((office.timing("A").total_float_days, office.codes()), (-2, vec!["constraint-missed"]));
}

#[test]
fn a_move_on_the_weekend_when_clocks_change_keeps_its_one_day() {
    let mut office = Office::new();
    let packing = office.side_task("Pack", Some(25), 2);
    let moving = office.plan("Bob", "2.01-A", 28).task;
    let cleaning = office.side_task("Clean", None, 1);
    for (a, b) in [(packing, moving), (moving, cleaning)] {
        office.edit.link_tasks(a, b).unwrap();
    }
    assert_eq!(
        ["Relocations", "Clean"].map(|name| office.figures(name)),
        [[28, 28, 28, 28, 0, 0], [29, 29, 29, 29, 0, 0]]
    );
    assert_eq!((office.timing("Relocations").duration_days, office.findings()), (1, vec![]));
}

#[test]
fn completion_follows_the_moves_that_are_ticked_off() {
    let mut office = Office::new();
    let moves = [office.plan("Ann", "2.01-A", 5).id, office.plan("Bob", "1.02-B", 5).id];
    office.edit.complete_work(office.schedule, &moves[..1], &[], march(4));
    let half = office.timing("Relocations");
    assert_eq!((half.completion, half.remaining_days, half.actual_finish), (0.5, 0.5, None));
    office.edit.complete_work(office.schedule, &moves[1..], &[], march(9));
    let whole = office.timing("Relocations");
    assert_eq!(
        (whole.actual_start, whole.actual_finish, whole.actual_days),
        (Some(march(4)), Some(march(5)), Some(2))
    );
}
