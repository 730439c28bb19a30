//! The tools of the plan. Each turns the pointer into an [`Overlay`] and, when its gesture ends, into one edit.

mod drawn_desks;
mod fault;
mod furniture;
mod measure;
mod neighbourhood;
mod notes;
mod numbering;
mod openings;
mod path;
mod picture;
mod placing;
mod pointer;
mod rooms;
mod select;
mod study;
mod tiles;
mod toolbox;
mod wall;
mod workstations;

use egui::Ui;
use glam::DVec2;

pub use self::fault::PointAtFault;
pub use self::furniture::PasteFurniture;
pub use self::neighbourhood::PaintNeighbourhood;
use self::path::ByPoints;
pub use self::path::PathTool;
pub use self::picture::ScalePicture;
use self::pointer::Pointer;
pub use self::rooms::{PolygonRoom, RectangleRoom, RoomFromWalls};
pub use self::toolbox::Toolbox;
use self::toolbox::{Listing, listing};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::drawing::Figure;
use crate::geometry::{Outline, Snap};

/// Every tool. The strip of tools, the menus, the finder, the keys and the help all follow this list.
const TOOLS: &[Listing] = &[
    listing::<select::Select>(),
    listing::<ByPoints<measure::Measure>>(),
    listing::<PaintNeighbourhood>(),
    listing::<PointAtFault>(),
    listing::<notes::AddNote>(),
    listing::<ByPoints<notes::DrawArrow>>(),
    listing::<ByPoints<notes::Highlight>>(),
    listing::<ByPoints<RectangleRoom>>(),
    listing::<ByPoints<PolygonRoom>>(),
    listing::<RoomFromWalls>(),
    listing::<ByPoints<rooms::SplitRoom>>(),
    listing::<numbering::NumberRooms>(),
    listing::<ByPoints<wall::DrawWalls>>(),
    listing::<openings::AddDoor>(),
    listing::<openings::AddWindow>(),
    listing::<drawn_desks::SeatAtDrawnDesk>(),
    listing::<furniture::PlaceFurniture>(),
    listing::<workstations::PlaceWorkstations>(),
    listing::<PasteFurniture>(),
    listing::<ByPoints<ScalePicture>>(),
    listing::<ByPoints<picture::MovePicture>>(),
    listing::<ByPoints<picture::StraightenPicture>>(),
];

pub fn in_group(group: ToolGroup) -> impl Iterator<Item = ToolInfo> {
    TOOLS.iter().map(|tool| (tool.info)()).filter(move |tool| tool.group == group)
}

/// A tool keeps its settings and the state of its gesture in its own fields. One that collects points implements
/// [`PathTool`] instead.
pub trait Tool {
    fn info() -> ToolInfo
    where
        Self: Sized;

    /// Says what to do next, under the tool's name in the inspector.
    fn hint(&self) -> &'static str;

    /// Runs in every frame in which the tool is in hand, and returns what to show over the plan.
    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay;

    /// Whether a gesture is under way. Escape then aborts the gesture instead of putting the tool down.
    fn is_busy(&self) -> bool {
        false
    }

    /// Forgets the gesture, but not the settings.
    fn abort(&mut self) {}

    /// Whether the tool is taking typed text, so that letters are no shortcuts.
    fn is_typing(&self) -> bool {
        false
    }

    /// Shows the tool's settings in the inspector.
    fn settings(&mut self, _workspace: &mut Workspace, _ui: &mut Ui) {}
}

/// What a tool shows over the plan.
#[derive(Default)]
pub struct Overlay {
    pub areas: Vec<Outline>,
    /// These are shown in the colour of an error.
    pub misfits: Vec<Outline>,
    pub figures: Vec<Figure>,
    /// This is drawn with the length of each stretch beside it.
    pub path: Vec<DVec2>,
    /// An arrow or area that is being drawn or dragged.
    pub note: Option<crate::model::NoteShape>,
    pub snap: Option<(DVec2, Snap)>,
    /// Each point comes with whether it is a corner already, or would add one.
    pub handles: Vec<(DVec2, bool)>,
    pub tip: Option<Tip>,
    /// Whether the pointer is the tool's, and so selects and drags nothing. The toolbox sets this for every tool but
    /// Select.
    pub has_pointer: bool,
}
