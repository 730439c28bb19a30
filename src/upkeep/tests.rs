//! Due dates, depreciation, condition, inventories and maintenance orders.

use jiff::civil::date;

use super::*;
use crate::fixtures::{Office, march};
use crate::model::*;

fn every(count: u32, unit: TimeUnit) -> Interval {
    Interval::new(count, unit).unwrap()
}

impl Office {
    fn asset_of(&mut self, items: &[&str], change: impl FnMut(&mut Asset)) -> AssetId {
        let group: Vec<_> = items.iter().map(|name| Assessed::Item(self.item(name))).collect();
        let id = self.edit.make_assets(&[group], Some(date(2024, 1, 31)))[0];
        self.edit.change_unchecked([id], change);
        id
    }

    fn monthly_task(&mut self, counts_from: CountsFrom) -> MaintenanceTaskId {
        let asset = self.asset_of(&["Cabinet"], |_| {});
        let plan = self.edit.usual_maintenance_plan(None);
        let id = self.edit.add_maintenance_task(plan, None, "Oil the hinges");
        self.edit.change_unchecked([id], |task| {
            task.assets = [asset].into();
            task.period = Some(every(1, TimeUnit::Month));
            task.counts_from = counts_from;
        });
        id
    }

    fn due_days(&self) -> Vec<String> {
        self.project().visits_by_date().iter().map(|visit| visit.due.to_string()).collect()
    }

    fn criterion(&mut self, worse: Worse, maintain_at: f64, replace_at: f64) -> Criterion {
        let criterion = Criterion {
            worse,
            maintain_at: Some(maintain_at),
            replace_at: Some(replace_at),
            ..Criterion::new(self.edit.new_id(), format!("By {maintain_at}"))
        };
        self.edit.save_criterion(criterion.clone()).unwrap();
        criterion
    }
}

const SPRING: Period = Period { start: date(2027, 1, 1), finish: date(2027, 4, 30) };

#[test]
fn occurrences_are_clamped_to_short_months_without_drifting() {
    let days = |anchor, period, first| {
        occurrences(anchor, period, first).take(4).map(|day| day.to_string()).collect::<Vec<_>>()
    };
    let monthly = every(1, TimeUnit::Month);
    let anchor = date(2026, 12, 31);
    assert_eq!(days(anchor, monthly, anchor), ["2027-01-31", "2027-02-28", "2027-03-31", "2027-04-30"]);
    assert_eq!(days(anchor, monthly, date(2028, 2, 1))[..2], ["2028-02-29", "2028-03-31"]);
    let leap_day = date(2024, 2, 29);
    assert_eq!(
        days(leap_day, every(1, TimeUnit::Year), leap_day),
        ["2025-02-28", "2026-02-28", "2027-02-28", "2028-02-29"]
    );
    assert_eq!(
        days(leap_day, every(2, TimeUnit::Week), date(2024, 3, 28))[..2],
        ["2024-03-28", "2024-04-11"]
    );
}

#[test]
fn depreciation_goes_by_whole_months_or_by_a_discount() {
    let mut office = Office::new();
    let asset = office.asset_of(&["Cabinet"], |asset| {
        asset.original_value = Some(Money::of(1200.0));
        asset.life_years = Some(2.0);
    });
    let worth = |office: &Office, day| {
        AssetTree::of(office.project()).depreciated_value(asset, day).unwrap().to_f64()
    };
    let days = [date(2023, 1, 1), date(2024, 2, 28), date(2024, 2, 29), date(2025, 1, 31), date(2031, 1, 1)];
    assert_eq!(days.map(|day| worth(&office, day)), [1200.0, 1200.0, 1150.0, 600.0, 0.0]);
    office.edit.change_unchecked([asset], |asset| asset.discount_percent = Some(10.0));
    assert_eq!(worth(&office, date(2026, 1, 31)), 991.74);
}

#[test]
fn thresholds_are_crossed_upwards_and_downwards() {
    let mut office = Office::new();
    let rising = office.criterion(Worse::Higher, 3.0, 5.0);
    let falling = office.criterion(Worse::Lower, 40.0, 10.0);
    let expected = [Remedy::None, Remedy::Maintain, Remedy::Maintain, Remedy::Replace];
    assert_eq!([2.9, 3.0, 4.9, 5.0].map(|value| rising.remedy(value)), expected);
    assert_eq!([41.0, 40.0, 11.0, 9.0].map(|value| falling.remedy(value)), expected);
    office.criterion(Worse::Lower, 1.0, 2.0);
    assert_eq!(office.codes(), ["threshold-order"]);
}

