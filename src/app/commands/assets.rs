//! The commands about assets, their condition and their maintenance.

use crate::app::state::{AssetAction, DialogRequest, NamePrompt, Question, Workspace};
use crate::app::tools::{PointAtFault, Tool};
use crate::edit::{Edit, Outcome};
use crate::model::{
    Assessed, Contact, ContactKind, Id, MaintenanceTask, MaintenanceVisitId, Member, OrderStatus, Progress,
    Record, Resource, ResourceKind,
};

impl Workspace {
    pub fn perform_asset_action(&mut self, command: AssetAction) {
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
                self.open_dialog(question.or("Add a criterion", |workspace| {
                    workspace.perform_asset_action(AssetAction::AddCriterion)
                }));
            }
            AssetAction::Assess => self.open_dialog(DialogRequest::Assess(assessable)),
            AssetAction::AddCriterion => self.ask_for_named(name, Edit::add_criterion),
            AssetAction::AddPlan => self.add_to_assets(name, |edit| {
                Ok(vec![edit.add_maintenance_plan("Maintenance plan", Some(today))])
            }),
            AssetAction::AddTask | AssetAction::AddSubtask => self.add_to_assets(name, |edit| {
                let beside = selection
                    .ids::<MaintenanceTask>()
                    .first()
                    .and_then(|id| edit.project().get(*id))
                    .map(|task| (task.id, task.plan));
                let plan = beside
                    .map(|(_, plan)| plan)
                    .or(selection.ids().pop())
                    .unwrap_or_else(|| edit.usual_maintenance_plan(Some(today)));
                let parent = beside.map(|(id, _)| id).filter(|_| command == AssetAction::AddSubtask);
                Ok(vec![edit.add_maintenance_task_on(plan, parent, "New task", &selection.ids())?])
            }),
            AssetAction::AddResource => self.ask_for_named(name, |edit, name| {
                let id = edit.new_id();
                edit.save_resource(Resource::new(id, name.to_owned(), ResourceKind::default())).map(|()| id)
            }),
            AssetAction::MakeSchedule => self.open_dialog(DialogRequest::MakeSchedule),
            AssetAction::AddOneOffTask => self.open_dialog(DialogRequest::OneOffTask(selection.ids())),
            AssetAction::ScheduleDetails => self.add_to_assets("Add the maintenance schedule", |edit| {
                let schedule = edit.project().maintenance_schedule();
                let id = schedule.id;
                edit.save_maintenance_schedule(schedule).map(|()| vec![id])
            }),
            AssetAction::AddContact => self.ask_for_named(name, |edit, name| {
                let id = edit.contact_id(name);
                edit.save_contact(Contact::new(id, name.to_owned(), ContactKind::default())).map(|()| id)
            }),
            AssetAction::OrderVisits => {
                self.add_to_assets(name, |edit| edit.order_visits(&selection.ids(), today))
            }
            AssetAction::FinishOrder => {
                for order in selection.ids() {
                    self.set_order_status(order, OrderStatus::WorkDone);
                }
            }
            AssetAction::ReportFault => match members[..] {
                [target] => self.open_dialog(DialogRequest::FaultReport(target)),
                _ => self.use_tool(PointAtFault::info()),
            },
        }
    }

    /// Makes one undo step, and shows what it made.
    pub fn add_to_assets<T: Record>(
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
            NamePrompt::new(title, "Add", "", move |workspace, name| {
                workspace.try_edit(title, |edit| add(edit, name)).map(|id| workspace.go_to(id.into()))
            })
            .explained("What is it called?"),
        );
    }

    pub fn settle_visits(&mut self, name: &str, visits: &[MaintenanceVisitId], progress: Progress) {
        let today = self.today;
        self.edit(name, |edit| edit.settle_visits(visits, progress, today));
    }
}
