//! Prices, totals, rounding and estimates.

use super::*;

#[test]
fn the_use_of_a_line_decides_its_arithmetic() {
    let cases = [
        (CostUse::ExtensionOnly, 3.0, None, Some("100")),
        (CostUse::ElementOnly, 3.0, Some("1.005"), None),
        // 3.015 is a half, which binary numbers would round down.
        (CostUse::ElementSetExtensionCalc, 3.0, Some("1.005"), Some("3.02")),
        (CostUse::ElementSetExtensionCalc, -3.0, Some("1.005"), Some("-3.02")),
        (CostUse::ElementSetExtensionCalc, 0.0, Some("1.005"), Some("0")),
        (CostUse::ExtensionSetElementCalc, 3.0, Some("33.3333"), Some("100")),
        (CostUse::ExtensionSetElementCalc, 0.0, None, Some("100")),
        (CostUse::NotDefined, 3.0, Some("1.005"), Some("100")),
    ];
    for (cost_use, quantity, unit_cost, total) in cases {
        let mut office = Office::new();
        let costs = office.edit.add_cost_schedule("Fit-out", Purpose::Own);
        let line = add_line(&mut office, costs, |line| {
            line.cost_use = cost_use.clone();
            line.quantity = Some(quantity);
            line.unit_cost = Some(money("1.005"));
            line.total = Some(money("100"));
        });
        let price = ledger(&office).price(line);
        assert_eq!(
            (price.unit_cost, price.total),
            (unit_cost.map(money), total.map(money)),
            "{cost_use:?} of {quantity}"
        );
        assert_eq!(ledger(&office).total(costs), total.map(money).unwrap_or_default());
    }
}

#[test]
fn nested_totals_count_each_line_once_and_round_it_once() {
    let mut office = Office::new();
    let [whole, part] = ["Whole", "Part"].map(|title| office.edit.add_cost_schedule(title, Purpose::Own));
    office.edit.set_parent(part, Some(whole)).unwrap();
    let top = add_line(&mut office, whole, lump("999", None));
    let middle = add_line(&mut office, whole, lump("999", Some(top)));
    for (total, parent) in [("0.105", middle), ("0.105", middle), ("20", top)] {
        add_line(&mut office, whole, lump(total, Some(parent)));
    }
    add_line(&mut office, part, lump("300", None));
    let figures = ledger(&office);
    assert_eq!(
        [middle, top].map(|line| figures.price(line).total),
        ["0.22", "20.22"].map(|sum| Some(money(sum)))
    );
    assert_eq!([part, whole].map(|costs| figures.total(costs)), ["300", "320.22"].map(money));

    office.edit.delete(&[middle.into()]);
    assert_eq!((ledger(&office).total(whole), office.codes()), (money("320"), vec![]));
}

#[test]
fn a_currency_rounds_to_its_own_coin() {
    let words = |code: &str, amount: &str| {
        let currency = Currency::try_from(code.to_owned()).unwrap();
        currency.format_with_code(currency.round(money(amount)))
    };
    assert_eq!(words("eur", "-123456.5"), "EUR -123,456.50");
    assert_eq!(words("JPY", "1234567.5"), "JPY 1,234,568");
    assert_eq!(words("KWD", "999.0005"), "KWD 999.001");
}

#[test]
fn an_estimate_prices_people_items_crates_and_the_way() {
    let mut office = priced_office();
    let annex = office.edit.new_id();
    let storey = office.edit.new_id();
    let room = office.edit.new_id();
    office.edit.add_building(annex, "Annex");
    office.edit.add_storey(storey, annex, "Ground", 0.0);
    office.edit.put_unchecked(Space::room(room, storey, "A1"));
    for (name, to) in [("Ann", "2.01-A"), ("Bob", "A1"), ("Dee", "1.02-B"), ("Cabinet", "2.02")] {
        office.plan(name, to, 5);
    }
    let cancelled = office.plan("Cat", "out", 5);
    office.edit.cancel(&[cancelled.id], &[]);

    // Ann's monitor goes with her, so only she and the cabinet pay for the storey; Bob pays for the building alone.
    // Dee is new, and needs no crates.
    let costs = office.edit.estimate(office.schedule, march(1)).unwrap();
    assert_eq!(
        ledger(&office).total(costs),
        Money::of(3.0 * 40.0 + 2.0 * 7.5 + 4.0 * 2.25 + 2.0 * 100.0 + 1000.0)
    );
    let projection = office.edit.projection(Some(office.schedule));
    let shares: Vec<_> = Estimate::of(&projection, None)
        .by_department()
        .into_iter()
        .map(|(name, _, total)| (name, total))
        .collect();
    assert_eq!(shares, [("Sales".to_owned(), money("1236.5")), ("No department".to_owned(), money("107.5"))]);
}

#[test]
fn a_swing_move_is_paid_for_and_the_waves_add_up() {
    let mut office = priced_office();
    let id = office.edit.new_id();
    office.edit.set_rate(Charge::Person, money("0.005"), id);
    office.plan("Bob", "1.02-A", 5);
    office.plan("Cat", "1.01-B", 5);
    let settings =
        Sequencing { start: march(1), per_wave: 1, move_days: Calendar::default(), most_crates: None };
    office.edit.sequence(office.schedule, &settings).unwrap();
    let projection = office.edit.projection(Some(office.schedule));
    let estimate = Estimate::of(&projection, None);
    assert_eq!((estimate.quantities(), estimate.total()), ([3.0, 0.0, 6.0, 0.0, 0.0], money("13.52")));
    assert_eq!(
        estimate.by_wave().into_iter().map(|(.., total)| total).collect::<Vec<_>>(),
        ["4.51", "4.50", "4.51"].map(money)
    );
}

#[test]
fn estimating_again_replaces_its_own_lines_and_keeps_the_rest() {
    let mut office = priced_office();
    let ann = office.plan("Ann", "2.01-A", 5);
    let costs = office.edit.estimate(office.schedule, march(1)).unwrap();
    add_line(&mut office, costs, lump("500", None));
    office.edit.remove_moves(&[ann.id]);
    office.plan("Bob", "1.02-B", 5);
    assert_eq!(office.edit.estimate(office.schedule, march(2)), Ok(costs));
    assert_eq!((ledger(&office).total(costs), office.project().cost_elements.len()), (money("544.5"), 3));
}
