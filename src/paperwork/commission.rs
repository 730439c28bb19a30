//! Ordering moves. An order keeps them as they are worded on paper, which is what a change is measured against.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::revision::{compare, leg_key};
use crate::edit::{Edit, Outcome};
use crate::model::{Amendment, IssuedLeg, Order, OrderId, Project, WorkPlan};
use crate::projection::{IndexCache, Projection};

pub fn order_work(edit: &mut Edit, plan: WorkPlan, today: Date) -> Outcome<OrderId> {
    let (legs, _) = compare(&edit.projection(Some(plan.schedule)), plan.wave, []);
    edit.order_work(plan, legs, today)
}

/// The moves of a work order as they are now, and how they differ from it with its change orders.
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

pub fn order_change(edit: &mut Edit, work: &Order, today: Date) -> Outcome<OrderId> {
    let (legs, amendments) = differences(edit.project(), work);
    edit.order_change(work, &legs, amendments, today)
}
