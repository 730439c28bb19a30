//! Budgets, and work, change and purchase orders.

use super::*;
use crate::edit::{NumberPattern, When};
use crate::floorplan::{Kit, catalogue};
use crate::geometry::Pose;
use crate::paperwork::{Paper, Statement, commission};
use crate::projection::Moment;

fn budget(office: &mut Office, name: &str, amount: &str) -> BudgetId {
    let id = office.edit.add_budget(name, march(1));
    office.edit.change_unchecked([id], |budget| budget.amount = money(amount));
    id
}

fn order_work(office: &mut Office) -> OrderId {
    commission::order_work(&mut office.edit, WorkPlan { schedule: office.schedule, wave: None }, march(1))
        .unwrap()
}

fn order(office: &Office, id: OrderId) -> Order {
    office.project().get(id).unwrap().clone()
}

#[test]
fn two_budgets_of_one_name_keep_separate_totals() {
    let mut office = Office::new();
    let [base, first, second] = [("All", "1000"), ("Moves", "100"), ("Moves", "200")]
        .map(|(name, amount)| budget(&mut office, name, amount));
    office.edit.change_unchecked([first, second], |budget| budget.parent = Some(base));
    for (kind, budget, total, status) in [
        (OrderKind::Work, first, "100.01", OrderStatus::Requested),
        (OrderKind::Work, second, "30", OrderStatus::WorkDone),
        (OrderKind::Change, second, "5000", OrderStatus::Proposed),
    ] {
        let id = office.edit.add_order(kind, "", march(1)).id;
        office.edit.change_unchecked([id], |order| order.budget = Some(budget));
        office.edit.set_order_status(id, status, None).unwrap();
        let costs = office.edit.cost_schedule_of(Purpose::Order(id));
        add_line(&mut office, costs, lump(total, None));
    }
    let figures = [base, first, second]
        .map(|id| ledger(&office).balance_of(id))
        .map(|budget| [budget.committed, budget.actual, budget.balance()]);
    assert_eq!(
        figures,
        [["130.01", "30", "869.99"], ["100.01", "0", "-0.01"], ["30", "30", "170"]].map(|row| row.map(money))
    );
    assert_eq!(office.findings()[0].message, "The budget B-2 Moves is overspent by EUR 0.01.");

    office.edit.change_unchecked([second], |budget| budget.until = Some(march(1)));
    assert_eq!(office.codes(), ["over-budget"]);
    office.edit.change_unchecked([second], |budget| budget.from = Some(march(2)));
    assert_eq!(office.codes(), ["over-budget", "outside-budget-period"]);
}

#[test]
fn doing_the_moves_fills_the_work_order_and_taking_them_back_empties_it() {
    let mut office = priced_office();
    office.plan("Bob", "1.02-B", 5);
    let last = office.plan("Cat", "2.01-A", 12);
    let id = order_work(&mut office);
    let plan = WorkPlan { schedule: office.schedule, wave: None };
    assert!(
        commission::order_work(&mut office.edit, plan, march(1))
            .unwrap_err()
            .0
            .starts_with("WO-0001 already")
    );
    let progress = |office: &Office| {
        let order = order(office, id);
        (order.status().clone(), order.work().unwrap().actual_start, order.work().unwrap().actual_finish)
    };
    office.edit.complete_through(office.schedule, None, march(20));
    assert_eq!(progress(&office), (OrderStatus::WorkDone, Some(march(5)), Some(march(12))));
    assert_eq!(commission::differences(office.project(), &order(&office, id)).1, []);
    office.edit.reopen_moves(&[last.id]).unwrap();
    assert_eq!(progress(&office), (OrderStatus::WorkStarted, Some(march(5)), None));
}

#[test]
fn each_change_order_has_the_difference_since_the_last_at_the_agreed_rates() {
    let mut office = priced_office();
    let bob = office.plan("Bob", "1.02-B", 5);
    let work = order_work(&mut office);
    let work = order(&office, work);
    let id = office.edit.new_id();
    office.edit.set_rate(Charge::Person, money("9999"), id);
    assert!(commission::order_change(&mut office.edit, &work, march(2)).is_err());

    office.plan("Cat", "2.01-A", 5);
    let added = commission::order_change(&mut office.edit, &work, march(2)).unwrap();
    office.edit.cancel(&[bob.id], &[]);
    let dropped = commission::order_change(&mut office.edit, &work, march(3)).unwrap();
    assert_eq!(
        [work.id, added, dropped].map(|id| ledger(&office).order_total(id)),
        ["44.5", "144.5", "-44.5"].map(money)
    );

    let printed = Statement::of(office.project(), dropped.into(), march(3))
        .unwrap()
        .file("a.pdf".as_ref(), Paper::A4)
        .unwrap();
    let text = pdf_extract::extract_text_from_mem(&printed.bytes).unwrap();
    for words in ["CO-0003", "Cancelled", "Bob", "189.00", "144.50"] {
        assert!(text.contains(words), "{words} is not in {text}");
    }
    assert!(!text.contains("Cat"));
}

