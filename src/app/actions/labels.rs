//! What each action is called, in menus, on buttons and in the finder.

use crate::app::state::{Action, HOW_TOS, Mode, Tab, ToolGroup, Workspace};
use crate::floorplan::Adjustment;
use crate::model::{DateOrder, Object, Units, Vocabulary, WeekStart};
use crate::paperwork::Document;

impl Action {
    pub fn label(self, workspace: &Workspace) -> String {
        let history = &workspace.document.history;
        let named =
            |verb: &str, name: Option<&str>| name.map_or(verb.to_owned(), |name| format!("{verb}: {name}"));
        let label = match self {
            Self::Undo => return named("Undo", history.undo_name()),
            Self::Redo => return named("Redo", history.redo_name()),
            Self::ExportAs(format) => return format!("Export as {}…", format.label()),
            Self::ExportTable(table) => return format!("Export {}…", table.title.to_lowercase()),
            Self::ExportTemplate(table) => return format!("Template for {}…", table.title.to_lowercase()),
            Self::Colour(colouring) => {
                return format!("Colour by {}", colouring.title(workspace.project()).to_lowercase());
            }
            Self::AddOrder(kind) => return format!("Add a blank {}", kind.label().to_lowercase()),
            Self::Asset(command) => command.label(),
            Self::Show(Tab::Assets) => "Show assets",
            Self::Estimate => "Keep as an estimate",
            Self::OrderWork => "Raise a work order",
            Self::OrderFurniture => "Order the furniture",
            Self::OrderChange => "Raise a change order",
            Self::AddBudget => "Add a budget",
            Self::AddCostSchedule => "Add a cost schedule",
            Self::AddCostLine => "Add a line",
            Self::PrintCosts => "Print as PDF…",
            Self::ExportCosts => "Export as a workbook…",
            Self::Show(Tab::Costs) => "Show costs",
            Self::ProposeSeating => "Propose seating…",
            Self::BringTeamsTogether => "Restack the teams…",
            Self::EmptyStorey => "Empty this storey…",
            Self::PrintComparison => "Print the comparison…",
            Self::MakeZone => "Make a zone…",
            Self::MakeCompartment => "Make a fire compartment…",
            Self::ToggleArrows if workspace.view.hides_arrows => "Show all move arrows",
            Self::ToggleArrows => "Show only the arrows of the selection",
            Self::ToggleTies if workspace.view.shows_ties => "Hide who works together",
            Self::ToggleTies => "Show who works together",
            Self::Show(Tab::Occupancy) => "Show occupancy",
            Self::New => "New project",
            Self::Open => "Open…",
            Self::OpenSample => "Open the sample",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::EarlierVersions => "Earlier versions…",
            Self::Merge => "Merge another copy…",
            Self::TakeIn => "Take in their changes",
            Self::Import => "Import plans or lists…",
            Self::Use(tool) => tool.name,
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
            Self::ToggleZones if workspace.view.shows_zones => "Hide workstation zones",
            Self::ToggleZones => "Show workstation zones",
            Self::PasteCells => "Import copied cells",
            Self::ExportForMovers => "Export for movers…",
            Self::ExportDocument(document) => {
                return format!("Export the {}…", document.label().to_lowercase());
            }
            Self::Print => "Print…",
            Self::Quit => "Quit",
            Self::Find => "Find…",
            Self::SelectAll => "Select all",
            Self::SelectSimilar => "Select all of the same type",
            Self::Delete => "Delete…",
            Self::AddPerson => "Add a person…",
            Self::OwnFields => "Own fields…",
            Self::PlanJoinersAndLeavers => "Give joiners and leavers their moves",
            Self::AddSeat => "Add another seat…",
            Self::MoveSeat(_) => "Move this seat to…",
            Self::AddDepartment => "Add a department…",
            Self::MakeWorkstations => "Make workstations at desks",
            Self::Show(Tab::People) => "Show the lists",
            Self::Show(Tab::Schedule) => "Show the schedule",
            Self::Show(_) => "Show the plan",
            Self::Split if workspace.view.other_pane.is_some() => "Close the split view",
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
            Self::ExportCalendar => "Export the moves' calendar…",
            Self::SetMode(Mode::PlanMoves) => "Switch to planning moves",
            Self::SetMode(Mode::EditFloor) => "Switch to editing the floor",
            Self::Fit => "Fit the storey",
            Self::ZoomIn => "Zoom in",
            Self::ZoomOut => "Zoom out",
            Self::StoreyUp => "Storey above",
            Self::StoreyDown => "Storey below",
            Self::Flip => "Flip between before and after",
            Self::ToggleDark if workspace.preferences.is_dark => "Use light colours",
            Self::ToggleDark => "Use dark colours",
            Self::ToggleUnits if workspace.project().settings.units == Units::Metric => "Use feet and inches",
            Self::ToggleUnits => "Use metres",
            Self::NextWeekStart => match workspace.project().settings.dates.week_start {
                WeekStart::Monday => "Start weeks on Sunday",
                WeekStart::Sunday => "Start weeks on Saturday",
                WeekStart::Saturday => "Start weeks on Monday",
            },
            Self::ToggleDateOrder
                if workspace.project().settings.dates.order == Some(DateOrder::DayFirst) =>
            {
                "Type dates with the month first"
            }
            Self::ToggleDateOrder => "Type dates with the day first",
            Self::MoveTo => "Move to…",
            Self::MoveToNeighbourhood(_) => "Move the team there…",
            Self::Park => "Park for later",
            Self::MoveOut if workspace.view.is_planning() => "Move out",
            Self::MoveOut => "Take off the plan",
            Self::Turn => "Turn by 90°",
            Self::RemoveMove => "Remove the move",
            Self::NewSchedule => "New schedule…",
            Self::RenameSchedule => "Rename schedule…",
            Self::DeleteSchedule => "Delete schedule…",
            Self::NewTask => "New task",
            Self::Rename if matches!(workspace.renamable(), Some(Object::Note(_))) => "Change the text…",
            Self::Rename => "Change the number…",
            Self::Swap => "Swap two people or teams…",
            Self::AddDesks => "Put desks in rooms…",
            Self::SeatEveryone => "Seat those without a desk…",
            Self::ChooseHowToPlan => "Plan the moves…",
            Self::SetMoveDate => "Set the move date…",
            Self::ShowFindings => "Show the findings",
            Self::ShowCost => "See what the moves cost",
            Self::ExportChanges => "Export only what changed…",
            Self::ToggleSteps if workspace.preferences.hides_steps => "Show the steps of a move",
            Self::ToggleSteps => "Put the steps away",
            Self::HowTo(index) => return format!("How to: {}", HOW_TOS[index].title()),
            Self::Help => "Mouse and keyboard",
            Self::About => "About Moveday",
        };
        label.to_owned()
    }
}

