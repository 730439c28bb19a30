//! Schedules, tasks, the timeline and findings.

use super::*;

#[test]
fn schedules_are_created_renamed_and_deleted() {
    let mut window = Window::office();
    let names = |window: &Window| {
        window.project().by_name::<Schedule>().iter().map(|s| s.name.clone()).collect::<Vec<_>>()
    };
    window.click("Schedule: Restack");
    window.click("New schedule…");
    window.enter("restack");
    assert!(window.shows("There is already a schedule"));
    window.enter("Autumn");
    window.drag_on_plan("Bob", "1.02-B");
    window.click("Schedule: Autumn");
    window.click("Rename schedule…");
    window.enter("Winter");
    assert_eq!(names(&window), ["Restack", "Winter"]);

    let before = window.project().clone();
    window.click("Schedule: Winter");
    window.click("Delete schedule…");
    assert!(window.shows("This also deletes 1 move and 1 task."));
    window.click("Delete");
    assert!(names(&window) == ["Restack"] && window.moves().is_empty());
    window.assert_undoes("Delete Winter", &before);
}

#[test]
fn a_task_gets_its_name_type_and_date_and_then_takes_drops() {
    let mut window = Window::office();
    window.click("New task");
    window.fill("Name", "Leavers");
    window.click("Type: Relocation");
    window.click("Move out");
    window.fill("Date", "12 March 2027");
    window.drag(window.on_plan("Bob"), window.control("Drop here to move out"));
    let tasks: Vec<_> = window.project().tasks.iter().map(|t| (t.name.as_str(), t.date)).collect();
    assert_eq!(tasks, [("Leavers", Some(march(12)))]);
    assert_eq!(window.moves(), ["Move out: Bob 1.01-B > -"]);

    window.click("Leavers, Move out");
    window.click("Delete this task");
    window.click("Delete");
    assert!(window.project().tasks.is_empty() && window.moves().is_empty());
}

#[test]
fn the_plan_flips_between_before_and_after() {
    let mut window = Window::office();
    window.drag_on_plan("Bob", "1.02-B");
    window.click("Before");
    assert_eq!(window.on_plan("Bob"), window.on_plan("1.01-B"));
    window.key(Key::B);
    assert_eq!(window.on_plan("Bob"), window.on_plan("1.02-B"));
}

#[test]
fn a_finding_jumps_to_its_object_and_offers_its_fix() {
    let mut office = Office::new();
    office.plan("Bob", "2.01-A", 5);
    office.edit.change_unchecked([office.person("Bob")], |bob| bob.space = None);
    let mut window = Window::of(office);
    window.click("Findings 1");
    window.click("Move 1 starts from 1.01-B");
    assert_eq!(window.selected(), ["Move 1"]);
    assert_eq!(window.project().name_of(window.workspace().view.storey.unwrap()), "Level 2");
    window.click("Take the new origin");
    assert_eq!(window.moves(), ["Move in: Bob - > 2.01-A"]);
    assert!(window.shows("Nothing to put right"));
}

#[test]
fn the_inspector_edits_a_move_and_what_goes_along() {
    let mut window = Window::office();
    window.drag_on_plan("Ann", "1.02-B");
    window.fill("Crates", "5");
    window.click_at(window.0.get_by_role_and_label(Role::CheckBox, "Monitor").rect().center());
    let project = window.project();
    assert_eq!(Vec::from_iter(project.moves.iter().map(|move_| move_.crates(project))), [Some(5)]);
    assert!(window.shows("0 errors · 1 warning"));
}
