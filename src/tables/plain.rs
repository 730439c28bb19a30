//! The `field!` macro, and the kinds of cell that it can store in a field of a record.

use jiff::civil;

use super::field::Checked;
use super::import::ImportRow;
use super::{CellFormat, Column, Value};
use crate::model::{self, Project, Vocabulary};

/// Declares a stored column for a field that is stored as it is shown. The kind is one of the structs in this module,
/// and must fit the field's type.
///
/// ```text
/// field!(supplier, Party, "supplier", "Supplier")                    // field, kind, key, title
/// field!(supplier, Party, "supplier", "Supplier", "subcontractor")   // and synonyms
/// field!(email, Text, EMAIL)                                        // field, kind, a `Column`
/// ```
macro_rules! field {
    ($field:ident, $kind:ident, $key:literal, $title:literal $(, $synonyms:literal)? $(,)?) => {
        field!($field, $kind, $crate::tables::Column::text($key, $title)$(.or($synonyms))?)
    };
    ($field:ident, $kind:ident, $column:expr $(,)?) => {{
        use $crate::tables::plain::{self, PlainKind};
        $crate::tables::field::Field::plain::<plain::$kind, _>(
            $column,
            |record| &record.$field,
            |record, view| plain::$kind::get(&record.$field, view.project),
            |record, input| plain::$kind::set(&mut record.$field, input.row, input.column, input.importer.project()),
        )
    }};
}
pub(super) use field;

/// A way of showing a field of type `T` in a cell, and of reading it back.
pub(super) trait PlainKind<T> {
    const FORMAT: CellFormat;

    fn get(field: &T, project: &Project) -> Value;

    /// Leaves the field alone if the sheet lacks the column.
    fn set(field: &mut T, row: &ImportRow, column: Column, project: &Project) -> Checked;
}

/// Stores `value`, if there is one.
pub(super) fn set_if_given<T>(field: &mut T, value: Option<T>) -> Checked {
    if let Some(value) = value {
        *field = value;
    }
    Ok(())
}

/// Any text. An empty cell empties the field.
pub(super) struct Text;

impl PlainKind<String> for Text {
    const FORMAT: CellFormat = CellFormat::Text;

    fn get(field: &String, _: &Project) -> Value {
        field.into()
    }

    fn set(field: &mut String, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.text(column).map(str::to_owned))
    }
}

/// The name or number that a record is known by. An empty cell leaves it alone.
pub(super) struct Name;

impl PlainKind<String> for Name {
    const FORMAT: CellFormat = CellFormat::Text;

    fn get(field: &String, _: &Project) -> Value {
        field.into()
    }

    fn set(field: &mut String, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.filled(column).map(str::to_owned))
    }
}

/// The name of a person, a department or a contact. An unknown name becomes a contact.
pub(super) struct Party;

impl PlainKind<model::Party> for Party {
    const FORMAT: CellFormat = CellFormat::Text;

    fn get(field: &model::Party, project: &Project) -> Value {
        field.name(project).into()
    }

    fn set(field: &mut model::Party, row: &ImportRow, column: Column, project: &Project) -> Checked {
        // A cell that repeats the name keeps the reference, which may be to one of two namesakes.
        set_if_given(field, row.text(column).filter(|name| *name != field.name(project)).map(Into::into))
    }
}

/// Several such names, separated by semicolons.
pub(super) struct Parties;

impl PlainKind<Vec<model::Party>> for Parties {
    const FORMAT: CellFormat = CellFormat::Text;

    fn get(field: &Vec<model::Party>, project: &Project) -> Value {
        Value::list(model::Party::names(field, project))
    }

    fn set(field: &mut Vec<model::Party>, row: &ImportRow, column: Column, project: &Project) -> Checked {
        let party = |name: &String| {
            field.iter().find(|it| it.name(project) == name).cloned().unwrap_or(name.as_str().into())
        };
        let listed = row.new_list(column, &model::Party::names(field, project));
        let listed = listed.map(|names| names.iter().map(party).collect());
        set_if_given(field, listed)
    }
}

/// Yes or no. An empty cell leaves the field alone.
pub(super) struct YesNo;

impl PlainKind<bool> for YesNo {
    const FORMAT: CellFormat = CellFormat::YES_NO;

    fn get(field: &bool, _: &Project) -> Value {
        Value::yes_no(*field)
    }

    fn set(field: &mut bool, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.yes_no(column)?)
    }
}

/// A word of a vocabulary. An empty cell leaves the field alone.
pub(super) struct Choice;

impl<V: Vocabulary> PlainKind<V> for Choice {
    const FORMAT: CellFormat = CellFormat::choice::<V>();

    fn get(field: &V, _: &Project) -> Value {
        Value::word(field)
    }

    fn set(field: &mut V, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.choice(column)?)
    }
}

/// A word of a vocabulary. An empty cell gives the default.
pub(super) struct ChoiceOrDefault;

impl<V: Vocabulary + Default> PlainKind<V> for ChoiceOrDefault {
    const FORMAT: CellFormat = CellFormat::choice::<V>();

    fn get(field: &V, _: &Project) -> Value {
        Value::word(field)
    }

    fn set(field: &mut V, row: &ImportRow, column: Column, _: &Project) -> Checked {
        if row.has(column) {
            *field = row.choice(column)?.unwrap_or_default();
        }
        Ok(())
    }
}

/// A date, or none.
pub(super) struct Date;

impl PlainKind<Option<civil::Date>> for Date {
    const FORMAT: CellFormat = CellFormat::Date;

    fn get(field: &Option<civil::Date>, _: &Project) -> Value {
        (*field).into()
    }

    fn set(field: &mut Option<civil::Date>, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.date(column))
    }
}

/// A whole number that is not negative, or none.
pub(super) struct Count;

impl PlainKind<Option<u32>> for Count {
    const FORMAT: CellFormat = CellFormat::Count;

    fn get(field: &Option<u32>, _: &Project) -> Value {
        (*field).into()
    }

    fn set(field: &mut Option<u32>, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.count(column))
    }
}

/// Any number, or none.
pub(super) struct Number;

impl PlainKind<Option<f64>> for Number {
    const FORMAT: CellFormat = CellFormat::Measure;

    fn get(field: &Option<f64>, _: &Project) -> Value {
        (*field).into()
    }

    fn set(field: &mut Option<f64>, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.number(column).map(|number| number.map(crate::geometry::snap)))
    }
}

/// A number that is not negative, or none.
pub(super) struct Amount;

impl PlainKind<Option<f64>> for Amount {
    const FORMAT: CellFormat = CellFormat::Measure;

    fn get(field: &Option<f64>, _: &Project) -> Value {
        (*field).into()
    }

    fn set(field: &mut Option<f64>, row: &ImportRow, column: Column, _: &Project) -> Checked {
        set_if_given(field, row.amount(column)?)
    }
}

/// A sum of money that is not negative, or none.
pub(super) struct Money;

impl PlainKind<Option<model::Money>> for Money {
    const FORMAT: CellFormat = CellFormat::Money;

    fn get(field: &Option<model::Money>, project: &Project) -> Value {
        Value::money(project, *field)
    }

    fn set(field: &mut Option<model::Money>, row: &ImportRow, column: Column, _: &Project) -> Checked {
        row.amount(column)?;
        set_if_given(field, row.money(column))
    }
}