impl Action {
    /// Returns the planner's other words for the action, by which the finder knows it too.
    pub fn other_words(self) -> &'static str {
        match self {
            Self::Swap => "switch exchange trade desks",
            Self::Print => "paper pdf printer",
            Self::ExportForMovers => {
                "print pack paperwork labels door signs move list notices pdf crew seating chart"
            }
            Self::ExportChanges => "late change reissue re-issue revision reprint print",
            Self::ExportDocument(Document::Map) => "publish share intranet staff directory",
            Self::SetMoveDate => "when day postpone delay reschedule",
            Self::AddPerson => "new starter joiner hire employee colleague",
            Self::PlanJoinersAndLeavers => "new starter leaver",
            Self::MoveOut => "leaver leaves",
            Self::MoveTo => "relocate reseat assign",
            Self::Import => {
                "add load staff hr list people excel spreadsheet sheet csv floor plan pdf dwg dxf ifc building drawing"
            }
            Self::AddDesks => "add fill furnish workstations seats",
            Self::SeatEveryone => "assign give desks needs a seat unseated",
            Self::Sequence => "order phases batches sequence days",
            Self::BringTeamsTogether => "bring each team together reshuffle consolidate departments floors",
            Self::EmptyStorey => "restack vacate clear close floor level",
            Self::ProposeSeating => "automatic allocate optimise optimize suggest",
            Self::ShowCost => "price quote budget cost it",
            Self::Show(Tab::People) => "people staff rooms furniture departments registers",
            Self::Show(Tab::Occupancy) => "stack free vacant figures",
            Self::Show(Tab::Schedule) => "gantt timeline tasks move day",
            Self::ShowFindings => "check problems errors warnings clashes",
            Self::Approve => "sign off confirm",
            Self::Rename => "rename renumber",
            Self::AddStorey | Self::DuplicateStorey | Self::StoreyUp | Self::StoreyDown => "floor level",
            Self::Use(tool) if tool.group == ToolGroup::Notes => "note comment annotate mark up text",
            Self::HowTo(_) | Self::Help => "help manual guide",
            _ => "",
        }
    }
}
