//! When each action applies.

use crate::app::state::{Action, AssetAction, Tab, ToolGroup, Workspace};
use crate::floorplan::Adjustment;
use crate::model::{
    Assessed, Element, Inventory, MaintenanceTask, MaintenanceVisit, Member, Object, Progress,
    ScheduleStatus, Space,
};

impl Action {
    pub fn is_enabled(self, workspace: &Workspace) -> bool {
        let view = &workspace.view;
        let selected = workspace.view.selection.objects();
        let is_plan = view.tab == Tab::Plan;
        let status = view.schedule.and_then(|id| workspace.project().get(id)).map(|schedule| schedule.status);
        let items = || selected.iter().filter(|object| matches!(object, Object::Element(_))).count();
        let has_payload = || {
            selected.iter().any(|object| {
                matches!(
                    object,
                    Object::Person(_)
                        | Object::Element(_)
                        | Object::Move(_)
                        | Object::Space(_)
                        | Object::Department(_)
                )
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
            | Self::HowTo(_)
            | Self::About
            | Self::ExportTemplate(_) => true,
            Self::TakeIn => workspace.document.newer.is_some(),
            Self::EarlierVersions => workspace.document.path.is_some(),
            Self::Asset(command) => command.is_enabled(workspace),
            Self::Undo => workspace.document.history.undo_name().is_some(),
            Self::Redo => workspace.document.history.redo_name().is_some(),
            Self::ExportDocument(document) if document.needs_moves() => {
                workspace.derived.projection.all_own_moves().next().is_some()
            }
            Self::ExportForMovers | Self::ExportDocument(_) | Self::Print => {
                !workspace.project().storeys.is_empty()
            }
            Self::RenameSchedule | Self::DeleteSchedule => view.schedule.is_some(),
            Self::AddSeat => {
                matches!(selected, [Object::Person(id)] if workspace.project().get(*id).is_some_and(|person| person.space.is_some()))
            }
            Self::Delete => !selected.is_empty(),
            Self::SelectSimilar => selected
                .iter()
                .any(|object| matches!(object, Object::Person(_) | Object::Element(_) | Object::Space(_))),
            Self::CopySchedule | Self::Approve => status == Some(ScheduleStatus::Draft),
            Self::WithdrawApproval => status == Some(ScheduleStatus::Approved),
            Self::Rename => workspace.renamable().is_some(),
            Self::AddDesks => !workspace.project().spaces.is_empty(),
            Self::Swap | Self::SeatEveryone | Self::ChooseHowToPlan => {
                !workspace.project().people.is_empty() && !workspace.project().spaces.is_empty()
            }
            Self::ExportChanges => {
                let schedule = view.schedule.and_then(|id| workspace.project().get(id));
                schedule.is_some_and(|it| it.revision.is_some() && it.status != ScheduleStatus::Draft)
            }
            Self::Sequence | Self::SetMoveDate => workspace.derived.projection.own_moves().next().is_some(),
            Self::ClearWaves => {
                workspace.derived.projection.own_moves().any(|(_, move_)| move_.leg.is_some())
            }
            Self::Estimate
            | Self::OrderWork
            | Self::OrderFurniture
            | Self::ExportCalendar
            | Self::PrintComparison
            | Self::Compare => status.is_some(),
            Self::MarkDone | Self::MarkCancelled => workspace.selected_work(true).is_some(),
            Self::Reopen => workspace.selected_work(false).is_some(),
            Self::Fit | Self::ZoomIn | Self::ZoomOut if view.has_chart() => true,
            Self::Fit | Self::ZoomIn | Self::ZoomOut | Self::StoreyUp | Self::StoreyDown | Self::Split => {
                is_plan && view.storey.is_some()
            }
            Self::Flip | Self::ToggleArrows => is_plan && view.is_planning(),
            Self::MoveTo => has_payload(),
            Self::MoveOut => is_plan && has_payload(),
            Self::Park => (is_plan || view.tab == Tab::Occupancy) && view.is_planning() && has_payload(),
            Self::Turn | Self::TurnALittle => is_plan && (view.tool.info.places_furniture() || items() > 0),
            Self::Adjust(Adjustment::Align(..)) => is_plan && items() > 1,
            Self::Adjust(Adjustment::Distribute(_)) => is_plan && items() > 2,
            Self::Adjust(_) => is_plan && items() > 0,
            Self::Copy | Self::Duplicate => is_plan && !workspace.selected_furniture().is_empty(),
            Self::OrderChange => workspace.selected_order().is_some_and(|order| order.plan().is_some()),
            Self::AddCostLine | Self::PrintCosts | Self::ExportCosts => workspace.selected_costs().is_some(),
            Self::ProposeSeating => !workspace.project().people.is_empty(),
            Self::BringTeamsTogether | Self::EmptyStorey => {
                !workspace.project().people.is_empty() && workspace.project().storeys.len() > 1
            }
            Self::MakeZone | Self::MakeCompartment => {
                selected.iter().any(|object| matches!(object, Object::Space(_)))
            }
            Self::Use(tool) if tool.group == ToolGroup::Clipboard => {
                view.storey.is_some() && view.copied_furniture.is_some()
            }
            Self::Use(_)
            | Self::ToggleZones
            | Self::DuplicateStorey
            | Self::RaiseStorey
            | Self::LowerStorey => view.storey.is_some(),
            Self::MergeRooms => {
                view.selection
                    .ids()
                    .into_iter()
                    .filter_map(|id| workspace.project().get::<Space>(id))
                    .filter(|room| room.parent.is_none())
                    .count()
                    > 1
            }
            Self::NumberWorkstations | Self::RetireWorkstations => {
                !workspace.selected_workstations().is_empty()
            }
            Self::RemoveMove => is_plan && view.is_planning() && !workspace.selected_moves().is_empty(),
            _ => view.tab != Tab::Welcome,
        }
    }
}

impl AssetAction {
    fn is_enabled(self, workspace: &Workspace) -> bool {
        let selection = &workspace.view.selection;
        let project = workspace.project();
        let assessable = || selection.objects().iter().filter(|object| Assessed::of(**object).is_some());
        match self {
            Self::MakeAssets => selection.ids::<Element>().len() > 1,
            Self::MakeOneAsset => {
                assessable().any(|object| matches!(object, Object::Element(_))) || assessable().count() > 1
            }
            Self::Assess => assessable().next().is_some(),
            Self::PrintCountSheet => selection.ids::<Inventory>().len() == 1,
            Self::AddSubtask => selection.ids::<MaintenanceTask>().len() == 1,
            Self::MakeSchedule => !project.maintenance_tasks.is_empty(),
            Self::AddOneOffTask => !project.assets.is_empty(),
            Self::OrderVisits => selection
                .ids::<MaintenanceVisit>()
                .into_iter()
                .filter_map(|id| project.get(id))
                .any(|visit| visit.progress == Progress::Planned && visit.active_order(project).is_none()),
            Self::FinishOrder => workspace
                .selected_order()
                .is_some_and(|order| order.upkeep().is_some() && !order.status().is_fulfilled()),
            Self::ReportFault if !selection.objects().is_empty() => {
                matches!(selection.objects(), [only] if Member::of(*only).is_some())
            }
            _ => workspace.view.tab != Tab::Welcome,
        }
    }
}
