//! Keeps one of each tool, and hands the pointer and Escape to the one in hand.

use egui::{CursorIcon, Key, Modifiers, PointerButton, Response};

use super::{Overlay, Pointer, TOOLS, Tool};
use crate::app::state::{Tab, ToolInfo, ToolTarget, Workspace};
use crate::model::{Object, Project, StoreyId};

/// An entry in the list of tools.
pub struct Listing {
    pub info: fn() -> ToolInfo,
    create: fn() -> Box<dyn Tool>,
}

pub const fn listing<T: Tool + Default + 'static>() -> Listing {
    Listing { info: T::info, create: || Box::new(T::default()) }
}

pub struct Toolbox {
    /// These are in the order of [`TOOLS`].
    tools: Vec<Box<dyn Tool>>,
    /// The storey on which the gesture began.
    storey: Option<StoreyId>,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self { tools: TOOLS.iter().map(|tool| (tool.create)()).collect(), storey: None }
    }
}

fn index_in_hand(workspace: &Workspace) -> usize {
    TOOLS.iter().position(|tool| (tool.info)() == workspace.view.tool.info).unwrap_or_default()
}

/// Returns the storey of a room or a picture, or `None` once it has been deleted.
fn storey_of(project: &Project, target: Object) -> Option<StoreyId> {
    match target {
        Object::Space(id) => project.get(id).map(|room| room.storey),
        Object::Underlay(id) => project.get(id).map(|underlay| underlay.storey),
        _ => None,
    }
}

impl Toolbox {
    pub fn in_hand(&mut self, workspace: &mut Workspace) -> &mut dyn Tool {
        if std::mem::take(&mut workspace.view.tool.is_just_picked) {
            self.abort(workspace);
        }
        self.tools[index_in_hand(workspace)].as_mut()
    }

    pub fn is_typing(&self, workspace: &Workspace) -> bool {
        self.tools[index_in_hand(workspace)].is_typing()
    }

    fn is_busy(&mut self, workspace: &mut Workspace) -> bool {
        self.in_hand(workspace).is_busy() || workspace.view.tool.is_held
    }

    fn abort(&mut self, workspace: &mut Workspace) {
        workspace.view.tool.is_held = false;
        for tool in &mut self.tools {
            tool.abort();
        }
    }

    /// Puts down a tool that no longer applies. Escape ends a gesture, or else puts the tool down.
    pub fn begin_frame(&mut self, workspace: &mut Workspace) {
        let project = workspace.document.history.project();
        let view = &mut workspace.view;
        view.tool.target.take_if(|target| storey_of(project, *target) != view.storey);
        let tool = view.tool.info;
        let lacks_picture = tool.target == ToolTarget::Picture && view.tool.target.is_none();
        if lacks_picture || (view.is_planning() && tool.is_for_the_present()) || view.tab != Tab::Plan {
            workspace.put_tool_down();
        }
        if std::mem::replace(&mut self.storey, workspace.view.storey) != workspace.view.storey {
            self.abort(workspace);
        }

        let is_busy = self.is_busy(workspace);
        let wants_escape = (is_busy || !workspace.view.tool.is_select()) && has_keyboard(workspace);
        if wants_escape && workspace.ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
            if is_busy { self.abort(workspace) } else { workspace.put_tool_down() }
        }
    }

    /// Gives the pointer to the tool in hand. `response` is that of the plan.
    pub fn update(&mut self, workspace: &mut Workspace, response: &Response, is_panning: bool) -> Overlay {
        let Some(storey) = workspace.view.storey else { return Overlay::default() };
        let is_select = workspace.view.tool.is_select();
        let was_busy = self.is_busy(workspace);
        let has_begun = !is_select && response.drag_started_by(PointerButton::Primary) && !is_panning;
        workspace.view.tool.is_held |= has_begun;
        if was_busy || has_begun || (!is_select && response.clicked()) {
            // The plan must not slide away under the pointer as it grows.
            workspace.view.canvas.hold_still();
        }

        let pointer = Pointer::read(workspace, storey, response, is_panning);
        let overlay = self.in_hand(workspace).update(workspace, &pointer);
        if is_select {
            return overlay;
        }
        workspace.view.tool.is_held &= pointer.is_down;
        if pointer.at.is_some() && !is_panning {
            workspace.ctx.set_cursor_icon(CursorIcon::Crosshair);
        }
        Overlay { has_pointer: true, ..overlay }
    }
}

/// Whether keys go to the tool, and not to a dialog, a field or a menu.
pub fn has_keyboard(workspace: &Workspace) -> bool {
    !workspace.is_blocked() && !workspace.ctx.text_edit_focused() && !egui::Popup::is_any_open(&workspace.ctx)
}
