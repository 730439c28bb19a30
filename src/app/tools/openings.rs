//! Adding doors and windows.

use egui::{Key, Ui};
use glam::dvec2;
use lucide_icons::Icon;

use super::{Overlay, Pointer, Tool};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::drawing::symbol;
use crate::floorplan::OPENING_REACH_M;
use crate::model::{Element, Kind, Swing};

/// A wider door has two leaves.
const WIDEST_LEAF_M: f64 = 1.3;

pub struct AddDoor {
    width_m: f64,
}

impl Default for AddDoor {
    fn default() -> Self {
        Self { width_m: 0.9 }
    }
}

impl Tool for AddDoor {
    fn info() -> ToolInfo {
        ToolInfo::new("Add doors", Icon::DoorOpen, ToolGroup::Building).key(Key::G)
    }

    fn hint(&self) -> &'static str {
        "Click beside a wall, on the side that the door opens to."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let swing = if self.width_m > WIDEST_LEAF_M { Swing::Double } else { Swing::Left };
        let door = Element { swing: Some(swing), ..opening(pointer, Kind::Door, self.width_m) };
        fit_into_wall(workspace, pointer, &door, "Add a door")
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        workspace.size_setting(ui, "Width", &mut self.width_m);
    }
}

pub struct AddWindow {
    width_m: f64,
}

impl Default for AddWindow {
    fn default() -> Self {
        Self { width_m: 1.2 }
    }
}

impl Tool for AddWindow {
    fn info() -> ToolInfo {
        ToolInfo::new("Add windows", Icon::Blinds, ToolGroup::Building).key(Key::N)
    }

    fn hint(&self) -> &'static str {
        "Click on a wall."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        fit_into_wall(workspace, pointer, &opening(pointer, Kind::Window, self.width_m), "Add a window")
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        workspace.size_setting(ui, "Width", &mut self.width_m);
    }
}

/// Makes an opening with no place. Its id is a stand-in, which adding it replaces.
fn opening(pointer: &Pointer, kind: Kind, width_m: f64) -> Element {
    Element { size: Some(dvec2(width_m, 0.0).into()), ..Element::new(pointer.storey.global().typed(), kind) }
}

/// Previews `wanted` in the wall nearest to the pointer, and adds it there on a click.
fn fit_into_wall(workspace: &mut Workspace, pointer: &Pointer, wanted: &Element, undo_name: &str) -> Overlay {
    let fitted = pointer.at.and_then(|at| {
        let lines = workspace.scene.snap_lines_near(at, OPENING_REACH_M);
        workspace.scene.state().opening_near(pointer.storey, &lines, at, wanted)
    });
    let overlay = fitted.as_ref().map(preview).unwrap_or_default();
    match fitted.filter(|_| pointer.is_clicked) {
        Some(opening) => {
            let added = workspace.edit(undo_name, |edit| Ok(edit.add_opening(opening)));
            workspace.select(added);
        }
        None if pointer.is_clicked => {
            workspace.toast_error("Click close to a wall, or to the edge of a room, that is long enough.")
        }
        None => {}
    }
    overlay
}

pub(super) fn preview(element: &Element) -> Overlay {
    let Some(pose) = element.pose else { return Overlay::default() };
    Overlay { figures: symbol(element, pose), areas: vec![element.footprint(pose)], ..Overlay::default() }
}
