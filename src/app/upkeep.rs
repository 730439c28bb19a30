//! The commands about assets, their condition and their maintenance.

use super::App;
use super::dialogs::{Assess, FaultReport, MakeSchedule, NamePrompt, Question};
use super::view::Tab;
use crate::edit::{Edit, Outcome};
use crate::model::{
    Assessed, Element, Id, Interval, Inventory, MaintenanceTask, MaintenanceVisit, MaintenanceVisitId,
    Member, Object, OrderStatus, Progress, Record, Resource, ResourceKind, TimeUnit,
};

#[derive(Clone, Copy, PartialEq)]
pub enum AssetAction {
    MakeAssets,
    MakeOneAsset,
    AddAsset,
    MakeInventory,
    PrintCountSheet,
    Assess,
    AddCriterion,
    AddPlan,
    AddTask,
    AddSubtask,
    AddResource,
    MakeSchedule,
    OrderVisits,
    FinishOrder,
    ReportFault,
}

impl AssetAction {
    pub fn label(self) -> &'static str {
        match self {
            Self::MakeAssets => "Make an asset of each",
            Self::MakeOneAsset => "Make one asset",
            Self::AddAsset => "Add a blank asset",
            Self::MakeInventory => "Make an inventory…",
            Self::PrintCountSheet => "Print the count sheet…",
            Self::Assess => "Assess the condition…",
            Self::AddCriterion => "Add a criterion…",
            Self::AddPlan => "Add a maintenance plan",
            Self::AddTask => "Add a maintenance task",
            Self::AddSubtask => "Add a subtask",
            Self::AddResource => "Add a resource…",
            Self::MakeSchedule => "Make the maintenance schedule…",
            Self::OrderVisits => "Raise a work order",
            Self::FinishOrder => "The work is done",
            Self::ReportFault => "Report a fault…",
        }
    }

    pub fn is_enabled(self, app: &App) -> bool {
        let selection = &app.view.selection;
        let project = app.project();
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
            Self::OrderVisits => {
                selection.ids::<MaintenanceVisit>().into_iter().filter_map(|id| project.get(id)).any(
                    |visit| visit.progress == Progress::Planned && visit.standing_order(project).is_none(),
                )
            }
            Self::FinishOrder => app
                .selected_order()
                .is_some_and(|order| order.upkeep().is_some() && !order.status().is_fulfilled()),
            Self::ReportFault if !selection.objects().is_empty() => {
                matches!(selection.objects(), [only] if Member::of(*only).is_some())
            }
            _ => app.view.tab != Tab::Welcome,
        }
    }
}

impl App {
    pub(super) fn perform_asset_action(&mut self, command: AssetAction) {
        let selection = self.view.selection.clone();
        let today = self.today;
        let name = command.label().trim_end_matches('…');
        let assessable: Vec<_> = selection.objects().iter().copied().filter_map(Assessed::of).collect();
        let members: Vec<_> = selection.objects().iter().copied().filter_map(Member::of).collect();
        match command {
            AssetAction::MakeAssets => {
                let groups: Vec<_> =
                    selection.ids().into_iter().map(|item| vec![Assessed::Item(item)]).collect();
                self.add_to_assets(name, |edit| Ok(edit.make_assets(&groups, Some(today))));
            }
            AssetAction::MakeOneAsset => {
                self.add_to_assets(name, |edit| Ok(edit.make_assets(&[assessable], Some(today))))
            }
            AssetAction::AddAsset => {
                self.add_to_assets(name, |edit| Ok(edit.make_assets(&[Vec::new()], Some(today))))
            }
            AssetAction::MakeInventory => {
                self.ask_for_named(name, move |edit, name| edit.add_inventory(name, &members, today))
            }
            AssetAction::PrintCountSheet => {
                for inventory in selection.ids() {
                    self.export_count_sheet(inventory);
                }
            }
            AssetAction::Assess if self.project().criteria.is_empty() => {
                let question = Question::new(
                    "There is no criterion yet",
                    "Condition is judged by a criterion, such as wear on a scale of 1 to 5.",
                );
                self.open_dialog(
                    question.or("Add a criterion", |app| app.perform_asset_action(AssetAction::AddCriterion)),
                );
            }
            AssetAction::Assess => self.open_dialog(Assess::new(self, assessable)),
            AssetAction::AddCriterion => self.ask_for_named(name, Edit::add_criterion),
            AssetAction::AddPlan => self.add_to_assets(name, |edit| {
                Ok(vec![edit.add_maintenance_plan("Maintenance plan", Some(today))])
            }),
            AssetAction::AddTask | AssetAction::AddSubtask => self.add_to_assets(name, |edit| {
                let beside = selection
                    .ids::<MaintenanceTask>()
                    .first()
                    .and_then(|id| edit.project().get(*id))
                    .map(|it| (it.id, it.plan));
                let plan = beside
                    .map(|(_, plan)| plan)
                    .or(selection.ids().pop())
                    .unwrap_or_else(|| edit.usual_maintenance_plan(Some(today)));
                let parent = beside.map(|(id, _)| id).filter(|_| command == AssetAction::AddSubtask);
                let id = edit.add_maintenance_task(plan, parent, "New task");
                let yearly = Interval::new(1, TimeUnit::Year).filter(|_| parent.is_none());
                edit.change([id], |task| {
                    task.assets = selection.ids().into_iter().collect();
                    task.period = yearly;
                });
                Ok(vec![id])
            }),
            AssetAction::AddResource => self.ask_for_named(name, |edit, name| {
                let id = edit.new_id();
                edit.save_resource(Resource::new(id, name.to_owned(), ResourceKind::default())).map(|()| id)
            }),
            AssetAction::MakeSchedule => self.open_dialog(MakeSchedule::new(today)),
            AssetAction::OrderVisits => {
                self.add_to_assets(name, |edit| edit.order_visits(&selection.ids(), today))
            }
            AssetAction::FinishOrder => {
                for order in selection.ids() {
                    self.set_order_status(order, OrderStatus::WorkDone);
                }
            }
            AssetAction::ReportFault => match members[..] {
                [target] => self.open_dialog(FaultReport::new(target)),
                _ => self.use_tool(super::tools::Tool::Fault),
            },
        }
    }

    /// Makes one undo step, and shows what it made.
    pub(super) fn add_to_assets<T: Record>(
        &mut self,
        name: &str,
        add: impl FnOnce(&mut Edit) -> Outcome<Vec<Id<T>>>,
    ) {
        if let Some(made) = self.edit(name, add) {
            if let Some(first) = made.first() {
                self.go_to((*first).into());
            }
            self.select(made);
        }
    }

    fn ask_for_named<T: Record>(
        &mut self,
        title: &'static str,
        add: impl Fn(&mut Edit, &str) -> Outcome<Id<T>> + 'static,
    ) {
        self.open_dialog(
            NamePrompt::new(title, "Add", "", move |app, name| {
                app.try_edit(title, |edit| add(edit, name)).map(|id| app.go_to(id.into()))
            })
            .explained("What is it called?"),
        );
    }

    pub(super) fn settle_visits(&mut self, name: &str, visits: &[MaintenanceVisitId], progress: Progress) {
        let today = self.today;
        self.edit(name, |edit| edit.settle_visits(visits, progress, today));
    }
}
