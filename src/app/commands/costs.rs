//! The commands about estimates, budgets and orders.

use jiff::civil::Date;

use crate::app::state::{Question, Workspace};
use crate::costing::Funding;
use crate::edit::{Edit, Outcome};
use crate::model::{
    CostElement, Id, Object, Order, OrderId, OrderStatus, Purpose, Record, ScheduleId, ScheduleStatus,
    WorkPlan,
};
use crate::paperwork::commission;
use crate::text::counted;

impl Workspace {
    pub fn selected_order(&self) -> Option<&Order> {
        self.project().get(self.selected_costs()?.id()?)
    }

    /// Returns the selection, if it is one order, cost schedule or cost line.
    pub fn selected_costs(&self) -> Option<Object> {
        match self.view.selection.objects() {
            [only @ (Object::Order(_) | Object::CostSchedule(_) | Object::CostElement(_))] => Some(*only),
            _ => None,
        }
    }

    /// Makes one undo step, and shows what it made.
    pub fn add_to_costs<T: Record>(
        &mut self,
        name: &str,
        add: impl FnOnce(&mut Edit, Date) -> Outcome<Id<T>>,
    ) {
        let today = self.today;
        if let Some(id) = self.edit(name, |edit| add(edit, today)) {
            self.show_in_costs(id.into());
        }
    }

    pub fn estimate(&mut self) {
        let Some(schedule) = self.view.schedule else { return };
        self.add_to_costs("Keep as an estimate", |edit, today| edit.estimate(schedule, today));
    }

    pub fn order_work(&mut self, wave: Option<u32>) {
        let Some(schedule) = self.view.schedule else { return };
        self.confirm_order(schedule, self.overrun_of(schedule), move |workspace| {
            workspace.add_to_costs("Raise a work order", |edit, today| {
                commission::order_work(edit, WorkPlan { schedule, wave }, today)
            });
        });
    }

    /// Returns a sentence on how far the estimate of a schedule overruns its budget, if it does.
    pub fn overrun_of(&self, schedule: ScheduleId) -> Option<String> {
        Funding::of(&self.document.history.draft().projection(Some(schedule)))?.overrun(self.project())
    }

    /// Does `order` at once, or asks first if the schedule is a draft or there is an `overrun`.
    fn confirm_order(
        &mut self,
        schedule: ScheduleId,
        overrun: Option<String>,
        order: impl FnOnce(&mut Self) + 'static,
    ) {
        let draft = self.project().get(schedule).filter(|it| it.status == ScheduleStatus::Draft);
        let draft = draft.map(|it| {
            format!(
                "“{}” is not approved, so its moves may still change and its seats are not reserved.",
                it.name
            )
        });
        let title = match (&draft, &overrun) {
            (None, None) => return order(self),
            (Some(_), _) => "Order for a draft?",
            (None, Some(_)) => "Order beyond the budget?",
        };
        let text: Vec<String> = draft.into_iter().chain(overrun).collect();
        self.open_dialog(Question::new(title, text.join(" ")).or("Order anyway", order));
    }

    pub fn order_change(&mut self) {
        let Some(work) = self.selected_order().cloned() else { return };
        self.add_to_costs("Raise a change order", |edit, today| commission::order_change(edit, &work, today));
    }

    pub fn order_furniture(&mut self) {
        if let Some(schedule) = self.view.schedule {
            self.confirm_order(schedule, None, move |workspace| workspace.order_furniture_of(schedule));
        }
    }

    fn order_furniture_of(&mut self, schedule: ScheduleId) {
        let today = self.today;
        let Some((used, order)) =
            self.edit("Order the furniture", |edit| edit.order_furniture(schedule, today))
        else {
            return;
        };
        if let Some(order) = order {
            self.show_in_costs(order.into());
        }
        if used > 0 {
            let rest = if order.is_some() { "The rest is ordered" } else { "Nothing had to be ordered" };
            self.toast(format!(
                "{} the place of new. {rest}",
                counted(used, "unused item takes", "unused items take")
            ));
        }
    }

    pub fn add_cost_line(&mut self) {
        let Some(selected) = self.selected_costs() else { return };
        self.add_to_costs("Add a cost line", |edit, today| {
            let sibling = selected.id::<CostElement>().and_then(|id| edit.project().get(id)).cloned();
            let costs = match (selected, &sibling) {
                (Object::Order(order), _) => edit.cost_schedule_of(Purpose::Order(order)),
                (other, sibling) => sibling.as_ref().map_or(other.global().typed(), |line| line.schedule),
            };
            edit.add_cost_line(costs, sibling.and_then(|line| line.parent), "New line", today)
        });
    }

    pub fn set_order_status(&mut self, order: OrderId, status: OrderStatus) {
        let today = self.today;
        if let Some(count @ 1..) =
            self.edit("Change the status", |edit| edit.set_order_status(order, status, Some(today)))
        {
            self.toast(format!("{} ready to be moved in", counted(count, "item is", "items are")));
        }
    }
}