#[test]
fn a_trend_forecasts_a_threshold_and_crossing_it_proposes_an_order_once() {
    let mut office = Office::new();
    let criterion = office.criterion(Worse::Lower, 40.0, 10.0).id;
    let cabinet = Assessed::Item(office.item("Cabinet"));
    for (year, value) in [(2021, 100.0), (2025, 60.0)] {
        office.edit.assess(cabinet, criterion, date(year, 1, 1), value).unwrap();
    }
    let project = office.project().clone();
    let conditions = Conditions::of(&project);
    let series = &conditions.series_of(cabinet)[0];
    assert_eq!(
        (series.trend().as_str(), series.forecast()),
        ("Worse by 10 a year", Some((Remedy::Maintain, 40.0, date(2027, 1, 2))))
    );

    let proposal =
        |office: &Office| Conditions::of(office.project()).series_of(cabinet)[0].proposal(office.project());
    for (day, value, remedy, kind) in
        [(1, 35.0, Remedy::Maintain, OrderKind::Work), (2, 5.0, Remedy::Replace, OrderKind::Purchase)]
    {
        let reading = office.edit.assess(cabinet, criterion, march(day), value).unwrap();
        assert_eq!(proposal(&office), Some(remedy));
        let order = office.edit.order_remedy(reading, march(day)).unwrap();
        assert_eq!((office.project().get(order).unwrap().kind(), proposal(&office)), (kind, None));
    }
    office.plan("Cabinet", "2.02", 5);
    assert_eq!(office.codes(), ["due-for-replacement"]);
}

#[test]
fn each_kind_of_inventory_holds_only_its_own() {
    let mut office = Office::new();
    let asset = office.asset_of(&["Cabinet"], |asset| asset.original_value = Some(Money::of(300.0)));
    let all = [
        Member::Asset(asset),
        Member::Item(office.item("Cabinet")),
        Member::Space(office.space("1.01")),
        Member::Item(office.item("Monitor")),
    ];
    for (index, kind) in
        [InventoryKind::Asset, InventoryKind::Furniture, InventoryKind::Space].into_iter().enumerate()
    {
        let id = office.edit.add_inventory(kind.label(), &all[index..=index], march(1)).unwrap();
        assert_eq!(office.project().get(id).unwrap().kind, kind);
        for (other, member) in all.iter().enumerate() {
            let added = office.edit.change_inventory(id, march(2), |inventory| {
                inventory.members.insert(*member);
            });
            assert_eq!(added.is_ok(), other == index);
        }
    }
    let mixed = office.edit.add_inventory("Mixed", &all, march(1)).unwrap();
    office
        .edit
        .change_inventory(mixed, march(2), |inventory| {
            inventory.kind = InventoryKind::UserDefined("Insured".to_owned())
        })
        .unwrap();
    let worth = AssetTree::of(office.project()).worth(office.project().get(mixed).unwrap());
    assert_eq!(worth.original, Some(Money::of(300.0)), "the cabinet counts once");
    office.edit.change_unchecked([mixed], |inventory| inventory.kind = InventoryKind::Space);
    assert_eq!(office.codes().iter().filter(|code| **code == "inventory-kind").count(), 3);
}

#[test]
fn a_circle_of_sub_assets_is_refused_and_one_from_a_file_is_reported() {
    let mut office = Office::new();
    let [whole, part] = ["Cabinet", "Monitor"].map(|name| office.asset_of(&[name], |_| {}));
    office.edit.set_parent(part, Some(whole)).unwrap();
    assert!(office.edit.set_parent(whole, Some(part)).is_err());
    office.edit.change_unchecked([whole], |asset| asset.parent = Some(part));
    assert_eq!(AssetTree::of(office.project()).items(whole).count(), 2);
    assert!(office.codes().contains(&"nesting"));
}

#[test]
fn an_asset_follows_the_moves_of_its_items() {
    let mut office = Office::new();
    let asset = Member::Asset(office.asset_of(&["Cabinet"], |_| {}));
    office.plan("Cabinet", "2.02", 5);
    let place = |office: &mut Office, day| {
        let projection = office.edit.projection(Some(office.schedule));
        AssetTree::of(&projection.project).location_on(&projection, asset, march(day))
    };
    assert_eq!([4, 5].map(|day| place(&mut office, day)), ["Level 1 · 1.01", "Level 2 · 2.02"]);
    office.edit.complete_through(office.schedule, None, march(9));
    assert_eq!([4, 9].map(|day| place(&mut office, day)), ["Level 1 · 1.01", "Level 2 · 2.02"]);
}

#[test]
fn scheduling_again_adds_nothing_and_keeps_what_was_done() {
    let mut office = Office::new();
    let task = office.monthly_task(CountsFrom::Incorporation);
    assert_eq!(office.edit.maintain(SPRING).unwrap().added, 4);
    let first = office.project().visits_by_date()[0].id;
    let before = office.project().clone();
    assert!(office.edit.maintain(SPRING).unwrap().added == 0 && *office.project() == before);
    office.edit.settle_visits(&[first], Progress::Done(date(2027, 2, 3)), march(1)).unwrap();
    office.edit.change_unchecked([task], |task| task.period = Some(every(13, TimeUnit::Month)));
    office.edit.maintain(SPRING).unwrap();
    assert_eq!(office.due_days(), ["2027-01-31", "2027-04-30"]);
}

