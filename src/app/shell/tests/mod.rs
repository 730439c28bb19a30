//! The real app, driven by pointer and keyboard without a display.

mod costs;
mod documents;
mod drawing_tools;
mod first_move;
mod furnishing;
mod gestures;
mod occupancy;
mod plan_review;
mod registers;
mod schedules;
mod sharing;
mod teams;
mod timetable;
mod underlays;
mod upkeep;
mod window;

use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::App;
use crate::app::state::Workspace;
use crate::fixtures::{Office, march};
use crate::model::*;

struct Window(Harness<'static, App>);

impl Window {
    fn welcome() -> Self {
        let builder = Harness::builder().with_size(vec2(1440.0, 900.0)).with_step_dt(0.05).with_max_steps(60);
        let mut window = Self(builder.build_eframe(|creation| {
            App::new(&creation.egui_ctx, creation.storage, Some(march(1)), Default::default())
        }));
        window.0.state_mut().workspace.has_file_dialog = false;
        window.settle();
        window
    }

    fn of(office: Office) -> Self {
        let mut window = Self::welcome();
        window.0.state_mut().workspace.start_document(office.edit.finish());
        window.settle();
        window.click("Level 1");
        window.0.state_mut().workspace.view.selection.set([]);
        window.settle();
        window
    }

    fn office() -> Self {
        Self::of(Office::new())
    }

    fn workspace(&self) -> &Workspace {
        &self.0.state().workspace
    }

    fn project(&self) -> &Project {
        self.workspace().project()
    }

    /// Lets all background work finish and every dialog find its size. Work that hangs fails the test.
    #[track_caller]
    fn settle(&mut self) {
        const PATIENCE: Duration = Duration::from_secs(120);
        let started = Instant::now();
        self.0.run_steps(4);
        while self.workspace().background_task.is_some()
            || self.workspace().document.saving.is_some()
            || self.shows("Nothing is changed yet.")
            || self.shows("Drawing the preview")
            || self.shows("Laying out the pages")
            || self.shows("Searching for the fewest moves")
        {
            assert!(started.elapsed() < PATIENCE, "the window is still busy after {PATIENCE:?}");
            std::thread::sleep(Duration::from_millis(2));
            self.0.run_steps(1);
        }
        self.0.run_steps(3);
    }

    fn shows(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }

    /// Of several controls with one name, the one painted last is in front.
    #[track_caller]
    fn control(&self, label: &str) -> Pos2 {
        let node = self.0.query_all_by_label(label).next_back();
        node.unwrap_or_else(|| self.0.get_all_by_label_contains(label).next_back().unwrap()).rect().center()
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool, modifiers: Modifiers) {
        self.0.event_modifiers(Event::PointerButton { pos, button, pressed, modifiers }, modifiers);
        self.0.step();
    }

    fn click_with(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.move_to(pos);
        for pressed in [true, false] {
            self.button(pos, button, pressed, modifiers);
        }
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2) {
        self.click_with(pos, PointerButton::Primary, Modifiers::NONE);
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.click_at(self.control(label));
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    /// Types over whatever has the keyboard, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.press(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Text(text.to_owned()));
        self.settle();
        self.key(Key::Enter);
    }

    #[track_caller]
    fn fill(&mut self, field: &str, text: &str) {
        let found = self.0.get_all_by_role_and_label(Role::TextInput, field).next().unwrap();
        self.click_at(found.rect().center());
        self.enter(text);
    }

    /// Runs a command through the finder.
    fn run(&mut self, command: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.enter(command);
    }

    fn at(&self, x: f64, y: f64) -> Pos2 {
        self.workspace().view.canvas.camera.screen_from_world((x, y).into())
    }

    /// The middle of a person, an item or a workstation's seat, or a room's label.
    #[track_caller]
    fn on_plan(&self, name: &str) -> Pos2 {
        let workspace = self.workspace();
        let space = self.project().spaces.iter().find(|space| space.number == name);
        let label =
            workspace.view.canvas.labels.iter().find(|(room, _)| Some(*room) == space.map(|space| space.id));
        label.map(|(_, rect)| rect.center()).unwrap_or_else(|| {
            let drawn =
                || workspace.scene.drawing.bounds_of(self.project().subject_named(name).into()).expect(name);
            let point =
                space.and_then(|space| space.seat).map_or_else(|| drawn().centre(), |seat| seat.position());
            self.at(point.x, point.y)
        })
    }

    fn move_to(&mut self, pos: Pos2) {
        self.0.hover_at(pos);
        self.0.run_steps(2);
    }

    fn pick_up(&mut self, pos: Pos2) {
        self.move_to(pos);
        self.button(pos, PointerButton::Primary, true, Modifiers::NONE);
        self.move_to(pos + vec2(9.0, 9.0));
    }

    fn release(&mut self, pos: Pos2) {
        self.move_to(pos);
        self.button(pos, PointerButton::Primary, false, Modifiers::NONE);
        self.settle();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.pick_up(from);
        self.release(to);
    }

    #[track_caller]
    fn drag_on_plan(&mut self, from: &str, to: &str) {
        self.drag(self.on_plan(from), self.on_plan(to));
    }

    /// Each line in the order of its number, as "Relocation: Ann 1.01-A > 1.02-B".
    fn moves(&self) -> Vec<String> {
        let project = self.project();
        let number = |space: Option<SpaceId>| space.map_or("-", |id| &project.get(id).unwrap().number);
        let mut moves: Vec<_> = project.moves.iter().collect();
        moves.sort_by_key(|move_| move_.number);
        let describe = |move_: &Move| {
            let item = move_.subject().item().map(|id| project.get(id).unwrap().name.clone());
            let name = item.unwrap_or_else(|| project.name_of(move_.subject()));
            let to = if move_.to == Destination::Parked { "tray" } else { number(move_.to.space()) };
            format!(
                "{}: {name} {} > {to}",
                project.get(move_.task).unwrap().move_type.label(),
                number(move_.from)
            )
        };
        moves.into_iter().map(describe).collect()
    }

    fn selected(&self) -> Vec<String> {
        let mut names: Vec<_> =
            self.workspace().view.selection.objects().iter().map(|o| self.project().name_of(*o)).collect();
        names.sort();
        names
    }

    /// The last edit has this name, undo takes the project back to `before`, and redo brings it again.
    #[track_caller]
    fn assert_undoes(&mut self, name: &str, before: &Project) {
        let after = self.project().clone();
        assert_eq!(self.workspace().document.history.undo_name(), Some(name));
        self.press(Modifiers::COMMAND, Key::Z);
        assert!(self.project() == before && after != *before, "undo did not restore the project");
        self.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        assert!(*self.project() == after, "redo did not repeat the edit");
    }
}
