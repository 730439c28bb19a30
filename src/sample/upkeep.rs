//! The assets of the house, their condition, and half a year of maintenance on either side of today.

use jiff::ToSpan;
use jiff::civil::Date;

use super::Builder;
use crate::edit::Outcome;
use crate::model::{
    AccountingType, Assessed, AssetId, CountsFrom, Criterion, Element, Interval, InventoryKind,
    MaintenanceTaskId, Member, Money, OrderStatus, Period, Progress, Resource, ResourceId, ResourceKind,
    ResourceNeed, SpaceUse, TaxType, TimeUnit, Worse, days_between,
};

const KEEPER: &str = "Facilities team";

impl Builder {
    /// Returns the items called `name` that are in a space whose number `is_there` accepts.
    fn items_named(&self, name: &str, is_there: impl Fn(&str) -> bool) -> Vec<Assessed> {
        let project = self.edit.project();
        let items = project.by_name::<Element>().into_iter().filter(|item| item.name == name);
        items
            .filter(|item| {
                item.space.and_then(|space| project.get(space)).is_some_and(|space| is_there(&space.number))
            })
            .map(|item| Assessed::Item(item.id))
            .collect()
    }

    /// Makes an asset of each group. Each came eight days after the one before, so that their maintenance does not fall
    /// on one day.
    fn acquire(
        &mut self,
        groups: &[Vec<Assessed>],
        first: Date,
        price: f64,
        life_years: f64,
    ) -> Outcome<Vec<AssetId>> {
        let assets = self.edit.make_assets(groups, None);
        let mut days = first.series(8.days());
        self.edit.update(assets.iter().copied(), |asset| {
            asset.incorporated = days.next();
            asset.life_years = Some(life_years);
            let worth = |factor: f64| Some(Money::of((price * factor).round() * asset.items.len() as f64));
            asset.original_value = worth(1.0);
            asset.current_value = worth(1.08);
            asset.replacement_cost = worth(1.15);
            asset.owner = "Example Ltd".into();
            asset.user = "All staff".into();
            asset.responsible = KEEPER.into();
            asset.accounting = AccountingType::Fixed;
            asset.tax = TaxType::Capitalized;
        })?;
        Ok(assets)
    }

    fn acquire_each(
        &mut self,
        name: &str,
        first: Date,
        price: f64,
        life_years: f64,
    ) -> Outcome<Vec<AssetId>> {
        let groups: Vec<_> = self.items_named(name, |_| true).into_iter().map(|item| vec![item]).collect();
        self.acquire(&groups, first, price, life_years)
    }

    pub(super) fn look_after_things(&mut self, today: Date) -> Outcome {
        let ago = |months: i32, days: i32| today.saturating_sub(months.months()).saturating_sub(days.days());
        let printers = self.acquire_each("Printer", ago(27, 12), 2_400.0, 5.0)?;
        let plotters = self.acquire_each("Plotter", ago(41, 3), 6_800.0, 7.0)?;
        let fridges = self.acquire_each("Fridge", ago(54, 20), 640.0, 10.0)?;
        self.edit.update(plotters.iter().copied(), |plotter| plotter.discount_percent = Some(18.0))?;
        let table = self.items_named("Meeting table", |room| room == "3.06");
        let chairs = self.items_named("Side chair", |room| room == "3.06");
        let parts = [
            self.acquire(&[table], ago(35, 9), 3_100.0, 12.0)?,
            self.acquire(&[chairs], ago(35, 9), 190.0, 8.0)?,
        ]
        .concat();
        let suite = self
            .edit
            .make_assets(&[parts.iter().map(|part| Assessed::Asset(*part)).collect()], Some(ago(35, 9)));
        self.edit.update(suite.iter().copied(), |suite| suite.name = "Boardroom suite".to_owned())?;
        self.take_stock(today)?;
        self.inspect(&printers, &fridges, today)?;
        self.plan_maintenance([&[printers.clone(), plotters].concat(), &fridges, &suite], today)?;
        self.do_maintenance(today)
    }

