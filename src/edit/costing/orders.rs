//! Orders and their statuses, and the work and change orders that follow from a schedule.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::costing::{Estimate, Ledger, rate_of};
use crate::edit::{Edit, Outcome, Refusal, refuse};
use crate::model::{
    Amendment, ChangeTerms, CostElement, IssuedLeg, Order, OrderId, OrderKind, OrderStatus, Project, Purpose,
    Terms, Vocabulary, WorkPlan, WorkTerms,
};
use crate::text::counted;

impl Project {
    /// Returns the orders by the day of issue, and within a day by running number.
    pub fn orders_by_date(&self) -> Vec<&Order> {
        let mut orders = self.by_name::<Order>();
        orders.sort_by_cached_key(|order| {
            (
                order.issued_on,
                crate::text::natural_key(order.number.trim_start_matches(|c: char| !c.is_ascii_digit())),
            )
        });
        orders
    }
}

/// Returns the first and the last day of `legs`.
fn span(legs: &[IssuedLeg]) -> (Option<Date>, Option<Date>) {
    let days = || legs.iter().filter_map(|leg| leg.date);
    (days().min(), days().max())
}

impl Edit {
    /// Adds an order with an empty cost schedule. It has the next running number, the company of the last order, and
    /// the budget of the last order of its kind, or else the only budget.
    pub fn add_order(&mut self, kind: OrderKind, description: &str, today: Date) -> Order {
        let prefix = format!("{}O", &kind.label()[..1]);
        let number = loop {
            self.project.last_order_number = self.project.last_order_number.wrapping_add(1);
            let number = format!("{prefix}-{:04}", self.project.last_order_number);
            if self.project.order_numbered(&number).is_none() {
                break number;
            }
        };
        let mut order = Order::new(self.new_id(), number, kind, Some(today));
        description.clone_into(&mut order.description);
        if let Some(last) = self
            .project
            .orders
            .iter()
            .filter(|last| !last.company.is_nobody())
            .max_by_key(|last| last.issued_on)
        {
            order.company = last.company.clone();
            order.issued_by = last.issued_by.clone();
            order.address = last.address.clone();
            order.tax_percent = last.tax_percent;
        }
        order.budget = self.project.usual_budget(kind);
        self.put(order.clone());
        self.cost_schedule_of(Purpose::Order(order.id));
        order
    }

    /// Adds or replaces an order, which stays of its kind.
    ///
    /// A changed status has the consequences of [`Self::set_order_status`]. A task of the maintenance schedule follows
    /// the dates of its order.
    pub fn save_order(&mut self, mut order: Order) -> Outcome {
        self.check_number(&mut order, "An order needs a number that no other has.")?;
        let Some(old) = self.project.get(order.id).cloned() else {
            order.kind().check_status(order.status()).map_err(Refusal)?;
            return self.put_linked(order);
        };
        if order.kind() != old.kind() {
            return refuse(format!(
                "{} is a {}, and stays one.",
                old.number,
                old.kind().label().to_lowercase()
            ));
        }
        if order == old {
            return Ok(());
        }
        let id = order.id;
        let start = order.work().and_then(|work| work.start);
        let is_moved = start != old.work().and_then(|work| work.start);
        let status = order.status().clone();
        let status_date = order.statuses.last().and_then(|change| change.date);
        if status != *old.status() {
            order.statuses = old.statuses;
        }
        self.all_or_nothing(|edit| {
            edit.put_linked(order)?;
            edit.set_order_status(id, status, status_date)?;
            let visits = edit.visits_on(id);
            if is_moved && let Some(visit) = visits.first() {
                edit.move_visit(*visit, start);
            }
            edit.count_anew(&visits)
        })
    }

    /// Records a status, and returns how many items that brought into the project, as receiving a purchase does.
    /// Cancelling a work order cancels its change orders too.
    pub fn set_order_status(
        &mut self,
        id: OrderId,
        status: OrderStatus,
        date: Option<Date>,
    ) -> Outcome<usize> {
        let Some(kind) = self.project.get(id).filter(|order| *order.status() != status).map(Order::kind)
        else {
            return Ok(0);
        };
        kind.check_status(&status).map_err(Refusal)?;
        let is_called_off = status == OrderStatus::Cancelled;
        let changes = if is_called_off {
            self.project.changes_of(id).iter().map(|(change, _)| change.id).collect::<Vec<_>>()
        } else {
            Vec::new()
        };
        self.change(changes.into_iter().chain([id]), |order| order.record_status(status.clone(), date));
        self.follow_upkeep_status(id, date)?;
        if status == OrderStatus::ItemsReceived { self.receive(id, date) } else { Ok(0) }
    }

