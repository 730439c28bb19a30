//! Two planners who each work on their own copy of the office. The random runs are in `edit::tests`.

use super::*;
use crate::fixtures::{Office, march};
use crate::model::{Person, Sequencing};

struct Copies {
    base: Project,
    ours: Office,
    theirs: Office,
}

impl Copies {
    fn of(office: Office) -> Self {
        let copy = || Office { edit: Edit::new(office.project().clone()), schedule: office.schedule };
        Self { ours: copy(), theirs: copy(), base: office.project().clone() }
    }

    /// Merges with `side` chosen in every conflict, and returns the result and the conflicts in words.
    fn merged(&self, side: Side) -> (Office, Vec<String>) {
        let merge =
            |choices: &Choices| merge(&self.base, self.ours.project(), self.theirs.project(), choices);
        let merged =
            merge(&merge(&Choices::new()).conflicts.into_iter().map(|it| (it.matter, side)).collect());
        let words =
            merged.conflicts.iter().map(|it| format!("{} | {}", it.about, it.sides.join(" | "))).collect();
        (Office { edit: Edit::new(merged.project), schedule: self.ours.schedule }, words)
    }
}

impl Office {
    fn change_ann(&mut self, change: impl Fn(&mut Person)) {
        self.edit.update([self.person("Ann")], change).unwrap();
    }

    fn issue(&mut self) {
        self.edit.mark_approved(self.schedule, march(1));
        crate::paperwork::lay_out(&mut self.edit, Some(self.schedule), &Default::default(), march(1))
            .unwrap();
    }
}

#[test]
fn different_fields_of_one_record_merge_and_one_field_changed_twice_is_a_choice() {
    let mut copies = Copies::of(Office::new());
    copies.ours.change_ann(|ann| (ann.email, ann.phone) = ("ann@example.org".to_owned(), "100".to_owned()));
    copies.theirs.change_ann(|ann| (ann.is_pinned, ann.phone) = (true, "200".to_owned()));
    for (side, phone) in [(Side::Ours, "100"), (Side::Theirs, "200")] {
        let (office, conflicts) = copies.merged(side);
        let ann = office.project().get(office.person("Ann")).unwrap();
        assert_eq!((ann.email.as_str(), ann.is_pinned, ann.phone.as_str()), ("ann@example.org", true, phone));
        assert_eq!(conflicts, ["Person Ann: phone | 100 | 200"]);
    }
}

#[test]
fn two_moves_to_one_desk_merge_with_their_own_numbers_and_are_a_finding() {
    let mut copies = Copies::of(Office::new());
    copies.ours.plan("Bob", "2.01-A", 5);
    copies.theirs.plan("Cat", "2.01-A", 5);
    let (mut office, conflicts) = copies.merged(Side::Ours);
    assert_eq!((conflicts.len(), ["Cat", "Bob"].map(|name| office.move_of(name).number)), (0, [1, 2]));
    assert_eq!((office.codes(), office.plan("Dee", "1.02-B", 5).number), (vec!["over-capacity"], 3));
}

#[test]
fn a_printed_number_keeps_its_meaning() {
    let mut copies = Copies::of(Office::new());
    copies.ours.plan("Bob", "2.01-A", 5);
    copies.ours.issue();
    copies.theirs.plan("Cat", "1.02-B", 5);
    let numbers = |office: Office| ["Bob", "Cat"].map(|name| office.move_of(name).number);
    assert_eq!(numbers(copies.merged(Side::Theirs).0), [1, 2]);

    copies.theirs.issue();
    let (mut office, conflicts) = copies.merged(Side::Theirs);
    assert!(
        matches!(&conflicts[..], [only] if only.contains("number 1 is printed for two moves")),
        "{conflicts:?}"
    );
    office.issue();
    assert_eq!(office.project().get(office.schedule).unwrap().revision.as_ref().unwrap().number, 2);
    assert_eq!(numbers(office), [2, 1]);
}

#[test]
fn a_move_to_a_deleted_room_brings_it_back_whole_or_goes_with_it() {
    let mut copies = Copies::of(Office::new());
    copies.ours.plan("Bob", "1.02-B", 5);
    copies.theirs.edit.delete(&[copies.theirs.space("1.02").into()]);
    let (kept, conflicts) = copies.merged(Side::Ours);
    assert_eq!(conflicts, ["Space 1.02-B | Keep it, for move 1 (Bob) | Delete it, and move 1 (Bob)"]);
    assert!(kept.project() == copies.ours.project());
    let (dropped, _) = copies.merged(Side::Theirs);
    assert!(dropped.project().moves.is_empty() && dropped.project().spaces == copies.theirs.project().spaces);
}

#[test]
fn a_move_survives_in_a_task_that_the_other_side_has_emptied() {
    let mut office = Office::new();
    let bob = office.plan("Bob", "1.02-B", 5).id;
    let mut copies = Copies::of(office);
    copies.ours.plan("Cat", "2.01-A", 5);
    copies.theirs.edit.remove_moves(&[bob]);
    let (office, conflicts) = copies.merged(Side::Theirs);
    assert_eq!(
        (conflicts.len(), office.project().moves.len(), office.move_of("Cat").date(office.project())),
        (0, 1, Some(march(5)))
    );
}

#[test]
fn what_both_have_made_under_one_name_is_one() {
    let mut copies = Copies::of(Office::new());
    for (office, name, to) in [(&mut copies.ours, "Bob", "1.02-B"), (&mut copies.theirs, "Cat", "2.01-A")] {
        office.schedule = office.edit.add_schedule("Autumn").unwrap();
        office.plan(name, to, 5);
        let department = office.edit.add_department("Legal").ok();
        office.edit.update([office.person(name)], |person| person.department = department).unwrap();
    }
    let (office, conflicts) = copies.merged(Side::Ours);
    let project = office.project();
    assert_eq!(
        (conflicts.len(), project.schedules.len(), project.departments.len(), office.codes()),
        (0, 2, 2, vec![])
    );
}

#[test]
fn late_changes_of_both_sides_leave_the_waves_valid() {
    let mut office = Office::new();
    office.plan("Cat", "2.01-A", 5);
    let waves = Sequencing { start: march(5), per_wave: 1, most_crates: None, move_days: Default::default() };
    office.edit.sequence(office.schedule, &waves).unwrap();
    let mut copies = Copies::of(office);
    for (office, name, to) in [(&mut copies.ours, "Bob", "1.02-A"), (&mut copies.theirs, "Dee", "1.02-B")] {
        office.plan(name, to, 5);
        office.edit.mend_waves(&copies.base);
    }
    let (office, conflicts) = copies.merged(Side::Ours);
    let days = ["Cat", "Bob", "Dee"].map(|name| office.move_of(name).leg.unwrap().date);
    assert!(
        conflicts.is_empty() && office.codes().is_empty() && days[0] < days[1] && days[1] != days[2],
        "{days:?}"
    );
}

#[test]
fn undo_after_a_colleagues_changes_takes_back_only_ones_own() {
    let mut copies = Copies::of(Office::new());
    let mut history = crate::edit::History::new(copies.base.clone());
    copies.ours.change_ann(|ann| ann.phone = "100".to_owned());
    history.commit("Change the phone", copies.ours.edit.clone());
    copies.theirs.plan("Cat", "2.01-A", 5);
    history.take_in(copies.merged(Side::Ours).0.edit.finish());
    history.undo();
    assert!(history.project() == copies.theirs.project() && history.undo_name().is_none());
}
