//! The name, the hint and the settings of the tool in hand.

use egui::Ui;

use super::heading;
use crate::app::state::{ToolGroup, Workspace};
use crate::app::tools::Toolbox;
use crate::model::{Object, Space};

/// Returns whether the selection is still worth showing under the tool, as the room that was just drawn is.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, toolbox: &mut Toolbox) -> bool {
    let info = workspace.view.tool.info;
    let room = workspace.view.tool.target.and_then(Object::id::<Space>);
    let title =
        room.map_or(info.name.to_owned(), |room| format!("Outline of {}", workspace.project().name_of(room)));
    let tool = toolbox.in_hand(workspace);
    heading(ui, &title, tool.hint(), None);
    tool.settings(workspace, ui);
    info.group == ToolGroup::Rooms && room.is_none() && workspace.view.selection.ids::<Space>().len() == 1
}
