//! Assets, their condition and their maintenance.

use super::*;
use crate::app::state::{Action, AssetAction};
use crate::upkeep::VisitStatus;

#[test]
fn reporting_a_fault_with_nothing_selected_lets_one_point_at_it() {
    let mut window = Window::office();
    window.click_at(window.on_plan("Ann"));
    assert!(!Action::Asset(AssetAction::ReportFault).is_enabled(window.workspace()));
    window.key(Key::Escape);
    window.run("Report a fault");
    window.click_at(window.on_plan("Cabinet"));
    window.enter("The lock sticks");
    assert_eq!(window.selected(), ["WO-0001"]);
}

#[test]
fn a_fault_on_the_plan_becomes_a_work_order_and_then_history() {
    let mut window = Window::office();
    let before = window.project().clone();
    window.click("Point at a fault");
    window.click_at(window.on_plan("Cabinet"));
    window.enter("The lock sticks");
    assert_eq!(window.selected(), ["WO-0001"]);
    window.assert_undoes("Report a fault", &before);
    window.run("WO-0001");
    assert!(window.shows("Level 1 · 1.01"));
    window.click("Assigned to: Nobody");
    window.enter("Locksmith");
    window.fill("Time taken", "1.5");
    window.fill("Outcome", "New cylinder");
    window.click("The work is done");
    window.click("Checked by: Nobody");
    window.enter("an");
    let checker = &window.project().orders.iter().next().unwrap().upkeep().unwrap().checked_by;
    assert_eq!(checker.object(), Some(window.project().subject_named("Ann").into()));
    assert_eq!(Vec::from_iter(window.project().contacts.iter().map(|it| &it.name)), ["Locksmith"]);
    assert_eq!(window.project().orders.iter().next().unwrap().upkeep().unwrap().checked_on, Some(march(1)));
    window.click("Add a line");
    window.fill("Unit cost", "80");
    window.run("A-0001");
    assert!(window.shows("The lock sticks · 1 Mar 2027") && window.shows("1.5 h · EUR 80.00 · New cylinder"));
}

#[test]
fn a_plan_becomes_a_schedule_and_a_completed_task() {
    let mut window = Window::office();
    window.click_at(window.on_plan("Cabinet"));
    window.run("Make one asset");
    window.fill("In use since", "2026-11-30");
    window.run("Add a maintenance task");
    window.fill("Name", "Oil the hinges");
    window.fill("Every", "4");
    window.click("Unit: Years");
    window.click("Months");
    window.run("Make the maintenance schedule");
    window.click("Make it");
    let statuses = |window: &Window| {
        window
            .project()
            .visits_by_date()
            .iter()
            .map(|it| (it.due.to_string(), it.status(window.project(), march(1))))
            .collect::<Vec<_>>()
    };
    assert_eq!(statuses(&window).len(), 3);
    window.click("Calendar");
    window.click("Oil the hinges: A-0001 Cabinet, Tue 30 Mar");
    let before = window.project().clone();
    window.key(Key::D);
    assert_eq!(
        statuses(&window)[..2],
        [("2027-03-30".to_owned(), VisitStatus::Done), ("2027-07-30".to_owned(), VisitStatus::Planned)]
    );
    window.assert_undoes("Mark as done", &before);

    window.click("Chart");
    let bar = window.control("Bar of A-0001 Cabinet");
    window.drag(bar, bar - vec2(60.0, 0.0));
    let last = window.project().visits_by_date()[2];
    assert!(last.moved_to.is_some_and(|day| day < last.due));
}

#[test]
fn an_assessment_over_a_threshold_offers_its_order_and_colours_the_plan() {
    let mut window = Window::office();
    window.run("Add a criterion");
    window.enter("Wear");
    window.fill("Replace at", "4");
    window.run("Show the plan");
    window.click_at(window.on_plan("Cabinet"));
    window.run("Assess the condition");
    window.enter("5");
    window.click("Order a replacement");
    assert_eq!(window.selected(), ["PO-0001"]);
    window.run("Colour by condition");
    assert_eq!(
        Vec::from_iter(window.workspace().scene.drawing.legend.iter().map(|key| &key.name)),
        ["Needs replacing"]
    );
}

#[test]
fn with_nothing_selected_the_assets_view_says_what_needs_attention() {
    let mut window = Window::office();
    window.run("Open the sample");
    window.run("Show assets");
    let project = window.project();
    let overdue =
        project.visits.iter().filter(|visit| visit.status(project, march(1)) == VisitStatus::Overdue).count();
    assert!(overdue > 0 && window.shows(&format!("Overdue: {overdue}")));
    window.click("Side chair FU-0154 · Needs replacing");
    assert!(window.shows("Order a replacement"));
}

#[test]
fn a_count_sheet_is_written_and_says_what_it_could_not_print() {
    let mut office = Office::new();
    let folder = tempfile::tempdir().unwrap();
    let members = [Member::Space(office.space("1.01"))];
    office.edit.add_inventory("Rooms \u{e0fff}", &members, crate::fixtures::march(1)).unwrap();
    let mut window = Window::of(office);
    let path = folder.path().join("count.pdf");
    window.run("Rooms");
    window.run("Print the count sheet");
    window.enter(path.to_str().unwrap());
    assert!(std::fs::read(&path).unwrap().starts_with(b"%PDF"));
    assert!(window.shows("U+E0FFF"));
}

#[test]
fn a_new_contact_is_taken_even_if_enter_comes_with_its_last_letters() {
    let mut window = Window::office();
    window.click_at(window.on_plan("Cabinet"));
    window.run("Make one asset");
    window.click("Owner: Nobody");
    window.0.event(egui::Event::Text("Ac".to_owned()));
    window.0.step();
    let enter = egui::Event::Key {
        key: egui::Key::Enter,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: egui::Modifiers::NONE,
    };
    window.0.input_mut().events.extend([egui::Event::Text("me".to_owned()), enter]);
    window.settle();
    let project = window.project();
    assert_eq!(project.assets.iter().next().unwrap().owner.name(project), "Acme");
}
