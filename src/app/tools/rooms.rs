//! Drawing rooms, finding them within walls, and splitting them.

use egui::Key;
use glam::DVec2;
use lucide_icons::Icon;

use super::path::{Ending, PathRules, PathTool, Snapping, Typing, chain_hint};
use super::study::{self, UnderlayStudy};
use super::{Overlay, Pointer, Tool};
use crate::app::state::{ToolGroup, ToolInfo, ToolTarget, Workspace};
use crate::app::ui::Tip;
use crate::edit::{Outcome, Refusal, checked_ring};
use crate::geometry::{Bounds, Outline, crosses_itself};
use crate::model::{Kind, Object, SpaceId, StoreyId};
use crate::recognition::{Hints, Linework, Reading};

#[derive(Default)]
pub struct RectangleRoom;

impl PathTool for RectangleRoom {
    const RULES: PathRules = PathRules {
        ending: Ending::AtSecondPoint,
        snapping: Snapping::ToPlan,
        typing: Typing::WidthAndDepth,
    };

    fn info() -> ToolInfo {
        ToolInfo::new("Rectangular room", Icon::Square, ToolGroup::Rooms)
            .key(Key::Q)
            .aimed_at(ToolTarget::Room)
    }

    fn hint(&self, has_points: bool) -> &'static str {
        if has_points {
            "Click the opposite corner, or type the size, like 4 x 3, and press Enter."
        } else {
            "Drag from corner to corner, or click the first. Alt turns snapping off."
        }
    }

    fn preview(&self, workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        let [from, to] = path[..] else { return Overlay { path, ..Overlay::default() } };
        let units = workspace.project().settings.units;
        let bounds = Bounds::between(from, to);
        let tip = Tip::new(units.size(bounds.size()), units.area(bounds.size().element_product()));
        Overlay { areas: vec![bounds.into()], tip: Some(tip), ..Overlay::default() }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        if let [from, to] = *points {
            make_room(workspace, storey, outline_of(&Bounds::between(from, to).corners()));
        }
    }
}

#[derive(Default)]
pub struct PolygonRoom;

impl PathTool for PolygonRoom {
    const RULES: PathRules = PathRules::CHAIN;

    fn info() -> ToolInfo {
        ToolInfo::new("Room by its corners", Icon::Pentagon, ToolGroup::Rooms)
            .key(Key::Y)
            .aimed_at(ToolTarget::Room)
    }

    fn hint(&self, has_points: bool) -> &'static str {
        chain_hint(has_points)
    }

    fn preview(&self, workspace: &Workspace, path: Vec<DVec2>) -> Overlay {
        let mut overlay = Overlay::default();
        if path.len() > 2 {
            let outline = Outline::ring(path.iter().copied());
            if path.first() != path.last() && crosses_itself(&path) {
                overlay.tip = Some(Tip::new("Crosses itself", ""));
                overlay.misfits.push(outline);
            } else {
                overlay.tip = Some(Tip::new(workspace.project().settings.units.area(outline.area_m2()), ""));
                overlay.areas.push(outline);
            }
        }
        Overlay { path, ..overlay }
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        make_room(workspace, storey, outline_of(points));
    }

    /// After a refusal the corners stay, to be taken back one by one.
    fn kept_points(points: &[DVec2]) -> &[DVec2] {
        match points {
            _ if points.len() <= 3 || outline_of(points).is_ok() => &[],
            [open @ .., last] if *last == points[0] => open,
            _ => points,
        }
    }
}

#[derive(Default)]
pub struct RoomFromWalls(UnderlayStudy<Reading>);

impl Tool for RoomFromWalls {
    fn info() -> ToolInfo {
        ToolInfo::new("Room from walls", Icon::PaintBucket, ToolGroup::Rooms)
            .key(Key::E)
            .aimed_at(ToolTarget::Room)
    }

    fn hint(&self) -> &'static str {
        "Click inside walls. Doors and windows in them count as closed."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let scene = workspace.scene.clone();
        let state = scene.state();
        let read = |sheet: &Linework, walls| Reading::of(sheet, &Hints { walls, ..Hints::default() });
        let Some((reading, clicks)) = self.0.poll(workspace, pointer, read) else { return study::waiting() };
        let is_free = |point: &DVec2| state.room_at(pointer.storey, *point).is_none();
        let traced = |point: DVec2| reading.floor_at(point).filter(|_| is_free(&point)).cloned();
        let is_built = state.fabric(pointer.storey).any(|part| part.kind == Kind::Wall);
        for point in clicks {
            // Walls that were drawn or modelled are exact, so they go before the lines of an underlay.
            let floor = match traced(point).filter(|_| !is_built) {
                Some(floor) => Ok(floor),
                None => state.floor_around(pointer.storey, point).or_else(|cause| traced(point).ok_or(cause)),
            };
            make_room(workspace, pointer.storey, floor.map_err(Refusal));
        }
        Overlay {
            areas: pointer.at.filter(|_| !is_built).and_then(traced).into_iter().collect(),
            ..Overlay::default()
        }
    }

    fn abort(&mut self) {
        self.0.forget_clicks();
    }
}

#[derive(Default)]
pub struct SplitRoom;

impl PathTool for SplitRoom {
    const RULES: PathRules = PathRules::STRETCH;

    fn info() -> ToolInfo {
        ToolInfo::new("Split a room", Icon::Scissors, ToolGroup::Rooms).key(Key::X)
    }

    fn hint(&self, _has_points: bool) -> &'static str {
        "Drag a line across a room."
    }

    fn finish(&mut self, workspace: &mut Workspace, storey: StoreyId, points: &[DVec2]) {
        if let [from, to] = *points
            && let Some(parts) = workspace.edit("Split a room", |edit| edit.split_room(storey, [from, to]))
        {
            workspace.select(parts.last().copied());
        }
    }
}

fn outline_of(corners: &[DVec2]) -> Outcome<Outline> {
    checked_ring(corners.to_vec()).map(Outline::ring)
}

/// Gives the outline to the room that the tool is aimed at, or else to a new room.
fn make_room(workspace: &mut Workspace, storey: StoreyId, outline: Outcome<Outline>) {
    let target: Option<SpaceId> = workspace.view.tool.target.and_then(Object::id);
    let name =
        target.map_or("Draw a room".to_owned(), |room| format!("Draw {}", workspace.project().name_of(room)));
    if let Some(room) = workspace.edit(&name, |edit| edit.draw_room(storey, &outline?, target)) {
        workspace.select([room]);
        if target.is_some() {
            workspace.put_tool_down();
        }
    }
}