    /// Adds the inventories.
    fn take_stock(&mut self, today: Date) -> Outcome {
        let project = self.edit.project().clone();
        let of_items = |items: Vec<Assessed>| {
            items.into_iter().filter_map(|item| Member::of(item.into())).collect::<Vec<_>>()
        };
        let meeting_rooms = project.spaces.iter().filter(|room| room.used_as == SpaceUse::Meeting);
        let lists = [
            (
                "Fixed assets",
                project
                    .assets
                    .iter()
                    .filter(|asset| asset.parent.is_none())
                    .map(|asset| Member::Asset(asset.id))
                    .collect::<Vec<_>>(),
            ),
            (
                "Task chairs on level 2",
                of_items(self.items_named("Task chair", |seat| seat.starts_with("2."))),
            ),
            ("Meeting rooms", meeting_rooms.map(|room| Member::Space(room.id)).collect()),
            ("Plants", of_items(self.items_named("Plant", |_| true))),
        ];
        for (name, members) in lists {
            let id = self.edit.add_inventory(name, &members, today.saturating_sub(7.weeks()))?;
            self.edit.update([id], |inventory| {
                inventory.jurisdiction = "Example Ltd".into();
                inventory.responsible = vec![KEEPER.into()];
                if name == "Plants" {
                    inventory.kind = InventoryKind::UserDefined("Rented".to_owned());
                }
            })?;
        }
        Ok(())
    }

    /// Adds criteria, a year of assessments by them, and an order for the fridge that is too warm.
    fn inspect(&mut self, printers: &[AssetId], fridges: &[AssetId], today: Date) -> Outcome {
        let mut criterion =
            |name: &str, unit: &str, worse: Worse, [lowest, highest, maintain_at, replace_at]: [f64; 4]| {
                let id = self.edit.new_id();
                let [lowest, highest, maintain_at, replace_at] =
                    [lowest, highest, maintain_at, replace_at].map(Some);
                self.edit
                    .save_criterion(Criterion {
                        unit: unit.to_owned(),
                        worse,
                        lowest,
                        highest,
                        maintain_at,
                        replace_at,
                        ..Criterion::new(id, name.to_owned())
                    })
                    .map(|()| id)
            };
        let wear = criterion("Wear", "", Worse::Higher, [1.0, 5.0, 4.0, 5.0])?;
        let warmth = criterion("Temperature inside", "°C", Worse::Higher, [-10.0, 30.0, 7.0, 10.0])?;
        let drum = criterion("Drum life left", "%", Worse::Lower, [0.0, 100.0, 20.0, 5.0])?;
        let mut series = Vec::new();
        let readings = [[4.1, 4.6, 5.8, 7.4], [4.0, 4.2, 4.9, 5.5], [4.4, 4.3, 4.5, 4.4]];
        series.extend(
            fridges.iter().zip(readings).map(|(fridge, values)| (Assessed::Asset(*fridge), warmth, values)),
        );
        let readings = [[88.0, 64.0, 39.0, 16.0], [97.0, 85.0, 71.0, 60.0]];
        series.extend(
            printers.iter().zip(readings).map(|(printer, values)| (Assessed::Asset(*printer), drum, values)),
        );
        let readings =
            [[2.0, 3.0, 4.0, 5.0], [1.0, 2.0, 3.0, 4.0], [1.0, 1.0, 2.0, 2.0], [1.0, 2.0, 2.0, 3.0]];
        let chairs = self.items_named("Side chair", |room| room == "2.06");
        series.extend(chairs.into_iter().zip(readings).map(|(chair, values)| (chair, wear, values)));
        let mut latest = Vec::new();
        for (subject, criterion, values) in series {
            let days = today.saturating_sub(375.days()).series(4.months());
            let made = days.zip(values).map(|(day, value)| self.edit.assess(subject, criterion, day, value));
            latest.extend(made.collect::<Outcome<Vec<_>>>()?.pop());
        }
        if let Some(warm_fridge) = latest.first() {
            self.edit.order_remedy(*warm_fridge, today)?;
        }
        Ok(())
    }

