//! The `budgets` table.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Rows, derived, global_id, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::costing::{BudgetBalance, Ledger};
use crate::model::{Budget, BudgetId, Project};
use crate::projection::State;
use crate::text::identity_key;

const NUMBER: Column = Column::text("budget", "Budget").or("budgetno budgetid budgetcode");
const BASE: Column = Column::text("base_budget", "Drawn from").or("base parent");

const COLUMNS: &[Field<Budget, BudgetBalance>] = &[
    field!(number, Name, NUMBER),
    field!(name, Text, "name", "Name", "budgetname title"),
    stored(
        Column::money("amount", "Amount").or("budgetamount total"),
        |budget, view| Value::money(view.project, budget.amount),
        |budget, input| {
            set_if_given(&mut budget.amount, input.row.money(input.column).map(Option::unwrap_or_default))
        },
    ),
    derived(Column::money("committed", "Committed"), |_, view| {
        Value::money(view.project, view.extra.committed)
    }),
    derived(Column::money("balance", "Balance"), |_, view| Value::money(view.project, view.extra.balance())),
    derived(Column::money("actual", "Actual"), |_, view| Value::money(view.project, view.extra.actual)),
    field!(source, Text, "source", "Source", "budgetsource funding"),
    field!(from, Date, "from", "From", "start availablefrom"),
    field!(until, Date, "until", "Until", "to end"),
    stored(
        BASE,
        |budget, view| number(view.project, budget.parent),
        |budget, input| set_if_given(&mut budget.parent, under(input.importer.project(), input.row, BASE)?),
    ),
    global_id(),
];

pub static BUDGETS: Table =
    table!("budgets", "Budgets", COLUMNS, list).imported_by(apply, &[NUMBER, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Budget, BudgetBalance>) {
    let ledger = Ledger::of(state.project());
    for (budget, _) in state.project().outline::<Budget>() {
        rows.add(state, budget, &ledger.balance_of(budget.id));
    }
}

pub(super) fn number(project: &Project, budget: Option<BudgetId>) -> Value {
    budget.and_then(|id| project.get(id)).map(|budget| &budget.number).into()
}

/// Returns the budget whose number stands under `column`, or whose name does if no other has that name. The outer
/// `None` means that the sheet lacks the column.
pub(super) fn under(project: &Project, row: &ImportRow, column: Column) -> Checked<Option<Option<BudgetId>>> {
    let Some(text) = row.filled(column) else { return Ok(row.has(column).then_some(None)) };
    let named: Vec<_> =
        project.budgets.iter().filter(|budget| identity_key(&budget.name) == identity_key(text)).collect();
    match (project.budget_numbered(text), &named[..]) {
        (Some(budget), _) | (None, &[budget]) => Ok(Some(Some(budget.id))),
        (None, []) => Err(format!("There is no budget “{text}”.")),
        (None, _) => Err(format!("Several budgets are called “{text}”. Give the number.")),
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    // Those with no base go first, so that a base may stand below what is drawn from it.
    let mut ordered: Vec<_> = rows.iter().collect();
    ordered.sort_by_key(|row| row.filled(BASE).is_some());
    importer.each(ordered, |importer, row| {
        let project = importer.project();
        let number = row.filled(NUMBER);
        let numbered = number.and_then(|number| project.budget_numbered(number));
        let old = importer.by_global_id::<Budget>(row)?.and_then(|id| project.get(id)).or(numbered);
        if numbered.zip(old).is_some_and(|(other, old)| other.id != old.id) {
            return Err("Another budget has that number.".to_owned());
        }
        // A row with an unknown base must not claim its budget, which a later row may be about.
        under(project, row, BASE)?;
        let mut budget = match old {
            Some(old) => old.clone(),
            None => Budget::new(importer.new_id(row)?, number.ok_or("It has no budget number.")?.to_owned()),
        };
        importer.claim(budget.id, row)?;
        set_fields(COLUMNS, &[], &mut budget, importer, row, &mut ())?;
        importer.save(budget)
    });
}
