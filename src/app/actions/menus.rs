//! The menus. The finder, the keyboard and the help offer whatever is in them.

use std::sync::LazyLock;

use crate::app::state::{Action, AssetAction, HOW_TOS, Mode, Tab, ToolGroup};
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

/// A menu has what a first move needs in groups, and the rest in submenus under those.
pub struct Menu {
    pub title: &'static str,
    pub groups: Vec<Vec<Action>>,
    pub submenus: Vec<Menu>,
}

impl Menu {
    fn new(title: &'static str, groups: &[&[Action]]) -> Self {
        Self { title, groups: groups.iter().map(|group| group.to_vec()).collect(), submenus: Vec::new() }
    }

    fn with(self, submenus: impl Into<Vec<Self>>) -> Self {
        Self { submenus: submenus.into(), ..self }
    }

    /// Returns its actions, and those of its submenus.
    pub fn actions(&self) -> Vec<Action> {
        self.groups.iter().flatten().copied().chain(self.submenus.iter().flat_map(Self::actions)).collect()
    }
}

pub static MENUS: LazyLock<[Menu; 7]> =
    LazyLock::new(|| [file(), edit(), view(), floor(), moves(), more(), help()]);

impl Action {
    pub fn in_menus() -> impl Iterator<Item = Self> {
        static ALL: LazyLock<Vec<Action>> = LazyLock::new(|| MENUS.iter().flat_map(Menu::actions).collect());
        ALL.iter().copied()
    }
}

fn tools_of(group: ToolGroup) -> Vec<Action> {
    tools::in_group(group).map(Action::Use).collect()
}

fn file() -> Menu {
    Menu::new(
        "File",
        &[
            &[Action::New, Action::Open, Action::OpenSample],
            &[Action::Save, Action::SaveAs],
            &[Action::TakeIn, Action::Merge, Action::EarlierVersions],
            &[Action::Import, Action::PasteCells],
            &[
                Action::ExportForMovers,
                Action::ExportChanges,
                Action::ExportDocument(Document::Map),
                Action::ExportDocument(Document::Checklist),
                Action::ExportAs(Handover::Ifc),
                Action::ExportAs(Handover::Cobie),
                Action::ExportCalendar,
            ],
            &[Action::Print],
            &[Action::Quit],
        ],
    )
}

fn edit() -> Menu {
    Menu::new(
        "Edit",
        &[
            &[Action::Undo, Action::Redo],
            &[Action::Find, Action::SelectAll, Action::SelectSimilar, Action::Rename, Action::Delete],
            &[
                Action::AddPerson,
                Action::AddDepartment,
                Action::Asset(AssetAction::AddContact),
                Action::AddSeat,
            ],
            &[Action::SeatEveryone, Action::PlanJoinersAndLeavers, Action::OwnFields],
        ],
    )
}

fn view() -> Menu {
    let colourings = [
        Colouring::Department,
        Colouring::Vacancy,
        Colouring::Density,
        Colouring::Use,
        Colouring::MoveStatus,
        Colouring::Zone,
        Colouring::Compartment,
        Colouring::Condition,
    ];
    Menu::new(
        "View",
        &[
            &Tab::IN_ORDER.map(Action::Show),
            &[Action::SetMode(Mode::PlanMoves), Action::SetMode(Mode::EditFloor)],
            &[Action::ToggleSteps, Action::ToggleArrows, Action::Flip, Action::Split],
        ],
    )
    .with([
        Menu::new(
            "Zoom and storey",
            &[&[Action::Fit, Action::ZoomIn, Action::ZoomOut], &[Action::StoreyUp, Action::StoreyDown]],
        ),
        Menu::new(
            "Colours",
            &[
                &colourings.map(Action::Colour),
                &[Action::ToggleTies, Action::ToggleZones, Action::ToggleDark],
            ],
        ),
        Menu::new(
            "Units and dates",
            &[&[Action::ToggleUnits, Action::NextWeekStart, Action::ToggleDateOrder]],
        ),
    ])
}

