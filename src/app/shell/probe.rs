//! The real window without a display, for the benchmarks to time.

use std::path::Path;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, vec2};
use glam::DVec2;
use jiff::civil::Date;

use super::App;
use crate::app::state::Action;
use crate::app::tools::{PathTool, RectangleRoom};
use crate::edit::team_members;
use crate::model::{Artwork, LineLayer, Space, Subject, Underlay};
use crate::moves::{DragPayload, DropTarget, DropVerdict, judge_drop};

/// This is no part of the public surface: it changes with the benchmarks.
pub struct Probe {
    app: App,
    frames: u32,
}

impl Probe {
    /// Reads a project, and returns two functions: the first saves it again, and the second checks it.
    pub fn load(path: &Path) -> Result<[Box<dyn Fn() -> bool>; 2], String> {
        let project = crate::store::load(path).map_err(|error| error.to_string())?;
        let path = path.to_owned();
        let other = project.clone();
        Ok([
            Box::new(move || crate::store::save(&path, &project, crate::store::Replacing::Anything).is_ok()),
            Box::new(move || crate::rules::check_project(&other, None).is_empty()),
        ])
    }

    /// Opens the project in a window of 1440 × 900, and runs the first frame.
    pub fn open(path: &Path) -> Result<Self, String> {
        let mut app = App::new(&egui::Context::default(), None, Some(Date::ZERO), Default::default());
        app.workspace.start_document(crate::store::load(path).map_err(|error| error.to_string())?);
        let mut probe = Self { app, frames: 0 };
        probe.frame(Vec::new());
        Ok(probe)
    }

