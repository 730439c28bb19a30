//! Planning by drag and drop.

use super::*;

fn start() -> Project {
    Office::new().edit.finish()
}

#[test]
fn a_person_dropped_on_a_free_desk_takes_their_things_and_leaves_the_present_alone() {
    let mut window = Window::office();
    window.pick_up(window.on_plan("Ann"));
    window.move_to(window.on_plan("1.02-B"));
    assert!(window.shows("Move Ann to 1.02-B") && window.shows("Free · takes monitor"));
    window.release(window.on_plan("1.02-B"));
    assert_eq!(window.moves(), ["Relocation: Ann 1.01-A > 1.02-B", "Relocation: Monitor 1.01-A > 1.02-B"]);
    assert!(window.project().people == start().people && window.project().elements == start().elements);
    window.click("Space changes");
    assert!(window.shows("1.02-B, Newly occupied, Ann") && window.shows("1.01-A, Newly emptied, Ann"));
    window.assert_undoes("Move Ann to 1.02-B", &start());
}

#[test]
fn a_room_gives_its_nearest_free_desk() {
    let mut window = Window::office();
    window.drag(window.on_plan("Bob"), window.at(6.0, 2.0));
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 1.02-B"]);
}

#[test]
fn dropping_again_changes_the_move_and_dropping_home_removes_it() {
    let mut window = Window::office();
    window.drag(window.on_plan("Cat"), window.control("Drop here to move out"));
    window.drag_on_plan("Bob", "1.02-B");
    window.drag_on_plan("Bob", "1.02-A");
    assert_eq!(window.moves(), ["Move out: Cat 1.02-A > -", "Relocation: Bob 1.01-B > 1.02-A"]);
    window.drag_on_plan("Bob", "1.01-B");
    assert_eq!((window.moves().len(), window.project().tasks.len()), (1, 1));
}

#[test]
fn a_taken_desk_offers_swap_park_or_cancel() {
    let mut window = Window::office();
    window.drag_on_plan("Bob", "Cat");
    window.click("Cancel");
    assert!(*window.project() == start());

    window.drag_on_plan("Bob", "Cat");
    window.click("Swap");
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 1.02-A", "Relocation: Cat 1.02-A > 1.01-B"]);
    assert!(window.shows("0 errors · 0 warnings"));
    window.assert_undoes("Swap Bob and Cat", &start());

    window.press(Modifiers::COMMAND, Key::Z);
    window.drag_on_plan("Bob", "Cat");
    window.click("Park Cat");
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 1.02-A", "Relocation: Cat 1.02-A > tray"]);
    assert!(window.shows("1 error · 0 warnings"));
}

#[test]
fn holding_over_a_storey_goes_there() {
    let mut window = Window::office();
    window.pick_up(window.on_plan("Bob"));
    window.move_to(window.control("Level 2"));
    window.0.run_steps(14);
    window.release(window.on_plan("2.01-A"));
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 2.01-A"]);
}

#[test]
fn the_tray_carries_someone_to_another_storey() {
    let mut window = Window::office();
    window.drag(window.on_plan("Bob"), window.control("Drop here to park for later"));
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > tray"]);
    window.click("Level 2");
    window.drag(window.control("Bob"), window.on_plan("2.01-A"));
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 2.01-A"]);
}

#[test]
fn joiners_move_in_and_leavers_move_out() {
    let mut window = Window::office();
    window.drag(window.control("Dee"), window.on_plan("1.02-B"));
    window.assert_undoes("Move Dee to 1.02-B", &start());
    window.drag(window.on_plan("Bob"), window.control("Drop here to move out"));
    assert_eq!(window.moves(), ["Move in: Dee - > 1.02-B", "Move out: Bob 1.01-B > -"]);
}

#[test]
fn a_box_selects_people_who_are_then_dragged_together() {
    let mut office = Office::new();
    office.plan("Cat", "out", 5);
    let mut window = Window::of(office);
    window.drag(window.at(0.1, 3.0), window.at(4.8, 4.9));
    assert_eq!(window.selected(), ["Ann", "Bob"]);
    window.drag(window.on_plan("Bob"), window.at(9.0, 3.0));
    assert_eq!(
        window.moves()[1..],
        [
            "Relocation: Ann 1.01-A > 1.02-A",
            "Relocation: Monitor 1.01-A > 1.02-A",
            "Relocation: Bob 1.01-B > 1.02-B"
        ]
    );
}

#[test]
fn a_room_is_dragged_by_its_label() {
    let mut office = Office::new();
    office.plan("Cat", "out", 5);
    let mut window = Window::of(office);
    let before = window.project().clone();
    window.drag_on_plan("1.01", "1.02");
    let moves = window.moves().join("\n");
    for wanted in ["Ann 1.01-A > 1.02-", "Bob 1.01-B > 1.02-", "Cabinet 1.01 > 1.02", "Monitor"] {
        assert!(moves.contains(wanted), "{moves}");
    }
    assert!(!moves.contains("Panel") && !moves.contains("Desk"), "{moves}");
    window.assert_undoes("Move Sales (2) to 1.02", &before);
}