#[test]
fn a_task_can_count_from_its_last_completion() {
    let mut office = Office::new();
    office.monthly_task(CountsFrom::LastCompletion);
    office.edit.maintain(SPRING).unwrap();
    let first = office.project().visits_by_date()[0].id;
    office.edit.settle_visits(&[first], Progress::Done(date(2027, 2, 10)), march(1)).unwrap();
    assert_eq!(office.due_days(), ["2027-01-31", "2027-03-10", "2027-04-10"]);
    assert_eq!(office.edit.maintain(SPRING).unwrap().added, 0);
}

#[test]
fn an_order_carries_the_steps_and_resources_of_its_task() {
    let mut office = Office::new();
    let task = office.monthly_task(CountsFrom::Incorporation);
    let fitter = office.edit.new_id();
    let step =
        office.edit.add_maintenance_task(office.project().get(task).unwrap().plan, Some(task), "Wipe it");
    office.edit.put_unchecked(Resource {
        rate: Some(Money::of(40.0)),
        ..Resource::new(fitter, "Fitter".to_owned(), ResourceKind::Labour)
    });
    office.edit.change_unchecked([step], |step| {
        step.hours = Some(1.5);
        step.needs = vec![ResourceNeed { resource: fitter, quantity: None }];
    });
    office.edit.maintain(SPRING).unwrap();
    assert_eq!(MaintenanceTasks::of(office.project()).demand(office.project().visits.iter())[&fitter], 6.0);
    let order = office.edit.order_visits(&[office.project().visits_by_date()[0].id], march(1)).unwrap()[0];
    assert!(office.project().get(order).unwrap().work().unwrap().long_description.contains("1.1  Wipe it"));
    assert_eq!(crate::costing::Ledger::of(office.project()).order_total(order), Money::of(60.0));
}

#[test]
fn an_item_in_two_assets_is_a_warning() {
    let mut office = Office::new();
    for items in [&["Cabinet"][..], &["Cabinet", "Monitor"]] {
        office.asset_of(items, |_| {});
    }
    assert_eq!(office.codes(), ["asset-overlap"]);
}

#[test]
fn maintenance_on_a_weekend_can_go_to_the_next_working_day() {
    let mut office = Office::new();
    office.monthly_task(CountsFrom::Incorporation);
    let days = |office: &Office| {
        Vec::from_iter(office.project().visits_by_date().iter().map(|it| it.due.to_string()))
    };
    // 31 January and 28 February 2027 are Sundays.
    let span = Period { start: date(2027, 1, 1), finish: date(2027, 3, 31) };
    office.edit.maintain(span).unwrap();
    let first = office.project().visits_by_date()[0].clone();
    office.edit.settle_visits(&[first.id], Progress::Done(first.due), first.due).unwrap();
    office.edit.keep_maintenance_to_working_days(true);
    office.edit.maintain(span).unwrap();
    assert_eq!(days(&office), ["2027-01-31", "2027-03-01", "2027-03-31"], "what is done keeps its day");
    let again = office.edit.maintain(Period { start: march(1), ..span }).unwrap();
    assert_eq!((again.added, again.kept, again.removed), (0, 2, 0));
}

#[test]
fn a_one_off_task_needs_no_plan_and_outlasts_a_new_schedule() {
    let mut office = Office::new();
    let asset = office.asset_of(&["Cabinet"], |_| {});
    let visit = office.edit.add_one_off_visits("Fit a lock", &[asset], march(3)).unwrap()[0];
    office.edit.maintain(Period { start: march(1), finish: march(31) }).unwrap();
    let order = office.edit.order_visits(&[visit], march(1)).unwrap()[0];
    assert!(office.project().get(order).unwrap().description.contains("Fit a lock"));
    assert_eq!(
        (office.project().maintenance_plans.len(), office.project().maintenance_schedules.len()),
        (0, 1)
    );
}

#[test]
fn of_several_readings_on_one_day_the_last_counts() {
    let mut office = Office::new();
    let (cabinet, wear) =
        (Assessed::Item(office.item("Cabinet")), office.edit.add_criterion("Wear").unwrap());
    let values = |office: &Office| {
        Vec::from_iter(
            Conditions::of(office.project()).series_of(cabinet)[0].readings.iter().map(|it| it.value),
        )
    };
    for value in [3.0, 1.0, 2.0] {
        office.edit.assess(cabinet, wear, march(1), value).unwrap();
    }
    for (time, value) in [("2:30 pm", 5.0), ("9.05", 4.0)] {
        let moment = (march(2), crate::text::parse_time(time).unwrap());
        office.edit.assess_all(&[cabinet], wear, moment, value, "").unwrap();
    }
    assert_eq!(values(&office), [3.0, 1.0, 2.0, 4.0, 5.0]);
}
