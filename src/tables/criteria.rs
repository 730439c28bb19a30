//! The `criteria` table: what the condition of assets and items is measured by.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, global_id, set_fields, stored};
use super::import::{Directory, ImportRow, Importer};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::model::{Criterion, Project, Worse};
use crate::projection::State;

const NAME: Column = Column::text("criterion", "Criterion");
const WORSE: Column = Column::choice::<Worse>("worse", "Worse is");

const COLUMNS: &[Field<Criterion>] = &[
    field!(name, Name, NAME),
    field!(unit, Text, "unit", "Unit"),
    stored(WORSE, |criterion, _| Value::word(&criterion.worse), set_worse),
    field!(maintain_at, Number, "maintain_at", "Maintain at"),
    field!(replace_at, Number, "replace_at", "Replace at"),
    field!(lowest, Number, "lowest", "Scale from", "min minimum"),
    field!(highest, Number, "highest", "Scale to", "max maximum"),
    field!(description, Text, "description", "Description"),
    global_id(),
];

pub static CRITERIA: Table =
    table!("criteria", "Criteria", COLUMNS, list).imported_by(apply, &[NAME, GLOBAL_ID]);

pub(super) fn directory(project: &Project) -> Directory<Criterion> {
    Directory::of(project, |criterion| &criterion.name)
}

fn list(state: State<'_>, rows: &mut Rows<Criterion>) {
    for criterion in state.project().by_name() {
        rows.add(state, criterion, &());
    }
}

/// Where the row of a new criterion does not say which way is worse, its thresholds do.
fn set_worse(criterion: &mut Criterion, input: &mut Input<'_, '_>) -> Checked {
    let thresholds = criterion.maintain_at.zip(criterion.replace_at);
    if input.importer.is_new(criterion) && thresholds.is_some_and(|(maintain, replace)| replace < maintain) {
        criterion.worse = Worse::Lower;
    }
    set_if_given(&mut criterion.worse, input.row.choice(WORSE)?)
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut names = directory(importer.project());
    importer.each(rows, |importer, row| {
        let mut criterion = names.claim(importer, row, row.filled(NAME), Criterion::new)?;
        set_fields(COLUMNS, &[WORSE], &mut criterion, importer, row, &mut ())?;
        names.save(importer, criterion)
    });
}
