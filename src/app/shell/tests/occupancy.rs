//! The Occupancy view, zones, and proposing seating.

use egui::Key;

use super::Window;
use crate::drawing::Colouring;
use crate::fixtures::Office;

#[test]
fn a_compartment_is_made_from_a_selection_and_given_a_number_and_a_tenant() {
    let mut window = Window::office();
    let before = window.project().clone();
    window.click_at(window.on_plan("1.01"));
    window.run("Make a fire compartment");
    window.enter("West");
    assert_eq!(
        (window.workspace().view.colouring, window.workspace().scene.drawing.legend[0].name.as_str()),
        (Colouring::Compartment, "West")
    );
    window.assert_undoes("Make a fire compartment", &before);

    window.click("West");
    window.click("Close occupancy");
    window.click("Open tenants and owners");
    window.fill("Add", "sales");
    assert_eq!(window.project().holdings.len(), 1);
    window.click("Open how many it is designed for");
    window.fill("People, by design", "1");
    assert!(window.shows("West has 2 people and is designed for 1"));
}

#[test]
fn an_interaction_is_entered_in_the_matrix_drawn_on_the_plan_and_used_by_a_proposal() {
    let mut window = Window::office();
    window.run("Show occupancy");
    window.click("Who works together");
    for name in ["Ann", "E3"] {
        window.fill("Add a person", name);
    }
    window.click("Ann with Cat");
    window.fill("Times a day", "80");
    window.click("Show who works together");
    assert!(matches!(window.workspace().scene.ties(), [tie] if tie.label == "80 a day" && tie.to.is_some()));

    let before = window.project().clone();
    window.run("Propose seating");
    window.click("Search");
    window.wait_for(|window| {
        !window.shows("working out") && !window.shows("Searching: 0 ") && !window.shows("Searching: 1 ")
    });
    if window.shows("Stop, and take") {
        window.click("Stop, and take the best so far");
    }
    window.wait_for(|window| window.shows("Use these moves"));
    assert!(*window.project() == before);
    window.click("Use these moves");
    let state = window.workspace().scene.state();
    let project = window.project();
    let room_of = |name| state.room_of(state.space_of(project.subject_named(name)).unwrap());
    assert!(room_of("Ann") == room_of("Cat") && window.workspace().scene.waiting.is_empty());
    window.assert_undoes("Propose seating", &before);
}

#[test]
fn arrows_can_be_hidden_but_for_the_selection() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.plan("Cat", "2.01-A", 5);
    let mut window = Window::of(office);
    let numbers = |window: &Window| window.workspace().view.canvas.badges.len();
    assert_eq!(numbers(&window), 2);
    window.key(Key::A);
    assert_eq!(numbers(&window), 0);
    window.click_at(window.on_plan("Bob"));
    assert_eq!(numbers(&window), 1);
}
