//! Which tool is in hand. The tools themselves are in `app::tools`.

use super::{Mode, Tab, Workspace};
use crate::model::Object;
use egui::Key;
use lucide_icons::Icon;

/// Decides where a tool is offered, and whether it can be used while moves are planned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolGroup {
    /// Tools that act on what is pointed at, without drawing or placing anything. They work in either mode.
    Pointer,
    /// Tools that write and draw over the plan, in either mode.
    Notes,
    /// Tools that draw rooms. Picking one switches to editing the floor.
    Rooms,
    /// Tools that draw walls and openings. Picking one switches to editing the floor.
    Building,
    /// Tools that set furniture down, in either mode.
    Furniture,
    /// Like `Furniture`, but not in the strip of tools.
    Clipboard,
    /// Tools that fit a picture. Only its inspector offers them.
    Picture,
}

impl ToolGroup {
    /// The groups in the strip beside the plan, from the top down.
    pub const IN_STRIP: [Self; 5] =
        [Self::Pointer, Self::Notes, Self::Rooms, Self::Building, Self::Furniture];
}

/// What a tool can be aimed at with [`Workspace::use_tool_on`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolTarget {
    Nothing,
    /// A room that gets the next outline. Without one, the tool makes a new room.
    Room,
    /// A picture, without which the tool cannot work.
    Picture,
}

/// What menus, keys and the strip of tools need to know of a tool. Tools are told apart by their names.
#[derive(Clone, Copy, Debug)]
pub struct ToolInfo {
    pub name: &'static str,
    pub icon: Icon,
    pub group: ToolGroup,
    pub key: Option<Key>,
    pub target: ToolTarget,
}

impl PartialEq for ToolInfo {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Default for ToolInfo {
    fn default() -> Self {
        Self::SELECT
    }
}

impl ToolInfo {
    /// The tool that is in hand when no other is.
    pub const SELECT: Self =
        Self::new("Select and drag", Icon::MousePointer2, ToolGroup::Pointer).key(Key::V);

    pub const fn new(name: &'static str, icon: Icon, group: ToolGroup) -> Self {
        Self { name, icon, group, key: None, target: ToolTarget::Nothing }
    }

    pub const fn key(self, key: Key) -> Self {
        Self { key: Some(key), ..self }
    }

    pub const fn aimed_at(self, target: ToolTarget) -> Self {
        Self { target, ..self }
    }

    /// Whether the tool changes the building itself, which can only be corrected and not planned.
    pub fn is_for_the_present(self) -> bool {
        matches!(self.group, ToolGroup::Rooms | ToolGroup::Building | ToolGroup::Picture)
    }

    pub fn places_furniture(self) -> bool {
        matches!(self.group, ToolGroup::Furniture | ToolGroup::Clipboard)
    }
}

#[derive(Default)]
pub struct ToolChoice {
    pub info: ToolInfo,
    pub target: Option<Object>,
    /// How far the furniture at the pointer has been turned.
    pub turn_deg: f64,
    /// Whether the button has been down since a drag began, on the plan or in the catalogue.
    pub is_held: bool,
    /// Tells the toolbox to abort whatever gesture was under way.
    pub is_just_picked: bool,
}

impl ToolChoice {
    pub fn is_select(&self) -> bool {
        self.info == ToolInfo::SELECT
    }

    fn of(info: ToolInfo, target: Option<Object>) -> Self {
        Self { info, target, is_just_picked: true, ..Self::default() }
    }
}

impl Workspace {
    /// Picks a tool. It takes over the target of the last one, if both are aimed at the same kind of thing.
    pub fn use_tool(&mut self, tool: ToolInfo) {
        let last = &self.view.tool;
        self.view.tool = ToolChoice::of(tool, last.target.filter(|_| last.info.target == tool.target));
        self.view.tab = Tab::Plan;
        if tool.is_for_the_present() {
            self.view.mode = Mode::EditFloor;
        }
    }

    pub fn use_tool_on(&mut self, tool: ToolInfo, target: impl Into<Object>) {
        self.use_tool(tool);
        self.view.tool.target = Some(target.into());
    }

    pub fn put_tool_down(&mut self) {
        self.view.tool = ToolChoice::of(ToolInfo::SELECT, None);
    }
}
