//! The key of each action.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::app::state::{Action, Tab};

impl Action {
    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let plain = Modifiers::NONE;
        let command = Modifiers::COMMAND;
        let shifted = Modifiers::COMMAND | Modifiers::SHIFT;
        let (modifiers, key) = match self {
            Self::New => (command, Key::N),
            Self::Open => (command, Key::O),
            Self::Save => (command, Key::S),
            Self::SaveAs => (shifted, Key::S),
            Self::Import => (command, Key::I),
            Self::PasteCells => (command, Key::V),
            Self::ExportForMovers => (command, Key::E),
            Self::Print => (command, Key::P),
            Self::Quit => (command, Key::Q),
            Self::Undo => (command, Key::Z),
            Self::Redo => (shifted, Key::Z),
            Self::Find => (command, Key::K),
            Self::SelectAll => (command, Key::A),
            Self::Delete => (plain, Key::Delete),
            Self::Show(Tab::Plan) => (command, Key::Num1),
            Self::Show(Tab::Schedule) => (command, Key::Num2),
            Self::Show(Tab::Occupancy) => (command, Key::Num3),
            Self::Show(Tab::Costs) => (command, Key::Num4),
            Self::Show(Tab::Assets) => (command, Key::Num5),
            Self::Show(Tab::People) => (command, Key::Num6),
            Self::Split => (plain, Key::S),
            Self::MarkDone => (plain, Key::D),
            Self::Fit => (plain, Key::F),
            Self::ZoomIn => (plain, Key::Plus),
            Self::ZoomOut => (plain, Key::Minus),
            Self::StoreyUp => (plain, Key::PageUp),
            Self::StoreyDown => (plain, Key::PageDown),
            Self::Flip => (plain, Key::B),
            Self::MoveTo => (plain, Key::M),
            Self::Park => (plain, Key::P),
            Self::MoveOut => (plain, Key::O),
            Self::Turn => (plain, Key::R),
            Self::RemoveMove => (plain, Key::Backspace),
            Self::Help => (plain, Key::F1),
            Self::Rename => (plain, Key::F2),
            Self::Copy => (command, Key::C),
            Self::Duplicate => (command, Key::D),
            Self::TurnALittle => (Modifiers::SHIFT, Key::R),
            Self::ToggleArrows => (plain, Key::A),
            Self::ToggleZones => (plain, Key::Z),
            Self::Use(tool) => (plain, tool.key?),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }
}