    fn plan_maintenance(&mut self, [machines, fridges, suite]: [&[AssetId]; 3], today: Date) -> Outcome {
        let mut resource =
            |name: &str, kind: ResourceKind, unit: &str, rate: f64, parent: Option<ResourceId>| {
                let id = self.edit.new_id();
                let supplier = if kind == ResourceKind::Subcontract { "Example Cooling" } else { "" }.into();
                self.edit
                    .save_resource(Resource {
                        unit: unit.to_owned(),
                        rate: Some(Money::of(rate)),
                        supplier,
                        parent,
                        ..Resource::new(id, name.to_owned(), kind)
                    })
                    .map(|()| id)
            };
        let crew = resource("House crew", ResourceKind::Crew, "", 70.0, None)?;
        let technician = resource("Technician", ResourceKind::Labour, "", 42.0, Some(crew))?;
        let cooling = resource("Refrigeration service", ResourceKind::Subcontract, "", 85.0, None)?;
        let cleaner = resource("Upholstery cleaner", ResourceKind::Equipment, "", 6.0, None)?;
        let oil = resource("Wood oil", ResourceKind::Material, "l", 24.0, None)?;
        let rollers = resource("Roller kit", ResourceKind::Product, "kit", 38.0, None)?;
        let plan =
            self.edit.add_maintenance_plan("Harbour House upkeep", Some(today.saturating_sub(7.months())));
        self.edit.update([plan], |plan| plan.authors = vec![KEEPER.into()])?;
        let mut task = |name: &str,
                        parent: Option<MaintenanceTaskId>,
                        assets: &[AssetId],
                        months: u32,
                        hours: Option<f64>,
                        needs: &[(ResourceId, Option<f64>)]|
         -> Outcome<MaintenanceTaskId> {
            let id = self.edit.add_maintenance_task(plan, parent, name);
            self.edit.update([id], |task| {
                task.assets = assets.iter().copied().collect();
                task.period = Interval::new(months, TimeUnit::Month);
                task.hours = hours;
                task.needs = needs
                    .iter()
                    .map(|(resource, quantity)| ResourceNeed { resource: *resource, quantity: *quantity })
                    .collect();
            })?;
            Ok(id)
        };
        let service = task("Service the printer", None, machines, 3, None, &[])?;
        task("Clean the paper path", Some(service), &[], 0, Some(0.5), &[(technician, None)])?;
        task(
            "Change the rollers",
            Some(service),
            &[],
            0,
            Some(0.25),
            &[(technician, None), (rollers, None)],
        )?;
        task("Check seals and coolant", None, fridges, 6, Some(1.0), &[(cooling, None)])?;
        let refresh = task(
            "Oil the table, clean the chairs",
            None,
            suite,
            4,
            Some(2.0),
            &[(crew, None), (cleaner, None), (oil, Some(0.5))],
        )?;
        self.edit.update([refresh], |task| task.counts_from = CountsFrom::LastCompletion)?;
        self.edit.keep_maintenance_to_working_days(true);
        let due = self.edit.project().settings.calendar.on_or_after(today.saturating_add(5.weeks()));
        self.edit.add_one_off_visits("Replace the door seal", &fridges[..1], due)?;
        self.edit
            .maintain(Period {
                start: today.saturating_sub(4.months()),
                finish: today.saturating_add(6.months()),
            })
            .map(drop)
    }

    /// Does everything that fell due more than two weeks ago, some of it late.
    fn do_maintenance(&mut self, today: Date) -> Outcome {
        let project = self.edit.project().clone();
        let past = project.visits_by_date().into_iter().filter(|visit| days_between(visit.due, today) > 14);
        for (visit, late) in past.zip([0, 4, 0, 1, 9].into_iter().cycle()) {
            let day = visit.due.saturating_add(late.days());
            if late == 0 {
                self.edit.settle_visits(&[visit.id], Progress::Done(day), day)?;
                continue;
            }
            for order in self.edit.order_visits(&[visit.id], visit.due.saturating_sub(1.week()))? {
                self.edit.set_order_status(order, OrderStatus::WorkDone, Some(day))?;
                self.edit.update([order], |order| {
                    if order.issued_to.is_empty() {
                        order.issued_to.push("House crew".into());
                    }
                    if let Some(upkeep) = order.work_mut().and_then(|work| work.upkeep.as_mut()) {
                        upkeep.hours = Some(1.25);
                        upkeep.outcome = "In good order".to_owned();
                        upkeep.checked_by = KEEPER.into();
                        upkeep.checked_on = Some(day);
                    }
                })?;
            }
        }
        let desk = self
            .items_named("Sit-stand desk", |seat| seat.starts_with("1.10"))
            .pop()
            .and_then(|desk| Member::of(desk.into()));
        if let Some(desk) = desk {
            self.edit.report_fault(desk, "The desk no longer rises", "Reception", today)?;
        }
        Ok(())
    }
}
