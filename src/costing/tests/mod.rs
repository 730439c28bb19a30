//! Costs against figures that are worked out here.

mod arithmetic;
mod orders;

use super::*;
use crate::fixtures::{Office, march};
use crate::model::*;

fn money(text: &str) -> Money {
    text.to_owned().try_into().unwrap()
}

/// Returns an office whose rates can be told apart in any sum.
fn priced_office() -> Office {
    let mut office = Office::new();
    for (charge, amount) in Charge::ALL.iter().zip(["40", "7.5", "2.25", "100", "1000"]) {
        let id = office.edit.new_id();
        office.edit.set_rate(*charge, money(amount), id);
    }
    office
}

fn add_line(
    office: &mut Office,
    costs: CostScheduleId,
    change: impl FnOnce(&mut CostElement),
) -> CostElementId {
    let mut line = office.edit.new_cost_line(costs, "Line");
    change(&mut line);
    office.edit.put_unchecked(line.clone());
    line.id
}

fn lump(total: &str, parent: Option<CostElementId>) -> impl FnOnce(&mut CostElement) {
    move |line| {
        line.cost_use = CostUse::ExtensionOnly;
        line.total = Some(money(total));
        line.parent = parent;
    }
}

fn ledger(office: &Office) -> Ledger {
    Ledger::of(office.project())
}
