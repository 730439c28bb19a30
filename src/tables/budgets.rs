use jiff::civil::Date;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::costing::Ledger;
use crate::model::{Budget, BudgetId, Money, Project};
use crate::projection::State;

pub static BUDGETS: Table = Table {
    name: "budgets",
    title: "Budgets",
    columns: &[
        Column::text("budget", "Budget").or("budgetno budgetid budgetcode"),
        Column::text("name", "Name").or("budgetname title"),
        Column::text("amount", "Amount").holding(CellFormat::Money).or("budgetamount total"),
        Column::text("committed", "Committed").holding(CellFormat::Money).derived(),
        Column::text("balance", "Balance").holding(CellFormat::Money).derived(),
        Column::text("actual", "Actual").holding(CellFormat::Money).derived(),
        Column::text("source", "Source").or("budgetsource funding"),
        Column::text("from", "From").holding(CellFormat::Date).or("start availablefrom"),
        Column::text("until", "Until").holding(CellFormat::Date).or("to end"),
        Column::text("base_budget", "Drawn from").or("base parent"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["budget", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let ledger = Ledger::of(state.project());
    let row = |(budget, _): (&Budget, usize)| {
        let standing = ledger.standing(budget.id);
        let mut values = vec![(&budget.number).into(), (&budget.name).into()];
        values.extend(
            [budget.amount, standing.committed, standing.balance(), standing.actual]
                .map(|amount| Value::money(project, amount)),
        );
        values.extend([
            (&budget.source).into(),
            budget.from.into(),
            budget.until.into(),
            number(project, budget.parent),
            budget.id.into(),
        ]);
        Row { object: budget.id.into(), values }
    };
    project.outline().into_iter().map(row).collect()
}

pub(super) fn number(project: &Project, budget: Option<BudgetId>) -> Value {
    budget.and_then(|id| project.get(id)).map(|budget| &budget.number).into()
}

/// The budget whose number, or whose name if only one has it, stands in `column`.
pub(super) fn under(
    project: &Project,
    record: &ImportRow,
    column: &str,
    current: Option<BudgetId>,
) -> Result<Option<BudgetId>, String> {
    let Some(text) = record.filled(column) else {
        return Ok(current.filter(|_| record.text(column).is_none()));
    };
    let named: Vec<_> = project
        .budgets
        .iter()
        .filter(|budget| crate::text::identity_key(&budget.name) == crate::text::identity_key(text))
        .collect();
    match (project.budget_numbered(text), &named[..]) {
        (Some(budget), _) | (None, &[budget]) => Ok(Some(budget.id)),
        (None, []) => Err(format!("There is no budget “{text}”.")),
        (None, _) => Err(format!("Several budgets are called “{text}”. Give the number.")),
    }
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    // Those with no base go first, so that a base may stand below what is drawn from it.
    let mut records: Vec<_> = records.into_iter().collect();
    records.sort_by_key(|record| record.filled("base_budget").is_some());
    importer.each(records, |importer, record| {
        let project = importer.project();
        let number = record.filled("budget");
        let numbered = number.and_then(|number| project.budget_numbered(number));
        let old =
            importer.by_global_id::<Budget>(record)?.and_then(|id| project.get(id)).or(numbered).cloned();
        if numbered.zip(old.as_ref()).is_some_and(|(other, old)| other.id != old.id) {
            return Err("Another budget has that number.".to_owned());
        }
        let parent = under(project, record, "base_budget", old.as_ref().and_then(|old| old.parent))?;
        let mut budget = match old {
            Some(old) => old,
            None => {
                Budget::new(importer.new_id(record)?, number.ok_or("It has no budget number.")?.to_owned())
            }
        };
        importer.claim(budget.id, record)?;
        if let Some(number) = number {
            number.clone_into(&mut budget.number);
        }
        record.write("name", &mut budget.name);
        record.write("source", &mut budget.source);
        budget.amount = record.money("amount").map_or(budget.amount, Option::unwrap_or_default);
        budget.from = record.date("from").unwrap_or(budget.from);
        budget.until = record.date("until").unwrap_or(budget.until);
        if budget.amount < Money::ZERO {
            return Err("Its amount cannot be negative.".to_owned());
        } else if budget.from.zip(budget.until).is_some_and(|(from, until)| until < from) {
            return Err("Its period ends before it begins.".to_owned());
        }
        importer.edit.set_parent(budget.id, parent).map_err(|refusal| refusal.0)?;
        importer.edit.put(Budget { parent, ..budget.clone() });
        Ok(Applied::from(budget.id))
    });
}
