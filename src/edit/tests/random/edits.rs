//! Every kind of random edit. To cover another operation, add a line to one of the lists.

use super::dice::Dice;
use crate::edit::{Edit, NumberPattern, Outcome, When};
use crate::fixtures::march;
use crate::floorplan::Kit;
use crate::geometry::{Bounds, Pose};
use crate::model::*;
use crate::moves::{DragPayload, DropTarget, DropVerdict, judge_drop};
use crate::paperwork::commission;
use crate::projection::Moment;
use crate::rules::{approve, check_project};
use crate::seating::{GroupDrop, GroupTarget};

/// A name, and what an edit of that kind does.
pub type EditKind = (&'static str, fn(&mut Edit, &mut Dice) -> Outcome);

/// Drops on the plan, which the caches follow without starting afresh.
pub const DROPS: &[EditKind] = &[
    ("correct by a drop", |edit, dice| drop_something(edit, dice, None)),
    ("plan by a drop", |edit, dice| {
        let first = dice.project.schedules.ids().next();
        drop_something(edit, dice, first)
    }),
    ("drop a team", |edit, dice| {
        let schedule = edit.schedule_or_first(dice.project.schedules.ids().next())?;
        let projection = edit.projection(Some(schedule));
        let state = projection.at(Moment::After);
        let mut people = crate::edit::team_members(state, dice.id()?);
        people.retain(|_| dice.rng.u8(..4) == 0);
        let target = GroupTarget::Spaces(vec![state.room_of(dice.id()?)], None);
        let (_, plan) = dice.one_of(GroupDrop::new(state, &people, &target).ways())?;
        edit.plan_teams(schedule, Moment::After, None, &plan);
        Ok(())
    }),
];

pub const MOVES: &[EditKind] = &[
    ("add a schedule", |edit, dice| edit.add_schedule(dice.text()).map(drop)),
    ("copy a schedule", |edit, dice| edit.copy_schedule(dice.id()?, dice.text()).map(drop)),
    ("approve", |edit, dice| approve(edit, dice.id()?, march(1))),
    ("plan in any schedule", |edit, dice| {
        let schedule = dice.id()?;
        drop_something(edit, dice, Some(schedule))
    }),
    ("set the move date", |edit, dice| edit.set_move_date(dice.id()?, dice.day())),
    ("add a note", |edit, dice| {
        edit.add_note(dice.id()?, dice.maybe_id(), NoteShape::text(dice.point()), dice.text()).map(drop)
    }),
    ("remove a move", |edit, dice| dice.id().map(|id| edit.remove_moves(&[id]))),
    ("redate a move", |edit, dice| {
        dice.id().map(|id| edit.redate_moves(&[id], dice.rng.bool().then(|| dice.day())))
    }),
    ("sequence", |edit, dice| {
        let settings = Sequencing {
            start: march(5),
            per_wave: dice.rng.u32(1..3),
            most_crates: None,
            move_days: Calendar::default(),
        };
        edit.sequence(dice.id()?, &settings).map(drop)
    }),
    ("complete a move", |edit, dice| {
        edit.complete_work(dice.id()?, &[dice.id()?], &[], march(6));
        Ok(())
    }),
    ("reopen a move", |edit, dice| {
        edit.reopen_moves(&[dice.record_where(|move_: &Move| !move_.is_open())?.id])
    }),
    ("cancel a move", |edit, dice| dice.id().map(|id| edit.cancel(&[id], &[]))),
    ("add a side task", |edit, dice| {
        let side = edit.add_side_task(dice.id()?, "Clean", Some(dice.day()), dice.rng.u16(0..3));
        edit.link_tasks(dice.id()?, side)
    }),
    ("set weekdays", |edit, dice| {
        dice.id::<crate::model::Person>()
            .map(|id| edit.set_weekdays(&[id], Weekdays::ALL.toggled(dice.rng.usize(..7))))
    }),
    ("add a second seat and move it", |edit, dice| {
        let sitter =
            edit.add_other_seat(dice.id()?, dice.id()?, Weekdays::ALL.toggled(dice.rng.usize(..5)))?;
        let placement = crate::moves::Placement::new(sitter, crate::model::Destination::Space(dice.id()?));
        edit.plan_step(dice.id()?, Some(dice.day()), &[placement.into()]);
        Ok(())
    }),
    ("mark as left", |edit, dice| dice.id().map(|id| edit.mark_as_left(&[id]))),
    ("fix a finding", |edit, dice| {
        let findings = check_project(edit.project(), dice.maybe_id());
        edit.fix(&dice.one_of(findings.into_iter().filter_map(|finding| finding.fix))?)
    }),
    ("delete", |edit, dice| {
        let objects = [
            dice.id().map(Object::Space),
            dice.id().map(Object::Person),
            dice.id().map(Object::Element),
            dice.id().map(Object::Task),
            dice.id().map(Object::Department),
        ];
        edit.delete(&[dice.one_of(objects)??]);
        Ok(())
    }),
];

pub const LAYOUT: &[EditKind] = &[
    ("draw a room", |edit, dice| {
        edit.draw_room(dice.id()?, &Bounds::between(dice.point(), dice.point()).into(), None).map(drop)
    }),
    ("split a room", |edit, dice| edit.split_room(dice.id()?, [dice.point(), dice.point()]).map(drop)),
    ("merge rooms", |edit, dice| {
        let storey = dice.id()?;
        let rooms = dice.project.spaces.iter().filter(|room| room.storey == storey);
        edit.merge_rooms(&rooms.map(|room| room.id).collect::<Vec<_>>()).map(drop)
    }),
    ("draw a wall", |edit, dice| edit.draw_walls(dice.id()?, &[dice.point(), dice.point()], 0.1).map(drop)),
    ("duplicate a storey", |edit, dice| {
        let storey: Storey = dice.record()?;
        edit.duplicate_storey(storey.id, &edit.next_storey_name(Some(storey.building))).map(drop)
    }),
    ("rearrange", |edit, dice| edit.rearrange(when(dice), &[(dice.id()?, Pose::new(dice.point(), 30.0))])),
    ("retire a workstation", |edit, dice| {
        edit.retire_workstations(when(dice), &[dice.record_where(Space::is_workstation)?.id])
    }),
    ("furnish", |edit, dice| {
        let kit = Kit::of_template(edit.project(), dice.word());
        let poses = [Pose::new(dice.point(), 0.0)];
        edit.furnish(when(dice), dice.id()?, &kit, &poses, &NumberPattern::default()).map(drop)
    }),
    ("make a workstation", |edit, dice| {
        edit.make_workstations(&[dice.id()?]);
        Ok(())
    }),
    ("set an item's type", |edit, dice| {
        dice.id().map(|id| edit.set_kind(&[id], &Kind::UserDefined(dice.text().to_owned())))
    }),
];

pub const COSTS: &[EditKind] = &[
    ("set a rate", |edit, dice| {
        let id = edit.new_id();
        edit.set_rate(dice.word(), dice.money(), id);
        Ok(())
    }),
    ("estimate", |edit, dice| edit.estimate(dice.id()?, dice.day()).map(drop)),
    ("add a budget", |edit, dice| {
        let id = edit.add_budget(dice.text(), dice.day());
        edit.cost_schedule_of(Purpose::Budget(id));
        Ok(())
    }),
    ("add a cost line", |edit, dice| {
        edit.add_cost_line(dice.id()?, dice.maybe_id(), dice.text(), dice.day()).map(drop)
    }),
    ("add an order", |edit, dice| {
        edit.add_order(dice.word(), dice.text(), dice.day());
        Ok(())
    }),
    ("order work", |edit, dice| {
        commission::order_work(edit, WorkPlan { schedule: dice.id()?, wave: None }, dice.day()).map(drop)
    }),
    ("order a change", |edit, dice| {
        let work = dice.record_where(|order: &Order| order.plan().is_some())?;
        commission::order_change(edit, &work, dice.day()).map(drop)
    }),
    ("order furniture", |edit, dice| edit.order_furniture(dice.id()?, dice.day()).map(drop)),
    ("set an order's status", |edit, dice| {
        edit.set_order_status(dice.id()?, dice.word(), Some(dice.day())).map(drop)
    }),
    ("receive a purchase", |edit, dice| {
        let order = dice.record_where(|order: &Order| order.kind() == OrderKind::Purchase)?;
        edit.set_order_status(order.id, OrderStatus::ItemsReceived, Some(dice.day())).map(drop)
    }),
    ("delete costs", |edit, dice| {
        let objects = [
            dice.id().map(Object::Budget),
            dice.id().map(Object::Order),
            dice.id().map(Object::CostSchedule),
            dice.id().map(Object::CostElement),
            dice.id().map(Object::Schedule),
        ];
        edit.delete(&[dice.one_of(objects)??]);
        Ok(())
    }),
];

pub const ASSETS: &[EditKind] = &[
    ("make an asset", |edit, dice| {
        edit.make_assets(&[vec![assessed(dice)?]], Some(dice.day()));
        Ok(())
    }),
    ("add an inventory", |edit, dice| {
        edit.add_inventory(dice.text(), &[member(dice)?], dice.day()).map(drop)
    }),
    ("add a criterion", |edit, dice| edit.add_criterion(dice.text()).map(drop)),
    ("assess", |edit, dice| {
        edit.assess(assessed(dice)?, dice.id()?, dice.day(), dice.rng.u8(..7).into()).map(drop)
    }),
    ("order a remedy", |edit, dice| edit.order_remedy(dice.id()?, dice.day()).map(drop)),
    ("report a fault", |edit, dice| {
        edit.report_fault(member(dice)?, dice.text(), dice.text(), dice.day()).map(drop)
    }),
    ("add a maintenance task", |edit, dice| {
        let plan = if dice.one_in(3) { edit.add_maintenance_plan("Upkeep", None) } else { dice.id()? };
        edit.add_maintenance_task_on(plan, dice.maybe_id(), dice.text(), &[dice.id()?]).map(drop)
    }),
    ("schedule maintenance", |edit, dice| {
        edit.maintain(Period { start: march(1), finish: march(dice.rng.i8(1..32)) }).map(drop)
    }),
    ("order a visit", |edit, dice| edit.order_visits(&[dice.id()?], dice.day()).map(drop)),
    ("settle a visit", |edit, dice| {
        let day = dice.day();
        let progress = dice.one_of([Progress::Planned, Progress::Done(day), Progress::Cancelled])?;
        edit.settle_visits(&[dice.id()?], progress, day)
    }),
    ("delete upkeep", |edit, dice| {
        let objects = [
            dice.id().map(Object::Asset),
            dice.id().map(Object::Criterion),
            dice.id().map(Object::Resource),
            dice.id().map(Object::MaintenanceTask),
            dice.id().map(Object::MaintenancePlan),
        ];
        edit.delete(&[dice.one_of(objects)??]);
        Ok(())
    }),
];

/// Each of these is a single save, so it must change nothing if it is refused.
pub const SAVES: &[EditKind] = &[
    ("add a department", |edit, dice| edit.add_department(dice.text()).map(drop)),
    ("save a department", |edit, dice| {
        edit.save_department(Department {
            name: dice.text().into(),
            parent: dice.maybe_id(),
            ..dice.record()?
        })
    }),
    ("add a person", |edit, dice| {
        let person = Person::new(edit.new_id(), dice.text());
        edit.save_person(Person { department: dice.maybe_id(), starts: Some(dice.day()), ..person })
    }),
    ("save a person", |edit, dice| {
        edit.save_person(Person {
            staff_id: dice.text().into(),
            presence: dice.word(),
            weekdays: Weekdays::ALL.toggled(dice.rng.usize(..7)),
            ..dice.record()?
        })
    }),
    ("save a storey", |edit, dice| edit.save_storey(Storey { name: dice.text().into(), ..dice.record()? })),
    ("save a space", |edit, dice| {
        edit.save_space(Space { number: dice.text().into(), department: dice.maybe_id(), ..dice.record()? })
    }),
    ("save an element", |edit, dice| {
        let size = Some((dice.point() / 5.0 + 0.1).into());
        edit.save_element(Element { tag: dice.text().into(), size, ..dice.record()? })
    }),
    ("save a model", |edit, dice| {
        let size = Some((dice.point() / 5.0 + 0.1).into());
        edit.save_model(Model { name: dice.text().into(), size, price: Some(dice.money()), ..dice.record()? })
    }),
    ("save a task", |edit, dice| {
        let after = dice.maybe_id().into_iter().collect();
        edit.save_task(Task { name: dice.text().into(), after, ..dice.record()? })
    }),
    ("save a move", |edit, dice| {
        let pinned = dice.one_in(3).then(|| dice.day());
        edit.save_move(Move { notes: dice.text().into(), pinned, ..dice.record()? })
    }),
    ("save a budget", |edit, dice| {
        edit.save_budget(Budget {
            number: dice.text().into(),
            amount: dice.money(),
            parent: dice.maybe_id(),
            ..dice.record()?
        })
    }),
    ("save a cost schedule", |edit, dice| {
        edit.save_cost_schedule(CostSchedule { title: dice.text().into(), ..dice.record()? })
    }),
    ("save a cost line", |edit, dice| {
        edit.save_cost_line(CostElement {
            cost_use: dice.word(),
            unit_cost: Some(dice.money()),
            parent: dice.maybe_id(),
            ..dice.record()?
        })
    }),
    ("save an order", |edit, dice| {
        let mut order = Order { number: dice.text().into(), budget: dice.maybe_id(), ..dice.record()? };
        order.record_status(dice.word(), Some(dice.day()));
        edit.save_order(order)
    }),
    ("save an asset", |edit, dice| {
        let mut asset = Asset { number: dice.text().into(), parent: dice.maybe_id(), ..dice.record()? };
        asset.items.insert(dice.id()?);
        edit.save_asset(asset)
    }),
    ("save an inventory", |edit, dice| {
        let mut inventory = Inventory { kind: dice.word(), ..dice.record()? };
        inventory.members.insert(member(dice)?);
        edit.save_inventory(inventory)
    }),
    ("save a criterion", |edit, dice| {
        edit.save_criterion(Criterion {
            highest: Some(dice.rng.u8(..9).into()),
            worse: dice.word(),
            ..dice.record()?
        })
    }),
    ("save an assessment", |edit, dice| {
        edit.save_assessment(Assessment {
            date: dice.day(),
            value: dice.rng.u8(..7).into(),
            ..dice.record()?
        })
    }),
    ("save a resource", |edit, dice| {
        let id = dice.maybe_id().unwrap_or_else(|| edit.new_id());
        let resource = Resource::new(id, dice.text().into(), dice.word());
        edit.save_resource(Resource { rate: Some(dice.money()), parent: dice.maybe_id(), ..resource })
    }),
    ("save a maintenance task", |edit, dice| {
        edit.save_maintenance_task(MaintenanceTask {
            number: dice.text().into(),
            period: Interval::new(dice.rng.u32(..3), TimeUnit::Week),
            counts_from: dice.word(),
            needs: dice
                .maybe_id()
                .into_iter()
                .map(|resource| ResourceNeed { resource, quantity: None })
                .collect(),
            ..dice.record()?
        })
    }),
    ("save a visit", |edit, dice| {
        edit.save_visit(MaintenanceVisit { moved_to: Some(dice.day()), ..dice.record()? })
    }),
];

fn when(dice: &mut Dice) -> When {
    if dice.rng.bool() { When::Now } else { When::Planned(dice.id().ok(), Moment::After) }
}

fn assessed(dice: &mut Dice) -> Outcome<Assessed> {
    if dice.rng.bool() { dice.id().map(Assessed::Asset) } else { dice.id().map(Assessed::Item) }
}

fn member(dice: &mut Dice) -> Outcome<Member> {
    let members = [dice.id().map(Member::Asset), dice.id().map(Member::Item), dice.id().map(Member::Space)];
    dice.one_of(members)?
}

/// Drags a person, an item or the contents of a room somewhere, within `schedule` or else in the present.
fn drop_something(edit: &mut Edit, dice: &mut Dice, schedule: Option<ScheduleId>) -> Outcome {
    let projection = edit.projection(schedule);
    let moment = match schedule {
        None => Moment::Before,
        Some(_) if dice.rng.bool() => Moment::After,
        Some(_) => Moment::On(dice.day()),
    };
    let state = projection.at(moment);
    let payload = match dice.rng.u8(..6) {
        0 => DragPayload::contents(state, state.room_of(dice.id()?)),
        1 | 2 => DragPayload::of([Subject::Item(dice.id()?)]),
        _ => DragPayload::of([Subject::Person(dice.id()?)]),
    };
    let target = match dice.rng.u8(..8) {
        0 if schedule.is_some() => DropTarget::Tray,
        1 => DropTarget::Out,
        _ => DropTarget::Space {
            space: dice.id()?,
            point: dice.rng.bool().then(|| dice.point()),
            person: None,
        },
    };
    if let DropVerdict::Go(placements) = judge_drop(state, &payload, target, false) {
        match schedule {
            Some(schedule) => edit.plan_drop(schedule, moment, &placements),
            None => edit.correct(&placements),
        }
    }
    Ok(())
}
