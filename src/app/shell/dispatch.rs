//! What each action does.

use super::App;
use crate::app::dialogs::{
    AddDesks, ExportAs, Finder, Help, MoveDate, MoveTo, MoversPack, NewPerson, NumberDesks, OwnFields,
    Propose, Restack, SequenceDialog, Swap, WaysToPlan, about,
};
use crate::app::panels::Panels;
use crate::app::state::{Action, CostsPage, Mode, NamePrompt, Tab, Workspace};
use crate::app::ui::theme;
use crate::edit::Edit;
use crate::model::{DateOrder, Object, Units, WeekStart};
use crate::moves::DropTarget;
use crate::projection::Moment;

const ZOOM_STEP: f64 = 1.4;

impl App {
    pub(super) fn perform(&mut self, action: Action) {
        let Self { workspace, panels, dialogs, how_to, .. } = self;
        // Dialogs that were asked for earlier in the frame go behind the one that this action opens.
        dialogs.take_requests(workspace);
        match action {
            Action::New => workspace.replace_project(workspace.new_project()),
            Action::Open => workspace.choose_and_open(),
            Action::OpenSample => workspace.open_sample(),
            Action::Save => workspace.save(|_| {}),
            Action::SaveAs => workspace.save_as(|_| {}),
            Action::EarlierVersions => workspace.list_earlier_versions(),
            Action::Merge => workspace.choose_and_merge(),
            Action::TakeIn => workspace.take_in_newer(),
            Action::Import => workspace.choose_and_import(),
            Action::PasteCells => workspace.ctx.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Action::ExportForMovers => dialogs.open(MoversPack::new(workspace, None)),
            Action::ExportDocument(document) => dialogs.open(MoversPack::new(workspace, Some(document))),
            Action::Print => workspace.print_what_is_in_view(),
            Action::ExportAs(format) => dialogs.open(ExportAs::new(format)),
            Action::ExportTable(table) => workspace.export_table(table),
            Action::ExportTemplate(table) => {
                workspace.export_page(format!("{} template", table.title), table.template())
            }
            Action::Quit => workspace.quit(),
            Action::Undo | Action::Redo => step_history(workspace, action),
            Action::Find => dialogs.open(Finder::new(workspace)),
            Action::SelectAll => select_all(workspace, panels),
            Action::SelectSimilar => workspace.select_similar(),
            Action::Delete => workspace.ask_to_delete(workspace.view.selection.objects().to_vec()),
            Action::AddPerson => dialogs.open(NewPerson::default()),
            Action::OwnFields => dialogs.open(OwnFields::new(workspace)),
            Action::PlanJoinersAndLeavers => workspace.plan_joiners_and_leavers(),
            Action::AddSeat => {
                if let Some(person) = workspace.view.selection.ids().first() {
                    dialogs.open(MoveTo::another_seat(workspace, *person));
                }
            }
            Action::MoveSeat(sitter) => {
                dialogs.open(MoveTo::new(workspace, crate::moves::DragPayload::of([sitter])))
            }
            Action::AddDepartment => {
                workspace.open_dialog(NamePrompt::new("Add a department", "Add", "", |workspace, name| {
                    workspace
                        .try_edit("Add a department", |edit| edit.add_department(name))
                        .map(|id| workspace.select([id]))
                }))
            }
            Action::MakeWorkstations => workspace.make_workstations(),
            // Drags in this tab plan moves, and its figures follow the schedule.
            Action::Show(Tab::Occupancy) => {
                workspace.view.tab = Tab::Occupancy;
                workspace.view.mode = Mode::PlanMoves;
            }
            Action::Show(tab) => workspace.view.tab = tab,
            Action::ProposeSeating => dialogs.open(Propose::new(workspace)),
            Action::BringTeamsTogether => dialogs.open(Restack::new(workspace, Vec::new())),
            Action::EmptyStorey => {
                let storey = workspace.view.selection.ids().first().copied().or(workspace.view.storey);
                dialogs.open(Restack::new(workspace, storey.into_iter().collect()));
            }
            Action::PrintComparison => workspace.export_comparison(),
            Action::Asset(command) => workspace.perform_asset_action(command),
            Action::Estimate => workspace.estimate(),
            Action::OrderWork => workspace.order_work(None),
            Action::OrderFurniture => workspace.order_furniture(),
            Action::OrderChange => workspace.order_change(),
            Action::AddBudget => {
                workspace.add_to_costs("Add a budget", |edit, today| Ok(edit.add_budget("", today)))
            }
            Action::AddCostSchedule => workspace.add_to_costs("Add a cost schedule", |edit, _| {
                Ok(edit.add_cost_schedule("Costs", Default::default()))
            }),
            Action::AddOrder(kind) => {
                workspace.add_to_costs("Add an order", |edit, today| Ok(edit.add_order(kind, "", today).id))
            }
            Action::AddCostLine => workspace.add_cost_line(),
            Action::PrintCosts => workspace.export_statement(true),
            Action::ExportCosts => workspace.export_statement(false),
            Action::MakeZone => workspace.ask_for_zone(false),
            Action::MakeCompartment => workspace.ask_for_zone(true),
            Action::Colour(colouring) => {
                workspace.view.tab = Tab::Plan;
                workspace.view.colouring = colouring;
            }
            Action::ToggleTies => {
                workspace.view.tab = Tab::Plan;
                workspace.view.shows_ties = !workspace.view.shows_ties;
            }
            Action::SetMode(mode) => {
                workspace.view.tab = Tab::Plan;
                workspace.view.mode = mode;
                workspace.view.shows_list_while_editing = false;
            }
            Action::Fit if workspace.view.has_chart() => panels.chart(&workspace.view).fit(),
            Action::ZoomIn if workspace.view.has_chart() => {
                panels.chart(&workspace.view).zoom(ZOOM_STEP as f32)
            }
            Action::ZoomOut if workspace.view.has_chart() => {
                panels.chart(&workspace.view).zoom(1.0 / ZOOM_STEP as f32)
            }
            Action::Fit => workspace.view.canvas.fit(),
            Action::ZoomIn => workspace.view.canvas.zoom(ZOOM_STEP),
            Action::ZoomOut => workspace.view.canvas.zoom(1.0 / ZOOM_STEP),
            Action::StoreyUp => workspace.step_storey(-1),
            Action::StoreyDown => workspace.step_storey(1),
            Action::Flip if workspace.view.planning_moment == Moment::Before => {
                workspace.view.planning_moment = Moment::After
            }
            Action::Flip => workspace.view.planning_moment = Moment::Before,
            Action::ToggleDark => {
                workspace.preferences.set_dark(!workspace.preferences.is_dark);
                theme::set_dark(&workspace.ctx, workspace.preferences.is_dark);
            }
            Action::NextWeekStart | Action::ToggleDateOrder => {
                let mut dates = workspace.project().settings.dates;
                match (action, dates.week_start, dates.order) {
                    (Action::NextWeekStart, WeekStart::Monday, _) => dates.week_start = WeekStart::Sunday,
                    (Action::NextWeekStart, WeekStart::Sunday, _) => dates.week_start = WeekStart::Saturday,
                    (Action::NextWeekStart, ..) => dates.week_start = WeekStart::Monday,
                    (_, _, Some(DateOrder::DayFirst)) => dates.order = Some(DateOrder::MonthFirst),
                    _ => dates.order = Some(DateOrder::DayFirst),
                }
                workspace.edit("Change how dates are written", |edit| {
                    edit.update_settings(|settings| settings.dates = dates)
                });
            }
            Action::ToggleUnits => {
                let is_metric = workspace.project().settings.units == Units::Metric;
                let units = if is_metric { Units::Imperial } else { Units::Metric };
                workspace
                    .edit("Change the units", |edit| edit.update_settings(|settings| settings.units = units));
            }
            Action::MoveTo => dialogs.open(MoveTo::new(workspace, workspace.selected_payload())),
            Action::MoveToNeighbourhood(team) => {
                workspace.drop_payload(&workspace.selected_payload(), DropTarget::Neighbourhood(team))
            }
            Action::Park => workspace.drop_payload(&workspace.selected_payload(), DropTarget::Tray),
            Action::MoveOut => workspace.drop_payload(&workspace.selected_payload(), DropTarget::Out),
            Action::Turn => workspace.turn(90.0),
            Action::TurnALittle => workspace.turn(15.0),
            Action::Adjust(adjustment) => workspace.adjust_selection(adjustment),
            Action::Use(tool) => workspace.use_tool(tool),
            Action::AddStorey => workspace.add_storey(false),
            Action::DuplicateStorey => workspace.add_storey(true),
            Action::AddBuilding => workspace.add_building(),
            Action::RaiseStorey => workspace.reorder_storey(1),
            Action::LowerStorey => workspace.reorder_storey(-1),
            Action::MergeRooms => workspace.merge_rooms(),
            Action::Copy => workspace.copy_furniture(),
            Action::Duplicate => workspace.duplicate_furniture(),
            Action::NumberWorkstations => dialogs.open(NumberDesks::new(workspace)),
            Action::RetireWorkstations => workspace.retire_workstations(),
            Action::ToggleArrows => workspace.view.hides_arrows ^= true,
            Action::ToggleZones => workspace.view.shows_zones ^= true,
            Action::RemoveMove => workspace.remove_moves(&workspace.selected_moves()),
            Action::NewSchedule => workspace.ask_for_schedule(),
            Action::RenameSchedule => workspace.ask_to_rename_schedule(),
            Action::DeleteSchedule => workspace
                .ask_to_delete(workspace.view.schedule.map(Object::from).into_iter().collect::<Vec<_>>()),
            Action::NewTask => workspace.add_task(),
            Action::Split => workspace.toggle_split(),
            Action::CopySchedule => workspace.ask_to_copy_schedule(),
            Action::NewSideTask => workspace.add_side_task("Side task", 1),
            Action::NewMilestone => workspace.add_side_task("Milestone", 0),
            Action::Sequence => {
                if let Some(dialog) = SequenceDialog::new(workspace) {
                    dialogs.open(dialog);
                }
            }
            Action::ClearWaves => workspace.change_schedule("Clear the waves", Edit::clear_waves),
            Action::Approve => {
                if let Some(schedule) = workspace.view.schedule {
                    workspace.approve(schedule);
                }
            }
            Action::WithdrawApproval => {
                workspace.change_schedule("Make it a draft again", Edit::withdraw_approval)
            }
            Action::Compare => {
                workspace.view.tab = Tab::Schedule;
                workspace.view.schedule_page = crate::app::state::SchedulePage::Scenarios;
            }
            Action::MarkDone => {
                if let Some(work) = workspace.selected_work(true) {
                    workspace.mark_done(&work);
                }
            }
            Action::MarkCancelled => {
                if let Some(work) = workspace.selected_work(true) {
                    workspace.mark_cancelled(&work);
                }
            }
            Action::Reopen => {
                if let Some(work) = workspace.selected_work(false) {
                    workspace.reopen(&work);
                }
            }
            Action::ExportCalendar => workspace.export_calendar(),
            Action::Rename => workspace.ask_to_rename(),
            Action::Swap => {
                if let Some(dialog) = Swap::start(workspace) {
                    dialogs.open(dialog);
                }
            }
            Action::AddDesks => dialogs.open(AddDesks::new(workspace)),
            Action::SeatEveryone => workspace.ask_to_seat_everyone(),
            Action::ChooseHowToPlan => dialogs.open(WaysToPlan),
            Action::SetMoveDate => dialogs.open(MoveDate::new(workspace)),
            Action::ShowFindings => workspace.view.show_findings(),
            Action::ShowCost => {
                (workspace.view.tab, workspace.view.costs_page) = (Tab::Costs, CostsPage::Estimate)
            }
            Action::ExportChanges => dialogs.open(MoversPack::of_changes(workspace)),
            Action::ToggleSteps => workspace.toggle_steps(),
            Action::HowTo(index) => how_to.open(&workspace.ctx, index),
            Action::Help => dialogs.open(Help),
            Action::About => workspace.open_dialog(about()),
        }
    }
}

fn step_history(workspace: &mut Workspace, action: Action) {
    workspace.toast(action.label(workspace));
    if action == Action::Undo {
        workspace.document.history.undo()
    } else {
        workspace.document.history.redo()
    }
    workspace.refresh();
}

fn select_all(workspace: &mut Workspace, panels: &Panels) {
    let drawing = &workspace.scene.drawing;
    let objects: Vec<Object> = match (workspace.view.tab, workspace.view.mode) {
        (Tab::Schedule, _) => {
            workspace.derived.projection.own_tasks().iter().map(|task| task.id.into()).collect()
        }
        (Tab::Costs, _) => panels.costs.visible_objects(),
        (Tab::Assets, _) => panels.assets.visible_objects(),
        (Tab::People, _) => panels.registers.visible_objects(),
        (_, Mode::PlanMoves) => drawing.people.iter().map(|mark| mark.person.into()).collect(),
        (_, Mode::EditFloor) => drawing.labels.iter().map(|label| label.room.into()).collect(),
    };
    workspace.select(objects);
}
