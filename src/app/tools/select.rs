//! The tool that is in hand when no other is. The canvas does the selecting and dragging. This drags notes and,
//! while the floor is edited, adds handles for the corners of the selected room, and for the selected wall, door or window.

use egui::CursorIcon;
use glam::DVec2;

use super::notes::NoteDrag;
use super::{Overlay, Pointer, Tool, openings};
use crate::app::state::{ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::edit::{When, checked_ring};
use crate::geometry::{Outline, Polygon, Segment};
use crate::model::{Element, ElementId, Kind, Object, Space, SpaceId};

#[derive(Clone)]
enum Grip {
    /// The corner `index` of one ring of a room's outline. `corners` is that ring, with the new corner if the drag
    /// adds one.
    Corner {
        room: SpaceId,
        ring: usize,
        corners: Vec<DVec2>,
        index: usize,
    },
    Fixture(ElementId, DVec2),
}

#[derive(Default)]
pub struct Select {
    grip: Option<Grip>,
    note: Option<NoteDrag>,
}

impl Tool for Select {
    fn info() -> ToolInfo {
        ToolInfo::SELECT
    }

    fn hint(&self) -> &'static str {
        ""
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        if let Some(start) = pointer.dragged_from {
            self.note = NoteDrag::begin(workspace, start);
        }
        if let Some(overlay) = self.note.as_ref().map(|drag| drag.follow(workspace, pointer)) {
            self.note.take_if(|_| !pointer.is_down);
            return overlay;
        }
        let (&[object], false) =
            (workspace.view.selection.objects(), workspace.view.is_planning() || workspace.drag.is_some())
        else {
            self.grip = None;
            return Overlay::default();
        };
        if let Some(start) = pointer.dragged_from {
            self.grip = grip_at(workspace, object, start, pointer.reach_m);
        }
        let grip = if pointer.is_down { self.grip.clone() } else { self.grip.take() };
        let overlay = match grip.zip(pointer.at) {
            Some((Grip::Corner { room, ring, corners, index }, at)) => {
                drag_corner(workspace, pointer, (room, ring), corners, index, at)
            }
            Some((Grip::Fixture(id, from), at)) => drag_fixture(workspace, pointer, id, Segment(from, at)),
            None => {
                let room = object.id::<Space>().and_then(|id| workspace.project().get(id));
                let room = room.filter(|room| room.parent.is_none() && room.storey == pointer.storey);
                let handles = room.into_iter().flat_map(|room| handles(room, pointer.reach_m));
                let is_over =
                    pointer.at.and_then(|at| grip_at(workspace, object, at, pointer.reach_m)).is_some();
                let handles = handles.map(|(_, _, at, is_corner)| (at, is_corner)).collect();
                if is_over {
                    workspace.ctx.set_cursor_icon(CursorIcon::Move);
                }
                return Overlay { handles, ..Overlay::default() };
            }
        };
        workspace.ctx.set_cursor_icon(CursorIcon::Move);
        Overlay { has_pointer: true, ..overlay }
    }

    fn is_busy(&self) -> bool {
        self.grip.is_some() || self.note.is_some()
    }

    fn abort(&mut self) {
        *self = Self::default();
    }
}

fn rings(room: &Space) -> impl Iterator<Item = (usize, &[DVec2])> {
    room.outline.polygons().iter().flat_map(Polygon::rings).enumerate()
}

/// Returns a handle for each corner, and for the middle of each edge that is long enough to tell from its ends. A
/// handle is its ring, its index there, its point, and whether it is a corner.
fn handles(room: &Space, reach_m: f64) -> impl Iterator<Item = (usize, usize, DVec2, bool)> {
    rings(room).flat_map(move |(ring, corners)| {
        (0..corners.len()).flat_map(move |index| {
            let corner = corners[index];
            let next = corners[(index + 1) % corners.len()];
            let middle = (corner.distance(next) > reach_m * 5.0)
                .then(|| (ring, index + 1, corner.midpoint(next), false));
            std::iter::once((ring, index, corner, true)).chain(middle)
        })
    })
}

