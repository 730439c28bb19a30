//! Moving departments as a whole, neighbourhoods, and restacks.

use egui::{Key, Modifiers, PointerButton};

use super::Window;
use crate::fixtures::Office;

/// The office, with two seats in 2.02 and Dee of Legal at 2.01-A.
fn two_teams() -> Window {
    let mut office = Office::new();
    let (legal, desk) = (office.edit.add_department("Legal").ok(), office.space("2.01-A"));
    office.edit.change_unchecked([office.space("2.02")], |room| room.seats = Some(2));
    office
        .edit
        .change_unchecked([office.person("Dee")], |dee| (dee.department, dee.space) = (legal, Some(desk)));
    Window::of(office)
}

fn storey_of(window: &Window, name: &str) -> String {
    let state = window.workspace().drop_state();
    state
        .storey_of(window.project().subject_named(name))
        .map_or("none".to_owned(), |storey| window.project().name_of(storey))
}

#[test]
fn a_block_dropped_on_a_full_storey_offers_the_ways_and_swaps() {
    let mut window = two_teams();
    let before = window.project().clone();
    window.run("Show occupancy");
    let (block, storey) = (window.control("Sales on Level 1"), window.control("Level 2"));
    window.pick_up(block);
    window.move_to(storey);
    assert!(window.shows("Move Sales (3) to Level 2"));
    window.key(Key::Escape);
    window.release(storey);
    assert!(*window.project() == before);

    window.drag(block, storey);
    assert!(["Swap with Dee", "Park Dee", "Move only those who fit"].iter().all(|way| window.shows(way)));
    assert!(window.shows("Preview of Level 2") && *window.project() == before);
    window.click("Plan these moves");
    assert_eq!(["Ann", "Cat", "Dee"].map(|name| storey_of(&window, name)), ["Level 2", "Level 2", "Level 1"]);
    window.assert_undoes("Move Sales (3) to Level 2", &before);
}

#[test]
fn a_team_is_dated_parked_and_brought_back_as_one() {
    let mut window = two_teams();
    window.run("Show occupancy");
    window.drag(window.control("Sales on Level 1"), window.control("Needs a seat"));
    window.click("Sales without a seat");
    window.fill("Date", "2027-03-12");
    assert!(
        window
            .project()
            .moves
            .iter()
            .all(|move_| move_.date(window.project()) == Some(crate::fixtures::march(12)))
    );
    assert_eq!(window.workspace().derived.findings.len(), 1);

    window.run("Show the plan");
    window.run("Move to");
    window.enter("Level 2");
    window.click("Move only those who fit");
    window.click("Plan these moves");
    assert_eq!(window.selected().len(), 1);
    assert!(
        window
            .project()
            .moves
            .iter()
            .all(|move_| move_.date(window.project()) == Some(crate::fixtures::march(12)))
    );
    window.click("Teams");
    window.run("Show occupancy");
    window.click("Sales on Level 2");
    window.click("Remove this move");
    assert!(window.project().moves.is_empty() && !window.project().has_team_moves());
}

#[test]
fn shift_selects_a_range_in_the_tray() {
    let mut office = Office::new();
    office.edit.change_unchecked(["Ann", "Bob", "Cat"].map(|name| office.person(name)), |person| {
        person.space = None
    });
    let mut window = Window::of(office);
    window.click("Ann");
    window.click_with(window.control("Cat"), PointerButton::Primary, Modifiers::SHIFT);
    assert_eq!(window.selected(), ["Ann", "Bob", "Cat"]);
}

#[test]
fn a_painted_neighbourhood_holds_more_people_than_desks() {
    let mut window = Window::office();
    window.run("Show occupancy");
    window.click("Sales on Level 1");
    window.fill("People per desk", "1.5");
    window.click("Paint its desks and rooms");
    let before = window.project().clone();
    window.drag(window.at(0.1, 0.1), window.at(4.9, 4.9));
    let holder = |window: &Window, desk: &str| {
        window.project().get(window.project().space_numbered(desk)).unwrap().department
    };
    assert!(
        holder(&window, "1.01-A").is_some()
            && holder(&window, "1.01-B").is_some()
            && holder(&window, "1.02-A").is_none()
    );
    window.assert_undoes("Paint a neighbourhood", &before);

    window.drag(window.at(0.1, 0.1), window.at(4.9, 4.9));
    window.key(Key::Escape);
    window.click("Share these desks from today");
    let room = window.project().space_numbered("1.01");
    let state = window.workspace().derived.projection.present();
    assert_eq!((state.people_at(room).len(), state.capacity(room)), (3, Some(3)));
    assert_eq!(window.workspace().derived.findings.len(), 0);
}

#[test]
fn emptying_a_storey_is_previewed_and_becomes_a_draft() {
    let mut window = two_teams();
    let before = window.project().clone();
    window.run("Empty this storey");
    assert!(window.shows("People do not fit: 1 seat is lacking."));
    window.key(Key::Escape);
    window.run("Storey above");
    window.run("Empty this storey");
    assert!(window.shows("1 person moves"));
    window.click("Use these moves");
    assert_eq!(window.moves(), ["Relocation: Dee 2.01-A > 1.02-B"]);
    window.run("Compare scenarios");
    assert!(window.shows("Storeys freed"));
    assert_eq!(window.project().schedules.len(), 1, "the empty draft in view takes the moves");
    window.assert_undoes("Restack", &before);
}

#[test]
fn a_click_sends_a_team_to_a_storey_and_says_who_does_not_fit_there() {
    let mut window = two_teams();
    let before = window.project().clone();
    window.run("Restack the teams");
    assert!(window.shows("Nobody has to move"));
    window.click("Legal to Level 1");
    assert!(window.shows("1 person moves"));
    window.click("Legal to Level 1");
    assert!(window.shows("Nobody has to move"));
    window.click("Sales to Level 2");
    assert!(window.shows("4 people move"));
    window.click("Legal to Level 2");
    assert!(window.shows("1 of Legal cannot go to Level 2."));
    window.click("Use these moves");
    assert_eq!(["Ann", "Cat", "Dee"].map(|name| storey_of(&window, name)), ["Level 2", "Level 2", "Level 1"]);
    window.assert_undoes("Restack", &before);
}
