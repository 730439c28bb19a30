//! Judging a drag while it lasts, and dropping what it carries when it ends.

use crate::app::state::{Drag, Tab, Workspace};
use crate::app::ui::{Tip, show_tip, widgets};
use crate::moves::{DragPayload, DropTarget, DropVerdict};
use egui::{CursorIcon, Id, Key, LayerId, Order, Pos2, Ui, vec2};

impl Workspace {
    /// Notes that the pointer is over `target`, and returns what a drop would do. Without a drag it returns `None`.
    pub fn drag_over(&mut self, target: DropTarget) -> Option<DropVerdict> {
        let mut drag = self.drag.take()?;
        let judged = drag.judged.take().filter(|(judged, ..)| *judged == target).unwrap_or_else(|| {
            let verdict = self.judge(&drag.payload, target);
            let tip = self.describe_drop(&drag.payload, target, &verdict);
            (target, verdict, tip)
        });
        let verdict = judged.1.clone();
        self.drag = Some(Drag { target: Some(target), judged: Some(judged), ..drag });
        Some(verdict)
    }
}

/// Ends the drag on release or Escape, and otherwise shows its tip.
pub fn finish_drag(workspace: &mut Workspace, ui: &Ui) {
    let Some(mut drag) = workspace.drag.take() else { return };
    let (is_escaped, is_down, pointer) =
        ui.input(|i| (i.key_pressed(Key::Escape), i.pointer.primary_down(), i.pointer.latest_pos()));
    let target = drag.target.take();
    if is_escaped || !is_down {
        if let Some(target) = target.filter(|_| !is_escaped) {
            workspace.drop_payload(&drag.payload, target);
        }
        return ui.ctx().request_repaint();
    }
    let tip = match (&drag.judged, target, drag.held) {
        (Some((.., tip)), Some(_), _) => tip.clone(),
        (.., Some((storey, _))) if Some(storey) != workspace.view.storey => {
            Tip { title: format!("Hold to go to {}", workspace.project().name_of(storey)), ..Tip::default() }
        }
        _ => {
            let title = crate::text::capitalised(&workspace.name_group(&drag.payload.subjects));
            Tip::new(
                title,
                if workspace.view.tab == Tab::Plan {
                    "Drop on a desk or room"
                } else {
                    "Drop on another storey"
                },
            )
        }
    };
    ui.ctx().set_cursor_icon(if tip.is_refusal { CursorIcon::NotAllowed } else { CursorIcon::Grabbing });
    if let Some(pointer) = pointer {
        paint_people(workspace, ui, &drag.payload, pointer);
        show_tip(ui, &tip, pointer);
    }
    workspace.drag = Some(drag);
}

/// Paints the first few of the people who are being dragged, as a stack under the pointer.
fn paint_people(workspace: &Workspace, ui: &Ui, payload: &DragPayload, pointer: Pos2) {
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("drag load")));
    let people: Vec<_> =
        payload.subjects.iter().filter(|subject| subject.person().is_some()).take(3).collect();
    for (index, person) in people.into_iter().enumerate().rev() {
        widgets::paint_subject(
            &painter,
            workspace.project(),
            *person,
            pointer + vec2(5.0, -4.0) * index as f32,
            13.0,
        );
    }
}
