//! Every command once: its name, its menu and when it applies. Menus, the finder and the keyboard all use this.

use crate::app::App;
use crate::app::tools::Tool;
use crate::app::upkeep::AssetAction;
use crate::app::view::{Mode, Tab};
use crate::drawing::Colouring;
use crate::exchange::Handover;
use crate::floorplan::Adjustment;
use crate::model::{Object, OrderKind, ScheduleStatus, Space, Units, Vocabulary};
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
    Asset(AssetAction),
}

pub const ARRANGEMENTS: [Action; 8] = [
    Action::Adjust(Adjustment::Align(0, 0.0)),
    Action::Adjust(Adjustment::Align(0, 0.5)),
    Action::Adjust(Adjustment::Align(0, 1.0)),
    Action::Adjust(Adjustment::Align(1, 1.0)),
    Action::Adjust(Adjustment::Align(1, 0.5)),
    Action::Adjust(Adjustment::Align(1, 0.0)),
    Action::Adjust(Adjustment::Distribute(0)),
    Action::Adjust(Adjustment::Distribute(1)),
];

/// Each menu as groups of actions.
pub const MENUS: [(&str, &[&[Action]]); 11] = [
    (
        "File",
        &[
            &[Action::New, Action::Open, Action::OpenSample],
            &[Action::Save, Action::SaveAs],
            &[
                Action::Import,
                Action::PasteCells,
                Action::ExportForMovers,
                Action::ExportAs(Handover::Ifc),
                Action::ExportAs(Handover::Cobie),
                Action::ExportCalendar,
            ],
            &[Action::Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Action::Undo, Action::Redo],
            &[Action::Find, Action::SelectAll, Action::SelectSimilar, Action::Delete],
            &[Action::AddPerson, Action::AddDepartment],
        ],
    ),
    (
        "View",
        &[
            &[
                Action::Show(Tab::Plan),
                Action::Show(Tab::Schedule),
                Action::Show(Tab::Occupancy),
                Action::Show(Tab::Costs),
                Action::Show(Tab::Assets),
                Action::Show(Tab::People),
            ],
            &[Action::SetMode(Mode::PlanMoves), Action::SetMode(Mode::EditFloor)],
            &[
                Action::Fit,
                Action::ZoomIn,
                Action::ZoomOut,
                Action::StoreyUp,
                Action::StoreyDown,
                Action::Flip,
                Action::Split,
            ],
            &[Action::ToggleArrows, Action::ToggleZones, Action::ToggleDark, Action::ToggleUnits],
        ],
    ),
    (
        "Floor",
        &[
            &[
                Action::AddStorey,
                Action::DuplicateStorey,
                Action::RaiseStorey,
                Action::LowerStorey,
                Action::AddBuilding,
            ],
            &[
                Action::Use(Tool::Rectangle),
                Action::Use(Tool::Polygon),
                Action::Use(Tool::Enclose),
                Action::Use(Tool::Split),
                Action::MergeRooms,
            ],
            &[Action::Use(Tool::Wall), Action::Use(Tool::Door), Action::Use(Tool::Window)],
            &[Action::Use(Tool::Measure), Action::Use(Tool::Select)],
        ],
    ),
    (
        "Furniture",
        &[
            &[
                Action::Use(Tool::Furniture),
                Action::Use(Tool::Workstations),
                Action::MakeWorkstations,
                Action::NumberWorkstations,
                Action::RetireWorkstations,
            ],
            &[Action::Copy, Action::Use(Tool::Paste), Action::Duplicate, Action::Turn, Action::TurnALittle],
            &ARRANGEMENTS,
        ],
    ),
    (
        "Moves",
        &[
            &[Action::MoveTo, Action::Park, Action::MoveOut, Action::RemoveMove],
            &[Action::MarkDone, Action::MarkCancelled, Action::Reopen],
        ],
    ),
    (
        "Schedule",
        &[
            &[Action::NewTask, Action::NewSideTask, Action::NewMilestone],
            &[Action::Sequence, Action::ClearWaves],
            &[Action::Approve, Action::WithdrawApproval],
            &[
                Action::NewSchedule,
                Action::CopySchedule,
                Action::Compare,
                Action::RenameSchedule,
                Action::DeleteSchedule,
            ],
        ],
    ),
    (
        "Occupancy",
        &[
            &[Action::ProposeSeating],
            &[Action::MakeZone, Action::MakeCompartment],
            &[
                Action::Colour(Colouring::Department),
                Action::Colour(Colouring::Vacancy),
                Action::Colour(Colouring::Density),
                Action::Colour(Colouring::Use),
                Action::Colour(Colouring::MoveStatus),
                Action::Colour(Colouring::Zone),
                Action::Colour(Colouring::Compartment),
                Action::ToggleTies,
            ],
        ],
    ),
    (
        "Costs",
        &[
            &[Action::Estimate, Action::OrderWork, Action::OrderFurniture, Action::OrderChange],
            &[Action::AddBudget, Action::AddCostSchedule, Action::AddCostLine],
            &[
                Action::AddOrder(OrderKind::Work),
                Action::AddOrder(OrderKind::Purchase),
                Action::AddOrder(OrderKind::Change),
            ],
            &[Action::PrintCosts, Action::ExportCosts],
        ],
    ),
    (
        "Assets",
        &[
            &[
                Action::Asset(AssetAction::MakeOneAsset),
                Action::Asset(AssetAction::MakeAssets),
                Action::Asset(AssetAction::AddAsset),
            ],
            &[Action::Asset(AssetAction::MakeInventory), Action::Asset(AssetAction::PrintCountSheet)],
            &[
                Action::Asset(AssetAction::Assess),
                Action::Asset(AssetAction::AddCriterion),
                Action::Colour(Colouring::Condition),
            ],
            &[
                Action::Asset(AssetAction::AddTask),
                Action::Asset(AssetAction::AddSubtask),
                Action::Asset(AssetAction::AddResource),
                Action::Asset(AssetAction::AddPlan),
            ],
            &[
                Action::Asset(AssetAction::MakeSchedule),
                Action::Asset(AssetAction::OrderVisits),
                Action::Asset(AssetAction::FinishOrder),
            ],
            &[Action::Asset(AssetAction::ReportFault), Action::Use(Tool::Fault)],
        ],
    ),
    ("Help", &[&[Action::Help, Action::About]]),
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
            Self::Undo => return named("Undo", history.undo_name()),
            Self::Redo => return named("Redo", history.redo_name()),
            Self::ExportAs(format) => return format!("Export as {}…", format.label()),
            Self::ExportTable(table) => return format!("Export {}…", table.title.to_lowercase()),
            Self::ExportTemplate(table) => return format!("Template for {}…", table.title.to_lowercase()),
            Self::Colour(colouring) => return format!("Colour by {}", colouring.label().to_lowercase()),
            Self::AddOrder(kind) => return format!("Add a blank {}", kind.label().to_lowercase()),
            Self::Asset(command) => command.label(),
            Self::Show(Tab::Assets) => "Show assets",
            Self::Estimate => "Make the estimate",
            Self::OrderWork => "Order the moves",
            Self::OrderFurniture => "Order the furniture",
            Self::OrderChange => "Raise a change order",
            Self::AddBudget => "Add a budget",
            Self::AddCostSchedule => "Add a cost schedule",
            Self::AddCostLine => "Add a line",
            Self::PrintCosts => "Print as PDF…",
            Self::ExportCosts => "Export as a workbook…",
            Self::Show(Tab::Costs) => "Show costs",
            Self::ProposeSeating => "Propose seating…",
            Self::MakeZone => "Make a zone…",
            Self::MakeCompartment => "Make a fire compartment…",
            Self::ToggleArrows if app.view.hides_arrows => "Show all move arrows",
            Self::ToggleArrows => "Show only the arrows of the selection",
            Self::ToggleTies if app.view.shows_ties => "Hide interactions on the plan",
            Self::ToggleTies => "Show interactions on the plan",
            Self::Show(Tab::Occupancy) => "Show occupancy",
            Self::New => "New project",
            Self::Open => "Open…",
            Self::OpenSample => "Open the sample",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Import => "Import a building, drawing or sheet…",
            Self::Use(tool) => tool.name(),
            Self::AddStorey => "Add a storey…",
            Self::AddBuilding => "Add a building…",
            Self::DuplicateStorey => "Duplicate the storey…",
            Self::RaiseStorey => "Move the storey up",
            Self::LowerStorey => "Move the storey down",
            Self::MergeRooms => "Merge the selected rooms",
            Self::Copy => "Copy furniture",
            Self::Duplicate => "Duplicate",
            Self::TurnALittle => "Turn by 15°",
            Self::Adjust(Adjustment::Align(axis, share)) => [
                ["Align left edges", "Align centres across", "Align right edges"],
                ["Align bottom edges", "Align centres down", "Align top edges"],
            ][axis][(share * 2.0) as usize],
            Self::Adjust(Adjustment::Distribute(0)) => "Space evenly across",
            Self::Adjust(Adjustment::Distribute(_)) => "Space evenly down",
            Self::Adjust(Adjustment::Nudge(_) | Adjustment::Turn(_)) => "Nudge",
            Self::NumberWorkstations => "Number workstations…",
            Self::RetireWorkstations => "Remove workstations",
            Self::ToggleZones if app.view.tools.shows_zones => "Hide workstation zones",
            Self::ToggleZones => "Show workstation zones",
            Self::PasteCells => "Import copied cells",
            Self::ExportForMovers => "Export for movers…",
            Self::Quit => "Quit",
            Self::Find => "Find…",
            Self::SelectAll => "Select all",
            Self::SelectSimilar => "Select all of the same type",
            Self::Delete => "Delete…",
            Self::AddPerson => "Add a person…",
            Self::AddDepartment => "Add a department…",
            Self::MakeWorkstations => "Make workstations at desks",
            Self::Show(Tab::People) => "Show people and registers",
            Self::Show(Tab::Schedule) => "Show the schedule",
            Self::Show(_) => "Show the plan",
            Self::Split if app.view.other_pane.is_some() => "Close the split view",
            Self::Split => "Split the view",
            Self::CopySchedule => "Copy as another scenario…",
            Self::NewSideTask => "New side task",
            Self::NewMilestone => "New milestone",
            Self::Sequence => "Put in waves…",
            Self::ClearWaves => "Clear the waves",
            Self::Approve => "Approve",
            Self::WithdrawApproval => "Make it a draft again",
            Self::Compare => "Compare scenarios",
            Self::MarkDone => "Mark as done",
            Self::MarkCancelled => "Mark as cancelled",
            Self::Reopen => "Mark as still to do",
            Self::ExportCalendar => "Export calendar…",
            Self::SetMode(Mode::PlanMoves) => "Switch to planning moves",
            Self::SetMode(Mode::EditFloor) => "Switch to editing the floor",
            Self::Fit => "Fit the storey",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::StoreyUp => "Storey above",
            Self::StoreyDown => "Storey below",
            Self::Flip => "Flip between before and after",
            Self::ToggleDark if app.preferences.is_dark => "Use light colours",
            Self::ToggleDark => "Use dark colours",
            Self::ToggleUnits if app.project().settings.units == Units::Metric => "Use feet and inches",
            Self::ToggleUnits => "Use metres",
            Self::MoveTo => "Move to…",
            Self::Park => "Park for later",
            Self::MoveOut if app.view.is_planning() => "Move out",
            Self::MoveOut => "Take off the plan",
            Self::Turn => "Turn by 90°",
            Self::RemoveMove => "Remove the move",
            Self::NewSchedule => "New schedule…",
            Self::RenameSchedule => "Rename schedule…",
            Self::DeleteSchedule => "Delete schedule…",
            Self::NewTask => "New task",
            Self::Help => "Mouse and keyboard",
            Self::About => "About Moveday",
        };
        label.to_owned()
    }

    pub fn is_enabled(self, app: &App) -> bool {
        let view = &app.view;
        let selected = app.view.selection.objects();
        let is_plan = view.tab == Tab::Plan;
        let status = view.schedule.and_then(|id| app.project().get(id)).map(|schedule| schedule.status);
        let items = || selected.iter().filter(|object| matches!(object, Object::Element(_))).count();
        let has_payload = || {
            selected.iter().any(|o| {
                matches!(o, Object::Person(_) | Object::Element(_) | Object::Move(_) | Object::Space(_))
            })
        };
        match self {
            Self::New
            | Self::Open
            | Self::OpenSample
            | Self::Import
            | Self::PasteCells
            | Self::Quit
            | Self::Find
            | Self::ToggleDark
            | Self::Help
            | Self::About
            | Self::ExportTemplate(_) => true,
            Self::Asset(command) => command.is_enabled(app),
            Self::Undo => app.document.history.undo_name().is_some(),
            Self::Redo => app.document.history.redo_name().is_some(),
            Self::ExportForMovers => !app.project().storeys.is_empty(),
            Self::RenameSchedule | Self::DeleteSchedule => view.schedule.is_some(),
            Self::Delete => !selected.is_empty(),
            Self::SelectSimilar => selected
                .iter()
                .any(|o| matches!(o, Object::Person(_) | Object::Element(_) | Object::Space(_))),
            Self::CopySchedule | Self::Approve => status == Some(ScheduleStatus::Draft),
            Self::WithdrawApproval => status == Some(ScheduleStatus::Approved),
            Self::Sequence => app.derived.projection.own_moves().next().is_some(),
            Self::ClearWaves => app.derived.projection.own_moves().any(|(_, move_)| move_.leg.is_some()),
            Self::Estimate
            | Self::OrderWork
            | Self::OrderFurniture
            | Self::ExportCalendar
            | Self::Compare => status.is_some(),
            Self::MarkDone | Self::MarkCancelled => app.selected_work(true).is_some(),
            Self::Reopen => app.selected_work(false).is_some(),
            Self::Fit | Self::ZoomIn | Self::ZoomOut if view.has_chart() => true,
            Self::Fit | Self::ZoomIn | Self::ZoomOut | Self::StoreyUp | Self::StoreyDown | Self::Split => {
                is_plan && view.storey.is_some()
            }
            Self::Flip | Self::ToggleArrows => is_plan && view.is_planning(),
            Self::MoveTo => has_payload(),
            Self::MoveOut => is_plan && has_payload(),
            Self::Park => is_plan && view.is_planning() && has_payload(),
            Self::Turn | Self::TurnALittle => is_plan && (view.tools.tool.is_placing() || items() > 0),
            Self::Adjust(Adjustment::Align(..)) => is_plan && items() > 1,
            Self::Adjust(Adjustment::Distribute(_)) => is_plan && items() > 2,
            Self::Adjust(_) => is_plan && items() > 0,
            Self::Copy | Self::Duplicate => is_plan && !app.selected_furniture().is_empty(),
            Self::OrderChange => app.selected_order().is_some_and(|order| order.plan().is_some()),
            Self::AddCostLine | Self::PrintCosts | Self::ExportCosts => app.selected_costs().is_some(),
            Self::ProposeSeating => !app.project().people.is_empty(),
            Self::MakeZone | Self::MakeCompartment => {
                selected.iter().any(|object| matches!(object, Object::Space(_)))
            }
            Self::Use(Tool::Paste) => view.storey.is_some() && view.tools.copied.is_some(),
            Self::Use(_)
            | Self::ToggleZones
            | Self::DuplicateStorey
            | Self::RaiseStorey
            | Self::LowerStorey => view.storey.is_some(),
            Self::MergeRooms => {
                view.selection
                    .ids()
                    .into_iter()
                    .filter_map(|id| app.project().get::<Space>(id))
                    .filter(|room| room.parent.is_none())
                    .count()
                    > 1
            }
            Self::NumberWorkstations | Self::RetireWorkstations => !app.selected_workstations().is_empty(),
            Self::RemoveMove => is_plan && view.is_planning() && !app.selected_moves().is_empty(),
            _ => view.tab != Tab::Welcome,
        }
    }
}
