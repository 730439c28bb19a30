//! The name, the hint and the settings of the active tool.

use egui::Ui;

use super::layout::heading;
use crate::app::state::{ToolGroup, Workspace};
use crate::app::tools::Toolbox;
use crate::model::{Object, Space};

/// Shows the active tool. Returns whether to show the selection under it too, as for a room that was just drawn.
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
