//! What the tools that collect points share: clicking, snapping, typed lengths, and ending the path.

use egui::{Event, Key, Modifiers, Ui};
use glam::{DVec2, dvec2};

use super::toolbox::has_keyboard;
use super::{Overlay, Pointer, Tool};
use crate::app::state::{ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::geometry::Snap;
use crate::model::StoreyId;

/// A tool whose gesture is a list of points. It goes into the list of tools as `ByPoints<TheTool>`.
pub trait PathTool {
    const RULES: PathRules;

    fn info() -> ToolInfo;

    /// Says what to do next. `has_points` is false until the first point is set.
    fn hint(&self, has_points: bool) -> &'static str;

    /// Returns what to show for the path so far, which ends at the pointer. It is empty between gestures.
    fn preview(&self, _workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        Overlay { path, ..Overlay::default() }
    }

    /// Acts on the finished path. Enter or a right click can end it with fewer points than the tool needs.
    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]);

    /// Returns the points of a finished path that stay, so that a refused one can be mended.
    fn kept_points(_points: &[DVec2]) -> &[DVec2] {
        &[]
    }

    /// Forgets whatever is left of the last gesture.
    fn abort(&mut self) {}

    /// Shows the tool's settings in the inspector.
    fn settings(&mut self, _workspace: &mut Workspace, _ui: &mut Ui) {}
}

pub struct PathRules {
    pub ending: Ending,
    pub snapping: Snapping,
    pub typing: Typing,
}

impl PathRules {
    /// Any number of points, each of which can be typed as a length.
    pub const CHAIN: Self =
        Self { ending: Ending::WhenClosed, snapping: Snapping::Always, typing: Typing::Length };
    /// One stretch, which is dragged or clicked at both ends.
    pub const STRETCH: Self =
        Self { ending: Ending::AtSecondPoint, snapping: Snapping::Always, typing: Typing::Off };
}

#[derive(PartialEq)]
pub enum Ending {
    AtSecondPoint,
    /// A click on the first or the last point ends the path.
    WhenClosed,
}

pub enum Snapping {
    /// Points snap to the plan's lines, and to the angles of the path so far.
    Always,
    /// Points snap to the plan's lines only.
    ToPlan,
    /// The first point is free, and the others snap as with `Always`.
    AfterFirstPoint,
    Off,
}

/// What can be typed in place of the next point.
#[derive(PartialEq)]
pub enum Typing {
    Length,
    WidthAndDepth,
    Off,
}

/// The hint of a tool with [`PathRules::CHAIN`].
pub fn chain_hint(has_points: bool) -> &'static str {
    if has_points {
        "Click the next point, or type a length and press Enter. Enter ends it; Backspace takes a point back."
    } else {
        "Click the first point. Alt turns snapping off."
    }
}

/// Makes a [`Tool`] of a [`PathTool`].
#[derive(Default)]
pub struct ByPoints<T> {
    tool: T,
    points: Vec<DVec2>,
    typed: String,
}

impl<T: PathTool> Tool for ByPoints<T> {
    fn info() -> ToolInfo {
        T::info()
    }

    fn hint(&self) -> &'static str {
        self.tool.hint(self.is_busy())
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let scene = workspace.scene.clone();
        let lines_near = |point: DVec2| scene.snap_lines_near(point, pointer.reach_m);
        let snap = |point: DVec2, path: &[DVec2]| match T::RULES.snapping {
            Snapping::Off => (point, Snap::Free),
            Snapping::AfterFirstPoint if path.is_empty() => (point, Snap::Free),
            Snapping::ToPlan => pointer.snap(point, &lines_near(point), &[]),
            Snapping::Always | Snapping::AfterFirstPoint => pointer.snap(point, &lines_near(point), path),
        };
        if let Some(start) = pointer.dragged_from.filter(|_| self.points.is_empty()) {
            self.points.push(snap(start, &[]).0);
        }
        let snapped = pointer.at.map(|at| snap(at, &self.points));
        let next = snapped.map(|(point, _)| point);
        if let Some(point) = next.filter(|_| pointer.is_clicked) {
            self.add_point(workspace, pointer.storey, point, pointer.reach_m / 2.0);
        } else if pointer.is_right_clicked && self.is_busy() {
            self.finish(workspace, pointer.storey);
        } else if self.is_busy() && has_keyboard(workspace) {
            self.take_keys(workspace, pointer.storey, next);
        }
        Overlay { snap: snapped, ..self.preview(workspace, next) }
    }

    fn is_busy(&self) -> bool {
        !self.points.is_empty()
    }

    fn abort(&mut self) {
        self.points.clear();
        self.typed.clear();
        self.tool.abort();
    }

    fn is_typing(&self) -> bool {
        !self.typed.is_empty()
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        self.tool.settings(workspace, ui);
    }
}