#[test]
fn an_item_lands_where_it_is_dropped() {
    let mut window = Window::office();
    window.drag(window.on_plan("Cabinet"), window.at(8.5, 1.5));
    assert_eq!(window.moves(), ["Relocation: Cabinet 1.01 > 1.02"]);
    let pose = window.project().moves.iter().next().unwrap().pose().unwrap();
    assert!(pose.position().distance((8.5, 1.5).into()) < 0.03, "{pose:?}");
}

#[test]
fn a_desk_takes_its_seat_along() {
    let mut window = Window::office();
    window.drag(window.on_plan("Desk 1.01-B"), window.at(8.0, 2.0));
    assert_eq!(
        window.moves()[..2],
        ["Relocation: Desk 1.01-B 1.01 > 1.02", "Relocation: Bob 1.01-B > 1.01-B"]
    );
    assert_eq!(window.workspace().drop_state().number(window.project().space_numbered("1.01-B")), "1.02-C");
    assert!(window.on_plan("Bob").distance(window.at(8.0, 1.26)) < 2.0);
    assert!(window.shows("0 errors · 0 warnings"));
}

#[test]
fn a_panel_a_door_and_a_corridor_are_refused_with_the_reason() {
    let mut window = Window::office();
    for (name, reason) in
        [("Panel", "system furniture"), ("Door", "fixed to the building"), ("Bob", "a corridor")]
    {
        window.drag(window.on_plan(name), window.at(12.0, 1.0));
        assert!(
            window.workspace().toast.as_ref().is_some_and(|notice| notice.text.contains(reason)),
            "{name}"
        );
    }
    assert!(*window.project() == start());
}

#[test]
fn escape_cancels_a_drag() {
    let mut window = Window::office();
    window.pick_up(window.on_plan("Bob"));
    window.move_to(window.on_plan("1.02-B"));
    window.key(Key::Escape);
    window.release(window.on_plan("1.02-B"));
    assert!(*window.project() == start());
}

#[test]
fn the_context_menu_and_the_keyboard_do_what_a_drag_does() {
    let mut window = Window::office();
    window.click_with(window.on_plan("Bob"), PointerButton::Secondary, Modifiers::NONE);
    window.click("Park for later");
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > tray"]);
    window.key(Key::M);
    window.enter("2.01-a");
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 2.01-A"]);
    window.key(Key::Backspace);
    assert!(window.moves().is_empty());
}

#[test]
fn while_editing_the_floor_a_drag_changes_the_present() {
    let mut window = Window::office();
    window.click("Edit floor");
    window.drag_on_plan("Bob", "1.02-B");
    let bob = window.project().subject_named("Bob").person().unwrap();
    assert_eq!(window.project().get(bob).unwrap().space, Some(window.project().space_numbered("1.02-B")));
    assert!(window.moves().is_empty());
    window.assert_undoes("Put Bob in 1.02-B", &start());
}

#[test]
fn the_wheel_zooms_at_the_pointer_and_f_fits() {
    let mut window = Window::office();
    let bob = window.on_plan("Bob");
    let cat = window.on_plan("Cat");
    window.move_to(bob);
    let unit = egui::MouseWheelUnit::Line;
    let phase = egui::TouchPhase::Move;
    window.0.event(Event::MouseWheel {
        unit,
        delta: vec2(0.0, 3.0),
        phase,
        source: egui::MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    });
    window.settle();
    assert!(window.on_plan("Bob").distance(bob) < 0.5 && window.on_plan("Cat").distance(cat) > 50.0);
    window.key(Key::F);
    assert!(window.on_plan("Cat").distance(cat) < 0.5);
}

#[test]
fn an_idle_window_does_not_repaint() {
    let mut window = Window::office();
    window.0.run();
    assert_eq!(window.0.run(), 1);
}

#[test]
fn a_move_that_is_changed_to_a_desk_which_is_freed_later_waits_for_that_day() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.plan("Cat", "out", 12);
    let mut window = Window::of(office);
    window.pick_up(window.on_plan("Bob"));
    window.move_to(window.on_plan("1.02-A"));
    assert!(window.shows("Free · Fri 12 Mar"));
    window.release(window.on_plan("1.02-A"));
    assert!(window.shows("Level 1 · 1.02-A, Fri 12 Mar") && window.shows("0 errors"));
}

#[test]
fn a_whole_move_typed_within_one_frame_goes_where_it_was_meant_to() {
    let mut window = Window::office();
    let key = |key, modifiers| {
        [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
    };
    let typed = |text: &str| {
        text.chars()
            .map(String::from)
            .flat_map(|letter| {
                let [down, up] = key(Key::from_name(&letter).unwrap(), Modifiers::NONE);
                [down, Event::Text(letter), up]
            })
            .collect::<Vec<_>>()
    };
    let find = key(Key::K, Modifiers::COMMAND).to_vec();
    let enter = key(Key::Enter, Modifiers::NONE).to_vec();
    window.0.input_mut().events = [find, typed("bob"), enter.clone(), typed("m1.02-b"), enter].concat();
    window.0.run_steps(16);
    let project = window.project();
    let moves = project.moves.iter().filter(|move_| move_.with.is_none());
    let moves = moves.map(|move_| {
        (project.name_of(move_.subject()), project.get(move_.to.space().unwrap()).unwrap().number.as_str())
    });
    assert_eq!(Vec::from_iter(moves), [("Bob".to_owned(), "1.02-B")]);
}