fn grip_at(workspace: &Workspace, object: Object, point: DVec2, reach_m: f64) -> Option<Grip> {
    if let Some(part) =
        object.id::<Element>().and_then(|id| workspace.project().get(id)).filter(|part| !part.is_item())
    {
        return workspace
            .scene
            .drawing
            .region(object)?
            .is_at(point, reach_m / 2.0)
            .then_some(Grip::Fixture(part.id, point));
    }
    let room = workspace.project().get::<Space>(object.id()?).filter(|room| room.parent.is_none())?;
    let near = handles(room, reach_m).filter(|(_, _, at, _)| at.distance(point) <= reach_m);
    let (ring, index, at, is_corner) =
        near.min_by(|a, b| a.2.distance(point).total_cmp(&b.2.distance(point)))?;
    let mut corners = rings(room).nth(ring)?.1.to_vec();
    if !is_corner {
        corners.insert(index, at);
    }
    Some(Grip::Corner { room: room.id, ring, corners, index })
}

/// Follows the drag of a corner. A corner that is dropped on its neighbour is removed.
fn drag_corner(
    workspace: &mut Workspace,
    pointer: &Pointer,
    (room, ring): (SpaceId, usize),
    mut corners: Vec<DVec2>,
    index: usize,
    at: DVec2,
) -> Overlay {
    let behind = |steps: usize| corners[(index + corners.len() * 2 - steps) % corners.len()];
    let old = corners[index];
    let next = behind(corners.len() - 1);
    // The room's own edges at this corner move with it, so they are nothing to snap to.
    let is_own = |line: &Segment| {
        [behind(1), next].iter().any(|end| [Segment(*end, old), Segment(old, *end)].contains(line))
    };
    let mut lines = workspace.scene.snap_lines_near(at, pointer.reach_m);
    lines.retain(|line| !is_own(line));
    let snapped = pointer.snap(at, &lines, &[next, behind(2), behind(1)]);
    let path = vec![behind(1), snapped.0, next];
    corners[index] = snapped.0;
    let outline = Outline::ring(corners.iter().copied());
    let mut overlay = Overlay { snap: Some(snapped), path, ..Overlay::default() };
    match checked_ring(corners.clone()) {
        Ok(_) => overlay.areas.push(outline),
        Err(refusal) => {
            overlay.misfits.push(outline);
            overlay.tip = Some(Tip::cannot_go_here(refusal.0));
        }
    }
    if !pointer.is_down {
        workspace.edit("Move a corner", |edit| edit.reshape_room(room, ring, corners));
    }
    overlay
}

/// Follows the drag of a wall, door or window. A door or window slides to the nearest wall.
fn drag_fixture(workspace: &mut Workspace, pointer: &Pointer, id: ElementId, drag: Segment) -> Overlay {
    let Some((part, pose)) = workspace.project().get(id).and_then(|part| Some((part.clone(), part.pose?)))
    else {
        return Overlay::default();
    };
    let is_opening = matches!(part.kind, Kind::Door | Kind::Window) && part.outline.is_empty();
    let fitted = workspace
        .scene
        .state()
        .opening_near(pointer.storey, &[], drag.1, &part)
        .filter(|_| is_opening && !pointer.is_free);
    let to = pose.at(pose.position() + pointer.on_grid(drag.1 - drag.0));
    let overlay = openings::preview(fitted.as_ref().unwrap_or(&Element { pose: Some(to), ..part.clone() }));
    if !pointer.is_down {
        workspace.edit(&format!("Move a {}", part.noun()), |edit| match fitted {
            Some(fitted) => edit.move_opening(fitted),
            None => edit.rearrange(When::Now, &[(id, to)]),
        });
        if !is_opening {
            workspace
                .toast("Rooms keep their outlines. Select one to drag its corners, or to draw it again.");
        }
    }
    overlay
}