fn floor() -> Menu {
    let mut pointer_tools = tools_of(ToolGroup::Pointer);
    // This one has its place among the assets.
    pointer_tools.retain(|action| *action != Action::Use(PointAtFault::info()));
    let storeys = [Action::AddStorey, Action::DuplicateStorey, Action::RaiseStorey, Action::LowerStorey];
    let furniture = [
        &tools_of(ToolGroup::Furniture)[..],
        &[Action::MakeWorkstations, Action::NumberWorkstations, Action::RetireWorkstations],
    ];
    let copying = [
        &[Action::Copy][..],
        &tools_of(ToolGroup::Clipboard),
        &[Action::Duplicate, Action::Turn, Action::TurnALittle],
    ];
    Menu::new("Floor", &[&[Action::AddDesks], &tools_of(ToolGroup::Notes), &pointer_tools]).with([
        Menu::new("Storeys", &[&storeys, &[Action::AddBuilding]]),
        Menu::new(
            "Rooms and walls",
            &[&tools_of(ToolGroup::Rooms), &[Action::MergeRooms], &tools_of(ToolGroup::Building)],
        ),
        Menu::new("Furniture", &[&furniture.concat(), &copying.concat(), &ARRANGEMENTS]),
    ])
}

fn moves() -> Menu {
    let scenarios = [
        Action::NewSchedule,
        Action::CopySchedule,
        Action::Compare,
        Action::PrintComparison,
        Action::RenameSchedule,
        Action::DeleteSchedule,
    ];
    Menu::new(
        "Moves",
        &[
            &[
                Action::ChooseHowToPlan,
                Action::MoveTo,
                Action::Swap,
                Action::Park,
                Action::MoveOut,
                Action::RemoveMove,
            ],
            &[Action::BringTeamsTogether, Action::EmptyStorey, Action::ProposeSeating],
            &[Action::SetMoveDate, Action::Sequence, Action::ClearWaves],
            &[Action::ShowFindings, Action::ShowCost, Action::Approve, Action::WithdrawApproval],
        ],
    )
    .with([
        Menu::new("On the day", &[&[Action::MarkDone, Action::MarkCancelled, Action::Reopen]]),
        Menu::new("Tasks", &[&[Action::NewTask, Action::NewSideTask, Action::NewMilestone]]),
        Menu::new("Schedules", &[&scenarios]),
    ])
}

fn more() -> Menu {
    use AssetAction as Asset;
    let costs = Menu::new(
        "Costs",
        &[
            &[Action::Estimate, Action::OrderWork, Action::OrderFurniture, Action::OrderChange],
            &[Action::AddBudget, Action::AddCostSchedule, Action::AddCostLine],
            &[OrderKind::Work, OrderKind::Purchase, OrderKind::Change].map(Action::AddOrder),
            &[Action::PrintCosts, Action::ExportCosts],
        ],
    );
    let assets = Menu::new(
        "Assets",
        &[
            &[Asset::MakeOneAsset, Asset::MakeAssets, Asset::AddAsset].map(Action::Asset),
            &[Asset::MakeInventory, Asset::PrintCountSheet].map(Action::Asset),
            &[Asset::Assess, Asset::AddCriterion].map(Action::Asset),
        ],
    );
    let maintenance = Menu::new(
        "Maintenance",
        &[
            &[Asset::AddTask, Asset::AddSubtask, Asset::AddResource, Asset::AddPlan].map(Action::Asset),
            &[Asset::MakeSchedule, Asset::AddOneOffTask, Asset::OrderVisits, Asset::FinishOrder]
                .map(Action::Asset),
            &[Action::Asset(Asset::ReportFault), Action::Use(PointAtFault::info())],
        ],
    );
    Menu::new("More", &[&[Action::MakeZone, Action::MakeCompartment]]).with([costs, assets, maintenance])
}

fn help() -> Menu {
    let how_tos: Vec<_> = (0..HOW_TOS.len()).map(Action::HowTo).collect();
    Menu::new("Help", &[&how_tos, &[Action::Help, Action::About]])
}
