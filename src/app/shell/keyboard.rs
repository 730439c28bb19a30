//! Turns key presses into actions, unless a field, a dialog or a drag has the keyboard.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::app::commands::COPIED_FURNITURE;
use crate::app::state::{Action, Tab, Workspace};
use crate::app::tools::{PasteFurniture, Tool, Toolbox};
use crate::floorplan::Adjustment;
use crate::model::Units;

impl Action {
    /// While a field is being typed in, it keeps these keys for itself.
    fn is_for_fields(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::SelectAll)
            || self.shortcut().is_none_or(|keys| !keys.modifiers.command)
    }
}

/// Binds the arrow keys to a nudge, which goes ten times as far with Shift.
fn nudges(units: Units) -> impl Iterator<Item = (Action, KeyboardShortcut)> {
    let step_m = if units == Units::Metric { 0.05 } else { Units::FOOT_M / 6.0 };
    let arrows = [
        (Key::ArrowLeft, -1.0, 0.0),
        (Key::ArrowRight, 1.0, 0.0),
        (Key::ArrowUp, 0.0, 1.0),
        (Key::ArrowDown, 0.0, -1.0),
    ];
    [(Modifiers::NONE, step_m), (Modifiers::SHIFT, step_m * 10.0)].into_iter().flat_map(
        move |(modifiers, by_m)| {
            arrows.map(|(key, x, y)| {
                (
                    Action::Adjust(Adjustment::Nudge(glam::dvec2(x, y) * by_m)),
                    KeyboardShortcut::new(modifiers, key),
                )
            })
        },
    )
}

pub fn take_shortcuts(workspace: &mut Workspace, toolbox: &Toolbox) {
    if workspace.is_blocked() || egui::Popup::is_any_open(&workspace.ctx) {
        return;
    }
    let ctx = workspace.ctx.clone();
    let is_typing = ctx.text_edit_focused() || toolbox.is_typing(workspace);
    let mut bound: Vec<_> = Action::in_menus()
        .filter(|action| !matches!(action, Action::PasteCells | Action::Copy))
        // A stray key must not switch to editing the present, nor take a point back and remove a move as well.
        .filter(|action| !matches!(action, Action::Use(tool) if tool.is_for_the_present() && workspace.view.is_planning()))
        .filter(|action| *action != Action::RemoveMove || workspace.view.tool.is_select())
        .filter_map(|a| Some((a, a.shortcut()?)))
        .collect();
    bound.extend([
        (Action::Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
        (Action::ZoomIn, KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
    ]);
    // On a Mac the key that is marked delete is this one. It comes last, so a move in view is removed rather than its person.
    if ctx.os().is_mac() && workspace.view.tool.is_select() {
        bound.retain(|(action, _)| *action != Action::RemoveMove || action.is_enabled(workspace));
        bound.push((Action::Delete, KeyboardShortcut::new(Modifiers::NONE, Key::Backspace)));
    }
    let is_unfocused = workspace.view.tab == Tab::Plan && ctx.memory(|memory| memory.focused().is_none());
    if is_unfocused {
        bound.extend(nudges(workspace.project().settings.units));
        let is_copied = ctx.input(|input| input.events.contains(&egui::Event::Copy));
        if is_copied && Action::Copy.is_enabled(workspace) {
            workspace.actions.push(Action::Copy);
        }
    }
    // A shortcut also matches with Shift held, so those that need it are tried first.
    bound.sort_by_key(|(_, keys)| !keys.modifiers.shift);
    for (action, keys) in bound {
        let suits_drag = workspace.drag.is_none()
            || matches!(
                action,
                Action::StoreyUp | Action::StoreyDown | Action::Fit | Action::ZoomIn | Action::ZoomOut
            );
        let is_free = suits_drag && !(is_typing && action.is_for_fields());
        if is_free && ctx.input_mut(|input| input.consume_shortcut(&keys)) && action.is_enabled(workspace) {
            if is_typing {
                ctx.memory_mut(|memory| memory.stop_text_input());
            }
            workspace.actions.push(action);
        }
    }
    let pasted = ctx.input(|input| {
        input
            .events
            .iter()
            .find_map(|e| if let egui::Event::Paste(text) = e { Some(text.clone()) } else { None })
    });
    match pasted.filter(|_| !is_typing) {
        Some(text)
            if text == COPIED_FURNITURE && Action::Use(PasteFurniture::info()).is_enabled(workspace) =>
        {
            workspace.use_tool(PasteFurniture::info())
        }
        Some(text) => workspace.import_pasted(&text),
        None => {}
    }
}
