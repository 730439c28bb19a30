//! The tools of the plan. Each turns the pointer into an [`Overlay`] and, when its gesture ends, into one edit.

mod faults;
mod handles;
mod openings;
mod paths;
mod placing;
mod pointer;

use egui::{CursorIcon, Key, Modifiers, Response, Ui};
use glam::DVec2;
use lucide_icons::Icon;

use self::pointer::Pointer;
use crate::app::App;
use crate::app::dropping::Tip;
use crate::app::view::{Mode, Tab};
use crate::drawing::Figure;
use crate::edit::NumberPattern;
use crate::floorplan::{Kit, Template, catalogue};
use crate::geometry::{Outline, Snap};
use crate::model::{ModelId, SpaceId, StoreyId, UnderlayId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Measure,
    Fault,
    Furniture,
    Workstations,
    Paste,
    Rectangle,
    Polygon,
    Enclose,
    Split,
    Wall,
    Door,
    Window,
    ScalePicture(UnderlayId),
    MovePicture(UnderlayId),
    LevelPicture(UnderlayId),
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Select => "Select and drag",
            Self::Measure => "Measure",
            Self::Fault => "Point at a fault",
            Self::Furniture => "Place furniture",
            Self::Workstations => "Place workstations",
            Self::Paste => "Paste furniture",
            Self::Rectangle => "Rectangular room",
            Self::Polygon => "Room by its corners",
            Self::Enclose => "Room from walls",
            Self::Split => "Split a room",
            Self::Wall => "Draw walls",
            Self::Door => "Add doors",
            Self::Window => "Add windows",
            Self::ScalePicture(_) => "Set the scale",
            Self::LevelPicture(_) => "Straighten it",
            Self::MovePicture(_) => "Move the picture",
        }
    }

    pub fn icon(self) -> Icon {
        match self {
            Self::Select => Icon::MousePointer2,
            Self::Fault => Icon::Wrench,
            Self::Measure | Self::ScalePicture(_) => Icon::Ruler,
            Self::Furniture | Self::Paste => Icon::Armchair,
            Self::Workstations => Icon::LayoutGrid,
            Self::Rectangle => Icon::Square,
            Self::Polygon => Icon::Pentagon,
            Self::Enclose => Icon::PaintBucket,
            Self::Split => Icon::Scissors,
            Self::Wall => Icon::BrickWall,
            Self::Door => Icon::DoorOpen,
            Self::Window => Icon::Blinds,
            Self::MovePicture(_) | Self::LevelPicture(_) => Icon::Move,
        }
    }

    /// The building itself can only be corrected, not planned.
    pub fn is_for_the_present(self) -> bool {
        !matches!(self, Self::Select | Self::Measure | Self::Fault) && !self.is_placing()
    }

    pub fn is_placing(self) -> bool {
        matches!(self, Self::Furniture | Self::Workstations | Self::Paste)
    }

    pub fn makes_rooms(self) -> bool {
        matches!(self, Self::Rectangle | Self::Polygon | Self::Enclose)
    }

    fn takes_lengths(self) -> bool {
        matches!(self, Self::Rectangle | Self::Polygon | Self::Wall | Self::Measure)
    }
}

/// The tool in hand, how far its gesture has come, and the settings of all tools.
pub struct Toolbox {
    pub tool: Tool,
    /// The gesture's storey and its points so far.
    storey: Option<StoreyId>,
    points: Vec<DVec2>,
    typed: String,
    /// The last measurement, shown until the next begins.
    measured: Vec<DVec2>,
    /// Whether the button has been down since a drag began, on the plan or in the catalogue.
    pub is_held: bool,
    grip: Option<handles::Grip>,
    survey: Option<placing::Survey>,
    /// The room that gets the next outline, instead of a new one.
    pub outline_for: Option<SpaceId>,
    pub turn_deg: f64,
    pub model: ModelId,
    pub search: String,
    pub template: Template,
    pub fills_rooms: bool,
    pub pattern: NumberPattern,
    pub copied: Option<Kit>,
    pub wall_m: f64,
    pub door_m: f64,
    pub window_m: f64,
    pub shows_zones: bool,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self {
            tool: Tool::Select,
            storey: None,
            points: Vec::new(),
            typed: String::new(),
            measured: Vec::new(),
            is_held: false,
            grip: None,
            survey: None,
            outline_for: None,
            turn_deg: 0.0,
            model: catalogue::id_of("Desk 160"),
            search: String::new(),
            template: Template::default(),
            fills_rooms: false,
            pattern: NumberPattern::default(),
            copied: None,
            wall_m: 0.12,
            door_m: 0.9,
            window_m: 1.2,
            shows_zones: false,
        }
    }
}

impl Toolbox {
    fn abort(&mut self) {
        (self.points, self.typed, self.measured, self.is_held, self.grip) = Default::default();
    }

    fn is_busy(&self) -> bool {
        !self.points.is_empty() || self.is_held || self.grip.is_some()
    }

    /// While a length is being typed, letters are no shortcuts.
    pub fn is_typing(&self) -> bool {
        !self.typed.is_empty()
    }

