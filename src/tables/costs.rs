//! The `costs` table: the lines of every cost schedule.

use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, context, global_id, identifying, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::costing::Ledger;
use crate::model::{
    CostElement, CostElementId, CostSchedule, CostScheduleId, CostUse, Currency, Money, Order, Project,
    Purpose, Vocabulary,
};
use crate::projection::State;
use crate::text::identity_key;

const COST_SCHEDULE: Column = Column::text("cost_schedule", "Cost schedule");
const DESCRIPTION: Column = Column::text("description", "Description");
const PARENT: Column = Column::text("parent", "Part of");
const QUANTITY: Column = Column::measure("quantity", "Quantity").or("qty");
const UNIT_COST: Column = Column::money("unit_cost", "Unit cost").or("unitprice price");
const TOTAL: Column = Column::money("total", "Total").or("amount totalcost");

const COLUMNS: &[Field<CostElement, Ledger, Ledger>] = &[
    context(COST_SCHEDULE, |line, view| view.project.name_of(line.schedule).into()),
    field!(description, Name, DESCRIPTION),
    identifying(PARENT, |line, view| line.parent.map(|parent| view.project.name_of(parent)).into()),
    field!(quantity, Number, QUANTITY),
    stored(
        UNIT_COST,
        |line, view| Value::money(view.project, view.extra.price(line.id).unit_cost),
        set_unit_cost,
    ),
    stored(TOTAL, |line, view| Value::money(view.project, view.extra.price(line.id).total), set_total),
    stored(
        Column::choice::<CostUse>("cost_use", "Arithmetic"),
        |line, _| Value::word(&line.cost_use),
        set_cost_use,
    ),
    field!(unit, Text, "unit", "Unit"),
    global_id(),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[UNIT_COST, TOTAL];

pub static COSTS: Table =
    table!("costs", "Costs", COLUMNS, list).imported_by(apply, &[DESCRIPTION, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<CostElement, Ledger>) {
    let project = state.project();
    let ledger = Ledger::of(project);
    for (costs, _) in project.outline::<CostSchedule>() {
        for (line, _) in ledger.lines(project, costs.id) {
            rows.add(state, line, &ledger);
        }
    }
}

fn set_cost_use(line: &mut CostElement, input: &mut Input<'_, '_, Ledger>) -> Checked {
    if input.row.filled(input.column).is_some_and(|word| word != line.cost_use.word()) {
        line.cost_use = input.row.choice(input.column)?.unwrap_or_default();
    }
    Ok(())
}

fn set_unit_cost(line: &mut CostElement, input: &mut Input<'_, '_, Ledger>) -> Checked {
    let stated = new_figure(line, input, input.lookups.price(line.id).unit_cost);
    set_if_given(&mut line.unit_cost, stated.filter(|_| line.cost_use.states_unit_cost()))
}

fn set_total(line: &mut CostElement, input: &mut Input<'_, '_, Ledger>) -> Checked {
    let stated = new_figure(line, input, input.lookups.price(line.id).total);
    set_if_given(&mut line.total, stated.filter(|_| line.cost_use.states_total()))
}

/// Returns the cell's amount if it is to be stored. A line with parts stores none. An amount that the table has `shown`
/// may be a derived one, and is stored only if the line's arithmetic changes.
fn new_figure(
    line: &CostElement,
    input: &Input<'_, '_, Ledger>,
    shown: Option<Money>,
) -> Option<Option<Money>> {
    let amount = input.row.money(input.column)?;
    let has_new_arithmetic =
        input.importer.project().get(line.id).is_some_and(|old| old.cost_use != line.cost_use);
    (!input.lookups.has_parts(line.id) && (has_new_arithmetic || amount != shown)).then_some(amount)
}

/// Returns the arithmetic that the figures of a new row imply. A stated total is never thrown away.
fn implied_use(row: &ImportRow, currency: &Currency) -> CostUse {
    match (row.money(UNIT_COST).flatten(), row.number(QUANTITY).flatten(), row.money(TOTAL).flatten()) {
        (Some(unit_cost), Some(quantity), total)
            if total.is_none_or(|total| total == currency.product(unit_cost, quantity)) =>
        {
            CostUse::ElementSetExtensionCalc
        }
        (Some(_), None, None) => CostUse::ElementOnly,
        (None, Some(_), Some(_)) => CostUse::ExtensionSetElementCalc,
        (None, None, _) => CostUse::ExtensionOnly,
        _ => CostUse::NotDefined,
    }
}

/// The cost schedules by title and their lines by description, each in its order.
struct Names {
    schedules: FxHashMap<String, CostScheduleId>,
    lines: FxHashMap<(CostScheduleId, String), Vec<CostElementId>>,
    next_position: u32,
}

impl Names {
    fn of(project: &Project) -> Self {
        let schedules =
            project.cost_schedules.iter().map(|costs| (identity_key(&costs.title), costs.id)).collect();
        let mut names =
            Self { schedules, lines: FxHashMap::default(), next_position: CostElement::FIRST_BY_HAND };
        let mut lines: Vec<_> = project.cost_elements.iter().collect();
        lines.sort_by_key(|line| line.position);
        for line in lines {
            names.add(line);
        }
        names
    }

    fn add(&mut self, line: &CostElement) {
        self.lines.entry((line.schedule, identity_key(&line.description))).or_default().push(line.id);
        self.next_position = self.next_position.max(line.position.saturating_add(1));
    }

    fn lines(&self, costs: Option<CostScheduleId>, description: &str) -> &[CostElementId] {
        costs.and_then(|costs| self.lines.get(&(costs, identity_key(description)))).map_or(&[], Vec::as_slice)
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut ledger = Ledger::of(importer.project());
    let mut names = Names::of(importer.project());
    importer.each_or_nothing(rows, |importer, row| apply_row(importer, row, &mut names, &mut ledger));
    warn_of_other_totals(importer, rows);
}

fn apply_row(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    names: &mut Names,
    ledger: &mut Ledger,
) -> Checked<CostElementId> {
    let project = importer.project();
    let by_id = importer.by_global_id::<CostElement>(row)?.and_then(|id| project.get(id));
    let title = row.filled(COST_SCHEDULE).unwrap_or("Imported costs");
    let costs = by_id.map(|line| line.schedule).or(names.schedules.get(&identity_key(title)).copied());
    let description =
        row.filled(DESCRIPTION).or(by_id.map(|line| &*line.description)).ok_or("It has no description.")?;
    let old_parent = by_id.and_then(|line| line.parent);
    let parent = match row.text(PARENT) {
        Some("") => None,
        Some(name) if old_parent.is_none_or(|old| project.name_of(old) != name) => {
            let called = names.lines(costs, name);
            let nearest = called.iter().rfind(|id| importer.is_claimed(**id)).or(called.last());
            Some(
                *nearest
                    .ok_or_else(|| format!("There is no line “{name}” above it in its cost schedule."))?,
            )
        }
        _ => old_parent,
    };
    // Two rows alike are two lines.
    let unclaimed = names.lines(costs, description).iter().filter(|id| !importer.is_claimed(**id));
    let mut alike = unclaimed.filter_map(|id| project.get(*id));
    let old = by_id.or_else(|| alike.find(|line| line.parent == parent || !row.has(PARENT))).cloned();

    let is_new = old.is_none();
    let mut line = match old {
        Some(old) => old,
        None => new_line(importer, row, costs, title, names.next_position)?,
    };
    if row.has(PARENT) {
        line.parent = parent;
    }
    set_fields(COLUMNS, SET_LAST, &mut line, importer, row, ledger)?;
    importer.save(line.clone())?;
    importer.claim(line.id, row)?;
    if is_new {
        drop_lump_sum(importer, row, line.schedule, title);
        names.schedules.insert(identity_key(title), line.schedule);
        names.add(&line);
    }
    Ok(line.id)
}

/// Returns an empty line in `costs`, or else in a new cost schedule called `title`.
fn new_line(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    costs: Option<CostScheduleId>,
    title: &str,
    position: u32,
) -> Checked<CostElement> {
    let id = importer.new_id(row)?;
    let costs = match costs {
        Some(costs) => costs,
        None => {
            let costs = CostSchedule::new(importer.edit.new_id(), title.to_owned(), Purpose::Own);
            importer.save(costs)?
        }
    };
    let cost_use = implied_use(row, &importer.project().settings.currency);
    Ok(CostElement { cost_use, ..CostElement::new(id, costs, position, String::new()) })
}

/// Deletes the lump sum that an order was imported with, unless the sheet lists it too.
fn drop_lump_sum(importer: &mut Importer<'_>, row: &ImportRow, costs: CostScheduleId, title: &str) {
    let project = importer.project();
    let order = project.get(costs).and_then(|costs| costs.purpose.object()?.id());
    let lump_sum = order.and_then(|order| project.get(Order::lump_sum(order)));
    if let Some(line) = lump_sum.filter(|line| !importer.is_claimed(line.id)).cloned() {
        importer.edit.delete(&[line.id.into()]);
        let total = line.total.unwrap_or_default();
        importer.note(
            row,
            format!("The lines of {title} take the place of the total of {total} that it came in with."),
        );
    }
}

/// Adds a note to each row whose total is overruled by its arithmetic or its parts.
fn warn_of_other_totals(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let project = importer.project().clone();
    let ledger = Ledger::of(importer.project());
    let totals: FxHashMap<_, _> = importer
        .applied()
        .filter_map(|(row, object)| Some((row, ledger.price(object.id()?).total)))
        .collect();
    for row in rows {
        let Some((stated, total)) = row.money(TOTAL).flatten().zip(totals.get(&row.number)) else {
            continue;
        };
        if Some(project.settings.currency.round(stated)) != *total {
            let total =
                total.map_or("nothing".to_owned(), |total| project.settings.currency.format_number(total));
            importer
                .note(row, format!("Its total is not {stated} but {total}, by its arithmetic or its parts."));
        }
    }
}