    /// Lays out and tessellates one frame.
    fn frame(&mut self, events: Vec<Event>) {
        self.frames += 1;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1440.0, 900.0)));
        let ctx = self.app.workspace.ctx.clone();
        let input = egui::RawInput {
            screen_rect,
            events,
            time: Some(f64::from(self.frames) / 60.0),
            ..Default::default()
        };
        let mut output = ctx.run_ui(input, |ui| self.app.frame(ui));
        output.textures_delta.clear();
        std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
    }

    /// Zooms to `factor` times the scale at which the whole storey fits.
    pub fn zoom(&mut self, factor: f64) {
        self.app.workspace.view.canvas.fit();
        self.frame(Vec::new());
        self.app.workspace.view.canvas.zoom(factor);
        self.frame(Vec::new());
    }

    /// Lays a drawing of `count` paths under the storey, as a PDF gives them: mostly short strokes, in a few layers.
    /// Returns whether that worked.
    pub fn add_underlay(&mut self, count: usize) -> bool {
        let workspace = &mut self.app.workspace;
        let Some((storey, bounds)) = workspace.view.storey.zip(workspace.scene.drawing.bounds) else {
            return false;
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut path = |index: usize| {
            let start = bounds.min + bounds.size() * DVec2::new(random.f64(), random.f64());
            let (points, step_m) = match index % 100 {
                0 => (2, 8.0),
                1..5 => (9, 0.1),
                _ => (2, 0.6),
            };
            let step = DVec2::from_angle(f64::from(random.u8(..16)) * std::f64::consts::FRAC_PI_8)
                * step_m
                * random.f64();
            (0..points).map(|point| start + step * f64::from(point)).collect()
        };
        let layer = |number: usize| LineLayer {
            name: format!("Layer {number}"),
            is_hidden: false,
            is_wall: number < 2,
            paths: (0..count / 5).map(&mut path).collect(),
            captions: [].into(),
        };
        let artwork = Artwork::Lines((0..5).map(layer).collect());
        let added = workspace.edit("Add an underlay", |edit| {
            let id = edit.new_id();
            edit.save_underlay(Underlay { id, name: "Plan".to_owned(), storey, opacity_percent: 70, artwork })
        });
        self.frame(Vec::new());
        added.is_some()
    }

    /// Runs frames until the underlay is sharp.
    pub fn wait_for_underlay(&mut self) {
        while self.app.textures.is_drawing() {
            std::thread::sleep(std::time::Duration::from_millis(8));
            self.frame(Vec::new());
        }
    }

    /// Takes up the tool that draws a room, so that the pointer snaps.
    pub fn start_drawing(&mut self) {
        self.app.workspace.actions.push(Action::Use(RectangleRoom::info()));
        self.frame(Vec::new());
    }

    /// Runs one frame of scrolling, or of moving the pointer, round a circle.
    pub fn circle(&mut self, is_panning: bool) {
        let middle = self.app.workspace.view.canvas.camera.viewport.center();
        let heading = egui::Vec2::angled(self.frames as f32 / 20.0);
        let scroll = Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: heading * 5.0,
            modifiers: Modifiers::NONE,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
        };
        self.frame(if is_panning {
            vec![Event::PointerMoved(middle), scroll]
        } else {
            vec![Event::PointerMoved(middle + heading * 200.0)]
        });
    }

    fn press(&mut self, pos: Pos2, pressed: bool) {
        self.frame(vec![Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        }]);
    }

    /// Starts to drag one of the people in view, and returns whether that worked.
    pub fn pick_up(&mut self, which: usize) -> bool {
        let camera = self.app.workspace.view.canvas.camera;
        let people =
            self.app.workspace.scene.drawing.people.iter().map(|mark| camera.screen_from_world(mark.at));
        let people: Vec<_> = people.filter(|at| camera.viewport.shrink(60.0).contains(*at)).collect();
        let Some(at) = people.get(which * 37 % people.len().max(1)).copied() else { return false };
        self.frame(vec![Event::PointerMoved(at)]);
        self.press(at, true);
        for step in 1..3 {
            self.frame(vec![Event::PointerMoved(at + vec2(9.0, 9.0) * step as f32)]);
        }
        self.app.workspace.drag.is_some()
    }

    /// Holds the dragged person over a free desk of the storey.
    pub fn aim(&mut self, which: usize) {
        let scene = self.app.workspace.scene.clone();
        let camera = self.app.workspace.view.canvas.camera;
        let seats = scene
            .drawing
            .spaces
            .iter()
            .filter_map(|region| self.app.workspace.project().get::<Space>(region.object.id()?));
        let free: Vec<_> = seats
            .filter(|seat| scene.state().people_at(seat.id).is_empty())
            .filter_map(|seat| seat.seat)
            .collect();
        let at =
            free.get(which * 13 % free.len().max(1)).map(|seat| camera.screen_from_world(seat.position()));
        self.frame(at.map(Event::PointerMoved).into_iter().collect::<Vec<_>>());
    }

    /// Runs the frame of the release and the next, which shows the result. Returns whether an undo step was made.
    pub fn release(&mut self) -> bool {
        let revision = self.app.workspace.document.history.revision();
        let at = self.app.workspace.ctx.pointer_latest_pos().unwrap_or_default();
        self.press(at, false);
        self.frame(Vec::new());
        self.app.dialogs = Default::default();
        self.app.workspace.has_open_dialog = false;
        self.app.workspace.document.history.revision() != revision
    }

    /// Drops something, and runs the frame that shows the result. Returns whether that is an undo step or a choice.
    fn drop_now(&mut self, payload: &DragPayload, target: DropTarget) -> bool {
        let revision = self.app.workspace.document.history.revision();
        self.app.workspace.drop_payload(payload, target);
        self.frame(Vec::new());
        self.app.workspace.has_open_dialog || self.app.workspace.document.history.revision() != revision
    }

    /// Lets a dialog finish its preview, as it does while the planner reads it.
    pub fn read_dialog(&mut self) {
        for _ in 0..10 {
            std::thread::sleep(std::time::Duration::from_millis(30));
            self.frame(Vec::new());
        }
    }

    /// Presses Enter, and runs that frame and the next, which shows the result. Returns whether an undo step was made.
    pub fn confirm(&mut self) -> bool {
        let revision = self.app.workspace.document.history.revision();
        let modifiers = Modifiers::NONE;
        for pressed in [true, false] {
            self.frame(vec![Event::Key {
                key: Key::Enter,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            }]);
        }
        self.app.workspace.document.history.revision() != revision
    }

    /// Returns the drop of a workstation of the storey on a free spot in another room.
    pub fn workstation_drop(&self, which: usize) -> Option<impl FnOnce(&mut Self) -> bool + use<>> {
        let state = self.app.workspace.drop_state();
        let rooms: Vec<_> = state.rooms(self.app.workspace.view.storey?).collect();
        let seats: Vec<_> = rooms.iter().flat_map(|room| state.workstations(room.id)).collect();
        let seat = seats.get(which * 37 % seats.len().max(1))?;
        let payload = DragPayload::of([Subject::Item(seat.desk?)]);
        let others = rooms.iter().cycle().skip(which).take(rooms.len());
        let target = others
            .filter(|room| room.id != state.room_of(seat.id))
            .map(|room| DropTarget::Space { space: room.id, point: None, person: None })
            .find(|target| matches!(judge_drop(state, &payload, *target, false), DropVerdict::Go(_)))?;
        Some(move |probe: &mut Self| probe.drop_now(&payload, target))
    }

    /// Returns the drop of `count` people of one department on another storey that has free seats for them.
    pub fn team_drop(&self, count: usize) -> Option<impl FnOnce(&mut Self) -> bool + use<>> {
        let state = self.app.workspace.drop_state();
        let loads = &self.app.workspace.scene.loads;
        let storey = loads.iter().find(|load| load.seats as usize >= load.people + count)?.storey;
        let elsewhere = |department| {
            let mut members = team_members(state, department);
            members.retain(|member| state.storey_of(*member) != Some(storey));
            members.truncate(count);
            Some(members).filter(|members| members.len() == count)
        };
        let payload = DragPayload::of(state.project().departments.ids().find_map(elsewhere)?);
        Some(move |probe: &mut Self| probe.drop_now(&payload, DropTarget::Storey(storey, None)))
    }

    pub fn undo(&mut self) {
        self.app.workspace.actions.push(Action::Undo);
        self.frame(Vec::new());
        self.frame(Vec::new());
    }

    /// Switches to editing the floor, so that a drop changes the present.
    pub fn edit_floor(&mut self) {
        self.app.workspace.view.mode = crate::app::state::Mode::EditFloor;
        self.zoom(1.0);
    }
}
