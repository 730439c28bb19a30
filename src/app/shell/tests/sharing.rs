//! Two windows on one file.

use std::path::PathBuf;

use super::*;
use crate::store::{self, FileLock};

fn two_windows(folder: &tempfile::TempDir) -> (Window, Window, PathBuf) {
    let (mut first, mut second) = (Window::office(), Window::welcome());
    let path = folder.path().join("office.moveday");
    first.choose(Key::S, &path);
    second.choose(Key::O, &path);
    assert!(second.shows("office.moveday is open elsewhere"));
    second.click("OK");
    second.click("Level 1");
    (first, second, path)
}

impl Window {
    fn save(&mut self) {
        self.press(Modifiers::COMMAND, Key::S);
    }

    fn set_phone(&mut self, name: &str, phone: &str) {
        let person = self.project().subject_named(name).person();
        self.0
            .state_mut()
            .workspace
            .edit("Change the phone", |edit| edit.update(person, |it| it.phone = phone.to_owned()));
    }

    fn phones(&self) -> Vec<String> {
        self.project().by_name::<Person>().iter().map(|person| person.phone.clone()).collect()
    }

    #[track_caller]
    fn wait_until(&mut self, is_so: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !is_so(self) {
            assert!(started.elapsed() < Duration::from_secs(120), "it never happened");
            std::thread::sleep(Duration::from_millis(10));
            self.settle();
        }
    }
}

#[test]
fn the_second_save_merges_and_the_first_window_is_offered_it() {
    let folder = tempfile::tempdir().unwrap();
    let (mut first, mut second, path) = two_windows(&folder);
    first.drag_on_plan("Bob", "1.02-B");
    first.save();
    second.set_phone("Ann", "100");
    second.save();
    assert!(second.shows("1 move added: move 1 (Bob)") && store::load(&path).unwrap() == *second.project());
    first.wait_until(|window| window.shows("Someone else has saved office.moveday."));
    first.click("Take in their changes");
    assert!(
        first.shows("1 person changed: Ann")
            && first.project() == second.project()
            && !first.workspace().document.is_modified()
    );

    drop(first);
    second.wait_until(|_| FileLock::holder(&path).is_some());
}

#[test]
fn a_conflict_saves_nothing_until_it_is_settled() {
    let folder = tempfile::tempdir().unwrap();
    let (mut first, mut second, path) = two_windows(&folder);
    first.set_phone("Ann", "100");
    first.save();
    second.set_phone("Ann", "200");
    second.set_phone("Bob", "300");
    second.save();
    assert!(second.shows("Person Ann: phone") && store::load(&path).unwrap() == *first.project());
    second.click("Theirs: 100");
    second.click("Merge");
    assert!(second.phones() == ["100", "300", "", ""] && store::load(&path).unwrap() == *second.project());
}

#[test]
fn a_save_that_a_synced_folder_pushes_aside_is_not_lost_and_its_copy_merges() {
    let folder = tempfile::tempdir().unwrap();
    let (mut first, mut second, path) = two_windows(&folder);
    first.set_phone("Ann", "100");
    first.save();
    let copy = folder.path().join("office (conflicted copy).moveday");
    std::fs::rename(&path, &copy).unwrap();
    second.set_phone("Bob", "300");
    second.save();
    first.wait_until(|window| window.shows("Someone else has saved"));
    first.click("Take in their changes");
    assert_eq!(first.phones(), ["100", "300", "", ""]);

    let before = second.project().clone();
    second.run("Merge another copy");
    second.enter(copy.to_str().unwrap());
    assert!(second.shows("1 person changed: Ann"));
    second.click("Merge");
    assert_eq!(second.phones(), ["100", "300", "", ""]);
    second.assert_undoes("Merge office (conflicted copy).moveday", &before);
}

#[test]
fn an_earlier_version_can_be_gone_back_to_or_opened_as_a_copy() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    window.choose(Key::S, &folder.path().join("office.ron"));
    window.set_phone("Ann", "100");
    window.save();
    let before = window.project().clone();
    window.run("Earlier versions");
    window.click("Go back to this");
    assert_eq!(window.phones(), [""; 4]);
    window.assert_undoes("Go back to an earlier version", &before);

    let mut other = Window::welcome();
    other.choose(Key::O, &folder.path().join("office.ron.bak"));
    assert!(other.phones() == [""; 4] && other.workspace().document.path.is_none());
}

#[test]
fn the_day_follows_the_clock_and_a_new_project_the_region() {
    let mut window = Window::welcome();
    let workspace = &mut window.0.state_mut().workspace;
    (workspace.follows_clock, workspace.today) = (true, jiff::civil::date(2001, 1, 1));
    workspace.region = crate::app::state::Region::of(|_| Some("en_US".to_owned()));
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.workspace().today.year() > 2001 && window.project().settings.currency.code() == "USD");
    let order = window.project().settings.dates.order;
    assert_eq!(crate::tables::import::parse_typed_date("3/4/2027", order, march(1)), Ok(march(4)));
}

#[test]
fn on_a_mac_the_key_marked_delete_deletes() {
    let mut window = Window::office();
    window.0.ctx.set_os(egui::os::OperatingSystem::Mac);
    let dee = window.project().subject_named("Dee");
    window.0.state_mut().workspace.select([dee]);
    window.key(Key::Backspace);
    assert!(window.shows("Delete Dee") || !window.project().has(dee.into()));
}

#[test]
fn a_colleague_who_takes_my_change_back_and_saves_often_is_not_undone() {
    let folder = tempfile::tempdir().unwrap();
    let (mut first, mut second, _) = two_windows(&folder);
    first.set_phone("Ann", "100");
    first.save();
    second.wait_until(|window| window.shows("Someone else has saved"));
    second.click("Take in their changes");
    second.click("OK");
    second.set_phone("Ann", "");
    for count in 1..=store::MOST_EARLIER_VERSIONS + 1 {
        second.set_phone("Bob", &count.to_string());
        second.save();
    }
    first.wait_until(|window| window.shows("Someone else has saved"));
    first.click("Take in their changes");
    assert_eq!(first.phones(), ["", "6", "", ""]);
}
