//! The key of each command, and when the keyboard may give it.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::app::App;
use crate::app::actions::Action;
use crate::app::actions::Action::{
    Adjust, Copy, Delete, Duplicate, ExportForMovers, Find, Fit, Flip, Help, Import, MarkDone, MoveOut,
    MoveTo, New, Open, Park, PasteCells, Quit, Redo, RemoveMove, Save, SaveAs, SelectAll, Show, Split,
    StoreyDown, StoreyUp, ToggleArrows, ToggleZones, Turn, TurnALittle, Undo, Use, ZoomIn, ZoomOut,
};
use crate::app::tools::Tool;
use crate::app::view::Tab;
use crate::floorplan::Adjustment;
use crate::model::Units;

impl Action {
    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let plain = Modifiers::NONE;
        let command = Modifiers::COMMAND;
        let shifted = Modifiers::COMMAND | Modifiers::SHIFT;
        let (modifiers, key) = match self {
            New => (command, Key::N),
            Open => (command, Key::O),
            Save => (command, Key::S),
            SaveAs => (shifted, Key::S),
            Import => (command, Key::I),
            PasteCells => (command, Key::V),
            ExportForMovers => (command, Key::E),
            Quit => (command, Key::Q),
            Undo => (command, Key::Z),
            Redo => (shifted, Key::Z),
            Find => (command, Key::K),
            SelectAll => (command, Key::A),
            Delete => (plain, Key::Delete),
            Show(Tab::Plan) => (command, Key::Num1),
            Show(Tab::Schedule) => (command, Key::Num2),
            Show(Tab::Occupancy) => (command, Key::Num3),
            Show(Tab::Costs) => (command, Key::Num4),
            Show(Tab::Assets) => (command, Key::Num5),
            Show(Tab::People) => (command, Key::Num6),
            Split => (plain, Key::S),
            MarkDone => (plain, Key::D),
            Fit => (plain, Key::F),
            ZoomIn => (plain, Key::Plus),
            ZoomOut => (plain, Key::Minus),
            StoreyUp => (plain, Key::PageUp),
            StoreyDown => (plain, Key::PageDown),
            Flip => (plain, Key::B),
            MoveTo => (plain, Key::M),
            Park => (plain, Key::P),
            MoveOut => (plain, Key::O),
            Turn => (plain, Key::R),
            RemoveMove => (plain, Key::Backspace),
            Help => (plain, Key::F1),
            Copy => (command, Key::C),
            Duplicate => (command, Key::D),
            TurnALittle => (Modifiers::SHIFT, Key::R),
            ToggleArrows => (plain, Key::A),
            ToggleZones => (plain, Key::Z),
            Use(Tool::Select) => (plain, Key::V),
            Use(Tool::Measure) => (plain, Key::L),
            Use(Tool::Furniture) => (plain, Key::U),
            Use(Tool::Workstations) => (plain, Key::K),
            Use(Tool::Rectangle) => (plain, Key::Q),
            Use(Tool::Polygon) => (plain, Key::Y),
            Use(Tool::Enclose) => (plain, Key::E),
            Use(Tool::Split) => (plain, Key::X),
            Use(Tool::Wall) => (plain, Key::W),
            Use(Tool::Door) => (plain, Key::G),
            Use(Tool::Window) => (plain, Key::N),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// While a field is being typed in, it keeps these keys for itself.
    fn is_for_fields(self) -> bool {
        matches!(self, Undo | Redo | SelectAll) || self.shortcut().is_none_or(|keys| !keys.modifiers.command)
    }
}

/// The arrow keys, and with Shift ten times as far.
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
                (Adjust(Adjustment::Nudge(glam::dvec2(x, y) * by_m)), KeyboardShortcut::new(modifiers, key))
            })
        },
    )
}

pub fn take_shortcuts(app: &mut App) {
    if app.is_blocked() || egui::Popup::is_any_open(&app.ctx) {
        return;
    }
    let ctx = app.ctx.clone();
    let is_typing = ctx.text_edit_focused() || app.view.tools.is_typing();
    let mut bound: Vec<_> = Action::in_menus()
        .filter(|action| !matches!(action, PasteCells | Copy))
        // A stray key must not switch to editing the present, nor take a point back and remove a move as well.
        .filter(|action| !matches!(action, Use(tool) if tool.is_for_the_present() && app.view.is_planning()))
        .filter(|action| *action != RemoveMove || app.view.tools.tool == Tool::Select)
        .filter_map(|a| Some((a, a.shortcut()?)))
        .collect();
    bound.extend([
        (Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
        (ZoomIn, KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
    ]);
    let is_unfocused = app.view.tab == Tab::Plan && ctx.memory(|memory| memory.focused().is_none());
    if is_unfocused {
        bound.extend(nudges(app.project().settings.units));
        let is_copied = ctx.input(|input| input.events.contains(&egui::Event::Copy));
        if is_copied && Copy.is_enabled(app) {
            app.queued.push(Copy);
        }
    }
    // A shortcut also matches with Shift held, so those that need it are tried first.
    bound.sort_by_key(|(_, keys)| !keys.modifiers.shift);
    for (action, keys) in bound {
        let suits_drag =
            app.drag.is_none() || matches!(action, StoreyUp | StoreyDown | Fit | ZoomIn | ZoomOut);
        let is_free = suits_drag && !(is_typing && action.is_for_fields());
        if is_free && ctx.input_mut(|input| input.consume_shortcut(&keys)) && action.is_enabled(app) {
            if is_typing {
                ctx.memory_mut(|memory| memory.stop_text_input());
            }
            app.queued.push(action);
        }
    }
    let pasted = ctx.input(|input| {
        input
            .events
            .iter()
            .find_map(|e| if let egui::Event::Paste(text) = e { Some(text.clone()) } else { None })
    });
    match pasted.filter(|_| !is_typing) {
        Some(text) if text == super::layout::COPIED_FURNITURE && Use(Tool::Paste).is_enabled(app) => {
            app.use_tool(Tool::Paste)
        }
        Some(text) => app.import_pasted(&text),
        None => {}
    }
}
