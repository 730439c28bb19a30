//! Numbering rooms by clicking along a corridor.

use egui::{Key, Ui};
use lucide_icons::Icon;

use super::{Overlay, Pointer, Tool};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::app::ui::widgets::{self, Counter};

#[derive(Default)]
pub struct NumberRooms(Counter);

impl Tool for NumberRooms {
    fn info() -> ToolInfo {
        ToolInfo::new("Number rooms", Icon::Hash, ToolGroup::Rooms).key(Key::T)
    }

    fn hint(&self) -> &'static str {
        Counter::HINT
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let scene = workspace.scene.clone();
        let Some(room) = pointer.at.and_then(|at| scene.state().room_at(pointer.storey, at)) else {
            return Overlay::default();
        };
        match self.0.number() {
            Ok(number) if pointer.is_clicked => {
                let numbered =
                    workspace.edit(&format!("Number {number}"), |edit| edit.renumber_space(room.id, &number));
                if numbered.is_some() {
                    self.0.count_on();
                }
            }
            Err(reason) if pointer.is_clicked => workspace.toast_error(reason),
            _ => {}
        }
        let tip = self.0.number().ok().map(|number| Tip::new(number, format!("Instead of {}", room.number)));
        Overlay { areas: vec![room.outline.clone()], tip, ..Overlay::default() }
    }

    fn abort(&mut self) {
        self.0.ask_again();
    }

    fn settings(&mut self, _workspace: &mut Workspace, ui: &mut Ui) {
        widgets::section(ui, "", |ui| self.0.show(ui));
    }
}
