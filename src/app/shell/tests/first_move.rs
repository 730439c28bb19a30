//! The way of a newcomer through a first move: the steps, the planner's words, the date and notes.

use egui::{Event, Key, Modifiers};

use super::Window;
use crate::app::commands::Intent;
use crate::fixtures::{Office, march};
use crate::model::*;

#[test]
fn each_step_has_its_state_and_its_button_leads_to_the_next() {
    let mut window = Window::office();
    assert!(window.shows("Step 1, floor: 5 rooms") && window.shows("Step 2, desks: 5"));
    window.click("Step 3, people: 1 to seat");
    window.click("Seat 1 person");
    assert!(window.shows("Step 3, people: 4"));

    window.click("Step 4, moves: none");
    window.click("Swap two…");
    window.enter("Bob");
    window.enter("Cat");
    assert_eq!(window.moves().len(), 2);

    let before = window.project().clone();
    window.click("Step 5, date: none");
    window.enter("12 Mar");
    assert!(window.project().moves.iter().all(|move_| move_.date(window.project()) == Some(march(12))));
    window.assert_undoes("Set the move date", &before);

    assert!(window.shows("Step 6, check: all clear"));
    window.click("Step 7, approve: not yet");
    assert!(window.shows("Step 7, approve: done"));
    window.click("Step 8, paperwork: none");
    assert!(window.workspace().has_open_dialog);
    window.key(Key::Escape);
    window.click("Put the steps away");
    assert!(!window.shows("Step 1, floor"));
}

#[test]
fn the_finder_knows_the_words_of_a_planner() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    let mut window = Window::of(office);
    let commands = [
        ("swap", "Swap"),
        ("print", "Export for movers"),
        ("note", "Add a note"),
        ("move date", "Set the move date"),
        ("new starter", "Add a person"),
    ];
    for (typed, command) in commands {
        window.press(Modifiers::COMMAND, Key::K);
        window.0.event(Event::Text(typed.to_owned()));
        window.settle();
        assert!(window.shows(command), "{typed}");
        window.key(Key::Escape);
    }
}

#[test]
fn files_that_are_dropped_together_are_taken_from_places_to_people_to_moves() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a.csv", "Name,To room\nUma Reed,12"),
        ("b.csv", "Name,Email,Room\nUma Reed,uma@f.example,11"),
        ("c.csv", "Level,Room,Seats\n1,11,2\n1,12,2"),
    ];
    let paths = files.map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    });
    let mut window = Window::welcome();
    window.0.state_mut().workspace.load_all(paths.to_vec(), Intent::Open);
    for name in ["c.csv", "b.csv", "a.csv"] {
        window.wait_for(|window| window.shows(&format!("Import {name}")));
        window.key(Key::Enter);
    }
    assert_eq!(window.moves(), ["Relocation: Uma Reed 11 > 12"]);
}

#[test]
fn what_is_typed_during_a_job_is_not_lost() {
    let mut window = Window::office();
    let (finish, job) = std::sync::mpsc::channel::<()>();
    window.0.state_mut().workspace.run_in_background("Working", true, move |_| _ = job.recv(), |_, ()| ());
    window.0.run_steps(2);
    window.0.key_press_modifiers(Modifiers::COMMAND, Key::K);
    window.0.run_steps(2);
    window.0.event(Event::Text("Bob".to_owned()));
    window.0.key_press(Key::Enter);
    window.0.run_steps(4);
    assert!(window.selected().is_empty());
    finish.send(()).unwrap();
    window.wait_for(|window| window.selected() == ["Bob"]);
}

#[test]
fn a_note_an_arrow_and_a_highlight_are_added_and_a_note_is_dragged() {
    let mut window = Window::office();
    let before = window.project().clone();
    window.run("Add a note");
    window.click_at(window.at(11.0, 2.0));
    window.enter("Keep clear");
    window.assert_undoes("Add the note", &before);
    for tool in ["Draw an arrow", "Highlight an area"] {
        window.run(tool);
        window.drag(window.at(6.0, 1.0), window.at(9.0, 2.0));
    }
    let notes = &window.project().notes;
    assert_eq!(notes.len(), 3);
    assert!(
        notes.iter().all(|note| note.schedule.is_some() && note.schedule == window.workspace().view.schedule)
    );

    let note = notes.iter().find(|note| note.text == "Keep clear").unwrap().clone();
    let badges = &window.workspace().view.canvas.badges;
    let middle = badges.iter().find(|(object, _)| *object == note.id.into()).unwrap().1.center();
    window.drag(middle, middle + (window.at(1.0, 0.0) - window.at(0.0, 0.0)));
    let NoteShape::Text { at } = window.project().get(note.id).unwrap().shape else {
        panic!("it is no text")
    };
    assert!((at.x_m - 12.0).abs() < 0.05, "{at:?}");
}

#[test]
fn a_project_reopens_on_the_schedule_that_was_in_view() {
    let mut office = Office::new();
    let other = office.edit.add_schedule("Winter").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("office.ron");
    crate::store::save(&path, office.project(), crate::store::Replacing::Anything).unwrap();
    for schedule in [other, office.schedule] {
        let mut window = Window::welcome();
        window.0.state_mut().workspace.load(path.clone(), Intent::Open);
        window.settle();
        window.0.state_mut().workspace.view.schedule = Some(schedule);
        window.settle();
        window.0.state_mut().workspace.start_document(Project::default());
        window.0.state_mut().workspace.load(path.clone(), Intent::Open);
        window.settle();
        assert_eq!(window.workspace().view.schedule, Some(schedule));
    }
}

#[test]
fn approving_one_of_two_rival_drafts_says_what_becomes_of_the_other() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.edit.copy_schedule(office.schedule, "Winter").unwrap();
    let schedule = office.schedule;
    let mut window = Window::of(office);
    window.0.state_mut().workspace.approve(schedule);
    window.settle();
    assert!(window.shows("Some of its people move in “Winter” too"));
}

#[test]
fn a_drop_that_puts_a_move_off_says_so() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.plan("Cat", "2.01-A", 12);
    let mut window = Window::of(office);
    window.drag_on_plan("1.02-B", "1.02-A");
    assert!(window.shows("Bob now moves on Fri 12 Mar, and not on Fri 5 Mar."));
}

#[test]
fn a_click_on_a_figure_lets_it_be_typed_over() {
    let mut window = Window::office();
    window.click("Crates each");
    window.0.event(Event::Text("5".to_owned()));
    window.key(Key::Enter);
    assert_eq!(window.project().settings.crates_per_person, 5);
}

#[test]
fn a_desk_that_is_left_only_after_someones_day_says_from_when_it_is_free() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 5);
    office.plan("Cat", "2.01-A", 12);
    let mut window = Window::of(office);
    window.run("Bob");
    window.run("Move to");
    window.enter("1.02-A free from Fri 12 Mar");
    assert!(window.shows("Bob now moves on Fri 12 Mar"), "{:?}", window.moves());
}