impl<T: PathTool> ByPoints<T> {
    /// A point within `tolerance_m` of the first or the last one counts as that point.
    fn add_point(&mut self, workspace: &mut Workspace, storey: StoreyId, point: DVec2, tolerance_m: f64) {
        let is_at = |other: Option<&DVec2>| other.is_some_and(|other| other.distance(point) <= tolerance_m);
        let is_repeat = is_at(self.points.last());
        let closes = self.points.len() > 2 && is_at(self.points.first());
        if !is_repeat {
            self.points.push(if closes { self.points[0] } else { point });
        }
        self.typed.clear();
        let is_finished = match T::RULES.ending {
            Ending::AtSecondPoint => self.points.len() == 2,
            Ending::WhenClosed => closes || (is_repeat && self.points.len() > 1),
        };
        if is_finished {
            self.finish(workspace, storey);
        }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId) {
        let points = std::mem::take(&mut self.points);
        self.abort();
        workspace.view.tool.is_held = false;
        self.tool.finish(workspace, storey, &points);
        self.points = T::kept_points(&points).to_vec();
    }

    fn take_keys(&mut self, workspace: &mut Workspace, storey: StoreyId, towards: Option<DVec2>) {
        let ctx = workspace.ctx.clone();
        for event in ctx.input(|input| input.events.clone()) {
            if let Event::Text(text) = event
                && T::RULES.typing != Typing::Off
                && (self.is_typing() || text.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
            {
                self.typed.push_str(&text);
            }
        }
        let is_pressed = |key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if is_pressed(Key::Backspace) && self.typed.pop().is_none() {
            self.points.pop();
        }
        if is_pressed(Key::Enter) {
            match self.typed_point(workspace, towards) {
                Some(Ok(point)) => self.add_point(workspace, storey, point, 1e-3),
                Some(Err(reason)) => workspace.toast_error(reason),
                None => self.finish(workspace, storey),
            }
        }
    }

    /// Returns where the typed length or size leads, in the direction of the pointer, or `None` if nothing is typed.
    fn typed_point(&self, workspace: &Workspace, towards: Option<DVec2>) -> Option<Result<DVec2, String>> {
        let units = workspace.project().settings.units;
        let from = *self.points.last().filter(|_| self.is_typing())?;
        let heading = towards.map_or(DVec2::X, |towards| (towards - from).normalize_or(DVec2::X));
        let offset = match (T::RULES.typing, self.typed.split_once(['x', 'X', '×', '*', ';'])) {
            (Typing::WidthAndDepth, Some((width, depth))) => units
                .parse_length(width)
                .and_then(|width_m| Ok(dvec2(width_m, units.parse_length(depth)?) * heading.signum())),
            (Typing::WidthAndDepth, None) => Err("Type the width and the depth, like 4 x 3.".to_owned()),
            _ => units.parse_length(&self.typed).map(|length_m| heading * length_m),
        };
        Some(offset.map(|offset| from + offset))
    }

    fn preview(&self, workspace: &Workspace, pointer: Option<DVec2>) -> Overlay {
        let mut path = self.points.clone();
        if self.is_busy() {
            path.extend(self.typed_point(workspace, pointer).and_then(Result::ok).or(pointer));
        }
        path.dedup();
        let mut overlay = self.tool.preview(workspace, path);
        if self.is_typing() {
            overlay.tip = Some(Tip::new(format!("{}|", self.typed), "Enter takes it"));
        }
        overlay
    }
}
