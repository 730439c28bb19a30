//! Keeps what is typed right after a key that opens a dialog until the dialog is there to take it.
//! On a busy computer those letters would otherwise come in the same frame, and act as shortcuts.
//! Likewise, keeps what is typed during a background task until that is over.

use egui::{Context, Event, Key, RawInput, Ui};

use crate::app::state::{Action, Workspace};

/// A dialog needs one pass to find its size, and one to give its field the keyboard.
const PASSES_TO_OPEN: u8 = 2;

#[derive(Default)]
pub struct TypeAhead {
    held: Vec<Event>,
    passes_to_wait: u8,
    is_working: bool,
}

/// Tells the plugin, at the end of a frame, whether the window is busy.
pub fn note_what_is_open(workspace: &Workspace) {
    workspace.ctx.with_plugin(|plugin: &mut TypeAhead| {
        let was_working = std::mem::replace(&mut plugin.is_working, workspace.background_task.is_some());
        if was_working && !plugin.is_working {
            plugin.passes_to_wait = PASSES_TO_OPEN;
            // Nobody can have meant to confirm a dialog that they have not seen.
            let confirms = |event: &Event| matches!(event, Event::Key { key: Key::Enter | Key::Space, .. });
            plugin.held.retain(|event| !(workspace.has_open_dialog && confirms(event)));
        }
    });
}

fn may_open_a_dialog(event: &Event, is_typing: bool) -> bool {
    let Event::Key { key, modifiers, pressed: true, .. } = event else { return false };
    let mut shortcuts =
        [Action::Find, Action::MoveTo, Action::ExportForMovers].into_iter().filter_map(Action::shortcut);
    matches!(key, Key::Enter | Key::Escape)
        || shortcuts.any(|keys| {
            keys.logical_key == *key
                && keys.modifiers.command == modifiers.command
                && (modifiers.command || !is_typing)
        })
}

impl egui::Plugin for TypeAhead {
    fn debug_name(&self) -> &'static str {
        "Type-ahead"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        let is_typing = ctx.text_edit_focused();
        let mut is_waiting = self.passes_to_wait > 0;
        self.passes_to_wait = self.passes_to_wait.saturating_sub(1);
        let events = std::mem::take(&mut self.held).into_iter().chain(std::mem::take(&mut input.events));
        let mut events = events.peekable();
        while let Some(event) = events.next() {
            // Escape cancels the task, so it cannot wait for its end.
            let waits_for_work = self.is_working && !matches!(event, Event::Key { key: Key::Escape, .. });
            if (is_waiting || waits_for_work)
                && matches!(event, Event::Key { .. } | Event::Text(_) | Event::Paste(_))
            {
                self.held.push(event);
                continue;
            }
            let is_opening = may_open_a_dialog(&event, is_typing);
            let is_letter = matches!(event, Event::Key { key, modifiers, .. } if modifiers.is_none() && key.name().len() == 1);
            input.events.push(event);
            if is_opening {
                // The letter of the shortcut itself is not meant for the dialog.
                input.events.extend(events.next_if(|next| is_letter && matches!(next, Event::Text(_))));
                is_waiting = true;
                self.passes_to_wait = PASSES_TO_OPEN;
            }
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        if self.passes_to_wait > 0 || !(self.held.is_empty() || self.is_working) {
            ui.ctx().request_repaint();
        }
    }
}
