//! The menus. The finder, the keyboard and the help offer whatever is in them.

use crate::app::state::{Action, AssetAction, Mode, Tab, ToolGroup};
use crate::app::tools::{self, PointAtFault, Tool};
use crate::drawing::Colouring;
use crate::exchange::Handover;
use crate::floorplan::Adjustment;
use crate::model::OrderKind;
use crate::paperwork::Document;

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

/// The title of a menu, and its actions in groups.
pub type Menu = (&'static str, Vec<Vec<Action>>);

fn tools_of(group: ToolGroup) -> Vec<Action> {
    tools::in_group(group).map(Action::Use).collect()
}

pub fn menus() -> [Menu; 11] {
    let mut pointer_tools = tools_of(ToolGroup::Pointer);
    // This one has its place in the Assets menu.
    pointer_tools.retain(|action| *action != Action::Use(PointAtFault::info()));
    [
        (
            "File",
            vec![
                vec![Action::New, Action::Open, Action::OpenSample],
                vec![Action::Save, Action::SaveAs],
                vec![Action::TakeIn, Action::Merge, Action::EarlierVersions],
                vec![
                    Action::Import,
                    Action::PasteCells,
                    Action::ExportForMovers,
                    Action::ExportDocument(Document::Map),
                    Action::ExportDocument(Document::Checklist),
                    Action::ExportAs(Handover::Ifc),
                    Action::ExportAs(Handover::Cobie),
                    Action::ExportCalendar,
                ],
                vec![Action::Print],
                vec![Action::Quit],
            ],
        ),
        (
            "Edit",
            vec![
                vec![Action::Undo, Action::Redo],
                vec![Action::Find, Action::SelectAll, Action::SelectSimilar, Action::Delete],
                vec![
                    Action::AddPerson,
                    Action::AddDepartment,
                    Action::Asset(AssetAction::AddContact),
                    Action::AddSeat,
                ],
                vec![Action::OwnFields, Action::PlanJoinersAndLeavers],
            ],
        ),
        (
            "View",
            vec![
                vec![
                    Action::Show(Tab::Plan),
                    Action::Show(Tab::Schedule),
                    Action::Show(Tab::Occupancy),
                    Action::Show(Tab::Costs),
                    Action::Show(Tab::Assets),
                    Action::Show(Tab::People),
                ],
                vec![Action::SetMode(Mode::PlanMoves), Action::SetMode(Mode::EditFloor)],
                vec![
                    Action::Fit,
                    Action::ZoomIn,
                    Action::ZoomOut,
                    Action::StoreyUp,
                    Action::StoreyDown,
                    Action::Flip,
                    Action::Split,
                ],
                vec![Action::ToggleArrows, Action::ToggleZones, Action::ToggleDark],
                vec![Action::ToggleUnits, Action::NextWeekStart, Action::ToggleDateOrder],
            ],
        ),
        (
            "Floor",
            vec![
                vec![
                    Action::AddStorey,
                    Action::DuplicateStorey,
                    Action::RaiseStorey,
                    Action::LowerStorey,
                    Action::AddBuilding,
                ],
                [tools_of(ToolGroup::Rooms), vec![Action::MergeRooms]].concat(),
                tools_of(ToolGroup::Building),
                pointer_tools,
            ],
        ),
        (
            "Furniture",
            vec![
                [
                    tools_of(ToolGroup::Furniture),
                    vec![Action::MakeWorkstations, Action::NumberWorkstations, Action::RetireWorkstations],
                ]
                .concat(),
                [
                    vec![Action::Copy],
                    tools_of(ToolGroup::Clipboard),
                    vec![Action::Duplicate, Action::Turn, Action::TurnALittle],
                ]
                .concat(),
                ARRANGEMENTS.to_vec(),
            ],
        ),
        (
            "Moves",
            vec![
                vec![Action::MoveTo, Action::Park, Action::MoveOut, Action::RemoveMove],
                vec![Action::MarkDone, Action::MarkCancelled, Action::Reopen],
            ],
        ),
        (
            "Schedule",
            vec![
                vec![Action::NewTask, Action::NewSideTask, Action::NewMilestone],
                vec![Action::Sequence, Action::ClearWaves],
                vec![Action::Approve, Action::WithdrawApproval],
                vec![
                    Action::NewSchedule,
                    Action::CopySchedule,
                    Action::Compare,
                    Action::PrintComparison,
                    Action::RenameSchedule,
                    Action::DeleteSchedule,
                ],
            ],
        ),
        (
            "Occupancy",
            vec![
                vec![Action::ProposeSeating, Action::BringTeamsTogether, Action::EmptyStorey],
                vec![Action::MakeZone, Action::MakeCompartment],
                vec![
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
            vec![
                vec![Action::Estimate, Action::OrderWork, Action::OrderFurniture, Action::OrderChange],
                vec![Action::AddBudget, Action::AddCostSchedule, Action::AddCostLine],
                vec![
                    Action::AddOrder(OrderKind::Work),
                    Action::AddOrder(OrderKind::Purchase),
                    Action::AddOrder(OrderKind::Change),
                ],
                vec![Action::PrintCosts, Action::ExportCosts],
            ],
        ),
        (
            "Assets",
            vec![
                vec![
                    Action::Asset(AssetAction::MakeOneAsset),
                    Action::Asset(AssetAction::MakeAssets),
                    Action::Asset(AssetAction::AddAsset),
                ],
                vec![Action::Asset(AssetAction::MakeInventory), Action::Asset(AssetAction::PrintCountSheet)],
                vec![
                    Action::Asset(AssetAction::Assess),
                    Action::Asset(AssetAction::AddCriterion),
                    Action::Colour(Colouring::Condition),
                ],
                vec![
                    Action::Asset(AssetAction::AddTask),
                    Action::Asset(AssetAction::AddSubtask),
                    Action::Asset(AssetAction::AddResource),
                    Action::Asset(AssetAction::AddPlan),
                ],
                vec![
                    Action::Asset(AssetAction::MakeSchedule),
                    Action::Asset(AssetAction::AddOneOffTask),
                    Action::Asset(AssetAction::OrderVisits),
                    Action::Asset(AssetAction::FinishOrder),
                ],
                vec![Action::Asset(AssetAction::ReportFault), Action::Use(PointAtFault::info())],
            ],
        ),
        ("Help", vec![vec![Action::Help, Action::About]]),
    ]
}

impl Action {
    pub fn in_menus() -> impl Iterator<Item = Self> {
        menus().into_iter().flat_map(|(_, groups)| groups).flatten()
    }
}