    pub fn hint(&self) -> Option<&'static str> {
        Some(match (self.tool, self.points.is_empty()) {
            (Tool::Select, _) => return None,
            (Tool::Workstations, _) if self.fills_rooms => "Click in a room to fill it.",
            (Tool::Furniture | Tool::Workstations | Tool::Paste, _) => {
                "Click to place one, or drag out a row or grid. R turns it."
            }
            (Tool::Rectangle, true) => {
                "Drag from corner to corner, or click the first. Alt turns snapping off."
            }
            (Tool::Rectangle, false) => {
                "Click the opposite corner, or type the size, like 4 x 3, and press Enter."
            }
            (Tool::Polygon | Tool::Wall | Tool::Measure, true) => {
                "Click the first point. Alt turns snapping off."
            }
            (Tool::Polygon | Tool::Wall | Tool::Measure, false) => {
                "Click the next point, or type a length and press Enter. Enter ends it; Backspace takes a point back."
            }
            (Tool::Fault, _) => "Click the item, door or room that has the fault.",
            (Tool::Enclose, _) => "Click inside walls. Doors and windows in them count as closed.",
            (Tool::Split, _) => "Drag a line across a room.",
            (Tool::Door, _) => "Click beside a wall, on the side that the door opens to.",
            (Tool::Window, _) => "Click on a wall.",
            (Tool::ScalePicture(_), _) => {
                "Click both ends of something whose length you know. The longer, the better."
            }
            (Tool::LevelPicture(_), _) => {
                "Click both ends of a long wall that should run straight across or down."
            }
            (Tool::MovePicture(_), _) => "Drag a point of the picture to where it belongs.",
        })
    }
}

/// What a tool shows over the plan.
#[derive(Default)]
pub struct Overlay {
    pub areas: Vec<Outline>,
    /// Shown in the colour of an error.
    pub misfits: Vec<Outline>,
    pub figures: Vec<Figure>,
    /// With the length of each stretch beside it.
    pub path: Vec<DVec2>,
    pub snap: Option<(DVec2, Snap)>,
    /// Each with whether it is a corner already.
    pub handles: Vec<(DVec2, bool)>,
    pub tip: Option<Tip>,
    /// Whether the pointer is the tool's, and so selects and drags nothing.
    pub has_pointer: bool,
}

impl App {
    pub(super) fn use_tool(&mut self, tool: Tool) {
        let tools = &mut self.view.tools;
        tools.abort();
        tools.outline_for.take_if(|_| !tool.makes_rooms());
        tools.tool = tool;
        tools.turn_deg = 0.0;
        self.view.tab = Tab::Plan;
        if tool.is_for_the_present() {
            self.view.mode = Mode::EditFloor;
        }
    }
}

/// Puts down a tool that no longer applies. Escape ends a gesture, or else puts the tool down.
pub fn begin_frame(app: &mut App) {
    let view = &mut app.view;
    let project = app.document.history.project();
    let is_orphan = matches!(view.tools.tool, Tool::ScalePicture(id) | Tool::MovePicture(id) | Tool::LevelPicture(id)
        if project.get(id).is_none_or(|underlay| Some(underlay.storey) != view.storey));
    if is_orphan || (view.is_planning() && view.tools.tool.is_for_the_present()) || view.tab != Tab::Plan {
        view.tools.tool = Tool::Select;
        view.tools.outline_for = None;
        view.tools.abort();
    }
    if std::mem::replace(&mut view.tools.storey, view.storey) != view.storey {
        view.tools.abort();
    }
    view.tools
        .outline_for
        .take_if(|room| project.get(*room).is_none_or(|room| Some(room.storey) != view.storey));
    let is_wanted = app.view.tools.is_busy() || app.view.tools.tool != Tool::Select;
    if is_wanted
        && has_keyboard(app)
        && app.ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
    {
        if app.view.tools.is_busy() { app.view.tools.abort() } else { app.use_tool(Tool::Select) }
    }
}

fn has_keyboard(app: &App) -> bool {
    !app.is_blocked() && !app.ctx.text_edit_focused() && !egui::Popup::is_any_open(&app.ctx)
}

pub fn handle(app: &mut App, ui: &Ui, response: &Response, is_panning: bool) -> Overlay {
    let (tool, Some(storey)) = (app.view.tools.tool, app.view.storey) else { return Overlay::default() };
    let pointer = Pointer::read(app, ui, response, is_panning);
    let overlay = match tool {
        Tool::Select => return handles::handle(app, ui, &pointer, storey),
        Tool::Furniture | Tool::Workstations | Tool::Paste => placing::handle(app, &pointer, storey),
        Tool::Door | Tool::Window => openings::handle(app, &pointer, storey),
        Tool::Fault => faults::handle(app, &pointer),
        Tool::Enclose => paths::enclose(app, &pointer, storey),
        _ => paths::handle(app, &pointer, storey),
    };
    app.view.tools.is_held &= pointer.is_down;
    if pointer.at.is_some() && !is_panning {
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
    }
    Overlay { has_pointer: true, ..overlay }
}
