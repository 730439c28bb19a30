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
    assert!(!window.app().scene.drawing.arrows.is_empty());
}

#[test]
fn a_saved_project_opens_again_and_is_listed_as_recent() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::office());
    window.drag_on_plan("Bob", "1.02-B");
    let planned = window.project().clone();
    window.choose(Key::S, &folder.path().join("office"));
    assert!(!window.app().document.is_modified());
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.project().people.is_empty());

    window.click("File");
    window.click("Open recent");
    window.click("office.ron");
    assert!(*window.project() == planned);
}

#[test]
fn changes_are_not_lost_without_a_prompt() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::office());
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
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::office());
    let (before, path) = (window.project().clone(), folder.path().join("damaged.ron"));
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
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::welcome());
    let path = folder.path().join("office.ron");
    crate::store::save(&path, Office::new().project()).unwrap();
    window.0.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    window.settle();
    assert!(window.project() == Office::new().project());
}

#[test]
fn the_move_list_says_what_was_dragged() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::office());
    window.drag_on_plan("Bob", "1.02-B");
    window.choose(Key::E, &folder.path().join("list"));
    let list = std::fs::read_to_string(folder.path().join("list.csv")).unwrap();
    assert!(list.starts_with("\u{feff}Move,"), "{list}");
    assert!(list.contains("Bob,E2,Sales,Level 1 · 1.01-B,Level 1 · 1.02-B,L1-1.02-B"), "{list}");
}
