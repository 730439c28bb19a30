//! Work orders and change orders for moves. An order keeps the moves as they are worded on paper, and a change is
//! measured against that.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::revision::{compare, leg_key};
use crate::edit::{Edit, Outcome};
use crate::model::{Amendment, IssuedLeg, Order, OrderId, Project, WorkPlan};
use crate::projection::{IndexCache, Projection};

/// Adds a work order for the moves of a schedule or of one of its waves.
pub fn order_work(edit: &mut Edit, plan: WorkPlan, today: Date) -> Outcome<OrderId> {
    let (legs, _) = compare(&edit.projection(Some(plan.schedule)), plan.wave, []);
    edit.order_work(plan, legs, today)
}

/// Returns the moves of a work order as they stand, and how they differ from what it and its change orders agreed.
pub fn differences(project: &Project, order: &Order) -> (Vec<IssuedLeg>, Vec<Amendment>) {
    let Some((work, plan)) = order.work().zip(order.plan()) else { return Default::default() };
    let mut agreed: BTreeMap<_, _> = work.legs.iter().map(|leg| (leg_key(leg), leg)).collect();
    for amendment in project.changes_of(order.id).into_iter().flat_map(|(_, change)| &change.amendments) {
        match amendment {
            Amendment::Added(new) | Amendment::Changed { new, .. } => agreed.insert(leg_key(new), new),
            Amendment::Cancelled(old) => agreed.remove(&leg_key(old)),
        };
    }
    compare(
        &Projection::new(project, Some(plan.schedule), &mut IndexCache::default()),
        plan.wave,
        agreed.into_values(),
    )
}

/// Adds a change order for the [`differences`] of a work order.
pub fn order_change(edit: &mut Edit, work: &Order, today: Date) -> Outcome<OrderId> {
    let (legs, amendments) = differences(edit.project(), work);
    edit.order_change(work, &legs, amendments, today)
}

/// How the warning about an outdated order ends. The window offers a button instead.
pub const CHANGE_ORDER_ADVICE: &str = "Raise a change order on it.";

/// Returns the work orders of a schedule whose moves are no longer those that were agreed.
pub fn outdated_orders(
    project: &Project,
    schedule: crate::model::ScheduleId,
) -> impl Iterator<Item = &Order> {
    let orders = project
        .orders
        .iter()
        .filter(move |order| order.plan().is_some_and(|plan| project.is_within(plan.schedule, schedule)));
    orders.filter(|order| !order.status().is_fulfilled() && !differences(project, order).1.is_empty())
}
