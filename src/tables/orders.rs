//! The `orders` table: work, purchase and change orders.

use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, global_id, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, budgets, table};
use crate::costing::Ledger;
use crate::model::{
    CostElement, CostSchedule, CostScheduleId, CostUse, Order, OrderKind, OrderStatus, Purpose, StatusChange,
    Vocabulary,
};
use crate::projection::State;
use crate::text::{identity_key, unused_name};

const NUMBER: Column = Column::text("order", "Order").or("orderno orderid pono");
const KIND: Column = Column::choice::<OrderKind>("kind", "Kind").or("ordertype ?type");
const STATUS: Column = Column::choice::<OrderStatus>("status", "Status");
const TOTAL: Column = Column::money("total", "Total").or("amount totalcost");

const COLUMNS: &[Field<Order, Ledger, Costs>] = &[
    context(NUMBER, |order, _| (&order.number).into()),
    context(KIND, |order, _| Value::word(&order.kind())),
    field!(description, Text, "description", "Description"),
    stored(STATUS, |order, _| Value::word(order.status()), set_status),
    stored(
        Column::text("budget", "Budget").or("budgetno"),
        |order, view| budgets::number(view.project, order.budget),
        |order, input| {
            set_if_given(
                &mut order.budget,
                budgets::under(input.importer.project(), input.row, input.column)?,
            )
        },
    ),
    stored(TOTAL, |order, view| Value::money(view.project, view.extra.order_total(order.id)), set_total),
    field!(issued_on, Date, "issued_on", "Issued on", "date issued orderdate"),
    field!(issued_to, Parties, "issued_to", "Issued to", "supplier vendor"),
    global_id(),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[STATUS, TOTAL];

pub static ORDERS: Table = table!("orders", "Orders", COLUMNS, list).imported_by(apply, &[NUMBER, GLOBAL_ID]);

/// The project's costs before the import.
struct Costs {
    ledger: Ledger,
    /// The cost schedules by the identity key of their title.
    by_title: FxHashMap<String, CostSchedule>,
}

fn list(state: State<'_>, rows: &mut Rows<Order, Ledger>) {
    let ledger = Ledger::of(state.project());
    for order in state.project().orders_by_date() {
        rows.add(state, order, &ledger);
    }
}

fn set_status(order: &mut Order, input: &mut Input<'_, '_, Costs>) -> Checked {
    let status = match input.row.filled(STATUS) {
        Some(text) => OrderStatus::named(text).unwrap_or_else(|| OrderStatus::UserDefined(text.to_owned())),
        None => order.status().clone(),
    };
    if status != *order.status() && matches!(status, OrderStatus::UserDefined(_)) {
        let note = format!("“{}” is kept as a status of your own, which counts as committed.", status.word());
        input.importer.note(input.row, note);
    }
    order.kind().check_status(&status)?;
    if input.importer.is_new(order) {
        order.statuses = vec![StatusChange { status, date: None }];
    } else {
        order.record_status(status, None);
    }
    Ok(())
}

/// An order's total is that of its cost schedule, so it can only be set where that is empty or one lump sum.
fn set_total(order: &mut Order, input: &mut Input<'_, '_, Costs>) -> Checked {
    let Input { importer, row, lookups, .. } = input;
    let purpose = Purpose::Order(order.id);
    let own = if importer.is_new(order) {
        // A cost schedule can only belong to an order that has been saved.
        importer.save(order.clone())?;
        adopt_cost_schedule(importer, order, lookups)?
    } else {
        lookups.ledger.costs_of(purpose)
    };
    let old_total = own.map(|own| lookups.ledger.total(own)).unwrap_or_default();
    let Some(total) = row.money(TOTAL).flatten().filter(|total| *total != old_total) else { return Ok(()) };
    let costs = match own {
        Some(own) => own,
        None => {
            let title =
                unused_name(&order.number, " ", |title| lookups.by_title.contains_key(&identity_key(title)));
            let id = importer.edit.new_id();
            importer.save(CostSchedule::new(id, title, purpose))?
        }
    };
    let line = match lookups.ledger.lines(importer.project(), costs).collect::<Vec<_>>()[..] {
        [] => {
            let description = if order.description.is_empty() { &order.number } else { &order.description };
            CostElement::new(
                Order::lump_sum(order.id),
                costs,
                CostElement::FIRST_BY_HAND,
                description.clone(),
            )
        }
        [(only, _)] if only.cost_use == CostUse::ExtensionOnly => only.clone(),
        _ => {
            return Err(format!(
                "The total of {} follows from its lines. Change those instead.",
                order.number
            ));
        }
    };
    importer.save(CostElement { cost_use: CostUse::ExtensionOnly, total: Some(total), ..line })?;
    Ok(())
}

/// Gives a new order the cost schedule that has its number for a title, since its lines may have come in first.
fn adopt_cost_schedule(
    importer: &mut Importer<'_>,
    order: &Order,
    costs: &Costs,
) -> Checked<Option<CostScheduleId>> {
    let titled = costs.by_title.get(&identity_key(&order.number));
    let waiting = titled.filter(|costs| costs.purpose == Purpose::Own && costs.parent.is_none());
    waiting
        .map(|costs| importer.save(CostSchedule { purpose: Purpose::Order(order.id), ..costs.clone() }))
        .transpose()
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let project = importer.project();
    let mut numbers: FxHashMap<_, _> =
        project.orders.iter().map(|order| (identity_key(&order.number), order.id)).collect();
    let mut costs = Costs {
        ledger: Ledger::of(project),
        by_title: project
            .cost_schedules
            .iter()
            .map(|costs| (identity_key(&costs.title), costs.clone()))
            .collect(),
    };
    importer.each_or_nothing(rows, |importer, row| {
        let number = row.filled(NUMBER);
        let found =
            importer.by_global_id::<Order>(row)?.or_else(|| numbers.get(&identity_key(number?)).copied());
        let kind = row.choice(KIND)?;
        let mut order = match found.and_then(|id| importer.project().get(id)) {
            Some(old) if kind.is_some_and(|kind| kind != old.kind()) => {
                return Err(format!(
                    "{} is a {}, and stays one.",
                    old.number,
                    old.kind().label().to_lowercase()
                ));
            }
            Some(old) => old.clone(),
            None => {
                let kind = kind.ok_or("A new order needs a kind: work, purchase or change.")?;
                let number = number.ok_or("It has no order number.")?.to_owned();
                Order::new(importer.new_id(row)?, number, kind, None)
            }
        };
        importer.claim(order.id, row)?;
        set_fields(COLUMNS, SET_LAST, &mut order, importer, row, &mut costs)?;
        let key = identity_key(&order.number);
        let id = importer.save(order)?;
        numbers.insert(key, id);
        Ok(id)
    });
}
