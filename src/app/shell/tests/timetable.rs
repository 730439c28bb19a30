//! The slider, the split view, the chart, sequencing and move day.

use super::*;

impl Window {
    fn drawn_at(&self, name: &str) -> String {
        let state = self.workspace().scene.state();
        state.number(state.space_of(self.project().subject_named(name)).unwrap())
    }

    fn task_named(&self, name: &str) -> &Task {
        self.project().tasks.iter().find(|task| task.name == name).unwrap()
    }

    fn drag_by_days(&mut self, handle: &str, days: f32) {
        let from = self.control(handle);
        self.drag(from, from + vec2(days * self.0.state().panels.schedule.chart.axis.points_per_day, 0.0));
    }

    fn schedule_view(office: Office) -> Self {
        let mut window = Self::of(office);
        window.press(Modifiers::COMMAND, Key::Num2);
        window
    }
}

fn swap() -> Office {
    let mut office = Office::new();
    office.plan("Bob", "1.02-A", 5);
    office.plan("Cat", "1.01-B", 5);
    office
}

#[test]
fn the_slider_shows_the_building_on_any_date() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.plan("Bob", "2.01-A", 12);
    let mut window = Window::of(office);
    for (from, to, desk) in [
        ("After", "Fri 5 Mar", "1.02-B"),
        ("Fri 5 Mar", "Before", "1.01-B"),
        ("Before", "Fri 12 Mar", "2.01-A"),
    ] {
        window.drag(window.control(from), window.control(to));
        assert_eq!(window.drawn_at("Bob"), desk);
    }
    window.click("Look at the plan on another day");
    window.click("Tue 9 March 2027");
    assert_eq!(window.on_plan("Bob"), window.on_plan("1.02-B"));
}

#[test]
fn a_past_day_comes_from_the_history_and_takes_no_drop() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.edit.complete_through(office.schedule, None, march(9));
    let mut window = Window::of(office);
    window.click("Look at the plan on another day");
    window.click("Thu 4 March 2027");
    assert_eq!(window.drawn_at("Bob"), "1.01-B");
    window.drag_on_plan("Cat", "1.02-B");
    assert!(window.shows("This day is history") && window.moves().len() == 1);
}

#[test]
fn someone_is_dragged_from_one_half_of_a_split_view_to_the_other() {
    let mut window = Window::office();
    window.key(Key::S);
    assert!(window.shows("Left storey: Level 1") && window.shows("Right storey: Level 2"));
    window.pick_up(window.on_plan("Bob"));
    window.move_to(window.control("Right storey") + vec2(0.0, 60.0));
    window.release(window.on_plan("2.01-A"));
    assert_eq!(window.moves(), ["Relocation: Bob 1.01-B > 2.01-A"]);
}

#[test]
fn a_bar_is_dragged_to_another_day_and_its_moves_go_with_it() {
    let mut window = Window::schedule_view(swap());
    let before = window.project().clone();
    window.pick_up(window.control("Bar of Relocations"));
    window.move_to(window.control("Bar of Relocations") + vec2(200.0, 0.0));
    window.key(Key::Escape);
    window.release(window.control("Bar of Relocations") + vec2(200.0, 0.0));
    assert!(*window.project() == before);

    window.drag_by_days("Bar of Relocations", 4.0);
    assert!(window.project().moves.iter().all(|move_| move_.date(window.project()) == Some(march(9))));
    window.assert_undoes("Move Relocations to Tue 9 Mar", &before);
}

#[test]
fn a_side_task_is_added_lengthened_and_linked() {
    let mut window = Window::schedule_view(swap());
    window.click("Add");
    window.click("New side task");
    window.fill("Name", "Cabling");
    window.drag_by_days("End of Cabling", 7.0);
    assert_eq!(window.task_named("Cabling").days, 6);
    window.drag(window.control("Link from Cabling"), window.control("Bar of Relocations"));
    assert_eq!(window.task_named("Relocations").after, [window.task_named("Cabling").id]);
    window.click("Start on Tue 9 Mar");
    assert!(window.shows("0 errors"));
}

#[test]
fn the_dialog_previews_the_waves_beside_their_lower_bound() {
    let mut window = Window::schedule_view(swap());
    let before = window.project().clone();
    window.click("Put in waves…");
    assert!(window.shows("For 1 move, the crew sets the things aside"));
    window.fill("Moves a day", "1");
    assert!(!window.shows("sets the things aside"));
    assert!(
        window.shows("3 waves")
            && window.shows("The fewest possible")
            && window.shows("until their own is free: Cat at 1.02-B")
    );
    assert!(*window.project() == before);
    window.click("Use these waves");
    window.assert_undoes("Put the moves in waves", &before);

    window.drag_by_days("Bar of Wave 3", 2.0);
    assert_eq!(
        window.project().moves.iter().filter_map(|move_| move_.date(window.project())).max(),
        Some(march(11))
    );
    window.drag_by_days("Bar of Wave 1", 4.0);
    assert!(window.shows("Waves keep their order"));
}

#[test]
fn ticking_off_changes_the_present_and_half_a_swap_is_reported() {
    let mut window = Window::schedule_view(swap());
    let before = window.project().clone();
    let seat = |window: &Window| window.project().name_of(window.person("Bob").space.unwrap());
    window.click("Move day");
    window.click("Done: Bob");
    assert!(
        seat(&window) == "1.02-A"
            && window.shows("Only half of a swap is done")
            && window.shows("1 seat for 2 people")
    );
    window.assert_undoes("Mark as done", &before);
    window.click("Done: Bob");
    assert_eq!(seat(&window), "1.01-B");

    window.click("All done through Fri 5 Mar");
    window.click("Bob, Level 1");
    assert!(window.shows("Restack · Done") && window.shows("0 errors") && window.shows("History"));
}

#[test]
fn a_copy_is_compared_with_its_original_and_approved() {
    let mut window = Window::of(swap());
    window.click("Schedule: Restack");
    window.click("Copy as another scenario…");
    window.enter("Upstairs");
    window.drag(window.on_plan("Bob"), window.control("Drop here to move out"));
    window.press(Modifiers::COMMAND, Key::Num2);
    window.click("Scenarios");
    assert!(window.shows("Bob, Level 1 · 1.01-B, Level 1 · 1.02-A, No place") && !window.shows("Cat, Level"));
    window.click("Approve");
    assert!(window.shows("Upstairs · Approved"));
}

#[test]
fn a_change_that_alters_days_which_were_given_out_is_asked_about() {
    for (is_issued, answer) in [(false, None), (true, Some("Undo")), (true, Some("Keep the change"))] {
        let mut office = Office::new();
        office.plan("Ann", "2.01-A", 5);
        office.plan("Bob", "1.02-B", 5);
        let settings =
            Sequencing { start: march(5), per_wave: 1, most_crates: None, move_days: Calendar::default() };
        office.edit.sequence(office.schedule, &settings).unwrap();
        office.edit.mark_approved(office.schedule, march(1));
        if is_issued {
            let request = crate::paperwork::PackRequest::default();
            let kind = crate::paperwork::FileKind::Pdf;
            crate::paperwork::make(&mut office.edit, Some(office.schedule), &request, kind, march(1))
                .unwrap();
        }
        let mut window = Window::of(office);
        let before = window.project().clone();
        // Both days are full, so a third move needs a further one.
        window.drag_on_plan("Cat", "1.01-A");
        assert_eq!(window.shows("This changes days that were given out"), is_issued);
        answer.into_iter().for_each(|answer| window.click(answer));
        assert_eq!(*window.project() == before, answer == Some("Undo"), "{answer:?}");
    }
}
