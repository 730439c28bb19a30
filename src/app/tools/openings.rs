//! Adding doors and windows.

use glam::dvec2;

use super::{Overlay, Pointer, Tool};
use crate::app::App;
use crate::drawing::symbol;
use crate::model::{Element, Kind, StoreyId, Swing};

/// A wider door has two leaves.
const WIDEST_LEAF_M: f64 = 1.3;

pub(super) fn handle(app: &mut App, pointer: &Pointer, storey: StoreyId) -> Overlay {
    let tools = &app.view.tools;
    let (kind, width_m, swing, name) = match tools.tool {
        Tool::Door if tools.door_m > WIDEST_LEAF_M => {
            (Kind::Door, tools.door_m, Some(Swing::Double), "Add a door")
        }
        Tool::Door => (Kind::Door, tools.door_m, Some(Swing::Left), "Add a door"),
        _ => (Kind::Window, tools.window_m, None, "Add a window"),
    };
    let wanted = Element {
        size: Some(dvec2(width_m, 0.0).into()),
        swing,
        ..Element::new(storey.global().typed(), kind)
    };
    let fitted =
        pointer.at.and_then(|at| app.scene.state().opening_near(storey, app.scene.snap_lines(), at, &wanted));
    let overlay = fitted.as_ref().map(preview).unwrap_or_default();
    match fitted.filter(|_| pointer.is_clicked) {
        Some(opening) => {
            let added = app.edit(name, |edit| Ok(edit.add_opening(opening)));
            app.select(added);
        }
        None if pointer.is_clicked => {
            app.toast_error("Click close to a wall, or to the edge of a room, that is long enough.")
        }
        None => {}
    }
    overlay
}

pub(super) fn preview(element: &Element) -> Overlay {
    let Some(pose) = element.pose else { return Overlay::default() };
    Overlay { figures: symbol(element, pose), areas: vec![element.footprint(pose)], ..Overlay::default() }
}
