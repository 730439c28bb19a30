//! Keeps what is typed right after a key that opens a dialog until the dialog is there to take it.
//! On a busy computer those letters would otherwise come in the same frame, and act as shortcuts.

use egui::{Context, Event, Key, RawInput, Ui};

use crate::app::state::Action;

/// A dialog needs one pass to find its size, and one to give its field the keyboard.
const PASSES_TO_OPEN: u8 = 2;

#[derive(Default)]
pub struct TypeAhead {
    held: Vec<Event>,
    passes_to_wait: u8,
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
            if is_waiting && matches!(event, Event::Key { .. } | Event::Text(_) | Event::Paste(_)) {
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
        if self.passes_to_wait > 0 || !self.held.is_empty() {
            ui.ctx().request_repaint();
        }
    }
}
