use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value, budgets};
use crate::costing::Ledger;
use crate::model::{
    CostElement, CostSchedule, CostUse, Order, OrderKind, OrderStatus, Purpose, StatusChange, Vocabulary,
};
use crate::projection::State;
use crate::text::identity_key;

pub static ORDERS: Table = Table {
    name: "orders",
    title: "Orders",
    columns: &[
        Column::text("order", "Order").context().or("orderno orderid pono"),
        Column::choice::<OrderKind>("kind", "Kind").context().or("ordertype ?type"),
        Column::text("description", "Description"),
        Column::choice::<OrderStatus>("status", "Status"),
        Column::text("budget", "Budget").or("budgetno"),
        Column::text("total", "Total").holding(CellFormat::Money).or("amount totalcost"),
        Column::text("issued_on", "Issued on").holding(CellFormat::Date).or("date issued orderdate"),
        Column::text("issued_to", "Issued to").or("supplier vendor"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["order", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let ledger = Ledger::of(state.project());
    let row = |order: &Order| Row {
        object: order.id.into(),
        values: vec![
            (&order.number).into(),
            Value::word(&order.kind()),
            (&order.description).into(),
            Value::word(order.status()),
            budgets::number(project, order.budget),
            Value::money(project, ledger.order_total(order.id)),
            order.issued_on.into(),
            Value::list(order.issued_to.clone()),
            order.id.into(),
        ],
    };
    project.orders_by_date().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let ledger = Ledger::of(importer.project());
    let mut numbers: FxHashMap<_, _> =
        importer.project().orders.iter().map(|order| (identity_key(&order.number), order.id)).collect();
    let titles: FxHashMap<_, _> = importer
        .project()
        .cost_schedules
        .iter()
        .map(|costs| (identity_key(&costs.title), costs.clone()))
        .collect();
    importer.each(records, |importer, record| {
        let project = importer.project();
        let number = record.filled("order");
        let old = importer
            .by_global_id::<Order>(record)?
            .or_else(|| numbers.get(&identity_key(number?)).copied())
            .and_then(|id| project.get(id))
            .cloned();
        let kind = record.choice("kind")?;
        let is_new = old.is_none();
        let mut order = match old {
            Some(old) if kind.is_some_and(|kind| kind != old.kind()) => {
                return Err(format!(
                    "{} is a {}, and stays one.",
                    old.number,
                    old.kind().label().to_lowercase()
                ));
            }
            Some(old) => old,
            None => {
                let kind = kind.ok_or("A new order needs a kind: work, purchase or change.")?;
                Order::new(
                    importer.new_id(record)?,
                    number.ok_or("It has no order number.")?.to_owned(),
                    kind,
                    None,
                )
            }
        };
        importer.claim(order.id, record)?;
        order.budget = budgets::under(importer.project(), record, "budget", order.budget)?;
        order.issued_on = record.date("issued_on").unwrap_or(order.issued_on);
        record.write("description", &mut order.description);
        if let Some(names) = record.text("issued_to") {
            order.issued_to = crate::text::entries(names);
        }
        let status = record
            .filled("status")
            .map(|text| OrderStatus::named(text).unwrap_or(OrderStatus::UserDefined(text.to_owned())));
        let status = status.unwrap_or(order.status().clone());
        if matches!(status, OrderStatus::UserDefined(_)) && status != *order.status() {
            importer.note(
                record,
                format!("“{}” is kept as a status of your own, which counts as committed.", status.word()),
            );
        }
        order.kind().admit(&status)?;
        if is_new {
            order.statuses = vec![StatusChange { status: status.clone(), date: None }];
        }

        // Tried on a copy, since a refused row must change nothing.
        let mut edit = importer.edit.clone();
        let id = order.id;
        edit.put(order.clone());
        // Its lines may have come in first, under its number.
        let waiting = titles
            .get(&identity_key(&order.number))
            .filter(|costs| is_new && costs.purpose == Purpose::Own && costs.parent.is_none());
        edit.change(waiting.map(|costs| costs.id), |costs| costs.purpose = Purpose::Order(id));
        let own = ledger.costs_of(Purpose::Order(id)).or(waiting.map(|costs| costs.id));
        if let Some(total) = record
            .money("total")
            .flatten()
            .filter(|total| *total != own.map(|own| ledger.total(own)).unwrap_or_default())
        {
            let costs = own.unwrap_or_else(|| {
                let costs = edit.new_id();
                let title = crate::text::unused(&order.number, " ", |title| {
                    titles.contains_key(&identity_key(title))
                });
                edit.put(CostSchedule::new(costs, title, Purpose::Order(id)));
                costs
            });
            let project = edit.project().clone();
            let line = match ledger.lines(&project, costs).collect::<Vec<_>>()[..] {
                [] => CostElement::new(
                    Order::lump_sum(id),
                    costs,
                    CostElement::FIRST_BY_HAND,
                    if order.description.is_empty() { &order.number } else { &order.description }.clone(),
                ),
                [(only, _)] if only.cost_use == CostUse::ExtensionOnly => only.clone(),
                _ => {
                    return Err(format!(
                        "The total of {} follows from its lines. Change those instead.",
                        order.number
                    ));
                }
            };
            edit.put(CostElement { cost_use: CostUse::ExtensionOnly, total: Some(total), ..line });
        }
        edit.set_order_status(id, status, None).map_err(|refusal| refusal.0)?;
        *importer.edit = edit;
        numbers.insert(identity_key(&order.number), id);
        Ok(Applied::from(id))
    });
}
