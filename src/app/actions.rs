//! Every command once: its name, its menu and when it applies. Menus, the finder and the keyboard all use this.

use Action::*;

use crate::app::App;
use crate::app::tools::Tool;
use crate::app::upkeep::Command;
use crate::app::view::{Mode, Tab};
use crate::drawing::Colouring;
use crate::exchange::Handover;
use crate::floorplan::Adjustment;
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
    ExportAs(Handover),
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
    Use(Tool),
    AddStorey,
    AddBuilding,
    DuplicateStorey,
    RaiseStorey,
    LowerStorey,
    MergeRooms,
    Copy,
    Duplicate,
    TurnALittle,
    Adjust(Adjustment),
    NumberWorkstations,
    RetireWorkstations,
    ToggleZones,
    ProposeSeating,
    MakeZone,
    MakeCompartment,
    ToggleTies,
    ToggleArrows,
    Colour(Colouring),
    Estimate,
    OrderWork,
    OrderFurniture,
    OrderChange,
    AddBudget,
    AddCostSchedule,
    AddCostLine,
    AddOrder(OrderKind),
    PrintCosts,
    ExportCosts,
    LookAfter(Command),
}

pub const ARRANGEMENTS: [Action; 8] = [
    Adjust(Adjustment::Align(0, 0.0)),
    Adjust(Adjustment::Align(0, 0.5)),
    Adjust(Adjustment::Align(0, 1.0)),
    Adjust(Adjustment::Align(1, 1.0)),
    Adjust(Adjustment::Align(1, 0.5)),
    Adjust(Adjustment::Align(1, 0.0)),
    Adjust(Adjustment::Distribute(0)),
    Adjust(Adjustment::Distribute(1)),
];

