//! Estimates, orders and cost lines.

use super::*;

#[test]
fn a_schedule_becomes_an_estimate_a_work_order_and_a_lower_balance() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    let mut window = Window::of(office);
    window.run("Add a budget");
    window.fill("Amount", "1,000");
    assert!(window.shows("EUR 1,000.00 left"));

    window.click("Estimate");
    for (rate, amount) in [("Person moved", "40"), ("Crate", "2,25"), ("To another storey", "100")] {
        window.fill(rate, amount);
    }
    window.click("Keep as an estimate");
    window.click("Add a line");
    window.fill("Unit cost", "55.50");
    window.click("Estimate");
    assert!(window.shows("Its estimate is EUR 200.00, with EUR 55.50 added by hand"));

    let before = window.project().clone();
    window.click("Raise a work order");
    assert!(window.shows("is not approved"));
    window.click("Order anyway");
    assert_eq!(window.selected(), ["WO-0001"]);
    window.assert_undoes("Raise a work order", &before);
    window.click("Budgets");
    assert!(window.shows("EUR 800.00 left"));
}

#[test]
fn a_work_order_offers_a_change_order_once_its_moves_differ() {
    let mut window = Window::office();
    window.drag_on_plan("Bob", "1.02-B");
    window.click("Costs");
    window.fill("Person moved", "40");
    window.click("Raise a work order");
    assert!(window.shows("is not approved"));
    window.click("Order anyway");
    assert!(!window.shows("Raise a change order"));
    window.run("Show the plan");
    window.drag_on_plan("Cat", "1.01-B");
    window.run("WO-0001");
    window.click("Raise a change order");
    assert!(window.shows("Change order · EUR 40.00"));
}

#[test]
fn a_line_can_have_an_arithmetic_under_a_name_of_its_own() {
    let mut window = Window::office();
    window.run("Add a cost schedule");
    window.click("Add a line");
    window.click("Arithmetic: Unit cost × quantity");
    window.click("Not set");
    window.fill("Call it", "Provisional sum");
    window.fill("Total", "250");
    let line = window.project().cost_elements.iter().next().unwrap();
    assert_eq!(line.cost_use, CostUse::UserDefined("Provisional sum".to_owned()));
    assert_eq!(window.workspace().derived.ledger().total(line.schedule), Money::of(250.0));
}
