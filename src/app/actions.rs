//! Every command once: its name, its shortcut and when it applies. Menus, the finder and the keyboard all use this.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::App;
use super::view::{Mode, Tab};
use crate::model::*;
use crate::tables::Table;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    New,
    Open,
    OpenSample,
    Save,
    SaveAs,
    Import,
    PasteCells,
    ExportForMovers,
    ExportTable(&'static Table),
    ExportTemplate(&'static Table),
    Quit,
    Undo,
    Redo,
    Find,
    SelectAll,
    SelectSimilar,
    Delete,
    AddPerson,
    AddDepartment,
    MakeWorkstations,
    Show(Tab),
    SetMode(Mode),
    Fit,
    ZoomIn,
    ZoomOut,
    StoreyUp,
    StoreyDown,
    Flip,
    ToggleDark,
    ToggleUnits,
    MoveTo,
    Park,
    MoveOut,
    Turn,
    RemoveMove,
    NewSchedule,
    RenameSchedule,
    DeleteSchedule,
    NewTask,
    Help,
    About,
    Split,
    CopySchedule,
    NewSideTask,
    NewMilestone,
    Sequence,
    ClearWaves,
    Approve,
    WithdrawApproval,
    Compare,
    MarkDone,
    MarkCancelled,
    Reopen,
    ExportCalendar,
}

use Action::*;

/// Each menu as groups of actions.
pub const MENUS: [(&str, &[&[Action]]); 6] = [
    (
        "File",
        &[
            &[New, Open, OpenSample],
            &[Save, SaveAs],
            &[Import, PasteCells, ExportForMovers, ExportCalendar],
            &[Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[Find, SelectAll, SelectSimilar, Delete],
            &[AddPerson, AddDepartment, MakeWorkstations],
        ],
    ),
    (
        "View",
        &[
            &[Show(Tab::Plan), Show(Tab::Schedule), Show(Tab::People)],
            &[SetMode(Mode::PlanMoves), SetMode(Mode::EditFloor)],
            &[Fit, ZoomIn, ZoomOut, StoreyUp, StoreyDown, Flip, Split],
            &[ToggleDark, ToggleUnits],
        ],
    ),
    ("Moves", &[&[MoveTo, Park, MoveOut, Turn, RemoveMove], &[MarkDone, MarkCancelled, Reopen]]),
    (
        "Schedule",
        &[
            &[NewTask, NewSideTask, NewMilestone],
            &[Sequence, ClearWaves],
            &[Approve, WithdrawApproval],
            &[NewSchedule, CopySchedule, Compare, RenameSchedule, DeleteSchedule],
        ],
    ),
    ("Help", &[&[Help, About]]),
];

impl Action {
    pub fn in_menus() -> impl Iterator<Item = Self> {
        MENUS.into_iter().flat_map(|(_, groups)| groups).copied().flatten().copied()
    }

    pub fn label(self, app: &App) -> String {
        let history = &app.document.history;
        let named =
            |verb: &str, name: Option<&str>| name.map_or(verb.to_owned(), |name| format!("{verb}: {name}"));
        let label = match self {
            Undo => return named("Undo", history.undo_name()),
            Redo => return named("Redo", history.redo_name()),
            ExportTable(table) => return format!("Export {}…", table.title.to_lowercase()),
            ExportTemplate(table) => return format!("Template for {}…", table.title.to_lowercase()),
            New => "New project",
            Open => "Open…",
            OpenSample => "Open the sample",
            Save => "Save",
            SaveAs => "Save as…",
            Import => "Import a building or sheet…",
            PasteCells => "Import copied cells",
            ExportForMovers => "Export for movers…",
            Quit => "Quit",
            Find => "Find…",
            SelectAll => "Select all",
            SelectSimilar => "Select all of the same type",
            Delete => "Delete…",
            AddPerson => "Add a person…",
            AddDepartment => "Add a department…",
            MakeWorkstations => "Make workstations at desks",
            Show(Tab::People) => "Show people and registers",
            Show(Tab::Schedule) => "Show the schedule",
            Show(_) => "Show the plan",
            Split if app.view.other_pane.is_some() => "Close the split view",
            Split => "Split the view",
            CopySchedule => "Copy as another scenario…",
            NewSideTask => "New side task",
            NewMilestone => "New milestone",
            Sequence => "Put in waves…",
            ClearWaves => "Clear the waves",
            Approve => "Approve",
            WithdrawApproval => "Make it a draft again",
            Compare => "Compare scenarios",
            MarkDone => "Mark as done",
            MarkCancelled => "Mark as cancelled",
            Reopen => "Mark as still to do",
            ExportCalendar => "Export calendar…",
            SetMode(Mode::PlanMoves) => "Switch to planning moves",
            SetMode(Mode::EditFloor) => "Switch to editing the floor",
            Fit => "Fit the storey",
            ZoomIn => "Zoom in",
            ZoomOut => "Zoom out",
            StoreyUp => "Storey above",
            StoreyDown => "Storey below",
            Flip => "Flip between before and after",
            ToggleDark if app.preferences.is_dark => "Use light colours",
            ToggleDark => "Use dark colours",
            ToggleUnits if app.project().settings.units == Units::Metric => "Use feet and inches",
            ToggleUnits => "Use metres",
            MoveTo => "Move to…",
            Park => "Park for later",
            MoveOut if app.view.is_planning() => "Move out",
            MoveOut => "Take off the plan",
            Turn => "Turn by 90°",
            RemoveMove => "Remove the move",
            NewSchedule => "New schedule…",
            RenameSchedule => "Rename schedule…",
            DeleteSchedule => "Delete schedule…",
            NewTask => "New task",
            Help => "Mouse and keyboard",
            About => "About Moveday",
        };
        label.to_owned()
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let (plain, command, shifted) =
            (Modifiers::NONE, Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT);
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
            Show(Tab::People) => (command, Key::Num3),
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
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    pub fn is_enabled(self, app: &App) -> bool {
        let (view, selected) = (&app.view, app.view.selection.objects());
        let is_plan = view.tab == Tab::Plan;
        let status = view.schedule.and_then(|id| app.project().get(id)).map(|schedule| schedule.status);
        let has_cargo = || {
            selected.iter().any(|o| {
                matches!(o, Object::Person(_) | Object::Element(_) | Object::Line(_) | Object::Space(_))
            })
        };
        match self {
            New | Open | OpenSample | Import | PasteCells | Quit | Find | ToggleDark | Help | About
            | ExportTemplate(_) => true,
            Undo => app.document.history.undo_name().is_some(),
            Redo => app.document.history.redo_name().is_some(),
            ExportForMovers => !app.project().storeys.is_empty(),
            RenameSchedule | DeleteSchedule => view.schedule.is_some(),
            Delete => !selected.is_empty(),
            SelectSimilar => selected
                .iter()
                .any(|o| matches!(o, Object::Person(_) | Object::Element(_) | Object::Space(_))),
            CopySchedule | Approve => status == Some(ScheduleStatus::Draft),
            WithdrawApproval => status == Some(ScheduleStatus::Approved),
            Sequence => app.shown.projection.own_lines().next().is_some(),
            ClearWaves => app.shown.projection.own_lines().any(|(_, line)| line.leg.is_some()),
            ExportCalendar | Compare => status.is_some(),
            MarkDone | MarkCancelled => app.selected_work(true).is_some(),
            Reopen => app.selected_work(false).is_some(),
            Fit | ZoomIn | ZoomOut if view.tab == Tab::Schedule => true,
            Fit | ZoomIn | ZoomOut | StoreyUp | StoreyDown | Split => is_plan && view.storey.is_some(),
            Flip => is_plan && view.is_planning(),
            MoveTo => has_cargo(),
            MoveOut => is_plan && has_cargo(),
            Park => is_plan && view.is_planning() && has_cargo(),
            Turn => is_plan && selected.iter().any(|object| matches!(object, Object::Element(_))),
            RemoveMove => is_plan && view.is_planning() && !app.selected_lines().is_empty(),
            _ => view.tab != Tab::Welcome,
        }
    }

    /// While a field is being typed in, it keeps these keys for itself.
    fn is_for_fields(self) -> bool {
        matches!(self, Undo | Redo | SelectAll)
            || self.shortcut().is_some_and(|keys| keys.modifiers.is_none())
    }
}

pub fn take_shortcuts(app: &mut App) {
    if app.is_blocked() || egui::Popup::is_any_open(&app.ctx) {
        return;
    }
    let ctx = app.ctx.clone();
    let is_typing = ctx.text_edit_focused();
    let mut bound: Vec<_> = Action::in_menus()
        .filter(|action| *action != PasteCells)
        .filter_map(|a| Some((a, a.shortcut()?)))
        .collect();
    bound.extend([
        (Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)),
        (ZoomIn, KeyboardShortcut::new(Modifiers::NONE, Key::Equals)),
    ]);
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
    if let Some(text) = pasted.filter(|_| !is_typing) {
        app.import_pasted(&text);
    }
}