    /// Adds a work order for the moves of `plan`, which `legs` gives as they are worded on paper. An order for a whole
    /// schedule also gets the cost lines that were added to its estimate by hand.
    pub fn order_work(&mut self, plan: WorkPlan, legs: Vec<IssuedLeg>, today: Date) -> Outcome<OrderId> {
        let projection = self.projection(Some(plan.schedule));
        let project = &projection.project;
        let title = plan.title(&projection.project);
        let overlaps = |other: WorkPlan| {
            (project.is_within(plan.schedule, other.schedule)
                || project.is_within(other.schedule, plan.schedule))
                && plan.wave.zip(other.wave).is_none_or(|(own, theirs)| own == theirs)
        };
        if let Some(other) = project.orders.iter().find(|order| order.plan().is_some_and(overlaps)) {
            return refuse(format!(
                "{} already orders some of these moves. Raise a change order on it, order the other waves one by one, or cancel it.",
                other.number
            ));
        } else if legs.is_empty() {
            return refuse(format!("“{title}” has no moves to order."));
        }
        let estimate = self.estimate(plan.schedule, today)?;
        let budget = self.project.budget_of(plan.schedule);
        let order = Order { budget, ..self.add_order(OrderKind::Work, &format!("Moves: {title}"), today) };
        let (start, finish) = span(&legs);
        let id = order.id;
        let costs = self.cost_schedule_of(Purpose::Order(order.id));
        let schedule = project.get(plan.schedule);
        let long_description = schedule.map(|schedule| schedule.instructions.clone()).unwrap_or_default();
        let work = WorkTerms {
            plan: Some(plan),
            work_type: "Move".to_owned(),
            long_description,
            start,
            finish,
            legs,
            ..WorkTerms::default()
        };
        self.put(Order { terms: Terms::Work(work.into()), ..order });
        let rate = |charge| rate_of(project, charge).map(|rate| rate.amount);
        self.charge(costs, plan.schedule, Estimate::of(&projection, plan.wave).quantities(), rate, today);

        let by_hand: Vec<_> = project
            .cost_elements
            .iter()
            .filter(|line| plan.wave.is_none() && line.schedule == estimate && line.charge.is_none())
            .collect();
        let copies: FxHashMap<_, _> = by_hand.iter().map(|line| (line.id, self.new_id())).collect();
        for line in by_hand {
            let parent = line.parent.and_then(|parent| copies.get(&parent).copied());
            self.put(CostElement { id: copies[&line.id], schedule: costs, parent, ..line.clone() });
        }
        self.follow_work_done();
        Ok(id)
    }

    /// Adds a change order. It prices the difference from the work order and its changes so far, at the rates that
    /// those agreed.
    pub fn order_change(
        &mut self,
        work: &Order,
        legs: &[IssuedLeg],
        amendments: Vec<Amendment>,
        today: Date,
    ) -> Outcome<OrderId> {
        let Some(plan) = work.plan().filter(|_| !amendments.is_empty()) else {
            return refuse(format!("The moves of {} are as they were ordered.", work.number));
        };
        let projection = self.projection(Some(plan.schedule));
        let project = &projection.project;
        let ledger = Ledger::of(&projection.project);
        let earlier = project.changes_of(work.id);
        let schedules = std::iter::once(work.id)
            .chain(earlier.iter().map(|(order, _)| order.id))
            .filter_map(|id| ledger.costs_of(Purpose::Order(id)));
        let agreed: Vec<_> =
            schedules.flat_map(|costs| ledger.lines(project, costs)).map(|(line, _)| line).collect();
        let mut quantities = Estimate::of(&projection, plan.wave).quantities();
        for (charge, quantity) in agreed.iter().filter_map(|line| line.charge.zip(line.quantity)) {
            quantities[charge as usize] -= quantity;
        }
        let rate = |charge| {
            let known =
                agreed.iter().filter(|line| line.charge == Some(charge)).find_map(|line| line.unit_cost);
            known.or(rate_of(project, charge).map(|rate| rate.amount))
        };

        let order = self.add_order(OrderKind::Change, &format!("Changes to {}", work.number), today);
        let (start, finish) = span(legs);
        let change = ChangeTerms {
            work: Some(work.id),
            position: earlier.last().map_or(0, |(_, last)| last.position.saturating_add(1)),
            description: format!(
                "{} from what was ordered.",
                counted(amendments.len(), "move differs", "moves differ")
            ),
            reason: String::new(),
            start,
            finish,
            amendments,
        };
        let Order {
            budget,
            company,
            address,
            supplier_address,
            tax_percent,
            issued_by,
            issued_to,
            contacts,
            ..
        } = work.clone();
        let id = order.id;
        let costs = self.cost_schedule_of(Purpose::Order(order.id));
        self.put(Order {
            budget,
            company,
            address,
            supplier_address,
            tax_percent,
            issued_by,
            issued_to,
            contacts,
            terms: Terms::Change(change),
            ..order
        });
        self.charge(costs, plan.schedule, quantities, rate, today);
        Ok(id)
    }

    /// Gives each work order the days on which its moves were done, and the status that goes with them.
    pub(in crate::edit) fn follow_work_done(&mut self) {
        let project = self.project.clone();
        for (order, work, plan) in
            project.orders.iter().filter_map(|order| Some((order, order.work()?, order.plan()?)))
        {
            let projection = self.projection(Some(plan.schedule));
            let days: Vec<_> = projection
                .all_own_moves()
                .filter(|(_, move_)| plan.covers(move_))
                .map(|(_, move_)| move_.progress.done_on())
                .collect();
            let start = days.iter().flatten().min().copied();
            let finish = days.iter().flatten().max().copied().filter(|_| !days.contains(&None));
            if (start, finish) == (work.actual_start, work.actual_finish) {
                continue;
            }
            self.change([order.id], |order| {
                if let Terms::Work(work) = &mut order.terms {
                    work.actual_start = start;
                    work.actual_finish = finish;
                }
            });
            let changes =
                project.changes_of(order.id).into_iter().filter(|(change, _)| change.status().commits());
            self.change(changes.map(|(change, _)| change.id).chain([order.id]), |order| {
                let is_begun =
                    |status: &OrderStatus| matches!(status, OrderStatus::WorkStarted | OrderStatus::WorkDone);
                while order.statuses.len() > 1 && is_begun(order.status()) {
                    order.statuses.pop();
                }
                for (day, status) in [(start, OrderStatus::WorkStarted), (finish, OrderStatus::WorkDone)] {
                    // An order that came late has no status from before its time.
                    let day = day.map(|day| {
                        order.statuses.last().and_then(|last| last.date).map_or(day, |last| last.max(day))
                    });
                    if let Some(day) = day {
                        order.record_status(status.clone(), Some(day));
                    }
                }
            });
        }
    }
}
