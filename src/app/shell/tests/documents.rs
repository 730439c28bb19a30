//! Saving, opening and exporting.

use std::path::Path;

use super::*;

impl Window {
    pub fn choose(&mut self, key: Key, path: &Path) {
        self.press(Modifiers::COMMAND, key);
        self.enter(path.to_str().unwrap());
    }
}

#[test]
fn the_welcome_view_opens_the_sample_in_one_click() {
    let mut window = Window::welcome();
    window.click("Open the sample");
    assert!(window.project().people.len() >= 150 && window.shows("Spring restack"));
    assert!(!window.workspace().scene.drawing.arrows.is_empty());
}

#[test]
fn a_saved_project_opens_again_and_is_listed_as_recent() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    window.drag_on_plan("Bob", "1.02-B");
    let planned = window.project().clone();
    window.choose(Key::S, &folder.path().join("office"));
    assert!(!window.workspace().document.is_modified());
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.project().people.is_empty());

    window.click("File");
    window.click("Open recent");
    window.click("office.ron");
    assert!(*window.project() == planned);
}

#[test]
fn changes_are_not_lost_without_a_prompt() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    window.drag_on_plan("Bob", "1.02-B");
    let planned = window.project().clone();
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Cancel");
    assert!(*window.project() == planned);

    window.press(Modifiers::COMMAND, Key::N);
    window.click("Save");
    window.enter(folder.path().join("missing/office.ron").to_str().unwrap());
    assert!(window.shows("Its folder does not exist") && *window.project() == planned);
    window.click("OK");

    window.press(Modifiers::COMMAND, Key::N);
    window.click("Discard");
    assert!(window.project().people.is_empty());
}

#[test]
fn a_damaged_file_leaves_the_open_project_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    let before = window.project().clone();
    let path = folder.path().join("damaged.ron");
    std::fs::write(&path, crate::store::to_text(&before).unwrap().replace("staff_id", "stuff_id")).unwrap();
    window.choose(Key::O, &path);
    assert!(window.shows(", column ") && window.shows("stuff_id") && *window.project() == before);
}

#[test]
fn a_file_dropped_on_the_window_is_opened() {
    #[derive(Debug)]
    struct Dropped(std::path::PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }
        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::welcome();
    let path = folder.path().join("office.ron");
    crate::store::save(&path, Office::new().project(), crate::store::Replacing::Anything).unwrap();
    window.0.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    window.settle();
    assert!(window.project() == Office::new().project());
}

#[test]
fn the_move_list_says_what_was_dragged() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::office();
    window.drag_on_plan("Bob", "1.02-B");
    window.press(Modifiers::COMMAND, Key::E);
    window.click("Document: Movers' pack");
    // The preview has a tab of the same name, further right.
    window.click_at(
        window
            .0
            .get_all_by_label("Move list")
            .map(|node| node.rect().center())
            .min_by_key(|at| at.x as i32)
            .unwrap(),
    );
    for label in ["Format: PDF", "CSV", "Export as CSV…"] {
        window.click(label);
    }
    window.enter(folder.path().join("list").to_str().unwrap());
    let list = std::fs::read_to_string(folder.path().join("list.csv")).unwrap();
    assert!(list.starts_with("\u{feff}Move,"), "{list}");
    assert!(list.contains("Bob,E2,Sales,Level 1 · 1.01-B,Level 1 · 1.02-B,L1-1.02-B"), "{list}");
}

#[test]
fn the_pack_is_previewed_and_its_export_issues_a_revision() {
    let folder = tempfile::tempdir().unwrap();
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.edit.mark_approved(office.schedule, march(1));
    let mut window = Window::of(office);
    let before = window.project().clone();
    window.click("Export for movers");
    window.click("Labels");
    assert!(window.shows("Page 6 of 7") && *window.project() == before);
    window.click("Export as PDF…");
    window.enter(folder.path().join("pack").to_str().unwrap());
    assert!(std::fs::read(folder.path().join("pack.pdf")).unwrap().starts_with(b"%PDF"));
    window.click("Close");
    window.assert_undoes("Issue revision 1", &before);
}

#[test]
fn work_that_a_crash_left_unsaved_is_offered_until_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut crashed = Window::office();
    let copies = folder.path().join("recovery");
    let path = folder.path().join("office.ron");
    crashed.0.state_mut().workspace.start_autosaving(&copies);
    crashed.choose(Key::S, &path);
    crashed.drag_on_plan("Bob", "1.02-B");
    let planned = crashed.project().clone();
    crashed.workspace().autosaver.as_ref().unwrap().flush();
    drop(crashed);

    let restart = || {
        let mut window = Window::welcome();
        window.0.state_mut().workspace.start_autosaving(&copies);
        window.settle();
        window
    };
    let mut window = restart();
    window.click("Recover");
    assert!(*window.project() == planned && window.workspace().document.is_modified());
    window.press(Modifiers::COMMAND, Key::S);
    assert!(crate::store::load(&path).unwrap() == planned);
    window.workspace().autosaver.as_ref().unwrap().flush();
    drop(window);
    assert!(!restart().shows("Recover"));
}

#[test]
fn saving_over_a_format_1_file_keeps_a_copy_and_says_so_once() {
    const RELEASED: &str = include_str!("../../../../tests/released/format-1.ron");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.ron");
    std::fs::write(&path, RELEASED).unwrap();
    let mut window = Window::welcome();
    window.choose(Key::O, &path);
    window.press(Modifiers::COMMAND, Key::S);
    assert!(window.shows("A copy in format 1 is kept as old.format-1.ron."));
    assert!(std::fs::read_to_string(folder.path().join("old.format-1.ron")).unwrap() == RELEASED);
    assert!(crate::store::load(&path).unwrap() == *window.project());
    window.click("OK");
    window.press(Modifiers::COMMAND, Key::S);
    assert!(!window.workspace().has_open_dialog);
}
