//! The entries of a table's list of columns. Each joins a column's header to its getter and its setter.
//!
//! | Entry | Exported | Imported | Edited in the grid |
//! |---|---|---|---|
//! | `field!`, for a field that is stored as it is shown | yes | yes | yes |
//! | [`stored`], with a getter and a setter of your own | yes | yes | yes |
//! | [`stored_with`], for a cell that another column's setter reads | yes | yes | yes |
//! | [`identifying`] | yes | while the record is found | yes |
//! | [`context`] | yes | while the record or its place is found | no |
//! | [`derived`] | yes | no | no |
//! | [`part_of`] | no | together with another column | no |
//!
//! A column that other code reads too has a constant, which its entry and that code both use.

use jiff::civil::Date;

use super::column::GLOBAL_ID;
use super::import::{ImportRow, Importer};
use super::plain::PlainKind;
use super::{Column, ColumnRole, Row, Value};
use crate::model::{Object, Project, Record};
use crate::projection::State;

/// One column of a table whose rows are records of type `R`.
///
/// `X` is whatever else the table works out for its getters, such as a ledger. `L` is whatever its setters look names
/// up in.
pub(super) struct Field<R, X = (), L = ()> {
    column: Column,
    access: Access<R, X, L>,
}

enum Access<R, X, L> {
    GetAndSet(Getter<R, X>, Setter<R, L>),
    /// The cell is read by the setter of the column that has this key.
    GetAndSetWith(Getter<R, X>, &'static str),
    Get(Getter<R, X>),
    /// The cell is read together with the column that has this key.
    PartOf(&'static str),
}

type Getter<R, X> = fn(&R, &View<'_, X>) -> Value;

/// A setter is called for every row, and leaves the record alone if the sheet lacks its column.
type Setter<R, L> = fn(&mut R, &mut Input<'_, '_, L>) -> Checked;

/// The error is the reason for refusing the row, in the planner's words.
pub(super) type Checked<T = ()> = Result<T, String>;

/// What a getter can see besides its record.
pub(super) struct View<'a, X = ()> {
    pub state: State<'a>,
    pub project: &'a Project,
    /// The day that values and statuses are given for.
    pub day: Date,
    pub extra: &'a X,
}

/// What a setter can use besides its record.
pub(super) struct Input<'a, 'edit, L = ()> {
    /// Its project still has the record as it was before this row, unless the record is new.
    pub importer: &'a mut Importer<'edit>,
    pub row: &'a ImportRow,
    /// The column that is being set.
    pub column: Column,
    pub lookups: &'a mut L,
}

/// Declares a column that is exported, imported and edited in the grid.
pub(super) const fn stored<R, X, L>(column: Column, get: Getter<R, X>, set: Setter<R, L>) -> Field<R, X, L> {
    Field::new(column, ColumnRole::Stored, Access::GetAndSet(get, set))
}

/// Declares a stored column that is read by the setter of `whole`, as a task's days are with its start.
pub(super) const fn stored_with<R, X, L>(whole: Column, column: Column, get: Getter<R, X>) -> Field<R, X, L> {
    Field::new(column, ColumnRole::Stored, Access::GetAndSetWith(get, whole.key))
}

/// Declares an editable column that says which record a row is about. The table's `apply` reads it by its constant,
/// together with the others of its kind, and stores it as it finds or makes the record.
pub(super) const fn identifying<R, X, L>(column: Column, get: Getter<R, X>) -> Field<R, X, L> {
    Field::new(column, ColumnRole::Stored, Access::Get(get))
}

/// Declares a column that only helps to say which record or place is meant, and is not edited by itself.
pub(super) const fn context<R, X, L>(column: Column, get: Getter<R, X>) -> Field<R, X, L> {
    Field::new(column, ColumnRole::Context, Access::Get(get))
}

/// Declares the `global_id` column.
pub(super) const fn global_id<R: Record, X, L>() -> Field<R, X, L> {
    context(GLOBAL_ID, |record: &R, _| record.id().into())
}

/// Declares a column that is worked out, and ignored on import. Only its key is recognised as its header.
pub(super) const fn derived<R, X, L>(column: Column, get: Getter<R, X>) -> Field<R, X, L> {
    Field::new(column.or(""), ColumnRole::Derived, Access::Get(get))
}

/// Declares a column that is only imported, and that is read together with `whole`, as a first name is with the name.
pub(super) const fn part_of<R, X, L>(whole: Column, column: Column) -> Field<R, X, L> {
    Field::new(column, ColumnRole::ImportOnly, Access::PartOf(whole.key))
}

impl<R, X, L> Field<R, X, L> {
    const fn new(column: Column, role: ColumnRole, access: Access<R, X, L>) -> Self {
        Self { column: Column { role, ..column }, access }
    }

    /// Builds the entry for `field!`. The `_field` closure only tells the compiler the field's type.
    pub const fn plain<K: PlainKind<T>, T>(
        column: Column,
        _field: fn(&R) -> &T,
        get: Getter<R, X>,
        set: Setter<R, L>,
    ) -> Self {
        stored(Column { format: K::FORMAT, ..column }, get, set)
    }
}

/// Returns the headers of `fields`. It runs at compile time, so a list that fails its checks does not compile.
pub(super) const fn headers<const N: usize, R, X, L>(fields: &[Field<R, X, L>]) -> [Column; N] {
    let mut columns = [GLOBAL_ID; N];
    let mut index = 0;
    while index < N {
        let field = &fields[index];
        assert!(count_with_key(fields, field.column.key) == 1, "two columns of a table have the same key");
        if let Access::PartOf(whole) | Access::GetAndSetWith(_, whole) = field.access {
            assert!(count_with_key(fields, whole) == 1, "a column is read with one that its table lacks");
        }
        columns[index] = field.column;
        index += 1;
    }
    columns
}

const fn count_with_key<R, X, L>(mut fields: &[Field<R, X, L>], key: &str) -> usize {
    let mut count = 0;
    while let [field, rest @ ..] = fields {
        if field.column.key.eq_ignore_ascii_case(key) {
            count += 1;
        }
        fields = rest;
    }
    count
}

/// The rows of a table while its `list` function adds them. Every value comes from the getter of its column.
pub(super) struct Rows<R, X = ()> {
    getters: Vec<Getter<R, X>>,
    day: Date,
    rows: Vec<Row>,
}

impl<R, X> Rows<R, X> {
    /// Returns a row for each record that `list` adds.
    pub fn collect<L>(
        fields: &[Field<R, X, L>],
        list: fn(State<'_>, &mut Self),
        state: State<'_>,
        day: Date,
    ) -> Vec<Row> {
        let getters = fields.iter().filter_map(|field| match field.access {
            Access::GetAndSet(get, _) | Access::GetAndSetWith(get, _) | Access::Get(get) => Some(get),
            Access::PartOf(_) => None,
        });
        let mut rows = Self { getters: getters.collect(), day, rows: Vec::new() };
        list(state, &mut rows);
        rows.rows
    }

    /// The day that values and statuses are given for.
    pub fn day(&self) -> Date {
        self.day
    }

    /// Adds the row of a record.
    pub fn add(&mut self, state: State<'_>, record: &R, extra: &X)
    where
        R: Record,
    {
        self.add_about(record.id().into(), state, record, extra);
    }

    /// Adds a row that stands for `object`, for a table whose rows are not stored objects themselves.
    pub fn add_about(&mut self, object: Object, state: State<'_>, record: &R, extra: &X) {
        let view = View { state, project: state.project(), day: self.day, extra };
        let values = self.getters.iter().map(|get| get(record, &view)).collect();
        self.rows.push(Row { object, values });
    }
}

/// Calls every setter of `fields` on `record`, and stops at the first that refuses the row.
///
/// The setters run in the order of the list, except that those of `last` run after the rest, in the order of `last`.
/// A column belongs there if its setter needs another's result, or changes the project and so must follow every check.
/// The order also decides which reason a row with several bad cells is given.
pub(super) fn set_fields<R, X, L>(
    fields: &[Field<R, X, L>],
    last: &[Column],
    record: &mut R,
    importer: &mut Importer<'_>,
    row: &ImportRow,
    lookups: &mut L,
) -> Checked {
    let early = fields.iter().filter(|field| !last.contains(&field.column));
    let late = last.iter().filter_map(|column| fields.iter().find(|field| field.column == *column));
    for field in early.chain(late) {
        if let Access::GetAndSet(_, set) = field.access {
            set(record, &mut Input { importer, row, column: field.column, lookups })?;
        }
    }
    Ok(())
}