/// Each menu as groups of actions.
pub const MENUS: [(&str, &[&[Action]]); 11] = [
    (
        "File",
        &[
            &[New, Open, OpenSample],
            &[Save, SaveAs],
            &[
                Import,
                PasteCells,
                ExportForMovers,
                ExportAs(Handover::Ifc),
                ExportAs(Handover::Cobie),
                ExportCalendar,
            ],
            &[Quit],
        ],
    ),
    ("Edit", &[&[Undo, Redo], &[Find, SelectAll, SelectSimilar, Delete], &[AddPerson, AddDepartment]]),
    (
        "View",
        &[
            &[
                Show(Tab::Plan),
                Show(Tab::Schedule),
                Show(Tab::Occupancy),
                Show(Tab::Costs),
                Show(Tab::Assets),
                Show(Tab::People),
            ],
            &[SetMode(Mode::PlanMoves), SetMode(Mode::EditFloor)],
            &[Fit, ZoomIn, ZoomOut, StoreyUp, StoreyDown, Flip, Split],
            &[ToggleArrows, ToggleZones, ToggleDark, ToggleUnits],
        ],
    ),
    (
        "Floor",
        &[
            &[AddStorey, DuplicateStorey, RaiseStorey, LowerStorey, AddBuilding],
            &[Use(Tool::Rectangle), Use(Tool::Polygon), Use(Tool::Enclose), Use(Tool::Split), MergeRooms],
            &[Use(Tool::Wall), Use(Tool::Door), Use(Tool::Window)],
            &[Use(Tool::Measure), Use(Tool::Select)],
        ],
    ),
    (
        "Furniture",
        &[
            &[
                Use(Tool::Furniture),
                Use(Tool::Workstations),
                MakeWorkstations,
                NumberWorkstations,
                RetireWorkstations,
            ],
            &[Copy, Use(Tool::Paste), Duplicate, Turn, TurnALittle],
            &ARRANGEMENTS,
        ],
    ),
    ("Moves", &[&[MoveTo, Park, MoveOut, RemoveMove], &[MarkDone, MarkCancelled, Reopen]]),
    (
        "Schedule",
        &[
            &[NewTask, NewSideTask, NewMilestone],
            &[Sequence, ClearWaves],
            &[Approve, WithdrawApproval],
            &[NewSchedule, CopySchedule, Compare, RenameSchedule, DeleteSchedule],
        ],
    ),
    (
        "Occupancy",
        &[
            &[ProposeSeating],
            &[MakeZone, MakeCompartment],
            &[
                Colour(Colouring::Department),
                Colour(Colouring::Vacancy),
                Colour(Colouring::Density),
                Colour(Colouring::Use),
                Colour(Colouring::MoveStatus),
                Colour(Colouring::Zone),
                Colour(Colouring::Compartment),
                ToggleTies,
            ],
        ],
    ),
    (
        "Costs",
        &[
            &[Estimate, OrderWork, OrderFurniture, OrderChange],
            &[AddBudget, AddCostSchedule, AddCostLine],
            &[AddOrder(OrderKind::Work), AddOrder(OrderKind::Purchase), AddOrder(OrderKind::Change)],
            &[PrintCosts, ExportCosts],
        ],
    ),
    (
        "Assets",
        &[
            &[LookAfter(Command::MakeOneAsset), LookAfter(Command::MakeAssets), LookAfter(Command::AddAsset)],
            &[LookAfter(Command::MakeInventory), LookAfter(Command::PrintCountSheet)],
            &[LookAfter(Command::Assess), LookAfter(Command::AddCriterion), Colour(Colouring::Condition)],
            &[
                LookAfter(Command::AddTask),
                LookAfter(Command::AddSubtask),
                LookAfter(Command::AddResource),
                LookAfter(Command::AddPlan),
            ],
            &[
                LookAfter(Command::MakeSchedule),
                LookAfter(Command::OrderVisits),
                LookAfter(Command::FinishOrder),
            ],
            &[LookAfter(Command::ReportFault), Use(Tool::Fault)],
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
            ExportAs(format) => return format!("Export as {}…", format.label()),
            ExportTable(table) => return format!("Export {}…", table.title.to_lowercase()),
            ExportTemplate(table) => return format!("Template for {}…", table.title.to_lowercase()),
            Colour(colouring) => return format!("Colour by {}", colouring.label().to_lowercase()),
            AddOrder(kind) => return format!("Add a blank {}", kind.label().to_lowercase()),
            LookAfter(command) => command.label(),
            Show(Tab::Assets) => "Show assets",
            Estimate => "Make the estimate",
            OrderWork => "Order the moves",
            OrderFurniture => "Order the furniture",
            OrderChange => "Raise a change order",
            AddBudget => "Add a budget",
            AddCostSchedule => "Add a cost schedule",
            AddCostLine => "Add a line",
            PrintCosts => "Print as PDF…",
            ExportCosts => "Export as a workbook…",
            Show(Tab::Costs) => "Show costs",
            ProposeSeating => "Propose seating…",
            MakeZone => "Make a zone…",
            MakeCompartment => "Make a fire compartment…",
            ToggleArrows if app.view.hides_arrows => "Show all move arrows",
            ToggleArrows => "Show only the arrows of the selection",
            ToggleTies if app.view.shows_ties => "Hide interactions on the plan",
            ToggleTies => "Show interactions on the plan",
            Show(Tab::Occupancy) => "Show occupancy",
            New => "New project",
            Open => "Open…",
            OpenSample => "Open the sample",
            Save => "Save",
            SaveAs => "Save as…",
            Import => "Import a building, drawing or sheet…",
            Use(tool) => tool.name(),
            AddStorey => "Add a storey…",
            AddBuilding => "Add a building…",
            DuplicateStorey => "Duplicate the storey…",
            RaiseStorey => "Move the storey up",
            LowerStorey => "Move the storey down",
            MergeRooms => "Merge the selected rooms",
            Copy => "Copy furniture",
            Duplicate => "Duplicate",
            TurnALittle => "Turn by 15°",
            Adjust(Adjustment::Align(axis, share)) => [
                ["Align left edges", "Align centres across", "Align right edges"],
                ["Align bottom edges", "Align centres down", "Align top edges"],
            ][axis][(share * 2.0) as usize],
            Adjust(Adjustment::Distribute(0)) => "Space evenly across",
            Adjust(Adjustment::Distribute(_)) => "Space evenly down",
            Adjust(Adjustment::Nudge(_) | Adjustment::Turn(_)) => "Nudge",
            NumberWorkstations => "Number workstations…",
            RetireWorkstations => "Remove workstations",
            ToggleZones if app.view.tools.shows_zones => "Hide workstation zones",
            ToggleZones => "Show workstation zones",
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

    pub fn is_enabled(self, app: &App) -> bool {
        let (view, selected) = (&app.view, app.view.selection.objects());
        let is_plan = view.tab == Tab::Plan;
        let status = view.schedule.and_then(|id| app.project().get(id)).map(|schedule| schedule.status);
        let items = || selected.iter().filter(|object| matches!(object, Object::Element(_))).count();
        let has_cargo = || {
            selected.iter().any(|o| {
                matches!(o, Object::Person(_) | Object::Element(_) | Object::Line(_) | Object::Space(_))
            })
        };
        match self {
            New | Open | OpenSample | Import | PasteCells | Quit | Find | ToggleDark | Help | About
            | ExportTemplate(_) => true,
            LookAfter(command) => command.is_enabled(app),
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
            Estimate | OrderWork | OrderFurniture | ExportCalendar | Compare => status.is_some(),
            MarkDone | MarkCancelled => app.selected_work(true).is_some(),
            Reopen => app.selected_work(false).is_some(),
            Fit | ZoomIn | ZoomOut if view.has_chart() => true,
            Fit | ZoomIn | ZoomOut | StoreyUp | StoreyDown | Split => is_plan && view.storey.is_some(),
            Flip | ToggleArrows => is_plan && view.is_planning(),
            MoveTo => has_cargo(),
            MoveOut => is_plan && has_cargo(),
            Park => is_plan && view.is_planning() && has_cargo(),
            Turn | TurnALittle => is_plan && (view.tools.tool.is_placing() || items() > 0),
            Adjust(Adjustment::Align(..)) => is_plan && items() > 1,
            Adjust(Adjustment::Distribute(_)) => is_plan && items() > 2,
            Adjust(_) => is_plan && items() > 0,
            Copy | Duplicate => is_plan && !app.selected_furniture().is_empty(),
            OrderChange => app.selected_order().is_some_and(|order| order.plan().is_some()),
            AddCostLine | PrintCosts | ExportCosts => app.selected_costs().is_some(),
            ProposeSeating => !app.project().people.is_empty(),
            MakeZone | MakeCompartment => selected.iter().any(|object| matches!(object, Object::Space(_))),
            Use(Tool::Paste) => view.storey.is_some() && view.tools.copied.is_some(),
            Use(_) | ToggleZones | DuplicateStorey | RaiseStorey | LowerStorey => view.storey.is_some(),
            MergeRooms => {
                view.selection
                    .ids()
                    .into_iter()
                    .filter_map(|id| app.project().get::<Space>(id))
                    .filter(|room| room.parent.is_none())
                    .count()
                    > 1
            }
            NumberWorkstations | RetireWorkstations => !app.selected_workstations().is_empty(),
            RemoveMove => is_plan && view.is_planning() && !app.selected_lines().is_empty(),
            _ => view.tab != Tab::Welcome,
        }
    }
}