#[test]
fn furniture_is_ordered_after_what_stands_unused_and_is_there_once_received() {
    let mut office = Office::new();
    let model = catalogue::id_of("Task chair");
    let room = office.space("2.02");
    let stored = crate::floorplan::catalogue::find(office.project(), model).unwrap().clone();
    office.edit.save_model(Model { price: Some(money("199.9")), ..stored }).unwrap();
    office.edit.change_unchecked([office.space("1.00")], |room| room.used_as = SpaceUse::Storage);
    let kit = Kit::of_model(office.project().get(model).unwrap());
    let storey = office.project().get(room).unwrap().storey;
    let poses = [6.0, 7.0, 8.0, 9.0].map(|x| Pose::new((x, 2.0).into(), 0.0));
    office
        .edit
        .furnish(
            When::Planned(Some(office.schedule), Moment::After),
            storey,
            &kit,
            &poses,
            &NumberPattern::default(),
        )
        .unwrap();
    for (status, space) in [
        (ItemStatus::Stored, None),
        (ItemStatus::InUse, Some(office.space("1.00"))),
        (ItemStatus::InUse, Some(office.space("1.01"))),
    ] {
        let chair = Element::new(office.edit.new_id(), Kind::Chair);
        office.edit.put_unchecked(Element { model: Some(model), status, space, ..chair });
    }
    let chairs = |office: &Office, status: ItemStatus| {
        office
            .project()
            .elements
            .iter()
            .filter(|item| item.model == Some(model) && item.status == status)
            .count()
    };

    let (used, id) = office.edit.order_furniture(office.schedule, march(1)).unwrap();
    assert_eq!((used, ledger(&office).order_total(id.unwrap()), office.codes()), (2, money("399.8"), vec![]));
    let early = office.edit.clone().complete_through(office.schedule, None, march(5));
    assert_eq!(early.warnings, ["Furniture was moved in that is not marked as received on PO-0001."]);
    assert!(office.edit.order_furniture(office.schedule, march(1)).is_err());

    office.edit.change_unchecked(
        office.project().cost_elements.iter().map(|line| line.id).collect::<Vec<_>>(),
        |line| line.quantity = Some(3.0),
    );
    for (status, brought) in
        [(OrderStatus::ItemsReceived, 3), (OrderStatus::Issued, 0), (OrderStatus::ItemsReceived, 0)]
    {
        assert_eq!(office.edit.set_order_status(id.unwrap(), status, Some(march(2))), Ok(brought));
    }
    assert_eq!(
        [ItemStatus::Planned, ItemStatus::OnHand, ItemStatus::Stored].map(|status| chairs(&office, status)),
        [0, 3, 1]
    );

    let mut abandoned = Office { edit: office.edit.clone(), schedule: office.schedule };
    abandoned.edit.delete(&[office.schedule.into()]);
    assert_eq!((chairs(&abandoned, ItemStatus::Stored), abandoned.codes()), (4, vec![]));
    office.edit.complete_through(office.schedule, None, march(5));
    assert_eq!(
        (office.edit.projection(None).present().elements_in(room).len(), chairs(&office, ItemStatus::InUse)),
        (4, 5)
    );
}

#[test]
fn cancelling_an_order_frees_its_money_and_its_moves_and_takes_its_changes_along() {
    let mut office = priced_office();
    let budget = budget(&mut office, "Moves", "1000");
    office.plan("Bob", "1.02-B", 5);
    let work = order_work(&mut office);
    office.plan("Cat", "2.01-A", 5);
    let ordered = order(&office, work);
    let change = commission::order_change(&mut office.edit, &ordered, march(2)).unwrap();
    office.edit.set_order_status(change, OrderStatus::Requested, None).unwrap();
    assert_eq!(ledger(&office).balance_of(budget).committed, money("189"));
    office.edit.set_order_status(work, OrderStatus::Cancelled, None).unwrap();
    assert_eq!(ledger(&office).balance_of(budget).committed, Money::ZERO);
    order_work(&mut office);
    office.edit.complete_through(office.schedule, None, march(5));
    assert_eq!(ledger(&office).balance_of(budget).actual, money("189"));
}
